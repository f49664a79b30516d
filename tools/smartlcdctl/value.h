/* SPDX-License-Identifier: GPL-2.0-only */
/* From the user's words to a variable, and to a value that fits it. */
#ifndef SMARTLCDCTL_VALUE_H
#define SMARTLCDCTL_VALUE_H

#include "panel.h"

const char *type_name(unsigned int type);
struct smartlcd_vp_def find_variable(struct panel *panel, const char *text);
void check_run(const struct smartlcd_vp_def *def, u32 count);
void item_from_text(const struct panel *panel, const struct smartlcd_vp_def *def,
		    const char *text, struct smartlcd_item *item);
u16 *points_from_text(const struct smartlcd_vp_def *def, const char *text, u32 *count);

#endif
