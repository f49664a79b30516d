// SPDX-License-Identifier: GPL-2.0-only
/* The TOPWAY commands for status, configuration and the display. */
#include "command.h"

#define LEVEL_MAX	0x3f

static const char greeting[] = "Topway HMT Ready";

void send_handshake(struct topway *tw)
{
	topway_send(tw, ITEM_EVENT, 0x30, greeting, sizeof(greeting));
}

static bool hand_shake(struct call *call)
{
	call_reply(call, greeting, sizeof(greeting));
	return true;
}

static bool read_version(struct call *call)
{
	struct topway *tw = call->tw;

	call_reply(call, tw->panel.opt.firmware, strlen(tw->panel.opt.firmware) + 1);
	return true;
}

static int reported_page(const struct topway *tw)
{
	return tw->panel.clock.now < tw->ram->stale_until ? tw->ram->stale_page : tw->ram->page;
}

static bool read_page(struct call *call)
{
	u8 page[2];

	put_be(page, 2, reported_page(call->tw));
	call_reply(call, page, 2);
	return true;
}

static void change_baud(struct call *call)
{
	struct topway *tw = call->tw;

	if (tw->panel.opt.baud_persist)
		tw->panel.opt.baud = call->baud;
	panel_set_baud(&tw->panel, call->baud);
}

static bool set_sys_config(struct call *call)
{
	static const int bauds[] = { 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200 };
	struct topway *tw = call->tw;
	u8 rate = call->params[4], touch = call->params[5];

	if (!has_key(call) || rate >= ARRAY_SIZE(bauds) || call->params[6] ||
	    (touch && (touch < 0x81 || touch > 0x83)))
		return false;
	if (tw->panel.opt.baud_change == BAUD_REFUSE && bauds[rate] != tw->panel.line.baud)
		return false;
	tw->ram->touch_mode = touch & 3;
	if (tw->panel.opt.baud_change != BAUD_FOLLOW)
		return true;
	call->baud = bauds[rate];
	if (tw->panel.opt.baud_ack_new)
		change_baud(call);
	else
		call->after_ack = change_baud;
	return true;
}

static bool select_project(struct call *call)
{
	struct topway *tw = call->tw;

	if (call->params[0] > 9)
		return false;
	tw->project = call->params[0];
	memset(tw->mem.vp, 0, VP_SPACE);
	tw->ram->page = 0;
	call->deaf_ms = tw->panel.opt.quirks.deaf_slow;
	return true;
}

static bool calibrate(struct call *call)
{
	struct topway *tw = call->tw;

	if (!has_key(call))
		return false;
	tw->panel.count.calibrations++;
	call->deaf_ms = tw->panel.opt.quirks.deaf_calibration;
	return true;
}

static bool screen_saver(struct call *call)
{
	struct topway *tw = call->tw;
	u8 level = call->params[2];

	if (level > LEVEL_MAX || level > tw->mem.registers[REG_BACKLIGHT])
		return false;
	memcpy(tw->mem.registers + REG_SAVER_TIME, call->params, 2);
	tw->mem.registers[REG_SAVER_LEVEL] = level;
	tw->ram->touched_at = tw->panel.clock.now;
	return true;
}

static bool set_level(struct topway *tw, u8 index, u8 level)
{
	if (level > LEVEL_MAX)
		return false;
	tw->mem.registers[index] = level;
	return true;
}

static bool backlight(struct call *call)
{
	return set_level(call->tw, REG_BACKLIGHT, call->params[0]);
}

static bool touch_beep(struct call *call)
{
	return set_level(call->tw, REG_TOUCH_BEEP, call->params[0]);
}

static bool frequency_valid(u8 frequency)
{
	return !frequency || (frequency >= 0x05 && frequency <= 0x32);
}

static bool buzzer(struct call *call)
{
	struct topway *tw = call->tw;
	const u8 *params = call->params;
	s64 period = (params[1] + params[2]) * 100 * MSEC;
	bool audible = (params[1] && params[3]) || (params[2] && params[4]);

	if (!params[0] || !frequency_valid(params[3]) || !frequency_valid(params[4]))
		return false;
	memcpy(tw->ram->buzzer, params, sizeof(tw->ram->buzzer));
	if (!audible)
		tw->ram->buzzing_until = 0;
	else if (params[0] == 0xff)
		tw->ram->buzzing_until = NEVER;
	else
		tw->ram->buzzing_until = tw->panel.clock.now + params[0] * period;
	return true;
}

static bool read_rtc(struct call *call)
{
	struct topway *tw = call->tw;
	u8 fields[CLOCK_FIELDS];

	rtc_get(&tw->rtc, fields);
	call_reply(call, fields, sizeof(fields));
	return true;
}

static bool set_rtc(struct call *call)
{
	struct topway *tw = call->tw;

	return rtc_set(&tw->rtc, call->params);
}

static void restart(struct call *call)
{
	panel_restart(&call->tw->panel);
}

static bool reset(struct call *call)
{
	if (call->address != 0xaa55a55a)
		return false;
	call->after_ack = restart;
	return true;
}

static void load_page(struct call *call)
{
	struct topway *tw = call->tw;

	rx_stall(&tw->panel.rx, tw->panel.opt.page_stall * MSEC);
}

static bool show_page(struct call *call)
{
	struct topway *tw = call->tw;
	int page = get_be(call->params, 2);

	if (page >= PAGES)
		return false;
	tw->ram->stale_page = reported_page(tw);
	tw->ram->stale_until = tw->panel.clock.now + tw->panel.opt.quirks.stale_page * MSEC;
	tw->ram->page = page;
	call->deaf_ms = tw->panel.opt.quirks.deaf_page;
	if (tw->panel.opt.page_stall)
		call->after_ack = load_page;
	return true;
}

static bool set_color(struct call *call)
{
	struct topway *tw = call->tw;
	bool background = call->command->code == 0x7f;
	u8 number = call->params[0], id = call->params[3], transparent = call->params[4];
	int page = get_be(call->params + 1, 2);

	if (number > 1 || page >= PAGES || id >= (number ? NUMBER_ELEMENTS : STRING_ELEMENTS) ||
	    transparent > background)
		return false;
	tw->ram->colors[background][number][page][id] =
		get_be(call->params + 5, 2) | (transparent ? COLOR_TRANSPARENT : COLOR_SET);
	return true;
}

static bool set_codepage(struct call *call)
{
	struct topway *tw = call->tw;
	u8 country = call->params[0], codepage = call->params[1];

	if (country < 1 || country > 11 || codepage < 1 || codepage > 22)
		return false;
	tw->mem.registers[REG_COUNTRY] = country;
	tw->mem.registers[REG_CODEPAGE] = codepage;
	return true;
}

static bool freeze(struct call *call)
{
	struct topway *tw = call->tw;

	if (!has_key(call) || call->params[4] > 1)
		return false;
	tw->ram->freeze = call->params[4];
	return true;
}

const struct command config_commands[] = {
	{ 0x30, "hand_shake", hand_shake, .fixed = 0 },
	{ 0x31, "read_version", read_version, .fixed = 0 },
	{ 0x32, "read_pg_id", read_page, .fixed = 0 },
	{ 0xe0, "set_sys_config", set_sys_config, .fixed = 7 },
	{ 0xe1, "sel_project", select_project, .fixed = 1 },
	{ 0xe4, "touch_calib", calibrate, .fixed = 4 },
	{ 0x5e, "screen_saver", screen_saver, .fixed = 3 },
	{ 0x5f, "backlight_ctrl", backlight, .fixed = 1 },
	{ 0x79, "buzzer_touch_sound", touch_beep, .fixed = 1 },
	{ 0x7a, "buzzer_ctrl", buzzer, .fixed = 5 },
	{ 0x9b, "RTC_read", read_rtc, .fixed = 0 },
	{ 0x9c, "RTC_set", set_rtc, .fixed = CLOCK_FIELDS },
	{ 0xee, "Reset", reset, .fixed = 4, .missing_from = SET_EARLY },
	{ 0x70, "disp_page", show_page, .fixed = 2 },
	{ 0x7e, "set_element_fg", set_color, .fixed = 7 },
	{ 0x7f, "set_element_bg", set_color, .fixed = 7 },
	{ 0xe7, "set_codepage", set_codepage, .fixed = 2 },
	{ 0xe8, "suspend_vp_refresh", freeze, .fixed = 5 },
	{}
};
