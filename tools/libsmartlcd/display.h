/* SPDX-License-Identifier: MIT */
#ifndef LIBSMARTLCD_DISPLAY_H
#define LIBSMARTLCD_DISPLAY_H

#include "handle.h"

#define SLCD_MAX_PAGE	999
#define SLCD_PENS	(SLCD_PEN_ROTATE + 1)
#define TEXT_LENGTH_RULE "text: it has %zu bytes; use 1 to %d"

struct slcd_pen_rule {
	const char *name;
	int min;
	int max;
	int initial;
	unsigned long shapes;	/* a bit for each enum smartlcd_shape_type that uses it */
};

extern const struct slcd_pen_rule slcd_pen_rules[SLCD_PENS];

#endif
