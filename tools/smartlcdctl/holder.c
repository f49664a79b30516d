// SPDX-License-Identifier: GPL-2.0-only
#include <sys/ioctl.h>

#include "daemon.h"
#include "discipline.h"
#include "holder.h"
#include "sentinel.h"

/* How long a search stays at a rate: time for several of the driver's probes. */
#define DWELL_MS	2000
#define DWELL_BYTES	256
/* Most panels have the usual rate, so a search returns to it at every third step. */
#define USUAL_EVERY	3
#define LOOK_MS		250

static void exit_if_detached(const struct holder *holder, int error)
{
	if (error != ENODEV || (!holder->persist && !discipline_was_detached(holder->line)))
		return;
	/* Or the service manager would call it a failure, and attach again. */
	notify_service_manager(holder->background);
	exit(0);
}

/* A persistent panel's line may go at any moment, which the next wait finds out. */
static bool set_rate(const struct holder *holder, const struct line_rate *rate)
{
	if (line_set_rate(holder->line, rate))
		return true;
	if (!holder->persist)
		errx(1, "%s", line_error(holder->line));
	return false;
}

static bool probe(struct holder *holder, const struct line_rate *rate)
{
	struct smartlcd_start start = holder->start;
	int error;

	holder->start_due = true;
	if (!set_rate(holder, rate))
		return false;
	error = ioctl(holder->panel->fd, SMARTLCD_IOC_START, &start) ? errno : 0;
	exit_if_detached(holder, error);
	if (holder->persist && (error == ENOLINK || error == EBUSY))
		return false;
	holder->start_due = false;
	if (error)
		errx(1, "attach: %s", error == EOPNOTSUPP ?
		     "this kernel lacks the class that --rtc or --nvmem needs; see dmesg" :
		     panel_strerror(holder->panel, error));
	if (stop_requested(holder->signals))
		exit(0);
	return start.state == SMARTLCD_STATE_UP;
}

static bool start_line(struct holder *holder)
{
	if (family_of(holder->start.protocol)->lone_acks)
		line_interrupt_on_each_byte(holder->line);
	holder->searching = holder->any_rate;
	return probe(holder, holder->rate);
}

void holder_start(struct holder *holder)
{
	unsigned int i;
	bool up;

	holder->hung_up = line_fd(holder->line) < 0;
	if (holder->hung_up) {
		warnx("%s: not there; waiting for it", line_path(holder->line));
		return;
	}
	up = start_line(holder);
	for (i = 0; !up && holder->searching && i < ARRAY_SIZE(line_rates); i++)
		up = &line_rates[i] != holder->rate && probe(holder, &line_rates[i]);
	if (!up && holder->searching)
		up = probe(holder, holder->rate);

	if (up)
		holder->searching = false;
	else if (holder->searching)
		warnx("%s: no panel answers at any rate; still trying each (see '%s')",
		      line_path(holder->line), "smartlcdctl status");
	else
		warnx("%s: no panel answers; still trying at %u baud (see 'smartlcdctl status')",
		      line_path(holder->line), holder->rate->baud);
}

/* An address that was given must work. With auto, a panel is better than none. */
void holder_place_sentinel(struct holder *holder)
{
	bool chosen = holder->sentinel != SENTINEL_AUTO;
	int error;

	/* Moving the mark of a panel that was taken over would hide a reboot. */
	if (!chosen && *panel_attribute(holder->panel->info.index, "sentinel") == '0')
		holder->sentinel = SENTINEL_NONE;
	if (holder->sentinel == SENTINEL_NONE)
		return;
	error = -sentinel_set(holder->panel, holder->sentinel);
	exit_if_detached(holder, error);
	if (error == ENOLINK || error == EBUSY)
		return;
	if (error && chosen)
		errx(1, "sentinel 0x%06x: %s", holder->sentinel,
		     panel_strerror(holder->panel, error));
	if (error)
		warnx("no sentinel, so a short reboot may be missed: %s", error == ENOSPC ?
		      "no blank N16 was found" : panel_strerror(holder->panel, error));
	holder->sentinel = SENTINEL_NONE;
}

/* Returns false once the hold is over. */
static bool pass_time(struct holder *holder, int ms)
{
	enum hold hold = discipline_wait(holder->line, holder->panel->fd, holder->signals, ms);

	holder->hung_up = hold == HOLD_HUNG_UP;
	if (holder->hung_up && !holder->persist)
		errx(1, "%s: the line hung up", line_path(holder->line));
	if (holder->hung_up)
		warnx("%s: the line hung up; waiting for it", line_path(holder->line));
	return hold == HOLD_GOES_ON;
}

static u32 link_state(const struct holder *holder)
{
	struct smartlcd_info info;

	if (ioctl(holder->panel->fd, SMARTLCD_IOC_GET_INFO, &info))
		return SMARTLCD_STATE_PROBING;
	return info.state;
}

static const struct line_rate *rate_at_step(const struct holder *holder, unsigned int step)
{
	size_t other = (step - step / USUAL_EVERY - 1) % (ARRAY_SIZE(line_rates) - 1);

	if (step % USUAL_EVERY == 0)
		return holder->rate;
	return &line_rates[other + (&line_rates[other] >= holder->rate)];
}

/*
 * The driver goes on probing a link that is down, so only the rate is changed.
 * Starting it anew would make callers wait, and fill the log.
 */
static bool search(struct holder *holder)
{
	const struct line_rate *rate = holder->rate;
	bool just_changed = false;
	unsigned int step = 0;
	s64 since = now_ms();

	while (pass_time(holder, LOOK_MS)) {
		u32 state = link_state(holder);

		/* An answer so soon may have come just before the rate was changed. */
		if (state == SMARTLCD_STATE_UP && (!just_changed || probe(holder, rate)))
			return true;
		just_changed = false;
		if (state != SMARTLCD_STATE_DOWN) {
			since = now_ms();
		} else if (now_ms() - since >= DWELL_MS + DWELL_BYTES * 10 * 1000 / rate->baud) {
			rate = rate_at_step(holder, ++step);
			set_rate(holder, rate);
			just_changed = true;
			since = now_ms();
		}
	}
	return false;
}

static void hold_line(struct holder *holder)
{
	while (holder->start_due) {
		if (!pass_time(holder, LOOK_MS))
			return;
		probe(holder, holder->rate);
	}
	if (holder->searching && !search(holder))
		return;
	while (pass_time(holder, holder->sentinel == SENTINEL_NONE ? -1 : LOOK_MS))
		if (link_state(holder) == SMARTLCD_STATE_UP)
			holder_place_sentinel(holder);
}

static void give_line_back(struct holder *holder)
{
	discipline_remove(holder->line);
	line_release(holder->line);
}

void holder_hold(struct holder *holder)
{
	if (!holder->hung_up)
		hold_line(holder);
	while (holder->hung_up) {
		give_line_back(holder);
		if (!persist_reconnect(holder->persist, holder->line, holder->panel,
				       holder->signals))
			return;
		warnx("%s: the line is back", line_path(holder->line));
		if (start_line(holder))
			holder->searching = false;
		holder->hung_up = false;
		hold_line(holder);
	}
}
