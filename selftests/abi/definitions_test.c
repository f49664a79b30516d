// SPDX-License-Identifier: GPL-2.0-only
/* Defining, listing and deleting variables, through sysfs and by ioctl. */
#include "lib/fixtures.h"

#define TRY_DEFINE(...)	define(&(struct smartlcd_vp_def){ __VA_ARGS__ }, 1, NULL)

static int define(struct smartlcd_vp_def *defs, unsigned int count, unsigned int *failed)
{
	struct smartlcd_vp_defs set = { .defs = lcd_ptr(defs), .count = count };
	int err = CALL(DEFINE, &set);

	if (failed)
		*failed = set.failed;
	return err;
}

static int defined(void)
{
	struct smartlcd_info info;

	return CALL(GET_INFO, &info) ?: (int)info.vp_count;
}

TEST_F(topway, names)
{
	static const char *const names[] = { "a", "Tank_1.level-max", "1st", "темп" };
	char file[80];

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		NEW_VP("%s 0x080000", names[i]);
		snprintf(file, sizeof(file), "vp/%s", names[i]);
		EXPECT_TRUE(lcd_has_file(&lcd, file));
	}
	NEW_VP("%s 0x080000", repeated('n', 63));
	EXPECT_EQ(-EINVAL, lcd_echo(&lcd, "new_vp", "%s 0x080000", repeated('n', 64)));
	NEW_VP("0x08000A unsigned");
	EXPECT_TRUE(lcd_has_file(&lcd, "vp/0x08000a"));
	NEW_VP(" \tspaced \t 524290\tdecimals=2 \r");
	EXPECT_EQ(0x080002, lcd_address(lcd.fd, "spaced"));
	EXPECT_EQ(7, defined());
	EXPECT_SILENCE();
}

TEST_F(topway, repeat_change_and_delete)
{
	NEW_VP("temp 0x080000 decimals=1");
	NEW_VP("temp 0x080000 decimals=1");
	EXPECT_EQ(0, TRY_DEFINE("temp", 0x080000, .decimals = 1));
	EXPECT_EQ(-EEXIST, lcd_echo(&lcd, "new_vp", "temp 0x080000 decimals=2"));
	EXPECT_EQ(-EEXIST, lcd_echo(&lcd, "new_vp", "temp 0x080002 decimals=1"));
	EXPECT_EQ(-EEXIST, lcd_echo(&lcd, "new_vp", "temp 0x080000 decimals=1 async"));
	EXPECT_EQ(1, defined());
	ECHO_TO("vp/temp", "1.5");

	ECHO_TO("delete_vp", "temp");
	EXPECT_FALSE(lcd_has_file(&lcd, "vp/temp"));
	EXPECT_EQ(-ENOENT, lcd_echo(&lcd, "delete_vp", "temp"));
	EXPECT_EQ(-ENOENT, lcd_echo(&lcd, "delete_vp", "uevent"));
	NEW_VP("temp 0x080000 decimals=2");
	EXPECT_FILE("0.15", "vp/temp");
}

TEST_F(topway, bad_lines)
{
	static const char *const malformed[] = {
		"", "x", "x y", "x 0x080001", "x 0x020002", "x 0x030004", "x 0x000040",
		"x 0x060001 size=1", "x 0x090000", "x 0xfffeff", "x 0x1000000", "x -2",
		"../x 0x080000", "a/b 0x080000", ".. 0x080000", ".x 0x080000", "-x 0x080000",
		"uevent 0x080000", "0xname 0x080000", "12 0x080000", "\xff 0x080000",
		"a\033b 0x080000", "x 0x080000 bold", "x 0x080000 decimals",
		"x 0x080000 decimals=one", "x 0x080000 float", "x 0x020000 float decimals=1",
		"x 0x020000 float unsigned", "x 0x000000 decimals=1", "x 0x080000 size=2",
		"x 0x080000 x=1",
	};
	static const struct refusal refusals[] = {
		{ "new_vp", "x 0x080000 decimals=256", ERANGE },
		{ "new_vp", "x 0x060000 size=65536", ERANGE },
		{ "new_vp", "x 0x07fffe size=2", ERANGE },
		{ "new_vp", "x 0x05ffff size=2", ERANGE },
		{ "new_vp", "x text x=0 y=0", EOPNOTSUPP },
	};

	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++) {
		EXPECT_EQ(-EINVAL, lcd_echo(&lcd, "new_vp", "%s", malformed[i]))
			TH_LOG("'%s'", malformed[i]);
	}
	expect_refusals(_metadata, refusals, ARRAY_SIZE(refusals));
	EXPECT_EQ(0, defined());
}

TEST_F(topway, bad_structures)
{
	struct smartlcd_vp_def endless = { .address = 0x080000 };

	memset(endless.name, 'n', sizeof(endless.name));
	EXPECT_EQ(-EINVAL, define(&endless, 1, NULL));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("a\0b", .address = 0x080000));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("../x", .address = 0x080000));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("x", .address = 0x080001));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("x", 0x080000, .type = SMARTLCD_VP_N32));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("x", 0x080000, .type = 10));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("x", 0x080000, .flags = 1 << 4));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("x", 0x080000, .font = 1));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("x", 0x080000, .bg = 1));
	EXPECT_EQ(-EINVAL, TRY_DEFINE("x", 0x080000, .padding[8] = 1));
	EXPECT_EQ(0, defined());
}

TEST_F(topway, list_gives_what_was_defined)
{
	struct smartlcd_vp_def defs[] = {
		{ "a", 0x080000, SMARTLCD_VP_N16, SMARTLCD_DEF_UNSIGNED, .decimals = 2 },
		{ "b", 0x020000, SMARTLCD_VP_N32, .flags = SMARTLCD_DEF_FLOAT },
		{ "c", 0x030000, SMARTLCD_VP_N64, .flags = SMARTLCD_DEF_VOLATILE },
		{ "d", 0x000080, SMARTLCD_VP_STRING, .flags = SMARTLCD_DEF_ASYNC },
		{ "e", 0x060000, SMARTLCD_VP_GRAPH, .size = 200 },
		{ "f", 0x040000, SMARTLCD_VP_BITMAP, .size = 1000 },
	}, listed[ARRAY_SIZE(defs) + 1] = {};
	struct smartlcd_vp_defs list = {};

	ASSERT_EQ(0, define(defs, ARRAY_SIZE(defs), NULL));
	NEW_VP("a 0x080000 decimals=2 unsigned");
	ECHO_TO("vp/a", "655.35");
	EXPECT_SIM("-1", "read 0x080000");

	ASSERT_EQ(0, CALL(LIST, &list));
	EXPECT_EQ(ARRAY_SIZE(defs), list.count);
	list = (struct smartlcd_vp_defs){ .defs = lcd_ptr(listed), .count = 2 };
	ASSERT_EQ(0, CALL(LIST, &list));
	EXPECT_EQ(ARRAY_SIZE(defs), list.count);
	EXPECT_NE(0, listed[1].type);
	EXPECT_EQ(0, listed[2].type);

	list.count = ARRAY_SIZE(listed);
	ASSERT_EQ(0, CALL(LIST, &list));
	ASSERT_EQ(ARRAY_SIZE(defs), list.count);
	for (size_t i = 0; i < ARRAY_SIZE(defs); i++) {
		EXPECT_NE(NULL, memmem(listed, sizeof(listed), &defs[i], sizeof(defs[i])))
			TH_LOG("%s", defs[i].name);
	}
}

TEST_F(topway, all_or_nothing)
{
	struct smartlcd_vp_def defs[] = {
		{ "a", .address = 0x080000 },
		{ "", .address = 0x080002 },
		{ "c", .address = 0x080005 },
	};
	unsigned int failed;

	NEW_VP("old 0x080010");
	EXPECT_EQ(-EINVAL, define(defs, 3, &failed));
	EXPECT_EQ(2, failed);
	defs[2] = (struct smartlcd_vp_def){ "old", .address = 0x080004 };
	EXPECT_EQ(-EEXIST, define(defs, 3, &failed));
	EXPECT_EQ(2, failed);
	defs[2] = (struct smartlcd_vp_def){ "a", .address = 0x080004 };
	EXPECT_EQ(-EEXIST, define(defs, 3, &failed));
	EXPECT_EQ(2, failed);
	EXPECT_EQ(1, defined());
	EXPECT_FALSE(lcd_has_file(&lcd, "vp/a"));

	defs[2] = defs[0];
	EXPECT_EQ(0, define(defs, 3, NULL));
	EXPECT_TRUE(lcd_has_file(&lcd, "vp/0x080002"));
	EXPECT_EQ(3, defined());
}

TEST_F(topway, at_most_4096)
{
	static struct smartlcd_vp_def defs[SMARTLCD_MAX_VPS + 1];

	for (size_t i = 0; i < ARRAY_SIZE(defs); i++)
		defs[i].address = 0x080000 + 2 * i;
	EXPECT_EQ(-ENOSPC, define(defs, SMARTLCD_MAX_VPS + 1, NULL));
	EXPECT_EQ(0, defined());
	ASSERT_EQ(0, define(defs, SMARTLCD_MAX_VPS, NULL));
	EXPECT_EQ(0, define(defs, SMARTLCD_MAX_VPS, NULL));
	EXPECT_EQ(-ENOSPC, lcd_echo(&lcd, "new_vp", "extra 0x020000"));
	EXPECT_EQ(-ENOSPC, TRY_DEFINE("extra", .address = 0x020000));
	ECHO_TO("vp/0x081ffe", "9");
	EXPECT_SIM("9", "read 0x081ffe");
	ECHO_TO("delete_vp", "0x080000");
	NEW_VP("extra 0x020000");
}

TEST_HARNESS_MAIN
