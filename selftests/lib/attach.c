// SPDX-License-Identifier: GPL-2.0-only
/* Bringing a panel up and taking it down. */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "lcd.h"

#define PATIENT_TIMEOUT_MS	10000

static const struct {
	unsigned int baud;
	speed_t speed;
} rates[] = {
	{ 1200, B1200 }, { 2400, B2400 }, { 4800, B4800 }, { 9600, B9600 },
	{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 },
};

#define RATE_COUNT	(sizeof(rates) / sizeof(rates[0]))

int lcd_ldisc(void)
{
	FILE *list = fopen("/proc/tty/ldiscs", "re");
	int number, found = -ENOENT;
	char name[32];

	if (!list)
		return found;
	while (fscanf(list, "%31s %d", name, &number) == 2)
		if (!strcmp(name, SMARTLCD_LDISC_NAME))
			found = number;
	fclose(list);
	return found;
}

static bool on_path(const char *program)
{
	const char *dir = getenv("PATH") ?: "";
	char path[PATH_MAX];

	while (*dir) {
		int len = strcspn(dir, ":");

		snprintf(path, sizeof(path), "%.*s/%s", len, dir, program);
		if (!access(path, X_OK))
			return true;
		dir += len + (dir[len] == ':');
	}
	return false;
}

const char *lcd_missing(enum lcd_port port)
{
	if (lcd_ldisc() < 0)
		return "the smartlcd module is not loaded";
	if (geteuid())
		return "must be run as root";
	if (!on_path("smartlcd-sim"))
		return "smartlcd-sim is not on PATH";
	if (port == LCD_UART && !(getenv("SMARTLCD_UART") && getenv("SMARTLCD_UART_PEER")))
		return "SMARTLCD_UART and SMARTLCD_UART_PEER name no pair of ports";
	if (port == LCD_USB && !(getenv("SMARTLCD_USB_CTL") && getenv("SMARTLCD_USB_PEER")))
		return "SMARTLCD_USB_CTL and SMARTLCD_USB_PEER name no USB adapter";
	return NULL;
}

int lcd_usb(struct lcd *lcd, bool plug)
{
	FILE *output = popen(plug ? "\"$SMARTLCD_USB_CTL\" plug" : "\"$SMARTLCD_USB_CTL\" unplug",
			     "re");
	bool named;

	if (!output)
		return -errno;
	named = plug && fscanf(output, "%63s", lcd->tty_path) == 1;
	return pclose(output) || named != plug ? -EIO : 0;
}

int lcd_set_tty_baud(struct lcd *lcd, unsigned int baud)
{
	struct termios termios;

	if (tcgetattr(lcd->tty, &termios))
		return -errno;
	for (size_t i = 0; i < RATE_COUNT; i++) {
		if (rates[i].baud != baud)
			continue;
		cfsetspeed(&termios, rates[i].speed);
		return tcsetattr(lcd->tty, TCSANOW, &termios) ? -errno : 0;
	}
	return -EINVAL;
}

unsigned int lcd_tty_baud(struct lcd *lcd)
{
	struct termios termios;

	if (tcgetattr(lcd->tty, &termios))
		return 0;
	for (size_t i = 0; i < RATE_COUNT; i++)
		if (rates[i].speed == cfgetospeed(&termios))
			return rates[i].baud;
	return 0;
}

static int open_tty(struct lcd *lcd)
{
	struct termios termios;

	lcd->tty = open(lcd->tty_path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (lcd->tty < 0 || tcgetattr(lcd->tty, &termios))
		return -errno;
	cfmakeraw(&termios);
	termios.c_cflag &= ~CRTSCTS;
	termios.c_cflag |= CLOCAL | CREAD | (lcd->config.crtscts ? CRTSCTS : 0);
	if (tcsetattr(lcd->tty, TCSANOW, &termios) || tcflush(lcd->tty, TCIOFLUSH))
		return -errno;
	return lcd_set_tty_baud(lcd, lcd->config.baud);
}

void lcd_drain(const char *path)
{
	int fd = open(path, O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	char bytes[4096];

	if (fd < 0)
		return;
	while (read(fd, bytes, sizeof(bytes)) > 0)
		continue;
	close(fd);
}

int lcd_prepare(struct lcd *lcd, const struct lcd_config *config)
{
	const char *peer = NULL;
	int err;

	*lcd = (struct lcd){ .config = *config, .tty = -1, .fd = -1 };
	if (!config->baud)
		lcd->config.baud = config->mseries ? 19200 : 115200;
	if (lcd_missing(config->port))
		return -ENOENT;

	if (config->port == LCD_UART) {
		peer = getenv("SMARTLCD_UART_PEER");
		snprintf(lcd->tty_path, sizeof(lcd->tty_path), "%s", getenv("SMARTLCD_UART"));
	} else if (config->port == LCD_USB) {
		peer = getenv("SMARTLCD_USB_PEER");
		err = lcd_usb(lcd, true);
		if (err)
			return err;
	}
	if (peer)
		lcd_drain(peer);

	err = sim_start(&lcd->sim, "%s %s --protocol %s --baud %u --pace %s %s",
			peer ? "--device" : "--pty", peer ?: "",
			config->mseries ? "mseries" : "topway", lcd->config.baud,
			config->paced ? "on" : "off", config->sim ?: "");
	if (err)
		return err;
	if (!peer)
		strcpy(lcd->tty_path, lcd->sim.tty);
	return open_tty(lcd);
}

int lcd_attach(struct lcd *lcd, bool hold)
{
	struct termios termios;
	int ldisc = lcd_ldisc();

	if (tcgetattr(lcd->tty, &termios))
		return -errno;
	termios.c_cc[VEOL2] = hold ? SMARTLCD_HOLD_MARK : 0;
	if (tcsetattr(lcd->tty, TCSANOW, &termios) || ioctl(lcd->tty, TIOCSETD, &ldisc))
		return -errno;
	return lcd_open_device(lcd);
}

int lcd_open_device(struct lcd *lcd)
{
	long long deadline = now_ms() + WAIT_MS;
	struct smartlcd_info info;

	if (ioctl(lcd->tty, SMARTLCD_IOC_GET_INFO, &info))
		return -errno;
	lcd->index = info.index;
	snprintf(lcd->dev, sizeof(lcd->dev), "/dev/smartlcd%u", info.index);
	snprintf(lcd->sysfs, sizeof(lcd->sysfs), "/sys/class/smartlcd/smartlcd%u", info.index);
	if (lcd->fd >= 0)
		close(lcd->fd);
	/* Without devtmpfs the node takes a moment to appear. */
	do
		lcd->fd = lcd_open(lcd, O_RDWR);
	while (lcd->fd == -ENOENT && pause_until(deadline));
	return lcd->fd < 0 ? lcd->fd : 0;
}

int lcd_start(struct lcd *lcd)
{
	const struct lcd_config *config = &lcd->config;
	struct smartlcd_start start = {
		.protocol = config->mseries ? SMARTLCD_PROTOCOL_MSERIES : SMARTLCD_PROTOCOL_TOPWAY,
		.framing = config->framing,
		.acks = config->acks,
		.flags = config->start_flags,
	};

	return lcd_ioctl(lcd->fd, SMARTLCD_IOC_START, &start) ?: (int)start.state;
}

/*
 * Under load, answers to the probe may still be on their way. A request that
 * is answered with no resynchronisation proves that the line is clear.
 */
static int wait_for_calm(struct lcd *lcd)
{
	long long window = lcd_number(lcd, "window"), resyncs;
	uint32_t page;
	int err;

	do {
		resyncs = lcd_number(lcd, "stats/resyncs");
		err = lcd_ioctl(lcd->fd, SMARTLCD_IOC_GET_PAGE, &page);
	} while (!err && resyncs != lcd_number(lcd, "stats/resyncs"));
	/* Each of those has shrunk the window. */
	return err ?: lcd_echo(lcd, "window", "%lld", window);
}

int lcd_settle(struct lcd *lcd)
{
	const struct lcd_config *config = &lcd->config;
	struct smartlcd_event event;
	int err;

	err = lcd_wait_text(lcd, "state", "up") ?:
	      lcd_echo(lcd, "heartbeat_ms", "%u", config->heartbeat_ms) ?:
	      lcd_echo(lcd, "timeout_ms", "%u", PATIENT_TIMEOUT_MS);
	if (!err && !config->mseries)
		err = wait_for_calm(lcd);
	if (!err && config->timeout_ms)
		err = lcd_echo(lcd, "timeout_ms", "%u", config->timeout_ms);
	if (err)
		return err;
	while (!lcd_next_event(lcd->fd, &event, 0))
		continue;
	return sim_wait(&lcd->sim, "get unsent = 0") ?: sim_do(&lcd->sim, "clear");
}

int lcd_setup(struct lcd *lcd, const struct lcd_config *config)
{
	int err = lcd_prepare(lcd, config) ?: lcd_attach(lcd, true);

	if (!err)
		err = lcd_start(lcd);
	if (err >= 0)
		err = lcd_settle(lcd);
	if (err) {
		lcd->noisy = true;
		lcd_teardown(lcd);
	}
	return err;
}

int lcd_detach(struct lcd *lcd)
{
	int ldisc = N_TTY;

	return lcd_ioctl(lcd->tty, TIOCSETD, &ldisc);
}

int lcd_check_wire(struct lcd *lcd)
{
	const char *counts = sim_text(&lcd->sim, "get malformed stray");

	if (!strcmp(counts, "0 0"))
		return 0;
	fprintf(stderr, "# malformed frames and stray bytes: %s\n", counts);
	fprintf(stderr, "# last frames: %.400s\n", sim_text(&lcd->sim, "log 8"));
	return -EPROTO;
}

int lcd_teardown(struct lcd *lcd)
{
	int err = lcd->noisy ? 0 : lcd_check_wire(lcd);

	if (lcd->fd >= 0)
		close(lcd->fd);
	if (lcd->tty >= 0) {
		int detach_err = lcd_detach(lcd);

		/* After a hangup the tty gives EIO, and has detached by itself. */
		if (!err && detach_err != -EIO)
			err = detach_err;
		close(lcd->tty);
	}
	lcd->fd = -1;
	lcd->tty = -1;
	lcd->noisy = true;
	sim_stop(&lcd->sim);
	return err;
}
