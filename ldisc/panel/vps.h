/* SPDX-License-Identifier: GPL-2.0-only */
/* Variables that have been given a name. */
#ifndef SMARTLCD_VPS_H
#define SMARTLCD_VPS_H

#include <linux/idr.h>
#include <linux/rbtree.h>

#include "../proto/proto.h"

/**
 * struct smartlcd_vp - one definition
 * @def: never changes
 * @node: in @all
 * @name_node: in @by_name, unless another is about to take its name
 * @address_node: in @by_address, in the tree for its kind
 * @subtree_last: belongs to that tree
 * @gone: it is being deleted, and its callers must not wait
 * @longest: the longest text that a field was given
 */
struct smartlcd_vp {
	struct smartlcd_vp_def def;
	struct list_head node;
	struct rb_node name_node;
	struct rb_node address_node;
	u32 subtree_last;
	bool gone;
	u8 longest;
};

struct smartlcd_vps {
	struct list_head all;			/* oldest first */
	struct rb_root by_name;
	struct rb_root_cached by_address[2];	/* plain, volatile */
	unsigned int count;
	struct ida field_slots;
};

static inline bool smartlcd_vp_is_named(const struct smartlcd_vp *vp)
{
	return !RB_EMPTY_NODE(&vp->name_node);
}

void smartlcd_vps_init(struct smartlcd_vps *vps);
void smartlcd_vps_destroy(struct smartlcd_vps *vps);
int smartlcd_vps_add(struct smartlcd_vps *vps, struct smartlcd_vp *vp);
void smartlcd_vps_remove(struct smartlcd_vps *vps, struct smartlcd_vp *vp);
void smartlcd_vps_name(struct smartlcd_vps *vps, struct smartlcd_vp *vp);
void smartlcd_vps_unname(struct smartlcd_vps *vps, struct smartlcd_vp *vp);
struct smartlcd_vp *smartlcd_vps_find(struct smartlcd_vps *vps, const char *name);
/* The variable that starts at @address and follows @prev, which is NULL for the first. */
struct smartlcd_vp *smartlcd_vps_at(struct smartlcd_vps *vps, u32 address,
				    struct smartlcd_vp *prev);
bool smartlcd_vps_are_volatile(struct smartlcd_vps *vps, u32 first, u32 last);
int smartlcd_vps_describe(struct smartlcd_vps *vps, struct smartlcd_cmd *cmd, bool queued);

#endif
