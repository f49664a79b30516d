/* SPDX-License-Identifier: GPL-2.0-only */
/* Variables that have been given a name and a file. */
#ifndef SMARTLCD_VP_H
#define SMARTLCD_VP_H

#include <linux/device.h>
#include <linux/hashtable.h>
#include <linux/idr.h>

#include "proto/proto.h"

struct smartlcd;

/**
 * struct smartlcd_vp - one definition
 * @def: never changes
 * @node: in @all
 * @name_node: in @by_name
 * @address_node: in @by_address
 * @attr: its file
 * @bin_attr: its file, if it is a bitmap
 * @kn: for waking pollers; NULL while the file does not exist
 * @gone: it is being deleted, and its callers must not wait
 * @longest: the longest text that a field was given
 */
struct smartlcd_vp {
	struct smartlcd_vp_def def;
	struct list_head node;
	struct hlist_node name_node;
	struct hlist_node address_node;
	union {
		struct device_attribute attr;
		struct bin_attribute bin_attr;
	};
	struct kernfs_node *kn;
	bool gone;
	u8 longest;
};

/* Changed under both config_lock and the panel's lock, so either one allows reading. */
struct smartlcd_vps {
	struct list_head all;
	DECLARE_HASHTABLE(by_name, 8);
	DECLARE_HASHTABLE(by_address, 8);
	unsigned int count;
	struct ida field_slots;
};

/* vp.c: without any lock. */
void smartlcd_vps_init(struct smartlcd_vps *vps);
int smartlcd_vp_define(struct smartlcd *lcd, struct smartlcd_vp_def *defs, u32 count, u32 *failed);
int smartlcd_vp_delete(struct smartlcd *lcd, const char *name);
u32 smartlcd_vp_list(struct smartlcd *lcd, struct smartlcd_vp_def *defs, u32 room);
/* With config_lock. */
void smartlcd_vp_delete_all(struct smartlcd *lcd);
/* With the panel's lock. */
struct smartlcd_vp *smartlcd_vp_at(struct smartlcd *lcd, u32 address);
bool smartlcd_vp_is_volatile(struct smartlcd *lcd, u32 first, u32 last);
int smartlcd_vp_complete_cmd(struct smartlcd *lcd, struct smartlcd_cmd *cmd);
void smartlcd_vp_pad(struct smartlcd *lcd, struct smartlcd_cmd *cmd);
void smartlcd_vp_notify(struct smartlcd *lcd, u32 address);

/* vp_file.c */
int smartlcd_vp_file_add(struct smartlcd *lcd, struct smartlcd_vp *vp);
void smartlcd_vp_file_remove(struct smartlcd *lcd, struct smartlcd_vp *vp);

#endif
