/* SPDX-License-Identifier: GPL-2.0-only */
/* The Winstar M-Series family. */
#ifndef SIM_MSERIES_MSERIES_H
#define SIM_MSERIES_MSERIES_H

#include "../core/panel.h"

extern const struct family mseries_family, mseries_spi_family;

#endif
