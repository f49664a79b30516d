/* SPDX-License-Identifier: GPL-2.0-only */
/* What tests can count. docs/simulator.md says what each means. */
#ifndef SIM_CORE_COUNTERS_H
#define SIM_CORE_COUNTERS_H

#include "../lib/request.h"

struct counters {
	s64 rx_bytes, tx_bytes, frames, malformed, stray, probes, overlapped, naks;
	s64 overflowed, unheard, tx_dropped, vp_writes, events, faults;
	s64 boots, calibrations, formats, uploads, cancels;
	s64 flash_writes, deaf_bytes, deaf_hits, ignored, beyond_wiki;
	s64 busy_reads, touch_reads;
	s64 by_code[256];
};

bool counter_get(const struct counters *count, struct request *req, const char *name);
void counters_list(const struct counters *count, struct request *req);

#endif
