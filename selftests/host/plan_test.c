// SPDX-License-Identifier: GPL-2.0-only
/*
 * Merging, splitting and run-length coding leave a panel's memory as it would be
 * without them. The model refuses a frame with an early tail and a bitmap piece
 * that holds a frame, and the data here is made to tempt both.
 */
#include "codec.h"
#include "kselftest_harness.h"
#include "random.h"

#define BITMAPS		0x040000
#define N16S		0x080000
#define FORMAT		"\xe2\x55\xaa\x5a\xa5"

static struct model model, singly;
static u8 data[SMARTLCD_MAX_BITMAP];

FIXTURE(plan) {};

FIXTURE_VARIANT(plan) {
	unsigned int framing;
};

FIXTURE_VARIANT_ADD(plan, basic) { SMARTLCD_FRAMING_BASIC };
FIXTURE_VARIANT_ADD(plan, length) { SMARTLCD_FRAMING_LENGTH };
FIXTURE_VARIANT_ADD(plan, crc) { SMARTLCD_FRAMING_CRC };

FIXTURE_SETUP(plan)
{
	seed_random();
	model.framing = variant->framing;
	singly.framing = variant->framing;
}

FIXTURE_TEARDOWN(plan)
{
}

/* Noise, repeats, ends of tails and whole frames, at any alignment. */
static void make_data(size_t len, size_t width)
{
	for (size_t at = 0, n; at < len; at += n) {
		u8 piece[600];

		n = 1 + random_below(random_below(4) ? 24 : sizeof(piece));
		for (size_t i = 0; i < n; i++)
			piece[i] = random32();

		switch (random_below(6)) {
		case 0:
			memset(piece, random_below(2) ? 0xff : 0, n);
			break;
		case 1:
			for (size_t i = width; i < n; i++)
				piece[i] = piece[i - width];
			break;
		case 2:
			n = 2 + random_below(3);
			memcpy(piece, &"\xcc\x33\xc3\x3c"[4 - n], n);
			break;
		case 3:
			n = wrap(model.framing, FORMAT, strlen(FORMAT), piece);
		}
		memcpy(data + at, piece, min_t(size_t, n, len - at));
	}
}

static int send_data(enum smartlcd_verb verb, u32 address, u32 count, u32 width, u32 limit)
{
	const struct smartlcd_cmd cmd = {
		.verb = verb, .address = address, .count = count, .data = data, .len = count * width
	};

	model.frames = 0;
	model.wire_bytes = 0;
	model.stored_bytes = 0;
	return model_send(&model, &cmd, limit, limit);
}

TEST_F(plan, merged_is_the_same_as_singly)
{
	static const u32 regions[][2] = { { N16S, 2 }, { 0x020000, 4 }, { 0x030000, 8 } };

	for (int round = 0; round < 1500; round++) {
		const u32 *region = regions[random_below(3)], width = region[1];
		u32 count = 1 + random_below(random_below(2) ? 8 : 600);
		u32 limit = random_below(2) ? 1024 : random_below(600);
		u32 address = region[0] + width * random_below(0x10000 / width - count + 1);

		make_data(count * width, width);
		singly.wire_bytes = 0;
		for (u32 i = 0; i < count; i++) {
			struct smartlcd_cmd one = VP_CMD(WRITE, address + i * width, 1,
							 .data = data + i * width, .len = width);

			/* What is refused alone never gets as far as merging. */
			if (model_send(&singly, &one, limit, 0) == -EILSEQ) {
				memset(one.data, 1, width);
				ASSERT_EQ(0, model_send(&singly, &one, limit, 0));
			}
		}

		ASSERT_EQ(0, send_data(SMARTLCD_WRITE, address, count, width, limit))
			TH_LOG("round %d", round);
		ASSERT_EQ(count * width, model.stored_bytes);
		ASSERT_EQ(0, memcmp(model.vp + address, data, count * width));
		ASSERT_LE(model.wire_bytes, singly.wire_bytes);
	}
	EXPECT_EQ(0, memcmp(model.vp, singly.vp, sizeof(model.vp)));
}

TEST_F(plan, a_count_never_completes_a_tail)
{
	memcpy(data, "\xc3\x3c", 2);
	for (int i = 2; i < 2 * 0x33; i++)
		data[i] = i;
	ASSERT_EQ(0, send_data(SMARTLCD_WRITE, N16S + 0xcc, 0x33, 2, 1024));
	EXPECT_EQ(0, memcmp(model.vp + N16S + 0xcc, data, 2 * 0x33));

	for (int i = 0; i < 0xcc; i++)
		memcpy(data + 4 * i, "\x33\xc3\x3c\x01", 4);
	ASSERT_EQ(0, send_data(SMARTLCD_WRITE, 0x020000, 0xcc, 4, 1024));
	EXPECT_EQ(0, memcmp(model.vp + 0x020000, data, 4 * 0xcc));

	ASSERT_EQ(0, send_data(SMARTLCD_FLASH_WRITE, 0, 0xcc, 1, 1024));
	EXPECT_EQ(0, memcmp(model.flash, data, 0xcc));
}

TEST_F(plan, runs_and_fills_take_one_frame)
{
	size_t envelope = variant->framing == SMARTLCD_FRAMING_BASIC ? 5 : 7;

	ASSERT_EQ(0, send_data(SMARTLCD_WRITE, N16S, 255, 2, 1024));
	EXPECT_EQ(envelope + 7 + 2, model.wire_bytes);

	for (int i = 0; i < 200; i++)
		data[i] = i;
	ASSERT_EQ(0, send_data(SMARTLCD_WRITE, N16S, 100, 2, 1024));
	EXPECT_EQ(envelope + 6 + 200, model.wire_bytes);
}

TEST_F(plan, flash_takes_any_data)
{
	for (int round = 0; round < 200; round++) {
		u32 len = 1 + random_below(3000);
		u32 address = random_below(SMARTLCD_FLASH_SIZE - len + 1);

		make_data(len, 1);
		ASSERT_EQ(0, send_data(SMARTLCD_FLASH_WRITE, address, len, 1, random_below(2048)))
			TH_LOG("round %d", round);
		ASSERT_EQ(len, model.stored_bytes);
		ASSERT_EQ(0, memcmp(model.flash + address, data, len));
	}
}

TEST_F(plan, bitmaps_take_any_data)
{
	for (int round = 0; round < 400; round++) {
		u32 len = round ? 1 + random_below(3000) : SMARTLCD_MAX_BITMAP;
		u32 address = BITMAPS + random_below(0x20000 - len + 1);

		make_data(len, 1);
		ASSERT_EQ(0, send_data(SMARTLCD_WRITE, address, len, 1, 64 << random_below(6)))
			TH_LOG("round %d", round);
		ASSERT_EQ(len, model.stored_bytes);
		ASSERT_EQ(0, memcmp(model.vp + address, data, len));
	}
}

/* Twelve zeros are coded as 00 0c, which is the length of this frame. */
TEST_F(plan, coding_never_makes_a_frame)
{
	u8 frame[32];
	size_t len = wrap(variant->framing, "\x42stuffed", 8, frame);

	data[0] = frame[0];
	memcpy(data + 13, frame + 3, len - 3);
	ASSERT_EQ(0, send_data(SMARTLCD_WRITE, BITMAPS, 1024, 1, 512));
	EXPECT_EQ(0, memcmp(model.vp + BITMAPS, data, 1024));
}

TEST_F(plan, a_blank_bitmap_is_short)
{
	memset(model.vp, 1, sizeof(model.vp));
	ASSERT_EQ(0, send_data(SMARTLCD_WRITE, BITMAPS, sizeof(data), 1, 512));
	EXPECT_EQ(0, memcmp(model.vp + BITMAPS, data, sizeof(data)));
	EXPECT_GT(sizeof(data) / 100, model.wire_bytes);
}

TEST_F(plan, a_whole_bitmap_is_one_frame_or_refused)
{
	memset(data, 0x55, sizeof(data));
	ASSERT_EQ(0, send_data(SMARTLCD_WRITE, BITMAPS, sizeof(data), 1, 0));
	EXPECT_EQ(1U, model.frames);
	EXPECT_EQ(sizeof(data), model.stored_bytes);

	wrap(variant->framing, FORMAT, strlen(FORMAT), data + 5000);
	EXPECT_EQ(-EILSEQ, send_data(SMARTLCD_WRITE, BITMAPS, sizeof(data), 1, 0));
	EXPECT_EQ(0U, model.frames);
}

TEST_HARNESS_MAIN
