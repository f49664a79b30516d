/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What is to be sent, and in which order.
 *
 * Two rules give the order. A caller's ops are grouped in epochs, and an epoch
 * starts when the one before has finished; only plain writes, or only reads,
 * share one. And of the ops that touch an address, whoever's they are, one at a
 * time is in flight, the oldest first. So a retry never overtakes anything.
 */
#ifndef SMARTLCD_QUEUE_H
#define SMARTLCD_QUEUE_H

#include <linux/list.h>
#include <linux/rbtree.h>

#include "env.h"

struct smartlcd_pool;
struct smartlcd_request;

/* Commands without an address keep their order at one of their own, above all variables. */
#define SMARTLCD_VERB_ADDRESS	0x1000000

enum smartlcd_group {
	SMARTLCD_GROUP_BARRIER,
	SMARTLCD_GROUP_WRITES,
	SMARTLCD_GROUP_READS,
};

/**
 * struct smartlcd_caller - an open file, all of sysfs, or the driver itself
 * @node: in the queue's @callers while it has ops, unless @internal
 * @ops: unfinished, oldest first
 * @unsent: those of them with something to send, retries first
 * @epoch: of the newest op
 * @group: what that epoch holds
 * @internal: its ops obey no order but its own
 * @orphan: to be freed with its last op
 * @bytes: memory that its ops take
 * @served: line time that it has had, on the queue's scale
 * @error: the first asynchronous failure since it last asked
 * @freeze: see &struct smartlcd_holds
 */
struct smartlcd_caller {
	struct list_head node;
	struct list_head ops;
	struct list_head unsent;
	u32 epoch;
	enum smartlcd_group group;
	bool internal;
	bool orphan;
	size_t bytes;
	u64 served;
	int error;
	u64 freeze;
};

/**
 * struct smartlcd_op - a command on its way
 * @caller_node: in its caller's @ops; empty unless it is queued
 * @unsent_node: in its caller's @unsent, or empty
 * @order_node: in the queue's @points if @first equals @last, or else in @ranges
 * @caller: whose it is
 * @request: who waits for it and will free it; if NULL, the queue frees it
 * @finished: if set, is told the outcome
 * @seq: its place among all ops
 * @epoch: its place among its caller's
 * @first: the addresses that it touches
 * @last: see @first
 * @pool_offset: its place in the allocation that it shares, or 0
 * @cmd: what to send
 * @size: of @data
 * @reply_len: bytes of reply, which follow the command's own in @data
 * @sent: units put in frames
 * @done: units confirmed
 * @in_flight: frames that carry it
 * @traits: SMARTLCD_ONCE and so on
 * @group: &enum smartlcd_group
 * @losses: attempts that drew no answer
 * @refusals: attempts that were refused, or read back wrong
 * @passed: frames that were made for it, but carried only its neighbours
 * @status: &enum smartlcd_status
 * @async: nobody waits, and a failure is kept for fsync()
 * @is_volatile: its submitter asked that it be sent at most once, and not remembered
 * @cancelled: nothing more of it is to be sent
 * @acted: the panel may have carried out some of it
 * @loss_counts: this attempt's failure counts against it
 * @lost_early: a loss was found before its timeout, which its last attempt makes up for
 * @answered: the panel has carried it out, if the count adds up
 * @overtaken: the panel has reported a newer value since
 * @edited: the operator changed its variable after it was first sent
 * @recheck: the next attempt only reads it back
 * @differs: it read back wrong, if the count adds up
 * @unverified: nothing will show whether the panel carried it out
 * @reread: it read blank once, and is being asked again
 * @doubted: its reply looked like two frames joined, and is being asked for again
 * @error: this attempt's failure, and in the end the outcome
 * @data: what @cmd points to
 */
struct smartlcd_op {
	struct list_head caller_node;
	struct list_head unsent_node;
	struct rb_node order_node;
	struct smartlcd_caller *caller;
	struct smartlcd_request *request;
	void (*finished)(struct smartlcd_op *op);
	u64 seq;
	u32 epoch;
	u32 first;
	u32 last;
	u32 pool_offset;
	struct smartlcd_cmd cmd;
	u32 size;
	u32 reply_len;
	u32 sent;
	u32 done;
	u16 in_flight;
	u8 traits;
	u8 group;
	u8 losses;
	u8 refusals;
	u8 passed;
	u8 status;
	bool async:1;
	bool is_volatile:1;
	bool cancelled:1;
	bool acted:1;
	bool loss_counts:1;
	bool lost_early:1;
	bool answered:1;
	bool overtaken:1;
	bool edited:1;
	bool recheck:1;
	bool differs:1;
	bool unverified:1;
	bool reread:1;
	bool doubted:1;
	int error;
	u8 data[];
};

/**
 * struct smartlcd_request - ops that one call submits together
 * @ops: in the end, those that are not NULL are the submitter's to free
 * @count: of @ops
 * @async: the queue takes them over, and nobody waits
 * @stop_at_failure: once one fails, send no more
 * @failed: one has
 * @pending: ops unfinished
 * @done: called when none is, unless @async. It must not call the core
 */
struct smartlcd_request {
	struct smartlcd_op **ops;
	unsigned int count;
	bool async;
	bool stop_at_failure;
	bool failed;
	unsigned int pending;
	void (*done)(struct smartlcd_request *request);
};

/**
 * struct smartlcd_queue_ops - outcomes, for whoever keeps track of the panel
 * @confirmed: @units of @op from @offset were carried out
 * @unknown: @op has failed, but may have been carried out in whole or in part
 */
struct smartlcd_queue_ops {
	void (*confirmed)(void *data, struct smartlcd_op *op, u32 offset, u32 units);
	void (*unknown)(void *data, struct smartlcd_op *op);
};

/**
 * struct smartlcd_queue - everything unfinished
 * @env: the host
 * @ops: see there
 * @data: for @ops
 * @callers: those with ops, the least served first
 * @points: ops on one address, by address and then age
 * @ranges: ops on several, in the same order
 * @longest: no op in @ranges reaches further than this past its first address
 * @hold: while it is on, only plain writes outside its addresses are sent
 * @shared_until: callers have had to share the line lately
 * @seq: of the newest op
 * @served: the scale's present value, where a newly active caller starts
 * @bytes: memory that ops and their callers take
 * @count: users' ops
 * @undelivered: asynchronous ops that have ever failed
 * @syncers: callers waiting for the queue to drain
 * @error: the first asynchronous failure of anybody since this was cleared
 */
struct smartlcd_queue {
	struct smartlcd_env *env;
	const struct smartlcd_queue_ops *ops;
	void *data;
	struct list_head callers;
	struct rb_root points;
	struct rb_root ranges;
	u32 longest;
	struct {
		bool on;
		u32 first;
		u32 last;
	} hold;
	ktime_t shared_until;
	u64 seq;
	u64 served;
	size_t bytes;
	unsigned int count;
	u32 undelivered;
	unsigned int syncers;
	int error;
};

/**
 * struct smartlcd_run - ops at adjacent addresses that are sent as one command
 * @first: the one at the lowest
 * @count: of them, often 1
 * @stride: between their addresses, if there are several
 * @cmd: what they come to
 */
struct smartlcd_run {
	struct smartlcd_op *first;
	unsigned int count;
	u32 stride;
	struct smartlcd_cmd cmd;
};

/* The most bytes of values that a run has. */
#define SMARTLCD_RUN_VALUES	(SMARTLCD_RUN_MAX * sizeof(u64))

static inline u8 *smartlcd_op_reply(struct smartlcd_op *op)
{
	return op->data + op->cmd.len;
}

static inline bool smartlcd_is_on_variables(enum smartlcd_verb verb)
{
	return verb >= SMARTLCD_WRITE && verb <= SMARTLCD_PRELOAD;
}

static inline bool smartlcd_changes_variables(enum smartlcd_verb verb)
{
	return smartlcd_is_on_variables(verb) && verb != SMARTLCD_READ && verb != SMARTLCD_BACKUP;
}

/* Only a definition has a field's shape, or a graph's size where @cmd gives none. */
static inline bool smartlcd_needs_definition(const struct smartlcd_cmd *cmd,
					     const struct smartlcd_region *region)
{
	return (cmd->verb == SMARTLCD_APPEND && !cmd->arg[0]) || smartlcd_is_field(region->type);
}

static inline bool smartlcd_op_stores(const struct smartlcd_op *op)
{
	return op->cmd.verb == SMARTLCD_WRITE || op->cmd.verb == SMARTLCD_FILL;
}

/* Attempts at a command that is safe to repeat. */
#define SMARTLCD_MAX_LOSSES	5
#define SMARTLCD_MAX_REFUSALS	3
/* After this many failures of a kind an op shares no frame or fence, nor its fate. */
#define SMARTLCD_ISOLATE_AFTER	2

static inline bool smartlcd_op_is_isolated(const struct smartlcd_op *op)
{
	return max(op->losses, op->refusals) >= SMARTLCD_ISOLATE_AFTER;
}

/* op.c */
struct smartlcd_op *smartlcd_op_new(const struct smartlcd_cmd *cmd, u32 reply_size, gfp_t gfp);
struct smartlcd_op *smartlcd_op_new_pooled(struct smartlcd_pool **pool,
					   const struct smartlcd_cmd *cmd, u32 reply_size);
void smartlcd_pool_put(struct smartlcd_pool *pool);
void smartlcd_op_free(struct smartlcd_op *op);

/* queue.c */
void smartlcd_caller_init(struct smartlcd_caller *caller, bool internal);
struct smartlcd_caller *smartlcd_caller_new(void);
void smartlcd_caller_release(struct smartlcd_caller *caller);
void smartlcd_queue_init(struct smartlcd_queue *queue, struct smartlcd_env *env,
			 const struct smartlcd_queue_ops *ops, void *data);
bool smartlcd_queue_is_drained(struct smartlcd_queue *queue, struct smartlcd_caller *caller,
			       u64 seq);
void smartlcd_queue_withdraw(struct smartlcd_queue *queue, struct smartlcd_request *request,
			     int err);
void smartlcd_queue_cancel_address(struct smartlcd_queue *queue, u32 address);
bool smartlcd_queue_has_room(struct smartlcd_queue *queue, struct smartlcd_caller *caller);
void smartlcd_queue_add(struct smartlcd_queue *queue, struct smartlcd_caller *caller,
			struct smartlcd_op *op);
void smartlcd_queue_settle(struct smartlcd_queue *queue, struct smartlcd_op *op, u32 offset,
			   u32 units, int err);
void smartlcd_queue_finish(struct smartlcd_queue *queue, struct smartlcd_op *op, int err);
void smartlcd_queue_cancel(struct smartlcd_queue *queue, struct smartlcd_op *op, int err);
void smartlcd_queue_cancel_caller(struct smartlcd_queue *queue, struct smartlcd_caller *caller);
void smartlcd_queue_fail(struct smartlcd_queue *queue, int err, bool keep);

/* order.c */
void smartlcd_order_add(struct smartlcd_queue *queue, struct smartlcd_op *op);
void smartlcd_order_remove(struct smartlcd_queue *queue, struct smartlcd_op *op);
struct smartlcd_op *smartlcd_order_oldest(struct smartlcd_queue *queue, u32 address);
struct smartlcd_op *smartlcd_order_above(struct smartlcd_queue *queue, struct smartlcd_op *op,
					 u32 address);
struct smartlcd_op *smartlcd_order_newest(struct smartlcd_queue *queue, u32 address);
struct smartlcd_op *smartlcd_order_next(struct smartlcd_queue *queue, struct smartlcd_op *prev,
					u32 first, u32 last);
bool smartlcd_order_is_free(struct smartlcd_queue *queue, struct smartlcd_op *op);
bool smartlcd_order_in_range(struct smartlcd_queue *queue, u32 address);

/* schedule.c */
struct smartlcd_op *smartlcd_schedule_next(struct smartlcd_caller *caller);
struct smartlcd_op *smartlcd_schedule_pick(struct smartlcd_queue *queue,
					   struct smartlcd_caller **payer);
void smartlcd_schedule_gather(struct smartlcd_queue *queue, struct smartlcd_op *op, u32 room,
			      u8 *values, struct smartlcd_run *run);
void smartlcd_schedule_charge(struct smartlcd_queue *queue, struct smartlcd_caller *payer,
			      u32 cost);

/* The op of @run that follows @op, or its first if @op is NULL. */
static inline struct smartlcd_op *smartlcd_run_next(struct smartlcd_queue *queue,
						    const struct smartlcd_run *run,
						    struct smartlcd_op *op)
{
	return op ? smartlcd_order_above(queue, op, op->first + run->stride) : run->first;
}

#endif
