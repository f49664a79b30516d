/* SPDX-License-Identifier: GPL-2.0-only */
/* Persistent panels. Errors are negative errnos. */
#ifndef SELFTESTS_PERSIST_H
#define SELFTESTS_PERSIST_H

#include "lcd.h"

/* One that no other test has, as they share the names. */
struct smartlcd_persist persist_request(const char *suffix, uint32_t flags);

/* Open a tty, make it raw and set the line discipline with no panel. Returns the descriptor. */
int persist_open_bare(const char *path, unsigned int baud);
/* Returns the lease. */
int persist_connect(int tty, const struct smartlcd_persist *request);

/* After lcd_prepare(): make the panel, open it, start it and settle. Returns the lease. */
int persist_create(struct lcd *lcd);
/* Open lcd->tty_path anew, take the panel over and wait for the link. Returns the lease. */
int persist_take_over(struct lcd *lcd);

#endif
