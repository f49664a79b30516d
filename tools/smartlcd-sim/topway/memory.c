// SPDX-License-Identifier: GPL-2.0-only
#include "memory.h"

#define WRITE_SLOTS	(VP_SPACE + REGISTERS)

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

/* What the manual has and the vendor's wiki leaves out. The timers follow the N32 gap. */
static const struct {
	u32 start, end;
} wiki_gaps[] = { { 0x02ff00, 0x02ffe0 }, { 0x03f800, 0x040000 }, { 0x08fe00, 0x090000 } };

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

bool vp_beyond_wiki(u32 address, u32 variables)
{
	const struct region *region = vp_region(address, 1, VP_NUMBER);

	for (size_t i = 0; region && i < ARRAY_SIZE(wiki_gaps); i++)
		if (address < wiki_gaps[i].end &&
		    address + variables * region->width > wiki_gaps[i].start)
			return true;
	return false;
}

void vp_blank_beyond_wiki(struct memory *mem)
{
	for (size_t i = 0; i < ARRAY_SIZE(wiki_gaps); i++)
		memset(mem->vp + wiki_gaps[i].start, 0, wiki_gaps[i].end - wiki_gaps[i].start);
}

/* Fresh allocations, unlike memset(), leave the unused pages untouched. */
void vp_clear_writes(struct memory *mem)
{
	free(mem->writes);
	mem->writes = zalloc(WRITE_SLOTS * sizeof(*mem->writes));
}

void vp_reset(struct memory *mem)
{
	if (!mem->writes)
		vp_clear_writes(mem);
	free(mem->vp);
	mem->vp = zalloc(VP_SPACE);
	memset(mem->registers, 0, REGISTERS);
	mem->registers[REG_TOUCH_BEEP] = 5;
	mem->registers[REG_BACKLIGHT] = 0x3f;
	mem->registers[REG_SAVER_LEVEL] = 0x19;
	mem->registers[REG_CODEPAGE] = 1;
	mem->registers[REG_COUNTRY] = 1;
}

void vp_destroy(struct memory *mem)
{
	free(mem->vp);
	free(mem->writes);
}

static u8 register_get(struct memory *mem, u8 index)
{
	u8 clock[CLOCK_FIELDS];

	if (index < REG_CLOCK || index >= REG_CLOCK + CLOCK_FIELDS)
		return mem->registers[index];
	rtc_get(mem->rtc, clock);
	return clock[index - REG_CLOCK];
}

static void register_set(struct memory *mem, u8 index, u8 value)
{
	mem->registers[index] = value;
	if (index == REG_CLOCK_SET && value == 1) {
		rtc_set(mem->rtc, mem->registers + REG_CLOCK);
		mem->registers[index] = 0;
	}
}

/* These take any valid address but a string's. */
s64 vp_get(struct memory *mem, u32 address)
{
	const struct region *region = vp_region(address, 1, VP_ANY);
	int unused_bits = 64 - 8 * region->width;

	if (region->type == VP_REGISTER)
		return register_get(mem, address);
	if (region->type == VP_BITMAP)
		return mem->vp[address];
	return (s64)(get_be(mem->vp + address, region->width) << unused_bits) >> unused_bits;
}

void vp_set(struct memory *mem, u32 address, s64 value)
{
	if (address >= REGISTER_BASE)
		register_set(mem, address, value);
	else
		put_be(mem->vp + address, vp_region(address, 1, VP_ANY)->width, value);
}

void vp_set_string(struct memory *mem, u32 address, const u8 *text, size_t len)
{
	memset(mem->vp + address, 0, STRING_SIZE);
	memcpy(mem->vp + address, text, len);
}

size_t vp_string_len(struct memory *mem, u32 address)
{
	return strnlen((char *)mem->vp + address, STRING_SIZE);
}

void vp_format(struct memory *mem, struct buffer *out, u32 address)
{
	if (vp_region(address, 1, VP_STR))
		buffer_escaped(out, mem->vp + address, vp_string_len(mem, address));
	else
		buffer_printf(out, "%lld", vp_get(mem, address));
}

static u32 *write_slot(struct memory *mem, u32 address)
{
	return &mem->writes[address < VP_SPACE ? address : VP_SPACE + address - REGISTER_BASE];
}

void vp_count_writes(struct memory *mem, u32 address, u32 variables)
{
	u32 width = vp_region(address, 1, VP_ANY)->width;

	mem->count->vp_writes += variables;
	for (; variables--; address += width)
		++*write_slot(mem, address);
}

u32 vp_writes(struct memory *mem, u32 address)
{
	return *write_slot(mem, address);
}
