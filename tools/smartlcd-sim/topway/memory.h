/* SPDX-License-Identifier: GPL-2.0-only */
/* The variables and registers of a TOPWAY panel. */
#ifndef SIM_TOPWAY_MEMORY_H
#define SIM_TOPWAY_MEMORY_H

#include "rtc.h"
#include "../core/counters.h"

#define VP_SPACE	0x090000
#define REGISTER_BASE	0xffff00
#define REGISTERS	256
#define STRING_SIZE	128

enum {
	REG_TIMERS	= 0x00,
	REG_CLOCK	= 0x10,
	REG_CLOCK_SET	= 0x16,
	REG_TOUCH_BEEP	= 0x20,
	REG_BACKLIGHT	= 0x21,
	REG_SAVER_LEVEL	= 0x22,
	REG_SAVER_TIME	= 0x25,
	REG_CODEPAGE	= 0x30,
	REG_COUNTRY	= 0x31,
};

/* Bits, so that a command can name all the types that it takes. */
enum {
	VP_STR		= 0x01,
	VP_N16		= 0x02,
	VP_N32		= 0x04,
	VP_N64		= 0x08,
	VP_GRAPH	= 0x10,
	VP_BITMAP	= 0x20,
	VP_REGISTER	= 0x40,
	VP_NUMBER	= VP_N16 | VP_N32 | VP_N64,
	VP_ANY		= 0x7f,
};

struct region {
	const char *name;
	int type;
	u32 start, end;
	u32 width;		/* of one variable, point or byte */
};

struct memory {
	struct rtc *rtc;	/* which some registers read and set */
	struct counters *count;

	u8 *vp;
	u8 registers[REGISTERS];
	u32 *writes;		/* by the host, for each address */
};

const struct region *vp_region(u32 address, s64 variables, int types);
bool vp_beyond_wiki(u32 address, u32 variables);
void vp_blank_beyond_wiki(struct memory *mem);
void vp_clear_writes(struct memory *mem);
void vp_reset(struct memory *mem);
void vp_destroy(struct memory *mem);
s64 vp_get(struct memory *mem, u32 address);
void vp_set(struct memory *mem, u32 address, s64 value);
void vp_set_string(struct memory *mem, u32 address, const u8 *text, size_t len);
size_t vp_string_len(struct memory *mem, u32 address);
void vp_format(struct memory *mem, struct buffer *out, u32 address);
void vp_count_writes(struct memory *mem, u32 address, u32 variables);
u32 vp_writes(struct memory *mem, u32 address);

#endif
