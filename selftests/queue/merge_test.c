// SPDX-License-Identifier: GPL-2.0-only
/* Which writes and reads share a frame, and which never do. */
#include "lib/delivery.h"

static struct smartlcd_item items[1000];

TEST_F(panel, lone_write_is_one_frame)
{
	ASSERT_EQ(0, lcd_set(self->first, N16_AT(0), 5));
	EXPECT_PANEL("12", "get rx_bytes");
	EXPECT_TRAFFIC("3d:080000=5", 12);
}

TEST_F(panel, adjacent_numbers_share_a_frame)
{
	long long sent = lcd_number(&self->lcd, "stats/tx_bytes");

	items_count_up(items, 100, N16_AT(0), 2, 1);
	ASSERT_EQ(0, lcd_write(self->first, items, 100, 0));
	EXPECT_EQ(0, items_missing(&self->lcd, items, 100));
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[99].status);
	EXPECT_EQ(sent + 211, lcd_number(&self->lcd, "stats/tx_bytes"));
	EXPECT_EQ(99, lcd_number(&self->lcd, "stats/merged"));
	EXPECT_TRAFFIC("82:080000x100", 211);

	items_count_up(items, 3, N32_AT(0), 4, 100000);
	items_count_up(items + 3, 2, N64_AT(0), 8, -5000000000LL);
	ASSERT_EQ(0, lcd_write(self->first, items, 5, 0));
	EXPECT_PANEL("100000 100001 100002", "read %u 3", N32_AT(0));
	EXPECT_PANEL("-5000000000 -4999999999", "read %u 2", N64_AT(0));
	EXPECT_TRAFFIC("82:020000x3 82:030000x2", 23 + 27);

	items_count_up(items, 1000, N16_AT(0), 2, 1000);
	ASSERT_EQ(0, lcd_write(self->first, items, 1000, 0));
	EXPECT_EQ(0, items_missing(&self->lcd, items, 1000));
	EXPECT_EQ(2000U + 4 * RUN_FRAME_BYTES, traffic_take(&self->lcd)->bytes);
}

TEST_F(panel, order_within_a_batch_does_not_matter)
{
	/* Each is coprime to 100, so it visits every address once; 99 goes downwards. */
	static const unsigned int steps[] = { 99, 37, 51 };

	for (size_t round = 0; round < ARRAY_SIZE(steps); round++) {
		for (unsigned int i = 0; i < 100; i++)
			items_count_up(&items[i], 1, N16_AT((i + 1) * steps[round] % 100), 0, i);
		ASSERT_EQ(0, lcd_write(self->first, items, 100, 0));
		EXPECT_EQ(0, items_missing(&self->lcd, items, 100));
		EXPECT_TRAFFIC("82:080000x100", 211);
	}
}

TEST_F(panel, equal_values_become_a_fill_where_shorter)
{
	items_count_up(items, 200, N16_AT(0), 2, 0);
	for (int i = 0; i < 200; i++)
		items[i].value = 7;
	ASSERT_EQ(0, lcd_write(self->first, items, 200, 0));
	EXPECT_EQ(0, items_missing(&self->lcd, items, 200));
	EXPECT_TRAFFIC("3f:080000x200", 14);

	items_count_up(items, 10, N16_AT(0), 2, 100);
	items_count_up(items + 190, 10, N16_AT(190), 2, 200);
	ASSERT_EQ(0, lcd_write(self->first, items, 200, 0));
	EXPECT_EQ(0, items_missing(&self->lcd, items, 200));
	EXPECT_TRAFFIC("82:080000x10 3f:080014x180 82:08017cx10", 31 + 14 + 31);

	items[4].value = items[3].value;
	items[5].value = items[3].value;
	ASSERT_EQ(0, lcd_write(self->first, items, 10, 0));
	EXPECT_TRAFFIC("82:080000x10", 31);
}

TEST_F(panel, adjacent_reads_share_a_frame)
{
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "write %u 10 -11 12 13 14", N16_AT(0)));
	items_count_up(items, 100, N16_AT(99), -2, 0);
	for (int i = 0; i < 100; i++)
		items[i].value = 0;
	ASSERT_EQ(0, lcd_read(self->first, items, 100));
	EXPECT_EQ(10, items[99].value);
	EXPECT_EQ(-11, items[98].value);
	EXPECT_EQ(0, items_missing(&self->lcd, items, 100));
	EXPECT_TRAFFIC("83:080000x100", 11);
}

TEST_F(panel, callers_share_a_frame)
{
	ASSERT_EQ(0, lcd_echo(&self->lcd, "new_vp", "third %#x async", N16_AT(2)));
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(3), 4, 0));
	ASSERT_EQ(0, lcd_post(self->second, N16_AT(1), 2, 0));
	ASSERT_EQ(0, lcd_echo(&self->lcd, "vp/third", "3"));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 1, 0));
	RELEASE_AND_SYNC();
	EXPECT_PANEL("1 2 3 4", "read %u 4", N16_AT(0));
	EXPECT_TRAFFIC("82:080000x4", 19);
}

/* Bridging the gap would be shorter, and the driver even knows what was there. */
TEST_F(panel, gap_is_never_written)
{
	ASSERT_EQ(0, lcd_set(self->first, N16_AT(2), 50));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "write %u 51", N16_AT(2)));
	items_count_up(items, 2, N16_AT(0), 2, 1);
	items_count_up(items + 2, 2, N16_AT(3), 2, 4);
	ASSERT_EQ(0, lcd_write(self->first, items, 4, 0));
	EXPECT_PANEL("1 2 51 4 5 0", "read %u 6", N16_AT(0));
	EXPECT_PANEL("1 1 1 1 1 0", "writes %u 6", N16_AT(0));
	EXPECT_TRAFFIC("3d:080004=50 82:080000x2 82:080006x2", 12 + 15 + 15);
}

TEST_F(panel, unchanged_value_is_still_sent)
{
	ASSERT_EQ(0, lcd_set(self->first, N16_AT(0), 5));
	ASSERT_EQ(0, lcd_set(self->first, N16_AT(0), 5));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 5, 0));
	ASSERT_EQ(0, lcd_fsync(self->first));
	ASSERT_EQ(0, lcd_set(self->first, N16_AT(1), 0));
	EXPECT_TRAFFIC("3d:080000=5 3d:080000=5 3d:080000=5 3d:080002=0", 48);
}

TEST_F(panel, newer_asynchronous_value_replaces_an_unsent_one)
{
	ASSERT_EQ(0, lcd_echo(&self->lcd, "new_vp", "label 0x000080 async"));
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	for (int value = 1; value <= 1000; value++) {
		int err = lcd_post(self->first, N16_AT(0), value, 0);

		ASSERT_EQ(0, err);
	}
	RELEASE_AND_SYNC();
	EXPECT_EQ(999, lcd_number(&self->lcd, "stats/superseded"));
	EXPECT_TRAFFIC("3d:080000=1000", 12);

	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_echo(&self->lcd, "vp/label", "a"));
	ASSERT_EQ(0, lcd_echo(&self->lcd, "vp/label", "a much longer text"));
	ASSERT_EQ(0, lcd_echo(&self->lcd, "vp/label", "last"));
	RELEASE_AND_SYNC();
	EXPECT_PANEL("last", "read 0x000080");
	EXPECT_TRAFFIC("42:000080", 15);
}

TEST_F(panel, another_callers_value_is_replaced_only_once_it_has_closed)
{
	int brief = lcd_open(&self->lcd, O_WRONLY);

	ASSERT_LE(0, brief);
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_post(brief, N16_AT(0), 1, 0));
	close(brief);
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 2, 0));
	ASSERT_EQ(0, lcd_post(self->second, N16_AT(0), 3, 0));
	RELEASE_AND_SYNC();
	EXPECT_TRAFFIC("3d:080000=2 3d:080000=3", 24);
}

TEST_F(panel, volatile_item_is_neither_replaced_nor_merged)
{
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 1, SMARTLCD_ITEM_VOLATILE));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 1, SMARTLCD_ITEM_VOLATILE));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(1), 2, SMARTLCD_ITEM_VOLATILE));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(1), 3, 0));
	RELEASE_AND_SYNC();
	EXPECT_TRAFFIC("3d:080000=1 3d:080000=1 3d:080002=2 3d:080002=3", 48);
}

TEST_F(panel, volatile_address_holds_for_every_caller)
{
	const uint32_t timer = 0x02ffe0, buzzer_register = 0xffff20;

	ASSERT_EQ(0, lcd_echo(&self->lcd, "new_vp", "step %#x volatile async", N16_AT(0)));
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 1, 0));
	ASSERT_EQ(0, lcd_echo(&self->lcd, "vp/step", "2"));
	ASSERT_EQ(0, lcd_post(self->second, N16_AT(0), 3, 0));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 4, 0));
	RELEASE_AND_SYNC();
	EXPECT_TRAFFIC("3d:080000=1 3d:080000=2 3d:080000=3 3d:080000=4", 48);

	ASSERT_EQ(0, traffic_hold(&self->lcd));
	for (int value = 1; value <= 2; value++) {
		ASSERT_EQ(0, lcd_post(self->first, timer, value, 0));
		ASSERT_EQ(0, lcd_post(self->first, buzzer_register, value, 0));
	}
	RELEASE_AND_SYNC();
	EXPECT_TRAFFIC("44:02ffe0 3b:ffff20 44:02ffe0 3b:ffff20", 2 * (14 + 11));
}

/* The simulated panel ends a frame at the first CC 33 C3 3C, as a real one may. */
TEST_F(panel, merging_never_forms_a_frame_tail)
{
	static const uint16_t values[] = { 1, 0xcc33, 0xc33c, 2, 0x00cc, 0x33c3, 0x3c00, 3 };

	items_count_up(items, 204, N16_AT(0), 2, 1);
	for (size_t i = 0; i < ARRAY_SIZE(values); i++)
		items[i].value = (int16_t)values[i];
	ASSERT_EQ(0, lcd_write(self->first, items, ARRAY_SIZE(values), 0));
	EXPECT_EQ(0, items_missing(&self->lcd, items, ARRAY_SIZE(values)));
	EXPECT_EQ(3U, traffic_take(&self->lcd)->count);

	/* Here the count of 0xcc values would begin it. */
	items_count_up(items, 0xcc, N16_AT(0), 2, 1);
	items[0].value = 0x33c3;
	items[1].value = 0x3c00;
	ASSERT_EQ(0, lcd_write(self->first, items, 0xcc, 0));
	EXPECT_EQ(0, items_missing(&self->lcd, items, 0xcc));
	EXPECT_EQ(2U, traffic_take(&self->lcd)->count);

	EXPECT_EQ(-EILSEQ, lcd_set(self->first, N32_AT(0), (int32_t)0xcc33c33c));
	EXPECT_PANEL("0", "get rx_bytes");
}

TEST_HARNESS_MAIN
