/* SPDX-License-Identifier: GPL-2.0-only */
/* The TOPWAY Smart LCD family. */
#ifndef SIM_TOPWAY_TOPWAY_H
#define SIM_TOPWAY_TOPWAY_H

#include "../core/panel.h"

extern const struct family topway_family;

#endif
