/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The core as a whole. It is given requests, bytes and the time. After any call
 * that changes something, smartlcd_engine_run() is due.
 */
#ifndef SMARTLCD_ENGINE_H
#define SMARTLCD_ENGINE_H

#include "recovery.h"

struct smartlcd_engine {
	struct smartlcd_env env;
	struct smartlcd_queue queue;
	struct smartlcd_link link;
	struct smartlcd_recovery recovery;
};

/* The numbers that users may set. Their ranges are the setter's business. */
enum smartlcd_tunable {
	SMARTLCD_TIMEOUT_MS,
	SMARTLCD_WINDOW,
	SMARTLCD_WINDOW_NOW,	/* only to be read */
	SMARTLCD_BITMAP_CHUNK,
	SMARTLCD_HEARTBEAT_MS,
	SMARTLCD_RESTORING,
	SMARTLCD_PACING,	/* &enum smartlcd_pacing */
};

/* Leaves a member of struct smartlcd_start as it is. */
#define SMARTLCD_KEEP	U32_MAX

/* @engine is zeroed. @slack_ns is how late a run may be. It is silent until it is started. */
void smartlcd_engine_init(struct smartlcd_engine *engine, const struct smartlcd_env_ops *ops,
			  u32 slack_ns);
/* Fails every op with ENODEV. It must not be run again. */
void smartlcd_engine_stop(struct smartlcd_engine *engine);
void smartlcd_engine_destroy(struct smartlcd_engine *engine);

/* Fails every op, forgets everything, and is silent until it is started again. */
void smartlcd_engine_set_protocol(struct smartlcd_engine *engine,
				  const struct smartlcd_proto *proto);
/* Takes the framing, acks and pacing of @config. Probes if it runs already, or if @start. */
void smartlcd_engine_configure(struct smartlcd_engine *engine, ktime_t now,
			       const struct smartlcd_start *config, bool start);
/* The line has gone. The link is down and silent until it is started again. */
void smartlcd_engine_disconnect(struct smartlcd_engine *engine, ktime_t now);
/* Also if raw mode was only wanted. */
void smartlcd_engine_leave_raw(struct smartlcd_engine *engine, ktime_t now);
u32 smartlcd_engine_get(struct smartlcd_engine *engine, enum smartlcd_tunable tunable);
void smartlcd_engine_set(struct smartlcd_engine *engine, enum smartlcd_tunable tunable, u32 value);

/* Does whatever is due, and returns when it is to be called again at the latest. */
ktime_t smartlcd_engine_run(struct smartlcd_engine *engine, ktime_t now);
/* NULL @bytes stands for one that the UART flagged. */
void smartlcd_engine_receive(struct smartlcd_engine *engine, ktime_t now, const u8 *bytes,
			     size_t len);

/*
 * Queues all of @request or none of it; an op that is to blame has the error too.
 * Waiting for smartlcd_queue_has_room() is up to the submitter.
 */
int smartlcd_engine_submit(struct smartlcd_engine *engine, struct smartlcd_caller *caller,
			   struct smartlcd_request *request);

#endif
