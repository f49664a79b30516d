// SPDX-License-Identifier: GPL-2.0-only
#include "clock.h"

void timer_set(struct clock *clock, struct timer *timer, s64 due)
{
	timer->due = due;
	if (!timer->listed) {
		timer->listed = true;
		timer->next = clock->timers;
		clock->timers = timer;
	}
}

struct timer *clock_first_timer(const struct clock *clock)
{
	struct timer *first = NULL;

	for (struct timer *timer = clock->timers; timer; timer = timer->next)
		if (timer->due && (!first || timer->due < first->due))
			first = timer;
	return first;
}

void clock_power_lost(struct clock *clock)
{
	for (struct timer *timer = clock->timers; timer; timer = timer->next)
		if (!timer->survives_power_loss)
			timer->due = 0;
}
