// SPDX-License-Identifier: GPL-2.0-only
/* An M-Series panel on a UART: its frames, and its ACK and NAK. */
#include "mseries.h"
#include "model.h"

enum { ACK = 0x06, NAK = 0x15 };

static enum item judge(const u8 *frame, size_t len)
{
	u8 sum = 0;

	if (frame[len - 3] != 0x0a || frame[len - 1] != 0x0d)
		return ITEM_MALFORMED;
	if (!mseries_len_valid(frame[4], len - ENVELOPE_LEN))
		return ITEM_MALFORMED;
	for (size_t i = 0; i < len - 2; i++)
		sum += frame[i];
	return sum == frame[len - 2] ? ITEM_FRAME : ITEM_PROBE;
}

static void scan(struct panel *panel, const u8 *data, size_t len, struct unit *unit)
{
	if (!len)
		return;
	if (data[0] != 0x01 || (len > 1 && data[1] < ENVELOPE_LEN) ||
	    (len > 2 && data[2] != 0x02) || (len > 3 && data[3] != 0x04)) {
		const u8 *start = memchr(data + 1, 0x01, len - 1);

		unit->kind = ITEM_STRAY;
		unit->len = start ? (size_t)(start - data) : len;
		return;
	}
	unit->timeout = panel->opt.packet_timeout * MSEC;
	if (len < 2 || len < data[1])
		return;
	unit->len = data[1];
	unit->kind = judge(data, unit->len);
	unit->code = unit->kind == ITEM_PROBE ? 0 : data[4];
}

/* How long the command keeps the UART from being read. */
static int deaf_time(const struct quirks *quirks, u8 mode)
{
	if (mode == MODE_CALIBRATE)
		return quirks->deaf_calibration;
	return mode == MODE_PICTURE ? quirks->deaf_slow : 0;
}

static void execute(struct panel *panel, const u8 *data, const struct unit *unit, bool refuse)
{
	struct command cmd = { unit->code, data + HEADER_LEN, unit->len - ENVELOPE_LEN };
	const struct quirks *quirks = &panel->opt.quirks;
	int work_ms;

	if (unit->kind == ITEM_STRAY)
		return;
	panel_deafen(panel, quirks->deaf_after_frame);
	if (unit->kind != ITEM_FRAME) {
		panel_ack(panel, unit->code, quirks->no_nak ? NULL : &(u8){ NAK }, 0);
		return;
	}
	panel_count_overlap(panel, unit);
	if (refuse || !mseries_execute(to_mseries(panel), &cmd, &work_ms)) {
		panel->count.naks++;
		panel_note(panel, "refused");
		panel_ack(panel, unit->code, &(u8){ NAK }, 0);
		return;
	}
	panel_ack(panel, unit->code, &(u8){ ACK },
		  max64(work_ms, panel_work_deaf(panel, deaf_time(quirks, cmd.mode))));
}

static void reset(struct panel *panel)
{
	mseries_reset(to_mseries(panel));
}

static void destroy(struct panel *panel)
{
	screen_destroy(&to_mseries(panel)->screen);
}

const struct family mseries_family = {
	.name = "mseries",
	.size = sizeof(struct mseries),
	.baud = 19200,
	.ack_len = 1,
	.heartbeat = 0,
	.verbs = mseries_verbs,
	.rx = { .scan = scan, .execute = execute },
	.destroy = destroy,
	.reset = reset,
	.send_touch = mseries_send_touch,
	.get = mseries_get,
	.describe = mseries_describe,
	.draw = mseries_draw,
};
