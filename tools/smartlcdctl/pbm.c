// SPDX-License-Identifier: GPL-2.0-only
/* Portable bitmaps, plain (P1) and binary (P4). */
#include "pbm.h"

#define MAX_PIXELS	(8 * PBM_MAX_BYTES)
#define CUT_SHORT	"the PBM has fewer pixels than its header says"

struct cursor {
	const u8 *at;
	const u8 *end;
};

/* A plain PBM is text, which some editors save with a byte-order mark. */
static void skip_bom(const char **data, size_t *len)
{
	if (*len >= 3 && !memcmp(*data, "\xef\xbb\xbf", 3)) {
		*data += 3;
		*len -= 3;
	}
}

bool looks_like_image(const char *data, size_t len)
{
	skip_bom(&data, &len);
	if (len >= 3 && data[0] == 'P' && data[1] >= '1' && data[1] <= '7')
		return isspace((u8)data[2]) || data[2] == '#';
	if (len >= 6 && !memcmp(data, "BM", 2))
		return (u8)data[2] + ((u8)data[3] << 8) + ((size_t)(u8)data[4] << 16) == len;
	return len >= 4 && (!memcmp(data, "\x89PNG", 4) || !memcmp(data, "GIF8", 4) ||
			    !memcmp(data, "\xff\xd8\xff", 3));
}

static void skip_comment(struct cursor *in)
{
	if (in->at < in->end && *in->at == '#')
		while (in->at < in->end && *in->at != '\n' && *in->at != '\r')
			in->at++;
}

static void skip_blanks(struct cursor *in)
{
	for (skip_comment(in); in->at < in->end && isspace(*in->at); skip_comment(in))
		in->at++;
}

/* 0 if there is none; anything too large is MAX_PIXELS + 1. */
static u32 take_number(struct cursor *in)
{
	u32 value = 0;

	for (skip_blanks(in); in->at < in->end && isdigit(*in->at); in->at++)
		value = min_t(u32, value * 10 + *in->at - '0', MAX_PIXELS + 1);
	return value;
}

static void put_pixel(struct pbm *image, u32 index, bool set)
{
	image->bits[index / 8] |= set << (7 - index % 8);
}

static const char *take_plain(struct cursor *in, struct pbm *image)
{
	u32 i;

	for (i = 0; i < image->width * image->height; i++) {
		skip_blanks(in);
		if (in->at == in->end)
			return CUT_SHORT;
		if (*in->at != '0' && *in->at != '1')
			return "a plain PBM's pixels must be 0 or 1";
		put_pixel(image, i, *in->at++ == '1');
	}
	skip_blanks(in);
	return NULL;
}

static const char *take_binary(struct cursor *in, struct pbm *image)
{
	size_t row = (image->width + 7) / 8, raster = row * image->height;
	u32 x, y;

	skip_comment(in);
	if ((size_t)(in->end - in->at) <= raster)
		return CUT_SHORT;
	/* One blank ends the header, unless it was written with CRLF. */
	if ((size_t)(in->end - in->at) == raster + 2 && !memcmp(in->at, "\r\n", 2))
		in->at++;
	if (!isspace(*in->at++))
		return "the PBM's header does not end with a blank";
	for (y = 0; y < image->height; y++, in->at += row)
		for (x = 0; x < image->width; x++)
			put_pixel(image, y * image->width + x, in->at[x / 8] & 0x80 >> x % 8);
	skip_blanks(in);
	return NULL;
}

const char *pbm_parse(const char *data, size_t len, struct pbm *image)
{
	struct cursor in;
	const char *why;

	skip_bom(&data, &len);
	if (len < 2 || data[0] != 'P' || (data[1] != '1' && data[1] != '4'))
		return "this image is not a PBM; convert it to one, or send its bytes with --raw";
	in = (struct cursor){ (const u8 *)data + 2, (const u8 *)data + len };
	image->width = take_number(&in);
	image->height = take_number(&in);
	if (!image->width || !image->height)
		return "the PBM's header needs a width and a height of at least 1";
	if ((u64)image->width * image->height > MAX_PIXELS)
		return "the image is too large; the limit is 1048576 pixels";
	image->len = (image->width * image->height + 7) / 8;
	memset(image->bits, 0, image->len);
	why = data[1] == '1' ? take_plain(&in, image) : take_binary(&in, image);
	if (!why && in.at != in.end)
		return "the PBM has more data than its header says";
	return why;
}
