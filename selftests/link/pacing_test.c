// SPDX-License-Identifier: GPL-2.0-only
/* The file "pacing": what each setting puts on the wire, and how auto falls back and returns. */
#include "lib/faults.h"
#include "lib/workload.h"

#define BURST	60

TEST_F(topway, file_takes_three_words)
{
	static const char * const words[] = { "single", "pipelined", "auto" };
	static const struct refusal bad[] = {
		{ "pacing", "", EINVAL },
		{ "pacing", "1", EINVAL },
		{ "pacing", "singl", EINVAL },
		{ "pacing", "single auto", EINVAL },
	};

	EXPECT_FILE("auto", "pacing");
	expect_refusals(_metadata, bad, ARRAY_SIZE(bad));
	EXPECT_FILE("auto", "pacing");
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		ECHO_TO("pacing", "%s", words[i]);
		EXPECT_FILE(words[i], "pacing");
	}
	EXPECT_FILE("", "quirks");
	EXPECT_EQ(-EACCES, lcd_echo(&lcd, "quirks", "echo"));
	lcd.noisy = true;
}

FIXTURE(pacing) {};

FIXTURE_VARIANT(pacing) {
	const char *sim;
};

FIXTURE_VARIANT_ADD(pacing, acks) { "--acks on" };
FIXTURE_VARIANT_ADD(pacing, no_acks) { "--acks off" };

FIXTURE_SETUP(pacing)
{
	HOLD_PLAINLY(variant->sim);
}

FIXTURE_TEARDOWN(pacing)
{
	LCD_TEARDOWN(&lcd);
}

static void expect_only_plain_commands(struct __test_metadata *_metadata)
{
	EXPECT_SIM("0", "frames 82");
	EXPECT_SIM("0", "frames 83");
	EXPECT_SIM("0", "frames 00");
	EXPECT_SIM("0", "get naks");
}

/* Told the framing, the driver needs no unused command even to find the panel. */
TEST_F(pacing, single_from_the_start)
{
	ECHO_TO("pacing", "single");
	/* A retry would overlap a late answer, and a loaded machine must cause none. */
	ECHO_TO("timeout_ms", "10000");
	lcd.config.framing = SMARTLCD_FRAMING_BASIC;
	START_PLAINLY();
	EXPECT_EQ(sim_is(sim, "acks", "on"), lcd_number(&lcd, "acks"));
	run_workload(_metadata);
	expect_only_plain_commands(_metadata);
	EXPECT_SIM("0", "get overlapped");
	expect_quirks(_metadata, NULL, NULL);
}

TEST_F(pacing, single_set_later_recovers_with_plain_commands)
{
	START_PLAINLY();
	ECHO_TO("pacing", "single");
	ASSERT_EQ(0, lcd_recover(&lcd));
	SIM("clear");
	SIM("fault frame lose code=3d nth=5");
	SIM("fault reply lose code=3e nth=9");
	run_workload(_metadata);
	EXPECT_SIM("2", "get faults");
	expect_only_plain_commands(_metadata);
}

/* Each of these numbers is too far from the next to share a frame or a read-back with it. */
static int write_burst(void)
{
	struct smartlcd_item items[BURST];
	static int round;

	add_numbers(items, BURST, N16_AT(1000), 600, ++round);
	return sim_do(sim, "clear") ?: lcd_write(lcd.fd, items, BURST, 0);
}

static bool was_pipelined(void)
{
	return sim_number(sim, "get overlapped") >= BURST / 2;
}

static void expect_pipelining_again(struct __test_metadata *_metadata)
{
	long long deadline = now_ms() + 2 * WAIT_MS;

	do {
		ASSERT_LT(now_ms(), deadline);
		ASSERT_EQ(0, write_burst());
	} while (!was_pipelined() || *lcd_text(&lcd, "quirks"));
	expect_memory(_metadata);
}

TEST_F(pacing, pipelined_fills_the_line)
{
	ECHO_TO("pacing", "pipelined");
	START_PLAINLY();
	run_workload(_metadata);
	EXPECT_LT(0, sim_number(sim, "frames 82"));
	ASSERT_EQ(0, write_burst());
	EXPECT_TRUE(was_pipelined());
}

TEST_F(pacing, pipelined_never_falls_back)
{
	struct smartlcd_item items[4];
	int err;

	ECHO_TO("pacing", "pipelined");
	START_PLAINLY();
	ECHO_TO("timeout_ms", "50");
	SIM("quirk deaf-after-frame");
	/* Each is lost until it has failed often enough to go alone. */
	add_numbers(items, ARRAY_SIZE(items), N16_AT(1000), 600, 1);
	err = lcd_write(lcd.fd, items, ARRAY_SIZE(items), 0);
	/* A loaded machine can outlast so short a timeout. */
	ASSERT_TRUE(!err || is_silence(err));
	if (!err)
		expect_memory(_metadata);
	EXPECT_LT(0, sim_number(sim, "get deaf_hits"));
	EXPECT_FILE("", "quirks");
}

TEST_F(pacing, auto_falls_back_and_returns)
{
	START_PLAINLY();
	ASSERT_EQ(0, write_burst());
	EXPECT_TRUE(was_pipelined());

	SIM("quirk deaf-while-sending");
	ASSERT_EQ(0, write_burst());
	expect_memory(_metadata);
	expect_quirks(_metadata, "single-frames", NULL);
	EXPECT_FILE("auto", "pacing");

	SIM("quirk clear");
	expect_pipelining_again(_metadata);
	EXPECT_STREQ("", events_since());
}

/* Noise may cost any call its tries, and may look like any quirk. */
TEST_F(pacing, auto_gets_over_a_burst_of_noise)
{
	struct smartlcd_item items[BURST];

	START_PLAINLY();
	SIM("fault frame lose rate=0.5 count=40");
	add_numbers(items, BURST, N16_AT(0), 2, 1);
	lcd_write(lcd.fd, items, BURST, 0);
	write_burst();
	EXPECT_LT(10, sim_number(sim, "get faults"));
	SIM("fault clear");
	ASSERT_EQ(0, lcd_recover(&lcd));
	ASSERT_EQ(0, lcd_write(lcd.fd, items, BURST, 0));
	expect_pipelining_again(_metadata);
}

TEST_HARNESS_MAIN
