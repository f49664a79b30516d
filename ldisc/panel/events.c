// SPDX-License-Identifier: GPL-2.0-only
/* Gives every reader every event, or the count of those that it was too slow for. */
#include <linux/poll.h>
#include <linux/slab.h>
#include <linux/uaccess.h>
#include <linux/vmalloc.h>

#include "events.h"

/* So that the ring goes on where it was when seq wraps. */
static_assert(!(SMARTLCD_MAX_EVENTS & (SMARTLCD_MAX_EVENTS - 1)));

/**
 * struct smartlcd_reader - an open file's place in the ring
 * @node: in the panel's readers
 * @seq: of the last event that it has read or lost
 * @lost: how many it has lost and not been told of
 * @lost_ns: when the last of those arrived
 */
struct smartlcd_reader {
	struct list_head node;
	u32 seq;
	u32 lost;
	u64 lost_ns;
};

void smartlcd_events_init(struct smartlcd_events *events)
{
	spin_lock_init(&events->lock);
	INIT_LIST_HEAD(&events->readers);
	init_waitqueue_head(&events->wait);
}

static struct smartlcd_event *slot(struct smartlcd_events *events, u32 seq)
{
	lockdep_assert_held(&events->lock);
	return &events->ring[seq % SMARTLCD_MAX_EVENTS];
}

/* Returns how many readers lost one to make room. */
unsigned int smartlcd_events_post(struct smartlcd_events *events, struct smartlcd_event *event)
{
	struct smartlcd_reader *reader;
	unsigned int lost = 0;

	event->timestamp_ns = ktime_get_ns();

	spin_lock(&events->lock);
	event->seq = ++events->seq;
	list_for_each_entry(reader, &events->readers, node) {
		if (event->seq - reader->seq <= SMARTLCD_MAX_EVENTS)
			continue;
		reader->lost_ns = slot(events, ++reader->seq)->timestamp_ns;
		if (reader->lost < U32_MAX)
			reader->lost++;
		lost++;
	}
	if (events->ring)
		*slot(events, event->seq) = *event;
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
	struct smartlcd_reader *reader = kzalloc(sizeof(*reader), GFP_KERNEL_ACCOUNT);
	struct smartlcd_event *ring = NULL;

	if (!reader)
		return NULL;
	spin_lock(&events->lock);
	if (!events->ring) {
		spin_unlock(&events->lock);
		ring = __vmalloc(SMARTLCD_MAX_EVENTS * sizeof(*ring),
				 GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
		if (!ring) {
			kfree(reader);
			return NULL;
		}
		spin_lock(&events->lock);
		/* Another first reader may have been quicker. */
		if (!events->ring)
			swap(events->ring, ring);
	}
	reader->seq = events->seq;
	list_add_tail(&reader->node, &events->readers);
	spin_unlock(&events->lock);
	vfree(ring);
	return reader;
}

void smartlcd_reader_remove(struct smartlcd_events *events, struct smartlcd_reader *reader)
{
	struct smartlcd_event *ring = NULL;

	spin_lock(&events->lock);
	list_del(&reader->node);
	if (list_empty(&events->readers))
		swap(events->ring, ring);
	spin_unlock(&events->lock);
	vfree(ring);
	kfree(reader);
}

bool smartlcd_reader_has_events(struct smartlcd_events *events, struct smartlcd_reader *reader)
{
	bool any;

	spin_lock(&events->lock);
	any = reader->seq != events->seq;
	spin_unlock(&events->lock);
	return any;
}

static bool take_event(struct smartlcd_events *events, struct smartlcd_reader *reader,
		       struct smartlcd_event *event)
{
	bool taken = true;

	spin_lock(&events->lock);
	if (reader->lost) {
		memset(event, 0, sizeof(*event));
		event->timestamp_ns = reader->lost_ns;
		event->seq = reader->seq;
		event->type = SMARTLCD_EVENT_LOST;
		event->lost.count = reader->lost;
		reader->lost = 0;
	} else if (reader->seq != events->seq) {
		*event = *slot(events, ++reader->seq);
	} else {
		taken = false;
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
