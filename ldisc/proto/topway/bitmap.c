// SPDX-License-Identifier: GPL-2.0-only
/* Cuts a bitmap into pieces, and run-length codes those that get shorter by it. */
#include "topway.h"

/* The manual sets no alignment for a piece; this one is a cautious guess. */
#define PIECE_ALIGN	64

/*
 * Codes as much of @in as fits @room bytes: 00 and FF are followed by a count.
 * Returns the bytes taken from @in, and those written in *@coded.
 */
static u32 run_length_code(const u8 *in, u32 len, u8 *out, u32 room, u32 *coded)
{
	u32 taken = 0, used = 0, run;
	u8 byte;

	while (taken < len) {
		byte = in[taken];
		if (byte != 0x00 && byte != 0xff) {
			if (used + 1 > room)
				break;
			out[used++] = byte;
			taken++;
			continue;
		}
		if (used + 2 > room)
			break;
		for (run = 1; run < 255 && taken + run < len && in[taken + run] == byte; run++)
			;
		out[used++] = byte;
		out[used++] = run;
		taken += run;
	}
	*coded = used;
	return taken;
}

/* Ends a piece on a boundary, unless it is the last or too short to reach one. */
static u32 align_piece(u32 address, u32 len, u32 left)
{
	u32 excess = (address + len) % PIECE_ALIGN;

	return len < left && len > excess ? len - excess : len;
}

/* Writes the next piece's data to @data, fills in @call, and returns the data's length. */
int topway_bitmap_piece(unsigned int framing, const struct smartlcd_cmd *cmd,
			const struct smartlcd_packet *packet, struct topway_call *call, u8 *data)
{
	u32 address = cmd->address + packet->offset, left = cmd->count - packet->offset;
	u32 room = min_t(u32, packet->max_bitmap ?: left, left);
	const u8 *in = cmd->data + packet->offset;
	u32 raw, taken, coded, safe = room;

	raw = align_piece(address, topway_safe_len(framing, in, room), left);

	/* Coding can hide a frame or make one, so it is the coded bytes that are checked. */
	do {
		taken = run_length_code(in, left, data, safe, &coded);
		taken = run_length_code(in, align_piece(address, taken, left), data, safe, &coded);
		safe = topway_safe_len(framing, data, coded);
	} while (safe < coded);

	if (coded < taken && taken >= raw) {
		call->code = TOPWAY_BITMAP_CODED;
		call->units = taken;
	} else {
		memcpy(data, in, raw);
		coded = raw;
		call->units = raw;
	}
	call->arg[1] = coded;
	return packet->max_bitmap || call->units == left ? (int)coded : -EILSEQ;
}
