// SPDX-License-Identifier: GPL-2.0-only
/* The M-Series commands and reports, whichever bus carries them. */
#include "model.h"

#define COORDINATE_MAX	4095
#define PERCENT		100

static bool take_point(const u8 *params, int *x, int *y)
{
	*x = get_be(params, 2);
	*y = get_be(params + 2, 2);
	return *x <= COORDINATE_MAX && *y <= COORDINATE_MAX;
}

static bool take_box(const u8 *params, struct box *box)
{
	return take_point(params, &box->x0, &box->y0) &&
	       take_point(params + 4, &box->x1, &box->y1) &&
	       box->x0 <= box->x1 && box->y0 <= box->y1;
}

static u32 take_color(const u8 *params)
{
	return get_be(params, 3) | OPAQUE;
}

/* The layer is the high nibble and the rotation the low one, though the manual swaps them. */
static bool take_pen(u8 byte, struct pen *pen)
{
	pen->layer = byte >> 4;
	pen->rotated = byte & 1;
	return !(byte & ~0x31);
}

static bool draw_text(struct mseries *ms, const struct command *cmd)
{
	const u8 *params = cmd->params;
	struct pen pen = { params[0] & 3, params[1] & 1, take_color(params + 6) };
	struct label label = { .layer = pen.layer, .picture = -1, .len = cmd->len - TEXT_FIXED };

	if (params[0] & ~0x73 || params[1] & ~0x11 || !take_point(params + 2, &label.x, &label.y))
		return false;
	memcpy(label.text, params + TEXT_FIXED, label.len);
	screen_text(&ms->screen, &pen, &label, params[0] >> 4,
		    params[1] & 0x10 ? take_color(params + 9) : 0);
	return true;
}

static bool draw_picture(struct mseries *ms, const struct command *cmd)
{
	struct label label = { .picture = get_be(cmd->params + 5, 2) };
	struct pen pen = {};

	if (!take_pen(cmd->params[0], &pen) || !take_point(cmd->params + 1, &label.x, &label.y) ||
	    label.picture >= ms->panel.opt.pictures)
		return false;
	label.layer = pen.layer;
	screen_picture(&ms->screen, pen, &label);
	return true;
}

static bool draw_pixel(struct mseries *ms, const struct command *cmd)
{
	struct pen pen = { .color = take_color(cmd->params + 5) };
	int x, y;

	if (!take_pen(cmd->params[0], &pen) || !take_point(cmd->params + 1, &x, &y))
		return false;
	screen_fill(&ms->screen, &pen, (struct box){ x, y, x, y });
	return true;
}

static bool draw_shape(struct mseries *ms, const struct command *cmd)
{
	struct pen pen = { .color = take_color(cmd->params + 10) };
	int width = cmd->params[9] ?: 1;
	struct box box;

	if (!take_pen(cmd->params[0], &pen) || !take_box(cmd->params + 1, &box))
		return false;
	if (cmd->mode == MODE_LINE)
		screen_line(&ms->screen, &pen, box, width);
	else
		screen_rectangle(&ms->screen, &pen, box, width);
	return true;
}

static bool erase(struct mseries *ms, const struct command *cmd)
{
	struct box box;

	if (!take_box(cmd->params, &box))
		return false;
	for (int layer = 0; layer < LAYERS; layer++)
		if (cmd->mode == MODE_ERASE || layer == LAYER_ICON || layer == LAYER_ERASE_ICON)
			screen_erase(&ms->screen, layer, box);
	return true;
}

static bool set_pwm(struct mseries *ms, const struct command *cmd)
{
	int frequency = get_be(cmd->params + 1, 2), duty = get_be(cmd->params + 3, 2);

	if ((cmd->params[0] & ~1) != 0x10 || frequency > PERCENT || duty > PERCENT)
		return false;
	ms->settings.pwm = cmd->params[0] & 1;
	ms->settings.pwm_frequency = frequency;
	ms->settings.pwm_duty = duty;
	return true;
}

static bool set_sleep(struct mseries *ms, const struct command *cmd)
{
	if (cmd->params[0] != 0x21 || cmd->params[1] > 1)
		return false;
	ms->settings.sleep = cmd->params[1];
	return true;
}

static bool set_backlight(struct mseries *ms, const struct command *cmd)
{
	if (get_be(cmd->params, 2) > PERCENT)
		return false;
	ms->settings.brightness = cmd->params[1];
	return true;
}

static bool calibrate(struct mseries *ms, const struct command *cmd)
{
	ms->panel.count.calibrations += !cmd->len;
	return !cmd->len;
}

static const struct mode modes[] = {
	{ 0x31, TEXT_FIXED, 3, "text", draw_text },
	{ 0x32, 7, 2, "picture", draw_picture },
	{ 0x33, 8, 2, "pixel", draw_pixel },
	{ 0x34, 13, 2, "line", draw_shape },
	{ 0x35, 13, 2, "rectangle", draw_shape },
	{ 0x36, 8, 1, "erase", erase },
	{ 0x41, 8, 1, "erase icon layer", erase },
	{ 0x37, 5, 0, "PWM", set_pwm },
	{ 0x38, 2, 0, "sleep", set_sleep },
	{ 0x39, 2, 0, "backlight", set_backlight },
	{ 0x7e, 0, 0, "calibrate", calibrate },
	{}
};

const struct mode *mseries_mode(u8 code)
{
	for (const struct mode *mode = modes; mode->name; mode++)
		if (mode->code == code)
			return mode;
	return NULL;
}

/* Whether a command may have this many parameter bytes. An unknown one may have any. */
bool mseries_len_valid(u8 code, size_t len)
{
	const struct mode *mode = mseries_mode(code);

	if (code == MODE_TEXT)
		return len >= TEXT_FIXED && len <= TEXT_FIXED + TEXT_MAX;
	return !mode || len == mode->len;
}

/* Carries out a command and says how long that takes, or refuses it and returns false. */
bool mseries_execute(struct mseries *ms, const struct command *cmd, int *work_ms)
{
	const struct mode *mode = mseries_mode(cmd->mode);

	*work_ms = 0;
	if (!mode || !mseries_len_valid(cmd->mode, cmd->len) || !mode->run(ms, cmd))
		return false;
	if (cmd->mode == MODE_PICTURE)
		*work_ms = ms->panel.opt.picture_time;
	return true;
}

void mseries_reset(struct mseries *ms)
{
	ms->settings = (struct mseries_settings){ .brightness = PERCENT };
	screen_reset(&ms->screen);
}

void mseries_send_touch(struct panel *panel, int x, int y)
{
	u8 report[5] = { 0x41, x >> 8, x, y >> 8, y };

	panel_send(panel, ITEM_EVENT, report[0], report, sizeof(report));
}
