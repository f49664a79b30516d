/* SPDX-License-Identifier: GPL-2.0-only */
/* Events, in one ring that all readers share. */
#ifndef SMARTLCD_EVENTS_H
#define SMARTLCD_EVENTS_H

#include <linux/list.h>
#include <linux/smartlcd.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

struct smartlcd_reader;

struct smartlcd_events {
	spinlock_t lock;	/* guards @readers, their places, @ring and @seq */
	struct list_head readers;
	struct smartlcd_event *ring;	/* by their seq; NULL while there is no reader */
	wait_queue_head_t wait;
	u32 seq;		/* of the newest */
	bool ended;
};

void smartlcd_events_init(struct smartlcd_events *events);
void smartlcd_events_end(struct smartlcd_events *events);
unsigned int smartlcd_events_post(struct smartlcd_events *events, struct smartlcd_event *event);
struct smartlcd_reader *smartlcd_reader_add(struct smartlcd_events *events);
void smartlcd_reader_remove(struct smartlcd_events *events, struct smartlcd_reader *reader);
bool smartlcd_reader_has_events(struct smartlcd_events *events, struct smartlcd_reader *reader);
ssize_t smartlcd_reader_read(struct smartlcd_events *events, struct smartlcd_reader *reader,
			     char __user *buf, size_t len, bool nonblock);

#endif
