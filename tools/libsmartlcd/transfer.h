/* SPDX-License-Identifier: MIT */
/* Values to or from the panel, in one call of the driver. Each value gets its own outcome. */
#ifndef LIBSMARTLCD_TRANSFER_H
#define LIBSMARTLCD_TRANSFER_H

#include "value.h"

#define TOO_MANY	"too many variables for one batch; the limit is %d"

int slcd_read_values(struct slcd *lcd, struct slcd_value *const *values, u32 count);
/* @flags is SLCD_WRITE_*. */
int slcd_write_values(struct slcd *lcd, struct slcd_value *const *values, u32 count,
		      unsigned int flags);

#endif
