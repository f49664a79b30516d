// SPDX-License-Identifier: GPL-2.0-only
/* Typed operations that take more than one command. */
#include <linux/time.h>

#include "control.h"

/* The manual's level for a screen saver that was given none. */
#define DEFAULT_SAVER_LEVEL	25
#define DEFAULT_COUNTRY		1
#define FIRST_YEAR		2000
#define CLOCK_FIELDS		6

static int send(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		enum smartlcd_verb verb, u32 arg0, u32 arg1, u32 arg2)
{
	struct smartlcd_cmd cmd = { .verb = verb, .count = 1, .arg = { arg0, arg1, arg2 } };

	return smartlcd_command(panel, caller, &cmd, 0);
}

int smartlcd_set(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		 enum smartlcd_verb verb, u32 value)
{
	return send(panel, caller, verb, value, 0, 0);
}

int smartlcd_get(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		 enum smartlcd_verb verb, u32 *value)
{
	u8 reply[sizeof(*value)];
	struct smartlcd_cmd cmd = { .verb = verb, .count = 1, .data = reply };
	int err = smartlcd_command(panel, caller, &cmd, sizeof(reply));

	if (!err)
		*value = smartlcd_get_be(reply, cmd.len);
	return err;
}

int smartlcd_recall(struct smartlcd_panel *panel, enum smartlcd_verb verb, unsigned int index,
		    u32 *value)
{
	struct smartlcd_cmd cmd = { .verb = verb };
	int err = 0;

	mutex_lock(&panel->lock);
	if (!smartlcd_can(panel, verb))
		err = -EOPNOTSUPP;
	else if (!smartlcd_shadow_setting(&panel->engine.recovery.shadow, &cmd))
		err = -ENODATA;
	else
		*value = cmd.arg[index];
	mutex_unlock(&panel->lock);
	return err;
}

/* For a command that others must come before: bad input is to send nothing at all. */
static int check(struct smartlcd_panel *panel, enum smartlcd_verb verb, u32 arg0, u32 arg1)
{
	struct smartlcd_cmd cmd = { .verb = verb, .count = 1, .arg = { arg0, arg1 } };
	int traits = -EOPNOTSUPP;

	mutex_lock(&panel->lock);
	if (smartlcd_can(panel, verb))
		traits = smartlcd_proto_of(panel)->check(&panel->engine.link.params, &cmd);
	mutex_unlock(&panel->lock);
	return min(traits, 0);
}

int smartlcd_get_brightness(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			    u32 *level)
{
	if (smartlcd_can(panel, SMARTLCD_GET_BRIGHTNESS))
		return smartlcd_get(panel, caller, SMARTLCD_GET_BRIGHTNESS, level);
	return smartlcd_recall(panel, SMARTLCD_BRIGHTNESS, 0, level);
}

int smartlcd_set_brightness(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 level)
{
	u32 timeout, saver_level;
	int err = 0;

	if (mutex_lock_killable(&panel->settings_lock))
		return -EINTR;
	/* The screen saver must not be the brighter, even for a moment. */
	if (!smartlcd_recall(panel, SMARTLCD_SCREENSAVER, 0, &timeout) &&
	    !smartlcd_recall(panel, SMARTLCD_SCREENSAVER, 1, &saver_level) && saver_level > level)
		err = send(panel, caller, SMARTLCD_SCREENSAVER, timeout, level, 0);
	if (!err)
		err = smartlcd_set(panel, caller, SMARTLCD_BRIGHTNESS, level);
	mutex_unlock(&panel->settings_lock);
	return err;
}

static int set_screensaver(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			   const u32 *new_timeout, const u32 *new_level)
{
	u32 timeout, level = DEFAULT_SAVER_LEVEL, backlight;
	int err = 0;

	lockdep_assert_held(&panel->settings_lock);
	if (new_timeout)
		timeout = *new_timeout;
	else
		err = smartlcd_recall(panel, SMARTLCD_SCREENSAVER, 0, &timeout);
	if (!err && smartlcd_recall(panel, SMARTLCD_BRIGHTNESS, 0, &backlight))
		err = smartlcd_get_brightness(panel, caller, &backlight);
	if (err)
		return err;

	if (new_level && *new_level > backlight)
		return -ERANGE;
	if (new_level)
		level = *new_level;
	else
		smartlcd_recall(panel, SMARTLCD_SCREENSAVER, 1, &level);
	return send(panel, caller, SMARTLCD_SCREENSAVER, timeout, min(level, backlight), 0);
}

int smartlcd_set_screensaver(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			     const u32 *timeout_s, const u32 *level)
{
	int err = check(panel, SMARTLCD_SCREENSAVER, timeout_s ? *timeout_s : 0,
			level ? *level : 0);

	if (err)
		return err;
	if (mutex_lock_killable(&panel->settings_lock))
		return -EINTR;
	err = set_screensaver(panel, caller, timeout_s, level);
	mutex_unlock(&panel->settings_lock);
	return err;
}

u32 smartlcd_text_codepage(struct smartlcd_panel *panel)
{
	u32 codepage;
	int err = smartlcd_recall(panel, SMARTLCD_CODEPAGE, 0, &codepage);

	if (err == -ENODATA)
		return READ_ONCE(panel->project_codepage);
	return err ? 0 : codepage;
}

/* One command sets both, so the half that is to stay is recalled, or else asked for. */
static int complete_codepage(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			     u32 *codepage, u32 *country)
{
	int err;

	if (!*codepage && smartlcd_recall(panel, SMARTLCD_CODEPAGE, 0, codepage)) {
		err = smartlcd_get(panel, caller, SMARTLCD_GET_CODEPAGE, codepage);
		if (err)
			return err;
		if (check(panel, SMARTLCD_CODEPAGE, *codepage, DEFAULT_COUNTRY))
			return -ENODATA;
	}
	if (!*country && smartlcd_recall(panel, SMARTLCD_CODEPAGE, 1, country)) {
		err = smartlcd_get(panel, caller, SMARTLCD_GET_COUNTRY, country);
		/* A panel that lacks the register may refuse, or say nothing. */
		if (err && err != -EREMOTEIO &&
		    (err != -ETIMEDOUT || smartlcd_state_of(panel) != SMARTLCD_STATE_UP))
			return err;
		if (check(panel, SMARTLCD_CODEPAGE, *codepage, *country))
			*country = DEFAULT_COUNTRY;
	}
	return 0;
}

int smartlcd_set_codepage(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			  const struct smartlcd_codepage *wanted)
{
	u32 codepage = wanted->codepage, country = wanted->country;
	int err = check(panel, SMARTLCD_CODEPAGE, codepage ?: 1, country ?: DEFAULT_COUNTRY);

	if (err)
		return err;
	if (!codepage && !country)
		return -EINVAL;
	if (mutex_lock_killable(&panel->settings_lock))
		return -EINTR;
	err = complete_codepage(panel, caller, &codepage, &country) ?:
	      send(panel, caller, SMARTLCD_CODEPAGE, codepage, country, 0);
	mutex_unlock(&panel->settings_lock);
	return err;
}

int smartlcd_set_baud(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		      const struct smartlcd_baud *baud)
{
	u32 mode = baud->touch_mode;
	int err = check(panel, SMARTLCD_BAUD, mode ?: SMARTLCD_TOUCH_OFF, baud->baud);

	if (!err && mode == SMARTLCD_TOUCH_KEEP)
		err = smartlcd_recall(panel, SMARTLCD_TOUCH_MODE, 0, &mode);
	if (err)
		return err;

	err = send(panel, caller, SMARTLCD_BAUD, mode, baud->baud, 0);
	/* The panel may have taken the mode without the rate; make sure that we know. */
	if (err == -EIO && baud->touch_mode)
		smartlcd_set(panel, caller, SMARTLCD_TOUCH_MODE, mode);
	return err;
}

int smartlcd_set_pwm(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		     const struct smartlcd_pwm *pwm)
{
	return send(panel, caller, SMARTLCD_PWM, pwm->enable, pwm->frequency, pwm->duty);
}

static bool is_real_date(const struct smartlcd_clock *clock)
{
	struct tm tm;

	if (clock->year < FIRST_YEAR || clock->year > FIRST_YEAR + 99 || !clock->month ||
	    clock->month > 12 || !clock->day || clock->day > 31 || clock->hour > 23 ||
	    clock->minute > 59 || clock->second > 59)
		return false;
	time64_to_tm(mktime64(clock->year, clock->month, clock->day, 0, 0, 0), 0, &tm);
	return tm.tm_mday == clock->day;
}

int smartlcd_get_clock(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		       struct smartlcd_clock *clock)
{
	u8 reply[CLOCK_FIELDS];
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_GET_CLOCK, .count = 1, .data = reply };
	int err = smartlcd_command(panel, caller, &cmd, sizeof(reply));

	if (err)
		return err;
	*clock = (struct smartlcd_clock) {
		.year = FIRST_YEAR + reply[0], .month = reply[1], .day = reply[2],
		.hour = reply[3], .minute = reply[4], .second = reply[5],
	};
	return is_real_date(clock) ? 0 : -ENODATA;
}

int smartlcd_set_clock(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		       const struct smartlcd_clock *clock)
{
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_SET_CLOCK,
		.count = 1,
		.arg = { clock->year - FIRST_YEAR, clock->month, clock->day,
			 clock->hour, clock->minute, clock->second },
	};

	if (smartlcd_can(panel, SMARTLCD_SET_CLOCK) && !is_real_date(clock))
		return -ERANGE;
	return smartlcd_command(panel, caller, &cmd, 0);
}

int smartlcd_storage(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		     enum smartlcd_verb verb, u32 address, void *data, u32 len, u32 *done)
{
	bool write = verb == SMARTLCD_FLASH_WRITE;
	struct smartlcd_cmd cmd = {
		.verb = verb, .address = address, .count = len,
		.data = data, .len = write ? len : 0,
	};
	int err = smartlcd_command(panel, caller, &cmd, write ? 0 : len);

	if (done)
		*done = cmd.count;
	return err;
}

/* What @caller has queued goes first, as it is part of what is to be redrawn. */
int smartlcd_redraw(struct smartlcd_panel *panel, struct smartlcd_caller *caller)
{
	struct smartlcd_restore *restore = &panel->engine.recovery.restore;
	int err = smartlcd_drain(panel, caller, NULL);

	if (err)
		return err;

	mutex_lock(&panel->lock);
	err = smartlcd_panel_error(panel);
	if (!err) {
		smartlcd_restore_request(restore);
		smartlcd_panel_run(panel);
	}
	while (!err && restore->active)
		err = smartlcd_panel_error(panel) ?: smartlcd_panel_wait_freezable(panel, caller);
	if (!err && restore->error)
		err = smartlcd_panel_error(panel) ?: restore->error;
	mutex_unlock(&panel->lock);
	return err;
}

void smartlcd_tune(struct smartlcd_panel *panel, enum smartlcd_tunable tunable, u32 value)
{
	mutex_lock(&panel->lock);
	smartlcd_engine_set(&panel->engine, tunable, value);
	smartlcd_panel_run(panel);
	mutex_unlock(&panel->lock);
}

/* @address is 0 for none. With the link up, this returns once the mark is in place. */
int smartlcd_set_sentinel(struct smartlcd_panel *panel, u32 address)
{
	struct smartlcd_monitor *monitor = &panel->engine.recovery.monitor;
	int err = -EADDRINUSE;
	u32 old;

	mutex_lock(&panel->lock);
	old = monitor->sentinel;
	if (!address || !smartlcd_vps_at(&panel->vps, address, NULL))
		err = smartlcd_monitor_set_sentinel(monitor, address);
	smartlcd_panel_run(panel);
	while (!err && monitor->sentinel == address && smartlcd_monitor_is_marking(monitor) &&
	       !smartlcd_panel_error(panel))
		if (smartlcd_panel_wait(panel, TASK_INTERRUPTIBLE))
			break;
	if (!err && address && !monitor->sentinel && monitor->misses > 0) {
		err = -EIO;
		if (old != address && !smartlcd_vps_at(&panel->vps, old, NULL))
			smartlcd_monitor_set_sentinel(monitor, old);
		smartlcd_panel_run(panel);
	}
	mutex_unlock(&panel->lock);
	return err;
}
