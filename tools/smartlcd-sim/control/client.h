/* SPDX-License-Identifier: GPL-2.0-only */
/* "smartlcd-sim ctl": one request to a simulator that is running. */
#ifndef SIM_CONTROL_CLIENT_H
#define SIM_CONTROL_CLIENT_H

#include "../lib/util.h"

int control_client(const char *path, char **words);

#endif
