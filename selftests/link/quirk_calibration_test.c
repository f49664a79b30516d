// SPDX-License-Identifier: GPL-2.0-only
/* A panel that is deaf for 8 s while somebody calibrates it, with default settings. */
#include "lib/workload.h"

FIXTURE(deaf) {};

FIXTURE_VARIANT(deaf) {
	const char *sim;
	bool mseries;
	bool idle;	/* only the heartbeat finds it deaf */
};

FIXTURE_VARIANT_ADD(deaf, acks) { "--acks on" };
FIXTURE_VARIANT_ADD(deaf, early_acks) { "--quirk early-ack", .idle = true };
FIXTURE_VARIANT_ADD(deaf, no_acks) { "--acks off" };
FIXTURE_VARIANT_ADD(deaf, mseries) { "", .mseries = true };
FIXTURE_VARIANT_ADD(deaf, mseries_early_acks) { "--quirk early-ack", true, .idle = true };

FIXTURE_SETUP(deaf)
{
	ATTACH_PLAINLY(variant->sim, .mseries = variant->mseries);
}

FIXTURE_TEARDOWN(deaf)
{
	LCD_TEARDOWN(&lcd);
}

TEST_F(deaf, calibrates_once_and_stays_up)
{
	const char *heard = variant->mseries ? "probes" : "frames";

	SIM("quirk deaf-calibration");
	EXPECT_EQ(0, lcd_echo(&lcd, "panel/calibrate", "1"));
	SIM_WAIT("get calibrations > 0");
	if (variant->idle)
		SIM_WAIT("get %s > %lld", heard, sim_number(sim, "get %s", heard));
	EXPECT_EQ(0, CALL_U32(SET_BRIGHTNESS, 40));
	EXPECT_SIM("1 40", "get calibrations brightness");
	EXPECT_STREQ("", events_since());
	expect_quirks(_metadata, NULL, NULL);
}

TEST_HARNESS_MAIN
