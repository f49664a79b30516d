// SPDX-License-Identifier: GPL-2.0-only
/* The heartbeat, and telling a panel that restarted from one whose cable was loose. */
#include <linux/sched.h>

#include "smartlcd.h"

#define DEFAULT_HEARTBEAT_MS	1000
#define SENTINEL_MARK		0x5a3c
/* Remembered values that are read back. All must be blank to show a reboot. */
#define WITNESSES		4
/* Without a silence, one value that went blank is more likely the panel's own doing. */
#define HICCUP_WITNESSES	2
#define GREETINGS_INTERVAL	(60 * HZ)
#define GREETINGS_BURST		10
/* After so many, the sentinel is more likely in the project's use than the panel restarting. */
#define MAX_RELAPSES		3

void smartlcd_watch_init(struct smartlcd_watch *watch)
{
	smartlcd_caller_init(&watch->caller, true);
	watch->heartbeat_ms = DEFAULT_HEARTBEAT_MS;
	ratelimit_state_init(&watch->greetings, GREETINGS_INTERVAL, GREETINGS_BURST);
	ratelimit_set_flags(&watch->greetings, RATELIMIT_MSG_ON_RELEASE);
}

static int post(struct smartlcd *lcd, struct smartlcd_cmd *cmd, u32 reply_size,
		void (*finished)(struct smartlcd *lcd, struct smartlcd_op *op))
{
	struct smartlcd_op *op;

	cmd->count = 1;
	op = smartlcd_op_new(cmd, reply_size, GFP_KERNEL);
	if (op)
		op->finished = finished;
	return smartlcd_op_post(lcd, &lcd->watch.caller, op);
}

void smartlcd_watch_rebooted(struct smartlcd *lcd, const char *evidence)
{
	struct smartlcd_event event = { .type = SMARTLCD_EVENT_REBOOT };

	lockdep_assert_held(&lcd->lock);
	dev_info_ratelimited(&lcd->dev, "the panel restarted: %s\n", evidence);
	smartlcd_events_post(lcd, &event);

	/* The same reboot is not to be found again. */
	smartlcd_shadow_vouch_none(&lcd->shadow);
	lcd->watch.checking = SMARTLCD_DOUBT_NONE;
	lcd->watch.marked = false;
	lcd->watch.mark_due = true;
	if (lcd->restore.enabled)
		smartlcd_restore_begin(lcd);
}

void smartlcd_watch_doubt(struct smartlcd *lcd, enum smartlcd_doubt doubt)
{
	struct smartlcd_watch *watch = &lcd->watch;

	lockdep_assert_held(&lcd->lock);
	if (lcd->proto->has_memory) {
		if (doubt > watch->checking || doubt == SMARTLCD_DOUBT_SILENCE)
			watch->doubt = max(watch->doubt, doubt);
		return;
	}
	/* This panel cannot be asked, and has nothing of its own that a redraw would spoil. */
	if (doubt == SMARTLCD_DOUBT_SILENCE && lcd->restore.enabled &&
	    !smartlcd_shadow_is_empty(&lcd->shadow))
		smartlcd_restore_begin(lcd);
}

void smartlcd_watch_greeted(struct smartlcd *lcd)
{
	/* A greeting that follows our own reset is the same reboot. */
	if (lcd->restore.active && lcd->link.phase == SMARTLCD_PHASE_PROBE)
		return;
	if (__ratelimit(&lcd->watch.greetings))
		smartlcd_watch_rebooted(lcd, "it sent a handshake unasked");
	else
		smartlcd_watch_doubt(lcd, SMARTLCD_DOUBT_SILENCE);
}

/*
 * A reboot since the last heartbeat would make a read blank, and the shadow
 * with it. If a sentinel can tell, it is asked, and the read is made again.
 */
bool smartlcd_watch_doubts_read(struct smartlcd *lcd, struct smartlcd_op *op)
{
	const u8 *value;

	if (!lcd->watch.sentinel || op->cmd.verb != SMARTLCD_READ || op->caller->internal ||
	    op->doubted || !smartlcd_is_blank(smartlcd_op_reply(op), op->reply_len))
		return false;
	value = smartlcd_shadow_value(&lcd->shadow, op->first);
	if (!value || smartlcd_is_blank(value, smartlcd_region_at(op->first)->stride))
		return false;
	op->doubted = true;
	smartlcd_watch_doubt(lcd, SMARTLCD_DOUBT_HICCUP);
	return true;
}

static void sentinel_read(struct smartlcd *lcd, struct smartlcd_op *op)
{
	struct smartlcd_watch *watch = &lcd->watch;

	if (op->error || !watch->marked || op->cmd.address != watch->sentinel ||
	    smartlcd_get_be(smartlcd_op_reply(op), 2) == SENTINEL_MARK)
		return;

	watch->relapses = lcd->restore.active ? watch->relapses + 1 : 0;
	if (watch->relapses == MAX_RELAPSES)
		dev_warn_ratelimited(&lcd->dev, "the sentinel keeps changing: is 0x%06x in use?\n",
				     watch->sentinel);
	smartlcd_watch_rebooted(lcd, "the sentinel is gone");
}

static void sentinel_written(struct smartlcd *lcd, struct smartlcd_op *op)
{
	if (op->cmd.address == lcd->watch.sentinel)
		lcd->watch.marked = !op->error;
}

static void read_sentinel(struct smartlcd *lcd)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_READ, .address = lcd->watch.sentinel };

	post(lcd, &cmd, 2, sentinel_read);
}

static void write_sentinel(struct smartlcd *lcd)
{
	u8 mark[2];
	struct smartlcd_cmd cmd = {
		.verb = SMARTLCD_WRITE, .address = lcd->watch.sentinel, .data = mark, .len = 2,
	};

	smartlcd_put_be(mark, 2, SENTINEL_MARK);
	post(lcd, &cmd, 0, sentinel_written);
}

/* @address is 0 for none. With the link up, this returns once the mark is in place. */
int smartlcd_watch_set_sentinel(struct smartlcd *lcd, u32 address)
{
	struct smartlcd_watch *watch = &lcd->watch;
	int err = 0;

	mutex_lock(&lcd->lock);
	if (!lcd->proto->has_memory)
		err = -EOPNOTSUPP;
	else if (address && smartlcd_vp_at(lcd, address))
		err = -EADDRINUSE;
	if (err || address == watch->sentinel)
		goto unlock;

	watch->sentinel = address;
	watch->marked = false;
	watch->mark_due = true;
	if (!address)
		goto unlock;
	smartlcd_shadow_forget(&lcd->shadow, address, address + 1);
	smartlcd_line_run(lcd);
	while (watch->sentinel == address && !watch->marked && !smartlcd_link_error(lcd) &&
	       (watch->mark_due || !list_empty(&watch->caller.ops)))
		if (smartlcd_wait(lcd, TASK_INTERRUPTIBLE))
			break;
unlock:
	mutex_unlock(&lcd->lock);
	return err;
}

static void witness_read(struct smartlcd *lcd, struct smartlcd_op *op)
{
	if (!op->error && smartlcd_is_blank(smartlcd_op_reply(op), op->reply_len))
		lcd->watch.blank++;
}

/*
 * A variable with a write under way may have got it after the reboot, and look
 * alive. Such @busy ones are asked only when there are no others.
 */
static bool is_witness(struct smartlcd *lcd, u32 address, u32 stride, bool busy)
{
	struct smartlcd_op *op = smartlcd_order_oldest(&lcd->queue, address);

	if (smartlcd_is_blank(smartlcd_shadow_value(&lcd->shadow, address), stride) ||
	    smartlcd_vp_is_volatile(lcd, address, address) ||
	    smartlcd_order_in_range(&lcd->queue, address))
		return false;
	if (!op || !smartlcd_op_stores(op) || op->status == SMARTLCD_STATUS_NOT_SENT)
		return !busy;
	return busy && !smartlcd_is_blank(op->cmd.data, op->cmd.len);
}

static void ask_witnesses(struct smartlcd *lcd, bool busy)
{
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_READ };
	const struct smartlcd_region *region;

	while (lcd->watch.asked < WITNESSES &&
	       smartlcd_shadow_next(&lcd->shadow, &cmd.address, true)) {
		region = smartlcd_region_after(cmd.address);
		if (region->type == SMARTLCD_VP_GRAPH || region->type == SMARTLCD_VP_BITMAP) {
			cmd.address = region->last + 1;
			continue;
		}
		if (is_witness(lcd, cmd.address, region->stride, busy) &&
		    !post(lcd, &cmd, region->stride, witness_read))
			lcd->watch.asked++;
		cmd.address += region->stride;
	}
}

static unsigned int witnesses_needed(const struct smartlcd_watch *watch)
{
	return watch->checking == SMARTLCD_DOUBT_SILENCE ? 1 : HICCUP_WITNESSES;
}

static void begin_check(struct smartlcd *lcd)
{
	struct smartlcd_watch *watch = &lcd->watch;

	watch->checking = watch->doubt;
	watch->doubt = SMARTLCD_DOUBT_NONE;
	watch->asked = 0;
	watch->blank = 0;
	if (watch->sentinel && watch->marked) {
		read_sentinel(lcd);
		return;
	}
	ask_witnesses(lcd, false);
	if (watch->asked < witnesses_needed(watch))
		ask_witnesses(lcd, true);
	if (watch->asked < witnesses_needed(watch))
		smartlcd_queue_cancel_caller(lcd, &watch->caller);
}

static void end_check(struct smartlcd *lcd)
{
	struct smartlcd_watch *watch = &lcd->watch;

	if (watch->asked >= witnesses_needed(watch) && watch->blank == watch->asked)
		smartlcd_watch_rebooted(lcd, "its variables are blank");
	watch->checking = SMARTLCD_DOUBT_NONE;
}

/* After a reboot the panel shows its first page, which must not replace the remembered one. */
static void page_read(struct smartlcd *lcd, struct smartlcd_op *op)
{
	if (!op->error && !lcd->restore.active && !smartlcd_watch_is_checking(&lcd->watch))
		smartlcd_remember_page(lcd, smartlcd_get_be(smartlcd_op_reply(op), 2), false);
}

static void beat(struct smartlcd *lcd)
{
	struct smartlcd_watch *watch = &lcd->watch;
	struct smartlcd_cmd cmd = { .verb = SMARTLCD_GET_PAGE };

	watch->beat_at = ktime_add_ms(ktime_get(), watch->heartbeat_ms);
	if (watch->sentinel && watch->marked)
		read_sentinel(lcd);
	else if (watch->sentinel)
		write_sentinel(lcd);

	if (smartlcd_can(lcd, SMARTLCD_GET_PAGE)) {
		post(lcd, &cmd, 2, page_read);
	} else {
		cmd.verb = SMARTLCD_PING;
		post(lcd, &cmd, 0, NULL);
	}
}

/* Other traffic shows that the panel is there, but only the sentinel that it stayed. */
ktime_t smartlcd_watch_deadline(struct smartlcd *lcd)
{
	struct smartlcd_watch *watch = &lcd->watch;

	if (!watch->heartbeat_ms || !list_empty(&watch->caller.ops))
		return SMARTLCD_NEVER;
	if (!watch->sentinel && (!list_empty(&lcd->queue.callers) || lcd->restore.active))
		return SMARTLCD_NEVER;
	/* Callers wait for the restore, so it must end. A real reboot is still found afterwards. */
	if (lcd->restore.active && watch->relapses >= MAX_RELAPSES)
		return SMARTLCD_NEVER;
	return watch->beat_at;
}

void smartlcd_watch_run(struct smartlcd *lcd)
{
	struct smartlcd_watch *watch = &lcd->watch;

	lockdep_assert_held(&lcd->lock);
	while (list_empty(&watch->caller.ops)) {
		if (watch->checking) {
			end_check(lcd);
		} else if (watch->doubt) {
			begin_check(lcd);
		} else if (watch->mark_due) {
			watch->mark_due = false;
			if (watch->sentinel)
				write_sentinel(lcd);
		} else {
			if (ktime_get() >= smartlcd_watch_deadline(lcd))
				beat(lcd);
			break;
		}
	}
}

/* The link has stopped. Its return brings a new check, and a restore starts again. */
void smartlcd_watch_stop(struct smartlcd *lcd)
{
	struct smartlcd_watch *watch = &lcd->watch;

	smartlcd_queue_cancel_caller(lcd, &watch->caller);
	watch->doubt = SMARTLCD_DOUBT_NONE;
	watch->checking = SMARTLCD_DOUBT_NONE;
	watch->mark_due = !watch->marked;
	if (lcd->restore.active && lcd->restore.requested)
		smartlcd_restore_end(lcd);
	else if (lcd->restore.active)
		smartlcd_restore_begin(lcd);
}
