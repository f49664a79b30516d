/* SPDX-License-Identifier: GPL-2.0-only */
/* The C library judges the driver's floats. */
#ifndef FLOAT_ORACLE_H
#define FLOAT_ORACLE_H

#include <math.h>
#include <stdlib.h>

#include "parse/parse.h"

static const struct smartlcd_vp_def float_def = {
	.type = SMARTLCD_VP_N32,
	.flags = SMARTLCD_DEF_FLOAT,
};

union single {
	float value;
	u32 bits;
};

/* @text is a well-formed number. */
static inline bool parses_like_strtof(const char *text)
{
	union single expected = { strtof(text, NULL) };
	u64 bits;
	int err = smartlcd_parse_number(&float_def, text, strlen(text), &bits);

	if (isinf(expected.value) && !strpbrk(text, "iI"))
		return err == -ERANGE;
	return !err && bits == expected.bits;
}

static inline int significant_digits(const char *text)
{
	int count = 0, zeros = 0;

	for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
		if (*text == '0') {
			zeros++;
		} else if (*text != '.') {
			count += zeros + 1;
			zeros = 0;
		}
	}
	return count;
}

/* It reads back, and is printf()'s shortest that does, or shorter. */
static inline bool formats_shortest(u32 bits)
{
	char ours[SMARTLCD_NUMBER_SIZE], theirs[SMARTLCD_NUMBER_SIZE];
	union single single = { .bits = bits }, back;
	int digits = 0;

	smartlcd_format_number(&float_def, bits, ours);
	if (isnan(single.value))
		return !strcmp(ours, "nan");
	back.value = strtof(ours, NULL);
	if (back.bits != bits || !parses_like_strtof(ours))
		return false;

	do
		snprintf(theirs, sizeof(theirs), "%.*e", digits++, single.value);
	while (strtof(theirs, NULL) != single.value);
	return significant_digits(ours) < digits || strtod(ours, NULL) == strtod(theirs, NULL);
}

#endif
