/* SPDX-License-Identifier: MIT */
/* The steps of slcd_open(), either side of those in find.h. */
#ifndef LIBSMARTLCD_OPEN_H
#define LIBSMARTLCD_OPEN_H

#include "handle.h"

struct slcd *slcd_new(void);
/* Opens the handle's path. @mode is as for open(). */
int slcd_connect(struct slcd *lcd, int mode);

#endif
