// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "line.h"
#include "scenario.h"
#include "weather.h"

/* A UART hands over a long frame in pieces. */
#define FIFO_BYTES	32
#define LONGEST_REPLY	1040
#define SHORT_REPLY	13
#define MOST_ADDED	8

enum fault {
	FAULT_LOSE,
	FAULT_CUT,
	FAULT_DROP,
	FAULT_CORRUPT,
	FAULT_INSERT,
	FAULT_JUNK,
	FAULT_LINE_ERROR,	/* these three only on the way to the host */
	FAULT_LATE,
	FAULT_REPEAT,
	FAULTS
};

static void reach_panel(struct timer *timer);
static void reach_host(struct timer *timer);
static void wake_writer(struct timer *timer);

struct line_ends line_ends;
u64 line_bytes_written;

static struct direction {
	struct byte_queue queue;
	struct timer timer;
	s64 free_at;
	bool gap;
} to_panel = { .timer.fire = reach_panel }, to_host = { .timer.fire = reach_host };

static struct timer writer = { .fire = wake_writer };
static s64 refused_since = NEVER, unplugged_until, held_until, late_until;
static s64 sending_from, sending_until;
static bool extra_ack;
static u32 fault_odds, fault_kinds, frames_until_loss, loss_odds;

void queue_push(struct byte_queue *queue, struct wire_byte byte)
{
	if (queue_len(queue) == queue->size) {
		struct byte_queue grown = { .size = 2 * queue->size ?: 256 };

		grown.bytes = malloc(grown.size * sizeof(byte));
		while (queue_len(queue))
			grown.bytes[grown.tail++] = queue_pop(queue);
		free(queue->bytes);
		*queue = grown;
	}
	queue->bytes[queue->tail++ & (queue->size - 1)] = byte;
}

void line_set_faults(u32 odds, u32 kinds)
{
	fault_odds = odds;
	fault_kinds = kinds;
}

void line_lose_frames(u32 nth, u32 odds)
{
	frames_until_loss = nth;
	loss_odds = odds;
}

void line_unplug(s64 until)
{
	unplugged_until = max(unplugged_until, until);
	disturb(until);
}

/* As under hardware flow control: the tty takes nothing, and nothing is lost. */
void line_hold(s64 until)
{
	held_until = max(held_until, until);
	disturb(until);
}

static u32 insert(struct wire_byte *frame, u32 len, u32 at, u8 value)
{
	memmove(frame + at + 1, frame + at, (len - at) * sizeof(*frame));
	frame[at] = (struct wire_byte){ .value = value, .flags = BYTE_DAMAGED };
	return len + 1;
}

/* FAULTS for none. */
static enum fault choose_fault(bool for_host)
{
	enum fault fault;

	if (!for_host && ((frames_until_loss && !--frames_until_loss) ||
			  (loss_odds && one_in(loss_odds))))
		return FAULT_LOSE;
	if (!fault_odds || !one_in(fault_odds))
		return FAULTS;
	fault = below(for_host ? FAULTS : FAULT_LINE_ERROR);
	return fault_kinds & BIT(fault + FAULTS * for_host) ? fault : FAULTS;
}

/* Returns the fault. @frame has room for MOST_ADDED more bytes. */
static enum fault damage(struct wire_byte *frame, u32 *len, bool for_host)
{
	static const char * const names[] = {
		"lose", "cut", "drop", "corrupt", "insert", "junk", "line error", "late", "repeat"
	};
	enum fault fault = choose_fault(for_host);
	u32 at;

	if (fault == FAULTS)
		return FAULTS;
	at = below(*len);
	/* Often about as much is cut off as a short reply has, which may then take its place. */
	if (fault == FAULT_CUT && for_host && at % 2 && *len > 2 * SHORT_REPLY)
		at = *len - SHORT_REPLY - at / 2 % 4 * 2;
	trace("!! %s, at byte %u of %u to the %s", names[fault], at, *len,
	      for_host ? "host" : "panel");
	verdict->faults++;
	disturb(max(to_panel.free_at, now) + wire_time(*len));

	if (fault == FAULT_LOSE || fault == FAULT_CUT)
		for (u32 i = fault == FAULT_CUT ? at : 0; i < *len; i++)
			frame[i].flags |= BYTE_LOST;
	if (fault == FAULT_DROP)
		frame[at].flags |= BYTE_LOST;
	if (fault == FAULT_LINE_ERROR)
		frame[at].flags |= BYTE_ERROR;
	if (fault == FAULT_CORRUPT) {
		frame[at].value ^= BIT(below(8));
		frame[at].flags |= BYTE_DAMAGED;
	}
	if (fault == FAULT_INSERT)
		*len = insert(frame, *len, at, random_bits());
	for (u32 i = fault == FAULT_JUNK ? between(1, MOST_ADDED) : 0; i; i--)
		*len = insert(frame, *len, 0, between(0x80, 0xa9));
	if (fault == FAULT_LATE) {
		late_until = max(late_until, now) + spread(5 * MS, 3 * scenario.timeout_ms * MS);
		disturb(late_until);
	}
	return fault;
}

static s64 delivery_time(const struct wire_byte *byte)
{
	if (scenario.polled)
		return round_up(byte->at, scenario.latency);
	return byte->at + scenario.latency;
}

static void await_host(void)
{
	struct byte_queue *queue = &to_host.queue;
	u32 i = 0;

	if (!queue_len(queue))
		return;
	while (i + 1 < min(queue_len(queue), FIFO_BYTES + 0U) &&
	       !(queue_at(queue, i)->flags & BYTE_LAST))
		i++;
	timer_set(&to_host.timer, max(delivery_time(queue_at(queue, i)), late_until));
}

/* Whether this TOPWAY frame is a reply that ends in the whole of another, and can be doubted. */
static bool is_joined_reply(const u8 *values, const u8 *flags, u32 len)
{
	u32 code_at = scenario.framing > 1 ? 3 : 1, last = len - 1;

	if (len <= 2 || (values[code_at] & 0xf0) == 0x70)
		return false;
	while (last && !(flags[last] & (BYTE_START | BYTE_DAMAGED | BYTE_AFTER_GAP)))
		last--;
	return last > code_at && line_ends.is_from_panel(values + last, len - last);
}

/* Other damage that leaves a well-formed frame is beyond any driver. */
static void look_for_forgery(struct wire_byte byte)
{
	static u8 values[2 * LONGEST_REPLY], flags[2 * LONGEST_REPLY];
	static u32 len, since_damage = LONGEST_REPLY;
	bool damaged = false;

	if (len == sizeof(values)) {
		len = LONGEST_REPLY;
		memcpy(values, values + len, len);
		memcpy(flags, flags + len, len);
	}
	values[len] = byte.value;
	flags[len++] = byte.flags;
	if (byte.flags & (BYTE_DAMAGED | BYTE_AFTER_GAP))
		since_damage = 0;
	if (since_damage == LONGEST_REPLY)
		return;
	since_damage++;

	/* Only answers are this short, and only frames have CC 33 here. */
	for (u32 i = 1; i <= min(len, LONGEST_REPLY + 0U); i++) {
		u8 first = flags[len - i];

		if (i > 2 && (i > 4 ? values[len - 4] != 0xcc : scenario.mseries))
			break;
		damaged |= first & BYTE_DAMAGED;
		if ((damaged || (!(first & BYTE_START) && since_damage >= i)) &&
		    line_ends.is_from_panel(values + len - i, i)) {
			/* A payload can pass for a frame only if its own frame is broken. */
			for (u32 j = i; !damaged && j <= len; j++) {
				damaged = flags[len - j] & (BYTE_DAMAGED | BYTE_AFTER_GAP);
				if (flags[len - j] & BYTE_START)
					break;
			}
			if (damaged && !is_joined_reply(values + len - i, flags + len - i, i))
				fool("what reached the host is well-formed");
			extra_ack |= damaged && i <= 2;
			return;
		}
		damaged |= first & BYTE_AFTER_GAP;
	}
}

static void reach_host(struct timer *timer)
{
	struct byte_queue *queue = &to_host.queue;
	bool error = false;
	u8 bytes[512];
	u32 len = 0;

	while (queue_len(queue) && len < sizeof(bytes) && !error && now >= late_until &&
	       delivery_time(queue_at(queue, 0)) <= now) {
		struct wire_byte byte = queue_pop(queue);

		error = byte.flags & BYTE_ERROR;
		if (byte.flags & (BYTE_LOST | BYTE_ERROR)) {
			to_host.gap = true;
			continue;
		}
		byte.flags |= to_host.gap ? BYTE_AFTER_GAP : 0;
		to_host.gap = false;
		look_for_forgery(byte);
		bytes[len++] = byte.value;
	}
	await_host();
	if (len || error) {
		trace("<- %s%s", hex(bytes, len), error ? " (line error)" : "");
		line_ends.host_hears(bytes, len, error);
	}
}

/* Whether it was during the byte that has just reached it. With a clean echo, never. */
bool line_panel_was_sending(void)
{
	s64 middle = now - scenario.byte_time / 2;

	return !has(QUIRK_ECHO) && middle >= sending_from && middle < sending_until;
}

/* Where both ends drive the wire, a zero wins. */
static void echo_or_collide(struct wire_byte *byte)
{
	struct byte_queue *queue = &to_host.queue;

	if (line_panel_was_sending())
		byte->flags |= BYTE_LOST;
	for (u32 i = queue_len(queue); i-- && byte->flags & BYTE_LOST;) {
		struct wire_byte *other = queue_at(queue, i);

		if (llabs(other->at - now) <= scenario.byte_time / 2) {
			other->value &= byte->value;
			other->flags |= BYTE_DAMAGED;
			return;
		}
	}
	queue_push(queue, (struct wire_byte){ now, 0, byte->value, BYTE_START | BYTE_LAST });
	await_host();
}

static void reach_panel(struct timer *timer)
{
	struct byte_queue *queue = &to_panel.queue;

	while (queue_len(queue) && sim_skip_to(queue_at(queue, 0)->at)) {
		struct wire_byte byte = queue_pop(queue);
		bool lost = byte.flags & BYTE_LOST || now < unplugged_until;

		byte.flags &= ~BYTE_LOST;
		if (has(QUIRK_ECHO_COLLIDES))
			echo_or_collide(&byte);
		byte.flags |= to_panel.gap ? BYTE_AFTER_GAP : 0;
		to_panel.gap = lost;
		if (!lost)
			line_ends.panel_hears(byte);
	}
	if (queue_len(queue))
		timer_set(timer, queue_at(queue, 0)->at);
}

/* With a clean echo the two ends take turns on one wire. */
static s64 take_wire(struct direction *direction)
{
	if (has(QUIRK_ECHO))
		direction->free_at = max(to_panel.free_at, to_host.free_at);
	direction->free_at = max(direction->free_at, now) + scenario.byte_time;
	return direction->free_at;
}

static void send_frame(struct wire_byte *frame, u32 len, s64 sent)
{
	damage(frame, &len, false);
	for (u32 i = 0; i < len; i++) {
		frame[i].at = take_wire(&to_panel);
		frame[i].sent = sent;
		queue_push(&to_panel.queue, frame[i]);
		if (has(QUIRK_ECHO))
			queue_push(&to_host.queue, (struct wire_byte){
				frame[i].at, 0, frame[i].value,
				BYTE_START | (i + 1 == len ? BYTE_LAST : 0) |
				(frame[i].flags & (BYTE_DAMAGED | BYTE_LOST)) });
	}
}

/* A guess, good enough to aim faults: a head after a tail, filler or bitmap data. */
static bool starts_frame(const u8 *bytes, u32 at, u32 len)
{
	static u32 last;
	u32 before = last;

	last = last << 8 | bytes[at];
	if (scenario.mseries)
		return bytes[at] == 0x01 && ((before & 0xff00ff) == 0x0a000d || !before);
	return bytes[at] == 0xaa && (before >> 16 == 0xcc33 || (before & 0xffff) == 0x0505 ||
				     (!at && refused_since == NEVER) ||
				     (at + 2 < len && scenario.framing > 1 && !bytes[at + 1]));
}

/* Bytes that the tty has taken and not yet sent. */
u32 line_unsent(void)
{
	return queue_len(&to_panel.queue);
}

void line_flush(void)
{
	trace("   the tty is flushed of %u bytes", line_unsent());
	to_panel.gap |= line_unsent() || refused_since != NEVER;
	to_panel.queue.head = to_panel.queue.tail;
	to_panel.free_at = min(to_panel.free_at, now);
	refused_since = NEVER;
}

static void wake_writer(struct timer *timer)
{
	line_ends.host_may_write();
}

/* An ack names nothing, so one too many can keep the driver a frame ahead until it pauses. */
static void stay_fooled(void)
{
	extra_ack &= line_unsent() || queue_len(&to_host.queue) || !line_ends.panel_is_idle() ||
		     refused_since != NEVER || now < held_until;
	if (extra_ack)
		fool("the acks may still be one ahead");
}

/* Returns how many bytes the tty took. */
u32 line_write(const u8 *bytes, u32 len)
{
	static struct wire_byte frame[4096 + MOST_ADDED];
	u32 room = now < held_until ? 0 : scenario.tty_room - min(scenario.tty_room, line_unsent());
	u32 taken = min(len, room), used = 0;
	s64 sent = min(now, refused_since);

	if (taken)
		trace("-> %s", hex(bytes, taken));
	stay_fooled();
	for (u32 i = 0; i < taken; i++) {
		bool starts = starts_frame(bytes, i, len);

		if (used && (starts || used == ARRAY_SIZE(frame) - MOST_ADDED)) {
			send_frame(frame, used, sent);
			used = 0;
		}
		frame[used++] = (struct wire_byte){ .value = bytes[i], .flags = starts };
	}
	if (used) {
		send_frame(frame, used, sent);
		timer_set(&to_panel.timer, queue_at(&to_panel.queue, 0)->at);
		await_host();
	}

	line_bytes_written += taken;
	refused_since = taken < len ? sent : NEVER;
	if (taken < len)
		timer_set(&writer, max3(held_until, now + scenario.byte_time,
					to_panel.free_at - wire_time(scenario.tty_room / 2)));
	return taken;
}

/* When all that the panel has sent so far is due at the host. */
s64 line_heard_by(void)
{
	return to_host.free_at + scenario.latency;
}

void line_answer(const u8 *bytes, u32 len)
{
	struct wire_byte frame[LONGEST_REPLY + MOST_ADDED];
	int copies = 1;
	enum fault fault;

	weather.longest_frame = max(weather.longest_frame, len);
	for (u32 i = 0; i < len; i++)
		frame[i] = (struct wire_byte){ .value = bytes[i], .flags = i ? 0 : BYTE_START };
	fault = damage(frame, &len, true);
	frame[len - 1].flags |= BYTE_LAST;
	if (fault == FAULT_REPEAT)
		copies++;
	/* An M-Series report that is not whole takes the bytes after it for its own. */
	if (scenario.mseries && fault < FAULT_LATE && fault != FAULT_LOSE && len > 1) {
		fool("a broken report");
		extra_ack = true;
	}

	/* On one wire, this lands inside a frame that the tty has only taken in part. */
	if (has(QUIRK_ECHO) && refused_since != NEVER)
		disturb(to_panel.free_at);
	if (to_host.free_at <= now)
		sending_from = now;
	while (copies--) {
		for (u32 i = 0; i < len; i++) {
			frame[i].at = take_wire(&to_host);
			frame[i].flags |= frame[i].at < unplugged_until ? BYTE_LOST : 0;
			queue_push(&to_host.queue, frame[i]);
		}
		frame[0].flags |= BYTE_DAMAGED;
	}
	sending_until = to_host.free_at;
	await_host();
}
