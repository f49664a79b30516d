/* SPDX-License-Identifier: GPL-2.0-only */
/* A TOPWAY panel in each wiring, and a sweep of faults for it. */
#ifndef SELFTESTS_SWEEP_FIXTURE_H
#define SELFTESTS_SWEEP_FIXTURE_H

#include "faults.h"
#include "wirings.h"

#define SWEEP_LIMIT_S	240

static struct sweep the_sweep, *const sweep = &the_sweep;

FIXTURE_SETUP(wiring)
{
	LCD_SETUP(&self->lcd, .sim = variant->sim);
	ASSERT_EQ(0, sweep_begin(sweep, &self->lcd));
}

FIXTURE_TEARDOWN(wiring)
{
	EXPECT_EQ(0, sweep_end(sweep));
	/* No fault of the line is evidence of a reboot. */
	EXPECT_EQ(0, lcd_number(&self->lcd, "stats/restores"));
	LCD_TEARDOWN(&self->lcd);
}

#endif
