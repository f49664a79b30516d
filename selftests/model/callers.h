/* SPDX-License-Identifier: GPL-2.0-only */
/* Programs that use the panel. */
#ifndef MODEL_CALLERS_H
#define MODEL_CALLERS_H

#include "memory.h"

/* Variables that every caller, every name and the operator share. */
u32 hot_address(void);
/* Fills @bytes with a value that is not blank and that no other write has; returns its length. */
u32 unique_value(u32 address, u8 *bytes);

void callers_init(void);
void callers_start(void);
void callers_stop(void);
bool callers_have_ended(void);
void callers_check(void);
void callers_kill_one(void);

#endif
