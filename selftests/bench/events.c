// SPDX-License-Identifier: GPL-2.0-only
/* How soon a reader wakes for a touch while another process keeps the line full. */
#include <signal.h>
#include <sys/wait.h>

#include "bench.h"

#define EVENTS		500
/* Shares no factor with the scheduler's tick. */
#define PERIOD_MS	13
#define LOAD_ITEMS	1000
#define SILENCE_MS	2000

struct latencies {
	struct samples total;
	struct samples in_kernel;	/* from the driver's timestamp */
	struct samples busy_percent;
	int lost;
};

static struct smartlcd_item load[LOAD_ITEMS];

static _Noreturn void saturate(struct lcd *lcd, bool reads)
{
	int fd = must(lcd_open(lcd, O_RDWR));

	must(lcd_write(fd, load, LOAD_ITEMS, 0));
	for (;;) {
		for (int i = 0; reads && i < LOAD_ITEMS; i++)
			load[i].value = 0;
		must(reads ? lcd_read(fd, load, LOAD_ITEMS) : lcd_write(fd, load, LOAD_ITEMS, 0));
	}
}

/* Event n is a touch at x = n, and the simulator knows when it wrote each one's last byte. */
static void time_events(struct lcd *lcd, const char *busy_counter, struct latencies *latencies)
{
	double woke[EVENTS] = {}, start = clock_ms();
	long long bytes = must(sim_number(&lcd->sim, "get %s", busy_counter));
	struct smartlcd_event event;
	const char *ticks;
	char *end;

	must(sim_do(&lcd->sim, "ticker %d %d", PERIOD_MS, EVENTS));
	while (!woke[EVENTS - 1] && !lcd_next_event(lcd->fd, &event, SILENCE_MS)) {
		double now = clock_ms();

		if (event.type != SMARTLCD_EVENT_TOUCH || event.touch.x >= EVENTS)
			continue;
		woke[event.touch.x] = now;
		sample_add(&latencies->in_kernel, now - event.timestamp_ns / 1e6);
	}
	bytes = must(sim_number(&lcd->sim, "get %s", busy_counter)) - bytes;
	sample_add(&latencies->busy_percent, 100 * wire_ms(bytes, BAUD) / (clock_ms() - start));

	ticks = sim_text(&lcd->sim, "ticks");
	for (int i = 0; i < EVENTS; i++, ticks = end) {
		double written = strtod(ticks, &end) / 1e6;

		if (woke[i])
			sample_add(&latencies->total, woke[i] - written);
		else
			latencies->lost++;
	}
}

static void run_under_load(const char *name, bool reads)
{
	static struct latencies latencies;
	struct lcd lcd;
	pid_t loader;
	int status;

	memset(&latencies, 0, sizeof(latencies));
	choose_numbers(load, LOAD_ITEMS, reads ? LOAD_ITEMS : 1);
	panel_open(&lcd, (struct lcd_config){ .port = LCD_UART });
	driver_attach(&lcd);
	loader = must(fork());
	if (!loader)
		saturate(&lcd, reads);
	must(sim_wait(&lcd.sim, "get vp_writes >= %d", LOAD_ITEMS));
	for (unsigned int run = 0; run < runs_or(2); run++)
		time_events(&lcd, reads ? "tx_bytes" : "rx_bytes", &latencies);
	kill(loader, SIGKILL);
	if (waitpid(loader, &status, 0) < 0 || !WIFSIGNALED(status))
		die("%s: the process that loads the line failed", name);
	if (count_lost_numbers(&lcd, load, LOAD_ITEMS))
		die("%s: writes were lost", name);
	must(lcd_teardown(&lcd));

	report_target(name, "None lost", !latencies.lost, "%d of %u lost; the line was %.0f%% busy",
		      latencies.lost, latencies.total.count + latencies.lost,
		      median(&latencies.busy_percent));
	report_target(name, "5 ms from last byte to reader at p99",
		      percentile(&latencies.total, 99) <= 5,
		      "%.2f ms (median %.2f; p99 from the driver's timestamp %.2f)",
		      percentile(&latencies.total, 99), median(&latencies.total),
		      percentile(&latencies.in_kernel, 99));
}

void bench_events(void)
{
	run_under_load("Events during writes", false);
	run_under_load("Events during reads", true);
}
