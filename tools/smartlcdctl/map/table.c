// SPDX-License-Identifier: GPL-2.0-only
/* A map as a spreadsheet saves it. Each row is turned into a line of the map format. */
#include <stdlib.h>

#include "columns.h"
#include "csv.h"
#include "formats.h"

#define MAX_DEFINITION	1024

struct table {
	struct def_file *file;
	struct csv csv;
	unsigned int header_line;	/* 0 if there is none */
	const struct column *columns[CSV_MAX_COLUMNS];
	unsigned int width;
};

struct row {
	const char *name;
	const char *address;
	char options[MAX_DEFINITION];
	size_t len;
};

/* @words has a blank either side of each. */
static bool is_one_of(const char *cell, const char *words)
{
	char padded[16];

	return snprintf(padded, sizeof(padded), " %s ", cell) < (int)sizeof(padded) &&
	       !strchr(cell, ' ') && strcasestr(words, padded);
}

static bool is_formula_error(const char *cell)
{
	size_t len = strlen(cell);

	/* Their names depend on the language: #REF!, #BEZUG!, #NAME?, #N/A, #NV. */
	return *cell == '#' && len > 2 && !strchr(cell, ' ') && isupper((u8)cell[1]) &&
	       (strchr("!?", cell[len - 1]) || is_one_of(cell, " #N/A #N/D #NV "));
}

static bool is_comment(const char *cell)
{
	return *cell == '#' && !is_formula_error(cell);
}

static bool has_hex_address(const struct csv *csv)
{
	unsigned int i;

	for (i = 0; i < csv->count; i++)
		if (!strncasecmp(csv->cells[i], "0x", 2) && def_file_is_address(csv->cells[i]))
			return true;
	return false;
}

/* The headings that we know, or 0 if the row is no header. */
static unsigned int header_score(const struct csv *csv)
{
	unsigned int i, known = 0;
	bool address = false;

	if (csv->why || !csv->count || has_hex_address(csv))
		return 0;
	for (i = 0; i < csv->count; i++) {
		enum column_kind kind = column_for(csv->cells[i])->kind;

		known += kind > COLUMN_REMARK;
		address |= kind == COLUMN_ADDRESS;
	}
	/* Some programs put # before the header, but so do people before any remark. */
	if (*csv->cells[0] == '#' && csv->cells[0][1] && (known < 2 || csv->separator == '\t'))
		return 0;
	if (csv->count > 1 && def_file_is_address(csv->cells[1]))
		return 0;
	return address ? known : 0;
}

/* A title may say "Address" too, so take the best row before the data. */
static unsigned int find_header(struct csv *csv)
{
	unsigned int line = 0, best = 0;

	while (csv_next_row(csv) && !(line && has_hex_address(csv))) {
		unsigned int score = header_score(csv);

		if (score > best) {
			best = score;
			line = csv->line;
		}
	}
	return line;
}

static void take_header(struct table *table)
{
	const struct csv *csv = &table->csv;
	struct def_file *file = table->file;
	unsigned int i, j;

	file->recognised++;
	table->width = csv->count;
	for (i = 0; i < csv->count; i++) {
		const struct column *column = column_for(csv->cells[i]);
		size_t len = strlen(file->ignored);

		table->columns[i] = column;
		if (column->kind == COLUMN_UNKNOWN)
			snprintf(file->ignored + len, sizeof(file->ignored) - len, "%s'%s'",
				 len ? ", " : "", csv->cells[i]);
		if (column->kind <= COLUMN_REMARK || column->kind == COLUMN_OPTIONS)
			continue;
		for (j = 0; j < i && table->columns[j] != column; j++)
			;
		if (j < i)
			def_file_fail(file, csv->line, "columns %u and %u both give the %s", j + 1,
				      i + 1, column->name);
	}
}

/* Whatever is above the header is a title, unless it would lose a variable. */
static void skip_title(struct table *table)
{
	const struct csv *csv = &table->csv;
	struct smartlcd_vp_def def;
	const char *first, *why;

	if (!csv->count || is_comment(csv->cells[0]))
		return;
	first = csv->cells[0];
	if (has_hex_address(csv) ||
	    (strcasestr(first, "0x") &&
	     !smartlcd_parse_definition(first, strcspn(first, "#"), &def, &why)))
		def_file_fail(table->file, csv->line,
			      "a variable stands above the header on line %u; move it, or put # first",
			      table->header_line);
}

static void add_option(struct row *row, const char *name, const char *sign, const char *value)
{
	row->len += scnprintf(row->options + row->len, sizeof(row->options) - row->len, " %s%s%s",
			      name, sign, value);
}

/* A column with gaps is often saved as 1.0 or 1,0. */
static void drop_zero_fraction(char *cell)
{
	char *point = cell + strspn(cell, "0123456789");

	if (point > cell && (*point == '.' || *point == ',') && point[1] && strlen(point) < 4 &&
	    !point[1 + strspn(point + 1, "0")])
		*point = '\0';
}

static void take_options(struct row *row, char *cell)
{
	char *at;

	cell[strcspn(cell, "#")] = '\0';
	for (at = cell; (at = strpbrk(at, ",;"));)
		*at = ' ';
	add_option(row, "", "", cell);
}

/* Returns what is wrong, or NULL. */
static const char *take_option(struct row *row, const struct column *column, char *cell)
{
	u32 number;

	if (column->kind != COLUMN_COLOR)
		drop_zero_fraction(cell);
	if (column->kind == COLUMN_FLAG) {
		if (is_one_of(cell, " 1 yes y true on x ") || !strcasecmp(cell, column->name))
			add_option(row, column->name, "", "");
		else if (!is_one_of(cell, " 0 no n false off "))
			return "use yes or no, or leave it empty";
		return NULL;
	}
	if (column->kind == COLUMN_COLOR)
		cell += *cell == '#' ? 1 : strncasecmp(cell, "0x", 2) ? 0 : 2;
	if (strpbrk(cell, " \t#"))
		return "give one value";
	if ((column->kind == COLUMN_NUMBER || column->kind == COLUMN_POSITION) &&
	    smartlcd_parse_u32(cell, strlen(cell), &number) == -EINVAL)
		return "use a whole number, or leave it empty";
	/* A zero fills the cell of a variable that has no such option. */
	if (!strcmp(cell, "0") &&
	    (column->kind == COLUMN_NUMBER ||
	     (column->kind == COLUMN_POSITION && !is_one_of(row->address, " text picture "))))
		return NULL;
	add_option(row, column->name, "=", cell);
	return NULL;
}

/* A spreadsheet takes 080000 for a number, and saves 80000. */
static bool is_ambiguous(const char *address)
{
	const struct smartlcd_region *region;
	unsigned long as_hex = strtoul(address, NULL, 16);

	if (strlen(address) > 6 || address[strspn(address, "0123456789")] || as_hex < 10)
		return false;
	region = smartlcd_region_at(as_hex);
	return region && !smartlcd_is_field(region->type);
}

static void fail_row(const struct table *table, const struct row *row, const char *what,
		     const char *cell, const char *why)
{
	struct def_file *file = table->file;

	file->recognised += def_file_is_address(row->address);
	if (strchr(cell, UNDECODED))
		def_file_fail(file, table->csv.line, UNDECODED_ADVICE);
	else
		def_file_fail(file, table->csv.line, "%.64s%s%s '%.64s': %s", row->name,
			      *row->name ? ": " : "", what, cell, why);
}

static void finish_row(const struct table *table, const struct row *row)
{
	char line[MAX_DEFINITION];
	const char *why = NULL;

	if (!*row->name && !*row->address && !row->options[strspn(row->options, " ")])
		return;
	if (!def_file_is_address(row->address))
		why = "use one such as 0x080000, or text or picture for a field";
	else if (is_ambiguous(row->address))
		why = "it could be decimal or hexadecimal; write it with 0x";
	if (why)
		fail_row(table, row, "address", row->address, why);
	else if (strpbrk(row->name, " \t#"))
		fail_row(table, row, "name", row->name, "use only letters, digits and _.-");
	else if (snprintf(line, sizeof(line), "%s %s%s", row->name, row->address, row->options) >=
		 (int)sizeof(line))
		fail_row(table, row, "address", row->address, "the row is too long");
	else
		def_file_take_line(table->file, line, table->csv.line);
}

/* Cells beyond the last heading are further options. */
static const struct column *column_at(const struct table *table, unsigned int index)
{
	return index < table->width ? table->columns[index] : column_for("options");
}

static void take_headed_row(struct table *table)
{
	struct row row = { .name = "", .address = "" };
	struct csv *csv = &table->csv;
	unsigned int i;

	if (is_comment(csv->cells[0]) && table->columns[0]->kind != COLUMN_COLOR)
		return;
	for (i = 0; i < csv->count; i++) {
		if (column_at(table, i)->kind == COLUMN_NAME)
			row.name = csv->cells[i];
		if (column_at(table, i)->kind == COLUMN_ADDRESS) {
			drop_zero_fraction(csv->cells[i]);
			row.address = csv->cells[i];
		}
	}
	if (is_comment(row.name) && !def_file_is_address(row.address))
		return;
	for (i = 0; i < csv->count; i++) {
		const struct column *column = column_at(table, i);
		char *cell = csv->cells[i];
		const char *why = NULL;

		if (column->kind < COLUMN_OPTIONS || !*cell || !strcmp(cell, "-"))
			continue;
		if (is_formula_error(cell))
			why = "the spreadsheet's formula failed";
		else if (column->kind == COLUMN_OPTIONS)
			take_options(&row, cell);
		else
			why = take_option(&row, column, cell);
		if (why) {
			fail_row(table, &row, column->name, cell, why);
			return;
		}
	}
	finish_row(table, &row);
}

/* Without a header the cells are the words of a line: [NAME] ADDRESS [OPTION...]. */
static void take_plain_row(struct table *table)
{
	struct row row = { .name = "", .address = "" };
	struct csv *csv = &table->csv;
	char **cells = csv->cells;
	unsigned int i, count = 0;
	bool commented = false;

	for (i = 0; i < csv->count && !commented && !is_comment(cells[i]); i++) {
		if (is_formula_error(cells[i])) {
			fail_row(table, &row, "cell", cells[i], "the spreadsheet's formula failed");
			return;
		}
		commented = strstr(cells[i], " #");
		if (*cells[i])
			cells[count++] = cells[i];
	}
	/* Excel takes its separator from such a line. */
	if (!count || (csv->line == 1 && !strncasecmp(cells[0], "sep=", 4)))
		return;
	if (count == 1 && !def_file_is_address(cells[0])) {
		def_file_take_line(table->file, cells[0], csv->line);
		return;
	}
	i = 0;
	if (count > 1 && (def_file_is_address(cells[1]) || !def_file_is_address(cells[0])))
		row.name = cells[i++];
	cells[i][strcspn(cells[i], "#")] = '\0';
	row.address = cells[i++];
	while (i < count)
		take_options(&row, cells[i++]);
	finish_row(table, &row);
}

void def_file_parse_table(struct def_file *file, const char *text, char separator, char *scratch)
{
	struct table table = { .file = file };
	struct csv *csv = &table.csv;

	csv_start(csv, text, separator, scratch);
	table.header_line = find_header(csv);
	csv_start(csv, text, separator, scratch);
	while (csv_next_row(csv)) {
		if (csv->line < table.header_line)
			skip_title(&table);
		else if (csv->why)
			def_file_fail(file, csv->line, "%s", csv->why);
		else if (csv->line == table.header_line)
			take_header(&table);
		else if (csv->count && table.header_line)
			take_headed_row(&table);
		else if (csv->count)
			take_plain_row(&table);
	}
}
