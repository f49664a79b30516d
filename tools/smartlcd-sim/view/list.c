// SPDX-License-Identifier: GPL-2.0-only
#include "list.h"

#define NAME_COLUMNS	24

static int compare_addresses(const void *left, const void *right)
{
	const u32 *a = left, *b = right;

	return (*a > *b) - (*a < *b);
}

/* Fills @out with a u32 for each address that is in use and not in the map. */
static void find_unnamed(struct list *list, struct buffer *out)
{
	const struct map *map = list->map;
	u32 *named = zalloc((map->count + 1) * sizeof(*named));
	struct buffer used = {};

	for (int i = 0; i < map->count; i++)
		named[i] = map->variables[i].address;
	qsort(named, map->count, sizeof(*named), compare_addresses);
	list->panel->family->find_used(list->panel, &used);
	for (size_t at = 0; at < used.len; at += sizeof(u32))
		if (!bsearch(used.data + at, named, map->count, sizeof(*named), compare_addresses))
			buffer_add(out, used.data + at, sizeof(u32));
	buffer_free(&used);
	free(named);
}

/* Returns the number of rows, and keeps the selection among them. */
static int survey(struct list *list, struct buffer *unnamed)
{
	int count;

	find_unnamed(list, unnamed);
	count = list->map->count + unnamed->len / sizeof(u32);
	list->selected = max64(min64(list->selected, count - 1), 0);
	return count;
}

static void get_row(struct list *list, const struct buffer *unnamed, int row,
		    struct variable *variable, struct cell *cell)
{
	*variable = (struct variable){};
	if (row < list->map->count)
		*variable = list->map->variables[row];
	else
		memcpy(&variable->address, unnamed->data + (row - list->map->count) * sizeof(u32),
		       sizeof(u32));
	list->panel->family->get_cell(list->panel, variable->address, cell);
}

bool list_selected(struct list *list, struct variable *variable, struct cell *cell)
{
	struct buffer unnamed = {};
	bool any = list->panel->family->get_cell && survey(list, &unnamed);

	if (any)
		get_row(list, &unnamed, list->selected, variable, cell);
	buffer_free(&unnamed);
	return any;
}

static void draw_row(struct list *list, const struct buffer *unnamed, int row, struct buffer *out)
{
	struct variable variable;
	struct cell cell;
	int columns;

	get_row(list, unnamed, row, &variable, &cell);
	buffer_printf(out, "0x%06x %-8s ", variable.address, cell.type);
	if (list->map->count) {
		columns = text_show(out, "UTF-8", variable.name, strlen(variable.name));
		buffer_printf(out, "%*s", (int)max64(NAME_COLUMNS - columns, 1), "");
	}
	value_show(out, &variable, &cell);
}

void list_draw(struct list *list, struct buffer *out, int rows, bool cursor)
{
	struct buffer unnamed = {};
	int count = survey(list, &unnamed), shown = max64(rows - 1, 0);

	list->top = min64(max64(list->top, list->selected - shown + 1), list->selected);
	for (int row = list->top; row < list->top + shown; row++) {
		bool marked = cursor && row == list->selected;

		if (row < count) {
			buffer_printf(out, marked ? "\033[1m>" : " ");
			draw_row(list, &unnamed, row, out);
		}
		buffer_printf(out, marked ? "\033[m\n" : "\n");
	}
	if (rows > 0)
		buffer_printf(out, count > shown ? " and %d more\n" : "\n", count - shown);
	buffer_free(&unnamed);
}
