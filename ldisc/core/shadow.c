// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/slab.h>

#include "shadow.h"

/* No string, number or field straddles two blocks. */
#define BLOCK_BYTES	256

/**
 * struct smartlcd_block - a stretch of the panel's memory
 * @data: zero where it is not known
 * @known: bytes that the panel should hold
 * @vouched: bytes that it did hold since it last started
 * @starts: first bytes of graphs and bitmaps
 */
struct smartlcd_block {
	u8 data[BLOCK_BYTES];
	DECLARE_BITMAP(known, BLOCK_BYTES);
	DECLARE_BITMAP(vouched, BLOCK_BYTES);
	DECLARE_BITMAP(starts, BLOCK_BYTES);
};

void smartlcd_shadow_init(struct smartlcd_shadow *shadow)
{
	xa_init(&shadow->blocks);
	xa_init(&shadow->colors);
}

static void free_all(struct xarray *array)
{
	unsigned long index;
	void *entry;

	xa_for_each(array, index, entry)
		kfree(entry);
	xa_destroy(array);
}

void smartlcd_shadow_clear(struct smartlcd_shadow *shadow)
{
	free_all(&shadow->blocks);
	shadow->last = NULL;
	free_all(&shadow->colors);
	memset(shadow->settings, 0, sizeof(shadow->settings));
}

bool smartlcd_shadow_is_empty(struct smartlcd_shadow *shadow)
{
	struct smartlcd_cmd cmd;
	unsigned long cursor = 0;
	u32 address = 0;

	return !smartlcd_shadow_next(shadow, &address, false) &&
	       !smartlcd_shadow_next_setting(shadow, &cursor, &cmd);
}

/* A batch looks for the same block several times for each of its numbers. */
static struct smartlcd_block *find_block(struct smartlcd_shadow *shadow, u32 address)
{
	u32 index = address / BLOCK_BYTES;

	if (xa_empty(&shadow->blocks))
		return NULL;
	if (!shadow->last || shadow->last_index != index) {
		shadow->last = xa_load(&shadow->blocks, index);
		shadow->last_index = index;
	}
	return shadow->last;
}

static void *get_entry(struct xarray *array, unsigned long index, size_t size)
{
	void *entry = xa_load(array, index);

	if (entry)
		return entry;
	entry = kzalloc(size, GFP_KERNEL);
	if (entry && xa_insert(array, index, entry, GFP_KERNEL)) {
		kfree(entry);
		return NULL;
	}
	return entry;
}

static struct smartlcd_block *get_block(struct smartlcd_shadow *shadow, u32 address)
{
	return find_block(shadow, address) ?:
	       get_entry(&shadow->blocks, address / BLOCK_BYTES, sizeof(struct smartlcd_block));
}

/* How many of @len bytes at @address lie in its block. */
static u32 part_len(u32 address, u32 len)
{
	return min(len, BLOCK_BYTES - address % BLOCK_BYTES);
}

/* So that a write fails for want of memory at once, rather than going unremembered. */
int smartlcd_shadow_reserve(struct smartlcd_shadow *shadow, u32 first, u32 last)
{
	for (first = round_down(first, BLOCK_BYTES); first <= last; first += BLOCK_BYTES)
		if (!get_block(shadow, first))
			return -ENOMEM;
	return 0;
}

void smartlcd_shadow_store(struct smartlcd_shadow *shadow, u32 address, const u8 *data, u32 len)
{
	struct smartlcd_block *block;
	u32 done, part, at;

	for (done = 0; done < len; done += part) {
		at = (address + done) % BLOCK_BYTES;
		part = part_len(at, len - done);
		block = get_block(shadow, address + done);
		if (!block)
			continue;
		memcpy(block->data + at, data + done, part);
		bitmap_set(block->known, at, part);
		bitmap_clear(block->starts, at, part);
	}
}

/*
 * One string, number or field, which the panel has been @seen to hold, or may hold.
 * Text too long to be written back is forgotten.
 */
void smartlcd_shadow_store_value(struct smartlcd_shadow *shadow, u32 address, const u8 *data,
				 u32 len, bool seen)
{
	const struct smartlcd_region *region = smartlcd_region_at(address);
	struct smartlcd_block *block;
	u32 at = address % BLOCK_BYTES;

	if (smartlcd_is_text(region->type) && len == region->stride) {
		smartlcd_shadow_forget(shadow, address, address + len - 1);
		return;
	}
	block = get_block(shadow, address);
	if (!block || WARN_ON_ONCE(len > region->stride))
		return;
	if (len)
		memcpy(block->data + at, data, len);
	if (len < region->stride)
		memset(block->data + at + len, 0, region->stride - len);
	bitmap_set(block->known, at, region->stride);
	if (seen)
		bitmap_set(block->vouched, at, region->stride);
}

/* Takes over the strings and numbers that @from knows. */
void smartlcd_shadow_merge(struct smartlcd_shadow *shadow, struct smartlcd_shadow *from)
{
	u32 address, stride;

	for (address = 0; smartlcd_shadow_next(from, &address, false); address += stride) {
		stride = smartlcd_region_at(address)->stride;
		smartlcd_shadow_store(shadow, address, smartlcd_shadow_value(from, address),
				      stride);
	}
}

void smartlcd_shadow_begin(struct smartlcd_shadow *shadow, u32 address)
{
	struct smartlcd_block *block = find_block(shadow, address);

	if (block)
		__set_bit(address % BLOCK_BYTES, block->starts);
}

/* Gives zeros where nothing is known. */
void smartlcd_shadow_load(struct smartlcd_shadow *shadow, u32 address, u8 *data, u32 len)
{
	struct smartlcd_block *block;
	u32 part;

	for (; len; address += part, data += part, len -= part) {
		part = part_len(address, len);
		block = find_block(shadow, address);
		if (block)
			memcpy(data, block->data + address % BLOCK_BYTES, part);
		else
			memset(data, 0, part);
	}
}

/* Points that are not known move along too, and stay so. */
void smartlcd_shadow_append(struct smartlcd_shadow *shadow, u32 address, u32 points,
			    const u8 *point)
{
	u32 last = address + 2 * (points - 1), to, from, part;
	u8 moved[128];

	for (to = address; to < last; to += part) {
		from = to + 2;
		if (!smartlcd_shadow_next(shadow, &from, false) || from > last)
			from = last + 2;
		part = from - 2 - to;
		if (part) {
			smartlcd_shadow_forget(shadow, to, to + part - 1);
			continue;
		}
		part = smartlcd_shadow_extent(shadow, from, min_t(u32, last - to, sizeof(moved)));
		smartlcd_shadow_load(shadow, from, moved, part);
		smartlcd_shadow_store(shadow, to, moved, part);
	}
	smartlcd_shadow_store(shadow, last, point, 2);
	smartlcd_shadow_begin(shadow, address);
}

void smartlcd_shadow_forget(struct smartlcd_shadow *shadow, u32 first, u32 last)
{
	struct smartlcd_block *block;
	u32 part, at;

	for (; first <= last; first += part) {
		at = first % BLOCK_BYTES;
		part = part_len(at, last - first + 1);
		block = find_block(shadow, first);
		if (!block)
			continue;
		memset(block->data + at, 0, part);
		bitmap_clear(block->known, at, part);
		bitmap_clear(block->vouched, at, part);
	}
}

void smartlcd_shadow_vouch(struct smartlcd_shadow *shadow, u32 address, u32 len, bool vouch)
{
	struct smartlcd_block *block;
	u32 part;

	for (; len; address += part, len -= part) {
		part = part_len(address, len);
		block = find_block(shadow, address);
		if (!block)
			continue;
		if (vouch)
			bitmap_set(block->vouched, address % BLOCK_BYTES, part);
		else
			bitmap_clear(block->vouched, address % BLOCK_BYTES, part);
	}
}

void smartlcd_shadow_vouch_none(struct smartlcd_shadow *shadow)
{
	struct smartlcd_block *block;
	unsigned long index;

	xa_for_each(&shadow->blocks, index, block)
		bitmap_zero(block->vouched, BLOCK_BYTES);
}

/* The bytes of the string, number or field at @address, or NULL if it is not known. */
const u8 *smartlcd_shadow_value(struct smartlcd_shadow *shadow, u32 address)
{
	struct smartlcd_block *block = find_block(shadow, address);

	if (!block || !test_bit(address % BLOCK_BYTES, block->known))
		return NULL;
	return block->data + address % BLOCK_BYTES;
}

/* Moves *@address to the next known byte; if @vouched, only in a block that is not blank. */
bool smartlcd_shadow_next(struct smartlcd_shadow *shadow, u32 *address, bool vouched)
{
	unsigned long first = *address / BLOCK_BYTES, index, at;
	struct smartlcd_block *block;

	xa_for_each_start(&shadow->blocks, index, block, first) {
		if (vouched && smartlcd_is_blank(block->data, BLOCK_BYTES))
			continue;
		at = find_next_and_bit(block->known, vouched ? block->vouched : block->known,
				       BLOCK_BYTES, index == first ? *address % BLOCK_BYTES : 0);
		if (at < BLOCK_BYTES) {
			*address = index * BLOCK_BYTES + at;
			return true;
		}
	}
	return false;
}

/* How many bytes from the known one at @address on belong together, up to @max. */
u32 smartlcd_shadow_extent(struct smartlcd_shadow *shadow, u32 address, u32 max)
{
	struct smartlcd_block *block;
	u32 len = 1, at, end;

	while (len < max && (block = find_block(shadow, address + len))) {
		at = (address + len) % BLOCK_BYTES;
		end = min(find_next_zero_bit(block->known, BLOCK_BYTES, at),
			  find_next_bit(block->starts, BLOCK_BYTES, at));
		len += end - at;
		if (end < BLOCK_BYTES)
			break;
	}
	return min(len, max);
}

/* A setting's place: its verb, and for a colour the arguments that say whose it is. */
#define INDEX_VERB	GENMASK(22, 19)
#define INDEX_PAGE	GENMASK(18, 9)
#define INDEX_ID	GENMASK(8, 2)
#define INDEX_KIND	GENMASK(1, 0)
#define PAGE_COLORS	512

#define VALUE_ARG0	GENMASK(15, 0)
#define VALUE_ARG1	GENMASK(22, 16)
#define VALUE_ARG2	GENMASK(29, 23)
#define VALUE_KNOWN	BIT(30)

/* NULL if it is a colour whose page has no table, and none is to be or can be made. */
static u32 *find_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd, bool make)
{
	u32 *table;

	if (cmd->verb != SMARTLCD_COLOR)
		return &shadow->settings[cmd->verb];
	table = make ? get_entry(&shadow->colors, cmd->arg[3], PAGE_COLORS * sizeof(*table)) :
		       xa_load(&shadow->colors, cmd->arg[3]);
	if (!table)
		return NULL;
	return table + (FIELD_PREP(INDEX_ID, cmd->arg[4]) | FIELD_PREP(INDEX_KIND, cmd->arg[5]));
}

int smartlcd_shadow_reserve_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd)
{
	return find_setting(shadow, cmd, true) ? 0 : -ENOMEM;
}

void smartlcd_shadow_store_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd)
{
	u32 *value = find_setting(shadow, cmd, true);

	if (value)
		*value = FIELD_PREP(VALUE_ARG0, cmd->arg[0]) | FIELD_PREP(VALUE_ARG1, cmd->arg[1]) |
			 FIELD_PREP(VALUE_ARG2, cmd->arg[2]) | VALUE_KNOWN;
}

/* Fills in the setting that @cmd names, if it is known. */
bool smartlcd_shadow_setting(struct smartlcd_shadow *shadow, struct smartlcd_cmd *cmd)
{
	const u32 *value = find_setting(shadow, cmd, false);

	if (!value || !*value)
		return false;
	cmd->count = 1;
	cmd->arg[0] = FIELD_GET(VALUE_ARG0, *value);
	cmd->arg[1] = FIELD_GET(VALUE_ARG1, *value);
	cmd->arg[2] = FIELD_GET(VALUE_ARG2, *value);
	return true;
}

/* Gives the settings that are to be restored, in order. *@cursor starts at 0. */
bool smartlcd_shadow_next_setting(struct smartlcd_shadow *shadow, unsigned long *cursor,
				  struct smartlcd_cmd *cmd)
{
	while (FIELD_GET(INDEX_VERB, *cursor) <= SMARTLCD_LAST_RESTORED) {
		*cmd = (struct smartlcd_cmd) {
			.verb = FIELD_GET(INDEX_VERB, *cursor),
			.arg = { [3] = FIELD_GET(INDEX_PAGE, *cursor), FIELD_GET(INDEX_ID, *cursor),
				 FIELD_GET(INDEX_KIND, *cursor) },
		};
		if (cmd->verb != SMARTLCD_COLOR)
			*cursor += FIELD_PREP(INDEX_VERB, 1);
		else
			*cursor += find_setting(shadow, cmd, false) ? 1 : PAGE_COLORS;
		if (smartlcd_shadow_setting(shadow, cmd))
			return true;
	}
	return false;
}
