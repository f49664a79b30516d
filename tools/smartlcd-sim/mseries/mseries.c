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

static void execute(struct panel *panel, const u8 *data, const struct unit *unit, bool refuse)
{
	struct mseries *ms = to_mseries(panel);
	struct command cmd = { unit->code, data + HEADER_LEN, unit->len - ENVELOPE_LEN };
	int work_ms = 0;
	bool done;

	if (unit->kind == ITEM_STRAY)
		return;
	done = unit->kind == ITEM_FRAME && !refuse && mseries_execute(ms, &cmd, &work_ms);
	if (unit->kind == ITEM_FRAME) {
		panel->count.overlapped += unit->began <= ms->answered_at;
		panel->count.naks += !done;
		if (!done)
			panel_note(panel, "refused");
	}
	panel_ack(panel, unit->code, &(u8){ done ? ACK : NAK }, work_ms);
	ms->answered_at = panel->clock.now + work_ms * MSEC + line_byte_time(&panel->line);
}

static void reset(struct panel *panel)
{
	struct mseries *ms = to_mseries(panel);

	ms->answered_at = 0;
	mseries_reset(ms);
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
