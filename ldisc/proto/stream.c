// SPDX-License-Identifier: GPL-2.0-only
/* Cuts received bytes into messages, and finds the next frame after a bad one. */
#include "proto.h"

size_t smartlcd_stream_feed(struct smartlcd_stream *stream, const u8 *bytes, size_t len)
{
	if (stream->start) {
		stream->end -= stream->start;
		memmove(stream->buf, stream->buf + stream->start, stream->end);
		stream->start = 0;
	}
	len = min_t(size_t, len, stream->size - stream->end);
	memcpy(stream->buf + stream->end, bytes, len);
	stream->end += len;
	return len;
}

bool smartlcd_stream_next(struct smartlcd_stream *stream, const struct smartlcd_proto *proto,
			  struct smartlcd_params *params, struct smartlcd_msg *msg)
{
	size_t len = stream->end - stream->start;
	size_t used;

	if (!len) {
		stream->broken = false;
		return false;
	}

	memset(msg, 0, sizeof(*msg));
	used = proto->parse(params, stream->buf + stream->start, len, stream->rescan, msg);
	if (!used) {
		if (!stream->broken && len < SMARTLCD_STREAM_MAX)
			return false;
		msg->kind = SMARTLCD_MSG_BAD;
		used = len;
	}

	if (msg->kind == SMARTLCD_MSG_BAD) {
		/* A good frame may start anywhere inside the bad one. */
		stream->rescan = max_t(size_t, stream->rescan, used);
		used = 1;
	}
	if (msg->kind == SMARTLCD_MSG_JUNK)
		msg->len = stream->rescan ? 0 : used;
	stream->start += used;
	stream->rescan -= min_t(size_t, stream->rescan, used);
	return true;
}
