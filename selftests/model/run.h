/* SPDX-License-Identifier: GPL-2.0-only */
/* One seed, from attaching to detaching. */
#ifndef MODEL_RUN_H
#define MODEL_RUN_H

#include "sim.h"

/* Once in a process. @allowed has a bit for each &enum feature. Returns only if all is well. */
void run_seed(u64 seed, u32 allowed, bool verbose);

#endif
