// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The address map. */
#include "region.h"

#define TIMERS_FIRST	0x02ffe0
#define TIMERS_LAST	0x02ffff
#define REGISTERS_FIRST	0xffff00

/* In address order. */
static const struct smartlcd_region regions[] = {
	{ 0x000000, 0x01ffff, 128, 0, SMARTLCD_VP_STRING, SMARTLCD_PROTOCOL_TOPWAY },
	{ 0x020000, 0x02ffff, 4, 4, SMARTLCD_VP_N32, SMARTLCD_PROTOCOL_TOPWAY },
	{ 0x030000, 0x03ffff, 8, 8, SMARTLCD_VP_N64, SMARTLCD_PROTOCOL_TOPWAY },
	{ 0x040000, 0x05ffff, 1, 0, SMARTLCD_VP_BITMAP, SMARTLCD_PROTOCOL_TOPWAY },
	{ 0x060000, 0x07ffff, 2, 2, SMARTLCD_VP_GRAPH, SMARTLCD_PROTOCOL_TOPWAY },
	{ 0x080000, 0x08ffff, 2, 2, SMARTLCD_VP_N16, SMARTLCD_PROTOCOL_TOPWAY },
	/* Pictures come first so that a redraw puts text on top of them. */
	{ 0x100000, 0x101fff, 2, 2, SMARTLCD_VP_PICTURE, SMARTLCD_PROTOCOL_MSERIES },
	{ 0x200000, 0x2fffff, 256, 0, SMARTLCD_VP_TEXT, SMARTLCD_PROTOCOL_MSERIES },
	{ REGISTERS_FIRST, 0xffffff, 1, 1, SMARTLCD_VP_REGISTER, SMARTLCD_PROTOCOL_TOPWAY },
};

/* The region that holds @address, or else the next one. */
const struct smartlcd_region *smartlcd_region_after(u32 address)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(regions); i++)
		if (address <= regions[i].last)
			return &regions[i];
	return NULL;
}

const struct smartlcd_region *smartlcd_region_at(u32 address)
{
	const struct smartlcd_region *region = regions + ARRAY_SIZE(regions) - 1;

	/* The first one starts at 0. */
	while (address < region->first)
		region--;
	return address > region->last || address & (region->stride - 1) ? NULL : region;
}

const struct smartlcd_region *smartlcd_region_of(unsigned int type)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(regions); i++)
		if (regions[i].type == type)
			return &regions[i];
	return NULL;
}

bool smartlcd_range_is_volatile(u32 first, u32 last)
{
	return (first <= TIMERS_LAST && last >= TIMERS_FIRST) || last >= REGISTERS_FIRST;
}
