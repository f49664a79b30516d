/* SPDX-License-Identifier: GPL-2.0-only */
/* Every test of the kernel's version, for 5.10 to 6.18. */
#ifndef SMARTLCD_COMPAT_H
#define SMARTLCD_COMPAT_H

#include <linux/pwm.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE >= KERNEL_VERSION(5, 14, 0)
#define COMPAT_RX_FLAGS_CONST		const
#define compat_register_ldisc		tty_register_ldisc
#define compat_unregister_ldisc		tty_unregister_ldisc
#else
#define COMPAT_RX_FLAGS_CONST

static inline int compat_register_ldisc(struct tty_ldisc_ops *ops)
{
	return tty_register_ldisc(ops->num, ops);
}

static inline void compat_unregister_ldisc(struct tty_ldisc_ops *ops)
{
	tty_unregister_ldisc(ops->num);
}
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 6, 0)
#define COMPAT_RX_COUNT			size_t
#define COMPAT_RX_FLAG			u8
#else
#define COMPAT_RX_COUNT			int
#define COMPAT_RX_FLAG			char
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(5, 16, 0)
#define COMPAT_HANGUP_RESULT		void
#define COMPAT_HANGUP_DONE
#else
#define COMPAT_HANGUP_RESULT		int
#define COMPAT_HANGUP_DONE		0
#endif

/* The ioctl op lost its file argument one release after tty_mode_ioctl() did. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(5, 17, 0)
#define COMPAT_IOCTL_TTY		struct tty_struct *tty
#else
#define COMPAT_IOCTL_TTY		struct tty_struct *tty, struct file *file
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(5, 16, 0)
#define COMPAT_MODE_IOCTL_TTY		tty
#else
#define COMPAT_MODE_IOCTL_TTY		tty, file
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 1, 0)
#define COMPAT_TERMIOS_CONST		const
#else
#define COMPAT_TERMIOS_CONST
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 3, 0)
#define COMPAT_UEVENT_CONST		const
#else
#define COMPAT_UEVENT_CONST
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 16, 0)
#define COMPAT_BIN_ATTR_CONST		const
#else
#define COMPAT_BIN_ATTR_CONST
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 10, 0)
#define COMPAT_BACKLIGHT_MATCH		controls_device
#define COMPAT_BACKLIGHT_MATCH_RESULT	bool
#define COMPAT_BACKLIGHT_DISPLAY	struct device
#else
#define COMPAT_BACKLIGHT_MATCH		check_fb
#define COMPAT_BACKLIGHT_MATCH_RESULT	int
#define COMPAT_BACKLIGHT_DISPLAY	struct fb_info
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(5, 11, 0)
#define compat_rtc_register		devm_rtc_register_device
#else
#define compat_rtc_register		rtc_register_device
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 7, 0)
#define COMPAT_PWM_OWNER
#else
#define COMPAT_PWM_OWNER		.owner = THIS_MODULE,
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 9, 0)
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
#if LINUX_VERSION_CODE >= KERNEL_VERSION(5, 15, 0)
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
