// SPDX-License-Identifier: GPL-2.0-only
/* Definitions, as text and as structures: each is refused with a reason, or reads back. */
#include "fuzz.h"
#include "parse/parse.h"

static void check_outcome(int err, const char *why, const struct smartlcd_vp_def *def)
{
	char line[SMARTLCD_DEFINITION_SIZE];
	struct smartlcd_vp_def again;
	size_t len;

	if (err) {
		assert((err == -EINVAL || err == -ERANGE) && why && *why);
		return;
	}
	assert(*def->name && *def->name != '.' && !strchr(def->name, '/'));
	assert(smartlcd_is_field(def->type) || smartlcd_region_at(def->address)->type == def->type);

	len = smartlcd_format_definition(def, line);
	assert(len == strlen(line));
	assert(!smartlcd_parse_definition(line, len, &again, &why));
	assert(!memcmp(def, &again, sizeof(again)));
	assert(!smartlcd_check_definition(&again, &why));
	assert(!memcmp(def, &again, sizeof(again)));
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const size_t members = offsetof(struct smartlcd_vp_def, padding) - SMARTLCD_NAME_SIZE;
	struct input input = { data, size };
	struct smartlcd_vp_def def;
	const char *why = NULL;
	int err;

	err = smartlcd_parse_definition((const char *)data, size, &def, &why);
	check_outcome(err, why, &def);

	/* The members come first, so that short inputs reach them. */
	take_bytes(&input, (u8 *)&def + SMARTLCD_NAME_SIZE, members);
	take_bytes(&input, def.name, sizeof(def.name));
	take_bytes(&input, def.padding, sizeof(def.padding));
	why = NULL;
	err = smartlcd_check_definition(&def, &why);
	check_outcome(err, why, &def);
	return 0;
}
