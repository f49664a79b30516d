// SPDX-License-Identifier: GPL-2.0-only
/* The ABI of the ioctls. A 32-bit build of this runs against a 64-bit kernel too. */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "lib/fixtures.h"

enum {
	CHANGES	= 1 << 0,	/* needs a writable descriptor */
	TOPWAY	= 1 << 1,	/* that family only */
	MSERIES	= 1 << 2,
};

#define IOC(name, number, traits)	{ #name, SMARTLCD_IOC_##name, number, traits }

/* The numbers hold the structures' sizes, and may never change. */
static const struct ioc {
	const char *name;
	unsigned int request;
	unsigned int number;
	unsigned int traits;
} iocs[] = {
	IOC(GET_INFO, 0x8100d900, 0),
	IOC(START, 0xc020d901, CHANGES),
	IOC(SET_BAUD, 0x4008d902, CHANGES | TOPWAY),
	IOC(RAW, 0xc008d903, CHANGES),
	IOC(DEFINE, 0xc020d904, CHANGES),
	IOC(FORMAT, 0x0000d905, CHANGES | TOPWAY),
	IOC(UNLOCK, 0x4088d906, CHANGES | TOPWAY),
	IOC(REPLACE, 0xc020d908, CHANGES),
	IOC(DELETE, 0xc020d909, CHANGES),
	IOC(DRAIN, 0xc010d90a, CHANGES),
	IOC(LIST, 0xc020d910, 0),
	IOC(WRITE, 0x4020d911, CHANGES),
	IOC(READ, 0x4020d912, 0),
	IOC(GET_BRIGHTNESS, 0x8004d913, 0),
	IOC(SET_BRIGHTNESS, 0x4004d914, CHANGES),
	IOC(CALIBRATE, 0x0000d915, CHANGES),
	IOC(REDRAW, 0x0000d916, CHANGES),
	IOC(HANDSHAKE, 0x8088d920, TOPWAY),
	IOC(GET_VERSION, 0x8088d921, TOPWAY),
	IOC(GET_PAGE, 0x8004d922, TOPWAY),
	IOC(SET_PAGE, 0x4004d923, CHANGES | TOPWAY),
	IOC(SET_TOUCH_MODE, 0x4004d924, CHANGES | TOPWAY),
	IOC(SET_PROJECT, 0x4004d925, CHANGES | TOPWAY),
	IOC(SET_SCREENSAVER, 0x4008d926, CHANGES | TOPWAY),
	IOC(SET_TOUCH_BEEP, 0x4004d927, CHANGES | TOPWAY),
	IOC(BUZZER, 0x4018d928, CHANGES | TOPWAY),
	IOC(GET_CLOCK, 0x8008d929, TOPWAY),
	IOC(SET_CLOCK, 0x4008d92a, CHANGES | TOPWAY),
	IOC(RESET, 0x0000d92b, CHANGES | TOPWAY),
	IOC(SET_COLOR, 0x4010d92c, CHANGES | TOPWAY),
	IOC(SET_CODEPAGE, 0x4008d92d, CHANGES | TOPWAY),
	IOC(FREEZE, 0x4004d92e, CHANGES | TOPWAY),
	IOC(FILL, 0xc028d92f, CHANGES | TOPWAY),
	IOC(FLASH_WRITE, 0xc018d930, CHANGES | TOPWAY),
	IOC(FLASH_READ, 0xc018d931, TOPWAY),
	IOC(USRBIN_READ, 0xc018d932, TOPWAY),
	IOC(BACKUP, 0x4010d933, CHANGES | TOPWAY),
	IOC(RESTORE, 0x4010d934, CHANGES | TOPWAY),
	IOC(PRELOAD, 0x4010d935, CHANGES | TOPWAY),
	IOC(CHECKSUM, 0xc028d936, TOPWAY),
	IOC(DRAW, 0xc018d950, CHANGES | MSERIES),
	IOC(SET_PWM, 0x4010d951, CHANGES | MSERIES),
	IOC(SET_SLEEP, 0x4004d952, CHANGES | MSERIES),
};

/* Call each ioctl that has one of @traits, with a zeroed argument. */
static void expect_all(struct __test_metadata *_metadata, int fd, unsigned int traits, int error)
{
	for (const struct ioc *ioc = iocs; ioc < iocs + ARRAY_SIZE(iocs); ioc++) {
		uint64_t zeros[32] = {};

		if (!(ioc->traits & traits))
			continue;
		EXPECT_EQ(-error, lcd_ioctl(fd, ioc->request, zeros))
			TH_LOG("%s", ioc->name);
	}
	EXPECT_SILENCE();
}

static void *unmapped(void)
{
	return mmap(NULL, getpagesize(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

TEST(layout)
{
	for (const struct ioc *ioc = iocs; ioc < iocs + ARRAY_SIZE(iocs); ioc++) {
		EXPECT_EQ(ioc->number, ioc->request)
			TH_LOG("%s", ioc->name);
	}
	EXPECT_EQ(32, sizeof(struct smartlcd_item));
	EXPECT_EQ(128, sizeof(struct smartlcd_vp_def));
	EXPECT_EQ(48, sizeof(struct smartlcd_shape));
	EXPECT_EQ(176, sizeof(struct smartlcd_event));
	EXPECT_EQ(24, offsetof(struct smartlcd_event, vp.value));
}

TEST_F(topway, info)
{
	struct smartlcd_info info, from_tty, zeros = {};
	struct stat tty;

	NEW_VP("n 0x080000");
	memset(&info, 0xff, sizeof(info));
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	ASSERT_EQ(0, fstat(lcd.tty, &tty));
	EXPECT_EQ(0, info.flags);
	EXPECT_EQ(SMARTLCD_PROTOCOL_TOPWAY, info.protocol);
	EXPECT_EQ(SMARTLCD_STATE_UP, info.state);
	EXPECT_EQ(SMARTLCD_FRAMING_BASIC, info.framing);
	EXPECT_EQ(SMARTLCD_ACKS_ON, info.acks);
	EXPECT_EQ(115200, info.baud);
	EXPECT_EQ(63, info.max_brightness);
	EXPECT_EQ(0, info.codepage);
	EXPECT_EQ(1, info.vp_count);
	EXPECT_EQ(tty.st_rdev, makedev(info.tty_major, info.tty_minor));
	EXPECT_STREQ(lcd.tty_path + strlen("/dev/"), info.tty);
	EXPECT_STREQ("1.06", info.firmware);
	EXPECT_STRNE("", info.driver);
	EXPECT_EQ(0, memcmp(zeros.padding, info.padding, sizeof(info.padding)));
	ASSERT_EQ(0, lcd_ioctl(lcd.tty, SMARTLCD_IOC_GET_INFO, &from_tty));
	EXPECT_EQ(0, memcmp(&info, &from_tty, sizeof(info)));
	EXPECT_SILENCE();
}

TEST_F(topway, pointers_and_wide_values)
{
	char text[LCD_STRING_SIZE], flash[4] = "";
	struct smartlcd_event event;

	EXPECT_EQ(0, lcd_set(lcd.fd, 0x030000, -0x0102030405060708));
	EXPECT_SIM("-72623859790382856", "read 0x030000");
	EXPECT_EQ(-0x0102030405060708, lcd_get(lcd.fd, 0x030000));
	EXPECT_EQ(0, lcd_set_string(lcd.fd, 0x000080, "far"));
	EXPECT_EQ(0, lcd_get_string(lcd.fd, 0x000080, text));
	EXPECT_STREQ("far", text);
	EXPECT_EQ(0, CALL_WITH(FLASH_WRITE, storage, lcd_ptr("abc"), .len = 3));
	EXPECT_EQ(0, CALL_WITH(FLASH_READ, storage, lcd_ptr(flash), .len = 3));
	EXPECT_STREQ("abc", flash);
	NEW_VP("n 0x080002");
	EXPECT_EQ(0x080002, lcd_address(lcd.fd, "n"));
	SIM("edit 0x030008 -5000000000");
	WAIT_EVENT(VP, &event);
	EXPECT_EQ(-5000000000, event.vp.value);
}

TEST_F(topway, unknown_requests)
{
	uint64_t zeros[64] = {};

	EXPECT_EQ(-ENOTTY, lcd_ioctl(lcd.fd, _IO(SMARTLCD_IOC_MAGIC, 0x0f), zeros));
	EXPECT_EQ(-ENOTTY, lcd_ioctl(lcd.fd, _IO(SMARTLCD_IOC_MAGIC, 0xff), zeros));
	EXPECT_EQ(-ENOTTY, lcd_ioctl(lcd.fd, _IOW(SMARTLCD_IOC_MAGIC, 0x23, __u64), zeros));
	EXPECT_EQ(-ENOTTY, lcd_ioctl(lcd.fd, _IOW(SMARTLCD_IOC_MAGIC + 1, 0x23, __u32), zeros));
	EXPECT_EQ(-ENOTTY, lcd_ioctl(lcd.tty, SMARTLCD_IOC_SET_PAGE, zeros));
	EXPECT_EQ(-1, write(lcd.fd, "\xaa\x30\xcc\x33\xc3\x3c", 6));
	EXPECT_SILENCE();
}

TEST_F(topway, bad_pointers)
{
	void *hole = unmapped();
	uint64_t bad = lcd_ptr(hole);
	struct smartlcd_event event;

	NEW_VP("n 0x080000");
	for (const struct ioc *ioc = iocs; ioc < iocs + ARRAY_SIZE(iocs); ioc++) {
		if (!(_IOC_DIR(ioc->request) & _IOC_WRITE) || ioc->traits & MSERIES)
			continue;
		EXPECT_EQ(-EFAULT, lcd_ioctl(lcd.fd, ioc->request, hole))
			TH_LOG("%s", ioc->name);
	}
	EXPECT_EQ(-EFAULT, CALL(GET_INFO, hole));
	EXPECT_EQ(-EFAULT, CALL_WITH(WRITE, batch, bad, .count = 1));
	EXPECT_EQ(-EFAULT, CALL_WITH(READ, batch, bad, .count = 1));
	EXPECT_EQ(-EFAULT, CALL_WITH(DEFINE, vp_defs, bad, .count = 1));
	EXPECT_EQ(-EFAULT, CALL_WITH(LIST, vp_defs, bad, .count = 1));
	EXPECT_EQ(-EFAULT, CALL_WITH(FLASH_WRITE, storage, bad, .len = 1));
	EXPECT_EQ(-EFAULT, CALL_WITH(FILL, fill, { .data = bad, .len = 1 }, .count = 1));
	EXPECT_EQ(-EFAULT, lcd_set_data(lcd.fd, 0x000000, hole, 1));
	EXPECT_EQ(-EFAULT, lcd_set_data(lcd.fd, 0x060000, hole, 2));
	EXPECT_EQ(-EFAULT, lcd_set_data(lcd.fd, 0x040000, hole, 1));
	EXPECT_SILENCE();

	/* Where the result goes can only be found wanting afterwards. */
	EXPECT_EQ(-EFAULT, CALL(GET_PAGE, hole));
	EXPECT_EQ(-EFAULT, READ_ITEM(0x000000, .data = bad, .len = 1));
	EXPECT_EQ(-EFAULT, CALL_WITH(FLASH_READ, storage, bad, .len = 1));
	SIM("key down 0 1");
	EXPECT_EQ(-1, read(lcd.fd, hole, sizeof(event)));
	EXPECT_EQ(EFAULT, errno);
}

TEST_F(topway, padding_and_unknown_flags)
{
	uint64_t data = lcd_ptr(repeated('x', 1));

	EXPECT_EQ(-EINVAL, CALL_WITH(START, start, .padding[1] = 1));
	EXPECT_EQ(-ERANGE, CALL_WITH(START, start, .codepage = 23));
	EXPECT_EQ(-EOPNOTSUPP, CALL_WITH(START, start, SMARTLCD_PROTOCOL_MSERIES, .codepage = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(START, start, .flags = 1 << 2));
	EXPECT_EQ(-EINVAL, CALL_WITH(START, start, .protocol = 2));
	EXPECT_EQ(-EINVAL, CALL_WITH(START, start, .framing = 4));
	EXPECT_EQ(-EINVAL, CALL_WITH(START, start, .acks = 3));
	EXPECT_EQ(-EINVAL, CALL_WITH(DEFINE, vp_defs, .padding[0] = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(LIST, vp_defs, .padding[3] = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(RAW, raw, .flags = 1 << 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(WRITE, batch, .padding[3] = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(WRITE, batch, .flags = 1 << 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(READ, batch, .padding[0] = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(READ, batch, .flags = SMARTLCD_BATCH_ASYNC));
	EXPECT_EQ(-EINVAL, READ_ITEM(0x080000, .flags = 1 << 15));
	EXPECT_EQ(-EINVAL, CALL_WITH(FILL, fill, { .address = 0x080000 }, 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(UNLOCK, string, "a\0b"));
	EXPECT_EQ(-EINVAL, CALL_WITH(DRAIN, drain, .patience_ms = 1, .padding[1] = 1));
	EXPECT_EQ(-ERANGE, CALL_WITH(DRAIN, drain, .patience_ms = 0));
	EXPECT_EQ(-ERANGE, CALL_WITH(DRAIN, drain, .patience_ms = 60001));
	EXPECT_EQ(-EINVAL, CALL_WITH(BUZZER, buzzer, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(SET_CLOCK, clock, 2024, 1, 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(SET_COLOR, color, .flags = 1 << 3));
	EXPECT_EQ(-EINVAL, CALL_WITH(FLASH_WRITE, storage, data, .len = 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(FLASH_READ, storage, data, .len = 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(USRBIN_READ, storage, data, .len = 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(BACKUP, copy, 0x080000, 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(RESTORE, copy, 0x080000, 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(PRELOAD, copy, 0x080000, 1, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(CHECKSUM, checksum, "a", .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(CHECKSUM, checksum, .path = "a\0b"));
	EXPECT_SILENCE();
}

TEST_F(mseries, padding_and_pointers)
{
	struct smartlcd_shape shape = { .type = SMARTLCD_SHAPE_PIXEL, .padding[1] = 1 };
	uint64_t shapes = lcd_ptr(&shape), bad = lcd_ptr(unmapped());

	EXPECT_EQ(-EINVAL, CALL_WITH(SET_PWM, pwm, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(DRAW, draw, .padding = 1));
	EXPECT_EQ(-EINVAL, CALL_WITH(DRAW, draw, shapes, .count = 1));
	EXPECT_EQ(-EFAULT, CALL_WITH(DRAW, draw, bad, .count = 1));
	shape = (struct smartlcd_shape){ bad, 2, .type = SMARTLCD_SHAPE_TEXT };
	EXPECT_EQ(-EFAULT, CALL_WITH(DRAW, draw, shapes, .count = 1));
	EXPECT_SILENCE();

	shape.text = lcd_ptr("ok");
	EXPECT_EQ(0, CALL_WITH(DRAW, draw, shapes, .count = 1));
	EXPECT_SIM("ok", "text 0 0");
}

TEST_F(topway, read_only_descriptor)
{
	int fd = lcd_open(&lcd, O_RDONLY);

	expect_all(_metadata, fd, CHANGES, EBADF);
	SIM("write 0x080000 8");
	SIM("page 2");
	EXPECT_EQ(8, lcd_get(fd, 0x080000));
	EXPECT_EQ(2, lcd_get_u32(fd, SMARTLCD_IOC_GET_PAGE));
	EXPECT_EQ(63, lcd_get_u32(fd, SMARTLCD_IOC_GET_BRIGHTNESS));
}

TEST_F(mseries, read_only_descriptor)
{
	expect_all(_metadata, lcd_open(&lcd, O_RDONLY), MSERIES, EBADF);
}

TEST_F(topway, other_familys_commands)
{
	expect_all(_metadata, lcd.fd, MSERIES, EOPNOTSUPP);
}

TEST_F(mseries, other_familys_commands)
{
	expect_all(_metadata, lcd.fd, TOPWAY, EOPNOTSUPP);
}

TEST_HARNESS_MAIN
