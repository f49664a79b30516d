// SPDX-License-Identifier: GPL-2.0-only
/* The main job through a real serial driver. */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib/main_job.h"

TEST_F(custom, plain_attach)
{
	struct smartlcd_info info;
	struct stat tty;

	LCD_PREPARE(&lcd, .port = LCD_UART, .paced = true);
	ASSERT_EQ(0, lcd_attach(&lcd, false));
	ASSERT_EQ(0, lcd_settle(&lcd));
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	ASSERT_EQ(0, fstat(lcd.tty, &tty));
	EXPECT_EQ(tty.st_rdev, makedev(info.tty_major, info.tty_minor));
	EXPECT_EQ(115200, info.baud);
	check_main_job(_metadata);
	EXPECT_FILE("0", "stats/line_errors");
}

TEST_F(custom, crc_without_acks)
{
	LCD_SETUP(&lcd, .port = LCD_UART, .sim = "--framing crc --acks off");
	check_main_job(_metadata);
}

/* It is larger than the serial core's buffer, so it needs the write wake-up. */
TEST_F(custom, long_transfer_with_flow_control)
{
	static uint8_t bitmap[12288];

	LCD_SETUP(&lcd, .port = LCD_UART, .crtscts = true, .sim = "--framing length",
		  .framing = SMARTLCD_FRAMING_LENGTH);
	ECHO_TO("bitmap_chunk", "0");
	fill_randomly(bitmap, sizeof(bitmap), 1);
	ASSERT_EQ(0, lcd_set_data(lcd.fd, 0x040000, bitmap, sizeof(bitmap)));
	EXPECT_TRUE(panel_holds("vp", 0x040000, bitmap, sizeof(bitmap)));
}

TEST_F(custom, mseries)
{
	struct smartlcd_event event;

	LCD_SETUP(&lcd, .port = LCD_UART, .mseries = true, .paced = true);
	NEW_VP("temp text x=10 y=20");
	ECHO_TO("vp/temp", "23.5");
	EXPECT_SIM("23.5", "text 10 20");
	SIM("touch 17 19");
	WAIT_EVENT(TOUCH, &event);
	EXPECT_EQ(17, event.touch.x);
	EXPECT_EQ(19, event.touch.y);
}

TEST_HARNESS_MAIN
