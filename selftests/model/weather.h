/* SPDX-License-Identifier: GPL-2.0-only */
/* What has gone wrong lately, and so what can be asked of the driver now. */
#ifndef MODEL_WEATHER_H
#define MODEL_WEATHER_H

#include "sim.h"

/**
 * struct weather - all are times
 * @disturbed_until: calls may fail, and the link go down
 * @hindered_until: no bound on time holds. Never before @disturbed_until
 * @lost_at: a byte was last lost or damaged, for whatever reason
 * @fooled_at: either end last got damaged bytes that it could not tell from good ones
 * @starved_at: an allocation last failed
 * @reported_at: all that the panel has sent unasked will have reached the driver
 * @resynced_at: the driver last gave up what was in flight
 * @calibrated_at: the operator last finished calibrating, or will
 * @paused: time in all that slow commands have kept the line from others
 * @paused_when_hindered: @paused when @hindered_until was last moved
 */
struct weather {
	s64 disturbed_until;
	s64 hindered_until;
	s64 lost_at;
	s64 fooled_at;
	s64 starved_at;
	s64 reported_at;
	s64 resynced_at;
	s64 calibrated_at;
	s64 paused;
	s64 paused_when_hindered;
	/* The longest frame either way so far, in bytes, and the longest slow command. */
	u32 longest_frame;
	s64 longest_pause;
	/* The driver counts acks, as far as it has learnt. */
	bool acks_used;
};

extern struct weather weather;

s64 round_trip(void);
s64 recovery_time(void);
void hinder(s64 until);
void disturb(s64 until);
void fool(const char *how);
void pause_line(s64 time);

static inline bool is_disturbed(void)
{
	return now <= weather.disturbed_until;
}

static inline bool is_hindered(void)
{
	return now <= weather.hindered_until;
}

#endif
