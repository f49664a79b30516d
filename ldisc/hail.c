// SPDX-License-Identifier: GPL-2.0-only
/* The link's state: finding the panel, getting back in step with it, and giving up on it. */
#include "smartlcd.h"
#include "trace.h"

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

static void set_state(struct smartlcd *lcd, enum smartlcd_state state, const char *cause)
{
	struct smartlcd_event event = { .type = SMARTLCD_EVENT_LINK, .link.state = state };

	wake_up_all(&lcd->wait);
	if (state == lcd->link.state)
		return;
	WRITE_ONCE(lcd->link.state, state);
	dev_info(&lcd->dev, "link %s: %s\n", smartlcd_state_name(state), cause);
	trace_smartlcd_state(lcd->index, smartlcd_state_name(state), cause);
	smartlcd_events_post(lcd, &event);
	lcd->line.want_announce = true;
	queue_work(smartlcd_wq, &lcd->line.chores);
}

static void unpark(struct smartlcd *lcd, int err)
{
	struct smartlcd_op *op = lcd->hailer.parked;

	lcd->hailer.parked = NULL;
	if (op)
		smartlcd_queue_settle(lcd, op, 0, 1, err);
}

/* Fails everything with @err, except plain asynchronous writes if @keep. */
void smartlcd_hail_stop(struct smartlcd *lcd, int err, bool keep)
{
	lockdep_assert_held(&lcd->lock);
	smartlcd_watch_stop(lcd);
	smartlcd_queue_fail(lcd, err, keep);
	smartlcd_confirm_abandon(lcd);
	unpark(lcd, -ETIMEDOUT);
}

static void begin(struct smartlcd *lcd, enum smartlcd_phase phase, enum smartlcd_hail hail, u32 pad)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;

	lcd->link.phase = phase;
	hailer->hail = hail;
	hailer->round = 0;
	hailer->silent = 0;
	hailer->waiting = false;
	hailer->settling = false;
	hailer->first_pad = pad;
	hailer->deadline = 0;
	hailer->patient_until = 0;
	hailer->rate_count = 0;
	hailer->rate_asked = false;
}

static void add_rate(struct smartlcd_hailer *hailer, u32 baud)
{
	unsigned int i;

	for (i = 0; i < hailer->rate_count; i++)
		if (hailer->rates[i] == baud)
			return;
	hailer->rates[hailer->rate_count++] = baud;
}

/* A panel that restarts may or may not keep a rate that we gave it. */
static void begin_probe(struct smartlcd *lcd, u32 pad, u32 new_baud)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;

	begin(lcd, SMARTLCD_PHASE_PROBE, SMARTLCD_HAIL_FIND, pad);
	if (!hailer->home_baud)
		return;
	if (new_baud)
		add_rate(hailer, new_baud);
	add_rate(hailer, READ_ONCE(lcd->line.baud));
	add_rate(hailer, hailer->home_baud);
}

/* Looks for the panel afresh. Callers wait for the outcome. */
void smartlcd_hail_probe(struct smartlcd *lcd, bool restarting, const char *cause)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;
	ktime_t now = ktime_get();

	lockdep_assert_held(&lcd->lock);
	smartlcd_watch_stop(lcd);
	begin_probe(lcd, smartlcd_confirm_abandon(lcd), 0);
	if (restarting) {
		hailer->deadline = ktime_add_ms(now, RESTART_DELAY_MS);
		hailer->patient_until = ktime_add_ms(now, RESTART_PATIENCE_MS);
	}
	set_state(lcd, SMARTLCD_STATE_PROBING, cause);
}

static void go_down(struct smartlcd *lcd, const char *cause)
{
	smartlcd_hail_stop(lcd, -ENOLINK, true);
	if (lcd->link.phase != SMARTLCD_PHASE_PROBE)
		begin_probe(lcd, 0, 0);
	if (lcd->hailer.stuck) {
		cause = "the line takes no bytes; is BUSY stuck?";
		smartlcd_line_discard(lcd);
	}
	set_state(lcd, SMARTLCD_STATE_DOWN, cause);
}

void smartlcd_hail_resync(struct smartlcd *lcd, u32 pad, bool relearn)
{
	lcd->stats[SMARTLCD_STAT_RESYNCS]++;
	begin(lcd, SMARTLCD_PHASE_RESYNC, relearn ? SMARTLCD_HAIL_LEARN : SMARTLCD_HAIL_SYNC, pad);

	/* Each of these starts a check that callers wait for, so there must be an end to it. */
	if ((!list_empty(&lcd->queue.callers) || lcd->restore.active) &&
	    ++lcd->link.stumbles > MAX_STUMBLES)
		go_down(lcd, "the panel's answers make no sense");
}

void smartlcd_hail_raw(struct smartlcd *lcd)
{
	smartlcd_hail_stop(lcd, -EBUSY, true);
	if (lcd->link.phase == SMARTLCD_PHASE_PROBE)
		smartlcd_line_discard(lcd);
	lcd->link.phase = SMARTLCD_PHASE_RAW;
	smartlcd_stream_reset(&lcd->line.rx);
	set_state(lcd, SMARTLCD_STATE_RAW, "a program asked for the line");
}

/* @op has gone out, and was not refused. */
void smartlcd_hail_after_final(struct smartlcd *lcd, struct smartlcd_op *op, bool acked)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;
	enum smartlcd_verb verb = op->cmd.verb;

	hailer->parked = op;
	hailer->parked_seen = acked;
	if (verb == SMARTLCD_BAUD) {
		hailer->parked_seen |= op->cmd.arg[1] != READ_ONCE(lcd->line.baud);
		hailer->home_baud = hailer->home_baud ?: READ_ONCE(lcd->line.baud);
		smartlcd_watch_stop(lcd);
		begin_probe(lcd, 0, op->cmd.arg[1]);
		set_state(lcd, SMARTLCD_STATE_PROBING, "changing the baud rate");
		return;
	}

	if (verb != SMARTLCD_RESET)
		smartlcd_remember_nothing(lcd);
	else if (acked || lcd->params.acks == SMARTLCD_ACKS_OFF)
		smartlcd_watch_rebooted(lcd, "it was reset");
	/* Whether an upload has begun is for the uploader to see. */
	if (acked || verb == SMARTLCD_UPLOAD)
		unpark(lcd, 0);

	if (verb == SMARTLCD_UPLOAD && lcd->raw)
		smartlcd_hail_raw(lcd);
	else
		smartlcd_hail_probe(lcd, true, "the panel is restarting");
}

static int parked_outcome(struct smartlcd *lcd, struct smartlcd_op *op)
{
	if (op->cmd.verb == SMARTLCD_BAUD && op->cmd.arg[1] != READ_ONCE(lcd->line.baud))
		return -EIO;
	return lcd->hailer.parked_seen || lcd->params.acks == SMARTLCD_ACKS_OFF ? 0 : -ETIMEDOUT;
}

static void back_in_step(struct smartlcd *lcd)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;
	bool probed = lcd->link.phase == SMARTLCD_PHASE_PROBE;

	lcd->link.phase = SMARTLCD_PHASE_RUN;
	lcd->line.idle_at = ktime_get();
	hailer->stuck = false;
	if (probed) {
		lcd->link.stumbles = 0;
		lcd->watch.beat_at = 0;
	}
	if (hailer->parked)
		unpark(lcd, parked_outcome(lcd, hailer->parked));
	set_state(lcd, SMARTLCD_STATE_UP, "the panel answers");
	smartlcd_watch_doubt(lcd, probed || hailer->round > 1 ? SMARTLCD_DOUBT_SILENCE :
							       SMARTLCD_DOUBT_HICCUP);
}

static void send_hail(struct smartlcd *lcd, enum smartlcd_hail hail, u32 pad)
{
	u8 *buf = smartlcd_line_reserve(lcd, pad + SMARTLCD_HAIL_MAX);
	u32 ms = lcd->link.timeout_ms;
	size_t len;

	if (buf) {
		memset(buf, lcd->proto->filler, pad);
		len = pad + lcd->proto->hail(&lcd->params, hail, buf + pad);
		smartlcd_line_commit(lcd, len, len);
		trace_smartlcd_tx(lcd->index, hail == SMARTLCD_HAIL_FIND ? "probe" : "resync", 0, 0,
				  len);
	}
	if (hail == SMARTLCD_HAIL_FIND)
		ms = min_t(u32, ms, PROBE_WAIT_MS);
	lcd->hailer.deadline = ktime_add_ns(ktime_add_ms(max(lcd->line.idle_at, ktime_get()), ms),
					    smartlcd_line_ns(lcd, SMARTLCD_HAIL_MAX));
}

static u32 pad_for_round(struct smartlcd *lcd)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;
	u32 most = min_t(u32, smartlcd_line_bytes(lcd, PAD_MS), MAX_PAD);

	if (!hailer->round)
		return hailer->first_pad;
	if (hailer->round == 1)
		return min_t(u32, most, SHORT_PAD);
	return hailer->round < EAGER_PAD_ROUNDS || !(hailer->round % LAZY_PAD) ? most : 0;
}

static void begin_round(struct smartlcd *lcd)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;

	if (hailer->rate_count && !hailer->rate_asked)
		smartlcd_line_set_baud(lcd, hailer->rates[hailer->round / ROUNDS_PER_RATE %
							  hailer->rate_count]);
	hailer->rate_asked = smartlcd_line_has_chores(&lcd->line);
	if (hailer->rate_asked)
		return;

	/* What the tty still holds will do if it ever moves; more would only pile up. */
	if (hailer->stuck && hailer->round && lcd->link.phase == SMARTLCD_PHASE_RESYNC)
		hailer->deadline = ktime_add_ms(ktime_get(), lcd->link.timeout_ms);
	else
		send_hail(lcd, hailer->hail, pad_for_round(lcd));
	hailer->round++;
	hailer->silent++;
	hailer->settles = 0;
	hailer->waiting = true;
}

static void end_round(struct smartlcd *lcd)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;
	unsigned int limit = RESYNC_ROUNDS;

	hailer->waiting = false;
	hailer->stuck = smartlcd_line_is_stuck(lcd);
	if (lcd->link.phase == SMARTLCD_PHASE_PROBE) {
		limit = max_t(unsigned int, PROBE_ROUNDS, ROUNDS_PER_RATE * hailer->rate_count + 1);
		if (hailer->stuck)
			smartlcd_line_discard(lcd);
	}

	if (lcd->link.state == SMARTLCD_STATE_DOWN || ktime_get() < hailer->patient_until)
		return;
	if (hailer->silent >= limit)
		go_down(lcd, "the panel does not answer");
	else if (hailer->round >= MAX_ROUNDS)
		go_down(lcd, "the panel's answers make no sense");
}

void smartlcd_hail_run(struct smartlcd *lcd)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;

	lockdep_assert_held(&lcd->lock);
	if (ktime_get() < hailer->deadline)
		return;

	if (hailer->settling) {
		hailer->settling = false;
		if (lcd->proto->heard(&lcd->params, NULL) == SMARTLCD_HEARD_DONE) {
			back_in_step(lcd);
			return;
		}
	}
	if (hailer->waiting)
		end_round(lcd);
	begin_round(lcd);
}

void smartlcd_hail_receive(struct smartlcd *lcd, const struct smartlcd_msg *msg)
{
	struct smartlcd_hailer *hailer = &lcd->hailer;
	u32 settle_ms = min_t(u32, lcd->link.timeout_ms, SETTLE_MS);

	lockdep_assert_held(&lcd->lock);
	if (!hailer->waiting)
		return;

	switch (lcd->proto->heard(&lcd->params, msg)) {
	case SMARTLCD_HEARD_NOTHING:
		if (msg->kind == SMARTLCD_MSG_REPLY)
			hailer->silent = 0;
		break;
	case SMARTLCD_HEARD_FOUND:
		hailer->silent = 0;
		send_hail(lcd, SMARTLCD_HAIL_LEARN, 0);
		break;
	case SMARTLCD_HEARD_ALMOST:
		/* An endless stream of answers must not keep the round open for ever. */
		if (++hailer->settles > MAX_ROUNDS) {
			hailer->settling = false;
			break;
		}
		hailer->silent = 0;
		hailer->settling = true;
		hailer->deadline = ktime_add_ms(max(lcd->line.idle_at, ktime_get()), settle_ms);
		break;
	case SMARTLCD_HEARD_DONE:
		back_in_step(lcd);
		break;
	}
}
