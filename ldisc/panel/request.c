// SPDX-License-Identifier: GPL-2.0-only
#include <linux/sched.h>

#include "../compat.h"
#include "request.h"

static bool is_gone(struct smartlcd_panel *panel, const bool *gone)
{
	return panel->dead || (gone && *gone);
}

static int wait_for_room(struct smartlcd_panel *panel, struct smartlcd_call *call,
			 struct smartlcd_caller *caller)
{
	int err;

	while (!is_gone(panel, call->gone)) {
		/* One who waits for its only call holds its memory either way. */
		if (smartlcd_queue_has_room(&panel->engine.queue, caller) ||
		    (!call->request.async && !call->nonblock && !caller->bytes))
			return panel->asleep && !call->request.async ? -ENOLINK : 0;
		if (call->nonblock)
			return -EAGAIN;
		err = smartlcd_panel_error(panel) ?: smartlcd_panel_wait(panel, TASK_INTERRUPTIBLE);
		if (err)
			return err;
	}
	return -ENODEV;
}

static void request_done(struct smartlcd_request *request)
{
	complete(&container_of(request, struct smartlcd_call, request)->done);
}

/*
 * These can outlast the freezer's patience, so their callers are frozen as they wait.
 * The others are let finish: they may come with a lock that a suspend needs, such as
 * a backlight's, or that the holder of one waits for.
 */
static bool may_be_long(enum smartlcd_verb verb)
{
	switch (verb) {
	case SMARTLCD_DRAW:
	case SMARTLCD_FLASH_WRITE:
	case SMARTLCD_FLASH_READ:
	case SMARTLCD_USRBIN_READ:
	case SMARTLCD_CHECKSUM:
	case SMARTLCD_FORMAT:
	case SMARTLCD_CALIBRATE:
		return true;
	default:
		return smartlcd_is_on_variables(verb);
	}
}

/*
 * Only a fatal signal ends this wait. After any other the call might be made
 * again, and the panel would get the command twice.
 */
static int await(struct smartlcd_panel *panel, struct smartlcd_call *call)
{
	struct smartlcd_request *request = &call->request;
	bool freezable = may_be_long(request->ops[0]->cmd.verb) &&
			 smartlcd_may_freeze(panel, call->caller);
	unsigned int i;
	int err;

	list_add(&call->node, &panel->calls);
	mutex_unlock(&panel->lock);
	err = freezable ? compat_wait_for_completion_freezable(&call->done) :
			  wait_for_completion_killable(&call->done);
	mutex_lock(&panel->lock);
	list_del(&call->node);

	if (request->pending) {
		err = err ? -EINTR : -ENODEV;
		smartlcd_queue_withdraw(&panel->engine.queue, request, err);
		smartlcd_panel_run(panel);
		return err;
	}
	for (i = 0; i < request->count; i++)
		if (request->ops[i]->error)
			return request->ops[i]->error;
	return 0;
}

void smartlcd_calls_wake_gone(struct smartlcd_panel *panel)
{
	struct smartlcd_call *call;

	lockdep_assert_held(&panel->lock);
	list_for_each_entry(call, &panel->calls, node)
		if (is_gone(panel, call->gone))
			complete(&call->done);
	wake_up_all(&panel->wait);
}

/* Returns the error of the first op that failed, which has it in its own error too. */
int smartlcd_submit(struct smartlcd_panel *panel, struct smartlcd_call *call)
{
	struct smartlcd_caller *caller = call->caller ?: smartlcd_caller_new();
	struct smartlcd_request *request = &call->request;
	int err;

	if (!caller)
		return -ENOMEM;
	init_completion(&call->done);
	request->done = request_done;

	mutex_lock(&panel->lock);
	err = wait_for_room(panel, call, caller);
	/* The rate may have changed since the engine last ran, and a touch mode names it. */
	panel->engine.link.wire.baud = READ_ONCE(panel->baud);
	if (!err)
		err = smartlcd_engine_submit(&panel->engine, caller, request);
	if (!err && request->count) {
		smartlcd_panel_run(panel);
		if (!request->async)
			err = await(panel, call);
	}
	if (!call->caller)
		smartlcd_caller_release(caller);
	mutex_unlock(&panel->lock);
	return err;
}

/*
 * Submits @cmd as the only op of @call. A reply of up to @reply_size bytes
 * takes the place of its data and length, and its count becomes the units done.
 */
int smartlcd_submit_one(struct smartlcd_panel *panel, struct smartlcd_call *call,
			struct smartlcd_cmd *cmd, u32 reply_size)
{
	struct smartlcd_op *op = smartlcd_op_new(cmd, reply_size, GFP_KERNEL_ACCOUNT);
	int err;

	cmd->count = 0;
	if (!op)
		return -ENOMEM;
	call->request.ops = &op;
	call->request.count = 1;
	err = smartlcd_submit(panel, call);
	call->request.ops = NULL;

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

int smartlcd_command(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		     struct smartlcd_cmd *cmd, u32 reply_size)
{
	struct smartlcd_call call = { .caller = caller };

	return smartlcd_submit_one(panel, &call, cmd, reply_size);
}

static int drain(struct smartlcd_panel *panel, struct smartlcd_caller *caller, const bool *gone)
{
	struct smartlcd_queue *queue = &panel->engine.queue;
	u64 seq = queue->seq;
	int err = 0;

	queue->syncers++;
	while (!err && !is_gone(panel, gone) && !smartlcd_queue_is_drained(queue, caller, seq))
		err = smartlcd_panel_error(panel) ?: smartlcd_panel_wait(panel, TASK_INTERRUPTIBLE);
	queue->syncers--;
	return is_gone(panel, gone) ? -ENODEV : err;
}

/* Waits for what @caller has queued so far, whatever becomes of it. */
int smartlcd_drain(struct smartlcd_panel *panel, struct smartlcd_caller *caller, const bool *gone)
{
	int err;

	mutex_lock(&panel->lock);
	err = drain(panel, caller, gone);
	mutex_unlock(&panel->lock);
	return err;
}

/* The same, for everybody if @caller is NULL, and reports a failure once. */
int smartlcd_sync(struct smartlcd_panel *panel, struct smartlcd_caller *caller)
{
	int *failure = caller ? &caller->error : &panel->engine.queue.error;
	int err;

	mutex_lock(&panel->lock);
	err = drain(panel, caller, NULL);
	if (!err) {
		err = *failure;
		*failure = 0;
	}
	mutex_unlock(&panel->lock);
	return err;
}
