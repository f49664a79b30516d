// SPDX-License-Identifier: GPL-2.0-only
/* The files directly under smartlcdN/, and stats/. */
#include <linux/netlink.h>
#include <sys/socket.h>

#include "lib/fixtures.h"

static const char *const readable[] = {
	"state", "protocol", "framing", "acks", "firmware", "baud", "tty", "timeout_ms", "window",
	"bitmap_chunk", "heartbeat_ms", "sentinel", "restore",
};

static const char *const counters[] = {
	"stats/tx_bytes", "stats/rx_bytes", "stats/tx_frames", "stats/naks", "stats/timeouts",
	"stats/retries", "stats/bad_frames", "stats/line_errors", "stats/merged",
	"stats/superseded", "stats/events_lost", "stats/restores", "stats/resyncs",
};

TEST_F(custom, defaults)
{
	LCD_PREPARE(&lcd);
	ASSERT_EQ(0, lcd_attach(&lcd, true));
	EXPECT_FILE("topway", "protocol");
	EXPECT_FILE("115200", "baud");
	EXPECT_FILE("500", "timeout_ms");
	EXPECT_FILE("1280", "window");
	EXPECT_FILE("512", "bitmap_chunk");
	EXPECT_FILE("1000", "heartbeat_ms");
	EXPECT_FILE("none", "sentinel");
	EXPECT_FILE("1", "restore");
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++)
		EXPECT_FILE("0", counters[i]);
}

TEST_F(topway, reading_costs_no_traffic)
{
	for (size_t i = 0; i < ARRAY_SIZE(readable); i++) {
		EXPECT_EQ(0, lcd_cat(&lcd, readable[i]))
			TH_LOG("%s", readable[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(counters); i++)
		EXPECT_LE(0, lcd_number(&lcd, counters[i]));
	EXPECT_SILENCE();
}

TEST_F(topway, ends_of_ranges)
{
	static const char *const accepted[][2] = {
		{ "timeout_ms", "10" }, { "timeout_ms", "60000" },
		{ "window", "0" }, { "window", "65536" },
		{ "bitmap_chunk", "0" }, { "bitmap_chunk", "64" }, { "bitmap_chunk", "98304" },
		{ "heartbeat_ms", "10" }, { "heartbeat_ms", "3600000" }, { "heartbeat_ms", "0" },
		{ "restore", "0" }, { "restore", "1" },
		{ "sentinel", "0x08fffe" }, { "sentinel", "none" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(accepted); i++) {
		ECHO_TO(accepted[i][0], "%s", accepted[i][1]);
		EXPECT_FILE(accepted[i][1], accepted[i][0]);
	}
	ECHO_TO("window", "0100");
	EXPECT_FILE("100", "window");
}

TEST_F(topway, bad_values)
{
	static const struct refusal refusals[] = {
		{ "timeout_ms", "9", ERANGE },
		{ "timeout_ms", "60001", ERANGE },
		{ "timeout_ms", "4294967796", ERANGE },
		{ "timeout_ms", "soon", EINVAL },
		{ "window", "-1", ERANGE },
		{ "window", "65537", ERANGE },
		{ "window", "", EINVAL },
		{ "bitmap_chunk", "100", EINVAL },
		{ "bitmap_chunk", "98368", ERANGE },
		{ "heartbeat_ms", "9", ERANGE },
		{ "heartbeat_ms", "3600001", ERANGE },
		{ "restore", "maybe", EINVAL },
		{ "sentinel", "0x080001", EINVAL },
		{ "sentinel", "0x020000", EINVAL },
		{ "sentinel", "0x080000", EADDRINUSE },
		{ "framing", "crc16", EINVAL },
		{ "acks", "2", EINVAL },
		{ "protocol", "nextion", EINVAL },
		{ "protocol", "mseries", EBUSY },
		{ "baud", "9600", ENODATA },
		{ "state", "down", EACCES },
		{ "firmware", "2", EACCES },
		{ "stats/naks", "0", EACCES },
	};

	NEW_VP("n 0x080000");
	expect_refusals(_metadata, refusals, ARRAY_SIZE(refusals));
	EXPECT_FILE("10000", "timeout_ms");
	EXPECT_FILE("1280", "window");
	EXPECT_FILE("none", "sentinel");
	EXPECT_FILE("up", "state");
}

TEST_F(topway, counters_agree_with_the_panel)
{
	long long tx = lcd_number(&lcd, "stats/tx_bytes"), rx = lcd_number(&lcd, "stats/rx_bytes");
	long long frames = lcd_number(&lcd, "stats/tx_frames");
	long long naks = lcd_number(&lcd, "stats/naks");
	long long retries = lcd_number(&lcd, "stats/retries");

	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080000, 1));
	EXPECT_SIM("12 2 1", "get rx_bytes tx_bytes frames");
	EXPECT_EQ(tx + 12, lcd_number(&lcd, "stats/tx_bytes"));
	EXPECT_EQ(rx + 2, lcd_number(&lcd, "stats/rx_bytes"));
	EXPECT_EQ(frames + 1, lcd_number(&lcd, "stats/tx_frames"));

	SIM("fault frame nak code=3d");
	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080000, 2));
	EXPECT_EQ(naks + 1, lcd_number(&lcd, "stats/naks"));
	EXPECT_EQ(retries + 1, lcd_number(&lcd, "stats/retries"));
}

TEST_F(topway, sync_reports_a_failure_once)
{
	NEW_VP("n 0x080000 async");
	SIM("fault frame nak code=3d count=3");
	ECHO_TO("vp/n", "1");
	EXPECT_EQ(-EREMOTEIO, lcd_echo(&lcd, "sync", "1"));
	EXPECT_EQ(0, lcd_echo(&lcd, "sync", "1"));
	EXPECT_SIM("0", "read 0x080000");
}

static int wait_for_change_uevent(int uevents)
{
	char message[2048], wanted[32];

	snprintf(wanted, sizeof(wanted), "/smartlcd%u", lcd.index);
	while (lcd_poll(uevents, POLLIN, WAIT_MS)) {
		const char *name;

		if (recv(uevents, message, sizeof(message), 0) <= 0)
			continue;
		name = strrchr(message, '/');
		if (!strncmp(message, "change@", 7) && name && !strcmp(name, wanted))
			return 0;
	}
	return -ETIMEDOUT;
}

TEST_F(topway, state_is_announced)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int uevents = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT), room = 1 << 22;
	int state = lcd_open_file(&lcd, "state", O_RDONLY);
	struct smartlcd_event event;
	char text[16] = "";

	lcd.noisy = true;
	ASSERT_EQ(0, setsockopt(uevents, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)));
	ASSERT_EQ(0, bind(uevents, (struct sockaddr *)&kernel, sizeof(kernel)));
	ASSERT_EQ(3, read(state, text, sizeof(text)));

	SIM("set cable out");
	ECHO_TO("timeout_ms", "50");
	ECHO_TO("heartbeat_ms", "50");
	WAIT_EVENT(LINK, &event);
	EXPECT_EQ(SMARTLCD_STATE_DOWN, event.link.state);
	EXPECT_TRUE(lcd_poll(state, POLLPRI, WAIT_MS) & POLLPRI);
	ASSERT_EQ(5, pread(state, text, sizeof(text), 0));
	EXPECT_STREQ("down\n", text);
	EXPECT_EQ(0, wait_for_change_uevent(uevents));

	ECHO_TO("timeout_ms", "500");
	SIM("set cable in");
	WAIT_EVENT(LINK, &event);
	EXPECT_EQ(SMARTLCD_STATE_UP, event.link.state);
	EXPECT_TRUE(lcd_poll(state, POLLPRI, WAIT_MS) & POLLPRI);
}

TEST_HARNESS_MAIN
