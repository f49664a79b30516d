/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel, through libsmartlcd. What fails ends the program with a message. */
#ifndef SMARTLCDCTL_PANEL_H
#define SMARTLCDCTL_PANEL_H

#include "../libsmartlcd/handle.h"
#include "family.h"

struct panel {
	struct slcd *lcd;
	int fd;
	const char *path;
	struct smartlcd_info info;
	/* From panel_list(), until variables are next read or written. */
	const struct smartlcd_vp_def *defs;
	u32 def_count;
};

extern const char *const framing_names[], *const acks_names[], *const pacing_names[];

const char *state_name(u32 state);
const char *bus_name(const struct smartlcd_info *info);
int panel_indexes(u32 **indexes);
const char *panel_attribute(u32 index, const char *name);
int panel_set_attribute(u32 index, const char *name, const char *text);
const char *panel_find_tty(const struct command *cmd, const char *device);
struct panel *panel_open_index(u32 index, int mode);
struct panel *panel_open(const struct command *cmd, int mode);
struct panel *panel_open_persistent(const struct command *cmd, const char *device);
void panel_close(struct panel *panel);
const struct family *panel_family(const struct panel *panel);
void panel_list(struct panel *panel);
struct smartlcd_vp_def panel_variable(struct panel *panel, const char *name);
struct smartlcd_vp_def panel_run(struct panel *panel, const char *name, u32 count,
				 const char *done);
/* Takes the result of one of the library's calls. */
void panel_check(const struct panel *panel, int result);
const char *panel_strerror(const struct panel *panel, int error);
void panel_call(const struct panel *panel, const char *what, unsigned long request, void *arg);
/* These open the panel that -d names, for one call. */
void panel_command(const struct command *cmd, const char *what, unsigned long request, void *arg);
void panel_query(const struct command *cmd, const char *what, unsigned long request, void *arg);

#endif
