/* SPDX-License-Identifier: GPL-2.0-only */
/* The queue as a system call sees it. For process context, without the panel's lock. */
#ifndef SMARTLCD_REQUEST_H
#define SMARTLCD_REQUEST_H

#include <linux/completion.h>

#include "panel.h"

/**
 * struct smartlcd_call - a request, and the wait for it
 * @request: its ops
 * @caller: NULL for one of its own
 * @nonblock: do not wait for room in the queue
 * @gone: if given and set, what the call came through is being removed
 * @node: in the panel's @calls while it waits
 * @done: completed when no op is pending, or when @gone is set
 */
struct smartlcd_call {
	struct smartlcd_request request;
	struct smartlcd_caller *caller;
	bool nonblock;
	const bool *gone;
	struct list_head node;
	struct completion done;
};

int smartlcd_submit(struct smartlcd_panel *panel, struct smartlcd_call *call);
int smartlcd_submit_one(struct smartlcd_panel *panel, struct smartlcd_call *call,
			struct smartlcd_cmd *cmd, u32 reply_size);
int smartlcd_command(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		     struct smartlcd_cmd *cmd, u32 reply_size);
int smartlcd_sync(struct smartlcd_panel *panel, struct smartlcd_caller *caller);
int smartlcd_drain(struct smartlcd_panel *panel, struct smartlcd_caller *caller, const bool *gone);
/* With the lock. */
void smartlcd_calls_wake_gone(struct smartlcd_panel *panel);

#endif
