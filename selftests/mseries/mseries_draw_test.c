// SPDX-License-Identifier: GPL-2.0-only
/* The 11 M-Series commands: their bytes, their pixels and their limits. */
#include "lib/shapes.h"
#include "lib/vectors.h"

#define OPAQUE		SMARTLCD_DRAW_OPAQUE
#define ROTATE		SMARTLCD_DRAW_ROTATE

TEST_F(mseries, all_11)
{
	EXPECT_SENDS("text", DRAW(TEXT, OPAQUE, 320, 300, .text = lcd_ptr("Hi"), .len = 2,
				  .font = 2, .fg = 0xffffff, .bg = 0x0000ff));
	EXPECT_SIM("Hi", "text 320 300");
	EXPECT_LT(0, sim_number(sim, "count-pixels 320 300 367 331 ffffff"));
	EXPECT_SIM("0000ff", "pixel 367 331");
	EXPECT_SIM("000000", "pixel 368 331");

	EXPECT_SENDS("picture", DRAW(PICTURE, 0, 10, 20, .picture = 9));
	EXPECT_SIM("9", "picture 10 20");
	EXPECT_SIM("ffffff", "pixel 10 20 display");
	EXPECT_SENDS("pixel", DRAW(PIXEL, ROTATE, 1, 2, .fg = 0xff0000,
				   .layer = SMARTLCD_LAYER_ICON));
	EXPECT_SIM("ff0000", "pixel 798 477 icon");
	EXPECT_SENDS("line", DRAW(LINE, 0, 0, 0, 100, 50, .width = 2, .fg = 0x00ff00));
	EXPECT_SIM("00ff00", "pixel 100 50");
	EXPECT_SENDS("rectangle", DRAW(RECT, 0, 5, 5, 300, 200, .width = 1, .fg = 0xffffff,
				       .layer = SMARTLCD_LAYER_BACKGROUND));
	EXPECT_SIM("ffffff", "pixel 300 200 background");
	EXPECT_SIM("000000", "pixel 299 199");

	EXPECT_EQ(0, DRAW(PIXEL, 0, 5, 9, .fg = 0x123456, .layer = SMARTLCD_LAYER_ERASE_ICON));
	EXPECT_SIM("123456", "pixel 5 9 erase-icon");
	EXPECT_SENDS("erase icon", DRAW(ERASE_ICON, 0, 0, 0, 10, 10));
	EXPECT_SIM("ffffff", "pixel 5 9");
	EXPECT_SENDS("erase 0,0", DRAW(ERASE, 0, 0, 0, 800, 480));
	EXPECT_SIM("384000", "count-pixels 0 0 799 479 000000");

	EXPECT_SENDS("PWM", CALL_WITH(SET_PWM, pwm, 1, 10, .duty = 50));
	EXPECT_SENDS("sleep", CALL_U32(SET_SLEEP, 1));
	EXPECT_SENDS("brightness", CALL_U32(SET_BRIGHTNESS, 75));
	EXPECT_SENDS("calibrate", CALL(CALIBRATE, NULL));
	EXPECT_SIM("1 10 50", "get pwm pwm_frequency pwm_duty");
	EXPECT_SIM("1 75 1", "get sleep brightness calibrations");
	EXPECT_SIM("12 0 0", "get frames naks overlapped");
	EXPECT_STREQ("", vector_unchecked(&lcd));
}

TEST_F(mseries, text_fonts_layers_and_transparency)
{
	static const char *const layers[] = { "display", "icon", "background", "erase-icon" };

	for (int font = 0; font < 8; font++) {
		int x = 100 * font, right = x + 6 * (font + 2) - 1, bottom = 8 * (font + 2) - 1;

		ASSERT_EQ(0, DRAW(TEXT, OPAQUE, x, .text = lcd_ptr("M"), .len = 1, .font = font,
				  .layer = font % 4, .bg = 0x010203));
		EXPECT_SIM("010203", "pixel %d %d %s", right, bottom, layers[font % 4]);
		EXPECT_SIM("000000", "pixel %d %d", right + 1, bottom);
	}

	ASSERT_EQ(0, DRAW(TEXT, 0, 0, 200, .text = lcd_ptr("M"), .len = 1, .fg = 0xff00ff));
	EXPECT_LT(0, sim_number(sim, "count-pixels 0 200 11 215 ff00ff"));
	EXPECT_SIM("transparent", "pixel 11 215 display");
	ASSERT_EQ(0, DRAW(TEXT, ROTATE, 0, 200, .text = lcd_ptr("M"), .len = 1, .fg = 0x00ffff));
	EXPECT_LT(0, sim_number(sim, "count-pixels 788 264 799 279 00ffff"));
}

TEST_F(mseries, list_is_drawn_in_order_until_one_fails)
{
	struct smartlcd_shape shapes[200] = {};
	struct smartlcd_draw draw = { lcd_ptr(shapes), .count = ARRAY_SIZE(shapes) };

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		shapes[i] = SHAPE(PIXEL, 0, i / 2, .fg = i % 2 ? 0x00ff00 : 0xff0000);
	ASSERT_EQ(0, CALL(DRAW, &draw));
	EXPECT_EQ(200, draw.done);
	EXPECT_EQ(200, draw.failed);
	EXPECT_SIM("100", "count-pixels 0 0 799 0 00ff00");
	EXPECT_SIM("200 0", "get frames overlapped");

	RECOUNT();
	SIM("set pictures 5");
	shapes[7] = SHAPE(PICTURE, .picture = 5);
	EXPECT_EQ(-EREMOTEIO, CALL(DRAW, &draw));
	EXPECT_EQ(7, draw.done);
	EXPECT_EQ(7, draw.failed);
	EXPECT_SIM("7", "frames 33");
}

TEST_F(mseries, bad_shapes)
{
	uint64_t text = lcd_ptr(repeated('x', 236));
	const struct {
		struct smartlcd_shape shape;
		int error;
	} bad[] = {
		{ SHAPE(TEXT, .text = text, .len = 236), EMSGSIZE },
		{ SHAPE(TEXT, .text = text, .len = 0), EINVAL },
		{ SHAPE(TEXT, .text = lcd_ptr("a\nb"), .len = 3), EILSEQ },
		{ SHAPE(TEXT, .text = text, .len = 1, .font = 8), ERANGE },
		{ SHAPE(TEXT, OPAQUE, .text = text, .len = 1, .bg = 0x1000000), ERANGE },
		{ SHAPE(PICTURE, .picture = 4096), ERANGE },
		{ SHAPE(PIXEL, .x0 = 4096), ERANGE },
		{ SHAPE(PIXEL, .y0 = 4096), ERANGE },
		{ SHAPE(PIXEL, .fg = 0x1000000), ERANGE },
		{ SHAPE(PIXEL, .layer = 4), EINVAL },
		{ SHAPE(PIXEL, .flags = 1 << 2), EINVAL },
		{ SHAPE(LINE, .x1 = 4096, .width = 1), ERANGE },
		{ SHAPE(LINE, .width = 0), ERANGE },
		{ SHAPE(LINE, .width = 256), ERANGE },
		{ SHAPE(LINE, 0, 2, 0, 1, 0, .width = 1), EINVAL },
		{ SHAPE(RECT, 0, 0, 2, 0, 1, .width = 1), EINVAL },
		{ SHAPE(ERASE, 0, 2, 0, 1, 0), EINVAL },
		{ SHAPE(ERASE_ICON, .y1 = 4096), ERANGE },
		{ SHAPE(TEXT, .text = text, .len = 1, .width = 8), EINVAL },
		{ SHAPE(TEXT, .text = text, .len = 1, .x1 = 1), EINVAL },
		{ SHAPE(PICTURE, .fg = 1), EINVAL },
		{ SHAPE(PICTURE, .text = text), EINVAL },
		{ SHAPE(PIXEL, .flags = OPAQUE), EINVAL },
		{ SHAPE(PIXEL, .picture = 1), EINVAL },
		{ SHAPE(PIXEL, .y1 = 1), EINVAL },
		{ SHAPE(LINE, .width = 1, .font = 1), EINVAL },
		{ SHAPE(RECT, .width = 1, .bg = 1), EINVAL },
		{ SHAPE(ERASE, .layer = SMARTLCD_LAYER_ICON), EINVAL },
		{ SHAPE(ERASE_ICON, .flags = ROTATE), EINVAL },
		{ { .type = 0 }, EINVAL },
		{ { .type = SMARTLCD_SHAPE_ERASE_ICON + 1 }, EINVAL },
	};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		struct smartlcd_shape shapes[] = { SHAPE(PIXEL), bad[i].shape };
		struct smartlcd_draw draw = { lcd_ptr(shapes), .count = 2 };

		EXPECT_EQ(-bad[i].error, CALL(DRAW, &draw))
			TH_LOG("row %zu", i);
		EXPECT_EQ(0, draw.done);
		EXPECT_EQ(1, draw.failed);
	}
	EXPECT_EQ(0, CALL_WITH(DRAW, draw));
	EXPECT_EQ(-EMSGSIZE, CALL_WITH(DRAW, draw, text, .count = SMARTLCD_MAX_ITEMS + 1));
	EXPECT_SILENCE();

	EXPECT_EQ(0, DRAW(TEXT, .text = text, .len = 235));
	EXPECT_SIM(repeated('x', 235), "text 0 0");
	EXPECT_EQ(0, DRAW(RECT, 0, 4095, 4095, 4095, 4095, .width = 255));
	EXPECT_EQ(0, DRAW(PICTURE, .picture = 4095));
}

TEST_F(mseries, settings)
{
	struct smartlcd_info info;

	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(SMARTLCD_PROTOCOL_MSERIES, info.protocol);
	EXPECT_EQ(100, info.max_brightness);
	EXPECT_EQ(19200, info.baud);
	EXPECT_EQ(-ENODATA, CALL_GET(GET_BRIGHTNESS));
	EXPECT_EQ(-ENODATA, lcd_cat(&lcd, "panel/brightness"));
	EXPECT_EQ(-ERANGE, CALL_U32(SET_BRIGHTNESS, 101));
	EXPECT_EQ(-ERANGE, lcd_echo(&lcd, "panel/brightness", "101"));
	EXPECT_EQ(-ERANGE, CALL_U32(SET_SLEEP, 2));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_PWM, pwm, .enable = 2));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_PWM, pwm, 1, .frequency = 101));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_PWM, pwm, 1, .duty = 101));
	EXPECT_SILENCE();

	EXPECT_EQ(0, CALL_WITH(SET_PWM, pwm, 1, 100, .duty = 100));
	ECHO_TO("panel/brightness", "0");
	ECHO_TO("panel/sleep", "1");
	ECHO_TO("panel/calibrate", "1");
	EXPECT_SIM("1 0 1 1", "get pwm brightness sleep calibrations");
	EXPECT_FILE("1", "panel/sleep");
	EXPECT_EQ(0, CALL_WITH(SET_PWM, pwm));
	ECHO_TO("panel/brightness", "100");
	ECHO_TO("panel/sleep", "0");
	EXPECT_SIM("0 100 0", "get pwm brightness sleep");
	EXPECT_EQ(100, CALL_GET(GET_BRIGHTNESS));
}

TEST_F(mseries, topway_files_are_absent)
{
	static const char *const absent[] = {
		"panel/page", "panel/touch_mode", "panel/screensaver_timeout",
		"panel/screensaver_brightness", "panel/touch_beep_ms", "panel/beep",
		"panel/codepage", "panel/country", "panel/project", "panel/freeze", "panel/reset",
	}, *const unsupported[][2] = {
		{ "framing", "crc" }, { "acks", "0" }, { "baud", "9600" }, { "window", "0" },
		{ "bitmap_chunk", "64" }, { "sentinel", "0x080000" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(absent); i++) {
		EXPECT_FALSE(lcd_has_file(&lcd, absent[i]))
			TH_LOG("%s", absent[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(unsupported); i++) {
		int err = lcd_echo(&lcd, unsupported[i][0], "%s", unsupported[i][1]);

		EXPECT_TRUE(err == -EOPNOTSUPP || err == -ENOENT)
			TH_LOG("%s gave %d", unsupported[i][0], err);
	}
	EXPECT_SILENCE();
}

TEST_HARNESS_MAIN
