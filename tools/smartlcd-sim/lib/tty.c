// SPDX-License-Identifier: GPL-2.0-only
#include "tty.h"

/*
 * The kernel's termios2 gives the speed as a number, however the host set it.
 * Only glibc's <sys/ioctl.h> brings its ioctls, and musl's defines others that
 * clash with the kernel's, so this file does without it.
 */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <sys/syscall.h>
#include <unistd.h>

static const struct {
	int baud;
	tcflag_t code;
} rates[] = {
	{ 1200, B1200 }, { 2400, B2400 }, { 4800, B4800 }, { 9600, B9600 },
	{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 },
	{ 230400, B230400 }, { 460800, B460800 }, { 921600, B921600 },
};

static tcflag_t rate_code(int baud)
{
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		if (rates[i].baud == baud)
			return rates[i].code;
	return 0;
}

bool tty_baud_valid(int baud)
{
	return rate_code(baud);
}

/* Returns -1 with errno set on failure. */
int tty_make_raw(int fd, int baud)
{
	struct termios2 tio = { .c_cflag = CS8 | CREAD | CLOCAL | rate_code(baud) };

	tio.c_cc[VMIN] = 1;
	return syscall(SYS_ioctl, fd, TCSETSW2, &tio);
}

/* Returns 0 if @fd is no tty. */
int tty_baud(int fd)
{
	struct termios2 tio;

	return syscall(SYS_ioctl, fd, TCGETS2, &tio) ? 0 : tio.c_ospeed;
}
