// SPDX-License-Identifier: GPL-2.0-only
#include "history.h"

#define ENTRY_MAX	4096

void history_add(struct history *history, u8 code, const u8 *data, size_t len)
{
	struct history_entry *entry = &history->entries[history->added++ % HISTORY_ENTRIES];

	free(entry->data);
	entry->len = min64(len, ENTRY_MAX);
	entry->data = memcpy(zalloc(entry->len), data, entry->len);
	entry->code = code;
}

void history_clear(struct history *history)
{
	history->added = 0;
}

static bool selected(struct history *history, s64 index, int code)
{
	return code < 0 || history->entries[index % HISTORY_ENTRIES].code == code;
}

void history_request(struct history *history, struct request *req)
{
	s64 wanted = HISTORY_ENTRIES, index = history->added;
	int code = -1;

	while (arg_more(req)) {
		if (arg_key(req, "code"))
			code = arg_code(req);
		else
			wanted = arg_number(req, "count", 1, INT_MAX);
	}
	if (!arg_end(req))
		return;
	while (wanted && index > max64(history->added - HISTORY_ENTRIES, 0))
		wanted -= selected(history, --index, code);
	for (; index < history->added; index++) {
		const struct history_entry *entry = &history->entries[index % HISTORY_ENTRIES];

		if (selected(history, index, code))
			buffer_hex(result_word(req), entry->data, entry->len);
	}
}

void history_destroy(struct history *history)
{
	for (int i = 0; i < HISTORY_ENTRIES; i++)
		free(history->entries[i].data);
}
