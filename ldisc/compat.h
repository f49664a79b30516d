/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kernel's interfaces that have changed since 5.10. Each HAVE_X comes from a
 * test in compat/tests.h. An optional class may fail to compile, so nothing here
 * includes its headers.
 */
#ifndef SMARTLCD_COMPAT_H
#define SMARTLCD_COMPAT_H

#include <linux/completion.h>
#include <linux/freezer.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/tty.h>
#include <linux/tty_ldisc.h>

/* Whether the kernel has CONFIG_@option, and our file that uses it compiled. */
#define COMPAT_BUILT(option)	(IS_ENABLED(CONFIG_##option) && !__is_defined(LEFT_OUT_##option))

#ifdef HAVE_LDISC_REGISTER_NUMBER
static inline int compat_register_ldisc(struct tty_ldisc_ops *ops)
{
	return tty_register_ldisc(ops->num, ops);
}
#else
#define compat_register_ldisc		tty_register_ldisc
#endif

#ifdef HAVE_LDISC_UNREGISTER_NUMBER
#define compat_unregister_ldisc(ops)	tty_unregister_ldisc((ops)->num)
#else
#define compat_unregister_ldisc		tty_unregister_ldisc
#endif

#if defined(HAVE_LDISC_RECEIVE_CHAR)
#define COMPAT_RX_COUNT			int
#define COMPAT_RX_FLAGS			char *
#elif defined(HAVE_LDISC_RECEIVE_CONST_CHAR)
#define COMPAT_RX_COUNT			int
#define COMPAT_RX_FLAGS			const char *
#else
#define COMPAT_RX_COUNT			size_t
#define COMPAT_RX_FLAGS			const u8 *
#endif

#ifdef HAVE_LDISC_HANGUP_RESULT
#define COMPAT_HANGUP_RESULT		int
#define COMPAT_HANGUP_DONE		0
#else
#define COMPAT_HANGUP_RESULT		void
#define COMPAT_HANGUP_DONE
#endif

#ifdef HAVE_LDISC_IOCTL_FILE
#define COMPAT_IOCTL_TTY		struct tty_struct *tty, struct file *file
#else
#define COMPAT_IOCTL_TTY		struct tty_struct *tty
#endif

#ifdef HAVE_MODE_IOCTL_FILE
#define COMPAT_MODE_IOCTL_TTY		tty, file
#else
#define COMPAT_MODE_IOCTL_TTY		tty
#endif

#ifdef HAVE_LDISC_WRITABLE_TERMIOS
#define COMPAT_TERMIOS_CONST
#else
#define COMPAT_TERMIOS_CONST		const
#endif

#if defined(HAVE_SERDEV_RECEIVE_INT)
#define COMPAT_SERDEV_RX_RESULT		int
#elif defined(HAVE_SERDEV_RECEIVE_SSIZE)
#define COMPAT_SERDEV_RX_RESULT		ssize_t
#else
#define COMPAT_SERDEV_RX_RESULT		size_t
#endif

#ifdef HAVE_SPI_REMOVE_RESULT
#define COMPAT_SPI_REMOVE_RESULT	int
#define COMPAT_SPI_REMOVE_DONE		0
#else
#define COMPAT_SPI_REMOVE_RESULT	void
#define COMPAT_SPI_REMOVE_DONE
#endif

#ifdef HAVE_UEVENT_WRITABLE_DEVICE
#define COMPAT_UEVENT_CONST
#else
#define COMPAT_UEVENT_CONST		const
#endif

#ifdef HAVE_WRITABLE_BIN_ATTR
#define COMPAT_BIN_ATTR_CONST
#else
#define COMPAT_BIN_ATTR_CONST		const
#endif

/* Killable waits in which a task may be frozen. "Unsafe" allows for the locks of sysfs. */
#ifdef TASK_FREEZABLE
#define COMPAT_TASK_FREEZABLE			TASK_FREEZABLE_UNSAFE
#define compat_freezable_schedule_timeout	schedule_timeout
#define compat_wait_for_completion_freezable(x)	\
	wait_for_completion_state(x, TASK_KILLABLE | TASK_FREEZABLE_UNSAFE)
#else
#define COMPAT_TASK_FREEZABLE			0
#define compat_freezable_schedule_timeout	freezable_schedule_timeout

static inline int compat_wait_for_completion_freezable(struct completion *done)
{
	int err;

	freezer_do_not_count();
	err = wait_for_completion_killable(done);
	freezer_count_unsafe();
	return err;
}
#endif

#ifdef HAVE_BACKLIGHT_CHECK_FB
#define COMPAT_BACKLIGHT_MATCH		check_fb
#define COMPAT_BACKLIGHT_MATCH_RESULT	int
#define COMPAT_BACKLIGHT_DISPLAY	struct fb_info
#else
#define COMPAT_BACKLIGHT_MATCH		controls_device
#define COMPAT_BACKLIGHT_MATCH_RESULT	bool
#define COMPAT_BACKLIGHT_DISPLAY	struct device
#endif

#ifdef HAVE_DEVM_RTC_REGISTER
#define compat_rtc_register		devm_rtc_register_device
#else
#define compat_rtc_register		rtc_register_device
#endif

#endif
