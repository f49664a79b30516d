// SPDX-License-Identifier: GPL-2.0-only
/* smartlcdctl detach ends within five seconds on a port that takes no bytes. */
#include <sys/ioctl.h>
#include <termios.h>

#include "lib/fixtures.h"

/* Only in the kernel's own termios headers, which clash with libc's. */
#define MODEM_LOOP	0x8000
#define LIMIT_MS	5000

static PRINTF_LIKE(1, 2) int shell(const char *fmt, ...)
{
	char command[256];
	va_list args;

	va_start(args, fmt);
	vsnprintf(command, sizeof(command), fmt, args);
	va_end(args);
	return system(command);
}

/* Starting a program, which a loaded emulator makes slow, is not part of the limit. */
static void expect_timely_detach(struct __test_metadata *_metadata, int tty, const char *path)
{
	long long start, overhead, took;

	EXPECT_EQ(0, shell("smartlcdctl -d %s set --async 0x080000=1 0x020000=2", path));
	start = now_ms();
	EXPECT_EQ(0, shell("smartlcdctl --version >/dev/null"));
	overhead = now_ms() - start;
	start = now_ms();
	EXPECT_EQ(0, shell("timeout 60 smartlcdctl detach %s", path));
	took = now_ms() - start;
	TH_LOG("detach took %lld ms, and starting a program %lld", took, overhead);
	EXPECT_GT(LIMIT_MS + 4 * overhead, took);
	EXPECT_NE(0, shell("smartlcdctl list | grep -q '%s '", path));
	/* Only a port that still held bytes is hung up. */
	EXPECT_TRUE(lcd_poll(tty, POLLIN, 0) & POLLHUP);
}

/* In loopback a 16550's CTS follows its RTS, and the serial core stops as it would for BUSY. */
TEST_F(custom, uart_with_cts_low)
{
	int loop = MODEM_LOOP, rts = TIOCM_RTS;
	struct termios termios;

	LCD_SETUP(&lcd, .port = LCD_UART);
	lcd.noisy = true;
	ASSERT_EQ(0, tcgetattr(lcd.tty, &termios));
	termios.c_cflag |= CRTSCTS;
	ASSERT_EQ(0, lcd_ioctl(lcd.tty, TIOCMBIS, &loop));
	EXPECT_EQ(0, lcd_ioctl(lcd.tty, TIOCMBIC, &rts));
	EXPECT_EQ(0, tcsetattr(lcd.tty, TCSANOW, &termios));
	expect_timely_detach(_metadata, lcd.tty, lcd.tty_path);

	close(lcd.tty);
	lcd.tty = open(lcd.tty_path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	ASSERT_EQ(0, lcd_ioctl(lcd.tty, TIOCMBIC, &loop));
}

/* The far end of the adapter is a gadget in this same kernel, which nobody reads. */
TEST(usb_adapter_that_takes_nothing)
{
	const char *path = "/dev/ttyACM0";
	long long deadline;
	int tty;

	if (lcd_missing(LCD_USB) || shell("modprobe -qa dummy_hcd cdc_acm g_serial"))
		SKIP(return, "the kernel has no emulated USB serial gadget");
	for (deadline = now_ms() + WAIT_MS; access(path, F_OK) && pause_until(deadline);)
		continue;
	EXPECT_EQ(0, shell("smartlcdctl attach %s --background >/dev/null 2>&1", path));
	tty = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	expect_timely_detach(_metadata, tty, path);
	EXPECT_EQ(0, shell("rmmod g_serial dummy_hcd"));
	close(tty);
}

TEST_HARNESS_MAIN
