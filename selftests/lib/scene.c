// SPDX-License-Identifier: GPL-2.0-only
#include "scene.h"

#define GRAPH	0x060000
#define BITMAP	0x040000

static int draw_values(int fd)
{
	static const int16_t points[] = { 5, -6, 7 };
	struct smartlcd_item items[] = {
		{ .address = SCENE_N16, .value = 11 },
		{ .address = SCENE_N16 + 2, .value = -12 },
		{ .address = SCENE_N32, .value = 100000 },
		{ .address = SCENE_N64, .value = 5000000000 },
		{ .address = SCENE_STRING, .data = lcd_ptr("hello"), .len = 5 },
		{ .address = GRAPH, .data = lcd_ptr(points), .len = sizeof(points) },
		{ .address = BITMAP, .data = lcd_ptr("\x01\x02\x03"), .len = 3 },
	};

	return lcd_write(fd, items, sizeof(items) / sizeof(items[0]), 0);
}

int scene_draw(struct lcd *lcd)
{
	struct smartlcd_screensaver saver = { .timeout_s = 300, .brightness = 10 };
	struct smartlcd_codepage codepage = { .codepage = 11, .country = 3 };
	struct smartlcd_color red = { .page = 3, .id = 4, .rgb = 0xff0000 };

	/* The page first, so that a restore cannot put it last by mere order. */
	return lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_PAGE, SCENE_PAGE) ?:
	       draw_values(lcd->fd) ?:
	       lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_BRIGHTNESS, 40) ?:
	       lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_TOUCH_BEEP, 50) ?:
	       lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_TOUCH_MODE, SMARTLCD_TOUCH_KEY) ?:
	       lcd_ioctl(lcd->fd, SMARTLCD_IOC_SET_SCREENSAVER, &saver) ?:
	       lcd_ioctl(lcd->fd, SMARTLCD_IOC_SET_CODEPAGE, &codepage) ?:
	       lcd_ioctl(lcd->fd, SMARTLCD_IOC_SET_COLOR, &red);
}

int scene_wait(struct lcd *lcd)
{
	struct sim *sim = &lcd->sim;

	return sim_wait(sim, "get page = %d", SCENE_PAGE) ?:
	       sim_wait(sim, "read %u 2 = 11 -12", SCENE_N16) ?:
	       sim_wait(sim, "read %u = 100000", SCENE_N32) ?:
	       sim_wait(sim, "read %u = 5000000000", SCENE_N64) ?:
	       sim_wait(sim, "read %u = hello", SCENE_STRING) ?:
	       sim_wait(sim, "read %u 3 = 5 -6 7", GRAPH) ?:
	       sim_wait(sim, "read %u 3 = 1 2 3", BITMAP) ?:
	       sim_wait(sim, "get brightness touch_beep touch_mode = 40 5 key") ?:
	       sim_wait(sim, "get screensaver_timeout screensaver_brightness = 300 10") ?:
	       sim_wait(sim, "get codepage country = 11 3") ?:
	       sim_wait(sim, "color fg str 3 4 = f800");
}
