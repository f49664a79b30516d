// SPDX-License-Identifier: GPL-2.0-only
/* The frames in flight, and what becomes of their ops when they are confirmed or given up. */
#include <linux/slab.h>

#include "link.h"

/* The window grows by one byte for this many confirmed. */
#define GROWTH_DIVISOR		16

struct smartlcd_frame *smartlcd_frame_new(unsigned int room)
{
	struct smartlcd_frame *frame = kzalloc(struct_size(frame, ops, room), GFP_KERNEL);

	if (frame) {
		INIT_LIST_HEAD(&frame->node);
		frame->room = room;
	}
	return frame;
}

static void free_frame(struct smartlcd_frame *frame)
{
	list_del(&frame->node);
	kfree(frame);
}

/* Moves the cursor to the first frame from @frame on that awaits something. */
void smartlcd_frames_advance(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	link->cursor = NULL;
	list_for_each_entry_from(frame, &link->frames, node) {
		if (!frame->awaited)
			continue;
		link->cursor = frame;
		if (frame->answer.unsized)
			link->params.storage_len = frame->answer.len;
		break;
	}
}

/* Sends @packet, which is in the wire's reserved room, and starts to await its answer. */
void smartlcd_frames_add(struct smartlcd_link *link, struct smartlcd_frame *frame,
			 const struct smartlcd_packet *packet, u32 address)
{
	const struct smartlcd_answer *answer = &packet->answer;
	u32 cost = packet->len;

	frame->answer = *answer;
	frame->awaited = answer->parts;
	frame->len = packet->len;

	/* A read-back is answered while the next writes, as long as the last, go out. */
	if (answer->parts & SMARTLCD_REPLY && !answer->text && !frame->checks)
		cost += answer->len;
	smartlcd_wire_commit(&link->wire, packet->len, cost);
	link->cost += cost;
	frame->cost_end = link->cost;
	frame->sent_by = link->wire.idle_at;

	list_move_tail(&frame->node, &link->frames);
	if (!link->cursor) {
		link->heard = 0;
		smartlcd_frames_advance(link, frame);
	}
	link->unconfirmed += frame->len;
	if (!link->unfenced)
		link->unfenced_since = frame->sent_by;
	link->unfenced += frame->len;

	link->env->stats[SMARTLCD_STAT_TX_FRAMES]++;
	smartlcd_trace(link->env, TX, .code = answer->code, .address = address, .len = packet->len);
}

static void settle_op(struct smartlcd_link *link, struct smartlcd_frame *frame,
		      struct smartlcd_op *op, int err)
{
	if (err && err != -EAGAIN && !(op->traits & SMARTLCD_ONCE))
		smartlcd_trace(link->env, RETRY, .code = frame->answer.code,
			       .address = op->cmd.address, .error = err);
	if (!op->caller->internal || smartlcd_op_stores(op))
		link->resyncs = 0;
	/* A probe may have to say these again. */
	if (!err && op->cmd.verb == SMARTLCD_FREEZE)
		link->params.frozen = op->cmd.arg[0];
	if (!err && op->cmd.verb == SMARTLCD_SLEEP)
		link->params.asleep = op->cmd.arg[0];
	smartlcd_queue_settle(link->queue, op, frame->offset,
			      frame->op_count > 1 ? 1 : frame->units, err);
}

/* One loss may be noise, which a small window would not help. The same one again is not. */
static void shrink_window(struct smartlcd_link *link, bool again)
{
	link->window_now = max(link->window_now / 2,
			       again ? 0 : min(link->window_now, link->window / 2));
}

/* What @op has come to, now that @frame's answer is proved to be its own. */
static int outcome(struct smartlcd_link *link, struct smartlcd_frame *frame, struct smartlcd_op *op)
{
	bool differs = op->differs;

	op->differs = false;
	if (frame->refused) {
		op->edited = false;
		return -EREMOTEIO;
	}
	/* A value may also just look like a frame, and then it will again. */
	if (frame->joined && !op->doubted) {
		op->doubted = true;
		return -EAGAIN;
	}
	if (!differs)
		return link->ops->wants_reread(link->data, op) ? -EIO : 0;

	/* A restore has crossed an edit, which it now sends instead. */
	if (op->caller->internal && op->overtaken)
		return -EAGAIN;
	/* Whether or not ours arrived first, the operator's value stands. */
	if (op->edited) {
		op->overtaken = true;
		op->unverified = true;
		return 0;
	}
	if (op->traits & SMARTLCD_LAGS && !frame->rechecks) {
		op->recheck = true;
		link->hold_until = ktime_add_ms(link->env->now, SMARTLCD_LAG_MS);
		return -EAGAIN;
	}
	return frame->rechecks && !(op->traits & SMARTLCD_LAGS) ? -EAGAIN : -EIO;
}

static void confirm_frame(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	bool lost = false, again = false;
	unsigned int i;
	int err;

	frame->confirmed = true;
	link->unconfirmed -= frame->len;
	link->window_full = false;
	link->window_now = min(link->window,
			       link->window_now + DIV_ROUND_UP(frame->len, GROWTH_DIVISOR));

	for (i = 0; i < frame->op_count; i++) {
		struct smartlcd_op *op = frame->ops[i];

		err = outcome(link, frame, op);
		/* With acks off, that is how a lost write shows. */
		if (err == -EIO && frame->checks) {
			lost = true;
			again |= op->refusals;
		}
		/* A panel that missed the head of a frame may refuse the rest. */
		if (!err && op->refusals && !link->pacer.has_fences)
			smartlcd_pacer_lost(&link->pacer);
		settle_op(link, frame, op, err);
	}
	frame->op_count = 0;
	smartlcd_pacer_tried(&link->pacer, frame->needs, !lost && !frame->refused);
	if (lost) {
		shrink_window(link, again);
		smartlcd_pacer_lost(&link->pacer);
	}
}

/* The answers up to that of @last, or all if it is NULL, are proved right. */
void smartlcd_frames_confirm(struct smartlcd_link *link, struct smartlcd_frame *last)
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
	if (smartlcd_link_is_idle(link)) {
		link->unfenced = 0;
		link->window_full = false;
		link->env->ops->progress(link->env);
	}
}

/*
 * Something was lost before the frame @before, or if that is NULL, from the oldest burst
 * that is unconfirmed. Returns whether its ops have failed so often that they were isolated.
 */
bool smartlcd_frames_count_loss(struct smartlcd_link *link, struct smartlcd_frame *before)
{
	struct smartlcd_frame *frame;
	u8 losses = 0, needs = 0;
	unsigned int i;

	list_for_each_entry(frame, &link->frames, node) {
		if (frame == before)
			break;
		for (i = 0; i < frame->op_count; i++) {
			frame->ops[i]->loss_counts = true;
			frame->ops[i]->lost_early |= before && link->tail_fences;
			losses = max(losses, frame->ops[i]->losses);
			needs |= frame->needs;
		}
		if (frame->answer.named && !frame->confirmed)
			break;
	}
	/* A slow command's read-back waits for the poll, and it is that which has failed. */
	if (link->phase == SMARTLCD_PHASE_POLL)
		list_for_each_entry(frame, &link->checks, node)
			frame->ops[0]->loss_counts = true;
	smartlcd_pacer_tried(&link->pacer, needs, false);
	if (link->unconfirmed)
		shrink_window(link, losses || !before);
	return losses >= SMARTLCD_ISOLATE_AFTER;
}

static void abandon_frame(struct smartlcd_link *link, struct smartlcd_frame *frame)
{
	struct smartlcd_op *op;
	unsigned int i;

	if (!frame->confirmed)
		link->unconfirmed -= frame->len;
	for (i = frame->op_count; i--;) {
		op = frame->ops[i];
		/* Flash wears, so it is read before it is written again. */
		op->recheck = op->cmd.verb == SMARTLCD_FLASH_WRITE;
		/* No second attempt could be verified either, and it would undo the edit. */
		settle_op(link, frame, op, op->edited && op->unverified ? 0 : -ETIMEDOUT);
	}
	free_frame(frame);
}

/* Gives up the frames before @before, or all if it is NULL. Returns the length of the longest. */
u32 smartlcd_frames_abandon(struct smartlcd_link *link, struct smartlcd_frame *before)
{
	struct list_head *end = before ? &before->node : &link->frames;
	struct smartlcd_frame *frame, *prev;
	u32 longest = 0;

	/* Backwards, because each retry goes to the front of its queue. */
	if (!before) {
		list_for_each_entry_safe_reverse(frame, prev, &link->checks, node)
			abandon_frame(link, frame);
		link->unfenced = 0;
		link->fence_due = SMARTLCD_FENCE_NOT_DUE;
	}
	while (end->prev != &link->frames) {
		frame = list_entry(end->prev, struct smartlcd_frame, node);
		longest = max(longest, frame->len);
		abandon_frame(link, frame);
	}
	link->cursor = before;
	link->window_full = false;
	link->tail_fences = 0;
	return longest;
}
