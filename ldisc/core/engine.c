// SPDX-License-Identifier: GPL-2.0-only
#include "engine.h"

void smartlcd_engine_init(struct smartlcd_engine *engine, const struct smartlcd_env_ops *ops,
			  u32 slack_ns)
{
	struct smartlcd_recovery *recovery = &engine->recovery;

	engine->env.ops = ops;
	engine->link.slack_ns = slack_ns;
	smartlcd_queue_init(&engine->queue, &engine->env, &smartlcd_recovery_queue_ops, recovery);
	smartlcd_recovery_init(recovery, &engine->link);
	smartlcd_link_init(&engine->link, &engine->queue, &smartlcd_recovery_link_ops, recovery);
}

void smartlcd_engine_stop(struct smartlcd_engine *engine)
{
	smartlcd_link_stop(&engine->link, -ENODEV, false);
}

void smartlcd_engine_destroy(struct smartlcd_engine *engine)
{
	smartlcd_shadow_clear(&engine->recovery.shadow);
	smartlcd_shadow_clear(&engine->recovery.monitor.replaced);
	smartlcd_wire_free(&engine->link.wire);
	smartlcd_link_free_rx(&engine->link);
}

void smartlcd_engine_set_protocol(struct smartlcd_engine *engine,
				  const struct smartlcd_proto *proto)
{
	struct smartlcd_link *link = &engine->link;

	smartlcd_link_stop(link, -ENOLINK, false);
	smartlcd_recovery_forget_all(&engine->recovery);
	smartlcd_monitor_set_sentinel(&engine->recovery.monitor, 0);
	smartlcd_wire_discard(&link->wire);
	link->phase = SMARTLCD_PHASE_HELD;
	link->probe.home_baud = 0;
	link->probe.last_baud = 0;
	link->wire.echo = false;
	smartlcd_stream_reset(&link->rx);
	link->params = (struct smartlcd_params) { .pacing = link->params.pacing };
	link->proto = proto;
	smartlcd_pacer_reset(&link->pacer, smartlcd_link_can(link, SMARTLCD_FENCE));
	engine->env.ops->progress(&engine->env);
}

void smartlcd_engine_configure(struct smartlcd_engine *engine, ktime_t now,
			       const struct smartlcd_start *config, bool start)
{
	struct smartlcd_link *link = &engine->link;
	struct smartlcd_params *params = &link->params;

	engine->env.now = now;
	if (start) {
		/* On a line that comes back, the panel may still have the rate we gave it. */
		if (!link->disconnected || link->probe.home_baud != link->wire.baud) {
			link->probe.home_baud = 0;
			link->probe.last_baud = 0;
		}
		link->disconnected = false;
	}
	/* First, as what is in flight is settled by the old settings. */
	if (start || link->phase != SMARTLCD_PHASE_HELD)
		smartlcd_link_probe(link, false, "it was configured");
	if (config->flags & SMARTLCD_START_PIPELINED)
		smartlcd_engine_set(engine, SMARTLCD_PACING, SMARTLCD_PACING_PIPELINED);
	if (config->flags & SMARTLCD_START_SINGLE)
		smartlcd_engine_set(engine, SMARTLCD_PACING, SMARTLCD_PACING_SINGLE);
	if (config->framing != SMARTLCD_KEEP)
		params->want_framing = config->framing;
	if (config->acks != SMARTLCD_KEEP)
		params->want_acks = config->acks;
	params->framing = params->want_framing;
	params->acks = params->want_acks;
}

void smartlcd_engine_disconnect(struct smartlcd_engine *engine, ktime_t now)
{
	engine->env.now = now;
	if (!engine->link.disconnected && engine->link.wire.baud != engine->link.probe.home_baud)
		engine->link.probe.last_baud = engine->link.wire.baud;
	engine->link.disconnected = true;
	smartlcd_wire_reset(&engine->link.wire);
	if (engine->link.phase != SMARTLCD_PHASE_RAW)
		smartlcd_link_disconnect(&engine->link);
}

void smartlcd_engine_leave_raw(struct smartlcd_engine *engine, ktime_t now)
{
	engine->env.now = now;
	engine->link.raw_wanted = false;
	if (engine->link.phase != SMARTLCD_PHASE_RAW)
		return;
	if (engine->link.disconnected)
		smartlcd_link_disconnect(&engine->link);
	else
		smartlcd_link_probe(&engine->link, true, "raw mode ended");
}

static u32 *find_tunable(struct smartlcd_engine *engine, enum smartlcd_tunable tunable)
{
	static const u16 offsets[] = {
		[SMARTLCD_TIMEOUT_MS] = offsetof(typeof(*engine), link.timeout_ms),
		[SMARTLCD_WINDOW] = offsetof(typeof(*engine), link.window),
		[SMARTLCD_WINDOW_NOW] = offsetof(typeof(*engine), link.window_now),
		[SMARTLCD_BITMAP_CHUNK] = offsetof(typeof(*engine), link.bitmap_chunk),
		[SMARTLCD_HEARTBEAT_MS] = offsetof(typeof(*engine), recovery.monitor.heartbeat_ms),
		[SMARTLCD_RESTORING] = offsetof(typeof(*engine), recovery.restore.enabled),
		[SMARTLCD_PACING] = offsetof(typeof(*engine), link.params.pacing),
	};

	return (void *)engine + offsets[tunable];
}

u32 smartlcd_engine_get(struct smartlcd_engine *engine, enum smartlcd_tunable tunable)
{
	return *find_tunable(engine, tunable);
}

void smartlcd_engine_set(struct smartlcd_engine *engine, enum smartlcd_tunable tunable, u32 value)
{
	*find_tunable(engine, tunable) = value;
	if (tunable == SMARTLCD_WINDOW) {
		engine->link.window_now = value;
		engine->link.window_full = false;
	} else if (tunable == SMARTLCD_HEARTBEAT_MS) {
		engine->recovery.monitor.beat_at = 0;
	} else if (tunable == SMARTLCD_PACING && value == SMARTLCD_PACING_PIPELINED) {
		engine->link.params.quirks &= ~SMARTLCD_QUIRK_SINGLE_FRAMES;
	}
}

ktime_t smartlcd_engine_run(struct smartlcd_engine *engine, ktime_t now)
{
	struct smartlcd_monitor *monitor = &engine->recovery.monitor;
	struct smartlcd_restore *restore = &engine->recovery.restore;
	struct smartlcd_link *link = &engine->link;
	ktime_t at = SMARTLCD_NEVER;

	engine->env.now = now;
	if (smartlcd_wire_is_adjusting(&link->wire))
		return at;

	smartlcd_link_expire(link);
	if (link->phase == SMARTLCD_PHASE_RUN) {
		smartlcd_monitor_run(monitor);
		if (!smartlcd_monitor_is_checking(monitor))
			smartlcd_restore_run(restore);
		smartlcd_link_send(link);
	}
	/* Sending may have begun a poll. */
	if (smartlcd_link_is_probing(link)) {
		smartlcd_probe_run(link);
	} else if (link->phase == SMARTLCD_PHASE_RUN) {
		at = smartlcd_monitor_deadline(monitor);
		/* Their ops failed unsent, and they must go on. */
		if (smartlcd_link_is_idle(link) && !link->paused &&
		    link->send_at == SMARTLCD_NEVER &&
		    (restore->active || smartlcd_monitor_is_checking(monitor)))
			at = now;
	}
	smartlcd_wire_push(&link->wire);
	if (!link->wire.end && link->phase == SMARTLCD_PHASE_RUN && smartlcd_link_is_idle(link))
		smartlcd_wire_free(&link->wire);
	return min(at, smartlcd_link_deadline(link));
}

void smartlcd_engine_receive(struct smartlcd_engine *engine, ktime_t now, const u8 *bytes,
			     size_t len)
{
	engine->env.now = now;
	smartlcd_link_receive(&engine->link, bytes, len);
}

static int check_op(struct smartlcd_engine *engine, struct smartlcd_op *op)
{
	u32 sentinel = engine->recovery.monitor.sentinel;
	int err = smartlcd_link_prepare(&engine->link, op);

	if (!err && sentinel && smartlcd_changes_variables(op->cmd.verb) &&
	    sentinel >= op->first && sentinel <= op->last)
		return -EADDRINUSE;
	return err;
}

/* Everything that can fail, for every op, comes before the first is queued. */
static int admit(struct smartlcd_engine *engine, struct smartlcd_request *request)
{
	bool can_be_kept = request->async;
	struct smartlcd_op *op;
	unsigned int i;
	int err;

	for (i = 0; i < request->count; i++) {
		op = request->ops[i];
		op->async = request->async;
		op->error = check_op(engine, op);
		if (op->error)
			return op->error;
		can_be_kept &= !(op->traits & SMARTLCD_ONCE);
	}

	err = smartlcd_link_error(&engine->link);
	if (err == -ENOLINK && can_be_kept)
		err = 0;
	for (i = 0; i < request->count && !err; i++)
		err = smartlcd_recovery_reserve(&engine->recovery, request->ops[i]);
	return err;
}

int smartlcd_engine_submit(struct smartlcd_engine *engine, struct smartlcd_caller *caller,
			   struct smartlcd_request *request)
{
	int err = admit(engine, request);
	struct smartlcd_op *op;
	unsigned int i;

	if (err)
		return err;
	request->pending = request->async ? 0 : request->count;
	for (i = 0; i < request->count; i++) {
		op = request->ops[i];
		if (request->async)
			request->ops[i] = NULL;
		else
			op->request = request;
		smartlcd_queue_add(&engine->queue, caller, op);
	}
	return 0;
}
