// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "progress.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"

/* A frame without its data, and the shortest that a caller can keep the line busy with. */
#define ENVELOPE	16
#define SHORT_FRAME	12
/* How far the driver runs ahead of the wire, apart from its timer's lateness. */
#define LEAD		(8 * MS)
/* A write shares its fence with a quarter of the window, but for no longer than this. */
#define BURST		(50 * MS)
#define HEARTBEATS_IN_A_ROW	3
/* Frames that quirks may cost: ten to learn them, and five for each lease that can run out. */
#define LESSONS		(10 + 5 * 5)
#define LESSONS_A_MINUTE	8

static struct file **files;
static u32 file_count, busy_files, most_busy_files;
static s64 backlog, remembered_cost, stored_at = LONG_AGO;
static s64 heartbeat_at, heartbeat_paused;
static u32 heartbeats_in_a_row, lessons;

struct file *file_new(void)
{
	struct file *file = calloc(1, sizeof(*file));

	INIT_LIST_HEAD(&file->ops);
	file->id = file_count;
	files = realloc(files, ++file_count * sizeof(*files));
	files[file->id] = file;
	return file;
}

static bool is_pipelined(void)
{
	return !scenario.mseries && !(scenario.features & ALL_QUIRKS) && scenario.window >= 512 &&
	       scenario.pacing != SMARTLCD_PACING_SINGLE && weather.lost_at == LONG_AGO;
}

/* Callers share the line by bytes, so each byte may have to wait for one of the slowest kind. */
static s64 time_for(s64 bytes)
{
	s64 wait = is_pipelined() ? scenario.think_time + round_trip() / 8 : round_trip();

	return bytes * (2 * scenario.byte_time + wait / SHORT_FRAME);
}

static s64 cost_of(const struct op *op)
{
	const struct area *area = area_at(op->address);
	s64 bytes = op->len + ENVELOPE, cost = 0;

	if (op->kind == OP_READ || op->kind == OP_FILL)
		bytes += op->count * (area->width ? area->width + (op->kind == OP_FILL) * 16 : 160);
	if (op->kind == OP_APPEND)
		bytes = op->count * 2 * ENVELOPE;
	if (scenario.mseries)
		bytes += area->width ? 0 : 64;
	bytes += bytes / 2;
	if (!weather.acks_used && area->flags & READ_BACK)
		bytes *= 2;
	/* It starts when all before it is confirmed, which others' frames hold up. */
	if (op->group == GROUP_BARRIER || list_is_first(&op->node, &op->file->ops) ||
	    list_prev_entry(op, node)->epoch != op->epoch)
		cost = 2 * round_trip() + LEAD + 2 * scenario.tick +
		       wire_time(weather.longest_frame);
	return cost + time_for(bytes);
}

/* Housekeeping may take as much of the line as all callers together. */
static s64 with_housekeeping(s64 time)
{
	s64 beat = 4 * round_trip() + wire_time(80);

	if (!scenario.heartbeat_ms)
		return time;
	return time + min(time, time / (scenario.heartbeat_ms * MS / 2) * beat) + beat;
}

/* What is in the tty, a turn for each other caller and for housekeeping, and the call itself. */
static s64 small_call_time(void)
{
	s64 turn = wire_time(weather.longest_frame) + round_trip();

	if (!weather.acks_used)
		turn += is_pipelined() ? round_trip() : turn;
	/* Slow commands are short, so two may fit in a caller's share. */
	return LEAD + 3 * scenario.tick + (most_busy_files + 1) * turn +
	       2 * (max(most_busy_files, 2U) - 1) * weather.longest_pause +
	       5 * round_trip() + wire_time(200) + min(wire_time(scenario.window / 4), BURST) +
	       scenario.think_time * (min(scenario.window, 4096U) / SHORT_FRAME);
}

void progress_queued(struct op *op)
{
	struct file *file = op->file;

	if (list_is_singular(&file->ops) && !busy_files++)
		heartbeats_in_a_row = 0;
	most_busy_files = max(most_busy_files, busy_files);
	op->cost = cost_of(op);
	file->backlog += op->cost;
	file->entangled += op->entangled;
	backlog += op->cost;
	op->waits_since = now - weather.paused;
	op->allowance = file->entangled ? backlog : file->backlog;
	if (op->kind != OP_READ && area_at(op->address)->flags & RESTORED)
		for (u32 i = 0; i < op->count; i++)
			if (!op->stamps[i].cell->beliefs &&
			    list_is_singular(&op->stamps[i].cell->stamps))
				remembered_cost += op->cost / op->count +
						   op->graph_size * time_for(2) +
						   (op->kind == OP_FILL ? time_for(op->len) : 0);
}

/* The address has been waiting since @old was queued. */
void progress_replaced(struct op *old, struct op *op)
{
	op->waits_since = old->waits_since;
	op->allowance = old->allowance;
}

/* The time since @since, on the clock that slow commands stop, that counts against the driver. */
static s64 waited(s64 since)
{
	since = max(since, weather.hindered_until - weather.paused_when_hindered);
	return now - weather.paused - since;
}

static void check_op(struct op *op)
{
	s64 wait = waited(op->waits_since), bound;

	if (wait <= op->allowance)
		return;
	bound = with_housekeeping(op->allowance * most_busy_files) + small_call_time();
	if (wait > bound)
		fail("starved", "%06x, for file %u's #%llu, has waited %.3f s; its bound is %.3f s",
		     op->address, op->file->id, op->seq, seconds(wait), seconds(bound));
}

void progress_ended(struct op *op)
{
	struct file *file = op->file;

	check_op(op);
	file->backlog -= op->cost;
	file->entangled -= op->entangled;
	backlog -= op->cost;
	busy_files -= list_is_singular(&file->ops);
}

s64 progress_backlog(void)
{
	return backlog;
}

s64 progress_restore_time(void)
{
	s64 pictures = scenario.mseries ? 8 * scenario.picture_time : scenario.page_time;

	return with_housekeeping(remembered_cost + time_for(4096) + pictures);
}

void progress_restore_may_begin(void)
{
	hinder(max(now, weather.disturbed_until) + progress_restore_time());
}

void progress_served(void)
{
	heartbeats_in_a_row = 0;
}

void progress_stored(void)
{
	stored_at = now;
}

s64 progress_last_store(void)
{
	return stored_at;
}

void progress_heartbeat(void)
{
	heartbeat_at = now - weather.paused;
}

/* On the wire, a heartbeat cannot be told from a poll or a fence. */
void progress_heartbeat_began(void)
{
	if (is_hindered() || !busy_files || weather.paused != heartbeat_paused)
		heartbeats_in_a_row = 0;
	heartbeat_paused = weather.paused;
	if (++heartbeats_in_a_row > HEARTBEATS_IN_A_ROW + (u32)(small_call_time() / 4 /
				   max(scenario.heartbeat_ms * MS, 2 * round_trip() + 1)))
		fail("housekeeping", "%u heartbeats in a row, while callers wait",
		     heartbeats_in_a_row);
}

/* The panel, by its nature, has missed or ignored a frame. */
void progress_unheard(bool slow, bool ack_owed)
{
	if (slow && ack_owed && weather.acks_used && !is_disturbed() && !is_hindered())
		fail("impatient", "bytes follow a slow command before its ack");
	/* A restore of what the panel still holds reads back right, and so teaches nothing. */
	if (!slow && !is_disturbed() && (weather.acks_used || !reboot_may_restore()) &&
	    ++lessons > LESSONS + LESSONS_A_MINUTE * now / (60 * SEC))
		fail("never-learns", "the panel's quirk has cost %u frames", lessons);
	hinder(now);
}

void progress_check_small_call(s64 began, const char *what)
{
	s64 wait = now - max(began, weather.hindered_until);

	if (wait > small_call_time())
		fail("slow-echo", "%s has waited %.3f s behind others; its bound is %.3f s", what,
		     seconds(wait), seconds(small_call_time()));
}

void progress_check(bool link_up)
{
	s64 period = scenario.heartbeat_ms * MS;
	struct op *op;

	if (is_hindered())
		return;
	if (!link_up)
		fail("stays-down", "the link is not up, long after the last fault");
	/* M-Series answers show as much as its heartbeat would. */
	if (period && !scenario.mseries &&
	    waited(heartbeat_at) > period + 2 * small_call_time() + wire_time(scenario.window))
		fail("no-heartbeat", "none for %.3f s, with heartbeat_ms %u",
		     seconds(waited(heartbeat_at)), scenario.heartbeat_ms);
	for (u32 i = 0; i < file_count && busy_files; i++)
		list_for_each_entry(op, &files[i]->ops, node)
			check_op(op);
	if (!busy_files)
		most_busy_files = 0;
}
