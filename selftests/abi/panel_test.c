// SPDX-License-Identifier: GPL-2.0-only
/* The files in panel/ of a TOPWAY panel, and settings that depend on one another. */
#include "lib/fixtures.h"

TEST_F(topway, settings_reach_the_panel)
{
	static const struct {
		const char *file, *text, *state, *value;
	} settings[] = {
		{ "panel/page", "999", "page", "999" },
		{ "panel/brightness", "40", "brightness", "40" },
		{ "panel/touch_mode", "off", "touch_mode baud", "off 115200" },
		{ "panel/touch_mode", "down", "touch_mode", "down" },
		{ "panel/touch_mode", "release", "touch_mode", "release" },
		{ "panel/touch_mode", "key", "touch_mode", "key" },
		{ "panel/screensaver_timeout", "600", "screensaver_brightness", "25" },
		{ "panel/screensaver_brightness", "3", "screensaver_timeout", "600" },
		{ "panel/screensaver_timeout", "65535", "screensaver_brightness", "3" },
		{ "panel/touch_beep_ms", "630", "touch_beep", "63" },
		{ "panel/codepage", "cp1251", "codepage", "11" },
		{ "panel/country", "3", "codepage country", "11 3" },
		{ "panel/codepage", "gbk", "codepage country", "20 3" },
		{ "panel/freeze", "1", "freeze", "1" },
		{ "panel/freeze", "0", "freeze", "0" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(settings); i++) {
		ECHO_TO(settings[i].file, "%s", settings[i].text);
		EXPECT_SIM(settings[i].value, "get %s", settings[i].state);
		EXPECT_FILE(settings[i].text, settings[i].file);
	}
	ECHO_TO("panel/calibrate", "1");
	EXPECT_SIM("1", "get calibrations");
	ECHO_TO("panel/beep", "25401");
	EXPECT_SIM("1,255,0,20,0 1", "get buzzer buzzing");
	ECHO_TO("panel/beep", "0");
	EXPECT_SIM("0", "get buzzing");
}

TEST_F(topway, what_is_unknown_is_not_invented)
{
	static const char *const unknown[] = {
		"panel/touch_mode", "panel/screensaver_timeout", "panel/screensaver_brightness",
		"panel/touch_beep_ms", "panel/codepage", "panel/country", "panel/project",
	};

	for (size_t i = 0; i < ARRAY_SIZE(unknown); i++) {
		EXPECT_EQ(-ENODATA, lcd_cat(&lcd, unknown[i]))
			TH_LOG("%s", unknown[i]);
	}
	SIM("page 4");
	EXPECT_FILE("4", "panel/page");
	SIM("write 0xffff21 12");
	EXPECT_FILE("12", "panel/brightness");
	EXPECT_FALSE(lcd_has_file(&lcd, "panel/sleep"));
}

TEST_F(topway, one_half_of_the_codepage_keeps_the_other)
{
	SIM("write 0xffff31 5");
	ECHO_TO("panel/codepage", "cp866");
	EXPECT_SIM("7 5", "get codepage country");
}

TEST_F(topway, bad_values)
{
	static const struct refusal refusals[] = {
		{ "panel/page", "1000", ERANGE },
		{ "panel/page", "-1", ERANGE },
		{ "panel/page", "4294967296", ERANGE },
		{ "panel/page", "3x", EINVAL },
		{ "panel/brightness", "64", ERANGE },
		{ "panel/touch_mode", "keys", EINVAL },
		{ "panel/screensaver_timeout", "65536", ERANGE },
		{ "panel/screensaver_brightness", "1", ENODATA },
		{ "panel/touch_beep_ms", "640", ERANGE },
		{ "panel/beep", "25501", ERANGE },
		{ "panel/codepage", "utf8", EINVAL },
		{ "panel/country", "0", ERANGE },
		{ "panel/country", "12", ERANGE },
		{ "panel/project", "10", ERANGE },
		{ "panel/freeze", "perhaps", EINVAL },
		{ "panel/calibrate", "now", EINVAL },
		{ "panel/reset", "0", EINVAL },
		{ "panel/redraw", "", EINVAL },
	};

	expect_refusals(_metadata, refusals, ARRAY_SIZE(refusals));
}

TEST_F(topway, screen_saver_is_never_brighter)
{
	/* The driver has not set this level, so it has to ask. */
	SIM("write 0xffff21 20");
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_SCREENSAVER, screensaver, 600, 21));
	ECHO_TO("panel/screensaver_timeout", "600");
	EXPECT_SIM("20", "get screensaver_brightness");
	EXPECT_EQ(-ERANGE, lcd_echo(&lcd, "panel/screensaver_brightness", "21"));

	ECHO_TO("panel/brightness", "10");
	EXPECT_SIM("10 10 600", "get brightness screensaver_brightness screensaver_timeout");
	EXPECT_FILE("10", "panel/screensaver_brightness");
	EXPECT_SIM("0", "get naks");
}

TEST_F(topway, freeze_ends_with_its_file)
{
	int first = lcd_open(&lcd, O_WRONLY), second = lcd_open(&lcd, O_WRONLY);

	ASSERT_EQ(0, lcd_set_u32(first, SMARTLCD_IOC_FREEZE, 1));
	close(lcd_open(&lcd, O_RDWR));
	ASSERT_EQ(0, lcd_set_u32(second, SMARTLCD_IOC_FREEZE, 1));
	close(first);
	EXPECT_EQ(0, CALL_GET(GET_PAGE));
	EXPECT_SIM("1", "get freeze");
	close(second);
	SIM_WAIT("get freeze = 0");
}

TEST_F(topway, endless_buzzer_ends_with_its_file)
{
	struct smartlcd_buzzer buzzer = { 254, { 25500 }, .hz = { 1000 } };
	int fd = lcd_open(&lcd, O_WRONLY);

	/* One that ends by itself is left to play. */
	ASSERT_EQ(0, lcd_ioctl(fd, SMARTLCD_IOC_BUZZER, &buzzer));
	close(fd);
	EXPECT_EQ(0, CALL_GET(GET_PAGE));
	EXPECT_SIM("1", "get buzzing");

	fd = lcd_open(&lcd, O_WRONLY);
	buzzer.count = SMARTLCD_BUZZER_ENDLESS;
	ASSERT_EQ(0, lcd_ioctl(fd, SMARTLCD_IOC_BUZZER, &buzzer));
	EXPECT_SIM("255,255,0,10,0 1", "get buzzer buzzing");
	close(fd);
	SIM_WAIT("get buzzing = 0");
}

TEST_F(topway, freeze_in_sysfs_lapses)
{
	long long start = now_ms();

	ECHO_TO("panel/freeze", "1");
	SIM_WAIT("get freeze = 0");
	EXPECT_LE(4900, now_ms() - start);
	EXPECT_SIM("2", "frames e8");
	EXPECT_EQ(0, lcd_wait_text(&lcd, "panel/freeze", "0"));
}

TEST_F(custom, reset_restores_and_project_forgets)
{
	struct smartlcd_event event;

	LCD_SETUP(&lcd, .timeout_ms = 1000);
	lcd.noisy = true;
	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080000, 5));
	ECHO_TO("panel/brightness", "30");
	ECHO_TO("panel/page", "2");
	ECHO_TO("panel/reset", "1");
	WAIT_EVENT(REBOOT, &event);
	EXPECT_FILE("2", "panel/page");
	EXPECT_SIM("1 30", "get boots brightness");
	EXPECT_SIM("5", "read 0x080000");

	ECHO_TO("panel/project", "3");
	EXPECT_FILE("3", "panel/project");
	ECHO_TO("panel/redraw", "1");
	EXPECT_SIM("3", "get project");
	EXPECT_EQ(0, lcd_get(lcd.fd, 0x080000));
}

TEST_F(topway, redraw_sends_everything_again)
{
	ASSERT_EQ(0, lcd_set_string(lcd.fd, 0x000080, "kept"));
	ASSERT_EQ(0, CALL_U32(SET_PAGE, 6));
	SIM("write 0x000080 lost");
	SIM("page 0");
	ASSERT_EQ(0, CALL(REDRAW, NULL));
	EXPECT_SIM("kept", "read 0x000080");
	EXPECT_SIM("6", "get page");
}

TEST_HARNESS_MAIN
