// SPDX-License-Identifier: GPL-2.0-only
/* Ties the parts of a TOPWAY panel to the core. */
#include "topway.h"
#include "command.h"
#include "scan.h"
#include "verbs.h"
#include "view.h"

static void scan(struct panel *panel, const u8 *data, size_t len, struct unit *unit)
{
	struct topway *tw = to_topway(panel);

	if (ymodem_has_line(&tw->ymodem)) {
		ymodem_scan(&tw->ymodem, data, len, unit);
	} else if (tw->ram->bitmap_len) {
		unit->kind = ITEM_DATA;
		unit->code = tw->ram->bitmap_code;
		unit->len = len < tw->ram->bitmap_len ? 0 : tw->ram->bitmap_len;
		unit->timeout = panel->opt.packet_timeout * MSEC;
		unit->timeout_is_idle = true;
	} else {
		topway_scan(tw, data, len, unit);
	}
}

static void edit_if_written(struct topway *tw)
{
	u32 address = tw->next_edit.address;

	if (!tw->next_edit.armed || vp_writes(&tw->mem, address) == tw->next_edit.writes)
		return;
	tw->next_edit.armed = false;
	vp_set(&tw->mem, address, tw->next_edit.value);
	topway_report(tw, address);
}

static void execute(struct panel *panel, const u8 *data, const struct unit *unit, bool refuse)
{
	struct topway *tw = to_topway(panel);

	if (ymodem_has_line(&tw->ymodem))
		ymodem_execute(&tw->ymodem, data, unit, refuse);
	else if (unit->kind == ITEM_FRAME)
		topway_run_frame(tw, data, unit, refuse);
	else if (unit->kind == ITEM_DATA)
		topway_run_data(tw, data, unit, refuse);
	edit_if_written(tw);
}

static void timed_out(struct panel *panel)
{
	struct topway *tw = to_topway(panel);

	tw->ram->bitmap_len = 0;
	ymodem_timed_out(&tw->ymodem);
}

static const char *state(struct panel *panel)
{
	struct topway *tw = to_topway(panel);

	return ymodem_state(&tw->ymodem) ?: tw->ram->bitmap_len ? "bitmap" : "running";
}

static void init(struct panel *panel)
{
	struct topway *tw = to_topway(panel);

	tw->rtc.clock = &panel->clock;
	tw->mem.rtc = &tw->rtc;
	tw->mem.count = &panel->count;
	ymodem_init(&tw->ymodem, panel, &tw->drive);
	memset(tw->flash, 0xff, STORAGE_SIZE);
}

static void destroy(struct panel *panel)
{
	struct topway *tw = to_topway(panel);

	ymodem_destroy(&tw->ymodem);
	drive_erase(&tw->drive);
	vp_destroy(&tw->mem);
	free(tw->ram);
}

static void reset(struct panel *panel)
{
	struct topway *tw = to_topway(panel);

	/* A fresh allocation, unlike memset(), leaves the unused pages untouched. */
	free(tw->ram);
	tw->ram = zalloc(sizeof(*tw->ram));
	tw->ram->touch_mode = TOUCH_ALL;
	tw->ram->touched_at = panel->clock.now;
	vp_reset(&tw->mem);
	rtc_power_on(&tw->rtc, panel->opt.battery_flat);
	ymodem_reset(&tw->ymodem);
}

static void clear(struct panel *panel)
{
	struct topway *tw = to_topway(panel);

	vp_clear_writes(&tw->mem);
	tw->next_edit.writes = 0;
}

static void booted(struct panel *panel)
{
	struct topway *tw = to_topway(panel);

	if (panel->opt.boot_handshake)
		send_handshake(tw);
}

static bool sets_baud(const u8 *data, size_t len)
{
	return memmem(data, len, "\xe0\x55\xaa\x5a\xa5", 5);
}

static void send_touch(struct panel *panel, int x, int y)
{
	struct topway *tw = to_topway(panel);

	topway_send_pair(tw, EVENT_TOUCH, x, y);
}

static bool is_number(u32 address)
{
	return vp_region(address, 1, VP_NUMBER);
}

static void send_number(struct panel *panel, u32 address, s64 value)
{
	struct topway *tw = to_topway(panel);

	vp_set(&tw->mem, address, value);
	topway_report(tw, address);
}

const struct family topway_family = {
	.name = "topway",
	.size = sizeof(struct topway),
	.baud = 115200,
	.ack_len = 2,
	.heartbeat = 0x32,
	.verbs = topway_verbs,
	.rx = { .scan = scan, .execute = execute, .timed_out = timed_out },
	.init = init,
	.destroy = destroy,
	.reset = reset,
	.booted = booted,
	.sets_baud = sets_baud,
	.send_touch = send_touch,
	.is_number = is_number,
	.send_number = send_number,
	.state = state,
	.get = topway_get,
	.clear = clear,
	.describe = topway_describe,
	.draw = topway_draw,
	.find_used = topway_find_used,
	.get_cell = topway_get_cell,
};
