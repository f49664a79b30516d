/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What is to be sent, and in which order. Guarded by the panel's lock.
 *
 * Two rules give the order. A caller's ops are grouped in epochs, and an epoch
 * starts when the one before has finished; only plain writes, or only reads,
 * share one. And of the ops that touch an address, whoever's they are, one at a
 * time is in flight, the oldest first. So a retry never overtakes anything.
 */
#ifndef SMARTLCD_QUEUE_H
#define SMARTLCD_QUEUE_H

#include <linux/completion.h>
#include <linux/list.h>
#include <linux/rbtree.h>

#include "proto/proto.h"

struct smartlcd;
struct smartlcd_frame;
struct smartlcd_request;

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
 * @point_node: in the queue's @points, if @first equals @last
 * @range_node: in the queue's @ranges otherwise
 * @caller: whose it is
 * @request: who waits for it and will free it; if NULL, the queue frees it
 * @finished: if set, is told the outcome
 * @seq: its place among all ops
 * @epoch: its place among its caller's
 * @first: the addresses that it touches
 * @last: see @first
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
 * @status: &enum smartlcd_status
 * @async: nobody waits, and a failure is kept for fsync()
 * @is_volatile: its submitter asked that it be sent at most once, and not remembered
 * @cancelled: nothing more of it is to be sent
 * @acted: the panel may have carried out some of it
 * @blamed: this attempt's failure counts against it
 * @answered: the panel has carried it out, if the count adds up
 * @overtaken: the panel has reported a newer value since
 * @differs: it read back wrong, if the count adds up
 * @doubted: it read blank once, and is being asked again
 * @error: this attempt's failure, and in the end the outcome
 * @data: what @cmd points to
 */
struct smartlcd_op {
	struct list_head caller_node;
	struct list_head unsent_node;
	union {
		struct rb_node point_node;
		struct list_head range_node;
	};
	struct smartlcd_caller *caller;
	struct smartlcd_request *request;
	void (*finished)(struct smartlcd *lcd, struct smartlcd_op *op);
	u64 seq;
	u32 epoch;
	u32 first;
	u32 last;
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
	u8 status;
	bool async:1;
	bool is_volatile:1;
	bool cancelled:1;
	bool acted:1;
	bool blamed:1;
	bool answered:1;
	bool overtaken:1;
	bool differs:1;
	bool doubted:1;
	int error;
	u8 data[];
};

/**
 * struct smartlcd_request - ops that one call submits together
 * @caller: NULL for one of its own
 * @ops: on return, those that are not NULL are the submitter's to free
 * @count: of @ops
 * @async: return once they are queued
 * @nonblock: do not wait for room in the queue
 * @stop_at_failure: once one fails, send no more
 * @gone: if given and set, what the request came through is being removed
 * @node: in the queue's @requests while it waits
 * @failed: one has
 * @pending: ops unfinished
 * @done: completed when none is, or when @gone is set
 */
struct smartlcd_request {
	struct smartlcd_caller *caller;
	struct smartlcd_op **ops;
	unsigned int count;
	bool async;
	bool nonblock;
	bool stop_at_failure;
	const bool *gone;
	struct list_head node;
	bool failed;
	unsigned int pending;
	struct completion done;
};

/**
 * struct smartlcd_queue - everything unfinished
 * @callers: those with ops, the least served first
 * @requests: those that wait
 * @points: ops on one address, by address and then age
 * @ranges: ops on several, oldest first
 * @sysfs: the caller that all sysfs writes share
 * @seq: of the newest op
 * @served: the scale's present value, where a newly active caller starts
 * @bytes: memory that ops and their callers take
 * @syncers: callers waiting in smartlcd_sync()
 * @error: the first asynchronous failure since sysfs last asked
 * @run: ops gathered for one frame
 * @run_data: their values
 */
struct smartlcd_queue {
	struct list_head callers;
	struct list_head requests;
	struct rb_root points;
	struct list_head ranges;
	struct smartlcd_caller sysfs;
	u64 seq;
	u64 served;
	size_t bytes;
	unsigned int syncers;
	int error;
	struct smartlcd_op *run[SMARTLCD_RUN_MAX];
	u8 run_data[SMARTLCD_RUN_MAX * sizeof(u64)];
};

static inline u8 *smartlcd_op_reply(struct smartlcd_op *op)
{
	return op->data + op->cmd.len;
}

static inline bool smartlcd_op_stores(const struct smartlcd_op *op)
{
	return op->cmd.verb == SMARTLCD_WRITE || op->cmd.verb == SMARTLCD_FILL;
}

/* After this many losses an op goes alone, so that others do not share its fate. */
#define SMARTLCD_SUSPECT_LOSSES	2

/* request.c: for process context, without the lock. */
struct smartlcd_caller *smartlcd_caller_new(void);
int smartlcd_submit(struct smartlcd *lcd, struct smartlcd_request *request);
int smartlcd_submit_one(struct smartlcd *lcd, struct smartlcd_request *request,
			struct smartlcd_cmd *cmd, u32 reply_size);
int smartlcd_command(struct smartlcd *lcd, struct smartlcd_caller *caller,
		     struct smartlcd_cmd *cmd, u32 reply_size);
int smartlcd_sync(struct smartlcd *lcd, struct smartlcd_caller *caller);
int smartlcd_drain(struct smartlcd *lcd, struct smartlcd_caller *caller, const bool *gone);
/* With the lock. */
void smartlcd_caller_release(struct smartlcd *lcd, struct smartlcd_caller *caller);
void smartlcd_requests_wake_gone(struct smartlcd *lcd);
int smartlcd_wait(struct smartlcd *lcd, unsigned int state);
int smartlcd_link_error(struct smartlcd *lcd);
int smartlcd_op_prepare(struct smartlcd *lcd, struct smartlcd_op *op);
int smartlcd_op_post(struct smartlcd *lcd, struct smartlcd_caller *caller, struct smartlcd_op *op);

/* queue.c */
struct smartlcd_op *smartlcd_op_new(const struct smartlcd_cmd *cmd, u32 reply_size, gfp_t gfp);
void smartlcd_op_free(struct smartlcd_op *op);
void smartlcd_caller_init(struct smartlcd_caller *caller, bool internal);
void smartlcd_queue_init(struct smartlcd_queue *queue);
bool smartlcd_queue_has_room(struct smartlcd *lcd, struct smartlcd_caller *caller);
void smartlcd_queue_add(struct smartlcd *lcd, struct smartlcd_caller *caller,
			struct smartlcd_op *op);
void smartlcd_queue_settle(struct smartlcd *lcd, struct smartlcd_op *op, u32 offset, u32 units,
			   int err);
void smartlcd_queue_finish(struct smartlcd *lcd, struct smartlcd_op *op, int err);
void smartlcd_queue_cancel(struct smartlcd *lcd, struct smartlcd_op *op, int err);
void smartlcd_queue_cancel_caller(struct smartlcd *lcd, struct smartlcd_caller *caller);
void smartlcd_queue_fail(struct smartlcd *lcd, int err, bool keep);

/* order.c */
void smartlcd_order_add(struct smartlcd_queue *queue, struct smartlcd_op *op);
void smartlcd_order_remove(struct smartlcd_queue *queue, struct smartlcd_op *op);
struct smartlcd_op *smartlcd_order_oldest(struct smartlcd_queue *queue, u32 address);
struct smartlcd_op *smartlcd_order_newest(struct smartlcd_queue *queue, u32 address);
bool smartlcd_order_is_free(struct smartlcd_queue *queue, struct smartlcd_op *op);
bool smartlcd_order_in_range(struct smartlcd_queue *queue, u32 address);

/* schedule.c */
struct smartlcd_op *smartlcd_schedule_pick(struct smartlcd *lcd, struct smartlcd_caller **payer);
unsigned int smartlcd_schedule_gather(struct smartlcd *lcd, struct smartlcd_op *op,
				      struct smartlcd_cmd *cmd);
void smartlcd_schedule_charge(struct smartlcd *lcd, struct smartlcd_caller *payer, u32 cost);

#endif
