// SPDX-License-Identifier: GPL-2.0-only
/* A plain attach works with TOPWAY panels and lines that depart from the manual. */
#include "lib/workload.h"

FIXTURE(quirk) {};

FIXTURE_VARIANT(quirk) {
	const char *sim;
	const char *learnt;
	const char *may_learn;
};

FIXTURE_VARIANT_ADD(quirk, none) { "" };
FIXTURE_VARIANT_ADD(quirk, short_memory) { "--quirk short-memory=ignore" };

FIXTURE_VARIANT_ADD(quirk, ignores_83) {
	.sim = "--quirk no-successive-read=ignore", .learnt = "no-successive-read",
};

FIXTURE_VARIANT_ADD(quirk, refuses_83) {
	.sim = "--quirk no-successive-read=refuse", .learnt = "no-successive-read",
};

FIXTURE_VARIANT_ADD(quirk, ignores_82) {
	.sim = "--quirk no-successive-write=ignore", .learnt = "no-successive-write",
};

FIXTURE_VARIANT_ADD(quirk, refuses_82) {
	.sim = "--quirk no-successive-write=refuse", .learnt = "no-successive-write",
};

FIXTURE_VARIANT_ADD(quirk, deaf_after_frame) { "--quirk deaf-after-frame", "single-frames" };
FIXTURE_VARIANT_ADD(quirk, deaf_while_sending) { "--quirk deaf-while-sending", "single-frames" };
FIXTURE_VARIANT_ADD(quirk, stale_page) { "--quirk stale-page" };
FIXTURE_VARIANT_ADD(quirk, nak_without_acks) { "--quirk nak-without-acks" };
FIXTURE_VARIANT_ADD(quirk, echo) { "--quirk echo=clean", "echo", "single-frames" };
FIXTURE_VARIANT_ADD(quirk, echo_that_collides) { "--quirk echo=collide", "echo", "single-frames" };

FIXTURE_SETUP(quirk)
{
	HOLD_PLAINLY(variant->sim);
}

FIXTURE_TEARDOWN(quirk)
{
	EXPECT_SIM("0", "get beyond_wiki");
	LCD_TEARDOWN(&lcd);
}

static void attach_and_work(struct __test_metadata *_metadata, bool acks)
{
	SIM("set acks %s", acks ? "on" : "off");
	START_PLAINLY();
	EXPECT_FILE("basic", "framing");
	EXPECT_FILE(acks ? "1" : "0", "acks");
	/* First, while the driver has had no burst of ours to learn from. */
	append_and_trigger(_metadata, 1);
	run_workload(_metadata);
}

TEST_F(quirk, with_acks)
{
	attach_and_work(_metadata, true);
	expect_quirks(_metadata, variant->learnt, variant->may_learn);
}

TEST_F(quirk, without_acks)
{
	attach_and_work(_metadata, false);
	expect_quirks(_metadata, variant->learnt, variant->may_learn);
}

TEST_HARNESS_MAIN
