// SPDX-License-Identifier: GPL-2.0-only
#include "rx.h"
#include "../lib/uart.h"

/* Reading stops here. It must hold the largest unit, a whole bitmap. */
#define RX_LIMIT	(128 * 1024)
/* Leaves room for one more burst, as garbage, and for a fault to duplicate that unit. */
#define RX_SIZE		(2 * RX_LIMIT + 5 * RX_CHUNK)
/* Reading this far ahead of the wire keeps it busy across a late wake-up. */
#define READ_AHEAD	(50 * MSEC)

void rx_init(struct rx *rx)
{
	rx->bytes = zalloc(RX_SIZE);
	rx->arrival = zalloc(RX_SIZE * sizeof(*rx->arrival));
}

void rx_destroy(struct rx *rx)
{
	free(rx->bytes);
	free(rx->arrival);
}

size_t rx_pending(const struct rx *rx)
{
	return rx->tail - rx->head;
}

static void move(struct rx *rx, size_t to, size_t from)
{
	size_t len = rx->tail - from;

	memmove(rx->bytes + to, rx->bytes + from, len);
	memmove(rx->arrival + to, rx->arrival + from, len * sizeof(*rx->arrival));
	rx->tail = to + len;
}

static void compact(struct rx *rx)
{
	move(rx, 0, rx->head);
	rx->head = 0;
}

static void consume(struct rx *rx, size_t len)
{
	rx->head += len;
	rx->already_faulted -= min64(rx->already_faulted, len);
}

static size_t arrived_by(struct rx *rx, s64 time)
{
	size_t i = rx->head;

	while (i < rx->tail && rx->arrival[i] <= time)
		i++;
	return i - rx->head;
}

/* Holds back the bytes from @index on until @time; they then come at the wire's pace. */
static void postpone(struct rx *rx, size_t index, s64 time)
{
	s64 step = line_byte_time(rx->line);

	for (; index < rx->tail; index++) {
		time = max64(rx->arrival[index], time + step);
		rx->arrival[index] = time;
	}
	rx->idle_at = max64(rx->idle_at, time);
}

static void count_towards_reboot(struct rx *rx, s64 time)
{
	if (rx->bytes_to_reboot && !--rx->bytes_to_reboot)
		timer_set(rx->clock, rx->reboot_timer, time);
}

void rx_reboot_after(struct rx *rx, s64 len)
{
	rx->bytes_to_reboot = len;
	for (size_t i = rx->head + arrived_by(rx, rx->clock->now); i < rx->tail; i++)
		count_towards_reboot(rx, rx->arrival[i]);
}

static void lose_to_deafness(struct rx *rx, size_t len)
{
	rx->count->deaf_bytes += len;
	if (len && !rx->deaf_hit) {
		rx->deaf_hit = true;
		rx->count->deaf_hits++;
		observe_note(rx->observer, "deaf, and the host sends");
	}
}

/* Loses every byte that is on the wire at some time between these two. */
void rx_deafen(struct rx *rx, s64 from, s64 until)
{
	size_t first, end;

	if (until <= from)
		return;
	if (from >= rx->deaf_until)
		rx->deaf_hit = false;
	rx->deaf_until = max64(rx->deaf_until, until);
	first = arrived_by(rx, from);
	end = arrived_by(rx, until + line_byte_time(rx->line) - 1);
	lose_to_deafness(rx, end - first);
	move(rx, rx->head + first, rx->head + end);
}

static void hear(struct rx *rx, u8 byte, s64 time, s64 heard_from)
{
	if (time < heard_from) {
		rx->count->unheard++;
	} else if (time - line_byte_time(rx->line) < rx->deaf_until) {
		lose_to_deafness(rx, 1);
	} else {
		rx->bytes[rx->tail] = byte;
		rx->arrival[rx->tail++] = time;
		rx->last_heard = time;
	}
}

/* What the panel makes of bytes that were on the wire at another rate, from @start on. */
static void hear_garbage(struct rx *rx, const struct burst *burst, s64 start)
{
	struct buffer garbage = {};

	uart_mishear(&garbage, burst->data, burst->len, burst->baud, rx->line->baud);
	for (size_t i = 0; i < garbage.len; i++) {
		s64 time = start + (rx->idle_at - start) / garbage.len * (i + 1);

		if (time >= burst->heard_from)
			hear(rx, garbage.data[i], time, 0);
	}
	buffer_free(&garbage);
}

/* Returns when the first byte starts to cross the wire. */
s64 rx_receive(struct rx *rx, const struct burst *burst)
{
	s64 step = line_byte_time_at(rx->line, burst->baud);
	s64 start = max64(rx->idle_at, rx->clock->now);
	bool same_rate = burst->baud == rx->line->baud;

	if (rx->head >= rx_pending(rx) || rx->tail > RX_LIMIT)
		compact(rx);
	rx->count->rx_bytes += burst->len;
	rx->idle_at = start;
	for (size_t i = 0; i < burst->len; i++) {
		rx->idle_at += step;
		count_towards_reboot(rx, rx->idle_at);
		hear(rx, burst->data[i], rx->idle_at, same_rate ? burst->heard_from : NEVER);
	}
	if (!same_rate && rx->opt->quirks.garbage)
		hear_garbage(rx, burst, start);
	return start;
}

/* When the line should next be read. */
s64 rx_reads_from(struct rx *rx)
{
	if (rx->opt->busy || rx_pending(rx) >= RX_LIMIT)
		return NEVER;
	return rx->idle_at - READ_AHEAD;
}

void rx_stall(struct rx *rx, s64 duration)
{
	rx->stalled_until = max64(rx->stalled_until, rx->clock->now + duration);
}

static void end_stall(struct rx *rx)
{
	size_t held = arrived_by(rx, rx->clock->now), room = rx->opt->rx_buffer;

	rx->stalled_until = 0;
	if (room && held > room) {
		rx->count->overflowed += held - room;
		move(rx, rx->head + room, rx->head + held);
		observe_note(rx->observer, "receive buffer overflowed");
	}
}

void rx_busy_changed(struct rx *rx)
{
	if (rx->opt->busy)
		rx->busy_since = rx->clock->now;
	else
		postpone(rx, rx->head + arrived_by(rx, rx->busy_since), rx->clock->now);
}

void rx_power_lost(struct rx *rx, s64 heard_from)
{
	size_t lost = arrived_by(rx, max64(heard_from, rx->clock->now));

	rx->count->unheard += lost;
	consume(rx, lost);
	rx->deaf_until = 0;
	rx->stalled_until = 0;
}

void rx_cable_pulled(struct rx *rx)
{
	size_t kept = arrived_by(rx, rx->clock->now);

	rx->count->unheard += rx_pending(rx) - kept;
	rx->tail = rx->head + kept;
}

static s64 unit_deadline(struct rx *rx)
{
	if (!rx->unit.timeout)
		return NEVER;
	if (rx->unit.timeout_is_idle)
		return rx->unit.len ? NEVER : rx->last_heard + rx->unit.timeout;
	return rx_pending(rx) ? rx->arrival[rx->head] + rx->unit.timeout : NEVER;
}

/* When rx_step() has something to do. Nothing may change between the two calls. */
s64 rx_due(struct rx *rx)
{
	s64 complete, deadline;

	if (rx->opt->busy || !rx->opt->power)
		return NEVER;
	if (rx->stalled_until)
		return rx->stalled_until;

	rx->unit = (struct unit){};
	if (rx->ops->scan)
		rx->ops->scan(rx->panel, rx->bytes + rx->head, rx_pending(rx), &rx->unit);
	complete = rx->unit.len ? rx->arrival[rx->head + rx->unit.len - 1] : NEVER;
	deadline = unit_deadline(rx);
	rx->unit_expires = deadline < complete;
	return min64(complete, deadline);
}

static void account(struct rx *rx, const u8 *data)
{
	switch (rx->unit.kind) {
	case ITEM_FRAME:
		rx->count->frames++;
		rx->count->by_code[rx->unit.code]++;
		break;
	case ITEM_PROBE:
		rx->count->probes++;
		break;
	case ITEM_MALFORMED:
		rx->count->malformed++;
		break;
	case ITEM_STRAY:
		rx->count->stray += rx->unit.len;
		break;
	default:
		break;
	}
	if (rx->unit.kind == ITEM_FRAME || rx->unit.kind == ITEM_DATA)
		history_add(rx->history, rx->unit.code, data, rx->unit.len);
	observe_item(rx->observer, rx->unit.kind, rx->unit.code, data, rx->unit.len);
}

static void expire(struct rx *rx)
{
	rx->unit.kind = ITEM_MALFORMED;
	rx->unit.len = arrived_by(rx, unit_deadline(rx));
	account(rx, rx->bytes + rx->head);
	consume(rx, rx->unit.len);
	if (rx->ops->timed_out)
		rx->ops->timed_out(rx->panel);
}

/* Puts what the line made of the unit in its place, to be scanned afresh. */
static void replace_unit(struct rx *rx, const struct damage *damage)
{
	size_t len = damage->bytes.len;

	compact(rx);
	move(rx, len, rx->unit.len);
	memcpy(rx->bytes, buffer_string(&damage->bytes), len);
	for (size_t i = 0; i < len; i++)
		rx->arrival[i] = rx->clock->now;
	rx->already_faulted = len;
	if (damage->delay)
		postpone(rx, 0, rx->clock->now + damage->delay);
}

void rx_step(struct rx *rx)
{
	const u8 *data = rx->bytes + rx->head;
	struct damage damage = {};

	if (rx->stalled_until) {
		end_stall(rx);
	} else if (rx->unit_expires) {
		expire(rx);
	} else if (!rx->already_faulted &&
		   fault_apply(rx->faults, rx->unit.kind, rx->unit.code, data, rx->unit.len,
			       &damage) &&
		   !damage.refuse) {
		replace_unit(rx, &damage);
	} else {
		rx->unit.began = rx->arrival[rx->head];
		account(rx, data);
		consume(rx, rx->unit.len);
		rx->ops->execute(rx->panel, data, &rx->unit, damage.refuse);
	}
	buffer_free(&damage.bytes);
}
