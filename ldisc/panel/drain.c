// SPDX-License-Identifier: GPL-2.0-only
/* An orderly end: what has been queued is delivered, for as long as the panel answers. */
#include <linux/sched.h>

#include "control.h"

#define MAX_PATIENCE_MS	60000
/* Nobody is woken for bytes that finish no op. */
#define LOOK_JIFFIES	(HZ / 10)

static int wait_while_heard(struct smartlcd_panel *panel, unsigned long patience)
{
	const u64 *received = &panel->engine.env.stats[SMARTLCD_STAT_RX_BYTES];
	struct smartlcd_queue *queue = &panel->engine.queue;
	unsigned long heard_at = jiffies;
	u64 seq = queue->seq, heard = *received;
	int err = 0;

	queue->syncers++;
	while (!err && !smartlcd_queue_is_drained(queue, NULL, seq)) {
		if (heard != *received) {
			heard = *received;
			heard_at = jiffies;
		}
		err = smartlcd_panel_error(panel);
		if (!err && time_after(jiffies, heard_at + patience))
			err = -ETIMEDOUT;
		if (!err)
			err = smartlcd_panel_wait_timeout(panel, TASK_INTERRUPTIBLE, LOOK_JIFFIES);
	}
	queue->syncers--;
	return err;
}

/* A caller who waits for an op learns of its fate, so only the others are counted. */
static u32 count_unawaited(struct smartlcd_panel *panel)
{
	u32 count = panel->engine.queue.count;
	struct smartlcd_call *call;

	list_for_each_entry(call, &panel->calls, node)
		count -= call->request.pending;
	return count;
}

int smartlcd_drain_all(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		       struct smartlcd_drain *drain)
{
	unsigned long patience = msecs_to_jiffies(drain->patience_ms);
	struct smartlcd_queue *queue = &panel->engine.queue;
	u32 failed;
	int err;

	drain->undelivered = 0;
	if (!drain->patience_ms || drain->patience_ms > MAX_PATIENCE_MS)
		return -ERANGE;

	mutex_lock(&panel->lock);
	failed = queue->undelivered;
	err = wait_while_heard(panel, patience);
	drain->undelivered = queue->undelivered - failed + count_unawaited(panel);
	/* Last, so that a frozen panel shows the writes all at once. */
	if (!err && !smartlcd_panel_error(panel) && smartlcd_holds_end(panel, caller)) {
		smartlcd_panel_run(panel);
		err = wait_while_heard(panel, patience);
	}
	mutex_unlock(&panel->lock);
	return err;
}
