// SPDX-License-Identifier: GPL-2.0-only
#include "uart.h"

#define FRAME_BITS	10

/* The level of the line during bit number @bit of these bytes, sent back to back. */
static bool level(const u8 *data, size_t len, u64 bit)
{
	int frame = bit / FRAME_BITS < len ? data[bit / FRAME_BITS] << 1 | 0x200 : 0x3ff;

	return frame >> bit % FRAME_BITS & 1;
}

/*
 * Adds to @out what a receiver at @heard_baud makes of bytes sent at @sent_baud.
 * It starts at a falling edge, samples the middle of each of its own bits, and
 * keeps a byte that has no stop bit. So it gets at most five bytes for one.
 */
void uart_mishear(struct buffer *out, const u8 *data, size_t len, int sent_baud, int heard_baud)
{
	for (u64 edge = 0; edge < len * FRAME_BITS; edge++) {
		unsigned int frame = 0;
		u64 at = edge;

		if (level(data, len, edge) || (edge && !level(data, len, edge - 1)))
			continue;
		for (int bit = 0; bit < FRAME_BITS && !(frame & 1); bit++) {
			at = edge + (2ULL * bit + 1) * sent_baud / (2ULL * heard_baud);
			frame |= level(data, len, at) << bit;
		}
		/* A start bit that has ended by its middle was a glitch. */
		if (!(frame & 1))
			buffer_add(out, &(u8){ frame >> 1 }, 1);
		edge = at;
	}
}
