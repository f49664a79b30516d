// SPDX-License-Identifier: GPL-2.0-only
#include <linux/sizes.h>

#include "restore.h"

/* The shadow is turned into ops this much at a time. */
#define BATCH_OPS	256
#define BATCH_BYTES	SZ_16K

void smartlcd_restore_init(struct smartlcd_restore *restore, struct smartlcd_link *link,
			   struct smartlcd_shadow *shadow)
{
	restore->link = link;
	restore->shadow = shadow;
	smartlcd_caller_init(&restore->caller, true);
	restore->enabled = true;
}

void smartlcd_restore_begin(struct smartlcd_restore *restore)
{
	smartlcd_queue_cancel_caller(restore->link->queue, &restore->caller);
	restore->link->env->stats[SMARTLCD_STAT_RESTORES] += !restore->active;
	restore->active = true;
	restore->requested = false;
	restore->address = 0;
	restore->setting = 0;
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
		if (region->width)
			smartlcd_shadow_load(restore->shadow, address,
					     op->data + (address - op->first), region->width);
		else
			smartlcd_queue_cancel(restore->link->queue, op, -ECANCELED);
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
	note_failure(container_of(op->caller, struct smartlcd_restore, caller), &op->cmd,
		     op->error);
}

/* Returns false for want of memory. The link comes back to a restore that has nothing queued. */
static bool post(struct smartlcd_restore *restore, const struct smartlcd_cmd *cmd)
{
	struct smartlcd_op *op = smartlcd_op_new(cmd, 0, GFP_KERNEL);

	if (!op)
		return false;
	smartlcd_shadow_load(restore->shadow, cmd->address, op->data, cmd->len);
	op->finished = restored;
	note_failure(restore, cmd, smartlcd_link_post(restore->link, &restore->caller, op));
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
	u32 most = min(room, SMARTLCD_RUN_MAX * stride);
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

/* Returns false when there are no more. */
static bool post_variables(struct smartlcd_restore *restore)
{
	u32 ops = 0, bytes = 0;

	while (ops < BATCH_OPS && bytes < BATCH_BYTES &&
	       smartlcd_shadow_next(restore->shadow, &restore->address, false)) {
		struct smartlcd_cmd cmd = { .verb = SMARTLCD_WRITE, .address = restore->address };

		restore->address += plan_write(restore, &cmd);
		if (smartlcd_is_volatile(restore->link->env, cmd.address, cmd.address))
			continue;
		if (!post(restore, &cmd)) {
			restore->address = cmd.address;
			return true;
		}
		ops++;
		bytes += cmd.len;
	}
	return ops;
}

static bool post_settings(struct smartlcd_restore *restore)
{
	struct smartlcd_cmd cmd;
	u32 ops;

	for (ops = 0; ops < BATCH_OPS; ops++) {
		if (!smartlcd_shadow_next_setting(restore->shadow, &restore->setting, &cmd))
			break;
		if (!post(restore, &cmd)) {
			restore->setting--;
			return true;
		}
	}
	return ops;
}

void smartlcd_restore_run(struct smartlcd_restore *restore)
{
	/* A write that is still in flight would be undone by what the shadow held before it. */
	if (!restore->active || !list_empty(&restore->caller.ops) ||
	    !list_empty(&restore->link->frames))
		return;
	if (post_variables(restore) || post_settings(restore))
		return;
	restore->active = false;
	restore->link->env->ops->progress(restore->link->env);
}
