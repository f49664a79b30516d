/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between the families of panels, as far as the helper must know. */
#ifndef SMARTLCDCTL_FAMILY_H
#define SMARTLCDCTL_FAMILY_H

#include "command.h"

struct family {
	u32 protocol;		/* enum smartlcd_protocol */
	const char *name;	/* for --protocol */
	const char *usual_baud;
	bool has_project;	/* which sets framing, acks and code page, and is uploaded */
	bool has_addresses;	/* memory that exists without being defined */
	bool lone_acks;		/* each command waits for one byte, and little else comes */
};

/* By protocol. It ends with an empty entry. */
extern const struct family families[];

const struct family *family_of(u32 protocol);
/* The one that --protocol names, or the first. */
const struct family *family_option(const struct command *cmd);

#endif
