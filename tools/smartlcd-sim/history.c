// SPDX-License-Identifier: GPL-2.0-only
/* The frames last received, for the "log" request. */
#include "sim.h"

#define ENTRIES		16384
#define ENTRY_MAX	4096

static struct entry {
	u8 *data;
	size_t len;
	u8 code;
} entries[ENTRIES];
static s64 added;

void history_add(u8 code, const u8 *data, size_t len)
{
	struct entry *entry = &entries[added++ % ENTRIES];

	free(entry->data);
	entry->len = min64(len, ENTRY_MAX);
	entry->data = memcpy(zalloc(entry->len), data, entry->len);
	entry->code = code;
}

void history_clear(void)
{
	added = 0;
}

static bool selected(s64 index, int code)
{
	return code < 0 || entries[index % ENTRIES].code == code;
}

void history_request(struct request *req)
{
	s64 wanted = ENTRIES, index = added;
	int code = -1;

	while (arg_more(req)) {
		if (arg_key(req, "code"))
			code = arg_code(req);
		else
			wanted = arg_number(req, "count", 1, INT_MAX);
	}
	if (!arg_end(req))
		return;
	while (wanted && index > max64(added - ENTRIES, 0))
		wanted -= selected(--index, code);
	for (; index < added; index++) {
		const struct entry *entry = &entries[index % ENTRIES];

		if (selected(index, code))
			buffer_hex(result_word(req), entry->data, entry->len);
	}
}
