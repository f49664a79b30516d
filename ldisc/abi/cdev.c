// SPDX-License-Identifier: GPL-2.0-only
/* /dev/smartlcdN. An open file keeps the panel's memory, but not its tty. */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/slab.h>

#include "cdev.h"

static int smartlcd_open(struct inode *inode, struct file *filp)
{
	struct smartlcd_abi *abi = container_of(inode->i_cdev, struct smartlcd_abi, cdev);
	struct smartlcd_panel *panel = abi->panel;
	struct smartlcd_file *file;

	if (READ_ONCE(panel->dead))
		return -ENODEV;
	file = kzalloc(sizeof(*file), GFP_KERNEL_ACCOUNT);
	if (!file)
		return -ENOMEM;
	file->abi = abi;
	file->panel = panel;
	file->caller = smartlcd_caller_new();
	if (!file->caller)
		goto free_file;
	if (filp->f_mode & FMODE_READ) {
		file->reader = smartlcd_reader_add(&panel->events);
		if (!file->reader)
			goto free_file;
	}
	filp->private_data = file;
	return stream_open(inode, filp);

free_file:
	kfree(file->caller);
	kfree(file);
	return -ENOMEM;
}

static int smartlcd_release(struct inode *inode, struct file *filp)
{
	struct smartlcd_file *file = filp->private_data;
	struct smartlcd_panel *panel = file->panel;

	if (file->reader)
		smartlcd_reader_remove(&panel->events, file->reader);

	mutex_lock(&panel->lock);
	smartlcd_raw_leave(file);
	smartlcd_holds_release(panel, file->caller);
	smartlcd_caller_release(file->caller);
	smartlcd_panel_run(panel);
	mutex_unlock(&panel->lock);
	kfree(file);
	return 0;
}

static ssize_t smartlcd_read(struct file *filp, char __user *buf, size_t len, loff_t *pos)
{
	struct smartlcd_file *file = filp->private_data;

	if (READ_ONCE(file->raw))
		return smartlcd_raw_read(filp, buf, len);
	return smartlcd_reader_read(&file->panel->events, file->reader, buf, len,
				    filp->f_flags & O_NONBLOCK);
}

static ssize_t smartlcd_write(struct file *filp, const char __user *buf, size_t len, loff_t *pos)
{
	struct smartlcd_file *file = filp->private_data;

	if (READ_ONCE(file->raw))
		return smartlcd_raw_write(filp, buf, len);
	return READ_ONCE(file->panel->dead) ? -ENODEV : -EINVAL;
}

static __poll_t smartlcd_poll(struct file *filp, poll_table *wait)
{
	struct smartlcd_file *file = filp->private_data;
	struct smartlcd_panel *panel = file->panel;
	__poll_t mask = 0;

	poll_wait(filp, &panel->events.wait, wait);
	poll_wait(filp, &panel->wait, wait);
	if (!READ_ONCE(file->raw) && file->reader &&
	    smartlcd_reader_has_events(&panel->events, file->reader))
		mask = EPOLLIN | EPOLLRDNORM;
	if (READ_ONCE(panel->dead))
		return mask | EPOLLHUP | EPOLLERR;

	/* One who waits only for events need not wait for the lock. */
	if (!READ_ONCE(file->raw) && !(poll_requested_events(wait) & (EPOLLOUT | EPOLLWRNORM)))
		return mask;
	mutex_lock(&panel->lock);
	if (file->raw)
		mask = smartlcd_raw_poll(panel);
	else if (filp->f_mode & FMODE_WRITE &&
		 smartlcd_queue_has_room(&panel->engine.queue, file->caller))
		mask |= SMARTLCD_POLL_OUT;
	mutex_unlock(&panel->lock);
	return mask;
}

static int smartlcd_fsync(struct file *filp, loff_t start, loff_t end, int datasync)
{
	struct smartlcd_file *file = filp->private_data;

	return smartlcd_sync(file->panel, file->caller);
}

const struct file_operations smartlcd_fops = {
	.owner		= THIS_MODULE,
	.open		= smartlcd_open,
	.release	= smartlcd_release,
	.read		= smartlcd_read,
	.write		= smartlcd_write,
	.poll		= smartlcd_poll,
	.fsync		= smartlcd_fsync,
	.unlocked_ioctl	= smartlcd_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};
