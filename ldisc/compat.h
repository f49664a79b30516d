/* SPDX-License-Identifier: GPL-2.0-only */
/* Every test of the kernel's version, for 5.10 to 6.18. */
#ifndef SMARTLCD_COMPAT_H
#define SMARTLCD_COMPAT_H

#include <linux/pwm.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>
#include <linux/version.h>

#define COMPAT_SINCE(major, minor)	(KERNEL_VERSION(major, minor, 0) <= LINUX_VERSION_CODE)

#if COMPAT_SINCE(5, 14)
#define compat_register_ldisc		tty_register_ldisc
#define compat_unregister_ldisc		tty_unregister_ldisc
#else
static inline int compat_register_ldisc(struct tty_ldisc_ops *ops)
{
	return tty_register_ldisc(ops->num, ops);
}

static inline void compat_unregister_ldisc(struct tty_ldisc_ops *ops)
{
	tty_unregister_ldisc(ops->num);
}
#endif

#if COMPAT_SINCE(6, 6)
#define COMPAT_RX_COUNT			size_t
#define COMPAT_RX_FLAGS			const u8 *
#elif COMPAT_SINCE(5, 14)
#define COMPAT_RX_COUNT			int
#define COMPAT_RX_FLAGS			const char *
#else
#define COMPAT_RX_COUNT			int
#define COMPAT_RX_FLAGS			char *
#endif

#if COMPAT_SINCE(5, 16)
#define COMPAT_HANGUP_RESULT		void
#define COMPAT_HANGUP_DONE
#else
#define COMPAT_HANGUP_RESULT		int
#define COMPAT_HANGUP_DONE		0
#endif

/* The ioctl op lost its file argument one release after tty_mode_ioctl() did. */
#if COMPAT_SINCE(5, 17)
#define COMPAT_IOCTL_TTY		struct tty_struct *tty
#else
#define COMPAT_IOCTL_TTY		struct tty_struct *tty, struct file *file
#endif

#if COMPAT_SINCE(5, 16)
#define COMPAT_MODE_IOCTL_TTY		tty
#else
#define COMPAT_MODE_IOCTL_TTY		tty, file
#endif

#if COMPAT_SINCE(6, 1)
#define COMPAT_TERMIOS_CONST		const
#else
#define COMPAT_TERMIOS_CONST
#endif

#if COMPAT_SINCE(6, 3)
#define COMPAT_UEVENT_CONST		const
#else
#define COMPAT_UEVENT_CONST
#endif

#if COMPAT_SINCE(6, 16)
#define COMPAT_BIN_ATTR_CONST		const
#else
#define COMPAT_BIN_ATTR_CONST
#endif

#if COMPAT_SINCE(6, 10)
#define COMPAT_BACKLIGHT_MATCH		controls_device
#define COMPAT_BACKLIGHT_MATCH_RESULT	bool
#define COMPAT_BACKLIGHT_DISPLAY	struct device
#else
#define COMPAT_BACKLIGHT_MATCH		check_fb
#define COMPAT_BACKLIGHT_MATCH_RESULT	int
#define COMPAT_BACKLIGHT_DISPLAY	struct fb_info
#endif

#if COMPAT_SINCE(5, 11)
#define compat_rtc_register		devm_rtc_register_device
#else
#define compat_rtc_register		rtc_register_device
#endif

#if COMPAT_SINCE(6, 7)
#define COMPAT_PWM_OWNER
#else
#define COMPAT_PWM_OWNER		.owner = THIS_MODULE,
#endif

#if COMPAT_SINCE(6, 9)
#define compat_pwmchip_alloc(parent)	pwmchip_alloc(parent, 1, 0)
#define compat_pwmchip_parent		pwmchip_parent
#define compat_pwmchip_put		pwmchip_put
#else
#define compat_pwmchip_parent(chip)	((chip)->dev)
#define compat_pwmchip_put		kfree

static inline struct pwm_chip *compat_pwmchip_alloc(struct device *parent)
{
	struct pwm_chip *chip = kzalloc(sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->dev = parent;
	chip->base = -1;
	chip->npwm = 1;
	return chip;
}
#endif

/* Before 5.15 a chip that a driver in the kernel uses stays registered, and must not be freed. */
static inline void compat_pwmchip_remove(struct pwm_chip *chip)
{
#if COMPAT_SINCE(5, 15)
	pwmchip_remove(chip);
#else
	if (pwmchip_remove(chip)) {
		get_device(chip->dev);
		return;
	}
#endif
	compat_pwmchip_put(chip);
}

#endif
