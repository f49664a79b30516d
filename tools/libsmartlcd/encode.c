// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "charset.h"
#include "encode.h"
#include "utf8.h"
#include "variables.h"

#define MAX_POINTS	0x10000

static void *give_data(const struct slcd_value *value, struct smartlcd_item *item, size_t size)
{
	void *data = malloc(size + 1);

	if (!data)
		slcd_no_memory(value->lcd);
	item->data = user_pointer(data);
	return data;
}

static int refuse_character(const struct slcd_value *value, const char *text, const char *codepage)
{
	u32 code;

	if (!utf8_next(text, strlen(text), &code))
		return slcd_fail(value->lcd, EILSEQ, "%s: the text is not UTF-8", value->def.name);
	return slcd_fail(value->lcd, EILSEQ, "%s: U+%04X is not in the panel's code page, %s",
			 value->def.name, code, codepage);
}

static int encode_text(const struct slcd_value *value, struct smartlcd_item *item)
{
	const struct smartlcd_vp_def *def = &value->def;
	struct slcd *lcd = value->lcd;
	const struct smartlcd_charset *charset = smartlcd_charset(lcd->info.codepage);
	int len, max = def->type == SMARTLCD_VP_STRING ? SMARTLCD_MAX_STRING :
		       def->width ?: SMARTLCD_MAX_TEXT;
	size_t bad, room = min_t(size_t, value->len, SMARTLCD_MAX_BATCH_BYTES) * 2;
	char *bytes = give_data(value, item, room);

	if (!bytes)
		return -1;
	/* What was read and could not be decoded goes back as it came. */
	if (value->decoded != DECODED_WHOLE)
		len = slcd_encode(value->raw, value->raw_len, 0, bytes, room, &bad);
	else
		len = slcd_encode(value->text, value->len, lcd->info.codepage, bytes, room, &bad);
	if (len == -ENOENT)
		return slcd_fail(lcd, ELIBACC, NO_ICONV, def->name, "write", charset->iconv);
	if (len == -EILSEQ)
		return refuse_character(value, value->text + bad, charset->name);
	if (len < 0 || len > max)
		return slcd_fail(lcd, EMSGSIZE,
				 "%s: the text is too long: %zu bytes, and the limit is %d",
				 def->name, len < 0 ? value->len : (size_t)len, max);
	item->len = len;
	return 0;
}

static int parse_number(const struct slcd_value *value, const char *text, size_t len, u64 *bits)
{
	char lowest[SMARTLCD_NUMBER_SIZE], highest[SMARTLCD_NUMBER_SIZE];
	const struct smartlcd_vp_def *def = &value->def;
	int err = smartlcd_parse_number(def, text, len, bits);
	u64 low, high;

	if (!err)
		return 0;
	if (smartlcd_has_decimal_comma(text, len))
		return slcd_fail(value->lcd, EINVAL, "%s: '%.*s' is not a valid number; %s",
				 def->name, (int)min_t(size_t, len, SMARTLCD_NUMBER_SIZE), text,
				 SMARTLCD_COMMA_RULE);
	smartlcd_number_limits(def, &low, &high);
	smartlcd_format_number(def, low, lowest);
	smartlcd_format_number(def, high, highest);
	return slcd_fail(value->lcd, -err, "%s: '%.*s' is %s; use %s to %s", def->name,
			 (int)min_t(size_t, len, SMARTLCD_MAX_BATCH_BYTES), text,
			 err == -ERANGE ? "out of range" : "not a valid number", lowest, highest);
}

static int refuse_points(const struct slcd_value *value)
{
	const char *text;
	size_t len;
	u64 bits;

	for (text = value->text; *text; text += len ?: 1) {
		len = strcspn(text, ", \t\r\n");
		if (len && parse_number(value, text, len, &bits))
			return -1;
	}
	return slcd_fail(value->lcd, EINVAL,
			 "%s: give 1 to %d points, with one comma between each two",
			 value->def.name, value->def.size ?: MAX_POINTS);
}

static int encode_points(const struct slcd_value *value, bool append, struct smartlcd_item *item)
{
	unsigned int max = min_t(size_t, value->len / 2 + 1, MAX_POINTS);
	const struct smartlcd_vp_def *def = &value->def;
	u32 size = value->graph_size ?: def->size;
	u16 *points;
	int count;

	if (append && !size)
		return slcd_fail(value->lcd, EINVAL, "%s: the graph's size is unknown; define it",
				 def->name);
	points = give_data(value, item, max * sizeof(*points));
	if (!points)
		return -1;
	count = smartlcd_parse_points(def, value->text, value->len, points, max);
	if (count <= 0)
		return refuse_points(value);
	item->len = count * sizeof(*points);
	if (append) {
		item->flags = SMARTLCD_ITEM_APPEND;
		item->value = size;
	}
	return slcd_check_run(value->lcd, def, append ? size : (u32)count);
}

static int encode_bitmap(const struct slcd_value *value, struct smartlcd_item *item)
{
	if (slcd_check_type(value->lcd, &value->def, SMARTLCD_VP_BITMAP) ||
	    slcd_check_run(value->lcd, &value->def, value->len) ||
	    !give_data(value, item, value->len))
		return -1;
	memcpy(item_data(item), value->text, value->len);
	item->len = value->len;
	return 0;
}

int slcd_value_to_item(const struct slcd_value *value, unsigned int flags,
		       struct smartlcd_item *item)
{
	const struct smartlcd_vp_def *def = &value->def;
	u64 bits;

	*item = (struct smartlcd_item){ .address = def->address };
	if (!value->text)
		return slcd_fail(value->lcd, ENODATA, "%s: no value has been set", def->name);
	if (value->is_bytes)
		return encode_bitmap(value, item);
	if (def->type == SMARTLCD_VP_BITMAP)
		return slcd_fail(value->lcd, EINVAL, "%s: a bitmap takes bytes", def->name);
	if (def->type == SMARTLCD_VP_GRAPH)
		return encode_points(value, flags & SLCD_WRITE_APPEND, item);
	if (smartlcd_is_text(def->type))
		return encode_text(value, item);
	if (parse_number(value, value->text, value->len, &bits))
		return -1;
	item->flags = SMARTLCD_ITEM_UNSIGNED;
	item->value = bits;
	return 0;
}
