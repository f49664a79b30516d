/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * How closely frames may follow each other, and which commands to do without.
 * Noise can look like any quirk, so what is learnt from losses is held on a
 * lease, and then tried again.
 */
#ifndef SMARTLCD_PACING_H
#define SMARTLCD_PACING_H

#include "env.h"

/* The silence before a frame, for a panel or an adapter that needs one. */
#define SMARTLCD_GAP_NS		(3 * NSEC_PER_MSEC)
#define SMARTLCD_QUIRKS		5

/**
 * struct smartlcd_pacer - what losses and answers have shown
 * @env: the host
 * @params: has the pacing and the quirks
 * @has_fences: the family can have several frames in flight at all
 * @test_due: the panel is to be tested with a burst of fences before the next op
 * @logged: quirks that have been
 * @run_failures: successive writes in a row that failed; one, until one has worked
 * @losses: since the last test
 * @loss_limit: how many call for the next
 * @frames: sent under the present lease
 * @lease: how many that lasts for
 * @srtt_ns: the smoothed time from a frame's last byte to its answer
 * @sampled_at: when that last took in an answer
 */
struct smartlcd_pacer {
	struct smartlcd_env *env;
	struct smartlcd_params *params;
	bool has_fences;
	bool test_due;
	u8 logged;
	u8 run_failures;
	u32 losses;
	u32 loss_limit;
	u32 frames;
	u32 lease;
	s64 srtt_ns;
	ktime_t sampled_at;
};

/* By the number of their bit. */
extern const char * const smartlcd_quirk_names[SMARTLCD_QUIRKS];

void smartlcd_pacer_reset(struct smartlcd_pacer *pacer, bool has_fences);
bool smartlcd_pacer_is_single(const struct smartlcd_pacer *pacer);
u8 smartlcd_pacer_avoid(const struct smartlcd_pacer *pacer);
bool smartlcd_pacer_is_untried(const struct smartlcd_pacer *pacer, u8 needs, bool read_back);
s64 smartlcd_pacer_rto(const struct smartlcd_pacer *pacer, u32 timeout_ms);
void smartlcd_pacer_answered(struct smartlcd_pacer *pacer, ktime_t sent_by, u32 timeout_ms);
void smartlcd_pacer_sent(struct smartlcd_pacer *pacer);
void smartlcd_pacer_lost(struct smartlcd_pacer *pacer);
void smartlcd_pacer_tried(struct smartlcd_pacer *pacer, u8 needs, bool worked);
void smartlcd_pacer_report(struct smartlcd_pacer *pacer);

static inline bool smartlcd_pacer_needs_gap(const struct smartlcd_pacer *pacer)
{
	return pacer->params->quirks & (SMARTLCD_QUIRK_SINGLE_FRAMES | SMARTLCD_QUIRK_ECHO);
}

#endif
