// SPDX-License-Identifier: GPL-2.0-only
/* The heartbeat, and how a link that goes down and comes back looks to applications. */
#include <sys/socket.h>
#include <linux/netlink.h>

#include "lib/faults.h"
#include "lib/harness.h"

#define N16	0x080000

FIXTURE(link) {
	struct lcd lcd;
};

FIXTURE_SETUP(link)
{
	LCD_SETUP(&self->lcd, .sim = "--boot-time 0");
}

FIXTURE_TEARDOWN(link)
{
	LCD_TEARDOWN(&self->lcd);
}

TEST_F(link, heartbeat_reports_each_page_once)
{
	struct lcd *lcd = &self->lcd;
	struct smartlcd_event event;

	ASSERT_EQ(0, lcd_echo(lcd, "heartbeat_ms", "10"));
	for (unsigned int page = 3; page <= 4; page++) {
		ASSERT_EQ(0, sim_do(&lcd->sim, "page %u", page));
		ASSERT_EQ(0, lcd_next_event(lcd->fd, &event, WAIT_MS));
		EXPECT_EQ(SMARTLCD_EVENT_PAGE, event.type);
		EXPECT_EQ(page, event.page.page);
		ASSERT_EQ(0, sim_do(&lcd->sim, "clear"));
		ASSERT_EQ(0, sim_wait(&lcd->sim, "frames 32 >= 3"));
		EXPECT_EQ(-ETIMEDOUT, lcd_next_event(lcd->fd, &event, 0));
	}
	EXPECT_EQ(0, sim_number(&lcd->sim, "get vp_writes"));
}

/* Read @fd as a poller must before it waits again. */
static bool rearm(int fd)
{
	char text[16];

	return pread(fd, text, sizeof(text), 0) > 0;
}

static bool got_change_uevent(int listener, struct lcd *lcd)
{
	char message[2048], ending[32];
	size_t len = sprintf(ending, "/smartlcd%u", lcd->index);

	while (lcd_poll(listener, POLLIN, WAIT_MS)) {
		ssize_t got = recv(listener, message, sizeof(message) - 1, 0);

		if (got <= 0)
			continue;
		message[got] = '\0';
		if (!strncmp(message, "change@", 7) && strlen(message) > len &&
		    !strcmp(message + strlen(message) - len, ending))
			return true;
	}
	return false;
}

TEST_F(link, changes_reach_events_pollers_and_udev)
{
	struct sockaddr_nl kernel = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	int listener = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT), room = 8 << 20;
	struct lcd *lcd = &self->lcd;
	int state = lcd_open_file(lcd, "state", O_RDONLY);

	if (listener < 0)
		SKIP(return, "this kernel has no uevent socket");
	/* Other panels' events must not crowd ours out. */
	ASSERT_EQ(0, setsockopt(listener, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof(room)));
	ASSERT_EQ(0, bind(listener, (struct sockaddr *)&kernel, sizeof(kernel)));
	ASSERT_TRUE(rearm(state));

	ASSERT_EQ(0, lcd_silence(lcd, "cable out"));
	EXPECT_EQ(0, lcd_wait_link(lcd->fd, SMARTLCD_STATE_DOWN));
	EXPECT_TRUE(lcd_poll(state, POLLPRI, WAIT_MS) & POLLPRI);
	EXPECT_TRUE(got_change_uevent(listener, lcd));

	ASSERT_TRUE(rearm(state));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	EXPECT_EQ(0, lcd_wait_link(lcd->fd, SMARTLCD_STATE_UP));
	EXPECT_TRUE(lcd_poll(state, POLLPRI, WAIT_MS) & POLLPRI);
	EXPECT_TRUE(got_change_uevent(listener, lcd));
}

TEST_F(link, down_fails_calls_and_keeps_plain_asynchronous_writes)
{
	struct smartlcd_item once = {
		.address = N16 + 4, .flags = SMARTLCD_ITEM_VOLATILE, .value = 3,
	};
	struct smartlcd_item plain = { .address = N16 + 2, .value = 2 };
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "kept %u async", N16));
	ASSERT_EQ(0, lcd_silence(lcd, "cable out"));

	EXPECT_EQ(-ENOLINK, lcd_write(lcd->fd, &plain, 1, 0));
	EXPECT_EQ(SMARTLCD_STATUS_NOT_SENT, plain.status);
	EXPECT_EQ(-ENOLINK, lcd_cat(lcd, "vp/kept"));
	EXPECT_EQ(-ENOLINK, lcd_echo(lcd, "panel/page", "1"));
	EXPECT_EQ(-ENOLINK, lcd_echo(lcd, "panel/beep", "100"));
	EXPECT_EQ(-ENOLINK, lcd_write(lcd->fd, &once, 1, SMARTLCD_BATCH_ASYNC));
	for (int value = 1; value <= 20; value++)
		ASSERT_EQ(0, lcd_echo(lcd, "vp/kept", "%d", value));
	EXPECT_EQ(-ENOLINK, lcd_echo(lcd, "sync", "1"));

	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	ASSERT_EQ(0, PATIENTLY(lcd_echo(lcd, "sync", "1")));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_STREQ("20 0 0", sim_text(&lcd->sim, "read %u 3", N16));
	EXPECT_STREQ("0 0", sim_text(&lcd->sim, "get page buzzing"));
	EXPECT_EQ(0, sim_number(&lcd->sim, "frames 7a"));
}

TEST_F(link, write_in_flight_when_the_cable_is_pulled)
{
	struct smartlcd_item kept = { .address = N16, .value = 1 };
	struct smartlcd_item waited = { .address = N16 + 8, .value = 2 };
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable out"));
	ASSERT_EQ(0, lcd_expect_faults(lcd, SHORT_TIMEOUT_MS));
	ASSERT_EQ(0, lcd_write(lcd->fd, &kept, 1, SMARTLCD_BATCH_ASYNC));
	EXPECT_TRUE(is_silence(lcd_write(lcd->fd, &waited, 1, 0)));
	EXPECT_EQ(waited.error == ETIMEDOUT ? SMARTLCD_STATUS_UNKNOWN : SMARTLCD_STATUS_NOT_SENT,
		  waited.status);
	ASSERT_EQ(0, lcd_wait_text(lcd, "state", "down"));

	/* Probing goes on even with the heartbeat off. */
	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "read %u = 1", N16));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_EQ(0, sim_number(&lcd->sim, "writes %u", N16 + 8));
}

TEST_F(link, found_again_at_the_rate_of_the_attach)
{
	struct smartlcd_baud baud = { .baud = 57600, .touch_mode = SMARTLCD_TOUCH_DOWN };
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_set(lcd->fd, N16, 8));
	ASSERT_EQ(0, lcd_expect_faults(lcd, 1000));
	ASSERT_EQ(0, lcd_ioctl(lcd->fd, SMARTLCD_IOC_SET_BAUD, &baud));
	ASSERT_EQ(0, lcd_silence(lcd, "power off"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set power on"));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "read %u = 8", N16));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "get baud touch_mode = 115200 down"));
	EXPECT_EQ(0, lcd_wait_text(lcd, "baud", "115200"));
}

TEST_HARNESS_MAIN
