// SPDX-License-Identifier: GPL-2.0-only
/* Numbers and strings through vp/. */
#include "lib/fixtures.h"

static const char *const definitions[] = {
	"n16 0x080000", "u16 0x080002 unsigned", "d1 0x080004 decimals=1",
	"n32 0x020000", "u32 0x020004 unsigned", "d3 0x020008 decimals=3", "f 0x02000c float",
	"n64 0x030000", "u64 0x030008 unsigned", "d2 0x030010 decimals=2",
	"reg 0xffff21", "text 0x01ff80", "last 0x08fffe",
};

static void define_all(struct __test_metadata *_metadata)
{
	for (size_t i = 0; i < ARRAY_SIZE(definitions); i++)
		NEW_VP("%s", definitions[i]);
}

TEST_F(topway, values)
{
	static const struct {
		const char *name;
		const char *written;
		const char *stored;	/* as the simulator prints it */
		const char *read;
	} values[] = {
		{ "n16", "32767", "32767", "32767" },
		{ "n16", "-32768", "-32768", "-32768" },
		{ "n16", "08", "8", "8" },
		{ "n16", "010", "10", "10" },
		{ "n16", "0xffff", "-1", "-1" },
		{ "n16", " \t+12 \r", "12", "12" },
		{ "n16", "0x3a3e", "14910", "14910" },		/* an ack */
		{ "u16", "65535", "-1", "65535" },
		{ "u16", "0", "0", "0" },
		{ "d1", "23.5", "235", "23.5" },
		{ "d1", "23", "230", "23.0" },
		{ "d1", "0.25", "3", "0.3" },
		{ "d1", "-0.25", "-3", "-0.3" },
		{ "d1", "0.2499999999999999999999", "2", "0.2" },
		{ "d1", "-0.04", "0", "0.0" },
		{ "d1", "-3276.8", "-32768", "-3276.8" },
		{ "d1", "0x10", "16", "1.6" },
		{ "n32", "2147483647", "2147483647", "2147483647" },
		{ "n32", "-2147483648", "-2147483648", "-2147483648" },
		{ "u32", "4294967295", "-1", "4294967295" },
		{ "d3", "-0.001", "-1", "-0.001" },
		{ "f", "23.5", "1102839808", "23.5" },
		{ "f", "-0.1", "-1110651699", "-0.1" },
		{ "f", "0x3fc00000", "1069547520", "1.5" },
		{ "n64", "9223372036854775807", "9223372036854775807", "9223372036854775807" },
		{ "n64", "-9223372036854775808", "-9223372036854775808", "-9223372036854775808" },
		{ "u64", "18446744073709551615", "-1", "18446744073709551615" },
		{ "d2", "92233720368547758.07", "9223372036854775807", "92233720368547758.07" },
		{ "reg", "17", "17", "17" },
		{ "last", "-7", "-7", "-7" },
		{ "text", " two  words ", " two  words ", " two  words " },
		{ "text", "crlf\r", "crlf", "crlf" },
		{ "text", "lines\n", "lines\\x0a", "lines\n" },
		{ "text", "\xaa\xb0", "\\xaa\\xb0", "\xaa\xb0" },
		{ "text", "", "", "" },
	};

	define_all(_metadata);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++) {
		char file[32];

		snprintf(file, sizeof(file), "vp/%s", values[i].name);
		EXPECT_EQ(0, lcd_echo(&lcd, file, "%s", values[i].written))
			TH_LOG("'%s' to %s", values[i].written, file);
		EXPECT_SIM(values[i].stored, "read %lld", lcd_address(lcd.fd, values[i].name));
		EXPECT_FILE(values[i].read, file);
	}

	EXPECT_EQ(0, lcd_write_file(&lcd, "vp/n16", "5", 1));
	EXPECT_FILE("5", "vp/n16");
	ECHO_TO("vp/text", "%s", repeated('x', 127));
	EXPECT_SIM(repeated('x', 127), "read 0x01ff80");
	EXPECT_FILE(repeated('x', 127), "vp/text");
}

TEST_F(topway, bad_values)
{
	static const struct refusal refusals[] = {
		{ "vp/n16", "32768", ERANGE },
		{ "vp/n16", "-32769", ERANGE },
		{ "vp/n16", "0x10000", ERANGE },
		{ "vp/n16", "18446744073709551617", ERANGE },
		{ "vp/n16", "12abc", EINVAL },
		{ "vp/n16", "", EINVAL },
		{ "vp/n16", "-", EINVAL },
		{ "vp/n16", "0x", EINVAL },
		{ "vp/n16", "1 2", EINVAL },
		{ "vp/n16", "--1", EINVAL },
		{ "vp/u16", "65536", ERANGE },
		{ "vp/u16", "-1", ERANGE },
		{ "vp/d1", "3276.75", ERANGE },
		{ "vp/d1", "1,5", EINVAL },
		{ "vp/d1", "1.2.3", EINVAL },
		{ "vp/n32", "2147483648", ERANGE },
		{ "vp/u32", "4294967296", ERANGE },
		{ "vp/f", "1000000000000000000000000000000000000000", ERANGE },
		{ "vp/f", "warm", EINVAL },
		{ "vp/n64", "9223372036854775808", ERANGE },
		{ "vp/u64", "18446744073709551616", ERANGE },
		{ "vp/d2", "92233720368547758.08", ERANGE },
		{ "vp/reg", "256", ERANGE },
		{ "vp/reg", "-1", ERANGE },
	};
	size_t page = getpagesize();

	define_all(_metadata);
	EXPECT_EQ(-EMSGSIZE, lcd_echo(&lcd, "vp/text", "%s", repeated('x', 128)));
	EXPECT_EQ(-EINVAL, lcd_write_file(&lcd, "vp/text", "a\0b", 3));
	EXPECT_EQ(-EINVAL, lcd_write_file(&lcd, "vp/n16", "1\0002", 3));
	/* sysfs cuts this to a page of zeros, which would pass for a number. */
	EXPECT_EQ(-EMSGSIZE, lcd_echo(&lcd, "vp/n16", "%s1", repeated('0', page)));
	expect_refusals(_metadata, refusals, ARRAY_SIZE(refusals));
}

TEST_F(topway, panel_is_always_asked_and_told)
{
	NEW_VP("n 0x080000");
	NEW_VP("alias 0x080000 decimals=2");
	ECHO_TO("vp/n", "5");
	SIM("write 0x080000 6");
	EXPECT_FILE("6", "vp/n");
	EXPECT_FILE("0.06", "vp/alias");
	ECHO_TO("vp/n", "6");
	ECHO_TO("vp/n", "6");
	EXPECT_SIM("3", "writes 0x080000");
	EXPECT_SIM("3", "get vp_writes");
}

TEST_F(topway, async_keeps_the_newest)
{
	NEW_VP("n 0x080000 async");
	ECHO_TO("window", "0");
	SIM("set busy on");
	for (int i = 1; i <= 50; i++)
		ECHO_TO("vp/n", "%d", i);
	EXPECT_SIM("0", "read 0x080000");
	SIM("set busy off");
	EXPECT_FILE("50", "vp/n");
	ECHO_TO("sync", "1");
	EXPECT_GE(2, sim_number(sim, "writes 0x080000"));
	EXPECT_LE(48, lcd_number(&lcd, "stats/superseded"));
}

TEST_F(topway, volatile_sends_every_value)
{
	NEW_VP("step 0x080000 async volatile");
	SIM("set busy on");
	for (int i = 1; i <= 20; i++)
		ECHO_TO("vp/step", "%d", i);
	/* It holds for the address, whoever writes it. */
	for (int i = 21; i <= 30; i++)
		ASSERT_EQ(0, QUEUE_ITEM(.address = 0x080000, .value = i));
	SIM("set busy off");
	ECHO_TO("sync", "1");
	ASSERT_EQ(0, fsync(lcd.fd));
	EXPECT_SIM("30", "writes 0x080000");
	EXPECT_SIM("30", "read 0x080000");
}

static int watch(const char *file)
{
	int fd = lcd_open_file(&lcd, file, O_RDONLY);
	char text[16];

	return read(fd, text, sizeof(text)) > 0 ? fd : -1;
}

TEST_F(topway, files_wake_poll)
{
	int temp, raw, other, label;
	char text[16] = "";

	NEW_VP("temp 0x080000 decimals=1");
	NEW_VP("raw 0x080000");
	NEW_VP("other 0x080002");
	NEW_VP("label 0x000000");
	temp = watch("vp/temp");
	raw = watch("vp/raw");
	other = watch("vp/other");
	label = watch("vp/label");
	EXPECT_EQ(0, lcd_poll(temp, POLLPRI, 0));

	SIM("edit 0x080000 215");
	EXPECT_TRUE(lcd_poll(temp, POLLPRI, WAIT_MS) & POLLPRI);
	EXPECT_TRUE(lcd_poll(raw, POLLPRI, WAIT_MS) & POLLPRI);
	ASSERT_EQ(5, pread(temp, text, sizeof(text), 0));
	EXPECT_STREQ("21.5\n", text);
	EXPECT_EQ(0, lcd_poll(temp, POLLPRI, 0));

	SIM("edit 0x000000 typed");
	EXPECT_TRUE(lcd_poll(label, POLLPRI, WAIT_MS) & POLLPRI);
	EXPECT_EQ(0, lcd_poll(other, POLLPRI, 0));
}

TEST_F(topway, timer_reports_its_end)
{
	struct smartlcd_event event;

	SIM("set timer-tick 10");
	NEW_VP("timer 0x02ffe4");
	NEW_VP("control 0xffff01");
	ECHO_TO("vp/timer", "3");
	ECHO_TO("vp/control", "1");
	WAIT_EVENT(VP, &event);
	EXPECT_EQ(0x02ffe4, event.vp.address);
	EXPECT_EQ(0, event.vp.value);
	EXPECT_FILE("0", "vp/timer");

	/* Timers and registers are volatile, so a redraw does not start it again. */
	RECOUNT();
	ECHO_TO("panel/redraw", "1");
	EXPECT_SIM("0", "writes 0x02ffe4");
	EXPECT_SIM("0", "frames 3b");
}

TEST_HARNESS_MAIN
