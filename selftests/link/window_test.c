// SPDX-License-Identifier: GPL-2.0-only
/* The window of unconfirmed bytes, and what answers without an identity can prove. */
#include "lib/delivery.h"

#define BURST	300

static struct smartlcd_item items[BURST];

TEST_F(panel, window_bounds_unconfirmed_bytes)
{
	static const int windows[] = { 0, 100, 200 };

	for (size_t i = 0; i < ARRAY_SIZE(windows); i++) {
		long long before = lcd_number(&self->lcd, "stats/tx_bytes"), sent;
		long long deadline = now_ms() + WAIT_MS;

		items_count_up(items, 50, N16_AT(0), 4, 100 * i + 1);
		ASSERT_EQ(0, lcd_echo(&self->lcd, "window", "%d", windows[i]));
		ASSERT_EQ(0, sim_do(&self->lcd.sim, "set busy on"));
		ASSERT_EQ(0, lcd_write(self->first, items, 50, SMARTLCD_BATCH_ASYNC));
		while (lcd_number(&self->lcd, "stats/tx_bytes") - before <= windows[i] / 2 &&
		       pause_until(deadline))
			continue;
		/* No condition shows that nothing more will come. Load cannot fail this. */
		usleep(100000);
		sent = lcd_number(&self->lcd, "stats/tx_bytes") - before;
		EXPECT_LT(windows[i] / 2, sent);
		EXPECT_GE(windows[i] ?: N16_FRAME_BYTES, sent);
		ASSERT_EQ(0, sim_do(&self->lcd.sim, "set busy off"));
		ASSERT_EQ(0, lcd_fsync(self->first));
		EXPECT_EQ(0, items_missing(&self->lcd, items, 50));
	}
}

TEST_F(panel, burst_spends_little_on_confirmation)
{
	const struct traffic *traffic;

	items_count_up(items, BURST, N16_AT(0), 4, 1);
	ASSERT_EQ(0, lcd_write(self->first, items, BURST, 0));
	traffic = traffic_take(&self->lcd);
	EXPECT_EQ(BURST * N16_FRAME_BYTES, (int)traffic->bytes);
	EXPECT_GE(traffic->bytes / 10, traffic->fences * RUN_FRAME_BYTES);
}

TEST_F_TIMEOUT(panel, window_shrinks_after_a_loss_and_grows_back, 120)
{
	long long window = lcd_number(&self->lcd, "window");
	int bursts = 0;

	EXPECT_LOSSES();
	EXPECT_EQ(window, lcd_number(&self->lcd, "window_now"));
	items_count_up(items, BURST, N16_AT(0), 4, 1);
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame lose code=3d nth=30"));
	ASSERT_EQ(0, lcd_write(self->first, items, 40, 0));
	EXPECT_GT(window, lcd_number(&self->lcd, "window_now"));
	EXPECT_EQ(window, lcd_number(&self->lcd, "window"));

	ASSERT_EQ(0, lcd_echo(&self->lcd, "timeout_ms", "%d", LONGEST_TIMEOUT_MS));
	while (lcd_number(&self->lcd, "window_now") < window) {
		ASSERT_GT(100, bursts++);
		ASSERT_EQ(0, lcd_write(self->first, items, BURST, 0));
	}
	EXPECT_EQ(window, lcd_number(&self->lcd, "window_now"));
}

TEST_F(panel, small_receive_buffer_loses_no_write)
{
	EXPECT_LOSSES();
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "set rx-buffer 64"));
	/* On a loaded machine the stall can be over before the burst begins. */
	for (int round = 1; !sim_number(&self->lcd.sim, "get overflowed"); round++) {
		ASSERT_GE(10, round);
		items_count_up(items, BURST, N16_AT(0), 4, 1000 * round);
		ASSERT_EQ(0, sim_do(&self->lcd.sim, "stall 300"));
		ASSERT_EQ(0, lcd_write(self->first, items, BURST, 0));
		EXPECT_EQ(0, items_missing(&self->lcd, items, BURST));
	}
}

/* The acks that do come must not be credited to the frames in order. */
TEST_F(panel, lost_frame_in_a_burst_is_sent_again)
{
	static const int places[] = { 1, 25, 60 };

	EXPECT_LOSSES();
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		items_count_up(items, 60, N16_AT(0), 4, 100 * i + 1);
		ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame lose code=3d nth=%d", places[i]));
		ASSERT_EQ(0, lcd_write(self->first, items, 60, 0));
		EXPECT_EQ(0, items_missing(&self->lcd, items, 60));
	}
	EXPECT_PANEL("3", "get faults");
}

TEST_F(panel, lost_volatile_write_is_not_confirmed_or_repeated)
{
	EXPECT_LOSSES();
	items_count_up(items, 3, N16_AT(0), 4, 1);
	for (int i = 0; i < 3; i++)
		items[i].flags = SMARTLCD_ITEM_VOLATILE;
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame lose code=3d"));
	EXPECT_EQ(-ETIMEDOUT, lcd_write(self->first, items, 3, 0));
	EXPECT_EQ(SMARTLCD_STATUS_UNKNOWN, items[0].status);
	EXPECT_PANEL("0", "writes %u", N16_AT(0));
	for (int i = 1; i < 3; i++) {
		long long writes = sim_number(&self->lcd.sim, "writes %u", items[i].address);

		EXPECT_GE(1, writes);
		EXPECT_LE(items[i].status == SMARTLCD_STATUS_CONFIRMED, writes);
	}
}

/* The reply to a read of one number, or of a string, does not say whose it is. */
TEST_F(panel, late_or_lost_reply_is_not_given_to_the_next_read)
{
	char texts[3][LCD_STRING_SIZE];

	EXPECT_LOSSES();
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "write %u 11 22", N16_AT(0)));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault reply late code=3e ms=700"));
	EXPECT_EQ(11, lcd_get(self->first, N16_AT(0)));
	EXPECT_EQ(22, lcd_get(self->first, N16_AT(1)));

	for (int i = 0; i < 3; i++) {
		ASSERT_EQ(0, sim_do(&self->lcd.sim, "write %u %c", STRING_AT(i), 'a' + i));
		items[i] = (struct smartlcd_item){
			.address = STRING_AT(i), .data = lcd_ptr(texts[i]), .len = LCD_STRING_SIZE,
		};
	}
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame lose code=43"));
	ASSERT_EQ(0, lcd_read(self->first, items, 3));
	EXPECT_STREQ("a", texts[0]);
	EXPECT_STREQ("b", texts[1]);
	EXPECT_STREQ("c", texts[2]);
	EXPECT_PANEL("2", "get faults");
}

TEST_HARNESS_MAIN
