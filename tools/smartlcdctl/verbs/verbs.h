/* SPDX-License-Identifier: GPL-2.0-only */
/* One table a file, ended by an empty entry. No verb calls another. */
#ifndef SMARTLCDCTL_VERBS_H
#define SMARTLCDCTL_VERBS_H

#include "../command.h"

extern const struct verb attach_verbs[], status_verbs[], load_verbs[], variable_verbs[],
			 monitor_verbs[], setting_verbs[], sound_verbs[], storage_verbs[],
			 upload_verbs[], draw_verbs[], check_verbs[];

#endif
