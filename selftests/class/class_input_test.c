// SPDX-License-Identifier: GPL-2.0-only
/* The input device: its events, its keymap, its size and its sounds. */
#include <errno.h>
#include <glob.h>
#include <linux/input.h>

#include "lib/harness.h"

#define KEYMAP_SIZE	256

FIXTURE(input) {
	struct lcd lcd;
	int fd;
};

FIXTURE(topway) {
	struct lcd lcd;
	int fd;
};

FIXTURE_VARIANT(input) {
	bool mseries;
};

FIXTURE_VARIANT_ADD(input, topway) { false };
FIXTURE_VARIANT_ADD(input, mseries) { true };

static int map_key(int fd, unsigned int scancode, unsigned int keycode)
{
	unsigned int pair[] = { scancode, keycode };

	return lcd_ioctl(fd, EVIOCSKEYCODE, pair);
}

static void attach(struct __test_metadata *_metadata, struct lcd *lcd, bool mseries, int *fd)
{
	char path[128];
	glob_t found;

	LCD_SETUP(lcd, .mseries = mseries);
	snprintf(path, sizeof(path), "%s/input*/event*", lcd->sysfs);
	if (glob(path, 0, NULL, &found)) {
		lcd_teardown(lcd);
		ASSERT_NE(0, access("/sys/module/evdev", F_OK));
		SKIP(return, "the kernel has no evdev");
	}
	snprintf(path, sizeof(path), "/dev/input%s", strrchr(*found.gl_pathv, '/'));
	globfree(&found);
	*fd = open(path, O_RDWR);
	ASSERT_LE(0, *fd);
}

FIXTURE_SETUP(input)
{
	attach(_metadata, &self->lcd, variant->mseries, &self->fd);
}

FIXTURE_TEARDOWN(input)
{
	close(self->fd);
	LCD_TEARDOWN(&self->lcd);
}

FIXTURE_SETUP(topway)
{
	attach(_metadata, &self->lcd, false, &self->fd);
}

/* The device is still open when the panel goes. */
FIXTURE_TEARDOWN(topway)
{
	LCD_TEARDOWN(&self->lcd);
	EXPECT_EQ(-ENODEV, map_key(self->fd, 0, BTN_0));
	close(self->fd);
}

/* Whether this is the next event, other than EV_SYN. */
static bool next_is(int fd, int type, int code, int value)
{
	struct input_event event;

	do {
		if (!lcd_poll(fd, POLLIN, WAIT_MS) || read(fd, &event, sizeof(event)) < 0)
			return false;
	} while (event.type == EV_SYN);
	if (event.type == type && event.code == code && event.value == value)
		return true;
	ksft_print_msg("got type %#x, code %#x, value %d\n", event.type, event.code, event.value);
	return false;
}

static bool next_is_click(int fd, int code)
{
	return next_is(fd, EV_KEY, code, 1) && next_is(fd, EV_KEY, code, 0);
}

static long keycode_of(int fd, unsigned int scancode)
{
	unsigned int pair[] = { scancode, 0 };

	return lcd_ioctl(fd, EVIOCGKEYCODE, pair) ?: (long)pair[1];
}

static bool has_key(int fd, unsigned int code)
{
	unsigned long bits[KEY_CNT / LONG_BIT] = {};

	return ioctl(fd, EVIOCGBIT(EV_KEY, sizeof(bits)), bits) > 0 &&
	       bits[code / LONG_BIT] >> code % LONG_BIT & 1;
}

/* Key 2 of page 0, or switch 2. */
static int press(struct lcd *lcd)
{
	return sim_do(&lcd->sim, lcd->config.mseries ? "switch down 2" : "key down 0 2");
}

TEST_F(input, a_touch_without_a_release_is_a_tap)
{
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "touch down 150 180"));
	EXPECT_TRUE(next_is(self->fd, EV_ABS, ABS_X, 150));
	EXPECT_TRUE(next_is(self->fd, EV_ABS, ABS_Y, 180));
	EXPECT_TRUE(next_is_click(self->fd, BTN_TOUCH));

	ASSERT_EQ(0, sim_do(&self->lcd.sim, "touch down 150 180"));
	EXPECT_TRUE(next_is_click(self->fd, BTN_TOUCH));
}

TEST_F(input, a_key_never_sticks_and_a_late_release_is_no_second_press)
{
	ASSERT_EQ(0, press(&self->lcd));
	EXPECT_TRUE(next_is(self->fd, EV_MSC, MSC_SCAN, 2));
	EXPECT_TRUE(next_is_click(self->fd, BTN_TRIGGER_HAPPY3));

	ASSERT_EQ(0, sim_do(&self->lcd.sim, variant->mseries ? "switch up" : "key up 0 2"));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "touch down 1 0"));
	EXPECT_TRUE(next_is(self->fd, EV_MSC, MSC_SCAN, 2));
	EXPECT_TRUE(next_is(self->fd, EV_ABS, ABS_X, 1));
}

TEST_F(input, the_keymap_can_be_changed)
{
	ASSERT_EQ(0, map_key(self->fd, 2, BTN_0));
	EXPECT_EQ(BTN_0, keycode_of(self->fd, 2));
	EXPECT_EQ(BTN_TRIGGER_HAPPY3, keycode_of(self->fd, 1 << 8 | 2));
	ASSERT_EQ(0, press(&self->lcd));
	EXPECT_TRUE(next_is(self->fd, EV_MSC, MSC_SCAN, 2));
	EXPECT_TRUE(next_is(self->fd, EV_KEY, BTN_0, 1));

	/* While it is down. */
	ASSERT_EQ(0, map_key(self->fd, 2, BTN_1));
	EXPECT_TRUE(next_is(self->fd, EV_KEY, BTN_0, 0));
	EXPECT_FALSE(has_key(self->fd, BTN_0));
	EXPECT_TRUE(has_key(self->fd, BTN_1));
}

TEST_F(topway, a_release_without_a_press_is_a_click)
{
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "key up 999 39"));
	EXPECT_TRUE(next_is(self->fd, EV_MSC, MSC_SCAN, 999 << 8 | 39));
	EXPECT_TRUE(next_is_click(self->fd, BTN_TRIGGER_HAPPY40));

	ASSERT_EQ(0, sim_do(&self->lcd.sim, "key up 0 40"));
	EXPECT_TRUE(next_is(self->fd, EV_MSC, MSC_SCAN, 40));

	ASSERT_EQ(0, sim_do(&self->lcd.sim, "touch up 7 0"));
	EXPECT_TRUE(next_is(self->fd, EV_ABS, ABS_X, 7));
	EXPECT_TRUE(next_is_click(self->fd, BTN_TOUCH));
}

TEST_F(topway, another_key_releases_the_first)
{
	ASSERT_EQ(0, press(&self->lcd));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "key down 0 3"));
	EXPECT_TRUE(next_is(self->fd, EV_MSC, MSC_SCAN, 2));
	EXPECT_TRUE(next_is_click(self->fd, BTN_TRIGGER_HAPPY3));
	EXPECT_TRUE(next_is(self->fd, EV_MSC, MSC_SCAN, 3));
	EXPECT_TRUE(next_is(self->fd, EV_KEY, BTN_TRIGGER_HAPPY4, 1));
}

TEST_F(topway, no_default_key_types_or_powers_off)
{
	for (unsigned int code = 0; code < KEY_CNT; code++) {
		bool button = code >= BTN_TRIGGER_HAPPY1 && code <= BTN_TRIGGER_HAPPY40;

		ASSERT_EQ(button || code == BTN_TOUCH, has_key(self->fd, code))
			TH_LOG("code %#x", code);
	}
}

TEST_F(topway, the_keymap_is_bounded)
{
	struct input_keymap_entry entry = { .flags = INPUT_KEYMAP_BY_INDEX };

	EXPECT_EQ(-EINVAL, map_key(self->fd, 1000 << 8, BTN_0));
	for (int page = 0; page < KEYMAP_SIZE; page++)
		if (map_key(self->fd, page << 8, BTN_0))
			break;
	EXPECT_EQ(-ENOSPC, map_key(self->fd, 1, BTN_1));
	EXPECT_FALSE(has_key(self->fd, BTN_1));

	while (!lcd_ioctl(self->fd, EVIOCGKEYCODE_V2, &entry))
		entry.index++;
	EXPECT_EQ(KEYMAP_SIZE, entry.index);

	/* Going back to the default makes room. */
	ASSERT_EQ(0, map_key(self->fd, 5 << 8, BTN_TRIGGER_HAPPY1));
	EXPECT_EQ(0, map_key(self->fd, 1, BTN_1));
	EXPECT_EQ(BTN_0, keycode_of(self->fd, (KEYMAP_SIZE - 1) << 8));
}

TEST_F(topway, the_size_can_be_set)
{
	struct input_absinfo x, y;

	ASSERT_EQ(0, lcd_ioctl(self->fd, EVIOCGABS(ABS_X), &x));
	ASSERT_EQ(0, lcd_ioctl(self->fd, EVIOCGABS(ABS_Y), &y));
	EXPECT_EQ(799, x.maximum);
	EXPECT_EQ(479, y.maximum);

	x.maximum = 1023;
	ASSERT_EQ(0, lcd_ioctl(self->fd, EVIOCSABS(ABS_X), &x));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "touch down 1000 0"));
	EXPECT_TRUE(next_is(self->fd, EV_ABS, ABS_X, 1000));
	ASSERT_EQ(0, lcd_ioctl(self->fd, EVIOCGABS(ABS_X), &x));
	EXPECT_EQ(1023, x.maximum);
}

TEST_F(topway, sounds_reach_the_buzzer)
{
	static const struct {
		int code, value;
		const char *buzzer;
	} steps[] = {
		{ SND_TONE, 1260, "1,255,0,13,0" },
		{ SND_TONE, 20, "1,255,0,5,0" },
		{ SND_BELL, 1, "1,255,0,20,0" },
		{ SND_BELL, 0, "1,0,0,0,0" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		struct input_event event = {
			.type = EV_SND, .code = steps[i].code, .value = steps[i].value
		};

		ASSERT_LT(0, write(self->fd, &event, sizeof(event)));
		ASSERT_EQ(0, sim_wait(&self->lcd.sim, "get buzzer = %s", steps[i].buzzer));
	}
}

TEST_HARNESS_MAIN
