/* SPDX-License-Identifier: GPL-2.0-only */
/* The part of compat.h that needs the PWM subsystem's header. */
#ifndef SMARTLCD_COMPAT_PWM_H
#define SMARTLCD_COMPAT_PWM_H

#include <linux/device.h>
#include <linux/pwm.h>
#include <linux/slab.h>

#ifdef HAVE_PWM_OPS_OWNER
#define COMPAT_PWM_OWNER		.owner = THIS_MODULE,
#else
#define COMPAT_PWM_OWNER
#endif

#ifdef HAVE_PWM_CHIP_ALLOC
#define compat_pwmchip_alloc(dev, size)	pwmchip_alloc(dev, 1, size)
#define compat_pwmchip_get_drvdata	pwmchip_get_drvdata
#define compat_pwmchip_put		pwmchip_put
#else
#define compat_pwmchip_get_drvdata(chip)	((void *)((chip) + 1))
#define compat_pwmchip_put		kfree

static inline struct pwm_chip *compat_pwmchip_alloc(struct device *parent, size_t size)
{
	struct pwm_chip *chip = kzalloc(sizeof(*chip) + size, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->dev = parent;
#ifdef HAVE_PWM_CHIP_BASE
	chip->base = -1;
#endif
	chip->npwm = 1;
	return chip;
}
#endif

static inline void compat_pwmchip_remove(struct pwm_chip *chip)
{
#ifdef HAVE_PWM_REMOVE_RESULT
	/* A chip that a driver in the kernel uses stays registered, and must not be freed. */
	if (pwmchip_remove(chip)) {
		get_device(chip->dev);
		return;
	}
#else
	pwmchip_remove(chip);
#endif
	compat_pwmchip_put(chip);
}

#endif
