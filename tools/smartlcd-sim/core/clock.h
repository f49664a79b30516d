/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The panel's virtual clock, and its timers.
 *
 * Each byte from the host is stamped with the time at which it would have
 * crossed the wire, and panel_step() replays frames and timers in the order of
 * their stamps. A late wake-up therefore delays a reply but never shifts the
 * wire's schedule.
 */
#ifndef SIM_CORE_CLOCK_H
#define SIM_CORE_CLOCK_H

#include "../lib/util.h"

struct timer {
	void (*fire)(struct timer *timer);
	bool survives_power_loss;
	s64 due;		/* 0 while it is stopped */
	bool listed;
	struct timer *next;
};

struct clock {
	s64 now;
	struct timer *timers;
};

void timer_set(struct clock *clock, struct timer *timer, s64 due);
struct timer *clock_first_timer(const struct clock *clock);
void clock_power_lost(struct clock *clock);

#endif
