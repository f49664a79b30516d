// SPDX-License-Identifier: GPL-2.0-only
/* Bitmaps: pieces, run-length coding, and data that follows its frame unframed. */
#include "lib/delivery.h"

#define SIZE	4096
#define PIECE	512

static unsigned char picture[SMARTLCD_MAX_BITMAP], shown[SMARTLCD_MAX_BITMAP];

/* Bytes that coding cannot shorten. */
static void draw_noise(size_t from, size_t to)
{
	for (size_t i = from; i < to; i++)
		picture[i] = 1 + i % 251;
}

static bool panel_shows_picture(struct lcd *lcd, size_t len)
{
	return !panel_peek(lcd, BITMAP_BASE, shown, len) && !memcmp(picture, shown, len);
}

static int send_picture(struct lcd *lcd, size_t len)
{
	return lcd_set_data(lcd->fd, BITMAP_BASE, picture, len) ?:
	       panel_shows_picture(lcd, len) ? 0 : -EBADMSG;
}

#define SEND_PICTURE(len)	ASSERT_EQ(0, send_picture(&self->lcd, len))

TEST_F(panel, goes_in_pieces_of_bitmap_chunk)
{
	draw_noise(0, SIZE);
	SEND_PICTURE(1100);
	EXPECT_PANEL("1100", "get vp_writes");
	EXPECT_TRAFFIC("4b:040000x512 4b:040200x512 4b:040400x76", 1100 + 3 * BITMAP_FRAME_BYTES);

	ASSERT_EQ(0, lcd_echo(&self->lcd, "bitmap_chunk", "64"));
	SEND_PICTURE(129);
	EXPECT_TRAFFIC("4b:040000x64 4b:040040x64 4b:040080x1", 129 + 3 * BITMAP_FRAME_BYTES);

	ASSERT_EQ(0, lcd_echo(&self->lcd, "bitmap_chunk", "0"));
	SEND_PICTURE(SIZE);
	EXPECT_TRAFFIC("4b:040000x4096", SIZE + BITMAP_FRAME_BYTES);
}

TEST_F(panel, is_coded_only_where_that_is_shorter)
{
	memcpy(picture, "\0\0\0\0\x5a\xff\xff\xff", 8);
	SEND_PICTURE(8);
	EXPECT_PANEL("aa4c0004000000000005cc33c33c 00045aff03", "log 2");
	traffic_take(&self->lcd);

	/* Coded, each of these bytes would take two. */
	for (int i = 0; i < PIECE; i++)
		picture[i] = i % 2 ? 0xff : 0x00;
	SEND_PICTURE(PIECE);
	EXPECT_TRAFFIC("4b:040000x512", PIECE + BITMAP_FRAME_BYTES);

	memset(picture, 0xff, sizeof(picture));
	SEND_PICTURE(sizeof(picture));
	EXPECT_GE(900U, traffic_take(&self->lcd)->bytes);

	memset(picture, 0, sizeof(picture));
	draw_noise(50000, 50000 + SIZE);
	SEND_PICTURE(sizeof(picture));
	EXPECT_EQ(SMARTLCD_MAX_BITMAP, sim_number(&self->lcd.sim, "get vp_writes"));
	EXPECT_GE(SIZE + 1100U, traffic_take(&self->lcd)->bytes);
}

TEST_F(panel, file_takes_bytes_at_an_offset)
{
	int fd;

	ASSERT_EQ(0, lcd_echo(&self->lcd, "new_vp", "logo %#x size=1000", BITMAP_BASE));
	fd = lcd_open_file(&self->lcd, "vp/logo", O_WRONLY);
	ASSERT_LE(0, fd);
	draw_noise(128, 228);
	EXPECT_EQ(100, pwrite(fd, picture + 128, 100, 128));
	close(fd);
	EXPECT_TRUE(panel_shows_picture(&self->lcd, 1000));
	EXPECT_TRAFFIC("4b:040080x100", 100 + BITMAP_FRAME_BYTES);
}

/* Without its frame, the panel takes the data for commands. */
TEST_F(panel, data_cannot_run_as_a_command)
{
	static const char turn_page[] = "\xaa\x70\x01\x07\xcc\x33\xc3\x3c";

	EXPECT_LOSSES();
	draw_noise(0, PIECE);
	memset(picture, 0x5a, 100);
	memcpy(picture + 100, turn_page, sizeof(turn_page) - 1);
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame lose code=4b"));
	SEND_PICTURE(PIECE);
	EXPECT_PANEL("1 0", "get faults page");
	EXPECT_PANEL("0", "frames 70");
}

/* The panel goes on counting, and takes the start of the next frame for data. */
TEST_F(panel, lost_data_byte_is_made_good)
{
	static const int pieces[] = { 2, SIZE / PIECE };

	EXPECT_LOSSES();
	draw_noise(0, SIZE);
	for (size_t i = 0; i < ARRAY_SIZE(pieces); i++) {
		memfrob(picture, SIZE);
		ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault data drop offset=9 nth=%d", pieces[i]));
		SEND_PICTURE(SIZE);
	}
	EXPECT_PANEL("2 running", "get faults state");
}

TEST_F(panel, piece_is_finished_when_its_caller_is_killed)
{
	long long deadline = now_ms() + WAIT_MS, sent = lcd_number(&self->lcd, "stats/tx_bytes");
	pid_t writer;

	draw_noise(0, sizeof(picture));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "set busy on"));
	writer = fork();
	ASSERT_LE(0, writer);
	if (!writer)
		_exit(!!lcd_set_data(self->second, BITMAP_BASE, picture, sizeof(picture)));
	while (lcd_number(&self->lcd, "stats/tx_bytes") == sent && pause_until(deadline))
		continue;
	ASSERT_EQ(0, kill(writer, SIGKILL));
	ASSERT_EQ(writer, waitpid(writer, NULL, 0));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "set busy off"));

	ASSERT_EQ(0, lcd_set(self->first, N16_AT(0), 7));
	EXPECT_PANEL("7", "read %u", N16_AT(0));
	EXPECT_TRUE(panel_shows_picture(&self->lcd, PIECE));
	EXPECT_GT(SIZE, sim_number(&self->lcd.sim, "get rx_bytes"));
}

TEST_HARNESS_MAIN
