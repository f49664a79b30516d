// SPDX-License-Identifier: GPL-2.0-only
#include "screen.h"
#include "font.h"

#define PICTURE_WIDTH	64
#define PICTURE_HEIGHT	48
#define CELL_WIDTH	(GLYPH_WIDTH + 1)
#define CELL_HEIGHT	(GLYPH_HEIGHT + 1)
#define WHITE		(OPAQUE | 0xffffff)

void screen_reset(struct screen *screen)
{
	free(screen->layers);
	screen->layers = zalloc(LAYERS * sizeof(*screen->layers));
	screen->label_count = 0;
}

void screen_destroy(struct screen *screen)
{
	free(screen->layers);
}

u32 screen_layer_pixel(const struct screen *screen, int layer, int x, int y)
{
	return screen->layers[layer][y][x];
}

/* The colour that is seen, as RGB888. */
u32 screen_pixel(const struct screen *screen, int x, int y)
{
	u32 pixel = screen->layers[LAYER_DISPLAY][y][x] ?: screen->layers[LAYER_ERASE_ICON][y][x] ?:
		    screen->layers[LAYER_ICON][y][x] ?: screen->layers[LAYER_BACKGROUND][y][x];

	return pixel & ~OPAQUE;
}

static bool is_text(const struct label *label)
{
	return label->picture < 0;
}

const struct label *screen_label(const struct screen *screen, int x, int y, bool picture)
{
	const struct label *end = screen->labels + screen->label_count;

	for (const struct label *label = screen->labels; label < end; label++)
		if (label->x == x && label->y == y && picture == !is_text(label))
			return label;
	return NULL;
}

static void remember(struct screen *screen, const struct label *label)
{
	const struct label *old = screen_label(screen, label->x, label->y, !is_text(label));

	if (!old && screen->label_count == LABELS_MAX)
		memmove(screen->labels, screen->labels + 1,
			--screen->label_count * sizeof(*screen->labels));
	screen->labels[old ? old - screen->labels : screen->label_count++] = *label;
}

void screen_fill(struct screen *screen, const struct pen *pen, struct box box)
{
	int x0 = max64(box.x0, 0), x1 = min64(box.x1, SCREEN_WIDTH - 1);
	int y0 = max64(box.y0, 0), y1 = min64(box.y1, SCREEN_HEIGHT - 1);

	for (int y = y0; y <= y1; y++) {
		u32 *row = screen->layers[pen->layer][pen->rotated ? SCREEN_HEIGHT - 1 - y : y];

		for (int x = x0; x <= x1; x++)
			row[pen->rotated ? SCREEN_WIDTH - 1 - x : x] = pen->color;
	}
}

void screen_erase(struct screen *screen, int layer, struct box box)
{
	screen_fill(screen, &(struct pen){ .layer = layer }, box);
	for (int i = screen->label_count - 1; i >= 0; i--)
		if (screen->labels[i].layer == layer && screen->labels[i].x >= box.x0 &&
		    screen->labels[i].x <= box.x1 && screen->labels[i].y >= box.y0 &&
		    screen->labels[i].y <= box.y1)
			screen->labels[i] = screen->labels[--screen->label_count];
}

/* Each step along the longer axis paints @width pixels across it. */
void screen_line(struct screen *screen, const struct pen *pen, struct box ends, int width)
{
	int dx = ends.x1 - ends.x0, dy = ends.y1 - ends.y0, steps = max64(dx, dy);
	int before = (width - 1) / 2, after = width / 2;

	for (int i = 0; i <= steps; i++) {
		int x = ends.x0 + (steps ? (i * dx + steps / 2) / steps : 0);
		int y = ends.y0 + (steps ? (i * dy + steps / 2) / steps : 0);

		if (dx >= dy)
			screen_fill(screen, pen, (struct box){ x, y - before, x, y + after });
		else
			screen_fill(screen, pen, (struct box){ x - before, y, x + after, y });
	}
}

void screen_rectangle(struct screen *screen, const struct pen *pen, struct box box, int width)
{
	struct box sides[] = { box, box, box, box };

	sides[0].y1 = min64(box.y0 + width - 1, box.y1);
	sides[1].y0 = max64(box.y1 - width + 1, box.y0);
	sides[2].x1 = min64(box.x0 + width - 1, box.x1);
	sides[3].x0 = max64(box.x1 - width + 1, box.x0);
	for (size_t i = 0; i < ARRAY_SIZE(sides); i++)
		screen_fill(screen, pen, sides[i]);
}

static struct box box_at(int x, int y, int width, int height)
{
	return (struct box){ x, y, x + width - 1, y + height - 1 };
}

static void paint_text(struct screen *screen, const struct pen *pen, const struct label *label,
		       int scale)
{
	for (size_t i = 0; i < label->len; i++) {
		int left = label->x + i * CELL_WIDTH * scale;

		for (int y = 0; y < GLYPH_HEIGHT; y++)
			for (int x = 0; x < GLYPH_WIDTH; x++)
				if (font_dot(label->text[i], x, y))
					screen_fill(screen, pen,
						    box_at(left + x * scale, label->y + y * scale,
							   scale, scale));
	}
}

void screen_text(struct screen *screen, const struct pen *pen, const struct label *label, int font,
		 u32 background)
{
	struct pen ground = { pen->layer, pen->rotated, background };
	int scale = font + 2;

	if (background)
		screen_fill(screen, &ground, box_at(label->x, label->y,
						    label->len * CELL_WIDTH * scale,
						    CELL_HEIGHT * scale));
	paint_text(screen, pen, label, scale);
	remember(screen, label);
}

void screen_picture(struct screen *screen, struct pen pen, const struct label *label)
{
	struct box box = box_at(label->x, label->y, PICTURE_WIDTH, PICTURE_HEIGHT);
	struct label caption = { .y = label->y + PICTURE_HEIGHT / 2 - GLYPH_HEIGHT };
	int n = label->picture;

	pen.color = OPAQUE | (u8)(53 * n + 40) << 16 | (u8)(101 * n + 90) << 8 | (u8)(29 * n + 160);
	screen_fill(screen, &pen, box);
	pen.color = WHITE;
	screen_rectangle(screen, &pen, box, 1);
	caption.len = snprintf((char *)caption.text, sizeof(caption.text), "%d", n);
	caption.x = label->x + PICTURE_WIDTH / 2 - caption.len * CELL_WIDTH;
	paint_text(screen, &pen, &caption, 2);
	remember(screen, label);
}
