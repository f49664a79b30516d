// SPDX-License-Identifier: GPL-2.0-only
/* The variables and registers of a TOPWAY panel. */
#include "topway.h"

#define WRITE_SLOTS	(VP_SPACE + sizeof(ram->registers))

static const struct region regions[] = {
	{ "string",	VP_STR,		0x000000, 0x020000, STRING_SIZE },
	{ "N32",	VP_N32,		0x020000, 0x030000, 4 },
	{ "N64",	VP_N64,		0x030000, 0x040000, 8 },
	{ "bitmap",	VP_BITMAP,	0x040000, 0x060000, 1 },
	{ "graph",	VP_GRAPH,	0x060000, 0x080000, 2 },
	{ "N16",	VP_N16,		0x080000, 0x090000, 2 },
	{ "register",	VP_REGISTER,	REGISTER_BASE, 0x1000000, 1 },
	{}
};

struct topway_ram *ram;
static u32 *writes;

/* The region of one of @types that holds all these adjacent variables, or NULL. */
const struct region *vp_region(u32 address, s64 variables, int types)
{
	for (const struct region *region = regions; region->name; region++) {
		if (address < region->start || address >= region->end)
			continue;
		/* The manual sets no alignment for graphs. */
		if (region->type != VP_GRAPH && address % region->width)
			return NULL;
		if (variables < 1 || variables > (region->end - address) / region->width)
			return NULL;
		return region->type & types ? region : NULL;
	}
	return NULL;
}

/* Fresh allocations, unlike memset(), leave the unused pages untouched. */
void vp_clear_writes(void)
{
	free(writes);
	writes = zalloc(WRITE_SLOTS * sizeof(*writes));
}

void vp_reset(void)
{
	if (!writes)
		vp_clear_writes();
	free(ram);
	ram = zalloc(sizeof(*ram));
	ram->touch_mode = TOUCH_ALL;
	ram->touched_at = sim.now;
	ram->registers[REG_TOUCH_BEEP] = 5;
	ram->registers[REG_BACKLIGHT] = 0x3f;
	ram->registers[REG_SAVER_LEVEL] = 0x19;
	ram->registers[REG_CODEPAGE] = 1;
	ram->registers[REG_COUNTRY] = 1;
}

static u8 register_get(u8 index)
{
	u8 clock[CLOCK_FIELDS];

	if (index < REG_CLOCK || index >= REG_CLOCK + CLOCK_FIELDS)
		return ram->registers[index];
	clock_get(clock);
	return clock[index - REG_CLOCK];
}

static void register_set(u8 index, u8 value)
{
	ram->registers[index] = value;
	if (index == REG_CLOCK_SET && value == 1) {
		clock_set(ram->registers + REG_CLOCK);
		ram->registers[index] = 0;
	}
	timers_start();
}

/* These take any valid address but a string's. */
s64 vp_get(u32 address)
{
	const struct region *region = vp_region(address, 1, VP_ANY);
	int unused_bits = 64 - 8 * region->width;

	if (region->type == VP_REGISTER)
		return register_get(address);
	if (region->type == VP_BITMAP)
		return ram->vp[address];
	return (s64)(get_be(ram->vp + address, region->width) << unused_bits) >> unused_bits;
}

void vp_set(u32 address, s64 value)
{
	if (address >= REGISTER_BASE)
		register_set(address, value);
	else
		put_be(ram->vp + address, vp_region(address, 1, VP_ANY)->width, value);
}

void vp_set_string(u32 address, const u8 *text, size_t len)
{
	memset(ram->vp + address, 0, STRING_SIZE);
	memcpy(ram->vp + address, text, len);
}

size_t vp_string_len(u32 address)
{
	return strnlen((char *)ram->vp + address, STRING_SIZE);
}

void vp_format(struct buffer *out, u32 address)
{
	if (vp_region(address, 1, VP_STR))
		buffer_escaped(out, ram->vp + address, vp_string_len(address));
	else
		buffer_printf(out, "%lld", vp_get(address));
}

static u32 *write_slot(u32 address)
{
	return &writes[address < VP_SPACE ? address : VP_SPACE + address - REGISTER_BASE];
}

void vp_count_writes(u32 address, u32 variables)
{
	u32 width = vp_region(address, 1, VP_ANY)->width;

	count.vp_writes += variables;
	for (; variables--; address += width)
		++*write_slot(address);
}

u32 vp_writes(u32 address)
{
	return *write_slot(address);
}
