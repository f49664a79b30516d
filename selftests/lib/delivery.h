/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture of the tests of delivery: one panel, and two open files. */
#ifndef SELFTESTS_DELIVERY_H
#define SELFTESTS_DELIVERY_H

#include "harness.h"
#include "traffic.h"

#ifndef PANEL_OPTIONS
#define PANEL_OPTIONS	"--framing basic --acks on"
#endif

FIXTURE(panel) {
	struct lcd lcd;
	int first;
	int second;
};

FIXTURE_SETUP(panel)
{
	LCD_SETUP(&self->lcd, .sim = PANEL_OPTIONS, .timeout_ms = LONGEST_TIMEOUT_MS);
	self->first = self->lcd.fd;
	self->second = lcd_open(&self->lcd, O_RDWR);
	ASSERT_LE(0, self->second);
}

FIXTURE_TEARDOWN(panel)
{
	close(self->second);
	LCD_TEARDOWN(&self->lcd);
}

/* Check the frames since the last look, and their size. */
#define EXPECT_TRAFFIC(frames, size) do {					\
	const struct traffic *traffic_ = traffic_take(&self->lcd);		\
										\
	EXPECT_STREQ(frames, traffic_->text);					\
	EXPECT_EQ(size, (int)traffic_->bytes);					\
} while (0)

#define EXPECT_PANEL(text, ...)	EXPECT_STREQ(text, sim_text(&self->lcd.sim, __VA_ARGS__))

/* End traffic_hold(), and wait for every caller's writes. */
#define RELEASE_AND_SYNC() do {							\
	ASSERT_EQ(0, traffic_release(&self->lcd));				\
	ASSERT_EQ(0, lcd_echo(&self->lcd, "sync", "1"));			\
} while (0)

/* For a test that loses frames: time out soon, and let the driver resynchronise. */
#define EXPECT_LOSSES() do {							\
	self->lcd.noisy = true;							\
	ASSERT_EQ(0, lcd_echo(&self->lcd, "timeout_ms", "500"));		\
} while (0)

#endif
