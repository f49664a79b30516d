// SPDX-License-Identifier: GPL-2.0-only
/* How soon a reader wakes for a touch while the line is kept full. */
#include <signal.h>
#include <sys/wait.h>

#include "bench.h"

#define EVENTS		250
/* Shares no factor with the scheduler's tick. */
#define PERIOD_MS	7
#define LOAD_ITEMS	1000
#define SILENCE_MS	2000
#define TOUCH_BYTES	10
#define READ_COUNT	250

struct latencies {
	struct samples total;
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

static void listen_to_driver(struct lcd *lcd, double *woke)
{
	struct smartlcd_event event;

	while (!woke[EVENTS - 1] && !lcd_next_event(lcd->fd, &event, SILENCE_MS))
		if (event.type == SMARTLCD_EVENT_TOUCH && event.touch.x < EVENTS)
			woke[event.touch.x] = clock_ms();
}

static void ask_for_numbers(int tty)
{
	static const uint8_t frame[] = {
		0xaa, 0x83, 0x00, 0x08, 0x00, 0x00, READ_COUNT, 0xcc, 0x33, 0xc3, 0x3c,
	};

	if (write(tty, frame, sizeof(frame)) != sizeof(frame))
		die("the tty failed: %m");
}

/* The length of the ack, touch or reply that begins with these two bytes. */
static size_t item_len(const uint8_t *bytes)
{
	if (bytes[0] == ':')
		return 2;
	if (bytes[0] != 0xaa)
		die("the reader of the raw tty is out of step");
	return bytes[1] == 0x73 ? TOUCH_BYTES : RUN_FRAME_BYTES + 2 * READ_COUNT;
}

/* The best that user space can do: one process, which keeps two reads on their way. */
static void listen_to_tty(struct lcd *lcd, double *woke)
{
	uint8_t bytes[4096];
	size_t len = 0;

	ask_for_numbers(lcd->tty);
	ask_for_numbers(lcd->tty);
	while (!woke[EVENTS - 1] && must(lcd_poll(lcd->tty, POLLIN, SILENCE_MS))) {
		ssize_t got = read(lcd->tty, bytes + len, sizeof(bytes) - len);
		double now = clock_ms();
		size_t at = 0;

		len += got > 0 ? got : 0;
		while (len - at >= 2 && len - at >= item_len(bytes + at)) {
			if (bytes[at] == ':')
				ask_for_numbers(lcd->tty);
			else if (bytes[at + 1] == 0x73)
				woke[(bytes[at + 2] << 8 | bytes[at + 3]) % EVENTS] = now;
			at += item_len(bytes + at);
		}
		len -= at;
		memmove(bytes, bytes + at, len);
	}
}

/* Event n is a touch at x = n, and the simulator knows when it wrote each one's last byte. */
static void time_events(struct lcd *lcd, void (*listen)(struct lcd *lcd, double *woke),
			const char *busy_counter, struct latencies *latencies)
{
	double woke[EVENTS] = {}, start = clock_ms();
	long long bytes = must(sim_number(&lcd->sim, "get %s", busy_counter));
	const char *ticks;
	char *end;

	must(sim_do(&lcd->sim, "ticker %d %d", PERIOD_MS, EVENTS));
	listen(lcd, woke);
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

static void time_driver(struct lcd *lcd, bool reads, struct latencies *latencies)
{
	pid_t loader;
	int status;

	driver_attach(lcd);
	loader = must(fork());
	if (!loader)
		saturate(lcd, reads);
	must(sim_wait(&lcd->sim, "get vp_writes >= %d", reads ? LOAD_ITEMS : 1));
	time_events(lcd, listen_to_driver, reads ? "tx_bytes" : "rx_bytes", latencies);
	must(sim_wait(&lcd->sim, "writes %u > 0", load[LOAD_ITEMS - 1].address));
	kill(loader, SIGKILL);
	if (waitpid(loader, &status, 0) < 0 || !WIFSIGNALED(status))
		die("the process that loads the line failed");
	driver_detach(lcd);
	if (count_lost_numbers(lcd, load, LOAD_ITEMS))
		die("writes beside events were lost");
}

/* The driver and the raw tty take turns. */
static void run_under_load(const char *name, bool reads)
{
	static struct latencies driver, raw;
	struct lcd lcd;
	double p99;

	memset(&driver, 0, sizeof(driver));
	memset(&raw, 0, sizeof(raw));
	choose_numbers(load, LOAD_ITEMS, reads ? LOAD_ITEMS : 1);
	panel_open(&lcd, (struct lcd_config){ .port = LCD_UART });
	for (unsigned int run = 0; run < runs_or(4); run++) {
		clear_line(&lcd);
		time_driver(&lcd, reads, &driver);
		if (reads)
			time_events(&lcd, listen_to_tty, "tx_bytes", &raw);
	}
	clear_line(&lcd);
	must(lcd_teardown(&lcd));

	p99 = percentile(&driver.total, 99);
	report_target(name, "None lost", !driver.lost, "%d of %u, with the line %.0f%% busy",
		      driver.lost, driver.total.count + driver.lost, median(&driver.busy_percent));
	if (reads)
		report_target(name, "1.03x a raw reader's delay at p99",
			      p99 <= AS_GOOD_AS * percentile(&raw.total, 99),
			      "%.2fx (%.2f ms; medians %.2f and %.2f)",
			      p99 / percentile(&raw.total, 99), p99, median(&driver.total),
			      median(&raw.total));
	else
		report_target(name, "5 ms to the reader at p99", p99 <= 5, "%.2f ms (median %.2f)",
			      p99, median(&driver.total));
}

void bench_events(void)
{
	run_under_load("Events during writes", false);
	run_under_load("Events during reads", true);
}
