// SPDX-License-Identifier: GPL-2.0-only
#include "monitor.h"

#define DEFAULT_HEARTBEAT_MS	1000
#define SENTINEL_MARK		0x5a3c
/* Remembered values that are read back. All must be blank to show a reboot. */
#define WITNESSES		4
/* Without a silence, one value that went blank is more likely the panel's own doing. */
#define GLITCH_WITNESSES	2
#define GREETINGS_MS		60000
#define GREETINGS_BURST		10
/* After so many, the sentinel is more likely in the project's use than the panel restarting. */
#define MAX_RELAPSES		3
/* A reboot could explain one. */
#define MAX_MISSES		2
/* Between two heartbeats, those who wait get this many bytes of the line: twice a beat's. */
#define BEAT_SPACING		96
/* A project greets this soon after it starts answering, and no panel reboots as quickly. */
#define GREETING_MS		1000
#define MAX_REFRESHES		16

void smartlcd_monitor_init(struct smartlcd_monitor *monitor, struct smartlcd_restore *restore)
{
	monitor->link = restore->link;
	monitor->shadow = restore->shadow;
	monitor->restore = restore;
	smartlcd_caller_init(&monitor->caller, true);
	smartlcd_shadow_init(&monitor->replaced);
	monitor->heartbeat_ms = DEFAULT_HEARTBEAT_MS;
}

static struct smartlcd_monitor *monitor_of(struct smartlcd_op *op)
{
	return container_of(op->caller, struct smartlcd_monitor, caller);
}

static int post(struct smartlcd_monitor *monitor, struct smartlcd_cmd *cmd, u32 reply_size,
		void (*finished)(struct smartlcd_op *op))
{
	struct smartlcd_op *op;

	cmd->count = 1;
	op = smartlcd_op_new(cmd, reply_size, GFP_KERNEL);
	if (op)
		op->finished = finished;
	return smartlcd_link_post(monitor->link, &monitor->caller, op);
}

void smartlcd_monitor_rebooted(struct smartlcd_monitor *monitor, const char *evidence)
{
	struct smartlcd_event event;

	smartlcd_event_init(&event, SMARTLCD_EVENT_REBOOT);
	smartlcd_log(monitor->link->env, INFO, "the panel restarted: %s", evidence);
	monitor->link->env->ops->event(monitor->link->env, &event);

	/* The same reboot is not to be found again. */
	smartlcd_shadow_vouch_none(monitor->shadow);
	smartlcd_shadow_clear(&monitor->replaced);
	monitor->link->params.frozen = false;
	monitor->checking = SMARTLCD_GAP_NONE;
	monitor->marked = false;
	monitor->mark_due = true;
	if (monitor->restore->enabled)
		smartlcd_restore_begin(monitor->restore);
}

void smartlcd_monitor_check(struct smartlcd_monitor *monitor, enum smartlcd_gap gap)
{
	if (gap == SMARTLCD_GAP_SILENCE)
		monitor->replaced_until = 0;
	if (monitor->link->proto->has_memory) {
		if (gap > monitor->checking || gap == SMARTLCD_GAP_SILENCE)
			monitor->check_due = max(monitor->check_due, gap);
		return;
	}
	/* This panel cannot be asked, and has nothing of its own that a redraw would spoil. */
	if (gap == SMARTLCD_GAP_SILENCE && monitor->restore->enabled &&
	    !smartlcd_shadow_is_empty(monitor->shadow))
		smartlcd_restore_begin(monitor->restore);
}

static bool is_marked(const struct smartlcd_monitor *monitor)
{
	return monitor->sentinel && monitor->marked;
}

/*
 * A project may greet as it shows a page, and then each restore would start the next.
 * Once, it could be another reboot.
 */
static bool is_drawn_by_restore(struct smartlcd_monitor *monitor)
{
	ktime_t sent_at = monitor->link->page_sent_at;
	bool before = monitor->greeted_restore;

	monitor->link->page_sent_at = 0;
	monitor->greeted_restore = sent_at &&
				   monitor->link->env->now < ktime_add_ms(sent_at, GREETING_MS);
	return before && monitor->greeted_restore;
}

void smartlcd_monitor_greeted(struct smartlcd_monitor *monitor)
{
	ktime_t now = monitor->link->env->now;

	/* A greeting that follows our own reset is the same reboot. */
	if (monitor->restore->active && monitor->link->phase == SMARTLCD_PHASE_PROBE)
		return;
	if (now >= monitor->greetings_until) {
		monitor->greetings_until = ktime_add_ms(now, GREETINGS_MS);
		monitor->greetings = 0;
	}
	if (is_drawn_by_restore(monitor) || is_marked(monitor) ||
	    monitor->greetings++ >= GREETINGS_BURST) {
		smartlcd_monitor_check(monitor, SMARTLCD_GAP_SILENCE);
		return;
	}
	if (now < monitor->replaced_until)
		smartlcd_shadow_merge(monitor->shadow, &monitor->replaced);
	smartlcd_monitor_rebooted(monitor, "it sent a handshake unasked");
}

/*
 * A reboot since the last heartbeat would make a read blank, and the shadow
 * with it. If a sentinel can tell, it is asked, and the read is made again.
 */
bool smartlcd_monitor_wants_reread(struct smartlcd_monitor *monitor, struct smartlcd_op *op)
{
	const u8 *value;

	if (!monitor->sentinel || op->cmd.verb != SMARTLCD_READ || op->caller->internal ||
	    op->reread || !smartlcd_is_blank(smartlcd_op_reply(op), op->reply_len))
		return false;
	value = smartlcd_shadow_value(monitor->shadow, op->first);
	if (!value || smartlcd_is_blank(value, smartlcd_region_at(op->first)->stride))
		return false;
	op->reread = true;
	smartlcd_monitor_check(monitor, SMARTLCD_GAP_GLITCH);
	return true;
}

/*
 * Whether what @op has read may be remembered. It could be the project's start value,
 * so what it replaces is kept for a while.
 */
bool smartlcd_monitor_note_read(struct smartlcd_monitor *monitor, struct smartlcd_op *op)
{
	const u8 *value = smartlcd_shadow_value(monitor->shadow, op->first);
	u32 stride = smartlcd_region_at(op->first)->stride, len = op->reply_len;
	ktime_t now = monitor->link->env->now;

	if (!memcmp(value, smartlcd_op_reply(op), len) && (len == stride || !value[len]))
		return true;
	if (is_marked(monitor)) {
		smartlcd_monitor_check(monitor, SMARTLCD_GAP_GLITCH);
	} else if (now >= monitor->replaced_until) {
		smartlcd_shadow_clear(&monitor->replaced);
		monitor->replaced_until = ktime_add_ms(now, GREETING_MS);
	}
	if (!smartlcd_shadow_value(&monitor->replaced, op->first))
		smartlcd_shadow_store(&monitor->replaced, op->first, value, stride);
	return smartlcd_shadow_value(&monitor->replaced, op->first);
}

/* The edit is kept behind the reply, and stands if a reboot may have come before the read. */
static void refreshed(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);
	u32 stride = op->size / 2;

	if (op->error || op->overtaken || !smartlcd_shadow_value(monitor->shadow, op->first))
		return;
	if ((monitor->restore->active && !monitor->restore->requested) || monitor->check_due)
		smartlcd_shadow_store(monitor->shadow, op->first, op->data + stride, stride);
	else
		smartlcd_shadow_store_value(monitor->shadow, op->first, smartlcd_op_reply(op),
					    op->reply_len, false);
	smartlcd_restore_update(monitor->restore, op->first);
}

/* With @refresh, only the panel can tell whether the edit or a fill came last. */
void smartlcd_monitor_edited(struct smartlcd_monitor *monitor, u32 address, bool refresh)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_READ, .address = address };
	u32 stride = smartlcd_region_at(address)->stride;
	unsigned int count = 0;
	struct smartlcd_op *op;

	list_for_each_entry(op, &monitor->caller.ops, caller_node) {
		op->overtaken |= op->first == address && op->answered;
		count++;
	}
	if (refresh && count < MAX_REFRESHES)
		post(monitor, &cmd, 2 * stride, refreshed);
	list_for_each_entry(op, &monitor->caller.ops, caller_node)
		if (op->first == address && op->finished == refreshed)
			smartlcd_shadow_load(monitor->shadow, address, op->data + stride, stride);
}

static bool has_mark(struct smartlcd_op *op)
{
	return !op->error && smartlcd_get_be(smartlcd_op_reply(op), 2) == SENTINEL_MARK;
}

static void sentinel_read(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	if (op->error || !monitor->marked || op->cmd.address != monitor->sentinel)
		return;
	if (has_mark(op)) {
		smartlcd_shadow_clear(&monitor->replaced);
		return;
	}

	monitor->relapses = monitor->restore->active ? monitor->relapses + 1 : 0;
	if (monitor->relapses == MAX_RELAPSES)
		smartlcd_log(monitor->link->env, WARNING,
			     "the sentinel keeps changing: is 0x%06x in use?", monitor->sentinel);
	smartlcd_shadow_merge(monitor->shadow, &monitor->replaced);
	smartlcd_monitor_rebooted(monitor, "the sentinel is gone");
}

static void sentinel_written(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	if (op->cmd.address == monitor->sentinel && monitor->misses < 0)
		monitor->marked = !op->error;
}

/* A panel may take a write to memory that it does not have. */
static void sentinel_tried(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	if (op->cmd.address != monitor->sentinel || op->cancelled || op->error == -ECANCELED)
		return;
	monitor->marked = has_mark(op);
	monitor->mark_due = !monitor->marked;
	if (monitor->marked) {
		monitor->misses = -1;
		smartlcd_shadow_clear(&monitor->replaced);
	} else if (++monitor->misses >= MAX_MISSES) {
		smartlcd_log(monitor->link->env, WARNING,
			     "no sentinel: 0x%06x does not read back", monitor->sentinel);
		monitor->sentinel = 0;
	}
}

static int read_sentinel(struct smartlcd_monitor *monitor, void (*finished)(struct smartlcd_op *))
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_READ, .address = monitor->sentinel };

	return post(monitor, &cmd, 2, finished);
}

static void write_sentinel(struct smartlcd_monitor *monitor)
{
	u8 mark[2];
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_WRITE, .address = monitor->sentinel, .data = mark, .len = 2,
	};

	smartlcd_put_be(mark, 2, SENTINEL_MARK);
	if (!post(monitor, &cmd, 0, sentinel_written) && monitor->misses >= 0)
		read_sentinel(monitor, sentinel_tried);
}

/* @address is 0 for none. */
int smartlcd_monitor_set_sentinel(struct smartlcd_monitor *monitor, u32 address)
{
	const struct smartlcd_proto *proto = monitor->link->proto;
	struct smartlcd_op *op = NULL;

	if (!proto->has_memory)
		return -EOPNOTSUPP;
	if (address && smartlcd_region_at(address) != smartlcd_region_of(proto->sentinel_type))
		return -EINVAL;
	if (address == monitor->sentinel)
		return 0;
	while ((op = smartlcd_order_next(monitor->link->queue, op, address, address)))
		if (address && smartlcd_changes_variables(op->cmd.verb))
			return -EADDRINUSE;
	monitor->sentinel = address;
	monitor->misses = 0;
	monitor->marked = false;
	monitor->mark_due = true;
	if (address) {
		smartlcd_shadow_forget(monitor->shadow, address, address + 1);
		smartlcd_shadow_forget(&monitor->replaced, address, address + 1);
		smartlcd_restore_rewind(monitor->restore);
	}
	return 0;
}

bool smartlcd_monitor_is_marking(const struct smartlcd_monitor *monitor)
{
	return monitor->sentinel && !monitor->marked &&
	       (monitor->mark_due || !list_empty(&monitor->caller.ops));
}

static void witness_read(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	if (!op->error && smartlcd_is_blank(smartlcd_op_reply(op), op->reply_len))
		monitor->blank++;
}

/*
 * A variable with a write under way may have got it after the reboot, and look
 * alive. Such @busy ones are asked only when there are no others.
 */
static bool is_witness(struct smartlcd_monitor *monitor, u32 address, u32 stride, bool busy)
{
	struct smartlcd_op *op = smartlcd_order_oldest(monitor->link->queue, address);

	if (smartlcd_is_blank(smartlcd_shadow_value(monitor->shadow, address), stride) ||
	    smartlcd_is_volatile(monitor->link->env, address, address) ||
	    smartlcd_order_in_range(monitor->link->queue, address))
		return false;
	if (!op || !smartlcd_op_stores(op) || op->status == SMARTLCD_STATUS_NOT_SENT)
		return !busy;
	return busy && !smartlcd_is_blank(op->cmd.data, op->cmd.len);
}

static int ask_witnesses(struct smartlcd_monitor *monitor, bool busy)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_READ };
	const struct smartlcd_region *region;
	int err;

	while (monitor->asked < WITNESSES &&
	       smartlcd_shadow_next(monitor->shadow, &cmd.address, true)) {
		region = smartlcd_region_after(cmd.address);
		if (region->type == SMARTLCD_VP_GRAPH || region->type == SMARTLCD_VP_BITMAP) {
			cmd.address = region->last + 1;
			continue;
		}
		if (is_witness(monitor, cmd.address, region->stride, busy)) {
			err = post(monitor, &cmd, region->stride, witness_read);
			if (err == -ENOMEM)
				return err;
			monitor->asked += !err;
		}
		cmd.address += region->stride;
	}
	return 0;
}

static unsigned int witnesses_needed(const struct smartlcd_monitor *monitor)
{
	return monitor->checking == SMARTLCD_GAP_SILENCE ? 1 : GLITCH_WITNESSES;
}

static int ask_for_evidence(struct smartlcd_monitor *monitor)
{
	int err;

	monitor->asked = 0;
	monitor->blank = 0;
	if (is_marked(monitor))
		return read_sentinel(monitor, sentinel_read);
	err = ask_witnesses(monitor, false);
	if (!err && monitor->asked < witnesses_needed(monitor))
		err = ask_witnesses(monitor, true);
	if (err || monitor->asked < witnesses_needed(monitor))
		smartlcd_queue_cancel_caller(monitor->link->queue, &monitor->caller);
	return err;
}

/* Returns false for want of memory. The engine comes back to a check that is still due. */
static bool begin_check(struct smartlcd_monitor *monitor)
{
	monitor->checking = monitor->check_due;
	if (ask_for_evidence(monitor) == -ENOMEM) {
		monitor->checking = SMARTLCD_GAP_NONE;
		return false;
	}
	monitor->check_due = SMARTLCD_GAP_NONE;
	return true;
}

static void end_check(struct smartlcd_monitor *monitor)
{
	if (monitor->asked >= witnesses_needed(monitor) && monitor->blank == monitor->asked)
		smartlcd_monitor_rebooted(monitor, "its variables are blank");
	monitor->checking = SMARTLCD_GAP_NONE;
}

/* A page that is learnt for the first time has not changed, unless we changed it. */
void smartlcd_monitor_page(struct smartlcd_monitor *monitor, u32 page, bool by_host)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_PAGE };
	struct smartlcd_event event;

	smartlcd_event_init(&event, SMARTLCD_EVENT_PAGE);
	event.page.page = page;
	if (smartlcd_shadow_setting(monitor->shadow, &cmd) ? cmd.arg[0] != page : by_host)
		monitor->link->env->ops->event(monitor->link->env, &event);
	cmd.arg[0] = page;
	smartlcd_shadow_store_setting(monitor->shadow, &cmd);
}

/* After a reboot the panel shows its first page, which must not replace the remembered one. */
static void page_read(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	monitor->beat_cost = monitor->link->cost;
	if (!op->error && !monitor->restore->active && !smartlcd_monitor_is_checking(monitor) &&
	    monitor->link->env->now >= monitor->page_at)
		smartlcd_monitor_page(monitor, smartlcd_get_be(smartlcd_op_reply(op), 2), false);
}

static void beat(struct smartlcd_monitor *monitor)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_GET_PAGE };

	monitor->beat_at = ktime_add_ms(monitor->link->env->now, monitor->heartbeat_ms);
	if (is_marked(monitor))
		read_sentinel(monitor, sentinel_read);
	else if (monitor->sentinel)
		write_sentinel(monitor);

	if (smartlcd_link_can(monitor->link, SMARTLCD_GET_PAGE)) {
		post(monitor, &cmd, 2, page_read);
	} else {
		cmd.verb = SMARTLCD_PING;
		post(monitor, &cmd, 0, NULL);
	}
}

ktime_t smartlcd_monitor_deadline(struct smartlcd_monitor *monitor)
{
	struct smartlcd_link *link = monitor->link;
	bool busy = !list_empty(&link->queue->callers) || monitor->restore->active;

	if (!monitor->heartbeat_ms || !list_empty(&monitor->caller.ops))
		return SMARTLCD_NEVER;
	if (busy && link->cost - monitor->beat_cost < BEAT_SPACING)
		return SMARTLCD_NEVER;
	/* Other traffic shows that the panel is there, and a ping shows no more. */
	if (busy && !smartlcd_link_can(link, SMARTLCD_GET_PAGE))
		return SMARTLCD_NEVER;
	/* Callers wait for the restore, so it must end. A real reboot is still found afterwards. */
	if (monitor->restore->active && monitor->relapses >= MAX_RELAPSES)
		return SMARTLCD_NEVER;
	return monitor->beat_at;
}

void smartlcd_monitor_run(struct smartlcd_monitor *monitor)
{
	while (list_empty(&monitor->caller.ops)) {
		if (monitor->checking) {
			end_check(monitor);
		} else if (monitor->check_due) {
			if (!begin_check(monitor))
				break;
		} else if (monitor->mark_due) {
			monitor->mark_due = false;
			if (monitor->sentinel)
				write_sentinel(monitor);
		} else {
			if (monitor->link->env->now >= smartlcd_monitor_deadline(monitor))
				beat(monitor);
			break;
		}
	}
}

/* The link has stopped. Its return brings a new check, and a restore starts again. */
void smartlcd_monitor_stop(struct smartlcd_monitor *monitor)
{
	smartlcd_queue_cancel_caller(monitor->link->queue, &monitor->caller);
	monitor->check_due = SMARTLCD_GAP_NONE;
	monitor->checking = SMARTLCD_GAP_NONE;
	monitor->mark_due = !monitor->marked;
	if (monitor->restore->active && monitor->restore->requested)
		smartlcd_restore_end(monitor->restore);
	else if (monitor->restore->active)
		smartlcd_restore_begin(monitor->restore);
}
