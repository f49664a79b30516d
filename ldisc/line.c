// SPDX-License-Identifier: GPL-2.0-only
/* Moves bytes to and from the tty, and keeps the link's time. */
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/tty.h>

#include "smartlcd.h"
#include "trace.h"

#define TX_SIZE		4096
#define BITS_PER_CHAR	10
#define DRAIN_JIFFIES	HZ

/* Bytes reach us in bursts, a UART's FIFO at a time. */
#define RX_BURST	64

/* A line that is hung up has no rate, but time must still pass. */
static u32 line_baud(struct smartlcd *lcd)
{
	return READ_ONCE(lcd->line.baud) ?: 9600;
}

s64 smartlcd_line_ns(struct smartlcd *lcd, u32 bytes)
{
	return div_u64((u64)bytes * BITS_PER_CHAR * NSEC_PER_SEC, line_baud(lcd));
}

u32 smartlcd_line_bytes(struct smartlcd *lcd, u32 ms)
{
	return div_u64((u64)line_baud(lcd) * ms, BITS_PER_CHAR * MSEC_PER_SEC);
}

/* Room for @len more bytes, which count as sent only once they are committed. */
u8 *smartlcd_line_reserve(struct smartlcd *lcd, size_t len)
{
	struct smartlcd_line *line = &lcd->line;
	size_t pending = line->tx_end - line->tx_start;
	u8 *tx;

	lockdep_assert_held(&lcd->lock);
	if (line->tx_end + len <= line->tx_size)
		return line->tx + line->tx_end;

	tx = kvmalloc(max(pending + len, line->tx_size), GFP_KERNEL);
	if (!tx)
		return NULL;
	memcpy(tx, line->tx + line->tx_start, pending);
	kvfree_sensitive(line->tx, line->tx_size);
	line->tx = tx;
	line->tx_size = max(pending + len, line->tx_size);
	line->tx_start = 0;
	line->tx_end = pending;
	return tx + pending;
}

/* @cost is how many bytes' time the line is busy for, which a long reply makes more than @len. */
void smartlcd_line_commit(struct smartlcd *lcd, size_t len, u32 cost)
{
	struct smartlcd_line *line = &lcd->line;
	ktime_t now = ktime_get();

	line->tx_end += len;
	line->idle_at = ktime_add_ns(max(line->idle_at, now), smartlcd_line_ns(lcd, cost));
}

static void clear_tx(struct smartlcd_line *line)
{
	memzero_explicit(line->tx, line->tx_end);
	line->tx_start = 0;
	line->tx_end = 0;
}

static bool write_tx(struct smartlcd *lcd)
{
	struct smartlcd_line *line = &lcd->line;
	ssize_t taken;

	/* At the last close the port is shut down before we are told. */
	while (line->tx_start < line->tx_end && !tty_io_error(line->tty)) {
		taken = line->tty->ops->write(line->tty, line->tx + line->tx_start,
					      line->tx_end - line->tx_start);
		if (taken <= 0)
			break;
		line->tx_start += taken;
		lcd->stats[SMARTLCD_STAT_TX_BYTES] += taken;
	}
	return line->tx_start == line->tx_end;
}

/* Gives the tty what it will take. Returns whether that was everything. */
bool smartlcd_line_push(struct smartlcd *lcd)
{
	struct smartlcd_line *line = &lcd->line;

	lockdep_assert_held(&lcd->lock);
	if (!line->tx_end)
		return true;
	if (lcd->dead || smartlcd_line_has_chores(line))
		return false;

	/* Asking for a wakeup only when one is needed saves a worker run per frame. */
	if (!write_tx(lcd)) {
		set_bit(TTY_DO_WRITE_WAKEUP, &line->tty->flags);
		if (!write_tx(lcd))
			return false;
	}
	clear_bit(TTY_DO_WRITE_WAKEUP, &line->tty->flags);
	clear_tx(line);
	if (lcd->raw)
		wake_up_poll(&lcd->wait, SMARTLCD_POLL_OUT);
	return true;
}

/* Meaningful once the wire should have been idle for a while. */
bool smartlcd_line_is_stuck(struct smartlcd *lcd)
{
	return lcd->line.tx_end || tty_chars_in_buffer(lcd->line.tty);
}

void smartlcd_line_discard(struct smartlcd *lcd)
{
	clear_tx(&lcd->line);
	lcd->line.idle_at = ktime_get();
	lcd->line.want_flush = true;
	queue_work(smartlcd_wq, &lcd->line.chores);
}

void smartlcd_line_set_baud(struct smartlcd *lcd, u32 baud)
{
	if (!lcd->line.want_baud && baud == READ_ONCE(lcd->line.baud))
		return;
	lcd->line.want_baud = baud;
	queue_work(smartlcd_wq, &lcd->line.chores);
}

static void trace_message(struct smartlcd *lcd, const struct smartlcd_msg *msg)
{
	static const char * const names[] = {
		[SMARTLCD_MSG_JUNK] = "junk",
		[SMARTLCD_MSG_BAD] = "bad_frame",
		[SMARTLCD_MSG_ACK] = "ack",
		[SMARTLCD_MSG_NAK] = "nak",
	};

	if (trace_smartlcd_rx_enabled())
		trace_smartlcd_rx(lcd->index,
				  msg->kind < ARRAY_SIZE(names) ? names[msg->kind] :
				  lcd->proto->code_name(msg->code, true),
				  msg->code, msg->address, msg->len);
}

static void dispatch(struct smartlcd *lcd, struct smartlcd_msg *msg)
{
	trace_message(lcd, msg);
	if (msg->kind == SMARTLCD_MSG_EVENT) {
		if (msg->event.type == SMARTLCD_EVENT_VP) {
			smartlcd_remember_event(lcd, msg);
			smartlcd_vp_notify(lcd, msg->address);
		}
		smartlcd_events_post(lcd, &msg->event);
		return;
	}

	if (msg->kind == SMARTLCD_MSG_BAD)
		lcd->stats[SMARTLCD_STAT_BAD_FRAMES]++;
	if (msg->greeting && ktime_after(ktime_get(), lcd->link.greeting_until))
		smartlcd_watch_greeted(lcd);

	if (lcd->link.phase == SMARTLCD_PHASE_RUN)
		smartlcd_confirm_receive(lcd, msg);
	else if (msg->kind != SMARTLCD_MSG_JUNK && msg->kind != SMARTLCD_MSG_BAD)
		smartlcd_hail_receive(lcd, msg);
}

static void parse_rx(struct smartlcd *lcd)
{
	struct smartlcd_msg msg;

	while (smartlcd_stream_next(&lcd->line.rx, lcd->proto, &lcd->params, &msg))
		dispatch(lcd, &msg);
}

static void give_up_rx(struct smartlcd *lcd)
{
	smartlcd_stream_break(&lcd->line.rx);
	parse_rx(lcd);
}

static void feed_rx(struct smartlcd *lcd, const u8 *bytes, size_t len)
{
	size_t taken;

	/* A message may change the phase. */
	for (; len; bytes += taken, len -= taken) {
		if (lcd->link.phase == SMARTLCD_PHASE_RAW) {
			smartlcd_raw_receive(lcd, bytes, len);
			return;
		}
		taken = smartlcd_stream_feed(&lcd->line.rx, bytes, len);
		parse_rx(lcd);
	}
}

void smartlcd_line_receive(struct smartlcd *lcd, const u8 *bytes, const u8 *flags, size_t len)
{
	struct smartlcd_msg damage = { .kind = SMARTLCD_MSG_JUNK };
	size_t start = 0, i;

	mutex_lock(&lcd->lock);
	lcd->stats[SMARTLCD_STAT_RX_BYTES] += len;
	if (lcd->dead || lcd->link.phase == SMARTLCD_PHASE_HELD)
		goto unlock;

	for (i = 0; flags && i < len; i++) {
		if (flags[i] == TTY_NORMAL)
			continue;
		lcd->stats[SMARTLCD_STAT_LINE_ERRORS]++;
		feed_rx(lcd, bytes + start, i - start);
		give_up_rx(lcd);
		dispatch(lcd, &damage);
		start = i + 1;
	}
	feed_rx(lcd, bytes + start, len - start);

	/* Sooner than a frame times out, as its answer may be hiding in the partial one. */
	if (smartlcd_stream_is_partial(&lcd->line.rx))
		lcd->line.rx_deadline = ktime_add_ns(ktime_get(), smartlcd_line_ns(lcd, RX_BURST) +
						     (u64)lcd->link.timeout_ms * NSEC_PER_MSEC / 2);
	smartlcd_line_run(lcd);
unlock:
	mutex_unlock(&lcd->lock);
}

static ktime_t next_deadline(struct smartlcd *lcd)
{
	ktime_t at = SMARTLCD_NEVER;

	switch (lcd->link.phase) {
	case SMARTLCD_PHASE_RUN:
		at = min3(smartlcd_confirm_deadline(lcd), smartlcd_watch_deadline(lcd),
			  lcd->link.send_at);
		break;
	case SMARTLCD_PHASE_PROBE:
	case SMARTLCD_PHASE_RESYNC:
		at = lcd->hailer.deadline;
		break;
	default:
		break;
	}
	return smartlcd_stream_is_partial(&lcd->line.rx) ? min(at, lcd->line.rx_deadline) : at;
}

static void arm_timer(struct smartlcd *lcd)
{
	struct smartlcd_line *line = &lcd->line;
	ktime_t at = next_deadline(lcd);
	s64 ns;

	/* While busy, firing early is cheaper than moving the timer for every frame. */
	if (at == line->timer_at || (at > line->timer_at && !list_empty(&lcd->link.frames)))
		return;

	line->timer_at = at;
	if (at == SMARTLCD_NEVER) {
		cancel_delayed_work(&line->timer);
		return;
	}
	ns = max_t(s64, ktime_sub(at, ktime_get()), 0);
	mod_delayed_work(smartlcd_wq, &line->timer, nsecs_to_jiffies(ns) + 1);
}

/* Does whatever is due, and sees to it that it is called again when more is. */
void smartlcd_line_run(struct smartlcd *lcd)
{
	struct smartlcd_link *link = &lcd->link;
	ktime_t now = ktime_get();

	lockdep_assert_held(&lcd->lock);
	if (lcd->dead || lcd->asleep || smartlcd_line_has_chores(&lcd->line))
		return;
	lcd->params.baud = READ_ONCE(lcd->line.baud);

	if (smartlcd_stream_is_partial(&lcd->line.rx) && now >= lcd->line.rx_deadline)
		give_up_rx(lcd);
	if (link->phase == SMARTLCD_PHASE_RUN && now >= smartlcd_confirm_deadline(lcd))
		smartlcd_confirm_timeout(lcd);
	if (link->phase == SMARTLCD_PHASE_PROBE || link->phase == SMARTLCD_PHASE_RESYNC)
		smartlcd_hail_run(lcd);
	if (link->phase == SMARTLCD_PHASE_RUN) {
		smartlcd_watch_run(lcd);
		smartlcd_restore_run(lcd);
		smartlcd_link_send(lcd);
	}
	smartlcd_line_push(lcd);
	arm_timer(lcd);
}

static void timer_work(struct work_struct *work)
{
	struct smartlcd *lcd = container_of(to_delayed_work(work), struct smartlcd, line.timer);

	mutex_lock(&lcd->lock);
	lcd->line.timer_at = SMARTLCD_NEVER;
	smartlcd_line_run(lcd);
	mutex_unlock(&lcd->lock);
}

static void change_baud(struct smartlcd_line *line, u32 baud)
{
	struct tty_struct *tty = line->tty;
	struct ktermios termios;

	tty_wait_until_sent(tty, DRAIN_JIFFIES);
	down_read(&tty->termios_rwsem);
	termios = tty->termios;
	up_read(&tty->termios_rwsem);
	termios.c_cflag &= ~(CBAUD | CIBAUD);
	tty_termios_encode_baud_rate(&termios, baud, baud);
	tty_set_termios(tty, &termios);
	/* We are not told of the change if somebody is waiting for the ldisc. */
	smartlcd_line_note_termios(line);
}

/* The tty's locks are taken before ours on the receive path, so these run without it. */
static void chores_work(struct work_struct *work)
{
	struct smartlcd *lcd = container_of(work, struct smartlcd, line.chores);
	struct smartlcd_line *line = &lcd->line;
	bool flush, announce;
	u32 baud;

	mutex_lock(&lcd->lock);
	if (lcd->dead)
		goto unlock;
	flush = line->want_flush;
	baud = line->want_baud;
	announce = line->want_announce;
	line->want_announce = false;
	mutex_unlock(&lcd->lock);

	if (flush && !tty_io_error(line->tty))
		tty_driver_flush_buffer(line->tty);
	if (baud && !tty_io_error(line->tty))
		change_baud(line, baud);
	if (announce)
		smartlcd_device_announce(lcd);

	mutex_lock(&lcd->lock);
	if (flush)
		line->want_flush = false;
	if (line->want_baud == baud)
		line->want_baud = 0;
	smartlcd_line_run(lcd);
unlock:
	mutex_unlock(&lcd->lock);
}

/* May be called in an interrupt, with the port's lock held. */
void smartlcd_line_wakeup(struct smartlcd *lcd)
{
	queue_work(smartlcd_wq, &lcd->line.chores);
}

void smartlcd_line_note_termios(struct smartlcd_line *line)
{
	WRITE_ONCE(line->baud, tty_get_baud_rate(line->tty));
	WRITE_ONCE(line->crtscts, !!C_CRTSCTS(line->tty));
}

int smartlcd_line_init(struct smartlcd *lcd, struct tty_struct *tty)
{
	struct smartlcd_line *line = &lcd->line;

	line->tty = tty;
	smartlcd_line_note_termios(line);
	line->timer_at = SMARTLCD_NEVER;
	INIT_WORK(&line->chores, chores_work);
	INIT_DELAYED_WORK(&line->timer, timer_work);
	line->tx_size = TX_SIZE;
	line->tx = kvmalloc(TX_SIZE, GFP_KERNEL);
	return line->tx ? 0 : -ENOMEM;
}

/* The panel is dead and the tty calls us no more, so nothing can queue these again. */
void smartlcd_line_stop(struct smartlcd *lcd)
{
	cancel_delayed_work_sync(&lcd->line.timer);
	cancel_work_sync(&lcd->line.chores);
	clear_bit(TTY_DO_WRITE_WAKEUP, &lcd->line.tty->flags);
	lcd->line.tty = NULL;
}

void smartlcd_line_free(struct smartlcd *lcd)
{
	kvfree_sensitive(lcd->line.tx, lcd->line.tx_size);
}
