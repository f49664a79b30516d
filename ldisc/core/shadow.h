/* SPDX-License-Identifier: GPL-2.0-only */
/* A sparse copy of the panel's variables, and its settings. */
#ifndef SMARTLCD_SHADOW_H
#define SMARTLCD_SHADOW_H

#include <linux/xarray.h>

#include "env.h"

struct smartlcd_block;

struct smartlcd_shadow {
	struct xarray blocks;	/* the variables' memory, where any is known */
	struct xarray colors;	/* a table for each page that has any */
	struct smartlcd_block *last;	/* of @blocks, the one last looked for, or NULL */
	u32 last_index;
	u32 settings[SMARTLCD_LAST_SETTING + 1];
};

void smartlcd_shadow_init(struct smartlcd_shadow *shadow);
void smartlcd_shadow_clear(struct smartlcd_shadow *shadow);
bool smartlcd_shadow_is_empty(struct smartlcd_shadow *shadow);
int smartlcd_shadow_reserve(struct smartlcd_shadow *shadow, u32 first, u32 last);
void smartlcd_shadow_store(struct smartlcd_shadow *shadow, u32 address, const u8 *data, u32 len);
void smartlcd_shadow_store_value(struct smartlcd_shadow *shadow, u32 address, const u8 *data,
				 u32 len, bool seen);
void smartlcd_shadow_merge(struct smartlcd_shadow *shadow, struct smartlcd_shadow *from);
void smartlcd_shadow_begin(struct smartlcd_shadow *shadow, u32 address);
void smartlcd_shadow_append(struct smartlcd_shadow *shadow, u32 address, u32 points,
			    const u8 *point);
void smartlcd_shadow_forget(struct smartlcd_shadow *shadow, u32 first, u32 last);
void smartlcd_shadow_vouch(struct smartlcd_shadow *shadow, u32 address, u32 len, bool vouch);
void smartlcd_shadow_vouch_none(struct smartlcd_shadow *shadow);
const u8 *smartlcd_shadow_value(struct smartlcd_shadow *shadow, u32 address);
void smartlcd_shadow_load(struct smartlcd_shadow *shadow, u32 address, u8 *data, u32 len);
bool smartlcd_shadow_next(struct smartlcd_shadow *shadow, u32 *address, bool vouched);
u32 smartlcd_shadow_extent(struct smartlcd_shadow *shadow, u32 address, u32 max);
int smartlcd_shadow_reserve_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd);
void smartlcd_shadow_store_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd);
bool smartlcd_shadow_setting(struct smartlcd_shadow *shadow, struct smartlcd_cmd *cmd);
bool smartlcd_shadow_next_setting(struct smartlcd_shadow *shadow, unsigned long *cursor,
				  struct smartlcd_cmd *cmd);

#endif
