// SPDX-License-Identifier: GPL-2.0-only
/* Chooses the shortest TOPWAY command for the next part of a variable or storage transfer. */
#include "topway.h"

/* What one more frame costs: envelope, code, address, count, and some time at the panel. */
#define FRAME_COST		14
#define MAX_STORAGE_BYTES	1024

static const struct {
	u8 write, read, fill;
} codes[] = {
	[SMARTLCD_VP_STRING]	= { TOPWAY_STR_WRITE, TOPWAY_STR_READ, TOPWAY_STR_FILL },
	[SMARTLCD_VP_N16]	= { TOPWAY_N16_WRITE, TOPWAY_N16_READ, TOPWAY_N16_FILL },
	[SMARTLCD_VP_N32]	= { TOPWAY_N32_WRITE, TOPWAY_N32_READ, TOPWAY_N32_FILL },
	[SMARTLCD_VP_N64]	= { TOPWAY_N64_WRITE, TOPWAY_N64_READ, TOPWAY_N64_FILL },
	[SMARTLCD_VP_GRAPH]	= { TOPWAY_GRAPH_WRITE, 0, 0 },
	[SMARTLCD_VP_BITMAP]	= { TOPWAY_BITMAP, 0, 0 },
	[SMARTLCD_VP_REGISTER]	= { TOPWAY_REG_WRITE, TOPWAY_REG_READ, 0 },
};

static bool is_number(const struct smartlcd_region *region)
{
	return region->type == SMARTLCD_VP_N16 || region->type == SMARTLCD_VP_N32 ||
	       region->type == SMARTLCD_VP_N64;
}

/*
 * Whether @cmd is one number of a batch that is sure to be sent as it is: only a tail could
 * stop that, and one that starts in an aligned address ends in the value.
 */
bool topway_is_plain_number(const struct smartlcd_cmd *cmd)
{
	const struct smartlcd_region *region = smartlcd_region_at(cmd->address);

	if (!region || !is_number(region) || cmd->count != 1 || cmd->lone)
		return false;
	if (cmd->verb != SMARTLCD_WRITE)
		return cmd->verb == SMARTLCD_READ;
	return cmd->len == region->width &&
	       (cmd->len < TOPWAY_TAIL_LEN - 1 || !memchr(cmd->data, TOPWAY_TAIL & 0xff, cmd->len));
}

static bool fits(const struct smartlcd_region *region, u32 address, u32 variables)
{
	return variables && (u64)variables * region->stride <= region->last + 1 - address;
}

static u32 run_limit(const struct smartlcd_packet *packet, u32 width)
{
	u32 bytes = min_t(u32, packet->max_payload, SMARTLCD_RUN_BYTES);

	return min_t(u32, max_t(u32, bytes / width, 1), SMARTLCD_RUN_MAX);
}

static u32 count_equal(const u8 *values, u32 width, u32 count)
{
	u32 equal = 1;

	while (equal < count && !memcmp(values, values + equal * width, width))
		equal++;
	return equal;
}

/* Whether taking @equal values out of a run saves more than the frames that it adds. */
static bool fill_pays(u32 start, u32 equal, u32 count, u32 width)
{
	u32 frames = (start > 0) + (start + equal < count);

	return (equal - 1) * width > frames * FRAME_COST;
}

static void plan_numbers(const struct smartlcd_region *region, const struct smartlcd_packet *packet,
			 u32 count, struct topway_call *call)
{
	u32 width = region->width, limit = run_limit(packet, width);
	u32 start, equal = 1;

	count = packet->avoid & SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE ? 1 :
		min_t(u32, count, SMARTLCD_RUN_MAX);
	for (start = 0; start < count && start < limit; start += equal) {
		equal = count_equal(call->payload + start * width, width, count - start);
		if (fill_pays(start, equal, count, width))
			break;
	}

	if (start) {
		call->units = min_t(u32, start, limit);
		call->code = call->units > 1 ? TOPWAY_RUN_WRITE : codes[region->type].write;
		call->unit_len = width;
		call->payload_len = call->units * width;
	} else {
		call->units = equal;
		call->code = codes[region->type].fill;
		call->payload_len = width;
	}
	call->arg[1] = call->units;
}

/* The payload is one string or number. */
static int plan_value(const struct smartlcd_region *region, const struct smartlcd_cmd *cmd,
		      struct topway_call *call)
{
	if (region->type != SMARTLCD_VP_STRING)
		return cmd->len == region->width ? 0 : -EINVAL;
	if (cmd->len > SMARTLCD_MAX_STRING)
		return -EMSGSIZE;
	call->zeros = 1;
	return cmd->len && memchr(cmd->data, 0, cmd->len) ? -EINVAL : 0;
}

static int plan_write(const struct smartlcd_region *region, const struct smartlcd_cmd *cmd,
		      const struct smartlcd_packet *packet, u32 left, struct topway_call *call)
{
	call->code = codes[region->type].write;
	switch (region->type) {
	case SMARTLCD_VP_GRAPH:
		/* Nothing says that a graph may be written from the middle, so it is not split. */
		if (!cmd->len || cmd->len % 2 || cmd->count != 1)
			return -EINVAL;
		if (cmd->len > 2 * SMARTLCD_MAX_GRAPH)
			return -EMSGSIZE;
		call->arg[1] = cmd->len / 2;
		return fits(region, cmd->address, cmd->len / 2) ? 0 : -ERANGE;
	case SMARTLCD_VP_BITMAP:
		/* topway_bitmap_piece() does the rest. */
		if (cmd->len != cmd->count)
			return -EINVAL;
		call->arg[1] = cmd->len;
		call->payload_len = 0;
		return cmd->len > SMARTLCD_MAX_BITMAP ? -EMSGSIZE : 0;
	case SMARTLCD_VP_STRING:
	case SMARTLCD_VP_REGISTER:
		return cmd->count == 1 ? plan_value(region, cmd, call) : -EINVAL;
	}

	if (cmd->len != cmd->count * region->width)
		return -EINVAL;
	call->payload += packet->offset * region->width;
	plan_numbers(region, packet, left, call);
	return 0;
}

static int plan_read(const struct smartlcd_region *region, const struct smartlcd_cmd *cmd,
		     const struct smartlcd_packet *packet, u32 left, struct topway_call *call)
{
	call->payload_len = 0;
	call->code = codes[region->type].read;
	if (!call->code || (cmd->count > 1 && (cmd->lone || !is_number(region))))
		return -EINVAL;
	if (is_number(region) && !cmd->lone &&
	    !(packet->avoid & SMARTLCD_QUIRK_NO_SUCCESSIVE_READ)) {
		call->code = TOPWAY_RUN_READ;
		call->units = min_t(u32, left, run_limit(packet, region->width));
		call->arg[1] = call->units;
	}
	call->reply_len = call->units * region->width;
	return 0;
}

static int plan_append(const struct smartlcd_region *region, const struct smartlcd_cmd *cmd,
		       const struct smartlcd_packet *packet, struct topway_call *call)
{
	if (region->type != SMARTLCD_VP_GRAPH || cmd->len != 2 * cmd->count)
		return -EINVAL;
	if (cmd->count > SMARTLCD_MAX_GRAPH)
		return -EMSGSIZE;
	call->code = TOPWAY_GRAPH_APPEND;
	call->arg[0] = cmd->address;
	call->arg[1] = cmd->arg[0];
	call->payload += 2 * packet->offset;
	call->payload_len = 2;
	return fits(region, cmd->address, cmd->arg[0]) ? 0 : -ERANGE;
}

static int plan_copy(const struct smartlcd_region *region, const struct smartlcd_cmd *cmd,
		     struct topway_call *call)
{
	u32 *arg = call->arg;

	if (!codes[region->type].fill)
		return -EINVAL;
	call->code = cmd->verb == SMARTLCD_PRELOAD ? TOPWAY_PRELOAD : TOPWAY_BACKUP;
	if (call->code == TOPWAY_BACKUP)
		*arg++ = cmd->verb == SMARTLCD_RESTORE;
	*arg++ = cmd->arg[0];
	*arg++ = cmd->address;
	*arg = cmd->arg[1];
	return fits(region, cmd->address, cmd->arg[1]) ? 0 : -ERANGE;
}

static int plan_storage(const struct smartlcd_cmd *cmd, const struct smartlcd_packet *packet,
			u32 left, struct topway_call *call)
{
	u32 limit = min_t(u32, max_t(u32, packet->max_payload, 1), MAX_STORAGE_BYTES);

	if ((u64)cmd->address + cmd->count > SMARTLCD_FLASH_SIZE)
		return -ERANGE;
	call->units = min_t(u32, left, limit);
	call->arg[0] = cmd->address + packet->offset;
	call->arg[1] = call->units;

	if (cmd->verb == SMARTLCD_FLASH_WRITE) {
		call->code = TOPWAY_FLASH_WRITE;
		call->payload += packet->offset;
		call->payload_len = call->units;
		call->unit_len = 1;
		return cmd->len == cmd->count ? 0 : -EINVAL;
	}
	call->code = cmd->verb == SMARTLCD_FLASH_READ ? TOPWAY_FLASH_READ : TOPWAY_USRBIN_READ;
	call->payload_len = 0;
	call->reply_len = call->units;
	return 0;
}

/* Plans at most @max_units of a command from SMARTLCD_WRITE to SMARTLCD_USRBIN_READ. */
int topway_plan(const struct smartlcd_cmd *cmd, const struct smartlcd_packet *packet,
		u32 max_units, struct topway_call *call)
{
	const struct smartlcd_region *region = smartlcd_region_at(cmd->address);
	u32 left = min_t(u32, cmd->count - packet->offset, max_units);

	call->payload = cmd->data;
	call->payload_len = cmd->len;
	if (cmd->verb >= SMARTLCD_FLASH_WRITE)
		return cmd->count ? plan_storage(cmd, packet, left, call) : -ERANGE;

	if (!region || region->protocol != SMARTLCD_PROTOCOL_TOPWAY)
		return -EINVAL;
	if (!cmd->count)
		return cmd->verb == SMARTLCD_FILL ? -ERANGE : -EINVAL;
	if (cmd->verb == SMARTLCD_APPEND)
		return plan_append(region, cmd, packet, call);
	if (!fits(region, cmd->address, cmd->count))
		return -ERANGE;
	call->arg[0] = cmd->address + packet->offset * region->stride;

	switch (cmd->verb) {
	case SMARTLCD_WRITE:
		return plan_write(region, cmd, packet, left, call);
	case SMARTLCD_READ:
		return plan_read(region, cmd, packet, left, call);
	case SMARTLCD_FILL:
		call->code = codes[region->type].fill;
		call->units = left;
		call->arg[1] = left;
		return call->code ? plan_value(region, cmd, call) : -EINVAL;
	default:
		call->payload_len = 0;
		return plan_copy(region, cmd, call);
	}
}
