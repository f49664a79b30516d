// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "formats.h"
#include "reader.h"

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
	def_file_finish(file);
	free(text);
	return ok;
}
