// SPDX-License-Identifier: GPL-2.0-only
/* The control requests of an M-Series panel. */
#include "mseries.h"

bool mseries_get(struct request *req, const char *name)
{
	const struct field fields[] = {
		{ "brightness", mseries.brightness },
		{ "sleep", mseries.sleep },
		{ "pwm", mseries.pwm },
		{ "pwm_frequency", mseries.pwm_frequency },
		{ "pwm_duty", mseries.pwm_duty },
		{}
	};

	return result_field(req, fields, name);
}

static void arg_pixel(struct request *req, int *x, int *y)
{
	*x = arg_number(req, "x", 0, SCREEN_WIDTH - 1);
	*y = arg_number(req, "y", 0, SCREEN_HEIGHT - 1);
}

static void arg_position(struct request *req, int *x, int *y)
{
	*x = arg_number(req, "x", 0, UINT16_MAX);
	*y = arg_number(req, "y", 0, UINT16_MAX);
}

static void do_pixel(struct request *req)
{
	u32 pixel;
	int x, y;

	arg_pixel(req, &x, &y);
	if (arg_more(req))
		pixel = screen_layer_pixel(arg_choice(req, "layer", LAYER_NAMES), x, y);
	else
		pixel = screen_pixel(x, y) | OPAQUE;
	if (arg_end(req))
		buffer_printf(&req->out, pixel ? "%06x" : "transparent", pixel & ~OPAQUE);
}

static void do_count_pixels(struct request *req)
{
	struct box box;
	const u8 *rgb;
	int found = 0;
	size_t len;

	arg_pixel(req, &box.x0, &box.y0);
	arg_pixel(req, &box.x1, &box.y1);
	rgb = arg_hex(req, 3, &len);
	if (len != 3)
		request_fail(req, "a colour is six hex digits");
	if (!arg_end(req))
		return;
	for (int y = box.y0; y <= box.y1; y++)
		for (int x = box.x0; x <= box.x1; x++)
			found += screen_pixel(x, y) == get_be(rgb, 3);
	result_number(req, found);
}

static const struct label *arg_label(struct request *req, bool picture)
{
	int x, y;

	arg_position(req, &x, &y);
	return arg_end(req) ? screen_label(x, y, picture) : NULL;
}

static void do_text(struct request *req)
{
	const struct label *label = arg_label(req, false);

	if (label)
		buffer_escaped(&req->out, label->text, label->len);
}

static void do_picture(struct request *req)
{
	const struct label *label = arg_label(req, true);

	if (label)
		result_number(req, label->picture);
}

static void do_screenshot(struct request *req)
{
	struct buffer png = {};

	png_encode(&png, SCREEN_WIDTH, SCREEN_HEIGHT, screen_pixel);
	request_save(req, png.data, png.len);
	buffer_free(&png);
}

static void do_touch(struct request *req)
{
	int x, y;

	if (!strncmp(req->rest, "down ", 5))
		arg_word(req, "action");
	arg_position(req, &x, &y);
	if (request_may_send(req, !mseries.sleep))
		mseries_send_touch(x, y);
}

static void do_switch(struct request *req)
{
	bool down = arg_choice(req, "action", "up|down");
	u8 report[] = { down ? 0x40 : 0x20, down ? 0x40 + arg_number(req, "switch", 1, 4) : 0 };

	if (request_may_send(req, !mseries.sleep))
		tx_send(ITEM_EVENT, report[0], report, 1 + down);
}

const struct verb mseries_verbs[] = {
	{ "pixel", do_pixel, true },
	{ "count-pixels", do_count_pixels, true },
	{ "text", do_text, true },
	{ "picture", do_picture, true },
	{ "screenshot", do_screenshot, false },
	{ "touch", do_touch, false },
	{ "switch", do_switch, false },
	{}
};
