/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixed files, and reading what is written to them. */
#ifndef SMARTLCD_SYSFS_H
#define SMARTLCD_SYSFS_H

#include "abi.h"

extern const struct attribute_group smartlcd_stats_group;
extern const struct attribute_group *smartlcd_groups[];
extern const struct attribute_group *smartlcd_panel_groups[];
void smartlcd_panel_files_init(void);

/* sysfs_input.c */
int smartlcd_sysfs_word(const char *buf, size_t count, char word[SMARTLCD_NAME_SIZE]);
int smartlcd_sysfs_choice(const char *buf, size_t count, const char * const *choices, size_t n);
int smartlcd_sysfs_number(const char *buf, size_t count, u32 *value);

#endif
