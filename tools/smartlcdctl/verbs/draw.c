// SPDX-License-Identifier: GPL-2.0-only
/* draw: the M-Series drawing commands. */
#include "../../libsmartlcd/display.h"
#include "../args.h"
#include "../panel.h"
#include "verbs.h"

/* In the order of enum smartlcd_shape_type and enum smartlcd_layer. */
static const char *const shapes[] = {
	"", "text", "picture", "pixel", "line", "rect", "erase", "erase-icon", NULL
};

static const char *const layers[] = { "display", "icon", "background", "erase-icon", NULL };

static int pen_arg(const struct command *cmd, enum slcd_pen setting, const char *text)
{
	const struct slcd_pen_rule *rule = &slcd_pen_rules[setting];

	switch (setting) {
	case SLCD_PEN_COLOR:
	case SLCD_PEN_BACKGROUND:
		return color_arg(rule->name, text);
	case SLCD_PEN_LAYER:
		return word_arg(cmd, rule->name, text, layers);
	case SLCD_PEN_ROTATE:
		return 1;
	default:
		return number_arg(rule->name, text, rule->min, rule->max);
	}
}

/* The options have the names of the pen's settings. */
static void take_options(const struct command *cmd, unsigned int shape, int pen[SLCD_PENS])
{
	const struct slcd_pen_rule *rules = slcd_pen_rules;
	unsigned int i;

	for (i = 0; i < SLCD_PENS; i++)
		if (option(cmd, rules[i].name) && !(rules[i].shapes & BIT(shape)))
			usage_error(cmd, "--%s does not apply to draw %s", rules[i].name,
				    shapes[shape]);
	for (i = 0; i < SLCD_PENS; i++) {
		const char *text = option(cmd, rules[i].name);

		pen[i] = text ? pen_arg(cmd, i, text) : rules[i].initial;
	}
}

static u16 end_arg(const char *what, const char *text, u16 start)
{
	u32 end = number_arg(what, text, 0, SMARTLCD_MAX_COORD);

	if (end < start)
		errx(1, "%s: the corners are reversed; use %u to %d", what, start,
		     SMARTLCD_MAX_COORD);
	return end;
}

static void run_draw(const struct command *cmd)
{
	unsigned int i, shape = word_arg(cmd, "draw", cmd->args[0], shapes);
	int count = shape == SMARTLCD_SHAPE_PIXEL ? 2 : shape < SMARTLCD_SHAPE_PIXEL ? 3 : 4;
	int pen[SLCD_PENS], x, y, x1 = 0, y1 = 0, picture = 0;
	char **args = cmd->args + 1;
	struct panel *panel;

	expect_args(cmd, 1 + count, 1 + count);
	take_options(cmd, shape, pen);
	x = number_arg("x", args[0], 0, SMARTLCD_MAX_COORD);
	y = number_arg("y", args[1], 0, SMARTLCD_MAX_COORD);
	if (shape == SMARTLCD_SHAPE_TEXT) {
		if (!*args[2] || strlen(args[2]) > SMARTLCD_MAX_TEXT)
			errx(1, TEXT_LENGTH_RULE, strlen(args[2]), SMARTLCD_MAX_TEXT);
	} else if (shape == SMARTLCD_SHAPE_PICTURE) {
		picture = number_arg("picture", args[2], 0, SMARTLCD_MAX_COORD);
	} else if (count == 4) {
		x1 = end_arg("x1", args[2], x);
		y1 = end_arg("y1", args[3], y);
	}

	panel = panel_open(cmd, O_WRONLY);
	for (i = 0; i < SLCD_PENS; i++)
		panel_check(panel, slcd_set_pen(panel->lcd, i, pen[i]));
	if (shape == SMARTLCD_SHAPE_TEXT)
		panel_check(panel, slcd_draw_text(panel->lcd, x, y, args[2]));
	else if (shape == SMARTLCD_SHAPE_PICTURE)
		panel_check(panel, slcd_draw_picture(panel->lcd, x, y, picture));
	else
		panel_check(panel, slcd_draw_shape(panel->lcd, shape, x, y, x1, y1));
	panel_close(panel);
}

const struct verb draw_verbs[] = {
	{ "draw", run_draw, 1, 5, "fg= bg= font= layer= width= rotate",
	  "draw text X Y TEXT [--fg C] [--bg C] [--font N] [--layer L] [--rotate]\n"
	  "draw picture X Y N [--layer L] [--rotate]\n"
	  "draw pixel X Y [--fg C] [--layer L] [--rotate]\n"
	  "draw line|rect X0 Y0 X1 Y1 [--fg C] [--width N] [--layer L] [--rotate]\n"
	  "draw erase|erase-icon X0 Y0 X1 Y1",
	  "M-Series: draw. Coordinates are 0 to 4095, and X1 Y1 must not lie before X0 Y0.\n\n"
	  "  --fg C           the colour, as RRGGBB; by default ffffff\n"
	  "  --bg C           the colour behind text, which is otherwise transparent\n"
	  "  --font N         0 (the default) to 7\n"
	  "  --width N        1 (the default) to 255\n"
	  "  --layer L        display (the default), icon, background or erase-icon\n"
	  "  --rotate         turn by 180 degrees" },
	{ }
};
