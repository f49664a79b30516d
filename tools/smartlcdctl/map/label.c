// SPDX-License-Identifier: GPL-2.0-only
#include "label.h"
#include "../../libsmartlcd/utf8.h"

#define MAX_NAME	(SMARTLCD_NAME_SIZE - 1)
#define SUFFIX_LEN	(sizeof("_080000") - 1)

static bool is_name_character(const char *text, size_t size)
{
	char probe[8] = "a";

	memcpy(probe + 1, text, size);
	return smartlcd_name_is_valid(probe, size + 1);
}

/* Shortens @name to at most @max bytes, without cutting a character. */
static void shorten(char *name, size_t max)
{
	size_t len = strnlen(name, max);

	while ((name[len] & 0xc0) == 0x80)
		len--;
	name[len] = '\0';
}

static void set_name(struct smartlcd_vp_def *def, const char *name)
{
	memset(def->name, 0, sizeof(def->name));
	memcpy(def->name, name, strlen(name));
}

void label_to_name(const char *label, struct smartlcd_vp_def *def)
{
	char buffer[2 * SMARTLCD_NAME_SIZE] = "_", *name = buffer + 1;
	size_t size, len = 0;
	bool gap = false;
	u32 code;

	/* One of these parts the label from the address. */
	label += *label == '_';
	for (label += strspn(label, "- "); *label && len < MAX_NAME; label += size) {
		size = utf8_next(label, strnlen(label, 4), &code) ?: 1;
		if (!is_name_character(label, size)) {
			gap = len;
			continue;
		}
		if (gap)
			name[len++] = '_';
		gap = false;
		memcpy(name + len, label, size);
		len += size;
	}
	/* What a size that was cut out leaves behind. */
	while (len && def->size && strchr("-_", name[len - 1]))
		name[--len] = '\0';
	if (!len)
		return;
	shorten(name, MAX_NAME);
	if (!smartlcd_name_is_valid(name, strlen(name)))
		shorten(--name, MAX_NAME);
	set_name(def, name);
}

static void find_clashes(const struct smartlcd_vp_def *defs, unsigned int count, bool *clashes)
{
	unsigned int i, j;

	memset(clashes, 0, count * sizeof(*clashes));
	for (i = 0; i < count; i++) {
		for (j = 0; j < i; j++) {
			if (defs[i].address == defs[j].address ||
			    strcmp(defs[i].name, defs[j].name))
				continue;
			clashes[i] = true;
			clashes[j] = true;
		}
	}
}

/*
 * Every holder of a repeated label gets its address added. If one kept the bare
 * label, a later edit of the project could hand that name to another variable.
 */
void make_names_unique(struct smartlcd_vp_def *defs, unsigned int count)
{
	bool repeated[SMARTLCD_MAX_VPS], taken[SMARTLCD_MAX_VPS];
	char name[2 * SMARTLCD_NAME_SIZE];
	unsigned int i;

	find_clashes(defs, count, repeated);
	for (i = 0; i < count; i++) {
		if (!repeated[i])
			continue;
		shorten(defs[i].name, MAX_NAME - SUFFIX_LEN);
		snprintf(name, sizeof(name), "%.63s_%06x", defs[i].name, defs[i].address);
		set_name(&defs[i], name);
	}
	/* The new name may be another variable's label. No label looks like an address. */
	find_clashes(defs, count, taken);
	for (i = 0; i < count; i++) {
		if (!repeated[i] || !taken[i])
			continue;
		snprintf(name, sizeof(name), "0x%06x", defs[i].address);
		set_name(&defs[i], name);
	}
}
