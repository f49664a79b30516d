// SPDX-License-Identifier: GPL-2.0-only
/* A periodic source of events that records when each left, to measure latency. */
#include "sim.h"

#define TICKS_MAX	100000

static s64 period, address, written_at[TICKS_MAX];
static int wanted, started, written;

static void tick(void);

static struct timer timer = { .fire = tick, .survives_power_loss = true };

static void tick_written(s64 when)
{
	if (written < started)
		written_at[written++] = when;
}

static void tick(void)
{
	if (panel_running()) {
		tx_on_written(tick_written);
		if (address < 0)
			sim.proto->send_touch(started % SCREEN_WIDTH, started / SCREEN_WIDTH);
		else
			sim.proto->send_number(address, started);
		started++;
	}
	if (started < wanted)
		timer_set(&timer, sim.now + period);
}

void ticker_request(struct request *req)
{
	s64 ms = arg_number(req, "period", 0, DAY_MS);
	int events = arg_number(req, "count", 0, TICKS_MAX);
	s64 number = arg_more(req) ? arg_number(req, "address", 0, UINT32_MAX) : -1;

	if (number >= 0 && !(sim.proto->is_number && sim.proto->is_number(number)))
		request_fail(req, "0x%06llx is not the address of a number", number);
	if (events && !ms)
		request_fail(req, "the period must be at least 1 ms");
	if (!arg_end(req))
		return;
	timer.due = 0;
	if (!events)
		return;
	period = ms * MSEC;
	address = number;
	wanted = events;
	started = 0;
	written = 0;
	timer_set(&timer, sim.now + period);
}

void ticks_request(struct request *req)
{
	if (arg_end(req))
		for (int i = 0; i < written; i++)
			result_number(req, written_at[i]);
}
