// SPDX-License-Identifier: GPL-2.0-only
/* The set of definitions in a file, and the map format. */
#include <search.h>
#include <stdarg.h>
#include <stdlib.h>

#include "deffile.h"

bool def_file_fail(struct def_file *file, unsigned int line, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(file->error, sizeof(file->error), format, args);
	va_end(args);
	file->error_line = line;
	return false;
}

unsigned int def_file_line_at(const char *text, const char *position)
{
	unsigned int line = 1;

	while (text < position)
		line += *text++ == '\n';
	return line;
}

static int compare_names(const void *left, const void *right)
{
	const struct smartlcd_vp_def *a = left, *b = right;

	return strcmp(a->name, b->name);
}

bool def_file_add(struct def_file *file, const struct smartlcd_vp_def *def, unsigned int line)
{
	struct smartlcd_vp_def **known = tfind(def, &file->by_name, compare_names);

	if (known && memcmp(*known, def, sizeof(*def)))
		return def_file_fail(file, line, "%s: already defined differently on line %u",
				     def->name, file->lines[*known - file->defs]);
	if (known)
		return true;
	if (file->count == SMARTLCD_MAX_VPS)
		return def_file_fail(file, line, "too many variables; the limit is %d",
				     SMARTLCD_MAX_VPS);
	file->defs[file->count] = *def;
	file->lines[file->count] = line;
	if (!tsearch(&file->defs[file->count++], &file->by_name, compare_names))
		return def_file_fail(file, line, "out of memory");
	return true;
}

/* What looks like a blank: no-break and CJK spaces, and the mark of a file joined on. */
static void blank_invisibles(char *line)
{
	static const char *const blanks[] = { "\u00a0", "\u3000", "\u200b", "\ufeff", "\x1a" };
	unsigned int i;

	for (; *line; line++)
		for (i = 0; i < ARRAY_SIZE(blanks); i++)
			if (*line == *blanks[i] && !strncmp(line, blanks[i], strlen(blanks[i])))
				memset(line, ' ', strlen(blanks[i]));
}

static bool parse_line(struct def_file *file, char *line, unsigned int number)
{
	struct smartlcd_vp_def def;
	const char *why;

	line[strcspn(line, "#")] = '\0';
	if (strchr(line, UNDECODED))
		return def_file_fail(file, number, UNDECODED_ADVICE);
	blank_invisibles(line);
	line += strspn(line, " \t\f\v");
	if (!*line)
		return true;
	if (smartlcd_parse_definition(line, strlen(line), &def, &why))
		return def_file_fail(file, number, "%.*s: %s",
				     min_t(int, strcspn(line, " \t"), SMARTLCD_NAME_SIZE), line,
				     why);
	return def_file_add(file, &def, number);
}

bool def_file_parse_map(struct def_file *file, char *text)
{
	unsigned int number;

	for (number = 1; text; number++)
		if (!parse_line(file, strsep(&text, "\n"), number))
			return false;
	return true;
}

static void keep(void *def)
{
	(void)def;
}

bool def_file_parse(struct def_file *file, const char *data, size_t len, const char *encoding)
{
	char *text = def_file_decode(file, data, len, encoding);
	bool ok;

	if (!text)
		return false;
	if (text[strspn(text, " \t\n")] == '<')
		ok = def_file_parse_project(file, text);
	else
		ok = def_file_parse_map(file, text);
	tdestroy(file->by_name, keep);
	file->by_name = NULL;
	free(text);
	return ok;
}
