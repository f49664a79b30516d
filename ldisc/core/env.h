/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All that the core has of the world outside. It has no lock, clock or tty, and
 * never sleeps but to allocate: whoever drives it makes one call at a time.
 */
#ifndef SMARTLCD_ENV_H
#define SMARTLCD_ENV_H

#include <linux/ktime.h>

#include "../proto/proto.h"

#define SMARTLCD_NEVER	KTIME_MAX

enum smartlcd_stat {
	SMARTLCD_STAT_TX_BYTES,
	SMARTLCD_STAT_RX_BYTES,
	SMARTLCD_STAT_TX_FRAMES,
	SMARTLCD_STAT_NAKS,
	SMARTLCD_STAT_TIMEOUTS,
	SMARTLCD_STAT_RETRIES,
	SMARTLCD_STAT_BAD_FRAMES,
	SMARTLCD_STAT_LINE_ERRORS,
	SMARTLCD_STAT_MERGED,
	SMARTLCD_STAT_SUPERSEDED,
	SMARTLCD_STAT_EVENTS_LOST,
	SMARTLCD_STAT_RESTORES,
	SMARTLCD_STAT_RESYNCS,
	SMARTLCD_STAT_STRAY_BYTES,
	SMARTLCD_STATS
};

enum smartlcd_log {
	SMARTLCD_LOG_STATE,	/* never dropped */
	SMARTLCD_LOG_INFO,
	SMARTLCD_LOG_WARNING,
};

enum smartlcd_trace_kind {
	SMARTLCD_TRACE_TX,
	SMARTLCD_TRACE_RX,
	SMARTLCD_TRACE_RETRY,
	SMARTLCD_TRACE_STATE,
};

/**
 * struct smartlcd_trace - something for a tracepoint
 * @kind: &enum smartlcd_trace_kind
 * @code: of the frame
 * @name: of the state or message, or NULL for that of @code
 * @cause: of a state
 * @address: that the frame names
 * @len: of the frame
 * @error: that a retry follows
 */
struct smartlcd_trace {
	u8 kind;
	u8 code;
	const char *name;
	const char *cause;
	u32 address;
	u32 len;
	int error;
};

struct smartlcd_env;

/**
 * struct smartlcd_env_ops - what the core asks of its host. None may call it back
 * @write: gives the line what it will take, and returns how much that was. If it
 *	was not all, the engine is to be run when there is room
 * @is_sending: whether the line still holds bytes that it took
 * @adjust: the wire's want_baud or want_flush is set. Nothing more is done until
 *	the host has seen to it, called smartlcd_wire_adjusted() and run the engine
 * @raw: bytes that arrived in raw mode
 * @event: for the readers; it has no time or sequence number as yet
 * @progress: there may be room in the queue, or something awaited may have ended
 * @describe: completes a command for which smartlcd_needs_definition() holds, or
 *	refuses it. @queued is set for a second call, once it is sure to be sent
 * @is_volatile: whether a volatile definition covers any of these addresses
 * @trace: every frame, retry and change of state
 * @log: one line, without its end
 */
struct smartlcd_env_ops {
	size_t (*write)(struct smartlcd_env *env, const u8 *bytes, size_t len);
	bool (*is_sending)(struct smartlcd_env *env);
	void (*adjust)(struct smartlcd_env *env);
	void (*raw)(struct smartlcd_env *env, const u8 *bytes, size_t len);
	void (*event)(struct smartlcd_env *env, struct smartlcd_event *event);
	void (*progress)(struct smartlcd_env *env);
	int (*describe)(struct smartlcd_env *env, struct smartlcd_cmd *cmd, bool queued);
	bool (*is_volatile)(struct smartlcd_env *env, u32 first, u32 last);
	void (*trace)(struct smartlcd_env *env, const struct smartlcd_trace *trace);

	__printf(3, 4) void (*log)(struct smartlcd_env *env, enum smartlcd_log level,
				   const char *format, ...);
};

struct smartlcd_env {
	const struct smartlcd_env_ops *ops;
	ktime_t now;	/* as the engine was last told */
	u64 stats[SMARTLCD_STATS];
};

#define smartlcd_log(env, level, ...) \
	({ struct smartlcd_env *_e = (env); _e->ops->log(_e, SMARTLCD_LOG_##level, __VA_ARGS__); })

#define smartlcd_trace(env, what, ...) ({						\
	const struct smartlcd_trace _t = { .kind = SMARTLCD_TRACE_##what, __VA_ARGS__ };	\
	struct smartlcd_env *_e = (env);						\
											\
	_e->ops->trace(_e, &_t);							\
})

/* Readers get all of it, and an initialiser need not clear the rest of a union. */
static inline void smartlcd_event_init(struct smartlcd_event *event, enum smartlcd_event_type type)
{
	memset(event, 0, sizeof(*event));
	event->type = type;
}

static inline bool smartlcd_is_volatile(struct smartlcd_env *env, u32 first, u32 last)
{
	return smartlcd_range_is_volatile(first, last) || env->ops->is_volatile(env, first, last);
}

static inline bool smartlcd_is_blank(const u8 *data, u32 len)
{
	return !memchr_inv(data, 0, len);
}

#endif
