// SPDX-License-Identifier: GPL-2.0-only
/* One fault in a page change, a flash write or a bitmap. */
#include "lib/sweep_fixture.h"

#define BITMAP	0x040000

TEST_F_TIMEOUT(wiring, page_and_flash, SWEEP_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;
	uint8_t data[2];
	char hex[8];

	while (sweep_next(sweep)) {
		struct smartlcd_storage flash = { .data = lcd_ptr(data), .len = sizeof(data) };
		int err = lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_PAGE, sweep->round);

		data[0] = sweep->round >> 8;
		data[1] = sweep->round;
		sprintf(hex, "%02x%02x", data[0], data[1]);
		if (!err) {
			ASSERT_EQ(sweep->round, sim_number(&lcd->sim, "get page"));
			err = lcd_ioctl(lcd->fd, SMARTLCD_IOC_FLASH_WRITE, &flash);
		}
		if (!err)
			ASSERT_STREQ(hex, sim_text(&lcd->sim, "peek flash 0 2"));
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

/* After lost data the panel takes the next frames for pixels, and acknowledges them. */
TEST_F_TIMEOUT(wiring, bitmap, SWEEP_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;
	uint8_t bits[128];

	sweep->bitmap = true;
	ASSERT_EQ(0, lcd_echo(lcd, "bitmap_chunk", "64"));
	while (sweep_next(sweep)) {
		struct smartlcd_item item = {
			.address = BITMAP, .data = lcd_ptr(bits), .len = sizeof(bits),
		};
		int err;

		for (size_t i = 0; i < sizeof(bits); i++)
			bits[i] = 0x40 + (sweep->round + i) % 61;
		err = lcd_write(lcd->fd, &item, 1, 0);
		if (!err && sweep->acks) {
			ASSERT_EQ(SMARTLCD_STATUS_CONFIRMED, item.status);
			ASSERT_TRUE(sim_holds(&lcd->sim, BITMAP, bits, sizeof(bits)));
		} else if (!err) {
			ASSERT_EQ(SMARTLCD_STATUS_UNVERIFIED, item.status);
		}
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

TEST_HARNESS_MAIN
