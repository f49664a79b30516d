/* SPDX-License-Identifier: GPL-2.0-only */
/* What travels on the line, and who is told of it. */
#ifndef SIM_CORE_ITEM_H
#define SIM_CORE_ITEM_H

#include "../lib/util.h"

enum item {
	ITEM_FRAME,
	ITEM_DATA,
	ITEM_REPLY,
	ITEM_ACK,
	ITEM_EVENT,
	ITEM_PROBE,
	ITEM_CONTROL,	/* a lone byte with a meaning, such as EOT */
	ITEM_MALFORMED,
	ITEM_STRAY,
};

/* A view hands this down. */
struct observer {
	void (*note)(struct observer *observer, const char *text);
	void (*item)(struct observer *observer, enum item kind, u8 code, const u8 *data,
		     size_t len);
	/* What the user calls the field at this position, or NULL. */
	const char *(*field_name)(struct observer *observer, int x, int y);
};

static inline void observe_note(struct observer *observer, const char *text)
{
	observer->note(observer, text);
}

static inline void observe_item(struct observer *observer, enum item kind, u8 code,
				const u8 *data, size_t len)
{
	observer->item(observer, kind, code, data, len);
}

#endif
