// SPDX-License-Identifier: GPL-2.0-only
#include <assert.h>

#include "codec.h"

void receiver_init(struct receiver *rx, const struct smartlcd_proto *proto, unsigned int framing)
{
	memset(rx, 0, offsetof(struct receiver, got));
	rx->proto = proto;
	rx->params.framing = framing;
	rx->stream.buf = rx->buf;
	rx->stream.size = sizeof(rx->buf);
}

/* Once @got is full, the newest message replaces the last. */
static void collect(struct receiver *rx)
{
	struct smartlcd_msg msg;
	struct received *got;

	while (smartlcd_stream_next(&rx->stream, rx->proto, &rx->params, &msg)) {
		if (msg.kind == SMARTLCD_MSG_JUNK || msg.kind == SMARTLCD_MSG_BAD) {
			rx->noise++;
			continue;
		}
		rx->count += rx->count < MAX_RECEIVED;
		got = &rx->got[rx->count - 1];
		got->msg = msg;
		got->msg.data = got->data;
		if (msg.len) {
			assert(msg.data >= rx->stream.buf &&
			       msg.data + msg.len <= rx->stream.buf + rx->stream.start);
			memcpy(got->data, msg.data, msg.len);
		}
	}
}

void receive(struct receiver *rx, const void *bytes, size_t len)
{
	size_t done, taken;

	for (done = 0; done < len; done += taken) {
		taken = smartlcd_stream_feed(&rx->stream, (const u8 *)bytes + done, len - done);
		assert(taken);
		collect(rx);
	}
}

void receive_timeout(struct receiver *rx)
{
	smartlcd_stream_break(&rx->stream);
	collect(rx);
	assert(!smartlcd_stream_is_partial(&rx->stream));
}

bool same_message(const struct smartlcd_msg *a, const struct smartlcd_msg *b)
{
	return a->kind == b->kind && a->code == b->code && a->address == b->address &&
	       a->len == b->len && !memcmp(a->data, b->data, a->len) &&
	       !memcmp(&a->event, &b->event, sizeof(a->event));
}
