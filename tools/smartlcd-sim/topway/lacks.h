/* SPDX-License-Identifier: GPL-2.0-only */
/* The commands and the memory that a TOPWAY panel with quirks does not have. */
#ifndef SIM_TOPWAY_LACKS_H
#define SIM_TOPWAY_LACKS_H

#include "command.h"

enum lack topway_lacks(const struct call *call);

#endif
