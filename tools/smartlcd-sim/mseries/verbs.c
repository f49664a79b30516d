// SPDX-License-Identifier: GPL-2.0-only
/* The control requests of an M-Series panel. */
#include "model.h"
#include "../lib/png.h"

bool mseries_get(struct panel *panel, struct request *req, const char *name)
{
	struct mseries *ms = to_mseries(panel);
	const struct field fields[] = {
		{ "brightness", ms->settings.brightness },
		{ "sleep", ms->settings.sleep },
		{ "pwm", ms->settings.pwm },
		{ "pwm_frequency", ms->settings.pwm_frequency },
		{ "pwm_duty", ms->settings.pwm_duty },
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

static void do_pixel(struct panel *panel, struct request *req)
{
	struct mseries *ms = to_mseries(panel);
	u32 pixel;
	int x, y;

	arg_pixel(req, &x, &y);
	if (arg_more(req))
		pixel = screen_layer_pixel(&ms->screen, arg_choice(req, "layer", LAYER_NAMES), x,
					   y);
	else
		pixel = screen_pixel(&ms->screen, x, y) | OPAQUE;
	if (arg_end(req))
		buffer_printf(&req->out, pixel ? "%06x" : "transparent", pixel & ~OPAQUE);
}

static void do_count_pixels(struct panel *panel, struct request *req)
{
	struct mseries *ms = to_mseries(panel);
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
			found += screen_pixel(&ms->screen, x, y) == get_be(rgb, 3);
	result_number(req, found);
}

static const struct label *arg_label(struct mseries *ms, struct request *req, bool picture)
{
	int x, y;

	arg_position(req, &x, &y);
	return arg_end(req) ? screen_label(&ms->screen, x, y, picture) : NULL;
}

static void do_text(struct panel *panel, struct request *req)
{
	struct mseries *ms = to_mseries(panel);
	const struct label *label = arg_label(ms, req, false);

	if (label)
		buffer_escaped(&req->out, label->text, label->len);
}

static void do_picture(struct panel *panel, struct request *req)
{
	struct mseries *ms = to_mseries(panel);
	const struct label *label = arg_label(ms, req, true);

	if (label)
		result_number(req, label->picture);
}

static void do_screenshot(struct panel *panel, struct request *req)
{
	struct mseries *ms = to_mseries(panel);
	u32 *pixels = zalloc(SCREEN_WIDTH * SCREEN_HEIGHT * sizeof(*pixels));
	struct buffer png = {};

	for (int i = 0; i < SCREEN_WIDTH * SCREEN_HEIGHT; i++)
		pixels[i] = screen_pixel(&ms->screen, i % SCREEN_WIDTH, i / SCREEN_WIDTH);
	png_encode(&png, SCREEN_WIDTH, SCREEN_HEIGHT, pixels);
	free(pixels);
	request_save(req, png.data, png.len);
	buffer_free(&png);
}

static void do_touch(struct panel *panel, struct request *req)
{
	struct mseries *ms = to_mseries(panel);
	int x, y;

	if (!strncmp(req->rest, "down ", 5))
		arg_word(req, "action");
	arg_position(req, &x, &y);
	if (panel_may_send(panel, req, !ms->settings.sleep))
		panel->family->send_touch(panel, x, y);
}

static void do_switch(struct panel *panel, struct request *req)
{
	struct mseries *ms = to_mseries(panel);
	bool down = arg_choice(req, "action", "up|down");
	u8 report[] = { down ? 0x40 : 0x20, down ? 0x40 + arg_number(req, "switch", 1, 4) : 0 };

	/* Nothing says how a switch is reported on SPI. */
	if (panel_may_send(panel, req, !ms->settings.sleep && !panel->family->receive))
		panel_send(panel, ITEM_EVENT, report[0], report, 1 + down);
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
