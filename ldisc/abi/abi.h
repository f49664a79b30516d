/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What users touch: /dev/smartlcdN and its directory in sysfs.
 *
 * config_lock is outside the panel's locks. It guards which variables, files
 * and class devices exist, and the protocol. The variables and the protocol
 * change under the panel's lock as well, so either allows reading them. It is
 * held while sysfs waits for a file's callers, so those never take it.
 */
#ifndef SMARTLCD_ABI_H
#define SMARTLCD_ABI_H

#include <linux/cdev.h>

#include "../class/class.h"
#include "../compat.h"
#include "../panel/control.h"
#include "../parse/parse.h"

enum smartlcd_file_kind {
	SMARTLCD_FILE_FIXED,
	SMARTLCD_FILE_VARIABLE,
	SMARTLCD_FILE_BITMAP,
	SMARTLCD_FILE_KINDS
};

/**
 * struct smartlcd_write_hook - what the files of one kind share; see sysfs_write.c
 * @ops: theirs
 * @sysfs: those that sysfs gave them
 * @abi: whose they are
 * @kind: which they are
 */
struct smartlcd_write_hook {
	struct kernfs_ops ops;
	const struct kernfs_ops *sysfs;
	struct smartlcd_abi *abi;
	enum smartlcd_file_kind kind;
};

/**
 * struct smartlcd_abi - a panel's device
 * @dev: its driver data is @panel
 * @cdev: an open file keeps @dev, and so the panel's memory
 * @panel_dir: panel/
 * @vp_dir: vp/
 * @panel: what it is the interface to
 * @classes: its other devices
 * @tty_devt: the transport's, or 0 if it has none; under the panel's lock
 * @tty_name: likewise
 * @bus_flags: the first transport's
 * @name: may be empty; constant once it is registered
 * @forget: what SMARTLCD_IOC_FORGET does; NULL unless the panel is persistent
 * @config_lock: see above
 * @ready: all its directories exist
 * @hooks: by kind, for write-only files and for the others. A bitmap is write-only
 * @page_kn: panel/page, for waking pollers, or NULL. Under the panel's lock
 * @last_error: as in sysfs. Likewise
 */
struct smartlcd_abi {
	struct device dev;
	struct cdev cdev;
	struct kobject *panel_dir;
	struct kobject *vp_dir;
	struct smartlcd_panel *panel;
	struct smartlcd_classes *classes;
	dev_t tty_devt;
	char tty_name[64];
	u32 bus_flags;
	char name[SMARTLCD_PANEL_NAME_SIZE];
	int (*forget)(struct smartlcd_abi *abi);
	struct mutex config_lock;	/* see above */
	bool ready;
	struct smartlcd_write_hook hooks[2 * SMARTLCD_FILE_KINDS - 1];
	struct kernfs_node *page_kn;
	char last_error[192];
};

static inline struct smartlcd_abi *to_smartlcd_abi(struct device *dev)
{
	return container_of(dev, struct smartlcd_abi, dev);
}

/* @dir is panel/ or vp/. */
static inline struct smartlcd_panel *smartlcd_dir_panel(struct kobject *dir)
{
	return dev_get_drvdata(kobj_to_dev(dir->parent));
}

/* abi.c */
extern const struct smartlcd_panel_ops smartlcd_abi_panel_ops;
void smartlcd_abi_init(struct smartlcd_abi *abi, struct smartlcd_panel *panel,
		       struct smartlcd_classes *classes);
void smartlcd_abi_set_line(struct smartlcd_abi *abi, struct smartlcd_transport *transport);
int smartlcd_abi_register(struct smartlcd_abi *abi);
void smartlcd_abi_unregister(struct smartlcd_abi *abi);

/* config.c. Members of @config that are SMARTLCD_KEEP stay as they are. */
const struct smartlcd_proto *smartlcd_protocol(unsigned int id);
void smartlcd_abi_tty_name(const struct smartlcd_abi *abi, char *name);
void smartlcd_abi_info(struct smartlcd_abi *abi, struct smartlcd_info *info);
void smartlcd_abi_adopt_panel_files(struct smartlcd_abi *abi);
void smartlcd_abi_forget_panel_files(struct smartlcd_abi *abi);
int smartlcd_abi_configure(struct smartlcd_abi *abi, const struct smartlcd_start *config,
			   bool release);
int smartlcd_abi_start(struct smartlcd_abi *abi, struct smartlcd_start *start);

#endif
