// SPDX-License-Identifier: GPL-2.0-only
#include "monitor.h"

#define DEFAULT_HEARTBEAT_MS	1000
#define SENTINEL_MARK		0x5a3c
/* Remembered values that are read back. All must be blank to show a reboot. */
#define WITNESSES		4
/* Without a silence, one value that went blank is more likely the panel's own doing. */
#define HICCUP_WITNESSES	2
#define GREETINGS_MS		60000
#define GREETINGS_BURST		10
/* After so many, the sentinel is more likely in the project's use than the panel restarting. */
#define MAX_RELAPSES		3

void smartlcd_monitor_init(struct smartlcd_monitor *monitor, struct smartlcd_restore *restore)
{
	monitor->link = restore->link;
	monitor->shadow = restore->shadow;
	monitor->restore = restore;
	smartlcd_caller_init(&monitor->caller, true);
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
	struct smartlcd_event event = { .type = SMARTLCD_EVENT_REBOOT };

	smartlcd_log(monitor->link->env, INFO, "the panel restarted: %s", evidence);
	monitor->link->env->ops->event(monitor->link->env, &event);

	/* The same reboot is not to be found again. */
	smartlcd_shadow_vouch_none(monitor->shadow);
	monitor->checking = SMARTLCD_DOUBT_NONE;
	monitor->marked = false;
	monitor->mark_due = true;
	if (monitor->restore->enabled)
		smartlcd_restore_begin(monitor->restore);
}

void smartlcd_monitor_doubt(struct smartlcd_monitor *monitor, enum smartlcd_doubt doubt)
{
	if (monitor->link->proto->has_memory) {
		if (doubt > monitor->checking || doubt == SMARTLCD_DOUBT_SILENCE)
			monitor->doubt = max(monitor->doubt, doubt);
		return;
	}
	/* This panel cannot be asked, and has nothing of its own that a redraw would spoil. */
	if (doubt == SMARTLCD_DOUBT_SILENCE && monitor->restore->enabled &&
	    !smartlcd_shadow_is_empty(monitor->shadow))
		smartlcd_restore_begin(monitor->restore);
}

void smartlcd_monitor_greeted(struct smartlcd_monitor *monitor)
{
	/* A greeting that follows our own reset is the same reboot. */
	if (monitor->restore->active && monitor->link->phase == SMARTLCD_PHASE_PROBE)
		return;
	if (monitor->link->env->now >= monitor->greetings_until) {
		monitor->greetings_until = ktime_add_ms(monitor->link->env->now, GREETINGS_MS);
		monitor->greetings = 0;
	}
	if (monitor->greetings++ < GREETINGS_BURST)
		smartlcd_monitor_rebooted(monitor, "it sent a handshake unasked");
	else
		smartlcd_monitor_doubt(monitor, SMARTLCD_DOUBT_SILENCE);
}

/*
 * A reboot since the last heartbeat would make a read blank, and the shadow
 * with it. If a sentinel can tell, it is asked, and the read is made again.
 */
bool smartlcd_monitor_doubts_read(struct smartlcd_monitor *monitor, struct smartlcd_op *op)
{
	const u8 *value;

	if (!monitor->sentinel || op->cmd.verb != SMARTLCD_READ || op->caller->internal ||
	    op->doubted || !smartlcd_is_blank(smartlcd_op_reply(op), op->reply_len))
		return false;
	value = smartlcd_shadow_value(monitor->shadow, op->first);
	if (!value || smartlcd_is_blank(value, smartlcd_region_at(op->first)->stride))
		return false;
	op->doubted = true;
	smartlcd_monitor_doubt(monitor, SMARTLCD_DOUBT_HICCUP);
	return true;
}

static void sentinel_read(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	if (op->error || !monitor->marked || op->cmd.address != monitor->sentinel ||
	    smartlcd_get_be(smartlcd_op_reply(op), 2) == SENTINEL_MARK)
		return;

	monitor->relapses = monitor->restore->active ? monitor->relapses + 1 : 0;
	if (monitor->relapses == MAX_RELAPSES)
		smartlcd_log(monitor->link->env, WARNING,
			     "the sentinel keeps changing: is 0x%06x in use?", monitor->sentinel);
	smartlcd_monitor_rebooted(monitor, "the sentinel is gone");
}

static void sentinel_written(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	if (op->cmd.address == monitor->sentinel)
		monitor->marked = !op->error;
}

static void read_sentinel(struct smartlcd_monitor *monitor)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_READ, .address = monitor->sentinel };

	post(monitor, &cmd, 2, sentinel_read);
}

static void write_sentinel(struct smartlcd_monitor *monitor)
{
	u8 mark[2];
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_WRITE, .address = monitor->sentinel, .data = mark, .len = 2,
	};

	smartlcd_put_be(mark, 2, SENTINEL_MARK);
	post(monitor, &cmd, 0, sentinel_written);
}

/* @address is 0 for none. */
int smartlcd_monitor_set_sentinel(struct smartlcd_monitor *monitor, u32 address)
{
	const struct smartlcd_proto *proto = monitor->link->proto;

	if (!proto->has_memory)
		return -EOPNOTSUPP;
	if (address && smartlcd_region_at(address) != smartlcd_region_of(proto->sentinel_type))
		return -EINVAL;
	if (address == monitor->sentinel)
		return 0;
	monitor->sentinel = address;
	monitor->marked = false;
	monitor->mark_due = true;
	if (address)
		smartlcd_shadow_forget(monitor->shadow, address, address + 1);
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

static void ask_witnesses(struct smartlcd_monitor *monitor, bool busy)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_READ };
	const struct smartlcd_region *region;

	while (monitor->asked < WITNESSES &&
	       smartlcd_shadow_next(monitor->shadow, &cmd.address, true)) {
		region = smartlcd_region_after(cmd.address);
		if (region->type == SMARTLCD_VP_GRAPH || region->type == SMARTLCD_VP_BITMAP) {
			cmd.address = region->last + 1;
			continue;
		}
		if (is_witness(monitor, cmd.address, region->stride, busy) &&
		    !post(monitor, &cmd, region->stride, witness_read))
			monitor->asked++;
		cmd.address += region->stride;
	}
}

static unsigned int witnesses_needed(const struct smartlcd_monitor *monitor)
{
	return monitor->checking == SMARTLCD_DOUBT_SILENCE ? 1 : HICCUP_WITNESSES;
}

static void begin_check(struct smartlcd_monitor *monitor)
{
	monitor->checking = monitor->doubt;
	monitor->doubt = SMARTLCD_DOUBT_NONE;
	monitor->asked = 0;
	monitor->blank = 0;
	if (monitor->sentinel && monitor->marked) {
		read_sentinel(monitor);
		return;
	}
	ask_witnesses(monitor, false);
	if (monitor->asked < witnesses_needed(monitor))
		ask_witnesses(monitor, true);
	if (monitor->asked < witnesses_needed(monitor))
		smartlcd_queue_cancel_caller(monitor->link->queue, &monitor->caller);
}

static void end_check(struct smartlcd_monitor *monitor)
{
	if (monitor->asked >= witnesses_needed(monitor) && monitor->blank == monitor->asked)
		smartlcd_monitor_rebooted(monitor, "its variables are blank");
	monitor->checking = SMARTLCD_DOUBT_NONE;
}

/* A page that is learnt for the first time has not changed, unless we changed it. */
void smartlcd_monitor_page(struct smartlcd_monitor *monitor, u32 page, bool by_host)
{
	struct smartlcd_event event = { .type = SMARTLCD_EVENT_PAGE, .page.page = page };
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_PAGE };

	if (smartlcd_shadow_setting(monitor->shadow, &cmd) ? cmd.arg[0] != page : by_host)
		monitor->link->env->ops->event(monitor->link->env, &event);
	cmd.arg[0] = page;
	smartlcd_shadow_store_setting(monitor->shadow, &cmd);
}

/* After a reboot the panel shows its first page, which must not replace the remembered one. */
static void page_read(struct smartlcd_op *op)
{
	struct smartlcd_monitor *monitor = monitor_of(op);

	if (!op->error && !monitor->restore->active && !smartlcd_monitor_is_checking(monitor))
		smartlcd_monitor_page(monitor, smartlcd_get_be(smartlcd_op_reply(op), 2), false);
}

static void beat(struct smartlcd_monitor *monitor)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_GET_PAGE };

	monitor->beat_at = ktime_add_ms(monitor->link->env->now, monitor->heartbeat_ms);
	if (monitor->sentinel && monitor->marked)
		read_sentinel(monitor);
	else if (monitor->sentinel)
		write_sentinel(monitor);

	if (smartlcd_link_can(monitor->link, SMARTLCD_GET_PAGE)) {
		post(monitor, &cmd, 2, page_read);
	} else {
		cmd.verb = SMARTLCD_PING;
		post(monitor, &cmd, 0, NULL);
	}
}

/* Other traffic shows that the panel is there, but only the sentinel that it stayed. */
ktime_t smartlcd_monitor_deadline(struct smartlcd_monitor *monitor)
{
	if (!monitor->heartbeat_ms || !list_empty(&monitor->caller.ops))
		return SMARTLCD_NEVER;
	if (!monitor->sentinel &&
	    (!list_empty(&monitor->link->queue->callers) || monitor->restore->active))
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
		} else if (monitor->doubt) {
			begin_check(monitor);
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
	monitor->doubt = SMARTLCD_DOUBT_NONE;
	monitor->checking = SMARTLCD_DOUBT_NONE;
	monitor->mark_due = !monitor->marked;
	if (monitor->restore->active && monitor->restore->requested)
		smartlcd_restore_end(monitor->restore);
	else if (monitor->restore->active)
		smartlcd_restore_begin(monitor->restore);
}
