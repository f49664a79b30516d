/* SPDX-License-Identifier: GPL-2.0-only */
/* The four layers of an M-Series screen. */
#ifndef SIM_MSERIES_SCREEN_H
#define SIM_MSERIES_SCREEN_H

#include "../core/panel.h"

#define TEXT_MAX	235
#define LABELS_MAX	4096

/* A pixel is RGB888 with this bit, or 0 where a layer is transparent. */
#define OPAQUE		0x1000000

/* Numbered as on the wire. */
#define LAYER_NAMES	"icon|background|erase-icon|display"
enum { LAYER_ICON, LAYER_BACKGROUND, LAYER_ERASE_ICON, LAYER_DISPLAY, LAYERS };

/* The corners are part of it. */
struct box {
	int x0, y0, x1, y1;
};

struct pen {
	int layer;
	bool rotated;
	u32 color;
};

/* A text or a picture, remembered by its position so that tests need not read pixels. */
struct label {
	int x, y, layer;
	int picture;		/* -1 for a text */
	size_t len;
	u8 text[TEXT_MAX];
};

struct screen {
	u32 (*layers)[SCREEN_HEIGHT][SCREEN_WIDTH];
	struct label labels[LABELS_MAX];
	int label_count;
};

void screen_reset(struct screen *screen);
void screen_destroy(struct screen *screen);
u32 screen_layer_pixel(const struct screen *screen, int layer, int x, int y);
u32 screen_pixel(const struct screen *screen, int x, int y);
const struct label *screen_label(const struct screen *screen, int x, int y, bool picture);
void screen_fill(struct screen *screen, const struct pen *pen, struct box box);
void screen_erase(struct screen *screen, int layer, struct box box);
void screen_line(struct screen *screen, const struct pen *pen, struct box ends, int width);
void screen_rectangle(struct screen *screen, const struct pen *pen, struct box box, int width);
void screen_text(struct screen *screen, const struct pen *pen, const struct label *label, int font,
		 u32 background);
void screen_picture(struct screen *screen, struct pen pen, const struct label *label);

#endif
