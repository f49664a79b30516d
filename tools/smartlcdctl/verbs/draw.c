// SPDX-License-Identifier: GPL-2.0-only
/* draw: the M-Series drawing commands. */
#include "../args.h"
#include "../panel.h"
#include "verbs.h"

/* In the order of enum smartlcd_shape_type and enum smartlcd_layer. */
static const char *const shapes[] = {
	"", "text", "picture", "pixel", "line", "rect", "erase", "erase-icon", NULL
};

static const char *const layers[] = { "display", "icon", "background", "erase-icon", NULL };

#define TEXT		BIT(SMARTLCD_SHAPE_TEXT)
#define STROKED		(BIT(SMARTLCD_SHAPE_LINE) | BIT(SMARTLCD_SHAPE_RECT))
#define COLORED		(TEXT | STROKED | BIT(SMARTLCD_SHAPE_PIXEL))
#define LAYERED		(COLORED | BIT(SMARTLCD_SHAPE_PICTURE))

static void check_options(const struct command *cmd, unsigned int type)
{
	static const struct {
		const char *name;
		unsigned long shapes;
	} uses[] = {
		{ "fg", COLORED }, { "bg", TEXT }, { "font", TEXT }, { "width", STROKED },
		{ "layer", LAYERED }, { "rotate", LAYERED },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(uses); i++)
		if (option(cmd, uses[i].name) && !(uses[i].shapes & BIT(type)))
			usage_error(cmd, "--%s does not apply to draw %s", uses[i].name,
				    shapes[type]);
}

static void take_options(const struct command *cmd, struct smartlcd_shape *shape)
{
	check_options(cmd, shape->type);
	shape->font = number_option(cmd, "font", 0, 7, 0);
	shape->layer = word_option(cmd, "layer", layers, SMARTLCD_LAYER_DISPLAY);
	if (BIT(shape->type) & COLORED)
		shape->fg = color_arg("fg", option(cmd, "fg") ?: "ffffff");
	if (BIT(shape->type) & STROKED)
		shape->width = number_option(cmd, "width", 1, 255, 1);
	if (option(cmd, "rotate"))
		shape->flags |= SMARTLCD_DRAW_ROTATE;
	if (option(cmd, "bg")) {
		shape->bg = color_arg("bg", option(cmd, "bg"));
		shape->flags |= SMARTLCD_DRAW_OPAQUE;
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
	struct smartlcd_shape shape = { .type = word_arg(cmd, "draw", cmd->args[0], shapes) };
	struct smartlcd_draw list = { .shapes = user_pointer(&shape), .count = 1 };
	int count = shape.type == SMARTLCD_SHAPE_PIXEL ? 2 :
		    shape.type < SMARTLCD_SHAPE_PIXEL ? 3 : 4;
	char **args = cmd->args + 1;

	expect_args(cmd, 1 + count, 1 + count);
	take_options(cmd, &shape);
	shape.x0 = number_arg("x", args[0], 0, SMARTLCD_MAX_COORD);
	shape.y0 = number_arg("y", args[1], 0, SMARTLCD_MAX_COORD);
	if (shape.type == SMARTLCD_SHAPE_TEXT) {
		shape.text = user_pointer(args[2]);
		shape.len = strlen(args[2]);
		if (!shape.len || shape.len > SMARTLCD_MAX_TEXT)
			errx(1, "text: it has %u bytes; use 1 to %d", shape.len, SMARTLCD_MAX_TEXT);
	} else if (shape.type == SMARTLCD_SHAPE_PICTURE) {
		shape.picture = number_arg("picture", args[2], 0, SMARTLCD_MAX_COORD);
	} else if (count == 4) {
		shape.x1 = end_arg("x1", args[2], shape.x0);
		shape.y1 = end_arg("y1", args[3], shape.y0);
	}
	panel_command(cmd, "draw", SMARTLCD_IOC_DRAW, &list);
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
