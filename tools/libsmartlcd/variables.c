// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "variables.h"

void slcd_variables_free(struct slcd_variables *variables)
{
	if (!variables)
		return;
	free(variables->defs);
	free(variables->by_name);
	free(variables);
}

static int compare_names(const void *left, const void *right)
{
	const struct smartlcd_vp_def *const *a = left, *const *b = right;

	return strcmp((*a)->name, (*b)->name);
}

static int compare_to_name(const void *name, const void *entry)
{
	const struct smartlcd_vp_def *const *def = entry;

	return strcmp(name, (*def)->name);
}

static int fetch(struct slcd *lcd, struct slcd_variables *fresh)
{
	struct smartlcd_vp_defs list = { .count = lcd->info.vp_count };
	u32 i, room;

	do {
		room = list.count;
		free(fresh->defs);
		fresh->defs = calloc(room + 1, sizeof(*fresh->defs));
		if (!fresh->defs)
			return slcd_no_memory(lcd);
		list.defs = user_pointer(fresh->defs);
		if (slcd_call(lcd, lcd->path, SMARTLCD_IOC_LIST, &list))
			return -1;
	} while (list.count > room);

	fresh->count = list.count;
	fresh->by_name = calloc(fresh->count + 1, sizeof(*fresh->by_name));
	if (!fresh->by_name)
		return slcd_no_memory(lcd);
	for (i = 0; i < fresh->count; i++)
		fresh->by_name[i] = &fresh->defs[i];
	qsort(fresh->by_name, fresh->count, sizeof(*fresh->by_name), compare_names);
	return 0;
}

static int update(struct slcd *lcd)
{
	struct slcd_variables *fresh;

	if (slcd_fetch_info(lcd))
		return -1;
	fresh = calloc(1, sizeof(*fresh));
	if (!fresh)
		return slcd_no_memory(lcd);
	if (fetch(lcd, fresh)) {
		slcd_variables_free(fresh);
		errno = lcd->error;
		return -1;
	}
	slcd_variables_free(lcd->variables);
	lcd->variables = fresh;
	return 0;
}

int slcd_variables_refresh(struct slcd *lcd)
{
	return update(lcd) && (errno != ENODEV || !lcd->variables) ? -1 : 0;
}

const struct smartlcd_vp_def *slcd_variable_at(const struct slcd *lcd, u32 address)
{
	const struct slcd_variables *variables = lcd->variables;
	u32 i;

	for (i = 0; i < variables->count; i++)
		if (variables->defs[i].address == address)
			return &variables->defs[i];
	return NULL;
}

static int find_address(struct slcd *lcd, const char *name, struct smartlcd_vp_def *def)
{
	const struct smartlcd_vp_def *known;
	const struct smartlcd_region *region;
	const char *why;

	memset(def, 0, sizeof(*def));
	if (smartlcd_parse_address(name, strlen(name), &def->address))
		return slcd_fail(lcd, ENOENT, "%s: no such variable; 'smartlcdctl vars' lists them",
				 name);
	if (smartlcd_lacks_0x(name, strlen(name)))
		return slcd_fail(lcd, EINVAL, "%s: " SMARTLCD_0X_RULE, name);
	known = slcd_variable_at(lcd, def->address);
	if (known) {
		*def = *known;
		return 0;
	}
	if (slcd_limits_of(lcd->info.protocol)->only_fields)
		return slcd_fail(lcd, ENOENT, "%s: no such field; %s", name,
				 "an M-Series panel has only those that are defined");
	/* The size is unknown, and is only needed to pass the check. */
	region = smartlcd_region_at(def->address);
	def->size = region && slcd_is_bulk(region->type);
	if (smartlcd_check_definition(def, &why))
		return slcd_fail(lcd, EINVAL, "%s: %s", name, why);
	def->size = 0;
	return 0;
}

int slcd_variable_find(struct slcd *lcd, const char *name, struct smartlcd_vp_def *def)
{
	const struct slcd_variables *variables = lcd->variables;
	const struct smartlcd_vp_def **known;

	known = bsearch(name, variables->by_name, variables->count, sizeof(*known),
			compare_to_name);
	if (!known)
		return find_address(lcd, name, def);
	*def = **known;
	return 0;
}

int slcd_check_run(struct slcd *lcd, const struct smartlcd_vp_def *def, size_t count)
{
	const struct smartlcd_region *region = smartlcd_region_of(def->type);
	u32 room = def->size ?: (region->last - def->address) / region->stride + 1;
	const char *unit = def->type == SMARTLCD_VP_GRAPH ? "points" :
			   def->type == SMARTLCD_VP_BITMAP ? "bytes" : "variables";

	if (!count || count > room)
		return slcd_fail(lcd, count ? EMSGSIZE : EINVAL,
				 "%s: %zu %s do not fit; use 1 to %u", def->name, count, unit,
				 room);
	return 0;
}

const char *slcd_type_name(unsigned int type)
{
	static const char *const names[] = {
		"an unknown kind", "a string", "an N16", "an N32", "an N64", "a graph", "a bitmap",
		"a register", "a text field", "a picture field",
	};

	return names[type < ARRAY_SIZE(names) ? type : 0];
}

int slcd_check_type(struct slcd *lcd, const struct smartlcd_vp_def *def, unsigned int type)
{
	if (def->type == type)
		return 0;
	return slcd_fail(lcd, EINVAL, "%s: this is %s, not %s", def->name,
			 slcd_type_name(def->type), slcd_type_name(type));
}
