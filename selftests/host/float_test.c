// SPDX-License-Identifier: GPL-2.0-only
/* Floats by integer arithmetic, against strtof() and printf(). */
#include "float_oracle.h"
#include "kselftest_harness.h"
#include "random.h"

#define INFINITY_BITS	0x7f800000U
#define ROUNDS		6000

TEST(spelling)
{
	static const char *const rows[][2] = {
		{ " +23.50\r\n", "23.5" }, { "0.1", "0.1" }, { "-0", "-0" }, { "0e999", "0" },
		{ "1E3", "1000" }, { "1.e+2", "100" }, { "-.5e-1", "-0.05" },
		{ "16777217", "16777216" }, { "1e-6", "0.000001" }, { "1e-7", "1e-7" },
		{ "1e15", "1000000000000000" }, { "1.5e16", "1.5e+16" },
		{ "1.4e-45", "1e-45" }, { "7e-46", "0" }, { "1e-99999999999999999999", "0" },
		{ "3.4028235e38", "3.4028235e+38" },
		{ "INF", "inf" }, { "-Infinity", "-inf" }, { "NaN", "nan" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		char shown[SMARTLCD_NUMBER_SIZE];
		const char *text = rows[i][0];
		u64 bits;

		ASSERT_EQ(0, smartlcd_parse_number(&float_def, text, strlen(text), &bits))
			TH_LOG("%s", text);
		EXPECT_EQ((int)strlen(rows[i][1]), smartlcd_format_number(&float_def, bits, shown));
		EXPECT_STREQ(rows[i][1], shown);
	}
}

TEST(refused)
{
	static const struct {
		const char *text;
		int err;
	} rows[] = {
		{ "3.4028236e38", -ERANGE }, { "-1e39", -ERANGE },
		{ "1e99999999999999999999", -ERANGE },
		{ "", -EINVAL }, { "e5", -EINVAL }, { "1e", -EINVAL }, { "1e+", -EINVAL },
		{ "1e1.5", -EINVAL }, { "1.5f", -EINVAL }, { "infinite", -EINVAL },
		{ "0x1p3", -EINVAL }, { "1 e3", -EINVAL },
	};
	u64 bits;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const char *text = rows[i].text;

		EXPECT_EQ(rows[i].err, smartlcd_parse_number(&float_def, text, strlen(text), &bits))
			TH_LOG("%s", text);
	}
}

/* The gap below a power of two is half the gap above it. */
TEST(formats_around_every_power_of_two)
{
	for (u32 power = 0; power <= INFINITY_BITS; power += 1 << 23) {
		for (u32 bits = power - 2; bits != power + 3; bits++) {
			ASSERT_TRUE(formats_shortest(bits))
				TH_LOG("%#x", bits);
		}
	}
}

TEST(formats_random_bits)
{
	seed_random();
	for (int i = 0; i < ROUNDS; i++) {
		u32 bits = random32() >> (i % 8 ? 0 : random_below(32));

		ASSERT_TRUE(formats_shortest(bits))
			TH_LOG("%#x", bits);
	}
}

TEST(parses_random_digits)
{
	char text[64];

	seed_random();
	for (int i = 0; i < ROUNDS; i++) {
		snprintf(text, sizeof(text), "%u.%llue%d", random_below(1000),
			 random64() >> random_below(64), (int)random_below(96) - 52);
		ASSERT_TRUE(parses_like_strtof(text))
			TH_LOG("%s", text);
	}
}

/* Exactly between two floats, and off it by a digit far beyond those that are kept. */
TEST(parses_ties_and_near_ties)
{
	char text[256];

	seed_random();
	for (int i = 0; i < ROUNDS / 4; i++) {
		u32 bits = i < 2 ? i * (INFINITY_BITS - 1) : random_below(INFINITY_BITS - 1);
		union single low = { .bits = bits }, high = { .bits = bits + 1 };
		double halfway = (low.value + (isinf(high.value) ? 0x1p128 : high.value)) / 2;
		char *digit;

		snprintf(text, sizeof(text), "%.200e", halfway);
		ASSERT_TRUE(parses_like_strtof(text))
			TH_LOG("%s", text);

		digit = strchr(text, 'e') - 1;
		*digit = '1';
		ASSERT_TRUE(parses_like_strtof(text))
			TH_LOG("%s", text);

		for (*digit = '0'; *digit == '0' || *digit == '.'; digit--)
			*digit = *digit == '.' ? '.' : '9';
		--*digit;
		ASSERT_TRUE(parses_like_strtof(text))
			TH_LOG("%s", text);
	}
}

TEST_HARNESS_MAIN
