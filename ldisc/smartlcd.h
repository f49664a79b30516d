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

#include "cdev.h"
#include "class/class.h"
#include "compat.h"
#include "parse/parse.h"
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
	/* The system is suspending: the port and our timer may both be stopped. */
	bool asleep;
	/* All its directories exist. Set once, under config_lock. */
	bool ready;
	/* As SMARTLCD_IOC_START gave it. Not in the shadow, so never sent and never forgotten. */
	u8 project_codepage;

	const struct smartlcd_proto *proto;
	struct smartlcd_params params;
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

/* sysfs.c, sysfs_panel.c, sysfs_stats.c */
extern const struct attribute_group smartlcd_stats_group;
extern const struct attribute_group *smartlcd_groups[];
extern const struct attribute_group *smartlcd_panel_groups[];
void smartlcd_panel_files_init(void);
int smartlcd_sysfs_word(const char *buf, size_t count, char word[SMARTLCD_NAME_SIZE]);
int smartlcd_sysfs_choice(const char *buf, size_t count, const char * const *choices, size_t n);
int smartlcd_sysfs_number(const char *buf, size_t count, u32 *value);

#endif
