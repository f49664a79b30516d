/* SPDX-License-Identifier: GPL-2.0-only */
/* The live view's list of variables: those of the map, and then any other that is in use. */
#ifndef SIM_VIEW_LIST_H
#define SIM_VIEW_LIST_H

#include "value.h"

struct list {
	const struct map *map;
	struct panel *panel;
	int selected, top;
};

/* False if the list is empty. */
bool list_selected(struct list *list, struct variable *variable, struct cell *cell);
/* Adds exactly @rows lines. With @cursor, the selected one stands out. */
void list_draw(struct list *list, struct buffer *out, int rows, bool cursor);

#endif
