/* SPDX-License-Identifier: GPL-2.0-only */
/* What a seed chooses before the run starts. */
#ifndef MODEL_SCENARIO_H
#define MODEL_SCENARIO_H

#include <linux/smartlcd.h>

#include "sim.h"

/* Each can be left out of a run. */
enum feature {
	WITH_TOPWAY,
	WITH_MSERIES,
	WITH_SETTINGS,
	WITH_SENTINEL,
	WITH_GREETINGS,
	WITH_START_VALUES,
	WITH_FAULTS,
	WITH_OUTAGES,
	WITH_REBOOTS,
	WITH_OPERATOR,
	WITH_NO_MEMORY,
	WITH_KILLS,
	WITH_NAMES,
	WITH_REDRAW,
	WITH_LOADS,

	QUIRK_SHORT_MEMORY,
	QUIRK_NO_RUN_READ,
	QUIRK_NO_RUN_WRITE,
	QUIRK_DEAF_AFTER_FRAME,
	QUIRK_DEAF_WHILE_SENDING,
	QUIRK_DEAF_SLOW,
	QUIRK_EARLY_ACK,
	QUIRK_STALE_PAGE,
	QUIRK_NAK_WITHOUT_ACKS,
	QUIRK_NO_COUNTRY,
	QUIRK_DEAF_CALIBRATION,
	QUIRK_ECHO,
	QUIRK_ECHO_COLLIDES,
	QUIRK_NO_NAK,
	QUIRK_LATE_START,
	FEATURES
};

#define ALL_QUIRKS	(BIT(FEATURES) - BIT(QUIRK_SHORT_MEMORY))

enum read_ack { READ_ACK_AFTER, READ_ACK_BEFORE, READ_ACK_NONE };

struct scenario {
	u32 features;

	u32 baud;
	s64 byte_time;
	s64 latency;
	bool polled;		/* the adapter hands bytes over once in each @latency */
	u32 tty_room;
	s64 tick;

	bool mseries;
	u8 framing;
	bool acks;
	u8 read_ack;
	bool scans;		/* a basic frame ends at the first tail */
	bool refuses;		/* what it lacks gets a NAK rather than silence */
	bool greets_at_boot;
	bool greets_on_page;
	u32 rx_buffer;
	s64 think_time;
	s64 packet_timeout;
	s64 boot_time;
	s64 page_time;
	s64 flash_time;
	s64 picture_time;

	u32 timeout_ms;
	u32 heartbeat_ms;
	u32 window;
	u32 bitmap_chunk;
	u8 pacing;
	bool restore;
	bool told_framing;
};

extern struct scenario scenario;

static inline bool has(enum feature feature)
{
	return scenario.features & BIT(feature);
}

static inline s64 wire_time(s64 bytes)
{
	return bytes * scenario.byte_time;
}

const char *feature_name(enum feature feature);
void scenario_choose(u32 allowed);
void scenario_print(void);

#endif
