// SPDX-License-Identifier: GPL-2.0-only
#include "keyboard.h"

#include <termios.h>
#include <unistd.h>

static struct termios saved;

static void restore(void)
{
	tcsetattr(STDIN_FILENO, TCSAFLUSH, &saved);
}

bool keyboard_open(void)
{
	struct termios modes;

	if (tcgetpgrp(STDIN_FILENO) != getpgrp() || tcgetattr(STDIN_FILENO, &saved))
		return false;
	modes = saved;
	modes.c_lflag &= ~(ICANON | ECHO);
	modes.c_cc[VMIN] = 1;
	modes.c_cc[VTIME] = 0;
	/* Either would leave the terminal as it is now. */
	modes.c_cc[VSUSP] = _POSIX_VDISABLE;
	modes.c_cc[VQUIT] = _POSIX_VDISABLE;
	atexit(restore);
	return !tcsetattr(STDIN_FILENO, TCSANOW, &modes);
}

int keyboard_take(const u8 **bytes, const u8 *end)
{
	const u8 *first = (*bytes)++;

	if (*first != KEY_ESCAPE || *bytes == end || (first[1] != '[' && first[1] != 'O'))
		return *first;
	for (++*bytes; *bytes < end && **bytes < '@';)
		++*bytes;
	if (*bytes == end)
		return KEY_NONE;
	switch (*(*bytes)++) {
	case 'A':
		return KEY_UP;
	case 'B':
		return KEY_DOWN;
	case '~':
		return first[2] == '5' ? KEY_PAGE_UP : first[2] == '6' ? KEY_PAGE_DOWN : KEY_NONE;
	default:
		return KEY_NONE;
	}
}
