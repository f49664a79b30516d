/* SPDX-License-Identifier: GPL-2.0-only */
/* Liveness: bounds on waiting, worked out from the wire time. */
#ifndef MODEL_PROGRESS_H
#define MODEL_PROGRESS_H

#include "op.h"

struct file *file_new(void);

void progress_queued(struct op *op);
void progress_replaced(struct op *old, struct op *op);
void progress_ended(struct op *op);
void progress_restore_may_begin(void);
void progress_heartbeat_began(void);

/* From the panel. */
void progress_served(void);
void progress_stored(void);
void progress_heartbeat(void);
void progress_unheard(bool slow, bool ack_owed);

void progress_check(bool link_up);
void progress_check_small_call(s64 began, const char *what);
s64 progress_backlog(void);
s64 progress_restore_time(void);
s64 progress_last_store(void);

#endif
