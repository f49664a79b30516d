// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * IEEE-754 singles, without floating point. Every float, and every point
 * halfway between two, has a finite decimal expansion, and floats sort as their
 * bits do. So both directions come down to comparing digits, which is exact.
 */
#include "scan.h"

#define FRACTION_BITS	23
#define EXPONENT_BIAS	150	/* of the mantissa taken as an integer */
#define FLOAT_SIGN	0x80000000U
#define FLOAT_INFINITY	0x7f800000U
#define FLOAT_NAN	0x7fc00000U

/* Numbers beyond these positions of the point are written with an exponent. */
#define PLAIN_POINT_MIN	(-5)
#define PLAIN_POINT_MAX	16

/* Ten times this still fits in 32 bits. */
#define MAX_FACTOR	400000000U

static void multiply(struct decimal *number, u32 factor)
{
	u32 carry = 0;
	int i;

	for (i = number->count - 1; i >= 0; i--) {
		carry += number->digit[i] * factor;
		number->digit[i] = carry % 10;
		carry /= 10;
	}
	for (; carry; carry /= 10) {
		memmove(number->digit + 1, number->digit, number->count++);
		number->digit[0] = carry % 10;
		number->point++;
	}
}

/* The value of the positive float @bits or, with @half, that halfway to the next. */
static void expand(struct decimal *number, u32 bits, bool half)
{
	u32 mantissa = bits & (BIT(FRACTION_BITS) - 1), base = 2, factor;
	int power = bits >> FRACTION_BITS;

	if (power)
		mantissa |= BIT(FRACTION_BITS);
	else
		power = 1;
	power -= EXPONENT_BIAS + 1;

	number->count = 1;
	number->point = 1;
	number->digit[0] = 1;
	if (power < 0) {
		/* To halve is to multiply by five and move the point. */
		number->point += power;
		power = -power;
		base = 5;
	}
	factor = 2 * mantissa + half;
	do {
		for (; power && factor * base <= MAX_FACTOR; power--)
			factor *= base;
		multiply(number, factor);
		factor = 1;
	} while (power);
}

/* Neither may be zero. */
static int compare(const struct decimal *a, const struct decimal *b)
{
	int i, order = a->point - b->point;

	for (i = 0; !order && (i < a->count || i < b->count); i++)
		order = (int)decimal_digit(a, i) - (int)decimal_digit(b, i);
	return order;
}

/* Whether @number rounds to a float above @bits. A tie goes to the even one. */
static bool rounds_above(const struct decimal *number, u32 bits)
{
	struct decimal halfway;
	int order;

	expand(&halfway, bits, true);
	order = compare(number, &halfway);
	return order > 0 || (!order && bits & 1);
}

static u32 nearest_float(const struct decimal *number)
{
	u32 low = 0, high = number->count ? FLOAT_INFINITY : 0;

	while (low < high) {
		u32 middle = (low + high) / 2;

		if (rounds_above(number, middle))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

int smartlcd_parse_float(struct span text, u64 *bits)
{
	u32 sign = smartlcd_take_minus(&text) ? FLOAT_SIGN : 0, magnitude;
	struct decimal number;

	if (smartlcd_span_is(text, "inf") || smartlcd_span_is(text, "infinity")) {
		magnitude = FLOAT_INFINITY;
	} else if (smartlcd_span_is(text, "nan")) {
		magnitude = FLOAT_NAN;
	} else {
		if (!smartlcd_scan_decimal(text, &number))
			return -EINVAL;
		magnitude = nearest_float(&number);
		if (magnitude == FLOAT_INFINITY)
			return -ERANGE;
	}
	*bits = sign | magnitude;
	return 0;
}

/* Cuts @number to @count digits; with @up, adds one in the last place. */
static void cut(struct decimal *number, int count, bool up)
{
	while (up && count && number->digit[count - 1] == 9)
		count--;
	if (!count) {
		number->digit[count++] = 0;
		number->point++;
	}
	number->digit[count - 1] += up;
	number->count = count;
}

/* The fewest digits that read back as @bits and, of those, the nearest. */
static void shortest(struct decimal *number, u32 bits)
{
	struct decimal exact;
	int count, attempt;

	expand(&exact, bits, false);
	while (!exact.digit[exact.count - 1])
		exact.count--;

	for (count = 1; count < exact.count; count++) {
		bool tie = exact.digit[count] == 5 && exact.count == count + 1;
		bool up = tie ? exact.digit[count - 1] & 1 : exact.digit[count] >= 5;

		/* At a power of two, only the farther neighbour may be in range. */
		for (attempt = 0; attempt < 2; attempt++, up = !up) {
			*number = exact;
			cut(number, count, up);
			if (up ? !rounds_above(number, bits) : rounds_above(number, bits - 1))
				return;
		}
	}
	*number = exact;
}

int smartlcd_format_float(u32 bits, char text[SMARTLCD_NUMBER_SIZE])
{
	const char *sign = bits & FLOAT_SIGN ? "-" : "";
	int len = 0, exponent = 0, i;
	struct decimal number;

	bits &= ~FLOAT_SIGN;
	if (bits > FLOAT_INFINITY)
		return snprintf(text, SMARTLCD_NUMBER_SIZE, "nan");
	if (!bits || bits == FLOAT_INFINITY)
		return snprintf(text, SMARTLCD_NUMBER_SIZE, "%s%s", sign, bits ? "inf" : "0");

	shortest(&number, bits);
	if (number.point < PLAIN_POINT_MIN || number.point > PLAIN_POINT_MAX) {
		exponent = number.point - 1;
		number.point = 1;
	}

	if (*sign)
		text[len++] = *sign;
	for (i = min_t(int, 0, number.point - 1); i < number.count || i < number.point; i++) {
		if (i == number.point)
			text[len++] = '.';
		text[len++] = '0' + decimal_digit(&number, i);
	}
	text[len] = '\0';
	if (exponent)
		len += snprintf(text + len, SMARTLCD_NUMBER_SIZE - len, "e%+d", exponent);
	return len;
}
