// SPDX-License-Identifier: GPL-2.0-only
#include <search.h>
#include <stdarg.h>
#include <stdlib.h>

#include "deffile.h"

bool def_file_fail(struct def_file *file, unsigned int line, const char *format, ...)
{
	char message[sizeof(file->error)];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	if (!file->error_count++) {
		strcpy(file->error, message);
		file->error_line = line;
	}
	if (file->report)
		file->report(file, line, message);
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
	if (file->count == SMARTLCD_MAX_VPS) {
		if (!file->full)
			def_file_fail(file, line, "too many variables; the limit is %d",
				      SMARTLCD_MAX_VPS);
		file->full = true;
		return false;
	}
	file->defs[file->count] = *def;
	file->lines[file->count] = line;
	if (!tsearch(&file->defs[file->count++], &file->by_name, compare_names))
		return def_file_fail(file, line, "out of memory");
	return true;
}

static void keep(void *def)
{
	(void)def;
}

void def_file_finish(struct def_file *file)
{
	tdestroy(file->by_name, keep);
	file->by_name = NULL;
}

void def_file_empty(struct def_file *file)
{
	def_file_finish(file);
	file->count = 0;
	file->recognised = 0;
	file->full = false;
	file->ignored[0] = '\0';
	file->error_count = 0;
	file->error_line = 0;
	file->error[0] = '\0';
}
