// SPDX-License-Identifier: GPL-2.0-only
#include "value.h"

#include <float.h>
#include <iconv.h>
#include <langinfo.h>
#include <math.h>
#include <wchar.h>

#define NO_CONVERTER	((iconv_t)-1)
#define DIGITS		"0123456789"

/* Takes one character, or none if it is not text. Returns the bytes taken. */
static size_t take_character(iconv_t converter, const char *text, size_t len, wchar_t *character)
{
	*character = (u8)*text;
	if (*character < 0x80)
		return 1;
	for (size_t size = 1; converter != NO_CONVERTER && size <= len && size <= 4; size++) {
		char *in = (char *)text, *out = (char *)character;
		size_t left = size, room = sizeof(*character);

		iconv(converter, &in, &left, &out, &room);
		iconv(converter, NULL, NULL, &out, &room);
		if (!left && !room)
			return size;
	}
	return 0;
}

int text_show(struct buffer *out, const char *codepage, const void *text, size_t len)
{
	iconv_t converter = iconv_open("WCHAR_T", codepage);
	const char *at = text, *end = at + len;
	int columns = 0;

	while (at < end) {
		wchar_t character;
		size_t size = take_character(converter, at, end - at, &character);

		if (size && character && wcwidth(character) >= 0) {
			buffer_printf(out, "%lc", (wint_t)character);
			columns += wcwidth(character);
			at += size;
		} else {
			buffer_printf(out, "\\x%02x", (u8)*at++);
			columns += 4;
		}
	}
	if (converter != NO_CONVERTER)
		iconv_close(converter);
	return columns;
}

static void show_float(struct buffer *out, u32 bits)
{
	int digits = FLT_DIG;
	char text[32];
	float number;

	memcpy(&number, &bits, sizeof(number));
	do
		snprintf(text, sizeof(text), "%.*g", digits, number);
	while (strtof(text, NULL) != number && ++digits <= FLT_DECIMAL_DIG);
	buffer_printf(out, "%s", text);
}

static u64 mask_of(const struct cell *cell)
{
	return ~0ULL >> (64 - 8 * cell->width);
}

void value_show(struct buffer *out, const struct variable *variable, const struct cell *cell)
{
	bool negative = cell->number < 0 && !variable->is_unsigned;
	u64 magnitude = (negative ? -(u64)cell->number : (u64)cell->number);
	char digits[32];
	int whole;

	if (cell->text) {
		text_show(out, cell->codepage, cell->text, cell->len);
	} else if (variable->is_float) {
		show_float(out, cell->number);
	} else if (cell->width) {
		whole = snprintf(digits, sizeof(digits), "%0*llu", variable->decimals % 20 + 1,
				 magnitude & mask_of(cell)) - variable->decimals;
		buffer_printf(out, "%s%.*s%s%s", negative ? "-" : "", whole, digits,
			      variable->decimals ? "." : "", digits + whole);
	}
}

static const char *parse_text(struct buffer *out, const struct cell *cell, const char *typed)
{
	iconv_t converter = iconv_open(cell->codepage, nl_langinfo(CODESET));
	char bytes[1024], *in = (char *)typed, *end = bytes;
	size_t left = strlen(typed), room = sizeof(bytes), inexact;

	/* Every code page has ASCII. */
	if (converter == NO_CONVERTER)
		converter = iconv_open("ASCII", nl_langinfo(CODESET));
	if (converter == NO_CONVERTER)
		return "the C library cannot convert text";
	inexact = iconv(converter, &in, &left, &end, &room);
	iconv_close(converter);
	if (inexact)
		return "the panel's code page lacks one of those characters";
	buffer_escaped(out, (u8 *)bytes, end - bytes);
	return NULL;
}

static const char *parse_float(struct buffer *out, const char *typed)
{
	char *end;
	float number = strtof(typed, &end);
	u32 bits;

	if (end == typed || *end || !isfinite(number))
		return "not a number that a float can hold";
	memcpy(&bits, &number, sizeof(bits));
	buffer_printf(out, "0x%x", bits);
	return NULL;
}

/* Like the panel's own keypad, it takes no more decimals than it shows. */
static const char *parse_fixed(struct buffer *out, const struct variable *variable,
			       const struct cell *cell, const char *typed)
{
	bool negative = *typed == '-';
	const char *digits = typed + negative, *point = digits + strspn(digits, DIGITS);
	const char *fraction = point + (*point == '.');
	int given = strspn(fraction, DIGITS);
	u64 magnitude, limit = mask_of(cell);
	struct buffer scaled = {};
	bool overflow;

	if (fraction[given] || (point == digits && !given))
		return "not a number";
	if (given > variable->decimals)
		return "too many decimals";
	buffer_printf(&scaled, "%.*s%s%.*d", (int)(point - digits), digits, fraction,
		      variable->decimals - given, 0);
	errno = 0;
	magnitude = strtoull(scaled.data, NULL, 10);
	overflow = errno;
	buffer_free(&scaled);
	if (!variable->is_unsigned)
		limit = limit / 2 + negative;
	else if (negative)
		limit = 0;
	if (overflow || magnitude > limit)
		return "out of range";
	buffer_printf(out, "0x%llx", (negative ? -magnitude : magnitude) & mask_of(cell));
	return NULL;
}

const char *value_parse(struct buffer *out, const struct variable *variable,
			const struct cell *cell, const char *typed)
{
	if (cell->text)
		return parse_text(out, cell, typed);
	return variable->is_float ? parse_float(out, typed) :
				    parse_fixed(out, variable, cell, typed);
}
