// SPDX-License-Identifier: GPL-2.0-only
#include <linux/smartlcd.h>
#include <stdlib.h>

#include "ledger.h"
#include "progress.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"

/* Tells a point that is appended from one that is written. */
#define APPENDED	BIT_ULL(32)
/* How long docs/topway.md lets a panel go on reporting its old page. */
#define PAGE_LAG	(150 * MS)

/* Ops that have ended, and whose frames may still be on their way. */
static LIST_HEAD(lingering);
static u64 last_seq;
static s64 rested_at, page_turned_at = LONG_AGO;
static u32 edits_unreported, page_reported;

struct op *op_new(enum op_kind kind, u32 address, u32 count, u32 len)
{
	struct op *op = calloc(1, struct_size(op, stamps, count) + len);

	op->kind = kind;
	op->address = address;
	op->count = count;
	op->len = len;
	op->data = (u8 *)(op->stamps + count);
	op->ended_at = NEVER;
	return op;
}

static void op_free(struct op *op)
{
	for (u32 i = 0; i < op->count; i++) {
		list_del(&op->stamps[i].node);
		beliefs_free(op->stamps[i].seen);
	}
	free(op);
}

/* Valid until the call after the next. */
const char *op_text(const struct op *op)
{
	static const char * const kinds[] = { "write", "fill", "append", "read" };
	static char texts[2][128];
	static int turn;

	turn = !turn;
	snprintf(texts[turn], sizeof(*texts), "#%llu %s%s%s %06x*%u %s", op->seq,
		 op->async ? "async " : "", op->once ? "once " : "", kinds[op->kind], op->address,
		 op->count, hex(op->data, min(op->len, 8U)));
	return texts[turn];
}

static bool has_ended(const struct op *op)
{
	return op->ended_at != NEVER;
}

static void hold(struct stamp *stamp)
{
	stamp->held = true;
	stamp->order = ++store_order;
}

static void place_stamp(struct op *op, u32 index)
{
	const struct area *area = area_at(op->address);
	struct stamp *stamp = &op->stamps[index];
	u32 offset = op->kind == OP_APPEND ? 0 : index * area->stride;
	struct cell *cell = cell_get(op->address + offset);

	stamp->op = op;
	stamp->cell = cell;
	if (!list_empty(&cell->stamps)) {
		struct op *before = list_last_entry(&cell->stamps, struct stamp, node)->op;

		op->entangled |= before->file != op->file || before->entangled;
	}
	list_add_tail(&stamp->node, &cell->stamps);
	if (op->kind == OP_READ)
		return;

	stamp->value = value_of(area, op->data + (op->kind == OP_FILL ? 0 : index * area->width),
				op->len).number | (op->kind == OP_APPEND ? APPENDED : 0);
	stamp->is_volatile = op->is_volatile || cell->volatile_names;
	op->once |= stamp->is_volatile || op->kind == OP_APPEND || area->flags & ONCE;
	if (area->flags & READ_BACK && memory_load(cell->address).number == stamp->value)
		hold(stamp);
}

void ledger_queued(struct call *call, struct op *op)
{
	struct file *file = call->file;

	op->file = file;
	op->call = call->async ? NULL : call;
	op->async = call->async;
	op->seq = ++last_seq;
	op->queued_at = now;
	for (u32 i = 0; i < op->count; i++)
		place_stamp(op, i);
	for (u32 i = 0; i < op->graph_size; i++)
		cell_get(op->address + 2 * i)->appends++;

	if (op->kind == OP_READ)
		op->group = GROUP_READS;
	else if (op->kind == OP_WRITE && !op->once && area_at(op->address)->flags & PLAIN)
		op->group = GROUP_WRITES;
	file->epoch += op->group == GROUP_BARRIER || op->group != file->group;
	file->group = op->group;
	op->epoch = file->epoch;
	list_add_tail(&op->node, &file->ops);
	verdict->ops++;
	progress_queued(op);
}

static void check_barriers(struct op *op)
{
	struct op *earlier;

	list_for_each_entry(earlier, &op->file->ops, node) {
		if (earlier->epoch >= op->epoch)
			break;
		for (u32 i = 0; i < earlier->count && earlier->kind != OP_READ; i++)
			if (!earlier->stamps[i].held && weather.fooled_at < earlier->queued_at &&
			    (weather.acks_used || weather.lost_at < earlier->queued_at))
				fail("barrier", "%s passes %s", op_text(op), op_text(earlier));
	}
}

/* On a line that lost nothing meanwhile, no retry has a reason. */
static void check_repeat(struct stamp *stamp, s64 sent)
{
	if (weather.disturbed_until >= stamp->stored_at)
		return;
	if (stamp->cell->area->flags & DURABLE)
		fail("flash-twice", "%s is carried out twice on a good line", op_text(stamp->op));
	/* No event tells of a page, so one that reads back wrong is taken for a lost write. */
	if (weather.lost_at >= stamp->op->queued_at || stamp->cell->address == AT_PAGE)
		return;
	/* A fill is not read back, so after a timeout it can only be sent again. */
	if (stamp->op->kind == OP_FILL && weather.resynced_at >= stamp->op->queued_at)
		return;
	for (struct belief *edit = stamp->cell->beliefs; edit; edit = edit->next)
		if (edit->edit && edit->order > stamp->order && edit->heard_at <= sent)
			fail("edit-undone", "a retry of %s undoes the operator's %llx",
			     op_text(stamp->op), edit->value);
}

static void carry_out(struct stamp *stamp, bool surely, s64 sent)
{
	struct op *op = stamp->op;

	if (surely && !has_ended(op)) {
		check_barriers(op);
		if (stamp->surely)
			check_repeat(stamp, sent);
	}
	if (surely && reboot_is_sentinel(stamp->cell->address, sent) && stamp->value != 0x5a3c &&
	    !stamp->stores)
		fail("sentinel-overwritten", "%s lands on the sentinel", op_text(op));
	hold(stamp);
	stamp->stores += stamp->stores < U8_MAX;
	stamp->surely |= surely;
	stamp->stored_at = now;

	/* An op that has failed can still land, after an edit. */
	if (has_ended(op) && op->kind != OP_APPEND)
		stamp->cell->diverged = true;
}

/* Returns whether an op explains @value. Where values are equal, the driver gets the benefit. */
static bool explain(struct cell *cell, u64 value, s64 sent)
{
	bool restored = reboot_may_restore() && !(value & APPENDED && cell->area->width == 2) &&
			(cell->blurred || cell->appends || belief_find(cell->beliefs, value, sent));
	struct stamp *stamp, *first = NULL, *wrong = NULL;
	bool alone = !restored && !(value == 0x5a3c && has(WITH_SENTINEL)) &&
		     !(cell->address == AT_FREEZE && !value);

	list_for_each_entry(stamp, &cell->stamps, node) {
		struct op *op = stamp->op;

		if (op->kind == OP_READ || stamp->value != value)
			continue;
		if (sent > op->ended_at)
			continue;
		if (op->seq < cell->seq || (op->once && stamp->surely)) {
			wrong = stamp;
		} else if (!first) {
			first = stamp;
		} else if (!op->once || !first->op->once) {
			carry_out(stamp, false, sent);
			alone = false;
		}
	}

	if (first) {
		carry_out(first, alone, sent);
		if (!restored)
			cell->seq = first->op->seq;
	} else if (wrong && !restored && weather.fooled_at < wrong->op->queued_at) {
		fail(wrong->op->once && wrong->surely ? "twice" : "order",
		     "%s is carried out again, or after #%llu", op_text(wrong->op), cell->seq);
	}
	return first || (wrong && !restored);
}

static void arrive(s64 sent)
{
	struct op *op;

	arrived_until = sent;
	while ((op = list_first_entry_or_null(&lingering, struct op, node)) &&
	       op->ended_at < sent) {
		list_del(&op->node);
		op_free(op);
	}
}

void ledger_stored(u32 address, u64 value, s64 sent)
{
	struct cell *cell = cell_get(address);

	arrive(sent);
	cell->diverged = false;
	if (explain(cell, value, sent))
		progress_served();
	else if (address == AT_FREEZE && !value)
		return;	/* a probe may thaw the panel */
	else if (!reboot_is_mark(cell, value, sent))
		reboot_check_restored(cell, value, sent);
	progress_stored();
}

void ledger_appended(u32 address, u32 size, u16 point, s64 sent)
{
	arrive(sent);
	if (!explain(cell_get(address), point | APPENDED, sent))
		fail("unasked-write", "%x is appended to %06x, and no call asks for that", point,
		     address);
	for (u32 at = address; at < address + 2 * (size - 1); at += 2)
		cell_get(at)->diverged = cell_get(at + 2)->diverged || !memory_is_fresh(at + 2);
	cell_get(address + 2 * (size - 1))->diverged = false;
	progress_served();
}

void ledger_loaded(u32 address, u64 value)
{
	struct cell *cell = address == AT_PAGE ? cell_get(address) : cell_find(address);
	struct stamp *stamp;

	if (!cell)
		return;
	if (address == AT_PAGE && !memory_is_fresh(address))
		reboot_start_value_seen(cell, value);
	else if (address == AT_PAGE && cell->diverged && !belief_find(cell->beliefs, value, NEVER))
		belief_add(&cell->beliefs, value, ++store_order)->edit = true;

	list_for_each_entry(stamp, &cell->stamps, node) {
		if (has_ended(stamp->op))
			continue;
		if (stamp->op->kind == OP_READ) {
			if (!belief_find(stamp->seen, value, NEVER))
				belief_add(&stamp->seen, value, 0);
			stamp->held = !memory_is_fresh(address);
			progress_served();
		} else if (stamp->value == value) {
			hold(stamp);
		} else if (!stamp->held && weather.acks_used && cell->area->flags & PLAIN) {
			break;	/* a read sees the writes before it */
		}
	}
}

void ledger_edited(u32 address, u64 value)
{
	struct cell *cell = cell_get(address);
	struct stamp *stamp;

	/* A write that was lost just before this cannot be told from one that was not. */
	list_for_each_entry(stamp, &cell->stamps, node)
		if (!stamp->stores && !weather.acks_used && stamp->op->kind != OP_READ)
			hold(stamp);
	belief_add(&cell->beliefs, value, ++store_order)->edit = true;
	cell->diverged = false;
	/* Ours may then read back wrong, as from a panel that is slow to turn it. */
	if (address == AT_PAGE && !weather.acks_used && !list_empty(&cell->stamps))
		pause_line(PAGE_LAG);
	if (address == AT_PAGE)
		page_turned_at = now;
	else
		edits_unreported++;
}

static bool is_being_written(struct cell *cell, u64 value)
{
	struct stamp *stamp;

	list_for_each_entry(stamp, &cell->stamps, node)
		if (stamp->op->kind != OP_READ && stamp->value == value)
			return true;
	return false;
}

/* A VP or PAGE event. */
void ledger_edit_reported(u32 address, u64 value)
{
	struct cell *cell = cell_get(address);
	struct belief *edit = NULL;

	for (struct belief *belief = cell->beliefs; belief; belief = belief->next)
		if (belief->edit && belief->value == value && belief->heard_at == NEVER)
			edit = belief;
	if (address == AT_PAGE) {
		page_reported = value;
		if (is_being_written(cell, value))
			return;
		edit = edit ?: belief_find(cell->beliefs, value, NEVER);
	} else {
		edits_unreported -= !!edit;
	}

	if (!edit) {
		if (weather.fooled_at < rested_at)
			fail(address == AT_PAGE ? "false-page" : "false-event",
			     "%06x is reported to have become %llx", address, value);
		belief_add(&cell->beliefs, value, ++store_order);
		cell->diverged = true;
		return;
	}
	edit->heard_at = now;
	edit->ended_at = NEVER;
	beliefs_end(cell, edit->order, NEVER);
	/* An event cannot wait for memory. */
	cell->blurred |= weather.starved_at == now;
	cell->remembered |= !cell->volatile_names && !has(WITH_NO_MEMORY) &&
			    !reboot_is_sentinel(address, NEVER);
}

static void end_read(struct op *op, const struct result *result)
{
	const struct area *area = area_at(op->address);
	bool fooled = weather.fooled_at >= op->queued_at;

	if (result->error == -ENODATA && op->stamps->cell->remembered)
		fail("wrong-read", "%s finds nothing remembered", op_text(op));
	for (u32 i = 0; i < op->count && !result->error; i++) {
		const u8 *bytes = result->reply + i * area->width;
		u64 value = value_of(area, bytes, result->reply_len).number;
		struct stamp *stamp = &op->stamps[i];
		struct cell *cell = stamp->cell;

		if (!belief_find(scenario.mseries ? cell->beliefs : stamp->seen, value, now) &&
		    !fooled)
			fail("wrong-read", "%s gives %llx for %06x", op_text(op), value,
			     cell->address);
		if (scenario.mseries || !(area->flags & PLAIN))
			continue;
		if (stamp->held && !fooled)
			reboot_start_value_seen(cell, value);
		else if ((fooled || cell->diverged) && !belief_find(cell->beliefs, value, NEVER))
			belief_add(&cell->beliefs, value, ++store_order);
		cell->diverged |= fooled;
	}
}

/* The operator's value stands, whether or not the write arrived first. */
static bool has_yielded(const struct stamp *stamp)
{
	for (struct belief *edit = stamp->cell->beliefs; edit; edit = edit->next)
		if (edit->edit && edit->heard_at != NEVER && edit->heard_at >= stamp->op->queued_at)
			return true;
	return false;
}

static void check_status(struct stamp *stamp, const struct result *result)
{
	struct op *op = stamp->op;
	unsigned int flags = stamp->cell->area->flags;
	/* Flash is read before it is written again, with acks too. */
	bool read_back = flags & READ_BACK && (!weather.acks_used || flags & DURABLE);
	bool done = read_back ? stamp->held : stamp->stores;

	if (weather.fooled_at >= op->queued_at) {
		stamp->cell->diverged |= !done;
	} else if (result->status == SMARTLCD_STATUS_CONFIRMED && !done) {
		fail("false-confirmation", "%s is confirmed, and %06x never got it", op_text(op),
		     stamp->cell->address);
	} else if (result->status == SMARTLCD_STATUS_UNVERIFIED && !stamp->stores) {
		if (weather.disturbed_until < op->queued_at && !has_yielded(stamp))
			fail("lost-unseen", "%s is lost on a good line, and succeeds", op_text(op));
		stamp->cell->diverged = true;
		reboot_cannot_judge();
	} else if (stamp->surely && (result->status == SMARTLCD_STATUS_NOT_SENT ||
				     result->status == SMARTLCD_STATUS_REFUSED)) {
		fail("false-refusal", "%s is said to have changed nothing", op_text(op));
	}
}

static void remember(struct stamp *stamp, const struct result *result)
{
	bool sure = result->status == SMARTLCD_STATUS_CONFIRMED;
	u64 order = stamp->stores || (sure && stamp->held) ? stamp->order : ++store_order;
	struct cell *cell = stamp->cell;
	struct op *op = stamp->op;
	bool overtaken = false;

	if (op->once)
		cell->remembered = false;
	if (result->error) {
		if (!stamp->is_volatile)
			belief_add(&cell->beliefs, stamp->value, ++store_order);
		return;
	}

	/* Without an ack or a read-back, an edit that crossed it may have come first or last. */
	if (!op->once || stamp->is_volatile)
		beliefs_end(cell, order, sure ? NEVER : op->queued_at);
	for (struct belief *edit = cell->beliefs; edit; edit = edit->next)
		overtaken |= edit->order > order && edit->heard_at != NEVER && !edit->unless_boot;
	if (!stamp->is_volatile && (!overtaken || weather.fooled_at >= op->queued_at))
		belief_add(&cell->beliefs, stamp->value, order);
	cell->blurred &= overtaken;
	cell->remembered |= !op->once && !cell->volatile_names && cell->renamed_at < op->queued_at;
}

static void end_append(struct op *op, const struct result *result)
{
	bool whole = !has(WITH_NO_MEMORY), missed = false;
	struct cell *cell, *next;

	for (u32 i = 0; i < op->graph_size; i++)
		whole &= cell_get(op->address + 2 * i)->remembered;
	for (u32 point = 0; point < op->count; point++) {
		missed |= !op->stamps[point].stores;
		if (result->error)
			continue;
		cell = cell_get(op->address);
		beliefs_free(cell->beliefs);
		for (u32 i = 1; i < op->graph_size; i++, cell = next) {
			next = cell_get(op->address + 2 * i);
			cell->beliefs = next->beliefs;
			cell->blurred = next->blurred;
		}
		cell->beliefs = NULL;
		cell->blurred = false;
		belief_add(&cell->beliefs, (u16)op->stamps[point].value, ++store_order);
	}
	for (u32 i = 0; i < op->graph_size; i++) {
		cell = cell_get(op->address + 2 * i);
		cell->appends--;
		cell->remembered = whole;
		cell->blurred |= result->error && result->status != SMARTLCD_STATUS_NOT_SENT;
		cell->blurred |= has(WITH_NO_MEMORY);
		cell->diverged |= missed && !result->error;
	}
}

/* See "Order" in docs/api.md. */
static void end_replaced(struct op *op)
{
	struct stamp *stamp = op->stamps;
	struct op *next = NULL;

	list_for_each_entry_continue(stamp, &op->stamps->cell->stamps, node) {
		if (!has_ended(stamp->op)) {
			next = stamp->op;
			break;
		}
	}
	if (!next || op->group != GROUP_WRITES || next->group != GROUP_WRITES || !next->async ||
	    (next->file == op->file ? next->epoch != op->epoch :
				      !op->file->closed || op->epoch != op->file->epoch))
		fail("dropped", "%s is dropped, and nothing may replace it", op_text(op));
	else if (next->file == op->file)
		progress_replaced(op, next);
}

/* With acks off, a page that the operator keeps turning never reads back. */
bool ledger_page_was_contested(s64 since, int error)
{
	return error == -EIO && !weather.acks_used && page_turned_at >= since;
}

static void check_error(struct op *op, int error)
{
	if (!error || op->killed || is_disturbed() || (error == -ENODATA && scenario.mseries) ||
	    (op->address == AT_COUNTRY && has(QUIRK_NO_COUNTRY)) ||
	    (op->address == AT_PAGE && ledger_page_was_contested(op->queued_at, error)))
		return;
	fail("needless-failure", "%s fails on a good line: %s", op_text(op), strerror(-error));
}

/* Frees @op, now or later. */
void ledger_ended(struct op *op, const struct result *result)
{
	bool sent = result->status != SMARTLCD_STATUS_NOT_SENT;

	if (!result->replaced && (result->error || !op->call || op->call->count <= 8))
		trace("   %s ends: status %u, error %d %s", op_text(op), result->status,
		      result->error, hex(result->reply, min(result->reply_len, 8U)));
	progress_ended(op);
	op->ended_at = now;
	list_del(&op->node);
	if (op->call) {
		op->call->pending--;
		op->call->failed += !!result->error;
	}

	if (result->replaced) {
		end_replaced(op);
	} else if (op->kind == OP_READ) {
		end_read(op, result);
	} else {
		for (u32 i = 0; i < op->count; i++) {
			check_status(&op->stamps[i], result);
			if (sent && op->kind != OP_APPEND && area_at(op->address)->flags & RESTORED)
				remember(&op->stamps[i], result);
		}
		if (op->kind == OP_APPEND)
			end_append(op, result);
	}
	check_error(op, result->error);

	if (sent && op->kind != OP_READ && (result->error || op->once || is_disturbed()))
		list_add_tail(&op->node, &lingering);
	else
		op_free(op);
}

void ledger_check_at_rest(void)
{
	u64 page = memory_load(AT_PAGE).number;

	if (edits_unreported && weather.lost_at < rested_at)
		fail("lost-event", "%u edits were never reported", edits_unreported);
	if (page_turned_at > rested_at && scenario.heartbeat_ms && weather.lost_at < rested_at &&
	    cell_get(AT_PAGE)->remembered && page != page_reported)
		fail("lost-event", "page %llx was never reported", page);
	edits_unreported = 0;
	rested_at = now;
	arrive(now);
}
