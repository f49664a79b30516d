// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "persist.h"

struct smartlcd_persist persist_request(const char *suffix, uint32_t flags)
{
	struct smartlcd_persist request = { .flags = flags };

	snprintf(request.name, sizeof(request.name), "test-%d%s", getpid(), suffix);
	return request;
}

int persist_open_bare(const char *path, unsigned int baud)
{
	struct lcd line = { .tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC) };
	int ldisc = lcd_ldisc(), err;
	struct termios termios;

	if (line.tty < 0)
		return -errno;
	err = tcgetattr(line.tty, &termios) ? -errno : 0;
	cfmakeraw(&termios);
	termios.c_cflag |= CLOCAL | CREAD;
	termios.c_cc[VEOL2] = SMARTLCD_PERSIST_MARK;
	if (!err)
		err = tcsetattr(line.tty, TCSANOW, &termios) ? -errno : 0;
	err = err ?: lcd_set_tty_baud(&line, baud) ?: lcd_ioctl(line.tty, TIOCSETD, &ldisc);
	if (err)
		close(line.tty);
	return err ?: line.tty;
}

int persist_connect(int tty, const struct smartlcd_persist *request)
{
	int lease = ioctl(tty, SMARTLCD_IOC_PERSIST, request);

	return lease < 0 ? -errno : lease;
}

static int connect_line(struct lcd *lcd, uint32_t flags)
{
	struct smartlcd_persist request = persist_request("", flags);

	request.protocol = lcd->config.mseries ? SMARTLCD_PROTOCOL_MSERIES :
						 SMARTLCD_PROTOCOL_TOPWAY;
	if (lcd->tty >= 0)
		close(lcd->tty);
	lcd->tty = persist_open_bare(lcd->tty_path, lcd->config.baud);
	return lcd->tty < 0 ? lcd->tty : persist_connect(lcd->tty, &request);
}

int persist_create(struct lcd *lcd)
{
	int lease = connect_line(lcd, SMARTLCD_PERSIST_CREATE);
	int err = lease < 0 ? lease : lcd_open_device(lcd) ?: lcd_start(lcd);

	return err < 0 ? err : lcd_settle(lcd) ?: lease;
}

int persist_take_over(struct lcd *lcd)
{
	int lease = connect_line(lcd, 0);
	int err = lease < 0 ? lease : lcd_start(lcd);

	return err < 0 ? err : lcd_wait_text(lcd, "state", "up") ?: lease;
}
