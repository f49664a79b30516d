/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The families' address maps. No two overlap, so an address also gives its family. */
#ifndef SMARTLCD_REGION_H
#define SMARTLCD_REGION_H

#include "../portable.h"

/* Where the variables of one type live. */
struct smartlcd_region {
	u32 first;
	u32 last;
	u16 stride;	/* alignment, and the bytes that one variable takes */
	u8 width;	/* bytes in a number or graph point; 0 for text and bitmaps */
	u8 type;	/* enum smartlcd_vp_type */
	u8 protocol;	/* enum smartlcd_protocol */
};

/* These give NULL for an unknown type, or an unknown or misaligned address. */
const struct smartlcd_region *smartlcd_region_at(u32 address);
const struct smartlcd_region *smartlcd_region_of(unsigned int type);
const struct smartlcd_region *smartlcd_region_after(u32 address);

static inline bool smartlcd_is_text(unsigned int type)
{
	return type == SMARTLCD_VP_STRING || type == SMARTLCD_VP_TEXT;
}

/* A field exists only in the driver, which also chooses its address. */
static inline bool smartlcd_is_field(unsigned int type)
{
	return type == SMARTLCD_VP_TEXT || type == SMARTLCD_VP_PICTURE;
}

static inline u32 smartlcd_last_byte(const struct smartlcd_vp_def *def)
{
	return def->address + (def->size ?: 1) * smartlcd_region_of(def->type)->stride - 1;
}

/* Whether the panel itself acts on any address in the range: timers and registers. */
bool smartlcd_range_is_volatile(u32 first, u32 last);

#endif
