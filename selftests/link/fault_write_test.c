// SPDX-License-Identifier: GPL-2.0-only
/* Whatever one fault does to a plain write, it is retried, and confirmed only if it landed. */
#include "lib/sweep_fixture.h"

#define N16	0x080000

TEST_F_TIMEOUT(wiring, one_number, SWEEP_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;

	while (sweep_next(sweep)) {
		int err = lcd_set(lcd->fd, N16, sweep->round);

		if (!err)
			ASSERT_EQ(sweep->round, sim_number(&lcd->sim, "read %u", N16));
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
	EXPECT_LT(0, lcd_number(lcd, "stats/timeouts"));
	EXPECT_LT(0, lcd_number(lcd, "stats/retries"));
}

/* Five frames in flight, whose acks do not say which one is missing. */
TEST_F_TIMEOUT(wiring, burst, SWEEP_LIMIT_S)
{
	static const uint32_t addresses[] = {
		N16, N16 + 2, N16 + 4, N16 + 0x100, 0x020000, 0x030000, 0x000080,
	};
	struct smartlcd_item items[ARRAY_SIZE(addresses)];
	const size_t last = ARRAY_SIZE(items) - 1;
	struct lcd *lcd = &self->lcd;
	char text[16];

	while (sweep_next(sweep)) {
		int first = sweep->round * 10, err;

		for (size_t i = 0; i < last; i++)
			items[i] = (struct smartlcd_item){
				.address = addresses[i], .value = first + i,
			};
		items[last] = (struct smartlcd_item){
			.address = addresses[last],
			.data = lcd_ptr(text),
			.len = sprintf(text, "%zu", first + last),
		};
		err = lcd_write(lcd->fd, items, ARRAY_SIZE(items), 0);

		for (int i = 0; i <= (int)last; i++) {
			if (err && items[i].status != SMARTLCD_STATUS_CONFIRMED)
				continue;
			ASSERT_EQ(SMARTLCD_STATUS_CONFIRMED, items[i].status);
			ASSERT_EQ(first + i, sim_number(&lcd->sim, "read %u", addresses[i]));
		}
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

TEST_HARNESS_MAIN
