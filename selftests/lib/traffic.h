/* SPDX-License-Identifier: GPL-2.0-only */
/* What a TOPWAY panel received, and ways to give the driver a queue to work on. */
#ifndef SELFTESTS_TRAFFIC_H
#define SELFTESTS_TRAFFIC_H

#include "lcd.h"

#define N16_AT(index)		(0x080000U + 2 * (index))
#define N32_AT(index)		(0x020000U + 4 * (index))
#define N64_AT(index)		(0x030000U + 8 * (index))
#define STRING_AT(index)	(128U * (index))
#define BITMAP_BASE		0x040000U
#define GRAPH_BASE		0x060000U
#define HOLD_ADDRESS		0x08e000U	/* what traffic_hold() writes */

/* In basic framing. */
#define N16_FRAME_BYTES		12
#define RUN_FRAME_BYTES		11	/* and the values */
#define BITMAP_FRAME_BYTES	14	/* and the data */

#define LONGEST_TIMEOUT_MS	60000
#define TRAFFIC_FRAMES		8192

struct traffic_frame {
	unsigned int code;
	uint32_t address;
	unsigned int count;	/* variables, or bytes of bitmap data */
	unsigned int offset;	/* the bytes received before it */
};

/*
 * The driver's fences and the write that traffic_hold() makes count only in
 * @offset and @fences. In @text a frame is its code, then ":ADDRESS", then
 * "xCOUNT" for a run or "=VALUE" for one N16, as in "82:080000x3 3d:080010=7 70".
 */
struct traffic {
	struct traffic_frame frames[TRAFFIC_FRAMES];
	unsigned int count;
	unsigned int bytes;
	unsigned int fences;
	char text[1024];	/* as many as fit */
};

/* The frames since the last call, which also clears the simulator's counters. */
const struct traffic *traffic_take(struct lcd *lcd);

/*
 * Until traffic_release(), nothing more is sent, so asynchronous writes gather
 * in the queue however the machine schedules them.
 */
int traffic_hold(struct lcd *lcd);
int traffic_release(struct lcd *lcd);

/* @count writes of @first, @first + 1 and so on, @stride bytes apart. */
void items_count_up(struct smartlcd_item *items, unsigned int count, uint32_t address,
		    unsigned int stride, int64_t first);

/* How many of these N16 differ in the panel's memory, or a negative errno. */
int items_missing(struct lcd *lcd, const struct smartlcd_item *items, unsigned int count);

/* An asynchronous write of a number; @flags are SMARTLCD_ITEM_*. */
int lcd_post(int fd, uint32_t address, int64_t value, unsigned int flags);
int lcd_fsync(int fd);

/* Copy from the panel's variable memory. */
int panel_peek(struct lcd *lcd, uint32_t address, void *data, size_t len);

#endif
