// SPDX-License-Identifier: GPL-2.0-only
/* The map format: a definition a line. */
#include "formats.h"

static bool is_address(const char *word, size_t len)
{
	u32 address;

	return smartlcd_parse_address(word, len, &address) != -EINVAL ||
	       (len == strlen("text") && !strncasecmp(word, "text", len)) ||
	       (len == strlen("picture") && !strncasecmp(word, "picture", len));
}

bool def_file_is_address(const char *word)
{
	return is_address(word, strlen(word));
}

void def_file_take_line(struct def_file *file, char *line, unsigned int number)
{
	struct smartlcd_vp_def def;
	const char *why, *second;
	size_t len;

	line[strcspn(line, "#")] = '\0';
	line += strspn(line, " \t\f\v");
	if (!*line)
		return;
	len = strcspn(line, " \t");
	second = line + len + strspn(line + len, " \t");
	file->recognised += is_address(line, len) || is_address(second, strcspn(second, " \t"));
	if (strchr(line, UNDECODED))
		def_file_fail(file, number, UNDECODED_ADVICE);
	else if (smartlcd_parse_definition(line, strlen(line), &def, &why))
		def_file_fail(file, number, "%.*s: %s", (int)min_t(size_t, len, SMARTLCD_NAME_SIZE),
			      line, why);
	else
		def_file_add(file, &def, number);
}

void def_file_parse_lines(struct def_file *file, const char *text, char *scratch)
{
	char *rest = strcpy(scratch, text);
	unsigned int number;

	for (number = 1; rest; number++)
		def_file_take_line(file, strsep(&rest, "\n"), number);
}
