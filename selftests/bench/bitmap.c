// SPDX-License-Identifier: GPL-2.0-only
/* A whole 1024x768 bitmap, and how long it keeps another process's echo waiting. */
#include "bench.h"

#define ROW_BYTES	128

static uint8_t picture[SMARTLCD_MAX_BITMAP];

static void draw_random(struct work *work, struct lcd *lcd)
{
	(void)work;
	for (size_t i = 0; i < sizeof(picture); i++)
		picture[i] = lrand48();
	panel_blank(lcd, BITMAP_BASE, sizeof(picture));
}

/* A border, and five lines of "text" that are 512 by 16 pixels each. */
static void draw_mostly_blank(struct work *work, struct lcd *lcd)
{
	draw_random(work, lcd);
	for (size_t i = 0; i < sizeof(picture); i++) {
		size_t row = i / ROW_BYTES, column = i % ROW_BYTES;

		if (row % 128 < 16 && row >= 128 && column >= 32 && column < 96)
			continue;
		if (!row || i >= sizeof(picture) - ROW_BYTES)
			picture[i] = 0xff;
		else
			picture[i] = (column ? 0 : 0x80) | (column == ROW_BYTES - 1);
	}
	/* Blank bytes must arrive too, so they cannot be what the panel starts with. */
	for (size_t i = 0; i < sizeof(picture); i += 1021)
		must(sim_do(&lcd->sim, "write %zu 85", BITMAP_BASE + i));
}

static void send_bitmap(struct work *work, struct lcd *lcd, enum sender sender)
{
	(void)work;
	if (sender == DRIVER) {
		must(lcd_set_data(lcd->fd, BITMAP_BASE, picture, sizeof(picture)));
		return;
	}
	script_clear();
	script_bitmap(BITMAP_BASE, picture, sizeof(picture));
	must(script_play(lcd->tty, false, WAIT_MS));
}

static int count_wrong_bytes(struct work *work, struct lcd *lcd)
{
	(void)work;
	return panel_differences(lcd, BITMAP_BASE, picture, sizeof(picture), 1);
}

static void draw_beside_echoes(struct work *work, struct lcd *lcd)
{
	draw_random(work, lcd);
	if (lcd->fd >= 0)
		echoes_start(lcd);
}

static int count_lost_beside_echoes(struct work *work, struct lcd *lcd)
{
	if (lcd->fd >= 0)
		echoes_stop(lcd);
	return count_wrong_bytes(work, lcd);
}

void bench_bitmap(void)
{
	static struct work random = {
		.name = "Random bitmap, 98,304 bytes",
		.wire_bytes = sizeof(picture),
		.runs = { [DRIVER] = 1, [HAND_MERGED] = 1 },
		.prepare = draw_beside_echoes,
		.send = send_bitmap,
		.count_lost = count_lost_beside_echoes,
	};
	/* The user-space senders do not code, so what the picture shows is all one to them. */
	static struct work blank = {
		.name = "Mostly blank bitmap",
		.wire_bytes = sizeof(picture),
		.runs = { [DRIVER] = 1 },
		.prepare = draw_mostly_blank,
		.send = send_bitmap,
		.count_lost = count_wrong_bytes,
	};
	double speedup;

	work_run(&random);
	judge_line_share(&random, 90);

	work_run(&blank);
	speedup = work_ms(&random, DRIVER) / work_ms(&blank, DRIVER);
	report_target(blank.name, "5x as fast as the random one", speedup >= 5, "%.1fx", speedup);
	echoes_judge("An echo behind the random bitmap");
}
