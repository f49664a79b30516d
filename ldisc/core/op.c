// SPDX-License-Identifier: GPL-2.0-only
/* An op's memory. */
#include <linux/mm.h>
#include <linux/refcount.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "queue.h"

#define POOL_BYTES	SZ_4K

/**
 * struct smartlcd_pool - the head of an allocation that several ops share
 * @users: those ops, and whoever is adding to them. Not all hold the panel's lock
 * @used: bytes, with this head
 */
struct smartlcd_pool {
	refcount_t users;
	u32 used;
};

/* @op is zeroed. */
static struct smartlcd_op *init_op(struct smartlcd_op *op, const struct smartlcd_cmd *cmd,
				   u32 reply_size)
{
	INIT_LIST_HEAD(&op->caller_node);
	INIT_LIST_HEAD(&op->unsent_node);
	op->size = cmd->len + reply_size;
	op->cmd = *cmd;
	op->cmd.data = op->data;
	if (cmd->data)
		memcpy(op->data, cmd->data, cmd->len);
	return op;
}

/* Copies @cmd and its data; if it has none but has a length, the caller fills that in. */
struct smartlcd_op *smartlcd_op_new(const struct smartlcd_cmd *cmd, u32 reply_size, gfp_t gfp)
{
	struct smartlcd_op *op = kvzalloc(struct_size(op, data, cmd->len + reply_size), gfp);

	return op ? init_op(op, cmd, reply_size) : NULL;
}

void smartlcd_pool_put(struct smartlcd_pool *pool)
{
	if (pool && refcount_dec_and_test(&pool->users))
		kfree(pool);
}

/*
 * As smartlcd_op_new(), for a user's batch, whose ops share allocations. *@pool is NULL at
 * first, and is to be put in the end. One op keeps its neighbours' memory, so for ops that
 * may not end together, @pool itself is NULL.
 */
struct smartlcd_op *smartlcd_op_new_pooled(struct smartlcd_pool **pool,
					   const struct smartlcd_cmd *cmd, u32 reply_size)
{
	struct smartlcd_op *op;
	size_t size = round_up(struct_size(op, data, cmd->len + reply_size), sizeof(u64));

	if (!pool || size > POOL_BYTES / 8)
		return smartlcd_op_new(cmd, reply_size, GFP_KERNEL_ACCOUNT);
	if (!*pool || (*pool)->used + size > POOL_BYTES) {
		smartlcd_pool_put(*pool);
		*pool = kzalloc(POOL_BYTES, GFP_KERNEL_ACCOUNT);
		if (!*pool)
			return NULL;
		refcount_set(&(*pool)->users, 1);
		(*pool)->used = sizeof(**pool);
	}
	op = (void *)*pool + (*pool)->used;
	op->pool_offset = (*pool)->used;
	(*pool)->used += size;
	refcount_inc(&(*pool)->users);
	return init_op(op, cmd, reply_size);
}

void smartlcd_op_free(struct smartlcd_op *op)
{
	if (!op)
		return;
	if (op->cmd.verb == SMARTLCD_UNLOCK)
		memzero_explicit(op->data, op->size);
	if (op->pool_offset)
		smartlcd_pool_put((void *)op - op->pool_offset);
	else
		kvfree(op);
}
