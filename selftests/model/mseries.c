// SPDX-License-Identifier: GPL-2.0-only
/* A Winstar M-Series panel, from the manual. What is drawn is known by where it is drawn. */
#include "panel.h"
#include "scenario.h"
#include "weather.h"

#define ACK		0x06
#define NAK		0x15
#define SHORTEST	8
#define FIELDS		4096

static bool draw_text(const u8 *args, u32 len)
{
	u32 x = get_be(args + 2, 2);

	if (len <= 12 || x >= FIELDS)
		return false;
	while (len > 12 && args[len - 1] == ' ')
		len--;
	panel_store(AT_TEXTS + 256 * x, value_of(area_at(AT_TEXTS), args + 12, len - 12));
	return true;
}

static bool set(u32 address, u64 number)
{
	panel_store(address, (struct value){ .number = number });
	return true;
}

static bool execute(u8 mode, const u8 *args, u32 len)
{
	switch (mode) {
	case 0x31:
		return draw_text(args, len);
	case 0x32:
		if (len != 7 || get_be(args + 1, 2) >= FIELDS)
			return false;
		panel_works(scenario.picture_time);
		return set(AT_PICTURES + 2 * get_be(args + 1, 2), get_be(args + 5, 2));
	case 0x33:
		return len == 8 && set(AT_PIXELS + get_be(args + 3, 2), get_be(args + 5, 3));
	case 0x38:	/* no caller puts it to sleep, so this is a probe */
		return len == 2;
	case 0x39:
		return len == 2 && get_be(args, 2) <= 100 && set(AT_BRIGHTNESS, args[1]);
	case 0x7e:
		if (!len)
			panel_calibrates();
		return !len;
	}
	return false;
}

static bool is_well_formed(const u8 *bytes, u32 len)
{
	u8 sum = 0;

	if (len < SHORTEST || bytes[2] != 0x02 || bytes[3] != 0x04)
		return false;
	for (u32 i = 0; i < len - 2; i++)
		sum += bytes[i];
	return bytes[len - 3] == 0x0a && bytes[len - 2] == sum && bytes[len - 1] == 0x0d;
}

static void parse(struct wire_byte byte)
{
	u8 answer = NAK;

	if (!frame.len && byte.value != 0x01)
		return;
	frame_add(byte);
	if (frame.len < 2 || frame.len < frame.bytes[1])
		return;

	if (is_well_formed(frame.bytes, frame.len)) {
		if (frame.damaged)
			fool("the panel takes a damaged frame");
		if (execute(frame.bytes[4], frame.bytes + 5, frame.len - SHORTEST))
			answer = ACK;
	} else if (has(QUIRK_NO_NAK)) {
		if (!frame.damaged)
			panel_lacks(true);
		frame_end("ignores");
		return;
	}
	panel_ack(&answer, 1);
	frame_end(answer == ACK ? "does" : "refuses");
}

static void reset(void)
{
}

static bool is_from_panel(const u8 *bytes, u32 len)
{
	return len == 1 && (bytes[0] == ACK || bytes[0] == NAK);
}

static void touch(u16 x, u16 y)
{
	u8 report[5] = { 0x41 };

	put_be(report + 1, 2, x);
	put_be(report + 3, 2, y);
	panel_unasked(report, sizeof(report));
}

const struct family mseries = {
	.parse = parse,
	.reset = reset,
	.is_from_panel = is_from_panel,
	.touch = touch,
};
