// SPDX-License-Identifier: GPL-2.0-only
/* Raw mode: one file gets the line's bytes. */
#include <signal.h>

#include "lib/fixtures.h"

#define READ_PAGE	"\xaa\x32\xcc\x33\xc3\x3c"

static int open_raw(unsigned int flags, unsigned int was_up)
{
	struct smartlcd_raw raw = { .flags = flags };
	int fd = lcd_open(&lcd, O_RDWR);

	return lcd_ioctl(fd, SMARTLCD_IOC_RAW, &raw) ?: raw.was_up == was_up ? fd : -EBADMSG;
}

static int expect_bytes(int fd, const char *bytes, size_t len)
{
	for (char byte; len; len--, bytes++)
		if (!lcd_poll(fd, POLLIN, WAIT_MS) || read(fd, &byte, 1) != 1 || byte != *bytes)
			return -EPROTO;
	return 0;
}

TEST_F(topway, bytes_pass_untouched)
{
	int fd = open_raw(0, 1);
	char byte;

	ASSERT_LE(0, fd);
	ECHO_TO("heartbeat_ms", "10");
	SIM("page 3");
	EXPECT_EQ(POLLOUT, lcd_poll(fd, POLLIN | POLLOUT, 0));
	ASSERT_EQ(6, write(fd, READ_PAGE, 6));
	EXPECT_EQ(0, expect_bytes(fd, "\xaa\x32\0\3\xcc\x33\xc3\x3c:>", 10));
	SIM("send 000d0a111318ff");
	EXPECT_EQ(0, expect_bytes(fd, "\0\r\n\x11\x13\x18\xff", 7));

	ASSERT_EQ(0, fcntl(fd, F_SETFL, O_NONBLOCK));
	EXPECT_EQ(-1, read(fd, &byte, 1));
	EXPECT_EQ(EAGAIN, errno);
	EXPECT_SIM("6", "get rx_bytes");
}

TEST_F(topway, everyone_else_waits_outside)
{
	struct smartlcd_event event;
	int fd = open_raw(0, 1);

	ASSERT_LE(0, fd);
	WAIT_EVENT(LINK, &event);
	EXPECT_EQ(SMARTLCD_STATE_RAW, event.link.state);
	EXPECT_FILE("raw", "state");
	EXPECT_EQ(-EBUSY, open_raw(0, 1));
	EXPECT_EQ(-EBUSY, lcd_set(lcd.fd, 0x080000, 1));
	EXPECT_EQ(-EBUSY, QUEUE_ITEM(0x080000, .value = 1));
	EXPECT_EQ(-EBUSY, lcd_cat(&lcd, "panel/page"));
	EXPECT_EQ(-EBUSY, lcd_echo(&lcd, "framing", "crc"));
	EXPECT_EQ(-EBUSY, lcd_start(&lcd));
	EXPECT_EQ(-1, write(lcd.fd, READ_PAGE, 6));
	EXPECT_SIM("0", "get rx_bytes");

	lcd.noisy = true;
	close(fd);
	EXPECT_EQ(0, lcd_set(lcd.fd, 0x080000, 2));
	EXPECT_FILE("up", "state");
}

TEST_F(custom, crash_in_mid_frame_ends_it)
{
	pid_t child;

	LCD_SETUP(&lcd, .timeout_ms = 500);
	lcd.noisy = true;
	child = fork();
	if (!child) {
		if (write(open_raw(0, 1), READ_PAGE, 2) == 2)
			pause();
		_exit(1);
	}
	SIM_WAIT("get rx_bytes = 2");
	EXPECT_FILE("raw", "state");
	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
	WAIT_STATE("up");
	EXPECT_EQ(0, lcd_set(lcd.fd, 0x080000, 1));
}

TEST_F(custom, entered_while_down)
{
	int fd;

	LCD_PREPARE(&lcd, .sim = "--busy on");
	lcd.noisy = true;
	ASSERT_EQ(0, lcd_attach(&lcd, true));
	ECHO_TO("timeout_ms", "20");
	ASSERT_EQ(SMARTLCD_STATE_DOWN, lcd_start(&lcd));
	fd = open_raw(SMARTLCD_RAW_UPLOAD, 0);
	ASSERT_LE(0, fd);
	SIM("send 43");
	EXPECT_EQ(0, expect_bytes(fd, "C", 1));
	/* The probe's bytes are not frames, but the command to upload would be. */
	EXPECT_FILE("0", "stats/tx_frames");
}

TEST_F(custom, upload_starts_the_receiver_and_forgets)
{
	int fd;

	LCD_SETUP(&lcd, .sim = "--ymodem-poll 50 --boot-time 0", .timeout_ms = 500);
	lcd.noisy = true;
	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080000, 5));
	fd = open_raw(SMARTLCD_RAW_UPLOAD, 1);
	ASSERT_LE(0, fd);
	EXPECT_EQ(0, expect_bytes(fd, "C", 1));
	SIM("reboot");
	close(fd);
	EXPECT_EQ(0, CALL(REDRAW, NULL));
	EXPECT_EQ(0, lcd_get(lcd.fd, 0x080000));
}

TEST_F(topway, overflow_is_reported_once)
{
	long long before = lcd_number(&lcd, "stats/rx_bytes");
	int fd = open_raw(0, 1), overflows = 0;
	char bytes[4096], total[32];

	ASSERT_LE(0, fd);
	for (int i = 0; i < 32; i++)
		SIM("send %s", repeated('5', 2 * sizeof(bytes)));
	snprintf(total, sizeof(total), "%lld", before + 32 * sizeof(bytes));
	ASSERT_EQ(0, lcd_wait_text(&lcd, "stats/rx_bytes", total));
	while (lcd_poll(fd, POLLIN, 0) && overflows < 2)
		if (read(fd, bytes, sizeof(bytes)) < 0)
			overflows += errno == EOVERFLOW ? 1 : 2;
	EXPECT_EQ(1, overflows);
}

TEST_HARNESS_MAIN
