/* SPDX-License-Identifier: GPL-2.0-only */
/* The tty under a panel. What fails ends the program with a message. */
#ifndef SMARTLCDCTL_LINE_H
#define SMARTLCDCTL_LINE_H

#include "io.h"

struct line;

struct line_rate {
	u32 baud;
	unsigned int speed;
};

extern const struct line_rate line_rates[8];

const struct line_rate *rate_arg(const char *text);
void line_interrupt_on_each_byte(struct line *line);
struct line *line_take(const char *path, const struct line_rate *rate, bool crtscts);
void line_set_rate(struct line *line, const struct line_rate *rate);
u32 line_attach(struct line *line);
bool line_is_detached(struct line *line);
bool line_wait(struct line *line, int device, int signals);
void line_detach(const char *path);

#endif
