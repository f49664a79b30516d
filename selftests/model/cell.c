// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "cell.h"

struct cell *all_cells;
u64 store_order;
s64 arrived_until;

static void **cells[TABLE_ROWS];

struct cell *cell_find(u32 address)
{
	return *table_slot(cells, address, false);
}

struct cell *cell_get(u32 address)
{
	struct cell **slot = (struct cell **)table_slot(cells, address, true);

	if (!*slot) {
		*slot = malloc(sizeof(**slot));
		**slot = (struct cell){
			.next = all_cells, .area = area_at(address), .address = address,
			.renamed_at = LONG_AGO,
		};
		INIT_LIST_HEAD(&(*slot)->stamps);
		all_cells = *slot;
	}
	return *slot;
}

/* A damaged frame has written to it. */
void cell_garbled(u32 address)
{
	cell_get(address)->diverged = true;
}

/* @change is 1 for a new name, and -1 for one that is deleted. */
void cell_name(u32 address, bool is_volatile, int change)
{
	struct cell *cell = cell_get(address);

	cell->names += change;
	cell->volatile_names += is_volatile ? change : 0;
	if (is_volatile || !cell->names) {
		cell->remembered = false;
		cell->renamed_at = now;
	}
}

struct belief *belief_add(struct belief **list, u64 value, u64 order)
{
	struct belief *belief = malloc(sizeof(*belief));

	*belief = (struct belief){ *list, value, order, .heard_at = NEVER, .ended_at = NEVER };
	*list = belief;
	return belief;
}

/* One that had not ended before @at. Those without a condition come first. */
struct belief *belief_find(struct belief *list, u64 value, s64 at)
{
	struct belief *found = NULL;

	for (; list; list = list->next)
		if (list->value == value && list->ended_at >= at &&
		    (!found || (found->unless_boot && !list->unless_boot)))
			found = list;
	return found;
}

void beliefs_end(struct cell *cell, u64 before_order, s64 spare_heard_since)
{
	struct belief **link = &cell->beliefs, *belief;

	while ((belief = *link)) {
		bool spared = belief->heard_at != NEVER && belief->heard_at >= spare_heard_since;

		if (belief->order < before_order && !spared)
			belief->ended_at = min(belief->ended_at, now);
		if (belief->ended_at < arrived_until) {
			*link = belief->next;
			free(belief);
		} else {
			link = &belief->next;
		}
	}
}

void beliefs_free(struct belief *list)
{
	for (struct belief *next; list; list = next) {
		next = list->next;
		free(list);
	}
}
