// SPDX-License-Identifier: GPL-2.0-only
/*
 * A run is a few episodes. In each, callers work while things go wrong; then the
 * faults stop, and later the callers; the link must come to rest, with the panel
 * holding the right values, and stay quiet.
 */
#include "callers.h"
#include "driver.h"
#include "ledger.h"
#include "panel.h"
#include "progress.h"
#include "reboot.h"
#include "run.h"
#include "scenario.h"
#include "weather.h"
#include "world.h"

#define CHECK_PERIOD	(250 * MS)
/* A panel can swallow a whole bitmap, and a link that is down sends filler only now and then. */
#define WEDGE_BYTES	(40 * 100000)
#define HEARTBEAT_BYTES	80

/* The wire's buffer, as large as a bitmap in one piece; and the tables of the settings. */
#define BASE_MEMORY	(160 * 1024)
#define COLOR_MEMORY	(2048 * 1024)
#define QUEUE_MEMORY	(10 * 1024 * 1024)

static void check_often(struct timer *timer)
{
	progress_check(driver_is_up());
	callers_check();
	if (driver_memory() > QUEUE_MEMORY + COLOR_MEMORY + BASE_MEMORY)
		fail("memory", "%zu KiB are in use", driver_memory() / 1024);
	timer_set(timer, now + (callers_have_ended() ? 4 : 1) * CHECK_PERIOD);
}

static struct timer checker = { .fire = check_often };

static bool is_busy(void)
{
	return !callers_have_ended() || progress_backlog() || world_is_redrawing() ||
	       driver_is_restoring() || now <= weather.reported_at;
}

/* Long enough for a heartbeat to find a reboot, and then with nothing left to do. */
static void come_to_rest(void)
{
	s64 limit = max(now, weather.disturbed_until) + 30 * SEC + 4 * recovery_time() +
		    8 * progress_backlog() + 4 * progress_restore_time() - weather.paused;
	s64 quiet = 2 * scenario.heartbeat_ms * MS + SEC, busy_at = now;

	if (weather.lost_at != LONG_AGO)
		limit += wire_time(WEDGE_BYTES);
	while (now < max(busy_at, progress_last_store()) + quiet) {
		if (is_busy() || is_disturbed() || !driver_is_up())
			busy_at = now;
		if (now - weather.paused > limit && !is_hindered())
			fail("never-ends", "the link does not come to rest");
		if (now - weather.paused > 2 * limit) {
			fail(driver_is_restoring() ? "endless-restore" : "never-ends",
			     "the link does not come to rest");
			break;
		}
		sim_run_until(now + CHECK_PERIOD);
	}
}

static void check_memory(void)
{
	size_t bound = BASE_MEMORY, colors = 0;
	static u8 seen[AT_END >> 8];
	static size_t blocks;

	for (struct cell *cell = all_cells; cell; cell = cell->next) {
		colors += cell->area->first == AT_COLORS;
		blocks += cell->address < AT_FLASH && !seen[cell->address >> 8];
		seen[cell->address >> 8] = true;
	}
	bound += 512 * blocks + min(colors * 2048, (size_t)COLOR_MEMORY);
	if (driver_memory() > bound && weather.fooled_at == LONG_AGO)
		fail("memory", "%zu KiB are in use at rest, with %zu colours; the bound is %zu KiB",
		     driver_memory() / 1024, colors, bound / 1024);
}

static void stay_idle(void)
{
	s64 period = scenario.heartbeat_ms * MS, time = spread(1, 200) * (period ?: SEC);
	u64 bytes = line_bytes_written, wakeups = driver_wakeups;
	u64 beats = period ? time / period + 2 : 0;

	sim_run_until(now + time);
	bytes = line_bytes_written - bytes;
	wakeups = driver_wakeups - wakeups;
	if (!is_hindered() && (bytes > beats * HEARTBEAT_BYTES || wakeups > 8 * beats + 2))
		fail("restless", "idle for %.3f s, the link sends %llu bytes and wakes %llu times",
		     seconds(time), bytes, wakeups);
}

static void rest_and_check(void)
{
	come_to_rest();
	trace("== at rest");
	if (weather.disturbed_until == LONG_AGO && weather.acks_used != scenario.acks)
		fail("wrong-acks", "the driver takes acks to be %s", scenario.acks ? "off" : "on");
	ledger_check_at_rest();
	reboot_check_converged();
	check_memory();
}

static void work(void)
{
	s64 duration = spread(500 * MS, 20 * SEC);

	trace("== an episode of %.3f s begins", seconds(duration));
	callers_start();
	world_start(duration);
	sim_run_until(now + duration);
	world_stop();
}

static void episode(void)
{
	work();
	/* The load goes on, to show that it is served again. */
	if (is_disturbed() && one_in(6))
		sim_run_until(min(weather.hindered_until, now + 30 * SEC) + 3 * SEC);
	callers_stop();
	rest_and_check();
	stay_idle();
}

static void end(void)
{
	if (one_in(2))
		work();
	callers_stop();
	if (one_in(2))
		rest_and_check();

	trace("== detached");
	disturb(now);
	timer_set(&checker, NEVER);
	driver_end();
	sim_run_until(now + MS);
	if (!callers_have_ended() || progress_backlog())
		fail("never-ends", "a call outlives the driver");
	if (driver_memory())
		fail("leak", "%zu bytes are never freed", driver_memory());
}

void run_seed(u64 seed, u32 allowed, bool verbose)
{
	random_seed(seed);
	scenario_choose(allowed);
	if (verbose)
		scenario_print();
	panel_start(scenario.mseries ? &mseries : &topway);
	callers_init();
	driver_start();
	world_init();
	hinder(now);
	timer_set(&checker, now);

	if (!one_in(4))
		rest_and_check();
	for (int episodes = between(1, 4); episodes; episodes--)
		episode();
	end();
}
