// SPDX-License-Identifier: GPL-2.0-only
/* ACK, NAK and the reports of an M-Series panel, none of which are framed. */
#include "lib/shapes.h"
#include "lib/vectors.h"

static void expect_touch(struct __test_metadata *_metadata, int x, int y)
{
	struct smartlcd_event event;

	ASSERT_EQ(0, lcd_next_event(lcd.fd, &event, WAIT_MS));
	EXPECT_EQ(SMARTLCD_EVENT_TOUCH, event.type);
	EXPECT_EQ(SMARTLCD_FLAG_DOWN, event.flags);
	EXPECT_EQ(x, event.touch.x);
	EXPECT_EQ(y, event.touch.y);
}

static void expect_switch(struct __test_metadata *_metadata, int number, int flags)
{
	struct smartlcd_event event;

	ASSERT_EQ(0, lcd_next_event(lcd.fd, &event, WAIT_MS));
	EXPECT_EQ(SMARTLCD_EVENT_SWITCH, event.type);
	EXPECT_EQ(flags, event.flags);
	EXPECT_EQ(number, event.sw.number);
}

static int wait_number(const char *file, long long number)
{
	char text[32];

	snprintf(text, sizeof(text), "%lld", number);
	return lcd_wait_text(&lcd, file, text);
}

TEST_F(mseries, reports)
{
	ASSERT_EQ(0, vector_send(&lcd, "touch 150,180"));
	expect_touch(_metadata, 150, 180);
	ASSERT_EQ(0, vector_send(&lcd, "touch 6,21"));
	expect_touch(_metadata, 6, 21);
	ASSERT_EQ(0, vector_send(&lcd, "switch 3 down"));
	expect_switch(_metadata, 3, SMARTLCD_FLAG_DOWN);
	ASSERT_EQ(0, vector_send(&lcd, "switch released"));
	expect_switch(_metadata, 3, 0);

	/* With no switch down, a release has nobody to name. */
	SIM("send 20");
	for (int number = 1; number <= 4; number++) {
		SIM("switch down %d", number);
		SIM("touch 1 1");
		SIM("switch up");
		expect_switch(_metadata, number, SMARTLCD_FLAG_DOWN);
		expect_touch(_metadata, 1, 1);
		expect_switch(_metadata, number, 0);
	}
}

TEST_F(mseries, look_alikes_while_an_ack_is_awaited)
{
	static const int bytes[] = { 0x06, 0x15, 0x20, 0x40, 0x41 };
	long long frames = lcd_number(&lcd, "stats/tx_frames");

	NEW_VP("a text x=0 y=0 async");
	NEW_VP("b text x=0 y=100 async");
	SIM("set busy on");
	ECHO_TO("vp/a", "first");
	ECHO_TO("vp/b", "second");
	ASSERT_EQ(0, wait_number("stats/tx_frames", frames + 1));

	for (size_t i = 0; i < ARRAY_SIZE(bytes); i++) {
		SIM("send 4106%02x01%02x", bytes[i], bytes[i]);
		expect_touch(_metadata, 0x600 + bytes[i], 0x100 + bytes[i]);
	}
	SIM("send 404120");
	expect_switch(_metadata, 1, SMARTLCD_FLAG_DOWN);
	expect_switch(_metadata, 1, 0);
	/* Neither was the second field sent nor the first repeated. */
	EXPECT_EQ(frames + 1, lcd_number(&lcd, "stats/tx_frames"));

	SIM("set busy off");
	ECHO_TO("sync", "1");
	EXPECT_SIM("second", "text 0 100");
	EXPECT_SIM("2 0", "get frames overlapped");
}

TEST_F(mseries, report_just_before_each_ack)
{
	SIM("fault ack event count=30");
	for (int i = 0; i < 30; i++) {
		ASSERT_EQ(0, DRAW(PIXEL, 0, i));
		expect_touch(_metadata, 100, i);
	}
	EXPECT_SIM("30", "get frames");
}

TEST_F(custom, cut_off_report_times_out)
{
	static const char *const cut[] = { "41", "410100", "40" };

	LCD_SETUP(&lcd, .mseries = true, .timeout_ms = 500);
	for (size_t i = 0; i < ARRAY_SIZE(cut); i++) {
		long long bad = lcd_number(&lcd, "stats/bad_frames");

		SIM("send %s", cut[i]);
		ASSERT_EQ(0, wait_number("stats/bad_frames", bad + 1));
		SIM("touch 321 %zu", i);
		expect_touch(_metadata, 321, i);
	}
	EXPECT_EQ(0, DRAW(PIXEL));
}

TEST_F(mseries, nak_is_retried)
{
	SIM("fault frame nak count=2");
	EXPECT_EQ(0, DRAW(PIXEL, .fg = 0x111111));
	EXPECT_SIM("3", "frames 33");
	EXPECT_FILE("2", "stats/naks");

	SIM("fault frame nak count=3");
	EXPECT_EQ(-EREMOTEIO, DRAW(PIXEL, .fg = 0x222222));
	EXPECT_SIM("6", "frames 33");
	EXPECT_SIM("111111", "pixel 0 0");
	EXPECT_EQ(0, DRAW(PIXEL, .fg = 0x333333));
}

/* If the pixel's second ACK went to the picture, which is refused, all would seem well. */
TEST_F(custom, late_ack_is_not_credited_to_the_next)
{
	struct smartlcd_shape shapes[] = { SHAPE(PIXEL, .fg = 1), SHAPE(PICTURE, .picture = 9) };
	struct smartlcd_draw draw = { lcd_ptr(shapes), .count = 2 };

	LCD_SETUP(&lcd, .mseries = true, .sim = "--pictures 1", .timeout_ms = 600);
	lcd.noisy = true;
	SIM("fault ack late code=33 ms=900");
	EXPECT_EQ(-EREMOTEIO, CALL(DRAW, &draw));
	EXPECT_EQ(1, draw.done);
	EXPECT_LE(1, lcd_number(&lcd, "stats/timeouts"));
	EXPECT_EQ(0, DRAW(PIXEL, .fg = 2));
	EXPECT_SIM("000002", "pixel 0 0");
}

TEST_F(custom, slow_picture_is_waited_for)
{
	LCD_SETUP(&lcd, .mseries = true, .sim = "--picture-time 1000", .timeout_ms = 200);
	EXPECT_EQ(0, DRAW(PICTURE, .picture = 1));
	EXPECT_SIM("1 0", "get frames overlapped");
}

TEST_F(custom, heartbeat_is_harmless_and_no_error)
{
	LCD_SETUP(&lcd, .mseries = true, .heartbeat_ms = 20);
	SIM_WAIT("get probes >= 5");
	EXPECT_SIM("0 0", "get frames calibrations");
	EXPECT_FILE("0", "stats/naks");
	EXPECT_FILE("0", "stats/retries");
	EXPECT_FILE("0", "stats/bad_frames");
}

TEST_F(custom, protocol_written_after_a_plain_attach)
{
	LCD_PREPARE(&lcd, .mseries = true);
	ASSERT_EQ(0, lcd_attach(&lcd, false));
	SIM_WAIT("get rx_bytes > 0");
	EXPECT_TRUE(lcd_has_file(&lcd, "panel/page"));
	ECHO_TO("protocol", "mseries");
	ASSERT_EQ(0, lcd_settle(&lcd));
	EXPECT_FILE("mseries", "protocol");
	EXPECT_FALSE(lcd_has_file(&lcd, "panel/page"));
	EXPECT_TRUE(lcd_has_file(&lcd, "panel/sleep"));
	NEW_VP("temp text x=1 y=2");
	ECHO_TO("vp/temp", "23.5");
	EXPECT_SIM("23.5", "text 1 2");

	EXPECT_EQ(-EBUSY, lcd_echo(&lcd, "protocol", "topway"));
	EXPECT_EQ(-EBUSY, CALL_WITH(START, start, .protocol = SMARTLCD_PROTOCOL_TOPWAY));
	ECHO_TO("delete_vp", "temp");
	lcd.noisy = true;
	ECHO_TO("protocol", "topway");
	EXPECT_TRUE(lcd_has_file(&lcd, "panel/page"));
	EXPECT_FALSE(lcd_has_file(&lcd, "panel/sleep"));
}

TEST_HARNESS_MAIN
