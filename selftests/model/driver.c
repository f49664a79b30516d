// SPDX-License-Identifier: GPL-2.0-only
/* Does for the core what ldisc/panel/ does in the kernel. */
#include <linux/slab.h>
#include <stdlib.h>

#include "driver.h"
#include "ledger.h"
#include "line.h"
#include "progress.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"

#include "core/engine.h"

static void on_timer(struct timer *timer);
static void adjust_line(struct timer *timer);

void (*driver_progress)(void);
u64 driver_wakeups;

static struct smartlcd_engine engine;
static struct timer timer = { .fire = on_timer }, worker = { .fire = adjust_line };
static bool stopped;
static u32 failure_odds;
static struct op *replaced[SMARTLCD_MAX_ITEMS];
static u32 replaced_count;

static void run(void)
{
	ktime_t at, beat_at = engine.recovery.monitor.beat_at;

	for (u32 i = 0; i < replaced_count; i++)
		ledger_ended(replaced[i], &(struct result){ .replaced = true });
	replaced_count = 0;
	if (stopped)
		return;
	at = smartlcd_engine_run(&engine, now);
	weather.acks_used = engine.link.params.acks == SMARTLCD_ACKS_ON;
	if (engine.recovery.monitor.beat_at > beat_at)
		progress_heartbeat_began();
	reboot_note_restoring(driver_is_restoring());
	timer_set(&timer, at >= NEVER ? NEVER : round_up(max(at, now + 1), scenario.tick));
}

static void on_timer(struct timer *fired)
{
	driver_wakeups++;
	run();
}

static void receive(const u8 *bytes, u32 len, bool error)
{
	if (stopped)
		return;
	if (len)
		smartlcd_engine_receive(&engine, now, bytes, len);
	if (error)
		smartlcd_engine_receive(&engine, now, NULL, 1);
	run();
}

static void adjust_line(struct timer *fired)
{
	struct smartlcd_wire *wire = &engine.link.wire;

	if (wire->want_flush)
		line_flush();
	smartlcd_wire_adjusted(wire, wire->want_baud, wire->want_flush);
	run();
}

static size_t env_write(struct smartlcd_env *env, const u8 *bytes, size_t len)
{
	return line_write(bytes, len);
}

static bool env_is_sending(struct smartlcd_env *env)
{
	return line_unsent();
}

static void env_adjust(struct smartlcd_env *env)
{
	timer_set(&worker, now + 100 * US);
}

static void link_changed(u32 state)
{
	if (state == SMARTLCD_STATE_DOWN && !is_disturbed())
		fail("needless-down", "the link goes down on a good line");
	reboot_link_changed(state == SMARTLCD_STATE_UP);
}

static void env_event(struct smartlcd_env *env, struct smartlcd_event *event)
{
	const struct area *area;
	u8 bytes[8];

	switch (event->type) {
	case SMARTLCD_EVENT_VP:
		area = event->vp.address < AT_PICTURES ? area_at(event->vp.address) : NULL;
		if (!area)
			break;
		put_be(bytes, area->width, event->vp.value);
		trace("   event: %06x is %llx", event->vp.address, event->vp.value);
		ledger_edit_reported(event->vp.address,
				     value_of(area, area->width ? bytes : (u8 *)event->vp.text,
					      event->vp.len).number);
		break;
	case SMARTLCD_EVENT_PAGE:
		trace("   event: page %x", event->page.page);
		ledger_edit_reported(AT_PAGE, event->page.page);
		break;
	case SMARTLCD_EVENT_LINK:
		link_changed(event->link.state);
		break;
	case SMARTLCD_EVENT_REBOOT:
		trace("   event: reboot");
		reboot_reported();
		break;
	}
}

static void env_progress(struct smartlcd_env *env)
{
	driver_progress();
}

static int env_describe(struct smartlcd_env *env, struct smartlcd_cmd *cmd, bool queued)
{
	const struct area *area = area_at(cmd->address);

	if (scenario.mseries)
		cmd->shape = (struct smartlcd_shape_args){
			.type = area->width ? SMARTLCD_SHAPE_PICTURE : SMARTLCD_SHAPE_TEXT,
			.x0 = (cmd->address - area->first) / area->stride,
			.fg = 0x010615,
		};
	return 0;
}

static bool env_is_volatile(struct smartlcd_env *env, u32 first, u32 last)
{
	for (u32 at = first; at <= last && has(WITH_NAMES); at++)
		if (cell_find(at) && cell_find(at)->volatile_names)
			return true;
	return false;
}

static void env_log(struct smartlcd_env *env, enum smartlcd_log level, const char *format, ...)
{
	char text[160];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	trace("   log: %.*s", (int)strcspn(text, "\n"), text);
}

static void env_trace(struct smartlcd_env *env, const struct smartlcd_trace *what)
{
	if (what->kind == SMARTLCD_TRACE_STATE)
		trace("** %s: %s", what->name, what->cause);
	if (what->kind == SMARTLCD_TRACE_STATE && !strcmp(what->name, "resync"))
		weather.resynced_at = now;
	if (what->kind == SMARTLCD_TRACE_RETRY)
		trace("   retry %02x %06x: error %d", what->code, what->address, what->error);
}

static const struct smartlcd_env_ops env_ops = {
	.write = env_write,
	.is_sending = env_is_sending,
	.adjust = env_adjust,
	.event = env_event,
	.progress = env_progress,
	.describe = env_describe,
	.is_volatile = env_is_volatile,
	.log = env_log,
	.trace = env_trace,
};

static void op_finished(struct smartlcd_op *core_op)
{
	struct op *op = *shim_tag(core_op);
	const struct result result = {
		.error = core_op->error,
		.status = core_op->status,
		.reply = smartlcd_op_reply(core_op),
		.reply_len = core_op->reply_len,
	};

	*shim_tag(core_op) = NULL;
	weather.acks_used = engine.link.params.acks == SMARTLCD_ACKS_ON;
	ledger_ended(op, &result);
}

/* It never finished, so another has taken its place, which the ledger has yet to hear of. */
static void op_freed(void *core_op, void *op)
{
	replaced[replaced_count++] = op;
}

static bool refuse_memory(void)
{
	if (!failure_odds || !one_in(failure_odds))
		return false;
	trace("!! no memory");
	weather.starved_at = now;
	verdict->faults++;
	disturb(now);
	return true;
}

void driver_start(void)
{
	struct smartlcd_start config = {
		.framing = scenario.told_framing && !scenario.mseries ? scenario.framing : 0,
	};

	line_ends.host_hears = receive;
	line_ends.host_may_write = run;
	shim_heap.freeing = op_freed;
	shim_heap.refuse = refuse_memory;

	smartlcd_engine_init(&engine, &env_ops, 2 * scenario.tick);
	engine.link.wire.baud = scenario.baud;
	smartlcd_engine_set_protocol(&engine,
				     scenario.mseries ? &smartlcd_mseries : &smartlcd_topway);
	smartlcd_engine_set(&engine, SMARTLCD_TIMEOUT_MS, scenario.timeout_ms);
	smartlcd_engine_set(&engine, SMARTLCD_HEARTBEAT_MS, scenario.heartbeat_ms);
	smartlcd_engine_set(&engine, SMARTLCD_RESTORING, scenario.restore);
	smartlcd_engine_set(&engine, SMARTLCD_PACING, scenario.pacing);
	if (!scenario.mseries) {
		smartlcd_engine_set(&engine, SMARTLCD_WINDOW, scenario.window);
		smartlcd_engine_set(&engine, SMARTLCD_BITMAP_CHUNK, scenario.bitmap_chunk);
	}
	smartlcd_engine_configure(&engine, now, &config, true);
	run();
}

/* The adapter is pulled out, and the panel's device stays. */
void driver_disconnect(void)
{
	line_flush();
	smartlcd_engine_disconnect(&engine, now);
	run();
}

void driver_reconnect(void)
{
	const struct smartlcd_start config = { .framing = SMARTLCD_KEEP, .acks = SMARTLCD_KEEP };

	if (stopped)
		return;
	smartlcd_engine_configure(&engine, now, &config, true);
	run();
}

void driver_end(void)
{
	stopped = true;
	smartlcd_engine_stop(&engine);
	smartlcd_engine_destroy(&engine);
}

int driver_open(struct file *file)
{
	file->handle = smartlcd_caller_new();
	return file->handle ? 0 : -ENOMEM;
}

void driver_close(struct file *file)
{
	smartlcd_caller_release(file->handle);
}

bool driver_has_room(struct file *file)
{
	return smartlcd_queue_has_room(&engine.queue, file->handle);
}

static void describe_setting(const struct op *op, struct smartlcd_cmd *cmd)
{
	static const u8 verbs[][2] = {
		{ SMARTLCD_PAGE, SMARTLCD_GET_PAGE },
		{ SMARTLCD_BRIGHTNESS, SMARTLCD_GET_BRIGHTNESS },
		{ SMARTLCD_FREEZE },
		{ SMARTLCD_CALIBRATE },
		{ SMARTLCD_RESET },
		{ 0, SMARTLCD_GET_COUNTRY },
	};
	u32 value = get_be(op->data, op->len), index = op->address - AT_COLORS;

	*cmd = (struct smartlcd_cmd){ .count = 1, .arg = { value } };
	if (op->address >= AT_PAGE) {
		cmd->verb = verbs[op->address - AT_PAGE][op->kind == OP_READ];
	} else if (op->address >= AT_PIXELS) {
		cmd->verb = SMARTLCD_DRAW;
		cmd->shape = (struct smartlcd_shape_args){
			.type = SMARTLCD_SHAPE_PIXEL, .y0 = op->address - AT_PIXELS, .fg = value,
		};
	} else {
		cmd->verb = SMARTLCD_COLOR;
		cmd->arg[3] = index >> 9;
		cmd->arg[4] = index & 127;
		cmd->arg[5] = (index & BIT(8) ? SMARTLCD_COLOR_NUMBER : 0) |
			      (index & BIT(7) ? SMARTLCD_COLOR_BACKGROUND : 0);
	}
}

static struct smartlcd_op *translate(const struct op *op, bool lone)
{
	static const u8 verbs[] = { SMARTLCD_WRITE, SMARTLCD_FILL, SMARTLCD_APPEND, SMARTLCD_READ };
	const struct area *area = area_at(op->address);
	struct smartlcd_cmd cmd = {
		.verb = verbs[op->kind], .address = op->address, .count = op->count,
		.data = op->data, .len = op->len, .arg = { op->graph_size },
		.lone = lone && op->kind == OP_READ,
	};
	struct smartlcd_op *core_op;

	if (op->address >= AT_COLORS) {
		describe_setting(op, &cmd);
	} else if (op->address >= AT_FLASH) {
		cmd.verb = op->kind == OP_READ ? SMARTLCD_FLASH_READ : SMARTLCD_FLASH_WRITE;
		cmd.address -= AT_FLASH;
		cmd.lone = false;
	} else if (area->first == AT_GRAPHS && op->kind == OP_WRITE) {
		cmd.count = 1;
	}
	core_op = smartlcd_op_new(&cmd, op->kind != OP_READ ? 0 :
				  op->count * (area->width ?: area->stride), GFP_KERNEL);
	if (core_op) {
		core_op->is_volatile = op->is_volatile;
		core_op->finished = op_finished;
	}
	return core_op;
}

static void request_done(struct smartlcd_request *request)
{
}

void driver_finish(struct call *call)
{
	struct smartlcd_request *request = call->handle;

	for (u32 i = 0; i < request->count; i++)
		smartlcd_op_free(request->ops[i]);
	free(request->ops);
	free(request);
}

/* Unless it fails or is asynchronous, driver_finish() follows once none of it is pending. */
int driver_submit(struct call *call)
{
	struct smartlcd_op **ops = calloc(call->count, sizeof(*ops));
	struct smartlcd_request *request = calloc(1, sizeof(*request));
	int err = 0;

	request->ops = ops;
	request->count = call->count;
	request->async = call->async;
	request->stop_at_failure = area_at(call->ops[0]->address)->first == AT_PIXELS;
	request->done = request_done;
	call->handle = request;
	for (u32 i = 0; i < call->count && !err; i++) {
		ops[i] = translate(call->ops[i], call->count == 1);
		if (ops[i])
			*shim_tag(ops[i]) = call->ops[i];
		else
			err = -ENOMEM;
	}

	if (stopped)
		err = -ENODEV;
	err = err ?: smartlcd_engine_submit(&engine, call->file->handle, request);
	for (u32 i = 0; i < call->count; i++) {
		if (!err)
			ledger_queued(call, call->ops[i]);
		else if (ops[i])
			*shim_tag(ops[i]) = NULL;
	}
	if (err || call->async)
		driver_finish(call);
	run();
	return err;
}

/* The ops that are in flight end later, with nobody waiting. */
void driver_kill(struct call *call)
{
	smartlcd_queue_withdraw(&engine.queue, call->handle, -EINTR);
	run();
}

int driver_redraw(void)
{
	int err = smartlcd_link_error(&engine.link);

	if (!err) {
		reboot_redraw_began();
		smartlcd_restore_request(&engine.recovery.restore);
		run();
	}
	return err;
}

int driver_redraw_result(void)
{
	if (engine.recovery.restore.active)
		return smartlcd_link_error(&engine.link) ?: 1;
	return engine.recovery.restore.error;
}

int driver_set_sentinel(u32 address)
{
	int err = smartlcd_monitor_set_sentinel(&engine.recovery.monitor, address);

	if (!err)
		reboot_sentinel_set(address);
	run();
	return err;
}

void driver_name(u32 address, bool is_volatile, int change)
{
	const struct smartlcd_vp_def def = {
		.address = address,
		.type = smartlcd_region_at(address)->type,
		.flags = is_volatile ? SMARTLCD_DEF_VOLATILE : 0,
	};

	cell_name(address, is_volatile, change);
	if (change < 0)
		smartlcd_recovery_undefined(&engine.recovery, &def, !cell_get(address)->names);
	run();
}

bool driver_is_up(void)
{
	return engine.link.state == SMARTLCD_STATE_UP;
}

bool driver_is_down(void)
{
	return engine.link.state == SMARTLCD_STATE_DOWN;
}

bool driver_is_restoring(void)
{
	return engine.recovery.restore.active;
}

size_t driver_memory(void)
{
	return shim_heap.bytes;
}

void driver_starve(u32 odds)
{
	failure_odds = odds;
}
