/* SPDX-License-Identifier: MIT */
/* From a value to what the driver takes, or to the reason why it does not fit. */
#ifndef LIBSMARTLCD_ENCODE_H
#define LIBSMARTLCD_ENCODE_H

#include "value.h"

/*
 * By the value's @def. @flags is SLCD_WRITE_*. The caller frees the item's data, even
 * after a failure. A graph or a bitmap may be more than the driver takes in one item.
 */
int slcd_value_to_item(const struct slcd_value *value, unsigned int flags,
		       struct smartlcd_item *item);

static inline void *item_data(const struct smartlcd_item *item)
{
	return (void *)(unsigned long)item->data;
}

#endif
