// SPDX-License-Identifier: GPL-2.0-only
/* The TOPWAY commands for status, configuration and the display. */
#include "topway.h"

#define LEVEL_MAX	0x3f

static const char greeting[] = "Topway HMT Ready";
static int next_baud;

int topway_project;

bool has_key(const struct call *call)
{
	return call->address == 0x55aa5aa5;
}

void send_handshake(void)
{
	topway_send(ITEM_EVENT, 0x30, greeting, sizeof(greeting));
}

static bool hand_shake(struct call *call)
{
	call_reply(call, greeting, sizeof(greeting));
	return true;
}

static bool read_version(struct call *call)
{
	call_reply(call, opt.firmware, strlen(opt.firmware) + 1);
	return true;
}

static bool read_page(struct call *call)
{
	u8 page[2];

	put_be(page, 2, ram->page);
	call_reply(call, page, 2);
	return true;
}

static void change_baud(void)
{
	if (opt.baud_persist)
		opt.baud = next_baud;
	panel_set_baud(next_baud);
}

static bool set_sys_config(struct call *call)
{
	static const int bauds[] = { 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200 };
	u8 rate = call->params[4], touch = call->params[5];

	if (!has_key(call) || rate >= ARRAY_SIZE(bauds) || call->params[6] ||
	    (touch && (touch < 0x81 || touch > 0x83)))
		return false;
	if (opt.baud_change == BAUD_REFUSE && bauds[rate] != sim.baud)
		return false;
	ram->touch_mode = touch & 3;
	if (opt.baud_change != BAUD_FOLLOW)
		return true;
	next_baud = bauds[rate];
	if (opt.baud_ack_new)
		change_baud();
	else
		call->after_ack = change_baud;
	return true;
}

static bool select_project(struct call *call)
{
	if (call->params[0] > 9)
		return false;
	topway_project = call->params[0];
	memset(ram->vp, 0, sizeof(ram->vp));
	ram->page = 0;
	return true;
}

static bool calibrate(struct call *call)
{
	count.calibrations += has_key(call);
	return has_key(call);
}

static bool screen_saver(struct call *call)
{
	u8 level = call->params[2];

	if (level > LEVEL_MAX || level > ram->registers[REG_BACKLIGHT])
		return false;
	memcpy(ram->registers + REG_SAVER_TIME, call->params, 2);
	ram->registers[REG_SAVER_LEVEL] = level;
	ram->touched_at = sim.now;
	return true;
}

static bool set_level(u8 index, u8 level)
{
	if (level > LEVEL_MAX)
		return false;
	ram->registers[index] = level;
	return true;
}

static bool backlight(struct call *call)
{
	return set_level(REG_BACKLIGHT, call->params[0]);
}

static bool touch_beep(struct call *call)
{
	return set_level(REG_TOUCH_BEEP, call->params[0]);
}

static bool frequency_valid(u8 frequency)
{
	return !frequency || (frequency >= 0x05 && frequency <= 0x32);
}

static bool buzzer(struct call *call)
{
	const u8 *params = call->params;
	s64 period = (params[1] + params[2]) * 100 * MSEC;
	bool audible = (params[1] && params[3]) || (params[2] && params[4]);

	if (!params[0] || !frequency_valid(params[3]) || !frequency_valid(params[4]))
		return false;
	memcpy(ram->buzzer, params, sizeof(ram->buzzer));
	if (!audible)
		ram->buzzing_until = 0;
	else
		ram->buzzing_until = params[0] == 0xff ? NEVER : sim.now + params[0] * period;
	return true;
}

static bool rtc_read(struct call *call)
{
	u8 fields[CLOCK_FIELDS];

	clock_get(fields);
	call_reply(call, fields, sizeof(fields));
	return true;
}

static bool rtc_set(struct call *call)
{
	return clock_set(call->params);
}

static bool reset(struct call *call)
{
	if (call->address != 0xaa55a55a)
		return false;
	call->after_ack = panel_restart;
	return true;
}

static void load_page(void)
{
	rx_stall(opt.page_stall * MSEC);
}

static bool show_page(struct call *call)
{
	int page = get_be(call->params, 2);

	if (page >= PAGES)
		return false;
	ram->page = page;
	if (opt.page_stall)
		call->after_ack = load_page;
	return true;
}

static bool set_color(struct call *call)
{
	bool background = call->command->code == 0x7f;
	u8 number = call->params[0], id = call->params[3], transparent = call->params[4];
	int page = get_be(call->params + 1, 2);

	if (number > 1 || page >= PAGES || id >= (number ? NUMBER_ELEMENTS : STRING_ELEMENTS) ||
	    transparent > background)
		return false;
	ram->colors[background][number][page][id] =
		get_be(call->params + 5, 2) | (transparent ? COLOR_TRANSPARENT : COLOR_SET);
	return true;
}

static bool set_codepage(struct call *call)
{
	u8 country = call->params[0], codepage = call->params[1];

	if (country < 1 || country > 11 || codepage < 1 || codepage > 22)
		return false;
	ram->registers[REG_COUNTRY] = country;
	ram->registers[REG_CODEPAGE] = codepage;
	return true;
}

static bool freeze(struct call *call)
{
	if (!has_key(call) || call->params[4] > 1)
		return false;
	ram->freeze = call->params[4];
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
	{ 0x9b, "RTC_read", rtc_read, .fixed = 0 },
	{ 0x9c, "RTC_set", rtc_set, .fixed = CLOCK_FIELDS },
	{ 0xee, "Reset", reset, .fixed = 4, .missing_from = SET_EARLY },
	{ 0x70, "disp_page", show_page, .fixed = 2 },
	{ 0x7e, "set_element_fg", set_color, .fixed = 7 },
	{ 0x7f, "set_element_bg", set_color, .fixed = 7 },
	{ 0xe7, "set_codepage", set_codepage, .fixed = 2 },
	{ 0xe8, "suspend_vp_refresh", freeze, .fixed = 5 },
	{}
};
