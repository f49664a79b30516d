/* SPDX-License-Identifier: MIT */
/* Reading UTF-8. */
#ifndef LIBSMARTLCD_UTF8_H
#define LIBSMARTLCD_UTF8_H

#include "../../ldisc/portable.h"

/* The length of the UTF-8 character at @text, or 0 if there is no valid one. */
static inline size_t utf8_next(const char *text, size_t len, u32 *code)
{
	static const u32 lowest[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const u8 *bytes = (const u8 *)text;
	size_t i, size;

	*code = bytes[0];
	if (bytes[0] < 0x80)
		return 1;
	size = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
	if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || size > len)
		return 0;
	*code &= 0x7f >> size;
	for (i = 1; i < size; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		*code = *code << 6 | (bytes[i] & 0x3f);
	}
	if (*code < lowest[size] || *code > 0x10ffff || (*code >= 0xd800 && *code <= 0xdfff))
		return 0;
	return size;
}

#endif
