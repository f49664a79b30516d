/* SPDX-License-Identifier: MIT */
/*
 * A value is held as the text that sysfs would show or take. So the module's own
 * parsers scale and round it, by the definition that holds when it is sent.
 */
#ifndef LIBSMARTLCD_VALUE_H
#define LIBSMARTLCD_VALUE_H

#include "handle.h"

#define SLCD_RAW_SIZE	256
#define NO_ICONV \
	"%s: this system's iconv cannot %s %s; glibc needs its gconv module, and musl has none"

struct slcd_value {
	struct slcd *lcd;
	const char *name;
	char *text;		/* or a bitmap's bytes; NULL if it is empty */
	size_t len;
	bool is_bytes;
	u32 graph_size;		/* for an append, in place of the definition's */
	/* The outcome of the last read or write. */
	struct smartlcd_vp_def def;
	int error;
	const char *why;	/* @error in words, if the driver gave it */
	/* A text as the panel gave it. */
	char raw[SLCD_RAW_SIZE];
	u32 raw_len;
	u32 codepage;
	enum { DECODED_WHOLE, DECODED_PART, DECODED_NOT } decoded;
};

void slcd_value_clear(struct slcd_value *value);
/* Takes what the panel gave for the value's @def: @bits, or else what is in @raw. */
int slcd_value_take(struct slcd_value *value, u64 bits);

#endif
