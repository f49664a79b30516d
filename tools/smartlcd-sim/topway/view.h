/* SPDX-License-Identifier: GPL-2.0-only */
/* How a TOPWAY panel and its frames look in the views. */
#ifndef SIM_TOPWAY_VIEW_H
#define SIM_TOPWAY_VIEW_H

#include "../core/panel.h"

void topway_describe(struct panel *panel, struct buffer *out, enum item kind, const u8 *data,
		     size_t len);
void topway_draw(struct panel *panel, struct buffer *out, int rows, int columns);
void topway_find_used(struct panel *panel, struct buffer *out);
void topway_get_cell(struct panel *panel, u32 address, struct cell *cell);

#endif
