// SPDX-License-Identifier: GPL-2.0-only
/* smartlcd: a line discipline for TOPWAY Smart LCD and Winstar M-Series panels. */
#include <linux/capability.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/tty.h>
#include <linux/uaccess.h>
#include <linux/vt.h>

#include "smartlcd.h"

static int ldisc = SMARTLCD_LDISC_DEFAULT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Line discipline number (default 29)");

static bool is_suitable(struct tty_struct *tty)
{
	struct tty_driver *driver = tty->driver;

	if (driver->type == TTY_DRIVER_TYPE_PTY && driver->subtype == PTY_TYPE_MASTER)
		return false;
	if (driver->major == TTY_MAJOR && MINOR(tty_devnum(tty)) <= MAX_NR_CONSOLES)
		return false;
	return tty->ops->write;
}

/* TIOCSETD carries no argument, so the request to hold comes in the termios. */
static bool take_hold_mark(struct tty_struct *tty)
{
	bool hold;

	down_write(&tty->termios_rwsem);
	hold = tty->termios.c_cc[VEOL2] == SMARTLCD_HOLD_MARK;
	if (hold)
		tty->termios.c_cc[VEOL2] = __DISABLED_CHAR;
	up_write(&tty->termios_rwsem);
	return hold;
}

static int smartlcd_tty_open(struct tty_struct *tty)
{
	struct smartlcd *lcd;

	/* Bytes from the line become input events, and perhaps the system's time. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!is_suitable(tty))
		return -EINVAL;

	lcd = smartlcd_device_add(tty, take_hold_mark(tty));
	if (IS_ERR(lcd))
		return PTR_ERR(lcd);
	tty->disc_data = lcd;
	return 0;
}

static void smartlcd_tty_close(struct tty_struct *tty)
{
	smartlcd_device_remove(tty->disc_data);
	tty->disc_data = NULL;

	/* After a hangup, the next open(2) would attach us again, unconfigured and unasked. */
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

/* Close follows, and is enough by itself. This lets waiting callers go sooner. */
static COMPAT_HANGUP_RESULT smartlcd_tty_hangup(struct tty_struct *tty)
{
	smartlcd_device_kill(tty->disc_data);
	return COMPAT_HANGUP_DONE;
}

static COMPAT_RX_COUNT smartlcd_tty_receive(struct tty_struct *tty, const unsigned char *bytes,
					    COMPAT_RX_FLAGS flags, COMPAT_RX_COUNT count)
{
	smartlcd_line_receive(tty->disc_data, bytes, (const u8 *)flags, count);
	/* A pty's master is told of room only by the discipline that made it. */
	if (tty->link)
		tty_wakeup(tty->link);
	return count;
}

static void smartlcd_tty_wakeup(struct tty_struct *tty)
{
	smartlcd_line_wakeup(tty->disc_data);
}

static void smartlcd_tty_set_termios(struct tty_struct *tty,
				     COMPAT_TERMIOS_CONST struct ktermios *old)
{
	struct smartlcd *lcd = tty->disc_data;

	smartlcd_line_note_termios(&lcd->line);
}

static int smartlcd_tty_ioctl(COMPAT_IOCTL_TTY, unsigned int code, unsigned long arg)
{
	struct smartlcd_info info;

	if (code != SMARTLCD_IOC_GET_INFO)
		return tty_mode_ioctl(COMPAT_MODE_IOCTL_TTY, code, arg);
	smartlcd_device_info(tty->disc_data, &info);
	return copy_to_user((void __user *)arg, &info, sizeof(info)) ? -EFAULT : 0;
}

/* There is nothing to read here, but whoever holds the tty must learn of a hangup. */
static __poll_t smartlcd_tty_poll(struct tty_struct *tty, struct file *file, poll_table *wait)
{
	poll_wait(file, &tty->read_wait, wait);
	return tty_hung_up_p(file) || test_bit(TTY_OTHER_CLOSED, &tty->flags) ? EPOLLHUP : 0;
}

static struct tty_ldisc_ops smartlcd_ldisc = {
	.owner		= THIS_MODULE,
	.name		= SMARTLCD_LDISC_NAME,
	.open		= smartlcd_tty_open,
	.close		= smartlcd_tty_close,
	.hangup		= smartlcd_tty_hangup,
	.receive_buf2	= smartlcd_tty_receive,
	.write_wakeup	= smartlcd_tty_wakeup,
	.set_termios	= smartlcd_tty_set_termios,
	.ioctl		= smartlcd_tty_ioctl,
	.poll		= smartlcd_tty_poll,
};

static int __init smartlcd_init(void)
{
	int err;

	if (ldisc <= N_TTY || ldisc >= NR_LDISCS || ldisc == N_NULL) {
		pr_err("smartlcd: ldisc must be 1 to %d, and not %d\n", NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}
	err = smartlcd_device_init();
	if (err)
		return err;

	smartlcd_ldisc.num = ldisc;
	err = compat_register_ldisc(&smartlcd_ldisc);
	if (err)
		smartlcd_device_exit();
	return err;
}
module_init(smartlcd_init);

static void __exit smartlcd_exit(void)
{
	compat_unregister_ldisc(&smartlcd_ldisc);
	smartlcd_device_exit();
}
module_exit(smartlcd_exit);

/* There is no MODULE_ALIAS_LDISC: it would let any user load the module. */
MODULE_DESCRIPTION("Line discipline for TOPWAY Smart LCD and Winstar M-Series panels");
MODULE_LICENSE("GPL");
MODULE_VERSION(SMARTLCD_VERSION);
