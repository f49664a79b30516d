// SPDX-License-Identifier: GPL-2.0-only
/* Changing the rate, slow lines, and hardware flow control. */
#include <termios.h>

#include "lib/fixtures.h"

#define SET_BAUD(rate)	CALL_WITH(SET_BAUD, baud, rate, SMARTLCD_TOUCH_KEY)

/* Both ends are at this rate, and they understand each other. */
static void expect_rate(struct __test_metadata *_metadata, unsigned int rate)
{
	EXPECT_EQ(rate, sim_number(sim, "get baud"));
	EXPECT_EQ(rate, lcd_tty_baud(&lcd));
	EXPECT_EQ(rate, lcd_number(&lcd, "baud"));
	EXPECT_EQ(0, lcd_set(lcd.fd, 0x020000, rate));
	EXPECT_EQ(rate, sim_number(sim, "read 0x020000"));
	EXPECT_FILE("up", "state");
}

FIXTURE(change) {};

FIXTURE_VARIANT(change) {
	const char *sim;
	int error;
};

FIXTURE_VARIANT_ADD(change, ack_at_old_rate) { "", 0 };
FIXTURE_VARIANT_ADD(change, ack_at_new_rate) { "--baud-ack new", 0 };
FIXTURE_VARIANT_ADD(change, no_acks) { "--acks off --framing length", 0 };
FIXTURE_VARIANT_ADD(change, ignored) { "--baud-change ignore", EIO };
FIXTURE_VARIANT_ADD(change, refused) { "--baud-change refuse", EREMOTEIO };
FIXTURE_VARIANT_ADD(change, refused_without_acks) { "--baud-change refuse --acks off", EIO };

FIXTURE_SETUP(change)
{
	LCD_SETUP(&lcd, .sim = variant->sim, .paced = true, .timeout_ms = 500);
	lcd.noisy = true;
}

FIXTURE_TEARDOWN(change)
{
	LCD_TEARDOWN(&lcd);
}

TEST_F(change, moves_both_ends_or_neither)
{
	EXPECT_EQ(-variant->error, SET_BAUD(38400));
	expect_rate(_metadata, variant->error ? 115200 : 38400);
	if (variant->error != EREMOTEIO) {
		EXPECT_SIM("key", "get touch_mode");
		EXPECT_FILE("key", "panel/touch_mode");
	}
}

TEST_F(custom, every_rate_through_sysfs)
{
	static const unsigned int rates[] = { 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200 };

	LCD_SETUP(&lcd, .timeout_ms = 1000);
	lcd.noisy = true;
	ECHO_TO("panel/touch_mode", "release");
	EXPECT_EQ(-ERANGE, lcd_echo(&lcd, "baud", "230400"));
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		ECHO_TO("baud", "%u", rates[i]);
		expect_rate(_metadata, rates[i]);
		EXPECT_SIM("release", "get touch_mode");
	}
}

TEST_F(custom, touch_mode_keeps_the_rate)
{
	LCD_SETUP(&lcd, .baud = 9600);
	EXPECT_EQ(0, CALL_U32(SET_TOUCH_MODE, SMARTLCD_TOUCH_DOWN));
	EXPECT_SIM("down", "get touch_mode");
	expect_rate(_metadata, 9600);
}

TEST_F(custom, start_again_at_another_rate)
{
	LCD_PREPARE(&lcd, .sim = "--baud 9600", .framing = SMARTLCD_FRAMING_BASIC);
	ASSERT_EQ(0, lcd_attach(&lcd, true));
	ECHO_TO("timeout_ms", "50");
	EXPECT_EQ(SMARTLCD_STATE_DOWN, lcd_start(&lcd));
	ECHO_TO("timeout_ms", "5000");
	ASSERT_EQ(0, lcd_set_tty_baud(&lcd, 9600));
	EXPECT_EQ(SMARTLCD_STATE_UP, lcd_start(&lcd));
	ASSERT_EQ(0, lcd_settle(&lcd));
	expect_rate(_metadata, 9600);
}

static void reboot_after_change(struct __test_metadata *_metadata, unsigned int rate)
{
	lcd.noisy = true;
	ASSERT_EQ(0, SET_BAUD(57600));
	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080000, 5));
	ASSERT_EQ(0, CALL(RESET, NULL));
	SIM_WAIT("get boots = 1");
	EXPECT_EQ(5, lcd_get(lcd.fd, 0x080000));
	EXPECT_SIM("key", "get touch_mode");
	expect_rate(_metadata, rate);
}

TEST_F(custom, reboot_to_the_old_rate)
{
	LCD_SETUP(&lcd, .timeout_ms = 500);
	reboot_after_change(_metadata, 115200);
}

TEST_F(custom, reboot_to_the_new_rate)
{
	LCD_SETUP(&lcd, .sim = "--baud-persist on", .timeout_ms = 500);
	reboot_after_change(_metadata, 57600);
}

/* Each way, the string takes over a second: longer than the timeout. */
TEST_F(custom, timeouts_allow_for_1200_baud)
{
	char text[LCD_STRING_SIZE];
	long long timeouts;

	LCD_SETUP(&lcd, .baud = 1200, .paced = true, .timeout_ms = 900);
	timeouts = lcd_number(&lcd, "stats/timeouts");
	EXPECT_EQ(0, lcd_set_string(lcd.fd, 0x000000, repeated('s', 127)));
	EXPECT_SIM("1 0 0", "get vp_writes malformed stray");
	/* If load makes the simulator pause in mid-reply, the driver pads and asks again. */
	lcd.noisy = true;
	EXPECT_EQ(0, lcd_get_string(lcd.fd, 0x000000, text));
	EXPECT_STREQ(repeated('s', 127), text);
	EXPECT_EQ(timeouts, lcd_number(&lcd, "stats/timeouts"));
}

TEST_F(custom, frames_fit_a_packet_timeout)
{
	uint8_t data[600];

	LCD_SETUP(&lcd, .baud = 4800, .paced = true, .sim = "--packet-timeout 1000");
	fill_randomly(data, sizeof(data), 1);
	EXPECT_EQ(0, CALL_WITH(FLASH_WRITE, storage, lcd_ptr(data), .len = sizeof(data)));
	EXPECT_TRUE(panel_holds("flash", 0, data, sizeof(data)));
}

TEST_F(custom, busy_panel_loses_nothing)
{
	static uint8_t data[SMARTLCD_MAX_BITMAP];
	struct smartlcd_info info;

	LCD_SETUP(&lcd, .crtscts = true);
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(SMARTLCD_INFO_CRTSCTS, info.flags);
	ECHO_TO("window", "65536");
	fill_randomly(data, sizeof(data), 1);
	SIM("set busy on");
	ASSERT_EQ(0, QUEUE_ITEM(0x040000, .data = lcd_ptr(data), .len = sizeof(data)));
	SIM("set busy off");
	EXPECT_EQ(0, fsync(lcd.fd));
	EXPECT_TRUE(panel_holds("vp", 0x040000, data, sizeof(data)));
}

TEST_F(custom, stuck_busy_fails_the_call)
{
	LCD_SETUP(&lcd, .crtscts = true, .timeout_ms = 100);
	lcd.noisy = true;
	SIM("set busy on");
	EXPECT_EQ(-ETIMEDOUT, lcd_set(lcd.fd, 0x080000, 1));
	WAIT_STATE("down");

	ECHO_TO("timeout_ms", "10000");
	SIM("set busy off");
	WAIT_STATE("up");
	expect_rate(_metadata, 115200);
}

/* A stopped tty takes no bytes, like a UART whose CTS is low. */
TEST_F(custom, stuck_line_is_reported)
{
	struct smartlcd_info info;

	LCD_PREPARE(&lcd, .crtscts = true);
	ASSERT_EQ(0, tcflow(lcd.tty, TCOOFF));
	ASSERT_EQ(0, lcd_attach(&lcd, true));
	ECHO_TO("timeout_ms", "20");
	EXPECT_EQ(SMARTLCD_STATE_DOWN, lcd_start(&lcd));
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(SMARTLCD_INFO_CRTSCTS | SMARTLCD_INFO_STUCK, info.flags);
	EXPECT_EQ(-ENOLINK, lcd_set(lcd.fd, 0x080000, 1));
	EXPECT_SIM("0", "get rx_bytes");
}

TEST_HARNESS_MAIN
