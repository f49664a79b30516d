/* SPDX-License-Identifier: GPL-2.0-only */
/* What a check needs of each family. */
#ifndef SMARTLCDCTL_CHECK_EXAMINER_H
#define SMARTLCDCTL_CHECK_EXAMINER_H

#include "wire.h"

/* A panel that has been found, and what is known of it so far. */
struct subject {
	struct wire *wire;
	unsigned int stray;	/* bytes beside its answers that meant nothing */
	char options[96];	/* for attach, each after a space */

	/* TOPWAY */
	u32 framing;
	char firmware[32];
	bool acks_writes;
	bool acks_reads;
	bool acks_first;
};

struct examiner {
	/* At the present rate. With @unwedge, first ends any frame that the panel has begun. */
	bool (*find)(struct subject *subject, bool unwedge);
	/* Says what was found, and tries the family's assumptions. */
	void (*examine)(struct subject *subject);
	/* The cheapest exchange that has an answer. Returns whether that came. */
	bool (*ping)(struct subject *subject);
};

extern const struct examiner topway_examiner, mseries_examiner;

static inline void suggest(struct subject *subject, const char *option)
{
	size_t len = strlen(subject->options);

	snprintf(subject->options + len, sizeof(subject->options) - len, " %s", option);
}

#endif
