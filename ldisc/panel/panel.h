/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The core with a lock, a clock and a transport, as calls that may wait.
 *
 * settings_lock	Keeps a setting that is read, changed and written back
 *			whole. It is held while waiting for the panel.
 * lock			Inside that. The engine, @calls, @holds, @vps, @raw and
 *			the right to use the transport. Nobody waits for the
 *			panel or for user memory with it held.
 */
#ifndef SMARTLCD_PANEL_H
#define SMARTLCD_PANEL_H

#include <linux/device.h>
#include <linux/kfifo.h>
#include <linux/mutex.h>
#include <linux/poll.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "../core/engine.h"
#include "events.h"
#include "transport.h"
#include "vps.h"

#define SMARTLCD_POLL_OUT	(EPOLLOUT | EPOLLWRNORM)
#define SMARTLCD_RAW_BYTES	4096

/**
 * struct smartlcd_panel_ops - what a panel tells the interfaces above it
 * @event: each one, with the lock
 * @state_changed: from a worker, without it
 */
struct smartlcd_panel_ops {
	void (*event)(struct smartlcd_panel *panel, const struct smartlcd_event *event);
	void (*state_changed)(struct smartlcd_panel *panel);
};

/* What must be undone when its owner goes away. */
struct smartlcd_holds {
	unsigned int freezers;		/* callers whose @freeze equals the one here */
	u64 freeze;			/* a new value for each freeze */
	struct smartlcd_caller *buzzer;	/* who asked for an endless tone */
	struct delayed_work lapse;	/* ends a freeze made through sysfs */
};

/* It exists from when entering raw mode begins. */
struct smartlcd_raw_mode {
	struct smartlcd_caller *owner;
	bool overflowed;
	DECLARE_KFIFO(rx, u8, SMARTLCD_RAW_BYTES);
};

/**
 * struct smartlcd_panel - one attached panel
 * @dev: names it in the log
 * @index: names it in traces
 * @ops: see there
 * @transport: NULL while it has none, and not to be used once it is @dead
 * @settings_lock: see above
 * @lock: see above
 * @wait: for any change of state, room in the queue, raw bytes and removal
 * @dead: detached or hung up, so nothing new may wait
 * @asleep: the system is suspending, and the port and the timer may both be stopped
 * @baud: follows the transport, and is written without the lock
 * @crtscts: likewise
 * @project_codepage: as given at the start. It is never sent, and never forgotten
 * @engine: the core
 * @timer: runs that at @timer_at
 * @timer_at: see @timer
 * @work: runs it too, after doing what cannot be done with the lock
 * @want_announce: @work is to report a change of state
 * @sysfs: the caller that all sysfs writes share
 * @calls: those that wait for their ops
 * @holds: see there
 * @vps: the definitions
 * @events: the readers
 * @raw: see there, or NULL
 */
struct smartlcd_panel {
	struct device *dev;
	unsigned int index;
	const struct smartlcd_panel_ops *ops;
	struct smartlcd_transport *transport;
	struct mutex settings_lock;	/* see above */
	struct mutex lock;		/* see above */
	wait_queue_head_t wait;
	bool dead;
	bool asleep;
	u32 baud;
	bool crtscts;
	u8 project_codepage;
	struct smartlcd_engine engine;
	struct delayed_work timer;
	ktime_t timer_at;
	struct work_struct work;
	bool want_announce;
	struct smartlcd_caller sysfs;
	struct list_head calls;
	struct smartlcd_holds holds;
	struct smartlcd_vps vps;
	struct smartlcd_events events;
	struct smartlcd_raw_mode *raw;
};

extern struct workqueue_struct *smartlcd_wq;

/* Without the lock, the protocol may have changed by the time that this returns. */
static inline const struct smartlcd_proto *smartlcd_proto_of(struct smartlcd_panel *panel)
{
	return READ_ONCE(panel->engine.link.proto);
}

static inline enum smartlcd_state smartlcd_state_of(const struct smartlcd_panel *panel)
{
	return READ_ONCE(panel->engine.link.state);
}

static inline bool smartlcd_can(struct smartlcd_panel *panel, enum smartlcd_verb verb)
{
	return smartlcd_has_verb(smartlcd_proto_of(panel), verb);
}

/*
 * Whether @caller may be frozen as it waits. A panel on a bus goes at once with its parent,
 * even in a resume, and that waits for all callers but those with an open device.
 */
static inline bool smartlcd_may_freeze(struct smartlcd_panel *panel,
				       const struct smartlcd_caller *caller)
{
	return !panel->dev->parent || (caller && caller != &panel->sysfs);
}

/* A panel's life, in this order. @panel is zeroed. */
void smartlcd_panel_init(struct smartlcd_panel *panel, struct device *dev, unsigned int index,
			 const struct smartlcd_panel_ops *ops,
			 struct smartlcd_transport *transport);
void smartlcd_panel_kill(struct smartlcd_panel *panel);
void smartlcd_panel_stop(struct smartlcd_panel *panel);
void smartlcd_panel_destroy(struct smartlcd_panel *panel);

/* To outlast a transport, in this order. The last is called with the lock, again for the next. */
void smartlcd_panel_disconnect(struct smartlcd_panel *panel);
void smartlcd_panel_leave_transport(struct smartlcd_panel *panel);
void smartlcd_panel_set_transport(struct smartlcd_panel *panel,
				  struct smartlcd_transport *transport);

/* For the transport. A byte whose flag is not 0 was damaged; @flags may be NULL. */
void smartlcd_panel_receive(struct smartlcd_panel *panel, const u8 *bytes, const u8 *flags,
			    size_t len);
void smartlcd_panel_wakeup(struct smartlcd_panel *panel);
void smartlcd_panel_note_line(struct smartlcd_panel *panel, u32 baud, bool crtscts);

void smartlcd_panel_set_asleep(struct smartlcd_panel *panel, bool asleep);

/* With the lock. */
void smartlcd_panel_run(struct smartlcd_panel *panel);
int smartlcd_panel_wait(struct smartlcd_panel *panel, unsigned int state);
int smartlcd_panel_wait_timeout(struct smartlcd_panel *panel, unsigned int state, long timeout);
int smartlcd_panel_wait_freezable(struct smartlcd_panel *panel, struct smartlcd_caller *caller);
int smartlcd_panel_error(struct smartlcd_panel *panel);

#endif
