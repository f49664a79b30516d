// SPDX-License-Identifier: GPL-2.0-only
/* One fault in a setting, a page change, a flash write or a bitmap. */
#include "lib/sweep_fixture.h"

#define BITMAP	0x040000

/* With acks off a setting is not read back, so only its failure would be news. */
TEST_F_TIMEOUT(wiring, setting, SWEEP_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;

	while (sweep_next(sweep)) {
		int level = sweep->round % 63;
		int err = lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_BRIGHTNESS, level);

		if (!err && sweep->acks)
			ASSERT_EQ(level, sim_number(&lcd->sim, "get brightness"));
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

/* These may take seconds, and so does noticing their loss: too long for a sweep. */
TEST_F(wiring, page_and_flash)
{
	struct smartlcd_storage flash = { .data = lcd_ptr("\x12\x34"), .len = 2 };
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame lose code=70"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame nak code=70"));
	ASSERT_EQ(0, PATIENTLY(lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_PAGE, 5)));
	EXPECT_EQ(5, sim_number(&lcd->sim, "get page"));

	ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame %s code=90", sweep->acks ? "nak" : "lose"));
	ASSERT_EQ(0, PATIENTLY(lcd_ioctl(lcd->fd, SMARTLCD_IOC_FLASH_WRITE, &flash)));
	EXPECT_STREQ("1234", sim_text(&lcd->sim, "peek flash 0 2"));
	EXPECT_EQ(3, sim_number(&lcd->sim, "get faults"));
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
			/* A second copy of the frame passes for pixels, which have no CRC. */
			if (!strstr(sweep->fault, "frame duplicate"))
				ASSERT_TRUE(sim_holds(&lcd->sim, BITMAP, bits, sizeof(bits)));
		} else if (!err) {
			ASSERT_EQ(SMARTLCD_STATUS_UNVERIFIED, item.status);
		}
		ASSERT_EQ(0, sweep_settle(sweep, err));
	}
}

TEST_HARNESS_MAIN
