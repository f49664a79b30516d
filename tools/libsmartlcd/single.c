// SPDX-License-Identifier: MIT
/* One variable in one call. */
#include "transfer.h"

static int fetch(struct slcd_value *value)
{
	return slcd_read_values(value->lcd, &value, 1);
}

static int put(struct slcd_value *value)
{
	return slcd_write_values(value->lcd, &value, 1, 0);
}

static int finish(struct slcd_value *value, bool failed)
{
	slcd_value_clear(value);
	if (!failed)
		return 0;
	errno = value->lcd->error;
	return -1;
}

int slcd_get_int(struct slcd *lcd, const char *name, int64_t *number)
{
	struct slcd_value value = { .lcd = lcd, .name = name };

	return finish(&value, fetch(&value) || slcd_value_get_int(&value, number));
}

int slcd_get_double(struct slcd *lcd, const char *name, double *number)
{
	struct slcd_value value = { .lcd = lcd, .name = name };

	return finish(&value, fetch(&value) || slcd_value_get_double(&value, number));
}

static int copy_text(const struct slcd_value *value, char *text, size_t size)
{
	if (!slcd_value_get_text(value))
		return -1;
	if (value->len >= size)
		return slcd_fail(value->lcd, EMSGSIZE, "%s: the text needs %zu bytes, and has %zu",
				 value->name, value->len + 1, size);
	memcpy(text, value->text, value->len + 1);
	return 0;
}

int slcd_get_text(struct slcd *lcd, const char *name, char *text, size_t size)
{
	struct slcd_value value = { .lcd = lcd, .name = name };

	return finish(&value, fetch(&value) || copy_text(&value, text, size)) ?: (int)strlen(text);
}

int slcd_set_int(struct slcd *lcd, const char *name, int64_t number)
{
	struct slcd_value value = { .lcd = lcd, .name = name };

	return finish(&value, slcd_value_set_int(&value, number) || put(&value));
}

int slcd_set_double(struct slcd *lcd, const char *name, double number)
{
	struct slcd_value value = { .lcd = lcd, .name = name };

	return finish(&value, slcd_value_set_double(&value, number) || put(&value));
}

int slcd_set_text(struct slcd *lcd, const char *name, const char *text)
{
	struct slcd_value value = { .lcd = lcd, .name = name };

	return finish(&value, slcd_value_set_text(&value, text) || put(&value));
}
