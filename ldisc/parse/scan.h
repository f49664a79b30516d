/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the parsers share among themselves. */
#ifndef SMARTLCD_SCAN_H
#define SMARTLCD_SCAN_H

#include "parse.h"

/* Text still to be read. */
struct span {
	const char *at;
	const char *end;
};

/* The halfway point between two floats has at most 113 significant digits. */
#define DECIMAL_DIGITS	116

/*
 * 0.DIGITS times ten to the power of @point. The first digit is not zero, so
 * zero has none. The last stands for all that did not fit: it is non-zero if
 * any of them was.
 */
struct decimal {
	int count;
	int point;
	u8 digit[DECIMAL_DIGITS];
};

/* Not isspace(): the kernel's is true of 0xa0, which occurs inside UTF-8. */
static inline bool is_white(char c)
{
	return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static inline bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static inline size_t span_len(struct span text)
{
	return text.end - text.at;
}

static inline unsigned int decimal_digit(const struct decimal *number, int index)
{
	return index >= 0 && index < number->count ? number->digit[index] : 0;
}

/* scan.c. Words match in any case; smartlcd_take() advances only if it matches. */
struct span smartlcd_trim(const char *text, size_t len);
bool smartlcd_take(struct span *text, const char *word);
bool smartlcd_span_is(struct span text, const char *word);
bool smartlcd_take_minus(struct span *text);
bool smartlcd_take_utf8(struct span *text, u32 *code);
bool smartlcd_scan_decimal(struct span text, struct decimal *number);
int smartlcd_scan_hex(struct span text, u64 *value);

/* float.c */
int smartlcd_parse_float(struct span text, u64 *bits);
int smartlcd_format_float(u32 bits, char text[SMARTLCD_NUMBER_SIZE]);

/* check.c */
enum option {
	OPTION_UNSIGNED,
	OPTION_FLOAT,
	OPTION_DECIMALS,
	OPTION_SIZE,
	OPTION_X,
	OPTION_Y,
	OPTION_WIDTH,
	OPTION_FONT,
	OPTION_FG,
	OPTION_BG,
	OPTION_LAYER,
	OPTION_ASYNC,
	OPTION_VOLATILE,
	OPTIONS
};

/* The value of a flag is 1, and that of an option left out is 0. */
struct options {
	u32 given;	/* a bit for each */
	u32 value[OPTIONS];
};

struct option_rule {
	const char *name;
	const char *usage;	/* the reason given for any misuse */
	u32 max;
	u16 types;		/* a bit for each type that it applies to */
	u16 flag;		/* SMARTLCD_DEF_*, or 0 if it takes a value */
};

#define DEFAULT_FG	0xffffff
#define ADDRESS_RULE	"the address must be 0x000000 to 0x08fffe, or 0xffff00 to 0xffffff"
#define NAME_RULE \
	"a name is up to 63 bytes of letters, digits and _.-, does not start with ., - or 0x, and is neither a number nor uevent"

static inline int refuse(const char **why, int err, const char *reason)
{
	*why = reason;
	return err;
}

extern const struct option_rule smartlcd_option_rules[OPTIONS];

void smartlcd_get_options(const struct smartlcd_vp_def *def, struct options *options);
int smartlcd_complete_definition(struct smartlcd_vp_def *def, const struct options *options,
				 const char **why);

#endif
