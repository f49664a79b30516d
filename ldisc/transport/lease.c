// SPDX-License-Identifier: GPL-2.0-only
#include <linux/anon_inodes.h>
#include <linux/module.h>

#include "lease.h"

/* Guards the pointers between each lease and its file, either of which may go first. */
static DEFINE_SPINLOCK(lease_lock);

static int lease_release(struct inode *inode, struct file *file)
{
	struct tty_struct *tty = NULL;
	struct smartlcd_lease *lease;

	/* The tty's release closes the discipline, and only then waits for a queued hangup. */
	spin_lock(&lease_lock);
	lease = file->private_data;
	if (lease) {
		lease->file = NULL;
		tty = tty_kref_get(lease->tty);
		tty_hangup(tty);
	}
	spin_unlock(&lease_lock);

	/* Whoever has waited for the holder to die then finds the line free. */
	if (tty)
		flush_work(&tty->hangup_work);
	tty_kref_put(tty);
	return 0;
}

static const struct file_operations lease_fops = {
	.owner		= THIS_MODULE,
	.release	= lease_release,
};

struct file *smartlcd_lease_new_file(void)
{
	return anon_inode_getfile("[smartlcd]", &lease_fops, NULL, O_RDONLY);
}

void smartlcd_lease_begin(struct smartlcd_lease *lease, struct file *file, struct tty_struct *tty)
{
	spin_lock(&lease_lock);
	lease->tty = tty;
	lease->file = file;
	file->private_data = lease;
	spin_unlock(&lease_lock);
}

void smartlcd_lease_end(struct smartlcd_lease *lease)
{
	spin_lock(&lease_lock);
	if (lease->file)
		lease->file->private_data = NULL;
	spin_unlock(&lease_lock);
}
