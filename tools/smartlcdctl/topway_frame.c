// SPDX-License-Identifier: GPL-2.0-only
#include "topway_frame.h"

static u16 crc16_modbus(const u8 *bytes, size_t len)
{
	u16 crc = 0xffff;
	size_t bit;

	for (bit = 0; bit < 8 * len; bit++)
		crc = crc >> 1 ^ ((crc ^ bytes[bit / 8] >> bit % 8) & 1 ? 0xa001 : 0);
	return crc;
}

size_t frame_head_len(u32 framing)
{
	return framing == SMARTLCD_FRAMING_BASIC ? 1 : 3;
}

size_t frame_put(u32 framing, const u8 *body, size_t len, u8 *frame)
{
	u8 *at = frame + frame_head_len(framing);

	frame[0] = FRAME_HEAD;
	smartlcd_put_be(frame + 1, frame_head_len(framing) - 1, len + FRAME_TAIL_LEN);
	memcpy(at, body, len);
	memcpy(at + len, FRAME_TAIL, FRAME_TAIL_LEN);
	if (framing == SMARTLCD_FRAMING_CRC) {
		u16 crc = crc16_modbus(at, len + 2);

		at[len + 2] = crc;
		at[len + 3] = crc >> 8;
	}
	return frame_head_len(framing) + len + FRAME_TAIL_LEN;
}

size_t frame_put_guard(size_t len, u8 *guard)
{
	static const u8 unused;
	size_t size = frame_put(SMARTLCD_FRAMING_LENGTH, &unused, 1, guard);

	smartlcd_put_be(guard + 1, 2, size - 3 + 1 + len + FRAME_TAIL_LEN);
	return size;
}

size_t frame_body_len(u32 framing, const u8 *bytes, size_t len)
{
	size_t overhead = frame_head_len(framing) + FRAME_TAIL_LEN, body;
	u8 frame[FRAME_MAX];

	if (*bytes != FRAME_HEAD || len <= overhead)
		return 0;
	if (framing == SMARTLCD_FRAMING_BASIC) {
		const u8 *tail = memmem(bytes, len, FRAME_TAIL, FRAME_TAIL_LEN);

		body = tail ? tail - bytes - 1 : 0;
	} else {
		body = smartlcd_get_be(bytes + 1, 2) - FRAME_TAIL_LEN;
	}
	if (body > FRAME_MAX_BODY || overhead + body > len)
		return 0;
	frame_put(framing, bytes + frame_head_len(framing), body, frame);
	return memcmp(frame, bytes, overhead + body) ? 0 : body;
}
