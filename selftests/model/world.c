// SPDX-License-Identifier: GPL-2.0-only
#include "callers.h"
#include "cell.h"
#include "driver.h"
#include "ledger.h"
#include "panel.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"
#include "world.h"

#define SPARE_N16	(AT_N16 + 0x6000)

static void poll_redraw(struct timer *timer);

static struct timer redraw_timer = { .fire = poll_redraw };
static s64 redraw_began = NEVER;
static u32 crossing_odds;
static const u32 names[] = { AT_N16, AT_N16 + 2, AT_N32, AT_STRINGS };

static void change_faults(void)
{
	u32 odds = one_in(3) ? 0 : spread(5, 2000);

	line_set_faults(odds, one_in(2) ? ~0ULL : random_bits() & random_bits());
}

static void change_memory(void)
{
	driver_starve(one_in(2) ? 0 : spread(3, 300));
}

static void outage(void)
{
	s64 time = spread(2 * MS, 8 * SEC);
	u32 kind = below(3);

	trace("== %s for %.3f s", kind == 0 ? "the cable is out" :
	      kind == 1 ? "the panel stalls" : "the tty takes nothing", seconds(time));
	verdict->faults++;
	if (kind == 0)
		line_unplug(now + time);
	else if (kind == 1)
		panel_stall(now + time);
	else
		line_hold(now + time);
}

static void reconnect(struct timer *timer)
{
	trace("== the adapter is back");
	driver_reconnect();
}

static void disconnect(void)
{
	static struct timer timer = { .fire = reconnect };
	s64 until = max(now + spread(10 * MS, 8 * SEC), timer.at == NEVER ? 0 : timer.at);

	trace("== the adapter is pulled out");
	verdict->faults++;
	line_unplug(until);
	driver_disconnect();
	timer_set(&timer, until);
}

static void reboot(void)
{
	panel_reboot(one_in(2) ? 0 : spread(10 * MS, 5 * SEC));
}

static void edit(u32 address)
{
	u8 bytes[128];
	u32 len = unique_value(address, bytes);

	if (panel_takes_touches() && !reboot_is_sentinel(address, NEVER))
		panel_edit(address, value_of(area_at(address), bytes, len));
}

/* The worst moment for an edit is too short to be hit by chance. */
static void edit_after_write(u32 address)
{
	if (crossing_odds && area_at(address)->flags & PLAIN && address < SPARE_N16 &&
	    one_in(crossing_odds))
		edit(address);
}

static void operate(void)
{
	if (scenario.mseries || one_in(4)) {
		u16 x = one_of(6, 0x15, 0x41, 170, 0x13e);

		if (panel_takes_touches())
			panel_touch(x, one_of(6, 0x15, 0x20, 0x3a));
	} else {
		edit(one_in(4) ? AT_PAGE : hot_address());
	}
}

/* Each of a few variables has a plain name and a volatile one, which come and go. */
static void rename_one(void)
{
	static u32 defined;
	u32 name = below(2 * ARRAY_SIZE(names)), address = names[name / 2];
	bool exists = defined & BIT(name);

	if (reboot_is_sentinel(address, NEVER))
		return;
	trace("== the %s name of %06x is %s", name % 2 ? "volatile" : "plain", address,
	      exists ? "deleted" : "defined");
	defined ^= BIT(name);
	driver_name(address, name % 2, exists ? -1 : 1);
}

static void move_sentinel(void)
{
	u32 address = one_of(0, SPARE_N16, SPARE_N16, AT_N16 + 4, AT_N16 + 6);
	int err;

	if (address && cell_get(address)->names)
		return;
	trace("== the sentinel is set to %06x", address);
	err = driver_set_sentinel(address);
	if (err)
		trace("   that is refused: %s", strerror(-err));
}

static void poll_redraw(struct timer *timer)
{
	int result = driver_redraw_result();

	if (result > 0) {
		timer_set(timer, now + 5 * MS);
		return;
	}
	trace("   the redraw ends: %s", strerror(-result));
	if (!result)
		reboot_redraw_succeeded(redraw_began);
	else
		reboot_redraw_failed(redraw_began);
	if (result && weather.disturbed_until < redraw_began && result != -EILSEQ &&
	    !ledger_page_was_contested(redraw_began, result))
		fail("needless-failure", "a redraw fails on a good line: %s", strerror(-result));
	redraw_began = NEVER;
}

static void redraw(void)
{
	if (world_is_redrawing())
		return;
	trace("== the admin asks for a restore");
	if (!driver_redraw()) {
		redraw_began = now;
		timer_set(&redraw_timer, now);
	}
}

bool world_is_redrawing(void)
{
	return redraw_began != NEVER;
}

/* Each happens in one episode out of @odds, and then up to about @most times. */
static struct happening {
	void (*happen)(void);
	enum feature feature;
	u32 odds;
	u32 most;
	s64 interval;
	struct timer timer;
} happenings[] = {
	{ .happen = change_faults, WITH_FAULTS, 1, 6 },
	{ .happen = change_memory, WITH_NO_MEMORY, 2, 4 },
	{ .happen = outage, WITH_OUTAGES, 2, 4 },
	{ .happen = disconnect, WITH_OUTAGES, 6, 2 },
	{ .happen = reboot, WITH_REBOOTS, 2, 3 },
	{ .happen = operate, WITH_OPERATOR, 1, 60 },
	{ .happen = callers_kill_one, WITH_KILLS, 1, 40 },
	{ .happen = rename_one, WITH_NAMES, 1, 20 },
	{ .happen = move_sentinel, WITH_SENTINEL, 5, 3 },
	{ .happen = redraw, WITH_REDRAW, 2, 2 },
};

static void happen(struct timer *timer)
{
	struct happening *happening = container_of(timer, struct happening, timer);

	happening->happen();
	timer_set(timer, now + between(1, 2 * happening->interval));
}

void world_init(void)
{
	panel_stored = edit_after_write;
	if (has(WITH_SENTINEL))
		driver_set_sentinel(SPARE_N16);
}

void world_start(s64 duration)
{
	for (u32 i = 0; i < ARRAY_SIZE(happenings); i++) {
		struct happening *each = &happenings[i];

		if (!has(each->feature) || !one_in(each->odds))
			continue;
		each->interval = duration / spread(1, each->most);
		each->timer.fire = happen;
		timer_set(&each->timer, now + between(0, each->interval));
	}
	if (has(WITH_OPERATOR) && !scenario.mseries && one_in(2))
		crossing_odds = spread(3, 100);
}

void world_stop(void)
{
	for (u32 i = 0; i < ARRAY_SIZE(happenings); i++)
		timer_set(&happenings[i].timer, NEVER);
	line_set_faults(0, 0);
	driver_starve(0);
	crossing_odds = 0;
}
