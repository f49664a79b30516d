// SPDX-License-Identifier: GPL-2.0-only
/* The link's state as users see it, and the ways in which the link stops. */
#include "link.h"

#define DEFAULT_TIMEOUT_MS	500
/* Two bitmap pieces and something small. */
#define DEFAULT_WINDOW		1280
#define DEFAULT_BITMAP_CHUNK	512

void smartlcd_link_init(struct smartlcd_link *link, struct smartlcd_queue *queue,
			const struct smartlcd_link_ops *ops, void *data)
{
	link->env = queue->env;
	link->queue = queue;
	link->ops = ops;
	link->data = data;
	link->proto = &smartlcd_topway;
	link->phase = SMARTLCD_PHASE_HELD;
	link->state = SMARTLCD_STATE_PROBING;
	link->timeout_ms = DEFAULT_TIMEOUT_MS;
	link->window = DEFAULT_WINDOW;
	link->window_now = DEFAULT_WINDOW;
	link->bitmap_chunk = DEFAULT_BITMAP_CHUNK;
	link->rx.buf = link->short_rx;
	link->rx.size = sizeof(link->short_rx);
	link->wire.env = link->env;
	link->pacer.env = link->env;
	link->pacer.params = &link->params;
	smartlcd_pacer_reset(&link->pacer, smartlcd_link_can(link, SMARTLCD_FENCE));
	INIT_LIST_HEAD(&link->frames);
	INIT_LIST_HEAD(&link->checks);
}

const char *smartlcd_state_name(enum smartlcd_state state)
{
	static const char * const names[] = {
		[SMARTLCD_STATE_PROBING] = "probing",
		[SMARTLCD_STATE_UP] = "up",
		[SMARTLCD_STATE_DOWN] = "down",
		[SMARTLCD_STATE_RAW] = "raw",
	};

	return names[state];
}

void smartlcd_link_set_state(struct smartlcd_link *link, enum smartlcd_state state,
			     const char *cause)
{
	struct smartlcd_event event;

	link->env->ops->progress(link->env);
	if (state == link->state)
		return;
	link->state = state;
	smartlcd_log(link->env, STATE, "link %s: %s", smartlcd_state_name(state), cause);
	smartlcd_trace(link->env, STATE, .name = smartlcd_state_name(state), .cause = cause);
	smartlcd_event_init(&event, SMARTLCD_EVENT_LINK);
	event.link.state = state;
	link->env->ops->event(link->env, &event);
}

void smartlcd_link_unpark(struct smartlcd_link *link, int err)
{
	struct smartlcd_op *op = link->probe.parked;

	link->probe.parked = NULL;
	if (op)
		smartlcd_queue_settle(link->queue, op, 0, 1, err);
}

/* Fails everything with @err, except plain asynchronous writes if @keep. */
void smartlcd_link_stop(struct smartlcd_link *link, int err, bool keep)
{
	link->ops->stopped(link->data);
	smartlcd_queue_fail(link->queue, err, keep);
	smartlcd_frames_abandon(link, NULL);
	smartlcd_link_unpark(link, -ETIMEDOUT);
}

void smartlcd_link_disconnect(struct smartlcd_link *link)
{
	smartlcd_link_stop(link, -ENOLINK, true);
	link->phase = SMARTLCD_PHASE_HELD;
	link->probe.stuck = false;
	smartlcd_stream_reset(&link->rx);
	smartlcd_link_set_state(link, SMARTLCD_STATE_DOWN, "the line has gone");
}

void smartlcd_link_raw(struct smartlcd_link *link)
{
	smartlcd_link_stop(link, -EBUSY, true);
	if (link->phase == SMARTLCD_PHASE_PROBE)
		smartlcd_wire_discard(&link->wire);
	link->phase = SMARTLCD_PHASE_RAW;
	link->wire.echo = false;
	smartlcd_stream_reset(&link->rx);
	smartlcd_link_set_state(link, SMARTLCD_STATE_RAW, "a program asked for the line");
}
