// SPDX-License-Identifier: GPL-2.0-only
/* Every command gives the bytes in vectors.tsv. */
#include "codec.h"
#include "kselftest_harness.h"

#define BITMAPS	0x040000
#define N64_ONE	"\0\0\0\0\0\0\0\1"

/* Each names its rows by the start of their meaning. */
static const struct command {
	const char *meaning;
	struct smartlcd_cmd cmd;
} commands[] = {
	{ "hand_shake", CMD(HANDSHAKE) },
	{ "read_version", CMD(GET_VERSION) },
	{ "read_pg_id", CMD(GET_PAGE) },
	{ "set_sys_config", CMD(BAUD, SMARTLCD_TOUCH_KEY, 9600) },
	{ "set_sys_config", CMD(TOUCH_MODE, SMARTLCD_TOUCH_KEY) },
	{ "sel_project", CMD(PROJECT, 2) },
	{ "touch_calib", CMD(CALIBRATE) },
	{ "screen_saver", CMD(SCREENSAVER, 300, 25) },
	{ "backlight_ctrl", CMD(BRIGHTNESS, 63) },
	{ "buzzer_touch_sound", CMD(TOUCH_BEEP, 50) },
	{ "buzzer_ctrl", CMD(BUZZER, 2, 300, 100, 1000, 0) },
	{ "Flash_write", VP_CMD(FLASH_WRITE, 0x100, 3, DATA("\1\2\3")) },
	{ "Flash_read", VP_CMD(FLASH_READ, 0x100, 4) },
	{ "USR_bin_read", VP_CMD(USRBIN_READ, 0x3fc00, 1024) },
	{ "Ymodem_transmit", CMD(UPLOAD) },
	{ "Checksum_calculate", VP_CMD(CHECKSUM, 0, 1, DATA("THMT/PAGES.BIN")) },
	{ "RTC_read", CMD(GET_CLOCK) },
	{ "RTC_set", CMD(SET_CLOCK, 24, 2, 29, 23, 59, 58) },
	{ "U_drv_format", CMD(FORMAT) },
	{ "U_drv_unlock", VP_CMD(UNLOCK, 0, 1, DATA("abc")) },
	{ "Reset", CMD(RESET) },
	{ "disp_page", CMD(PAGE, 999) },
	{ "set_element_fg", CMD(COLOR, 0xf800, 0, 0, 3, 7, SMARTLCD_COLOR_NUMBER) },
	{ "set_element_bg", CMD(COLOR, 0, 1, 0, 3, 7, SMARTLCD_COLOR_BACKGROUND) },
	{ "set_codepage", CMD(CODEPAGE, 11, 1) },
	{ "suspend_vp_refresh", CMD(FREEZE, 1) },
	{ "Successive_write", VP_CMD(WRITE, 0x080010, 2, DATA("\x00\x01\xff\xfe")) },
	{ "Successive_read", VP_CMD(READ, 0x020008, 3) },
	{ "VP_Backup 16", VP_CMD(BACKUP, 0x080000, 1, .arg = { 0x1000, 16 }) },
	{ "VP_Backup, restore", VP_CMD(RESTORE, 0x080000, 1, .arg = { 0x1000, 16 }) },
	{ "VP_Preload", VP_CMD(PRELOAD, 0x000080, 1, .arg = { 0x200, 2 }) },
	{ "BP1_write 5", VP_CMD(WRITE, BITMAPS, 5, DATA("\0\0\0\x5a\xff")) },
	{ "BP1_write_compress", VP_CMD(WRITE, BITMAPS, 6, DATA("\0\0\0\0\x5a\xff")) },
	{ "G16_write 0x", VP_CMD(WRITE, 0x060000, 1, DATA("\x00\x01\xff\xff")) },
	{ "G16_write_rotate", VP_CMD(APPEND, 0x060000, 1, DATA("\x00\x2a"), .arg = { 200 }) },
	{ "Reg_Write", VP_CMD(WRITE, 0xffff00, 1, DATA("\3")) },
	{ "Reg_Read", VP_CMD(READ, 0xffff21, 1) },
	{ "Reg_Read", CMD(GET_BRIGHTNESS) },
	{ "STR_write", VP_CMD(WRITE, 0x000080, 1, DATA("Hi")) },
	{ "STR_read", VP_CMD(READ, 0x000080, 1) },
	{ "STR_fill", VP_CMD(FILL, 0x000080, 4, DATA("")) },
	{ "N16_write", VP_CMD(WRITE, 0x080000, 1, DATA("\xff\xfe")) },
	{ "N16_read", VP_CMD(READ, 0x080000, 1, .lone = true) },
	{ "N16_fill", VP_CMD(FILL, 0x080000, 32768, DATA("\0\7")) },
	{ "N32_write", VP_CMD(WRITE, 0x020004, 1, DATA("\x12\x34\x56\x78")) },
	{ "N32_read", VP_CMD(READ, 0x020004, 1, .lone = true) },
	{ "N32_fill", VP_CMD(FILL, 0x020000, 10, DATA("\xff\xff\xff\xff")) },
	{ "N64_write", VP_CMD(WRITE, 0x030008, 1, DATA("\1\2\3\4\5\6\7\x08")) },
	{ "N64_read", VP_CMD(READ, 0x030008, 1, .lone = true) },
	{ "N64_fill", VP_CMD(FILL, 0x030000, 2, DATA(N64_ONE)) },
	{ "N64_fill", VP_CMD(WRITE, 0x030000, 2, DATA(N64_ONE N64_ONE)) },

	{ "text", { DATA("Hi"), SHAPE(TEXT, .x0 = 320, .y0 = 300, .font = 2, .fg = 0xffffff,
				      .bg = 0x0000ff, .flags = SMARTLCD_DRAW_OPAQUE) } },
	{ "picture", { SHAPE(PICTURE, .x0 = 10, .y0 = 20, .picture = 9) } },
	{ "picture", VP_CMD(WRITE, 0x100000, 1, DATA("\x00\x09"),
			    .shape = { .type = SMARTLCD_SHAPE_PICTURE, .x0 = 10, .y0 = 20 }) },
	{ "pixel", { SHAPE(PIXEL, .x0 = 1, .y0 = 2, .fg = 0xff0000, .layer = SMARTLCD_LAYER_ICON,
			   .flags = SMARTLCD_DRAW_ROTATE) } },
	{ "line", { SHAPE(LINE, .x1 = 100, .y1 = 50, .width = 2, .fg = 0x00ff00) } },
	{ "rectangle", { SHAPE(RECT, .x0 = 5, .y0 = 5, .x1 = 300, .y1 = 200, .width = 1,
			       .fg = 0xffffff, .layer = SMARTLCD_LAYER_BACKGROUND) } },
	{ "erase 0", { SHAPE(ERASE, .x1 = 800, .y1 = 480) } },
	{ "erase icon", { SHAPE(ERASE_ICON, .x1 = 10, .y1 = 10) } },
	{ "PWM", CMD(PWM, 1, 10, 50) },
	{ "sleep", CMD(SLEEP, 1) },
	{ "brightness", CMD(BRIGHTNESS, 75) },
	{ "calibrate", CMD(CALIBRATE) },
};

static bool encodes_as(const struct command *command, const struct vector *vector)
{
	const struct smartlcd_params params = { .framing = vector->framing, .baud = 9600 };
	u8 buf[2 * SMARTLCD_FRAME_MAX];
	struct smartlcd_packet packet = { .buf = buf, .max_payload = 1024 };
	size_t unframed = command->cmd.address == BITMAPS ? 5 : 0;

	return smartlcd_has_verb(vector->proto, command->cmd.verb) &&
	       vector->proto->check(&params, &command->cmd) >= 0 &&
	       !vector->proto->encode(&params, &command->cmd, &packet) &&
	       packet.units == command->cmd.count && packet.len == vector->len + unframed &&
	       !memcmp(buf, vector->bytes, vector->len);
}

TEST(every_vector)
{
	bool used[ARRAY_SIZE(commands)] = {};

	for (const struct vector *vector = load_vectors(false); vector->len; vector++) {
		bool tried = false;

		for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
			if (strstr(vector->meaning, commands[i].meaning) != vector->meaning)
				continue;
			tried = true;
			used[i] = true;
			EXPECT_TRUE(encodes_as(&commands[i], vector))
				TH_LOG("%s, framing %u", vector->meaning, vector->framing);
		}
		EXPECT_TRUE(tried)
			TH_LOG("no command for: %s", vector->meaning);
	}
	EXPECT_EQ(NULL, memchr(used, false, sizeof(used)));
}

TEST(coded_data_follows_its_frame)
{
	const struct smartlcd_cmd cmd = VP_CMD(WRITE, BITMAPS, 6, DATA("\0\0\0\0\x5a\xff"));
	const struct smartlcd_params params = { .framing = SMARTLCD_FRAMING_BASIC };
	u8 buf[2 * SMARTLCD_FRAME_MAX];
	struct smartlcd_packet packet = { .buf = buf };

	ASSERT_EQ(0, smartlcd_topway.encode(&params, &cmd, &packet));
	EXPECT_EQ(0, memcmp(buf + packet.len - 5, "\x00\x04\x5a\xff\x01", 5));
}

TEST(a_text_field_is_padded_to_its_width)
{
	const struct smartlcd_cmd cmd = VP_CMD(WRITE, 0x200000, 1, DATA("ab"),
			.shape = { .type = SMARTLCD_SHAPE_TEXT, .width = SMARTLCD_MAX_TEXT });
	const struct smartlcd_params params = {};
	u8 buf[SMARTLCD_FRAME_MAX];
	struct smartlcd_packet packet = { .buf = buf };

	ASSERT_EQ(0, smartlcd_mseries.encode(&params, &cmd, &packet));
	EXPECT_EQ(255U, packet.len);
	EXPECT_EQ(255, buf[1]);
	EXPECT_EQ(0, memcmp(buf + 17, "ab", 2));
	EXPECT_EQ(NULL, memchr_inv(buf + 19, ' ', SMARTLCD_MAX_TEXT - 2));
}

TEST_HARNESS_MAIN
