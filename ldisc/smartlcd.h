/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * One attached panel.
 *
 * Locks, outermost first:
 *
 * config_lock		Which files and class devices exist: adding and deleting
 *			variables, the protocol, and teardown. It is held while
 *			sysfs waits for a file's callers, so those never take it.
 * settings_lock	Keeps a setting that is read, changed and written back
 *			whole. It is held while waiting for the panel.
 * lock			Everything that is queued, in flight or remembered, the
 *			variable tables, and the right to use the tty. Nobody
 *			waits for the panel or for user memory with it held.
 * events.lock		The readers and their queues.
 *
 * @proto changes only under both config_lock and lock.
 */
#ifndef SMARTLCD_H
#define SMARTLCD_H

#include <linux/cdev.h>
#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include "class/class.h"
#include "compat.h"
#include "control.h"
#include "events.h"
#include "link.h"
#include "queue.h"
#include "shadow.h"
#include "vp.h"

enum smartlcd_stat {
	SMARTLCD_STAT_TX_BYTES,
	SMARTLCD_STAT_RX_BYTES,
	SMARTLCD_STAT_TX_FRAMES,
	SMARTLCD_STAT_NAKS,
	SMARTLCD_STAT_TIMEOUTS,
	SMARTLCD_STAT_RETRIES,
	SMARTLCD_STAT_BAD_FRAMES,
	SMARTLCD_STAT_LINE_ERRORS,
	SMARTLCD_STAT_MERGED,
	SMARTLCD_STAT_SUPERSEDED,
	SMARTLCD_STAT_EVENTS_LOST,
	SMARTLCD_STAT_RESTORES,
	SMARTLCD_STAT_RESYNCS,
	SMARTLCD_STATS
};

struct smartlcd {
	struct device dev;
	struct cdev cdev;
	struct device *panel_dev;
	struct device *vp_dev;
	unsigned int index;
	dev_t tty_devt;
	char tty_name[64];

	struct mutex config_lock;	/* see above */
	struct mutex settings_lock;	/* see above */
	struct mutex lock;		/* see above */
	/* For any change of state, room in the queue, raw bytes and removal. */
	wait_queue_head_t wait;
	/* Detached or hung up: nothing may use the tty, and nothing new may wait. */
	bool dead;

	const struct smartlcd_proto *proto;
	struct smartlcd_dialect dialect;
	struct smartlcd_line line;
	struct smartlcd_link link;
	struct smartlcd_hailer hailer;
	struct smartlcd_queue queue;
	struct smartlcd_shadow shadow;
	struct smartlcd_watch watch;
	struct smartlcd_restore restore;
	struct smartlcd_holds holds;
	struct smartlcd_vps vps;
	struct smartlcd_events events;
	struct smartlcd_raw_mode *raw;
	struct smartlcd_classes classes;
	u64 stats[SMARTLCD_STATS];
};

extern struct workqueue_struct *smartlcd_wq;

static inline struct smartlcd *to_smartlcd(struct device *dev)
{
	return container_of(dev, struct smartlcd, dev);
}

static inline bool smartlcd_can(struct smartlcd *lcd, enum smartlcd_verb verb)
{
	return smartlcd_has_verb(READ_ONCE(lcd->proto), verb);
}

/* device.c */
int smartlcd_device_init(void);
void smartlcd_device_exit(void);
struct smartlcd *smartlcd_device_add(struct tty_struct *tty, bool hold);
void smartlcd_device_kill(struct smartlcd *lcd);
void smartlcd_device_remove(struct smartlcd *lcd);
void smartlcd_device_announce(struct smartlcd *lcd);
void smartlcd_device_info(struct smartlcd *lcd, struct smartlcd_info *info);
const struct smartlcd_proto *smartlcd_protocol(unsigned int id);

/* Members of @config that are SMARTLCD_KEEP stay as they are. */
#define SMARTLCD_KEEP	U32_MAX
int smartlcd_configure(struct smartlcd *lcd, const struct smartlcd_start *config, bool release);
int smartlcd_start(struct smartlcd *lcd, struct smartlcd_start *start);

/* sysfs.c, sysfs_panel.c */
extern const struct attribute_group *smartlcd_groups[];
extern const struct attribute_group *smartlcd_panel_groups[];

/* cdev.c, ioctl.c */
struct smartlcd_file {
	struct smartlcd *lcd;
	struct smartlcd_caller *caller;
	struct smartlcd_reader *reader;	/* NULL if it was opened write-only */
};

extern const struct file_operations smartlcd_fops;
long smartlcd_ioctl(struct file *filp, unsigned int code, unsigned long arg);

/* ioctl_batch.c */
int smartlcd_ioctl_write(struct file *filp, void *arg);
int smartlcd_ioctl_read(struct file *filp, void *arg);
int smartlcd_ioctl_fill(struct file *filp, void *arg);
int smartlcd_ioctl_draw(struct file *filp, void *arg);

/* raw.c */
int smartlcd_raw_enter(struct smartlcd_file *file, struct smartlcd_raw *request);
void smartlcd_raw_leave(struct smartlcd_file *file);
bool smartlcd_raw_owned_by(struct smartlcd_file *file);
void smartlcd_raw_receive(struct smartlcd *lcd, const u8 *bytes, size_t len);
ssize_t smartlcd_raw_read(struct file *filp, char __user *buf, size_t len);
ssize_t smartlcd_raw_write(struct file *filp, const char __user *buf, size_t len);
__poll_t smartlcd_raw_poll(struct smartlcd *lcd);

#endif
