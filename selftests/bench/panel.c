// SPDX-License-Identifier: GPL-2.0-only
/* The panel under test, and running one piece of work with each sender in turn. */
#include <sched.h>
#include <termios.h>

#include "bench.h"

/* The driver's own defaults, in place of those that the library gives tests. */
#define HEARTBEAT_MS	1000
#define TIMEOUT_MS	500

unsigned int forced_runs;

unsigned int runs_or(unsigned int usual)
{
	return forced_runs ?: usual;
}

void panel_open(struct lcd *lcd, struct lcd_config config)
{
	const struct sched_param priority = { .sched_priority = 1 };

	config.paced |= config.port == LCD_UART;
	config.baud = config.baud ?: BAUD;
	config.heartbeat_ms = HEARTBEAT_MS;
	config.timeout_ms = TIMEOUT_MS;
	must(lcd_prepare(lcd, &config));
	/* Some senders overrun it on purpose. What counts is its memory afterwards. */
	lcd->noisy = true;
	/* A real panel does not wait for the host's CPU. */
	if (config.paced && sched_setscheduler(lcd->sim.pid, SCHED_FIFO, &priority))
		die("cannot raise the simulator's priority: %m");
}

void driver_attach(struct lcd *lcd)
{
	must(lcd_attach(lcd, true));
	must(lcd_start(lcd));
	must(lcd_settle(lcd));
}

void driver_detach(struct lcd *lcd)
{
	/* Once a later command is answered, no heartbeat is left for the next sender to find. */
	must(lcd_echo(lcd, "heartbeat_ms", "0"));
	must(lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_BRIGHTNESS, 1));
	close(lcd->fd);
	lcd->fd = -1;
	must(lcd_detach(lcd));
}

void panel_blank(struct lcd *lcd, uint32_t address, size_t len)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/blank", lcd->sim.dir);
	fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
	if (fd < 0 || ftruncate(fd, len))
		die("%s: %m", path);
	close(fd);
	must(sim_do(&lcd->sim, "load vp %u %s", address, path));
}

int panel_differences(struct lcd *lcd, uint32_t address, const void *expected, size_t len,
		      size_t width)
{
	static char memory[SMARTLCD_MAX_BITMAP];
	int differences = 0;

	must(panel_peek(lcd, address, memory, len));
	for (size_t at = 0; at < len; at += width)
		differences += !!memcmp(memory + at, (const char *)expected + at, width);
	return differences;
}

void clear_line(struct lcd *lcd)
{
	must(sim_do(&lcd->sim, "set packet-timeout 1"));
	must(sim_wait(&lcd->sim, "get pending unsent = 0 0"));
	must(sim_do(&lcd->sim, "set packet-timeout 0"));
	while (lcd_poll(lcd->tty, POLLIN, 20) > 0)
		tcflush(lcd->tty, TCIFLUSH);
}

static void run_once(struct work *work, struct lcd *lcd, enum sender sender, struct result *result)
{
	unsigned int repeats = work->repeats ?: 1;
	struct stopwatch watch;
	long long bytes;
	int lost;

	clear_line(lcd);
	/* A new attach each time, so that the driver has learned nothing from the last run. */
	if (sender == DRIVER)
		driver_attach(lcd);
	work->prepare(work, lcd);
	must(sim_do(&lcd->sim, "clear"));

	stopwatch_start(&watch, lcd, 1);
	work->send(work, lcd, sender);
	stopwatch_stop(&watch, lcd, 1);

	bytes = must(sim_number(&lcd->sim, "get rx_bytes"));
	lost = work->count_lost(work, lcd);
	if (sender == DRIVER) {
		if (lost)
			die("%s: %d confirmed writes are missing", work->name, lost);
		driver_detach(lcd);
	}
	sample_add(&result->ms, watch.ms / repeats);
	sample_add(&result->cpu_ms, watch.cpu_ms / repeats);
	sample_add(&result->bytes, (double)bytes / repeats);
	sample_add(&result->lost, lost);
}

/* The senders take turns, so that a change in the machine's load touches them all. */
void work_run(struct work *work)
{
	struct lcd lcd;
	bool more = true;

	if (!work->config.paced)
		work->config.port = LCD_UART;
	panel_open(&lcd, work->config);
	for (unsigned int run = 0; more; run++) {
		more = false;
		for (enum sender sender = 0; sender < SENDERS; sender++) {
			if (!work->runs[sender] || run >= runs_or(work->runs[sender]))
				continue;
			run_once(work, &lcd, sender, &work->results[sender]);
			more = true;
		}
	}
	must(lcd_teardown(&lcd));

	for (enum sender sender = 0; sender < SENDERS; sender++)
		if (work->runs[sender])
			report_result(work->name, sender, &work->results[sender],
				      work_wire_ms(work));
}

double work_ms(struct work *work, enum sender sender)
{
	return median(&work->results[sender].ms);
}

double work_wire_ms(const struct work *work)
{
	return wire_ms(work->wire_bytes, work->config.baud ?: BAUD);
}

static void judge_ratio(struct work *work, const char *rival, double rival_ms, double most)
{
	double ms = work_ms(work, DRIVER);
	char target[64];

	snprintf(target, sizeof(target), "%gx %s", most, rival);
	report_target(work->name, target, ms <= most * rival_ms, "%.2fx (%.*f ms)", ms / rival_ms,
		      ms < 100, ms);
}

void judge_against_wire(struct work *work, double most)
{
	judge_ratio(work, "the wire time", work_wire_ms(work), most);
}

void judge_against_stop_and_wait(struct work *work, double most)
{
	judge_ratio(work, "the time of stop-and-wait", work_ms(work, STOP_AND_WAIT), most);
}

void judge_against_best(struct work *work)
{
	double best = work_ms(work, STOP_AND_WAIT);

	for (enum sender sender = UNPACED; sender < SENDERS; sender++)
		if (work->runs[sender] && work_ms(work, sender) < best)
			best = work_ms(work, sender);
	judge_ratio(work, "the best sender's time", best, AS_GOOD_AS);
}

void judge_line_share(struct work *work, int least)
{
	double percent = 100 * work_wire_ms(work) / work_ms(work, DRIVER);
	char target[32];

	snprintf(target, sizeof(target), "%d%% of the line", least);
	report_target(work->name, target, percent >= least, "%.1f%%", percent);
}
