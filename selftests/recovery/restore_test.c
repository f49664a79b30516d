// SPDX-License-Identifier: GPL-2.0-only
/* What counts as evidence of a reboot, and what is remembered or forgotten for it. */
#include "lib/faults.h"
#include "lib/harness.h"
#include "lib/scene.h"

#define SENTINEL	0x08e000
#define SPARE		0x082000

FIXTURE(restore) {
	struct lcd lcd;
};

FIXTURE_SETUP(restore)
{
	LCD_SETUP(&self->lcd, .sim = "--boot-time 0");
	ASSERT_EQ(0, scene_draw(&self->lcd));
	ASSERT_EQ(0, lcd_expect_faults(&self->lcd, 200));
}

FIXTURE_TEARDOWN(restore)
{
	LCD_TEARDOWN(&self->lcd);
}

/* Calls wait for a restore, so it is over when this returns. */
static int power_cycle(struct lcd *lcd)
{
	return lcd_silence(lcd, "power off") ?: sim_do(&lcd->sim, "set power on") ?:
	       lcd_recover(lcd);
}

static int set_sentinel(struct lcd *lcd)
{
	return PATIENTLY(lcd_echo(lcd, "sentinel", "%#x", SENTINEL)) ?:
	       lcd_echo(lcd, "heartbeat_ms", "50") ?:
	       sim_wait(&lcd->sim, "read %u != 0", SENTINEL);
}

TEST_F(restore, with_the_default_timing)
{
	struct lcd *lcd = &self->lcd;
	long long start;

	ASSERT_EQ(0, lcd_silence(lcd, "power off"));
	ASSERT_EQ(0, lcd_echo(lcd, "timeout_ms", "500"));
	ASSERT_EQ(0, lcd_echo(lcd, "heartbeat_ms", "1000"));
	/* Long enough for several probes to have gone unheard. */
	ASSERT_EQ(0, sim_do(&lcd->sim, "set boot-time 2000"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set power on"));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get state = running"));
	start = now_ms();
	ASSERT_EQ(0, scene_wait(lcd));
	TH_LOG("restored %lld ms after the panel had booted", now_ms() - start);
}

TEST_F(restore, sentinel_when_idle)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, set_sentinel(lcd));
	EXPECT_EQ(-EADDRINUSE, lcd_set(lcd->fd, SENTINEL, 0));
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(0, sim_do(&lcd->sim, "reboot"));
		ASSERT_EQ(0, scene_wait(lcd));
		ASSERT_EQ(0, sim_wait(&lcd->sim, "read %u != 0", SENTINEL));
	}
}

TEST_F(restore, sentinel_when_never_idle)
{
	long long deadline = now_ms() + WAIT_MS;
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, set_sentinel(lcd));
	ASSERT_EQ(0, sim_do(&lcd->sim, "reboot"));
	while (sim_number(&lcd->sim, "get page") != SCENE_PAGE) {
		ASSERT_LT(now_ms(), deadline);
		ASSERT_EQ(0, PATIENTLY(lcd_set(lcd->fd, SPARE, 1)));
	}
	EXPECT_EQ(0, scene_wait(lcd));
}

/* A restore of the bitmap takes many heartbeats, each of which finds the mark gone. */
TEST_F(restore, sentinel_that_the_project_uses_starves_nobody)
{
	struct smartlcd_item item = { .address = SPARE, .value = 7 };
	struct lcd *lcd = &self->lcd;
	static uint8_t bitmap[8192];
	struct smartlcd_event event;

	memset(bitmap, 0x55, sizeof(bitmap));
	ASSERT_EQ(0, lcd_echo(lcd, "timeout_ms", "10000"));
	ASSERT_EQ(0, lcd_set_data(lcd->fd, 0x048000, bitmap, sizeof(bitmap)));
	ASSERT_EQ(0, set_sentinel(lcd));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set pace on"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "ticker 10 100000 %u", SENTINEL));
	ASSERT_EQ(0, lcd_wait_event(lcd->fd, SMARTLCD_EVENT_REBOOT, &event));
	ASSERT_EQ(0, lcd_write(lcd->fd, &item, 1, SMARTLCD_BATCH_ASYNC));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "read %u = 7", SPARE));
}

TEST_F(restore, intact_sentinel_outweighs_blank_values)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, set_sentinel(lcd));
	ASSERT_EQ(0, lcd_silence(lcd, "cable out"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 0 0", SCENE_N16));
	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 0", SCENE_N32));
	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 0", SCENE_N64));
	ASSERT_EQ(0, sim_do(&lcd->sim, "poke vp %u 00", SCENE_STRING));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_STREQ("0 0", sim_text(&lcd->sim, "read %u 2", SCENE_N16));
	EXPECT_EQ(0, lcd_number(lcd, "stats/restores"));
}

TEST_F(restore, unasked_handshake)
{
	struct lcd *lcd = &self->lcd;
	struct smartlcd_string greeting;

	/* One that was asked for is no evidence, even if it comes late. */
	ASSERT_EQ(0, sim_do(&lcd->sim, "fault reply late code=30 ms=300"));
	ASSERT_EQ(0, PATIENTLY(lcd_ioctl(lcd->fd, SMARTLCD_IOC_HANDSHAKE, &greeting)));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_EQ(0, lcd_number(lcd, "stats/restores"));

	ASSERT_EQ(0, sim_do(&lcd->sim, "set boot-handshake on"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "reboot"));
	EXPECT_EQ(0, scene_wait(lcd));
}

TEST_F(restore, own_reset)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_echo(lcd, "timeout_ms", "1000"));
	ASSERT_EQ(0, lcd_echo(lcd, "panel/reset", "1"));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get boots = 1"));
	EXPECT_EQ(0, scene_wait(lcd));
	EXPECT_EQ(1, sim_number(&lcd->sim, "frames ee"));
}

TEST_F(restore, switched_off_until_a_redraw)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_echo(lcd, "restore", "0"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "clear"));
	ASSERT_EQ(0, power_cycle(lcd));
	EXPECT_STREQ("0 0 63", sim_text(&lcd->sim, "get vp_writes page brightness"));
	EXPECT_EQ(0, lcd_number(lcd, "stats/restores"));

	ASSERT_EQ(0, PATIENTLY(lcd_echo(lcd, "panel/redraw", "1")));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "read %u 2 = 11 -12", SCENE_N16));
}

TEST_F(restore, reported_edits_come_back_as_edited)
{
	struct lcd *lcd = &self->lcd;
	struct smartlcd_event event;

	ASSERT_EQ(0, sim_do(&lcd->sim, "edit %u 77", SCENE_N16));
	ASSERT_EQ(0, sim_do(&lcd->sim, "edit %u typed", SCENE_STRING));
	ASSERT_EQ(0, sim_do(&lcd->sim, "edit %u 78", SPARE));
	ASSERT_EQ(0, sim_do(&lcd->sim, "page 9"));
	ASSERT_EQ(0, lcd_echo(lcd, "heartbeat_ms", "20"));
	do {
		ASSERT_EQ(0, lcd_wait_event(lcd->fd, SMARTLCD_EVENT_PAGE, &event));
	} while (event.page.page != 9);

	ASSERT_EQ(0, power_cycle(lcd));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "get page = 9"));
	EXPECT_STREQ("77 -12", sim_text(&lcd->sim, "read %u 2", SCENE_N16));
	EXPECT_STREQ("typed", sim_text(&lcd->sim, "read %u", SCENE_STRING));
	EXPECT_STREQ("78", sim_text(&lcd->sim, "read %u", SPARE));
}

/* A kept write must neither pass for a value that survived, nor yield to an older one. */
TEST_F(restore, kept_write_lands_on_a_rebooted_panel)
{
	struct smartlcd_item item = { .address = SCENE_N16, .value = 55 };
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_silence(lcd, "power off"));
	ASSERT_EQ(0, lcd_write(lcd->fd, &item, 1, SMARTLCD_BATCH_ASYNC));
	EXPECT_EQ(-ENOLINK, lcd_set(lcd->fd, SCENE_N16 + 2, 56));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set power on"));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get page = %d", SCENE_PAGE));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_STREQ("55 -12", sim_text(&lcd->sim, "read %u 2", SCENE_N16));
}

TEST_F(restore, leaves_out_what_must_not_be_repeated)
{
	struct smartlcd_item command = {
		.address = SPARE, .flags = SMARTLCD_ITEM_VOLATILE, .value = 1,
	};
	struct smartlcd_buzzer buzzer = { .count = 1, .ms = { 100 }, .hz = { 1000 } };
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_echo(lcd, "timeout_ms", "10000"));
	ASSERT_EQ(0, lcd_write(lcd->fd, &command, 1, 0));
	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "trigger %u volatile", SPARE + 2));
	ASSERT_EQ(0, sim_do(&lcd->sim, "edit %u 2", SPARE + 2));
	ASSERT_EQ(0, lcd_set(lcd->fd, 0x02ffe0, 1000));
	ASSERT_EQ(0, lcd_ioctl(lcd->fd, SMARTLCD_IOC_BUZZER, &buzzer));
	ASSERT_EQ(0, lcd_set_u32(lcd->fd, SMARTLCD_IOC_FREEZE, 1));
	ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame nak code=3d count=3"));
	ASSERT_EQ(-EREMOTEIO, lcd_set(lcd->fd, SPARE + 4, 3));

	ASSERT_EQ(0, power_cycle(lcd));
	ASSERT_EQ(0, scene_wait(lcd));
	EXPECT_STREQ("0 0 0", sim_text(&lcd->sim, "read %u 3", SPARE));
	EXPECT_EQ(0, sim_number(&lcd->sim, "read 0x02ffe0"));
	EXPECT_EQ(0, sim_number(&lcd->sim, "get freeze"));
	EXPECT_EQ(1, sim_number(&lcd->sim, "frames 7a"));
}

TEST_F(restore, forgets_a_range_loaded_from_storage)
{
	struct smartlcd_copy from_flash = { .vp = SCENE_N16, .count = 1 };
	struct smartlcd_copy from_usrbin = { .vp = SCENE_N32, .count = 1 };
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_ioctl(lcd->fd, SMARTLCD_IOC_RESTORE, &from_flash));
	ASSERT_EQ(0, lcd_ioctl(lcd->fd, SMARTLCD_IOC_PRELOAD, &from_usrbin));
	ASSERT_EQ(0, power_cycle(lcd));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get page = %d", SCENE_PAGE));
	EXPECT_STREQ("0 -12", sim_text(&lcd->sim, "read %u 2", SCENE_N16));
	EXPECT_EQ(0, sim_number(&lcd->sim, "read %u", SCENE_N32));
}

/* After a reboot, a value written since is back and the scene is not. */
static void expect_scene_forgotten(struct __test_metadata *_metadata, struct lcd *lcd)
{
	ASSERT_EQ(0, PATIENTLY(lcd_set(lcd->fd, SPARE, 5)));
	ASSERT_EQ(0, power_cycle(lcd));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "read %u = 5", SPARE));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_STREQ("0 0", sim_text(&lcd->sim, "read %u 2", SCENE_N16));
	EXPECT_STREQ("", sim_text(&lcd->sim, "read %u", SCENE_STRING));
	EXPECT_EQ(63, sim_number(&lcd->sim, "get brightness"));
}

TEST_F(restore, forgets_everything_on_a_project_change)
{
	ASSERT_EQ(0, lcd_echo(&self->lcd, "timeout_ms", "1000"));
	ASSERT_EQ(0, lcd_set_u32(self->lcd.fd, SMARTLCD_IOC_SET_PROJECT, 2));
	expect_scene_forgotten(_metadata, &self->lcd);
	EXPECT_EQ(1, sim_number(&self->lcd.sim, "frames e1"));
}

TEST_F(restore, forgets_everything_on_a_format)
{
	ASSERT_EQ(0, lcd_ioctl(self->lcd.fd, SMARTLCD_IOC_FORMAT, NULL));
	expect_scene_forgotten(_metadata, &self->lcd);
}

TEST_F(restore, forgets_everything_on_an_upload)
{
	struct smartlcd_raw raw = { .flags = SMARTLCD_RAW_UPLOAD };
	struct lcd *lcd = &self->lcd;
	int fd = lcd_open(lcd, O_RDWR);

	ASSERT_EQ(0, lcd_echo(lcd, "timeout_ms", "1000"));
	ASSERT_EQ(0, lcd_ioctl(fd, SMARTLCD_IOC_RAW, &raw));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get state = ymodem"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "reboot"));
	close(fd);
	expect_scene_forgotten(_metadata, lcd);
}

TEST_HARNESS_MAIN
