// SPDX-License-Identifier: GPL-2.0-only
/*
 * Matches what the panel sends with the frames in flight.
 *
 * An ack names nothing and a lost frame draws none, so answers are matched by
 * position, and count for nothing until the positions are proved right: by a
 * reply that names itself, or by every frame having had its answer. Such a reply
 * out of turn proves a loss before it, and that all is in step after it. Anything
 * else unexpected throws away all that is unproved, and the link resynchronises.
 */
#include "link.h"

/* The envelope and ack around a reply's data. */
#define ANSWER_OVERHEAD		48
/* With acks off, how long a final command is given to take effect. */
#define FINAL_WAIT_MS		100
/* Each waits twice as long as the last. */
#define MAX_TAIL_FENCES		3
/* No panel restarts this quickly. */
#define MAX_PAUSE_MS		100

/* A final command is alone in flight, and is not settled by counting. */
static void end_final(struct smartlcd_link *link, struct smartlcd_frame *frame, bool acked)
{
	struct smartlcd_op *op = frame->ops[0];

	frame->op_count = 0;
	smartlcd_frames_abandon(link, NULL);
	smartlcd_link_after_final(link, op, acked);
}

static void lose_step(struct smartlcd_link *link, const char *cause)
{
	if (smartlcd_frame_is(link->cursor, SMARTLCD_FINAL))
		end_final(link, link->cursor, false);
	else
		smartlcd_link_resync(link, cause);
}

/* When the answer at the cursor would be complete, if the panel took no time. */
static ktime_t earliest_answer(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame = link->cursor;

	return max(frame->sent_by, link->answered_at + smartlcd_wire_ns(&link->wire, frame->len)) +
	       smartlcd_wire_ns(&link->wire, frame->answer.len + ANSWER_OVERHEAD);
}

static bool expects_no_ack(struct smartlcd_link *link)
{
	return smartlcd_frame_is(link->cursor, SMARTLCD_FINAL) &&
	       link->params.acks == SMARTLCD_ACKS_OFF;
}

ktime_t smartlcd_confirm_deadline(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame = link->cursor;
	u32 ms = link->timeout_ms;

	if (!frame)
		return SMARTLCD_NEVER;
	if (expects_no_ack(link))
		ms = FINAL_WAIT_MS;
	else if (!smartlcd_frame_is(frame, SMARTLCD_INTERACTIVE))
		ms += frame->answer.extra_ms;
	return ktime_add_ms(earliest_answer(link), ms) + smartlcd_wire_ns(&link->wire, link->heard);
}

/*
 * When to ask whether something was lost, ahead of the timeout. A slow panel just answers
 * that in turn. It is not done twice for an op, nor for one that could not be sent again.
 */
ktime_t smartlcd_confirm_overdue(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame;
	unsigned int i;

	if (!link->cursor || link->alone || link->tail_fences >= MAX_TAIL_FENCES ||
	    link->cursor->answer.extra_ms)
		return SMARTLCD_NEVER;
	list_for_each_entry(frame, &link->frames, node)
		for (i = 0; i < frame->op_count; i++)
			if (frame->ops[i]->traits & SMARTLCD_ONCE || frame->ops[i]->lost_early)
				return SMARTLCD_NEVER;
	return max(earliest_answer(link), smartlcd_last_frame(link)->sent_by) +
	       (smartlcd_pacer_rto(&link->pacer, link->timeout_ms) << link->tail_fences);
}

void smartlcd_confirm_timeout(struct smartlcd_link *link)
{
	struct smartlcd_frame *frame = link->cursor;

	/* Its ack may be minutes away. If the panel answers a poll first, it never got it. */
	if (smartlcd_frame_is(frame, SMARTLCD_INTERACTIVE)) {
		smartlcd_link_poll(link, SMARTLCD_GOAL_SYNC, frame->answer.extra_ms);
		return;
	}
	if (!frame->answer.nak_is_good && !expects_no_ack(link))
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
	bool shared = frame->op_count > 1;
	u32 len = msg->len, offset;
	unsigned int i;

	if (!frame->op_count)
		return;
	/* A read-back that is joined just differs. */
	frame->joined = msg->joined && !frame->checks;
	offset = shared ? 0 : frame->offset * (len / frame->units);
	if (shared)
		len = smartlcd_region_at(msg->address)->width;

	for (i = 0; i < frame->op_count; i++) {
		struct smartlcd_op *op = frame->ops[i];
		const u8 *data = msg->data + (shared ? op->first - msg->address : 0);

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
		/* A refused request names nothing, so a fence must do its job. */
		if (frame->answer.named && list_is_last(&frame->node, &link->frames))
			link->fence_due = SMARTLCD_FENCE_NEXT;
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

static bool has_paused(struct smartlcd_link *link)
{
	return link->env->now > ktime_add_ms(earliest_answer(link), MAX_PAUSE_MS);
}

/* The frame that @msg names, if all before it can be given up without resynchronising. */
static struct smartlcd_frame *find_named(struct smartlcd_link *link, const struct smartlcd_msg *msg)
{
	struct smartlcd_frame *frame = link->cursor;

	if (!frame || msg->kind != SMARTLCD_MSG_REPLY ||
	    (msg->code == link->last_reply.code && msg->address == link->last_reply.address))
		return NULL;
	list_for_each_entry_from(frame, &link->frames, node) {
		if (!frame->answer.named || !(frame->awaited & SMARTLCD_REPLY) ||
		    !reply_matches(&frame->answer, msg))
			continue;
		/* After a pause it may have restarted, and later answers would hide that. */
		if (has_paused(link) &&
		    (frame->op_count || !list_is_last(&frame->node, &link->frames) ||
		     !list_empty(&link->checks)))
			break;
		return frame;
	}
	return NULL;
}

static void skip_to(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	smartlcd_trace(link->env, STATE, .name = "loss", .cause = "a reply out of turn");
	link->env->stats[SMARTLCD_STAT_TIMEOUTS]++;
	if (has_paused(link))
		link->ops->resumed(link->data, false);
	smartlcd_frames_count_loss(link, frame);
	smartlcd_frames_abandon(link, frame);
	frame->awaited &= ~SMARTLCD_ACK_FIRST;
	smartlcd_pacer_lost(&link->pacer);
}

static void note_answer(struct smartlcd_link *link, struct smartlcd_frame *frame,
			const struct smartlcd_msg *msg)
{
	ktime_t now = link->env->now;
	unsigned int i;

	if (!frame->answer.extra_ms)
		smartlcd_pacer_answered(&link->pacer, frame->sent_by, link->timeout_ms);
	link->tail_fences = 0;
	if (msg->kind == SMARTLCD_MSG_REPLY) {
		link->last_reply.code = msg->code;
		link->last_reply.address = msg->address;
	}

	/* The panel has the frame, so the wire cannot be busy for longer than the rest takes. */
	link->answered_at = now;
	link->heard = 0;
	link->wire.idle_at = min(link->wire.idle_at,
				 now + smartlcd_wire_ns(&link->wire, link->cost - frame->cost_end));

	if (!(frame->awaited & SMARTLCD_REPLY))
		for (i = 0; i < frame->op_count; i++)
			frame->ops[i]->answered = !frame->refused;
	smartlcd_frames_advance(link, frame);
}

/* Every frame has had its answer, of which @frame's was the last. */
static void all_answered(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	bool has_fences = smartlcd_link_can(link, SMARTLCD_FENCE);
	bool slow = frame->slow && !frame->refused, refused = frame->refused;
	u32 extra_ms = frame->answer.extra_ms;

	/* A poll does a fence's job, but nobody should wait for the operator. */
	if (!slow || !has_fences || smartlcd_frame_is(frame, SMARTLCD_INTERACTIVE))
		smartlcd_frames_confirm(link, NULL);
	if (slow)
		smartlcd_link_poll(link, SMARTLCD_GOAL_POLL, extra_ms);
	else if (refused && !has_fences)	/* a damaged frame may draw two NAKs */
		smartlcd_link_poll(link, SMARTLCD_GOAL_SYNC, 0);
}

void smartlcd_confirm_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg)
{
	struct smartlcd_frame *frame = link->cursor;

	if (msg->kind == SMARTLCD_MSG_JUNK || msg->kind == SMARTLCD_MSG_BAD) {
		/* Noise can look like an ack; a fence shows whether there was one too many. */
		if (frame && !link->fence_due && !frame->slow &&
		    !smartlcd_frame_is(frame, SMARTLCD_FINAL) &&
		    smartlcd_last_frame(link)->room && !smartlcd_last_frame(link)->answer.named &&
		    smartlcd_link_can(link, SMARTLCD_FENCE))
			link->fence_due = SMARTLCD_FENCE_SOON;
		return;
	}
	if (msg->kind != SMARTLCD_MSG_REPLY && link->params.acks == SMARTLCD_ACKS_OFF)
		return;

	if (!frame || !take_part(link, frame, msg)) {
		frame = find_named(link, msg);
		if (!frame) {
			lose_step(link, "unexpected answer");
			return;
		}
		skip_to(link, frame);
		take_part(link, frame, msg);
	}
	if (smartlcd_frame_is(frame, SMARTLCD_FINAL) && !frame->refused) {
		end_final(link, frame, true);
		return;
	}

	note_answer(link, frame, msg);
	if (frame->confirmed || (frame->answer.named && msg->kind == SMARTLCD_MSG_REPLY))
		smartlcd_frames_confirm(link, frame);
	else if (!link->cursor && !link->fence_due)
		all_answered(link, frame);
}
