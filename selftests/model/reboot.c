// SPDX-License-Identifier: GPL-2.0-only
#include "progress.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"

/* So many in a minute count by themselves. */
#define GREETINGS	10

static u32 boots, greetings;
static s64 booted_at = LONG_AGO, reported_at = LONG_AGO, greeted_at = LONG_AGO;
static s64 started_at = LONG_AGO, restored_at = LONG_AGO;
static s64 asked_at = LONG_AGO, redrawn_at = LONG_AGO, down_at = LONG_AGO;
/* When the link last came to rest, and when the first restore since then began. */
static s64 rested_at = LONG_AGO, restoring_since = NEVER;
/* The panel may differ from what the driver has every reason to believe. */
static bool misled;
static bool unnoticed_boot, restoring;
/* One just after a restore may be the project's answer to its page. */
static bool greeting_counts;

static struct {
	u32 address;
	s64 set_at;
	u64 mark;
	/* The mark was in place when the link last came to rest. */
	bool armed;
} sentinel;

void reboot_happened(void)
{
	boots++;
	booted_at = now;
	unnoticed_boot = true;
}

void reboot_finished(void)
{
	started_at = now;
}

void reboot_greeted(void)
{
	greetings++;
	greeted_at = now;
	greeting_counts = now > restored_at + SEC + wire_time(2 * weather.longest_frame) + 100 * MS;
	progress_restore_may_begin();
}

void reboot_cannot_judge(void)
{
	misled = true;
}

void reboot_asked(void)
{
	asked_at = now;
}

static void restore_begins(void)
{
	restoring_since = min(restoring_since, now);
	progress_restore_may_begin();
}

void reboot_note_restoring(bool active)
{
	bool begins = active && !restoring;

	if (active || restoring)
		restored_at = now;
	restoring = active;
	/* An M-Series panel cannot be asked, so a fault or a calibration is reason enough. */
	if (begins && scenario.mseries &&
	    (is_disturbed() || now < weather.calibrated_at + recovery_time()))
		restore_begins();
}

void reboot_redraw_began(void)
{
	restore_begins();
}

void reboot_redraw_succeeded(s64 began)
{
	redrawn_at = max(redrawn_at, began);
}

/* A redraw that fails is not taken up again, so an edit that it crossed is not sent after it. */
void reboot_redraw_failed(s64 began)
{
	for (struct cell *cell = all_cells; cell; cell = cell->next)
		for (struct belief *edit = cell->beliefs; edit; edit = edit->next)
			cell->blurred |= edit->edit && edit->heard_at != NEVER &&
					 edit->heard_at >= began;
}

bool reboot_may_restore(void)
{
	return restoring_since != NEVER;
}

void reboot_reported(void)
{
	bool greeted = greeted_at > rested_at;

	if (!unnoticed_boot && asked_at < rested_at && weather.fooled_at == LONG_AGO) {
		if (sentinel.armed)
			fail("false-reboot", "a reboot is reported with the sentinel intact%s",
			     greeted ? ", after a greeting" : "");
		else if (!greeted && !misled)
			fail("false-reboot", "a reboot is reported, and there was none");
	}
	reported_at = now;
	if (scenario.restore)
		restore_begins();
}

void reboot_link_changed(bool up)
{
	if (!up)
		down_at = now;
	else if (scenario.mseries)
		restore_begins();
}

void reboot_sentinel_set(u32 address)
{
	if (address == sentinel.address)
		return;
	/* An address that had the mark before has it still, even if the new write is lost. */
	sentinel = (typeof(sentinel)){ .address = address, .set_at = now };
	if (address && memory_load(address).number == 0x5a3c)
		sentinel.mark = 0x5a3c;
	if (address) {
		cell_get(address)->remembered = false;
		cell_get(address)->renamed_at = now;
	}
}

bool reboot_is_sentinel(u32 address, s64 since)
{
	return address && address == sentinel.address && sentinel.set_at < since;
}

/* For a write that no caller made. The mark of a sentinel that has just moved may be on its way. */
bool reboot_is_mark(struct cell *cell, u64 value, s64 sent)
{
	bool current = sentinel.address && cell->address == sentinel.address;

	if (!current && (value != 0x5a3c || sentinel.set_at < rested_at))
		return false;
	if (current)
		sentinel.mark = value;
	cell->diverged = true;
	return true;
}

/* The driver has read what a cell holds after a boot. */
void reboot_start_value_seen(struct cell *cell, u64 value)
{
	/* Nothing tells the first page from one that the operator chose, but a sentinel. */
	if (cell->address == AT_PAGE && !(sentinel.armed && scenario.restore && cell->remembered)) {
		if (!belief_find(cell->beliefs, value, NEVER))
			belief_add(&cell->beliefs, value, ++store_order)->edit = true;
	} else if (cell->beliefs && !belief_find(cell->beliefs, value, NEVER)) {
		/* With restoring off, or no evidence of the reboot to come, it is the truth. */
		bool will_show = (sentinel.armed && !memory_is_fresh(sentinel.address)) ||
				 (scenario.greets_at_boot && greeted_at < booted_at &&
				  reported_at < booted_at);

		belief_add(&cell->beliefs, value, ++store_order)->unless_boot =
			scenario.restore && will_show ? boots : 0;
	}
}

static bool is_right(struct cell *cell, u64 value, s64 at)
{
	struct belief *belief = belief_find(cell->beliefs, value, at);

	if (cell->blurred || cell->appends)
		return value;
	return belief && (!belief->unless_boot || belief->unless_boot != boots ||
			  reported_at < booted_at);
}

/* The panel is storing @value, which no unfinished op explains. */
void reboot_check_restored(struct cell *cell, u64 value, s64 sent)
{
	u32 address = cell->address;

	if (is_right(cell, value, sent) && reboot_may_restore()) {
		if (cell->volatile_names && cell->renamed_at < restoring_since)
			fail("volatile-restored", "%06x is volatile, and is restored", address);
		/* A restore that has failed can still land, after an edit. */
		cell->diverged |= !restoring;
	} else if (cell->area->first == AT_GRAPHS && !cell->beliefs) {
		fail("unknown-point", "the point at %06x was never known, and is set to %llx",
		     address, value);
	} else if (!reboot_may_restore()) {
		fail("unasked-write", "%06x is set to %llx with no call and no reason to restore",
		     address, value);
	} else if (belief_find(cell->beliefs, value, sent)) {
		fail("start-value-restored", "%06x is restored to its start value %llx", address,
		     value);
	} else if (cell->renamed_at != LONG_AGO) {
		fail("volatile-restored", "%06x has had a name deleted or volatile, and gets %llx",
		     address, value);
	} else {
		fail(address == AT_PAGE ? "wrong-page-restored" : "wrong-restore",
		     "%06x is restored to %llx, which is not its latest value", address, value);
	}
}

/* Whether blank values prove the last reboot: see "Reboots" in docs/reliability.md. */
static bool has_witness(void)
{
	bool found = false;

	if (down_at < booted_at || has(WITH_START_VALUES) || sentinel.address || misled)
		return false;
	for (struct cell *cell = all_cells; cell; cell = cell->next) {
		if (!(cell->area->flags & PLAIN))
			continue;
		if (memory_is_fresh(cell->address))
			return false;
		found |= cell->remembered && !cell->diverged && cell->beliefs->value &&
			 !cell->beliefs->next;
	}
	return found;
}

/* Why the driver has to have restored the panel since it last started, or NULL. */
static const char *reason_to_restore(void)
{
	if (booted_at < rested_at || weather.fooled_at > rested_at)
		return NULL;
	if (redrawn_at > booted_at)
		return "a redraw succeeded";
	if (!scenario.restore)
		return NULL;
	if (scenario.mseries)
		return down_at > booted_at ? "the link came back" : NULL;
	if (reported_at > started_at || (reported_at > booted_at && asked_at > rested_at))
		return "the reboot was reported";
	if (sentinel.armed && scenario.heartbeat_ms)
		return "the sentinel is gone";
	if (greeted_at > booted_at && greeting_counts && greetings <= GREETINGS &&
	    weather.lost_at <= greeted_at && sentinel.set_at < rested_at)
		return "the panel greeted";
	return has_witness() ? "its variables are blank" : NULL;
}

static void check_cell(struct cell *cell, const char *reason)
{
	u64 value = memory_load(cell->address).number;
	bool fresh = memory_is_fresh(cell->address);
	/* With acks off, nothing shows that such a frame was lost. */
	bool unseen = !(cell->area->flags & READ_BACK) && !weather.acks_used &&
		      weather.lost_at >= restoring_since;

	if (cell->blurred || is_right(cell, value, NEVER))
		return;
	if (!fresh && reason && !unseen)
		fail("not-restored", "%06x holds %llx and not %llx, although %s", cell->address,
		     value, cell->beliefs->value, reason);
	if (fresh && !cell->diverged && !unseen && weather.fooled_at < rested_at)
		fail("diverged", "%06x holds %llx, and the driver was last told of %llx",
		     cell->address, value, cell->beliefs->value);
	cell->diverged = true;
}

/* The link is at rest. */
void reboot_check_converged(void)
{
	const char *reason = reason_to_restore();

	for (struct cell *cell = all_cells; cell; cell = cell->next)
		if (cell->remembered)
			check_cell(cell, reason);

	if (sentinel.address && scenario.heartbeat_ms && weather.fooled_at < rested_at &&
	    (!sentinel.mark || memory_load(sentinel.address).number != sentinel.mark))
		fail("unmarked", "the sentinel at %06x does not hold its mark", sentinel.address);
	sentinel.armed = sentinel.mark && memory_load(sentinel.address).number == sentinel.mark;
	unnoticed_boot &= reported_at < booted_at;
	rested_at = now;
	restoring_since = NEVER;
}
