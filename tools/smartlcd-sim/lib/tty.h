/* SPDX-License-Identifier: GPL-2.0-only */
/* A serial line's settings. */
#ifndef SIM_LIB_TTY_H
#define SIM_LIB_TTY_H

#include "util.h"

bool tty_baud_valid(int baud);
int tty_make_raw(int fd, int baud);
int tty_baud(int fd);

#endif
