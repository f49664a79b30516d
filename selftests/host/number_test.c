// SPDX-License-Identifier: GPL-2.0-only
/* Integers, fixed point and graph points, from text and back. */
#include "kselftest_harness.h"
#include "parse/parse.h"
#include "random.h"

#define N16	"0x080000 "
#define N32	"0x020000 "
#define N64	"0x030000 "
#define PICTURE	"p picture x=0 y=0"

static struct smartlcd_vp_def define(const char *line)
{
	struct smartlcd_vp_def def;
	const char *why;

	if (smartlcd_parse_definition(line, strlen(line), &def, &why))
		ksft_exit_fail_msg("%s: %s\n", line, why);
	return def;
}

TEST(accepted)
{
	static const struct {
		const char *def, *text;
		u64 bits;
		const char *shown;
	} rows[] = {
		{ N16, "0", 0, "0" },
		{ N16, "-0", 0, "0" },
		{ N16, "08", 8, "8" },
		{ N16, "010", 10, "10" },
		{ N16, " \t+12 \r\n", 12, "12" },
		{ N16, "32767", 0x7fff, "32767" },
		{ N16, "-32768", 0x8000, "-32768" },
		{ N16, "0xffff", 0xffff, "-1" },
		{ N16, "0X00000000000000000000aB", 0xab, "171" },
		{ N16, "2.5", 3, "3" },
		{ N16, "-2.5", 0xfffd, "-3" },
		{ N16, "2.4999999999999999999999", 2, "2" },
		{ N16, "5.", 5, "5" },
		{ N16, "1.5e3", 1500, "1500" },
		{ N16, "-25E-1", 0xfffd, "-3" },
		{ N16, "0e999999999999", 0, "0" },
		{ N16, "9e-999999999999", 0, "0" },
		{ N16, "0.000000000000000000000000000001e+30", 1, "1" },
		{ N16 "decimals=1", "2.5e1", 250, "25.0" },
		{ N16 "decimals=5", "1E-05", 1, "0.00001" },
		{ N64, "9.007199254740993e15", 9007199254740993, "9007199254740993" },
		{ N16, "on\n", 1, "1" },
		{ N16, "Off", 0, "0" },
		{ N16 "decimals=1", "ON", 10, "1.0" },
		{ N32 "float", "on", 0x3f800000, "1" },
		{ N16 "unsigned", "65535", 0xffff, "65535" },
		{ N16 "unsigned", "-0.4", 0, "0" },
		{ N16 "decimals=1", "23.5", 235, "23.5" },
		{ N16 "decimals=1", "23", 230, "23.0" },
		{ N16 "decimals=1", "23.45", 235, "23.5" },
		{ N16 "decimals=1", "-.05", 0xffff, "-0.1" },
		{ N16 "decimals=1", "-0.04", 0, "0.0" },
		{ N16 "decimals=1", "0.009", 0, "0.0" },
		{ N16 "decimals=1", "9.99", 100, "10.0" },
		{ N16 "decimals=1", "0x10", 16, "1.6" },
		{ N16 "decimals=6", "0.000123", 123, "0.000123" },
		{ N32, "-2147483648", 0x80000000, "-2147483648" },
		{ N32 "unsigned", "4294967295", 0xffffffff, "4294967295" },
		{ N32 "float", "0x41bc0000", 0x41bc0000, "23.5" },
		{ N64, "9223372036854775807", ~0ULL >> 1, "9223372036854775807" },
		{ N64, "-9223372036854775808", 1ULL << 63, "-9223372036854775808" },
		{ N64, "0xffffffffffffffff", ~0ULL, "-1" },
		{ N64 "unsigned", "18446744073709551615.4", ~0ULL, "18446744073709551615" },
		{ N64 "decimals=18", "-9.223372036854775808", 1ULL << 63, "-9.223372036854775808" },
		{ "0xffff21", "255", 255, "255" },
		{ PICTURE, "4095", 4095, "4095" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct smartlcd_vp_def def = define(rows[i].def);
		char shown[SMARTLCD_NUMBER_SIZE];
		u64 bits;

		ASSERT_EQ(0, smartlcd_parse_number(&def, rows[i].text, strlen(rows[i].text), &bits))
			TH_LOG("%s: %s", rows[i].def, rows[i].text);
		EXPECT_EQ(rows[i].bits, bits);
		EXPECT_EQ((int)strlen(rows[i].shown), smartlcd_format_number(&def, bits, shown));
		EXPECT_STREQ(rows[i].shown, shown);
	}
}

TEST(out_of_range)
{
	static const char *const rows[][2] = {
		{ N16, "32768" }, { N16, "-32769" }, { N16, "32767.5" }, { N16, "-32768.5" },
		{ N16, "0x10000" }, { N16, "18446744073709551617" },
		{ N16 "unsigned", "65536" }, { N16 "unsigned", "-1" }, { N16 "unsigned", "-0.5" },
		{ N16 "decimals=1", "3276.75" }, { N16, "3.2768e4" }, { N64, "1e999999999999" },
		{ N32, "2147483648" }, { N32 "float", "0x100000000" },
		{ N64, "9223372036854775808" }, { N64, "-9223372036854775809" },
		{ N64, "0x10000000000000000" },
		{ N64 "unsigned", "18446744073709551616" },
		{ N64 "unsigned", "18446744073709551615.5" },
		{ N64 "unsigned decimals=18", "19" },
		{ "0xffff21", "256" }, { "0xffff21", "-1" },
		{ PICTURE, "4096" }, { PICTURE, "0x1000" }, { PICTURE, "-1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct smartlcd_vp_def def = define(rows[i][0]);
		const char *text = rows[i][1];
		u64 bits;

		EXPECT_EQ(-ERANGE, smartlcd_parse_number(&def, text, strlen(text), &bits))
			TH_LOG("%s: %s", rows[i][0], rows[i][1]);
	}
}

TEST(malformed)
{
	static const char *const texts[] = {
		"", "\n", "-", "+", ".", "12abc", "1 2", "1\n2", "- 1", "--1", "+-1", "1.2.3",
		"1e", "e3", "1e+", "1e1.5", "1e 3", "1e3e", "-on", "onn", "of",
		"1,5", "nan", "0x", "0xg", "0x1.8", "-0x1", "0x-1", "0b1", "1\xa0",
		"99999999999999999999999x", "0xfffffffffffffffffx",
	};
	struct smartlcd_vp_def def = define(N16), string = define("0");
	u64 bits;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		EXPECT_EQ(-EINVAL, smartlcd_parse_number(&def, texts[i], strlen(texts[i]), &bits))
			TH_LOG("%s", texts[i]);
	}
	EXPECT_EQ(-EINVAL, smartlcd_parse_number(&def, "1\0", 2, &bits));
	EXPECT_EQ(-EINVAL, smartlcd_parse_number(&string, "0", 1, &bits));
}

TEST(settings_are_whole_numbers)
{
	u32 value;

	ASSERT_EQ(0, smartlcd_parse_u32("010\r\n", 5, &value));
	EXPECT_EQ(10U, value);
	ASSERT_EQ(0, smartlcd_parse_u32("0xffffffff", 10, &value));
	EXPECT_EQ(~0U, value);
	EXPECT_EQ(-ERANGE, smartlcd_parse_u32("4294967296", 10, &value));
	EXPECT_EQ(-ERANGE, smartlcd_parse_u32("-1", 2, &value));
	EXPECT_EQ(-EINVAL, smartlcd_parse_u32("1.5", 3, &value));
	EXPECT_EQ(-EINVAL, smartlcd_parse_u32("1E-05", 5, &value));
	EXPECT_EQ(-EINVAL, smartlcd_parse_u32("15e-1", 5, &value));
	ASSERT_EQ(0, smartlcd_parse_u32("1.5e3", 5, &value));
	EXPECT_EQ(1500U, value);
	ASSERT_EQ(0, smartlcd_parse_u32("40.0", 4, &value));
	EXPECT_EQ(40U, value);
	ASSERT_EQ(0, smartlcd_parse_u32("on\n", 3, &value));
	EXPECT_EQ(1U, value);
}

TEST(addresses_are_only_digits)
{
	static const char *const lines[] = { "a off", "a on", "a 128e0", "a 128.0", "off" };
	struct smartlcd_vp_def def;
	const char *why;

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++) {
		EXPECT_EQ(-EINVAL,
			  smartlcd_parse_definition(lines[i], strlen(lines[i]), &def, &why))
			TH_LOG("%s", lines[i]);
	}
	def = define("1e3 0x0800e0 decimals=1e0");
	EXPECT_STREQ("1e3", def.name);
	EXPECT_EQ(0x0800e0, def.address);
	EXPECT_EQ(1, def.decimals);
}

TEST(decimal_comma)
{
	EXPECT_TRUE(smartlcd_has_decimal_comma("21,5\n", 5));
	EXPECT_FALSE(smartlcd_has_decimal_comma("21,5", 3));
	EXPECT_FALSE(smartlcd_has_decimal_comma("a, b", 4));
}

TEST(limits_can_be_shown)
{
	static const char *const rows[][3] = {
		{ N16 "decimals=2", "-327.68", "327.67" },
		{ N32 "unsigned", "0", "4294967295" },
		{ N32 "float", "-3.4028235e+38", "3.4028235e+38" },
		{ PICTURE, "0", "4095" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		struct smartlcd_vp_def def = define(rows[i][0]);
		char shown[SMARTLCD_NUMBER_SIZE];
		u64 lowest, highest;

		smartlcd_number_limits(&def, &lowest, &highest);
		smartlcd_format_number(&def, lowest, shown);
		EXPECT_STREQ(rows[i][1], shown);
		smartlcd_format_number(&def, highest, shown);
		EXPECT_STREQ(rows[i][2], shown);
	}
}

TEST(any_value_reads_back)
{
	static const char *const types[] = { N16, N32, N64 };

	seed_random();
	for (int i = 0; i < 100000; i++) {
		unsigned int type = random_below(ARRAY_SIZE(types));
		struct smartlcd_vp_def def = define(types[type]);
		u64 bits = random64() >> random_below(64), back;
		char shown[SMARTLCD_NUMBER_SIZE];
		int len;

		def.decimals = random_below(SMARTLCD_MAX_DECIMALS + 1);
		def.flags = random_below(2) ? SMARTLCD_DEF_UNSIGNED : 0;
		len = smartlcd_format_number(&def, bits, shown);
		ASSERT_EQ(0, smartlcd_parse_number(&def, shown, len, &back));
		ASSERT_EQ(bits & ~0ULL >> (64 - (16 << type)), back);
	}
}

static int parse_points(const char *text, u16 points[4])
{
	struct smartlcd_vp_def def = define("0x060000 size=9 decimals=1");

	return smartlcd_parse_points(&def, text, strlen(text), points, 4);
}

TEST(graph_points)
{
	const u16 expected[] = { 10, 0xffec, 35, 0xffff };
	u16 points[4];

	ASSERT_EQ(4, parse_points(" 1,-2 , 3.5\r\n0xffff,\n", points));
	EXPECT_EQ(0, memcmp(expected, points, sizeof(points)));
	EXPECT_EQ(-EMSGSIZE, parse_points("1 2 3 4 5", points));
	EXPECT_EQ(-ERANGE, parse_points("1 3276.8", points));
	EXPECT_EQ(-EINVAL, parse_points("1,,2", points));
	EXPECT_EQ(-EINVAL, parse_points(",1", points));
	EXPECT_EQ(-EINVAL, parse_points("1;2", points));
	EXPECT_EQ(-EINVAL, parse_points("\n", points));
}

TEST_HARNESS_MAIN
