// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The rules for a definition, whether it came as text or as a structure. */
#include "scan.h"

#define TYPE(name)	BIT(SMARTLCD_VP_##name)
#define NUMBERS		(TYPE(N16) | TYPE(N32) | TYPE(N64) | TYPE(GRAPH))
#define FIELDS		(TYPE(TEXT) | TYPE(PICTURE))
#define SIZED		(TYPE(GRAPH) | TYPE(BITMAP))
#define KNOWN_FLAGS	(SMARTLCD_DEF_UNSIGNED | SMARTLCD_DEF_FLOAT | SMARTLCD_DEF_ASYNC | \
			 SMARTLCD_DEF_VOLATILE)
#define MAX_GRAPH_SIZE	65535

const struct option_rule smartlcd_option_rules[OPTIONS] = {
	[OPTION_UNSIGNED] = {
		"unsigned", "unsigned is for numbers and graphs, and takes no value",
		1, NUMBERS | TYPE(REGISTER), SMARTLCD_DEF_UNSIGNED },
	[OPTION_FLOAT] = {
		"float", "float is for an N32 (0x020000 to 0x02fffc), and takes no value",
		1, TYPE(N32), SMARTLCD_DEF_FLOAT },
	[OPTION_DECIMALS] = {
		"decimals", "decimals=N is for an N16, N32, N64 or graph, and is 0 to 18",
		SMARTLCD_MAX_DECIMALS, NUMBERS, 0 },
	[OPTION_SIZE] = {
		"size", "size=N is for a graph (1 to 65535 points) or a bitmap (1 to 98304 bytes)",
		SMARTLCD_MAX_BITMAP, SIZED, 0 },
	[OPTION_X] = {
		"x", "x=N is for a text or picture field, and is 0 to 4095",
		SMARTLCD_MAX_COORD, FIELDS, 0 },
	[OPTION_Y] = {
		"y", "y=N is for a text or picture field, and is 0 to 4095",
		SMARTLCD_MAX_COORD, FIELDS, 0 },
	[OPTION_WIDTH] = {
		"width", "width=N is for a text field, and is 0 to 235",
		SMARTLCD_MAX_TEXT, TYPE(TEXT), 0 },
	[OPTION_FONT] = {
		"font", "font=N is for a text field, and is 0 to 7",
		7, TYPE(TEXT), 0 },
	[OPTION_FG] = {
		"fg", "fg=RRGGBB is for a text field, and is six hexadecimal digits",
		0xffffff, TYPE(TEXT), 0 },
	[OPTION_BG] = {
		"bg", "bg=RRGGBB is for a text field, and is six hexadecimal digits",
		0xffffff, TYPE(TEXT), 0 },
	[OPTION_LAYER] = {
		"layer", "layer=L is for a field, and is display, icon, background or erase-icon",
		SMARTLCD_LAYER_ERASE_ICON, FIELDS, 0 },
	[OPTION_ASYNC] = {
		"async", "async is not for bitmaps, and takes no value",
		1, NUMBERS | FIELDS | TYPE(STRING) | TYPE(REGISTER), SMARTLCD_DEF_ASYNC },
	[OPTION_VOLATILE] = {
		"volatile", "volatile takes no value",
		1, NUMBERS | SIZED | FIELDS | TYPE(STRING) | TYPE(REGISTER),
		SMARTLCD_DEF_VOLATILE },
};

void smartlcd_get_options(const struct smartlcd_vp_def *def, struct options *options)
{
	u32 *value = options->value;
	unsigned int i;

	value[OPTION_DECIMALS] = def->decimals;
	value[OPTION_SIZE] = def->size;
	value[OPTION_X] = def->x;
	value[OPTION_Y] = def->y;
	value[OPTION_WIDTH] = def->width;
	value[OPTION_FONT] = def->font;
	value[OPTION_FG] = def->fg;
	value[OPTION_BG] = def->bg;
	value[OPTION_LAYER] = def->layer;

	options->given = 0;
	for (i = 0; i < OPTIONS; i++) {
		if (smartlcd_option_rules[i].flag)
			value[i] = !!(def->flags & smartlcd_option_rules[i].flag);
		if (value[i])
			options->given |= BIT(i);
	}
}

static void set_options(struct smartlcd_vp_def *def, const u32 *value)
{
	unsigned int i;

	def->decimals = value[OPTION_DECIMALS];
	def->size = value[OPTION_SIZE];
	def->x = value[OPTION_X];
	def->y = value[OPTION_Y];
	def->width = value[OPTION_WIDTH];
	def->font = value[OPTION_FONT];
	def->fg = value[OPTION_FG];
	def->bg = value[OPTION_BG];
	def->layer = value[OPTION_LAYER];

	for (i = 0; i < OPTIONS; i++)
		if (value[i])
			def->flags |= smartlcd_option_rules[i].flag;
}

static int check_address(struct smartlcd_vp_def *def, const char **why)
{
	const struct smartlcd_region *region = smartlcd_region_after(def->address);

	if (smartlcd_is_field(def->type)) {
		if (def->address)
			return refuse(why, -EINVAL, "the address of a field must be 0");
		return 0;
	}
	if (!region || def->address < region->first || smartlcd_is_field(region->type))
		return refuse(why, -EINVAL, ADDRESS_RULE);
	if (!smartlcd_region_at(def->address))
		return refuse(why, -EINVAL,
			      "the address must be a multiple of 128 for a string, 2 for an N16 or graph, 4 for an N32 and 8 for an N64");
	if (def->type && def->type != region->type)
		return refuse(why, -EINVAL, "the type is not the one that the address gives");
	def->type = region->type;
	return 0;
}

static int check_name(struct smartlcd_vp_def *def, const char **why)
{
	size_t len = strnlen(def->name, sizeof(def->name));
	char by_address[sizeof("0x12345678")];

	if (memchr_inv(def->name + len, 0, sizeof(def->name) - len))
		return refuse(why, -EINVAL, "the name must be padded with NULs");
	if (smartlcd_name_is_valid(def->name, len))
		return 0;
	if (smartlcd_is_field(def->type))
		return refuse(why, -EINVAL, len ? NAME_RULE : "a field needs a name");

	snprintf(by_address, sizeof(by_address), "0x%06x", def->address);
	if (len && strncmp(def->name, by_address, sizeof(by_address)))
		return refuse(why, -EINVAL, NAME_RULE);
	memcpy(def->name, by_address, strlen(by_address));
	return 0;
}

static int check_options(unsigned int type, const struct options *options, const char **why)
{
	unsigned int i;

	for (i = 0; i < OPTIONS; i++) {
		const struct option_rule *rule = &smartlcd_option_rules[i];

		if (options->given & BIT(i) && !(rule->types & BIT(type)))
			return refuse(why, -EINVAL, rule->usage);
		if (options->value[i] > rule->max)
			return refuse(why, -ERANGE, rule->usage);
	}
	if (options->given & BIT(OPTION_FLOAT) &&
	    options->given & (BIT(OPTION_UNSIGNED) | BIT(OPTION_DECIMALS)))
		return refuse(why, -EINVAL, "float does not go with unsigned or decimals");
	if (BIT(type) & SIZED && !(options->given & BIT(OPTION_SIZE)))
		return refuse(why, -EINVAL,
			      "a graph needs size=N (1 to 65535 points), and so does a bitmap (1 to 98304 bytes)");
	return 0;
}

static int check_size(const struct smartlcd_vp_def *def, const char **why)
{
	const struct smartlcd_region *region = smartlcd_region_of(def->type);

	if (!def->size || (def->type == SMARTLCD_VP_GRAPH && def->size > MAX_GRAPH_SIZE))
		return refuse(why, -ERANGE, smartlcd_option_rules[OPTION_SIZE].usage);
	if (def->address + def->size * region->stride - 1 > region->last)
		return refuse(why, -ERANGE,
			      "the size is too large here: bitmaps end at 0x05ffff and graphs at 0x07ffff");
	return 0;
}

/* @def has its name, and its address or its type. */
int smartlcd_complete_definition(struct smartlcd_vp_def *def, const struct options *options,
				 const char **why)
{
	int err;

	err = check_address(def, why);
	if (!err)
		err = check_name(def, why);
	if (!err)
		err = check_options(def->type, options, why);
	if (err)
		return err;
	set_options(def, options->value);

	if (def->type == SMARTLCD_VP_REGISTER)
		def->flags |= SMARTLCD_DEF_UNSIGNED;
	if (smartlcd_range_is_volatile(def->address, def->address))
		def->flags |= SMARTLCD_DEF_VOLATILE;

	/* Black on black would show nothing, so a zeroed structure gets the default. */
	if (def->type == SMARTLCD_VP_TEXT && !def->fg && !def->bg) {
		if (options->given & BIT(OPTION_FG))
			return refuse(why, -EINVAL, "black text needs a bg other than black");
		def->fg = DEFAULT_FG;
	}
	return BIT(def->type) & SIZED ? check_size(def, why) : 0;
}

int smartlcd_check_definition(struct smartlcd_vp_def *def, const char **why)
{
	struct options options;

	if (def->flags & ~KNOWN_FLAGS || memchr_inv(def->padding, 0, sizeof(def->padding)))
		return refuse(why, -EINVAL, "padding and unknown flags must be zero");
	smartlcd_get_options(def, &options);
	return smartlcd_complete_definition(def, &options, why);
}
