/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixed files, and reading what is written to them. */
#ifndef SMARTLCD_SYSFS_H
#define SMARTLCD_SYSFS_H

#include "abi.h"

#define BITMAP_CHUNK_STEP	64
#define MIN_PERIOD_MS		10
#define MAX_TIMEOUT_MS		60000
#define MAX_HEARTBEAT_MS	3600000
#define MAX_WINDOW		65536
#define MAX_BEEP_MS		25500

extern const struct attribute_group smartlcd_stats_group;
extern const struct attribute_group *smartlcd_groups[];
extern const struct attribute_group smartlcd_panel_group;
void smartlcd_panel_files_init(void);

/* sysfs_input.c */
int smartlcd_sysfs_word(const char *buf, size_t count, char word[SMARTLCD_NAME_SIZE]);
int smartlcd_sysfs_choice(const char *buf, size_t count, const char * const *choices, size_t n);
int smartlcd_sysfs_number(const char *buf, size_t count, u32 *value);

/* sysfs_write.c, with config_lock */
void smartlcd_hook_writes(struct smartlcd_abi *abi, struct kernfs_node *kn,
			  enum smartlcd_file_kind kind);
void smartlcd_hook_group(struct smartlcd_abi *abi, struct kobject *dir,
			 const struct attribute_group *group);

/* last_error.c */
extern struct device_attribute smartlcd_last_error_attr;
void smartlcd_last_error_set(struct smartlcd_abi *abi, enum smartlcd_file_kind kind,
			     const char *name, const char *buf, size_t count, int err);

#endif
