// SPDX-License-Identifier: GPL-2.0-only
#include "restore.h"

/* Enough is queued to keep the line busy, and no more, as writes to its addresses must wait. */
#define QUEUED_BYTES	1536
/* Each halves that, down to one op, in case it was the restore that overran the panel. */
#define MAX_RESTARTS	7
/* A variable that keeps changing is the panel's business. */
#define MAX_RESENDS	32
#define FRAME_BYTES	12

void smartlcd_restore_init(struct smartlcd_restore *restore, struct smartlcd_link *link,
			   struct smartlcd_shadow *shadow)
{
	restore->link = link;
	restore->shadow = shadow;
	smartlcd_caller_init(&restore->caller, true);
	restore->enabled = true;
}

/* Drops what has been copied from the shadow, and goes back to its start. */
void smartlcd_restore_rewind(struct smartlcd_restore *restore)
{
	smartlcd_queue_cancel_caller(restore->link->queue, &restore->caller);
	restore->started = false;
	restore->address = 0;
	restore->last = 0;
	restore->setting = 0;
}

void smartlcd_restore_begin(struct smartlcd_restore *restore)
{
	if (!restore->active)
		restore->restarts = 0;
	else if (restore->started && restore->restarts < MAX_RESTARTS)
		restore->restarts++;
	smartlcd_restore_rewind(restore);
	restore->link->env->stats[SMARTLCD_STAT_RESTORES] += !restore->active;
	restore->active = true;
	restore->requested = false;
	restore->error = 0;
}

void smartlcd_restore_request(struct smartlcd_restore *restore)
{
	bool needed = restore->active && !restore->requested;

	smartlcd_restore_begin(restore);
	restore->requested = !needed;
}

void smartlcd_restore_end(struct smartlcd_restore *restore)
{
	smartlcd_queue_cancel_caller(restore->link->queue, &restore->caller);
	restore->active = false;
	restore->error = restore->error ?: -ENOLINK;
	restore->link->env->ops->progress(restore->link->env);
}

/* The operator has changed a variable, which an op may have copied already. */
void smartlcd_restore_update(struct smartlcd_restore *restore, u32 address)
{
	const struct smartlcd_region *region = smartlcd_region_at(address);
	struct smartlcd_op *op;

	list_for_each_entry(op, &restore->caller.ops, caller_node) {
		if (address < op->first || address > op->last)
			continue;
		if (!smartlcd_shadow_value(restore->shadow, address)) {
			smartlcd_queue_cancel(restore->link->queue, op, -ECANCELED);
			break;
		}
		smartlcd_shadow_load(restore->shadow, address, op->data + (address - op->first),
				     region->stride);
		if (!region->width)
			op->cmd.len = strnlen(op->data, region->stride);
		/* The old value may be on its way to undo the edit. */
		if (op->in_flight && (!op->answered || op->cmd.count > 1) &&
		    restore->resends < MAX_RESENDS) {
			restore->resends++;
			op->overtaken = true;
			op->differs = true;
		}
		break;
	}
}

static void note_failure(struct smartlcd_restore *restore, const struct smartlcd_cmd *cmd, int err)
{
	if (!err || err == -ECANCELED)
		return;
	restore->error = restore->error ?: err;
	if (cmd->verb == SMARTLCD_WRITE)
		smartlcd_log(restore->link->env, WARNING, "could not restore 0x%06x: error %d",
			     cmd->address, err);
	else
		smartlcd_log(restore->link->env, WARNING, "could not restore a setting: error %d",
			     err);
}

static void restored(struct smartlcd_op *op)
{
	struct smartlcd_restore *restore = container_of(op->caller, typeof(*restore), caller);

	restore->bytes -= FRAME_BYTES + op->size;
	restore->resends = 0;
	note_failure(restore, &op->cmd, op->error);
}

/*
 * @size is the memory that @cmd covers, which an edit may make its text fill. Returns false
 * for want of memory. The engine comes back to a restore that has nothing queued.
 */
static bool post(struct smartlcd_restore *restore, const struct smartlcd_cmd *cmd, u32 size)
{
	struct smartlcd_op *op = smartlcd_op_new(cmd, size - cmd->len, GFP_KERNEL);
	int err;

	if (!op)
		return false;
	smartlcd_shadow_load(restore->shadow, cmd->address, op->data, cmd->len);
	op->finished = restored;
	err = smartlcd_link_post(restore->link, &restore->caller, op);
	if (!err)
		restore->bytes += FRAME_BYTES + size;
	note_failure(restore, cmd, err);
	return true;
}

/* The panel can report a number that its framing cannot carry back. It must not spoil a run. */
static bool is_restorable(struct smartlcd_restore *restore, u32 address, u32 width)
{
	u8 value[sizeof(u64)];
	const struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_WRITE, .address = address, .count = 1, .data = value, .len = width,
	};

	smartlcd_shadow_load(restore->shadow, address, value, width);
	return !smartlcd_is_volatile(restore->link->env, address, address) &&
	       restore->link->proto->check(&restore->link->params, &cmd) >= 0;
}

/* How many numbers from @address on can go as one run. */
static u32 count_numbers(struct smartlcd_restore *restore, u32 address, u32 stride, u32 room)
{
	u32 most = min3(room, SMARTLCD_RUN_MAX * stride, (u32)SMARTLCD_RUN_BYTES);
	u32 len = smartlcd_shadow_extent(restore->shadow, address, most);
	u32 count;

	for (count = 1; count < len / stride; count++) {
		address += stride;
		if (!is_restorable(restore, address, stride))
			break;
	}
	return count;
}

/* Makes @cmd write what is known at its address, and returns how much memory that covers. */
static u32 plan_write(struct smartlcd_restore *restore, struct smartlcd_cmd *cmd)
{
	const struct smartlcd_region *region = smartlcd_region_after(cmd->address);
	u32 room = region->last + 1 - cmd->address;
	struct smartlcd_shadow *shadow = restore->shadow;

	cmd->count = 1;
	switch (region->type) {
	case SMARTLCD_VP_STRING:
	case SMARTLCD_VP_TEXT:
		cmd->len = strnlen(smartlcd_shadow_value(shadow, cmd->address), region->stride);
		return region->stride;
	case SMARTLCD_VP_GRAPH:
		cmd->len = smartlcd_shadow_extent(shadow, cmd->address,
						  min_t(u32, room, 2 * SMARTLCD_MAX_GRAPH));
		return cmd->len;
	case SMARTLCD_VP_BITMAP:
		cmd->len = smartlcd_shadow_extent(shadow, cmd->address,
						  min_t(u32, room, SMARTLCD_MAX_BITMAP));
		cmd->count = cmd->len;
		return cmd->len;
	}
	if (!smartlcd_is_field(region->type) &&
	    is_restorable(restore, cmd->address, region->stride))
		cmd->count = count_numbers(restore, cmd->address, region->stride, room);
	cmd->len = cmd->count * region->stride;
	return cmd->len;
}

/* A write that is still in flight would be undone by what the shadow held before it. */
static bool is_being_written(struct smartlcd_restore *restore)
{
	struct smartlcd_queue *queue = restore->link->queue;
	struct smartlcd_op *op = NULL;

	while ((op = smartlcd_order_next(queue, op, restore->address, restore->last)))
		if (op->in_flight)
			return true;
	return false;
}

/* Returns 0 if it may be called again, EAGAIN if not yet, or ENODATA at the end. */
static int post_next(struct smartlcd_restore *restore)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_WRITE };
	unsigned long setting = restore->setting;
	u32 size;

	if (smartlcd_shadow_next(restore->shadow, &restore->address, false)) {
		cmd.address = restore->address;
		size = plan_write(restore, &cmd);
		restore->last = cmd.address + size - 1;
		if (!smartlcd_is_volatile(restore->link->env, cmd.address, cmd.address) &&
		    (is_being_written(restore) || !post(restore, &cmd, size)))
			return -EAGAIN;
		restore->address += size;
		return 0;
	}

	restore->address = SMARTLCD_VERB_ADDRESS;
	if (!smartlcd_shadow_next_setting(restore->shadow, &setting, &cmd))
		return -ENODATA;
	if (!post(restore, &cmd, 0))
		return -EAGAIN;
	restore->setting = setting;
	return 0;
}

/* Keeps users' writes from the addresses that it has copied, or is about to. */
void smartlcd_restore_hold(struct smartlcd_restore *restore)
{
	struct smartlcd_queue *queue = restore->link->queue;
	struct smartlcd_op *op;

	op = list_first_entry_or_null(&restore->caller.ops, struct smartlcd_op, caller_node);
	queue->hold.on = restore->active;
	queue->hold.first = op ? op->first : restore->address;
	queue->hold.last = restore->last;
}

/*
 * A page change that has only to be read back once more, or NULL. It may be what made the
 * project greet, so it ends first: the restore would turn the page back under it.
 */
struct smartlcd_op *smartlcd_restore_awaited(struct smartlcd_restore *restore)
{
	struct smartlcd_op *op;

	op = smartlcd_order_oldest(restore->link->queue, SMARTLCD_VERB_ADDRESS + SMARTLCD_PAGE);
	return op && op->recheck && !op->in_flight ? op : NULL;
}

void smartlcd_restore_run(struct smartlcd_restore *restore)
{
	int err = 0;

	if (!restore->active)
		return;
	if (smartlcd_link_is_idle(restore->link) && !smartlcd_restore_awaited(restore))
		restore->started = true;
	while (restore->started && !err && restore->bytes < QUEUED_BYTES >> restore->restarts)
		err = post_next(restore);
	if (err != -ENODATA || !list_empty(&restore->caller.ops))
		return;
	restore->active = false;
	restore->link->env->ops->progress(restore->link->env);
}
