// SPDX-License-Identifier: GPL-2.0-only
/* Data that holds the end of a frame and a format command stays data, or is refused. */
#include "lib/faults.h"
#include "lib/harness.h"

#define TAIL		"\xcc\x33\xc3\x3c"
#define BASIC_FORMAT	"\xaa\xe2\x55\xaa\x5a\xa5" TAIL
#define LENGTH_FORMAT	"\xaa\x00\x09\xe2\x55\xaa\x5a\xa5" TAIL
#define CRC_FORMAT	"\xaa\x00\x09\xe2\x55\xaa\x5a\xa5\xcc\x33\xda\xfd"

static const uint8_t payload[] = TAIL BASIC_FORMAT "\x01\x02";

#define PAYLOAD_LEN	(sizeof(payload) - 1)

FIXTURE(payload) {
	struct lcd lcd;
	bool basic;
};

FIXTURE_VARIANT(payload) {
	const char *sim;
};

FIXTURE_VARIANT_ADD(payload, basic) {
	.sim = "--framing basic --acks on",
};

FIXTURE_VARIANT_ADD(payload, length) {
	.sim = "--framing length --acks on",
};

FIXTURE_VARIANT_ADD(payload, crc) {
	.sim = "--framing crc --acks on",
};

FIXTURE_SETUP(payload)
{
	LCD_SETUP(&self->lcd, .sim = variant->sim);
	self->basic = sim_is(&self->lcd.sim, "framing", "basic");
}

FIXTURE_TEARDOWN(payload)
{
	EXPECT_EQ(0, lcd_recover(&self->lcd));
	EXPECT_EQ(0, sim_number(&self->lcd.sim, "frames e2"));
	LCD_TEARDOWN(&self->lcd);
}

TEST_F(payload, that_cannot_be_split)
{
	struct smartlcd_fill fill = {
		.item = { .address = 0x000100, .data = lcd_ptr(payload), .len = PAYLOAD_LEN },
		.count = 2,
	};
	int expected = self->basic ? -EILSEQ : 0;
	struct smartlcd_checksum checksum = {};
	struct smartlcd_string password = {};
	struct lcd *lcd = &self->lcd;

	memcpy(password.text, payload, PAYLOAD_LEN);
	memcpy(checksum.path, payload, PAYLOAD_LEN);
	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "label 0x000080"));

	EXPECT_EQ(expected, lcd_set_data(lcd->fd, 0, payload, PAYLOAD_LEN));
	EXPECT_EQ(expected, lcd_write_file(lcd, "vp/label", payload, PAYLOAD_LEN));
	EXPECT_EQ(expected, lcd_ioctl(lcd->fd, SMARTLCD_IOC_FILL, &fill));
	EXPECT_EQ(expected, lcd_ioctl(lcd->fd, SMARTLCD_IOC_UNLOCK, &password));
	EXPECT_EQ(expected ?: -EREMOTEIO, lcd_ioctl(lcd->fd, SMARTLCD_IOC_CHECKSUM, &checksum));
	EXPECT_EQ(expected, lcd_set(lcd->fd, 0x020000, (int32_t)0xcc33c33c));
	EXPECT_EQ(expected, lcd_set(lcd->fd, 0x030000, 0x01cc33c33caae255));
	/* Here the address supplies the first byte. */
	EXPECT_EQ(expected, lcd_set(lcd->fd, 0x0200cc, 0x33c33c01));

	if (self->basic)
		EXPECT_EQ(0, sim_number(&lcd->sim, "get rx_bytes"));
	if (!self->basic)
		EXPECT_TRUE(sim_holds(&lcd->sim, 0x000080, payload, sizeof(payload)));
}

TEST_F(payload, that_merging_would_create)
{
	struct smartlcd_item items[PAYLOAD_LEN / 2] = {};
	struct lcd *lcd = &self->lcd;

	for (size_t i = 0; i < ARRAY_SIZE(items); i++) {
		items[i].address = 0x080000 + 2 * i;
		items[i].value = (int16_t)(payload[2 * i] << 8 | payload[2 * i + 1]);
	}
	EXPECT_EQ(0, lcd_write(lcd->fd, items, ARRAY_SIZE(items), 0));
	EXPECT_TRUE(sim_holds(&lcd->sim, 0x080000, payload, PAYLOAD_LEN));

	/* A restore merges by itself. */
	ASSERT_EQ(0, sim_do(&lcd->sim, "write 0x080000 0 0 0"));
	EXPECT_EQ(0, lcd_ioctl(lcd->fd, SMARTLCD_IOC_REDRAW, NULL));
	EXPECT_TRUE(sim_holds(&lcd->sim, 0x080000, payload, PAYLOAD_LEN));
}

TEST_F(payload, in_flash_and_graphs)
{
	struct smartlcd_storage flash = { .data = lcd_ptr(payload), .len = PAYLOAD_LEN };
	int16_t points[PAYLOAD_LEN / 2];
	struct lcd *lcd = &self->lcd;
	int err;

	EXPECT_EQ(0, lcd_ioctl(lcd->fd, SMARTLCD_IOC_FLASH_WRITE, &flash));
	EXPECT_STREQ("cc33c33caae255aa5aa5cc33c33c0102", sim_text(&lcd->sim, "peek flash 0 16"));

	for (size_t i = 0; i < ARRAY_SIZE(points); i++)
		points[i] = payload[2 * i] << 8 | payload[2 * i + 1];
	err = lcd_set_data(lcd->fd, 0x060000, points, sizeof(points));
	if (!self->basic || err != -EILSEQ) {
		EXPECT_EQ(0, err);
		EXPECT_TRUE(sim_holds(&lcd->sim, 0x060000, payload, PAYLOAD_LEN));
	}
}

/* When its frame is lost, the panel reads a bitmap's data as commands. */
TEST_F(payload, in_a_bitmap_whose_frames_are_lost)
{
	struct lcd *lcd = &self->lcd;
	bool crc = sim_is(&lcd->sim, "framing", "crc");
	const char *frame = self->basic ? BASIC_FORMAT : crc ? CRC_FORMAT : LENGTH_FORMAT;
	uint8_t bits[128];

	ASSERT_EQ(0, lcd_expect_faults(lcd, SHORT_TIMEOUT_MS));
	for (size_t at = 0; at <= 60; at += 30) {
		memset(bits, 0x11 + at, sizeof(bits));
		memcpy(bits + at, frame, sizeof(BASIC_FORMAT) - 1 + (self->basic ? 0 : 2));
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame lose code=4b count=2"));
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame lose code=4c count=2"));
		ASSERT_EQ(0, PATIENTLY(lcd_set_data(lcd->fd, 0x040000, bits, sizeof(bits))));
		EXPECT_TRUE(sim_holds(&lcd->sim, 0x040000, bits, sizeof(bits)));
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault clear"));
	}
	EXPECT_LT(0, sim_number(&lcd->sim, "get faults"));
}

TEST(mseries_text_cannot_hold_a_frame)
{
	static const char calibrate[] = "\x01\x08\x02\x04\x7e\x0a\x97\x0d";
	struct smartlcd_shape text = {
		.type = SMARTLCD_SHAPE_TEXT,
		.text = lcd_ptr(calibrate),
		.len = sizeof(calibrate) - 1,
	};
	struct smartlcd_draw draw = { .shapes = lcd_ptr(&text), .count = 1 };
	struct lcd lcd;

	LCD_SETUP(&lcd, .mseries = true);
	EXPECT_EQ(0, lcd_echo(&lcd, "new_vp", "label text x=0 y=0"));
	EXPECT_EQ(-EILSEQ, lcd_echo(&lcd, "vp/label", "%s", calibrate));
	EXPECT_EQ(-EILSEQ, lcd_ioctl(lcd.fd, SMARTLCD_IOC_DRAW, &draw));
	EXPECT_EQ(0, sim_number(&lcd.sim, "get rx_bytes"));
	LCD_TEARDOWN(&lcd);
}

TEST_HARNESS_MAIN
