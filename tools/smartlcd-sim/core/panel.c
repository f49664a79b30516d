// SPDX-License-Identifier: GPL-2.0-only
#include "panel.h"

/*
 * Runs the next frame or timer that is due by the real time @until. Returns
 * false if there is none, having caught up.
 */
bool panel_step(struct panel *panel, s64 until)
{
	struct timer *timer = clock_first_timer(&panel->clock);
	s64 timer_due = timer ? timer->due : NEVER;
	s64 frame_due = rx_due(&panel->rx);
	s64 due = min64(timer_due, frame_due);

	if (due > until) {
		panel->clock.now = until;
		return false;
	}
	panel->clock.now = max64(panel->clock.now, due);
	if (timer && timer_due < frame_due) {
		timer->due = 0;
		timer->fire(timer);
	} else {
		rx_step(&panel->rx);
	}
	return true;
}

/*
 * When panel_step() is next needed. Unless the panel is @watched, nobody sees
 * that a frame has run until its answer arrives, so one wake-up serves both.
 */
s64 panel_wake_time(struct panel *panel, bool watched)
{
	struct timer *timer = clock_first_timer(&panel->clock);
	s64 due = rx_due(&panel->rx);

	if (due != NEVER && !watched)
		due += panel->family->ack_len * line_byte_time(&panel->line) +
		       panel->opt.latency * MSEC;
	return min64(due, timer ? timer->due : NEVER);
}

static void boot_done(struct timer *timer)
{
	struct panel *panel = container_of(timer, struct panel, boot_timer);
	u8 *junk = zalloc(panel->opt.boot_junk + 1);

	panel->count.boots++;
	panel_note(panel, "running");
	for (int i = 0; i < panel->opt.boot_junk; i++)
		junk[i] = random_next(&panel->junk_random);
	tx_raw(&panel->tx, junk, panel->opt.boot_junk);
	free(junk);
	if (panel->family->booted)
		panel->family->booted(panel);
}

bool panel_running(const struct panel *panel)
{
	return panel->opt.power && !panel->boot_timer.due;
}

const char *panel_state(struct panel *panel)
{
	if (!panel_running(panel))
		return panel->opt.power ? "booting" : "off";
	return panel->family->state ? panel->family->state(panel) : "running";
}

/* Bytes that arrive before this time are lost. */
static s64 hears_from(const struct panel *panel)
{
	return panel->opt.power && panel->opt.cable_in ? panel->boot_timer.due : NEVER;
}

/* A real port moves to the panel's rate once the bytes for the old one have left. */
static void follow_baud(struct panel *panel)
{
	if (!panel->tx.queued)
		line_follow_baud(&panel->line);
}

void panel_set_baud(struct panel *panel, int baud)
{
	panel->line.baud = baud;
	follow_baud(panel);
}

/* An orderly restart: what the panel has already said still reaches the host. */
void panel_restart(struct panel *panel)
{
	clock_power_lost(&panel->clock);
	if (panel->opt.power)
		panel_timer_after(panel, &panel->boot_timer, panel->opt.boot_time * MSEC + 1);
	panel_note(panel, panel_state(panel));
	rx_power_lost(&panel->rx, hears_from(panel));
	panel->answered_at = 0;
	panel->family->reset(panel);
	panel_set_baud(panel, panel->opt.baud);
}

static void power_changed(struct panel *panel)
{
	tx_cut(&panel->tx);
	panel_restart(panel);
}

void panel_power_cycle(struct panel *panel)
{
	panel->opt.power = true;
	power_changed(panel);
}

static void reboot_due(struct timer *timer)
{
	panel_power_cycle(container_of(timer, struct panel, reboot_timer));
}

static void cable_changed(struct panel *panel)
{
	panel_note(panel, panel->opt.cable_in ? "cable in" : "cable out");
	if (!panel->opt.cable_in) {
		rx_cable_pulled(&panel->rx);
		tx_cut(&panel->tx);
	}
}

/* Takes the value from @req. Returns false if there is no such option. */
bool panel_set_option(struct panel *panel, struct request *req, const char *name)
{
	struct options *opt = &panel->opt, before = *opt;

	if (!option_set(opt, req, name))
		return false;
	/* The host may have moved the current rate away from the option. */
	if (!req->failed && !strcmp(name, "baud"))
		panel_set_baud(panel, opt->baud);
	if (opt->busy != before.busy)
		rx_busy_changed(&panel->rx);
	if (opt->power != before.power)
		power_changed(panel);
	if (opt->cable_in != before.cable_in)
		cable_changed(panel);
	return true;
}

void panel_send(struct panel *panel, enum item kind, u8 code, const void *data, size_t len)
{
	const struct quirks *quirks = &panel->opt.quirks;
	struct tx *tx = &panel->tx;

	tx_send(tx, kind, code, data, len);
	if (kind != ITEM_EVENT)
		panel->answered_at = tx->sending_until;
	if (quirks->deaf_while_sending || quirks->echo == ECHO_COLLIDE)
		rx_deafen(&panel->rx, tx->sending_from, tx->sending_until);
}

void panel_deafen(struct panel *panel, int ms)
{
	rx_deafen(&panel->rx, panel->clock.now, panel->clock.now + ms * MSEC);
}

/* Works on a command for @ms without listening. Returns how long that holds its ack back. */
int panel_work_deaf(struct panel *panel, int ms)
{
	panel_deafen(panel, ms);
	return panel->opt.quirks.early_ack ? 0 : ms;
}

/* Call it for each well-formed frame, before it is answered. */
void panel_count_overlap(struct panel *panel, const struct unit *unit)
{
	panel->count.overlapped += unit->began <= panel->answered_at;
}

static void send_ack(struct timer *timer)
{
	struct panel *panel = container_of(timer, struct panel, ack_timer);

	panel_send(panel, ITEM_ACK, panel->ack_code, panel->ack, panel->family->ack_len);
}

/*
 * Works on a command for @work_ms and then sends @ack, unless that is NULL.
 * No other command runs meanwhile, but events still go out.
 */
void panel_ack(struct panel *panel, u8 code, const void *ack, int work_ms)
{
	if (work_ms)
		rx_stall(&panel->rx, work_ms * MSEC + 1);
	if (!ack)
		return;
	panel->ack_code = code;
	memcpy(panel->ack, ack, panel->family->ack_len);
	if (work_ms)
		panel_timer_after(panel, &panel->ack_timer, work_ms * MSEC);
	else
		send_ack(&panel->ack_timer);
}

/* Ends a request for an event, which the panel sends only if it is @reported. */
bool panel_may_send(struct panel *panel, struct request *req, bool reported)
{
	if (!arg_end(req))
		return false;
	reported = reported && panel_running(panel);
	buffer_printf(&req->out, reported ? "sent" : "ignored");
	return reported;
}

/* Fills in what to poll the line for, and returns when that will change. */
s64 panel_prepare(struct panel *panel, struct pollfd *pfd)
{
	s64 read_at = panel->family->receive ? 0 : rx_reads_from(&panel->rx);

	follow_baud(panel);
	return line_prepare(&panel->line, pfd, read_at, panel->tx.blocked);
}

/* The rate at which the host sent these bytes. */
static int sent_at(struct panel *panel, const u8 *data, size_t len)
{
	int baud = line_host_baud(&panel->line) ?: panel->line.baud;
	bool matched_before = !panel->rates_differed;

	panel->rates_differed = baud != panel->line.baud;
	/* A pty drains at once, so the host may have switched before we read its command. */
	if (panel->rates_differed && matched_before && panel->family->sets_baud &&
	    panel->family->sets_baud(data, len))
		return panel->line.baud;
	return baud;
}

void panel_service(struct panel *panel, const struct pollfd *pfd)
{
	u8 data[RX_CHUNK];
	struct burst burst = { .data = data, .heard_from = hears_from(panel) };
	s64 start;

	burst.len = line_service(&panel->line, pfd, data, sizeof(data));
	if (!burst.len)
		return;
	if (panel->family->receive) {
		panel->family->receive(panel, data, burst.len);
		return;
	}
	burst.baud = sent_at(panel, data, burst.len);
	start = rx_receive(&panel->rx, &burst);
	if (panel->opt.quirks.echo)
		tx_echo(&panel->tx, data, burst.len, start, burst.baud);
}

static void connect_parts(struct panel *panel)
{
	panel->line = (struct line){
		.clock = &panel->clock, .opt = &panel->opt, .observer = panel->observer,
		.baud = panel->opt.baud,
	};
	panel->faults = (struct faults){
		.opt = &panel->opt, .count = &panel->count, .observer = panel->observer,
		.send_touch = panel->family->send_touch, .panel = panel,
	};
	panel->tx = (struct tx){
		.clock = &panel->clock, .opt = &panel->opt, .count = &panel->count,
		.observer = panel->observer, .faults = &panel->faults, .line = &panel->line,
	};
	panel->rx = (struct rx){
		.clock = &panel->clock, .opt = &panel->opt, .count = &panel->count,
		.observer = panel->observer, .faults = &panel->faults, .line = &panel->line,
		.history = &panel->history, .ops = &panel->family->rx, .panel = panel,
		.reboot_timer = &panel->reboot_timer,
	};
	tx_init(&panel->tx);
	rx_init(&panel->rx);
}

/* The panel boots at its first step. Its line is still to be opened. */
struct panel *panel_create(const struct family *family, const struct options *opt,
			   struct observer *observer)
{
	struct panel *panel = zalloc(family->size);

	panel->family = family;
	panel->observer = observer;
	panel->opt = *opt;
	panel->opt.baud = opt->baud ?: family->baud;
	panel->clock.now = monotonic();
	panel->junk_random = opt->seed;
	panel->boot_timer.fire = boot_done;
	panel->reboot_timer.fire = reboot_due;
	panel->ack_timer.fire = send_ack;
	connect_parts(panel);
	if (family->init)
		family->init(panel);
	family->reset(panel);
	if (opt->power)
		panel_timer_after(panel, &panel->boot_timer, opt->quirks.late_start * MSEC);
	return panel;
}

void panel_destroy(struct panel *panel)
{
	panel->family->destroy(panel);
	rx_destroy(&panel->rx);
	tx_destroy(&panel->tx);
	history_destroy(&panel->history);
	free(panel);
}
