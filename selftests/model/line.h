/* SPDX-License-Identifier: GPL-2.0-only */
/* The tty, the adapter and the wire, in both directions. */
#ifndef MODEL_LINE_H
#define MODEL_LINE_H

#include "sim.h"

#define BYTE_START	BIT(0)	/* its sender began a frame with it */
#define BYTE_DAMAGED	BIT(1)	/* changed, or made up */
#define BYTE_AFTER_GAP	BIT(2)
#define BYTE_LOST	BIT(3)
#define BYTE_ERROR	BIT(4)	/* the UART flags it */
#define BYTE_LAST	BIT(5)	/* the adapter need not wait for more */

struct wire_byte {
	s64 at;		/* it has crossed the wire */
	s64 sent;	/* the driver can no longer have changed its mind */
	u8 value;
	u8 flags;
};

struct byte_queue {
	struct wire_byte *bytes;
	u32 size;
	u32 head;
	u32 tail;
};

void queue_push(struct byte_queue *queue, struct wire_byte byte);

static inline u32 queue_len(const struct byte_queue *queue)
{
	return queue->tail - queue->head;
}

static inline struct wire_byte *queue_at(const struct byte_queue *queue, u32 index)
{
	return &queue->bytes[(queue->head + index) & (queue->size - 1)];
}

static inline struct wire_byte queue_pop(struct byte_queue *queue)
{
	return queue->bytes[queue->head++ & (queue->size - 1)];
}

/**
 * struct line_ends - who is at each end
 * @panel_hears: a byte, which may be BYTE_LOST in a collision
 * @panel_is_idle: it owes no answer
 * @is_from_panel: whether these bytes are a frame that a panel could have sent
 * @host_hears: bytes, followed by one that the UART flagged if @error
 * @host_may_write: the tty has room again
 */
struct line_ends {
	void (*panel_hears)(struct wire_byte byte);
	bool (*panel_is_idle)(void);
	bool (*is_from_panel)(const u8 *bytes, u32 len);
	void (*host_hears)(const u8 *bytes, u32 len, bool error);
	void (*host_may_write)(void);
};

extern struct line_ends line_ends;
extern u64 line_bytes_written;

u32 line_write(const u8 *bytes, u32 len);
u32 line_unsent(void);
void line_flush(void);
void line_answer(const u8 *bytes, u32 len);
s64 line_heard_by(void);
bool line_panel_was_sending(void);

/* Each frame suffers with a chance of 1 in @odds, or never for 0. @kinds has a random bit each. */
void line_set_faults(u32 odds, u32 kinds);
/* To the panel: the @nth from now, and one in @odds. Either may be 0. */
void line_lose_frames(u32 nth, u32 odds);
void line_unplug(s64 until);
void line_hold(s64 until);

#endif
