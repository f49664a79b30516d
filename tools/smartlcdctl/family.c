// SPDX-License-Identifier: GPL-2.0-only
#include "args.h"
#include "family.h"

const struct family families[] = {
	{
		.protocol = SMARTLCD_PROTOCOL_TOPWAY,
		.name = "topway",
		.usual_baud = "115200",
		.has_project = true,
		.has_addresses = true,
	}, {
		.protocol = SMARTLCD_PROTOCOL_MSERIES,
		.name = "mseries",
		.usual_baud = "19200",
		.lone_acks = true,
	},
	{ }
};

const struct family *family_of(u32 protocol)
{
	if (protocol >= ARRAY_SIZE(families) - 1)
		errx(1, "the driver speaks protocol %u, which is newer than this program",
		     protocol);
	return &families[protocol];
}

const struct family *family_option(const struct command *cmd)
{
	const char *names[ARRAY_SIZE(families)];
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(families); i++)
		names[i] = families[i].name;
	return &families[word_option(cmd, "protocol", names, 0)];
}
