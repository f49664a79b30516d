// SPDX-License-Identifier: GPL-2.0-only
#include "scenario.h"
#include "weather.h"

/* The most that the family pages allow a flash write and a picture, beyond timeout_ms. */
#define SLOWEST_TOPWAY	(3 * SEC)
#define SLOWEST_MSERIES	(5 * SEC)

struct weather weather = {
	.disturbed_until = LONG_AGO,
	.hindered_until = LONG_AGO,
	.lost_at = LONG_AGO,
	.fooled_at = LONG_AGO,
	.calibrated_at = LONG_AGO,
};

/* For a small command and its answer, apart from their bytes. */
s64 round_trip(void)
{
	s64 time = scenario.latency + scenario.think_time;

	/* A driver that waits between frames needs its timer for that. */
	if (scenario.features & ALL_QUIRKS || scenario.pacing == SMARTLCD_PACING_SINGLE)
		time += 4 * MS + 2 * scenario.tick;
	return time;
}

/* To time out, to give up after four rounds with filler, to probe, and to look for a reboot. */
s64 recovery_time(void)
{
	return (scenario.mseries ? SLOWEST_MSERIES : SLOWEST_TOPWAY) +
	       8 * (scenario.timeout_ms * MS + 250 * MS) + 20 * round_trip() +
	       wire_time(3 * weather.longest_frame + 2 * scenario.window + 1000);
}

/* The driver has extra work until @until, through no fault of the line. */
void hinder(s64 until)
{
	weather.hindered_until = max(weather.hindered_until, until + recovery_time());
	weather.paused_when_hindered = weather.paused;
}

/* The line or the panel is at fault until @until. */
void disturb(s64 until)
{
	/* The driver may lose track of a calibration, and then takes it for a fault. */
	until = max(until, weather.calibrated_at);
	weather.disturbed_until = max(weather.disturbed_until, until + recovery_time());
	weather.lost_at = max(weather.lost_at, until);
	hinder(until);
}

void fool(const char *how)
{
	trace("   undetectable: %s", how);
	weather.fooled_at = now;
	disturb(now);
}

/* What is in flight is confirmed before a slow command, and nothing follows until it is. */
void pause_line(s64 time)
{
	time += 3 * round_trip() + wire_time(60);
	weather.paused += time;
	weather.longest_pause = max(weather.longest_pause, time);
}
