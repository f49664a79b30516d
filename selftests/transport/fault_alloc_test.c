// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fail each allocation and user copy of a call in turn. The kernel's own checks
 * find what an error path leaks or frees twice.
 */
#include <sys/ioctl.h>

#include "lib/faults.h"
#include "lib/harness.h"
#include "lib/scene.h"
#include "lib/traffic.h"

#define LIMIT_S	600

static int fail_nth;

FIXTURE(alloc) {
	struct lcd lcd;
};

FIXTURE_SETUP(alloc)
{
	fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	if (fail_nth < 0 || !getenv("SMARTLCD_DEBUG_KERNEL"))
		SKIP(return, "needs the debug kernel's fault injection");
	self->lcd = (struct lcd){ .tty = -1, .fd = -1, .noisy = true };
}

FIXTURE_TEARDOWN(alloc)
{
	LCD_TEARDOWN(&self->lcd);
}

static bool arm(int nth)
{
	char text[16];

	return write(fail_nth, text, sprintf(text, "%d", nth)) > 0;
}

/* Whether the failure happened. It may instead hit this very look, which is as good as not. */
static bool disarm(void)
{
	char left[16];
	bool hit = pread(fail_nth, left, sizeof(left), 0) > 0 && left[0] == '0';

	while (!arm(0))
		continue;
	return hit;
}

/* Every attempt gets a number of its own, so that nothing is left from an earlier one. */
static int open_device(struct lcd *lcd, int n)
{
	int fd = lcd_open(lcd, n % 2 ? O_RDWR : O_RDONLY);

	return fd < 0 ? fd : close(fd);
}

static int define_by_file(struct lcd *lcd, int n)
{
	if (lcd->config.mseries)
		return lcd_echo(lcd, "new_vp", "file%d text x=1 y=%d", n, n);
	return lcd_echo(lcd, "new_vp", "file%d %d size=8", n, 0x050000 + 8 * n);
}

static int define_a_set(struct lcd *lcd, int n)
{
	struct smartlcd_vp_def defs[3] = {};
	struct smartlcd_vp_defs set = { .defs = lcd_ptr(defs), .count = ARRAY_SIZE(defs) };

	for (size_t i = 0; i < ARRAY_SIZE(defs); i++) {
		sprintf(defs[i].name, "set%d.%zu", n, i);
		defs[i].address = 0x084000 + 8 * n + 2 * i;
	}
	return lcd_ioctl(lcd->fd, SMARTLCD_IOC_DEFINE, &set);
}

static int list(struct lcd *lcd, int n)
{
	struct smartlcd_vp_def defs[4] = {};
	struct smartlcd_vp_defs set = { .defs = lcd_ptr(defs), .count = 1 + n % 4 };

	return lcd_ioctl(lcd->fd, SMARTLCD_IOC_LIST, &set);
}

static int write_variable(struct lcd *lcd, int n)
{
	return lcd_echo(lcd, "vp/temp", "%d", n);
}

static int read_variable(struct lcd *lcd, int n)
{
	(void)n;
	return lcd_cat(lcd, "vp/temp");
}

static int write_async(struct lcd *lcd, int n)
{
	struct smartlcd_item items[] = {
		{ .address = 0x088000 + 64 * n, .value = n },
		{ .address = 0x010000 + 128 * n, .data = lcd_ptr("text"), .len = 4 },
	};

	return lcd_write(lcd->fd, items, ARRAY_SIZE(items), SMARTLCD_BATCH_ASYNC) ?:
	       fsync(lcd->fd) ? -errno : 0;
}

/* More numbers than share one allocation. */
static int write_and_read_batch(struct lcd *lcd, int n)
{
	struct smartlcd_item items[50];

	items_count_up(items, ARRAY_SIZE(items), 0x08c000, 2, n);
	return lcd_write(lcd->fd, items, ARRAY_SIZE(items), 0) ?:
	       lcd_read(lcd->fd, items, ARRAY_SIZE(items));
}

static int read_string(struct lcd *lcd, int n)
{
	char text[LCD_STRING_SIZE];

	return lcd_get_string(lcd->fd, 128 * n, text);
}

static int fill(struct lcd *lcd, int n)
{
	struct smartlcd_fill run = { .item = { .address = 0x028000, .value = n }, .count = 40 };

	return lcd_ioctl(lcd->fd, SMARTLCD_IOC_FILL, &run);
}

static int copy_flash(struct lcd *lcd, int n)
{
	uint8_t data[1500] = {};
	struct smartlcd_storage range = { .data = lcd_ptr(data), .address = n, .len = 1500 };

	return lcd_ioctl(lcd->fd, SMARTLCD_IOC_FLASH_READ, &range) ?:
	       lcd_ioctl(lcd->fd, SMARTLCD_IOC_FLASH_WRITE, &range);
}

static int everything_remembered(struct lcd *lcd, int n)
{
	(void)n;
	return scene_draw(lcd);
}

static int redraw(struct lcd *lcd, int n)
{
	(void)n;
	return lcd_ioctl(lcd->fd, SMARTLCD_IOC_REDRAW, NULL);
}

static int draw(struct lcd *lcd, int n)
{
	struct smartlcd_shape shapes[] = {
		{ .type = SMARTLCD_SHAPE_TEXT, .text = lcd_ptr("text"), .len = 4, .y0 = n },
		{ .type = SMARTLCD_SHAPE_PIXEL },
	};
	struct smartlcd_draw both = { .shapes = lcd_ptr(shapes), .count = ARRAY_SIZE(shapes) };

	return lcd_ioctl(lcd->fd, SMARTLCD_IOC_DRAW, &both);
}

static int write_raw(struct lcd *lcd, int n)
{
	int fd = lcd_open(lcd, O_RDWR), err;
	struct smartlcd_raw raw = {};

	(void)n;
	if (fd < 0)
		return fd;
	err = lcd_ioctl(fd, SMARTLCD_IOC_RAW, &raw);
	if (!err && write(fd, "", 1) != 1)
		err = -errno;
	close(fd);
	return err;
}

typedef int (*call_fn)(struct lcd *lcd, int n);

/* Returns how many failures were injected. */
static int fail_each(struct __test_metadata *_metadata, struct lcd *lcd, const call_fn *calls,
		     size_t count)
{
	int injected = 0;

	for (size_t i = 0; i < count; i++) {
		bool hit = true;
		int nth, err;

		for (nth = 1; hit; nth++) {
			ASSERT_TRUE(arm(nth));
			err = calls[i](lcd, nth);
			hit = disarm();
			injected += hit;
			ASSERT_TRUE(!err || (hit && (err == -ENOMEM || err == -EFAULT))) {
				TH_LOG("call %zu, failure %d: %s", i, nth, strerror(-err));
			}
		}
		EXPECT_LT(2, nth);
	}
	return injected;
}

TEST_F_TIMEOUT(alloc, topway_calls, LIMIT_S)
{
	static const call_fn calls[] = {
		open_device, define_by_file, list, write_variable, read_variable, write_async,
		write_and_read_batch, read_string, fill, copy_flash, everything_remembered, redraw,
		write_raw,
	};
	struct lcd *lcd = &self->lcd;

	LCD_SETUP(lcd, .timeout_ms = 2000);
	lcd->noisy = true;
	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "temp 0x080100 decimals=1"));
	TH_LOG("%d failures injected", fail_each(_metadata, lcd, calls, ARRAY_SIZE(calls)));

	ASSERT_EQ(0, lcd_silence(lcd, "power off"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set power on"));
	EXPECT_EQ(0, scene_wait(lcd));
}

TEST_F_TIMEOUT(alloc, mseries_calls, LIMIT_S)
{
	static const call_fn calls[] = {
		define_by_file, write_variable, read_variable, draw, redraw,
	};
	struct lcd *lcd = &self->lcd;

	LCD_SETUP(lcd, .mseries = true);
	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "temp text x=300 y=300"));
	TH_LOG("%d failures injected", fail_each(_metadata, lcd, calls, ARRAY_SIZE(calls)));
}

TEST_F_TIMEOUT(alloc, definitions_are_all_or_nothing, LIMIT_S)
{
	static const call_fn call = define_a_set;
	struct lcd *lcd = &self->lcd;
	int injected;

	LCD_SETUP(lcd, .port = LCD_PTY);
	injected = fail_each(_metadata, lcd, &call, 1);
	TH_LOG("%d failures injected", injected);
	for (int n = 1; n <= injected; n++) {
		int files = 0;

		for (int i = 0; i < 3; i++) {
			char file[32];

			sprintf(file, "vp/set%d.%d", n, i);
			files += lcd_has_file(lcd, file);
			ASSERT_EQ(files > 0, lcd_address(lcd->fd, file + 3) != NO_NUMBER);
		}
		ASSERT_EQ(0, files % 3);
	}
}

/* The kernel gets over some failures by itself, so a success is undone and the sweep goes on. */
TEST_F_TIMEOUT(alloc, replacing_is_all_or_nothing, LIMIT_S)
{
	struct smartlcd_vp_def defs[][3] = { {
		{ "kept", .address = 0x080000 },
		{ "changed", .address = 0x080002 },
		{ "dropped", .address = 0x080004 },
	}, {
		{ "kept", .address = 0x080000 },
		{ "changed", 0x080002, .decimals = 1 },
		{ "added", .address = 0x080006 },
	} };
	struct smartlcd_vp_defs before = { .defs = lcd_ptr(defs[0]), .count = 3 };
	struct smartlcd_vp_defs after = { .defs = lcd_ptr(defs[1]), .count = 3 };
	struct lcd *lcd = &self->lcd;
	bool hit = true, replaced = true;
	int err, refused = 0;

	LCD_SETUP(lcd, .port = LCD_PTY);
	for (int nth = 1; hit; nth++) {
		if (replaced)
			ASSERT_EQ(0, lcd_ioctl(lcd->fd, SMARTLCD_IOC_REPLACE, &before));
		ASSERT_TRUE(arm(nth));
		err = lcd_ioctl(lcd->fd, SMARTLCD_IOC_REPLACE, &after);
		hit = disarm();
		ASSERT_TRUE(!err || (hit && (err == -ENOMEM || err == -EFAULT)));
		refused += err == -ENOMEM;
		/* The last copy, which hands the outcome back, comes after the work. */
		replaced = err == -EFAULT ? lcd_has_file(lcd, "vp/added") : !err;
		ASSERT_EQ(replaced, lcd_has_file(lcd, "vp/added"));
		ASSERT_NE(replaced, lcd_has_file(lcd, "vp/dropped"));
		ASSERT_STREQ(replaced ? "0.0" : "0", lcd_text(lcd, "vp/changed"));
	}
	/* The copy of the definitions, and for two of them a variable and a file. */
	TH_LOG("%d refused", refused);
	EXPECT_LE(5, refused);
}

TEST_F_TIMEOUT(alloc, attach, LIMIT_S)
{
	int ours = lcd_ldisc(), nth, ldisc;
	struct lcd *lcd = &self->lcd;
	bool hit = true;

	LCD_PREPARE(lcd, .port = LCD_PTY);
	lcd->noisy = true;
	for (nth = 1; hit; nth++) {
		int err;

		ASSERT_TRUE(arm(nth));
		err = lcd_ioctl(lcd->tty, TIOCSETD, &ours);
		hit = disarm();
		ASSERT_TRUE(hit || !err);
		ASSERT_EQ(0, lcd_ioctl(lcd->tty, TIOCGETD, &ldisc));
		ASSERT_EQ(err ? N_TTY : ours, ldisc);
		ASSERT_EQ(0, lcd_detach(lcd));
	}
	TH_LOG("%d failures injected", nth - 2);
	EXPECT_LT(10, nth);
	ASSERT_EQ(0, lcd_attach(lcd, false));
	EXPECT_EQ(0, PATIENTLY(lcd_set(lcd->fd, 0x080000, 1)));
}

TEST_HARNESS_MAIN
