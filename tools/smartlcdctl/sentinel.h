/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing the address in which the driver keeps its mark. */
#ifndef SMARTLCDCTL_SENTINEL_H
#define SMARTLCDCTL_SENTINEL_H

#include "panel.h"

/* Neither is the address of a variable. */
#define SENTINEL_NONE	0xffffffff
#define SENTINEL_AUTO	0xfffffffe

/* Where the N16s end by the manual, and by the vendor's wiki. */
#define LAST_N16	0x08fffe
#define LAST_SURE_N16	0x08fdfe

/* An N16's address, auto or none. A bad one ends the program. */
u32 sentinel_arg(const char *text);
/* Returns 0 or a negative errno: -ENOSPC if no N16 is blank. Auto needs the link up. */
int sentinel_set(struct panel *panel, u32 sentinel);

#endif
