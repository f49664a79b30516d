/* SPDX-License-Identifier: MIT */
/* From what the user calls a panel to its node. sysfs helps, but is not needed. */
#ifndef LIBSMARTLCD_FIND_H
#define LIBSMARTLCD_FIND_H

#include "handle.h"

#define SLCD_CLASS_DIR		"/sys/class/smartlcd"
#define SLCD_ATTRIBUTE_PATH	SLCD_CLASS_DIR "/smartlcd%u/%s"
#define SLCD_ATTRIBUTE_SIZE	80
#define SLCD_NO_INDEX		(~0U)

/* "smartlcd3" or "3". */
bool slcd_parse_index(const char *name, u32 *index);
/* The attached panels, in order, or -1 if memory ran out. The caller frees the array. */
int slcd_indexes(u32 **indexes);
/* A sysfs file's line, or "" if it cannot be read. Returns @line. */
char *slcd_attribute(u32 index, const char *name, char line[SLCD_ATTRIBUTE_SIZE]);
/* Whether sysfs shows the panel on serdev or SPI, rather than on a tty. */
bool slcd_is_on_bus(u32 index);
/* Whether /dev/smartlcdN could be asked. */
bool slcd_peek_info(u32 index, struct smartlcd_info *info);

/* These set the handle's path. The index is SLCD_NO_INDEX if only the node can tell it. */
int slcd_find(struct slcd *lcd, const char *device, u32 *index);
int slcd_use_index(struct slcd *lcd, u32 index);

#endif
