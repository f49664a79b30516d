// SPDX-License-Identifier: GPL-2.0-only
/* A plain attach works with M-Series panels and lines that depart from the manual. */
#include "lib/faults.h"
#include "lib/shapes.h"
#include "lib/workload.h"

FIXTURE(quirk) {};

FIXTURE_VARIANT(quirk) {
	const char *sim;
	const char *learnt;
	const char *may_learn;
};

FIXTURE_VARIANT_ADD(quirk, none) { "" };
FIXTURE_VARIANT_ADD(quirk, no_nak) { "--quirk no-nak", "no-nak" };
FIXTURE_VARIANT_ADD(quirk, echo) { "--quirk echo=collide", "echo", "single-frames" };
FIXTURE_VARIANT_ADD(quirk, deaf_after_frame) { "--quirk deaf-after-frame", "", "single-frames" };
FIXTURE_VARIANT_ADD(quirk, deaf_picture) { "--quirk deaf-slow" };

FIXTURE_SETUP(quirk)
{
	ATTACH_PLAINLY(variant->sim, .mseries = true);
}

FIXTURE_TEARDOWN(quirk)
{
	LCD_TEARDOWN(&lcd);
}

/* Wait until the idle driver has sent something @times over. */
static int heartbeats(int times)
{
	int err = 0;

	while (!err && times--)
		err = sim_wait(sim, "get rx_bytes > %lld", sim_number(sim, "get rx_bytes"));
	return err;
}

TEST_F(quirk, comes_up_draws_and_stays_up)
{
	struct smartlcd_shape shapes[10] = { SHAPE(PICTURE, .x0 = 300, .y0 = 300, .picture = 6) };

	/* The bytes of an ACK, a NAK, a touch and a switch are all in here. */
	for (size_t i = 1; i < ARRAY_SIZE(shapes); i++)
		shapes[i] = SHAPE(PIXEL, .x0 = 0x40 + i, .y0 = 0x20, .fg = 0x061541);
	NEW_VP("temp text x=40 y=120");
	ECHO_TO("vp/temp", "A @A");
	ASSERT_EQ(0, CALL_WITH(DRAW, draw, lcd_ptr(shapes), .count = ARRAY_SIZE(shapes)));
	ASSERT_EQ(0, CALL_U32(SET_BRIGHTNESS, 6));
	ASSERT_EQ(0, heartbeats(3));
	ECHO_TO("vp/temp", "23.5");

	EXPECT_SIM("23.5", "text 40 120");
	EXPECT_SIM("6", "picture 300 300");
	EXPECT_SIM("9", "count-pixels 0 0 200 100 061541");
	EXPECT_SIM("6", "get brightness");
	EXPECT_STREQ("", events_since());
	EXPECT_FILE("0", "stats/restores");
	expect_quirks(_metadata, variant->learnt, variant->may_learn);

	/* Whatever it has learnt, the driver still knows a dead panel. */
	SIM("set power off");
	EXPECT_TRUE(is_silence(CALL_U32(SET_BRIGHTNESS, 6)));
	WAIT_STATE("down");
}

TEST_HARNESS_MAIN
