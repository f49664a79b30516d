/* SPDX-License-Identifier: GPL-2.0-only */
/* What people see: a live screen, or a line for each frame. */
#ifndef SIM_VIEW_VIEW_H
#define SIM_VIEW_VIEW_H

#include "operator.h"

#define VIEW_RECENT	8
#define VIEW_LINE_LEN	160

enum view_mode { VIEW_LIVE, VIEW_LOG, VIEW_NONE };

struct view {
	struct observer observer;
	struct panel *panel;
	enum view_mode mode;
	char recent[VIEW_RECENT][VIEW_LINE_LEN];
	int heartbeats;		/* in a row, up to 2 */
	s64 started, drawn_at;
	struct buffer on_screen;
	struct list list;
	struct operator operator;
	bool has_keyboard;
};

void view_open(struct view *view, struct dispatcher *dispatcher, enum view_mode mode);
s64 view_update(struct view *view);
void view_prepare(const struct view *view, struct pollfd *pfd);
void view_service(struct view *view, const struct pollfd *pfd);
void view_init(struct view *view, const struct map *map);
void view_destroy(struct view *view);

#endif
