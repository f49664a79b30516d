// SPDX-License-Identifier: GPL-2.0-only
/* Checks an op, and works out what it touches and how it must be handled. */
#include "link.h"

/* Flash writes keep their order at addresses of their own, above those of the verbs. */
#define FLASH_ADDRESS	0x2000000

static bool is_read(enum smartlcd_verb verb)
{
	return verb == SMARTLCD_READ || (verb >= SMARTLCD_FLASH_READ && verb <= SMARTLCD_GET_CLOCK);
}

/* An append counts as its graph's first address alone, as thousands may be queued. */
static void set_range(struct smartlcd_op *op, const struct smartlcd_region *region)
{
	const struct smartlcd_cmd *cmd = &op->cmd;
	u32 variables = cmd->count;

	if (cmd->verb == SMARTLCD_FLASH_WRITE) {
		op->first = FLASH_ADDRESS + cmd->address;
		op->last = op->first + cmd->count - 1;
		return;
	}
	if (!smartlcd_is_on_variables(cmd->verb)) {
		op->first = SMARTLCD_VERB_ADDRESS + cmd->verb;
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

static enum smartlcd_group group_of(const struct smartlcd_op *op,
				    const struct smartlcd_region *region)
{
	if (is_read(op->cmd.verb))
		return SMARTLCD_GROUP_READS;
	if (op->cmd.verb != SMARTLCD_WRITE || op->traits & SMARTLCD_ONCE ||
	    region->type == SMARTLCD_VP_GRAPH || region->type == SMARTLCD_VP_BITMAP)
		return SMARTLCD_GROUP_BARRIER;
	return SMARTLCD_GROUP_WRITES;
}

static int describe(struct smartlcd_link *link, struct smartlcd_cmd *cmd,
		    const struct smartlcd_region *region)
{
	if (!region || region->protocol != link->proto->id)
		return -EINVAL;
	if (!smartlcd_needs_definition(cmd, region))
		return 0;
	return link->env->ops->describe(link->env, cmd, false);
}

/* Refuses whatever cannot be sent, and works out how the rest must be handled. */
int smartlcd_link_prepare(struct smartlcd_link *link, struct smartlcd_op *op)
{
	const struct smartlcd_region *region = smartlcd_region_at(op->cmd.address);
	struct smartlcd_cmd *cmd = &op->cmd;
	int traits, err;

	if (!smartlcd_link_can(link, cmd->verb))
		return -EOPNOTSUPP;
	if (smartlcd_is_on_variables(cmd->verb)) {
		err = describe(link, cmd, region);
		if (err)
			return err;
	}
	link->params.baud = link->wire.baud;
	traits = link->proto->check(&link->params, cmd);
	if (traits < 0)
		return traits;

	set_range(op, region);
	if (smartlcd_changes_variables(cmd->verb) &&
	    (op->is_volatile || smartlcd_is_volatile(link->env, op->first, op->last)))
		traits = (traits | SMARTLCD_ONCE) & ~(SMARTLCD_MERGES | SMARTLCD_READS_BACK);
	op->traits = traits;
	op->group = group_of(op, region);
	return 0;
}

/* Queues an op that nobody waits for. It is freed if that fails, and may be NULL. */
int smartlcd_link_post(struct smartlcd_link *link, struct smartlcd_caller *caller,
		       struct smartlcd_op *op)
{
	int err = op ? smartlcd_link_prepare(link, op) : -ENOMEM;

	if (err)
		smartlcd_op_free(op);
	else
		smartlcd_queue_add(link->queue, caller, op);
	return err;
}
