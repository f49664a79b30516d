// SPDX-License-Identifier: GPL-2.0-only
/* Puts ops on the line: enough to keep it busy, and no more than the window allows. */
#include <linux/slab.h>

#include "link.h"

#define DEFAULT_TIMEOUT_MS	500
/* Two bitmap pieces and something small. */
#define DEFAULT_WINDOW		1280
#define DEFAULT_BITMAP_CHUNK	512

/*
 * How far ahead of the wire we run. What is handed to the tty cannot be
 * overtaken or replaced, so this is as little as covers the timer's lateness.
 */
#define LEAD_NS			(8 * NSEC_PER_MSEC)
/* A frame that can be split stays well within a panel's shortest packet timeout. */
#define FRAME_MS		250
#define MIN_PIECE		64
/* Room for an envelope, a mark or a request to read back. */
#define SMALL_FRAME		16
/* Frames are gathered for one write to the tty until they come to this. */
#define WRITE_BYTES		1024
/* Each quarter of the window is confirmed by a mark while the rest is on its way. */
#define MARKS_PER_WINDOW	4
#define MIN_BURST		128
/* Nor does a trickle of writes wait longer than this for its mark. */
#define BURST_NS		(50 * NSEC_PER_MSEC)
#define NO_MEMORY_RETRY_MS	100
/* How many timeouts a handshake's reply may straggle by. */
#define GREETING_TIMEOUTS	30

int smartlcd_link_init(struct smartlcd_link *link, struct smartlcd_queue *queue,
		       const struct smartlcd_link_ops *ops, void *data)
{
	link->env = queue->env;
	link->queue = queue;
	link->ops = ops;
	link->data = data;
	link->proto = &smartlcd_topway;
	link->phase = SMARTLCD_PHASE_HELD;
	link->state = SMARTLCD_STATE_PROBING;
	link->timeout_ms = DEFAULT_TIMEOUT_MS;
	link->window = DEFAULT_WINDOW;
	link->window_now = DEFAULT_WINDOW;
	link->bitmap_chunk = DEFAULT_BITMAP_CHUNK;
	INIT_LIST_HEAD(&link->frames);
	return smartlcd_wire_init(&link->wire, link->env);
}

static struct smartlcd_frame *last_frame(struct smartlcd_link *link)
{
	if (list_empty(&link->frames))
		return NULL;
	return list_last_entry(&link->frames, struct smartlcd_frame, node);
}

static struct smartlcd_frame *frame_new(unsigned int op_count)
{
	struct smartlcd_frame *frame;

	return kzalloc(struct_size(frame, ops, op_count), GFP_KERNEL);
}

/* Sends @packet, which is in the line's reserved room, and starts to await its answer. */
static void launch(struct smartlcd_link *link, struct smartlcd_frame *frame,
		   const struct smartlcd_packet *packet, u32 address)
{
	struct smartlcd_frame *last = last_frame(link);
	const struct smartlcd_answer *answer = &packet->answer;
	u32 cost = packet->len;

	frame->answer = *answer;
	frame->awaited = answer->parts;
	frame->len = packet->len;
	/* What confirms a slow command waits for it, and keeps the line clear for it. */
	if (last && last->alone) {
		frame->alone = true;
		frame->answer.extra_ms = max(answer->extra_ms, last->answer.extra_ms);
	}

	/* A read-back is answered while the next write, as long as the last, goes out. */
	if (answer->parts & SMARTLCD_REPLY && !answer->text && !frame->checks)
		cost += answer->len;
	smartlcd_wire_commit(&link->wire, packet->len, cost);
	link->cost += cost;
	frame->cost_end = link->cost;
	frame->sent_by = link->wire.idle_at;

	list_add_tail(&frame->node, &link->frames);
	if (!link->cursor && frame->awaited)
		smartlcd_confirm_await(link, frame);
	link->unconfirmed += frame->len;

	if (!link->unmarked)
		link->unmarked_since = frame->sent_by;
	link->unmarked += frame->len;
	if (answer->named) {
		link->unmarked = 0;
		link->mark_due = SMARTLCD_MARK_NOT_DUE;
	} else if (answer->parts & SMARTLCD_REPLY) {
		/* Otherwise a second copy of this reply would pass for the next one. */
		link->mark_due = SMARTLCD_MARK_NEXT;
	} else if (!answer->parts) {
		link->mark_due = SMARTLCD_MARK_SOON;
	}

	link->env->stats[SMARTLCD_STAT_TX_FRAMES]++;
	smartlcd_trace(link->env, TX, .code = answer->code, .address = address, .len = packet->len);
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

static int send_mark(struct smartlcd_link *link)
{
	const struct smartlcd_cmd cmd = { .verb = SMARTLCD_FENCE, .arg = { ++link->params.nonce } };
	struct smartlcd_packet packet = { .buf = smartlcd_wire_reserve(&link->wire, SMARTLCD_FRAME_MAX) };
	struct smartlcd_frame *frame;

	if (!packet.buf)
		return -ENOMEM;
	link->proto->encode(&link->params, &cmd, &packet);
	if (is_name_taken(link, &packet.answer))
		return -EAGAIN;
	frame = frame_new(0);
	if (!frame)
		return -ENOMEM;
	launch(link, frame, &packet, packet.answer.address);
	return 0;
}

static void set_limits(struct smartlcd_link *link, struct smartlcd_packet *packet)
{
	u32 by_time = max_t(u32, smartlcd_wire_bytes(&link->wire, FRAME_MS), SMALL_FRAME);
	u32 by_window = max_t(u32, link->window_now, MIN_PIECE + 2 * SMALL_FRAME) - 2 * SMALL_FRAME;

	packet->max_payload = link->window ? min(by_time, by_window) : by_time;
	if (!link->bitmap_chunk)
		return;
	packet->max_bitmap = min(link->bitmap_chunk, max_t(u32, by_time, MIN_PIECE));
	if (link->window_now < link->window || link->window < link->bitmap_chunk)
		packet->max_bitmap = min(packet->max_bitmap, link->window ? by_window : U32_MAX);
}

/* Encodes the request that reads back up to @units of @cmd, after what @write holds. */
static int encode_check(struct smartlcd_link *link, const struct smartlcd_cmd *cmd,
			const struct smartlcd_packet *write, u32 units,
			struct smartlcd_packet *check)
{
	struct smartlcd_cmd read = { .address = cmd->address, .count = write->offset + units };

	if (cmd->verb == SMARTLCD_PAGE)
		read.verb = SMARTLCD_GET_PAGE;
	else
		read.verb = cmd->verb == SMARTLCD_WRITE ? SMARTLCD_READ : SMARTLCD_FLASH_READ;
	*check = *write;
	check->buf += write->len;
	return link->proto->encode(&link->params, &read, check);
}

/* A fill can cover more than one reply may bring back. */
static int shorten_for_check(struct smartlcd_link *link, struct smartlcd_cmd *cmd,
			     const struct smartlcd_packet *packet)
{
	struct smartlcd_packet check;
	int err;

	if (cmd->count == 1)
		return 0;
	err = encode_check(link, cmd, packet, cmd->count - packet->offset, &check);
	if (err)
		return err;
	cmd->len = cmd->len / cmd->count * (packet->offset + check.units);
	cmd->count = packet->offset + check.units;
	return 0;
}

static bool wants_mark_before(struct smartlcd_link *link, u32 len)
{
	u32 burst = max_t(u32, link->window_now / MARKS_PER_WINDOW, MIN_BURST);

	return link->unmarked && (link->unmarked + len > burst ||
				  link->env->now > ktime_add_ns(link->unmarked_since, BURST_NS));
}

/* Makes @frame carry the first @packet->units of the @run ops that were gathered. */
static void load_frame(struct smartlcd_link *link, struct smartlcd_frame *frame, unsigned int run,
		       const struct smartlcd_packet *packet)
{
	struct smartlcd_op *op;
	unsigned int i;

	frame->op_count = run > 1 ? packet->units : 1;
	frame->offset = packet->offset;
	frame->units = packet->units;
	link->env->stats[SMARTLCD_STAT_MERGED] += frame->op_count - 1;

	for (i = 0; i < frame->op_count; i++) {
		op = link->queue->run[i];
		frame->ops[i] = op;
		op->in_flight++;
		op->status = SMARTLCD_STATUS_UNKNOWN;
		op->answered = false;
		op->overtaken = false;
		op->differs = false;
		op->unverified = op->group != SMARTLCD_GROUP_READS &&
				 (link->unverified || (link->params.acks == SMARTLCD_ACKS_OFF &&
						       !(op->traits & SMARTLCD_READS_BACK)));
		op->sent += run > 1 ? 1 : packet->units;
		if (op->sent == op->cmd.count)
			list_del_init(&op->unsent_node);
	}
}

/* Launches @packet, and the request to read it back unless @check is NULL. */
static int launch_ops(struct smartlcd_link *link, const struct smartlcd_cmd *cmd, unsigned int run,
		      struct smartlcd_packet *packet, const struct smartlcd_packet *check)
{
	struct smartlcd_frame *frame = frame_new(run > 1 ? packet->units : 1);
	struct smartlcd_frame *first = check ? frame_new(0) : frame;
	struct smartlcd_op *op = link->queue->run[0];

	if (!frame || !first) {
		kfree(frame ?: first);
		return -ENOMEM;
	}
	load_frame(link, frame, run, packet);
	first->alone = op->traits & (SMARTLCD_SLOW | SMARTLCD_FINAL) ||
		       op->losses >= SMARTLCD_SUSPECT_LOSSES;
	/* No mark can follow this one. With acks off, its wait just runs out. */
	if (op->traits & SMARTLCD_FINAL)
		packet->answer.parts = SMARTLCD_ACK_FIRST;
	launch(link, first, packet, cmd->address);

	if (check) {
		frame->checks = true;
		launch(link, frame, check, cmd->address);
	}
	if (op->traits & SMARTLCD_SLOW && link->unmarked)
		link->mark_due = SMARTLCD_MARK_NEXT;
	if (cmd->verb == SMARTLCD_HANDSHAKE)
		link->greeting_until = ktime_add_ms(frame->sent_by,
						    GREETING_TIMEOUTS * link->timeout_ms);
	return 0;
}

/* Returns 0 if the caller may go on, EAGAIN if it must wait for the panel, or ENOMEM. */
static int send_op(struct smartlcd_link *link, struct smartlcd_op *op,
		   struct smartlcd_caller *payer)
{
	bool read_back = op->traits & SMARTLCD_READS_BACK && link->params.acks == SMARTLCD_ACKS_OFF;
	struct smartlcd_packet packet = {}, check;
	struct smartlcd_cmd cmd;
	unsigned int run = smartlcd_schedule_gather(link->queue, op, &cmd);
	u32 cost = link->cost;
	int err;

	op = link->queue->run[0];
	packet.offset = op->sent;
	set_limits(link, &packet);
	packet.buf = smartlcd_wire_reserve(&link->wire, SMARTLCD_FRAME_MAX + SMALL_FRAME +
					   min(packet.max_bitmap ?: cmd.len, cmd.len));
	if (!packet.buf)
		return -ENOMEM;

	err = read_back ? shorten_for_check(link, &cmd, &packet) : 0;
	if (!err)
		err = link->proto->encode(&link->params, &cmd, &packet);
	if (err) {
		smartlcd_queue_cancel(link->queue, op, err);
		return 0;
	}

	if (!list_empty(&link->frames) &&
	    link->unconfirmed + packet.len + 2 * SMALL_FRAME > link->window_now) {
		link->window_full = true;
		return -EAGAIN;
	}
	/* Only encoding tells the length, so a frame that must follow a mark is encoded twice. */
	if (wants_mark_before(link, packet.len))
		return send_mark(link);

	if (read_back)
		encode_check(link, &cmd, &packet, packet.units, &check);
	if (is_name_taken(link, read_back ? &check.answer : &packet.answer))
		return -EAGAIN;

	err = launch_ops(link, &cmd, run, &packet, read_back ? &check : NULL);
	if (!err)
		smartlcd_schedule_charge(link->queue, payer, link->cost - cost);
	return err;
}

/* Whether @op must wait for what is in flight. */
static bool is_blocked(struct smartlcd_link *link, struct smartlcd_op *op)
{
	struct smartlcd_frame *last = last_frame(link);

	if (!last)
		return false;
	return last->alone || link->window_full || !smartlcd_link_can(link, SMARTLCD_FENCE) ||
	       op->traits & SMARTLCD_FINAL || op->losses >= SMARTLCD_SUSPECT_LOSSES;
}

/* Returns EAGAIN when the panel is awaited, and EBUSY when the wire is. */
static int send_next(struct smartlcd_link *link)
{
	struct smartlcd_caller *payer;
	struct smartlcd_op *op;

	if (link->mark_due == SMARTLCD_MARK_NEXT)
		return send_mark(link);

	op = link->paused ? NULL : link->ops->pick(link->data, &payer);
	if (!op)
		return -EAGAIN;
	if (op->request && op->request->stop_at_failure && op->request->failed) {
		smartlcd_queue_finish(link->queue, op, -ECANCELED);
		return 0;
	}

	if (is_blocked(link, op))
		return -EAGAIN;
	if (ktime_sub(link->wire.idle_at, link->env->now) > LEAD_NS + link->slack_ns)
		return -EBUSY;
	if (link->wire.end > WRITE_BYTES && !smartlcd_wire_push(&link->wire) && link->cursor)
		return -EAGAIN;
	return send_op(link, op, payer);
}

void smartlcd_link_send(struct smartlcd_link *link)
{
	int err;

	do {
		err = send_next(link);
	} while (!err);

	if (err == -EAGAIN && link->mark_due)
		err = send_mark(link);

	if (err == -EBUSY)
		link->send_at = ktime_sub_ns(link->wire.idle_at, LEAD_NS + link->slack_ns);
	else if (err == -ENOMEM)
		link->send_at = ktime_add_ms(link->env->now, NO_MEMORY_RETRY_MS);
	else
		link->send_at = SMARTLCD_NEVER;
}

/* For when no answer can be waited for. */
void smartlcd_link_send_blind(struct smartlcd_link *link, enum smartlcd_verb verb)
{
	const struct smartlcd_cmd cmd = { .verb = verb, .count = 1 };
	struct smartlcd_packet packet = { .buf = smartlcd_wire_reserve(&link->wire, SMARTLCD_FRAME_MAX) };

	if (packet.buf && smartlcd_link_can(link, verb) &&
	    !link->proto->encode(&link->params, &cmd, &packet))
		smartlcd_wire_commit(&link->wire, packet.len, packet.len);
}
