/* SPDX-License-Identifier: GPL-2.0-only */
/* The wire to the host. */
#ifndef SIM_CORE_TX_H
#define SIM_CORE_TX_H

#include "fault.h"
#include "line.h"

struct piece;

struct tx_notifier {
	void (*written)(struct tx_notifier *notifier, s64 when);
};

struct tx {
	const struct clock *clock;
	const struct options *opt;
	struct counters *count;
	struct observer *observer;
	struct faults *faults;
	struct line *line;

	struct piece *queue, **queue_end;
	size_t queued;		/* bytes */
	s64 idle_at;		/* when the last of them will have crossed the wire */
	s64 sending_from, sending_until;	/* the latest that the panel itself sent */
	bool blocked;		/* the line took no more */
	struct tx_notifier *next_notifier;
};

void tx_init(struct tx *tx);
void tx_on_written(struct tx *tx, struct tx_notifier *notifier);
void tx_echo(struct tx *tx, const u8 *data, size_t len, s64 start, int baud);
void tx_raw(struct tx *tx, const void *data, size_t len);
void tx_send(struct tx *tx, enum item kind, u8 code, const void *data, size_t len);
void tx_cut(struct tx *tx);
s64 tx_flush(struct tx *tx);
void tx_destroy(struct tx *tx);

#endif
