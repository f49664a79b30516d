/* SPDX-License-Identifier: GPL-2.0-only */
/* The heartbeat, and telling a panel that restarted from one whose cable was loose. */
#ifndef SMARTLCD_MONITOR_H
#define SMARTLCD_MONITOR_H

#include "restore.h"

/* How much reason there is to think that the panel has restarted. */
enum smartlcd_gap {
	SMARTLCD_GAP_NONE,
	SMARTLCD_GAP_GLITCH,	/* something was lost, but it answered at once */
	SMARTLCD_GAP_SILENCE,
};

/**
 * struct smartlcd_monitor - the heartbeat, and the search for evidence of a reboot
 * @link: carries them
 * @shadow: what the panel should hold
 * @restore: what a reboot starts
 * @caller: sends both, ahead of everybody
 * @heartbeat_ms: as in sysfs
 * @sentinel: its address, or 0
 * @misses: times that a new sentinel has not read back; negative once it has
 * @marked: the sentinel is known to have held its mark
 * @mark_due: the mark is to be written
 * @relapses: times that its loss has made one restore start again
 * @check_due: why a check is to be made
 * @checking: why the one under way was
 * @asked: values that it reads
 * @blank: how many of them came back blank
 * @beat_at: when the next heartbeat is due
 * @beat_cost: the link's cost when the last one ended
 * @page_at: before this, the panel may still report the page that we left
 * @replaced: what the shadow held before reads that a missed reboot might explain
 * @replaced_until: without a sentinel, when those reads are believed
 * @greeted_restore: the last greeting came just after a restore's page
 * @greetings: how many have counted as a reboot, as a project may greet on every page
 * @greetings_until: when that count starts again
 */
struct smartlcd_monitor {
	struct smartlcd_link *link;
	struct smartlcd_shadow *shadow;
	struct smartlcd_restore *restore;
	struct smartlcd_caller caller;
	u32 heartbeat_ms;
	u32 sentinel;
	int misses;
	bool marked;
	bool mark_due;
	unsigned int relapses;
	enum smartlcd_gap check_due;
	enum smartlcd_gap checking;
	unsigned int asked;
	unsigned int blank;
	ktime_t beat_at;
	u32 beat_cost;
	ktime_t page_at;
	struct smartlcd_shadow replaced;
	ktime_t replaced_until;
	bool greeted_restore;
	unsigned int greetings;
	ktime_t greetings_until;
};

void smartlcd_monitor_init(struct smartlcd_monitor *monitor, struct smartlcd_restore *restore);
int smartlcd_monitor_set_sentinel(struct smartlcd_monitor *monitor, u32 address);
bool smartlcd_monitor_is_marking(const struct smartlcd_monitor *monitor);
void smartlcd_monitor_check(struct smartlcd_monitor *monitor, enum smartlcd_gap gap);
bool smartlcd_monitor_wants_reread(struct smartlcd_monitor *monitor, struct smartlcd_op *op);
bool smartlcd_monitor_note_read(struct smartlcd_monitor *monitor, struct smartlcd_op *op);
void smartlcd_monitor_edited(struct smartlcd_monitor *monitor, u32 address, bool refresh);
void smartlcd_monitor_greeted(struct smartlcd_monitor *monitor);
void smartlcd_monitor_rebooted(struct smartlcd_monitor *monitor, const char *evidence);
void smartlcd_monitor_page(struct smartlcd_monitor *monitor, u32 page, bool by_host);
void smartlcd_monitor_stop(struct smartlcd_monitor *monitor);
void smartlcd_monitor_run(struct smartlcd_monitor *monitor);
ktime_t smartlcd_monitor_deadline(struct smartlcd_monitor *monitor);

static inline bool smartlcd_monitor_is_checking(const struct smartlcd_monitor *monitor)
{
	return monitor->check_due || monitor->checking;
}

#endif
