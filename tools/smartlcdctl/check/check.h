/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding a panel without the driver, examining it, and saying how to go on. */
#ifndef SMARTLCDCTL_CHECK_CHECK_H
#define SMARTLCDCTL_CHECK_CHECK_H

#include "port.h"

/* Returns whether there is a panel that the driver can use. @report may be NULL. */
bool check_panel(struct port *port, const struct check_plan *plan, FILE *report);

#endif
