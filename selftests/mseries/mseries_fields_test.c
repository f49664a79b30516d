// SPDX-License-Identifier: GPL-2.0-only
/* The text and picture variables that the driver supplies for an M-Series panel. */
#include "lib/fixtures.h"

TEST_F(mseries, text_field)
{
	NEW_VP("temp text x=10 y=20");
	NEW_VP("styled text x=200 y=100 font=2 fg=ff8000 bg=000080 layer=icon");
	EXPECT_EQ(-ENODATA, lcd_cat(&lcd, "vp/temp"));
	EXPECT_SILENCE();

	ECHO_TO("vp/temp", "23.5");
	EXPECT_SIM("23.5", "text 10 20");
	EXPECT_LT(0, sim_number(sim, "count-pixels 10 20 57 35 ffffff"));
	EXPECT_SIM("000000", "pixel 57 35 display");
	ECHO_TO("vp/styled", "A");
	EXPECT_LT(0, sim_number(sim, "count-pixels 200 100 223 131 ff8000"));
	EXPECT_SIM("000080", "pixel 223 131 icon");

	RECOUNT();
	EXPECT_FILE("23.5", "vp/temp");
	EXPECT_SILENCE();
}

TEST_F(mseries, short_value_covers_a_long_one)
{
	NEW_VP("fixed text x=0 y=0 width=6");
	NEW_VP("free text x=0 y=100");
	ECHO_TO("vp/fixed", "1");
	EXPECT_SIM("1     ", "text 0 0");
	EXPECT_FILE("1", "vp/fixed");
	ECHO_TO("vp/fixed", "123456");
	EXPECT_EQ(-EMSGSIZE, lcd_echo(&lcd, "vp/fixed", "1234567"));
	EXPECT_FILE("123456", "vp/fixed");

	ECHO_TO("vp/free", "%s", "");
	ECHO_TO("vp/free", "8888");
	ECHO_TO("vp/free", "88");
	ECHO_TO("vp/free", "8");
	EXPECT_SIM("8   ", "text 0 100");
	EXPECT_SIM("0", "count-pixels 12 100 799 115 ffffff");
	ECHO_TO("vp/free", "%s", "");
	EXPECT_SIM("0", "count-pixels 0 100 799 115 ffffff");
	EXPECT_FILE("", "vp/free");
	ECHO_TO("vp/free", "%s", repeated('x', 235));
	EXPECT_FILE(repeated('x', 235), "vp/free");
}

TEST_F(mseries, picture_field)
{
	NEW_VP("icon picture x=30 y=40 layer=background");
	EXPECT_EQ(-ENODATA, lcd_cat(&lcd, "vp/icon"));
	ECHO_TO("vp/icon", "0");
	EXPECT_FILE("0", "vp/icon");
	ECHO_TO("vp/icon", "7");
	EXPECT_SIM("7", "picture 30 40");
	EXPECT_SIM("ffffff", "pixel 30 40 background");

	/* A read gives what was drawn, not what was refused. */
	SIM("set pictures 8");
	EXPECT_EQ(-EREMOTEIO, lcd_echo(&lcd, "vp/icon", "8"));
	EXPECT_FILE("7", "vp/icon");
}

TEST_F(mseries, fields_by_ioctl)
{
	struct smartlcd_vp_def defs[] = {
		{ "label", .type = SMARTLCD_VP_TEXT, .x = 5, .y = 6, .fg = 0x00ff00 },
		{ "icon", .type = SMARTLCD_VP_PICTURE, .x = 300, .y = 200 },
	};
	struct smartlcd_item items[] = { { .data = lcd_ptr("on"), .len = 2 }, { .value = 3 } };
	char text[LCD_STRING_SIZE];

	ASSERT_EQ(0, CALL_WITH(DEFINE, vp_defs, lcd_ptr(defs), .count = 2));
	ASSERT_EQ(0, CALL_WITH(DEFINE, vp_defs, lcd_ptr(defs), .count = 2));
	ASSERT_EQ(0, CALL_WITH(LIST, vp_defs, lcd_ptr(defs), .count = 2));
	ASSERT_EQ(0, CALL_WITH(DEFINE, vp_defs, lcd_ptr(defs), .count = 2));
	items[0].address = lcd_address(lcd.fd, "label");
	items[1].address = lcd_address(lcd.fd, "icon");
	ASSERT_EQ(0, lcd_write(lcd.fd, items, 2, 0));
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[1].status);
	EXPECT_SIM("on", "text 5 6");
	EXPECT_SIM("3", "picture 300 200");
	EXPECT_EQ(0, lcd_get_string(lcd.fd, items[0].address, text));
	EXPECT_STREQ("on", text);
	EXPECT_EQ(3, lcd_get(lcd.fd, items[1].address));

	ECHO_TO("delete_vp", "icon");
	EXPECT_EQ(-EINVAL, lcd_set(lcd.fd, items[1].address, 1));
	EXPECT_EQ(-EINVAL, lcd_set(lcd.fd, 0x080000, 1));
}

TEST_F(mseries, async_keeps_the_newest)
{
	NEW_VP("count text x=0 y=0 async");
	SIM("set busy on");
	for (int i = 1; i <= 50; i++)
		ECHO_TO("vp/count", "%d", i);
	SIM("set busy off");
	ECHO_TO("sync", "1");
	EXPECT_SIM("50", "text 0 0");
	EXPECT_GE(2, sim_number(sim, "frames 31"));
	EXPECT_FILE("50", "vp/count");
}

TEST_F(mseries, refusals)
{
	static const struct refusal refusals[] = {
		{ "new_vp", "x 0x080000", EOPNOTSUPP },
		{ "new_vp", "x text", EINVAL },
		{ "new_vp", "x text x=1", EINVAL },
		{ "new_vp", "text x=1 y=1", EINVAL },
		{ "new_vp", "x text x=4096 y=0", ERANGE },
		{ "new_vp", "x text x=0 y=0 width=236", ERANGE },
		{ "new_vp", "x text x=0 y=0 font=8", ERANGE },
		{ "new_vp", "x text x=0 y=0 fg=red", EINVAL },
		{ "new_vp", "x text x=0 y=0 layer=top", EINVAL },
		{ "new_vp", "x picture x=0 y=0 font=1", EINVAL },
		{ "new_vp", "label text x=0 y=1", EEXIST },
		{ "vp/label", "a\tb", EILSEQ },
		{ "vp/label", "a\nb", EILSEQ },
		{ "vp/icon", "4096", ERANGE },
		{ "vp/icon", "-1", ERANGE },
		{ "vp/icon", "one", EINVAL },
	};

	NEW_VP("label text x=0 y=0");
	NEW_VP("icon picture x=0 y=100");
	EXPECT_EQ(-EMSGSIZE, lcd_echo(&lcd, "vp/label", "%s", repeated('x', 236)));
	expect_refusals(_metadata, refusals, ARRAY_SIZE(refusals));
}

static void draw_fields(struct __test_metadata *_metadata)
{
	NEW_VP("temp text x=10 y=20 width=5 async");
	NEW_VP("icon picture x=300 y=200");
	NEW_VP("blank text x=10 y=400");
	NEW_VP("gone text x=10 y=300");
	ECHO_TO("vp/temp", "23.5");
	ECHO_TO("vp/icon", "2");
	ECHO_TO("vp/gone", "old");
	ECHO_TO("delete_vp", "gone");
	ECHO_TO("panel/brightness", "40");
	SIM("set boot-time 0");
}

static void expect_fields(struct __test_metadata *_metadata, const char *temp)
{
	EXPECT_SIM(temp, "text 10 20");
	EXPECT_SIM("2", "picture 300 200");
	EXPECT_SIM("", "text 10 400");
	EXPECT_SIM("", "text 10 300");
	EXPECT_SIM("40", "get brightness");
}

TEST_F(mseries, redraw_on_request)
{
	draw_fields(_metadata);
	SIM("reboot");
	SIM_WAIT("get boots = 1");
	EXPECT_SIM("", "text 10 20");
	ECHO_TO("panel/redraw", "1");
	expect_fields(_metadata, "23.5 ");
}

TEST_F(mseries, redraw_when_the_panel_returns)
{
	lcd.noisy = true;
	draw_fields(_metadata);
	SIM("set power off");
	ECHO_TO("timeout_ms", "50");
	ECHO_TO("heartbeat_ms", "50");
	WAIT_STATE("down");
	EXPECT_EQ(-ENOLINK, lcd_echo(&lcd, "vp/icon", "3"));
	ECHO_TO("vp/temp", "24");

	ECHO_TO("timeout_ms", "1000");
	SIM("set power on");
	WAIT_STATE("up");
	/* This waits its turn behind the redraw. */
	ECHO_TO("panel/sleep", "0");
	expect_fields(_metadata, "24   ");
}

TEST_HARNESS_MAIN
