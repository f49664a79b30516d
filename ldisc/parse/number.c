// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Integers and fixed point, between text and the bits that the panel holds. */
#include "scan.h"

#define LARGEST_FLOAT	0x7f7fffffU
#define LOWEST_FLOAT	0xff7fffffU

/* The variable's bits, all set; none if it is not a number. */
static u64 mask_of(const struct smartlcd_vp_def *def)
{
	const struct smartlcd_region *region = smartlcd_region_of(def->type);

	return region && region->width ? ~0ULL >> (64 - 8 * region->width) : 0;
}

static bool is_signed(const struct smartlcd_vp_def *def)
{
	return !(def->flags & SMARTLCD_DEF_UNSIGNED) && def->type != SMARTLCD_VP_REGISTER &&
	       def->type != SMARTLCD_VP_PICTURE;
}

/* As bits, so that smartlcd_format_number() can show them. */
void smartlcd_number_limits(const struct smartlcd_vp_def *def, u64 *lowest, u64 *highest)
{
	*lowest = 0;
	*highest = mask_of(def);
	if (def->type == SMARTLCD_VP_PICTURE) {
		*highest = SMARTLCD_MAX_COORD;
	} else if (def->flags & SMARTLCD_DEF_FLOAT) {
		*lowest = LOWEST_FLOAT;
		*highest = LARGEST_FLOAT;
	} else if (is_signed(def)) {
		*highest >>= 1;
		*lowest = *highest + 1;
	}
}

static int scale(const struct decimal *number, unsigned int decimals, u64 *result)
{
	int i, digits = number->point + (int)decimals;
	u64 value = 0;

	for (i = 0; i < digits; i++)
		if (check_mul_overflow(value, (u64)10, &value) ||
		    check_add_overflow(value, (u64)decimal_digit(number, i), &value))
			return -ERANGE;
	if (decimal_digit(number, digits) >= 5 && !++value)
		return -ERANGE;
	*result = value;
	return 0;
}

static bool is_whole(const struct decimal *number)
{
	int i;

	for (i = max_t(int, number->point, 0); i < number->count; i++)
		if (number->digit[i])
			return false;
	return true;
}

static int parse_fixed(const struct smartlcd_vp_def *def, struct span text, bool whole, u64 *bits)
{
	bool negative = smartlcd_take_minus(&text);
	u64 lowest, highest, magnitude;
	struct decimal number;

	if (!smartlcd_scan_decimal(text, &number) || (whole && !is_whole(&number)))
		return -EINVAL;

	/* In two's complement, the bits of the lowest value are also its magnitude. */
	smartlcd_number_limits(def, &lowest, &highest);
	if (scale(&number, def->decimals, &magnitude) || magnitude > (negative ? lowest : highest))
		return -ERANGE;
	*bits = (negative ? -magnitude : magnitude) & mask_of(def);
	return 0;
}

static int parse_raw(const struct smartlcd_vp_def *def, struct span text, u64 *bits)
{
	u64 value;
	int err;

	err = smartlcd_scan_hex(text, &value);
	if (err)
		return err;
	if (value > (def->type == SMARTLCD_VP_PICTURE ? SMARTLCD_MAX_COORD : mask_of(def)))
		return -ERANGE;
	*bits = value;
	return 0;
}

static int parse(const struct smartlcd_vp_def *def, struct span span, bool whole, u64 *bits)
{
	if (smartlcd_span_is(span, "on"))
		span = smartlcd_trim("1", 1);
	else if (smartlcd_span_is(span, "off"))
		span = smartlcd_trim("0", 1);

	if (!mask_of(def))
		return -EINVAL;
	if (smartlcd_take(&span, "0x"))
		return parse_raw(def, span, bits);
	if (def->flags & SMARTLCD_DEF_FLOAT)
		return smartlcd_parse_float(span, bits);
	return parse_fixed(def, span, whole, bits);
}

int smartlcd_parse_number(const struct smartlcd_vp_def *def, const char *text, size_t len,
			  u64 *bits)
{
	return parse(def, smartlcd_trim(text, len), false, bits);
}

bool smartlcd_has_decimal_comma(const char *text, size_t len)
{
	const char *comma = memchr(text, ',', len);

	return comma && comma + 1 < text + len && is_digit(comma[1]);
}

bool smartlcd_lacks_0x(const char *text, size_t len)
{
	return len >= strlen("080000") && text[0] == '0' && is_digit(text[1]);
}

int smartlcd_parse_u32(const char *text, size_t len, u32 *value)
{
	static const struct smartlcd_vp_def def = {
		.type = SMARTLCD_VP_N32,
		.flags = SMARTLCD_DEF_UNSIGNED,
	};
	u64 bits;
	int err;

	err = parse(&def, smartlcd_trim(text, len), true, &bits);
	if (!err)
		*value = bits;
	return err;
}

int smartlcd_parse_address(const char *text, size_t len, u32 *address)
{
	struct span rest = smartlcd_trim(text, len);

	if (!smartlcd_take(&rest, "0x"))
		for (smartlcd_take_minus(&rest); rest.at < rest.end; rest.at++)
			if (!is_digit(*rest.at))
				return -EINVAL;
	return smartlcd_parse_u32(text, len, address);
}

int smartlcd_format_number(const struct smartlcd_vp_def *def, u64 bits,
			   char text[SMARTLCD_NUMBER_SIZE])
{
	int len, decimals = min_t(int, def->decimals, SMARTLCD_MAX_DECIMALS);
	u64 mask = mask_of(def);
	bool negative;

	if (def->flags & SMARTLCD_DEF_FLOAT)
		return smartlcd_format_float(bits, text);

	negative = is_signed(def) && (bits & mask) > mask >> 1;
	len = snprintf(text, SMARTLCD_NUMBER_SIZE, "%s%0*llu", negative ? "-" : "", decimals + 1,
		       (negative ? -bits : bits) & mask);
	if (decimals) {
		char *point = text + len++ - decimals;

		memmove(point + 1, point, decimals + 1);
		*point = '.';
	}
	return len;
}

/* A comma may end the text, but two in a row mean that a point is missing. */
int smartlcd_parse_points(const struct smartlcd_vp_def *def, const char *text, size_t len,
			  u16 *points, unsigned int max)
{
	struct span rest = smartlcd_trim(text, len);
	unsigned int count = 0;

	do {
		const char *end = rest.at;
		u64 bits;
		int err;

		while (end < rest.end && *end != ',' && !is_white(*end))
			end++;
		err = smartlcd_parse_number(def, rest.at, end - rest.at, &bits);
		if (err)
			return err;
		if (count == max)
			return -EMSGSIZE;
		points[count++] = bits;

		rest = smartlcd_trim(end, rest.end - end);
		if (smartlcd_take(&rest, ","))
			rest = smartlcd_trim(rest.at, span_len(rest));
	} while (span_len(rest));
	return count;
}
