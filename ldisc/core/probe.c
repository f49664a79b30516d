// SPDX-License-Identifier: GPL-2.0-only
/* Finding the panel, getting back in step with it, waiting for it, and giving up on it. */
#include "link.h"

/* Silent rounds that make the link down. */
#define PROBE_ROUNDS		3
#define RESYNC_ROUNDS		4
#define ROUNDS_PER_RATE		2
/* A panel that answers, but never rightly, is given up after this many. */
#define MAX_ROUNDS		16
#define MAX_RESYNCS		12
/* An endless stream of answers must not keep a round open for ever. */
#define MAX_STEPS		64

/* Probes go on at this pace, however long timeout_ms is. */
#define PROBE_WAIT_MS		500
#define PAUSE_MS		100
#define ANSWER_BYTES		64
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
#define EAGER_PAD_BYTES		(3 * 65536)
#define LAZY_PAD		8

/* No panel sends the first bytes of a probe. */
#define ECHO_BYTES		6
#define ECHO_MASK		(BIT_ULL(8 * ECHO_BYTES) - 1)

static void begin(struct smartlcd_link *link, enum smartlcd_phase phase, enum smartlcd_goal goal,
		  u32 pad)
{
	struct smartlcd_probe *probe = &link->probe;

	link->phase = phase;
	probe->goal = goal;
	probe->step = SMARTLCD_STEP_DONE;
	probe->round = 0;
	probe->silent = 0;
	probe->after_loss = false;
	probe->first_pad = pad;
	probe->began = link->env->now;
	probe->deadline = 0;
	probe->patient_until = 0;
	probe->acks = 0;
	probe->sent = 0;
	probe->rate_count = 0;
	probe->rate_asked = false;
	if (smartlcd_pacer_needs_gap(&link->pacer) || link->gap_ns)
		probe->deadline = smartlcd_link_busy_until(link) + SMARTLCD_GAP_NS;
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

	begin(link, SMARTLCD_PHASE_PROBE, SMARTLCD_GOAL_FIND, pad);
	if (!probe->home_baud)
		return;
	if (new_baud || probe->last_baud)
		add_rate(probe, new_baud ?: probe->last_baud);
	add_rate(probe, link->wire.baud);
	add_rate(probe, probe->home_baud);
}

/* Looks for the panel afresh. Callers wait for the outcome. */
void smartlcd_link_probe(struct smartlcd_link *link, bool restarting, const char *cause)
{
	struct smartlcd_probe *probe = &link->probe;
	ktime_t now = link->env->now;

	link->ops->stopped(link->data);
	begin_probe(link, smartlcd_frames_abandon(link, NULL), 0);
	if (restarting) {
		probe->deadline = ktime_add_ms(now, RESTART_DELAY_MS);
		probe->patient_until = ktime_add_ms(now, RESTART_PATIENCE_MS);
	}
	smartlcd_link_set_state(link, SMARTLCD_STATE_PROBING, cause);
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
	smartlcd_link_set_state(link, SMARTLCD_STATE_DOWN, cause);
}

/* Gives up what is in flight, and gets past every answer that is still on its way. */
void smartlcd_link_resync(struct smartlcd_link *link, const char *cause)
{
	/* What keeps failing may mean that the panel's settings are not what we learnt. */
	bool relearn = smartlcd_frames_count_loss(link, NULL);
	bool was_busy = !smartlcd_link_is_idle(link);

	smartlcd_trace(link->env, STATE, .name = "resync", .cause = cause);
	link->env->stats[SMARTLCD_STAT_RESYNCS]++;
	begin(link, SMARTLCD_PHASE_RESYNC, relearn ? SMARTLCD_GOAL_LEARN : SMARTLCD_GOAL_SYNC,
	      smartlcd_frames_abandon(link, NULL));
	link->probe.after_loss = true;
	link->close &= was_busy;

	/* Each of these starts a check that callers wait for, so there must be an end to it. */
	if (link->ops->is_wanted(link->data) && ++link->resyncs > MAX_RESYNCS)
		go_down(link, "the panel's answers make no sense");
}

static bool polls_draw_acks(const struct smartlcd_link *link)
{
	return !link->pacer.has_fences && smartlcd_avoided(&link->params) & SMARTLCD_QUIRK_NO_NAK;
}

/* The panel may be deaf for @extra_ms. What is in flight is settled when it answers. */
void smartlcd_link_poll(struct smartlcd_link *link, enum smartlcd_goal goal, u32 extra_ms)
{
	begin(link, SMARTLCD_PHASE_POLL, goal, 0);
	if (polls_draw_acks(link))
		link->probe.acks = -1;
	link->probe.patient_until = ktime_add_ms(max(link->wire.idle_at, link->env->now),
						 link->timeout_ms + extra_ms);
}

/* Nothing is in flight. */
void smartlcd_link_test(struct smartlcd_link *link)
{
	link->pacer.test_due = false;
	if (link->params.pacing != SMARTLCD_PACING_SINGLE)
		begin(link, SMARTLCD_PHASE_RESYNC, SMARTLCD_GOAL_TEST, 0);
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
		smartlcd_link_set_state(link, SMARTLCD_STATE_PROBING, "changing the baud rate");
		return;
	}

	link->ops->final(link->data, op, acked || link->params.acks == SMARTLCD_ACKS_OFF);
	/* Whether an upload has begun is for the uploader to see. */
	if (acked || verb == SMARTLCD_UPLOAD)
		smartlcd_link_unpark(link, 0);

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

/* The panel listens again. An ack too many or too few shows what became of the command. */
static void end_poll(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	struct smartlcd_frame *frame = link->cursor;
	u32 brief_ms = min_t(u32, link->timeout_ms, PROBE_WAIT_MS);

	/* A reply to an earlier poll may have been dropped for coming before an echo. */
	if (!frame && link->wire.echo && probe->round > 1)
		probe->acks = 0;
	/* After several polls, any of these acks may be the command's, or none. */
	if (frame && probe->round > 1 && polls_draw_acks(link)) {
		frame->ops[0]->unverified = true;
	} else if (link->params.acks == SMARTLCD_ACKS_ON && !list_empty(&link->frames) &&
		   (frame ? probe->acks <= 0 : probe->acks > 0)) {
		link->env->stats[SMARTLCD_STAT_TIMEOUTS] += !!frame;
		smartlcd_link_resync(link, frame ? "no answer" : "unexpected answer");
		return;
	}
	if (frame)
		frame->awaited = 0;
	link->cursor = NULL;
	link->fence_due = SMARTLCD_FENCE_NOT_DUE;
	link->phase = SMARTLCD_PHASE_RUN;
	/*
	 * So long a silence could hide a reboot. A panel that cannot be asked is redrawn
	 * only after the operator has had it, or a slow picture would be drawn for ever.
	 */
	if (probe->round > 1 && link->env->now > ktime_add_ms(probe->began, brief_ms))
		link->ops->resumed(link->data, !link->proto->has_memory &&
				   probe->patient_until >= ktime_add_ms(probe->began,
									SMARTLCD_OPERATOR_MS));
	smartlcd_frames_confirm(link, NULL);
}

static void back_in_step(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	bool probed = link->phase == SMARTLCD_PHASE_PROBE, silence = probed || probe->round > 1;

	link->wire.idle_at = link->env->now;
	link->answered_at = link->env->now;
	link->last_reply.code = 0;
	probe->stuck = false;
	if (link->phase == SMARTLCD_PHASE_POLL) {
		end_poll(link);
		return;
	}

	link->phase = SMARTLCD_PHASE_RUN;
	if (probed) {
		link->resyncs = 0;
		probe->last_baud = 0;
		smartlcd_pacer_reset(&link->pacer, link->pacer.has_fences);
	} else if (probe->after_loss && link->close) {
		smartlcd_pacer_lost(&link->pacer);
	}
	smartlcd_pacer_report(&link->pacer);
	if (probe->parked)
		smartlcd_link_unpark(link, parked_outcome(link, probe->parked));
	smartlcd_link_set_state(link, SMARTLCD_STATE_UP, "the panel answers");
	if (silence || probe->after_loss)
		link->ops->resumed(link->data, silence);
}

/* How long an answer is waited for. Polls begin at about a round trip, and slow down. */
static s64 wait_ns(struct smartlcd_link *link)
{
	s64 most = (s64)link->timeout_ms * NSEC_PER_MSEC, ns;
	unsigned int round;

	if (link->phase == SMARTLCD_PHASE_PROBE && link->probe.silent)
		return min_t(s64, most, PROBE_WAIT_MS * NSEC_PER_MSEC);
	if (link->phase != SMARTLCD_PHASE_POLL)
		return most;
	ns = smartlcd_pacer_rto(&link->pacer, link->timeout_ms);
	for (round = 1; round < link->probe.round && ns < most; round++)
		ns += ns >> 1;
	return min(ns, most);
}

static void take_step(struct smartlcd_link *link, enum smartlcd_step step)
{
	struct smartlcd_probe *probe = &link->probe;
	ktime_t from = max(link->wire.idle_at, link->env->now);

	if (step == SMARTLCD_STEP_DONE) {
		back_in_step(link);
		return;
	}
	if (++probe->steps > MAX_STEPS) {
		probe->step = SMARTLCD_STEP_WAIT;
		return;
	}
	probe->step = step;
	if (step == SMARTLCD_STEP_SEND)
		probe->deadline = link->params.gently ? link->env->now + SMARTLCD_GAP_NS : 0;
	else if (step == SMARTLCD_STEP_PAUSE)
		probe->deadline = max(ktime_add_ms(from, min_t(u32, link->timeout_ms, PAUSE_MS)),
				      from + smartlcd_wire_ns(&link->wire, ANSWER_BYTES));
	else
		probe->deadline = from + wait_ns(link) +
				  smartlcd_wire_ns(&link->wire, ANSWER_BYTES);
}

static void ask(struct smartlcd_link *link, enum smartlcd_goal goal, u32 pad)
{
	static const char * const names[] = {
		[SMARTLCD_PHASE_PROBE] = "probe",
		[SMARTLCD_PHASE_RESYNC] = "resync",
		[SMARTLCD_PHASE_POLL] = "poll",
	};
	u8 *buf = smartlcd_wire_reserve(&link->wire, pad + SMARTLCD_PROBE_MAX);
	enum smartlcd_step step = SMARTLCD_STEP_WAIT;
	size_t len;

	if (buf) {
		memset(buf, link->proto->filler, pad);
		step = link->proto->ask(&link->params, goal, buf + pad, &len);
		if (goal == SMARTLCD_GOAL_FIND)
			link->probe.sent = smartlcd_get_be(buf + pad, ECHO_BYTES);
		len += pad;
		smartlcd_wire_commit(&link->wire, len, len);
		smartlcd_trace(link->env, TX, .len = len, .name = names[link->phase]);
	}
	take_step(link, step);
}

static u32 pad_for_round(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	u32 most = min_t(u32, smartlcd_wire_bytes(&link->wire, PAD_MS), MAX_PAD);

	if (!probe->round || link->phase == SMARTLCD_PHASE_POLL)
		return probe->first_pad;
	if (probe->round == 1)
		return min_t(u32, most, SHORT_PAD);
	return (u64)probe->round * most < EAGER_PAD_BYTES || !(probe->round % LAZY_PAD) ? most : 0;
}

static void begin_round(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	u32 pad;

	if (probe->rate_count && !probe->rate_asked)
		smartlcd_wire_set_baud(&link->wire, probe->rates[probe->round / ROUNDS_PER_RATE %
				       probe->rate_count]);
	probe->rate_asked = smartlcd_wire_is_adjusting(&link->wire);
	if (probe->rate_asked)
		return;

	/* An adapter that echoed may have been replaced by one that does not. */
	if (link->phase == SMARTLCD_PHASE_PROBE &&
	    (!link->wire.echo || smartlcd_wire_awaits_echo(&link->wire))) {
		link->wire.echo = false;
		link->params.quirks &= ~SMARTLCD_QUIRK_ECHO;
	}
	if (probe->round || link->phase != SMARTLCD_PHASE_POLL)
		smartlcd_wire_forget_echo(&link->wire);
	if (link->wire.echo && link->phase == SMARTLCD_PHASE_PROBE)
		smartlcd_stream_reset(&link->rx);
	/* Every other round is for a panel that cannot take a burst. */
	link->params.gently = probe->round % 2 || (link->pacer.has_fences &&
						   smartlcd_pacer_is_single(&link->pacer));

	pad = pad_for_round(link);
	probe->round++;
	probe->silent++;
	probe->steps = 0;
	/* What the tty still holds will do if it ever moves; more would only pile up. */
	if (probe->stuck && probe->round > 1 && link->phase != SMARTLCD_PHASE_PROBE)
		take_step(link, SMARTLCD_STEP_WAIT);
	else if (probe->goal == SMARTLCD_GOAL_POLL && probe->round > 1)
		ask(link, SMARTLCD_GOAL_SYNC, pad);
	else
		ask(link, probe->goal, pad);
}

static void end_round(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	unsigned int limit = RESYNC_ROUNDS;

	probe->step = SMARTLCD_STEP_DONE;
	probe->stuck = smartlcd_wire_is_stuck(&link->wire);
	if (link->phase == SMARTLCD_PHASE_PROBE) {
		limit = max_t(unsigned int, PROBE_ROUNDS, ROUNDS_PER_RATE * probe->rate_count + 1);
		if (probe->stuck)
			smartlcd_wire_discard(&link->wire);
	}

	if (link->state == SMARTLCD_STATE_DOWN || link->env->now < probe->patient_until)
		return;
	if (link->phase == SMARTLCD_PHASE_POLL) {
		link->env->stats[SMARTLCD_STAT_TIMEOUTS]++;
		smartlcd_link_resync(link, "no answer");
	} else if (probe->silent >= limit) {
		go_down(link, "the panel does not answer");
	} else if (probe->round >= MAX_ROUNDS) {
		go_down(link, "the panel's answers make no sense");
	}
}

void smartlcd_probe_run(struct smartlcd_link *link)
{
	struct smartlcd_probe *probe = &link->probe;
	enum smartlcd_step step;

	if (link->env->now < probe->deadline)
		return;

	step = probe->step;
	if (step == SMARTLCD_STEP_PAUSE) {
		step = link->proto->hear(&link->params, NULL);
		if (step == SMARTLCD_STEP_DONE) {
			back_in_step(link);
			return;
		}
	}
	if (step == SMARTLCD_STEP_SEND) {
		ask(link, SMARTLCD_GOAL_NEXT, 0);
		return;
	}
	if (step != SMARTLCD_STEP_DONE)
		end_round(link);
	if (link->env->now >= probe->deadline)
		begin_round(link);
}

/* Looks in @bytes for the probe that was just sent. If it is there, the round starts again. */
bool smartlcd_probe_finds_echo(struct smartlcd_link *link, const u8 *bytes, size_t len)
{
	struct smartlcd_probe *probe = &link->probe;

	if (link->phase != SMARTLCD_PHASE_PROBE || link->wire.echo || !probe->sent)
		return false;
	while (len && probe->received != probe->sent) {
		probe->received = (probe->received << 8 | *bytes++) & ECHO_MASK;
		len--;
	}
	if (probe->received != probe->sent)
		return false;

	probe->received = 0;
	link->params.quirks |= SMARTLCD_QUIRK_ECHO;
	link->wire.echo = true;
	smartlcd_wire_forget_echo(&link->wire);
	probe->step = SMARTLCD_STEP_DONE;
	probe->deadline = ktime_add_ms(max(link->wire.idle_at, link->env->now), PAUSE_MS);
	return true;
}

void smartlcd_probe_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg)
{
	struct smartlcd_probe *probe = &link->probe;
	enum smartlcd_step step;

	if (msg->kind == SMARTLCD_MSG_ACK)
		probe->acks++;
	else if (msg->kind == SMARTLCD_MSG_REPLY && !msg->greeting && link->params.read_ack)
		probe->acks--;
	/* Nothing has been asked, so this is left over from before. */
	if (probe->step == SMARTLCD_STEP_DONE || probe->step == SMARTLCD_STEP_SEND)
		return;

	step = link->proto->hear(&link->params, msg);
	if (step != SMARTLCD_STEP_WAIT || msg->kind == SMARTLCD_MSG_REPLY)
		probe->silent = 0;
	if (step != SMARTLCD_STEP_WAIT)
		take_step(link, step);
}
