// SPDX-License-Identifier: GPL-2.0-only
/* The M-Series PWM output in /sys/class/pwm. It cannot be read, so there is no get_state. */
#include <linux/pwm.h>

#include "adapter.h"

#define STEP_HZ		3000
#define MAX_STEPS	100
#define FULL_DUTY	100

/* Rounds to the nearest step: these periods are not whole nanoseconds. */
static int smartlcd_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			      const struct pwm_state *state)
{
	struct smartlcd_pwm setting = { .enable = state->enabled };
	const u32 longest = NSEC_PER_SEC / STEP_HZ;
	u32 period, duty;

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
	return smartlcd_set_pwm(dev_get_drvdata(compat_pwmchip_parent(chip)), NULL, &setting);
}

static const struct pwm_ops smartlcd_pwm_ops = {
	.apply = smartlcd_pwm_apply,
	COMPAT_PWM_OWNER
};

int smartlcd_pwm_add(struct smartlcd_classes *classes)
{
	struct smartlcd_panel *panel = classes->panel;
	struct pwm_chip *chip;
	int err;

	if (classes->pwm)
		return 0;
	chip = compat_pwmchip_alloc(panel->dev);
	if (IS_ERR(chip))
		return PTR_ERR(chip);
	chip->ops = &smartlcd_pwm_ops;

	err = pwmchip_add(chip);
	if (err) {
		compat_pwmchip_put(chip);
		return err;
	}
	classes->pwm = chip;
	return 0;
}

void smartlcd_pwm_remove(struct smartlcd_classes *classes)
{
	if (!classes->pwm)
		return;
	compat_pwmchip_remove(classes->pwm);
	classes->pwm = NULL;
}
