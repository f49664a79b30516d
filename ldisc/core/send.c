// SPDX-License-Identifier: GPL-2.0-only
/*
 * Puts ops on the line: enough to keep it busy, and no more than the window allows.
 *
 * The functions here return 0 if there may be more to send, EAGAIN if the panel
 * is awaited, EBUSY if the time in @send_at is, or ENOMEM.
 */
#include <linux/slab.h>

#include "link.h"

/*
 * How far ahead of the wire we run. What is handed to the tty cannot be
 * overtaken or replaced, so this is as little as covers the timer's lateness.
 */
#define LEAD_NS			(8 * NSEC_PER_MSEC)
/* A frame that can be split stays well within a panel's shortest packet timeout. */
#define FRAME_MS		250
#define MIN_PIECE		64
/* Storage, and whatever must cross the line twice, keeps it from other callers this long. */
#define SHARED_FRAME_MS		22
/* Frames are gathered for one write to the tty until they come to this. */
#define WRITE_BYTES		1024
/* Each quarter of the window is confirmed by a fence while the rest is on its way. */
#define FENCES_PER_WINDOW	4
#define MIN_BURST		128
/* Nor does a trickle of writes wait longer than this for its fence. */
#define BURST_NS		(50 * NSEC_PER_MSEC)
/* A run's values are put together in the wire's room, behind the frame that they go into. */
#define VALUES_AT		(SMARTLCD_RUN_BYTES + 2 * SMARTLCD_SMALL_FRAME)
#define MERGE_ROOM		(VALUES_AT + SMARTLCD_RUN_VALUES - SMARTLCD_FRAME_MAX)
#define NO_MEMORY_RETRY_MS	100
/* How many timeouts a handshake's reply may straggle by. */
#define GREETING_TIMEOUTS	30

static int wait_until(struct smartlcd_link *link, ktime_t at)
{
	if (link->env->now >= at)
		return 0;
	link->send_at = at;
	return -EBUSY;
}

static int wait_for_gap(struct smartlcd_link *link, u32 gap_ns)
{
	return gap_ns ? wait_until(link, smartlcd_link_busy_until(link) + gap_ns) : 0;
}

/* A reply that two frames in flight could have drawn would prove nothing about either. */
static bool is_name_taken(struct smartlcd_link *link, const struct smartlcd_answer *answer)
{
	struct smartlcd_frame *frame;

	if (!answer->named)
		return false;
	list_for_each_entry(frame, &link->frames, node)
		if (frame->answer.named && frame->answer.address == answer->address &&
		    frame->answer.code == answer->code)
			return true;
	return false;
}

static void want_fence(struct smartlcd_link *link, enum smartlcd_fence_due due)
{
	link->fence_due = max(link->fence_due, due);
}

/* Sends @packet, and works out when a fence must follow. */
static void launch(struct smartlcd_link *link, struct smartlcd_frame *frame,
		   const struct smartlcd_packet *packet, u32 address)
{
	bool is_fence = !frame->room && packet->answer.parts & SMARTLCD_REPLY;
	bool single = smartlcd_pacer_is_single(&link->pacer);

	smartlcd_frames_add(link, frame, packet, address);
	if (!list_empty(&link->checks)) {
		want_fence(link, SMARTLCD_FENCE_SOON);
	} else if (packet->answer.named || is_fence || frame->slow || (single && frame->awaited)) {
		link->unfenced = 0;
		link->fence_due = SMARTLCD_FENCE_NOT_DUE;
	} else if (frame->checks || !frame->awaited) {
		want_fence(link, SMARTLCD_FENCE_SOON);
	}
	/* Otherwise a second copy of this reply would pass for the next one. */
	if (packet->answer.parts & SMARTLCD_REPLY && !packet->answer.named && !is_fence &&
	    !frame->checks && !frame->slow && !single)
		want_fence(link, SMARTLCD_FENCE_NEXT);
}

/* Sends the first read-back that waits, which does a fence's job too, or else a fence. */
static int send_fence(struct smartlcd_link *link)
{
	struct smartlcd_packet packet = { .avoid = smartlcd_pacer_avoid(&link->pacer) };
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_FENCE };
	struct smartlcd_frame *frame;
	int err;

	if (link->alone && link->cursor)
		return -EAGAIN;
	err = wait_for_gap(link, link->gap_ns);
	if (err)
		return err;
	packet.buf = smartlcd_wire_reserve(&link->wire, SMARTLCD_FRAME_MAX);
	if (!packet.buf)
		return -ENOMEM;

	frame = list_first_entry_or_null(&link->checks, struct smartlcd_frame, node);
	if (frame) {
		smartlcd_check_encode(link, frame, &packet);
	} else {
		cmd.arg[0] = ++link->params.nonce;
		link->proto->encode(&link->params, &cmd, &packet);
	}
	if (is_name_taken(link, &packet.answer))
		return -EAGAIN;
	frame = frame ?: smartlcd_frame_new(0);
	if (!frame)
		return -ENOMEM;
	launch(link, frame, &packet, frame->checks ? frame->check.address : packet.answer.address);
	return 0;
}

static void set_limits(struct smartlcd_link *link, const struct smartlcd_op *op, bool read_back,
		       struct smartlcd_packet *packet)
{
	u32 by_time = max_t(u32, smartlcd_wire_bytes(&link->wire, FRAME_MS), SMARTLCD_SMALL_FRAME);
	u32 by_window = max_t(u32, link->window_now, MIN_PIECE + 2 * SMARTLCD_SMALL_FRAME) -
			2 * SMARTLCD_SMALL_FRAME;
	u32 by_sharing = max_t(u32, smartlcd_wire_bytes(&link->wire, SHARED_FRAME_MS), MIN_PIECE);

	packet->avoid = smartlcd_pacer_avoid(&link->pacer);
	if (smartlcd_op_is_isolated(op))
		packet->avoid |= SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE;

	packet->max_payload = link->window ? min(by_time, by_window) : by_time;
	if (link->env->now < link->queue->shared_until &&
	    (read_back || !smartlcd_is_on_variables(op->cmd.verb)))
		packet->max_payload = min(packet->max_payload, by_sharing);

	if (!link->bitmap_chunk)
		return;
	packet->max_bitmap = min(link->bitmap_chunk, max_t(u32, by_time, MIN_PIECE));
	if (link->window_now < link->window || link->window < link->bitmap_chunk)
		packet->max_bitmap = min(packet->max_bitmap, link->window ? by_window : U32_MAX);
}

static bool has_window(struct smartlcd_link *link, u32 len)
{
	struct smartlcd_frame *check;

	list_for_each_entry(check, &link->checks, node)
		len += SMARTLCD_SMALL_FRAME;
	return link->unconfirmed + len + 2 * SMARTLCD_SMALL_FRAME <= link->window_now;
}

static bool wants_fence_before(struct smartlcd_link *link, const struct smartlcd_op *op,
			       const struct smartlcd_packet *packet)
{
	u32 burst = max_t(u32, link->window_now / FENCES_PER_WINDOW, MIN_BURST);
	const struct smartlcd_answer *answer = &packet->answer;

	/* With one frame at a time, this is what keeps a second copy of a reply from the next. */
	if (smartlcd_pacer_is_single(&link->pacer))
		return answer->parts & SMARTLCD_REPLY && !answer->named &&
		       answer->code == link->last_reply.code && op->cmd.verb != SMARTLCD_GET_PAGE;
	/* A long reply would do a fence's job, but only once it had crossed the line. */
	return link->unfenced && (link->unfenced + max_t(u32, packet->len, answer->len) > burst ||
				  smartlcd_op_is_isolated(op) ||
				  link->env->now > ktime_add_ns(link->unfenced_since, BURST_NS));
}

/* Makes @frame confirm the ops of @run, which @packet carries. */
static void load_frame(struct smartlcd_link *link, struct smartlcd_frame *frame,
		       const struct smartlcd_run *run, const struct smartlcd_packet *packet)
{
	unsigned int count = run->count;
	struct smartlcd_op *op = NULL;
	unsigned int i;

	frame->offset = packet->offset;
	frame->units = packet->units;
	frame->needs |= packet->answer.needs;
	link->env->stats[SMARTLCD_STAT_MERGED] += count - 1;

	for (i = 0; i < count; i++) {
		op = smartlcd_run_next(link->queue, run, op);
		frame->ops[frame->op_count++] = op;
		/* These may concern an earlier piece. */
		if (!op->in_flight++) {
			op->overtaken = false;
			op->differs = false;
		}
		op->passed = 0;
		op->status = SMARTLCD_STATUS_UNKNOWN;
		op->answered = false;
		op->recheck = false;
		op->unverified = op->group != SMARTLCD_GROUP_READS && !frame->checks &&
				 (link->unverified || link->params.acks == SMARTLCD_ACKS_OFF);
		op->sent += count > 1 ? 1 : packet->units;
		if (op->sent == op->cmd.count)
			list_del_init(&op->unsent_node);
	}
}

/* An earlier attempt may have worked, and then another would do harm. */
static bool only_checks(const struct smartlcd_op *op)
{
	return op->traits & SMARTLCD_READS_BACK && (op->recheck || op->edited);
}

static int launch_run(struct smartlcd_link *link, const struct smartlcd_run *run,
		      struct smartlcd_packet *packet, bool read_back)
{
	struct smartlcd_frame *frame = smartlcd_frame_new(read_back ? 0 : run->count);
	struct smartlcd_frame *check = NULL;
	const struct smartlcd_cmd *cmd = &run->cmd;
	struct smartlcd_op *op = run->first;
	bool recheck = only_checks(op);

	if (frame && read_back)
		check = smartlcd_check_get(link, run, packet);
	if (!frame || (read_back && !check)) {
		kfree(frame);
		return -ENOMEM;
	}
	load_frame(link, check ?: frame, run, packet);
	if (check) {
		check->rechecks = recheck;
		smartlcd_check_ripen(link, check);
	}
	if (recheck) {
		kfree(frame);
		return 0;
	}

	/* No fence can follow this one. With acks off, its wait just runs out. */
	if (op->traits & SMARTLCD_FINAL)
		packet->answer.parts = SMARTLCD_ACK_FIRST;
	if (op->lost_early && op->losses == SMARTLCD_MAX_LOSSES - 1)
		packet->answer.extra_ms += link->timeout_ms;
	/* Where frames go one at a time, a fence might be missed; a poll is simply sent again. */
	frame->slow = op->traits & SMARTLCD_SLOW ||
		      (link->alone && !check && !packet->answer.parts);
	launch(link, frame, packet, cmd->address);
	if (smartlcd_op_is_isolated(op) && !link->alone && link->unfenced)
		want_fence(link, SMARTLCD_FENCE_NEXT);

	if (cmd->verb == SMARTLCD_PAGE && op->caller->internal)
		link->page_sent_at = frame->sent_by;
	if (cmd->verb == SMARTLCD_HANDSHAKE)
		link->greeting_until = ktime_add_ms(frame->sent_by,
						    GREETING_TIMEOUTS * link->timeout_ms);
	if (frame->slow && !frame->awaited)
		smartlcd_link_poll(link, SMARTLCD_GOAL_POLL, frame->answer.extra_ms);
	return 0;
}

/* Its last attempts are made as any panel should take them. */
static bool is_failing(const struct smartlcd_op *op)
{
	return op->losses > SMARTLCD_ISOLATE_AFTER || op->refusals >= SMARTLCD_ISOLATE_AFTER;
}

/* The silence to keep around @op's frames. It grows for one that keeps failing. */
static u32 gap_for(struct smartlcd_link *link, const struct smartlcd_op *op, bool read_back)
{
	bool unconfirmed = link->params.acks == SMARTLCD_ACKS_OFF && !read_back &&
			   op->group != SMARTLCD_GROUP_READS;
	unsigned int failures = max(op->losses, op->refusals);

	if (smartlcd_pacer_needs_gap(&link->pacer) || is_failing(op) ||
	    (smartlcd_pacer_is_single(&link->pacer) &&
	     (failures || unconfirmed || op->traits & SMARTLCD_ONCE)))
		return SMARTLCD_GAP_NS << failures;
	return 0;
}

static bool goes_alone(struct smartlcd_link *link, const struct smartlcd_op *op)
{
	return smartlcd_pacer_is_single(&link->pacer) || is_failing(op) ||
	       op->traits & (SMARTLCD_SLOW | SMARTLCD_FINAL);
}

/* Gathers @run around @picked, and encodes as much of it as one frame takes. */
static int encode_run(struct smartlcd_link *link, struct smartlcd_op *picked, bool read_back,
		      struct smartlcd_run *run, struct smartlcd_packet *packet)
{
	u8 needs = picked->group == SMARTLCD_GROUP_READS ? SMARTLCD_QUIRK_NO_SUCCESSIVE_READ :
							   SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE;
	u32 len = picked->cmd.len, room;
	int err;

	set_limits(link, picked, read_back, packet);
	len = max_t(u32, min(packet->max_bitmap ?: len, len), MERGE_ROOM);
	packet->buf = smartlcd_wire_reserve(&link->wire, SMARTLCD_FRAME_MAX + len);
	if (!packet->buf)
		return -ENOMEM;
	room = packet->avoid & needs ? 0 : min_t(u32, packet->max_payload, SMARTLCD_RUN_BYTES);
	smartlcd_schedule_gather(link->queue, picked, room, packet->buf + VALUES_AT, run);
	packet->offset = run->first->sent;

	err = read_back ? smartlcd_check_shorten(link, &run->cmd, packet) : 0;
	if (!err)
		err = link->proto->encode(&link->params, &run->cmd, packet);
	if (run->count > 1)
		run->count = packet->units;
	return err;
}

static int send_op(struct smartlcd_link *link, struct smartlcd_op *picked,
		   struct smartlcd_caller *payer)
{
	bool read_back = only_checks(picked) || (picked->traits & SMARTLCD_READS_BACK &&
						 link->params.acks == SMARTLCD_ACKS_OFF);
	u32 gap_ns = gap_for(link, picked, read_back), cost = link->cost;
	bool idle = smartlcd_link_is_idle(link), alone;
	struct smartlcd_packet packet = {};
	struct smartlcd_run run;
	int err;

	err = wait_for_gap(link, gap_ns);
	if (err)
		return err;
	err = encode_run(link, picked, read_back, &run, &packet);
	if (err == -ENOMEM)
		return err;
	if (err) {
		smartlcd_queue_cancel(link->queue, run.first, err);
		return 0;
	}

	/* Only encoding tells these, so a frame that must wait is encoded twice. */
	alone = goes_alone(link, picked) ||
		smartlcd_pacer_is_untried(&link->pacer, packet.answer.needs, read_back);
	if (!idle && !alone && !has_window(link, packet.len))
		link->window_full = true;
	if ((!idle && (alone || link->window_full)) || is_name_taken(link, &packet.answer))
		return -EAGAIN;
	if (wants_fence_before(link, picked, &packet)) {
		link->fence_due = SMARTLCD_FENCE_NEXT;
		return 0;
	}

	link->alone = alone;
	link->gap_ns = gap_ns;
	link->close = !gap_ns && (!idle || read_back ||
				  link->env->now < link->answered_at + SMARTLCD_GAP_NS);
	picked->passed += picked->passed < U8_MAX;
	err = launch_run(link, &run, &packet, read_back);
	if (err || !payer)
		return err;
	cost = link->cost - cost;
	/* A frame that goes alone keeps others from the line until it is answered. */
	if (alone)
		cost += (SMARTLCD_SMALL_FRAME +
			 smartlcd_wire_bytes(&link->wire, gap_ns / NSEC_PER_MSEC)) << read_back;
	smartlcd_schedule_charge(link->queue, payer, cost);
	smartlcd_pacer_sent(&link->pacer);
	return 0;
}

static int send_next(struct smartlcd_link *link)
{
	bool idle = smartlcd_link_is_idle(link);
	struct smartlcd_frame *check;
	struct smartlcd_caller *payer;
	struct smartlcd_op *op;
	int err;

	check = list_first_entry_or_null(&link->checks, struct smartlcd_frame, node);
	if (link->fence_due == SMARTLCD_FENCE_NEXT || (check && check->ripe))
		return send_fence(link);

	op = link->paused ? NULL : link->ops->pick(link->data, &payer);
	if (!op)
		return -EAGAIN;
	if (op->request && op->request->stop_at_failure && op->request->failed) {
		smartlcd_queue_finish(link->queue, op, -ECANCELED);
		return 0;
	}

	if (!idle && (link->alone || link->window_full || link->pacer.test_due ||
		      goes_alone(link, op)))
		return -EAGAIN;
	if (link->pacer.test_due) {
		smartlcd_link_test(link);
		return 0;
	}
	err = wait_until(link, max(link->hold_until,
				   ktime_sub_ns(link->wire.idle_at, LEAD_NS + link->slack_ns)));
	if (err)
		return err;
	if (link->wire.end > WRITE_BYTES && !smartlcd_wire_push(&link->wire) && link->cursor)
		return -EAGAIN;
	return send_op(link, op, payer);
}

/* With nothing more to send, only another fence can show that a frame or its answer was lost. */
static int send_tail_fence(struct smartlcd_link *link)
{
	ktime_t at = smartlcd_confirm_overdue(link);
	int err;

	if (at == SMARTLCD_NEVER)
		return -EAGAIN;
	/* The window is for a panel that may not be reading, and this one has been. */
	if (link->unconfirmed + SMARTLCD_SMALL_FRAME > link->window_now &&
	    link->answered_at < link->cursor->sent_by + SMARTLCD_GAP_NS)
		return -EAGAIN;
	err = wait_until(link, at);
	if (!err)
		err = smartlcd_wire_is_empty(&link->wire) ? send_fence(link) : -EAGAIN;
	link->tail_fences += !err;
	return err;
}

void smartlcd_link_send(struct smartlcd_link *link)
{
	int err = 0;

	while (!err && link->phase == SMARTLCD_PHASE_RUN) {
		err = send_next(link);
		if (err != -EAGAIN)
			continue;
		if (link->fence_due == SMARTLCD_FENCE_SOON) {
			link->fence_due = SMARTLCD_FENCE_NEXT;
			err = 0;
		} else if (!link->fence_due) {
			err = send_tail_fence(link);
		}
	}

	if (err == -ENOMEM)
		link->send_at = ktime_add_ms(link->env->now, NO_MEMORY_RETRY_MS);
	else if (err != -EBUSY)
		link->send_at = SMARTLCD_NEVER;
}

/* For when no answer can be waited for. */
void smartlcd_link_send_blind(struct smartlcd_link *link, enum smartlcd_verb verb)
{
	const struct smartlcd_cmd cmd = { .verb = verb, .count = 1 };
	struct smartlcd_packet packet = {
		.buf = smartlcd_wire_reserve(&link->wire, SMARTLCD_FRAME_MAX),
	};

	if (packet.buf && smartlcd_link_can(link, verb) &&
	    !link->proto->encode(&link->params, &cmd, &packet))
		smartlcd_wire_commit(&link->wire, packet.len, packet.len);
}
