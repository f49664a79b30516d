/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Between UTF-8 and the panel's code page. With code page 0, bytes pass
 * unchanged. Both may sleep. They add no NUL, and return the length or:
 *   -EMSGSIZE  the result does not fit in @size bytes
 *   -EILSEQ    the input is malformed, or the code page lacks a character
 *   -ENOENT    the text is not ASCII, and this kernel lacks the two-byte table
 */
#ifndef SMARTLCD_TEXT_H
#define SMARTLCD_TEXT_H

#include <linux/types.h>

int smartlcd_text_to_panel(unsigned int codepage, const char *utf8, size_t len, u8 *out,
			   size_t size);
int smartlcd_text_from_panel(unsigned int codepage, const u8 *text, size_t len, char *utf8,
			     size_t size);

#endif
