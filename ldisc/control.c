// SPDX-License-Identifier: GPL-2.0-only
/* Typed operations that take more than one command, or leave something to undo. */
#include <linux/time.h>

#include "smartlcd.h"

/* The manual's level for a screen saver that was given none. */
#define DEFAULT_SAVER_LEVEL	25
#define DEFAULT_COUNTRY		1
#define FIRST_YEAR		2000
#define CLOCK_FIELDS		6
/* A freeze disables touch, and nothing owns one that was made through sysfs. */
#define SYSFS_FREEZE_JIFFIES	(5 * HZ)

static int send(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb,
		u32 arg0, u32 arg1, u32 arg2)
{
	struct smartlcd_cmd cmd = { .verb = verb, .count = 1, .arg = { arg0, arg1, arg2 } };

	return smartlcd_command(lcd, caller, &cmd, 0);
}

int smartlcd_set(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb,
		 u32 value)
{
	return send(lcd, caller, verb, value, 0, 0);
}

int smartlcd_get(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb,
		 u32 *value)
{
	u8 reply[sizeof(*value)];
	struct smartlcd_cmd cmd = { .verb = verb, .count = 1, .data = reply };
	int err = smartlcd_command(lcd, caller, &cmd, sizeof(reply));

	if (!err)
		*value = smartlcd_get_be(reply, cmd.len);
	return err;
}

int smartlcd_recall(struct smartlcd *lcd, enum smartlcd_verb verb, unsigned int index, u32 *value)
{
	struct smartlcd_cmd cmd = { .verb = verb };
	int err = 0;

	mutex_lock(&lcd->lock);
	if (!smartlcd_can(lcd, verb))
		err = -EOPNOTSUPP;
	else if (!smartlcd_shadow_setting(&lcd->shadow, &cmd))
		err = -ENODATA;
	else
		*value = cmd.arg[index];
	mutex_unlock(&lcd->lock);
	return err;
}

/* For a command that others must come before: bad input is to send nothing at all. */
static int check(struct smartlcd *lcd, enum smartlcd_verb verb, u32 arg0, u32 arg1)
{
	struct smartlcd_cmd cmd = { .verb = verb, .count = 1, .arg = { arg0, arg1 } };
	int traits = -EOPNOTSUPP;

	mutex_lock(&lcd->lock);
	if (smartlcd_can(lcd, verb))
		traits = lcd->proto->check(&lcd->params, &cmd);
	mutex_unlock(&lcd->lock);
	return min(traits, 0);
}

int smartlcd_get_brightness(struct smartlcd *lcd, struct smartlcd_caller *caller, u32 *level)
{
	if (smartlcd_can(lcd, SMARTLCD_GET_BRIGHTNESS))
		return smartlcd_get(lcd, caller, SMARTLCD_GET_BRIGHTNESS, level);
	return smartlcd_recall(lcd, SMARTLCD_BRIGHTNESS, 0, level);
}

int smartlcd_set_brightness(struct smartlcd *lcd, struct smartlcd_caller *caller, u32 level)
{
	u32 timeout, saver_level;
	int err = 0;

	if (mutex_lock_killable(&lcd->settings_lock))
		return -EINTR;
	/* The screen saver must not be the brighter, even for a moment. */
	if (!smartlcd_recall(lcd, SMARTLCD_SCREENSAVER, 0, &timeout) &&
	    !smartlcd_recall(lcd, SMARTLCD_SCREENSAVER, 1, &saver_level) && saver_level > level)
		err = send(lcd, caller, SMARTLCD_SCREENSAVER, timeout, level, 0);
	if (!err)
		err = smartlcd_set(lcd, caller, SMARTLCD_BRIGHTNESS, level);
	mutex_unlock(&lcd->settings_lock);
	return err;
}

static int set_screensaver(struct smartlcd *lcd, struct smartlcd_caller *caller,
			   const u32 *new_timeout, const u32 *new_level)
{
	u32 timeout, level = DEFAULT_SAVER_LEVEL, backlight;
	int err = 0;

	lockdep_assert_held(&lcd->settings_lock);
	if (new_timeout)
		timeout = *new_timeout;
	else
		err = smartlcd_recall(lcd, SMARTLCD_SCREENSAVER, 0, &timeout);
	if (!err && smartlcd_recall(lcd, SMARTLCD_BRIGHTNESS, 0, &backlight))
		err = smartlcd_get_brightness(lcd, caller, &backlight);
	if (err)
		return err;

	if (new_level && *new_level > backlight)
		return -ERANGE;
	if (new_level)
		level = *new_level;
	else
		smartlcd_recall(lcd, SMARTLCD_SCREENSAVER, 1, &level);
	return send(lcd, caller, SMARTLCD_SCREENSAVER, timeout, min(level, backlight), 0);
}

int smartlcd_set_screensaver(struct smartlcd *lcd, struct smartlcd_caller *caller,
			     const u32 *timeout_s, const u32 *level)
{
	int err = check(lcd, SMARTLCD_SCREENSAVER, timeout_s ? *timeout_s : 0, level ? *level : 0);

	if (err)
		return err;
	if (mutex_lock_killable(&lcd->settings_lock))
		return -EINTR;
	err = set_screensaver(lcd, caller, timeout_s, level);
	mutex_unlock(&lcd->settings_lock);
	return err;
}

u32 smartlcd_text_codepage(struct smartlcd *lcd)
{
	u32 codepage;
	int err = smartlcd_recall(lcd, SMARTLCD_CODEPAGE, 0, &codepage);

	if (err == -ENODATA)
		return READ_ONCE(lcd->project_codepage);
	return err ? 0 : codepage;
}

/* One command sets both, so the half that is to stay is recalled, or else asked for. */
static int complete_codepage(struct smartlcd *lcd, struct smartlcd_caller *caller, u32 *codepage,
			     u32 *country)
{
	int err;

	if (!*codepage && smartlcd_recall(lcd, SMARTLCD_CODEPAGE, 0, codepage)) {
		err = smartlcd_get(lcd, caller, SMARTLCD_GET_CODEPAGE, codepage);
		if (err)
			return err;
		if (check(lcd, SMARTLCD_CODEPAGE, *codepage, DEFAULT_COUNTRY))
			return -ENODATA;
	}
	if (!*country && smartlcd_recall(lcd, SMARTLCD_CODEPAGE, 1, country)) {
		err = smartlcd_get(lcd, caller, SMARTLCD_GET_COUNTRY, country);
		if (err && err != -EREMOTEIO)
			return err;
		if (check(lcd, SMARTLCD_CODEPAGE, *codepage, *country))
			*country = DEFAULT_COUNTRY;
	}
	return 0;
}

int smartlcd_set_codepage(struct smartlcd *lcd, struct smartlcd_caller *caller,
			  const struct smartlcd_codepage *wanted)
{
	u32 codepage = wanted->codepage, country = wanted->country;
	int err = check(lcd, SMARTLCD_CODEPAGE, codepage ?: 1, country ?: DEFAULT_COUNTRY);

	if (err)
		return err;
	if (!codepage && !country)
		return -EINVAL;
	if (mutex_lock_killable(&lcd->settings_lock))
		return -EINTR;
	err = complete_codepage(lcd, caller, &codepage, &country) ?:
	      send(lcd, caller, SMARTLCD_CODEPAGE, codepage, country, 0);
	mutex_unlock(&lcd->settings_lock);
	return err;
}

int smartlcd_set_baud(struct smartlcd *lcd, struct smartlcd_caller *caller,
		      const struct smartlcd_baud *baud)
{
	u32 mode = baud->touch_mode;
	int err = check(lcd, SMARTLCD_BAUD, mode ?: SMARTLCD_TOUCH_OFF, baud->baud);

	if (!err && mode == SMARTLCD_TOUCH_KEEP)
		err = smartlcd_recall(lcd, SMARTLCD_TOUCH_MODE, 0, &mode);
	if (err)
		return err;

	err = send(lcd, caller, SMARTLCD_BAUD, mode, baud->baud, 0);
	/* The panel may have taken the mode without the rate; make sure that we know. */
	if (err == -EIO && baud->touch_mode)
		smartlcd_set(lcd, caller, SMARTLCD_TOUCH_MODE, mode);
	return err;
}

int smartlcd_set_pwm(struct smartlcd *lcd, struct smartlcd_caller *caller,
		     const struct smartlcd_pwm *pwm)
{
	return send(lcd, caller, SMARTLCD_PWM, pwm->enable, pwm->frequency, pwm->duty);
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

int smartlcd_get_clock(struct smartlcd *lcd, struct smartlcd_caller *caller,
		       struct smartlcd_clock *clock)
{
	u8 reply[CLOCK_FIELDS];
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_GET_CLOCK, .count = 1, .data = reply };
	int err = smartlcd_command(lcd, caller, &cmd, sizeof(reply));

	if (err)
		return err;
	*clock = (struct smartlcd_clock) {
		.year = FIRST_YEAR + reply[0], .month = reply[1], .day = reply[2],
		.hour = reply[3], .minute = reply[4], .second = reply[5],
	};
	return is_real_date(clock) ? 0 : -ENODATA;
}

int smartlcd_set_clock(struct smartlcd *lcd, struct smartlcd_caller *caller,
		       const struct smartlcd_clock *clock)
{
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_SET_CLOCK,
		.count = 1,
		.arg = { clock->year - FIRST_YEAR, clock->month, clock->day,
			 clock->hour, clock->minute, clock->second },
	};

	if (smartlcd_can(lcd, SMARTLCD_SET_CLOCK) && !is_real_date(clock))
		return -ERANGE;
	return smartlcd_command(lcd, caller, &cmd, 0);
}

int smartlcd_storage(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb,
		     u32 address, void *data, u32 len, u32 *done)
{
	bool write = verb == SMARTLCD_FLASH_WRITE;
	struct smartlcd_cmd cmd = {
		.verb = verb, .address = address, .count = len,
		.data = data, .len = write ? len : 0,
	};
	int err = smartlcd_command(lcd, caller, &cmd, write ? 0 : len);

	if (done)
		*done = cmd.count;
	return err;
}

/* Whether a command that returned @err may have reached the panel and been carried out. */
static bool may_have_acted(int err)
{
	return !err || err == -ETIMEDOUT || err == -EINTR;
}

int smartlcd_buzz(struct smartlcd *lcd, struct smartlcd_caller *caller,
		  const struct smartlcd_buzzer *buzzer)
{
	bool endless = buzzer->count == SMARTLCD_BUZZER_ENDLESS;
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_BUZZER,
		.count = 1,
		.arg = { buzzer->count, buzzer->ms[0], buzzer->ms[1],
			 buzzer->hz[0], buzzer->hz[1] },
	};
	int err = smartlcd_command(lcd, caller, &cmd, 0);

	mutex_lock(&lcd->lock);
	if (endless ? may_have_acted(err) : !err)
		lcd->holds.buzzer = endless ? caller : NULL;
	mutex_unlock(&lcd->lock);
	return err;
}

/* With all its arguments zero, @verb undoes itself. It is kept while the link is down. */
static void undo(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb)
{
	const struct smartlcd_cmd cmd = { .verb = verb, .count = 1 };
	struct smartlcd_op *op;

	if (lcd->dead)
		return;
	op = smartlcd_op_new(&cmd, 0, GFP_KERNEL);
	if (op)
		op->async = true;
	if (smartlcd_op_post(lcd, caller, op) == -ENOMEM)
		dev_warn(&lcd->dev, "no memory to end a freeze or a tone\n");
}

static bool drop_freeze(struct smartlcd_holds *holds, struct smartlcd_caller *caller)
{
	if (caller->freeze != holds->freeze)
		return false;
	caller->freeze = 0;
	return !--holds->freezers;
}

/* @caller is closing. */
void smartlcd_control_release(struct smartlcd *lcd, struct smartlcd_caller *caller)
{
	lockdep_assert_held(&lcd->lock);
	if (drop_freeze(&lcd->holds, caller))
		undo(lcd, caller, SMARTLCD_FREEZE);
	if (lcd->holds.buzzer == caller) {
		lcd->holds.buzzer = NULL;
		undo(lcd, caller, SMARTLCD_BUZZER);
	}
}

static void send_blind(struct smartlcd *lcd, enum smartlcd_verb verb)
{
	const struct smartlcd_cmd cmd = { .verb = verb, .count = 1 };
	struct smartlcd_packet packet = { .buf = smartlcd_line_reserve(lcd, SMARTLCD_FRAME_MAX) };

	if (packet.buf && smartlcd_can(lcd, verb) &&
	    !lcd->proto->encode(&lcd->params, &cmd, &packet))
		smartlcd_line_commit(lcd, packet.len, packet.len);
}

/* A detach cannot wait for an answer, but need not leave the panel frozen or sounding. */
void smartlcd_control_farewell(struct smartlcd *lcd)
{
	lockdep_assert_held(&lcd->lock);
	if (lcd->link.phase != SMARTLCD_PHASE_RUN)
		return;
	if (lcd->holds.freezers)
		send_blind(lcd, SMARTLCD_FREEZE);
	if (lcd->holds.buzzer)
		send_blind(lcd, SMARTLCD_BUZZER);
	smartlcd_line_push(lcd);
}

/* The panel stays frozen until somebody thaws it, or all who froze it have gone. */
int smartlcd_freeze(struct smartlcd *lcd, struct smartlcd_caller *caller, u32 on)
{
	struct smartlcd_holds *holds = &lcd->holds;
	bool joined = false;
	int err;

	if (mutex_lock_killable(&lcd->settings_lock))
		return -EINTR;

	/* Before it is sent, so that another freezer who closes meanwhile does not thaw it. */
	mutex_lock(&lcd->lock);
	if (on == 1 && caller->freeze != holds->freeze) {
		caller->freeze = holds->freeze;
		holds->freezers++;
		joined = true;
	}
	mutex_unlock(&lcd->lock);

	err = smartlcd_set(lcd, caller, SMARTLCD_FREEZE, on);

	mutex_lock(&lcd->lock);
	if (!on && !err) {
		holds->freeze++;
		holds->freezers = 0;
	} else if (joined && !may_have_acted(err)) {
		drop_freeze(holds, caller);
	} else if (on == 1 && caller == &lcd->queue.sysfs) {
		mod_delayed_work(smartlcd_wq, &holds->lapse, SYSFS_FREEZE_JIFFIES);
	}
	mutex_unlock(&lcd->lock);
	mutex_unlock(&lcd->settings_lock);
	return err;
}

static void lapse_work(struct work_struct *work)
{
	struct smartlcd *lcd = container_of(to_delayed_work(work), struct smartlcd, holds.lapse);

	/* A freeze that is being renewed sets the time again when it is done. */
	mutex_lock(&lcd->settings_lock);
	mutex_lock(&lcd->lock);
	if (!delayed_work_pending(&lcd->holds.lapse) &&
	    drop_freeze(&lcd->holds, &lcd->queue.sysfs)) {
		undo(lcd, &lcd->queue.sysfs, SMARTLCD_FREEZE);
		smartlcd_line_run(lcd);
	}
	mutex_unlock(&lcd->lock);
	mutex_unlock(&lcd->settings_lock);
}

void smartlcd_control_init(struct smartlcd *lcd)
{
	lcd->holds.freeze = 1;
	INIT_DELAYED_WORK(&lcd->holds.lapse, lapse_work);
}
