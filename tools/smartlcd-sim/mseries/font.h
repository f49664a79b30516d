/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulator's own font. */
#ifndef SIM_MSERIES_FONT_H
#define SIM_MSERIES_FONT_H

#include "../lib/util.h"

#define GLYPH_WIDTH	5
#define GLYPH_HEIGHT	7

bool font_dot(u8 character, int x, int y);

#endif
