// SPDX-License-Identifier: GPL-2.0-only
/* Finding a panel that starts late, or that is waiting for the rest of a frame. */
#include "lib/faults.h"
#include "lib/harness.h"

#define N16		0x080000
/* More than one question in each framing. */
#define PROBE_BYTES	40

FIXTURE(probe) {
	struct lcd lcd;
	char wiring[32];
};

FIXTURE_VARIANT(probe) {
	const char *sim;
};

FIXTURE_VARIANT_ADD(probe, basic) {
	.sim = "--framing basic --acks off",
};

FIXTURE_VARIANT_ADD(probe, length) {
	.sim = "--framing length --acks on",
};

FIXTURE_VARIANT_ADD(probe, crc) {
	.sim = "--framing crc --acks off",
};

FIXTURE_SETUP(probe)
{
	struct sim *sim = &self->lcd.sim;
	bool acks;

	LCD_PREPARE(&self->lcd, .sim = variant->sim);
	self->lcd.noisy = true;
	acks = sim_is(sim, "acks", "on");
	snprintf(self->wiring, sizeof(self->wiring), "%s %d", sim_text(sim, "get framing"), acks);
	ASSERT_EQ(0, sim_do(sim, "set boot-time 0"));
	ASSERT_EQ(0, lcd_attach(&self->lcd, true));
	ASSERT_EQ(0, lcd_expect_faults(&self->lcd, SHORT_TIMEOUT_MS));
}

FIXTURE_TEARDOWN(probe)
{
	LCD_TEARDOWN(&self->lcd);
}

/* Once the link is up, its framing and acks. */
static const char *found_wiring(struct lcd *lcd)
{
	static char found[64];
	int len;

	if (lcd_recover(lcd))
		return "no link";
	len = sprintf(found, "%.16s", lcd_text(lcd, "framing"));
	sprintf(found + len, " %.16s", lcd_text(lcd, "acks"));
	return found;
}

TEST_F(probe, off_at_attach_and_starts_with_junk)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, sim_do(&lcd->sim, "set power off"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set boot-junk 300"));
	ASSERT_EQ(SMARTLCD_STATE_DOWN, lcd_start(lcd));
	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "early %u async", N16));
	ASSERT_EQ(0, lcd_echo(lcd, "vp/early", "42"));

	ASSERT_EQ(0, sim_do(&lcd->sim, "set power on"));
	EXPECT_EQ(0, sim_wait(&lcd->sim, "read %u = 42", N16));
	EXPECT_STREQ(self->wiring, found_wiring(lcd));
	EXPECT_STREQ("1.06", lcd_text(lcd, "firmware"));
}

TEST_F_TIMEOUT(probe, powers_up_at_every_byte, 300)
{
	struct lcd *lcd = &self->lcd;

	for (int unheard = 1; unheard <= PROBE_BYTES; unheard++) {
		/* The reboot ends the stall, and drops what arrived during it. */
		ASSERT_EQ(0, sim_do(&lcd->sim, "stall 600000"));
		ASSERT_EQ(0, sim_do(&lcd->sim, "reboot %d", unheard));
		ASSERT_LE(0, lcd_start(lcd));
		ASSERT_STREQ(self->wiring, found_wiring(lcd)) {
			TH_LOG("the panel missed %d bytes", unheard);
		}
	}
	EXPECT_STREQ("0 0", sim_text(&lcd->sim, "get vp_writes page"));
}

/* A length-framed panel reads a basic handshake as a length of 12492. */
TEST_F_TIMEOUT(probe, wedged_before_attach, 60)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_detach(lcd));
	ASSERT_EQ(3, write(lcd->tty, "\xaa\x30\xcc", 3));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get pending = 3"));
	ASSERT_EQ(0, lcd_attach(lcd, true));
	ASSERT_EQ(0, lcd_expect_faults(lcd, SHORT_TIMEOUT_MS));
	ASSERT_LE(0, lcd_start(lcd));
	EXPECT_STREQ(self->wiring, found_wiring(lcd));
}

TEST_F_TIMEOUT(probe, wedged_by_the_longest_length, 60)
{
	struct lcd *lcd = &self->lcd;
	long long start;

	ASSERT_LE(0, lcd_start(lcd));
	ASSERT_EQ(0, PATIENTLY(lcd_set(lcd->fd, N16, 1)));
	ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame insert code=3d offset=1 bytes=ffff"));
	start = now_ms();
	ASSERT_EQ(0, PATIENTLY(lcd_set(lcd->fd, N16 + 2, 2)));
	TH_LOG("written after %lld ms", now_ms() - start);
	EXPECT_STREQ("1 2", sim_text(&lcd->sim, "read %u 2", N16));
	EXPECT_EQ(1, sim_number(&lcd->sim, "get faults"));
	EXPECT_EQ(0, lcd_number(lcd, "stats/restores"));
}

TEST_HARNESS_MAIN
