// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <stdlib.h>

#include "codec.h"

#define PATH	"selftests/vectors.tsv"

/* False if the row is for another sender, or is the heading. */
static bool parse_row(char *line, const char *sender, struct vector *vector)
{
	static const char *const protocols[] = {
		[SMARTLCD_FRAMING_AUTO] = "mseries",
		[SMARTLCD_FRAMING_BASIC] = "topway-basic",
		[SMARTLCD_FRAMING_LENGTH] = "topway-length",
		[SMARTLCD_FRAMING_CRC] = "topway-crc",
	};
	const char *protocol = strsep(&line, "\t"), *from = strsep(&line, "\t");
	const char *meaning = strsep(&line, "\t");

	if (!line)
		errx(1, PATH ": a row has too few columns");
	if (strcmp(from, sender))
		return false;
	while (strcmp(protocol, protocols[vector->framing]))
		if (++vector->framing == ARRAY_SIZE(protocols))
			errx(1, PATH ": unknown protocol %s", protocol);

	vector->proto = vector->framing ? &smartlcd_topway : &smartlcd_mseries;
	snprintf(vector->meaning, sizeof(vector->meaning), "%s", meaning);
	while (line && vector->len < sizeof(vector->bytes))
		vector->bytes[vector->len++] = strtoul(strsep(&line, " "), NULL, 16);
	if (line)
		errx(1, PATH ": too long: %s", meaning);
	return true;
}

const struct vector *load_vectors(bool from_panel)
{
	static struct vector vectors[512];
	FILE *file = fopen(PATH, "r");
	size_t count = 0;
	char line[512];

	if (!file)
		err(1, PATH);
	memset(vectors, 0, sizeof(vectors));
	while (fgets(line, sizeof(line), file)) {
		if (count == ARRAY_SIZE(vectors) - 1)
			errx(1, PATH ": too many rows");
		if (*line != '#')
			count += parse_row(line, from_panel ? "panel" : "host", &vectors[count]);
	}
	fclose(file);
	if (!count)
		errx(1, PATH ": no rows");
	return vectors;
}
