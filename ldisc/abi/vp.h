/* SPDX-License-Identifier: GPL-2.0-only */
/* Defining variables, and their files. */
#ifndef SMARTLCD_VP_H
#define SMARTLCD_VP_H

#include "abi.h"

/**
 * struct smartlcd_vp_file - a variable and its file
 * @vp: in the panel's table
 * @attr: the file
 * @bin_attr: the file, if it is a bitmap
 * @kn: for waking pollers; NULL while the file does not exist. Under the panel's lock
 * @stale: the definitions are being replaced, and it is not among the new ones so far
 */
struct smartlcd_vp_file {
	struct smartlcd_vp vp;
	union {
		struct kobj_attribute attr;
		struct bin_attribute bin_attr;
	};
	struct kernfs_node *kn;
	bool stale;
};

/* vp.c: without any lock. */
int smartlcd_vp_define(struct smartlcd_abi *abi, struct smartlcd_vp_def *defs, u32 count,
		       bool replace, u32 *failed);
int smartlcd_vp_delete(struct smartlcd_abi *abi, const struct smartlcd_vp_def *defs, u32 count,
		       u32 *failed);
u32 smartlcd_vp_list(struct smartlcd_abi *abi, struct smartlcd_vp_def *defs, u32 room);
/* With config_lock. */
void smartlcd_vp_delete_all(struct smartlcd_abi *abi);
/* With the panel's lock. */
void smartlcd_vp_notify(struct smartlcd_panel *panel, u32 address);

/* vp_file.c */
int smartlcd_vp_file_add(struct kobject *dir, struct smartlcd_vp_file *file);
void smartlcd_vp_file_remove(struct kobject *dir, struct smartlcd_vp_file *file);

#endif
