/* SPDX-License-Identifier: GPL-2.0-only */
/* Going into the background, and telling a service manager. What fails ends the program. */
#ifndef SMARTLCDCTL_DAEMON_H
#define SMARTLCDCTL_DAEMON_H

#include "io.h"

/* Returns in the child only. The parent exits once the result is given to leave_terminal(). */
int fork_background(void);
void leave_terminal(int ready);
void notify_service_manager(bool forked);

#endif
