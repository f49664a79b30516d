// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading writes back, for a panel that sends no acks. The return line is idle
 * during writes, so a read-back of numbers waits for the writes to their
 * neighbours, and one ranged read checks them all.
 */
#include "link.h"

/* Reading through this much between two numbers costs no more than another request. */
#define MAX_GAP		20
/* More than a burst has. */
#define SHARED_OPS	32

static u8 read_verb(const struct smartlcd_cmd *cmd)
{
	if (cmd->verb == SMARTLCD_PAGE)
		return SMARTLCD_GET_PAGE;
	return cmd->verb == SMARTLCD_WRITE ? SMARTLCD_READ : SMARTLCD_FLASH_READ;
}

/* A fill can cover more than one reply may bring back. It uses @write's buffer. */
int smartlcd_check_shorten(struct smartlcd_link *link, struct smartlcd_cmd *cmd,
			   const struct smartlcd_packet *write)
{
	const struct smartlcd_cmd read = {
		.verb = read_verb(cmd), .address = cmd->address, .count = cmd->count,
	};
	struct smartlcd_packet check = *write;
	int err;

	if (cmd->count == 1)
		return 0;
	err = link->proto->encode(&link->params, &read, &check);
	if (err)
		return err;
	cmd->len = cmd->len / cmd->count * (write->offset + check.units);
	cmd->count = write->offset + check.units;
	return 0;
}

/* Widens @check to the @count numbers at @address, if they are near and its reply stays short. */
static bool widen(struct smartlcd_frame *check, u32 address, u32 count, u32 max_payload)
{
	const struct smartlcd_region *region = smartlcd_region_at(address);
	u32 end = check->check.address + check->check.count * region->stride;
	u32 new_first = min(check->check.address, address);
	u32 new_end = max(end, address + count * region->stride);

	if (region != smartlcd_region_at(check->check.address) || address > end + MAX_GAP ||
	    address + count * region->stride + MAX_GAP < check->check.address ||
	    new_end - new_first > min3(max_payload, (u32)SMARTLCD_RUN_BYTES,
				       (u32)SMARTLCD_RUN_MAX * region->stride))
		return false;
	check->check.address = new_first;
	check->check.count = (new_end - new_first) / region->stride;
	return true;
}

/* The read-back for @write, with room for the ops of @run, or NULL for want of memory. */
struct smartlcd_frame *smartlcd_check_get(struct smartlcd_link *link,
					  const struct smartlcd_run *run,
					  const struct smartlcd_packet *write)
{
	const struct smartlcd_cmd *cmd = &run->cmd;
	const struct smartlcd_op *op = run->first;
	unsigned int ops = run->count;
	bool shares = op->traits & SMARTLCD_MERGES && op->cmd.count == 1 && !op->edited &&
		      !(write->avoid & SMARTLCD_QUIRK_NO_SUCCESSIVE_READ);
	struct smartlcd_frame *check;

	list_for_each_entry(check, &link->checks, node)
		if (shares && check->op_count + ops <= check->room &&
		    widen(check, cmd->address, ops, write->max_payload))
			return check;

	check = smartlcd_frame_new(shares ? ops + SHARED_OPS : ops);
	if (!check)
		return NULL;
	check->checks = true;
	check->ripe = !shares;
	check->avoid = write->avoid;
	check->check.verb = read_verb(cmd);
	check->check.address = cmd->address;
	check->check.count = write->offset + write->units;
	list_add_tail(&check->node, &link->checks);
	return check;
}

static bool has_unsent_neighbour(struct smartlcd_link *link, struct smartlcd_frame *check)
{
	u32 first = check->check.address;
	u32 end = first + check->check.count * smartlcd_region_at(first)->stride;
	struct smartlcd_op *op = NULL;

	first -= MAX_GAP + smartlcd_region_at(first)->stride;
	while ((op = smartlcd_order_next(link->queue, op, first, end + MAX_GAP)))
		if (op->group == SMARTLCD_GROUP_WRITES && !list_empty(&op->unsent_node))
			return true;
	return false;
}

/* Puts @check first in line, unless more writes are likely to join it. */
void smartlcd_check_ripen(struct smartlcd_link *link, struct smartlcd_frame *check)
{
	if (link->alone || check->op_count == check->room)
		check->ripe = true;
	if (!check->ripe)
		check->ripe = !has_unsent_neighbour(link, check);
	if (check->ripe)
		list_move(&check->node, &link->checks);
}

/* @packet has only its buffer. */
void smartlcd_check_encode(struct smartlcd_link *link, const struct smartlcd_frame *check,
			   struct smartlcd_packet *packet)
{
	const struct smartlcd_cmd read = {
		.verb = check->check.verb,
		.address = check->check.address,
		.count = check->check.count,
	};

	packet->offset = check->offset;
	packet->max_payload = SMARTLCD_FRAME_MAX;
	packet->avoid = check->avoid;
	link->proto->encode(&link->params, &read, packet);
}
