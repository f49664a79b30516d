// SPDX-License-Identifier: GPL-2.0-only
/* Defines and deletes variables, each with its file. */
#include <linux/slab.h>

#include "vp.h"

static struct smartlcd_vp_file *file_of(struct smartlcd_vp *vp)
{
	return container_of(vp, struct smartlcd_vp_file, vp);
}

void smartlcd_vp_notify(struct smartlcd_panel *panel, u32 address)
{
	struct smartlcd_vp *vp = NULL;

	lockdep_assert_held(&panel->lock);
	while ((vp = smartlcd_vps_at(&panel->vps, address, vp)))
		if (file_of(vp)->kn)
			sysfs_notify_dirent(file_of(vp)->kn);
}

/* What the panel holds there is forgotten too, if @forget and it has no other name. */
static void remove_vp(struct smartlcd_abi *abi, struct smartlcd_vp *vp, bool forget)
{
	struct smartlcd_vp_file *file = file_of(vp);
	struct smartlcd_panel *panel = abi->panel;

	lockdep_assert_held(&abi->config_lock);
	mutex_lock(&panel->lock);
	smartlcd_vps_remove(&panel->vps, vp);
	smartlcd_recovery_undefined(&panel->engine.recovery, &vp->def,
				    forget && !smartlcd_vps_at(&panel->vps, vp->def.address, NULL));
	smartlcd_calls_wake_gone(panel);
	smartlcd_panel_run(panel);
	mutex_unlock(&panel->lock);

	if (file->kn) {
		smartlcd_vp_file_remove(abi->vp_dev, file);
		/* Whoever polls the file learns that it has gone. */
		sysfs_notify_dirent(file->kn);
		sysfs_put(file->kn);
	}
	kfree(file);
}

static bool is_same(const struct smartlcd_vp *vp, struct smartlcd_vp_def *def)
{
	if (smartlcd_is_field(def->type))
		def->address = vp->def.address;
	return !memcmp(&vp->def, def, sizeof(*def));
}

/* Enters @def in the tables, without a file as yet. */
static int add_vp(struct smartlcd_panel *panel, struct smartlcd_vp_def *def)
{
	struct smartlcd_vps *vps = &panel->vps;
	const struct smartlcd_region *region;
	struct smartlcd_vp_file *file;
	struct smartlcd_vp *vp;
	const char *why;
	int err;

	lockdep_assert_held(&panel->lock);
	/* A field that was listed has the address that only the driver may give. */
	vp = smartlcd_vps_at(vps, def->address, NULL);
	if (vp && !memcmp(&vp->def, def, sizeof(*def)))
		return 0;
	err = smartlcd_check_definition(def, &why);
	if (err)
		return err;
	region = smartlcd_region_of(def->type);
	if (region->protocol != smartlcd_proto_of(panel)->id)
		return -EOPNOTSUPP;
	vp = smartlcd_vps_find(vps, def->name);
	if (vp)
		return is_same(vp, def) ? 0 : -EEXIST;
	if (vps->count == SMARTLCD_MAX_VPS)
		return -ENOSPC;
	if (def->address && def->address == panel->engine.recovery.monitor.sentinel)
		return -EADDRINUSE;

	file = kzalloc(sizeof(*file), GFP_KERNEL);
	if (!file)
		return -ENOMEM;
	file->vp.def = *def;
	err = smartlcd_vps_add(vps, &file->vp);
	if (err)
		kfree(file);
	return err;
}

static int add_file(struct smartlcd_abi *abi, struct smartlcd_vp *vp)
{
	struct kernfs_node *kn;
	int err = smartlcd_vp_file_add(abi->vp_dev, file_of(vp));

	if (err)
		return err;
	kn = sysfs_get_dirent(abi->vp_dev->kobj.sd, vp->def.name);
	mutex_lock(&abi->panel->lock);
	file_of(vp)->kn = kn;
	mutex_unlock(&abi->panel->lock);
	return 0;
}

static struct smartlcd_vp *last_vp(struct smartlcd_abi *abi)
{
	return list_last_entry(&abi->panel->vps.all, struct smartlcd_vp, node);
}

/* All or nothing. *@failed is set if one of @defs is to blame. */
int smartlcd_vp_define(struct smartlcd_abi *abi, struct smartlcd_vp_def *defs, u32 count,
		       u32 *failed)
{
	struct smartlcd_vps *vps = &abi->panel->vps;
	struct list_head *old_last, *node;
	int err;
	u32 i;

	if (mutex_lock_killable(&abi->config_lock))
		return -EINTR;
	old_last = vps->all.prev;

	mutex_lock(&abi->panel->lock);
	err = abi->panel->dead || !abi->ready ? -ENODEV : 0;
	for (i = 0; i < count && !err; i++) {
		err = add_vp(abi->panel, &defs[i]);
		if (err)
			*failed = i;
	}
	mutex_unlock(&abi->panel->lock);

	for (node = old_last->next; node != &vps->all && !err; node = node->next)
		err = add_file(abi, list_entry(node, struct smartlcd_vp, node));

	while (err && vps->all.prev != old_last)
		remove_vp(abi, last_vp(abi), false);
	/* New files raise no event of their own, and udev has to give them their group. */
	if (vps->all.prev != old_last)
		kobject_uevent(&abi->dev.kobj, KOBJ_CHANGE);
	mutex_unlock(&abi->config_lock);
	return err;
}

int smartlcd_vp_delete(struct smartlcd_abi *abi, const char *name)
{
	struct smartlcd_vp *vp;

	if (mutex_lock_killable(&abi->config_lock))
		return -EINTR;
	vp = smartlcd_vps_find(&abi->panel->vps, name);
	if (vp)
		remove_vp(abi, vp, true);
	mutex_unlock(&abi->config_lock);
	if (vp)
		return 0;
	return READ_ONCE(abi->panel->dead) ? -ENODEV : -ENOENT;
}

void smartlcd_vp_delete_all(struct smartlcd_abi *abi)
{
	while (!list_empty(&abi->panel->vps.all))
		remove_vp(abi, last_vp(abi), false);
}

/* Copies up to @room definitions, oldest first, and returns how many there are. */
u32 smartlcd_vp_list(struct smartlcd_abi *abi, struct smartlcd_vp_def *defs, u32 room)
{
	struct smartlcd_vp *vp;
	u32 count;

	mutex_lock(&abi->config_lock);
	list_for_each_entry(vp, &abi->panel->vps.all, node) {
		if (!room--)
			break;
		*defs++ = vp->def;
	}
	count = abi->panel->vps.count;
	mutex_unlock(&abi->config_lock);
	return count;
}
