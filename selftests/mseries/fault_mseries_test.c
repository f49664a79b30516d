// SPDX-License-Identifier: GPL-2.0-only
/* An M-Series panel on a faulty line, and one that goes away. */
#include "lib/faults.h"
#include "lib/harness.h"

#define LIMIT_S	240

FIXTURE(mseries) {
	struct lcd lcd;
	struct sweep sweep;
};

FIXTURE_SETUP(mseries)
{
	LCD_SETUP(&self->lcd, .mseries = true, .baud = 115200, .sim = "--boot-time 0");
	ASSERT_EQ(0, lcd_echo(&self->lcd, "new_vp", "temp text x=10 y=20"));
	ASSERT_EQ(0, sweep_begin(&self->sweep, &self->lcd));
}

FIXTURE_TEARDOWN(mseries)
{
	EXPECT_EQ(0, sweep_end(&self->sweep));
	LCD_TEARDOWN(&self->lcd);
}

TEST_F_TIMEOUT(mseries, field, LIMIT_S)
{
	struct sweep *sweep = &self->sweep;
	struct lcd *lcd = &self->lcd;

	while (sweep_next(sweep)) {
		int err = lcd_echo(lcd, "vp/temp", "%d", sweep->round);

		if (!err)
			ASSERT_EQ(sweep->round, sim_number(&lcd->sim, "text 10 20"));
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

TEST_F_TIMEOUT(mseries, list_of_shapes, LIMIT_S)
{
	struct sweep *sweep = &self->sweep;
	struct smartlcd_shape shapes[3];
	struct lcd *lcd = &self->lcd;
	char text[16];

	while (sweep_next(sweep)) {
		struct smartlcd_draw draw = {
			.shapes = lcd_ptr(shapes), .count = ARRAY_SIZE(shapes),
		};
		int err;

		for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
			shapes[i] = (struct smartlcd_shape){
				.type = SMARTLCD_SHAPE_TEXT,
				.text = lcd_ptr(text),
				.len = sprintf(text, "%d", sweep->round),
				.y0 = 100 * i,
			};
		err = lcd_ioctl(lcd->fd, SMARTLCD_IOC_DRAW, &draw);
		ASSERT_EQ(!err, draw.done == ARRAY_SIZE(shapes));
		for (unsigned int i = 0; i < draw.done; i++)
			ASSERT_EQ(sweep->round, sim_number(&lcd->sim, "text 0 %u", 100 * i));
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

TEST_F(mseries, late_ack_is_not_credited_to_the_next_command)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame lose code=39 rate=1"));
	/* Wherever in the recovery it arrives. */
	for (int timeouts = 2; timeouts <= 6; timeouts += 2) {
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault ack late code=37 ms=%d",
				    timeouts * SHORT_TIMEOUT_MS));
		ASSERT_EQ(0, lcd_recover(lcd));
		EXPECT_TRUE(is_silence(lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_BRIGHTNESS, 5)));
	}
	EXPECT_EQ(100, sim_number(&lcd->sim, "get brightness"));
}

TEST_F(mseries, calibration_is_not_repeated)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, sim_do(&lcd->sim, "fault ack lose code=7e"));
	EXPECT_EQ(-ETIMEDOUT, lcd_ioctl(lcd->fd, SMARTLCD_IOC_CALIBRATE, NULL));
	ASSERT_EQ(0, lcd_recover(lcd));
	EXPECT_EQ(1, sim_number(&lcd->sim, "get calibrations"));
}

TEST_F(mseries, report_cut_at_every_offset)
{
	struct lcd *lcd = &self->lcd;
	struct smartlcd_event event;

	for (int offset = 1; offset < 5; offset++) {
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault event cut offset=%d", offset));
		ASSERT_EQ(0, sim_do(&lcd->sim, "touch 150 180"));
		ASSERT_EQ(0, lcd_recover(lcd));
		ASSERT_EQ(0, sim_do(&lcd->sim, "touch 700 %d", offset));
		do {
			ASSERT_EQ(0, lcd_wait_event(lcd->fd, SMARTLCD_EVENT_TOUCH, &event));
		} while (event.touch.x != 700);
		EXPECT_EQ(offset, event.touch.y);
	}
}

TEST_F(mseries, redrawn_when_the_link_returns)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "late text x=10 y=90 async"));
	ASSERT_EQ(0, PATIENTLY(lcd_echo(lcd, "vp/temp", "23.5")));
	ASSERT_EQ(0, PATIENTLY(lcd_echo(lcd, "panel/brightness", "40")));
	ASSERT_EQ(0, lcd_silence(lcd, "power off"));
	EXPECT_EQ(-ENOLINK, lcd_echo(lcd, "vp/temp", "99.9"));
	EXPECT_EQ(0, lcd_echo(lcd, "vp/late", "kept"));

	ASSERT_EQ(0, sim_do(&lcd->sim, "set power on"));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "text 10 20 = 23.5"));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "text 10 90 = kept"));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "get brightness = 40"));
}

TEST_F(mseries, heartbeat_is_no_error)
{
	struct lcd *lcd = &self->lcd;
	long long naks = lcd_number(lcd, "stats/naks");

	ASSERT_EQ(0, lcd_echo(lcd, "timeout_ms", "10000"));
	ASSERT_EQ(0, lcd_echo(lcd, "heartbeat_ms", "10"));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get probes >= 5"));
	EXPECT_EQ(naks, lcd_number(lcd, "stats/naks"));
	EXPECT_STREQ("0 0", sim_text(&lcd->sim, "get frames calibrations"));
}

TEST_HARNESS_MAIN
