// SPDX-License-Identifier: GPL-2.0-only
/* The three TOPWAY framings. */
#include "topway.h"

#define START		0xaa
#define TAIL_LEN	4
/* About twice the longest legal frame. */
#define BASIC_MAX	4096

enum { NEED_MORE = -1, UNKNOWN = -2 };

static const u8 tail[TAIL_LEN] = { 0xcc, 0x33, 0xc3, 0x3c };

static u16 crc16_modbus(const u8 *data, size_t len)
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
size_t topway_header_len(void)
{
	return opt.framing == FRAMING_BASIC ? 1 : 3;
}

size_t topway_params_len(size_t frame_len)
{
	return frame_len - topway_header_len() - 1 - TAIL_LEN;
}

/* The size of the parameters that @body implies. It starts with the command code. */
static long implied_len(const u8 *body, size_t len)
{
	const struct command *command = topway_command(body[0]);
	const u8 *params = body + 1, *nul;
	const struct region *region;
	size_t fixed;

	if (!command)
		return UNKNOWN;
	fixed = command->fixed;
	if (--len < fixed)
		return NEED_MORE;

	switch (command->shape) {
	case STRING:
		nul = memchr(params + fixed, 0, len - fixed);
		return nul ? nul + 1 - params : NEED_MORE;
	case BYTES:
		return fixed + get_be(params + fixed - 2, 2);
	case WORDS:
		return fixed + 2 * get_be(params + fixed - 2, 2);
	case VALUES:
		region = vp_region(get_be(params, 4), 1, VP_NUMBER);
		return region ? (long)(fixed + params[fixed - 1] * region->width) : UNKNOWN;
	default:
		return fixed;
	}
}

/* Returns the length of the basic frame at @data, or 0 if it has not ended. */
static size_t basic_frame_len(const u8 *data, size_t len)
{
	long params = UNKNOWN;
	size_t end = BASIC_MAX;

	if (len < 2)
		return 0;
	len = min64(len, BASIC_MAX);
	if (opt.parse_implied)
		params = implied_len(data + 1, len - 1);
	if (params == UNKNOWN) {
		const u8 *found = memmem(data + 1, len - 1, tail, TAIL_LEN);

		if (found)
			end = found + TAIL_LEN - data;
	} else if (params != NEED_MORE) {
		end = min64(2 + params + TAIL_LEN, BASIC_MAX);
	}
	return end <= len ? end : 0;
}

static size_t counted_frame_len(const u8 *data, size_t len)
{
	size_t end = len < 3 ? SIZE_MAX : 3 + get_be(data + 1, 2);

	return end <= len ? end : 0;
}

/* @body runs from the command code to the end of the frame. */
static bool well_formed(const u8 *body, size_t len)
{
	const u8 *end = body + len;
	long params;

	if (len < 1 + TAIL_LEN || memcmp(end - TAIL_LEN, tail, opt.framing == FRAMING_CRC ? 2 : 4))
		return false;
	if (opt.framing == FRAMING_CRC && crc16_modbus(body, len - 2) != (end[-1] << 8 | end[-2]))
		return false;
	params = implied_len(body, len - TAIL_LEN);
	return params == UNKNOWN || params == (long)len - 1 - TAIL_LEN;
}

void topway_scan(const u8 *data, size_t len, struct unit *unit)
{
	size_t header = topway_header_len();

	if (!len)
		return;
	if (data[0] != START) {
		const u8 *start = memchr(data, START, len);

		unit->kind = ITEM_STRAY;
		unit->len = start ? (size_t)(start - data) : len;
		return;
	}
	unit->timeout = opt.packet_timeout * MSEC;
	unit->kind = ITEM_MALFORMED;
	if (opt.framing == FRAMING_BASIC)
		unit->len = basic_frame_len(data, len);
	else
		unit->len = counted_frame_len(data, len);
	if (unit->len && well_formed(data + header, unit->len - header)) {
		unit->kind = ITEM_FRAME;
		unit->code = data[header];
	}
}

void topway_send(enum item kind, u8 code, const void *params, size_t len)
{
	size_t header = topway_header_len();
	u8 frame[BASIC_MAX], *body = frame + header;

	frame[0] = START;
	put_be(frame + 1, header - 1, 1 + len + TAIL_LEN);
	body[0] = code;
	memcpy(body + 1, params, len);
	memcpy(body + 1 + len, tail, TAIL_LEN);
	if (opt.framing == FRAMING_CRC) {
		u16 crc = crc16_modbus(body, len + 3);

		body[len + 3] = crc;
		body[len + 4] = crc >> 8;
	}
	tx_send(kind, code, frame, header + 1 + len + TAIL_LEN);
}
