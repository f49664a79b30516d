// SPDX-License-Identifier: GPL-2.0-only
/* Each of the 47 TOPWAY commands by ioctl: its bytes against vectors.tsv, and its effect. */
#include "lib/fixtures.h"
#include "lib/vectors.h"

FIXTURE(commands) {};

FIXTURE_VARIANT(commands) {
	enum smartlcd_framing framing;
	const char *sim;
};

FIXTURE_VARIANT_ADD(commands, basic) { SMARTLCD_FRAMING_BASIC, "" };
FIXTURE_VARIANT_ADD(commands, length) { SMARTLCD_FRAMING_LENGTH, "--framing length" };
FIXTURE_VARIANT_ADD(commands, crc) { SMARTLCD_FRAMING_CRC, "--framing crc" };
FIXTURE_VARIANT_ADD(commands, basic_no_acks) { SMARTLCD_FRAMING_BASIC, "--acks off" };
FIXTURE_VARIANT_ADD(commands, crc_no_acks) { SMARTLCD_FRAMING_CRC, "--framing crc --acks off" };

FIXTURE_SETUP(commands)
{
	LCD_SETUP(&lcd, .sim = variant->sim, .framing = variant->framing);
	SIM("set boot-time 0");
}

FIXTURE_TEARDOWN(commands)
{
	LCD_TEARDOWN(&lcd);
}

static void check_queries(struct __test_metadata *_metadata)
{
	struct smartlcd_clock clock = {};
	struct smartlcd_string string = {};
	uint32_t page = 0;

	EXPECT_SENDS("hand_shake", CALL(HANDSHAKE, &string));
	EXPECT_STREQ("Topway HMT Ready", string.text);
	EXPECT_SENDS("read_version", CALL(GET_VERSION, &string));
	EXPECT_STREQ("1.06", string.text);
	SIM("page 300");
	EXPECT_SENDS("read_pg_id", CALL(GET_PAGE, &page));
	EXPECT_EQ(300, page);

	/* The clock runs, into the next month. */
	EXPECT_SENDS("RTC_set", CALL_WITH(SET_CLOCK, clock, 2024, 2, 29, 23, 59, .second = 58));
	EXPECT_EQ(0, strncmp("2024-0", sim_text(sim, "get clock"), 6));
	EXPECT_EQ(0, CALL_WITH(SET_CLOCK, clock, 2099, 12, 31, 13, .minute = 45));
	EXPECT_SENDS("RTC_read", CALL(GET_CLOCK, &clock));
	EXPECT_EQ(2099, clock.year);
	EXPECT_EQ(12, clock.month);
	EXPECT_EQ(31, clock.day);
	EXPECT_EQ(13, clock.hour);
	EXPECT_EQ(45, clock.minute);
}

static void check_settings(struct __test_metadata *_metadata)
{
	EXPECT_EQ(0, CALL_U32(SET_BRIGHTNESS, 1));
	EXPECT_SIM("1", "get brightness");
	EXPECT_SENDS("backlight_ctrl", CALL_U32(SET_BRIGHTNESS, 63));
	EXPECT_SENDS("screen_saver", CALL_WITH(SET_SCREENSAVER, screensaver, 300, 25));
	EXPECT_SIM("63 300 25", "get brightness screensaver_timeout screensaver_brightness");
	EXPECT_SENDS("buzzer_touch_sound", CALL_U32(SET_TOUCH_BEEP, 50));
	EXPECT_SENDS("buzzer_ctrl", CALL_WITH(BUZZER, buzzer, 2, { 300, 100 }, .hz = { 1000 }));
	EXPECT_SIM("5 2,3,1,10,0", "get touch_beep buzzer");
	EXPECT_SENDS("touch_calib", CALL(CALIBRATE, NULL));
	EXPECT_SENDS("disp_page", CALL_U32(SET_PAGE, 999));
	EXPECT_SENDS("set_codepage", CALL_WITH(SET_CODEPAGE, codepage, 11, 1));
	EXPECT_SENDS("suspend_vp_refresh", CALL_U32(FREEZE, 1));
	EXPECT_SIM("1 999 11 1 1", "get calibrations page codepage country freeze");
	EXPECT_EQ(0, CALL_U32(FREEZE, 0));
	EXPECT_SIM("0", "get freeze");

	EXPECT_SENDS("set_element_fg",
		     CALL_WITH(SET_COLOR, color, SMARTLCD_COLOR_NUMBER, 3, 7, 0xff0000));
	EXPECT_SIM("f800", "color fg num 3 7");
	EXPECT_SENDS("set_element_bg",
		     CALL_WITH(SET_COLOR, color,
			       SMARTLCD_COLOR_BACKGROUND | SMARTLCD_COLOR_TRANSPARENT, 3, 7, 0));
	EXPECT_SIM("transparent", "color bg str 3 7");
}

static int read_number(uint32_t address, int64_t expected)
{
	return lcd_get(lcd.fd, address) == expected ? 0 : -EIO;
}

static void check_numbers(struct __test_metadata *_metadata)
{
	struct smartlcd_item pair[] = { { 0x080010, .value = 1 }, { 0x080012, .value = -2 } };
	struct smartlcd_item run[] = {
		{ .address = 0x020008 }, { .address = 0x02000c }, { .address = 0x020010 },
	};

	EXPECT_SENDS("N16_fill", CALL_WITH(FILL, fill, { 0x080000, .value = 7 }, .count = 32768));
	EXPECT_SIM("7", "read 0x08fffe");
	EXPECT_SENDS("N16_write", lcd_set(lcd.fd, 0x080000, -2));
	EXPECT_SIM("-2 7", "read 0x080000 2");
	EXPECT_SENDS("N16_read", read_number(0x080000, -2));

	EXPECT_SENDS("N32_fill", CALL_WITH(FILL, fill, { 0x020000, .value = -1 }, .count = 10));
	EXPECT_SIM("-1 0", "read 0x020024 2");
	EXPECT_SENDS("N32_write", lcd_set(lcd.fd, 0x020004, 0x12345678));
	EXPECT_SIM("-1 305419896", "read 0x020000 2");
	EXPECT_SENDS("N32_read", read_number(0x020004, 0x12345678));

	EXPECT_SENDS("N64_fill", CALL_WITH(FILL, fill, { 0x030000, .value = 1 }, .count = 2));
	EXPECT_SIM("1 1 0", "read 0x030000 3");
	EXPECT_SENDS("N64_write", lcd_set(lcd.fd, 0x030008, 0x0102030405060708));
	EXPECT_SIM("0102030405060708", "peek vp 0x030008 8");
	EXPECT_SENDS("N64_read", read_number(0x030008, 0x0102030405060708));

	EXPECT_SENDS("Successive_write", lcd_write(lcd.fd, pair, 2, 0));
	EXPECT_SIM("1 -2 7", "read 0x080010 3");
	SIM("write 0x020008 4 -5 6");
	EXPECT_SENDS("Successive_read", lcd_read(lcd.fd, run, 3));
	EXPECT_EQ(4, run[0].value);
	EXPECT_EQ(-5, run[1].value);
	EXPECT_EQ(6, run[2].value);

	EXPECT_SENDS("Reg_Write", lcd_set(lcd.fd, 0xffff00, 3));
	EXPECT_SIM("3", "read 0xffff00");
	EXPECT_SENDS("Reg_Read", read_number(0xffff21, 63));
}

static void check_strings_and_pictures(struct __test_metadata *_metadata)
{
	static const uint8_t runs[40] = { [20] = 0x5a };
	static const int16_t points[] = { 1, -1 }, point = 42;
	char text[LCD_STRING_SIZE];

	EXPECT_SENDS("STR_write", lcd_set_string(lcd.fd, 0x000080, "Hi"));
	EXPECT_SIM("Hi", "read 0x000080");
	SIM("write 0x000080 Ho");
	EXPECT_SENDS("STR_read", lcd_get_string(lcd.fd, 0x000080, text));
	EXPECT_STREQ("Ho", text);
	SIM("write 0x000200 last");
	SIM("write 0x000280 beyond");
	EXPECT_SENDS("STR_fill", CALL_WITH(FILL, fill, { .address = 0x000080 }, .count = 4));
	EXPECT_SIM("", "read 0x000200");
	EXPECT_SIM("beyond", "read 0x000280");

	EXPECT_SENDS("G16_write 0x", lcd_set_data(lcd.fd, 0x060000, points, sizeof(points)));
	EXPECT_SIM("1 -1", "read 0x060000 2");
	EXPECT_SENDS("G16_write_rotate", WRITE_ITEM(0x060000, SMARTLCD_ITEM_APPEND, .value = 200,
						    .data = lcd_ptr(&point), .len = 2));
	EXPECT_SIM("-1", "read 0x060000");
	EXPECT_SIM("42", "read %u", 0x060000 + 2 * 199);

	EXPECT_SENDS("BP1_write 5", lcd_set_data(lcd.fd, 0x040000, "\1\2\3\4\5", 5));
	EXPECT_SIM("0102030405", "peek vp 0x040000 5");
	EXPECT_SENDS("BP1_write_compress", lcd_set_data(lcd.fd, 0x040000, runs, sizeof(runs)));
	EXPECT_TRUE(panel_holds("vp", 0x040000, runs, sizeof(runs)));
}

static void check_storage(struct __test_metadata *_metadata)
{
	struct smartlcd_checksum sum = { .path = "THMT/PAGES.BIN" };
	char bytes[1024] = "";

	EXPECT_SENDS("Flash_write",
		     CALL_WITH(FLASH_WRITE, storage, lcd_ptr("\1\2\3"), 0x100, .len = 3));
	EXPECT_SIM("ff010203ff", "peek flash 0xff 5");
	EXPECT_SENDS("Flash_read", CALL_WITH(FLASH_READ, storage, lcd_ptr(bytes), 0x100, .len = 4));
	EXPECT_STREQ("\1\2\3\xff", bytes);
	SIM("poke usrbin 0x3fffd 656e64");
	EXPECT_SENDS("USR_bin_read",
		     CALL_WITH(USRBIN_READ, storage, lcd_ptr(bytes), 0x3fc00, .len = 1024));
	EXPECT_EQ(0, memcmp("end", bytes + 1021, 3));

	EXPECT_SENDS("VP_Backup 16", CALL_WITH(BACKUP, copy, 0x080000, 16, .address = 0x1000));
	EXPECT_SIM("fffe0007", "peek flash 0x1000 4");
	SIM("write 0x080000 0 0");
	EXPECT_SENDS("VP_Backup, restore",
		     CALL_WITH(RESTORE, copy, 0x080000, 16, .address = 0x1000));
	EXPECT_SIM("-2 7", "read 0x080000 2");
	SIM("poke usrbin 0x280 74776f");
	EXPECT_SENDS("VP_Preload", CALL_WITH(PRELOAD, copy, 0x000080, 2, .address = 0x200));
	EXPECT_SIM("two", "read 0x000100");

	SIM("file-add PAGES.BIN 313233343536373839");
	EXPECT_SENDS("Checksum_calculate", CALL(CHECKSUM, &sum));
	EXPECT_EQ(0xcbf43926, sum.checksum);
	SIM("set password abc");
	EXPECT_SIM("1", "get locked");
	EXPECT_SENDS("U_drv_unlock", CALL_WITH(UNLOCK, string, "abc"));
	EXPECT_SIM("0", "get locked");
}

/* The driver probes after each of these, so other frames may follow theirs. */
static void check_restarts(struct __test_metadata *_metadata)
{
	EXPECT_SENDS("U_drv_format", CALL(FORMAT, NULL));
	EXPECT_SIM("", "files");
	EXPECT_SENDS("sel_project", CALL_U32(SET_PROJECT, 2));
	WAIT_STATE("up");
	EXPECT_SIM("2", "get project");
	EXPECT_SENDS("Reset", CALL(RESET, NULL));
	SIM_WAIT("get boots = 1");
	WAIT_STATE("up");
	EXPECT_SENDS("set_sys_config", CALL_WITH(SET_BAUD, baud, 9600, SMARTLCD_TOUCH_KEY));
	EXPECT_SIM("9600 key", "get baud touch_mode");
	EXPECT_EQ(0, CALL_WITH(RAW, raw, .flags = SMARTLCD_RAW_UPLOAD));
	SIM_WAIT("get state = ymodem");
	EXPECT_EQ(0, vector_was_received(&lcd, "Ymodem_transmit"));
}

TEST_F(commands, all_47)
{
	check_queries(_metadata);
	check_settings(_metadata);
	check_numbers(_metadata);
	check_strings_and_pictures(_metadata);
	check_storage(_metadata);
	EXPECT_SIM("0 0 0", "get naks malformed stray");
	lcd.noisy = true;
	check_restarts(_metadata);
	EXPECT_STREQ("", vector_unchecked(&lcd));
}

TEST_F(custom, old_firmware_refuses)
{
	LCD_SETUP(&lcd, .sim = "--command-set early");
	EXPECT_EQ(-EREMOTEIO, CALL_WITH(CHECKSUM, checksum, .path = "a"));
	EXPECT_EQ(-EREMOTEIO, CALL(RESET, NULL));
	EXPECT_EQ(-EREMOTEIO, CALL_WITH(RAW, raw, .flags = SMARTLCD_RAW_UPLOAD));
	EXPECT_EQ(0, CALL_WITH(BACKUP, copy, 0x080000, .count = 1));
	SIM("set command-set v5");
	EXPECT_EQ(-EREMOTEIO, CALL_WITH(BACKUP, copy, 0x080000, .count = 1));
	EXPECT_EQ(-EREMOTEIO, CALL_WITH(RESTORE, copy, 0x080000, .count = 1));
	EXPECT_EQ(-EREMOTEIO, CALL_WITH(PRELOAD, copy, 0x080000, .count = 1));
	EXPECT_SIM("1", "frames ee");
	EXPECT_FILE("up", "state");
	EXPECT_EQ(0, lcd_set(lcd.fd, 0x080000, 1));
}

TEST_HARNESS_MAIN
