// SPDX-License-Identifier: GPL-2.0-only
/* Confirming writes to a panel that sends no acks. */
#define PANEL_OPTIONS	"--framing basic --acks off"
#include "lib/delivery.h"

static struct smartlcd_item items[100];

TEST_F(panel, plain_writes_are_read_back)
{
	items_count_up(items, 100, N16_AT(0), 2, 1);
	ASSERT_EQ(0, lcd_write(self->first, items, 100, 0));
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[0].status);
	EXPECT_TRAFFIC("82:080000x100 83:080000x100", 211 + 11);

	ASSERT_EQ(0, lcd_set_string(self->first, STRING_AT(1), "hi"));
	EXPECT_TRAFFIC("42:000080 43:000080", 13 + 10);

	ASSERT_EQ(0, lcd_set_u32(self->first, SMARTLCD_IOC_SET_PAGE, 2));
	EXPECT_TRAFFIC("70 32", 8 + 6);

	/* Neighbours share a read, whose reply names its address and so needs no fence. */
	items_count_up(items, 20, N16_AT(0), 4, 1);
	ASSERT_EQ(0, lcd_write(self->first, items, 20, 0));
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[19].status);
	EXPECT_EQ(20 * N16_FRAME_BYTES + RUN_FRAME_BYTES,
		  sim_number(&self->lcd.sim, "get rx_bytes"));
	EXPECT_PANEL("aa830008000027cc33c33c", "log 1");

	/* Those that are far apart have one each. */
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "clear"));
	items_count_up(items, 100, N16_AT(0), 64, 1);
	ASSERT_EQ(0, lcd_write(self->first, items, 100, 0));
	EXPECT_EQ(100 * (N16_FRAME_BYTES + RUN_FRAME_BYTES),
		  sim_number(&self->lcd.sim, "get rx_bytes"));
}

TEST_F(panel, volatile_write_is_not_read_back)
{
	const struct traffic *traffic;

	items_count_up(items, 1, N16_AT(0), 0, 1);
	items[0].flags = SMARTLCD_ITEM_VOLATILE;
	ASSERT_EQ(0, lcd_write(self->first, items, 1, 0));
	EXPECT_EQ(SMARTLCD_STATUS_UNVERIFIED, items[0].status);
	traffic = traffic_take(&self->lcd);
	EXPECT_STREQ("3d:080000=1", traffic->text);
	EXPECT_EQ(1U, traffic->fences);
}

TEST_F(panel, lost_write_is_noticed_and_sent_again)
{
	items_count_up(items, 50, N16_AT(0), 4, 1);
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame lose code=3d nth=20"));
	ASSERT_EQ(0, lcd_write(self->first, items, 50, 0));
	EXPECT_EQ(0, items_missing(&self->lcd, items, 50));
	EXPECT_PANEL("1 50", "get faults vp_writes");
}

TEST_F(panel, value_that_never_sticks_fails_alone)
{
	items_count_up(items, 3, N16_AT(0), 4, 1);
	items[1].address = N32_AT(0);
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame nak code=44 rate=1"));
	EXPECT_EQ(-EIO, lcd_write(self->first, items, 3, 0));
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[0].status);
	EXPECT_NE(SMARTLCD_STATUS_CONFIRMED, items[1].status);
	EXPECT_EQ(EIO, (int)items[1].error);
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[2].status);
	EXPECT_PANEL("3", "frames 44");

	ASSERT_EQ(0, lcd_post(self->first, N32_AT(0), 5, 0));
	EXPECT_EQ(-EIO, lcd_fsync(self->first));
}

TEST_HARNESS_MAIN
