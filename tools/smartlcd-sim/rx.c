// SPDX-License-Identifier: GPL-2.0-only
/* The wire from the host, and the panel's receive buffer. */
#include "sim.h"

/* Reading stops here. It must hold the largest unit, a whole bitmap. */
#define RX_LIMIT	(128 * 1024)
/* Leaves room for a fault to duplicate that unit. */
#define RX_SIZE		(2 * RX_LIMIT)
/* Reading this far ahead of the wire keeps it busy across a late wake-up. */
#define READ_AHEAD	(50 * MSEC)

/* Bytes from head to tail, each with the time at which it has fully arrived. */
static u8 bytes[RX_SIZE];
static s64 arrival[RX_SIZE];
static size_t head, tail;

static s64 wire_idle_at, last_heard, stalled_until, busy_since;
static s64 bytes_to_reboot;
static size_t already_faulted;	/* leading bytes that no fault may hit again */
static struct unit unit;	/* what rx_due() found */
static bool unit_expires;

static struct timer reboot_timer = { .fire = panel_power_cycle };

size_t rx_pending(void)
{
	return tail - head;
}

static void move(size_t to, size_t from)
{
	size_t len = tail - from;

	memmove(bytes + to, bytes + from, len);
	memmove(arrival + to, arrival + from, len * sizeof(*arrival));
	tail = to + len;
}

static void compact(void)
{
	move(0, head);
	head = 0;
}

static void consume(size_t len)
{
	head += len;
	already_faulted -= min64(already_faulted, len);
}

static size_t arrived_by(s64 time)
{
	size_t i = head;

	while (i < tail && arrival[i] <= time)
		i++;
	return i - head;
}

/* Holds back the bytes from @index on until @time; they then come at the wire's pace. */
static void postpone(size_t index, s64 time)
{
	s64 step = byte_time();

	for (; index < tail; index++) {
		time = max64(arrival[index], time + step);
		arrival[index] = time;
	}
	wire_idle_at = max64(wire_idle_at, time);
}

static void count_towards_reboot(s64 time)
{
	if (bytes_to_reboot && !--bytes_to_reboot)
		timer_set(&reboot_timer, time);
}

void rx_reboot_after(s64 len)
{
	bytes_to_reboot = len;
	for (size_t i = head + arrived_by(sim.now); i < tail; i++)
		count_towards_reboot(arrival[i]);
}

static bool rates_match(const u8 *data, size_t len)
{
	static bool matched = true;
	bool matched_before = matched;
	int host_baud = line_host_baud();

	matched = !host_baud || host_baud == sim.baud;
	/* A pty drains at once, so the host may have switched before we read its command. */
	return matched || (matched_before && sim.proto->sets_baud &&
			   sim.proto->sets_baud(data, len));
}

void rx_receive(const u8 *data, size_t len)
{
	s64 heard_from = rates_match(data, len) ? panel_hears_from() : NEVER;
	s64 step = byte_time();

	if (head >= rx_pending() || tail + len > RX_SIZE)
		compact();
	count.rx_bytes += len;
	wire_idle_at = max64(wire_idle_at, sim.now);
	for (size_t i = 0; i < len; i++) {
		wire_idle_at += step;
		count_towards_reboot(wire_idle_at);
		if (wire_idle_at < heard_from) {
			count.unheard++;
			continue;
		}
		bytes[tail] = data[i];
		arrival[tail++] = wire_idle_at;
		last_heard = wire_idle_at;
	}
}

/* When the line should next be read. */
s64 rx_reads_from(void)
{
	if (opt.busy || rx_pending() >= RX_LIMIT)
		return NEVER;
	return wire_idle_at - READ_AHEAD;
}

void rx_stall(s64 duration)
{
	stalled_until = max64(stalled_until, sim.now + duration);
}

static void end_stall(void)
{
	size_t held = arrived_by(sim.now), room = opt.rx_buffer;

	stalled_until = 0;
	if (room && held > room) {
		count.overflowed += held - room;
		move(head + room, head + held);
		view_note("receive buffer overflowed");
	}
}

void rx_busy_changed(void)
{
	if (opt.busy)
		busy_since = sim.now;
	else
		postpone(head + arrived_by(busy_since), sim.now);
}

void rx_power_lost(void)
{
	size_t lost = arrived_by(max64(panel_hears_from(), sim.now));

	count.unheard += lost;
	consume(lost);
	stalled_until = 0;
}

void rx_cable_pulled(void)
{
	size_t kept = arrived_by(sim.now);

	count.unheard += rx_pending() - kept;
	tail = head + kept;
}

static s64 unit_deadline(void)
{
	if (!unit.timeout)
		return NEVER;
	if (unit.timeout_is_idle)
		return unit.len ? NEVER : last_heard + unit.timeout;
	return rx_pending() ? arrival[head] + unit.timeout : NEVER;
}

/* When rx_step() has something to do. Nothing may change between the two calls. */
s64 rx_due(void)
{
	s64 complete, deadline;

	if (opt.busy || !opt.power)
		return NEVER;
	if (stalled_until)
		return stalled_until;

	unit = (struct unit){};
	sim.proto->scan(bytes + head, rx_pending(), &unit);
	complete = unit.len ? arrival[head + unit.len - 1] : NEVER;
	deadline = unit_deadline();
	unit_expires = deadline < complete;
	return min64(complete, deadline);
}

static void account(const u8 *data)
{
	switch (unit.kind) {
	case ITEM_FRAME:
		count.frames++;
		count.by_code[unit.code]++;
		break;
	case ITEM_PROBE:
		count.probes++;
		break;
	case ITEM_MALFORMED:
		count.malformed++;
		break;
	case ITEM_STRAY:
		count.stray += unit.len;
		break;
	default:
		break;
	}
	if (unit.kind == ITEM_FRAME || unit.kind == ITEM_DATA)
		history_add(unit.code, data, unit.len);
	view_item(unit.kind, unit.code, data, unit.len);
}

static void expire(void)
{
	unit.kind = ITEM_MALFORMED;
	unit.len = arrived_by(unit_deadline());
	account(bytes + head);
	consume(unit.len);
	if (sim.proto->timed_out)
		sim.proto->timed_out();
}

/* Puts what the line made of the unit in its place, to be scanned afresh. */
static void replace_unit(const struct damage *damage)
{
	size_t len = damage->bytes.len;

	compact();
	move(len, unit.len);
	memcpy(bytes, buffer_string(&damage->bytes), len);
	for (size_t i = 0; i < len; i++)
		arrival[i] = sim.now;
	already_faulted = len;
	if (damage->delay)
		postpone(0, sim.now + damage->delay);
}

void rx_step(void)
{
	const u8 *data = bytes + head;
	struct damage damage = {};

	if (stalled_until) {
		end_stall();
	} else if (unit_expires) {
		expire();
	} else if (!already_faulted && fault_apply(unit.kind, unit.code, data, unit.len, &damage) &&
		   !damage.refuse) {
		replace_unit(&damage);
	} else {
		unit.began = arrival[head];
		account(data);
		consume(unit.len);
		sim.proto->execute(data, &unit, damage.refuse);
	}
	buffer_free(&damage.bytes);
}
