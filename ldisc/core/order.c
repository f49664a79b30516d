// SPDX-License-Identifier: GPL-2.0-only
/* Keeps the ops that touch an address in order, whoever's they are. */
#include "queue.h"

static bool is_point(const struct smartlcd_op *op)
{
	return op->first == op->last;
}

static struct smartlcd_op *to_op(struct rb_node *node)
{
	return rb_entry_safe(node, struct smartlcd_op, point_node);
}

void smartlcd_order_add(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	struct rb_node **link = &queue->points.rb_node, *parent = NULL;

	if (!is_point(op)) {
		list_add_tail(&op->range_node, &queue->ranges);
		return;
	}
	/* It is the newest, so it goes after its equals. */
	while (*link) {
		parent = *link;
		link = op->first < to_op(parent)->first ? &parent->rb_left : &parent->rb_right;
	}
	rb_link_node(&op->point_node, parent, link);
	rb_insert_color(&op->point_node, &queue->points);
}

void smartlcd_order_remove(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	if (is_point(op))
		rb_erase(&op->point_node, &queue->points);
	else
		list_del(&op->range_node);
}

static struct smartlcd_op *first_from(struct smartlcd_queue *queue, u32 address)
{
	struct rb_node *node = queue->points.rb_node, *found = NULL;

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
	struct smartlcd_op *op = first_from(queue, address);

	return op && op->first == address ? op : NULL;
}

struct smartlcd_op *smartlcd_order_newest(struct smartlcd_queue *queue, u32 address)
{
	struct smartlcd_op *op = first_from(queue, address + 1);

	op = to_op(op ? rb_prev(&op->point_node) : rb_last(&queue->points));
	return op && op->first == address ? op : NULL;
}

/* Whether an op on several addresses covers this one. */
bool smartlcd_order_in_range(struct smartlcd_queue *queue, u32 address)
{
	struct smartlcd_op *op;

	list_for_each_entry(op, &queue->ranges, range_node)
		if (address >= op->first && address <= op->last)
			return true;
	return false;
}

/* Whether no older op touches any of @op's addresses. */
bool smartlcd_order_is_free(struct smartlcd_queue *queue, struct smartlcd_op *op)
{
	struct smartlcd_op *other;

	list_for_each_entry(other, &queue->ranges, range_node) {
		if (other->seq >= op->seq)
			break;
		if (other->first <= op->last && other->last >= op->first)
			return false;
	}

	if (is_point(op)) {
		other = to_op(rb_prev(&op->point_node));
		return !other || other->first != op->first;
	}
	for (other = first_from(queue, op->first); other && other->first <= op->last;
	     other = to_op(rb_next(&other->point_node)))
		if (other->seq < op->seq)
			return false;
	return true;
}
