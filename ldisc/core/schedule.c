// SPDX-License-Identifier: GPL-2.0-only
/* Chooses whose op goes next, and which others can share its frame. */
#include "queue.h"

/* How many of a caller's ops are looked at for one that need not wait. */
#define LOOKAHEAD		16
/* An op that has been left out of its own frame this often starts the next. */
#define MAX_PASSED		4
/* How many of other callers' ops may lengthen the frame of one that is waited for. */
#define MAX_RIDERS		32

static bool is_current(const struct smartlcd_op *op)
{
	return op->epoch ==
	       list_first_entry(&op->caller->ops, struct smartlcd_op, caller_node)->epoch;
}

static bool is_held(const struct smartlcd_queue *queue, const struct smartlcd_op *op)
{
	return queue->hold.on &&
	       (op->group != SMARTLCD_GROUP_WRITES ||
		(op->first >= queue->hold.first && op->first <= queue->hold.last));
}

static bool is_ready(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	return op && !list_empty(&op->unsent_node) && is_current(op) && !is_held(queue, op) &&
	       smartlcd_order_is_free(queue, op);
}

/* The next op of one of the driver's own callers. */
struct smartlcd_op *smartlcd_schedule_next(struct smartlcd_caller *caller)
{
	struct smartlcd_op *op;

	op = list_first_entry_or_null(&caller->unsent, struct smartlcd_op, unsent_node);
	return op && is_current(op) ? op : NULL;
}

static struct smartlcd_op *pick_from(struct smartlcd_queue *queue, struct smartlcd_caller *caller)
{
	struct smartlcd_op *op, *oldest;
	unsigned int seen = 0;

	list_for_each_entry(op, &caller->unsent, unsent_node) {
		if (++seen > LOOKAHEAD || !is_current(op))
			break;
		if (is_ready(queue, op))
			return op;
		/* What it waits for may be far back in another's queue: bring that forward. */
		oldest = smartlcd_order_oldest(queue, op->first);
		if (is_ready(queue, oldest))
			return oldest;
	}
	return NULL;
}

/* *@payer is the caller whose turn it is. */
struct smartlcd_op *smartlcd_schedule_pick(struct smartlcd_queue *queue,
					   struct smartlcd_caller **payer)
{
	struct smartlcd_caller *caller;
	struct smartlcd_op *op;

	list_for_each_entry(caller, &queue->callers, node) {
		op = pick_from(queue, caller);
		if (op) {
			*payer = caller;
			return op;
		}
	}
	return NULL;
}

/* Callers share the line by bytes, not by frames, or a bitmap would crowd out numbers. */
void smartlcd_schedule_charge(struct smartlcd_queue *queue, struct smartlcd_caller *payer, u32 cost)
{
	struct smartlcd_caller *other;

	if (!payer)
		return;
	/* Time spent blocked earns no credit. */
	queue->served = max(queue->served, payer->served);
	payer->served = queue->served + cost;
	if (payer->internal)
		return;

	list_del(&payer->node);
	list_for_each_entry_reverse(other, &queue->callers, node)
		if (other->served <= payer->served)
			break;
	list_add(&payer->node, &other->node);
}

static bool merges(const struct smartlcd_op *op)
{
	return op->traits & SMARTLCD_MERGES && !op->caller->internal && !op->edited &&
	       !smartlcd_op_is_isolated(op);
}

/* Counts up to @most ops that can join @op, @step apart, and moves *@end to the last. */
static unsigned int walk(struct smartlcd_queue *queue, struct smartlcd_op *op, int step,
			 unsigned int most, struct smartlcd_op **end)
{
	const struct smartlcd_region *region = smartlcd_region_at(op->first);
	unsigned int count, riders = 0;
	struct smartlcd_op *other;
	u32 address = op->first;

	*end = op;
	for (count = 0; count < most; count++) {
		address += step;
		if (address < region->first || address > region->last)
			break;
		other = step > 0 ? smartlcd_order_above(queue, *end, address) :
				   smartlcd_order_oldest(queue, address);
		if (!other || other->cmd.verb != op->cmd.verb || !merges(other) ||
		    !is_ready(queue, other))
			break;
		if (op->request && other->caller != op->caller && ++riders > MAX_RIDERS)
			break;
		*end = other;
	}
	return count;
}

/*
 * Makes @run of @op and the ready ops around it, and puts their values in @values.
 *
 * A frame starts at the lowest address and holds about @room bytes of values.
 * Those below @op get only what is left of that, or rewriting them could keep
 * it out for ever.
 */
void smartlcd_schedule_gather(struct smartlcd_queue *queue, struct smartlcd_op *op, u32 room,
			      u8 *values, struct smartlcd_run *run)
{
	struct smartlcd_op *last, *each = NULL;
	unsigned int fit, i;
	int stride;

	*run = (struct smartlcd_run) { .first = op, .count = 1, .cmd = op->cmd };
	if (!room || !merges(op))
		return;

	stride = smartlcd_region_at(op->first)->stride;
	run->stride = stride;
	fit = min_t(u32, room / stride, SMARTLCD_RUN_MAX);
	run->count += walk(queue, op, stride, SMARTLCD_RUN_MAX - 1, &last);
	if (run->count < fit && op->passed < MAX_PASSED)
		run->count += walk(queue, op, -stride, fit - run->count, &run->first);

	for (i = 0; i < run->count; i++) {
		each = smartlcd_run_next(queue, run, each);
		memcpy(values + i * op->cmd.len, each->data, op->cmd.len);
	}
	run->cmd = run->first->cmd;
	run->cmd.count = run->count;
	run->cmd.len *= run->count;
	run->cmd.data = values;
}
