// SPDX-License-Identifier: GPL-2.0-only
/* Chooses whose op goes next, and which others can share its frame. */
#include "queue.h"

/* How many of a caller's ops are looked at for one that need not wait. */
#define LOOKAHEAD		16
/* After this many refusals an op is not merged, so that only the culprit fails. */
#define SUSPECT_REFUSALS	2

static bool is_current(const struct smartlcd_op *op)
{
	return op->epoch ==
	       list_first_entry(&op->caller->ops, struct smartlcd_op, caller_node)->epoch;
}

static bool is_ready(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	return op && !list_empty(&op->unsent_node) && is_current(op) &&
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

	list_del(&payer->node);
	list_for_each_entry_reverse(other, &queue->callers, node)
		if (other->served <= payer->served)
			break;
	list_add(&payer->node, &other->node);
}

static bool merges(const struct smartlcd_op *op)
{
	return op->traits & SMARTLCD_MERGES && !op->caller->internal &&
	       op->losses < SMARTLCD_SUSPECT_LOSSES && op->refusals < SUSPECT_REFUSALS;
}

static struct smartlcd_op *neighbour(struct smartlcd_queue *queue, struct smartlcd_op *op,
				     const struct smartlcd_region *region, u32 address)
{
	struct smartlcd_op *other;

	if (address < region->first || address > region->last)
		return NULL;
	other = smartlcd_order_oldest(queue, address);
	if (!other || other->cmd.verb != op->cmd.verb || !merges(other))
		return NULL;
	return is_ready(queue, other) ? other : NULL;
}

/*
 * Puts the ready ops at adjacent addresses around @op in the queue's run, makes
 * @cmd the one command that they come to, and returns how many there are.
 */
unsigned int smartlcd_schedule_gather(struct smartlcd_queue *queue, struct smartlcd_op *op,
				      struct smartlcd_cmd *cmd)
{
	const struct smartlcd_region *region;
	struct smartlcd_op *other;
	unsigned int count;

	queue->run[0] = op;
	*cmd = op->cmd;
	if (!merges(op))
		return 1;

	region = smartlcd_region_at(op->cmd.address);
	for (count = 1; count < SMARTLCD_RUN_MAX; count++) {
		other = neighbour(queue, op, region, op->first - region->stride);
		if (!other)
			break;
		op = other;
	}

	*cmd = op->cmd;
	for (count = 0; op && count < SMARTLCD_RUN_MAX; count++) {
		queue->run[count] = op;
		memcpy(queue->run_data + count * cmd->len, op->cmd.data, cmd->len);
		op = neighbour(queue, op, region, op->first + region->stride);
	}
	cmd->count = count;
	cmd->len *= count;
	cmd->data = queue->run_data;
	return count;
}
