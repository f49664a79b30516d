// SPDX-License-Identifier: GPL-2.0-only
/* Whatever one fault does to a read, it never gives another variable's value, or an old one. */
#include "lib/sweep_fixture.h"

#define N16	0x080000
#define STRING	0x000080

/* Their replies carry no address, so a late or repeated one fits the next read. */
TEST_F_TIMEOUT(wiring, one_after_another, SWEEP_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;

	while (sweep_next(sweep)) {
		int first = sweep->round * 10, err = 0;

		ASSERT_EQ(0, sim_do(&lcd->sim, "write %u %d %d", N16, first, first + 1));
		for (int i = 0; i < 2; i++) {
			struct smartlcd_item item = { .address = N16 + 2 * i };
			int result = lcd_read(lcd->fd, &item, 1);

			if (!result)
				ASSERT_EQ(first + i, item.value);
			err = err ?: result;
		}
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

TEST_F_TIMEOUT(wiring, batch, SWEEP_LIMIT_S)
{
	static const uint32_t addresses[] = { STRING, STRING + 128, N16, N16 + 0x100 };
	char texts[2][LCD_STRING_SIZE];
	struct lcd *lcd = &self->lcd;

	while (sweep_next(sweep)) {
		struct smartlcd_item items[ARRAY_SIZE(addresses)] = {};
		int first = sweep->round * 10, err;

		for (int i = 0; i < (int)ARRAY_SIZE(items); i++) {
			ASSERT_EQ(0, sim_do(&lcd->sim, "write %u %d", addresses[i], first + i));
			items[i].address = addresses[i];
			if (addresses[i] < N16) {
				items[i].data = lcd_ptr(texts[i]);
				items[i].len = LCD_STRING_SIZE;
			}
		}
		err = lcd_read(lcd->fd, items, ARRAY_SIZE(items));

		for (int i = 0; i < (int)ARRAY_SIZE(items); i++) {
			if (err && items[i].status != SMARTLCD_STATUS_CONFIRMED)
				continue;
			ASSERT_EQ(first + i, items[i].data ? to_number(texts[i]) : items[i].value);
		}
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

TEST_HARNESS_MAIN
