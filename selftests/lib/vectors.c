// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <string.h>

#include "vectors.h"

#define MAX_ROWS	128

asm(".pushsection .rodata\n"
"vectors_tsv: .incbin \"selftests/vectors.tsv\"\n"
".byte 0\n"
".popsection");

static struct row {
	char from[8];
	char meaning[96];
	char hex[256];
	bool checked;
} rows[MAX_ROWS];
static size_t row_count;

static void drop_spaces(char *text)
{
	char *out = text;

	for (; *text; text++)
		if (*text != ' ')
			*out++ = *text;
	*out = '\0';
}

static void load(struct lcd *lcd)
{
	char wanted[32] = "mseries", protocol[32];

	if (row_count)
		return;
	if (!lcd->config.mseries)
		snprintf(wanted, sizeof(wanted), "topway-%s", sim_text(&lcd->sim, "get framing"));
	for (const char *line = vectors_tsv; line && row_count < MAX_ROWS;
	     line = strchr(line + 1, '\n')) {
		struct row *row = &rows[row_count];

		if (strncmp(line + 1, wanted, strlen(wanted)) ||
		    sscanf(line, "%31s %7s %95[^\t] %255[^\n]", protocol, row->from, row->meaning,
			   row->hex) != 4)
			continue;
		drop_spaces(row->hex);
		row_count++;
	}
}

static struct row *find(struct lcd *lcd, const char *from, const char *meaning)
{
	load(lcd);
	for (struct row *row = rows; row < rows + row_count; row++)
		if (!strcmp(row->from, from) && !strncmp(row->meaning, meaning, strlen(meaning)))
			return row;
	return NULL;
}

int vector_was_received(struct lcd *lcd, const char *meaning)
{
	struct row *row = find(lcd, "host", meaning);
	const char *log;

	if (!row)
		return -ENOENT;
	row->checked = true;
	log = sim_text(&lcd->sim, "log 64");
	for (const char *at = log; (at = strstr(at, row->hex)); at++) {
		char after = at[strlen(row->hex)];

		if ((at == log || at[-1] == ' ') && (!after || after == ' '))
			return 0;
	}
	fprintf(stderr, "# %s is %s, but the last frames were %s\n", row->meaning, row->hex, log);
	return -EPROTO;
}

int vector_send(struct lcd *lcd, const char *meaning)
{
	struct row *row = find(lcd, "panel", meaning);

	return row ? sim_do(&lcd->sim, "send %s", row->hex) : -ENOENT;
}

const char *vector_unchecked(struct lcd *lcd)
{
	load(lcd);
	for (struct row *row = rows; row < rows + row_count; row++)
		if (!strcmp(row->from, "host") && !row->checked)
			return row->meaning;
	return "";
}
