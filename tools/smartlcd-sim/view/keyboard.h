/* SPDX-License-Identifier: GPL-2.0-only */
/* The terminal's keys, one at a time. */
#ifndef SIM_VIEW_KEYBOARD_H
#define SIM_VIEW_KEYBOARD_H

#include "../lib/util.h"

#define KEY_ESCAPE	0x1b
enum { KEY_NONE = 0x100, KEY_UP, KEY_DOWN, KEY_PAGE_UP, KEY_PAGE_DOWN };

/* False, with the terminal untouched, unless we are in its foreground. It is restored at exit. */
bool keyboard_open(void);
/* Takes a byte, or a key's escape sequence, from *@bytes, which is before @end. */
int keyboard_take(const u8 **bytes, const u8 *end);

#endif
