/* SPDX-License-Identifier: GPL-2.0-only */
/* Finds the frames in the bytes from the host. */
#ifndef SIM_TOPWAY_SCAN_H
#define SIM_TOPWAY_SCAN_H

#include "model.h"

void topway_scan(struct topway *tw, const u8 *data, size_t len, struct unit *unit);

#endif
