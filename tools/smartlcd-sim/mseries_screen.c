// SPDX-License-Identifier: GPL-2.0-only
/* The four layers of an M-Series screen. */
#include "mseries.h"

#define PICTURE_WIDTH	64
#define PICTURE_HEIGHT	48
#define CELL_WIDTH	(GLYPH_WIDTH + 1)
#define CELL_HEIGHT	(GLYPH_HEIGHT + 1)
#define LABELS_MAX	4096
#define WHITE		(OPAQUE | 0xffffff)

static u32 (*layers)[SCREEN_HEIGHT][SCREEN_WIDTH];
static struct label labels[LABELS_MAX];
static int label_count;

void screen_reset(void)
{
	free(layers);
	layers = zalloc(LAYERS * sizeof(*layers));
	label_count = 0;
}

u32 screen_layer_pixel(int layer, int x, int y)
{
	return layers[layer][y][x];
}

/* The colour that is seen, as RGB888. */
u32 screen_pixel(int x, int y)
{
	u32 pixel = layers[LAYER_DISPLAY][y][x] ?: layers[LAYER_ERASE_ICON][y][x] ?:
		    layers[LAYER_ICON][y][x] ?: layers[LAYER_BACKGROUND][y][x];

	return pixel & ~OPAQUE;
}

static bool is_text(const struct label *label)
{
	return label->picture < 0;
}

const struct label *screen_label(int x, int y, bool picture)
{
	for (const struct label *label = labels; label < labels + label_count; label++)
		if (label->x == x && label->y == y && picture == !is_text(label))
			return label;
	return NULL;
}

static void remember(const struct label *label)
{
	const struct label *old = screen_label(label->x, label->y, !is_text(label));

	if (!old && label_count == LABELS_MAX)
		memmove(labels, labels + 1, --label_count * sizeof(*labels));
	labels[old ? old - labels : label_count++] = *label;
}

void screen_fill(const struct pen *pen, struct box box)
{
	int x0 = max64(box.x0, 0), x1 = min64(box.x1, SCREEN_WIDTH - 1);
	int y0 = max64(box.y0, 0), y1 = min64(box.y1, SCREEN_HEIGHT - 1);

	for (int y = y0; y <= y1; y++) {
		u32 *row = layers[pen->layer][pen->rotated ? SCREEN_HEIGHT - 1 - y : y];

		for (int x = x0; x <= x1; x++)
			row[pen->rotated ? SCREEN_WIDTH - 1 - x : x] = pen->color;
	}
}

void screen_erase(int layer, struct box box)
{
	screen_fill(&(struct pen){ .layer = layer }, box);
	for (int i = label_count - 1; i >= 0; i--)
		if (labels[i].layer == layer && labels[i].x >= box.x0 && labels[i].x <= box.x1 &&
		    labels[i].y >= box.y0 && labels[i].y <= box.y1)
			labels[i] = labels[--label_count];
}

/* Each step along the longer axis paints @width pixels across it. */
void screen_line(const struct pen *pen, struct box ends, int width)
{
	int dx = ends.x1 - ends.x0, dy = ends.y1 - ends.y0, steps = max64(dx, dy);
	int before = (width - 1) / 2, after = width / 2;

	for (int i = 0; i <= steps; i++) {
		int x = ends.x0 + (steps ? (i * dx + steps / 2) / steps : 0);
		int y = ends.y0 + (steps ? (i * dy + steps / 2) / steps : 0);

		if (dx >= dy)
			screen_fill(pen, (struct box){ x, y - before, x, y + after });
		else
			screen_fill(pen, (struct box){ x - before, y, x + after, y });
	}
}

void screen_rectangle(const struct pen *pen, struct box box, int width)
{
	struct box sides[] = { box, box, box, box };

	sides[0].y1 = min64(box.y0 + width - 1, box.y1);
	sides[1].y0 = max64(box.y1 - width + 1, box.y0);
	sides[2].x1 = min64(box.x0 + width - 1, box.x1);
	sides[3].x0 = max64(box.x1 - width + 1, box.x0);
	for (size_t i = 0; i < ARRAY_SIZE(sides); i++)
		screen_fill(pen, sides[i]);
}

static struct box box_at(int x, int y, int width, int height)
{
	return (struct box){ x, y, x + width - 1, y + height - 1 };
}

static void paint_text(const struct pen *pen, const struct label *label, int scale)
{
	for (size_t i = 0; i < label->len; i++) {
		int left = label->x + i * CELL_WIDTH * scale;

		for (int y = 0; y < GLYPH_HEIGHT; y++)
			for (int x = 0; x < GLYPH_WIDTH; x++)
				if (font_dot(label->text[i], x, y))
					screen_fill(pen, box_at(left + x * scale,
								label->y + y * scale,
								scale, scale));
	}
}

void screen_text(const struct pen *pen, const struct label *label, int font, u32 background)
{
	struct pen ground = { pen->layer, pen->rotated, background };
	int scale = font + 2;

	if (background)
		screen_fill(&ground, box_at(label->x, label->y, label->len * CELL_WIDTH * scale,
					    CELL_HEIGHT * scale));
	paint_text(pen, label, scale);
	remember(label);
}

void screen_picture(struct pen pen, const struct label *label)
{
	struct box box = box_at(label->x, label->y, PICTURE_WIDTH, PICTURE_HEIGHT);
	struct label caption = { .y = label->y + PICTURE_HEIGHT / 2 - GLYPH_HEIGHT };
	int n = label->picture;

	pen.color = OPAQUE | (u8)(53 * n + 40) << 16 | (u8)(101 * n + 90) << 8 | (u8)(29 * n + 160);
	screen_fill(&pen, box);
	pen.color = WHITE;
	screen_rectangle(&pen, box, 1);
	caption.len = snprintf((char *)caption.text, sizeof(caption.text), "%d", n);
	caption.x = label->x + PICTURE_WIDTH / 2 - caption.len * CELL_WIDTH;
	paint_text(&pen, &caption, 2);
	remember(label);
}

/* The mean colour of a square, leaving out black so that thin lines stay visible. */
static void add_shade(struct buffer *out, int ground, int left, int top, int size)
{
	u32 red = 0, green = 0, blue = 0, lit = 0;

	for (int y = top; y < top + size && y < SCREEN_HEIGHT; y++) {
		for (int x = left; x < left + size && x < SCREEN_WIDTH; x++) {
			u32 pixel = screen_pixel(x, y);

			red += pixel >> 16;
			green += pixel >> 8 & 0xff;
			blue += pixel & 0xff;
			lit += !!pixel;
		}
	}
	lit = lit ?: 1;
	buffer_printf(out, "\033[%d;2;%u;%u;%um", ground, red / lit, green / lit, blue / lit);
}

static void add_label(struct buffer *out, const struct label *label)
{
	buffer_printf(out, " %d,%d: ", label->x, label->y);
	if (!is_text(label))
		buffer_printf(out, "picture %d", label->picture);
	else
		buffer_escaped(out, label->text, label->len);
}

/* A character shows two squares. Text is too small to read so, and is listed alongside. */
void screen_draw(struct buffer *out, int rows, int columns)
{
	int across = max64(columns * 2 / 3, 1), down = max64(2 * (rows - 1), 1);
	int size = max64((SCREEN_WIDTH + across - 1) / across, (SCREEN_HEIGHT + down - 1) / down);

	buffer_printf(out, " brightness %d  PWM %s%s\n", mseries.brightness,
		      mseries.pwm ? "on" : "off", mseries.sleep ? "  asleep" : "");
	for (int row = 0; 2 * row * size < SCREEN_HEIGHT; row++) {
		for (int x = 0; x < SCREEN_WIDTH; x += size) {
			add_shade(out, 38, x, 2 * row * size, size);
			add_shade(out, 48, x, (2 * row + 1) * size, size);
			buffer_printf(out, "\u2580");
		}
		buffer_printf(out, "\033[m");
		if (row < label_count)
			add_label(out, &labels[row]);
		buffer_printf(out, "\n");
	}
}
