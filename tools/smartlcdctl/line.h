/* SPDX-License-Identifier: GPL-2.0-only */
/* The tty under a panel. What returns no bool ends the program if it fails. */
#ifndef SMARTLCDCTL_LINE_H
#define SMARTLCDCTL_LINE_H

#include "command.h"

struct line;

struct line_rate {
	u32 baud;
	unsigned int speed;
};

enum line_parity { PARITY_NONE, PARITY_EVEN, PARITY_ODD };

struct line_setup {
	const struct line_rate *rate;
	enum line_parity parity;
	bool crtscts;
	bool rs485;
};

extern const struct line_rate line_rates[8];
extern const char *const parity_names[];

/* NULL if no panel has that rate. */
const struct line_rate *rate_of(u32 baud);
const struct line_rate *rate_arg(const char *text);
/* From --parity, --crtscts and --rs485. */
struct line_setup line_options(const struct command *cmd, const struct line_rate *rate);

/* Makes the line raw, until this process exits. @name may leave out /dev. */
struct line *line_take(const char *name, const struct line_setup *setup);

/* The same in steps, for a line that comes and goes. After false, see line_error(). */
struct line *line_new(const char *name, const struct line_setup *setup);
void line_make_path_absolute(struct line *line);
bool line_exists(const struct line *line);
bool line_try(struct line *line);
void line_release(struct line *line);
const char *line_error(const struct line *line);

void line_interrupt_on_each_byte(struct line *line);
bool line_set_rate(struct line *line, const struct line_rate *rate);
/* After a hangup, so that the line can still be put back. */
void line_reopen(struct line *line);
int line_fd(const struct line *line);
const char *line_path(const struct line *line);

/* For a tty that another process has taken: open it, and wait until that has put it back. */
int tty_open(const char *path);
bool tty_lock(int fd);
/* Closing waits for unsent bytes, but not for long. */
void tty_close(int fd);

#endif
