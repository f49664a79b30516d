// SPDX-License-Identifier: GPL-2.0-only
/* The M-Series PWM output in /sys/class/pwm. It cannot be read, so there is no get_state. */
#include <linux/pwm.h>
#include <linux/suspend.h>

#include "../compat/pwm.h"
#include "adapter.h"

#define STEP_HZ		3000
#define MAX_STEPS	100
#define FULL_DUTY	100

/**
 * struct output - a chip's private data
 * @panel: whose it is
 * @pm: the PWM core switches an output off and on only while the panel cannot be
 *	waited for, so this does it before a suspend begins and after it has ended
 * @lock: guards the rest, and is held while waiting for the panel
 * @setting: as last applied
 * @suspended: the output is off, whatever @setting says
 */
struct output {
	struct smartlcd_panel *panel;
	struct notifier_block pm;
	struct mutex lock;	/* see above */
	struct smartlcd_pwm setting;
	bool suspended;
};

/* Rounds to the nearest step: these periods are not whole nanoseconds. */
static int smartlcd_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			      const struct pwm_state *state)
{
	struct output *output = compat_pwmchip_get_drvdata(chip);
	struct smartlcd_pwm setting = { .enable = state->enabled };
	const u32 longest = NSEC_PER_SEC / STEP_HZ;
	u32 period, duty;
	int err = 0;

	if (state->polarity != PWM_POLARITY_NORMAL)
		return -EINVAL;
	if (!state->period || state->period > 2 * longest)
		return -ERANGE;

	period = state->period;
	duty = state->duty_cycle;
	setting.frequency = DIV_ROUND_CLOSEST(longest, period);
	setting.duty = DIV_ROUND_CLOSEST(duty * FULL_DUTY, period);
	if (setting.frequency > MAX_STEPS)
		return -ERANGE;

	if (!state->enabled && !pwm->state.enabled)
		return 0;
	mutex_lock(&output->lock);
	if (!output->suspended)
		err = smartlcd_set_pwm(output->panel, NULL, &setting);
	if (!err)
		output->setting = setting;
	mutex_unlock(&output->lock);
	return err;
}

/* Unless it is awaited, it is kept while the link is down. */
static int switch_output(struct output *output, bool on, bool await)
{
	struct smartlcd_call call = { .request.async = !await };
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_PWM,
		.count = 1,
		.arg = { on, output->setting.frequency, output->setting.duty },
	};

	return smartlcd_submit_one(output->panel, &call, &cmd, 0);
}

/* A panel that does not answer is no reason to keep the system awake. */
static int smartlcd_pwm_notify(struct notifier_block *pm, unsigned long event, void *unused)
{
	struct output *output = container_of(pm, struct output, pm);
	bool begins = event == PM_SUSPEND_PREPARE || event == PM_HIBERNATION_PREPARE ||
		      event == PM_RESTORE_PREPARE;
	int err = 0;

	mutex_lock(&output->lock);
	output->suspended = begins;
	if (output->setting.enable)
		err = switch_output(output, !begins, begins);
	mutex_unlock(&output->lock);
	if (err)
		dev_warn(output->panel->dev, "could not switch PWM %s: %pe\n",
			 begins ? "off" : "on", ERR_PTR(err));
	return NOTIFY_DONE;
}

static const struct pwm_ops smartlcd_pwm_ops = {
	.apply = smartlcd_pwm_apply,
	COMPAT_PWM_OWNER
};

int smartlcd_pwm_add(struct smartlcd_classes *classes)
{
	struct smartlcd_panel *panel = classes->panel;
	struct pwm_chip *chip;
	struct output *output;
	int err;

	if (classes->pwm)
		return 0;
	chip = compat_pwmchip_alloc(panel->dev, sizeof(*output));
	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &smartlcd_pwm_ops;
	output = compat_pwmchip_get_drvdata(chip);
	output->panel = panel;
	output->pm.notifier_call = smartlcd_pwm_notify;
	mutex_init(&output->lock);

	err = pwmchip_add(chip);
	if (err) {
		compat_pwmchip_put(chip);
		return err;
	}
	register_pm_notifier(&output->pm);
	classes->pwm = chip;
	return 0;
}

void smartlcd_pwm_remove(struct smartlcd_classes *classes)
{
	struct output *output;

	if (!classes->pwm)
		return;
	output = compat_pwmchip_get_drvdata(classes->pwm);
	unregister_pm_notifier(&output->pm);
	compat_pwmchip_remove(classes->pwm);
	classes->pwm = NULL;
}
