// SPDX-License-Identifier: GPL-2.0-only
#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/slab.h>

#include "shadow.h"

/* No string, number or field straddles two blocks. */
#define BLOCK_BYTES	256

/**
 * struct block - a stretch of the panel's memory
 * @data: zero where it is not known
 * @known: bytes that the panel should hold
 * @vouched: bytes that it did hold since it last started
 * @starts: first bytes of graphs and bitmaps
 */
struct block {
	u8 data[BLOCK_BYTES];
	DECLARE_BITMAP(known, BLOCK_BYTES);
	DECLARE_BITMAP(vouched, BLOCK_BYTES);
	DECLARE_BITMAP(starts, BLOCK_BYTES);
};

/* A setting's index: its verb, and the arguments that say what it applies to. */
#define INDEX_VERB	GENMASK(24, 20)
#define INDEX_ARG3	GENMASK(19, 10)
#define INDEX_ARG4	GENMASK(9, 3)
#define INDEX_ARG5	GENMASK(2, 0)
/* Its value, small enough to need no allocation. */
#define VALUE_ARG0	GENMASK(15, 0)
#define VALUE_ARG1	GENMASK(22, 16)
#define VALUE_ARG2	GENMASK(29, 23)

void smartlcd_shadow_init(struct smartlcd_shadow *shadow)
{
	xa_init(&shadow->blocks);
	xa_init(&shadow->settings);
}

void smartlcd_shadow_clear(struct smartlcd_shadow *shadow)
{
	struct block *block;
	unsigned long index;

	xa_for_each(&shadow->blocks, index, block)
		kfree(block);
	xa_destroy(&shadow->blocks);
	xa_destroy(&shadow->settings);
}

bool smartlcd_shadow_is_empty(struct smartlcd_shadow *shadow)
{
	struct smartlcd_cmd cmd;
	unsigned long cursor = 0;
	u32 address = 0;

	return !smartlcd_shadow_next(shadow, &address, false) &&
	       !smartlcd_shadow_next_setting(shadow, &cursor, &cmd);
}

static struct block *find_block(struct smartlcd_shadow *shadow, u32 address)
{
	return xa_load(&shadow->blocks, address / BLOCK_BYTES);
}

static struct block *get_block(struct smartlcd_shadow *shadow, u32 address)
{
	struct block *block = find_block(shadow, address);

	if (block)
		return block;
	block = kzalloc(sizeof(*block), GFP_KERNEL);
	if (block && xa_insert(&shadow->blocks, address / BLOCK_BYTES, block, GFP_KERNEL)) {
		kfree(block);
		return NULL;
	}
	return block;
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

/* Stores zeros if @data is NULL. */
void smartlcd_shadow_store(struct smartlcd_shadow *shadow, u32 address, const u8 *data, u32 len)
{
	struct block *block;
	u32 done, part, at;

	for (done = 0; done < len; done += part) {
		at = (address + done) % BLOCK_BYTES;
		part = part_len(at, len - done);
		block = get_block(shadow, address + done);
		if (!block)
			continue;
		if (data)
			memcpy(block->data + at, data + done, part);
		else
			memset(block->data + at, 0, part);
		bitmap_set(block->known, at, part);
		bitmap_clear(block->starts, at, part);
	}
}

void smartlcd_shadow_begin(struct smartlcd_shadow *shadow, u32 address)
{
	struct block *block = find_block(shadow, address);

	if (block)
		__set_bit(address % BLOCK_BYTES, block->starts);
}

/* Gives zeros where nothing is known. */
void smartlcd_shadow_load(struct smartlcd_shadow *shadow, u32 address, u8 *data, u32 len)
{
	struct block *block;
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

void smartlcd_shadow_append(struct smartlcd_shadow *shadow, u32 address, u32 points,
			    const u8 *point)
{
	u32 kept = 2 * (points - 1), done, part;
	u8 moved[128];

	for (done = 0; done < kept; done += part) {
		part = min_t(u32, kept - done, sizeof(moved));
		smartlcd_shadow_load(shadow, address + done + 2, moved, part);
		smartlcd_shadow_store(shadow, address + done, moved, part);
	}
	smartlcd_shadow_store(shadow, address + kept, point, 2);
	smartlcd_shadow_begin(shadow, address);
}

void smartlcd_shadow_forget(struct smartlcd_shadow *shadow, u32 first, u32 last)
{
	struct block *block;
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
	struct block *block;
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
	struct block *block;
	unsigned long index;

	xa_for_each(&shadow->blocks, index, block)
		bitmap_zero(block->vouched, BLOCK_BYTES);
}

/* The bytes of the string, number or field at @address, or NULL if it is not known. */
const u8 *smartlcd_shadow_value(struct smartlcd_shadow *shadow, u32 address)
{
	struct block *block = find_block(shadow, address);

	if (!block || !test_bit(address % BLOCK_BYTES, block->known))
		return NULL;
	return block->data + address % BLOCK_BYTES;
}

/* Moves *@address to the next known byte; if @vouched, only in a block that is not blank. */
bool smartlcd_shadow_next(struct smartlcd_shadow *shadow, u32 *address, bool vouched)
{
	unsigned long first = *address / BLOCK_BYTES, index, at;
	struct block *block;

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
	struct block *block;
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

static unsigned long setting_index(const struct smartlcd_cmd *cmd)
{
	return FIELD_PREP(INDEX_VERB, cmd->verb) | FIELD_PREP(INDEX_ARG3, cmd->arg[3]) |
	       FIELD_PREP(INDEX_ARG4, cmd->arg[4]) | FIELD_PREP(INDEX_ARG5, cmd->arg[5]);
}

int smartlcd_shadow_reserve_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd)
{
	return xa_reserve(&shadow->settings, setting_index(cmd), GFP_KERNEL);
}

void smartlcd_shadow_store_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd)
{
	unsigned long value = FIELD_PREP(VALUE_ARG0, cmd->arg[0]) |
			      FIELD_PREP(VALUE_ARG1, cmd->arg[1]) |
			      FIELD_PREP(VALUE_ARG2, cmd->arg[2]);

	xa_store(&shadow->settings, setting_index(cmd), xa_mk_value(value), GFP_KERNEL);
}

static void unpack_setting(unsigned long index, void *entry, struct smartlcd_cmd *cmd)
{
	unsigned long value = xa_to_value(entry);

	*cmd = (struct smartlcd_cmd) {
		.verb = FIELD_GET(INDEX_VERB, index),
		.count = 1,
		.arg = { FIELD_GET(VALUE_ARG0, value), FIELD_GET(VALUE_ARG1, value),
			 FIELD_GET(VALUE_ARG2, value), FIELD_GET(INDEX_ARG3, index),
			 FIELD_GET(INDEX_ARG4, index), FIELD_GET(INDEX_ARG5, index) },
	};
}

/* Fills in the setting that @cmd's verb names, if it is known. */
bool smartlcd_shadow_setting(struct smartlcd_shadow *shadow, struct smartlcd_cmd *cmd)
{
	unsigned long index = setting_index(cmd);
	void *entry = xa_load(&shadow->settings, index);

	if (entry)
		unpack_setting(index, entry, cmd);
	return entry;
}

/* Gives the settings that are to be restored, in order. *@cursor starts at 0. */
bool smartlcd_shadow_next_setting(struct smartlcd_shadow *shadow, unsigned long *cursor,
				  struct smartlcd_cmd *cmd)
{
	void *entry = xa_find(&shadow->settings, cursor,
			      FIELD_PREP(INDEX_VERB, SMARTLCD_LAST_RESTORED + 1) - 1, XA_PRESENT);

	if (entry)
		unpack_setting((*cursor)++, entry, cmd);
	return entry;
}
