// SPDX-License-Identifier: GPL-2.0-only
/* The life of an op: queued, perhaps replaced or tried again, and finished exactly once. */
#include <linux/sizes.h>
#include <linux/slab.h>

#include "queue.h"

/* A request is let in while both of these are unspent, however large it is. */
#define CALLER_BYTES	SZ_1M
#define QUEUE_BYTES	SZ_8M
/* Callers are searched one by one, so they are charged more than they take. */
#define CALLER_CHARGE	SZ_2K
/* Callers that have met are likely to meet again. */
#define SHARED_MS	10000

void smartlcd_caller_init(struct smartlcd_caller *caller, bool internal)
{
	INIT_LIST_HEAD(&caller->node);
	INIT_LIST_HEAD(&caller->ops);
	INIT_LIST_HEAD(&caller->unsent);
	caller->internal = internal;
}

struct smartlcd_caller *smartlcd_caller_new(void)
{
	struct smartlcd_caller *caller = kzalloc(sizeof(*caller), GFP_KERNEL_ACCOUNT);

	if (caller)
		smartlcd_caller_init(caller, false);
	return caller;
}

/* What it has queued is still sent. */
void smartlcd_caller_release(struct smartlcd_caller *caller)
{
	if (list_empty(&caller->ops))
		kfree(caller);
	else
		caller->orphan = true;
}

void smartlcd_queue_init(struct smartlcd_queue *queue, struct smartlcd_env *env,
			 const struct smartlcd_queue_ops *ops, void *data)
{
	queue->env = env;
	queue->ops = ops;
	queue->data = data;
	INIT_LIST_HEAD(&queue->callers);
	queue->points = RB_ROOT;
	queue->ranges = RB_ROOT;
}

bool smartlcd_queue_has_room(struct smartlcd_queue *queue, struct smartlcd_caller *caller)
{
	return caller->bytes < CALLER_BYTES && queue->bytes < QUEUE_BYTES;
}

static size_t op_bytes(const struct smartlcd_op *op)
{
	return sizeof(*op) + op->size;
}

static void unlink_op(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	struct smartlcd_caller *caller = op->caller;

	list_del_init(&op->caller_node);
	list_del_init(&op->unsent_node);
	if (caller->internal)
		return;

	smartlcd_order_remove(queue, op);
	queue->count--;
	caller->bytes -= op_bytes(op);
	queue->bytes -= op_bytes(op);
	if (list_empty(&caller->ops)) {
		list_del_init(&caller->node);
		queue->bytes -= CALLER_CHARGE;
		if (caller->orphan)
			kfree(caller);
	}
}

/* The unsent write, if any, that @op makes pointless. */
static struct smartlcd_op *superseded_by(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	struct smartlcd_op *old;

	if (!op->async || op->group != SMARTLCD_GROUP_WRITES)
		return NULL;
	old = smartlcd_order_newest(queue, op->first);
	if (!old || !old->async || old->group != SMARTLCD_GROUP_WRITES ||
	    old->status != SMARTLCD_STATUS_NOT_SENT)
		return NULL;
	/* A barrier or a range that came after it counts on its being written. */
	if (old->epoch != old->caller->epoch || smartlcd_order_in_range(queue, op->first))
		return NULL;
	/* So does another caller, until it has closed and nobody is in a sync. */
	return old->caller == op->caller || (old->caller->orphan && !queue->syncers) ? old : NULL;
}

static void take_place(struct smartlcd_queue *queue, struct smartlcd_op *old,
		       struct smartlcd_op *op)
{
	op->seq = old->seq;
	op->epoch = old->epoch;
	op->passed = old->passed;
	list_replace(&old->caller_node, &op->caller_node);
	list_replace(&old->unsent_node, &op->unsent_node);
	rb_replace_node(&old->order_node, &op->order_node, &queue->points);
	op->caller->bytes += op_bytes(op) - op_bytes(old);
	queue->bytes += op_bytes(op) - op_bytes(old);
}

static void activate(struct smartlcd_queue *queue, struct smartlcd_caller *caller)
{
	struct smartlcd_caller *other;

	if (!list_empty(&queue->callers) || queue->hold.on)
		queue->shared_until = ktime_add_ms(queue->env->now, SHARED_MS);
	caller->served = max(caller->served, queue->served);
	list_for_each_entry(other, &queue->callers, node)
		if (other->served > caller->served)
			break;
	list_add_tail(&caller->node, &other->node);
	queue->bytes += CALLER_CHARGE;
}

/* @op has been prepared. */
void smartlcd_queue_add(struct smartlcd_queue *queue, struct smartlcd_caller *caller,
			struct smartlcd_op *op)
{
	struct smartlcd_op *old;

	op->caller = caller;
	if (smartlcd_is_on_variables(op->cmd.verb) &&
	    smartlcd_needs_definition(&op->cmd, smartlcd_region_at(op->cmd.address)))
		queue->env->ops->describe(queue->env, &op->cmd, true);

	old = superseded_by(queue, op);
	if (old) {
		queue->env->stats[SMARTLCD_STAT_SUPERSEDED]++;
		if (old->caller == caller) {
			take_place(queue, old, op);
			smartlcd_op_free(old);
			return;
		}
		unlink_op(queue, old);
		smartlcd_op_free(old);
	}

	if (op->group == SMARTLCD_GROUP_BARRIER || op->group != caller->group)
		caller->epoch++;
	caller->group = op->group;
	op->epoch = caller->epoch;
	op->seq = ++queue->seq;

	if (!caller->internal) {
		if (list_empty(&caller->ops))
			activate(queue, caller);
		smartlcd_order_add(queue, op);
		queue->count++;
		caller->bytes += op_bytes(op);
		queue->bytes += op_bytes(op);
	}
	list_add_tail(&op->caller_node, &caller->ops);
	list_add_tail(&op->unsent_node, &caller->unsent);
}

static u8 final_status(const struct smartlcd_op *op, int err)
{
	if (err == -EREMOTEIO && !op->acted)
		return SMARTLCD_STATUS_REFUSED;
	if (err)
		return op->status;
	return op->unverified ? SMARTLCD_STATUS_UNVERIFIED : SMARTLCD_STATUS_CONFIRMED;
}

/* @op is in no frame. Unless somebody waits for it, it is freed, and its caller may be. */
void smartlcd_queue_finish(struct smartlcd_queue *queue, struct smartlcd_op *op, int err)
{
	struct smartlcd_request *request = op->request;

	op->error = err;
	op->status = final_status(op, err);
	if (err && op->acted)
		queue->ops->unknown(queue->data, op);
	if (err && op->async) {
		op->caller->error = op->caller->error ?: err;
		queue->error = queue->error ?: err;
		queue->undelivered++;
	}
	if (op->finished)
		op->finished(op);
	unlink_op(queue, op);

	if (!request) {
		smartlcd_op_free(op);
	} else {
		request->failed |= err != 0;
		if (!--request->pending)
			request->done(request);
	}
	queue->env->ops->progress(queue->env);
}

static void rewind_op(struct smartlcd_op *op)
{
	op->sent = op->done;
	op->error = 0;
	op->loss_counts = false;
	list_move(&op->unsent_node, &op->caller->unsent);
}

static bool may_retry(struct smartlcd_op *op)
{
	if (op->cancelled || op->traits & SMARTLCD_ONCE)
		return false;
	if (op->error == -EAGAIN)
		return true;
	if (op->error != -ETIMEDOUT)
		return ++op->refusals < SMARTLCD_MAX_REFUSALS;
	return !op->loss_counts || ++op->losses < SMARTLCD_MAX_LOSSES;
}

/*
 * One frame of @op, with @units from @offset, was confirmed or failed with @err.
 * EAGAIN asks for another step, and is no failure.
 */
void smartlcd_queue_settle(struct smartlcd_queue *queue, struct smartlcd_op *op, u32 offset,
			   u32 units, int err)
{
	op->in_flight--;
	op->acted |= err != -EREMOTEIO;

	if (err) {
		if (!op->error || op->error == -EAGAIN)
			op->error = err;
		list_del_init(&op->unsent_node);
	} else {
		queue->ops->confirmed(queue->data, op, offset, units);
		/* A piece after a failed one is sent again with it. */
		if (offset == op->done) {
			op->done += units;
			op->losses = 0;
			op->refusals = 0;
			op->doubted = false;
		}
	}
	if (op->in_flight)
		return;

	if (op->done == op->cmd.count) {
		smartlcd_queue_finish(queue, op, 0);
	} else if (op->error && may_retry(op)) {
		if (op->cmd.verb != SMARTLCD_PING && op->error != -EAGAIN)
			queue->env->stats[SMARTLCD_STAT_RETRIES]++;
		rewind_op(op);
	} else if (op->error) {
		smartlcd_queue_finish(queue, op, op->error);
	}
}

/* A frame that has begun is always finished, so @op may outlive this. */
void smartlcd_queue_cancel(struct smartlcd_queue *queue, struct smartlcd_op *op, int err)
{
	if (!op->in_flight) {
		smartlcd_queue_finish(queue, op, err);
		return;
	}
	op->cancelled = true;
	op->error = err;
	list_del_init(&op->unsent_node);
}

void smartlcd_queue_cancel_caller(struct smartlcd_queue *queue, struct smartlcd_caller *caller)
{
	struct smartlcd_op *op, *next;

	list_for_each_entry_safe(op, next, &caller->ops, caller_node)
		smartlcd_queue_cancel(queue, op, -ECANCELED);
}

static void fail_op(struct smartlcd_queue *queue, struct smartlcd_op *op, int err, bool keep)
{
	if (!keep || !op->async || op->traits & SMARTLCD_ONCE) {
		if (err == -ENOLINK && op->status != SMARTLCD_STATUS_NOT_SENT)
			err = -ETIMEDOUT;
		smartlcd_queue_cancel(queue, op, err);
	} else if (!op->in_flight) {
		/* Who knows what the panel will hold when it is back. */
		op->sent = 0;
		op->done = 0;
		op->losses = 0;
	}
}

/* Fails users' ops, except, if @keep, asynchronous ones that are safe to send later. */
void smartlcd_queue_fail(struct smartlcd_queue *queue, int err, bool keep)
{
	struct smartlcd_caller *caller, *next_caller;
	struct smartlcd_op *op, *next;
	bool orphan;

	list_for_each_entry_safe(caller, next_caller, &queue->callers, node) {
		/* It must not be freed while its list is being walked. */
		orphan = caller->orphan;
		caller->orphan = false;
		list_for_each_entry_safe(op, next, &caller->ops, caller_node)
			fail_op(queue, op, err, keep);
		if (orphan)
			smartlcd_caller_release(caller);
	}
}

/* Leaves the ops that are in flight to the queue, and takes the others back. */
void smartlcd_queue_withdraw(struct smartlcd_queue *queue, struct smartlcd_request *request,
			     int err)
{
	struct smartlcd_op *op;
	unsigned int i;

	for (i = 0; i < request->count; i++) {
		op = request->ops[i];
		if (list_empty(&op->caller_node))
			continue;
		smartlcd_queue_cancel(queue, op, err);
		if (op->in_flight) {
			op->request = NULL;
			request->ops[i] = NULL;
		}
	}
}

/* A field that is gone must not be drawn, nor leave its value to the next at its address. */
void smartlcd_queue_cancel_address(struct smartlcd_queue *queue, u32 address)
{
	struct smartlcd_op *op;

	while ((op = smartlcd_order_newest(queue, address))) {
		op->overtaken = true;
		op->async = false;
		if (op->in_flight) {
			smartlcd_queue_cancel(queue, op, -ENODEV);
			break;
		}
		smartlcd_queue_finish(queue, op, -ENODEV);
	}
}

static bool has_ops_up_to(struct smartlcd_caller *caller, u64 seq)
{
	struct smartlcd_op *op;

	op = list_first_entry_or_null(&caller->ops, struct smartlcd_op, caller_node);
	return op && op->seq <= seq;
}

/* Whether the ops up to @seq have finished: those of @caller, or of all if it is NULL. */
bool smartlcd_queue_is_drained(struct smartlcd_queue *queue, struct smartlcd_caller *caller,
			       u64 seq)
{
	if (caller)
		return !has_ops_up_to(caller, seq);
	list_for_each_entry(caller, &queue->callers, node)
		if (has_ops_up_to(caller, seq))
			return false;
	return true;
}
