// SPDX-License-Identifier: GPL-2.0-only
/* What each outcome and each event means for the shadow. */
#include "smartlcd.h"

static void forget_op(struct smartlcd *lcd, struct smartlcd_op *op)
{
	const struct smartlcd_region *region = smartlcd_region_at(op->first);
	u32 last = op->last + region->stride - 1;

	if (op->cmd.verb == SMARTLCD_APPEND)
		last = op->first + op->cmd.arg[0] * region->stride - 1;
	smartlcd_shadow_forget(&lcd->shadow, op->first, last);
}

/* One string, number or field. Text too long to be written back is forgotten. */
static void store_value(struct smartlcd *lcd, u32 address, const u8 *data, u32 len)
{
	const struct smartlcd_region *region = smartlcd_region_at(address);

	if (smartlcd_is_text(region->type) && len == region->stride) {
		smartlcd_shadow_forget(&lcd->shadow, address, address + len - 1);
		return;
	}
	smartlcd_shadow_store(&lcd->shadow, address, data, len);
	smartlcd_shadow_store(&lcd->shadow, address + len, NULL, region->stride - len);
}

static void store_seen(struct smartlcd *lcd, u32 address, const u8 *data, u32 len)
{
	store_value(lcd, address, data, len);
	smartlcd_shadow_vouch(&lcd->shadow, address, smartlcd_region_at(address)->stride, true);
}

/* Stores @units of a write or fill. If it is not @certain, it proves nothing later. */
static void store_op(struct smartlcd *lcd, struct smartlcd_op *op, u32 offset, u32 units,
		     bool certain)
{
	const struct smartlcd_cmd *cmd = &op->cmd;
	const struct smartlcd_region *region = smartlcd_region_at(cmd->address);
	u32 address = cmd->address + offset * region->stride;
	struct smartlcd_shadow *shadow = &lcd->shadow;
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
		if (!old || smartlcd_is_blank(old, region->stride))
			smartlcd_shadow_vouch(shadow, address, region->stride, certain);
		store_value(lcd, address, cmd->data, cmd->len);
	}
}

int smartlcd_remember_reserve(struct smartlcd *lcd, struct smartlcd_op *op)
{
	const struct smartlcd_cmd *cmd = &op->cmd;

	if (cmd->verb <= SMARTLCD_LAST_SETTING)
		return smartlcd_shadow_reserve_setting(&lcd->shadow, cmd);
	if (op->is_volatile || !smartlcd_op_stores(op))
		return 0;
	return smartlcd_shadow_reserve(&lcd->shadow, op->first, op->last);
}

/* A page that is learnt for the first time has not changed, unless we changed it. */
void smartlcd_remember_page(struct smartlcd *lcd, u32 page, bool by_host)
{
	struct smartlcd_event event = { .type = SMARTLCD_EVENT_PAGE, .page.page = page };
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_PAGE };

	if (smartlcd_shadow_setting(&lcd->shadow, &cmd) ? cmd.arg[0] != page : by_host)
		smartlcd_events_post(lcd, &event);
	cmd.arg[0] = page;
	smartlcd_shadow_store_setting(&lcd->shadow, &cmd);
}

/* The panel has another project, or none. */
void smartlcd_remember_nothing(struct smartlcd *lcd)
{
	smartlcd_restore_end(lcd);
	smartlcd_shadow_clear(&lcd->shadow);
	lcd->watch.marked = false;
	lcd->watch.mark_due = true;
}

/* What holds whether or not the command is known to have been carried out. */
static bool forget_overwritten(struct smartlcd *lcd, struct smartlcd_op *op)
{
	enum smartlcd_verb verb = op->cmd.verb;

	if (verb == SMARTLCD_FORMAT)
		smartlcd_remember_nothing(lcd);
	else if (op->is_volatile || verb == SMARTLCD_RESTORE || verb == SMARTLCD_PRELOAD ||
		 (verb == SMARTLCD_APPEND && op->cmd.arg[0] > SMARTLCD_MAX_GRAPH))
		forget_op(lcd, op);
	else
		return false;
	return true;
}

void smartlcd_remember_done(struct smartlcd *lcd, struct smartlcd_op *op, u32 offset, u32 units)
{
	struct smartlcd_cmd touch_mode = { .verb = SMARTLCD_TOUCH_MODE };
	const struct smartlcd_cmd *cmd = &op->cmd;
	u32 stride;

	lockdep_assert_held(&lcd->lock);
	if (op->caller == &lcd->restore.caller && cmd->verb == SMARTLCD_WRITE) {
		stride = smartlcd_region_at(cmd->address)->stride;
		smartlcd_shadow_vouch(&lcd->shadow, cmd->address + offset * stride, units * stride,
				      true);
	}
	if (op->caller->internal || forget_overwritten(lcd, op) || op->overtaken)
		return;

	switch (cmd->verb) {
	case SMARTLCD_WRITE:
	case SMARTLCD_FILL:
		store_op(lcd, op, offset, units, true);
		break;
	case SMARTLCD_APPEND:
		smartlcd_shadow_append(&lcd->shadow, cmd->address, cmd->arg[0],
				       cmd->data + 2 * offset);
		break;
	case SMARTLCD_READ:
		/* A variable that is only ever read is the panel's business. */
		if (smartlcd_shadow_value(&lcd->shadow, cmd->address))
			store_seen(lcd, cmd->address, smartlcd_op_reply(op), op->reply_len);
		break;
	case SMARTLCD_PAGE:
		smartlcd_remember_page(lcd, cmd->arg[0], true);
		break;
	case SMARTLCD_BAUD:
		touch_mode.arg[0] = cmd->arg[0];
		smartlcd_shadow_store_setting(&lcd->shadow, &touch_mode);
		break;
	case SMARTLCD_HANDSHAKE:
		lcd->link.greeting_until = 0;
		break;
	default:
		if (cmd->verb <= SMARTLCD_LAST_SETTING)
			smartlcd_shadow_store_setting(&lcd->shadow, cmd);
	}
}

/* @op was sent, and may have been carried out in whole or in part. */
void smartlcd_remember_unknown(struct smartlcd *lcd, struct smartlcd_op *op)
{
	if (op->caller->internal || forget_overwritten(lcd, op) || !smartlcd_op_stores(op))
		return;
	/* If the panel was restarting, what its user last wanted is what it should get. */
	if (op->error == -ETIMEDOUT)
		store_op(lcd, op, op->done, op->cmd.count - op->done, false);
	else
		smartlcd_shadow_vouch(&lcd->shadow, op->first,
				      op->cmd.count * smartlcd_region_at(op->first)->stride, false);
}

void smartlcd_remember_event(struct smartlcd *lcd, const struct smartlcd_msg *msg)
{
	struct smartlcd_op *op = smartlcd_order_oldest(&lcd->queue, msg->address);

	lockdep_assert_held(&lcd->lock);
	if (msg->address == lcd->watch.sentinel && lcd->watch.sentinel)
		return;
	if (op && op->in_flight && op->answered)
		op->overtaken = true;
	store_seen(lcd, msg->address, msg->data, msg->len);
	smartlcd_restore_update(lcd, msg->address);
}

/* Answers a read that the panel cannot. */
int smartlcd_remember_read(struct smartlcd *lcd, struct smartlcd_op *op)
{
	const struct smartlcd_region *region = smartlcd_region_at(op->cmd.address);
	const u8 *value = smartlcd_shadow_value(&lcd->shadow, op->cmd.address);

	if (!value)
		return -ENODATA;
	op->reply_len = region->width ?: strnlen(value, region->stride);
	memcpy(smartlcd_op_reply(op), value, op->reply_len);
	return 0;
}
