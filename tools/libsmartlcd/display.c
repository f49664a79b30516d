// SPDX-License-Identifier: MIT
/* Pages, the backlight and drawing. */
#include <stdlib.h>

#include "display.h"

#define SHAPE(name)	BIT(SMARTLCD_SHAPE_##name)
#define STROKED		(SHAPE(LINE) | SHAPE(RECT))
#define COLORED		(SHAPE(TEXT) | SHAPE(PIXEL) | STROKED)
#define LAYERED		(SHAPE(PICTURE) | COLORED)
#define WHITE		0xffffff

struct slcd_display {
	int pen[SLCD_PENS];
};

const struct slcd_pen_rule slcd_pen_rules[SLCD_PENS] = {
	[SLCD_PEN_COLOR] = { "fg", 0, WHITE, WHITE, COLORED },
	[SLCD_PEN_BACKGROUND] = { "bg", SLCD_TRANSPARENT, WHITE, SLCD_TRANSPARENT, SHAPE(TEXT) },
	[SLCD_PEN_FONT] = { "font", 0, 7, 0, SHAPE(TEXT) },
	[SLCD_PEN_WIDTH] = { "width", 1, 255, 1, STROKED },
	[SLCD_PEN_LAYER] = { "layer", 0, SLCD_LAYER_ERASE_ICON, SLCD_LAYER_DISPLAY, LAYERED },
	[SLCD_PEN_ROTATE] = { "rotate", 0, 1, 0, LAYERED },
};

static int check_range(struct slcd *lcd, const char *what, int value, int min, int max)
{
	if (value >= min && value <= max)
		return 0;
	return slcd_fail(lcd, ERANGE, "%s: '%d' is out of range; use %d to %d", what, value, min,
			 max);
}

static int get_setting(struct slcd *lcd, const char *what, unsigned long request)
{
	u32 value;

	if (!slcd_call(lcd, what, request, &value))
		return value;
	if (errno == ENODATA)
		slcd_fail(lcd, ENODATA, "%s: the panel cannot report it, and it has not been set",
			  what);
	return -1;
}

int slcd_get_page(struct slcd *lcd)
{
	return get_setting(lcd, "page", SMARTLCD_IOC_GET_PAGE);
}

int slcd_set_page(struct slcd *lcd, int page)
{
	return check_range(lcd, "page", page, 0, SLCD_MAX_PAGE) ?:
	       slcd_call(lcd, "page", SMARTLCD_IOC_SET_PAGE, &page);
}

int slcd_get_brightness(struct slcd *lcd)
{
	return get_setting(lcd, "brightness", SMARTLCD_IOC_GET_BRIGHTNESS);
}

int slcd_set_brightness(struct slcd *lcd, int level)
{
	return slcd_fetch_info(lcd) ?:
	       check_range(lcd, "brightness", level, 0, lcd->info.max_brightness) ?:
	       slcd_call(lcd, "brightness", SMARTLCD_IOC_SET_BRIGHTNESS, &level);
}

int slcd_set_pen(struct slcd *lcd, enum slcd_pen setting, int value)
{
	const struct slcd_pen_rule *rule;
	unsigned int i;

	if (setting >= SLCD_PENS)
		return slcd_fail(lcd, EINVAL, "the pen has no setting %d", setting);
	rule = &slcd_pen_rules[setting];
	if (check_range(lcd, rule->name, value, rule->min, rule->max))
		return -1;
	if (!lcd->display) {
		lcd->display = malloc(sizeof(*lcd->display));
		if (!lcd->display)
			return slcd_no_memory(lcd);
		for (i = 0; i < SLCD_PENS; i++)
			lcd->display->pen[i] = slcd_pen_rules[i].initial;
	}
	lcd->display->pen[setting] = value;
	return 0;
}

/* The driver wants zero for what does not apply. */
static void apply_pen(const struct slcd *lcd, struct smartlcd_shape *shape)
{
	int pen[SLCD_PENS] = { };
	unsigned int i;

	for (i = 0; i < SLCD_PENS; i++)
		if (slcd_pen_rules[i].shapes & BIT(shape->type))
			pen[i] = lcd->display ? lcd->display->pen[i] : slcd_pen_rules[i].initial;
	shape->fg = pen[SLCD_PEN_COLOR];
	shape->font = pen[SLCD_PEN_FONT];
	shape->width = pen[SLCD_PEN_WIDTH];
	shape->layer = pen[SLCD_PEN_LAYER];
	shape->flags = pen[SLCD_PEN_ROTATE] ? SMARTLCD_DRAW_ROTATE : 0;
	if (shape->type == SMARTLCD_SHAPE_TEXT && pen[SLCD_PEN_BACKGROUND] != SLCD_TRANSPARENT) {
		shape->bg = pen[SLCD_PEN_BACKGROUND];
		shape->flags |= SMARTLCD_DRAW_OPAQUE;
	}
}

static int draw(struct slcd *lcd, struct smartlcd_shape *shape, int x, int y)
{
	struct smartlcd_draw list = { .shapes = user_pointer(shape), .count = 1 };

	shape->x0 = x;
	shape->y0 = y;
	apply_pen(lcd, shape);
	return check_range(lcd, "x", x, 0, SMARTLCD_MAX_COORD) ?:
	       check_range(lcd, "y", y, 0, SMARTLCD_MAX_COORD) ?:
	       slcd_call(lcd, "draw", SMARTLCD_IOC_DRAW, &list);
}

int slcd_draw_text(struct slcd *lcd, int x, int y, const char *text)
{
	size_t len = strlen(text);
	struct smartlcd_shape shape = {
		.type = SMARTLCD_SHAPE_TEXT, .text = user_pointer(text), .len = len,
	};

	if (!len || len > SMARTLCD_MAX_TEXT)
		return slcd_fail(lcd, len ? EMSGSIZE : EINVAL, TEXT_LENGTH_RULE, len,
				 SMARTLCD_MAX_TEXT);
	return draw(lcd, &shape, x, y);
}

int slcd_draw_picture(struct slcd *lcd, int x, int y, int picture)
{
	struct smartlcd_shape shape = { .type = SMARTLCD_SHAPE_PICTURE, .picture = picture };

	return check_range(lcd, "picture", picture, 0, SMARTLCD_MAX_COORD) ?:
	       draw(lcd, &shape, x, y);
}

int slcd_draw_shape(struct slcd *lcd, enum slcd_shape type, int x0, int y0, int x1, int y1)
{
	struct smartlcd_shape shape = { .type = type };

	if (type < SLCD_SHAPE_PIXEL || type > SLCD_SHAPE_ERASE_ICON)
		return slcd_fail(lcd, EINVAL, "draw: there is no shape %d", type);
	if (type != SLCD_SHAPE_PIXEL) {
		if (check_range(lcd, "x1", x1, x0, SMARTLCD_MAX_COORD) ||
		    check_range(lcd, "y1", y1, y0, SMARTLCD_MAX_COORD))
			return -1;
		shape.x1 = x1;
		shape.y1 = y1;
	}
	return draw(lcd, &shape, x0, y0);
}
