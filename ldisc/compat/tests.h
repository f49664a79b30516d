/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What this kernel's headers offer. For each TEST_X, detect.sh compiles this file
 * and, if that works, has the module built with HAVE_X. It turns warnings off, so
 * a test must fail with an error. Version numbers will not do, since vendors
 * backport these changes; those in the comments are mainline's.
 */
#include <linux/build_bug.h>
#include <linux/kernel.h>

#define MEMBER(type, name)	(((struct type *)0)->name)
/* Fails if there is no such name, or if a call has too many or too few arguments. */
#define EXISTS(expression)	extern typeof(expression) *found
#define HAS_TYPE(value, type)	static_assert(__same_type(value, type))

/* Newer kernels have the hex helpers only here */
#ifdef TEST_HEX_H
#include <linux/hex.h>
#endif

/* Until 5.14 */
#ifdef TEST_LDISC_REGISTER_NUMBER
#include <linux/tty.h>
EXISTS(tty_register_ldisc(0, NULL));
#endif

/* Until 5.14 */
#ifdef TEST_LDISC_UNREGISTER_NUMBER
#include <linux/tty.h>
HAS_TYPE(&tty_unregister_ldisc, int (*)(int));
#endif

/* Until 5.14 */
#ifdef TEST_LDISC_RECEIVE_CHAR
#include <linux/tty.h>
HAS_TYPE(MEMBER(tty_ldisc_ops, receive_buf2),
	 int (*)(struct tty_struct *, const u8 *, char *, int));
#endif

/* From 5.14 until 6.6 */
#ifdef TEST_LDISC_RECEIVE_CONST_CHAR
#include <linux/tty.h>
HAS_TYPE(MEMBER(tty_ldisc_ops, receive_buf2),
	 int (*)(struct tty_struct *, const u8 *, const char *, int));
#endif

/* Until 5.16 */
#ifdef TEST_LDISC_HANGUP_RESULT
#include <linux/tty.h>
HAS_TYPE(MEMBER(tty_ldisc_ops, hangup)(NULL), int);
#endif

/* Until 5.16 */
#ifdef TEST_MODE_IOCTL_FILE
#include <linux/tty.h>
EXISTS(tty_mode_ioctl(NULL, NULL, 0, 0));
#endif

/* Until 5.17 */
#ifdef TEST_LDISC_IOCTL_FILE
#include <linux/tty.h>
EXISTS(MEMBER(tty_ldisc_ops, ioctl)(NULL, NULL, 0, 0));
#endif

/* Until 6.1 */
#ifdef TEST_LDISC_WRITABLE_TERMIOS
#include <linux/tty.h>
HAS_TYPE(MEMBER(tty_ldisc_ops, set_termios), void (*)(struct tty_struct *, struct ktermios *));
#endif

/* Until 6.3 */
#ifdef TEST_UEVENT_WRITABLE_DEVICE
#include <linux/device.h>
HAS_TYPE(MEMBER(device_type, uevent), int (*)(struct device *, struct kobj_uevent_env *));
#endif

/* Until 6.8 */
#ifdef TEST_SERDEV_RECEIVE_INT
#include <linux/serdev.h>
HAS_TYPE(MEMBER(serdev_device_ops, receive_buf)(NULL, NULL, 0), int);
#endif

/* In 6.8 only. On a 32-bit kernel this is the same as the last. */
#ifdef TEST_SERDEV_RECEIVE_SSIZE
#include <linux/serdev.h>
HAS_TYPE(MEMBER(serdev_device_ops, receive_buf)(NULL, NULL, 0), ssize_t);
#endif

/* Until 5.18 */
#ifdef TEST_SPI_REMOVE_RESULT
#include <linux/spi/spi.h>
HAS_TYPE(MEMBER(spi_driver, remove)(NULL), int);
#endif

/* Until 6.16 */
#ifdef TEST_WRITABLE_BIN_ATTR
#include <linux/sysfs.h>
HAS_TYPE(MEMBER(bin_attribute, write),
	 ssize_t (*)(struct file *, struct kobject *, struct bin_attribute *, char *, loff_t,
		     size_t));
#endif

/* Until 6.10 */
#ifdef TEST_BACKLIGHT_CHECK_FB
#include <linux/backlight.h>
EXISTS(MEMBER(backlight_ops, check_fb));
#endif

/* Since 5.11 */
#ifdef TEST_DEVM_RTC_REGISTER
#include <linux/rtc.h>
EXISTS(__devm_rtc_register_device);
#endif

/* Until 5.15 */
#ifdef TEST_PWM_REMOVE_RESULT
#include <linux/pwm.h>
HAS_TYPE(pwmchip_remove(NULL), int);
#endif

/* Until 6.7 */
#ifdef TEST_PWM_OPS_OWNER
#include <linux/pwm.h>
EXISTS(MEMBER(pwm_ops, owner));
#endif

/* Until 6.8 */
#ifdef TEST_PWM_CHIP_BASE
#include <linux/pwm.h>
EXISTS(MEMBER(pwm_chip, base));
#endif

/* Since 6.9 */
#ifdef TEST_PWM_CHIP_ALLOC
#include <linux/pwm.h>
EXISTS(pwmchip_alloc);
#endif
