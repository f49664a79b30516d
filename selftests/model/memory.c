// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "memory.h"
#include "scenario.h"

#define VARIABLE	(PLAIN | RESTORED | READ_BACK)

static const struct area areas[] = {
	{ AT_N16, AT_N16 + 0x10000, 2, 2, VARIABLE },
	{ AT_BITMAPS, AT_GRAPHS, 1, 1, RESTORED },
	{ AT_N32, AT_N64, 4, 4, VARIABLE },
	{ AT_N64, AT_BITMAPS, 8, 8, VARIABLE },
	{ AT_STRINGS, AT_N32, 128, 0, VARIABLE },
	{ AT_GRAPHS, AT_N16, 2, 2, RESTORED },
	{ AT_FLASH, AT_FLASH + 0x40000, 1, 1, READ_BACK | DURABLE },
	{ AT_PAGE, AT_PAGE + 1, 1, 2, RESTORED | READ_BACK },
	{ AT_PICTURES, AT_PICTURES + 0x2000, 2, 2, PLAIN | RESTORED },
	{ AT_TEXTS, AT_FLASH, 256, 0, PLAIN | RESTORED },
	{ AT_COLORS, AT_PIXELS, 1, 2, RESTORED },
	{ AT_PIXELS, AT_PAGE, 1, 3, 0 },
	{ AT_BRIGHTNESS, AT_BRIGHTNESS + 1, 1, 1, RESTORED },
	{ AT_FREEZE, AT_FREEZE + 1, 1, 1, 0 },
	{ AT_CALIBRATE, AT_RESET + 1, 1, 1, ONCE },
	{ AT_COUNTRY, AT_COUNTRY + 1, 1, 1, 0 },
};

struct stored {
	u64 number;
	u32 boot;
	u32 len;
	u8 text[];
};

static void **cells[TABLE_ROWS];
static u32 boot;

/* NULL for an address that does not exist, or is misaligned. */
const struct area *area_at(u32 address)
{
	for (const struct area *area = areas; area < areas + ARRAY_SIZE(areas); area++)
		if (address >= area->first && address < area->end)
			return address & (area->stride - 1) ? NULL : area;
	return NULL;
}

u64 get_be(const u8 *bytes, u32 width)
{
	u64 number = 0;

	for (u32 i = 0; i < width; i++)
		number = number << 8 | bytes[i];
	return number;
}

void put_be(u8 *bytes, u32 width, u64 number)
{
	for (u32 i = 0; i < width; i++)
		bytes[i] = number >> 8 * (width - 1 - i);
}

/* @len counts only for text. */
struct value value_of(const struct area *area, const u8 *bytes, u32 len)
{
	struct value text = { .bytes = bytes, .len = len };

	if (area->width)
		return (struct value){ .number = get_be(bytes, area->width) };
	for (u32 i = 0; i < len; i++)
		text.number = (text.number + bytes[i]) * 0x100000001b3;
	return text;
}

void **table_slot(void **table[], u32 address, bool create)
{
	static void *nothing;

	if (!table[address >> 8] && create)
		table[address >> 8] = calloc(256, sizeof(void *));
	return table[address >> 8] ? &table[address >> 8][address & 255] : &nothing;
}

/* Whether it has been written since the panel last started. */
bool memory_is_fresh(u32 address)
{
	struct stored *stored = *table_slot(cells, address, false);

	return stored && (stored->boot == boot || area_at(address)->flags & DURABLE);
}

static struct value start_value(u32 address)
{
	const struct area *area = area_at(address);

	if (address == AT_COUNTRY)
		return (struct value){ .number = 1 };
	if (!has(WITH_START_VALUES) || !(area->flags & PLAIN) || mix(address) % 4 == 0)
		return (struct value){};
	if (!area->width)
		return value_of(area, (const u8 *)"start", 5);
	return (struct value){ .number = 20 + mix(address) % 7 };
}

struct value memory_load(u32 address)
{
	struct stored *stored = *table_slot(cells, address, false);

	if (!memory_is_fresh(address))
		return start_value(address);
	return (struct value){ stored->number, stored->text, stored->len };
}

void memory_store(u32 address, struct value value)
{
	struct stored **stored = (struct stored **)table_slot(cells, address, true);

	if (!*stored || value.len > (*stored)->len)
		*stored = realloc(*stored, sizeof(**stored) + value.len);
	**stored = (struct stored){ value.number, boot, value.len };
	if (value.len)
		memcpy((*stored)->text, value.bytes, value.len);
}

void memory_lose(void)
{
	boot++;
}
