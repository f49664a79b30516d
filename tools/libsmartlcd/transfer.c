// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <sys/ioctl.h>

#include "encode.h"
#include "transfer.h"
#include "variables.h"

#define WRITE_FLAGS	(SLCD_WRITE_ASYNC | SLCD_WRITE_APPEND)

struct transfer {
	struct slcd *lcd;
	struct slcd_value *const *values;
	u32 count;
	struct smartlcd_item *wholes;	/* one a value */
	/* The same, in the pieces that the driver takes. */
	struct smartlcd_item *items;
	struct slcd_value **owners;
	u32 item_count;
};

static void set_outcomes(const struct transfer *transfer, int error)
{
	u32 i;

	for (i = 0; i < transfer->count; i++) {
		transfer->values[i]->error = error;
		transfer->values[i]->why = NULL;
	}
}

static int begin(struct transfer *transfer)
{
	set_outcomes(transfer, ECANCELED);
	transfer->wholes = calloc(transfer->count + 1, sizeof(*transfer->wholes));
	if (!transfer->wholes)
		return slcd_no_memory(transfer->lcd);
	return slcd_variables_refresh(transfer->lcd);
}

static int end(struct transfer *transfer, int result)
{
	free(transfer->wholes);
	free(transfer->items);
	free(transfer->owners);
	if (result)
		errno = transfer->lcd->error;
	return result;
}

static u32 piece_size(const struct slcd_value *value)
{
	return value->def.type == SMARTLCD_VP_GRAPH ? 2 * SMARTLCD_MAX_GRAPH : SMARTLCD_MAX_BITMAP;
}

static void add_pieces(struct transfer *transfer, struct slcd_value *value,
		       const struct smartlcd_item *whole)
{
	u32 offset = 0;

	do {
		struct smartlcd_item *item = &transfer->items[transfer->item_count];

		transfer->owners[transfer->item_count++] = value;
		*item = *whole;
		item->address += whole->flags & SMARTLCD_ITEM_APPEND ? 0 : offset;
		item->data += offset;
		item->len = min_t(u32, whole->len - offset, piece_size(value));
		offset += item->len;
	} while (offset < whole->len);
}

static int split(struct transfer *transfer)
{
	u32 i, count = 0;

	for (i = 0; i < transfer->count; i++)
		count += 1 + ((transfer->wholes[i].len ?: 1) - 1) / piece_size(transfer->values[i]);
	if (count > SMARTLCD_MAX_ITEMS)
		return slcd_fail(transfer->lcd, E2BIG, TOO_MANY, SMARTLCD_MAX_ITEMS);
	transfer->items = calloc(count + 1, sizeof(*transfer->items));
	transfer->owners = calloc(count + 1, sizeof(*transfer->owners));
	if (!transfer->items || !transfer->owners)
		return slcd_no_memory(transfer->lcd);
	for (i = 0; i < transfer->count; i++)
		add_pieces(transfer, transfer->values[i], &transfer->wholes[i]);
	return 0;
}

static const char *item_strerror(const struct slcd *lcd, int error)
{
	return error == ENODATA ? "the field has not been drawn yet" : slcd_strerror(lcd, error);
}

/* Shares the blame for a call that failed with @error. The message is of the first to fail. */
static int blame(struct transfer *transfer, int error)
{
	struct slcd_value *first = NULL;
	struct slcd *lcd = transfer->lcd;
	u32 i;

	for (i = 0; i < transfer->item_count; i++) {
		const struct smartlcd_item *item = &transfer->items[i];
		struct slcd_value *value = transfer->owners[i];

		if (item->error && !value->why) {
			value->error = item->error;
			value->why = item_strerror(lcd, item->error);
			first = first ?: value;
		} else if (item->status == SMARTLCD_STATUS_NOT_SENT && !value->error) {
			value->error = ECANCELED;
		}
	}
	if (first)
		return slcd_fail(lcd, first->error, "%s: %s", first->def.name, first->why);
	set_outcomes(transfer, error);
	return slcd_fail(lcd, error, "%s: %s",
			 transfer->count == 1 ? transfer->values[0]->def.name : lcd->path,
			 item_strerror(lcd, error));
}

static int run(struct transfer *transfer, unsigned long request, u32 flags)
{
	struct smartlcd_batch batch = {
		.items = user_pointer(transfer->items),
		.count = transfer->item_count,
		.flags = flags,
	};

	set_outcomes(transfer, 0);
	return ioctl(transfer->lcd->fd, request, &batch) ? blame(transfer, errno) : 0;
}

static int prepare_read(struct slcd_value *value, struct smartlcd_item *item)
{
	const struct smartlcd_vp_def *def = &value->def;

	if (slcd_is_bulk(def->type))
		return slcd_fail(value->lcd, EINVAL, "%s: %s is write-only", def->name,
				 slcd_type_name(def->type));
	item->address = def->address;
	if (smartlcd_is_text(def->type)) {
		item->data = user_pointer(value->raw);
		item->len = sizeof(value->raw);
	}
	return 0;
}

static int prepare(struct transfer *transfer, bool write, unsigned int flags)
{
	u32 i;

	for (i = 0; i < transfer->count; i++) {
		struct slcd_value *value = transfer->values[i];
		struct smartlcd_item *item = &transfer->wholes[i];

		if (slcd_variable_find(transfer->lcd, value->name, &value->def) ||
		    (write ? slcd_value_to_item(value, flags, item) : prepare_read(value, item))) {
			value->error = transfer->lcd->error;
			return -1;
		}
	}
	return split(transfer);
}

int slcd_read_values(struct slcd *lcd, struct slcd_value *const *values, u32 count)
{
	struct transfer transfer = { .lcd = lcd, .values = values, .count = count };
	int result;
	u32 i;

	/* An old value must not pass for a new one. */
	for (i = 0; i < count; i++)
		slcd_value_clear(values[i]);
	if (begin(&transfer) || prepare(&transfer, false, 0))
		return end(&transfer, -1);
	result = run(&transfer, SMARTLCD_IOC_READ, 0);
	for (i = 0; i < count; i++) {
		values[i]->raw_len = transfer.items[i].len;
		if (!values[i]->error && slcd_value_take(values[i], transfer.items[i].value)) {
			values[i]->error = lcd->error;
			result = -1;
		}
	}
	return end(&transfer, result);
}

int slcd_write_values(struct slcd *lcd, struct slcd_value *const *values, u32 count,
		      unsigned int flags)
{
	struct transfer transfer = { .lcd = lcd, .values = values, .count = count };
	int result;
	u32 i;

	if (begin(&transfer))
		return end(&transfer, -1);
	if (flags & ~WRITE_FLAGS)
		result = slcd_fail(lcd, EINVAL, "unknown flags %#x", flags & ~WRITE_FLAGS);
	else
		result = prepare(&transfer, true, flags);
	if (!result)
		result = run(&transfer, SMARTLCD_IOC_WRITE,
			     flags & SLCD_WRITE_ASYNC ? SMARTLCD_BATCH_ASYNC : 0);
	for (i = 0; i < count; i++)
		free(item_data(&transfer.wholes[i]));
	return end(&transfer, result);
}
