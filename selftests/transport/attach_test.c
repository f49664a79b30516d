// SPDX-License-Identifier: GPL-2.0-only
/* Attaching, holding the probe, detaching, and several panels at once. */
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>

#include "lib/fixtures.h"

static int set_ldisc(int tty, int ldisc)
{
	return lcd_ioctl(tty, TIOCSETD, &ldisc);
}

static int get_ldisc(int tty)
{
	int ldisc = -1;

	return lcd_ioctl(tty, TIOCGETD, &ldisc) ?: ldisc;
}

TEST_F(topway, nodes)
{
	struct stat node;
	char number[32];

	EXPECT_EQ(lcd_ldisc(), get_ldisc(lcd.tty));
	ASSERT_EQ(0, stat(lcd.dev, &node));
	EXPECT_TRUE(S_ISCHR(node.st_mode));
	snprintf(number, sizeof(number), "%u:%u", major(node.st_rdev), minor(node.st_rdev));
	EXPECT_FILE(number, "dev");
	EXPECT_FILE(lcd.tty_path + strlen("/dev/"), "tty");
}

TEST_F(topway, tty_carries_no_data)
{
	char byte = 'x';

	EXPECT_EQ(-1, write(lcd.tty, &byte, 1));
	EXPECT_EQ(-1, read(lcd.tty, &byte, 1));
	EXPECT_SILENCE();
}

static void expect_refused(struct __test_metadata *_metadata, const char *path)
{
	int tty;

	if (lcd_missing(LCD_PTY))
		SKIP(return, "%s", lcd_missing(LCD_PTY));
	tty = open(path, O_RDWR | O_NOCTTY);
	if (tty < 0)
		SKIP(return, "there is no %s", path);
	EXPECT_EQ(-EINVAL, set_ldisc(tty, lcd_ldisc()));
	EXPECT_EQ(N_TTY, get_ldisc(tty));
	set_ldisc(tty, N_TTY);
}

TEST(pty_master_is_refused)
{
	expect_refused(_metadata, "/dev/ptmx");
}

/* Far more than a pty holds, so the writer sleeps until the discipline wakes it. */
TEST(pty_master_is_woken)
{
	static const char noise[1 << 20];
	int master, slave;

	if (lcd_missing(LCD_PTY))
		SKIP(return, "%s", lcd_missing(LCD_PTY));
	master = posix_openpt(O_RDWR | O_NOCTTY);
	ASSERT_EQ(0, unlockpt(master));
	slave = open(ptsname(master), O_RDWR | O_NOCTTY);
	ASSERT_EQ(0, set_ldisc(slave, lcd_ldisc()));
	EXPECT_EQ((ssize_t)sizeof(noise), write(master, noise, sizeof(noise)));
	EXPECT_EQ(0, set_ldisc(slave, N_TTY));
}

TEST(virtual_console_is_refused)
{
	expect_refused(_metadata, "/dev/tty63");
}

TEST_F(custom, no_panel_until_later)
{
	LCD_PREPARE(&lcd, .sim = "--power off --boot-time 0 --framing length");
	ASSERT_EQ(0, lcd_attach(&lcd, false));
	WAIT_STATE("down");
	EXPECT_FILE("auto", "framing");
	EXPECT_FILE("auto", "acks");
	NEW_VP("n 0x080000");
	EXPECT_EQ(-ENOLINK, lcd_echo(&lcd, "vp/n", "1"));
	EXPECT_EQ(-ENOLINK, lcd_cat(&lcd, "vp/n"));
	EXPECT_EQ(-ENOLINK, CALL_GET(GET_PAGE));

	SIM("set power on");
	ASSERT_EQ(0, lcd_settle(&lcd));
	EXPECT_SIM("0", "read 0x080000");
	ECHO_TO("vp/n", "2");
	EXPECT_SIM("2", "read 0x080000");
}

TEST_F(custom, silence_is_no_error_for_start)
{
	LCD_PREPARE(&lcd, .sim = "--power off");
	ASSERT_EQ(0, lcd_attach(&lcd, true));
	ECHO_TO("timeout_ms", "20");
	EXPECT_EQ(SMARTLCD_STATE_DOWN, lcd_start(&lcd));
}

TEST_F(custom, attach_changes_nothing)
{
	static const char query[] = "get page brightness touch_mode project freeze vp_writes boots";
	char *before;

	LCD_PREPARE(&lcd, .sim = "--framing crc");
	SIM("page 5");
	SIM("write 0x080000 77");
	before = strdup(sim_text(sim, query));
	ASSERT_EQ(0, lcd_attach(&lcd, false));
	WAIT_STATE("up");
	EXPECT_FILE("5", "panel/page");
	ASSERT_EQ(0, lcd_detach(&lcd));
	EXPECT_SIM(before, query);
	EXPECT_SIM("77", "read 0x080000");
	lcd.noisy = true;
}

FIXTURE(held) {};

FIXTURE_VARIANT(held) {
	struct lcd_config config;
};

FIXTURE_VARIANT_ADD(held, basic) { { .framing = SMARTLCD_FRAMING_BASIC } };
FIXTURE_VARIANT_ADD(held, length) { { "--framing length", .framing = SMARTLCD_FRAMING_LENGTH } };
FIXTURE_VARIANT_ADD(held, crc) { { "--framing crc", .framing = SMARTLCD_FRAMING_CRC } };
FIXTURE_VARIANT_ADD(held, mseries) { { .mseries = true } };

FIXTURE_SETUP(held)
{
	if (lcd_missing(LCD_PTY))
		SKIP(return, "%s", lcd_missing(LCD_PTY));
	ASSERT_EQ(0, lcd_prepare(&lcd, &variant->config));
	ASSERT_EQ(0, lcd_attach(&lcd, true));
}

FIXTURE_TEARDOWN(held)
{
	LCD_TEARDOWN(&lcd);
}

/* The counters are never cleared here, so the teardown judges the probe too. */
TEST_F(held, no_foreign_byte)
{
	struct smartlcd_info info;
	struct termios termios;
	long long began;

	ASSERT_EQ(0, tcgetattr(lcd.tty, &termios));
	EXPECT_NE(SMARTLCD_HOLD_MARK, termios.c_cc[VEOL2]);
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(SMARTLCD_INFO_HELD, info.flags);
	EXPECT_FILE("probing", "state");
	EXPECT_EQ(-ENOLINK, CALL_U32(SET_BRIGHTNESS, 1));
	ECHO_TO("timeout_ms", "10000");
	EXPECT_FILE("0", "stats/tx_bytes");
	EXPECT_SIM("0", "get rx_bytes");

	began = now_ms();
	ASSERT_LE(0, lcd_start(&lcd));
	WAIT_STATE("up");
	/* A probe that has to be repeated comes with padding, which is no frame at all. */
	lcd.noisy = now_ms() - began >= 500;
	EXPECT_SIM("0", "get malformed");
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(0, info.flags);
	EXPECT_EQ(0, CALL_U32(SET_BRIGHTNESS, 9));
	EXPECT_SIM("9", "get brightness");
}

TEST_F(topway, detach_and_attach_again)
{
	struct smartlcd_event event;
	int state = lcd_open_file(&lcd, "state", O_RDONLY);
	char text[16];

	NEW_VP("n 0x080000");
	ECHO_TO("vp/n", "5");
	ASSERT_EQ(0, lcd_detach(&lcd));
	EXPECT_EQ(N_TTY, get_ldisc(lcd.tty));
	/* Another test may have the number by now, so ask the old file and not the path. */
	EXPECT_EQ(-1, read(state, text, sizeof(text)));
	EXPECT_EQ(ENODEV, errno);
	EXPECT_EQ(-ENODEV, lcd_set(lcd.fd, 0x080000, 6));
	EXPECT_EQ(POLLHUP | POLLERR, lcd_poll(lcd.fd, 0, 0));
	EXPECT_EQ(-ENODEV, lcd_wait_event(lcd.fd, SMARTLCD_EVENT_TOUCH, &event));

	ASSERT_EQ(0, lcd_attach(&lcd, false));
	ASSERT_EQ(0, lcd_settle(&lcd));
	EXPECT_FALSE(lcd_has_file(&lcd, "vp/n"));
	EXPECT_EQ(5, lcd_get(lcd.fd, 0x080000));
}

TEST_F(topway, several_panels)
{
	struct lcd second, third;
	struct smartlcd_event event;

	LCD_SETUP(&second, .sim = "--framing length --acks off");
	LCD_SETUP(&third, .mseries = true);
	NEW_VP("n 0x080000");
	EXPECT_FALSE(lcd_has_file(&second, "vp/n"));
	EXPECT_EQ(0, lcd_echo(&second, "new_vp", "n 0x080000 decimals=1"));
	EXPECT_EQ(0, lcd_echo(&third, "new_vp", "n text x=0 y=0"));
	ECHO_TO("vp/n", "1");
	EXPECT_EQ(0, lcd_echo(&second, "vp/n", "2"));
	EXPECT_EQ(0, lcd_echo(&third, "vp/n", "3"));
	EXPECT_SIM("1", "read 0x080000");
	EXPECT_EQ(20, sim_number(&second.sim, "read 0x080000"));
	EXPECT_STREQ("3", sim_text(&third.sim, "text 0 0"));

	EXPECT_EQ(0, sim_do(&second.sim, "key up 1 2"));
	EXPECT_EQ(0, lcd_wait_event(second.fd, SMARTLCD_EVENT_KEY, &event));
	EXPECT_EQ(0, lcd_poll(lcd.fd, POLLIN, 0));
	EXPECT_EQ(0, lcd_poll(third.fd, POLLIN, 0));

	LCD_TEARDOWN(&second);
	EXPECT_FILE("1", "vp/n");
	EXPECT_EQ(0, lcd_echo(&third, "vp/n", "4"));
	LCD_TEARDOWN(&third);
}

TEST_HARNESS_MAIN
