// SPDX-License-Identifier: GPL-2.0-only
/* An uncompressed PNG writer, so that the simulator needs only libc. */
#include "png.h"

#define ADLER_MODULUS	65521

static void add_be32(struct buffer *out, u32 value)
{
	u8 bytes[4];

	put_be(bytes, 4, value);
	buffer_add(out, bytes, 4);
}

static void add_chunk(struct buffer *out, const char *type, const void *data, size_t len)
{
	add_be32(out, len);
	buffer_add(out, type, 4);
	buffer_add(out, data, len);
	add_be32(out, crc32(out->data + out->len - len - 4, len + 4));
}

/* A zlib stream with one stored block for each row. */
static void add_rows(struct buffer *out, int width, int height, const u32 *pixels)
{
	u16 len = 1 + 3 * width;
	u32 sum = 1, sum_of_sums = 0;
	u8 *row = zalloc(len);

	buffer_add(out, "\x78\x01", 2);
	for (int y = 0; y < height; y++) {
		u8 block[] = { y == height - 1, len, len >> 8, ~len, ~len >> 8 };

		for (int x = 0; x < width; x++)
			put_be(row + 1 + 3 * x, 3, pixels[y * width + x]);
		buffer_add(out, block, sizeof(block));
		buffer_add(out, row, len);
		for (int i = 0; i < len; i++) {
			sum = (sum + row[i]) % ADLER_MODULUS;
			sum_of_sums = (sum_of_sums + sum) % ADLER_MODULUS;
		}
	}
	add_be32(out, sum_of_sums << 16 | sum);
	free(row);
}

void png_encode(struct buffer *out, int width, int height, const u32 *pixels)
{
	/* Eight bits for each of red, green and blue. */
	u8 header[13] = { [8] = 8, [9] = 2 };
	struct buffer rows = {};

	put_be(header, 4, width);
	put_be(header + 4, 4, height);
	add_rows(&rows, width, height, pixels);
	buffer_add(out, "\x89PNG\r\n\x1a\n", 8);
	add_chunk(out, "IHDR", header, sizeof(header));
	add_chunk(out, "IDAT", rows.data, rows.len);
	add_chunk(out, "IEND", NULL, 0);
	buffer_free(&rows);
}
