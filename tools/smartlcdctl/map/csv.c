// SPDX-License-Identifier: GPL-2.0-only
#include "csv.h"

void csv_start(struct csv *csv, const char *text, char separator, char *scratch)
{
	csv->at = text;
	csv->separator = separator;
	csv->scratch = scratch;
	csv->next_line = 1;
}

static const char *skip_blanks(const struct csv *csv, const char *at)
{
	while (*at == ' ' || (*at == '\t' && csv->separator != '\t'))
		at++;
	return at;
}

static bool ends_cell(const struct csv *csv, char c)
{
	return !c || c == '\n' || c == csv->separator;
}

/* Copies the cell at @at to *@out. Returns what follows it, or NULL if its quotes are wrong. */
static const char *take_cell(const struct csv *csv, const char *at, char **out, bool one_line)
{
	at = skip_blanks(csv, at);
	if (*at != '"') {
		while (!ends_cell(csv, *at))
			*(*out)++ = *at++;
		return at;
	}
	for (at++; *at != '"' || *++at == '"'; at++) {
		if (!*at || (*at == '\n' && one_line))
			return NULL;
		*(*out)++ = *at == '\n' ? ' ' : *at;
	}
	at = skip_blanks(csv, at);
	return ends_cell(csv, *at) ? at : NULL;
}

static char *trim(char *cell, char *end)
{
	while (end > cell && isblank((u8)end[-1]))
		end--;
	*end = '\0';
	return cell + strspn(cell, " \t");
}

/* Returns the row's end, or NULL. */
static const char *take_cells(struct csv *csv)
{
	/* A comment ends with its line, whatever quotes it holds. */
	bool one_line = *skip_blanks(csv, csv->at) == '#';
	const char *at = csv->at;
	char *out = csv->scratch;
	unsigned int column;

	for (column = 0; ; column++, at++) {
		char *cell = out;

		at = take_cell(csv, at, &out, one_line);
		if (!at) {
			csv->why = one_line ? NULL : "a quote is not closed, or text follows it";
			return NULL;
		}
		cell = trim(cell, out++);
		if (column < CSV_MAX_COLUMNS) {
			csv->cells[column] = cell;
			csv->count = *cell ? column + 1 : csv->count;
		} else if (*cell) {
			csv->why = "too many columns; the limit is 256";
		}
		if (*at != csv->separator)
			return at;
	}
}

bool csv_next_row(struct csv *csv)
{
	const char *end;

	if (!csv->at)
		return false;
	csv->line = csv->next_line++;
	csv->why = NULL;
	csv->count = 0;
	/* A stray quote spoils its own line, and no other. */
	end = take_cells(csv) ?: strchrnul(csv->at, '\n');
	while (csv->at < end)
		csv->next_line += *csv->at++ == '\n';
	csv->at = *end ? end + 1 : NULL;
	return true;
}
