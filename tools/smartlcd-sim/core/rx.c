// SPDX-License-Identifier: GPL-2.0-only
#include "rx.h"

/* Reading stops here. It must hold the largest unit, a whole bitmap. */
#define RX_LIMIT	(128 * 1024)
/* Leaves room for a fault to duplicate that unit. */
#define RX_SIZE		(2 * RX_LIMIT)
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

/* Bytes that arrive before @heard_from are lost. */
void rx_receive(struct rx *rx, const u8 *data, size_t len, s64 heard_from)
{
	s64 step = line_byte_time(rx->line);

	if (rx->head >= rx_pending(rx) || rx->tail + len > RX_SIZE)
		compact(rx);
	rx->count->rx_bytes += len;
	rx->idle_at = max64(rx->idle_at, rx->clock->now);
	for (size_t i = 0; i < len; i++) {
		rx->idle_at += step;
		count_towards_reboot(rx, rx->idle_at);
		if (rx->idle_at < heard_from) {
			rx->count->unheard++;
			continue;
		}
		rx->bytes[rx->tail] = data[i];
		rx->arrival[rx->tail++] = rx->idle_at;
		rx->last_heard = rx->idle_at;
	}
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
