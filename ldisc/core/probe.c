// SPDX-License-Identifier: GPL-2.0-only
/* The link's state: finding the panel, getting back in step with it, and giving up on it. */
#include "link.h"

/* Silent rounds that make the link down. */
#define PROBE_ROUNDS		3
#define RESYNC_ROUNDS		4
#define ROUNDS_PER_RATE		2
/* A panel that answers, but never rightly, is given up after this many. */
#define MAX_ROUNDS		16
#define MAX_STUMBLES		12

/* Probes go on at this pace, however long timeout_ms is. */
#define PROBE_WAIT_MS		500
#define SETTLE_MS		100
/* A panel may go on answering for a moment after it is told to restart. */
#define RESTART_DELAY_MS	300
#define RESTART_PATIENCE_MS	12000

/*
 * A panel that took noise for a length swallows up to 64 KiB, and only filler
 * gets it through that. Each round sends PAD_MS of it at first, and later only
 * one round in LAZY_PAD does.
 */
#define PAD_MS			250
#define MAX_PAD			4000
#define SHORT_PAD		256
#define EAGER_PAD_ROUNDS	64
#define LAZY_PAD		8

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

static void set_state(struct smartlcd_link *link, enum smartlcd_state state, const char *cause)
{
	struct smartlcd_event event = { .type = SMARTLCD_EVENT_LINK, .link.state = state };

	link->env->ops->progress(link->env);
	if (state == link->state)
		return;
	link->state = state;
	smartlcd_log(link->env, STATE, "link %s: %s", smartlcd_state_name(state), cause);
	smartlcd_trace(link->env, STATE, .name = smartlcd_state_name(state), .cause = cause);
	link->env->ops->event(link->env, &event);
}

static void unpark(struct smartlcd_link *link, int err)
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
	smartlcd_confirm_abandon(link);
	unpark(link, -ETIMEDOUT);
}

static void begin(struct smartlcd_link *link, enum smartlcd_phase phase, enum smartlcd_hail hail,
		  u32 pad)
{
	struct smartlcd_probe *probe = &link->probe;

	link->phase = phase;
	probe->hail = hail;
	probe->round = 0;
	probe->silent = 0;
	probe->waiting = false;
	probe->settling = false;
	probe->first_pad = pad;
	probe->deadline = 0;
	probe->patient_until = 0;
	probe->rate_count = 0;
	probe->rate_asked = false;
}

static void add_rate(struct smartlcd_probe *probe, u32 baud)
{
	unsigned int i;

	for (i = 0; i < probe->rate_count; i++)
		if (probe->rates[i] == baud)
			return;
	probe->rates[probe->rate_count++] = baud;
}

/* A panel that restarts may or may not keep a rate that we gave it. */
static void begin_probe(struct smartlcd_link *link, u32 pad, u32 new_baud)
{
	struct smartlcd_probe *probe = &link->probe;

	begin(link, SMARTLCD_PHASE_PROBE, SMARTLCD_HAIL_FIND, pad);
	if (!probe->home_baud)
		return;
	if (new_baud)
		add_rate(probe, new_baud);
	add_rate(probe, link->wire.baud);
	add_rate(probe, probe->home_baud);
}

/* Looks for the panel afresh. Callers wait for the outcome. */
void smartlcd_link_probe(struct smartlcd_link *link, bool restarting, const char *cause)
{
	struct smartlcd_probe *probe = &link->probe;
	ktime_t now = link->env->now;

	link->ops->stopped(link->data);
	begin_probe(link, smartlcd_confirm_abandon(link), 0);
	if (restarting) {
		probe->deadline = ktime_add_ms(now, RESTART_DELAY_MS);
		probe->patient_until = ktime_add_ms(now, RESTART_PATIENCE_MS);
	}
	set_state(link, SMARTLCD_STATE_PROBING, cause);
}

static void go_down(struct smartlcd_link *link, const char *cause)
{
	smartlcd_link_stop(link, -ENOLINK, true);
	if (link->phase != SMARTLCD_PHASE_PROBE)
		begin_probe(link, 0, 0);
	if (link->probe.stuck) {
		cause = "the line takes no bytes; is BUSY stuck?";
		smartlcd_wire_discard(&link->wire);
	}
	set_state(link, SMARTLCD_STATE_DOWN, cause);
}

void smartlcd_link_resync(struct smartlcd_link *link, u32 pad, bool relearn)
{
	link->env->stats[SMARTLCD_STAT_RESYNCS]++;
	begin(link, SMARTLCD_PHASE_RESYNC, relearn ? SMARTLCD_HAIL_LEARN : SMARTLCD_HAIL_SYNC, pad);

	/* Each of these starts a check that callers wait for, so there must be an end to it. */
	if (link->ops->is_wanted(link->data) && ++link->stumbles > MAX_STUMBLES)
		go_down(link, "the panel's answers make no sense");
}

void smartlcd_link_disconnect(struct smartlcd_link *link)
{
	smartlcd_link_stop(link, -ENOLINK, true);
	link->phase = SMARTLCD_PHASE_HELD;
	link->probe.stuck = false;
	smartlcd_stream_reset(&link->rx);
	set_state(link, SMARTLCD_STATE_DOWN, "the line has gone");
}

void smartlcd_link_raw(struct smartlcd_link *link)
{
	smartlcd_link_stop(link, -EBUSY, true);
	if (link->phase == SMARTLCD_PHASE_PROBE)
		smartlcd_wire_discard(&link->wire);
	link->phase = SMARTLCD_PHASE_RAW;
	smartlcd_stream_reset(&link->rx);
	set_state(link, SMARTLCD_STATE_RAW, "a program asked for the line");
}

/* @op has gone out, and was not refused. */
void smartlcd_link_after_final(struct smartlcd_link *link, struct smartlcd_op *op, bool acked)
{
	struct smartlcd_probe *probe = &link->probe;
	enum smartlcd_verb verb = op->cmd.verb;

	probe->parked = op;
	probe->parked_seen = acked;
	if (verb == SMARTLCD_BAUD) {
		probe->parked_seen |= op->cmd.arg[1] != link->wire.baud;
		probe->home_baud = probe->home_baud ?: link->wire.baud;
		link->ops->stopped(link->data);
		begin_probe(link, 0, op->cmd.arg[1]);
		set_state(link, SMARTLCD_STATE_PROBING, "changing the baud rate");
		return;
	}

	link->ops->final(link->data, op, acked || link->params.acks == SMARTLCD_ACKS_OFF);
	/* Whether an upload has begun is for the uploader to see. */
	if (acked || verb == SMARTLCD_UPLOAD)
		unpark(link, 0);

	if (verb == SMARTLCD_UPLOAD && link->raw_wanted)
		smartlcd_link_raw(link);
	else
		smartlcd_link_probe(link, true, "the panel is restarting");
}

static int parked_outcome(struct smartlcd_link *link, struct smartlcd_op *op)
{
	if (op->cmd.verb == SMARTLCD_BAUD && op->cmd.arg[1] != link->wire.baud)
		return -EIO;
	return link->probe.parked_seen || link->params.acks == SMARTLCD_ACKS_OFF ? 0 : -ETIMEDOUT;
}

static void back_in_step(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	bool probed = link->phase == SMARTLCD_PHASE_PROBE;

	link->phase = SMARTLCD_PHASE_RUN;
	link->wire.idle_at = link->env->now;
	probe->stuck = false;
	if (probed)
		link->stumbles = 0;
	if (probe->parked)
		unpark(link, parked_outcome(link, probe->parked));
	set_state(link, SMARTLCD_STATE_UP, "the panel answers");
	link->ops->resumed(link->data, probed || probe->round > 1);
}

static void send_hail(struct smartlcd_link *link, enum smartlcd_hail hail, u32 pad)
{
	u8 *buf = smartlcd_wire_reserve(&link->wire, pad + SMARTLCD_HAIL_MAX);
	u32 ms = link->timeout_ms;
	size_t len;

	if (buf) {
		memset(buf, link->proto->filler, pad);
		len = pad + link->proto->hail(&link->params, hail, buf + pad);
		smartlcd_wire_commit(&link->wire, len, len);
		smartlcd_trace(link->env, TX, .len = len,
			       .name = hail == SMARTLCD_HAIL_FIND ? "probe" : "resync");
	}
	if (hail == SMARTLCD_HAIL_FIND)
		ms = min_t(u32, ms, PROBE_WAIT_MS);
	link->probe.deadline = ktime_add_ns(ktime_add_ms(max(link->wire.idle_at, link->env->now),
							 ms),
					    smartlcd_wire_ns(&link->wire, SMARTLCD_HAIL_MAX));
}

static u32 pad_for_round(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	u32 most = min_t(u32, smartlcd_wire_bytes(&link->wire, PAD_MS), MAX_PAD);

	if (!probe->round)
		return probe->first_pad;
	if (probe->round == 1)
		return min_t(u32, most, SHORT_PAD);
	return probe->round < EAGER_PAD_ROUNDS || !(probe->round % LAZY_PAD) ? most : 0;
}

static void begin_round(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;

	if (probe->rate_count && !probe->rate_asked)
		smartlcd_wire_set_baud(&link->wire, probe->rates[probe->round / ROUNDS_PER_RATE %
				       probe->rate_count]);
	probe->rate_asked = smartlcd_wire_is_adjusting(&link->wire);
	if (probe->rate_asked)
		return;

	/* What the tty still holds will do if it ever moves; more would only pile up. */
	if (probe->stuck && probe->round && link->phase == SMARTLCD_PHASE_RESYNC)
		probe->deadline = ktime_add_ms(link->env->now, link->timeout_ms);
	else
		send_hail(link, probe->hail, pad_for_round(link));
	probe->round++;
	probe->silent++;
	probe->settles = 0;
	probe->waiting = true;
}

static void end_round(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	unsigned int limit = RESYNC_ROUNDS;

	probe->waiting = false;
	probe->stuck = smartlcd_wire_is_stuck(&link->wire);
	if (link->phase == SMARTLCD_PHASE_PROBE) {
		limit = max_t(unsigned int, PROBE_ROUNDS, ROUNDS_PER_RATE * probe->rate_count + 1);
		if (probe->stuck)
			smartlcd_wire_discard(&link->wire);
	}

	if (link->state == SMARTLCD_STATE_DOWN || link->env->now < probe->patient_until)
		return;
	if (probe->silent >= limit)
		go_down(link, "the panel does not answer");
	else if (probe->round >= MAX_ROUNDS)
		go_down(link, "the panel's answers make no sense");
}

void smartlcd_probe_run(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;

	if (link->env->now < probe->deadline)
		return;

	if (probe->settling) {
		probe->settling = false;
		if (link->proto->heard(&link->params, NULL) == SMARTLCD_HEARD_DONE) {
			back_in_step(link);
			return;
		}
	}
	if (probe->waiting)
		end_round(link);
	begin_round(link);
}

void smartlcd_probe_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg)
{
	struct smartlcd_probe *probe = &link->probe;
	u32 settle_ms = min_t(u32, link->timeout_ms, SETTLE_MS);

	if (!probe->waiting)
		return;

	switch (link->proto->heard(&link->params, msg)) {
	case SMARTLCD_HEARD_NOTHING:
		if (msg->kind == SMARTLCD_MSG_REPLY)
			probe->silent = 0;
		break;
	case SMARTLCD_HEARD_FOUND:
		probe->silent = 0;
		send_hail(link, SMARTLCD_HAIL_LEARN, 0);
		break;
	case SMARTLCD_HEARD_ALMOST:
		/* An endless stream of answers must not keep the round open for ever. */
		if (++probe->settles > MAX_ROUNDS) {
			probe->settling = false;
			break;
		}
		probe->silent = 0;
		probe->settling = true;
		probe->deadline = ktime_add_ms(max(link->wire.idle_at, link->env->now), settle_ms);
		break;
	case SMARTLCD_HEARD_DONE:
		back_in_step(link);
		break;
	}
}
