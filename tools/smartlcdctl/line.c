// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tty: setting it up, attaching the discipline, and putting it all back.
 *
 * The process that holds a line also holds flock() on it until it has restored
 * the settings, so that a detach and the next attach can wait for that.
 */
#include <linux/serial.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/wait.h>
#include <termios.h>

#include "../../ldisc/parse/parse.h"
#include "line.h"

#define LOCK_WAIT_MS	3000
#define DRAIN_WAIT_S	1

/* The likeliest first, since --baud auto tries them in this order. */
const struct line_rate line_rates[] = {
	{ 115200, B115200 }, { 9600, B9600 }, { 19200, B19200 }, { 38400, B38400 },
	{ 57600, B57600 }, { 4800, B4800 }, { 2400, B2400 }, { 1200, B1200 },
};

struct line {
	const char *path;
	int fd;
	int ldisc;
	struct termios saved;
	bool made_low_latency;
	char rx_trigger[16];	/* as it was, if it was changed */
};

/* For atexit(), which passes no argument. */
static struct line *taken;

const struct line_rate *rate_arg(const char *text)
{
	unsigned int i;
	u32 baud;

	if (!smartlcd_parse_u32(text, strlen(text), &baud))
		for (i = 0; i < ARRAY_SIZE(line_rates); i++)
			if (line_rates[i].baud == baud)
				return &line_rates[i];
	errx(1, "baud: '%s' is not a panel's rate; use %s", text,
	     "1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200");
}

static int registered_ldisc(void)
{
	FILE *file = fopen("/proc/tty/ldiscs", "re");
	int number, found = -1;
	char name[32];

	if (!file)
		err(1, "/proc/tty/ldiscs");
	while (fscanf(file, "%31s %d", name, &number) == 2)
		if (!strcmp(name, SMARTLCD_LDISC_NAME))
			found = number;
	fclose(file);
	return found;
}

static int find_ldisc(void)
{
	static char *const argv[] = { "modprobe", "-q", SMARTLCD_LDISC_NAME, NULL };
	int number = registered_ldisc();
	pid_t child;

	if (number >= 0)
		return number;
	if (!posix_spawnp(&child, argv[0], NULL, NULL, argv, environ) ||
	    !posix_spawn(&child, "/sbin/modprobe", NULL, NULL, argv, environ))
		waitpid(child, NULL, 0);
	number = registered_ldisc();
	if (number < 0)
		errx(1, "the smartlcd module is not loaded; as root, run %s",
		     "'modprobe smartlcd', or 'insmod smartlcd.ko' if it is not installed");
	return number;
}

static void open_line(struct line *line, const char *path)
{
	line->path = path;
	line->fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (line->fd < 0)
		err(1, "%s", path);
	if (!isatty(line->fd))
		errx(1, "%s: not a tty", path);
}

/* Negative after a hangup. */
static int current_ldisc(struct line *line)
{
	int number;

	return ioctl(line->fd, TIOCGETD, &number) ? -1 : number;
}

static int set_ldisc(struct line *line, int number)
{
	return ioctl(line->fd, TIOCSETD, &number);
}

static bool lock_line(struct line *line)
{
	s64 deadline = now_ms() + LOCK_WAIT_MS;

	while (flock(line->fd, LOCK_EX | LOCK_NB)) {
		if (now_ms() > deadline)
			return false;
		usleep(10000);
	}
	return true;
}

/* Returns whether the flag changed. Many ttys do not have it. */
static bool set_low_latency(struct line *line, bool on)
{
	struct serial_struct serial;

	if (ioctl(line->fd, TIOCGSERIAL, &serial) || !!(serial.flags & ASYNC_LOW_LATENCY) == on)
		return false;
	serial.flags ^= ASYNC_LOW_LATENCY;
	return !ioctl(line->fd, TIOCSSERIAL, &serial);
}

/* Only 16550-like UARTs have the file. Its old contents go to @old, if that is given. */
static void set_rx_trigger(struct line *line, const char *bytes, char *old, size_t old_size)
{
	struct stat node;
	char path[64];
	int fd;

	if (fstat(line->fd, &node))
		return;
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/rx_trig_bytes", major(node.st_rdev),
		 minor(node.st_rdev));
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return;
	if ((!old || read(fd, old, old_size - 1) > 0) && pwrite(fd, bytes, strlen(bytes), 0) < 0)
		warn("%s", path);
	close(fd);
}

/* A UART holds a lone ACK in its FIFO for four more bytes' time, unless told not to. */
void line_interrupt_on_each_byte(struct line *line)
{
	set_rx_trigger(line, "1", line->rx_trigger, sizeof(line->rx_trigger));
}

static void interrupt(int signal_number)
{
	(void)signal_number;
}

/* The driver's last frames end a freeze or a tone. A panel that holds BUSY takes none. */
static void drain_line(struct line *line)
{
	const struct sigaction no_restart = { .sa_handler = interrupt };

	sigaction(SIGALRM, &no_restart, NULL);
	alarm(DRAIN_WAIT_S);
	tcdrain(line->fd);
	alarm(0);
}

static void restore_line(void)
{
	struct line *line = taken;

	if (current_ldisc(line) == line->ldisc && set_ldisc(line, N_TTY))
		warn("%s: cannot detach", line->path);
	drain_line(line);
	if (line->made_low_latency)
		set_low_latency(line, false);
	if (line->rx_trigger[0])
		set_rx_trigger(line, line->rx_trigger, NULL, 0);
	/* Otherwise close() would wait for a panel that holds BUSY. */
	tcflush(line->fd, TCIOFLUSH);
	tcsetattr(line->fd, TCSANOW, &line->saved);
}

static void apply(struct line *line, struct termios *settings, const struct line_rate *rate)
{
	tcflag_t flow = settings->c_cflag & CRTSCTS;

	cfsetspeed(settings, rate->speed);
	if (tcsetattr(line->fd, TCSANOW, settings) || tcgetattr(line->fd, settings))
		err(1, "%s: cannot set the line up", line->path);
	if (cfgetospeed(settings) != rate->speed)
		errx(1, "%s: the port cannot run at %u baud", line->path, rate->baud);
	if ((settings->c_cflag & CRTSCTS) != flow)
		errx(1, "%s: the port has no hardware flow control", line->path);
}

static void check_unused(struct line *line)
{
	int number = current_ldisc(line);

	if (number == line->ldisc)
		errx(1, "%s: already attached; 'smartlcdctl detach %s' frees it", line->path,
		     line->path);
	if (number > N_TTY)
		errx(1, "%s: in use by line discipline %d", line->path, number);
}

/* Makes the line raw 8N1, until this process exits. */
struct line *line_take(const char *path, const struct line_rate *rate, bool crtscts)
{
	struct line *line = allocate(1, sizeof(*line));
	struct termios settings;

	open_line(line, path);
	line->ldisc = find_ldisc();
	check_unused(line);
	if (!lock_line(line))
		errx(1, "%s: locked by another program", path);
	if (tcgetattr(line->fd, &line->saved))
		err(1, "%s", path);
	taken = line;
	atexit(restore_line);

	settings = line->saved;
	cfmakeraw(&settings);
	settings.c_iflag &= ~(IXOFF | IXANY);
	settings.c_cflag &= ~(CSTOPB | CRTSCTS);
	settings.c_cflag |= CLOCAL | CREAD | (crtscts ? CRTSCTS : 0);
	settings.c_cc[VEOL2] = SMARTLCD_HOLD_MARK;
	apply(line, &settings, rate);
	line->made_low_latency = set_low_latency(line, true);
	tcflush(line->fd, TCIOFLUSH);
	return line;
}

void line_set_rate(struct line *line, const struct line_rate *rate)
{
	struct termios settings;

	if (tcgetattr(line->fd, &settings))
		err(1, "%s", line->path);
	apply(line, &settings, rate);
}

/* Returns the index of the new device, which sends nothing until it is started. */
u32 line_attach(struct line *line)
{
	struct smartlcd_info info;

	if (!set_ldisc(line, line->ldisc) && !ioctl(line->fd, SMARTLCD_IOC_GET_INFO, &info))
		return info.index;
	if (errno == EPERM)
		errx(1, "%s: attaching needs root (CAP_SYS_ADMIN)", line->path);
	err(1, "%s: cannot attach (consoles and pty masters are refused)", line->path);
}

/* As opposed to attached, or hung up. */
bool line_is_detached(struct line *line)
{
	return current_ldisc(line) == N_TTY;
}

/* Waits for a signal, a detach or a hangup, and returns false for a hangup. */
bool line_wait(struct line *line, int device, int signals)
{
	struct pollfd fds[] = {
		{ .fd = signals, .events = POLLIN }, { .fd = device }, { .fd = line->fd },
	};

	while (poll(fds, ARRAY_SIZE(fds), -1) < 0)
		if (errno != EINTR)
			err(1, "poll");
	return fds[0].revents || line_is_detached(line);
}

void line_detach(const char *path)
{
	struct line other = { }, *line = &other;

	open_line(line, path);
	if (current_ldisc(line) != registered_ldisc())
		errx(1, "%s: not attached", path);
	if (set_ldisc(line, N_TTY))
		err(1, "%s: cannot detach", path);
	lock_line(line);
}
