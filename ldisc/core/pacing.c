// SPDX-License-Identifier: GPL-2.0-only
#include "pacing.h"

/* Both grow by GROWTH each time that they are reached, so that tests become rare. */
#define FIRST_LOSS_LIMIT	2
#define MAX_LOSS_LIMIT		128
#define FIRST_LEASE		64
#define MAX_LEASE		16384
#define GROWTH			4

#define MAX_RUN_FAILURES	3
/* An answer is overdue after twice the usual time, but never sooner than these. */
#define MIN_RTO_NS		(25 * NSEC_PER_MSEC)
#define RTOS_PER_TIMEOUT	16

#define TESTED	(SMARTLCD_QUIRK_SINGLE_FRAMES | SMARTLCD_QUIRK_NO_SUCCESSIVE_READ)
#define LEASED	(TESTED | SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE)

const char * const smartlcd_quirk_names[SMARTLCD_QUIRKS] = {
	"single-frames", "no-successive-read", "no-successive-write", "echo", "no-nak",
};

/* It may be another panel. What is known of the last one is tried again soon. */
void smartlcd_pacer_reset(struct smartlcd_pacer *pacer, bool has_fences)
{
	pacer->has_fences = has_fences;
	pacer->test_due = false;
	if (!(pacer->params->quirks & SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE))
		pacer->run_failures = 1;
	pacer->losses = 0;
	pacer->loss_limit = FIRST_LOSS_LIMIT;
	pacer->frames = 0;
	pacer->lease = FIRST_LEASE;
}

/* Without a fence, nothing would show which of several frames was lost. */
static bool can_fence(const struct smartlcd_pacer *pacer)
{
	return pacer->has_fences &&
	       !(smartlcd_avoided(pacer->params) & SMARTLCD_QUIRK_NO_SUCCESSIVE_READ);
}

bool smartlcd_pacer_is_single(const struct smartlcd_pacer *pacer)
{
	return !can_fence(pacer) || smartlcd_pacer_needs_gap(pacer);
}

/* The quirks that the next frame must allow for. */
u8 smartlcd_pacer_avoid(const struct smartlcd_pacer *pacer)
{
	u8 avoid = smartlcd_avoided(pacer->params);

	if (pacer->params->pacing != SMARTLCD_PACING_SINGLE &&
	    pacer->run_failures < MAX_RUN_FAILURES)
		avoid &= ~SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE;
	return avoid;
}

/*
 * A command that the panel may lack goes alone, so that no other shares its fate. One that
 * is @read_back has a verdict of its own, and is spared that wait until it has failed.
 */
bool smartlcd_pacer_is_untried(const struct smartlcd_pacer *pacer, u8 needs, bool read_back)
{
	return needs && pacer->run_failures > read_back;
}

void smartlcd_pacer_tried(struct smartlcd_pacer *pacer, u8 needs, bool worked)
{
	if (!needs)
		return;
	pacer->run_failures = worked ? 0 : min(pacer->run_failures + 1, MAX_RUN_FAILURES);
	if (worked)
		pacer->params->quirks &= ~needs;
	else if (pacer->run_failures == MAX_RUN_FAILURES)
		pacer->params->quirks |= needs;
	smartlcd_pacer_report(pacer);
}

s64 smartlcd_pacer_rto(const struct smartlcd_pacer *pacer, u32 timeout_ms)
{
	return max3((s64)MIN_RTO_NS, (s64)timeout_ms * (NSEC_PER_MSEC / RTOS_PER_TIMEOUT),
		    2 * pacer->srtt_ns);
}

/* One sample a round trip, as in TCP, and that one limited: a stall is not the usual time. */
void smartlcd_pacer_answered(struct smartlcd_pacer *pacer, ktime_t sent_by, u32 timeout_ms)
{
	s64 most = 2 * smartlcd_pacer_rto(pacer, timeout_ms);
	ktime_t now = pacer->env->now;

	if (sent_by < pacer->sampled_at)
		return;
	pacer->sampled_at = now;
	pacer->srtt_ns += (clamp_t(s64, now - sent_by, 0, most) >> 3) - (pacer->srtt_ns >> 3);
}

/* One of users' frames. */
void smartlcd_pacer_sent(struct smartlcd_pacer *pacer)
{
	struct smartlcd_params *params = pacer->params;

	if (!(params->quirks & LEASED) || ++pacer->frames < pacer->lease)
		return;
	pacer->frames = 0;
	pacer->lease = min(pacer->lease * GROWTH, (u32)MAX_LEASE);
	pacer->run_failures = min_t(u8, pacer->run_failures, MAX_RUN_FAILURES - 1);
	if (!can_fence(pacer))
		params->quirks &= ~SMARTLCD_QUIRK_SINGLE_FRAMES;
	pacer->test_due = params->quirks & TESTED && params->pacing != SMARTLCD_PACING_SINGLE;
}

/* A frame that followed another closely was lost, although the panel is there. */
void smartlcd_pacer_lost(struct smartlcd_pacer *pacer)
{
	struct smartlcd_params *params = pacer->params;

	if (params->pacing == SMARTLCD_PACING_PIPELINED || smartlcd_pacer_needs_gap(pacer) ||
	    ++pacer->losses < pacer->loss_limit)
		return;
	pacer->losses = 0;
	if (can_fence(pacer)) {
		pacer->loss_limit = min(pacer->loss_limit * GROWTH, (u32)MAX_LOSS_LIMIT);
		pacer->test_due = true;
	} else {
		params->quirks |= SMARTLCD_QUIRK_SINGLE_FRAMES;
		smartlcd_pacer_report(pacer);
	}
}

void smartlcd_pacer_report(struct smartlcd_pacer *pacer)
{
	static const char * const meanings[SMARTLCD_QUIRKS] = {
		"the panel misses frames that follow closely, so they go one at a time",
		"the panel lacks 0x83, so frames go one at a time",
		"the panel lacks 0x82, so numbers go one at a time",
		"the line hands our bytes back, so frames go one at a time",
		"the panel ignores a damaged frame, so it is probed with a good one",
	};
	unsigned int i;

	for (i = 0; i < SMARTLCD_QUIRKS; i++)
		if (pacer->params->quirks & ~pacer->logged & BIT(i))
			smartlcd_log(pacer->env, STATE, "%s: %s", smartlcd_quirk_names[i],
				     meanings[i]);
	pacer->logged |= pacer->params->quirks;
}
