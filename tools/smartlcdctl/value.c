// SPDX-License-Identifier: GPL-2.0-only
#include "text.h"
#include "value.h"

#define MAX_POINTS	0x10000

const char *type_name(unsigned int type)
{
	static const char *const names[] = {
		"an unknown kind", "a string", "an N16", "an N32", "an N64", "a graph", "a bitmap",
		"a register", "a text field", "a picture field",
	};

	return names[type < ARRAY_SIZE(names) ? type : 0];
}

/* An address stands for its definition, if it has one. */
struct smartlcd_vp_def find_variable(struct panel *panel, const char *text)
{
	const struct smartlcd_region *region;
	struct smartlcd_vp_def def = { };
	const char *why;
	u32 i;

	if (!panel->defs)
		panel_list(panel);
	for (i = 0; i < panel->def_count; i++)
		if (!strcmp(panel->defs[i].name, text))
			return panel->defs[i];
	if (smartlcd_parse_u32(text, strlen(text), &def.address))
		errx(1, "%s: no such variable; 'smartlcdctl vars' lists them", text);
	if (smartlcd_lacks_0x(text, strlen(text)))
		errx(1, "%s: " SMARTLCD_0X_RULE, text);
	if (panel_def_at(panel, def.address))
		return *panel_def_at(panel, def.address);
	if (!panel_family(panel)->has_addresses)
		errx(1, "%s: no such field; an M-Series panel has only those that are defined",
		     text);
	/* The size is unknown, and is only needed to pass the check. */
	region = smartlcd_region_at(def.address);
	def.size = region &&
		   (region->type == SMARTLCD_VP_GRAPH || region->type == SMARTLCD_VP_BITMAP);
	if (smartlcd_check_definition(&def, &why))
		errx(1, "%s: %s", text, why);
	def.size = 0;
	return def;
}

/* Checks that @count variables, points or bytes fit from @def on. */
void check_run(const struct smartlcd_vp_def *def, u32 count)
{
	const struct smartlcd_region *region = smartlcd_region_of(def->type);
	u32 room = def->size ?: (region->last - def->address) / region->stride + 1;
	const char *unit = def->type == SMARTLCD_VP_GRAPH ? "points" :
			   def->type == SMARTLCD_VP_BITMAP ? "bytes" : "variables";

	if (!count || count > room)
		errx(1, "%s: %u %s do not fit; use 1 to %u", def->name, count, unit, room);
}

static void refuse_character(const char *what, const char *text, const char *codepage)
{
	u32 code;

	if (!utf8_next(text, strlen(text), &code))
		errx(1, "%s: the text is not UTF-8", what);
	errx(1, "%s: U+%04X is not in the panel's code page, %s", what, code, codepage);
}

/* Converts @text to the panel's code page, where it may take @max bytes. */
static char *panel_text(const struct panel *panel, const char *what, const char *text, size_t max,
			u32 *len)
{
	const struct smartlcd_charset *charset = smartlcd_charset(panel->info.codepage);
	size_t bad, room = 2 * strlen(text);
	char *bytes = allocate(room + 1, 1);
	int result = text_encode(text, strlen(text), panel->info.codepage, bytes, room, &bad);

	if (result == -ENOENT)
		errx(1, "%s: this system's iconv cannot write %s; %s", what, charset->iconv,
		     "glibc needs its gconv module, and musl has none");
	if (result == -EILSEQ)
		refuse_character(what, text + bad, charset->name);
	if (result < 0 || (size_t)result > max)
		errx(1, "%s: the text is too long: %d bytes, and the limit is %zu", what, result,
		     max);
	*len = result;
	return bytes;
}

static void refuse_number(const struct smartlcd_vp_def *def, const char *text, int len, int error)
{
	char lowest[SMARTLCD_NUMBER_SIZE], highest[SMARTLCD_NUMBER_SIZE];
	u64 low, high;

	smartlcd_number_limits(def, &low, &high);
	smartlcd_format_number(def, low, lowest);
	smartlcd_format_number(def, high, highest);
	errx(1, "%s: '%.*s' is %s; use %s to %s", def->name, len, text,
	     error == -ERANGE ? "out of range" : "not a valid number", lowest, highest);
}

/* As in sysfs, text loses one line end. */
static char *without_line_end(const char *text)
{
	size_t len = strlen(text);
	char *copy = allocate(len + 1, 1);

	if (len && text[len - 1] == '\n')
		len -= len > 1 && text[len - 2] == '\r' ? 2 : 1;
	return memcpy(copy, text, len);
}

/* For a number or a text. */
void item_from_text(const struct panel *panel, const struct smartlcd_vp_def *def,
		    const char *text, struct smartlcd_item *item)
{
	u64 bits;
	int error;

	item->address = def->address;
	if (smartlcd_is_text(def->type)) {
		size_t max = def->type == SMARTLCD_VP_STRING ? SMARTLCD_MAX_STRING :
			     def->width ?: SMARTLCD_MAX_TEXT;
		char *line = without_line_end(text);

		item->data = user_pointer(panel_text(panel, def->name, line, max, &item->len));
		free(line);
		return;
	}
	error = smartlcd_parse_number(def, text, strlen(text), &bits);
	if (error)
		refuse_number(def, text, strlen(text), error);
	item->flags = SMARTLCD_ITEM_UNSIGNED;
	item->value = bits;
}

static void refuse_points(const struct smartlcd_vp_def *def, const char *text)
{
	static const char separators[] = ", \t\r\n";
	size_t len;
	u64 bits;

	for (; *text; text += len ?: 1) {
		int error;

		len = strcspn(text, separators);
		error = smartlcd_parse_number(def, text, len, &bits);
		if (len && error)
			refuse_number(def, text, len, error);
	}
	errx(1, "%s: give 1 to %d points, with one comma between each two", def->name,
	     def->size ?: MAX_POINTS);
}

u16 *points_from_text(const struct smartlcd_vp_def *def, const char *text, u32 *count)
{
	unsigned int max = min_t(size_t, strlen(text) / 2 + 1, MAX_POINTS);
	u16 *points = allocate(max, sizeof(*points));
	int result = smartlcd_parse_points(def, text, strlen(text), points, max);

	if (result <= 0)
		refuse_points(def, text);
	*count = result;
	return points;
}
