// SPDX-License-Identifier: GPL-2.0-only
#include <linux/smartlcd.h>

#include "callers.h"
#include "driver.h"
#include "ledger.h"
#include "panel.h"
#include "progress.h"
#include "scenario.h"
#include "speed.h"

#define N16_FRAME	12
#define ACK_BYTES	2
/* The fewest that write and verify it. */
#define SCREEN_BYTES	394
#define REPEATS		10

#define WIRE_MS(bytes)		((bytes) * 10000 / 115200)
#define SHARE(count, percent)	WIRE_MS((count) * N16_FRAME * 100 / (percent))
#define IN_TURN(count)		WIRE_MS((count) * (N16_FRAME + ACK_BYTES))

/*
 * A @count of 0 is a screen. @lost is a frame's place in the batch, and @loss_odds any frame's.
 * @most_ms bounds every run, or their mean where the losses are random.
 */
static const struct row {
	const char *name;
	u32 most_ms;
	u32 count;
	bool acks_off;
	s64 latency;
	u32 lost;
	u32 loss_odds;
	s64 stall;
	u8 pacing;
} rows[] = {
	{ "1000 scattered N16", SHARE(1000, 90), .count = 1000 },
	{ "  with 16 ms of latency", SHARE(1000, 85), 1000, .latency = 16 * MS },
	{ "  with 1% of frames lost", SHARE(1000, 70), 1000, .loss_odds = 100 },
	{ "  with pacing single", IN_TURN(1000) * 11 / 10, 1000, .pacing = SMARTLCD_PACING_SINGLE },
	{ "  with acks off", SHARE(1000, 88), 1000, .acks_off = true },
	{ "  with acks off and 16 ms of latency", SHARE(1000, 80), 1000, true, .latency = 16 * MS },
	{ "  with acks off and 1% of frames lost", SHARE(1000, 70), 1000, true, .loss_odds = 100 },
	{ "300 scattered N16", SHARE(300, 90), .count = 300 },
	{ "  with one lost near the end", SHARE(300, 90) + 100, 300, .lost = 300 },
	{ "  into a stall of 400 ms", SHARE(300, 90) + 400 + 150, 300, .stall = 400 * MS },
	{ "1 N16 that is lost", 100, 1, .lost = 1 },
	{ "  with acks off", 100, 1, true, .lost = 1 },
	{ "1 N16 with 100 ms of latency", 105, 1, .latency = 100 * MS },
	{ "30 N16, 6 N32 and 4 strings, acks off", WIRE_MS(SCREEN_BYTES * 115 / 100),
	  .acks_off = true },
};

const u32 speed_rows = ARRAY_SIZE(rows);

static void add_writes(struct call *call, u32 address, u32 count, u32 step)
{
	u8 bytes[128];

	for (u32 i = 0; i < count; i++, address += step) {
		u32 len = min(unique_value(address, bytes), 8U);

		call->ops[call->count] = op_new(OP_WRITE, address, 1, len);
		memcpy(call->ops[call->count++]->data, bytes, len);
	}
}

static s64 time_batch(const struct row *row, struct file *file)
{
	static struct op *ops[SMARTLCD_MAX_ITEMS];
	struct call call = { .file = file, .ops = ops };
	s64 began = now;

	add_writes(&call, AT_N16, row->count, 4);
	if (!row->count) {
		add_writes(&call, AT_N16, 12, 2);
		add_writes(&call, AT_N16 + 1024, 10, 2);
		add_writes(&call, AT_N16 + 2048, 8, 4);
		add_writes(&call, AT_N32, 3, 4);
		add_writes(&call, AT_N32 + 2048, 3, 4);
		add_writes(&call, AT_STRINGS + 128, 4, 128);
	}
	if (row->stall)
		panel_stall(now + row->stall);
	line_lose_frames(row->lost, row->loss_odds);
	call.pending = call.count;
	if (driver_submit(&call))
		fail("needless-failure", "the batch is refused");
	while (call.pending)
		sim_step(NEVER);
	if (call.failed)
		fail("needless-failure", "%u writes fail", call.failed);
	driver_finish(&call);
	line_lose_frames(0, 0);
	return now - began;
}

void speed_measure(u32 number)
{
	const struct row *row = &rows[number - 1];
	struct file *file = file_new();
	s64 time = 0, worst = 0, took;
	u64 bytes = 0;

	scenario = (struct scenario){
		.features = BIT(WITH_TOPWAY), .baud = 115200, .byte_time = 10 * SEC / 115200,
		.latency = row->latency, .tty_room = 4096, .tick = 4 * MS,
		.framing = SMARTLCD_FRAMING_BASIC, .acks = !row->acks_off,
		.rx_buffer = row->stall ? 256 : 32768,
		.timeout_ms = 500, .heartbeat_ms = 1000, .window = 1280, .bitmap_chunk = 512,
		.pacing = row->pacing, .restore = true,
	};
	panel_start(&topway);
	callers_init();
	driver_start();
	driver_open(file);

	for (u32 i = 0; i < REPEATS; i++) {
		/* Not in step with the heartbeat. */
		sim_run_until(now + 3300 * MS);
		bytes -= line_bytes_written;
		took = time_batch(row, file);
		time += took;
		worst = max(worst, took);
		bytes += line_bytes_written;
	}
	printf("# %2u %-40s %7.1f ms, at worst %6.1f; %5llu bytes", number, row->name,
	       (double)time / REPEATS / MS, (double)worst / MS, bytes / REPEATS);
	if (row->count)
		printf(" %5.1f%% of the line",
		       100.0 * wire_time(REPEATS * row->count * N16_FRAME) / time);
	putchar('\n');
	if ((row->loss_odds ? time / REPEATS : worst) > row->most_ms * MS)
		fail("slow", "it may take %u ms", row->most_ms);
}
