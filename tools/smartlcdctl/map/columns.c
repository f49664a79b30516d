// SPDX-License-Identifier: GPL-2.0-only
#include "../../../ldisc/portable.h"
#include "columns.h"

#define WIDE_BRACKET	"\uff08"

static const struct column columns[] = {
	{ "name", COLUMN_NAME, " variable variablename vpname " },
	{ "address", COLUMN_ADDRESS, " addr vpaddress variableaddress " },
	{ "options", COLUMN_OPTIONS, " option flags " },
	{ "comment", COLUMN_REMARK, " comments description note notes remark remarks unit units " },
	{ "unsigned", COLUMN_FLAG, "" },
	{ "float", COLUMN_FLAG, "" },
	{ "async", COLUMN_FLAG, "" },
	{ "volatile", COLUMN_FLAG, "" },
	{ "decimals", COLUMN_NUMBER, " decimal decimalplaces " },
	{ "size", COLUMN_NUMBER, "" },
	{ "width", COLUMN_NUMBER, "" },
	{ "font", COLUMN_NUMBER, "" },
	{ "x", COLUMN_POSITION, "" },
	{ "y", COLUMN_POSITION, "" },
	{ "fg", COLUMN_COLOR, "" },
	{ "bg", COLUMN_COLOR, "" },
	{ "layer", COLUMN_WORD, "" },
};

const struct column *column_for(const char *heading)
{
	static const struct column unknown = { "", COLUMN_UNKNOWN, "" };
	static const struct column unnamed = { "", COLUMN_REMARK, "" };
	char word[32], padded[sizeof(word) + 2];
	size_t i, len = 0;

	for (; *heading && *heading != '(' && *heading != '['; heading++) {
		if (!strncmp(heading, WIDE_BRACKET, strlen(WIDE_BRACKET)))
			break;
		if (len == sizeof(word) - 1)
			return &unknown;
		if (!strchr(" \t_-.:*#", *heading))
			word[len++] = tolower((u8)*heading);
	}
	if (!len)
		return *heading ? &unknown : &unnamed;
	word[len] = '\0';
	snprintf(padded, sizeof(padded), " %s ", word);
	for (i = 0; i < ARRAY_SIZE(columns); i++)
		if (!strcmp(word, columns[i].name) || strstr(columns[i].others, padded))
			return &columns[i];
	return &unknown;
}
