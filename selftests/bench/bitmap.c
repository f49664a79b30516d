// SPDX-License-Identifier: GPL-2.0-only
/* A whole 1024x768 bitmap, and how long it keeps another process's echo waiting. */
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "bench.h"

#define ROW_BYTES	128
#define PIECE		512
#define ECHO_ADDRESS	N16_AT(0)

static uint8_t picture[SMARTLCD_MAX_BITMAP];

/* Shared with the process that echoes. */
static struct {
	atomic_bool stop;
	int last_value;
	struct samples ms;
} *echoes;
static pid_t echoer;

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
	size_t piece = sender == HAND_MERGED ? sizeof(picture) : PIECE;

	(void)work;
	if (sender == DRIVER) {
		must(lcd_set_data(lcd->fd, BITMAP_BASE, picture, sizeof(picture)));
		return;
	}
	script_clear();
	for (size_t at = 0; at < sizeof(picture); at += piece)
		script_bitmap(BITMAP_BASE + at, picture + at, piece);
	must(script_play(lcd->tty, sender == STOP_AND_WAIT, WAIT_MS));
}

static int count_wrong_bytes(struct work *work, struct lcd *lcd)
{
	(void)work;
	return panel_differences(lcd, BITMAP_BASE, picture, sizeof(picture), 1);
}

/* The pauses vary, so that the echoes do not fall into step with the pieces. */
static void echo_until_stopped(struct lcd *lcd)
{
	for (int value = 1; !echoes->stop; value++) {
		double start = clock_ms();

		must(lcd_echo(lcd, "vp/echo", "%d", value));
		sample_add(&echoes->ms, clock_ms() - start);
		echoes->last_value = value;
		usleep(lrand48() % 50000);
	}
}

static void send_beside_echoes(struct work *work, struct lcd *lcd, enum sender sender)
{
	if (sender == DRIVER) {
		must(lcd_echo(lcd, "new_vp", "echo %#x", ECHO_ADDRESS));
		echoes->stop = false;
		echoer = must(fork());
		if (!echoer) {
			echo_until_stopped(lcd);
			_exit(0);
		}
	}
	send_bitmap(work, lcd, sender);
	echoes->stop = true;
}

static int count_lost_beside_echoes(struct work *work, struct lcd *lcd)
{
	int lost = count_wrong_bytes(work, lcd), status;

	if (!echoer)
		return lost;
	if (waitpid(echoer, &status, 0) < 0 || status)
		die("the process that echoes failed");
	echoer = 0;
	return lost + (sim_number(&lcd->sim, "read %u", ECHO_ADDRESS) != echoes->last_value);
}

void bench_bitmap(void)
{
	static struct work random = {
		.name = "Random bitmap, 98,304 bytes",
		.wire_bytes = sizeof(picture),
		.runs = { 3, 1, 1, 1 },
		.prepare = draw_random,
		.send = send_beside_echoes,
		.count_lost = count_lost_beside_echoes,
	};
	/* The user-space senders do not code, so what the picture shows is all one to them. */
	static struct work blank = {
		.name = "Mostly blank bitmap",
		.wire_bytes = sizeof(picture),
		.runs = { [DRIVER] = 3 },
		.prepare = draw_mostly_blank,
		.send = send_bitmap,
		.count_lost = count_wrong_bytes,
	};
	double speedup;

	echoes = mmap(NULL, sizeof(*echoes), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS,
		      -1, 0);
	if (echoes == MAP_FAILED)
		die("out of memory");
	work_run(&random);
	judge_line_share(&random, 90);
	report_target(random.name, "Another process's echo takes at most 75 ms at p99",
		      percentile(&echoes->ms, 99) <= 75, "%.1f ms (median %.1f, of %u)",
		      percentile(&echoes->ms, 99), median(&echoes->ms), echoes->ms.count);
	munmap(echoes, sizeof(*echoes));

	work_run(&blank);
	speedup = work_ms(&random, DRIVER) / work_ms(&blank, DRIVER);
	report_target(blank.name, "5x faster than the random one", speedup >= 5, "%.1fx", speedup);
}
