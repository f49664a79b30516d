/* SPDX-License-Identifier: GPL-2.0-only */
/* Hands a control request to the part that it is for. */
#ifndef SIM_CONTROL_VERBS_H
#define SIM_CONTROL_VERBS_H

#include "ticker.h"

struct dispatcher {
	struct panel *panel;
	struct ticker ticker;
	bool quit;
};

void dispatcher_init(struct dispatcher *dispatcher, struct panel *panel);
void dispatch(struct dispatcher *dispatcher, struct request *req, bool query_only);

#endif
