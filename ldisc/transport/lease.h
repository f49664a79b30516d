/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A file whose last close hangs a tty up. The tty's own last close cannot tell
 * us that its holder has died, as others may have it open: a pty's master does.
 */
#ifndef SMARTLCD_LEASE_H
#define SMARTLCD_LEASE_H

#include <linux/fs.h>
#include <linux/tty.h>

/* Zeroed, it has not begun. */
struct smartlcd_lease {
	struct tty_struct *tty;
	struct file *file;
};

/* It does nothing until a lease begins with it. */
struct file *smartlcd_lease_new_file(void);
void smartlcd_lease_begin(struct smartlcd_lease *lease, struct file *file, struct tty_struct *tty);
/* Before the line discipline's close returns, whether or not it has begun. */
void smartlcd_lease_end(struct smartlcd_lease *lease);

#endif
