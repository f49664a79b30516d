/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The text that users write: definitions and values. Pure, and shared with the
 * helper, so that both accept exactly the same.
 *
 * Input is @len bytes and need not be terminated. Errors are negative errnos.
 */
#ifndef SMARTLCD_PARSE_H
#define SMARTLCD_PARSE_H

#include "../proto/region.h"

/* Holds any formatted number, and any formatted definition, with its NUL. */
#define SMARTLCD_NUMBER_SIZE		64
#define SMARTLCD_DEFINITION_SIZE	192

#define SMARTLCD_MAX_DECIMALS		18

/*
 * number.c. A number is decimal with an optional exponent, hexadecimal after 0x,
 * or "on" or "off", with optional blanks and line ends around it. @bits is what
 * the panel holds, zero-extended; for a graph it is one point. EINVAL means
 * malformed and ERANGE out of range.
 */
int smartlcd_parse_number(const struct smartlcd_vp_def *def, const char *text, size_t len,
			  u64 *bits);
/* Returns the length written. Bits beyond the variable's width are ignored. */
int smartlcd_format_number(const struct smartlcd_vp_def *def, u64 bits,
			   char text[SMARTLCD_NUMBER_SIZE]);
void smartlcd_number_limits(const struct smartlcd_vp_def *def, u64 *lowest, u64 *highest);
/* For settings, where a fraction is a mistake rather than a measurement. */
int smartlcd_parse_u32(const char *text, size_t len, u32 *value);
/* Only digits: 80e0 has lost its 0x, and "off" is not the string at address 0. */
int smartlcd_parse_address(const char *text, size_t len, u32 *address);

/* What may have been meant as a fraction, such as 21,5. */
bool smartlcd_has_decimal_comma(const char *text, size_t len);
#define SMARTLCD_COMMA_RULE	"use a decimal point, and no comma"

/* 080000 is a valid address in decimal too, but whoever writes it means 0x080000. */
bool smartlcd_lacks_0x(const char *text, size_t len);
#define SMARTLCD_0X_RULE	"an address in hexadecimal needs 0x, and one in decimal no leading zero"

/* A graph's points are separated by commas or white space. Returns how many, or EMSGSIZE. */
int smartlcd_parse_points(const struct smartlcd_vp_def *def, const char *text, size_t len,
			  u16 *points, unsigned int max);

/*
 * definition.c, check.c and name.c. On failure *@why is a constant sentence
 * that names the cause and the valid range.
 *
 * smartlcd_check_definition() also completes @def: its type, its default name,
 * and the flags that its address implies (a register is unsigned; registers and
 * timers are volatile). A text field with both colours zero becomes white on
 * black. Equal definitions then compare equal with memcmp().
 * smartlcd_parse_definition() ends with that check.
 */
int smartlcd_check_definition(struct smartlcd_vp_def *def, const char **why);
int smartlcd_parse_definition(const char *text, size_t len, struct smartlcd_vp_def *def,
			      const char **why);
/* One line, without its end, that parses back to @def. Returns its length. */
int smartlcd_format_definition(const struct smartlcd_vp_def *def,
			       char text[SMARTLCD_DEFINITION_SIZE]);
bool smartlcd_name_is_valid(const char *name, size_t len);

/* codepage.c. Code pages are numbered from 1, as in struct smartlcd_codepage. */
#define SMARTLCD_CODEPAGES		22
#define SMARTLCD_CODEPAGE_932		9
#define SMARTLCD_CODEPAGE_GB2312	19
#define SMARTLCD_CODEPAGE_GBK		20
#define SMARTLCD_CODEPAGE_EUC_KR	21
#define SMARTLCD_CODEPAGE_BIG5		22

struct smartlcd_charset {
	char name[sizeof("cp1250")];	/* in panel/codepage */
	char iconv[sizeof("CP1250")];
};

const struct smartlcd_charset *smartlcd_charset(unsigned int codepage);

static inline bool smartlcd_is_single_byte(unsigned int codepage)
{
	return codepage && codepage < SMARTLCD_CODEPAGE_GB2312 && codepage != SMARTLCD_CODEPAGE_932;
}

/* single_byte.c. From UTF-8, or to it. Returns the length, or EMSGSIZE or EILSEQ. */
int smartlcd_convert_single_byte(unsigned int codepage, bool to_panel, const u8 *in, size_t len,
				 u8 *out, size_t size);

#endif
