// SPDX-License-Identifier: GPL-2.0-only
/* A panel that reboots gets everything back with no help, and one that did not is left alone. */
#include "lib/faults.h"
#include "lib/scene.h"
#include "lib/wirings.h"

#define BURST	0x081000
#define PICTURE	0x048000

FIXTURE_SETUP(wiring)
{
	LCD_SETUP(&self->lcd, .sim = variant->sim);
	ASSERT_EQ(0, scene_draw(&self->lcd));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "set boot-junk 20"));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "clear"));
}

FIXTURE_TEARDOWN(wiring)
{
	LCD_TEARDOWN(&self->lcd);
}

/* The code of the last frame that changed the panel. */
static const char *last_change(struct lcd *lcd)
{
	int code_at = sim_is(&lcd->sim, "framing", "basic") ? 2 : 6;
	char *log = strdup(sim_text(&lcd->sim, "log"));
	static char last[3];

	for (char *frame = strtok(log, " "); frame; frame = strtok(NULL, " ")) {
		char code[3] = {};

		if (strncmp(frame, "aa", 2) || strlen(frame) < 12)
			continue;
		memcpy(code, frame + code_at, 2);
		if (!strstr("00 30 31 32 3c 3e 43 45 49 83", code))
			strcpy(last, code);
	}
	free(log);
	return last;
}

TEST_F(wiring, while_idle)
{
	struct lcd *lcd = &self->lcd;
	struct smartlcd_event event;

	ASSERT_EQ(0, lcd_silence(lcd, "power off"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set power on"));
	ASSERT_EQ(0, scene_wait(lcd));
	EXPECT_EQ(0, lcd_wait_event(lcd->fd, SMARTLCD_EVENT_REBOOT, &event));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_STREQ("70", last_change(lcd));
	EXPECT_LE(1, lcd_number(lcd, "stats/restores"));
}

TEST_F(wiring, in_a_burst)
{
	struct smartlcd_item items[200] = {};
	struct lcd *lcd = &self->lcd;
	int err;

	for (size_t i = 0; i < ARRAY_SIZE(items); i++) {
		items[i].address = BURST + 16 * i;
		items[i].value = i + 1;
	}
	ASSERT_EQ(0, lcd_expect_faults(lcd, 100));
	ASSERT_EQ(0, sim_do(&lcd->sim, "reboot 1900"));
	err = lcd_write(lcd->fd, items, ARRAY_SIZE(items), 0);
	ASSERT_TRUE(!err || is_silence(err));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get boots = 1"));
	ASSERT_EQ(0, scene_wait(lcd));

	/* Also those confirmed just before the power went. */
	for (size_t i = 0; i < ARRAY_SIZE(items); i++) {
		if (err && items[i].status != SMARTLCD_STATUS_CONFIRMED)
			continue;
		ASSERT_EQ(0, sim_wait(&lcd->sim, "read %u = %zu", items[i].address, i + 1));
	}
}

TEST_F(wiring, in_a_bitmap)
{
	struct lcd *lcd = &self->lcd;
	uint8_t bits[4096];
	int err;

	for (size_t i = 0; i < sizeof(bits); i++)
		bits[i] = 1 + i % 251;
	ASSERT_EQ(0, lcd_expect_faults(lcd, 100));
	ASSERT_EQ(0, sim_do(&lcd->sim, "reboot 2500"));
	err = lcd_set_data(lcd->fd, PICTURE, bits, sizeof(bits));
	ASSERT_TRUE(!err || is_silence(err));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get boots = 1"));
	ASSERT_EQ(0, scene_wait(lcd));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_TRUE(err || sim_holds(&lcd->sim, PICTURE, bits, sizeof(bits)));
}

TEST_F(wiring, pulled_cable_overwrites_nothing)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_silence(lcd, "cable out"));
	/* The user carries on, and even clears some of the values. */
	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 0 99", SCENE_N16));
	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 0", SCENE_N32));
	ASSERT_EQ(0, sim_do(&lcd->sim, "page 2"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_EQ(0, lcd_wait_text(lcd, "panel/page", "2"));
	EXPECT_EQ(0, sim_number(&lcd->sim, "get vp_writes"));
	EXPECT_EQ(0, lcd_number(lcd, "stats/restores"));
}

TEST_HARNESS_MAIN
