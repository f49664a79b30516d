// SPDX-License-Identifier: GPL-2.0-only
/* The line discipline. */
#include <linux/capability.h>
#include <linux/file.h>
#include <linux/major.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/tty.h>
#include <linux/uaccess.h>
#include <linux/vt.h>

#include "../persist.h"
#include "lease.h"
#include "tty.h"

#define DRAIN_JIFFIES	HZ
/* With any other choice among these, a UART passes a damaged byte as good or drops it unseen. */
#define ERROR_MODES	(INPCK | BRKINT | IGNPAR | IGNBRK)
#define FLAG_ERRORS	(INPCK | BRKINT)

static int ldisc = SMARTLCD_LDISC_DEFAULT;
module_param(ldisc, int, 0444);
MODULE_PARM_DESC(ldisc, "Line discipline number (default 29)");

struct smartlcd_tty {
	struct smartlcd_transport transport;
	struct tty_struct *tty;
	struct smartlcd_device *device;	/* set once; see device_of() */
	bool persistent;		/* @device is, or was, or is still to come */
	atomic_t claimed;		/* it has @device, or a call is getting one */
	struct smartlcd_lease lease;
	struct pid *attacher;
	tcflag_t old_iflag;
	tcflag_t old_locked_iflag;
};

static struct tty_struct *tty_of(struct smartlcd_transport *transport)
{
	return container_of(transport, struct smartlcd_tty, transport)->tty;
}

/* NULL until a line that is to be persistent has been connected. */
static struct smartlcd_device *device_of(struct tty_struct *tty)
{
	struct smartlcd_tty *line = tty->disc_data;

	/* Pairs with the release in connect_line(), beside which our other callbacks run. */
	return smp_load_acquire(&line->device);
}

static size_t write_some(struct tty_struct *tty, const u8 *bytes, size_t len)
{
	size_t done = 0;
	ssize_t taken;

	/* At the last close the port is shut down before we are told. */
	while (done < len && !tty_io_error(tty)) {
		taken = tty->ops->write(tty, bytes + done, len - done);
		if (taken <= 0)
			break;
		done += taken;
	}
	return done;
}

static size_t line_write(struct smartlcd_transport *transport, const u8 *bytes, size_t len)
{
	struct tty_struct *tty = tty_of(transport);
	size_t done = write_some(tty, bytes, len);

	/* Asking for a wakeup only when one is needed saves a worker run per frame. */
	if (done < len) {
		set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
		done += write_some(tty, bytes + done, len - done);
	}
	if (done == len)
		clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	return done;
}

static bool line_is_sending(struct smartlcd_transport *transport)
{
	return tty_chars_in_buffer(tty_of(transport));
}

static void line_flush(struct smartlcd_transport *transport)
{
	struct tty_struct *tty = tty_of(transport);

	if (!tty_io_error(tty))
		tty_driver_flush_buffer(tty);
}

static void note_termios(struct smartlcd_panel *panel, struct tty_struct *tty)
{
	smartlcd_panel_note_line(panel, tty_get_baud_rate(tty), !!C_CRTSCTS(tty));
}

static void line_set_baud(struct smartlcd_transport *transport, u32 baud)
{
	struct tty_struct *tty = tty_of(transport);
	struct ktermios termios;

	if (tty_io_error(tty))
		return;
	tty_wait_until_sent(tty, DRAIN_JIFFIES);
	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);
	termios.c_cflag &= ~(CBAUD | CIBAUD);
	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);
	/* We are not told of the change if somebody is waiting for the ldisc. */
	note_termios(transport->panel, tty);
}

static const struct smartlcd_transport_ops line_ops = {
	.write		= line_write,
	.is_sending	= line_is_sending,
	.flush		= line_flush,
	.set_baud	= line_set_baud,
};

static void describe(struct smartlcd_transport *transport, struct tty_struct *tty)
{
	transport->ops = &line_ops;
	transport->devt = tty_devnum(tty);
	transport->baud = tty_get_baud_rate(tty);
	transport->crtscts = !!C_CRTSCTS(tty);
	if (tty->driver->flags & TTY_DRIVER_DEVPTS_MEM)
		snprintf(transport->name, sizeof(transport->name), "pts/%d", tty->index);
	else
		snprintf(transport->name, sizeof(transport->name), "%s", tty_name(tty));
}

static bool is_suitable(struct tty_struct *tty)
{
	struct tty_driver *driver = tty->driver;

	if (driver->type == TTY_DRIVER_TYPE_PTY && driver->subtype == PTY_TYPE_MASTER)
		return false;
	if (driver->major == TTY_MAJOR && MINOR(tty_devnum(tty)) <= MAX_NR_CONSOLES)
		return false;
	return tty->ops->write;
}

/* TIOCSETD carries no argument, so a request comes in the termios. Returns 0 for none. */
static u8 take_mark(struct tty_struct *tty)
{
	u8 mark;

	down_write(&tty->termios_rwsem);
	mark = tty->termios.c_cc[VEOL2];
	if (mark == SMARTLCD_HOLD_MARK || mark == SMARTLCD_PERSIST_MARK)
		tty->termios.c_cc[VEOL2] = __DISABLED_CHAR;
	else
		mark = 0;
	up_write(&tty->termios_rwsem);
	return mark;
}

static tcflag_t with_error_modes(tcflag_t iflag, tcflag_t modes)
{
	return (iflag & ~ERROR_MODES) | (modes & ERROR_MODES);
}

static void flag_errors(struct smartlcd_tty *line)
{
	struct tty_struct *tty = line->tty;
	struct ktermios termios;

	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);
	line->old_iflag = termios.c_iflag;
	termios.c_iflag = with_error_modes(termios.c_iflag, FLAG_ERRORS);
	if (termios.c_iflag != line->old_iflag && !tty_io_error(tty))
		tty_set_termios(tty, &termios);

	down_write(&tty->termios_rwsem);
	line->old_locked_iflag = tty->termios_locked.c_iflag;
	tty->termios_locked.c_iflag |= ERROR_MODES;
	up_write(&tty->termios_rwsem);
}

/* The port may be shut down, so it is not told. N_TTY applies these modes by itself. */
static void restore_error_modes(struct smartlcd_tty *line)
{
	struct tty_struct *tty = line->tty;

	down_write(&tty->termios_rwsem);
	tty->termios.c_iflag = with_error_modes(tty->termios.c_iflag, line->old_iflag);
	tty->termios_locked.c_iflag = with_error_modes(tty->termios_locked.c_iflag,
						       line->old_locked_iflag);
	up_write(&tty->termios_rwsem);
}

static int smartlcd_tty_open(struct tty_struct *tty)
{
	static const struct smartlcd_start defaults = { .protocol = SMARTLCD_KEEP };
	struct smartlcd_device *device;
	struct smartlcd_tty *line;
	u8 mark;

	/* Bytes from the line become input events, and perhaps the system's time. */
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (!is_suitable(tty))
		return -EINVAL;

	mark = take_mark(tty);
	line = kzalloc(sizeof(*line), GFP_KERNEL);
	if (!line)
		return -ENOMEM;
	line->tty = tty;
	line->persistent = mark == SMARTLCD_PERSIST_MARK;
	atomic_set(&line->claimed, !line->persistent);
	describe(&line->transport, tty);
	tty->disc_data = line;

	device = line->persistent ? NULL : smartlcd_device_add(&line->transport);
	if (IS_ERR(device)) {
		tty->disc_data = NULL;
		kfree(line);
		return PTR_ERR(device);
	}
	line->device = device;
	line->attacher = get_pid(task_tgid(current));
	flag_errors(line);
	if (!mark)
		smartlcd_abi_configure(&device->abi, &defaults, true);
	return 0;
}

/* After a hangup, the next open(2) would attach us again, unconfigured and unasked. */
static void leave_for_good(struct tty_struct *tty)
{
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

static void smartlcd_tty_close(struct tty_struct *tty)
{
	struct smartlcd_tty *line = tty->disc_data;

	if (!line->persistent)
		smartlcd_device_remove(line->device);
	else if (line->device)
		smartlcd_persist_disconnect(line->device);
	smartlcd_lease_end(&line->lease);
	clear_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
	restore_error_modes(line);
	tty->disc_data = NULL;
	put_pid(line->attacher);
	kfree(line);
	leave_for_good(tty);
}

/* Close follows. This lets waiting callers go sooner. */
static COMPAT_HANGUP_RESULT smartlcd_tty_hangup(struct tty_struct *tty)
{
	struct smartlcd_device *device = device_of(tty);
	struct smartlcd_tty *line = tty->disc_data;

	if (!line->persistent)
		smartlcd_panel_kill(&device->panel);
	else if (device)
		smartlcd_panel_disconnect(&device->panel);
	/* A console's next discipline is chosen before the close. */
	leave_for_good(tty);
	return COMPAT_HANGUP_DONE;
}

static COMPAT_RX_COUNT smartlcd_tty_receive(struct tty_struct *tty, const unsigned char *bytes,
					    COMPAT_RX_FLAGS flags, COMPAT_RX_COUNT count)
{
	struct smartlcd_device *device = device_of(tty);

	if (device)
		smartlcd_panel_receive(&device->panel, bytes, (const u8 *)flags, count);
	/* A pty's master is told of room only by the discipline that made it. */
	if (tty->link)
		tty_wakeup(tty->link);
	return count;
}

static void smartlcd_tty_wakeup(struct tty_struct *tty)
{
	struct smartlcd_device *device = device_of(tty);

	if (device)
		smartlcd_panel_wakeup(&device->panel);
}

static void smartlcd_tty_set_termios(struct tty_struct *tty,
				     COMPAT_TERMIOS_CONST struct ktermios *old)
{
	struct smartlcd_device *device = device_of(tty);

	if (device)
		note_termios(&device->panel, tty);
}

static bool sets_termios(unsigned int code)
{
	switch (code) {
	case TCSETS:
	case TCSETSW:
	case TCSETSF:
#ifdef TCSETS2
	case TCSETS2:
	case TCSETSW2:
	case TCSETSF2:
#endif
	case TCSETA:
	case TCSETAW:
	case TCSETAF:
	case TIOCSSOFTCAR:
		return true;
	default:
		return false;
	}
}

/*
 * The settings belong to the process that attached the line. Once that has gone,
 * as ldattach's does, anybody may correct those of a line that does not work.
 */
static bool may_set_termios(struct smartlcd_tty *line)
{
	struct smartlcd_device *device = device_of(line->tty);
	bool orphaned;

	if (line->attacher == task_tgid(current))
		return true;
	rcu_read_lock();
	orphaned = !pid_task(line->attacher, PIDTYPE_TGID);
	rcu_read_unlock();
	return orphaned && (!device || smartlcd_state_of(&device->panel) != SMARTLCD_STATE_UP);
}

static int connect_line(struct smartlcd_tty *line, const struct smartlcd_persist *request)
{
	struct tty_struct *tty = line->tty;
	struct smartlcd_device *device;

	if (atomic_xchg(&line->claimed, true))
		return -EISCONN;
	device = smartlcd_persist_connect(&line->transport, request);
	if (IS_ERR(device)) {
		atomic_set_release(&line->claimed, false);
		return PTR_ERR(device);
	}
	/* See device_of(). */
	smp_store_release(&line->device, device);

	/* They may have changed since the open. */
	down_read(&tty->termios_rwsem);
	note_termios(&device->panel, tty);
	up_read(&tty->termios_rwsem);
	return 0;
}

/* Returns the lease. It is made first, so that nothing fails once the panel is connected. */
static int persist(struct smartlcd_tty *line, void __user *user)
{
	struct smartlcd_persist request;
	struct file *file;
	int fd, err;

	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	if (copy_from_user(&request, user, sizeof(request)))
		return -EFAULT;
	fd = get_unused_fd_flags(O_CLOEXEC);
	if (fd < 0)
		return fd;
	file = smartlcd_lease_new_file();
	if (IS_ERR(file)) {
		err = PTR_ERR(file);
		goto put_fd;
	}
	err = connect_line(line, &request);
	if (err)
		goto put_file;
	smartlcd_lease_begin(&line->lease, file, line->tty);
	fd_install(fd, file);
	return fd;

put_file:
	fput(file);
put_fd:
	put_unused_fd(fd);
	return err;
}

static int get_info(struct smartlcd_device *device, void __user *user)
{
	struct smartlcd_info info;

	if (!device)
		return -ENODEV;
	smartlcd_abi_info(&device->abi, &info);
	return copy_to_user(user, &info, sizeof(info)) ? -EFAULT : 0;
}

static int smartlcd_tty_ioctl(COMPAT_IOCTL_TTY, unsigned int code, unsigned long arg)
{
	struct smartlcd_tty *line = tty->disc_data;

	if (code == SMARTLCD_IOC_GET_INFO)
		return get_info(device_of(tty), (void __user *)arg);
	if (code == SMARTLCD_IOC_PERSIST)
		return persist(line, (void __user *)arg);
	if (sets_termios(code) && !may_set_termios(line))
		return -EBUSY;
	return tty_mode_ioctl(COMPAT_MODE_IOCTL_TTY, code, arg);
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

int __init smartlcd_tty_register(void)
{
	if (ldisc <= N_TTY || ldisc >= NR_LDISCS || ldisc == N_NULL) {
		pr_err("smartlcd: ldisc must be 1 to %d, and not %d\n", NR_LDISCS - 1, N_NULL);
		return -EINVAL;
	}
	smartlcd_ldisc.num = ldisc;
	return compat_register_ldisc(&smartlcd_ldisc);
}

void smartlcd_tty_unregister(void)
{
	compat_unregister_ldisc(&smartlcd_ldisc);
}
