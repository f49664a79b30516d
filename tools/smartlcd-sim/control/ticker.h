/* SPDX-License-Identifier: GPL-2.0-only */
/* A periodic source of events that records when each left, to measure latency. */
#ifndef SIM_CONTROL_TICKER_H
#define SIM_CONTROL_TICKER_H

#include "../core/panel.h"

#define TICKS_MAX	100000

struct ticker {
	struct panel *panel;
	struct timer timer;
	struct tx_notifier notifier;
	s64 period, address, written_at[TICKS_MAX];
	int wanted, started, written;
};

void ticker_init(struct ticker *ticker, struct panel *panel);
void ticker_request(struct ticker *ticker, struct request *req);
void ticks_request(struct ticker *ticker, struct request *req);

#endif
