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

#define ERROR_MODES	(INPCK | BRKINT | IGNPAR | IGNBRK)

static int set_error_modes(tcflag_t modes)
{
	struct termios termios;

	if (tcgetattr(lcd.tty, &termios))
		return -errno;
	termios.c_iflag = (termios.c_iflag & ~ERROR_MODES) | modes;
	return tcsetattr(lcd.tty, TCSANOW, &termios) ? -errno : 0;
}

static long error_modes(void)
{
	struct termios termios;

	return tcgetattr(lcd.tty, &termios) ? -errno : (long)(termios.c_iflag & ERROR_MODES);
}

/* QEMU makes no framing or parity errors. INPCK is what has a UART flag those. */
TEST_F(custom, errors_are_reported_whatever_was_asked)
{
	LCD_PREPARE(&lcd, .port = LCD_UART);
	ASSERT_EQ(0, set_error_modes(IGNPAR | IGNBRK));
	ASSERT_EQ(0, lcd_attach(&lcd, true));
	EXPECT_EQ(INPCK | BRKINT, error_modes());
	ASSERT_EQ(0, set_error_modes(IGNPAR));
	EXPECT_EQ(INPCK | BRKINT, error_modes());
	ASSERT_EQ(0, lcd_detach(&lcd));
	EXPECT_EQ(IGNPAR | IGNBRK, error_modes());
	EXPECT_EQ(0, set_error_modes(0));
}

static int wait_for_rx_bytes(long long count)
{
	char text[24];

	snprintf(text, sizeof(text), "%lld", count);
	return lcd_wait_text(&lcd, "stats/rx_bytes", text);
}

/* Unless it is flagged, a break is a zero byte, which here takes the place of 0x12. */
TEST_F(custom, break_in_a_reply_is_no_data)
{
	long long received, sent, deadline = now_ms() + WAIT_MS;
	int status;
	pid_t reader;

	if (!getenv("SMARTLCD_QEMU_MONITOR"))
		SKIP(return, "nothing here can send a break");
	LCD_SETUP(&lcd, .port = LCD_UART);
	lcd.noisy = true;
	SIM("write 0x080000 0x1234");
	SIM("fault frame lose code=3e");
	SIM("set busy on");
	received = lcd_number(&lcd, "stats/rx_bytes");
	sent = lcd_number(&lcd, "stats/tx_bytes");
	reader = fork();
	if (!reader)
		_exit(lcd_get(lcd.fd, 0x080000) != 0x1234);

	/* The panel will miss the request, and this answers in its place. */
	while (lcd_number(&lcd, "stats/tx_bytes") == sent)
		ASSERT_TRUE(pause_until(deadline));
	SIM("send aa3e");
	ASSERT_EQ(0, wait_for_rx_bytes(received + 2));
	ASSERT_EQ(0, system("echo chardev-send-break uart >\"$SMARTLCD_QEMU_MONITOR\""));
	ASSERT_EQ(0, wait_for_rx_bytes(received + 3));
	SIM("send 34cc33c33c3a3e");
	SIM("set busy off");
	ASSERT_EQ(reader, waitpid(reader, &status, 0));
	EXPECT_EQ(0, status);
	EXPECT_FILE("1", "stats/retries");
	EXPECT_FILE("1", "stats/line_errors");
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
