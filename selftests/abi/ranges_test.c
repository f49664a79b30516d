// SPDX-License-Identifier: GPL-2.0-only
/* Both sides of every limit of the TOPWAY commands. The simulator refuses what is beyond. */
#include "lib/fixtures.h"

#define BUZZ(times, length, pitch) \
	CALL_WITH(BUZZER, buzzer, times, { 100, length }, .hz = { 500, pitch })
#define SET_CLOCK(...)		CALL_WITH(SET_CLOCK, clock, .year = __VA_ARGS__)
#define COLOR(...)		CALL_WITH(SET_COLOR, color, __VA_ARGS__)
#define FILL(first, how_many)	CALL_WITH(FILL, fill, { .address = first }, .count = how_many)

TEST_F(topway, settings)
{
	EXPECT_EQ(-ERANGE, CALL_U32(SET_PAGE, 1000));
	EXPECT_EQ(-ERANGE, CALL_U32(SET_PAGE, 65536));
	EXPECT_EQ(-ERANGE, CALL_U32(SET_BRIGHTNESS, 64));
	EXPECT_EQ(-ERANGE, CALL_U32(SET_BRIGHTNESS, 256));
	EXPECT_EQ(-ERANGE, CALL_U32(SET_PROJECT, 10));
	EXPECT_EQ(-ERANGE, CALL_U32(SET_TOUCH_BEEP, 640));
	EXPECT_EQ(-EINVAL, CALL_U32(SET_TOUCH_BEEP, 15));
	EXPECT_EQ(-EINVAL, CALL_U32(SET_TOUCH_MODE, SMARTLCD_TOUCH_KEEP));
	EXPECT_EQ(-EINVAL, CALL_U32(SET_TOUCH_MODE, SMARTLCD_TOUCH_KEY + 1));
	EXPECT_EQ(-ERANGE, CALL_U32(FREEZE, 2));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_SCREENSAVER, screensaver, 65536, 0));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_SCREENSAVER, screensaver, 1, 64));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_CODEPAGE, codepage, 23, 1));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_CODEPAGE, codepage, 1, 12));
	EXPECT_EQ(-ERANGE, CALL_WITH(SET_BAUD, baud, 14400, SMARTLCD_TOUCH_KEY));
	EXPECT_EQ(-EINVAL, CALL_WITH(SET_BAUD, baud, 9600, SMARTLCD_TOUCH_KEY + 1));
	EXPECT_EQ(-ENODATA, CALL_WITH(SET_BAUD, baud, 9600, SMARTLCD_TOUCH_KEEP));
	EXPECT_SILENCE();

	EXPECT_EQ(0, CALL_U32(SET_TOUCH_BEEP, 630));
	EXPECT_EQ(0, CALL_WITH(SET_SCREENSAVER, screensaver, 65535, 63));
	EXPECT_EQ(0, CALL_WITH(SET_CODEPAGE, codepage, 22, 11));
	EXPECT_SIM("63 65535 22 11", "get touch_beep screensaver_timeout codepage country");
	EXPECT_EQ(0, CALL_U32(SET_BRIGHTNESS, 0));
	EXPECT_EQ(0, CALL_U32(SET_PROJECT, 9));
	EXPECT_SIM("9", "get project");
	lcd.noisy = true;
}

TEST_F(topway, buzzer)
{
	EXPECT_EQ(-ERANGE, BUZZ(0, 100, 500));
	EXPECT_EQ(-ERANGE, BUZZ(256, 100, 500));
	EXPECT_EQ(-ERANGE, BUZZ(1, 25600, 500));
	EXPECT_EQ(-EINVAL, BUZZ(1, 150, 500));
	EXPECT_EQ(-ERANGE, BUZZ(1, 100, 400));
	EXPECT_EQ(-ERANGE, BUZZ(1, 100, 5100));
	EXPECT_EQ(-EINVAL, BUZZ(1, 100, 550));
	EXPECT_SILENCE();

	EXPECT_EQ(0, BUZZ(254, 25500, 5000));
	EXPECT_SIM("254,1,255,5,50 1", "get buzzer buzzing");
	EXPECT_EQ(0, CALL_WITH(BUZZER, buzzer));
	EXPECT_SIM("0", "get buzzing");
}

TEST_F(topway, clock)
{
	static const struct smartlcd_clock impossible[] = {
		{ 1999, 12, .day = 31 }, { 2100, 1, .day = 1 }, { 2024, 0, .day = 1 },
		{ 2024, 13, .day = 1 }, { 2024, 1, .day = 0 }, { 2024, 1, .day = 32 },
		{ 2024, 4, .day = 31 }, { 2024, 2, .day = 30 }, { 2023, 2, .day = 29 },
		{ 2024, 1, 1, .hour = 24 }, { 2024, 1, 1, .minute = 60 },
		{ 2024, 1, 1, .second = 60 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(impossible); i++) {
		EXPECT_EQ(-ERANGE, CALL(SET_CLOCK, &impossible[i]))
			TH_LOG("row %zu", i);
	}
	EXPECT_SILENCE();
	EXPECT_EQ(0, SET_CLOCK(2000, 2, 29));
	EXPECT_EQ(0, strncmp("2000-02-29T00:00", sim_text(sim, "get clock"), 16));
}

TEST_F(topway, colors)
{
	EXPECT_EQ(-ERANGE, COLOR(.page = 1000));
	EXPECT_EQ(-ERANGE, COLOR(.id = 128));
	EXPECT_EQ(-ERANGE, COLOR(SMARTLCD_COLOR_NUMBER, .id = 120));
	EXPECT_EQ(-ERANGE, COLOR(.rgb = 0x1000000));
	EXPECT_EQ(-EINVAL, COLOR(.flags = SMARTLCD_COLOR_TRANSPARENT));
	EXPECT_SILENCE();

	EXPECT_EQ(0, COLOR(0, 999, 127, 0x00ff00));
	EXPECT_SIM("07e0", "color fg str 999 127");
	EXPECT_EQ(0, COLOR(SMARTLCD_COLOR_NUMBER | SMARTLCD_COLOR_BACKGROUND, 0, 119, 0x0000ff));
	EXPECT_SIM("001f", "color bg num 0 119");
}

TEST_F(topway, fills)
{
	static const struct {
		uint32_t first, last, count;
	} regions[] = {
		{ 0x000000, 0x01ff80, 1024 },
		{ 0x080000, 0x08fffe, 32768 },
		{ 0x020000, 0x02fffc, 16384 },
		{ 0x030000, 0x03fff8, 8192 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(regions); i++) {
		EXPECT_EQ(-ERANGE, FILL(regions[i].first, 0));
		EXPECT_EQ(-ERANGE, FILL(regions[i].first, regions[i].count + 1));
		EXPECT_EQ(-ERANGE, FILL(regions[i].first, 0x80000001));
		EXPECT_EQ(-ERANGE, FILL(regions[i].last, 2));
		EXPECT_EQ(-EINVAL, FILL(regions[i].first + 1, 1));
	}
	EXPECT_EQ(-EINVAL, FILL(0xffff00, 1));
	EXPECT_EQ(-EINVAL, FILL(0x060000, 1));
	EXPECT_EQ(-ERANGE, CALL_WITH(FILL, fill, { 0x080000, .value = 32768 }, .count = 1));
	EXPECT_SILENCE();

	for (size_t i = 0; i < ARRAY_SIZE(regions); i++) {
		EXPECT_EQ(0, FILL(regions[i].first, regions[i].count));
		EXPECT_SIM("1", "writes %u", regions[i].last);
	}
	EXPECT_EQ(0, CALL_WITH(FILL, fill, { 0x000080, .data = lcd_ptr("-"), 1 }, .count = 2));
	EXPECT_SIM("-", "read 0x000100");
}

TEST_F(topway, storage)
{
	static const unsigned long transfers[] = {
		SMARTLCD_IOC_FLASH_WRITE, SMARTLCD_IOC_FLASH_READ, SMARTLCD_IOC_USRBIN_READ,
	}, copies[] = { SMARTLCD_IOC_BACKUP, SMARTLCD_IOC_RESTORE, SMARTLCD_IOC_PRELOAD };
	static const uint32_t spans[][2] = {
		{ 0, 0 }, { 0x3ffff, 2 }, { 0x40000, 1 }, { UINT32_MAX, 2 }, { 2, UINT32_MAX },
	};
	static const struct smartlcd_copy too_far[] = {
		{ 0x080000, .count = 0 }, { 0x080000, .count = 32769 }, { 0x08fffe, .count = 2 },
		{ 0x000000, .count = 1025 }, { 0x080000, 1, .address = 0x4000000 },
	};
	char bytes[2] = "";

	for (int i = 0; i < 3; i++) {
		for (size_t j = 0; j < ARRAY_SIZE(spans); j++) {
			struct smartlcd_storage span = {
				lcd_ptr(bytes), spans[j][0], .len = spans[j][1],
			};

			EXPECT_EQ(-ERANGE, lcd_ioctl(lcd.fd, transfers[i], &span))
				TH_LOG("transfer %d, row %zu", i, j);
		}
		for (size_t j = 0; j < ARRAY_SIZE(too_far); j++) {
			EXPECT_EQ(-ERANGE, lcd_ioctl(lcd.fd, copies[i], &too_far[j]))
				TH_LOG("copy %d, row %zu", i, j);
		}
	}
	EXPECT_EQ(-EINVAL, CALL_WITH(BACKUP, copy, 0x080001, .count = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(BACKUP, copy, 0x040000, .count = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(CHECKSUM, checksum));
	EXPECT_SILENCE();

	EXPECT_EQ(0, CALL_WITH(BACKUP, copy, 0x080000, .count = 32768));
	/* The manual gives these a wider range than the flash has, so the panel decides. */
	EXPECT_EQ(-EREMOTEIO, CALL_WITH(BACKUP, copy, 0x080000, 1, .address = 0x3fffffe));
}

TEST_F(topway, longest_password_and_path)
{
	struct smartlcd_checksum sum = {};
	struct smartlcd_string password = {};

	memset(password.text, 'p', 128);
	EXPECT_EQ(-EMSGSIZE, CALL(UNLOCK, &password));
	EXPECT_SILENCE();
	password.text[127] = '\0';
	SIM("set password %s", password.text);
	EXPECT_EQ(-EREMOTEIO, CALL_WITH(UNLOCK, string, "wrong"));
	EXPECT_SIM("1", "frames e3");
	EXPECT_EQ(0, CALL(UNLOCK, &password));
	EXPECT_SIM("0", "get locked");

	memset(sum.path, 'f', sizeof(sum.path));
	SIM("file-add %s 313233343536373839", repeated('f', sizeof(sum.path)));
	EXPECT_EQ(0, CALL(CHECKSUM, &sum));
	EXPECT_EQ(0xcbf43926, sum.checksum);
}

TEST_HARNESS_MAIN
