// SPDX-License-Identifier: GPL-2.0-only
/* Values: what is accepted is in range, reads back, and agrees with the C library. */
#include <math.h>

#include "float_oracle.h"
#include "fuzz.h"

static void check_number(const struct smartlcd_vp_def *def, const char *text, size_t len)
{
	unsigned int width = smartlcd_region_of(def->type)->width;
	char shown[SMARTLCD_NUMBER_SIZE];
	u64 bits, back;
	int err;

	err = smartlcd_parse_number(def, text, len, &bits);
	assert(!err || err == -EINVAL || err == -ERANGE);
	if (err)
		return;
	assert(!(bits >> 1 >> (8 * width - 1)));
	len = smartlcd_format_number(def, bits, shown);
	assert(len == strlen(shown));
	assert(!smartlcd_parse_number(def, shown, len, &back));
	assert(back == bits || !strcmp(shown, "nan"));
}

static void check_with_libc(const char *text, size_t len)
{
	const struct smartlcd_vp_def def = { .type = SMARTLCD_VP_N64 };
	char *string = strndup(text, len), *end;
	long long expected;
	u64 bits;
	int err;

	if (!strpbrk(string, "xXoO") &&
	    smartlcd_parse_number(&float_def, text, len, &bits) != -EINVAL)
		assert(parses_like_strtof(string));

	err = smartlcd_parse_number(&def, text, len, &bits);
	errno = 0;
	expected = strtoll(string, &end, 10);
	if (len && end == string + len && !strpbrk(string, "\v\f"))
		assert(errno ? err == -ERANGE : !err && (s64)bits == expected);
	free(string);
}

/* Fixed point, where a long double is exact enough to be the judge. */
static void check_rounding(struct smartlcd_vp_def def, const char *text, size_t len)
{
	char *string = strndup(text, len);
	u32 whole;
	u64 bits;

	def.type = SMARTLCD_VP_N32;
	def.flags = 0;
	if (!strpbrk(string, "xXoO")) {
		long double exact = strtold(string, NULL);

		if (!smartlcd_parse_number(&def, text, len, &bits))
			assert(fabsl(exact * powl(10, def.decimals) - (s32)bits) < 0.500001);
		if (!smartlcd_parse_u32(text, len, &whole))
			assert(exact == whole);
	}
	free(string);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	static const u16 types[] = {
		SMARTLCD_VP_N16, SMARTLCD_VP_N32, SMARTLCD_VP_N64, SMARTLCD_VP_GRAPH,
		SMARTLCD_VP_REGISTER, SMARTLCD_VP_PICTURE,
	};
	struct input input = { data, size };
	struct smartlcd_vp_def def = {};
	const char *text;
	u16 points[8];
	int count;

	def.type = types[take(&input, 1) % ARRAY_SIZE(types)];
	def.decimals = take(&input, 1) % (SMARTLCD_MAX_DECIMALS + 1);
	def.flags = take(&input, 1) & SMARTLCD_DEF_UNSIGNED;
	text = (const char *)input.data;

	check_number(&def, text, input.size);
	check_number(&float_def, text, input.size);
	check_with_libc(text, input.size);
	check_rounding(def, text, input.size);

	def.type = SMARTLCD_VP_GRAPH;
	count = smartlcd_parse_points(&def, text, input.size, points, ARRAY_SIZE(points));
	assert(count && count <= (int)ARRAY_SIZE(points));

	assert(formats_shortest(take(&input, 4)));
	return 0;
}
