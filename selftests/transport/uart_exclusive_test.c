// SPDX-License-Identifier: GPL-2.0-only
/* The main job through a real serial driver. */
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>

#include "lib/main_job.h"

/* Only in the kernel's own termios headers, which clash with libc's. */
#define MODEM_LOOP	0x8000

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

static int set_flow_control(bool on)
{
	struct termios termios;

	if (tcgetattr(lcd.tty, &termios))
		return -errno;
	termios.c_cflag = (termios.c_cflag & ~CRTSCTS) | (on ? CRTSCTS : 0);
	return tcsetattr(lcd.tty, TCSANOW, &termios) ? -errno : 0;
}

/* In loopback a 16550's CTS follows its RTS, and the serial core stops as it would for BUSY. */
TEST_F(custom, low_cts_is_an_error_and_not_a_hang)
{
	int loop = MODEM_LOOP, rts = TIOCM_RTS, lines;
	struct smartlcd_info info;

	LCD_SETUP(&lcd, .port = LCD_UART, .timeout_ms = 200);
	lcd.noisy = true;
	ASSERT_EQ(0, lcd_ioctl(lcd.tty, TIOCMBIS, &loop));
	EXPECT_EQ(0, lcd_ioctl(lcd.tty, TIOCMBIC, &rts));
	EXPECT_EQ(0, lcd_ioctl(lcd.tty, TIOCMGET, &lines));
	if (!(lines & TIOCM_CTS)) {
		EXPECT_EQ(0, set_flow_control(true));
		EXPECT_EQ(-ETIMEDOUT, lcd_set(lcd.fd, 0x080000, 1));
		EXPECT_EQ(0, lcd_wait_text(&lcd, "state", "down"));
		EXPECT_EQ(0, CALL(GET_INFO, &info));
		EXPECT_EQ(SMARTLCD_INFO_CRTSCTS | SMARTLCD_INFO_STUCK, info.flags);
	}
	ASSERT_EQ(0, lcd_ioctl(lcd.tty, TIOCMBIC, &loop));
	ASSERT_EQ(0, lcd_ioctl(lcd.tty, TIOCMBIS, &rts));
	if (lines & TIOCM_CTS)
		SKIP(return, "the UART has no loopback");

	ECHO_TO("timeout_ms", "2000");
	ASSERT_EQ(0, set_flow_control(false));
	WAIT_STATE("up");
	EXPECT_EQ(0, lcd_set(lcd.fd, 0x080000, 2));
	EXPECT_SIM("2", "read 0x080000");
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
