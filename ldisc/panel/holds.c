// SPDX-License-Identifier: GPL-2.0-only
/* A freeze and an endless tone, which end when their owner goes away. */
#include "control.h"

/* A freeze disables touch, and nothing owns one that was made through sysfs. */
#define SYSFS_FREEZE_JIFFIES	(5 * HZ)

/* Whether a command that returned @err may have reached the panel and been carried out. */
static bool may_have_acted(int err)
{
	return !err || err == -ETIMEDOUT || err == -EINTR;
}

int smartlcd_buzz(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		  const struct smartlcd_buzzer *buzzer)
{
	bool endless = buzzer->count == SMARTLCD_BUZZER_ENDLESS;
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_BUZZER,
		.count = 1,
		.arg = { buzzer->count, buzzer->ms[0], buzzer->ms[1],
			 buzzer->hz[0], buzzer->hz[1] },
	};
	int err = smartlcd_command(panel, caller, &cmd, 0);

	mutex_lock(&panel->lock);
	if (endless ? may_have_acted(err) : !err)
		panel->holds.buzzer = endless ? caller : NULL;
	mutex_unlock(&panel->lock);
	return err;
}

/* With all its arguments zero, @verb undoes itself. It is kept while the link is down. */
static void undo(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		 enum smartlcd_verb verb)
{
	const struct smartlcd_cmd cmd = { .verb = verb, .count = 1 };
	struct smartlcd_op *op;

	if (panel->dead)
		return;
	op = smartlcd_op_new(&cmd, 0, GFP_KERNEL);
	if (op)
		op->async = true;
	if (smartlcd_link_post(&panel->engine.link, caller, op) == -ENOMEM)
		dev_warn(panel->dev, "no memory to end a freeze or a tone\n");
}

static bool drop_freeze(struct smartlcd_holds *holds, struct smartlcd_caller *caller)
{
	if (caller->freeze != holds->freeze)
		return false;
	caller->freeze = 0;
	return !--holds->freezers;
}

void smartlcd_holds_release(struct smartlcd_panel *panel, struct smartlcd_caller *caller)
{
	lockdep_assert_held(&panel->lock);
	if (drop_freeze(&panel->holds, caller))
		undo(panel, caller, SMARTLCD_FREEZE);
	if (panel->holds.buzzer == caller) {
		panel->holds.buzzer = NULL;
		undo(panel, caller, SMARTLCD_BUZZER);
	}
}

/* Whoever's they are. Returns whether there was any. */
bool smartlcd_holds_end(struct smartlcd_panel *panel, struct smartlcd_caller *caller)
{
	struct smartlcd_holds *holds = &panel->holds;
	bool any = holds->freezers || holds->buzzer;

	lockdep_assert_held(&panel->lock);
	if (holds->freezers)
		undo(panel, caller, SMARTLCD_FREEZE);
	if (holds->buzzer)
		undo(panel, caller, SMARTLCD_BUZZER);
	holds->freeze++;
	holds->freezers = 0;
	holds->buzzer = NULL;
	return any;
}

/* The panel stays frozen until somebody thaws it, or all who froze it have gone. */
int smartlcd_freeze(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 on)
{
	struct smartlcd_holds *holds = &panel->holds;
	bool joined = false;
	int err;

	if (mutex_lock_killable(&panel->settings_lock))
		return -EINTR;

	/* Before it is sent, so that another freezer who closes meanwhile does not thaw it. */
	mutex_lock(&panel->lock);
	if (on == 1 && caller->freeze != holds->freeze) {
		caller->freeze = holds->freeze;
		holds->freezers++;
		joined = true;
	}
	mutex_unlock(&panel->lock);

	err = smartlcd_set(panel, caller, SMARTLCD_FREEZE, on);

	mutex_lock(&panel->lock);
	if (!on && !err) {
		holds->freeze++;
		holds->freezers = 0;
	} else if (joined && !may_have_acted(err)) {
		drop_freeze(holds, caller);
	} else if (on == 1 && caller == &panel->sysfs) {
		mod_delayed_work(smartlcd_wq, &holds->lapse, SYSFS_FREEZE_JIFFIES);
	}
	mutex_unlock(&panel->lock);
	mutex_unlock(&panel->settings_lock);
	return err;
}

static void lapse_work(struct work_struct *work)
{
	struct smartlcd_panel *panel = container_of(work, struct smartlcd_panel, holds.lapse.work);

	/* A freeze that is being renewed sets the time again when it is done. */
	mutex_lock(&panel->settings_lock);
	mutex_lock(&panel->lock);
	if (!delayed_work_pending(&panel->holds.lapse) &&
	    drop_freeze(&panel->holds, &panel->sysfs)) {
		undo(panel, &panel->sysfs, SMARTLCD_FREEZE);
		smartlcd_panel_run(panel);
	}
	mutex_unlock(&panel->lock);
	mutex_unlock(&panel->settings_lock);
}

void smartlcd_holds_init(struct smartlcd_holds *holds)
{
	holds->freeze = 1;
	INIT_DELAYED_WORK(&holds->lapse, lapse_work);
}
