// SPDX-License-Identifier: GPL-2.0-only
/* Every TOPWAY command and event: its parameters, their ranges, and its reply. */
#include "topway.h"

#define U8(min, max)	{ 1, min, max }
#define U16(min, max)	{ 2, min, max }
#define U32(min, max)	{ 4, min, max }
#define BYTE		U8(0, 0xff)
#define WORD		U16(0, 0xffff)
#define KEY		U32(0x55aa5aa5, 0x55aa5aa5)
#define RESET_KEY	U32(0xaa55a55a, 0xaa55a55a)
#define VP		U32(0, 0xffffff)
#define PAGE		U16(0, 999)
#define LEVEL		U8(0, TOPWAY_MAX_BRIGHTNESS)
#define FLASH		U32(0, SMARTLCD_FLASH_SIZE - 1)
#define PIECE		U16(1, 1024)
/* The manual gives backup and preload a larger flash than any other; the panel decides. */
#define WIDE_FLASH	U32(0, 0x3ffffff)
#define VPS		U16(1, 0x8000)

#define FIXED(len)	.reply = TOPWAY_REPLY_FIXED, .reply_len = (len)
#define REPLY(shape)	.reply = TOPWAY_REPLY_##shape
#define ONCE		.traits = SMARTLCD_ONCE
/* No manual says how long these take, so the allowances are generous guesses. */
#define SLOW(also, ms)	.traits = SMARTLCD_SLOW | (also), .extra_ms = (ms)
#define FINAL		.traits = SMARTLCD_FINAL | SMARTLCD_ONCE
#define PLAIN		.traits = SMARTLCD_READS_BACK
#define NUMBER		.traits = SMARTLCD_READS_BACK | SMARTLCD_MERGES
#define ROW(id, text, ...)	{ .code = TOPWAY_##id, .name = text, __VA_ARGS__ }
#define FIELDS(...)	((const struct topway_field[]){ __VA_ARGS__ })
#define TAKES(...)	.fields = FIELDS(__VA_ARGS__), \
			.field_count = sizeof(FIELDS(__VA_ARGS__)) / sizeof(struct topway_field)

/* The most frequent come first. */
static const struct topway_row commands[] = {
	ROW(N16_WRITE, "N16_write", TAKES(VP), NUMBER),
	ROW(RUN_READ, "Successive_read", TAKES(VP, U8(1, 255)), REPLY(RUN),
	    .traits = SMARTLCD_MERGES),
	ROW(RUN_WRITE, "Successive_write", TAKES(VP, U8(1, 255)), NUMBER),
	ROW(N32_WRITE, "N32_write", TAKES(VP), NUMBER),
	ROW(N64_WRITE, "N64_write", TAKES(VP), NUMBER),
	ROW(STR_WRITE, "STR_write", TAKES(VP), PLAIN),
	ROW(REG_WRITE, "Reg_Write", TAKES(VP), ONCE),
	ROW(N16_READ, "N16_read", TAKES(VP), FIXED(2)),
	ROW(N32_READ, "N32_read", TAKES(VP), FIXED(4)),
	ROW(N64_READ, "N64_read", TAKES(VP), FIXED(8)),
	ROW(STR_READ, "STR_read", TAKES(VP), REPLY(TEXT)),
	ROW(REG_READ, "Reg_Read", TAKES(VP), REPLY(REGISTER)),
	ROW(N16_FILL, "N16_fill", TAKES(VP, U16(1, 32768))),
	ROW(N32_FILL, "N32_fill", TAKES(VP, U16(1, 16384))),
	ROW(N64_FILL, "N64_fill", TAKES(VP, U16(1, 8192))),
	ROW(STR_FILL, "STR_fill", TAKES(VP, U16(1, 1024))),
	ROW(BITMAP, "BP1_write", TAKES(VP, U32(1, SMARTLCD_MAX_BITMAP))),
	ROW(BITMAP_CODED, "BP1_write_compress", TAKES(VP, U32(1, SMARTLCD_MAX_BITMAP))),
	ROW(GRAPH_WRITE, "G16_write", TAKES(VP, U16(1, SMARTLCD_MAX_GRAPH))),
	ROW(GRAPH_APPEND, "G16_write_rotate", TAKES(VP, U16(1, 0xffff)), ONCE),
	ROW(BACKUP, "VP_Backup", TAKES(U8(0, 1), WIDE_FLASH, VP, VPS),
	    SLOW(SMARTLCD_ONCE, 15000)),
	ROW(PRELOAD, "VP_Preload", TAKES(U8(1, 1), WIDE_FLASH, VP, VPS),
	    SLOW(SMARTLCD_ONCE, 15000)),

	ROW(GET_PAGE, "read_pg_id", FIXED(2)),
	ROW(SET_PAGE, "disp_page", TAKES(PAGE), SLOW(SMARTLCD_READS_BACK | SMARTLCD_LAGS, 1000)),
	ROW(FOREGROUND, "set_element_fg", TAKES(U8(0, 1), PAGE, U8(0, 127), U8(0, 0), WORD)),
	ROW(BACKGROUND, "set_element_bg", TAKES(U8(0, 1), PAGE, U8(0, 127), U8(0, 1), WORD)),
	ROW(CODEPAGE, "set_codepage", TAKES(U8(1, 11), U8(1, TOPWAY_CODEPAGES))),
	ROW(FREEZE, "suspend_vp_refresh", TAKES(KEY, U8(0, 1))),

	ROW(HANDSHAKE, "hand_shake", REPLY(TEXT)),
	ROW(VERSION, "read_version", REPLY(TEXT)),
	ROW(SYS_CONFIG, "set_sys_config", TAKES(KEY, U8(0, 7), BYTE, U8(0, 0))),
	ROW(PROJECT, "sel_project", TAKES(U8(0, 9)), FINAL, .extra_ms = 5000),
	ROW(CALIBRATE, "touch_calib", TAKES(KEY),
	    SLOW(SMARTLCD_ONCE | SMARTLCD_INTERACTIVE, SMARTLCD_OPERATOR_MS)),
	ROW(SCREENSAVER, "screen_saver", TAKES(WORD, LEVEL)),
	ROW(BACKLIGHT, "backlight_ctrl", TAKES(LEVEL)),
	ROW(TOUCH_BEEP, "buzzer_touch_sound", TAKES(U8(0, 63))),
	ROW(BUZZER, "buzzer_ctrl", TAKES(U8(1, 255), BYTE, BYTE, U8(0, 50), U8(0, 50)), ONCE),
	ROW(FLASH_WRITE, "Flash_write", TAKES(FLASH, PIECE), SLOW(SMARTLCD_READS_BACK, 3000)),
	ROW(FLASH_READ, "Flash_read", TAKES(FLASH, PIECE), REPLY(STORAGE)),
	ROW(USRBIN_READ, "USR_bin_read", TAKES(FLASH, PIECE), REPLY(STORAGE), .extra_ms = 1000),
	ROW(YMODEM, "Ymodem_transmit", TAKES(KEY), FINAL),
	ROW(CHECKSUM, "Checksum_calculate", REPLY(CHECKSUM), SLOW(0, 15000)),
	ROW(GET_CLOCK, "RTC_read", FIXED(6)),
	ROW(SET_CLOCK, "RTC_set",
	    TAKES(U8(0, 99), U8(1, 12), U8(1, 31), U8(0, 23), U8(0, 59), U8(0, 59)), ONCE),
	ROW(FORMAT, "U_drv_format", TAKES(KEY), SLOW(SMARTLCD_ONCE, 60000)),
	ROW(UNLOCK, "U_drv_unlock", ONCE),
	ROW(RESET, "Reset", TAKES(RESET_KEY), FINAL),
};

static const struct topway_row events[] = {
	ROW(TOUCH_UP, "touch_release", FIXED(4)),
	ROW(TOUCH_DOWN, "touch_down", FIXED(4)),
	ROW(VP_CHANGED, "vp_changed", REPLY(VARIABLE)),
	ROW(KEY_UP, "key_release", FIXED(3)),
	ROW(KEY_DOWN, "key_down", FIXED(3)),
};

static const struct topway_row *find_row(const struct topway_row *rows, size_t count, u8 code)
{
	for (; count--; rows++)
		if (rows->code == code)
			return rows;
	return NULL;
}

const struct topway_row *topway_command_row(u8 code)
{
	return find_row(commands, ARRAY_SIZE(commands), code);
}

/* The row of an event or a reply, or NULL if the panel never sends this code. */
const struct topway_row *topway_panel_row(u8 code)
{
	const struct topway_row *row = find_row(events, ARRAY_SIZE(events), code);

	if (!row)
		row = topway_command_row(code);
	return row && row->reply != TOPWAY_NO_REPLY ? row : NULL;
}

const char *topway_code_name(u8 code, bool from_panel)
{
	const struct topway_row *row;

	row = from_panel ? topway_panel_row(code) : topway_command_row(code);
	return row ? row->name : "unknown";
}
