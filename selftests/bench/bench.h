/* SPDX-License-Identifier: GPL-2.0-only */
/* The benchmark. docs/performance.md describes its method. Times are in milliseconds. */
#ifndef BENCH_H
#define BENCH_H

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/traffic.h"

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof((array)[0]))
#define BAUD			115200
#define SAMPLES_MAX		4096
/* Of the best that user space does, where the emulator hides the wire's limit. */
#define AS_GOOD_AS		1.03

enum sender { DRIVER, STOP_AND_WAIT, UNPACED, HAND_MERGED, SENDERS };

/* measure.c */
struct samples {
	unsigned int count;
	double values[SAMPLES_MAX];
};

struct stopwatch {
	double ms;
	double cpu_ms;
};

void sample_add(struct samples *samples, double value);
double percentile(struct samples *samples, unsigned int percent);
double median(struct samples *samples);
double clock_ms(void);
double wire_ms(double bytes, unsigned int baud);
void cpu_meter_open(void);
/* The CPU time is that of every task but the simulators of these @count panels. */
void stopwatch_start(struct stopwatch *watch, const struct lcd *lcds, unsigned int count);
void stopwatch_stop(struct stopwatch *watch, const struct lcd *lcds, unsigned int count);

/* report.c */
struct result {
	struct samples ms;
	struct samples cpu_ms;
	struct samples bytes;
	struct samples lost;
};

PRINTF_LIKE(1, 2) _Noreturn void die(const char *fmt, ...);
/* Returns @value, unless it is a negative errno. */
#define must(call)	must_succeed(call, #call)
long long must_succeed(long long value, const char *what);
void report_result(const char *work, enum sender sender, struct result *result, double wire);
PRINTF_LIKE(4, 5) void report_target(const char *work, const char *target, bool met,
				     const char *measured, ...);
void report_finish(void);

/* panel.c */
void panel_open(struct lcd *lcd, struct lcd_config config);
void driver_attach(struct lcd *lcd);
void driver_detach(struct lcd *lcd);
/* Leave nothing of the sender before: no half frame in the panel and no answer on its way. */
void clear_line(struct lcd *lcd);
void panel_blank(struct lcd *lcd, uint32_t address, size_t len);
/* How many units of @width bytes differ between variable memory and @expected. */
int panel_differences(struct lcd *lcd, uint32_t address, const void *expected, size_t len,
		      size_t width);

/**
 * struct work - something that every sender does to one panel
 * @name: for the report
 * @config: the panel. It is on the UART, or on a pty if it asks to be paced
 * @wire_bytes: what the work itself puts on the line, to compare times with
 * @runs: for each sender; 0 leaves it out
 * @repeats: how often one run does it, if more than once. Figures are for one
 * @prepare: chooses new values and blanks the panel; not timed
 * @send: returns once all is confirmed, or nothing more will be
 * @count_lost: compares the panel with what was sent
 * @results: out
 */
struct work {
	const char *name;
	struct lcd_config config;
	unsigned int wire_bytes;
	unsigned int runs[SENDERS];
	unsigned int repeats;
	void (*prepare)(struct work *work, struct lcd *lcd);
	void (*send)(struct work *work, struct lcd *lcd, enum sender sender);
	int (*count_lost)(struct work *work, struct lcd *lcd);
	struct result results[SENDERS];
};

extern unsigned int forced_runs;
unsigned int runs_or(unsigned int usual);
void work_run(struct work *work);
double work_ms(struct work *work, enum sender sender);
double work_wire_ms(const struct work *work);
void judge_against_wire(struct work *work, double most);
void judge_against_stop_and_wait(struct work *work, double most);
void judge_against_best(struct work *work);
void judge_line_share(struct work *work, int least);

/* script.c: what a user-space sender writes, and the answers that it expects. */
void script_clear(void);
void script_add(const void *bytes, size_t len, const void *answer, size_t answer_len);
/* These add TOPWAY commands in basic framing. The numbers must be adjacent. */
void script_write(const struct smartlcd_item *items, unsigned int count, bool acks);
/* One read of all from the first number to the last. What lies between must be blank. */
void script_read_back(const struct smartlcd_item *items, unsigned int count);
/* Written without an ack, and read back. */
void script_string(const struct smartlcd_item *item);
void script_bitmap(uint32_t address, const uint8_t *data, size_t len);
void script_page(unsigned int page);
/* Gives -EBADMSG for a wrong answer, and -ETIMEDOUT after @patience_ms of silence. */
int script_play(int tty, bool stop_and_wait, int patience_ms);
/* Stop-and-wait that sends a command again after @timeout_ms of silence. */
int script_play_retrying(int tty, int timeout_ms);
/* All that it sends, and the last answer, which nothing overlaps. */
unsigned int script_wire_bytes(void);

/* echo.c: another process that echoes to a variable, and times each. */
void echoes_start(struct lcd *lcd);
void echoes_stop(struct lcd *lcd);
/* Reports the echoes since the last report. */
void echoes_judge(const char *work);

/* The rows. */
void bench_adjacent(void);
void bench_scattered(void);
void bench_latency(void);
void bench_readback(void);
void bench_screen(void);
void bench_loss(void);
void bench_noise(void);
void bench_single(void);
void bench_pacing(void);
void bench_async(void);
void bench_stall(void);
void bench_bitmap(void);
void bench_echo(void);
void bench_events(void);
void bench_draw(void);
void bench_scale(void);
void bench_footprint(void);

/* numbers.c: new non-zero values for N16 in groups of @group, with one N16 between groups. */
void choose_numbers(struct smartlcd_item *items, unsigned int count, unsigned int group);
int count_lost_numbers(struct lcd *lcd, const struct smartlcd_item *items, unsigned int count);

#endif
