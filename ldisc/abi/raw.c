// SPDX-License-Identifier: GPL-2.0-only
/* Raw mode: one open file has the line's bytes to itself. */
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "cdev.h"

/* Beyond the time that the bytes before take on the wire. */
#define STALL_MS	10000

/* Lets what is in flight finish, so that no answer to it turns up among the raw bytes. */
static int quiesce(struct smartlcd_panel *panel)
{
	struct smartlcd_link *link = &panel->engine.link;
	int err = 0;

	link->paused = true;
	while (!err && !panel->dead && !smartlcd_link_is_quiet(link))
		err = smartlcd_panel_wait(panel, TASK_KILLABLE);
	link->paused = false;
	return panel->dead ? -ENODEV : err;
}

static int take_line(struct smartlcd_file *file, bool upload, u32 *was_up)
{
	struct smartlcd_panel *panel = file->panel;
	int err;

	mutex_unlock(&panel->lock);
	err = upload ? smartlcd_set(panel, file->caller, SMARTLCD_UPLOAD, 0) :
		       smartlcd_drain(panel, file->caller, NULL);
	mutex_lock(&panel->lock);

	/* A panel that is waiting for an upload answers no probe. */
	*was_up = !err;
	if (err && err != -ENOLINK)
		return err;
	if (panel->engine.link.phase == SMARTLCD_PHASE_RAW)
		return 0;

	err = quiesce(panel);
	if (err)
		return err;
	*was_up = !upload && panel->engine.link.state == SMARTLCD_STATE_UP;
	if (upload)
		smartlcd_recovery_forget_all(&panel->engine.recovery);
	smartlcd_link_raw(&panel->engine.link);
	return 0;
}

int smartlcd_raw_enter(struct smartlcd_file *file, struct smartlcd_raw *request)
{
	struct smartlcd_panel *panel = file->panel;
	struct smartlcd_raw_mode *raw;
	int err;

	if (request->flags & ~SMARTLCD_RAW_UPLOAD)
		return -EINVAL;
	if (file->abi->bus_flags & SMARTLCD_INFO_SPI)
		return -EOPNOTSUPP;
	raw = kzalloc(sizeof(*raw), GFP_KERNEL);
	if (!raw)
		return -ENOMEM;
	raw->owner = file->caller;
	INIT_KFIFO(raw->rx);

	/* Not while the protocol is being changed. */
	mutex_lock(&file->abi->config_lock);
	mutex_lock(&panel->lock);
	mutex_unlock(&file->abi->config_lock);
	if (panel->raw || panel->engine.link.phase == SMARTLCD_PHASE_HELD) {
		err = panel->raw ? -EBUSY : -ENOLINK;
		kfree(raw);
		goto unlock;
	}

	panel->raw = raw;
	panel->engine.link.raw_wanted = true;
	err = take_line(file, request->flags & SMARTLCD_RAW_UPLOAD, &request->was_up);
	if (err)
		smartlcd_raw_leave(file);
	else
		WRITE_ONCE(file->raw, true);
	smartlcd_panel_run(panel);
unlock:
	mutex_unlock(&panel->lock);
	return err;
}

void smartlcd_raw_leave(struct smartlcd_file *file)
{
	struct smartlcd_panel *panel = file->panel;

	lockdep_assert_held(&panel->lock);
	if (!panel->raw || panel->raw->owner != file->caller)
		return;
	kfree(panel->raw);
	panel->raw = NULL;
	if (!panel->dead)
		smartlcd_engine_leave_raw(&panel->engine, ktime_get());
}

static int line_error(struct smartlcd_panel *panel)
{
	if (READ_ONCE(panel->dead))
		return -ENODEV;
	return READ_ONCE(panel->transport) ? 0 : -ENOLINK;
}

__poll_t smartlcd_raw_poll(struct smartlcd_panel *panel)
{
	__poll_t mask = smartlcd_wire_is_empty(&panel->engine.link.wire) ? SMARTLCD_POLL_OUT : 0;

	lockdep_assert_held(&panel->lock);
	if (!kfifo_is_empty(&panel->raw->rx) || panel->raw->overflowed)
		mask |= EPOLLIN | EPOLLRDNORM;
	return line_error(panel) ? mask | EPOLLERR : mask;
}

ssize_t smartlcd_raw_read(struct file *filp, char __user *buf, size_t len)
{
	struct smartlcd_file *file = filp->private_data;
	struct smartlcd_panel *panel = file->panel;
	ssize_t done = 0;
	u8 *bytes;

	len = min_t(size_t, len, SMARTLCD_RAW_BYTES);
	bytes = kmalloc(len, GFP_KERNEL);
	if (!bytes)
		return -ENOMEM;

	mutex_lock(&panel->lock);
	while (len && !done) {
		if (!kfifo_is_empty(&panel->raw->rx)) {
			done = kfifo_out(&panel->raw->rx, bytes, len);
		} else if (panel->raw->overflowed) {
			panel->raw->overflowed = false;
			done = -EOVERFLOW;
		} else if (line_error(panel)) {
			done = line_error(panel);
		} else {
			done = filp->f_flags & O_NONBLOCK ? -EAGAIN :
			       smartlcd_panel_wait(panel, TASK_INTERRUPTIBLE);
		}
	}
	mutex_unlock(&panel->lock);

	if (done > 0 && copy_to_user(buf, bytes, done))
		done = -EFAULT;
	kfree(bytes);
	return done;
}

static int wait_for_line(struct smartlcd_panel *panel, bool nonblock)
{
	struct smartlcd_wire *wire = &panel->engine.link.wire;
	unsigned long stall = msecs_to_jiffies(STALL_MS) +
			      nsecs_to_jiffies(smartlcd_wire_ns(wire, 2 * SMARTLCD_RAW_BYTES));
	long left = stall;

	while (!panel->dead && !smartlcd_wire_is_empty(wire)) {
		if (nonblock)
			return -EAGAIN;
		mutex_unlock(&panel->lock);
		left = wait_event_interruptible_timeout(panel->wait, READ_ONCE(panel->dead) ||
							smartlcd_wire_is_empty(wire), left);
		mutex_lock(&panel->lock);
		if (left <= 0)
			return left ?: -ETIMEDOUT;
	}
	return line_error(panel);
}

ssize_t smartlcd_raw_write(struct file *filp, const char __user *buf, size_t len)
{
	struct smartlcd_file *file = filp->private_data;
	struct smartlcd_panel *panel = file->panel;
	u8 *bytes, *room;
	int err;

	len = min_t(size_t, len, SMARTLCD_RAW_BYTES);
	bytes = memdup_user(buf, len);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);

	mutex_lock(&panel->lock);
	err = wait_for_line(panel, filp->f_flags & O_NONBLOCK);
	room = err ? NULL : smartlcd_wire_reserve(&panel->engine.link.wire, len);
	if (room) {
		memcpy(room, bytes, len);
		/* The writer paces itself, and no answer would correct the wire's clock. */
		smartlcd_wire_commit(&panel->engine.link.wire, len, 0);
		smartlcd_panel_run(panel);
	}
	mutex_unlock(&panel->lock);
	kfree(bytes);
	return room ? (ssize_t)len : err ?: -ENOMEM;
}
