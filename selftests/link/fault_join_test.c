// SPDX-License-Identifier: GPL-2.0-only
/* Without a CRC, what follows a reply that was cut short can complete it. */
#include "lib/faults.h"
#include "lib/traffic.h"
#include "lib/wirings.h"

#define NEIGHBOURS	8
/* Of their reply, in basic framing and with a length. */
#define FIRST_VALUE_AT	7
#define LAST_VALUE_END	(FIRST_VALUE_AT + 2 + 2 * NEIGHBOURS)

FIXTURE_SETUP(wiring)
{
	LCD_SETUP(&self->lcd, .sim = variant->sim);
	ASSERT_EQ(0, lcd_echo(&self->lcd, "heartbeat_ms", "0"));
}

FIXTURE_TEARDOWN(wiring)
{
	LCD_TEARDOWN(&self->lcd);
}

/* At one of these offsets, the next reply's tail is where this one's should be. */
TEST_F(wiring, cut_reply_never_gives_the_next_ones_bytes)
{
	struct smartlcd_item items[NEIGHBOURS + 1];
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 1 2 3 4 5 6 7 8", N16_AT(0)));
	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 9", N16_AT(100)));
	ASSERT_EQ(0, lcd_expect_faults(lcd, SHORT_TIMEOUT_MS));

	for (int offset = FIRST_VALUE_AT; offset < LAST_VALUE_END; offset++) {
		items_count_up(items, ARRAY_SIZE(items), N16_AT(0), 2, 0);
		items[NEIGHBOURS].address = N16_AT(100);
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault reply cut code=83 offset=%d", offset));
		ASSERT_EQ(0, PATIENTLY(lcd_read(lcd->fd, items, ARRAY_SIZE(items))));
		for (int i = 0; i <= NEIGHBOURS; i++)
			ASSERT_EQ(i + 1, items[i].value) TH_LOG("cut at %d", offset);
		ASSERT_EQ(0, lcd_recover(lcd));
	}
	EXPECT_EQ(LAST_VALUE_END - FIRST_VALUE_AT, sim_number(&lcd->sim, "get faults"));
}

TEST_F(wiring, value_that_ends_like_a_frame_is_read_twice)
{
	struct lcd *lcd = &self->lcd;
	/* The start of an N16's reply. */
	long long value = sim_is(&lcd->sim, "framing", "basic") ? 0xaa3e4679 : 0xaa00073e4679;
	struct smartlcd_item item = { .address = N64_AT(0) };

	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u %lld", item.address, value));
	ASSERT_EQ(0, sim_do(&lcd->sim, "clear"));
	ASSERT_EQ(0, lcd_read(lcd->fd, &item, 1));
	EXPECT_EQ(value, item.value);
	EXPECT_EQ(sim_is(&lcd->sim, "framing", "crc") ? 1 : 2, sim_number(&lcd->sim, "frames 49"));
	EXPECT_EQ(0, lcd_number(lcd, "stats/retries"));
}

TEST_HARNESS_MAIN
