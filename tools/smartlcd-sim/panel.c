// SPDX-License-Identifier: GPL-2.0-only
/* The virtual clock, and what every panel has: power, a cable and a baud rate. */
#include "sim.h"

struct sim sim;
struct counters count;

static struct timer *timers;
static u64 junk_random;
static u8 deferred_code, deferred_ack[2];

void timer_set(struct timer *timer, s64 due)
{
	timer->due = due;
	if (!timer->listed) {
		timer->listed = true;
		timer->next = timers;
		timers = timer;
	}
}

static struct timer *first_timer(void)
{
	struct timer *first = NULL;

	for (struct timer *timer = timers; timer; timer = timer->next)
		if (timer->due && (!first || timer->due < first->due))
			first = timer;
	return first;
}

/* An unpaced byte takes a nanosecond, so that stamps still give an order. */
s64 byte_time(void)
{
	return opt.pace ? (10 * SEC + sim.baud - 1) / sim.baud : 1;
}

/*
 * Nobody can see that a frame has run until its answer arrives or the control
 * channel asks, so one wake-up serves both the frame and its ack.
 */
static s64 rx_wake_time(s64 due)
{
	if (due == NEVER || control_waiting())
		return due;
	return due + sim.proto->ack_len * byte_time() + opt.latency * MSEC;
}

/* Catches up with real time, and returns when that is next needed. */
s64 panel_advance(void)
{
	s64 real = monotonic();

	for (;;) {
		struct timer *timer = first_timer();
		s64 timer_due = timer ? timer->due : NEVER;
		s64 frame_due = rx_due();
		s64 due = min64(timer_due, frame_due);

		if (due > real) {
			sim.now = real;
			return min64(timer_due, rx_wake_time(frame_due));
		}
		sim.now = max64(sim.now, due);
		if (timer && timer_due < frame_due) {
			timer->due = 0;
			timer->fire();
		} else {
			rx_step();
		}
		control_check_waits();
	}
}

static void boot_done(void)
{
	u8 *junk = zalloc(opt.boot_junk + 1);

	count.boots++;
	view_note("running");
	for (int i = 0; i < opt.boot_junk; i++)
		junk[i] = random_next(&junk_random);
	tx_raw(junk, opt.boot_junk);
	free(junk);
	if (sim.proto->booted)
		sim.proto->booted();
}

static struct timer boot_timer = { .fire = boot_done };

bool panel_running(void)
{
	return opt.power && !boot_timer.due;
}

const char *panel_state(void)
{
	if (!panel_running())
		return opt.power ? "booting" : "off";
	return sim.proto->state ? sim.proto->state() : "running";
}

/* Bytes that arrive before this time are lost. */
s64 panel_hears_from(void)
{
	return opt.power && opt.cable_in ? boot_timer.due : NEVER;
}

void panel_set_baud(int baud)
{
	sim.baud = baud;
	line_follow_baud();
}

void panel_start(void)
{
	sim.now = monotonic();
	junk_random = opt.seed;
	sim.proto->reset();
	if (opt.power)
		timer_set(&boot_timer, sim.now);
}

/* An orderly restart: what the panel has already said still reaches the host. */
void panel_restart(void)
{
	for (struct timer *timer = timers; timer; timer = timer->next)
		if (!timer->survives_power_loss)
			timer->due = 0;
	if (opt.power)
		timer_set(&boot_timer, sim.now + opt.boot_time * MSEC + 1);
	view_note(panel_state());
	rx_power_lost();
	sim.proto->reset();
	panel_set_baud(opt.baud);
}

void panel_power_changed(void)
{
	tx_cut();
	panel_restart();
}

void panel_power_cycle(void)
{
	opt.power = true;
	panel_power_changed();
}

void panel_cable_changed(void)
{
	view_note(opt.cable_in ? "cable in" : "cable out");
	if (!opt.cable_in) {
		rx_cable_pulled();
		tx_cut();
	}
}

static void send_deferred_ack(void)
{
	tx_send(ITEM_ACK, deferred_code, deferred_ack, sim.proto->ack_len);
}

/*
 * Works on a command for @work_ms and then sends @ack, unless that is NULL.
 * No other command runs meanwhile, but events still go out.
 */
void panel_ack(u8 code, const void *ack, int work_ms)
{
	static struct timer timer = { .fire = send_deferred_ack };

	if (work_ms)
		rx_stall(work_ms * MSEC + 1);
	if (!ack)
		return;
	deferred_code = code;
	memcpy(deferred_ack, ack, sim.proto->ack_len);
	if (work_ms)
		timer_set(&timer, sim.now + work_ms * MSEC);
	else
		send_deferred_ack();
}
