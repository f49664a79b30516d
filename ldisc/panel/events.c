// SPDX-License-Identifier: GPL-2.0-only
/* Gives every reader every event, or the count of those that it was too slow for. */
#include <linux/kfifo.h>
#include <linux/poll.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "events.h"

/**
 * struct smartlcd_reader - an open file's events
 * @node: in the panel's readers
 * @fifo: over @slots
 * @lost: stands for the oldest events, which made way, if its count is not 0
 * @slots: see @fifo
 */
struct smartlcd_reader {
	struct list_head node;
	DECLARE_KFIFO_PTR(fifo, struct smartlcd_event);
	struct smartlcd_event lost;
	struct smartlcd_event slots[SMARTLCD_MAX_EVENTS];
};

void smartlcd_events_init(struct smartlcd_events *events)
{
	spin_lock_init(&events->lock);
	INIT_LIST_HEAD(&events->readers);
	init_waitqueue_head(&events->wait);
}

static void drop_oldest(struct smartlcd_reader *reader)
{
	struct smartlcd_event oldest;

	if (!kfifo_get(&reader->fifo, &oldest))
		return;
	reader->lost.timestamp_ns = oldest.timestamp_ns;
	reader->lost.seq = oldest.seq;
	if (reader->lost.lost.count < U32_MAX)
		reader->lost.lost.count++;
}

/* Returns how many readers lost one to make room. */
unsigned int smartlcd_events_post(struct smartlcd_events *events, struct smartlcd_event *event)
{
	struct smartlcd_reader *reader;
	unsigned int lost = 0;

	event->timestamp_ns = ktime_get_ns();
	event->seq = ++events->seq;

	spin_lock(&events->lock);
	list_for_each_entry(reader, &events->readers, node) {
		if (kfifo_is_full(&reader->fifo)) {
			drop_oldest(reader);
			lost++;
		}
		kfifo_in(&reader->fifo, event, 1);
	}
	spin_unlock(&events->lock);

	wake_up_poll(&events->wait, EPOLLIN | EPOLLRDNORM);
	return lost;
}

/* No more will come, so no reader is to wait. */
void smartlcd_events_end(struct smartlcd_events *events)
{
	WRITE_ONCE(events->ended, true);
	wake_up_all(&events->wait);
}

struct smartlcd_reader *smartlcd_reader_add(struct smartlcd_events *events)
{
	struct smartlcd_reader *reader;

	reader = __vmalloc(sizeof(*reader), GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
	if (!reader || kfifo_init(&reader->fifo, reader->slots, sizeof(reader->slots))) {
		vfree(reader);
		return NULL;
	}
	memset(&reader->lost, 0, sizeof(reader->lost));
	reader->lost.type = SMARTLCD_EVENT_LOST;

	spin_lock(&events->lock);
	list_add_tail(&reader->node, &events->readers);
	spin_unlock(&events->lock);
	return reader;
}

void smartlcd_reader_remove(struct smartlcd_events *events, struct smartlcd_reader *reader)
{
	spin_lock(&events->lock);
	list_del(&reader->node);
	spin_unlock(&events->lock);
	vfree(reader);
}

bool smartlcd_reader_has_events(struct smartlcd_events *events, struct smartlcd_reader *reader)
{
	bool any;

	spin_lock(&events->lock);
	any = !kfifo_is_empty(&reader->fifo);
	spin_unlock(&events->lock);
	return any;
}

static bool take_event(struct smartlcd_events *events, struct smartlcd_reader *reader,
		       struct smartlcd_event *event)
{
	bool taken = true;

	spin_lock(&events->lock);
	if (reader->lost.lost.count) {
		*event = reader->lost;
		reader->lost.lost.count = 0;
	} else {
		taken = kfifo_get(&reader->fifo, event);
	}
	spin_unlock(&events->lock);
	return taken;
}

/* Blocks for the first event only. Those queued before a detach can still be read. */
ssize_t smartlcd_reader_read(struct smartlcd_events *events, struct smartlcd_reader *reader,
			     char __user *buf, size_t len, bool nonblock)
{
	struct smartlcd_event event;
	ssize_t done = 0;

	if (len < sizeof(event))
		return -EINVAL;

	while (len - done >= sizeof(event)) {
		if (!smartlcd_reader_has_events(events, reader)) {
			if (done)
				break;
			if (READ_ONCE(events->ended))
				return -ENODEV;
			if (nonblock)
				return -EAGAIN;
			if (wait_event_interruptible(events->wait, READ_ONCE(events->ended) ||
						     smartlcd_reader_has_events(events, reader)))
				return -ERESTARTSYS;
			continue;
		}
		/* A bad buffer is found out before it costs an event. */
		if (clear_user(buf + done, sizeof(event)))
			return done ?: -EFAULT;
		if (!take_event(events, reader, &event))
			continue;
		if (copy_to_user(buf + done, &event, sizeof(event)))
			return done ?: -EFAULT;
		done += sizeof(event);
	}
	return done;
}
