/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SMARTLCDCTL_PBM_H
#define SMARTLCDCTL_PBM_H

#include "../../ldisc/parse/parse.h"

/* As large as the panel's bitmap memory. */
#define PBM_MAX_BYTES	0x20000

/* Rows follow each other without padding; the first pixel is the top bit. */
struct pbm {
	u32 width;
	u32 height;
	u32 len;
	u8 bits[PBM_MAX_BYTES];
};

/* Whether the data starts like an image file of any common kind. */
bool looks_like_image(const char *data, size_t len);
/* Returns what is wrong, or NULL. */
const char *pbm_parse(const char *data, size_t len, struct pbm *image);

#endif
