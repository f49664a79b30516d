// SPDX-License-Identifier: GPL-2.0-only
#include <linux/interval_tree_generic.h>

#include "vps.h"

#define FIRST_BYTE(vp)	((vp)->def.address)
#define LAST_BYTE(vp)	smartlcd_last_byte(&(vp)->def)

INTERVAL_TREE_DEFINE(struct smartlcd_vp, address_node, u32, subtree_last, FIRST_BYTE, LAST_BYTE,
		     static, span)

void smartlcd_vps_init(struct smartlcd_vps *vps)
{
	INIT_LIST_HEAD(&vps->all);
	ida_init(&vps->field_slots);
}

void smartlcd_vps_destroy(struct smartlcd_vps *vps)
{
	ida_destroy(&vps->field_slots);
}

static bool is_volatile(const struct smartlcd_vp *vp)
{
	return vp->def.flags & SMARTLCD_DEF_VOLATILE;
}

/* Where @name is in the tree, or would go. */
static struct rb_node **name_link(struct smartlcd_vps *vps, const char *name,
				  struct rb_node **parent)
{
	struct rb_node **link = &vps->by_name.rb_node;
	int order;

	for (*parent = NULL; *link; link = order < 0 ? &(*link)->rb_left : &(*link)->rb_right) {
		order = strcmp(name, rb_entry(*link, struct smartlcd_vp, name_node)->def.name);
		if (!order)
			break;
		*parent = *link;
	}
	return link;
}

/* @name need not be terminated if it fills a definition's, as all in the tree are. */
struct smartlcd_vp *smartlcd_vps_find(struct smartlcd_vps *vps, const char *name)
{
	struct rb_node *parent;

	return rb_entry_safe(*name_link(vps, name, &parent), struct smartlcd_vp, name_node);
}

struct smartlcd_vp *smartlcd_vps_at(struct smartlcd_vps *vps, u32 address, struct smartlcd_vp *prev)
{
	unsigned int tree = prev && is_volatile(prev);

	while (tree < ARRAY_SIZE(vps->by_address)) {
		prev = prev ? span_iter_next(prev, address, address) :
			      span_iter_first(&vps->by_address[tree], address, address);
		if (!prev)
			tree++;
		else if (prev->def.address == address)
			break;
	}
	return prev;
}

bool smartlcd_vps_are_volatile(struct smartlcd_vps *vps, u32 first, u32 last)
{
	return span_iter_first(&vps->by_address[true], first, last);
}

void smartlcd_vps_name(struct smartlcd_vps *vps, struct smartlcd_vp *vp)
{
	struct rb_node *parent, **link = name_link(vps, vp->def.name, &parent);

	rb_link_node(&vp->name_node, parent, link);
	rb_insert_color(&vp->name_node, &vps->by_name);
}

/* Frees its name for another. Unlike removing it, this can be undone without fail. */
void smartlcd_vps_unname(struct smartlcd_vps *vps, struct smartlcd_vp *vp)
{
	if (smartlcd_vp_is_named(vp))
		rb_erase(&vp->name_node, &vps->by_name);
	RB_CLEAR_NODE(&vp->name_node);
}

/* @vp's definition has been checked, and its name is new. A field gets its address here. */
int smartlcd_vps_add(struct smartlcd_vps *vps, struct smartlcd_vp *vp)
{
	const struct smartlcd_region *region = smartlcd_region_of(vp->def.type);
	int slot;

	if (smartlcd_is_field(vp->def.type)) {
		slot = ida_alloc_max(&vps->field_slots, SMARTLCD_MAX_VPS - 1, GFP_KERNEL);
		if (slot < 0)
			return slot;
		vp->def.address = region->first + slot * region->stride;
	}
	list_add_tail(&vp->node, &vps->all);
	smartlcd_vps_name(vps, vp);
	span_insert(vp, &vps->by_address[is_volatile(vp)]);
	vps->count++;
	return 0;
}

void smartlcd_vps_remove(struct smartlcd_vps *vps, struct smartlcd_vp *vp)
{
	const struct smartlcd_region *region = smartlcd_region_of(vp->def.type);

	vp->gone = true;
	list_del(&vp->node);
	smartlcd_vps_unname(vps, vp);
	span_remove(vp, &vps->by_address[is_volatile(vp)]);
	vps->count--;
	if (smartlcd_is_field(vp->def.type))
		ida_free(&vps->field_slots, (vp->def.address - region->first) / region->stride);
}

static void field_shape(const struct smartlcd_vp_def *def, struct smartlcd_shape_args *shape)
{
	*shape = (struct smartlcd_shape_args) {
		.type = def->type == SMARTLCD_VP_TEXT ? SMARTLCD_SHAPE_TEXT :
							SMARTLCD_SHAPE_PICTURE,
		.flags = SMARTLCD_DRAW_OPAQUE,
		.x0 = def->x, .y0 = def->y, .fg = def->fg, .bg = def->bg,
		.font = def->font, .layer = def->layer, .width = def->width,
	};
}

/* See &struct smartlcd_env_ops. */
int smartlcd_vps_describe(struct smartlcd_vps *vps, struct smartlcd_cmd *cmd, bool queued)
{
	struct smartlcd_vp *vp = smartlcd_vps_at(vps, cmd->address, NULL);

	if (!vp)
		return -EINVAL;
	if (cmd->verb == SMARTLCD_APPEND && !cmd->arg[0]) {
		cmd->arg[0] = vp->def.size;
		return 0;
	}

	field_shape(&vp->def, &cmd->shape);
	if (vp->def.width)
		return cmd->len > vp->def.width ? -EMSGSIZE : 0;
	/* Text without a width is padded to cover the longest value before it. */
	if (queued && cmd->verb == SMARTLCD_WRITE && vp->def.type == SMARTLCD_VP_TEXT) {
		vp->longest = max_t(u32, vp->longest, cmd->len);
		cmd->shape.width = vp->longest;
	}
	return 0;
}
