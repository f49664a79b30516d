// SPDX-License-Identifier: GPL-2.0-only
/* Replacing and deleting definitions. */
#include "lib/fixtures.h"

static struct smartlcd_vp_defs set;

static int call(unsigned long request, struct smartlcd_vp_def *defs, unsigned int count)
{
	set = (struct smartlcd_vp_defs){ .defs = lcd_ptr(defs), .count = count };
	return lcd_ioctl(lcd.fd, request, &set);
}

/* Each case has its definitions in an array of this name. */
#define REPLACE()	call(SMARTLCD_IOC_REPLACE, defs, ARRAY_SIZE(defs))
#define DELETE()	call(SMARTLCD_IOC_DELETE, defs, ARRAY_SIZE(defs))

static int defined(void)
{
	return call(SMARTLCD_IOC_LIST, NULL, 0) ?: (int)set.count;
}

static int watch(const char *file)
{
	int fd = lcd_open_file(&lcd, file, O_RDWR);
	char text[32];

	return read(fd, text, sizeof(text)) > 0 ? fd : -1;
}

TEST_F(topway, what_stays_the_same_is_untouched)
{
	struct smartlcd_vp_def defs[] = {
		{ "added", .address = 0x080006 },
		{ "changed", 0x080002, .decimals = 1 },
		{ "kept", .address = 0x080000 },
		{ "renamed", .address = 0x080008 },
		{ "added", .address = 0x080006 },
	};
	int kept, changed;

	NEW_VP("kept 0x080000");
	NEW_VP("changed 0x080002");
	NEW_VP("dropped 0x080004");
	NEW_VP("former 0x080008");
	ECHO_TO("vp/kept", "1");
	ECHO_TO("vp/changed", "2");
	ECHO_TO("vp/dropped", "3");
	ECHO_TO("vp/former", "4");
	kept = watch("vp/kept");
	changed = watch("vp/changed");
	RECOUNT();

	ASSERT_EQ(0, REPLACE());
	EXPECT_SILENCE();
	EXPECT_EQ(4, defined());
	EXPECT_FALSE(lcd_has_file(&lcd, "vp/dropped"));
	EXPECT_FILE("0.2", "vp/changed");
	EXPECT_FILE("0", "vp/added");
	EXPECT_TRUE(lcd_poll(changed, POLLPRI, WAIT_MS) & POLLPRI);
	EXPECT_EQ(-1, write(changed, "1\n", 2));
	EXPECT_EQ(ENODEV, errno);
	EXPECT_EQ(0, lcd_poll(kept, POLLPRI, 0));
	SIM("edit 0x080000 9");
	EXPECT_TRUE(lcd_poll(kept, POLLPRI, WAIT_MS) & POLLPRI);
	EXPECT_EQ(2, write(kept, "8\n", 2));

	/* Only the address that lost its name is forgotten. */
	SIM("write 0x080000 0 0 0 0 0");
	ASSERT_EQ(0, CALL(REDRAW, NULL));
	EXPECT_SIM("8 2 0 0 4", "read 0x080000 5");
}

TEST_F(topway, one_bad_definition_changes_nothing)
{
	static const struct {
		struct smartlcd_vp_def def;
		int error;
	} rows[] = {
		{ { "odd", .address = 0x080001 }, EINVAL },
		{ { "a", .address = 0x080000 }, EEXIST },
		{ { "b", .address = 0x080010 }, EEXIST },
		{ { "marked", .address = 0x08fff0 }, EADDRINUSE },
		{ { "field", .type = SMARTLCD_VP_TEXT }, EOPNOTSUPP },
	};
	struct smartlcd_vp_def defs[3] = {
		{ "a", 0x080000, .decimals = 1 }, { "b", .address = 0x080002 },
	};
	int a;

	NEW_VP("a 0x080000");
	NEW_VP("b 0x080002");
	NEW_VP("c 0x080004");
	ECHO_TO("sentinel", "0x08fff0");
	a = watch("vp/a");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		defs[2] = rows[i].def;
		EXPECT_EQ(-rows[i].error, REPLACE())
			TH_LOG("%s", rows[i].def.name);
		EXPECT_EQ(2, set.failed);
		EXPECT_EQ(3, defined());
	}
	EXPECT_EQ(0, lcd_poll(a, POLLPRI, 0));
	EXPECT_EQ(2, write(a, "7\n", 2));
	EXPECT_SIM("7", "read 0x080000");
	EXPECT_EQ(-EEXIST, lcd_echo(&lcd, "new_vp", "c 0x080006"));
}

TEST_F(topway, a_full_table_can_be_replaced)
{
	static struct smartlcd_vp_def defs[SMARTLCD_MAX_VPS];

	for (size_t i = 0; i < ARRAY_SIZE(defs); i++)
		defs[i].address = 0x080000 + 2 * i;
	ASSERT_EQ(0, REPLACE());
	defs[0].decimals = 1;
	defs[1].address = 0x020000;
	ASSERT_EQ(0, REPLACE());
	EXPECT_EQ(SMARTLCD_MAX_VPS, defined());
	EXPECT_FILE("0.0", "vp/0x080000");
	ASSERT_EQ(0, call(SMARTLCD_IOC_REPLACE, NULL, 0));
	EXPECT_EQ(0, defined());
}

TEST_F(mseries, fields)
{
	struct smartlcd_vp_def defs[3];
	long long address;

	NEW_VP("kept text x=1 y=1");
	NEW_VP("moved text x=2 y=2");
	NEW_VP("dropped picture x=3 y=3");
	ECHO_TO("vp/kept", "one");
	ECHO_TO("vp/moved", "two");
	address = lcd_address(lcd.fd, "kept");

	/* One as listed, with its address. */
	ASSERT_EQ(0, call(SMARTLCD_IOC_LIST, defs, 3));
	defs[1].address = 0;
	defs[1].x = 50;
	ASSERT_EQ(0, call(SMARTLCD_IOC_REPLACE, defs, 2));
	EXPECT_EQ(2, defined());
	EXPECT_EQ(address, lcd_address(lcd.fd, "kept"));
	EXPECT_FILE("one", "vp/kept");
	EXPECT_EQ(-ENODATA, lcd_cat(&lcd, "vp/moved"));
	ECHO_TO("vp/moved", "new");
	EXPECT_SIM("new", "text 50 2");
}

TEST_F(topway, deleting_is_all_or_nothing)
{
	struct smartlcd_vp_def defs[] = { { .name = "a" }, { .name = "a" }, { .name = "x" } };

	NEW_VP("a 0x080000");
	NEW_VP("b 0x080002");
	NEW_VP("c 0x080004");
	EXPECT_EQ(-ENOENT, DELETE());
	EXPECT_EQ(2, set.failed);
	memset(defs[2].name, 'b', sizeof(defs[2].name));
	EXPECT_EQ(-ENOENT, DELETE());
	EXPECT_EQ(3, defined());
	strcpy(defs[2].name, "c");
	EXPECT_EQ(0, DELETE());
	EXPECT_EQ(1, defined());
	EXPECT_TRUE(lcd_has_file(&lcd, "vp/b"));
}

TEST_HARNESS_MAIN
