// SPDX-License-Identifier: GPL-2.0-only
/* Graphs, bitmaps and flash, and payloads that hold the frame's tail. */
#include <endian.h>

#include "lib/fixtures.h"

#define TAIL	"\xcc\x33\xc3\x3c"
/* If a panel took the tail for the end, it would go on to format its drive. */
#define FORMAT	TAIL "\xaa\xe2\x55\xaa\x5a\xa5" TAIL

static uint8_t data[SMARTLCD_FLASH_SIZE], copy[SMARTLCD_FLASH_SIZE];

FIXTURE(bulk) {};

FIXTURE_VARIANT(bulk) {
	enum smartlcd_framing framing;
	const char *sim;
};

FIXTURE_VARIANT_ADD(bulk, basic) { SMARTLCD_FRAMING_BASIC, "" };
FIXTURE_VARIANT_ADD(bulk, crc_no_acks) { SMARTLCD_FRAMING_CRC, "--framing crc --acks off" };

FIXTURE_SETUP(bulk)
{
	LCD_SETUP(&lcd, .sim = variant->sim, .framing = variant->framing);
}

FIXTURE_TEARDOWN(bulk)
{
	LCD_TEARDOWN(&lcd);
}

TEST_F(bulk, graph_file_appends)
{
	NEW_VP("trend 0x060000 size=4 decimals=1");
	ECHO_TO("vp/trend", "0.1");
	EXPECT_SIM("0 0 0 1 0", "read 0x060000 5");
	ECHO_TO("vp/trend", "0.2 -0.3\n0.4,0.5");
	EXPECT_SIM("2 -3 4 5 0", "read 0x060000 5");
	EXPECT_SIM("5", "frames 4e");

	RECOUNT();
	EXPECT_EQ(-ERANGE, lcd_echo(&lcd, "vp/trend", "1 3276.8"));
	EXPECT_EQ(-EINVAL, lcd_echo(&lcd, "vp/trend", "1 two"));
	EXPECT_EQ(-EACCES, lcd_cat(&lcd, "vp/trend"));
	EXPECT_SILENCE();
}

TEST_F(bulk, graph_by_ioctl)
{
	int16_t points[SMARTLCD_MAX_GRAPH], big_endian[SMARTLCD_MAX_GRAPH], more[] = { 7, 8 };

	for (int i = 0; i < SMARTLCD_MAX_GRAPH; i++) {
		points[i] = 60 * i - 30000;
		big_endian[i] = htobe16(points[i]);
	}
	ASSERT_EQ(0, lcd_set_data(lcd.fd, 0x07f800, points, sizeof(points)));
	EXPECT_TRUE(panel_holds("vp", 0x07f800, big_endian, sizeof(big_endian)));

	/* An append needs the graph's size from somewhere. */
	EXPECT_EQ(-EINVAL, WRITE_ITEM(0x060000, SMARTLCD_ITEM_APPEND, .data = lcd_ptr(more), 4));
	NEW_VP("trend 0x060000 size=3");
	EXPECT_EQ(0, WRITE_ITEM(0x060000, SMARTLCD_ITEM_APPEND, .data = lcd_ptr(more), 4));
	EXPECT_SIM("0 7 8 0", "read 0x060000 4");
}

TEST_F(bulk, largest_bitmap)
{
	/* Noise, then runs on either side of the 255 that one code can hold. */
	fill_randomly(data, SMARTLCD_MAX_BITMAP, 1);
	for (int run = 1, at = 32768; run < 600; at += run + 1, run += 2 + run / 64)
		memset(data + at, run & 2 ? 0xff : 0x00, run);
	ASSERT_EQ(0, lcd_set_data(lcd.fd, 0x048000, data, SMARTLCD_MAX_BITMAP));
	EXPECT_TRUE(panel_holds("vp", 0x048000, data, SMARTLCD_MAX_BITMAP));
	EXPECT_LT(0, sim_number(sim, "frames 4b"));
	EXPECT_LT(0, sim_number(sim, "frames 4c"));
	EXPECT_EQ(SMARTLCD_MAX_BITMAP, sim_number(sim, "get vp_writes"));
}

TEST_F(topway, bitmap_chunk_sets_the_pieces)
{
	memset(data, 0x5a, 4096);
	ECHO_TO("bitmap_chunk", "1024");
	ASSERT_EQ(0, lcd_set_data(lcd.fd, 0x040000, data, 4096));
	EXPECT_SIM("4", "frames 4b");
	ECHO_TO("bitmap_chunk", "0");
	ASSERT_EQ(0, lcd_set_data(lcd.fd, 0x040000, data, 4096));
	EXPECT_SIM("5", "frames 4b");
}

TEST_F(topway, bitmap_file)
{
	const size_t size = 10000;
	int fd;

	NEW_VP("logo 0x040100 size=%zu", size);
	EXPECT_EQ(-EACCES, lcd_cat(&lcd, "vp/logo"));
	fd = lcd_open_file(&lcd, "vp/logo", O_WRONLY);
	fill_randomly(data, size, 2);
	for (ssize_t done = 0, len; (size_t)done < size; done += len) {
		len = write(fd, data + done, size - done);
		ASSERT_LT(0, len);
	}
	EXPECT_TRUE(panel_holds("vp", 0x040100, data, size));
	EXPECT_EQ(-1, write(fd, "x", 1));
	EXPECT_EQ(EFBIG, errno);
	EXPECT_EQ(2, pwrite(fd, "\n", 2, 77));
	EXPECT_SIM("0a00", "peek vp %u 2", 0x040100 + 77);
	EXPECT_EQ(size + 2, sim_number(sim, "get vp_writes"));
}

TEST_F(bulk, flash_at_any_length)
{
	static const uint32_t spans[][2] = {
		{ 0x3ffff, 1 }, { 1, 1023 }, { 0x800, 1024 }, { 0xfff, 1025 },
		{ 0, SMARTLCD_FLASH_SIZE },
	};

	for (size_t i = 0; i < ARRAY_SIZE(spans); i++) {
		struct smartlcd_storage span = { lcd_ptr(data), spans[i][0], .len = spans[i][1] };

		fill_randomly(data, span.len, i);
		ASSERT_EQ(0, CALL(FLASH_WRITE, &span));
		EXPECT_EQ(span.len, span.done);
		EXPECT_TRUE(panel_holds("flash", span.address, data, span.len));
		span.data = lcd_ptr(copy);
		span.done = 0;
		ASSERT_EQ(0, CALL(FLASH_READ, &span));
		EXPECT_EQ(span.len, span.done);
		EXPECT_EQ(0, memcmp(data, copy, span.len));
	}
}

TEST_F(topway, usrbin_in_pieces)
{
	SIM("poke usrbin 0x3ff 0102");
	SIM("poke usrbin 0x1388 03");
	ASSERT_EQ(0, CALL_WITH(USRBIN_READ, storage, lcd_ptr(copy), 1, .len = 5000));
	EXPECT_EQ(3, copy[4999]);
	EXPECT_TRUE(panel_holds("usrbin", 1, copy, 5000));
}

TEST_F(topway, failed_transfer_says_how_far_it_got)
{
	struct smartlcd_storage span = { lcd_ptr(data), .len = 65536 };

	fill_randomly(data, span.len, 3);
	SIM("fault frame nak code=90 nth=3 count=1000");
	EXPECT_EQ(-EREMOTEIO, CALL(FLASH_WRITE, &span));
	ASSERT_LT(0, span.done);
	EXPECT_TRUE(panel_holds("flash", 0, data, span.done));
	EXPECT_SIM("ffffffff", "peek flash %u 4", span.done);
}

TEST_F(custom, slow_flash_is_waited_for)
{
	LCD_SETUP(&lcd, .sim = "--flash-time 700", .timeout_ms = 300);
	EXPECT_EQ(0, CALL_WITH(FLASH_WRITE, storage, lcd_ptr("x"), .len = 1));
	EXPECT_EQ(0, CALL_WITH(BACKUP, copy, 0x080000, 1, .address = 16));
	EXPECT_SIM("1", "frames 90");
}

TEST_F(topway, restored_range_is_forgotten)
{
	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080000, 1));
	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080002, 2));
	ASSERT_EQ(0, lcd_set(lcd.fd, 0x080004, 3));
	SIM("poke flash 0 0008");
	SIM("poke usrbin 0 0009");
	ASSERT_EQ(0, CALL_WITH(RESTORE, copy, 0x080000, .count = 1));
	ASSERT_EQ(0, CALL_WITH(PRELOAD, copy, 0x080004, .count = 1));
	SIM("write 0x080002 0");
	ASSERT_EQ(0, CALL(REDRAW, NULL));
	EXPECT_SIM("8 2 9", "read 0x080000 3");
}

TEST_F(bulk, tail_is_split_where_it_can_be)
{
	int16_t points[] = { 1, (int16_t)0xcc33, (int16_t)0xc33c, 2 };
	struct smartlcd_item items[ARRAY_SIZE(points)];
	const size_t len = sizeof(FORMAT);

	for (size_t i = 0; i < ARRAY_SIZE(points); i++)
		items[i] = (struct smartlcd_item){ 0x080000 + 2 * i, .value = points[i] };
	EXPECT_EQ(0, lcd_write(lcd.fd, items, ARRAY_SIZE(items), 0));
	EXPECT_SIM("0001cc33c33c0002", "peek vp 0x080000 8");

	EXPECT_EQ(0, CALL_WITH(FLASH_WRITE, storage, lcd_ptr(FORMAT), .len = len));
	EXPECT_TRUE(panel_holds("flash", 0, FORMAT, len));
	EXPECT_EQ(0, CALL_WITH(FLASH_READ, storage, lcd_ptr(copy), .len = len));
	EXPECT_EQ(0, memcmp(FORMAT, copy, len));
	EXPECT_EQ(0, lcd_set_data(lcd.fd, 0x040000, FORMAT, len));
	EXPECT_TRUE(panel_holds("vp", 0x040000, FORMAT, len));
	EXPECT_SIM("0 0", "get formats naks");
}

TEST_F(bulk, tail_is_refused_only_in_basic_framing)
{
	int expected = variant->framing == SMARTLCD_FRAMING_BASIC ? -EILSEQ : 0;

	NEW_VP("label 0x000080");
	EXPECT_EQ(expected, lcd_set_string(lcd.fd, 0x000000, FORMAT));
	EXPECT_EQ(expected, lcd_echo(&lcd, "vp/label", FORMAT));
	EXPECT_EQ(expected, lcd_set(lcd.fd, 0x020000, (int32_t)0xcc33c33c));
	EXPECT_EQ(expected, lcd_set(lcd.fd, 0x030000, 0xcc33c33c00));
	EXPECT_EQ(expected, lcd_set_data(lcd.fd, 0x060000, (uint16_t[]){ 0xcc33, 0xc33c }, 4));
	/* Half of this tail is the address. */
	EXPECT_EQ(expected, lcd_set(lcd.fd, 0x0200cc, 0x33c33c00));
	EXPECT_EQ(expected, CALL_WITH(FILL, fill, { 0x020010, .value = (int32_t)0xcc33c33c },
				      .count = 2));
	EXPECT_EQ(expected, CALL_WITH(UNLOCK, string, FORMAT));
	if (expected) {
		EXPECT_SILENCE();
	} else {
		EXPECT_TRUE(panel_holds("vp", 0x000080, FORMAT, sizeof(FORMAT)));
		EXPECT_SIM("0", "get formats");
	}
}

TEST_HARNESS_MAIN
