/* SPDX-License-Identifier: GPL-2.0-only */
/* Circular doubly linked lists. */
#ifndef SHIM_LIST_H
#define SHIM_LIST_H

#include <linux/kernel.h>

struct list_head {
	struct list_head *next, *prev;
};

#define LIST_HEAD(name)	struct list_head name = { &(name), &(name) }

static inline void shim_join(struct list_head *left, struct list_head *right)
{
	left->next = right;
	right->prev = left;
}

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	shim_join(head, head);
}

static inline void list_add(struct list_head *node, struct list_head *after)
{
	shim_join(node, after->next);
	shim_join(after, node);
}

static inline void list_add_tail(struct list_head *node, struct list_head *before)
{
	list_add(node, before->prev);
}

static inline void list_del(struct list_head *node)
{
	shim_join(node->prev, node->next);
	*node = (struct list_head){};
}

static inline void list_del_init(struct list_head *node)
{
	list_del(node);
	INIT_LIST_HEAD(node);
}

static inline void list_move(struct list_head *node, struct list_head *after)
{
	list_del(node);
	list_add(node, after);
}

static inline void list_move_tail(struct list_head *node, struct list_head *before)
{
	list_del(node);
	list_add_tail(node, before);
}

static inline void list_replace(struct list_head *old, struct list_head *node)
{
	shim_join(node, old->next);
	shim_join(old->prev, node);
}

static inline bool list_empty(const struct list_head *head)
{
	return head->next == head;
}

#define list_is_first(node, head)		((node)->prev == (head))
#define list_is_last(node, head)		((node)->next == (head))
#define list_is_singular(head)			(!list_empty(head) && (head)->next == (head)->prev)
/* By way of an integer, as the head is no entry and the sanitizer would say so. */
#define list_entry(node, type, member)	((type *)((uintptr_t)(node) - offsetof(type, member)))
#define shim_node(at, member) \
	((struct list_head *)((uintptr_t)(at) + offsetof(typeof(*(at)), member)))
#define list_first_entry(head, type, member)	list_entry((head)->next, type, member)
#define list_last_entry(head, type, member)	list_entry((head)->prev, type, member)
#define list_next_entry(at, member) \
	list_first_entry(shim_node(at, member), typeof(*(at)), member)
#define list_prev_entry(at, member) \
	list_last_entry(shim_node(at, member), typeof(*(at)), member)
#define list_entry_is_head(at, head, member)	(shim_node(at, member) == (head))
#define list_first_entry_or_null(head, type, member) \
	(list_empty(head) ? NULL : list_first_entry(head, type, member))

#define list_for_each_entry_from(at, head, member) \
	for (; !list_entry_is_head(at, head, member); at = list_next_entry(at, member))
#define list_for_each_entry(at, head, member) \
	for (at = list_first_entry(head, typeof(*(at)), member); \
	     !list_entry_is_head(at, head, member); at = list_next_entry(at, member))
#define list_for_each_entry_continue(at, head, member) \
	for (at = list_next_entry(at, member); \
	     !list_entry_is_head(at, head, member); at = list_next_entry(at, member))
#define list_for_each_entry_reverse(at, head, member) \
	for (at = list_last_entry(head, typeof(*(at)), member); \
	     !list_entry_is_head(at, head, member); at = list_prev_entry(at, member))
#define list_for_each_entry_safe(at, ahead, head, member) \
	for (at = list_first_entry(head, typeof(*(at)), member); \
	     ahead = list_next_entry(at, member), !list_entry_is_head(at, head, member); at = ahead)
#define list_for_each_entry_safe_reverse(at, ahead, head, member) \
	for (at = list_last_entry(head, typeof(*(at)), member); \
	     ahead = list_prev_entry(at, member), !list_entry_is_head(at, head, member); at = ahead)

#endif
