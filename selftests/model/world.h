/* SPDX-License-Identifier: GPL-2.0-only */
/* What happens around the callers: faults, outages, reboots, the operator and the admin. */
#ifndef MODEL_WORLD_H
#define MODEL_WORLD_H

#include "sim.h"

void world_init(void);
/* Chooses what is to happen, and how often, over @duration. */
void world_start(s64 duration);
void world_stop(void);
bool world_is_redrawing(void);

#endif
