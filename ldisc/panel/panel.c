// SPDX-License-Identifier: GPL-2.0-only
/* Drives the engine: gives it bytes and the time, and does what it asks. */
#include <linux/export.h>
#include <linux/sched/signal.h>

#include "../compat.h"
#include "panel.h"
#include "trace.h"

/* How long a suspend waits for the answers that are due, and how often it looks. */
#define SETTLE_JIFFIES		HZ
#define SETTLE_STEP_JIFFIES	(HZ / 50)

struct workqueue_struct *smartlcd_wq;

static struct smartlcd_panel *to_panel(struct smartlcd_env *env)
{
	struct smartlcd_panel *panel = container_of(env, struct smartlcd_panel, engine.env);

	lockdep_assert_held(&panel->lock);
	return panel;
}

static size_t env_write(struct smartlcd_env *env, const u8 *bytes, size_t len)
{
	struct smartlcd_panel *panel = to_panel(env);

	if (panel->dead || !panel->transport)
		return 0;
	return panel->transport->ops->write(panel->transport, bytes, len);
}

static bool env_is_sending(struct smartlcd_env *env)
{
	struct smartlcd_transport *transport = to_panel(env)->transport;

	return transport && transport->ops->is_sending(transport);
}

/* A dead panel's files are in use for a while after its work was cancelled for good. */
static void queue_panel_work(struct smartlcd_panel *panel)
{
	lockdep_assert_held(&panel->lock);
	if (!panel->dead)
		queue_work(smartlcd_wq, &panel->work);
}

static void env_adjust(struct smartlcd_env *env)
{
	queue_panel_work(to_panel(env));
}

static void env_raw(struct smartlcd_env *env, const u8 *bytes, size_t len)
{
	struct smartlcd_panel *panel = to_panel(env);

	if (kfifo_in(&panel->raw->rx, bytes, len) < len)
		panel->raw->overflowed = true;
	wake_up_poll(&panel->wait, EPOLLIN | EPOLLRDNORM);
}

static void env_event(struct smartlcd_env *env, struct smartlcd_event *event)
{
	struct smartlcd_panel *panel = to_panel(env);

	env->stats[SMARTLCD_STAT_EVENTS_LOST] += smartlcd_events_post(&panel->events, event);
	panel->ops->event(panel, event);
	if (event->type == SMARTLCD_EVENT_LINK) {
		panel->want_announce = true;
		queue_panel_work(panel);
	}
}

static void env_progress(struct smartlcd_env *env)
{
	struct smartlcd_panel *panel = to_panel(env);

	if (waitqueue_active(&panel->wait))	/* waiters join it before they take the lock */
		wake_up_poll(&panel->wait, SMARTLCD_POLL_OUT);
}

static int env_describe(struct smartlcd_env *env, struct smartlcd_cmd *cmd, bool queued)
{
	return smartlcd_vps_describe(&to_panel(env)->vps, cmd, queued);
}

static bool env_is_volatile(struct smartlcd_env *env, u32 first, u32 last)
{
	return smartlcd_vps_are_volatile(&to_panel(env)->vps, first, last);
}

static __printf(3, 4) void env_log(struct smartlcd_env *env, enum smartlcd_log level,
				   const char *format, ...)
{
	struct device *dev = to_panel(env)->dev;
	va_list args;
	struct va_format line = { .fmt = format, .va = &args };

	va_start(args, format);
	if (level == SMARTLCD_LOG_STATE)
		dev_info(dev, "%pV\n", &line);
	else if (level == SMARTLCD_LOG_INFO)
		dev_info_ratelimited(dev, "%pV\n", &line);
	else
		dev_warn_ratelimited(dev, "%pV\n", &line);
	va_end(args);
}

static const char *trace_name(struct smartlcd_panel *panel, const struct smartlcd_trace *what)
{
	return what->name ?:
	       smartlcd_proto_of(panel)->code_name(what->code, what->kind == SMARTLCD_TRACE_RX);
}

static void env_trace(struct smartlcd_env *env, const struct smartlcd_trace *what)
{
	struct smartlcd_panel *panel = to_panel(env);
	unsigned int index = panel->index;

	if (what->kind == SMARTLCD_TRACE_STATE)
		trace_smartlcd_state(index, what->name, what->cause);
	else if (what->kind == SMARTLCD_TRACE_RETRY)
		trace_smartlcd_retry(index, trace_name(panel, what), what->address, what->error);
	else if (what->kind == SMARTLCD_TRACE_TX && trace_smartlcd_tx_enabled())
		trace_smartlcd_tx(index, trace_name(panel, what), what->code, what->address,
				  what->len);
	else if (what->kind == SMARTLCD_TRACE_RX && trace_smartlcd_rx_enabled())
		trace_smartlcd_rx(index, trace_name(panel, what), what->code, what->address,
				  what->len);
}

static const struct smartlcd_env_ops env_ops = {
	.write		= env_write,
	.is_sending	= env_is_sending,
	.adjust		= env_adjust,
	.raw		= env_raw,
	.event		= env_event,
	.progress	= env_progress,
	.describe	= env_describe,
	.is_volatile	= env_is_volatile,
	.log		= env_log,
	.trace		= env_trace,
};

static void arm_timer(struct smartlcd_panel *panel, ktime_t at)
{
	/* While busy, firing early is cheaper than moving the timer for every frame. */
	if (at == panel->timer_at ||
	    (at > panel->timer_at && !smartlcd_link_is_quiet(&panel->engine.link)))
		return;

	panel->timer_at = at;
	if (at == SMARTLCD_NEVER)
		cancel_delayed_work(&panel->timer);
	else
		mod_delayed_work(smartlcd_wq, &panel->timer,
				 nsecs_to_jiffies(max_t(s64, at - ktime_get(), 0)) + 1);
}

/* Does whatever is due, and sees to it that it is called again when more is. */
void smartlcd_panel_run(struct smartlcd_panel *panel)
{
	struct smartlcd_wire *wire = &panel->engine.link.wire;

	lockdep_assert_held(&panel->lock);
	if (panel->dead || panel->asleep)
		return;
	wire->baud = READ_ONCE(panel->baud);
	arm_timer(panel, smartlcd_engine_run(&panel->engine, ktime_get()));
	if (panel->raw && smartlcd_wire_is_empty(wire))
		wake_up_poll(&panel->wait, SMARTLCD_POLL_OUT);
}

/* Lets go of the lock until something has changed, or a signal that ends @state comes. */
static int wait_for_change(struct smartlcd_panel *panel, unsigned int state, long timeout,
			   bool freezable)
{
	DEFINE_WAIT(wait);

	lockdep_assert_held(&panel->lock);
	if (signal_pending_state(state, current))
		return -ERESTARTSYS;
	prepare_to_wait(&panel->wait, &wait, state | (freezable ? COMPAT_TASK_FREEZABLE : 0));
	mutex_unlock(&panel->lock);
	if (freezable)
		compat_freezable_schedule_timeout(timeout);
	else
		schedule_timeout(timeout);
	finish_wait(&panel->wait, &wait);
	mutex_lock(&panel->lock);
	return 0;
}

int smartlcd_panel_wait(struct smartlcd_panel *panel, unsigned int state)
{
	return wait_for_change(panel, state, MAX_SCHEDULE_TIMEOUT, false);
}

int smartlcd_panel_wait_timeout(struct smartlcd_panel *panel, unsigned int state, long timeout)
{
	return wait_for_change(panel, state, timeout, false);
}

/* Killable, and frozen if it may be. The caller holds no other lock of ours. */
int smartlcd_panel_wait_freezable(struct smartlcd_panel *panel, struct smartlcd_caller *caller)
{
	return wait_for_change(panel, TASK_KILLABLE, MAX_SCHEDULE_TIMEOUT,
			       smartlcd_may_freeze(panel, caller));
}

/* Why nobody should wait for the panel now, or 0. */
int smartlcd_panel_error(struct smartlcd_panel *panel)
{
	lockdep_assert_held(&panel->lock);
	if (panel->dead)
		return -ENODEV;
	return smartlcd_link_error(&panel->engine.link) ?: panel->asleep ? -ENOLINK : 0;
}

void smartlcd_panel_receive(struct smartlcd_panel *panel, const u8 *bytes, const u8 *flags,
			    size_t len)
{
	size_t start = 0, i;
	ktime_t now;

	mutex_lock(&panel->lock);
	if (panel->dead || !panel->transport)
		goto unlock;
	now = ktime_get();
	for (i = 0; flags && i < len; i++) {
		if (!flags[i])
			continue;
		smartlcd_engine_receive(&panel->engine, now, bytes + start, i - start);
		smartlcd_engine_receive(&panel->engine, now, NULL, 1);
		start = i + 1;
	}
	smartlcd_engine_receive(&panel->engine, now, bytes + start, len - start);
	smartlcd_panel_run(panel);
unlock:
	mutex_unlock(&panel->lock);
}
EXPORT_SYMBOL_GPL(smartlcd_panel_receive);

/* May be called in an interrupt, with the port's lock held. */
void smartlcd_panel_wakeup(struct smartlcd_panel *panel)
{
	queue_work(smartlcd_wq, &panel->work);
}
EXPORT_SYMBOL_GPL(smartlcd_panel_wakeup);

/* Takes no lock. */
void smartlcd_panel_note_line(struct smartlcd_panel *panel, u32 baud, bool crtscts)
{
	WRITE_ONCE(panel->baud, baud);
	WRITE_ONCE(panel->crtscts, crtscts);
}
EXPORT_SYMBOL_GPL(smartlcd_panel_note_line);

/* An answer that comes while the port sleeps is lost. The timer is frozen already. */
static void settle(struct smartlcd_panel *panel)
{
	struct smartlcd_link *link = &panel->engine.link;
	unsigned long until = jiffies + SETTLE_JIFFIES;

	link->paused = true;
	while (!panel->dead && !smartlcd_link_is_quiet(link) && time_before(jiffies, until)) {
		smartlcd_panel_run(panel);
		smartlcd_panel_wait_timeout(panel, TASK_UNINTERRUPTIBLE, SETTLE_STEP_JIFFIES);
	}
	link->paused = false;
}

void smartlcd_panel_set_asleep(struct smartlcd_panel *panel, bool asleep)
{
	mutex_lock(&panel->lock);
	if (asleep)
		settle(panel);
	WRITE_ONCE(panel->asleep, asleep);
	smartlcd_panel_run(panel);
	mutex_unlock(&panel->lock);
}

static void timer_fired(struct work_struct *work)
{
	struct smartlcd_panel *panel = container_of(work, struct smartlcd_panel, timer.work);

	mutex_lock(&panel->lock);
	panel->timer_at = SMARTLCD_NEVER;
	smartlcd_panel_run(panel);
	mutex_unlock(&panel->lock);
}

/* A tty's locks are taken before ours on the receive path, so it is adjusted without it. */
static void do_work(struct work_struct *work)
{
	struct smartlcd_panel *panel = container_of(work, struct smartlcd_panel, work);
	struct smartlcd_wire *wire = &panel->engine.link.wire;
	struct smartlcd_transport *transport;
	bool flush, announce;
	u32 baud;

	mutex_lock(&panel->lock);
	if (panel->dead)
		goto unlock;
	transport = panel->transport;
	flush = wire->want_flush;
	baud = wire->want_baud;
	announce = panel->want_announce;
	panel->want_announce = false;
	mutex_unlock(&panel->lock);

	if (flush && transport)
		transport->ops->flush(transport);
	if (baud && transport)
		transport->ops->set_baud(transport, baud);
	if (announce)
		panel->ops->state_changed(panel);

	mutex_lock(&panel->lock);
	smartlcd_wire_adjusted(wire, baud, flush);
	smartlcd_panel_run(panel);
unlock:
	mutex_unlock(&panel->lock);
}

void smartlcd_panel_init(struct smartlcd_panel *panel, struct device *dev, unsigned int index,
			 const struct smartlcd_panel_ops *ops, struct smartlcd_transport *transport)
{
	panel->dev = dev;
	panel->index = index;
	panel->ops = ops;
	panel->transport = transport;
	transport->panel = panel;
	smartlcd_panel_note_line(panel, transport->baud, transport->crtscts);
	mutex_init(&panel->settings_lock);
	mutex_init(&panel->lock);
	init_waitqueue_head(&panel->wait);
	panel->timer_at = SMARTLCD_NEVER;
	INIT_DELAYED_WORK(&panel->timer, timer_fired);
	INIT_WORK(&panel->work, do_work);
	smartlcd_caller_init(&panel->sysfs, false);
	INIT_LIST_HEAD(&panel->calls);
	smartlcd_vps_init(&panel->vps);
	smartlcd_events_init(&panel->events);
	smartlcd_engine_init(&panel->engine, &env_ops, 2 * TICK_NSEC);
}

/* Fails the callers as if the panel were silent, and sends no more. It may be called twice. */
void smartlcd_panel_disconnect(struct smartlcd_panel *panel)
{
	mutex_lock(&panel->lock);
	if (!panel->dead && panel->transport) {
		WRITE_ONCE(panel->transport, NULL);
		smartlcd_engine_disconnect(&panel->engine, ktime_get());
		smartlcd_panel_run(panel);
	}
	mutex_unlock(&panel->lock);
	wake_up_all(&panel->wait);
}

/*
 * Waits until the worker is off the old transport. Flushing it would wait for
 * ever if an adapter were lost while the system resumes, as the queue is frozen.
 * What is cancelled here, smartlcd_panel_set_transport() queues again.
 */
void smartlcd_panel_leave_transport(struct smartlcd_panel *panel)
{
	cancel_work_sync(&panel->work);
}

/* After those two. The link stays down until the engine is started. */
void smartlcd_panel_set_transport(struct smartlcd_panel *panel,
				  struct smartlcd_transport *transport)
{
	lockdep_assert_held(&panel->lock);
	if (transport) {
		transport->panel = panel;
		smartlcd_panel_note_line(panel, transport->baud, transport->crtscts);
		/* A start goes by this, and may come before the engine next runs. */
		panel->engine.link.wire.baud = transport->baud;
	}
	WRITE_ONCE(panel->transport, transport);
	panel->want_announce = true;
	queue_panel_work(panel);
}

/* No answer can be waited for, but the panel need not be left frozen or sounding. */
static void release_holds(struct smartlcd_panel *panel)
{
	struct smartlcd_link *link = &panel->engine.link;

	if (link->phase != SMARTLCD_PHASE_RUN)
		return;
	if (panel->holds.freezers)
		smartlcd_link_send_blind(link, SMARTLCD_FREEZE);
	if (panel->holds.buzzer)
		smartlcd_link_send_blind(link, SMARTLCD_BUZZER);
	smartlcd_wire_push(&link->wire);
}

/* Fails every caller, now and from now on, and sends no more. It may be called twice. */
void smartlcd_panel_kill(struct smartlcd_panel *panel)
{
	struct smartlcd_queue *queue = &panel->engine.queue;
	u32 before;

	mutex_lock(&panel->lock);
	before = queue->undelivered;
	if (!panel->dead) {
		release_holds(panel);
		WRITE_ONCE(panel->dead, true);
		smartlcd_engine_stop(&panel->engine);
	}
	if (queue->undelivered != before)
		dev_warn(panel->dev, "queued writes not delivered: %u\n",
			 queue->undelivered - before);
	mutex_unlock(&panel->lock);
	wake_up_all(&panel->wait);
	smartlcd_events_end(&panel->events);
}

/* The panel is dead and the transport calls it no more, so nothing can queue these again. */
void smartlcd_panel_stop(struct smartlcd_panel *panel)
{
	cancel_delayed_work_sync(&panel->timer);
	cancel_work_sync(&panel->work);
	mutex_lock(&panel->lock);
	WRITE_ONCE(panel->transport, NULL);
	mutex_unlock(&panel->lock);
}

void smartlcd_panel_destroy(struct smartlcd_panel *panel)
{
	smartlcd_engine_destroy(&panel->engine);
	smartlcd_vps_destroy(&panel->vps);
}
