/* SPDX-License-Identifier: GPL-2.0-only */
/* The process that holds an attached line: finding the panel, and what must wait for that. */
#ifndef SMARTLCDCTL_HOLDER_H
#define SMARTLCDCTL_HOLDER_H

#include "persist.h"

struct holder {
	struct line *line;
	struct panel *panel;
	struct persist *persist;	/* NULL unless the panel is to outlast the line */
	int signals;
	bool background;
	struct smartlcd_start start;
	const struct line_rate *rate;	/* the one given, or the family's usual one */
	bool any_rate;			/* --baud auto */
	bool searching;			/* for the rate, until the panel answers */
	bool start_due;			/* a program still had the panel in raw mode */
	bool hung_up;
	u32 sentinel;			/* SENTINEL_NONE once it is placed */
};

/* These exit with status 0 if they are stopped or detached meanwhile, and 1 if they fail. */
void holder_start(struct holder *holder);
/* Now if it can be done, and otherwise once the link is up. */
void holder_place_sentinel(struct holder *holder);
void holder_hold(struct holder *holder);

#endif
