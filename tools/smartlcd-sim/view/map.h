/* SPDX-License-Identifier: GPL-2.0-only */
/* The names and scales that a map file or a project gives the variables. */
#ifndef SIM_VIEW_MAP_H
#define SIM_VIEW_MAP_H

#include "../lib/util.h"

struct variable {
	char name[64];
	u32 address;
	int decimals;
	bool is_unsigned, is_float;
	bool is_field;		/* M-Series: it has a position, and no address */
	int x, y;
};

struct map {
	struct variable *variables;
	int count;
};

/* A bad file ends the program. */
void map_load(struct map *map, const char *path);
const char *map_field_name(const struct map *map, int x, int y);
void map_destroy(struct map *map);

#endif
