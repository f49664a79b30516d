// SPDX-License-Identifier: GPL-2.0-only
#include "counters.h"

#define COUNTER(name)	{ #name, offsetof(struct counters, name) }

static const struct counter {
	const char *name;
	size_t offset;
} rows[] = {
	COUNTER(rx_bytes), COUNTER(tx_bytes), COUNTER(frames), COUNTER(malformed),
	COUNTER(stray), COUNTER(probes), COUNTER(overlapped), COUNTER(naks),
	COUNTER(overflowed), COUNTER(unheard), COUNTER(tx_dropped), COUNTER(vp_writes),
	COUNTER(events), COUNTER(faults), COUNTER(boots), COUNTER(calibrations),
	COUNTER(formats), COUNTER(uploads), COUNTER(cancels), COUNTER(flash_writes),
	COUNTER(deaf_bytes), COUNTER(deaf_hits), COUNTER(ignored), COUNTER(beyond_wiki),
	COUNTER(busy_reads), COUNTER(touch_reads),
	{}
};

static s64 value_of(const struct counters *count, const struct counter *row)
{
	return *(const s64 *)((const char *)count + row->offset);
}

/* Returns false if there is no such counter. */
bool counter_get(const struct counters *count, struct request *req, const char *name)
{
	for (const struct counter *row = rows; row->name; row++) {
		if (same_name(row->name, name)) {
			result_number(req, value_of(count, row));
			return true;
		}
	}
	return false;
}

void counters_list(const struct counters *count, struct request *req)
{
	for (const struct counter *row = rows; row->name; row++)
		buffer_printf(result_word(req), "%s=%lld", row->name, value_of(count, row));
}
