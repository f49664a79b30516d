/* SPDX-License-Identifier: GPL-2.0-only */
/* Everything that a panel holds, as cells in one address space. */
#ifndef MODEL_MEMORY_H
#define MODEL_MEMORY_H

#include "sim.h"

/* The manual's addresses, the driver's for fields, and made-up ones for the rest. */
#define AT_STRINGS	0x000000
#define AT_N32		0x020000
#define AT_N64		0x030000
#define AT_BITMAPS	0x040000
#define AT_GRAPHS	0x060000
#define AT_N16		0x080000
#define AT_PICTURES	0x100000	/* field n is drawn at x = n, y = 0 */
#define AT_TEXTS	0x200000
#define AT_FLASH	0x300000
#define AT_COLORS	0x400000	/* page << 9 | number << 8 | background << 7 | id */
#define AT_PIXELS	0x480000	/* by y, which is not 0 */
#define AT_PAGE		0x490000
#define AT_BRIGHTNESS	0x490001
#define AT_FREEZE	0x490002
#define AT_CALIBRATE	0x490003
#define AT_RESET	0x490004
#define AT_COUNTRY	0x490005
#define AT_END		0x490100

#define PLAIN		BIT(0)	/* writes may pass each other */
#define RESTORED	BIT(1)
#define READ_BACK	BIT(2)
#define ONCE		BIT(3)
#define DURABLE		BIT(4)	/* survives a reboot */

struct area {
	u32 first;
	u32 end;
	u16 stride;
	u8 width;	/* 0 for text */
	u8 flags;
};

/* A number, or for text a hash of @bytes that is 0 if there are none. */
struct value {
	u64 number;
	const u8 *bytes;
	u32 len;
};

const struct area *area_at(u32 address);
u64 get_be(const u8 *bytes, u32 width);
void put_be(u8 *bytes, u32 width, u64 number);
struct value value_of(const struct area *area, const u8 *bytes, u32 len);
void **table_slot(void **table[], u32 address, bool create);

#define TABLE_ROWS	(AT_END >> 8)

struct value memory_load(u32 address);
void memory_store(u32 address, struct value value);
bool memory_is_fresh(u32 address);
void memory_lose(void);

#endif
