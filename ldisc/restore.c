// SPDX-License-Identifier: GPL-2.0-only
/* Writes the shadow back to the panel: variables, then settings, and the page last. */
#include <linux/sched.h>
#include <linux/sizes.h>

#include "smartlcd.h"

/* The shadow is turned into ops this much at a time. */
#define BATCH_OPS	256
#define BATCH_BYTES	SZ_16K

void smartlcd_restore_init(struct smartlcd_restore *restore)
{
	smartlcd_caller_init(&restore->caller, true);
	restore->enabled = true;
}

void smartlcd_restore_begin(struct smartlcd *lcd)
{
	struct smartlcd_restore *restore = &lcd->restore;

	lockdep_assert_held(&lcd->lock);
	smartlcd_queue_cancel_caller(lcd, &restore->caller);
	lcd->stats[SMARTLCD_STAT_RESTORES] += !restore->active;
	restore->active = true;
	restore->requested = false;
	restore->address = 0;
	restore->setting = 0;
	restore->error = 0;
}

void smartlcd_restore_end(struct smartlcd *lcd)
{
	lockdep_assert_held(&lcd->lock);
	smartlcd_queue_cancel_caller(lcd, &lcd->restore.caller);
	lcd->restore.active = false;
	lcd->restore.error = lcd->restore.error ?: -ENOLINK;
	wake_up_all(&lcd->wait);
}

/* The operator has changed a variable, which an op may have copied already. */
void smartlcd_restore_update(struct smartlcd *lcd, u32 address)
{
	const struct smartlcd_region *region = smartlcd_region_at(address);
	struct smartlcd_op *op;

	list_for_each_entry(op, &lcd->restore.caller.ops, caller_node) {
		if (address < op->first || address > op->last)
			continue;
		if (region->width)
			smartlcd_shadow_load(&lcd->shadow, address,
					     op->data + (address - op->first), region->width);
		else
			smartlcd_queue_cancel(lcd, op, -ECANCELED);
		break;
	}
}

static void note_failure(struct smartlcd *lcd, const struct smartlcd_cmd *cmd, int err)
{
	if (!err || err == -ECANCELED)
		return;
	lcd->restore.error = lcd->restore.error ?: err;
	if (cmd->verb == SMARTLCD_WRITE)
		dev_warn_ratelimited(&lcd->dev, "could not restore 0x%06x: error %d\n",
				     cmd->address, err);
	else
		dev_warn_ratelimited(&lcd->dev, "could not restore a setting: error %d\n", err);
}

static void restored(struct smartlcd *lcd, struct smartlcd_op *op)
{
	note_failure(lcd, &op->cmd, op->error);
}

/* Returns false for want of memory. The link comes back to a restore that has nothing queued. */
static bool post(struct smartlcd *lcd, const struct smartlcd_cmd *cmd)
{
	struct smartlcd_op *op = smartlcd_op_new(cmd, 0, GFP_KERNEL);

	if (!op)
		return false;
	smartlcd_shadow_load(&lcd->shadow, cmd->address, op->data, cmd->len);
	op->finished = restored;
	note_failure(lcd, cmd, smartlcd_op_post(lcd, &lcd->restore.caller, op));
	return true;
}

/* The panel can report a number that its framing cannot carry back. It must not spoil a run. */
static bool is_restorable(struct smartlcd *lcd, u32 address, u32 width)
{
	u8 value[sizeof(u64)];
	const struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_WRITE, .address = address, .count = 1, .data = value, .len = width,
	};

	smartlcd_shadow_load(&lcd->shadow, address, value, width);
	return !smartlcd_vp_is_volatile(lcd, address, address) &&
	       lcd->proto->check(&lcd->params, &cmd) >= 0;
}

/* How many numbers from @address on can go as one run. */
static u32 count_numbers(struct smartlcd *lcd, u32 address, u32 stride, u32 room)
{
	u32 most = min(room, SMARTLCD_RUN_MAX * stride);
	u32 len = smartlcd_shadow_extent(&lcd->shadow, address, most);
	u32 count;

	for (count = 1; count < len / stride; count++) {
		address += stride;
		if (!is_restorable(lcd, address, stride))
			break;
	}
	return count;
}

/* Makes @cmd write what is known at its address, and returns how much memory that covers. */
static u32 plan_write(struct smartlcd *lcd, struct smartlcd_cmd *cmd)
{
	const struct smartlcd_region *region = smartlcd_region_after(cmd->address);
	u32 room = region->last + 1 - cmd->address;
	struct smartlcd_shadow *shadow = &lcd->shadow;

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
	if (!smartlcd_is_field(region->type) && is_restorable(lcd, cmd->address, region->stride))
		cmd->count = count_numbers(lcd, cmd->address, region->stride, room);
	cmd->len = cmd->count * region->stride;
	return cmd->len;
}

/* Returns false when there are no more. */
static bool post_variables(struct smartlcd *lcd)
{
	struct smartlcd_restore *restore = &lcd->restore;
	u32 ops = 0, bytes = 0;

	while (ops < BATCH_OPS && bytes < BATCH_BYTES &&
	       smartlcd_shadow_next(&lcd->shadow, &restore->address, false)) {
		struct smartlcd_cmd cmd = { .verb = SMARTLCD_WRITE, .address = restore->address };

		restore->address += plan_write(lcd, &cmd);
		if (smartlcd_vp_is_volatile(lcd, cmd.address, cmd.address))
			continue;
		if (!post(lcd, &cmd)) {
			restore->address = cmd.address;
			return true;
		}
		ops++;
		bytes += cmd.len;
	}
	return ops;
}

static bool post_settings(struct smartlcd *lcd)
{
	struct smartlcd_cmd cmd;
	u32 ops;

	for (ops = 0; ops < BATCH_OPS; ops++) {
		if (!smartlcd_shadow_next_setting(&lcd->shadow, &lcd->restore.setting, &cmd))
			break;
		if (!post(lcd, &cmd)) {
			lcd->restore.setting--;
			return true;
		}
	}
	return ops;
}

void smartlcd_restore_run(struct smartlcd *lcd)
{
	struct smartlcd_restore *restore = &lcd->restore;

	lockdep_assert_held(&lcd->lock);
	/* A write that is still in flight would be undone by what the shadow held before it. */
	if (!restore->active || !list_empty(&restore->caller.ops) ||
	    !list_empty(&lcd->link.frames) || smartlcd_watch_is_checking(&lcd->watch))
		return;
	if (post_variables(lcd) || post_settings(lcd))
		return;
	restore->active = false;
	wake_up_all(&lcd->wait);
}

/* What @caller has queued goes first, as it is part of what is to be redrawn. */
int smartlcd_redraw(struct smartlcd *lcd, struct smartlcd_caller *caller)
{
	int err = smartlcd_drain(lcd, caller, NULL);

	if (err)
		return err;

	mutex_lock(&lcd->lock);
	err = smartlcd_link_error(lcd);
	if (!err) {
		bool needed = lcd->restore.active && !lcd->restore.requested;

		smartlcd_restore_begin(lcd);
		lcd->restore.requested = !needed;
		smartlcd_line_run(lcd);
	}
	while (!err && lcd->restore.active)
		err = smartlcd_link_error(lcd) ?: smartlcd_wait(lcd, TASK_KILLABLE);
	if (!err && lcd->restore.error)
		err = smartlcd_link_error(lcd) ?: lcd->restore.error;
	mutex_unlock(&lcd->lock);
	return err;
}
