// SPDX-License-Identifier: GPL-2.0-only
/* Defines and deletes variables, each with its file. */
#include <linux/slab.h>

#include "sysfs.h"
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

/* Sends its callers on their way, and waits for them. */
static void remove_file(struct smartlcd_abi *abi, struct smartlcd_vp *vp)
{
	struct smartlcd_vp_file *file = file_of(vp);
	struct kernfs_node *kn = file->kn;

	lockdep_assert_held(&abi->config_lock);
	if (!kn)
		return;
	mutex_lock(&abi->panel->lock);
	vp->gone = true;
	file->kn = NULL;
	smartlcd_calls_wake_gone(abi->panel);
	mutex_unlock(&abi->panel->lock);

	smartlcd_vp_file_remove(abi->vp_dir, file);
	/* Whoever polls the file learns that it has gone. */
	sysfs_notify_dirent(kn);
	sysfs_put(kn);
}

/* What the panel holds there is forgotten too, if @forget and it has no other name. */
static void remove_vp(struct smartlcd_abi *abi, struct smartlcd_vp *vp, bool forget)
{
	struct smartlcd_panel *panel = abi->panel;

	remove_file(abi, vp);
	mutex_lock(&panel->lock);
	smartlcd_vps_remove(&panel->vps, vp);
	smartlcd_recovery_undefined(&panel->engine.recovery, &vp->def,
				    forget && !smartlcd_vps_at(&panel->vps, vp->def.address, NULL));
	smartlcd_panel_run(panel);
	mutex_unlock(&panel->lock);
	kfree(file_of(vp));
}

static bool is_same(const struct smartlcd_vp *vp, struct smartlcd_vp_def def)
{
	if (smartlcd_is_field(def.type))
		def.address = vp->def.address;
	return !memcmp(&vp->def, &def, sizeof(def));
}

/* Enters @def in the tables, without a file as yet, unless it is there. */
static int add_vp(struct smartlcd_panel *panel, struct smartlcd_vp_def *def, bool replace)
{
	struct smartlcd_vps *vps = &panel->vps;
	struct smartlcd_vp *vp = smartlcd_vps_find(vps, def->name);
	struct smartlcd_vp_file *file;
	const char *why;
	int err;

	lockdep_assert_held(&panel->lock);
	/* A field that was listed has the address that only the driver may give. */
	if (!vp || memcmp(&vp->def, def, sizeof(*def))) {
		err = smartlcd_check_definition(def, &why);
		if (err)
			return err;
		if (smartlcd_region_of(def->type)->protocol != smartlcd_proto_of(panel)->id)
			return -EOPNOTSUPP;
		vp = smartlcd_vps_find(vps, def->name);
	}
	if (vp && is_same(vp, *def)) {
		file_of(vp)->stale = false;
		return 0;
	}
	if (vp && !file_of(vp)->stale)
		return -EEXIST;
	if (vps->count == SMARTLCD_MAX_VPS && !replace)
		return -ENOSPC;
	if (def->address && def->address == panel->engine.recovery.monitor.sentinel)
		return -EADDRINUSE;

	file = kzalloc(sizeof(*file), GFP_KERNEL);
	if (!file)
		return -ENOMEM;
	file->vp.def = *def;
	if (vp)
		smartlcd_vps_unname(vps, vp);
	err = smartlcd_vps_add(vps, &file->vp);
	if (err)
		kfree(file);
	return err;
}

static int add_file(struct smartlcd_abi *abi, struct smartlcd_vp *vp)
{
	struct kernfs_node *kn;
	int err = smartlcd_vp_file_add(abi->vp_dir, file_of(vp));

	if (err)
		return err;
	kn = sysfs_get_dirent(abi->vp_dir->sd, vp->def.name);
	smartlcd_hook_writes(abi, kn, vp->def.type == SMARTLCD_VP_BITMAP ? SMARTLCD_FILE_BITMAP :
									   SMARTLCD_FILE_VARIABLE);
	mutex_lock(&abi->panel->lock);
	vp->gone = false;
	file_of(vp)->kn = kn;
	mutex_unlock(&abi->panel->lock);
	return 0;
}

static struct smartlcd_vp *last_vp(struct smartlcd_abi *abi)
{
	return list_last_entry(&abi->panel->vps.all, struct smartlcd_vp, node);
}

/*
 * Deletes what the new definitions have replaced. If they have @failed, it puts
 * back the names and files that made way for them instead.
 */
static void end_replacing(struct smartlcd_abi *abi, bool failed)
{
	struct smartlcd_vps *vps = &abi->panel->vps;
	struct smartlcd_vp *vp, *next;

	list_for_each_entry_safe(vp, next, &vps->all, node) {
		if (file_of(vp)->stale && !failed) {
			remove_vp(abi, vp, true);
			continue;
		}
		file_of(vp)->stale = false;
		if (smartlcd_vp_is_named(vp))
			continue;
		mutex_lock(&abi->panel->lock);
		smartlcd_vps_name(vps, vp);
		mutex_unlock(&abi->panel->lock);
		if (!file_of(vp)->kn && add_file(abi, vp))
			dev_err(&abi->dev, "no memory to put vp/%s back\n", vp->def.name);
	}
}

/* All or nothing. *@failed is set if one of @defs is to blame. */
int smartlcd_vp_define(struct smartlcd_abi *abi, struct smartlcd_vp_def *defs, u32 count,
		       bool replace, u32 *failed)
{
	struct smartlcd_vps *vps = &abi->panel->vps;
	struct list_head *old_last, *node;
	struct smartlcd_vp *vp;
	bool new_files;
	int err;
	u32 i;

	if (mutex_lock_killable(&abi->config_lock))
		return -EINTR;
	old_last = vps->all.prev;
	if (replace)
		list_for_each_entry(vp, &vps->all, node)
			file_of(vp)->stale = true;

	mutex_lock(&abi->panel->lock);
	err = abi->panel->dead || !abi->ready ? -ENODEV : 0;
	for (i = 0; i < count && !err; i++) {
		err = add_vp(abi->panel, &defs[i], replace);
		if (err)
			*failed = i;
	}
	mutex_unlock(&abi->panel->lock);

	/* Only a lack of memory can stop it from here on. */
	new_files = !err && vps->all.prev != old_last;
	if (replace && !err)
		list_for_each_entry(vp, &vps->all, node)
			if (!smartlcd_vp_is_named(vp))
				remove_file(abi, vp);
	for (node = old_last->next; node != &vps->all && !err; node = node->next)
		err = add_file(abi, list_entry(node, struct smartlcd_vp, node));

	while (err && vps->all.prev != old_last)
		remove_vp(abi, last_vp(abi), false);
	if (replace)
		end_replacing(abi, err);
	/* New files raise no event of their own, and udev has to give them their group. */
	if (new_files)
		kobject_uevent(&abi->dev.kobj, KOBJ_CHANGE);
	mutex_unlock(&abi->config_lock);
	return err;
}

/* Likewise. Only the names count. */
int smartlcd_vp_delete(struct smartlcd_abi *abi, const struct smartlcd_vp_def *defs, u32 count,
		       u32 *failed)
{
	struct smartlcd_vps *vps = &abi->panel->vps;
	struct smartlcd_vp *vp;
	int err = 0;
	u32 i;

	if (mutex_lock_killable(&abi->config_lock))
		return -EINTR;
	for (i = 0; i < count && !err; i++) {
		if (smartlcd_vps_find(vps, defs[i].name))
			continue;
		*failed = i;
		err = READ_ONCE(abi->panel->dead) ? -ENODEV : -ENOENT;
	}
	for (i = 0; i < count && !err; i++) {
		vp = smartlcd_vps_find(vps, defs[i].name);
		if (vp)
			remove_vp(abi, vp, true);
	}
	mutex_unlock(&abi->config_lock);
	return err;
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
