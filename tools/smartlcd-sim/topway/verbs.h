/* SPDX-License-Identifier: GPL-2.0-only */
/* The control requests of a TOPWAY panel. */
#ifndef SIM_TOPWAY_VERBS_H
#define SIM_TOPWAY_VERBS_H

#include "../core/panel.h"

extern const struct verb topway_verbs[];

bool topway_get(struct panel *panel, struct request *req, const char *name);

#endif
