/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated Winstar M-Series panel. */
#ifndef SIM_MSERIES_H
#define SIM_MSERIES_H

#include "sim.h"

#define TEXT_MAX	235
#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7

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

struct mseries_settings {
	int brightness, sleep, pwm, pwm_frequency, pwm_duty;
};

extern struct mseries_settings mseries;

/* mseries.c */
void mseries_send_touch(int x, int y);

/* mseries_screen.c */
void screen_reset(void);
u32 screen_layer_pixel(int layer, int x, int y);
u32 screen_pixel(int x, int y);
const struct label *screen_label(int x, int y, bool picture);
void screen_fill(const struct pen *pen, struct box box);
void screen_line(const struct pen *pen, struct box ends, int width);
void screen_rectangle(const struct pen *pen, struct box box, int width);
void screen_text(const struct pen *pen, const struct label *label, int font, u32 background);
void screen_picture(struct pen pen, const struct label *label);
void screen_erase(int layer, struct box box);
void screen_draw(struct buffer *out, int rows, int columns);

/* mseries_verbs.c */
extern const struct verb mseries_verbs[];

bool mseries_get(struct request *req, const char *name);

/* font.c */
bool font_dot(u8 character, int x, int y);

/* png.c */
void png_encode(struct buffer *out, int width, int height, u32 (*pixel)(int x, int y));

#endif
