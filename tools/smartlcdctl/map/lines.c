// SPDX-License-Identifier: GPL-2.0-only
/* The map format: a definition a line. */
#include "formats.h"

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
