// SPDX-License-Identifier: GPL-2.0-only
#include <linux/smartlcd.h>
#include <stdlib.h>

#include "callers.h"
#include "driver.h"
#include "ledger.h"
#include "progress.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"

#define MAX_CALLERS	6
#define HOT		4
#define WIDE		256
#define GRAPHS		2
/* For the one whose small writes are timed. Nobody else names these. */
#define ECHO_N16	(AT_N16 + 0x4000)
#define ECHO_TEXT	(AT_TEXTS + 256 * 100)
#define ECHO_PIXEL	(AT_PIXELS + 100)

/**
 * struct caller - a program
 * @plan: fills in its next call
 * @timer: wakes it
 * @file: that it has open, or NULL
 * @call: the one that it is making
 * @ops: of @call
 * @waits: for room, or for the call to end
 * @began: the call
 * @pause: between calls, at most
 * @calls_left: before it stops by itself
 * @base: of its load
 * @size: of its load
 * @step: between the addresses of its load
 */
struct caller {
	void (*plan)(struct caller *caller);
	struct timer timer;
	struct file *file;
	struct call call;
	struct op *ops[SMARTLCD_MAX_ITEMS];
	enum { FOR_NOTHING, FOR_ROOM, FOR_CALL } waits;
	s64 began;
	s64 pause;
	u32 calls_left;
	u32 base;
	u32 size;
	u32 step;
};

static struct caller callers[MAX_CALLERS];
static u32 caller_count, graph_sizes[GRAPHS];

static u32 any_variable(u32 among)
{
	u32 first = scenario.mseries ? one_of(AT_TEXTS, AT_TEXTS, AT_TEXTS, AT_PICTURES) :
				       one_of(AT_N16, AT_N16, AT_N16, AT_N32, AT_N64, AT_STRINGS);

	if (first == AT_PICTURES)
		among = HOT;
	else if (!area_at(first)->width)
		among = min(among, 32U);
	return first + below(among) * area_at(first)->stride;
}

u32 hot_address(void)
{
	return any_variable(HOT);
}

static u32 some_address(void)
{
	/* The end of the wiki's range is where a driver is likely to put its fences. */
	if (!scenario.mseries && one_in(40))
		return one_in(2) ? 0x08f000 + 2 * below(32) : 0x08fdc0 + 2 * below(32);
	return any_variable(one_in(2) ? HOT : WIDE);
}

u32 unique_value(u32 address, u8 *bytes)
{
	static u32 counts[4096], serial;
	const struct area *area = area_at(address);
	u32 count = ++counts[mix(address) % ARRAY_SIZE(counts)], len;

	if (address == AT_PAGE) {
		put_be(bytes, 2, 1 + count % 999);
	} else if (area->first == AT_PICTURES) {
		put_be(bytes, 2, 1 + count % 4095);
	} else if (area->width) {
		put_be(bytes, area->width, random_bits());
		if (area->width > 1)
			put_be(bytes + area->width - 2, 2, 32 + count * 7919ULL % 65497);
		else
			bytes[0] = 1 + count % 63;
	} else {
		len = sprintf((char *)bytes, "%x", ++serial);
		count = one_in(8) ? between(8, scenario.mseries ? 60 : 127) : 8;
		for (; len < count; len++)
			bytes[len] = one_in(8) ? one_of(':', '>', 0xaa, 0xcc) : between('g', 'z');
		return len;
	}
	return area->width;
}

static struct op *add(struct caller *caller, enum op_kind kind, u32 address, u32 count, u32 len)
{
	caller->ops[caller->call.count] = op_new(kind, address, count, len);
	return caller->ops[caller->call.count++];
}

static struct op *add_value(struct caller *caller, enum op_kind kind, u32 address, u32 count)
{
	u8 bytes[128];
	u32 len = unique_value(address, bytes);
	struct op *op = add(caller, kind, address, count, len);

	memcpy(op->data, bytes, len);
	return op;
}

static struct op *add_write(struct caller *caller, u32 address)
{
	return add_value(caller, OP_WRITE, address, 1);
}

/* Values that look like acks, heads and half a tail, and equal neighbours, which make a fill. */
static void make_awkward(struct op *op)
{
	u16 value = one_of(0, 0, 0, 0x3a3e, 0x213e, 0xaa32, 0xaa00, 0xcc33, 0xc33c, 0x0505);

	if (scenario.mseries || !area_at(op->address)->width)
		return;
	for (u32 i = 0; i < op->len; i += 2)
		put_be(op->data + i, 2, value);
}

static void plan_writes(struct caller *caller)
{
	u32 address = some_address(), count = spread(1, 40);
	bool adjacent = one_in(3) && area_at(address)->width && address < AT_N16 + 0x1000;

	caller->call.async = one_in(2);
	for (u32 i = 0; i < count; i++) {
		struct op *op = add_write(caller, address);

		if (one_in(12))
			make_awkward(op);
		else if (one_in(30))
			op->is_volatile = true;
		address = adjacent ? address + area_at(address)->stride : some_address();
	}
}

static void plan_reads(struct caller *caller)
{
	u32 address = some_address(), count = one_in(2) ? 1 : spread(2, 40);
	bool adjacent = one_in(2) && address < AT_N16 + 0x1000;

	for (u32 i = 0; i < count; i++) {
		add(caller, OP_READ, address, 1, 0);
		address = adjacent ? address + area_at(address)->stride : some_address();
	}
}

static void add_bytes(struct caller *caller, u32 address, u32 len)
{
	struct op *op = add(caller, OP_WRITE, address, len, len);
	bool runs = one_in(3);

	for (u32 i = 0; i < len; i++)
		op->data[i] = runs && i && !one_in(12) ? op->data[i - 1] :
			      runs && one_in(2) ? one_of(0, 0xff) : (u8)random_bits();
}

static void plan_graph(struct caller *caller)
{
	u32 graph = below(GRAPHS), address = AT_GRAPHS + 0x1000 * graph, count;
	bool whole = one_in(4);
	struct op *op;

	if (!graph_sizes[graph])
		graph_sizes[graph] = spread(2, 200);
	count = whole ? graph_sizes[graph] : one_in(4) ? between(2, 5) : 1;
	op = add(caller, whole ? OP_WRITE : OP_APPEND, address, count, 2 * count);
	op->graph_size = whole ? 0 : graph_sizes[graph];
	for (u32 i = 0; i < count; i++)
		unique_value(address, op->data + 2 * i);
	caller->call.async = one_in(2);
}

static u32 any_color(u32 pages, u32 ids)
{
	u32 kind = below(4 * pages);

	return 128 * kind + below(ids);
}

static void plan_command(struct caller *caller)
{
	if (one_in(20))
		add(caller, OP_WRITE, AT_CALIBRATE, 1, 1);
	else if (scenario.mseries || one_in(3))
		add_write(caller, AT_BRIGHTNESS);
	else if (one_in(20) && has(WITH_REBOOTS))
		add(caller, OP_WRITE, AT_RESET, 1, 1);
	else if (one_in(6))
		add(caller, OP_WRITE, AT_FREEZE, 1, 1)->data[0] = one_in(4);
	else if (one_in(2))
		add_write(caller, AT_COLORS + any_color(2, 3));
	else
		add(caller, OP_READ, one_of(AT_PAGE, AT_PAGE, AT_BRIGHTNESS, AT_COUNTRY), 1, 0);
}

static void add_pixels(struct caller *caller, u32 count)
{
	while (count--)
		add_write(caller, AT_PIXELS + 1 + (caller - callers));
}

static void plan_anything(struct caller *caller)
{
	u32 choice = below(100), address = any_variable(HOT), at = below(512);

	if (choice < 45)
		plan_writes(caller);
	else if (choice < 65)
		plan_reads(caller);
	else if (choice < 73)
		plan_command(caller);
	else if (scenario.mseries)
		add_pixels(caller, spread(1, 20));
	else if (choice < 79)
		add_value(caller, OP_FILL, address, spread(1, area_at(address)->width ? 200 : 8));
	else if (choice < 87)
		plan_graph(caller);
	else if (choice < 92)
		add_write(caller, AT_PAGE);
	else if (choice < 96)
		add_bytes(caller, AT_BITMAPS + (at & 0x1c1), spread(1, 2000));
	else if (choice < 98)
		add_bytes(caller, AT_FLASH + at, spread(1, 1500));
	else
		add(caller, OP_READ, AT_FLASH + at, spread(1, 1500), 0);
}

static void plan_echo(struct caller *caller)
{
	add_write(caller, !scenario.mseries ? ECHO_N16 : one_in(2) ? ECHO_TEXT : ECHO_PIXEL);
}

static void plan_rewrite(struct caller *caller)
{
	caller->call.async = true;
	for (u32 i = 0; i < caller->size; i++)
		add_write(caller, caller->base + i * caller->step);
}

static void plan_read_flood(struct caller *caller)
{
	for (u32 i = 0; i < caller->size; i++)
		add(caller, OP_READ, caller->base + i * caller->step, 1, 0);
}

static void plan_rows(struct caller *caller)
{
	caller->call.async = one_in(2);
	for (u32 i = 0; i < caller->size; i++)
		add_bytes(caller, AT_BITMAPS + 32 * i, 16);
}

static void plan_bulk(struct caller *caller)
{
	add_bytes(caller, caller->base, caller->size);
}

static void plan_colors(struct caller *caller)
{
	add_write(caller, AT_COLORS + any_color(1000, 120));
}

static void plan_drawing(struct caller *caller)
{
	add_pixels(caller, caller->size);
}

static void choose_load(struct caller *caller)
{
	u32 choice = below(scenario.mseries ? 5 : 12);

	caller->base = scenario.mseries ? AT_TEXTS : one_of(AT_N16, AT_N32, AT_N32, AT_N64);
	caller->step = area_at(caller->base)->stride * (scenario.mseries ? 1 : one_of(1, 1, 1, 2));
	caller->size = between(4, scenario.mseries ? 32 : WIDE);
	caller->pause = spread(10 * MS, 200 * MS);
	if (choice < 4) {
		caller->plan = plan_rewrite;
	} else if (scenario.mseries) {
		caller->plan = plan_drawing;
		caller->size = spread(16, 1024);
	} else if (choice < 6) {
		caller->plan = plan_read_flood;
	} else if (choice < 8) {
		caller->plan = plan_rows;
		caller->size = spread(32, SMARTLCD_MAX_ITEMS);
		caller->calls_left = between(1, 2);
	} else if (choice < 11) {
		caller->plan = plan_bulk;
		caller->base = choice == 8 ? AT_FLASH : AT_BITMAPS;
		caller->size = spread(1024, choice == 8 ? 8192 : 32768);
		caller->calls_left = between(1, 3);
	} else {
		caller->plan = plan_colors;
		caller->pause = 100 * US;
	}
}

static void close_file(struct caller *caller)
{
	if (!caller->file)
		return;
	trace("   file %u closes", caller->file->id);
	caller->file->closed = true;
	driver_close(caller->file);
	caller->file = NULL;
}

static void rest(struct caller *caller)
{
	caller->waits = FOR_NOTHING;
	caller->call.count = 0;
	if (!caller->calls_left || (caller->plan != plan_rewrite && one_in(10)))
		close_file(caller);
	if (caller->calls_left)
		timer_set(&caller->timer, now + between(caller->pause / 4, caller->pause) +
			  (driver_is_down() ? 100 * MS : 0));
}

static void drop_call(struct caller *caller)
{
	for (u32 i = 0; i < caller->call.count; i++)
		free(caller->ops[i]);
	rest(caller);
}

static void submit(struct caller *caller)
{
	struct call *call = &caller->call;
	int err;

	call->ops = caller->ops;
	call->file = caller->file;
	call->pending = call->count;
	for (u32 i = 0; i < min(call->count, 4U); i++)
		trace(">> file %u, %u of %u%s: %s", call->file->id, i + 1, call->count,
		      call->async ? " async" : "", op_text(call->ops[i]) + strlen("#0 "));
	if (call->ops[0]->address == AT_RESET)
		reboot_asked();

	err = driver_submit(call);
	if (err) {
		trace("   the call is refused: %s", strerror(-err));
		if (err != -EADDRINUSE && err != -EILSEQ && !is_disturbed() &&
		    !(err == -ENOSPC && caller->plan == plan_colors))
			fail("needless-failure", "a call is refused on a good line: %s",
			     strerror(-err));
		drop_call(caller);
	} else if (call->async) {
		rest(caller);
	} else {
		caller->waits = FOR_CALL;
		timer_set(&caller->timer, now);
	}
}

static void check_echo(struct caller *caller)
{
	if (caller->plan == plan_echo && caller->waits)
		progress_check_small_call(caller->began, caller->waits == FOR_ROOM ?
					  "a small write, not yet let in," : "a small write");
}

static void wake(struct timer *timer)
{
	struct caller *caller = container_of(timer, struct caller, timer);

	if (caller->waits == FOR_CALL) {
		if (caller->call.pending)
			return;
		check_echo(caller);
		driver_finish(&caller->call);
		rest(caller);
		return;
	}
	if (caller->waits == FOR_NOTHING) {
		if (!caller->calls_left) {
			close_file(caller);
			return;
		}
		caller->calls_left--;
		if (!caller->file) {
			caller->file = file_new();
			if (driver_open(caller->file)) {
				caller->file = NULL;
				rest(caller);
				return;
			}
		}
		caller->call = (struct call){};
		caller->plan(caller);
		caller->began = now;
		caller->waits = FOR_ROOM;
	}
	/* A program that floods a slow line would only make the run long. */
	if (caller->plan == plan_anything && progress_backlog() > 60 * SEC)
		drop_call(caller);
	else if (driver_has_room(caller->file))
		submit(caller);
	else if (driver_is_down() || !caller->calls_left)
		drop_call(caller);
}

static void wake_waiters(void)
{
	for (struct caller *caller = callers; caller < callers + caller_count; caller++)
		if (caller->waits == FOR_ROOM || (caller->waits && !caller->call.pending))
			timer_set(&caller->timer, now);
}

void callers_init(void)
{
	driver_progress = wake_waiters;
}

void callers_start(void)
{
	u32 loads = has(WITH_LOADS) ? one_of(0, 1, 1, 1, 2) : 0;

	caller_count = loads + between(1, 3);
	for (u32 i = 0; i < caller_count; i++) {
		struct caller *caller = &callers[i];

		caller->timer.fire = wake;
		caller->calls_left = U32_MAX;
		caller->plan = i == loads && (loads || one_in(3)) ? plan_echo : plan_anything;
		caller->pause = spread(20 * MS, 4 * SEC);
		if (i < loads)
			choose_load(caller);
		timer_set(&caller->timer, now + between(0, caller->pause));
	}
}

/* They make no new calls. */
void callers_stop(void)
{
	for (struct caller *caller = callers; caller < callers + caller_count; caller++) {
		caller->calls_left = 0;
		timer_set(&caller->timer, now);
	}
}

bool callers_have_ended(void)
{
	for (struct caller *caller = callers; caller < callers + caller_count; caller++)
		if (caller->waits || caller->file)
			return false;
	return true;
}

void callers_check(void)
{
	for (struct caller *caller = callers; caller < callers + caller_count; caller++)
		check_echo(caller);
}

static void kill_caller(struct caller *caller)
{
	struct op *op;

	if (caller->waits != FOR_CALL)
		return;
	trace("== file %u's program is killed", caller->file->id);
	list_for_each_entry(op, &caller->file->ops, node) {
		if (op->call) {
			op->killed = true;
			op->call = NULL;
		}
	}
	driver_kill(&caller->call);
	driver_finish(&caller->call);
	close_file(caller);
	rest(caller);
}

void callers_kill_one(void)
{
	kill_caller(&callers[below(caller_count)]);
}
