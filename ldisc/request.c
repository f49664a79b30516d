// SPDX-License-Identifier: GPL-2.0-only
/* The queue as a system call sees it: checking, submitting and waiting. */
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "smartlcd.h"

/* Commands without an address keep their order at one of their own, above all variables. */
#define VERB_ADDRESS	0x1000000

struct smartlcd_caller *smartlcd_caller_new(void)
{
	struct smartlcd_caller *caller = kzalloc(sizeof(*caller), GFP_KERNEL_ACCOUNT);

	if (caller)
		smartlcd_caller_init(caller, false);
	return caller;
}

/* What it has queued is still sent. */
void smartlcd_caller_release(struct smartlcd *lcd, struct smartlcd_caller *caller)
{
	lockdep_assert_held(&lcd->lock);
	if (list_empty(&caller->ops))
		kfree(caller);
	else
		caller->orphan = true;
}

/* Lets go of the lock until something has changed, or a signal that ends @state comes. */
int smartlcd_wait(struct smartlcd *lcd, unsigned int state)
{
	DEFINE_WAIT(wait);

	lockdep_assert_held(&lcd->lock);
	if (signal_pending_state(state, current))
		return -ERESTARTSYS;
	prepare_to_wait(&lcd->wait, &wait, state);
	mutex_unlock(&lcd->lock);
	schedule();
	finish_wait(&lcd->wait, &wait);
	mutex_lock(&lcd->lock);
	return 0;
}

/* Why nobody should wait for the panel now, or 0. */
int smartlcd_link_error(struct smartlcd *lcd)
{
	lockdep_assert_held(&lcd->lock);
	if (lcd->dead)
		return -ENODEV;
	if (lcd->link.phase == SMARTLCD_PHASE_RAW)
		return -EBUSY;
	if (lcd->link.phase == SMARTLCD_PHASE_HELD || lcd->link.state == SMARTLCD_STATE_DOWN ||
	    lcd->asleep)
		return -ENOLINK;
	return 0;
}

static bool is_gone(struct smartlcd *lcd, const bool *gone)
{
	return lcd->dead || (gone && *gone);
}

static bool is_on_variables(enum smartlcd_verb verb)
{
	return verb >= SMARTLCD_WRITE && verb <= SMARTLCD_PRELOAD;
}

static bool changes_variables(enum smartlcd_verb verb)
{
	return is_on_variables(verb) && verb != SMARTLCD_READ && verb != SMARTLCD_BACKUP;
}

static bool is_read(enum smartlcd_verb verb)
{
	return verb == SMARTLCD_READ || (verb >= SMARTLCD_FLASH_READ && verb <= SMARTLCD_GET_CLOCK);
}

/* An append counts as its graph's first address alone, as thousands may be queued. */
static void set_range(struct smartlcd_op *op)
{
	const struct smartlcd_cmd *cmd = &op->cmd;
	const struct smartlcd_region *region = smartlcd_region_at(cmd->address);
	u32 variables = cmd->count;

	if (!is_on_variables(cmd->verb)) {
		op->first = VERB_ADDRESS + cmd->verb;
		op->last = op->first;
		return;
	}
	if (cmd->verb == SMARTLCD_APPEND)
		variables = 1;
	else if (cmd->verb >= SMARTLCD_BACKUP)
		variables = cmd->arg[1];
	else if (region->type == SMARTLCD_VP_GRAPH)
		variables = cmd->len / region->stride;
	op->first = cmd->address;
	op->last = cmd->address + (variables - 1) * region->stride;
}

static enum smartlcd_group group_of(const struct smartlcd_op *op)
{
	unsigned int type;

	if (is_read(op->cmd.verb))
		return SMARTLCD_GROUP_READS;
	if (op->cmd.verb != SMARTLCD_WRITE || op->traits & SMARTLCD_ONCE)
		return SMARTLCD_GROUP_BARRIER;
	type = smartlcd_region_at(op->cmd.address)->type;
	return type == SMARTLCD_VP_GRAPH || type == SMARTLCD_VP_BITMAP ? SMARTLCD_GROUP_BARRIER :
									 SMARTLCD_GROUP_WRITES;
}

/* Refuses whatever cannot be sent, and works out how the rest must be handled. */
int smartlcd_op_prepare(struct smartlcd *lcd, struct smartlcd_op *op)
{
	struct smartlcd_cmd *cmd = &op->cmd;
	int traits, err;

	lockdep_assert_held(&lcd->lock);
	if (!smartlcd_can(lcd, cmd->verb))
		return -EOPNOTSUPP;
	if (is_on_variables(cmd->verb)) {
		err = smartlcd_vp_complete_cmd(lcd, cmd);
		if (err)
			return err;
	}
	/* The rate may have changed since the link last ran, and a touch mode names it. */
	lcd->params.baud = READ_ONCE(lcd->line.baud);
	traits = lcd->proto->check(&lcd->params, cmd);
	if (traits < 0)
		return traits;

	set_range(op);
	if (changes_variables(cmd->verb) &&
	    (op->is_volatile || smartlcd_vp_is_volatile(lcd, op->first, op->last)))
		traits = (traits | SMARTLCD_ONCE) & ~(SMARTLCD_MERGES | SMARTLCD_READS_BACK);
	op->traits = traits;
	op->group = group_of(op);
	return 0;
}

/* Queues an op that nobody waits for. It is freed if that fails, and may be NULL. */
int smartlcd_op_post(struct smartlcd *lcd, struct smartlcd_caller *caller, struct smartlcd_op *op)
{
	int err = op ? smartlcd_op_prepare(lcd, op) : -ENOMEM;

	if (err)
		smartlcd_op_free(op);
	else
		smartlcd_queue_add(lcd, caller, op);
	return err;
}

static int wait_for_room(struct smartlcd *lcd, struct smartlcd_request *request,
			 struct smartlcd_caller *caller)
{
	int err;

	while (!is_gone(lcd, request->gone)) {
		if (smartlcd_queue_has_room(lcd, caller))
			return 0;
		if (request->nonblock)
			return -EAGAIN;
		err = smartlcd_link_error(lcd) ?: smartlcd_wait(lcd, TASK_INTERRUPTIBLE);
		if (err)
			return err;
	}
	return -ENODEV;
}

static int check_op(struct smartlcd *lcd, struct smartlcd_op *op)
{
	u32 sentinel = lcd->watch.sentinel;
	int err = smartlcd_op_prepare(lcd, op);

	if (!err && sentinel && changes_variables(op->cmd.verb) &&
	    sentinel >= op->first && sentinel <= op->last)
		return -EADDRINUSE;
	return err;
}

/* Everything that can fail, for every op, comes before the first is queued. */
static int admit(struct smartlcd *lcd, struct smartlcd_request *request)
{
	bool can_be_kept = request->async;
	struct smartlcd_op *op;
	unsigned int i;
	int err;

	for (i = 0; i < request->count; i++) {
		op = request->ops[i];
		op->async = request->async;
		op->error = check_op(lcd, op);
		if (op->error)
			return op->error;
		can_be_kept &= !(op->traits & SMARTLCD_ONCE);
	}

	err = smartlcd_link_error(lcd);
	if (err == -ENOLINK && can_be_kept)
		err = 0;
	for (i = 0; i < request->count && !err; i++)
		err = smartlcd_remember_reserve(lcd, request->ops[i]);
	return err;
}

/* Leaves the ops that are in flight to the queue, and takes the others back. */
static void withdraw(struct smartlcd *lcd, struct smartlcd_request *request, int err)
{
	struct smartlcd_op *op;
	unsigned int i;

	for (i = 0; i < request->count; i++) {
		op = request->ops[i];
		if (list_empty(&op->caller_node))
			continue;
		smartlcd_queue_cancel(lcd, op, err);
		if (op->in_flight) {
			op->request = NULL;
			request->ops[i] = NULL;
		}
	}
	smartlcd_line_run(lcd);
}

/*
 * Only a fatal signal ends this wait. After any other the call might be made
 * again, and the panel would get the command twice.
 */
static int await(struct smartlcd *lcd, struct smartlcd_request *request)
{
	unsigned int i;
	int err;

	list_add(&request->node, &lcd->queue.requests);
	mutex_unlock(&lcd->lock);
	err = wait_for_completion_killable(&request->done);
	mutex_lock(&lcd->lock);
	list_del(&request->node);

	if (request->pending) {
		err = err ? -EINTR : -ENODEV;
		withdraw(lcd, request, err);
		return err;
	}
	for (i = 0; i < request->count; i++)
		if (request->ops[i]->error)
			return request->ops[i]->error;
	return 0;
}

void smartlcd_requests_wake_gone(struct smartlcd *lcd)
{
	struct smartlcd_request *request;

	lockdep_assert_held(&lcd->lock);
	list_for_each_entry(request, &lcd->queue.requests, node)
		if (is_gone(lcd, request->gone))
			complete(&request->done);
	wake_up_all(&lcd->wait);
}

/* Returns the error of the first op that failed, which has it in its own error too. */
int smartlcd_submit(struct smartlcd *lcd, struct smartlcd_request *request)
{
	struct smartlcd_caller *caller = request->caller ?: smartlcd_caller_new();
	struct smartlcd_op *op;
	unsigned int i;
	int err;

	if (!caller)
		return -ENOMEM;
	init_completion(&request->done);

	mutex_lock(&lcd->lock);
	err = wait_for_room(lcd, request, caller) ?: admit(lcd, request);
	if (err || !request->count)
		goto unlock;

	for (i = 0; i < request->count; i++) {
		op = request->ops[i];
		if (request->async)
			request->ops[i] = NULL;
		else
			op->request = request;
		smartlcd_queue_add(lcd, caller, op);
	}
	request->pending = request->count;
	smartlcd_line_run(lcd);
	if (!request->async)
		err = await(lcd, request);
unlock:
	if (!request->caller)
		smartlcd_caller_release(lcd, caller);
	mutex_unlock(&lcd->lock);
	return err;
}

/*
 * Submits @cmd as the only op of @request. A reply of up to @reply_size bytes
 * takes the place of its data and length, and its count becomes the units done.
 */
int smartlcd_submit_one(struct smartlcd *lcd, struct smartlcd_request *request,
			struct smartlcd_cmd *cmd, u32 reply_size)
{
	struct smartlcd_op *op = smartlcd_op_new(cmd, reply_size, GFP_KERNEL_ACCOUNT);
	int err;

	cmd->count = 0;
	if (!op)
		return -ENOMEM;
	request->ops = &op;
	request->count = 1;
	err = smartlcd_submit(lcd, request);
	request->ops = NULL;

	if (op) {
		cmd->count = op->done;
		if (reply_size) {
			cmd->len = op->reply_len;
			memcpy(cmd->data, smartlcd_op_reply(op), op->reply_len);
		}
	}
	smartlcd_op_free(op);
	return err;
}

int smartlcd_command(struct smartlcd *lcd, struct smartlcd_caller *caller,
		     struct smartlcd_cmd *cmd, u32 reply_size)
{
	struct smartlcd_request request = { .caller = caller };

	return smartlcd_submit_one(lcd, &request, cmd, reply_size);
}

static bool has_ops_up_to(struct smartlcd_caller *caller, u64 seq)
{
	struct smartlcd_op *op;

	op = list_first_entry_or_null(&caller->ops, struct smartlcd_op, caller_node);
	return op && op->seq <= seq;
}

static bool is_drained(struct smartlcd_queue *queue, struct smartlcd_caller *caller, u64 seq)
{
	if (caller)
		return !has_ops_up_to(caller, seq);
	list_for_each_entry(caller, &queue->callers, node)
		if (has_ops_up_to(caller, seq))
			return false;
	return true;
}

static int drain(struct smartlcd *lcd, struct smartlcd_caller *caller, const bool *gone)
{
	u64 seq = lcd->queue.seq;
	int err = 0;

	lcd->queue.syncers++;
	while (!err && !is_gone(lcd, gone) && !is_drained(&lcd->queue, caller, seq))
		err = smartlcd_link_error(lcd) ?: smartlcd_wait(lcd, TASK_INTERRUPTIBLE);
	lcd->queue.syncers--;
	return is_gone(lcd, gone) ? -ENODEV : err;
}

/* Waits for what @caller has queued so far, whatever becomes of it. */
int smartlcd_drain(struct smartlcd *lcd, struct smartlcd_caller *caller, const bool *gone)
{
	int err;

	mutex_lock(&lcd->lock);
	err = drain(lcd, caller, gone);
	mutex_unlock(&lcd->lock);
	return err;
}

/* The same, for everybody if @caller is NULL, and reports a failure once. */
int smartlcd_sync(struct smartlcd *lcd, struct smartlcd_caller *caller)
{
	int *failure = caller ? &caller->error : &lcd->queue.error;
	int err;

	mutex_lock(&lcd->lock);
	err = drain(lcd, caller, NULL);
	if (!err) {
		err = *failure;
		*failure = 0;
	}
	mutex_unlock(&lcd->lock);
	return err;
}
