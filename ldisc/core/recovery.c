// SPDX-License-Identifier: GPL-2.0-only
/* What each outcome and each event means for the shadow. */
#include "recovery.h"

void smartlcd_recovery_init(struct smartlcd_recovery *recovery, struct smartlcd_link *link)
{
	recovery->link = link;
	smartlcd_shadow_init(&recovery->shadow);
	smartlcd_restore_init(&recovery->restore, link, &recovery->shadow);
	smartlcd_monitor_init(&recovery->monitor, &recovery->restore);
}

static void forget(struct smartlcd_recovery *recovery, u32 first, u32 last)
{
	smartlcd_shadow_forget(&recovery->shadow, first, last);
	smartlcd_shadow_forget(&recovery->monitor.replaced, first, last);
}

void smartlcd_recovery_undefined(struct smartlcd_recovery *recovery,
				 const struct smartlcd_vp_def *def, bool last)
{
	bool was_volatile = def->flags & SMARTLCD_DEF_VOLATILE;
	struct smartlcd_queue *queue = recovery->link->queue;
	struct smartlcd_op *op = NULL;

	if (smartlcd_is_field(def->type))
		smartlcd_queue_cancel_address(queue, def->address);
	if (last || was_volatile)
		forget(recovery, def->address, smartlcd_last_byte(def));
	if (!was_volatile)
		return;
	/* Only the definition kept what was written under it from being restored. */
	while ((op = smartlcd_order_next(queue, op, def->address, smartlcd_last_byte(def))))
		op->is_volatile |= smartlcd_changes_variables(op->cmd.verb) &&
				   op->traits & SMARTLCD_ONCE;
}

static void forget_op(struct smartlcd_recovery *recovery, struct smartlcd_op *op)
{
	const struct smartlcd_region *region = smartlcd_region_at(op->first);
	u32 last = op->last + region->stride - 1;

	if (op->cmd.verb == SMARTLCD_APPEND)
		last = op->first + op->cmd.arg[0] * region->stride - 1;
	forget(recovery, op->first, last);
}

/* Stores @units of a write or fill. If it is not @certain, it proves nothing later. */
static void store_op(struct smartlcd_recovery *recovery, struct smartlcd_op *op, u32 offset,
		     u32 units, bool certain)
{
	const struct smartlcd_cmd *cmd = &op->cmd;
	const struct smartlcd_region *region = smartlcd_region_at(cmd->address);
	u32 address = cmd->address + offset * region->stride;
	struct smartlcd_shadow *shadow = &recovery->shadow;
	const u8 *old;

	if (region->type == SMARTLCD_VP_GRAPH || region->type == SMARTLCD_VP_BITMAP) {
		smartlcd_shadow_store(shadow, address, cmd->data + offset,
				      region->type == SMARTLCD_VP_GRAPH ? cmd->len : units);
		if (!offset)
			smartlcd_shadow_begin(shadow, address);
		return;
	}

	for (; units--; address += region->stride) {
		/* Whichever value the panel has, it is not blank unless the old one was. */
		old = certain ? NULL : smartlcd_shadow_value(shadow, address);
		if (!certain && (!old || smartlcd_is_blank(old, region->stride)))
			smartlcd_shadow_vouch(shadow, address, region->stride, false);
		smartlcd_shadow_store_value(shadow, address, cmd->data, cmd->len, certain);
		smartlcd_shadow_forget(&recovery->monitor.replaced, address,
				       address + region->stride - 1);
	}
}

int smartlcd_recovery_reserve(struct smartlcd_recovery *recovery, struct smartlcd_op *op)
{
	const struct smartlcd_cmd *cmd = &op->cmd;

	if (cmd->verb <= SMARTLCD_LAST_SETTING)
		return smartlcd_shadow_reserve_setting(&recovery->shadow, cmd);
	if (op->is_volatile || !smartlcd_op_stores(op))
		return 0;
	return smartlcd_shadow_reserve(&recovery->shadow, op->first, op->last);
}

/* The panel has another project, or none. */
void smartlcd_recovery_forget_all(struct smartlcd_recovery *recovery)
{
	smartlcd_restore_end(&recovery->restore);
	smartlcd_shadow_clear(&recovery->shadow);
	smartlcd_shadow_clear(&recovery->monitor.replaced);
	recovery->monitor.marked = false;
	recovery->monitor.mark_due = true;
}

/* What holds whether or not the command is known to have been carried out. */
static bool forget_overwritten(struct smartlcd_recovery *recovery, struct smartlcd_op *op)
{
	enum smartlcd_verb verb = op->cmd.verb;

	if (verb == SMARTLCD_FORMAT)
		smartlcd_recovery_forget_all(recovery);
	else if (op->is_volatile || verb == SMARTLCD_RESTORE || verb == SMARTLCD_PRELOAD ||
		 (verb == SMARTLCD_APPEND && op->cmd.arg[0] > SMARTLCD_MAX_GRAPH))
		forget_op(recovery, op);
	else
		return false;
	return true;
}

static void store_with_baud(struct smartlcd_recovery *recovery, u32 value)
{
	const struct smartlcd_cmd cmd = {
		.verb = recovery->link->proto->set_with_baud, .arg = { value },
	};

	smartlcd_shadow_store_setting(&recovery->shadow, &cmd);
}

static void confirmed(void *data, struct smartlcd_op *op, u32 offset, u32 units)
{
	struct smartlcd_recovery *recovery = data;
	const struct smartlcd_cmd *cmd = &op->cmd;
	u32 stride;

	if (op->caller == &recovery->restore.caller && cmd->verb == SMARTLCD_WRITE) {
		stride = smartlcd_region_at(cmd->address)->stride;
		smartlcd_shadow_vouch(&recovery->shadow, cmd->address + offset * stride,
				      units * stride, true);
	}
	if (cmd->verb == SMARTLCD_PAGE)
		recovery->monitor.page_at = ktime_add_ms(recovery->link->env->now, SMARTLCD_LAG_MS);
	if (op->caller->internal || forget_overwritten(recovery, op) || op->overtaken)
		return;

	switch (cmd->verb) {
	case SMARTLCD_WRITE:
	case SMARTLCD_FILL:
		store_op(recovery, op, offset, units, true);
		break;
	case SMARTLCD_APPEND:
		smartlcd_shadow_append(&recovery->shadow, cmd->address, cmd->arg[0],
				       cmd->data + 2 * offset);
		break;
	case SMARTLCD_READ:
		/*
		 * A variable that is only ever read is the panel's business, and a read that
		 * was in flight when a reboot showed has its start value.
		 */
		if (smartlcd_shadow_value(&recovery->shadow, cmd->address) &&
		    !recovery->restore.active &&
		    smartlcd_monitor_note_read(&recovery->monitor, op))
			smartlcd_shadow_store_value(&recovery->shadow, cmd->address,
						    smartlcd_op_reply(op), op->reply_len, true);
		break;
	case SMARTLCD_PAGE:
		smartlcd_monitor_page(&recovery->monitor, cmd->arg[0], true);
		break;
	case SMARTLCD_BAUD:
		store_with_baud(recovery, cmd->arg[0]);
		break;
	case SMARTLCD_HANDSHAKE:
		recovery->link->greeting_until = 0;
		break;
	default:
		if (cmd->verb <= SMARTLCD_LAST_SETTING)
			smartlcd_shadow_store_setting(&recovery->shadow, cmd);
	}
}

/* @op was sent, and may have been carried out in whole or in part. */
static void unknown(void *data, struct smartlcd_op *op)
{
	struct smartlcd_recovery *recovery = data;

	if (op->caller->internal || forget_overwritten(recovery, op) || !smartlcd_op_stores(op))
		return;
	/* If the panel was restarting, what its user last wanted is what it should get. */
	if (op->error == -ETIMEDOUT && !op->edited)
		store_op(recovery, op, op->done, op->cmd.count - op->done, false);
	else
		smartlcd_shadow_vouch(&recovery->shadow, op->first,
				      op->cmd.count * smartlcd_region_at(op->first)->stride, false);
}

static void variable_changed(struct smartlcd_recovery *recovery, const struct smartlcd_msg *msg)
{
	u32 address = msg->address, stride = smartlcd_region_at(address)->stride;
	struct smartlcd_op *op = NULL;
	bool in_fill = false;

	if (address == recovery->monitor.sentinel && address)
		return;
	while ((op = smartlcd_order_next(recovery->link->queue, op, address, address))) {
		if (op->status == SMARTLCD_STATUS_NOT_SENT)
			continue;
		op->edited |= smartlcd_op_stores(op) && !(op->traits & SMARTLCD_ONCE);
		if (op->cmd.verb == SMARTLCD_FILL)
			in_fill = true;
		else
			op->overtaken |= op->in_flight && op->answered;
	}
	smartlcd_shadow_forget(&recovery->monitor.replaced, address, address + stride - 1);
	smartlcd_shadow_store_value(&recovery->shadow, address, msg->data, msg->len, true);
	smartlcd_monitor_edited(&recovery->monitor, address, in_fill);
	smartlcd_restore_update(&recovery->restore, address);
}

/* Answers a read that the panel cannot. */
static int read_from_shadow(struct smartlcd_recovery *recovery, struct smartlcd_op *op)
{
	const struct smartlcd_region *region = smartlcd_region_at(op->cmd.address);
	const u8 *value = smartlcd_shadow_value(&recovery->shadow, op->cmd.address);

	if (!value)
		return -ENODATA;
	op->reply_len = region->width ?: strnlen(value, region->stride);
	memcpy(smartlcd_op_reply(op), value, op->reply_len);
	return 0;
}

const struct smartlcd_queue_ops smartlcd_recovery_queue_ops = {
	.confirmed	= confirmed,
	.unknown	= unknown,
};

static struct smartlcd_op *pick(void *data, struct smartlcd_caller **payer)
{
	struct smartlcd_recovery *recovery = data;
	struct smartlcd_restore *restore = &recovery->restore;
	struct smartlcd_queue *queue = recovery->link->queue;
	struct smartlcd_op *op = smartlcd_schedule_next(&recovery->monitor.caller), *own;

	*payer = NULL;
	if (op || smartlcd_monitor_is_checking(&recovery->monitor))
		return op;
	if (restore->active && !restore->started)
		return smartlcd_restore_awaited(restore);

	smartlcd_restore_hold(restore);
	while ((op = smartlcd_schedule_pick(queue, payer)) && op->traits & SMARTLCD_FROM_MEMORY)
		smartlcd_queue_finish(queue, op, read_from_shadow(recovery, op));
	own = smartlcd_schedule_next(&restore->caller);
	if (!own || (op && (*payer)->served < restore->caller.served))
		return op;
	*payer = &restore->caller;
	return own;
}

static bool wants_reread(void *data, struct smartlcd_op *op)
{
	struct smartlcd_recovery *recovery = data;

	return smartlcd_monitor_wants_reread(&recovery->monitor, op);
}

static void event(void *data, struct smartlcd_msg *msg)
{
	struct smartlcd_recovery *recovery = data;
	struct smartlcd_env *env = recovery->link->env;

	if (msg->event.type == SMARTLCD_EVENT_VP)
		variable_changed(recovery, msg);
	env->ops->event(env, &msg->event);
}

static void greeted(void *data)
{
	struct smartlcd_recovery *recovery = data;

	smartlcd_monitor_greeted(&recovery->monitor);
}

static void final(void *data, struct smartlcd_op *op, bool acked)
{
	struct smartlcd_recovery *recovery = data;

	if (op->cmd.verb != SMARTLCD_RESET)
		smartlcd_recovery_forget_all(recovery);
	else if (acked)
		smartlcd_monitor_rebooted(&recovery->monitor, "it was reset");
}

static void stopped(void *data)
{
	struct smartlcd_recovery *recovery = data;

	recovery->monitor.beat_at = 0;
	smartlcd_monitor_stop(&recovery->monitor);
}

static void resumed(void *data, bool silence)
{
	struct smartlcd_recovery *recovery = data;

	/* Until the sentinel has its mark back, it cannot show a second reboot. */
	if (recovery->restore.active && recovery->monitor.sentinel && !recovery->monitor.marked)
		smartlcd_restore_rewind(&recovery->restore);
	smartlcd_monitor_check(&recovery->monitor,
			       silence ? SMARTLCD_GAP_SILENCE : SMARTLCD_GAP_GLITCH);
}

static bool is_wanted(void *data)
{
	struct smartlcd_recovery *recovery = data;

	return !list_empty(&recovery->link->queue->callers) || recovery->restore.active;
}

const struct smartlcd_link_ops smartlcd_recovery_link_ops = {
	.pick		= pick,
	.wants_reread	= wants_reread,
	.event		= event,
	.greeted	= greeted,
	.final		= final,
	.stopped	= stopped,
	.resumed	= resumed,
	.is_wanted	= is_wanted,
};
