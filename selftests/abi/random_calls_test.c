// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random ioctls and sysfs writes, many of them nearly valid. Each must end with
 * a documented error, put only good frames on the wire and leave a working panel.
 * SMARTLCD_SEED and SMARTLCD_RANDOM_CALLS choose another run.
 */
#include <sys/ioctl.h>

#include "host/include/random.h"
#include "lib/faults.h"
#include "lib/harness.h"

#define PICK(array) \
	({ typeof(array) *all_ = &(array); (*all_)[random_below(ARRAY_SIZE(*all_))]; })
#define DATA_SIZE	(128 << 10)
#define MAX_RECORDS	6
#define IOC(name)	SMARTLCD_IOC_##name

static const unsigned long requests[] = {
	IOC(GET_INFO), IOC(DEFINE), IOC(DEFINE), IOC(FORMAT), IOC(UNLOCK), IOC(LIST), IOC(WRITE),
	IOC(WRITE), IOC(WRITE), IOC(WRITE), IOC(READ), IOC(READ), IOC(GET_BRIGHTNESS),
	IOC(SET_BRIGHTNESS), IOC(CALIBRATE), IOC(REDRAW), IOC(HANDSHAKE), IOC(GET_VERSION),
	IOC(GET_PAGE), IOC(SET_PAGE), IOC(SET_TOUCH_MODE), IOC(SET_SCREENSAVER),
	IOC(SET_TOUCH_BEEP), IOC(BUZZER), IOC(GET_CLOCK), IOC(SET_CLOCK), IOC(SET_COLOR),
	IOC(SET_CODEPAGE), IOC(FREEZE), IOC(FILL), IOC(FLASH_WRITE), IOC(FLASH_READ),
	IOC(USRBIN_READ), IOC(BACKUP), IOC(RESTORE), IOC(PRELOAD), IOC(CHECKSUM), IOC(DRAW),
	IOC(DRAW), IOC(SET_PWM), IOC(SET_SLEEP), _IOWR(SMARTLCD_IOC_MAGIC, 0x11, char[8]),
	IOC(REPLACE), IOC(DELETE),
};

static const char * const files[] = {
	"new_vp", "new_vp", "new_vp", "delete_vp", "vp/a", "vp/b", "vp/c", "vp/d", "vp/e", "sync",
	"window", "bitmap_chunk", "sentinel", "restore", "panel/page", "panel/brightness",
	"panel/touch_mode", "panel/screensaver_timeout", "panel/screensaver_brightness",
	"panel/touch_beep_ms", "panel/beep", "panel/codepage", "panel/country", "panel/freeze",
	"panel/calibrate", "panel/sleep", "panel/redraw",
};

/* These may leave the driver and the panel at odds, so both start afresh after one. */
static const unsigned long upsetting_requests[] = {
	IOC(START), IOC(SET_BAUD), IOC(RAW), IOC(SET_PROJECT), IOC(RESET),
};

static const char * const upsetting_files[] = {
	"protocol", "framing", "acks", "baud", "heartbeat_ms", "panel/project", "panel/reset",
};

static const uint32_t addresses[] = {
	0, 0x80, 0x01ff80, 0x020000, 0x02fffc, 0x030000, 0x03fff8, 0x040000, 0x05ffff, 0x060000,
	0x07fffe, 0x080000, 0x080002, 0x080004, 0x08fffe, 0xffff00, 0xffff21, 0xffffff,
};

static const uint32_t edges[] = {
	63, 100, 127, 255, 500, 999, 1024, 4096, 0x7fff, 0xffff, 57600, 98304, 0x40000,
	0x7fffffff, 0xffffffff, 0x3cc333cc,
};

static const char * const words[] = {
	"0", "1", "1", "2", "10", "64", "-1", "23.5", "1e39", "0x080000", "0x060000", "0xffff",
	"99999999999999999999", "a", "b", "none", "auto", "crc", "mseries", "key", "gbk", "cp1251",
	"\xd0\x96", "\xe4\xb8", "%s%n", "../x", "unsigned", "float", "async", "volatile",
	"decimals=18", "size=3", "size=65535", "width=4", "font=7", "x=4095", "=", "\r\n",
};

static const int documented[] = {
	0, EINVAL, ERANGE, EMSGSIZE, EILSEQ, EOPNOTSUPP, EREMOTEIO, ENODATA, EADDRINUSE, EBUSY,
	EBADF, EFAULT, ENOTTY, EEXIST, ENOENT, ENOSPC, EFBIG, EACCES,
};

/* DATA_SIZE random bytes, and then a page that cannot be touched. */
static uint8_t *data;

static bool one_in(unsigned int n)
{
	return !random_below(n);
}

static uint32_t any_number(void)
{
	switch (random_below(8)) {
	case 0:
		return PICK(addresses);
	case 1:
		return PICK(edges) + random_below(2);
	case 2:
		return random32();
	default:
		return random_below(9);
	}
}

static uint32_t rarely(void)
{
	return one_in(8) ? any_number() : 0;
}

/* The kernel writes through these, so none may lead anywhere else in this program. */
static uint64_t any_pointer(void)
{
	uint64_t bad[] = { 0, lcd_ptr(data + DATA_SIZE - 3), ~0ULL };

	return one_in(12) ? PICK(bad) : lcd_ptr(data + random_below(64));
}

static void scramble(void *object, size_t size, unsigned int changes)
{
	while (size >= sizeof(uint32_t) && changes--)
		((uint32_t *)object)[random_below(size / sizeof(uint32_t))] = any_number();
}

static void make_item(struct smartlcd_item *item, bool mseries)
{
	bool has_data;

	item->address = mseries ? random_below(8) : PICK(addresses) + rarely();
	item->flags = one_in(4) ? random_below(8) : 0;
	has_data = item->address < 0x020000 || (item->address >> 18) == 1;
	if (has_data != one_in(10)) {
		item->data = any_pointer();
		item->len = one_in(4) ? any_number() : 2 * random_below(64);
	}
	item->value = item->data ? rarely() : any_number();
}

static void make_definition(struct smartlcd_vp_def *def, bool mseries)
{
	def->name[0] = one_in(4) ? 0 : 'a' + random_below(5);
	def->address = mseries ? 0 : PICK(addresses);
	def->type = mseries ? SMARTLCD_VP_TEXT + random_below(2) : 0;
	def->flags = one_in(3) ? random_below(16) : 0;
	def->size = (def->address >> 18) == 1 ? any_number() : 0;
	scramble(def, sizeof(*def), one_in(4));
}

static void make_shape(struct smartlcd_shape *shape)
{
	shape->type = 1 + random_below(7);
	shape->width = shape->type == SMARTLCD_SHAPE_LINE || shape->type == SMARTLCD_SHAPE_RECT;
	scramble(&shape->type, sizeof(*shape) - offsetof(typeof(*shape), type), one_in(3));
	if (shape->type == SMARTLCD_SHAPE_TEXT) {
		shape->text = any_pointer();
		shape->len = any_number();
	}
}

union argument {
	struct smartlcd_batch batch;
	struct smartlcd_vp_defs defs;
	struct smartlcd_draw draw;
	struct smartlcd_fill fill;
	struct smartlcd_storage storage;
	struct smartlcd_info largest;
};

static int random_ioctl(struct lcd *lcd, int fd, unsigned long request)
{
	struct smartlcd_shape shapes[MAX_RECORDS] = {};
	struct smartlcd_vp_def defs[MAX_RECORDS] = {};
	struct smartlcd_item items[MAX_RECORDS] = {};
	uint32_t count = random_below(1 + (one_in(2) ? 2 : MAX_RECORDS));
	bool mseries = lcd->config.mseries;
	union argument arg;

	for (uint32_t i = 0; i < count; i++) {
		make_item(&items[i], mseries);
		make_definition(&defs[i], mseries);
		make_shape(&shapes[i]);
	}
	memset(&arg, 0, sizeof(arg));
	if (request == IOC(WRITE) || request == IOC(READ)) {
		arg.batch.items = lcd_ptr(items);
		arg.batch.count = one_in(30) ? SMARTLCD_MAX_ITEMS + 1 : count;
		arg.batch.flags = one_in(3) ? SMARTLCD_BATCH_ASYNC : rarely();
	} else if (request == IOC(DEFINE) || request == IOC(LIST) || request == IOC(REPLACE) ||
		   request == IOC(DELETE)) {
		arg.defs.defs = one_in(10) ? any_pointer() : lcd_ptr(defs);
		arg.defs.count = count;
	} else if (request == IOC(DRAW)) {
		arg.draw.shapes = one_in(10) ? 0 : lcd_ptr(shapes);
		arg.draw.count = count;
	} else if (request == IOC(FILL)) {
		arg.fill.item = items[0];
		arg.fill.count = any_number();
	} else if (request == IOC(FLASH_WRITE) || request == IOC(FLASH_READ) ||
		   request == IOC(USRBIN_READ)) {
		arg.storage.data = any_pointer();
		arg.storage.address = any_number();
		arg.storage.len = any_number() % 5000;
	} else {
		scramble(&arg, _IOC_SIZE(request), random_below(4));
	}
	return lcd_ioctl(fd, request, one_in(40) ? data + DATA_SIZE - 1 : (void *)&arg);
}

static int random_file_call(struct lcd *lcd, const char *file)
{
	char text[256];
	int len = 0, err;

	if (one_in(5)) {
		err = lcd_cat(lcd, file);
		return err == -EBADMSG ? 0 : err;
	}
	if (one_in(10)) {
		err = lcd_write_file(lcd, file, data, 1 + any_number() % 5000);
		return err == -EINPROGRESS ? 0 : err;
	}
	if (!strcmp(file, "new_vp") && lcd->config.mseries)
		len = sprintf(text, "%c %s x=1 y=2 ", 'a' + random_below(5),
			      one_in(2) ? "text" : "picture");
	else if (!strcmp(file, "new_vp"))
		len = sprintf(text, "%c %#x ", 'a' + random_below(5), PICK(addresses));
	while (!len || one_in(3)) {
		if (len > 200)
			break;
		len += sprintf(text + len, "%s ", PICK(words));
	}
	err = lcd_write_file(lcd, file, text, len - 1);
	return err == -EINPROGRESS ? 0 : err;
}

static bool is_documented(int err)
{
	for (size_t i = 0; i < ARRAY_SIZE(documented); i++)
		if (err == -documented[i])
			return true;
	return false;
}

FIXTURE(random) {
	struct lcd lcd;
};

FIXTURE_VARIANT(random) {
	const char *sim;
	bool mseries;
};

FIXTURE_VARIANT_ADD(random, basic_acks) {
	.sim = "--framing basic --acks on",
};

FIXTURE_VARIANT_ADD(random, crc_no_acks) {
	.sim = "--framing crc --acks off",
};

FIXTURE_VARIANT_ADD(random, mseries) {
	.mseries = true,
};

FIXTURE_SETUP(random)
{
	long page = sysconf(_SC_PAGESIZE);

	seed_random();
	data = mmap(NULL, DATA_SIZE + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
		    -1, 0);
	ASSERT_EQ(0, mprotect(data + DATA_SIZE, page, PROT_NONE));
	/* Text first, then anything. */
	for (size_t i = 0; i < DATA_SIZE; i++)
		data[i] = i < 150 ? ' ' + random_below(95) : random32();
	LCD_SETUP(&self->lcd, .sim = variant->sim, .mseries = variant->mseries, .baud = 115200);
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "set boot-time 0"));
}

FIXTURE_TEARDOWN(random)
{
	LCD_TEARDOWN(&self->lcd);
}

static int calls_wanted(void)
{
	return atoi(getenv("SMARTLCD_RANDOM_CALLS") ?: "1500");
}

TEST_F_TIMEOUT(random, calls, 3600)
{
	struct lcd *lcd = &self->lcd;
	int other = lcd_open(lcd, O_RDONLY), calls = calls_wanted(), accepted = 0;
	bool acks = strcmp(lcd_text(lcd, "acks"), "0");

	for (int call = 0; call < calls; call++) {
		unsigned long request = PICK(requests);
		const char *file = one_in(3) ? PICK(files) : NULL;
		int err;

		/* With acks off, the panel refuses a missing file by a long silence. */
		if (request == IOC(CHECKSUM) && !acks)
			request = IOC(GET_PAGE);
		if (one_in(100)) {
			close(other);
			other = lcd_open(lcd, random_below(3));
		}
		if (file)
			err = random_file_call(lcd, file);
		else
			err = random_ioctl(lcd, one_in(4) ? other : lcd->fd, request);
		ASSERT_TRUE(is_documented(err)) {
			TH_LOG("call %d, %s %#lx: %s", call, file ?: "ioctl", request,
			       strerror(-err));
		}
		accepted += !err;
	}
	close(other);
	TH_LOG("%d of %d calls were valid", accepted, calls);
	EXPECT_LT(calls / 10, accepted);
	EXPECT_GT(calls * 9 / 10, accepted);
	ASSERT_EQ(0, lcd_set_u32(lcd->fd, IOC(SET_BRIGHTNESS), 33));
	EXPECT_EQ(33, sim_number(&lcd->sim, "get brightness"));
}

TEST_F_TIMEOUT(random, calls_that_upset_the_link, 3600)
{
	struct lcd *lcd = &self->lcd;

	ASSERT_EQ(0, lcd_expect_faults(lcd, SHORT_TIMEOUT_MS));
	for (int call = 0; call < calls_wanted() / 25; call++) {
		int fd = lcd_open(lcd, O_RDWR), err;

		if (one_in(2))
			err = random_file_call(lcd, PICK(upsetting_files));
		else
			err = random_ioctl(lcd, fd, PICK(upsetting_requests));
		ASSERT_TRUE(is_documented(err) || is_silence(err) || err == -EIO) {
			TH_LOG("call %d: %s", call, strerror(-err));
		}
		close(fd);
		if (err && is_documented(err))
			continue;

		ASSERT_EQ(0, sim_do(&lcd->sim, "reboot"));
		ASSERT_EQ(0, lcd_set_tty_baud(lcd, lcd->config.baud));
		ASSERT_LE(0, lcd_start(lcd));
		ASSERT_EQ(0, lcd_recover(lcd));
	}
}

TEST_HARNESS_MAIN
