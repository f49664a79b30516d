/* SPDX-License-Identifier: GPL-2.0-only */
/* Panels that outlast their lines. What fails ends the program with a message. */
#ifndef SMARTLCDCTL_PERSIST_H
#define SMARTLCDCTL_PERSIST_H

#include "line.h"
#include "panel.h"

struct persist {
	struct smartlcd_persist request;
	bool created;	/* by this process */
};

/* Only checks the name. */
struct persist *persist_new(const char *name, const struct family *family);
/* Takes the panel over or makes it. The line stays untaken if the panel is there and it is not. */
struct panel *persist_attach(struct persist *persist, struct line *line);
/* Until this, a panel that was made is removed again at exit. */
void persist_commit(void);
/* Waits for the line and connects it. False after a signal, a detach or another's takeover. */
bool persist_reconnect(struct persist *persist, struct line *line, struct panel *panel,
		       int signals);

/* Ends the panel, with or without a line. False if it is not a persistent one. */
bool persist_detach(const struct command *cmd, const char *device);

#endif
