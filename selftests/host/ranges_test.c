// SPDX-License-Identifier: GPL-2.0-only
/* The codecs take the last value of every range, and refuse the next. */
#include "codec.h"
#include "kselftest_harness.h"

#define FILLER(bytes)	.data = filler, .len = (bytes)
#define TAIL		"\xcc\x33\xc3\x3c"

static u8 filler[SMARTLCD_MAX_BITMAP + 1];

struct row {
	int line;
	int err;
	struct smartlcd_cmd cmd;
};

#define TAKES(...)		{ __LINE__, 0, __VA_ARGS__ }
#define REFUSES(err, ...)	{ __LINE__, -(err), __VA_ARGS__ }

static int check(const struct smartlcd_proto *proto, unsigned int framing,
		 const struct smartlcd_cmd *cmd)
{
	const struct smartlcd_params params = { .framing = framing, .baud = 115200 };

	return proto->check(&params, cmd);
}

static void check_rows(struct __test_metadata *_metadata, const struct smartlcd_proto *proto,
		       unsigned int framing, const struct row *row, size_t count)
{
	memset(filler, 'x', sizeof(filler));
	for (; count--; row++) {
		EXPECT_EQ(row->err, min_t(int, 0, check(proto, framing, &row->cmd)))
			TH_LOG("the row on line %d, framing %u", row->line, framing);
	}
}

TEST(topway_settings)
{
	static const struct row rows[] = {
		TAKES(CMD(PAGE, 999)), REFUSES(ERANGE, CMD(PAGE, 1000)),
		REFUSES(ERANGE, CMD(PAGE, 0x10000)),
		TAKES(CMD(PROJECT, 9)), REFUSES(ERANGE, CMD(PROJECT, 10)),
		TAKES(CMD(BRIGHTNESS, 0)), REFUSES(ERANGE, CMD(BRIGHTNESS, 64)),
		TAKES(CMD(SCREENSAVER, 65535, 63)), REFUSES(ERANGE, CMD(SCREENSAVER, 65536, 0)),
		REFUSES(ERANGE, CMD(SCREENSAVER, 0, 64)),
		TAKES(CMD(TOUCH_BEEP, 630)), REFUSES(ERANGE, CMD(TOUCH_BEEP, 640)),
		REFUSES(EINVAL, CMD(TOUCH_BEEP, 15)),
		TAKES(CMD(BUZZER, 255, 25500, 25500, 500, 5000)), TAKES(CMD(BUZZER)),
		REFUSES(ERANGE, CMD(BUZZER, 256, 100, 0, 500)),
		REFUSES(ERANGE, CMD(BUZZER, 0, 100, 0, 500)),
		REFUSES(ERANGE, CMD(BUZZER, 1, 0, 25600)),
		REFUSES(ERANGE, CMD(BUZZER, 1, 100, 0, 400)),
		REFUSES(ERANGE, CMD(BUZZER, 1, 0, 100, 0, 5100)),
		REFUSES(EINVAL, CMD(BUZZER, 1, 100, 0, 550)),
		TAKES(CMD(BAUD, SMARTLCD_TOUCH_OFF, 1200)),
		REFUSES(ERANGE, CMD(BAUD, SMARTLCD_TOUCH_OFF, 230400)),
		REFUSES(EINVAL, CMD(TOUCH_MODE, SMARTLCD_TOUCH_KEEP)),
		REFUSES(EINVAL, CMD(TOUCH_MODE, SMARTLCD_TOUCH_KEY + 1)),
		TAKES(CMD(CODEPAGE, 22, 11)), REFUSES(ERANGE, CMD(CODEPAGE, 23, 1)),
		REFUSES(ERANGE, CMD(CODEPAGE, 1, 12)), REFUSES(ERANGE, CMD(CODEPAGE, 0, 1)),
		REFUSES(ERANGE, CMD(FREEZE, 2)),
		TAKES(CMD(COLOR, 0xffff, 0, 0, 999, 127)),
		REFUSES(ERANGE, CMD(COLOR, 0, 0, 0, 1000, 0)),
		REFUSES(ERANGE, CMD(COLOR, 0, 0, 0, 0, 128)), REFUSES(EINVAL, CMD(COLOR, 0, 1)),
		TAKES(CMD(COLOR, 0, 0, 0, 0, 119, SMARTLCD_COLOR_NUMBER)),
		REFUSES(ERANGE, CMD(COLOR, 0, 0, 0, 0, 120, SMARTLCD_COLOR_NUMBER)),
		TAKES(CMD(SET_CLOCK, 99, 12, 31, 23, 59, 59)),
		REFUSES(ERANGE, CMD(SET_CLOCK, 100, 1, 1)),
		REFUSES(ERANGE, CMD(SET_CLOCK, 0, 0, 1)),
		REFUSES(ERANGE, CMD(SET_CLOCK, 0, 13, 1)), REFUSES(ERANGE, CMD(SET_CLOCK, 0, 1, 0)),
		REFUSES(ERANGE, CMD(SET_CLOCK, 0, 1, 1, 24)),
		REFUSES(ERANGE, CMD(SET_CLOCK, 0, 1, 1, 0, 60)),
		REFUSES(ERANGE, CMD(SET_CLOCK, 0, 1, 1, 0, 0, 60)),
		TAKES(VP_CMD(CHECKSUM, 0, 1, FILLER(32))),
		REFUSES(EMSGSIZE, VP_CMD(CHECKSUM, 0, 1, FILLER(33))),
		REFUSES(EMSGSIZE, VP_CMD(UNLOCK, 0, 1, FILLER(128))),
		REFUSES(EOPNOTSUPP, CMD(PWM)), REFUSES(EOPNOTSUPP, CMD(SLEEP)),
		REFUSES(EOPNOTSUPP, { SHAPE(PIXEL) }),
	};

	check_rows(_metadata, &smartlcd_topway, SMARTLCD_FRAMING_BASIC, rows, ARRAY_SIZE(rows));
}

TEST(topway_memory)
{
	static const struct row rows[] = {
		TAKES(VP_CMD(WRITE, 0x01ff80, 1, FILLER(127))),
		REFUSES(EMSGSIZE, VP_CMD(WRITE, 0, 1, FILLER(128))),
		REFUSES(EINVAL, VP_CMD(WRITE, 0, 1, DATA("a\0b"))),
		REFUSES(EINVAL, VP_CMD(WRITE, 0x000040, 1, FILLER(1))),
		REFUSES(EINVAL, VP_CMD(WRITE, 0x080001, 1, FILLER(2))),
		REFUSES(EINVAL, VP_CMD(WRITE, 0x080000, 1, FILLER(4))),
		REFUSES(EINVAL, VP_CMD(WRITE, 0x090000, 1, FILLER(2))),
		REFUSES(EINVAL, VP_CMD(WRITE, 0x100000, 1, FILLER(2))),
		TAKES(VP_CMD(WRITE, 0x02fffc, 1, FILLER(4))),
		REFUSES(ERANGE, VP_CMD(WRITE, 0x02fffc, 2, FILLER(8))),
		REFUSES(ERANGE, VP_CMD(READ, 0x08fffe, 2)), REFUSES(EINVAL, VP_CMD(READ, 0, 2)),
		REFUSES(EINVAL, VP_CMD(READ, 0x040000, 1)),
		REFUSES(EINVAL, VP_CMD(READ, 0x060000, 1)),
		TAKES(VP_CMD(FILL, 0, 1024)), REFUSES(ERANGE, VP_CMD(FILL, 0x80, 1024)),
		TAKES(VP_CMD(FILL, 0x030000, 8192, FILLER(8))),
		REFUSES(ERANGE, VP_CMD(FILL, 0x030000, 8193, FILLER(8))),
		REFUSES(ERANGE, VP_CMD(FILL, 0x080000, 0, FILLER(2))),
		REFUSES(ERANGE, VP_CMD(FILL, 0x080000, 0x80000001, FILLER(2))),
		REFUSES(EINVAL, VP_CMD(FILL, 0xffff00, 1, FILLER(1))),
		TAKES(VP_CMD(WRITE, 0x060000, 1, FILLER(2048))),
		REFUSES(EMSGSIZE, VP_CMD(WRITE, 0x060000, 1, FILLER(2050))),
		REFUSES(ERANGE, VP_CMD(WRITE, 0x07fffe, 1, FILLER(4))),
		TAKES(VP_CMD(APPEND, 0x060000, 1, FILLER(2), .arg = { 65535 })),
		REFUSES(ERANGE, VP_CMD(APPEND, 0x060000, 1, FILLER(2), .arg = { 65536 })),
		REFUSES(ERANGE, VP_CMD(APPEND, 0x060000, 1, FILLER(2))),
		REFUSES(EINVAL, VP_CMD(APPEND, 0x080000, 1, FILLER(2), .arg = { 1 })),
		TAKES(VP_CMD(WRITE, 0x048000, 98304, FILLER(98304))),
		REFUSES(ERANGE, VP_CMD(WRITE, 0x048001, 98304, FILLER(98304))),
		REFUSES(EMSGSIZE, VP_CMD(WRITE, 0x040000, 98305, FILLER(98305))),
		TAKES(VP_CMD(FLASH_READ, 0, 0x40000)), REFUSES(ERANGE, VP_CMD(FLASH_READ, 0, 0)),
		REFUSES(ERANGE, VP_CMD(FLASH_WRITE, 0x3ffff, 2, FILLER(2))),
		REFUSES(ERANGE, VP_CMD(USRBIN_READ, 0xffffffff, 2)),
		TAKES(VP_CMD(BACKUP, 0x080000, 1, .arg = { 0x3ffffff, 32768 })),
		REFUSES(ERANGE, VP_CMD(BACKUP, 0x080000, 1, .arg = { 0x4000000, 1 })),
		REFUSES(ERANGE, VP_CMD(RESTORE, 0x080002, 1, .arg = { 0, 32768 })),
		REFUSES(EINVAL, VP_CMD(PRELOAD, 0x060000, 1, .arg = { 0, 1 })),
	};

	for (int framing = FIRST_FRAMING; framing <= LAST_FRAMING; framing++)
		check_rows(_metadata, &smartlcd_topway, framing, rows, ARRAY_SIZE(rows));
}

TEST(a_tail_that_cannot_be_split_needs_a_length)
{
	static const struct smartlcd_cmd cmds[] = {
		VP_CMD(WRITE, 0x020000, 1, DATA(TAIL)),
		VP_CMD(WRITE, 0x0200cc, 1, DATA("\x33\xc3\x3c\x00")),
		VP_CMD(WRITE, 0x030000, 1, DATA("xx" TAIL "xx")),
		VP_CMD(WRITE, 0x060000, 1, DATA("x" TAIL "x")),
		VP_CMD(WRITE, 0, 1, DATA(TAIL "\xaa\xe2\x55\xaa\x5a\xa5")),
		VP_CMD(FILL, 0x020000, 9, DATA(TAIL)),
		VP_CMD(UNLOCK, 0, 1, DATA(TAIL)),
		VP_CMD(CHECKSUM, 0, 1, DATA(TAIL)),
	};

	for (size_t i = 0; i < ARRAY_SIZE(cmds); i++) {
		EXPECT_EQ(-EILSEQ, check(&smartlcd_topway, SMARTLCD_FRAMING_BASIC, &cmds[i]))
			TH_LOG("row %zu", i);
		EXPECT_LE(0, check(&smartlcd_topway, SMARTLCD_FRAMING_LENGTH, &cmds[i]))
			TH_LOG("row %zu", i);
	}
}

/* One of a batch is checked by a shorter way than one that stands alone. */
TEST(a_number_is_checked_alike_in_a_batch)
{
	static const struct {
		u32 address, width;
	} types[] = { { 0x080000, 2 }, { 0x020000, 4 }, { 0x030000, 8 } };
	int refused = 0;

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		for (u32 at = 0; at < 2 + types[i].width; at++) {
			u8 bytes[16] = {};
			struct smartlcd_cmd cmd = VP_CMD(WRITE, types[i].address, 1,
							 .data = bytes + 2, .len = types[i].width);
			int traits;

			memcpy(bytes + at, TAIL, strlen(TAIL));
			cmd.address += smartlcd_get_be(bytes, 2);
			traits = check(&smartlcd_topway, SMARTLCD_FRAMING_BASIC, &cmd);
			refused += traits == -EILSEQ;
			cmd.lone = true;
			EXPECT_EQ(check(&smartlcd_topway, SMARTLCD_FRAMING_BASIC, &cmd), traits)
				TH_LOG("width %u, tail at %u", types[i].width, at);
		}
	}
	/* Wherever it fits in the value, and from the last byte of an N32's address. */
	EXPECT_EQ(1 + 5 + 1, refused);
}

TEST(what_acts_twice_is_sent_once)
{
	static const struct smartlcd_cmd cmds[] = {
		VP_CMD(APPEND, 0x060000, 1, DATA("ab"), .arg = { 9 }),
		VP_CMD(WRITE, 0xffff00, 1, DATA("a")),
		VP_CMD(BACKUP, 0x080000, 1, .arg = { 0, 1 }),
		CMD(BUZZER, 1, 100, 0, 500), CMD(RESET), CMD(FORMAT), CMD(CALIBRATE), CMD(UPLOAD),
		CMD(PROJECT), CMD(BAUD, SMARTLCD_TOUCH_OFF, 9600), CMD(SET_CLOCK, 0, 1, 1),
	};

	for (size_t i = 0; i < ARRAY_SIZE(cmds); i++) {
		int traits = check(&smartlcd_topway, SMARTLCD_FRAMING_BASIC, &cmds[i]);

		EXPECT_TRUE(traits > 0 && traits & SMARTLCD_ONCE)
			TH_LOG("row %zu", i);
	}
}

TEST(mseries)
{
	static const struct row rows[] = {
		TAKES({ FILLER(235), SHAPE(TEXT, .font = 7, .x0 = 4095, .y0 = 4095) }),
		REFUSES(EMSGSIZE, { FILLER(236), SHAPE(TEXT) }), REFUSES(EINVAL, { SHAPE(TEXT) }),
		REFUSES(EILSEQ, { DATA("a\n"), SHAPE(TEXT) }),
		REFUSES(ERANGE, { FILLER(1), SHAPE(TEXT, .font = 8) }),
		REFUSES(ERANGE, { FILLER(1), SHAPE(TEXT, .bg = 0x1000000) }),
		TAKES({ SHAPE(PICTURE, .picture = 4095) }),
		REFUSES(ERANGE, { SHAPE(PICTURE, .picture = 4096) }),
		REFUSES(ERANGE, { SHAPE(PIXEL, .x0 = 4096) }),
		REFUSES(ERANGE, { SHAPE(ERASE, .y1 = 4096) }),
		REFUSES(EINVAL, { SHAPE(PIXEL, .layer = 4) }), REFUSES(EINVAL, CMD(DRAW)),
		TAKES({ SHAPE(LINE, .width = 255) }), REFUSES(ERANGE, { SHAPE(LINE) }),
		REFUSES(EINVAL, { SHAPE(RECT, .width = 1, .x0 = 1) }),
		REFUSES(EINVAL, { SHAPE(ERASE_ICON, .y0 = 1) }),
		TAKES(CMD(BRIGHTNESS, 100)), REFUSES(ERANGE, CMD(BRIGHTNESS, 101)),
		TAKES(CMD(PWM, 1, 100, 100)), REFUSES(ERANGE, CMD(PWM, 2)),
		REFUSES(ERANGE, CMD(PWM, 1, 101)), REFUSES(ERANGE, CMD(PWM, 1, 0, 101)),
		REFUSES(ERANGE, CMD(SLEEP, 2)),
		REFUSES(EOPNOTSUPP, CMD(PAGE)), REFUSES(EOPNOTSUPP, CMD(RESET)),
	};

	check_rows(_metadata, &smartlcd_mseries, 0, rows, ARRAY_SIZE(rows));
}

TEST_HARNESS_MAIN
