/* SPDX-License-Identifier: GPL-2.0-only */
/* A bar with the rate and the time left, on standard error if that is a terminal. */
#ifndef SMARTLCDCTL_PROGRESS_H
#define SMARTLCDCTL_PROGRESS_H

#include "io.h"

struct progress {
	const char *label;	/* NULL when no bar is shown */
	u64 total;
	s64 started;
	s64 drawn;
};

void progress_start(struct progress *bar, const char *label, u64 total);
void progress_update(struct progress *bar, u64 done);
void progress_end(struct progress *bar);

#endif
