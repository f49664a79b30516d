/* SPDX-License-Identifier: GPL-2.0-only */
/* The frames last received, for the "log" request. */
#ifndef SIM_CORE_HISTORY_H
#define SIM_CORE_HISTORY_H

#include "../lib/request.h"

#define HISTORY_ENTRIES	16384

struct history_entry {
	u8 *data;
	size_t len;
	u8 code;
};

struct history {
	struct history_entry entries[HISTORY_ENTRIES];
	s64 added;
};

void history_add(struct history *history, u8 code, const u8 *data, size_t len);
void history_clear(struct history *history);
void history_request(struct history *history, struct request *req);
void history_destroy(struct history *history);

#endif
