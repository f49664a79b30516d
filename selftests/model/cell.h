/* SPDX-License-Identifier: GPL-2.0-only */
/* For each address, the values that the driver may rightly believe that it holds. */
#ifndef MODEL_CELL_H
#define MODEL_CELL_H

#include <linux/list.h>

#include "memory.h"

/**
 * struct belief - one such value
 * @next: in its cell
 * @value: as in &struct value
 * @order: its place among everything that the panel has stored
 * @heard_at: for an edit, when the driver reported it, or NEVER
 * @ended_at: when the driver learnt of a newer value, or NEVER
 * @unless_boot: it is a start value, and wrong once this boot has been noticed; or 0
 * @edit: the operator entered it
 */
struct belief {
	struct belief *next;
	u64 value;
	u64 order;
	s64 heard_at;
	s64 ended_at;
	u32 unless_boot;
	bool edit;
};

/**
 * struct cell - what the checks know of an address
 * @next: among all cells
 * @area: that it lies in
 * @stamps: the ops that name it, oldest first
 * @beliefs: newest first
 * @seq: of the newest op that has surely been carried out here
 * @renamed_at: when a name for it last came or went
 * @address: its own
 * @appends: unfinished ones to its graph
 * @names: that are defined for it
 * @volatile_names: those of them that are volatile
 * @remembered: the driver has to restore it
 * @diverged: the driver cannot know that the panel holds something else
 * @blurred: an append of unknown outcome may have moved any point here, or an edit
 *	found no memory
 */
struct cell {
	struct cell *next;
	const struct area *area;
	struct list_head stamps;
	struct belief *beliefs;
	u64 seq;
	s64 renamed_at;
	u32 address;
	u32 appends;
	u8 names;
	u8 volatile_names;
	bool remembered;
	bool diverged;
	bool blurred;
};

extern struct cell *all_cells;
/* Counts what the panel stores. */
extern u64 store_order;
/* All that the driver sent before this has reached the panel, or never will. */
extern s64 arrived_until;

struct cell *cell_find(u32 address);
struct cell *cell_get(u32 address);
void cell_garbled(u32 address);
void cell_name(u32 address, bool is_volatile, int change);

struct belief *belief_add(struct belief **list, u64 value, u64 order);
struct belief *belief_find(struct belief *list, u64 value, s64 at);
void beliefs_end(struct cell *cell, u64 before_order, s64 spare_heard_since);
void beliefs_free(struct belief *list);

#endif
