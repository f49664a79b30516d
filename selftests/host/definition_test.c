// SPDX-License-Identifier: GPL-2.0-only
/* Definitions as text and as structures, names, and the list of code pages. */

#include "kselftest_harness.h"
#include "parse/parse.h"

#define NAME_63	"n12345678901234567890123456789012345678901234567890123456789012"
#define LONGEST	NAME_63 " text x=4095 y=4095 width=235 font=7 fg=00ff00 bg=0000ff" \
		" layer=background async volatile"

static const char *why;

static int parse(const char *line, struct smartlcd_vp_def *def)
{
	why = "";
	return smartlcd_parse_definition(line, strlen(line), def, &why);
}

TEST(accepted)
{
	/* As written, and as formatted if that differs. */
	static const char *const rows[][2] = {
		{ "temp 0x080000 decimals=1" },
		{ "\tT\t0X08FFFE  DECIMALS=01 Unsigned\r\n", "T 0x08fffe unsigned decimals=1" },
		{ "524288 async", "0x080000 async" },
		{ "0x080000 0x080000", "0x080000" },
		{ "label 0x01ff80 volatile" },
		{ "f 0x020000 float async" },
		{ "big 0x03fff8 unsigned decimals=18" },
		{ "timer 0x02ffe0 volatile", "timer 0x02ffe0" },
		{ "timer 0x02ffe0 async" },
		{ "a 0x080000 async volatile" },
		{ "0xffffff unsigned", "0xffffff" },
		{ "g 0x060002 size=65535" },
		{ "g 0x07fffe unsigned decimals=1 size=1 async" },
		{ "b 0x048000 size=98304" },
		{ "text 0x000000" },
		{ "unsigned 0x080000 unsigned" },
		{ "text TEXT Y=2 X=0 FG=FFFFFF LAYER=Display", "text text x=0 y=2" },
		{ "t text x=1 y=2 fg=000000 bg=ffffff" },
		{ "p picture x=1 y=2 layer=erase-icon" },
		{ LONGEST },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const char *expected = rows[i][1] ?: rows[i][0];
		char line[SMARTLCD_DEFINITION_SIZE];
		struct smartlcd_vp_def def, again;

		ASSERT_EQ(0, parse(rows[i][0], &def))
			TH_LOG("%s: %s", rows[i][0], why);
		EXPECT_EQ((int)strlen(expected), smartlcd_format_definition(&def, line));
		EXPECT_STREQ(expected, line);
		ASSERT_EQ(0, parse(line, &again));
		ASSERT_EQ(0, smartlcd_check_definition(&again, &why));
		EXPECT_EQ(0, memcmp(&def, &again, sizeof(def)));
	}
}

TEST(refused_with_a_reason)
{
	static const struct {
		const char *line;
		int err;
		const char *reason;
	} rows[] = {
		{ "\n", -EINVAL, "expected" },
		{ "temp", -EINVAL, "expected" },
		{ "a b 0x080000", -EINVAL, "expected" },
		{ "a 0x080000\nb 0x080002", -EINVAL, "one line" },
		{ "a 0x080001", -EINVAL, "multiple" },
		{ "a 0x000040", -EINVAL, "multiple" },
		{ "a 0x030004", -EINVAL, "multiple" },
		{ "a 0x090000", -EINVAL, "0x08fffe" },
		{ "a 0x100000", -EINVAL, "0x08fffe" },
		{ "a 0x200000", -EINVAL, "0x08fffe" },
		{ "a 0x1000000", -EINVAL, "0x08fffe" },
		{ "a 0x100080000", -EINVAL, "0x08fffe" },
		{ "a 080000", -EINVAL, "needs 0x" },
		{ "00080000", -EINVAL, "needs 0x" },
		{ "../x 0x080000", -EINVAL, "a name" },
		{ "0x080002 0x080000", -EINVAL, "a name" },
		{ NAME_63 "4 0x080000", -EINVAL, "a name" },
		{ "a 0x080000 signed", -EINVAL, "unknown option" },
		{ "a 0x080000 async async", -EINVAL, "twice" },
		{ "a 0x080000 async=1", -EINVAL, "no value" },
		{ "a 0x080000 decimals", -EINVAL, "decimals=N" },
		{ "a 0x080000 decimals=1.5", -EINVAL, "decimals=N" },
		{ "a 0x080000 decimals=19", -ERANGE, "0 to 18" },
		{ "a 0x080000 decimals=256", -ERANGE, "0 to 18" },
		{ "a 0x000000 decimals=0", -EINVAL, "decimals=N" },
		{ "a 0x000000 unsigned", -EINVAL, "for numbers" },
		{ "a 0x080000 float", -EINVAL, "N32" },
		{ "a 0x020000 float decimals=1", -EINVAL, "float does not" },
		{ "a 0x020000 float unsigned", -EINVAL, "float does not" },
		{ "a 0x080000 size=1", -EINVAL, "size=N" },
		{ "a 0x080000 x=0", -EINVAL, "field" },
		{ "a 0x040000 size=1 async", -EINVAL, "bitmaps" },
		{ "a 0x060000", -EINVAL, "needs size" },
		{ "a 0x040000", -EINVAL, "needs size" },
		{ "a 0x060000 size=0", -ERANGE, "1 to 65535" },
		{ "a 0x060000 size=65536", -ERANGE, "1 to 65535" },
		{ "a 0x040000 size=98305", -ERANGE, "98304" },
		{ "a 0x048001 size=98304", -ERANGE, "0x05ffff" },
		{ "a 0x07fffe size=2", -ERANGE, "0x07ffff" },
		{ "text x=1 y=1", -EINVAL, "needs a name" },
		{ "a text x=1", -EINVAL, "y=N" },
		{ "a text x=4096 y=0", -ERANGE, "4095" },
		{ "a text x=0 y=65536", -ERANGE, "4095" },
		{ "a text x=0 y=0 width=236", -ERANGE, "235" },
		{ "a text x=0 y=0 font=8", -ERANGE, "0 to 7" },
		{ "a text x=0 y=0 fg=fff", -EINVAL, "six" },
		{ "a text x=0 y=0 fg=000000", -EINVAL, "black" },
		{ "a text x=0 y=0 layer=top", -EINVAL, "erase-icon" },
		{ "a picture x=0 y=0 font=0", -EINVAL, "text field" },
	};
	struct smartlcd_vp_def def;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_EQ(rows[i].err, parse(rows[i].line, &def))
			TH_LOG("%s", rows[i].line);
		EXPECT_TRUE(strstr(why, rows[i].reason))
			TH_LOG("%s: %s", rows[i].line, why);
	}
	EXPECT_EQ(-EINVAL, smartlcd_parse_definition("a\0 0x080000", 11, &def, &why));
}

TEST(structures_are_completed)
{
	struct smartlcd_vp_def reg = { .address = 0xffff21 };
	struct smartlcd_vp_def field = { .name = "t", .type = SMARTLCD_VP_TEXT };

	ASSERT_EQ(0, smartlcd_check_definition(&reg, &why));
	EXPECT_STREQ("0xffff21", reg.name);
	EXPECT_EQ(SMARTLCD_VP_REGISTER, reg.type);
	EXPECT_EQ(SMARTLCD_DEF_UNSIGNED | SMARTLCD_DEF_VOLATILE, reg.flags);

	ASSERT_EQ(0, smartlcd_check_definition(&field, &why));
	EXPECT_EQ(0xffffffU, field.fg);
	EXPECT_EQ(0U, field.bg);
}

TEST(bad_structures_are_refused)
{
	struct smartlcd_vp_def defs[] = {
		{ .padding[8] = 1 },
		{ .flags = SMARTLCD_DEF_VOLATILE << 1 },
		{ .name = "a\0b" },
		{ .name = NAME_63 "4" },
		{ .type = SMARTLCD_VP_N16 },
		{ .type = 0xffff },
		{ .fg = 1 },
		{ .name = "t", .type = SMARTLCD_VP_TEXT, .address = 0x200000 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(defs); i++) {
		EXPECT_EQ(-EINVAL, smartlcd_check_definition(&defs[i], &why))
			TH_LOG("row %zu", i);
	}
}

TEST(names)
{
	static const char *const good[] = {
		"a", "_", "1st", "Tank-2.level", "température", "µs", "温度", "𠮷", NAME_63,
	};
	static const char *const bad[] = {
		"", ".", "..", ".a", "-a", "0x1", "0Xa", "123", "uevent", "a/b", "a b", "a=b", "a#",
		"a\x7f", "\x80", "\xc3", "\xc3z", "\xc0\xaf", "\xe0\x83\xa9", "\xed\xa0\x80",
		"\xf4\x90\x80\x80", "\xc2\x9b", "a\u00a0", "\ufeffa", "a\u200b", NAME_63 "4",
	};

	for (size_t i = 0; i < ARRAY_SIZE(good); i++) {
		EXPECT_TRUE(smartlcd_name_is_valid(good[i], strlen(good[i])))
			TH_LOG("%s", good[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_FALSE(smartlcd_name_is_valid(bad[i], strlen(bad[i])))
			TH_LOG("row %zu", i);
	}
}

TEST(code_pages_are_numbered_from_one)
{
	EXPECT_EQ(NULL, smartlcd_charset(0));
	EXPECT_EQ(NULL, smartlcd_charset(SMARTLCD_CODEPAGES + 1));
	EXPECT_STREQ("cp1251", smartlcd_charset(11)->name);
	EXPECT_STREQ("gbk", smartlcd_charset(20)->name);
}

TEST_HARNESS_MAIN
