// SPDX-License-Identifier: GPL-2.0-only
#include "frame.h"

const u8 frame_tail[TAIL_LEN] = { 0xcc, 0x33, 0xc3, 0x3c };

u16 crc16_modbus(const u8 *data, size_t len)
{
	u16 crc = 0xffff;

	while (len--) {
		crc ^= *data++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xa001 : 0);
	}
	return crc;
}

/* The bytes before the command code. */
size_t topway_header_len(struct topway *tw)
{
	return tw->panel.opt.framing == FRAMING_BASIC ? 1 : 3;
}

size_t topway_params_len(struct topway *tw, size_t frame_len)
{
	return frame_len - topway_header_len(tw) - 1 - TAIL_LEN;
}

void topway_send(struct topway *tw, enum item kind, u8 code, const void *params, size_t len)
{
	size_t header = topway_header_len(tw);
	u8 frame[BASIC_MAX], *body = frame + header;

	frame[0] = FRAME_START;
	put_be(frame + 1, header - 1, 1 + len + TAIL_LEN);
	body[0] = code;
	memcpy(body + 1, params, len);
	memcpy(body + 1 + len, frame_tail, TAIL_LEN);
	if (tw->panel.opt.framing == FRAMING_CRC) {
		u16 crc = crc16_modbus(body, len + 3);

		body[len + 3] = crc;
		body[len + 4] = crc >> 8;
	}
	panel_send(&tw->panel, kind, code, frame, header + 1 + len + TAIL_LEN);
}

/* A touch carries two 16-bit numbers, and a key a page and one byte. */
void topway_send_pair(struct topway *tw, u8 code, int first, int second)
{
	size_t second_len = code == EVENT_TOUCH || code == EVENT_RELEASE ? 2 : 1;
	u8 params[4];

	put_be(params, 2, first);
	put_be(params + 2, second_len, second);
	topway_send(tw, ITEM_EVENT, code, params, 2 + second_len);
}

/* Tells the host the value of a string or a number. */
void topway_report(struct topway *tw, u32 address)
{
	const struct region *region = vp_region(address, 1, VP_STR | VP_NUMBER);
	bool string = region->type == VP_STR;
	size_t len = string ? vp_string_len(&tw->mem, address) : region->width;
	u8 params[4 + STRING_SIZE + 1] = {};

	put_be(params, 4, address);
	memcpy(params + 4, tw->mem.vp + address, len);
	topway_send(tw, ITEM_EVENT, EVENT_VARIABLE, params, 4 + len + string);
}
