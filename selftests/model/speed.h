/* SPDX-License-Identifier: GPL-2.0-only */
/* The core's own speed, in virtual time: rows of the benchmark with no kernel or QEMU in them. */
#ifndef MODEL_SPEED_H
#define MODEL_SPEED_H

#include "sim.h"

extern const u32 speed_rows;

/* Once in a process. Prints one line, and fails if it is too slow. @row counts from 1. */
void speed_measure(u32 row);

#endif
