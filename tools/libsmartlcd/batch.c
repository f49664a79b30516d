// SPDX-License-Identifier: MIT
/* A list of values, kept for reading and writing. */
#include <stdlib.h>

#include "transfer.h"

struct slcd_batch {
	struct slcd *lcd;
	struct slcd_value **values;
	u32 count;
	u32 room;
};

struct slcd_batch *slcd_batch_new(struct slcd *lcd)
{
	struct slcd_batch *batch = calloc(1, sizeof(*batch));

	if (batch)
		batch->lcd = lcd;
	else
		slcd_no_memory(lcd);
	return batch;
}

void slcd_batch_free(struct slcd_batch *batch)
{
	u32 i;

	if (!batch)
		return;
	for (i = 0; i < batch->count; i++) {
		slcd_value_clear(batch->values[i]);
		free(batch->values[i]);
	}
	free(batch->values);
	free(batch);
}

static int make_room(struct slcd_batch *batch)
{
	u32 room = 2 * batch->room ?: 8;
	struct slcd_value **values;

	if (batch->count == SMARTLCD_MAX_ITEMS)
		return slcd_fail(batch->lcd, E2BIG, TOO_MANY, SMARTLCD_MAX_ITEMS);
	if (batch->count < batch->room)
		return 0;
	values = realloc(batch->values, room * sizeof(*values));
	if (!values)
		return slcd_no_memory(batch->lcd);
	batch->values = values;
	batch->room = room;
	return 0;
}

struct slcd_value *slcd_batch_add(struct slcd_batch *batch, const char *name)
{
	struct slcd_value *value;

	if (make_room(batch))
		return NULL;
	value = calloc(1, sizeof(*value) + strlen(name) + 1);
	if (!value) {
		slcd_no_memory(batch->lcd);
		return NULL;
	}
	value->lcd = batch->lcd;
	value->name = strcpy((char *)(value + 1), name);
	batch->values[batch->count++] = value;
	return value;
}

int slcd_batch_read(struct slcd_batch *batch)
{
	return slcd_read_values(batch->lcd, batch->values, batch->count);
}

int slcd_batch_write(struct slcd_batch *batch, unsigned int flags)
{
	return slcd_write_values(batch->lcd, batch->values, batch->count, flags);
}
