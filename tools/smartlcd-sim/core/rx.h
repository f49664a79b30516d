/* SPDX-License-Identifier: GPL-2.0-only */
/* The wire from the host, and the panel's receive buffer. */
#ifndef SIM_CORE_RX_H
#define SIM_CORE_RX_H

#include "fault.h"
#include "history.h"
#include "line.h"

#define RX_CHUNK	4096

/* Bytes that the host has sent back to back. */
struct burst {
	const u8 *data;
	size_t len;		/* at most RX_CHUNK */
	int baud;
	s64 heard_from;		/* those that arrive before this time are lost */
};

/* The first thing in the bytes from the host. */
struct unit {
	enum item kind;
	size_t len;		/* 0 while it is incomplete */
	u8 code;
	s64 timeout;		/* how long it may stay incomplete, or 0 */
	bool timeout_is_idle;	/* counted from the latest byte, not the first */
	s64 began;		/* when its first byte arrived */
};

struct rx_ops {
	/* Has no side effects: it also sees bytes that have not arrived yet. */
	void (*scan)(struct panel *panel, const u8 *data, size_t len, struct unit *unit);
	void (*execute)(struct panel *panel, const u8 *data, const struct unit *unit, bool refuse);
	void (*timed_out)(struct panel *panel);
};

struct rx {
	struct clock *clock;
	const struct options *opt;
	struct counters *count;
	struct observer *observer;
	struct faults *faults;
	struct history *history;
	const struct line *line;
	const struct rx_ops *ops;
	struct panel *panel;
	struct timer *reboot_timer;

	/* Bytes from head to tail, each with the time at which it has fully arrived. */
	u8 *bytes;
	s64 *arrival;
	size_t head, tail;

	s64 idle_at;		/* when all that was read will have crossed the wire */
	s64 last_heard, stalled_until, busy_since;
	s64 deaf_until;
	bool deaf_hit;		/* this spell of deafness has lost something */
	s64 bytes_to_reboot;
	size_t already_faulted;	/* leading bytes that no fault may hit again */
	struct unit unit;	/* what rx_due() found */
	bool unit_expires;
};

void rx_init(struct rx *rx);
void rx_destroy(struct rx *rx);
size_t rx_pending(const struct rx *rx);
void rx_reboot_after(struct rx *rx, s64 len);
void rx_deafen(struct rx *rx, s64 from, s64 until);
s64 rx_receive(struct rx *rx, const struct burst *burst);
s64 rx_reads_from(struct rx *rx);
void rx_stall(struct rx *rx, s64 duration);
void rx_busy_changed(struct rx *rx);
void rx_power_lost(struct rx *rx, s64 heard_from);
void rx_cable_pulled(struct rx *rx);
s64 rx_due(struct rx *rx);
void rx_step(struct rx *rx);

#endif
