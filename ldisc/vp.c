// SPDX-License-Identifier: GPL-2.0-only
/* The table of defined variables. */
#include <linux/jhash.h>
#include <linux/slab.h>

#include "smartlcd.h"

#define for_each_vp_at(vps, vp, at) \
	hash_for_each_possible((vps)->by_address, vp, address_node, at)

void smartlcd_vps_init(struct smartlcd_vps *vps)
{
	INIT_LIST_HEAD(&vps->all);
	hash_init(vps->by_name);
	hash_init(vps->by_address);
	ida_init(&vps->field_slots);
}

static u32 name_hash(const char *name)
{
	return jhash(name, strlen(name), 0);
}

static struct smartlcd_vp *find_name(struct smartlcd_vps *vps, const char *name)
{
	struct smartlcd_vp *vp;

	hash_for_each_possible(vps->by_name, vp, name_node, name_hash(name))
		if (!strcmp(vp->def.name, name))
			return vp;
	return NULL;
}

/* Any of the variables at @address. */
struct smartlcd_vp *smartlcd_vp_at(struct smartlcd *lcd, u32 address)
{
	struct smartlcd_vp *vp;

	lockdep_assert_held(&lcd->lock);
	for_each_vp_at(&lcd->vps, vp, address)
		if (vp->def.address == address)
			return vp;
	return NULL;
}

static u32 last_byte(const struct smartlcd_vp_def *def)
{
	return def->address + (def->size ?: 1) * smartlcd_region_of(def->type)->stride - 1;
}

bool smartlcd_vp_is_volatile(struct smartlcd *lcd, u32 first, u32 last)
{
	struct smartlcd_vp *vp;

	lockdep_assert_held(&lcd->lock);
	if (smartlcd_range_is_volatile(first, last))
		return true;

	if (first == last && smartlcd_region_after(first)->type != SMARTLCD_VP_BITMAP) {
		for_each_vp_at(&lcd->vps, vp, first)
			if (vp->def.address == first && vp->def.flags & SMARTLCD_DEF_VOLATILE)
				return true;
		return false;
	}
	list_for_each_entry(vp, &lcd->vps.all, node)
		if (vp->def.flags & SMARTLCD_DEF_VOLATILE && vp->def.address <= last &&
		    last_byte(&vp->def) >= first)
			return true;
	return false;
}

void smartlcd_vp_notify(struct smartlcd *lcd, u32 address)
{
	struct smartlcd_vp *vp;

	lockdep_assert_held(&lcd->lock);
	for_each_vp_at(&lcd->vps, vp, address)
		if (vp->def.address == address && vp->kn)
			sysfs_notify_dirent(vp->kn);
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

/* Checks the address of a command on variables, and adds what only a definition can say. */
int smartlcd_vp_complete_cmd(struct smartlcd *lcd, struct smartlcd_cmd *cmd)
{
	const struct smartlcd_region *region = smartlcd_region_at(cmd->address);
	bool wants_size = cmd->verb == SMARTLCD_APPEND && !cmd->arg[0];
	struct smartlcd_vp *vp;

	if (!region || region->protocol != lcd->proto->id)
		return -EINVAL;
	if (!wants_size && !smartlcd_is_field(region->type))
		return 0;

	vp = smartlcd_vp_at(lcd, cmd->address);
	if (!vp)
		return -EINVAL;
	if (wants_size) {
		cmd->arg[0] = vp->def.size;
		return 0;
	}
	field_shape(&vp->def, &cmd->shape);
	return vp->def.width && cmd->len > vp->def.width ? -EMSGSIZE : 0;
}

/* A text field without a width is padded to cover the longest value before it. */
void smartlcd_vp_pad(struct smartlcd *lcd, struct smartlcd_cmd *cmd)
{
	struct smartlcd_vp *vp;

	if (cmd->verb != SMARTLCD_WRITE || cmd->shape.type != SMARTLCD_SHAPE_TEXT ||
	    cmd->shape.width)
		return;
	vp = smartlcd_vp_at(lcd, cmd->address);
	vp->longest = max_t(u32, vp->longest, cmd->len);
	cmd->shape.width = vp->longest;
}

static u32 field_slot(const struct smartlcd_vp_def *def)
{
	const struct smartlcd_region *region = smartlcd_region_of(def->type);

	return (def->address - region->first) / region->stride;
}

/* A field that is gone must not be drawn, nor leave its value to the next at its address. */
static void cancel_field(struct smartlcd *lcd, u32 address)
{
	struct smartlcd_op *op;

	while ((op = smartlcd_order_newest(&lcd->queue, address))) {
		op->overtaken = true;
		op->async = false;
		if (op->in_flight) {
			smartlcd_queue_cancel(lcd, op, -ENODEV);
			break;
		}
		smartlcd_queue_finish(lcd, op, -ENODEV);
	}
}

/* What the panel holds there is forgotten too, if @forget and it has no other name. */
static void remove_vp(struct smartlcd *lcd, struct smartlcd_vp *vp, bool forget)
{
	const struct smartlcd_vp_def *def = &vp->def;
	struct kernfs_node *kn;

	lockdep_assert_held(&lcd->config_lock);
	mutex_lock(&lcd->lock);
	vp->gone = true;
	kn = vp->kn;
	vp->kn = NULL;
	list_del(&vp->node);
	hash_del(&vp->name_node);
	hash_del(&vp->address_node);
	lcd->vps.count--;
	if (smartlcd_is_field(def->type))
		cancel_field(lcd, def->address);
	if (forget && !smartlcd_vp_at(lcd, def->address))
		smartlcd_shadow_forget(&lcd->shadow, def->address, last_byte(def));
	smartlcd_requests_wake_gone(lcd);
	smartlcd_line_run(lcd);
	mutex_unlock(&lcd->lock);

	if (kn) {
		smartlcd_vp_file_remove(lcd, vp);
		/* Whoever polls the file learns that it has gone. */
		sysfs_notify_dirent(kn);
		sysfs_put(kn);
	}
	if (smartlcd_is_field(def->type))
		ida_free(&lcd->vps.field_slots, field_slot(def));
	kfree(vp);
}

static bool is_same(const struct smartlcd_vp *vp, struct smartlcd_vp_def *def)
{
	if (smartlcd_is_field(def->type))
		def->address = vp->def.address;
	return !memcmp(&vp->def, def, sizeof(*def));
}

/* Enters @def in the tables, without a file as yet. */
static int add_vp(struct smartlcd *lcd, struct smartlcd_vp_def *def)
{
	struct smartlcd_vps *vps = &lcd->vps;
	const struct smartlcd_region *region;
	struct smartlcd_vp *vp;
	const char *why;
	int err, slot;

	lockdep_assert_held(&lcd->lock);
	/* A field that was listed has the address that only the driver may give. */
	vp = smartlcd_vp_at(lcd, def->address);
	if (vp && !memcmp(&vp->def, def, sizeof(*def)))
		return 0;
	err = smartlcd_check_definition(def, &why);
	if (err)
		return err;
	region = smartlcd_region_of(def->type);
	if (region->protocol != lcd->proto->id)
		return -EOPNOTSUPP;
	vp = find_name(vps, def->name);
	if (vp)
		return is_same(vp, def) ? 0 : -EEXIST;
	if (vps->count == SMARTLCD_MAX_VPS)
		return -ENOSPC;
	if (def->address && def->address == lcd->watch.sentinel)
		return -EADDRINUSE;

	vp = kzalloc(sizeof(*vp), GFP_KERNEL);
	if (!vp)
		return -ENOMEM;
	vp->def = *def;
	if (smartlcd_is_field(def->type)) {
		slot = ida_alloc_max(&vps->field_slots, SMARTLCD_MAX_VPS - 1, GFP_KERNEL);
		if (slot < 0) {
			kfree(vp);
			return slot;
		}
		vp->def.address = region->first + slot * region->stride;
	}
	list_add_tail(&vp->node, &vps->all);
	hash_add(vps->by_name, &vp->name_node, name_hash(def->name));
	hash_add(vps->by_address, &vp->address_node, vp->def.address);
	vps->count++;
	return 0;
}

static int add_file(struct smartlcd *lcd, struct smartlcd_vp *vp)
{
	struct kernfs_node *kn;
	int err = smartlcd_vp_file_add(lcd, vp);

	if (err)
		return err;
	kn = sysfs_get_dirent(lcd->vp_dev->kobj.sd, vp->def.name);
	mutex_lock(&lcd->lock);
	vp->kn = kn;
	mutex_unlock(&lcd->lock);
	return 0;
}

static struct smartlcd_vp *last_vp(struct smartlcd *lcd)
{
	return list_last_entry(&lcd->vps.all, struct smartlcd_vp, node);
}

/* All or nothing. *@failed is set if one of @defs is to blame. */
int smartlcd_vp_define(struct smartlcd *lcd, struct smartlcd_vp_def *defs, u32 count, u32 *failed)
{
	struct smartlcd_vps *vps = &lcd->vps;
	struct list_head *old_last, *node;
	int err;
	u32 i;

	if (mutex_lock_killable(&lcd->config_lock))
		return -EINTR;
	old_last = vps->all.prev;

	mutex_lock(&lcd->lock);
	err = lcd->dead || !lcd->ready ? -ENODEV : 0;
	for (i = 0; i < count && !err; i++) {
		err = add_vp(lcd, &defs[i]);
		if (err)
			*failed = i;
	}
	mutex_unlock(&lcd->lock);

	for (node = old_last->next; node != &vps->all && !err; node = node->next)
		err = add_file(lcd, list_entry(node, struct smartlcd_vp, node));

	while (err && vps->all.prev != old_last)
		remove_vp(lcd, last_vp(lcd), false);
	/* New files raise no event of their own, and udev has to give them their group. */
	if (vps->all.prev != old_last)
		kobject_uevent(&lcd->dev.kobj, KOBJ_CHANGE);
	mutex_unlock(&lcd->config_lock);
	return err;
}

int smartlcd_vp_delete(struct smartlcd *lcd, const char *name)
{
	struct smartlcd_vp *vp;

	if (mutex_lock_killable(&lcd->config_lock))
		return -EINTR;
	vp = find_name(&lcd->vps, name);
	if (vp)
		remove_vp(lcd, vp, true);
	mutex_unlock(&lcd->config_lock);
	if (vp)
		return 0;
	return READ_ONCE(lcd->dead) ? -ENODEV : -ENOENT;
}

void smartlcd_vp_delete_all(struct smartlcd *lcd)
{
	while (!list_empty(&lcd->vps.all))
		remove_vp(lcd, last_vp(lcd), false);
}

/* Copies up to @room definitions, oldest first, and returns how many there are. */
u32 smartlcd_vp_list(struct smartlcd *lcd, struct smartlcd_vp_def *defs, u32 room)
{
	struct smartlcd_vp *vp;
	u32 count;

	mutex_lock(&lcd->config_lock);
	list_for_each_entry(vp, &lcd->vps.all, node) {
		if (!room--)
			break;
		*defs++ = vp->def;
	}
	count = lcd->vps.count;
	mutex_unlock(&lcd->config_lock);
	return count;
}
