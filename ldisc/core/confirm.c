// SPDX-License-Identifier: GPL-2.0-only
/*
 * Matches what the panel sends with the frames in flight.
 *
 * An ack names nothing and a lost frame draws none, so answers are matched by
 * position, and count for nothing until the positions are proved right: by a
 * reply that names itself, or by every frame having had its answer. Anything
 * unexpected throws away all that is unproved, and the link resynchronises.
 */
#include <linux/slab.h>

#include "link.h"

/* The envelope and ack around a reply's data. */
#define ANSWER_OVERHEAD		48
/* With acks off, how long a final command is given to take effect. */
#define FINAL_WAIT_MS		100
/* The window grows by one byte for this many confirmed. */
#define GROWTH_DIVISOR		16

static struct smartlcd_op *final_op(struct smartlcd_frame *frame)
{
	return frame && frame->op_count && frame->ops[0]->traits & SMARTLCD_FINAL ?
	       frame->ops[0] : NULL;
}

static void free_frame(struct smartlcd_frame *frame)
{
	list_del(&frame->node);
	kfree(frame);
}

static void settle_op(struct smartlcd_link *link, struct smartlcd_frame *frame,
		      struct smartlcd_op *op, int err)
{
	if (err && !(op->traits & SMARTLCD_ONCE))
		smartlcd_trace(link->env, RETRY, .code = frame->answer.code,
			       .address = op->cmd.address, .error = err);
	if (!op->caller->internal || smartlcd_op_stores(op))
		link->stumbles = 0;
	smartlcd_queue_settle(link->queue, op, frame->offset,
			      frame->op_count > 1 ? 1 : frame->units, err);
}

static void shrink_window(struct smartlcd_link *link)
{
	link->window_now /= 2;
}

static void confirm_frame(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	bool differs = false;
	unsigned int i;
	int err;

	frame->confirmed = true;
	link->unconfirmed -= frame->len;
	link->window_full = false;
	link->window_now = min(link->window,
			       link->window_now + DIV_ROUND_UP(frame->len, GROWTH_DIVISOR));

	for (i = 0; i < frame->op_count; i++) {
		struct smartlcd_op *op = frame->ops[i];

		differs |= op->differs;
		if (frame->refused)
			err = -EREMOTEIO;
		else if (op->differs || link->ops->doubts(link->data, op))
			err = -EIO;
		else
			err = 0;
		op->differs = false;
		settle_op(link, frame, op, err);
	}
	frame->op_count = 0;
	/* With acks off, that is how a lost write shows. */
	if (differs)
		shrink_window(link);
}

static void confirm_through(struct smartlcd_link *link, struct smartlcd_frame *last)
{
	struct smartlcd_frame *frame, *next;
	bool stop;

	list_for_each_entry_safe(frame, next, &link->frames, node) {
		stop = frame == last;
		if (!frame->confirmed)
			confirm_frame(link, frame);
		if (!frame->awaited)
			free_frame(frame);
		if (stop)
			break;
	}
	if (list_empty(&link->frames)) {
		link->unmarked = 0;
		link->window_full = false;
		link->env->ops->progress(link->env);
	}
}

/* Gives up every frame in flight. Returns the length of the longest. */
u32 smartlcd_confirm_abandon(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame, *prev;
	u32 longest = 0;
	unsigned int i;

	/* Backwards, because each retry goes to the front of its queue. */
	list_for_each_entry_safe_reverse(frame, prev, &link->frames, node) {
		longest = max(longest, frame->len);
		for (i = frame->op_count; i--;)
			settle_op(link, frame, frame->ops[i], -ETIMEDOUT);
		free_frame(frame);
	}
	link->cursor = NULL;
	link->unconfirmed = 0;
	link->unmarked = 0;
	link->mark_due = SMARTLCD_MARK_NOT_DUE;
	link->window_full = false;
	return longest;
}

/* The fault lies in the oldest unconfirmed burst. Returns whether that has failed before. */
static bool blame_first_burst(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame;
	bool again = false;
	unsigned int i;

	list_for_each_entry(frame, &link->frames, node) {
		for (i = 0; i < frame->op_count; i++) {
			frame->ops[i]->blamed = true;
			again |= frame->ops[i]->losses >= SMARTLCD_SUSPECT_LOSSES;
		}
		if (frame->answer.named && !frame->confirmed)
			break;
	}
	return again;
}

/* A final command is alone in flight, and is not settled by counting. */
static void end_final(struct smartlcd_link *link, struct smartlcd_frame *frame, bool acked)
{
	struct smartlcd_op *op = final_op(frame);

	frame->op_count = 0;
	smartlcd_confirm_abandon(link);
	smartlcd_link_after_final(link, op, acked);
}

static void lose_step(struct smartlcd_link *link, const char *cause)
{
	bool again;

	if (final_op(link->cursor)) {
		end_final(link, link->cursor, false);
		return;
	}

	smartlcd_trace(link->env, STATE, .name = "resync", .cause = cause);
	if (link->unconfirmed)
		shrink_window(link);
	/* What keeps failing may mean that the panel's settings are not what we learnt. */
	again = blame_first_burst(link);
	smartlcd_link_resync(link, smartlcd_confirm_abandon(link), again);
}

ktime_t smartlcd_confirm_deadline(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame = link->cursor;
	ktime_t sent;

	if (!frame)
		return SMARTLCD_NEVER;
	sent = max(frame->sent_by,
		   ktime_add_ns(link->answered_at, smartlcd_wire_ns(&link->wire, frame->len)));
	if (final_op(frame) && link->params.acks == SMARTLCD_ACKS_OFF)
		return ktime_add_ms(sent, FINAL_WAIT_MS);
	return ktime_add_ns(ktime_add_ms(sent, link->timeout_ms + frame->answer.extra_ms),
			    smartlcd_wire_ns(&link->wire, frame->answer.len + ANSWER_OVERHEAD));
}

void smartlcd_confirm_timeout(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame = link->cursor;

	if (!frame->answer.nak_is_good &&
	    !(final_op(frame) && link->params.acks == SMARTLCD_ACKS_OFF))
		link->env->stats[SMARTLCD_STAT_TIMEOUTS]++;
	lose_step(link, "no answer");
}

static bool reply_matches(const struct smartlcd_answer *answer, const struct smartlcd_msg *msg)
{
	if (msg->code != answer->code || (answer->named && msg->address != answer->address))
		return false;
	return answer->text ? msg->len <= answer->len : msg->len == answer->len;
}

static bool holds(struct smartlcd_op *op, u32 offset, const u8 *data, u32 len, bool text)
{
	/* A setting's value is its argument. */
	if (op->cmd.verb <= SMARTLCD_LAST_SETTING)
		return smartlcd_get_be(data, len) == op->cmd.arg[0];
	if (text && len != op->cmd.len)
		return false;
	return !memcmp(op->cmd.data + offset, data, len);
}

/* Shares a reply out among the frame's ops. None of it is believed until it is confirmed. */
static void take_reply(struct smartlcd_frame *frame, const struct smartlcd_msg *msg)
{
	u32 unit, len, offset;
	unsigned int i;

	if (!frame->op_count)
		return;
	unit = msg->len / frame->units;
	len = frame->op_count > 1 ? unit : msg->len;
	offset = frame->offset * unit;

	for (i = 0; i < frame->op_count; i++) {
		struct smartlcd_op *op = frame->ops[i];
		const u8 *data = msg->data + i * unit;

		if (frame->checks) {
			op->differs = !holds(op, offset, data, len, frame->answer.text);
		} else if (!WARN_ON_ONCE(op->cmd.len + offset + len > op->size)) {
			memcpy(smartlcd_op_reply(op) + offset, data, len);
			op->reply_len = offset + len;
		}
	}
}

/* Returns whether @msg can be the next part of @frame's answer, and if so takes it. */
static bool take_part(struct smartlcd_link *link, struct smartlcd_frame *frame,
		      const struct smartlcd_msg *msg)
{
	u8 part = frame->awaited & -frame->awaited;

	if (msg->kind == SMARTLCD_MSG_NAK) {
		if (frame->awaited != frame->answer.parts || !frame->op_count)
			return false;
		frame->awaited = 0;
		frame->refused = !frame->answer.nak_is_good;
		link->env->stats[SMARTLCD_STAT_NAKS] += frame->refused;
		/* A refused request names nothing, so a mark must do its job. */
		if (frame->answer.named && list_is_last(&frame->node, &link->frames))
			link->mark_due = SMARTLCD_MARK_NEXT;
		return true;
	}

	if (msg->kind == SMARTLCD_MSG_ACK) {
		if (part == SMARTLCD_REPLY || frame->answer.nak_is_good)
			return false;
	} else {
		if (part != SMARTLCD_REPLY || !reply_matches(&frame->answer, msg))
			return false;
		take_reply(frame, msg);
	}
	frame->awaited &= ~part;
	return true;
}

/* @frame's answer is the next to come. */
void smartlcd_confirm_await(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	link->cursor = frame;
	if (frame->answer.unsized)
		link->params.storage_len = frame->answer.len;
}

static void advance(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	struct smartlcd_frame *next = frame;
	unsigned int i;

	/* The panel has the frame, so the wire cannot be busy for longer than the rest takes. */
	link->answered_at = link->env->now;
	link->wire.idle_at = min(link->wire.idle_at,
				 ktime_add_ns(link->answered_at,
					      smartlcd_wire_ns(&link->wire,
							       link->cost - frame->cost_end)));

	if (!(frame->awaited & SMARTLCD_REPLY))
		for (i = 0; i < frame->op_count; i++)
			frame->ops[i]->answered = !frame->refused;

	link->cursor = NULL;
	list_for_each_entry_from(next, &link->frames, node) {
		if (next->awaited) {
			smartlcd_confirm_await(link, next);
			break;
		}
	}
}

void smartlcd_confirm_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg)
{
	struct smartlcd_frame *frame = link->cursor;

	if (msg->kind == SMARTLCD_MSG_JUNK || msg->kind == SMARTLCD_MSG_BAD) {
		/* Noise can look like an ack; a mark shows whether there was one too many. */
		if (link->unmarked && !link->mark_due && !final_op(frame) &&
		    smartlcd_link_can(link, SMARTLCD_FENCE))
			link->mark_due = SMARTLCD_MARK_SOON;
		return;
	}
	if (msg->kind != SMARTLCD_MSG_REPLY && link->params.acks == SMARTLCD_ACKS_OFF)
		return;

	if (!frame || !take_part(link, frame, msg)) {
		lose_step(link, "unexpected answer");
		return;
	}
	if (final_op(frame) && !frame->refused) {
		end_final(link, frame, true);
		return;
	}

	advance(link, frame);
	if (frame->confirmed || (frame->answer.named && msg->kind == SMARTLCD_MSG_REPLY))
		confirm_through(link, frame);
	else if (!link->cursor && !link->mark_due)
		confirm_through(link, NULL);
}
