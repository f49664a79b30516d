// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the ops that touch an address in order, whoever's they are. */
#include "queue.h"

static bool is_point(const struct smartlcd_op *op)
{
	return op->first == op->last;
}

/* What one caller draws, or asks of the panel as a whole, is nothing to another. */
static bool is_ordered(const struct smartlcd_op *op)
{
	return op->cmd.verb != SMARTLCD_DRAW &&
	       (op->group != SMARTLCD_GROUP_READS || op->cmd.verb == SMARTLCD_READ);
}

static struct smartlcd_op *to_op(struct rb_node *node)
{
	return rb_entry_safe(node, struct smartlcd_op, order_node);
}

static struct rb_root *tree_of(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	return is_point(op) ? &queue->points : &queue->ranges;
}

void smartlcd_order_add(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	struct rb_root *tree = tree_of(queue, op);
	struct rb_node **link = &tree->rb_node, *parent = NULL;

	if (!is_ordered(op))
		return;
	/* It is the newest, so it goes after its equals. */
	while (*link) {
		parent = *link;
		link = op->first < to_op(parent)->first ? &parent->rb_left : &parent->rb_right;
	}
	rb_link_node(&op->order_node, parent, link);
	rb_insert_color(&op->order_node, tree);
	queue->longest = max(queue->longest, op->last - op->first);
}

void smartlcd_order_remove(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	if (is_ordered(op))
		rb_erase(&op->order_node, tree_of(queue, op));
	if (RB_EMPTY_ROOT(&queue->ranges))
		queue->longest = 0;
}

static struct smartlcd_op *first_from(struct rb_root *tree, u32 address)
{
	struct rb_node *node = tree->rb_node, *found = NULL;

	while (node) {
		if (to_op(node)->first >= address) {
			found = node;
			node = node->rb_left;
		} else {
			node = node->rb_right;
		}
	}
	return to_op(found);
}

struct smartlcd_op *smartlcd_order_oldest(struct smartlcd_queue *queue, u32 address)
{
	struct smartlcd_op *op = first_from(&queue->points, address);

	return op && op->first == address ? op : NULL;
}

/* The oldest op at @address, which is just above that of @op: usually its neighbour in the tree. */
struct smartlcd_op *smartlcd_order_above(struct smartlcd_queue *queue, struct smartlcd_op *op,
					 u32 address)
{
	struct smartlcd_op *next = to_op(rb_next(&op->order_node));

	return next && next->first == address ? next : smartlcd_order_oldest(queue, address);
}

struct smartlcd_op *smartlcd_order_newest(struct smartlcd_queue *queue, u32 address)
{
	struct smartlcd_op *op = first_from(&queue->points, address + 1);

	op = to_op(op ? rb_prev(&op->order_node) : rb_last(&queue->points));
	return op && op->first == address ? op : NULL;
}

static struct smartlcd_op *next_range(struct smartlcd_queue *queue, struct smartlcd_op *prev,
				      u32 first, u32 last)
{
	struct smartlcd_op *op;

	op = prev ? to_op(rb_next(&prev->order_node)) :
		    first_from(&queue->ranges, first - min(first, queue->longest));
	for (; op && op->first <= last; op = to_op(rb_next(&op->order_node)))
		if (op->last >= first)
			return op;
	return NULL;
}

/* The ops that touch any of these addresses, one after another. @prev is NULL at first. */
struct smartlcd_op *smartlcd_order_next(struct smartlcd_queue *queue, struct smartlcd_op *prev,
					u32 first, u32 last)
{
	struct smartlcd_op *op;

	if (prev && !is_point(prev))
		return next_range(queue, prev, first, last);
	op = prev ? to_op(rb_next(&prev->order_node)) : first_from(&queue->points, first);
	return op && op->first <= last ? op : next_range(queue, NULL, first, last);
}

/* Whether an op on several addresses covers this one. */
bool smartlcd_order_in_range(struct smartlcd_queue *queue, u32 address)
{
	return next_range(queue, NULL, address, address);
}

/* Whether no older op touches any of @op's addresses. */
bool smartlcd_order_is_free(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	struct smartlcd_op *other = NULL;

	if (!is_ordered(op))
		return true;
	if (!is_point(op)) {
		while ((other = smartlcd_order_next(queue, other, op->first, op->last)))
			if (other->seq < op->seq)
				return false;
		return true;
	}

	/* Thousands may wait at one address, and only the one before need be looked at. */
	while (!RB_EMPTY_ROOT(&queue->ranges) &&
	       (other = next_range(queue, other, op->first, op->last)))
		if (other->seq < op->seq)
			return false;
	other = to_op(rb_prev(&op->order_node));
	return !other || other->first != op->first;
}
