// SPDX-License-Identifier: GPL-2.0-only
/* A plain attach finds the framing and the acks of every kind of TOPWAY panel. */
#include "lib/main_job.h"

FIXTURE(found) {};

FIXTURE_VARIANT(found) {
	const char *framing;
	const char *read_ack;	/* NULL with acks off */
};

FIXTURE_VARIANT_ADD(found, basic_no_acks) { "basic", NULL };
FIXTURE_VARIANT_ADD(found, basic_ack_after_reply) { "basic", "after" };
FIXTURE_VARIANT_ADD(found, basic_ack_before_reply) { "basic", "before" };
FIXTURE_VARIANT_ADD(found, basic_reply_alone) { "basic", "none" };
FIXTURE_VARIANT_ADD(found, length_no_acks) { "length", NULL };
FIXTURE_VARIANT_ADD(found, length_ack_after_reply) { "length", "after" };
FIXTURE_VARIANT_ADD(found, length_ack_before_reply) { "length", "before" };
FIXTURE_VARIANT_ADD(found, length_reply_alone) { "length", "none" };
FIXTURE_VARIANT_ADD(found, crc_no_acks) { "crc", NULL };
FIXTURE_VARIANT_ADD(found, crc_ack_after_reply) { "crc", "after" };
FIXTURE_VARIANT_ADD(found, crc_ack_before_reply) { "crc", "before" };
FIXTURE_VARIANT_ADD(found, crc_reply_alone) { "crc", "none" };

FIXTURE_SETUP(found)
{
	static char options[128];

	snprintf(options, sizeof(options), "--firmware 6.12 --framing %s --acks %s --read-ack %s",
		 variant->framing, variant->read_ack ? "on" : "off", variant->read_ack ?: "after");
	LCD_PREPARE(&lcd, .sim = options);
	ASSERT_EQ(0, lcd_attach(&lcd, false));
	ASSERT_EQ(0, lcd_settle(&lcd));
}

FIXTURE_TEARDOWN(found)
{
	LCD_TEARDOWN(&lcd);
}

TEST_F(found, main_job)
{
	struct smartlcd_item once = {
		.address = 0x080002,
		.flags = SMARTLCD_ITEM_VOLATILE,
		.value = 1,
	};

	EXPECT_FILE("topway", "protocol");
	EXPECT_FILE(variant->framing, "framing");
	EXPECT_FILE(variant->read_ack ? "1" : "0", "acks");
	EXPECT_FILE("6.12", "firmware");
	check_main_job(_metadata);

	/* What cannot be read back is confirmed only by an ack. */
	ASSERT_EQ(0, lcd_write(lcd.fd, &once, 1, 0));
	EXPECT_EQ(variant->read_ack ? SMARTLCD_STATUS_CONFIRMED : SMARTLCD_STATUS_UNVERIFIED,
		  once.status);
	EXPECT_SIM("1", "writes 0x080002");
}

TEST_F(custom, basic_panel_that_counts_bytes)
{
	LCD_SETUP(&lcd, .sim = "--parse implied");
	EXPECT_FILE("basic", "framing");
	check_main_job(_metadata);
}

/* Probes go on every half second, but a panel that has been heard gets all of timeout_ms. */
TEST_F(custom, panel_slower_than_the_probes)
{
	LCD_PREPARE(&lcd, .sim = "--latency 700");
	lcd.noisy = true;
	ASSERT_EQ(0, lcd_attach(&lcd, true));
	ECHO_TO("timeout_ms", "5000");
	ASSERT_LE(0, lcd_start(&lcd));
	WAIT_STATE("up");
	EXPECT_EQ(0, CALL_U32(SET_PAGE, 3));
	EXPECT_FILE("", "quirks");
}

TEST_F(custom, framing_and_acks_written_later)
{
	LCD_SETUP(&lcd);
	SIM("set framing crc");
	SIM("set acks off");
	ECHO_TO("timeout_ms", "500");
	ECHO_TO("acks", "0");
	ECHO_TO("framing", "crc");
	ASSERT_EQ(0, lcd_settle(&lcd));
	EXPECT_FILE("crc", "framing");
	EXPECT_FILE("0", "acks");
	EXPECT_EQ(0, lcd_set(lcd.fd, 0x080000, 1));

	SIM("set framing length");
	SIM("set acks on");
	ECHO_TO("timeout_ms", "500");
	ECHO_TO("acks", "auto");
	ECHO_TO("framing", "auto");
	ASSERT_EQ(0, lcd_settle(&lcd));
	EXPECT_FILE("length", "framing");
	EXPECT_FILE("1", "acks");
	EXPECT_EQ(1, lcd_get(lcd.fd, 0x080000));
}

TEST_HARNESS_MAIN
