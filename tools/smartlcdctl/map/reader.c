// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "formats.h"
#include "reader.h"

#define ZIP_MARK	"PK\3\4"

/* What looks like a blank: no-break and CJK spaces, and the mark of a file joined on. */
static void blank_invisibles(char *text)
{
	static const char *const blanks[] = { "\u00a0", "\u3000", "\u200b", "\ufeff", "\x1a" };
	unsigned int i;

	for (; *text; text++)
		for (i = 0; i < ARRAY_SIZE(blanks); i++)
			if (*text == *blanks[i] && !strncmp(text, blanks[i], strlen(blanks[i])))
				memset(text, ' ', strlen(blanks[i]));
}

/* Without a separator, it is the map format. */
static void parse_as(struct def_file *file, const char *text, char separator, char *scratch)
{
	def_file_empty(file);
	if (separator)
		def_file_parse_table(file, text, separator, scratch);
	else
		def_file_parse_lines(file, text, scratch);
}

/*
 * A file that is good in the map format is in that format. For any other, take the
 * reading that finds the most addresses, so that its errors are the real ones.
 */
static char choose_separator(struct def_file *file, const char *text, char *scratch)
{
	unsigned int recognised, errors;
	const char *separator;
	char best = 0;

	parse_as(file, text, 0, scratch);
	if (!file->error_count)
		return 0;
	recognised = file->recognised;
	errors = file->error_count;
	for (separator = ",;\t"; *separator; separator++) {
		if (!strchr(text, *separator))
			continue;
		parse_as(file, text, *separator, scratch);
		if (file->recognised < recognised ||
		    (file->recognised == recognised && file->error_count >= errors))
			continue;
		recognised = file->recognised;
		errors = file->error_count;
		best = *separator;
	}
	return best;
}

static void parse_map(struct def_file *file, char *text)
{
	typeof(file->report) report = file->report;
	char *scratch = malloc(strlen(text) + 1);
	char separator;

	if (!scratch) {
		def_file_fail(file, 0, "out of memory");
		return;
	}
	blank_invisibles(text);
	file->report = NULL;
	separator = choose_separator(file, text, scratch);
	file->report = report;
	parse_as(file, text, separator, scratch);
	free(scratch);
}

bool def_file_parse(struct def_file *file, const char *data, size_t len, const char *encoding)
{
	char *text;

	def_file_empty(file);
	if (len >= strlen(ZIP_MARK) && !memcmp(data, ZIP_MARK, strlen(ZIP_MARK)))
		return def_file_fail(file, 0, "not text; if it is a workbook, save it as CSV");
	text = def_file_decode(file, data, len, encoding);
	if (!text)
		return false;
	if (text[strspn(text, " \t\n")] == '<')
		def_file_parse_project(file, text);
	else
		parse_map(file, text);
	def_file_finish(file);
	free(text);
	return !file->error_count;
}
