// SPDX-License-Identifier: GPL-2.0-only
#include "ticker.h"

static void tick_written(struct tx_notifier *notifier, s64 when)
{
	struct ticker *ticker = container_of(notifier, struct ticker, notifier);

	if (ticker->written < ticker->started)
		ticker->written_at[ticker->written++] = when;
}

static void tick(struct timer *timer)
{
	struct ticker *ticker = container_of(timer, struct ticker, timer);
	struct panel *panel = ticker->panel;

	if (panel_running(panel)) {
		tx_on_written(&panel->tx, &ticker->notifier);
		if (ticker->address < 0)
			panel->family->send_touch(panel, ticker->started % SCREEN_WIDTH,
						  ticker->started / SCREEN_WIDTH);
		else
			panel->family->send_number(panel, ticker->address, ticker->started);
		ticker->started++;
	}
	if (ticker->started < ticker->wanted)
		panel_timer_after(panel, &ticker->timer, ticker->period);
}

void ticker_init(struct ticker *ticker, struct panel *panel)
{
	ticker->panel = panel;
	ticker->timer = (struct timer){ .fire = tick, .survives_power_loss = true };
	ticker->notifier.written = tick_written;
}

void ticker_request(struct ticker *ticker, struct request *req)
{
	struct panel *panel = ticker->panel;
	s64 ms = arg_number(req, "period", 0, DAY_MS);
	int events = arg_number(req, "count", 0, TICKS_MAX);
	s64 number = arg_more(req) ? arg_number(req, "address", 0, UINT32_MAX) : -1;

	if (number >= 0 && !(panel->family->is_number && panel->family->is_number(number)))
		request_fail(req, "0x%06llx is not the address of a number", number);
	if (events && !ms)
		request_fail(req, "the period must be at least 1 ms");
	if (!arg_end(req))
		return;
	ticker->timer.due = 0;
	if (!events)
		return;
	ticker->period = ms * MSEC;
	ticker->address = number;
	ticker->wanted = events;
	ticker->started = 0;
	ticker->written = 0;
	panel_timer_after(panel, &ticker->timer, ticker->period);
}

void ticks_request(struct ticker *ticker, struct request *req)
{
	if (arg_end(req))
		for (int i = 0; i < ticker->written; i++)
			result_number(req, ticker->written_at[i]);
}
