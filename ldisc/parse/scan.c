// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Words and digits. The kernel's kstrto*() need a NUL and know no fractions. */
#include "scan.h"

/* These keep the sum of a number's point and its exponent within an int. */
#define LONGEST_NUMBER	0x1000000
#define HUGE_EXPONENT	100000000

struct span smartlcd_trim(const char *text, size_t len)
{
	struct span span = { text, text + len };

	while (span.at < span.end && is_white(*span.at))
		span.at++;
	while (span.at < span.end && is_white(span.end[-1]))
		span.end--;
	return span;
}

bool smartlcd_take(struct span *text, const char *word)
{
	size_t len = strlen(word);

	if (span_len(*text) < len || strncasecmp(text->at, word, len))
		return false;
	text->at += len;
	return true;
}

bool smartlcd_span_is(struct span text, const char *word)
{
	return smartlcd_take(&text, word) && !span_len(text);
}

/* Takes either sign. */
bool smartlcd_take_minus(struct span *text)
{
	return !smartlcd_take(text, "+") && smartlcd_take(text, "-");
}

/* Digits with an optional point. False if there is no digit. */
static bool take_digits(struct span *text, struct decimal *number)
{
	bool any = false, fraction = false;
	const char *at;

	if (span_len(*text) > LONGEST_NUMBER)
		return false;

	number->count = 0;
	number->point = 0;
	for (at = text->at; at < text->end; at++) {
		if (*at == '.' && !fraction) {
			fraction = true;
			continue;
		}
		if (!is_digit(*at))
			break;
		any = true;
		if (*at == '0' && !number->count) {
			number->point -= fraction;
			continue;
		}
		number->point += !fraction;
		if (number->count < DECIMAL_DIGITS)
			number->digit[number->count++] = *at - '0';
		else if (*at != '0')
			number->digit[DECIMAL_DIGITS - 1] = 1;
	}
	if (any)
		text->at = at;
	return any;
}

static bool take_exponent(struct span *text, struct decimal *number)
{
	bool negative = smartlcd_take_minus(text);
	const char *first = text->at;
	int exponent = 0;

	for (; text->at < text->end && is_digit(*text->at); text->at++)
		if (exponent < HUGE_EXPONENT)
			exponent = exponent * 10 + (*text->at - '0');
	number->point += negative ? -exponent : exponent;
	return text->at > first;
}

/* All of @text, which has no sign. */
bool smartlcd_scan_decimal(struct span text, struct decimal *number)
{
	if (!take_digits(&text, number) ||
	    (smartlcd_take(&text, "e") && !take_exponent(&text, number)))
		return false;
	if (!number->count)
		number->point = 0;
	return !span_len(text);
}

/* All of @text, which has no prefix. */
int smartlcd_scan_hex(struct span text, u64 *value)
{
	int err = span_len(text) ? 0 : -EINVAL;

	for (*value = 0; text.at < text.end; text.at++) {
		int digit = hex_to_bin(*text.at);

		if (digit < 0)
			return -EINVAL;
		if (*value >> 60)
			err = -ERANGE;
		*value = *value << 4 | digit;
	}
	return err;
}

/* @text must not be empty. The kernel's own decoder is missing without CONFIG_NLS. */
bool smartlcd_take_utf8(struct span *text, u32 *code)
{
	static const u32 shortest[] = { 0x80, 0x800, 0x10000 };
	u8 lead = *text->at++;
	unsigned int i, more = lead >= 0xf0 ? 3 : lead >= 0xe0 ? 2 : 1;

	*code = lead;
	if (lead < 0x80)
		return true;
	if (lead < 0xc0 || lead > 0xf7 || span_len(*text) < more)
		return false;
	*code &= 0x3f >> more;
	for (i = 0; i < more; i++) {
		u8 next = *text->at++;

		if ((next & 0xc0) != 0x80)
			return false;
		*code = *code << 6 | (next & 0x3f);
	}
	return *code >= shortest[more - 1];
}
