// SPDX-License-Identifier: GPL-2.0-only
/* Raw mode: one open file has the line's bytes to itself. */
#include <linux/kfifo.h>
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "smartlcd.h"

#define RAW_BYTES	4096
/* Beyond the time that the bytes before take on the wire. */
#define STALL_MS	10000

/* Guarded by the panel's lock. It exists from when entering begins. */
struct smartlcd_raw_mode {
	struct smartlcd_file *owner;
	bool overflowed;
	DECLARE_KFIFO(rx, u8, RAW_BYTES);
};

/* Lets what is in flight finish, so that no answer to it turns up among the raw bytes. */
static int quiesce(struct smartlcd *lcd)
{
	struct smartlcd_link *link = &lcd->link;
	int err = 0;

	link->paused = true;
	while (!err && !lcd->dead &&
	       (link->phase == SMARTLCD_PHASE_RESYNC || !list_empty(&link->frames)))
		err = smartlcd_wait(lcd, TASK_KILLABLE);
	link->paused = false;
	return lcd->dead ? -ENODEV : err;
}

static int take_line(struct smartlcd_file *file, bool upload, u32 *was_up)
{
	struct smartlcd *lcd = file->lcd;
	int err;

	mutex_unlock(&lcd->lock);
	err = upload ? smartlcd_set(lcd, file->caller, SMARTLCD_UPLOAD, 0) :
		       smartlcd_drain(lcd, file->caller, NULL);
	mutex_lock(&lcd->lock);

	/* A panel that is waiting for an upload answers no probe. */
	*was_up = !err;
	if (err && err != -ENOLINK)
		return err;
	if (lcd->link.phase == SMARTLCD_PHASE_RAW)
		return 0;

	err = quiesce(lcd);
	if (err)
		return err;
	*was_up = !upload && lcd->link.state == SMARTLCD_STATE_UP;
	if (upload)
		smartlcd_remember_nothing(lcd);
	smartlcd_hail_raw(lcd);
	return 0;
}

int smartlcd_raw_enter(struct smartlcd_file *file, struct smartlcd_raw *request)
{
	struct smartlcd *lcd = file->lcd;
	struct smartlcd_raw_mode *raw;
	int err;

	if (request->flags & ~SMARTLCD_RAW_UPLOAD)
		return -EINVAL;
	raw = kzalloc(sizeof(*raw), GFP_KERNEL);
	if (!raw)
		return -ENOMEM;
	raw->owner = file;
	INIT_KFIFO(raw->rx);

	/* Not while the protocol is being changed. */
	mutex_lock(&lcd->config_lock);
	mutex_lock(&lcd->lock);
	mutex_unlock(&lcd->config_lock);
	if (lcd->raw || lcd->link.phase == SMARTLCD_PHASE_HELD) {
		err = lcd->raw ? -EBUSY : -ENOLINK;
		kfree(raw);
		goto unlock;
	}

	lcd->raw = raw;
	err = take_line(file, request->flags & SMARTLCD_RAW_UPLOAD, &request->was_up);
	if (err)
		smartlcd_raw_leave(file);
	else
		WRITE_ONCE(file->raw, true);
	smartlcd_line_run(lcd);
unlock:
	mutex_unlock(&lcd->lock);
	return err;
}

void smartlcd_raw_leave(struct smartlcd_file *file)
{
	struct smartlcd *lcd = file->lcd;

	lockdep_assert_held(&lcd->lock);
	if (!lcd->raw || lcd->raw->owner != file)
		return;
	kfree(lcd->raw);
	lcd->raw = NULL;
	if (!lcd->dead && lcd->link.phase == SMARTLCD_PHASE_RAW)
		smartlcd_hail_probe(lcd, true, "raw mode ended");
}

void smartlcd_raw_receive(struct smartlcd *lcd, const u8 *bytes, size_t len)
{
	lockdep_assert_held(&lcd->lock);
	if (kfifo_in(&lcd->raw->rx, bytes, len) < len)
		lcd->raw->overflowed = true;
	wake_up_poll(&lcd->wait, EPOLLIN | EPOLLRDNORM);
}

__poll_t smartlcd_raw_poll(struct smartlcd *lcd)
{
	__poll_t mask = lcd->line.tx_end ? 0 : SMARTLCD_POLL_OUT;

	lockdep_assert_held(&lcd->lock);
	if (!kfifo_is_empty(&lcd->raw->rx) || lcd->raw->overflowed)
		mask |= EPOLLIN | EPOLLRDNORM;
	return mask;
}

ssize_t smartlcd_raw_read(struct file *filp, char __user *buf, size_t len)
{
	struct smartlcd_file *file = filp->private_data;
	struct smartlcd *lcd = file->lcd;
	ssize_t done = 0;
	u8 *bytes;

	len = min_t(size_t, len, RAW_BYTES);
	bytes = kmalloc(len, GFP_KERNEL);
	if (!bytes)
		return -ENOMEM;

	mutex_lock(&lcd->lock);
	while (len && !done) {
		if (!kfifo_is_empty(&lcd->raw->rx)) {
			done = kfifo_out(&lcd->raw->rx, bytes, len);
		} else if (lcd->raw->overflowed) {
			lcd->raw->overflowed = false;
			done = -EOVERFLOW;
		} else if (lcd->dead) {
			done = -ENODEV;
		} else {
			done = filp->f_flags & O_NONBLOCK ? -EAGAIN :
			       smartlcd_wait(lcd, TASK_INTERRUPTIBLE);
		}
	}
	mutex_unlock(&lcd->lock);

	if (done > 0 && copy_to_user(buf, bytes, done))
		done = -EFAULT;
	kfree(bytes);
	return done;
}

static int wait_for_line(struct smartlcd *lcd, bool nonblock)
{
	unsigned long stall = msecs_to_jiffies(STALL_MS) +
			      nsecs_to_jiffies(smartlcd_line_ns(lcd, 2 * RAW_BYTES));
	long left = stall;

	while (!lcd->dead && lcd->line.tx_end) {
		if (nonblock)
			return -EAGAIN;
		mutex_unlock(&lcd->lock);
		left = wait_event_interruptible_timeout(lcd->wait, READ_ONCE(lcd->dead) ||
							!READ_ONCE(lcd->line.tx_end), left);
		mutex_lock(&lcd->lock);
		if (left <= 0)
			return left ?: -ETIMEDOUT;
	}
	return lcd->dead ? -ENODEV : 0;
}

ssize_t smartlcd_raw_write(struct file *filp, const char __user *buf, size_t len)
{
	struct smartlcd_file *file = filp->private_data;
	struct smartlcd *lcd = file->lcd;
	u8 *bytes, *room;
	int err;

	len = min_t(size_t, len, RAW_BYTES);
	bytes = memdup_user(buf, len);
	if (IS_ERR(bytes))
		return PTR_ERR(bytes);

	mutex_lock(&lcd->lock);
	err = wait_for_line(lcd, filp->f_flags & O_NONBLOCK);
	if (!err) {
		/* An empty line always has this much room. */
		room = smartlcd_line_reserve(lcd, len);
		memcpy(room, bytes, len);
		/* The writer paces itself, and no answer would correct the wire's clock. */
		smartlcd_line_commit(lcd, len, 0);
		smartlcd_line_push(lcd);
	}
	mutex_unlock(&lcd->lock);
	kfree(bytes);
	return err ?: (ssize_t)len;
}
