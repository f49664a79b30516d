// SPDX-License-Identifier: GPL-2.0-only
/* smartlcd-bench: the driver against the wire's limit and against user-space senders. */
#include <sys/utsname.h>

#include "bench.h"

#define RUNS_MAX	100

static const struct {
	const char *name;
	void (*run)(void);
	const char *summary;
} rows[] = {
	{ "adjacent", bench_adjacent, "100 adjacent N16 in one batch" },
	{ "scattered", bench_scattered, "1000 scattered N16" },
	{ "latency", bench_latency, "the same with 16 ms of adapter latency" },
	{ "readback", bench_readback, "both with acks off" },
	{ "screen", bench_screen, "a screen of numbers and strings, with acks off" },
	{ "loss", bench_loss, "one frame lost near the end of a batch" },
	{ "noise", bench_noise, "1000 scattered N16 with 1% of frames lost" },
	{ "single", bench_single, "one synchronous write" },
	{ "pacing", bench_pacing, "a batch with pacing single" },
	{ "async", bench_async, "10,000 asynchronous writes to one variable" },
	{ "bitmap", bench_bitmap, "a random and a mostly blank bitmap" },
	{ "echo", bench_echo, "an echo behind bitmap rows, flash, reads and a restore" },
	{ "events", bench_events, "events while the line is saturated" },
	{ "stall", bench_stall, "a panel with a small buffer that stalls" },
	{ "draw", bench_draw, "200 M-Series drawing commands" },
	{ "scale", bench_scale, "ten times the batch, the variables and the panels" },
	{ "footprint", bench_footprint, "code, memory and wake-ups" },
};

static _Noreturn void show_help(FILE *out)
{
	fprintf(out, "usage: smartlcd-bench [-n RUNS] [ROW...]\n"
		"  -n RUNS    runs of each measurement, 1 to %d\n"
		"Without a row, measure all of these:\n", RUNS_MAX);
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		fprintf(out, "  %-10s %s\n", rows[i].name, rows[i].summary);
	exit(out == stdout ? 0 : 2);
}

static size_t find_row(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		if (!strcmp(rows[i].name, name))
			return i;
	fprintf(stderr, "smartlcd-bench: no row is called '%s'\n", name);
	show_help(stderr);
}

int main(int argc, char **argv)
{
	bool chosen[ARRAY_SIZE(rows)] = {};
	double start = clock_ms();
	struct utsname system;
	int option;

	while ((option = getopt(argc, argv, "hn:")) >= 0) {
		long long runs = option == 'n' ? to_number(optarg) : 0;

		if (runs < 1 || runs > RUNS_MAX)
			show_help(option == 'h' ? stdout : stderr);
		forced_runs = runs;
	}
	for (int i = optind; i < argc; i++)
		chosen[find_row(argv[i])] = true;
	if (lcd_missing(LCD_UART))
		die("%s", lcd_missing(LCD_UART));

	setvbuf(stdout, NULL, _IOLBF, 0);
	cpu_meter_open();
	uname(&system);
	printf("Linux %s on %s with %ld CPUs; simulated panels.\n", system.release, system.machine,
	       sysconf(_SC_NPROCESSORS_ONLN));
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		/* A row sends the same values whichever others are chosen. */
		srand48(1);
		if (chosen[i] || optind == argc)
			rows[i].run();
	}
	report_finish();
	printf("It took %.0f s.\n", (clock_ms() - start) / 1000);
	return 0;
}
