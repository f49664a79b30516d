/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures as PNG files. */
#ifndef SIM_LIB_PNG_H
#define SIM_LIB_PNG_H

#include "util.h"

/* @pixels are RGB888, row after row. */
void png_encode(struct buffer *out, int width, int height, const u32 *pixels);

#endif
