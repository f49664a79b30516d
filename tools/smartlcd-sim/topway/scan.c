// SPDX-License-Identifier: GPL-2.0-only
#include "scan.h"
#include "command.h"

enum { NEED_MORE = -1, UNKNOWN = -2 };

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
static size_t basic_frame_len(struct topway *tw, const u8 *data, size_t len)
{
	long params = UNKNOWN;
	size_t end = BASIC_MAX;

	if (len < 2)
		return 0;
	len = min64(len, BASIC_MAX);
	if (tw->panel.opt.parse_implied)
		params = implied_len(data + 1, len - 1);
	if (params == UNKNOWN) {
		const u8 *found = memmem(data + 1, len - 1, frame_tail, TAIL_LEN);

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
static bool well_formed(struct topway *tw, const u8 *body, size_t len)
{
	const u8 *end = body + len;
	long params;

	if (len < 1 + TAIL_LEN || memcmp(end - TAIL_LEN, frame_tail,
					 tw->panel.opt.framing == FRAMING_CRC ? 2 : 4))
		return false;
	if (tw->panel.opt.framing == FRAMING_CRC &&
	    crc16_modbus(body, len - 2) != (end[-1] << 8 | end[-2]))
		return false;
	params = implied_len(body, len - TAIL_LEN);
	return params == UNKNOWN || params == (long)len - 1 - TAIL_LEN;
}

void topway_scan(struct topway *tw, const u8 *data, size_t len, struct unit *unit)
{
	size_t header = topway_header_len(tw);

	if (!len)
		return;
	if (data[0] != FRAME_START) {
		const u8 *start = memchr(data, FRAME_START, len);

		unit->kind = ITEM_STRAY;
		unit->len = start ? (size_t)(start - data) : len;
		return;
	}
	unit->timeout = tw->panel.opt.packet_timeout * MSEC;
	unit->kind = ITEM_MALFORMED;
	if (tw->panel.opt.framing == FRAMING_BASIC)
		unit->len = basic_frame_len(tw, data, len);
	else
		unit->len = counted_frame_len(data, len);
	if (unit->len && well_formed(tw, data + header, unit->len - header)) {
		unit->kind = ITEM_FRAME;
		unit->code = data[header];
	}
}
