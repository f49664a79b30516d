/* SPDX-License-Identifier: GPL-2.0-only */
/* Short ways to write M-Series shapes. */
#ifndef SELFTESTS_SHAPES_H
#define SELFTESTS_SHAPES_H

#include "fixtures.h"

#define SHAPE(kind, ...) \
	((struct smartlcd_shape){ .type = SMARTLCD_SHAPE_##kind, __VA_ARGS__ })
#define DRAW(...)	draw_one(SHAPE(__VA_ARGS__))

static inline int draw_one(struct smartlcd_shape shape)
{
	return CALL_WITH(DRAW, draw, lcd_ptr(&shape), .count = 1);
}

#endif
