/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a panel and calling its driver. What fails ends the program with a message. */
#ifndef SMARTLCDCTL_PANEL_H
#define SMARTLCDCTL_PANEL_H

#include "family.h"

struct panel {
	int fd;
	char path[32];
	struct smartlcd_info info;
	struct smartlcd_vp_def *defs;	/* once panel_list() has been called */
	u32 def_count;
};

extern const char *const framing_names[], *const acks_names[];

const char *state_name(u32 state);
int panel_indexes(u32 **indexes);
const char *panel_attribute(u32 index, const char *name);
int panel_set_attribute(u32 index, const char *name, const char *text);
u32 panel_find(const struct command *cmd, const char *device);
struct panel *panel_open_index(u32 index, int mode);
struct panel *panel_open(const struct command *cmd, int mode);
void panel_close(struct panel *panel);
const struct family *panel_family(const struct panel *panel);
void panel_list(struct panel *panel);
const struct smartlcd_vp_def *panel_def_at(const struct panel *panel, u32 address);
const char *panel_strerror(const struct panel *panel, int error);
void panel_call(const struct panel *panel, const char *what, unsigned long request, void *arg);
/* These open the panel that -d names, for one call. */
void panel_command(const struct command *cmd, const char *what, unsigned long request, void *arg);
void panel_query(const struct command *cmd, const char *what, unsigned long request, void *arg);

#endif
