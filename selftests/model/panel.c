// SPDX-License-Identifier: GPL-2.0-only
#include "ledger.h"
#include "panel.h"
#include "progress.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"

#define DEAF_AFTER_FRAME	(2 * MS)
/* Whatever gives a frame's length lies within so many bytes of its head. */
#define HEADER_BYTES		12
#define LATEST_GREETING		(400 * MS)
#define NO_ADDRESS		U32_MAX

static void finish_boot(struct timer *timer);
static void resume(struct timer *timer);

struct frame frame;
void (*panel_stored)(u32 address);

static const struct family *family;
static struct timer boot_timer = { .fire = finish_boot }, work_timer = { .fire = resume };
static struct byte_queue buffer;
static s64 busy_until, slow_until, deaf_until;
static bool off, gap, out_of_step;
static u32 last_stored = NO_ADDRESS;
static u8 owed_ack[2], owed_len;

static void be_busy(s64 until)
{
	busy_until = max(busy_until, until);
	if (busy_until > now)
		timer_set(&work_timer, busy_until);
}

static void parse(struct wire_byte byte)
{
	if (frame.len && scenario.packet_timeout && now - frame.began > scenario.packet_timeout) {
		trace("   the panel gives up a frame of %u bytes", frame.len);
		frame.len = 0;
		out_of_step = true;
		family->reset();
	}
	out_of_step |= byte.flags & (BYTE_DAMAGED | BYTE_AFTER_GAP);
	family->parse(byte);
}

static void resume(struct timer *timer)
{
	if (owed_len)
		line_answer(owed_ack, owed_len);
	owed_len = 0;
	while (queue_len(&buffer) && now >= busy_until)
		parse(queue_pop(&buffer));
}

static bool is_deaf(struct wire_byte byte)
{
	return byte.flags & BYTE_LOST || now - scenario.byte_time < deaf_until ||
	       (has(QUIRK_DEAF_WHILE_SENDING) && line_panel_was_sending());
}

static void hear(struct wire_byte byte)
{
	bool busy = now < busy_until || queue_len(&buffer);

	if (off) {
		gap = true;
	} else if (is_deaf(byte)) {
		if (!gap) {
			trace("   the panel is deaf");
			progress_unheard(now - scenario.byte_time < slow_until, owed_len);
		}
		weather.lost_at = max(weather.lost_at, now);
		gap = true;
	} else if (busy && queue_len(&buffer) >= scenario.rx_buffer) {
		if (!gap)
			trace("!! the panel's buffer overflows");
		disturb(now);
		gap = true;
	} else {
		byte.flags |= gap ? BYTE_AFTER_GAP : 0;
		gap = false;
		if (busy)
			queue_push(&buffer, byte);
		else
			parse(byte);
	}
}

void frame_add(struct wire_byte byte)
{
	if (!frame.len) {
		frame.began = now;
		frame.sent = byte.sent;
		frame.damaged = byte.flags & BYTE_DAMAGED ||
				(out_of_step && !(byte.flags & BYTE_START));
		frame.wedged = frame.damaged || out_of_step;
	} else if (byte.flags & (BYTE_DAMAGED | BYTE_AFTER_GAP)) {
		frame.damaged = true;
		frame.wedged |= frame.len < HEADER_BYTES || byte.flags & BYTE_AFTER_GAP;
	}
	if (frame.wedged && frame.len > 2 * HEADER_BYTES)
		disturb(now);
	if (frame.len < sizeof(frame.bytes))
		frame.bytes[frame.len] = byte.value;
	frame.len++;
	if (!frame.damaged && !frame.wedged)
		weather.longest_frame = max(weather.longest_frame, frame.len);
}

/* After the frame has been carried out and answered, if it is to be. */
void frame_end(const char *outcome)
{
	u32 stored = last_stored;

	trace("   panel %s: %s%s", outcome, hex(frame.bytes, min(frame.len, 24U)),
	      frame.damaged ? " (damaged)" : "");
	verdict->frames++;
	if (!frame.damaged && strcmp(outcome, "drops")) {
		weather.longest_frame = max(weather.longest_frame, frame.len);
		out_of_step = false;
	}
	frame.len = 0;
	last_stored = NO_ADDRESS;
	if (has(QUIRK_DEAF_AFTER_FRAME))
		deaf_until = max(deaf_until, now + DEAF_AFTER_FRAME);
	be_busy(now + scenario.think_time);
	if (stored != NO_ADDRESS && panel_stored)
		panel_stored(stored);
}

void panel_store(u32 address, struct value value)
{
	if (frame.damaged)
		cell_garbled(address);
	else
		ledger_stored(address, value.number, frame.sent);
	memory_store(address, value);
	last_stored = address;
}

struct value panel_load(u32 address)
{
	struct value value = memory_load(address);

	ledger_loaded(address, value.number);
	return value;
}

static void be_slow(s64 time, bool deaf)
{
	slow_until = now + time;
	if (deaf)
		deaf_until = slow_until;
	be_busy(slow_until);
}

/* A slow command. It comes before the ack. */
void panel_works(s64 time)
{
	pause_line(time);
	be_slow(time, time && has(QUIRK_DEAF_SLOW));
}

void panel_calibrates(void)
{
	panel_store(AT_CALIBRATE, (struct value){});
	if (has(QUIRK_DEAF_CALIBRATION)) {
		be_slow(between(8 * SEC, 25 * SEC), true);
		hinder(slow_until);
		weather.calibrated_at = slow_until;
		if (is_disturbed())
			disturb(now);
	}
}

void panel_ack(const u8 *bytes, u32 len)
{
	if (now >= slow_until || has(QUIRK_EARLY_ACK)) {
		line_answer(bytes, len);
		return;
	}
	memcpy(owed_ack, bytes, len);
	owed_len = len;
}

/* No driver can keep out of the way of these. */
void panel_unasked(const u8 *bytes, u32 len)
{
	if (has(QUIRK_DEAF_WHILE_SENDING) || has(QUIRK_ECHO_COLLIDES))
		disturb(now + wire_time(len));
	/* Events that come faster than the line carries them keep every answer waiting. */
	if (weather.reported_at > now + round_trip() + wire_time(weather.longest_frame))
		hinder(weather.reported_at + wire_time(len));
	weather.paused += wire_time(len);
	line_answer(bytes, len);
	weather.reported_at = line_heard_by();
}

void panel_lacks(bool learnable)
{
	weather.lost_at = max(weather.lost_at, now);
	if (learnable)
		progress_unheard(false, false);
	else
		disturb(now);	/* it cannot be told from a lost frame */
}

static void greet(struct timer *timer)
{
	family->greet();
}

static struct timer greeting_timer = { .fire = greet };

static void finish_boot(struct timer *timer)
{
	u8 junk[16];

	trace("== the panel has started");
	off = false;
	reboot_finished();
	if (one_in(4)) {
		for (u32 i = 0; i < sizeof(junk); i++)
			junk[i] = between(0x80, 0xa9);
		line_answer(junk, between(1, sizeof(junk)));
	}
	if (scenario.greets_at_boot)
		timer_set(&greeting_timer, now + one_of(0, 0, 20 * MS, LATEST_GREETING));
}

void panel_reboot(s64 off_for)
{
	trace("== the panel goes off");
	verdict->boots++;
	off = true;
	out_of_step = true;
	buffer.head = buffer.tail;
	frame.len = 0;
	owed_len = 0;
	busy_until = now;
	slow_until = now;
	deaf_until = now;
	family->reset();
	memory_lose();
	reboot_happened();
	timer_set(&greeting_timer, NEVER);
	timer_set(&boot_timer, now + off_for + scenario.boot_time);
	disturb(boot_timer.at);
}

static bool is_idle(void)
{
	return !owed_len && !queue_len(&buffer);
}

void panel_start(const struct family *chosen)
{
	family = chosen;
	line_ends.panel_hears = hear;
	line_ends.panel_is_idle = is_idle;
	line_ends.is_from_panel = family->is_from_panel;
	if (has(QUIRK_LATE_START))
		panel_reboot(spread(100 * MS, 20 * SEC));
}

void panel_stall(s64 until)
{
	be_busy(until);
	disturb(until);
}

bool panel_takes_touches(void)
{
	return !off && now >= slow_until && !owed_len && !memory_load(AT_FREEZE).number;
}

void panel_touch(u16 x, u16 y)
{
	family->touch(x, y);
}

/* The operator changes a variable, or turns the page. */
void panel_edit(u32 address, struct value value)
{
	trace("== the operator sets %06x to %llx", address, value.number);
	ledger_edited(address, value.number);
	memory_store(address, value);
	family->report(address, value);
}
