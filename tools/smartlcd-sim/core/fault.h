/* SPDX-License-Identifier: GPL-2.0-only */
/* Seeded faults, which hit one frame, reply, ack or event at a time. */
#ifndef SIM_CORE_FAULT_H
#define SIM_CORE_FAULT_H

#include "counters.h"
#include "item.h"
#include "options.h"

#define FAULTS_MAX	32

struct panel;

struct fault {
	int target, code, offset, ms;
	int kind;
	s64 skip, left;
	double rate;
	u64 random;
	u8 bytes[256];
	size_t len;
};

struct faults {
	const struct options *opt;
	struct counters *count;
	struct observer *observer;
	void (*send_touch)(struct panel *panel, int x, int y);
	struct panel *panel;

	struct fault list[FAULTS_MAX];
	int armed, touches;
	bool inflicting;
};

struct damage {
	struct buffer bytes;	/* what arrives instead */
	s64 delay;
	bool refuse;
};

bool fault_apply(struct faults *faults, enum item kind, u8 code, const u8 *data, size_t len,
		 struct damage *damage);
void fault_request(struct faults *faults, struct request *req);

#endif
