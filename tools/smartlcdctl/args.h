/* SPDX-License-Identifier: GPL-2.0-only */
/* Arguments that are numbers, times, colours or one of a few words. A bad one ends the program. */
#ifndef SMARTLCDCTL_ARGS_H
#define SMARTLCDCTL_ARGS_H

#include "command.h"

u32 number_arg(const char *what, const char *text, u32 min, u32 max);
u32 address_arg(const char *text, u32 max);
u32 stepped_arg(const char *what, const char *text, u32 min, u32 max, u32 step);
u32 number_option(const struct command *cmd, const char *name, u32 min, u32 max, u32 fallback);
int timeout_option_ms(const struct command *cmd, int fallback);
/* A list of words ends with NULL, and "" in it is a gap. */
u32 word_arg(const struct command *cmd, const char *what, const char *text,
	     const char *const *words);
u32 word_option(const struct command *cmd, const char *name, const char *const *words,
		u32 fallback);
u32 codepage_arg(const struct command *cmd, const char *text);
u32 color_arg(const char *what, const char *text);

#endif
