// SPDX-License-Identifier: GPL-2.0-only
/* Maps, tables and projects: what is accepted prints as a map that means the same. */
#include <assert.h>
#include <stdlib.h>

#include "../../tools/smartlcdctl/map/reader.h"

static struct def_file file, again;

static bool parse(struct def_file *into, const void *data, size_t size)
{
	into->guessed_gbk = false;
	return def_file_parse(into, data, size, NULL);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	unsigned int i;
	size_t len = 0;
	char *map;

	if (!parse(&file, data, size)) {
		assert(file.error[0]);
		return 0;
	}
	map = malloc(file.count * SMARTLCD_DEFINITION_SIZE + 1);
	for (i = 0; i < file.count; i++) {
		len += smartlcd_format_definition(&file.defs[i], map + len);
		map[len++] = '\n';
	}
	assert(parse(&again, map, len));
	assert(again.count == file.count);
	assert(!memcmp(again.defs, file.defs, file.count * sizeof(*file.defs)));
	free(map);
	return 0;
}
