// SPDX-License-Identifier: GPL-2.0-only
/* Takes bytes and the passing of time to the part of the link that is waiting for them. */
#include <linux/slab.h>

#include "link.h"

/* Bytes reach us in bursts, a UART's FIFO at a time. */
#define RX_BURST	64
/* So many bytes of events may delay an answer before that counts against it. */
#define MAX_HEARD	512

static void trace_message(struct smartlcd_link *link, const struct smartlcd_msg *msg)
{
	static const char * const names[] = {
		[SMARTLCD_MSG_JUNK] = "junk",
		[SMARTLCD_MSG_BAD] = "bad_frame",
		[SMARTLCD_MSG_ACK] = "ack",
		[SMARTLCD_MSG_NAK] = "nak",
	};

	smartlcd_trace(link->env, RX, .code = msg->code, .address = msg->address, .len = msg->len,
		       .name = msg->kind < ARRAY_SIZE(names) ? names[msg->kind] : NULL);
}

static void dispatch(struct smartlcd_link *link, struct smartlcd_msg *msg)
{
	trace_message(link, msg);
	if (msg->kind == SMARTLCD_MSG_EVENT) {
		link->ops->event(link->data, msg);
		return;
	}

	if (msg->kind == SMARTLCD_MSG_BAD)
		link->env->stats[SMARTLCD_STAT_BAD_FRAMES]++;
	if (msg->kind == SMARTLCD_MSG_JUNK)
		link->env->stats[SMARTLCD_STAT_STRAY_BYTES] += msg->len;
	/* If a reboot has lost a frame, that shows by itself. */
	if (msg->greeting && ktime_after(link->env->now, link->greeting_until)) {
		link->ops->greeted(link->data);
		if (link->phase == SMARTLCD_PHASE_RUN)
			return;
	}
	/* No answer comes before the echo of its question, and one that does may be part of it. */
	if (smartlcd_wire_awaits_echo(&link->wire) ||
	    (link->wire.garbled && link->phase == SMARTLCD_PHASE_RUN))
		return;

	if (link->phase == SMARTLCD_PHASE_RUN)
		smartlcd_confirm_receive(link, msg);
	else if (msg->kind != SMARTLCD_MSG_JUNK && msg->kind != SMARTLCD_MSG_BAD)
		smartlcd_probe_receive(link, msg);
}

static void parse_rx(struct smartlcd_link *link)
{
	struct smartlcd_msg msg;

	while (smartlcd_stream_next(&link->rx, link->proto, &link->params, &msg))
		dispatch(link, &msg);
}

static void give_up_rx(struct smartlcd_link *link)
{
	smartlcd_stream_break(&link->rx);
	parse_rx(link);
}

/* Only a long frame takes memory. Without any, it is a bad frame like another. */
static void make_room(struct smartlcd_link *link)
{
	struct smartlcd_stream *rx = &link->rx;
	u8 *buf;

	if (rx->buf != link->short_rx || rx->end - rx->start + SMARTLCD_ECHO_PROOF <= rx->size)
		return;
	buf = kmalloc(SMARTLCD_STREAM_MAX, GFP_KERNEL);
	if (!buf) {
		give_up_rx(link);
		return;
	}
	rx->buf = memcpy(buf, link->short_rx, sizeof(link->short_rx));
	rx->size = SMARTLCD_STREAM_MAX;
}

/* Goes back to the short buffer. Whatever a long one holds is dropped. */
void smartlcd_link_free_rx(struct smartlcd_link *link)
{
	if (link->rx.buf == link->short_rx)
		return;
	kfree(link->rx.buf);
	link->rx = (struct smartlcd_stream) {
		.buf = link->short_rx, .size = sizeof(link->short_rx),
	};
}

/* Returns how many of @bytes it has dealt with. */
static size_t feed(struct smartlcd_link *link, const u8 *bytes, size_t len)
{
	u8 foreign[SMARTLCD_ECHO_PROOF];

	if (smartlcd_wire_awaits_echo(&link->wire)) {
		len = smartlcd_wire_cancel_echo(&link->wire, *bytes, foreign);
		smartlcd_stream_feed(&link->rx, foreign, len);
		return 1;
	}
	return smartlcd_stream_feed(&link->rx, bytes, len);
}

void smartlcd_link_receive(struct smartlcd_link *link, const u8 *bytes, size_t len)
{
	struct smartlcd_msg damage = { .kind = SMARTLCD_MSG_JUNK };
	size_t taken;

	link->env->stats[SMARTLCD_STAT_RX_BYTES] += len;
	link->heard = min_t(size_t, link->heard + len, MAX_HEARD);
	if (link->phase == SMARTLCD_PHASE_HELD)
		return;
	if (!bytes) {
		link->env->stats[SMARTLCD_STAT_LINE_ERRORS]++;
		give_up_rx(link);
		dispatch(link, &damage);
		return;
	}

	if (smartlcd_probe_finds_echo(link, bytes, len))
		return;

	/* A message may change the phase. */
	for (; len; bytes += taken, len -= taken) {
		if (link->phase == SMARTLCD_PHASE_RAW) {
			link->env->ops->raw(link->env, bytes, len);
			return;
		}
		taken = feed(link, bytes, len);
		parse_rx(link);
		make_room(link);
	}
	/* Sooner than a frame times out, as its answer may be hiding in the partial one. */
	link->rx_deadline = link->env->now + smartlcd_wire_ns(&link->wire, RX_BURST) +
			    (u64)link->timeout_ms * NSEC_PER_MSEC / 2;
}

/* Gives up what has been waited for long enough. */
void smartlcd_link_expire(struct smartlcd_link *link)
{
	ktime_t now = link->env->now;

	link->params.baud = link->wire.baud;
	if (smartlcd_stream_is_partial(&link->rx) && now >= link->rx_deadline)
		give_up_rx(link);
	if (!smartlcd_stream_is_partial(&link->rx))
		smartlcd_link_free_rx(link);
	if (link->phase == SMARTLCD_PHASE_RUN && now >= smartlcd_confirm_deadline(link))
		smartlcd_confirm_timeout(link);
	if (smartlcd_link_is_probing(link))
		smartlcd_probe_run(link);
}

ktime_t smartlcd_link_deadline(struct smartlcd_link *link)
{
	ktime_t at = SMARTLCD_NEVER;

	if (link->phase == SMARTLCD_PHASE_RUN)
		at = min(smartlcd_confirm_deadline(link), link->send_at);
	else if (smartlcd_link_is_probing(link))
		at = link->probe.deadline;
	return smartlcd_stream_is_partial(&link->rx) ? min(at, link->rx_deadline) : at;
}
