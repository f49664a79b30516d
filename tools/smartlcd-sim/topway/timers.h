/* SPDX-License-Identifier: GPL-2.0-only */
/* The eight timers, which count in N32 variables. */
#ifndef SIM_TOPWAY_TIMERS_H
#define SIM_TOPWAY_TIMERS_H

#include "model.h"

void timers_start(struct topway *tw);

#endif
