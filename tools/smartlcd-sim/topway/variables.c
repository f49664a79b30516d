// SPDX-License-Identifier: GPL-2.0-only
/*
 * The TOPWAY commands for variables. The first address has been checked
 * against the types in the table before any of these runs.
 */
#include "command.h"

#define BITMAP_MAX	98304
#define BITMAP_RAW	0x4b
#define GRAPH_WRITE_MAX	1024

static const struct region *run_of(const struct call *call, s64 variables)
{
	return vp_region(call->address, variables, call->command->types);
}

/* Stores the value that starts at parameter @offset in adjacent variables. */
static bool store(struct call *call, u32 variables, size_t offset)
{
	struct topway *tw = call->tw;
	const struct region *region = run_of(call, variables);
	const u8 *value = call->params + offset;
	size_t len = call->len - offset;

	if (!region || len > region->width)
		return false;
	for (u32 i = 0; i < variables; i++) {
		u32 address = call->address + i * region->width;

		if (region->type == VP_STR)
			vp_set_string(&tw->mem, address, value, len);
		else
			vp_set(&tw->mem, address, get_be(value, len));
	}
	vp_count_writes(&tw->mem, call->address, variables);
	return true;
}

static bool write_one(struct call *call)
{
	return store(call, 1, 4);
}

static bool fill(struct call *call)
{
	return store(call, get_be(call->params + 4, 2), 6);
}

static bool read_number(struct call *call)
{
	struct topway *tw = call->tw;

	call_reply(call, tw->mem.vp + call->address, run_of(call, 1)->width);
	return true;
}

static bool read_string(struct call *call)
{
	struct topway *tw = call->tw;

	call_reply(call, tw->mem.vp + call->address, vp_string_len(&tw->mem, call->address));
	call_reply(call, "", 1);
	return true;
}

static bool read_register(struct call *call)
{
	struct topway *tw = call->tw;
	u8 value = vp_get(&tw->mem, call->address);

	call_reply(call, call->params, 4);
	call_reply(call, &value, 1);
	return true;
}

/* Copies the values that follow the fixed parameters. */
static bool store_run(struct call *call, u32 variables)
{
	struct topway *tw = call->tw;
	size_t fixed = call->command->fixed;

	if (!run_of(call, variables))
		return false;
	memcpy(tw->mem.vp + call->address, call->params + fixed, call->len - fixed);
	vp_count_writes(&tw->mem, call->address, variables);
	return true;
}

static bool successive_write(struct call *call)
{
	return store_run(call, call->params[4]);
}

static bool successive_read(struct call *call)
{
	struct topway *tw = call->tw;
	const struct region *region = run_of(call, call->params[4]);

	if (!region)
		return false;
	call_reply(call, call->params, 5);
	call_reply(call, tw->mem.vp + call->address, call->params[4] * region->width);
	return true;
}

static bool graph_write(struct call *call)
{
	u32 points = get_be(call->params + 4, 2);

	return points <= GRAPH_WRITE_MAX && store_run(call, points);
}

static bool graph_append(struct call *call)
{
	struct topway *tw = call->tw;
	u32 points = get_be(call->params + 4, 2);
	u8 *graph = tw->mem.vp + call->address;

	if (!run_of(call, points))
		return false;
	memmove(graph, graph + 2, 2 * (points - 1));
	memcpy(graph + 2 * (points - 1), call->params + 6, 2);
	vp_count_writes(&tw->mem, call->address, 1);
	return true;
}

static bool bitmap_begin(struct call *call)
{
	struct topway *tw = call->tw;
	u32 len = get_be(call->params + 4, 4);
	u8 code = call->command->code;

	if (!len || len > BITMAP_MAX || (code == BITMAP_RAW && !run_of(call, len)))
		return false;
	tw->ram->bitmap_address = call->address;
	tw->ram->bitmap_len = len;
	tw->ram->bitmap_code = code;
	return true;
}

/* 0x00 and 0xff are each followed by a count. Returns the decoded size, or 0 if it is bad. */
static size_t run_length_decode(u8 *out, const u8 *data, size_t len)
{
	size_t size = 0;

	for (size_t i = 0; i < len; i++) {
		u8 byte = data[i], run = 1;

		if (byte == 0x00 || byte == 0xff)
			run = ++i < len ? data[i] : 0;
		if (!run || size + run > BITMAP_MAX)
			return 0;
		memset(out + size, byte, run);
		size += run;
	}
	return size;
}

bool bitmap_store(struct topway *tw, const u8 *data, size_t len)
{
	u8 decoded[BITMAP_MAX];

	if (tw->ram->bitmap_code != BITMAP_RAW) {
		len = run_length_decode(decoded, data, len);
		data = decoded;
	}
	if (!vp_region(tw->ram->bitmap_address, len, VP_BITMAP))
		return false;
	memcpy(tw->mem.vp + tw->ram->bitmap_address, data, len);
	vp_count_writes(&tw->mem, tw->ram->bitmap_address, len);
	return true;
}

const struct command vp_commands[] = {
	{ 0x82, "Successive_write", successive_write, 5, VALUES, .types = VP_NUMBER },
	{ 0x83, "Successive_read", successive_read, 5, .types = VP_NUMBER },
	{ 0x4b, "BP1_write", bitmap_begin, 8, .types = VP_BITMAP },
	{ 0x4c, "BP1_write_compress", bitmap_begin, 8, .types = VP_BITMAP },
	{ 0x4d, "G16_write", graph_write, 6, WORDS, .types = VP_GRAPH },
	{ 0x4e, "G16_write_rotate", graph_append, 8, .types = VP_GRAPH },
	{ 0x3b, "Reg_Write", write_one, 5, .types = VP_REGISTER },
	{ 0x3c, "Reg_Read", read_register, 4, .types = VP_REGISTER },
	{ 0x42, "STR_write", write_one, 4, STRING, .types = VP_STR },
	{ 0x43, "STR_read", read_string, 4, .types = VP_STR },
	{ 0x46, "STR_fill", fill, 6, STRING, .types = VP_STR },
	{ 0x3d, "N16_write", write_one, 6, .types = VP_N16 },
	{ 0x3e, "N16_read", read_number, 4, .types = VP_N16 },
	{ 0x3f, "N16_fill", fill, 8, .types = VP_N16 },
	{ 0x44, "N32_write", write_one, 8, .types = VP_N32 },
	{ 0x45, "N32_read", read_number, 4, .types = VP_N32 },
	{ 0x47, "N32_fill", fill, 10, .types = VP_N32 },
	{ 0x48, "N64_write", write_one, 12, .types = VP_N64 },
	{ 0x49, "N64_read", read_number, 4, .types = VP_N64 },
	{ 0x4a, "N64_fill", fill, 14, .types = VP_N64 },
	{}
};
