// SPDX-License-Identifier: GPL-2.0-only
#include "report.h"

#define TITLE		"smartlcdctl-check 1"
#define MAX_LINE	(3 * RECORD_MAX_BYTES + 64)
#define MAX_SECONDS	86400
#define US_PER_S	1000000

static const char *const kinds[] = {
	[RECORD_BAUD] = "baud", [RECORD_SENT] = ">", [RECORD_HEARD] = "<",
	[RECORD_SILENCE] = "silence", [RECORD_INTERRUPTED] = "interrupted",
};

void report_write_plan(FILE *file, const struct check_plan *plan)
{
	fprintf(file, TITLE " protocols=%u baud=%u port=%s\n", plan->protocols, plan->baud,
		plan->port);
}

void report_write(FILE *file, const struct record *record)
{
	size_t i;

	fprintf(file, "%u.%06u %s", (u32)(record->us / US_PER_S), (u32)(record->us % US_PER_S),
		kinds[record->kind]);
	if (record->kind == RECORD_BAUD)
		fprintf(file, " %u", record->baud);
	for (i = 0; i < record->len; i++)
		fprintf(file, " %02x", record->bytes[i]);
	fputc('\n', file);
}

/* Skips comments. A report that came by mail may have gained carriage returns. */
static bool next_line(FILE *file, unsigned int *line, char text[MAX_LINE])
{
	while (fgets(text, MAX_LINE, file)) {
		++*line;
		text[strcspn(text, "\r\n")] = '\0';
		if (*text && *text != '#')
			return true;
	}
	return false;
}

bool report_read_plan(FILE *file, unsigned int *line, struct check_plan *plan)
{
	char text[MAX_LINE], *at;

	if (!next_line(file, line, text) ||
	    sscanf(text, TITLE " protocols=%9u baud=%9u port=%255[^\n]", &plan->protocols,
		   &plan->baud, plan->port) != 3)
		return false;
	/* It is printed again. */
	for (at = plan->port; *at; at++)
		if (!isprint((u8)*at))
			*at = '?';
	return true;
}

static bool parse_bytes(const char *text, struct record *record)
{
	for (; *text == ' ' && record->len < RECORD_MAX_BYTES; text += 3) {
		if (hex_to_bin(text[1]) < 0 || hex_to_bin(text[2]) < 0)
			return false;
		record->bytes[record->len++] = hex_to_bin(text[1]) << 4 | hex_to_bin(text[2]);
	}
	return record->len && !*text;
}

bool report_read(FILE *file, unsigned int *line, struct record *record)
{
	char text[MAX_LINE], kind[16];
	u32 seconds, us;
	int used;

	record->len = 0;
	record->kind = RECORD_END;
	if (!next_line(file, line, text))
		return !ferror(file);
	if (sscanf(text, "%9u.%6u %15s%n", &seconds, &us, kind, &used) != 3 ||
	    seconds > MAX_SECONDS || us >= US_PER_S)
		return false;
	record->us = (s64)seconds * US_PER_S + us;
	for (record->kind = 0; record->kind < RECORD_END; record->kind++)
		if (!strcmp(kind, kinds[record->kind]))
			break;

	switch (record->kind) {
	case RECORD_BAUD:
		return sscanf(text + used, "%9u", &record->baud) == 1;
	case RECORD_SENT:
	case RECORD_HEARD:
		return parse_bytes(text + used, record);
	default:
		return record->kind != RECORD_END && !text[used];
	}
}
