/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The link: bytes on the line, frames in flight, and finding the panel again.
 * All of it is guarded by the panel's lock, which these functions expect held
 * unless they say otherwise.
 */
#ifndef SMARTLCD_LINK_H
#define SMARTLCD_LINK_H

#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/workqueue.h>

#include "proto/proto.h"

struct smartlcd;
struct smartlcd_op;
struct tty_struct;

#define SMARTLCD_NEVER	KTIME_MAX

/**
 * struct smartlcd_line - the tty
 * @tty: not to be used once the panel is dead
 * @baud: follows the termios, and is written without the lock
 * @crtscts: likewise
 * @tx: whole frames that the tty has not yet taken, from @tx_start to @tx_end
 * @tx_start: see @tx
 * @tx_end: see @tx
 * @tx_size: of @tx
 * @idle_at: when the wire will have carried all that was sent. Most ttys cannot
 *	say, as USB adapters and ptys take bytes long before they are sent
 * @rx: bytes received
 * @rx_deadline: when a partial frame in @rx is given up
 * @want_baud: a rate to change to
 * @want_flush: what the tty still holds is to be dropped
 * @want_announce: sysfs and udev are to be told the state
 * @chores: does those three, which cannot be done under the lock, and sends more
 * @timer: runs the link at @timer_at
 * @timer_at: see @timer
 */
struct smartlcd_line {
	struct tty_struct *tty;
	u32 baud;
	bool crtscts;
	u8 *tx;
	size_t tx_start;
	size_t tx_end;
	size_t tx_size;
	ktime_t idle_at;
	struct smartlcd_stream rx;
	ktime_t rx_deadline;
	u32 want_baud;
	bool want_flush;
	bool want_announce;
	struct work_struct chores;
	struct delayed_work timer;
	ktime_t timer_at;
};

enum smartlcd_phase {
	SMARTLCD_PHASE_HELD,	/* sends nothing until it is configured */
	SMARTLCD_PHASE_PROBE,	/* the state is probing or down */
	SMARTLCD_PHASE_RESYNC,	/* the state is still up */
	SMARTLCD_PHASE_RUN,
	SMARTLCD_PHASE_RAW,
};

enum smartlcd_mark_due {
	SMARTLCD_MARK_NOT_DUE,
	SMARTLCD_MARK_SOON,	/* more frames may share it */
	SMARTLCD_MARK_NEXT,
};

/**
 * struct smartlcd_frame - a frame in flight
 * @node: in the link's @frames
 * @answer: what it should draw
 * @awaited: the parts of that which have not come
 * @refused: it drew a NAK
 * @checks: it reads back what @ops wrote in the frame before
 * @alone: nothing may follow until it is confirmed
 * @confirmed: its ops are settled, and at most an ack is owed
 * @len: its bytes
 * @cost_end: the link's @cost once it was added
 * @sent_by: when its last byte should have left
 * @offset: of its units in the command, if it has one op
 * @units: see @offset
 * @op_count: of @ops
 * @ops: what is settled when it is confirmed; several have one unit each
 */
struct smartlcd_frame {
	struct list_head node;
	struct smartlcd_answer answer;
	u8 awaited;
	bool refused;
	bool checks;
	bool alone;
	bool confirmed;
	u32 len;
	u32 cost_end;
	ktime_t sent_by;
	u32 offset;
	u32 units;
	unsigned int op_count;
	struct smartlcd_op *ops[];
};

/**
 * struct smartlcd_link - what is in flight
 * @phase: what the link is doing
 * @state: what users are told
 * @timeout_ms: as in sysfs
 * @window: as in sysfs
 * @bitmap_chunk: as in sysfs
 * @window_now: @window, less what losses have taken from it
 * @frames: sent and not yet both answered and confirmed, oldest first
 * @cursor: the first of them that awaits something
 * @unconfirmed: their bytes
 * @cost: line time of all frames ever, in bytes of the busier direction; wraps
 * @unmarked: bytes sent since the last frame whose reply names itself
 * @unmarked_since: when the first of those should have left
 * @mark_due: counting acks is not enough to confirm those
 * @window_full: the next frame does not fit
 * @paused: nothing new is sent, as raw mode is about to begin
 * @answered_at: when the panel last made progress
 * @greeting_until: a handshake reply before this may be one that was asked for
 * @send_at: when to try to send again, if nothing else happens first
 * @stumbles: resynchronisations in a row that kept callers waiting
 */
struct smartlcd_link {
	enum smartlcd_phase phase;
	enum smartlcd_state state;
	u32 timeout_ms;
	u32 window;
	u32 bitmap_chunk;
	u32 window_now;
	struct list_head frames;
	struct smartlcd_frame *cursor;
	u32 unconfirmed;
	u32 cost;
	u32 unmarked;
	ktime_t unmarked_since;
	enum smartlcd_mark_due mark_due;
	bool window_full;
	bool paused;
	ktime_t answered_at;
	ktime_t greeting_until;
	ktime_t send_at;
	unsigned int stumbles;
};

/**
 * struct smartlcd_hailer - probing and resynchronising, a round at a time
 * @hail: what each round sends
 * @round: rounds begun
 * @silent: how many of the last drew nothing
 * @waiting: a round is out; otherwise the next begins at @deadline
 * @settling: @deadline ends a short silence rather than the round
 * @settles: silences begun in this round
 * @stuck: the tty did not send the last round
 * @first_pad: filler for the first round, enough for any frame that was in flight
 * @deadline: see @waiting and @settling
 * @patient_until: the panel is restarting, so silence before this is expected
 * @rates: to try in turn, or none to leave the tty alone
 * @rate_count: of @rates
 * @rate_asked: the tty has been asked for this round's rate, whether or not it obeyed
 * @home_baud: the rate before the driver first changed it, or 0
 * @parked: a final command, whose outcome the probe decides
 * @parked_seen: it was acknowledged, or its effect will show
 */
struct smartlcd_hailer {
	enum smartlcd_hail hail;
	unsigned int round;
	unsigned int silent;
	bool waiting;
	bool settling;
	unsigned int settles;
	bool stuck;
	u32 first_pad;
	ktime_t deadline;
	ktime_t patient_until;
	u32 rates[3];
	unsigned int rate_count;
	bool rate_asked;
	u32 home_baud;
	struct smartlcd_op *parked;
	bool parked_seen;
};

/* line.c. The first six are called without the lock. */
int smartlcd_line_init(struct smartlcd *lcd, struct tty_struct *tty);
void smartlcd_line_note_termios(struct smartlcd_line *line);
void smartlcd_line_stop(struct smartlcd *lcd);
void smartlcd_line_free(struct smartlcd *lcd);
void smartlcd_line_receive(struct smartlcd *lcd, const u8 *bytes, const u8 *flags, size_t len);
void smartlcd_line_wakeup(struct smartlcd *lcd);
void smartlcd_line_run(struct smartlcd *lcd);
s64 smartlcd_line_ns(struct smartlcd *lcd, u32 bytes);
u32 smartlcd_line_bytes(struct smartlcd *lcd, u32 ms);
u8 *smartlcd_line_reserve(struct smartlcd *lcd, size_t len);
void smartlcd_line_commit(struct smartlcd *lcd, size_t len, u32 cost);
bool smartlcd_line_push(struct smartlcd *lcd);
bool smartlcd_line_is_stuck(struct smartlcd *lcd);
void smartlcd_line_discard(struct smartlcd *lcd);
void smartlcd_line_set_baud(struct smartlcd *lcd, u32 baud);

static inline bool smartlcd_line_has_chores(const struct smartlcd_line *line)
{
	return line->want_baud || line->want_flush;
}

/* link.c */
void smartlcd_link_init(struct smartlcd *lcd);
void smartlcd_link_send(struct smartlcd *lcd);

/* confirm.c */
void smartlcd_confirm_await(struct smartlcd *lcd, struct smartlcd_frame *frame);
void smartlcd_confirm_receive(struct smartlcd *lcd, const struct smartlcd_msg *msg);
ktime_t smartlcd_confirm_deadline(struct smartlcd *lcd);
void smartlcd_confirm_timeout(struct smartlcd *lcd);
u32 smartlcd_confirm_abandon(struct smartlcd *lcd);

/* hail.c */
const char *smartlcd_state_name(enum smartlcd_state state);
void smartlcd_hail_probe(struct smartlcd *lcd, bool restarting, const char *cause);
void smartlcd_hail_resync(struct smartlcd *lcd, u32 pad, bool relearn);
void smartlcd_hail_after_final(struct smartlcd *lcd, struct smartlcd_op *op, bool acked);
void smartlcd_hail_stop(struct smartlcd *lcd, int err, bool keep);
void smartlcd_hail_raw(struct smartlcd *lcd);
void smartlcd_hail_receive(struct smartlcd *lcd, const struct smartlcd_msg *msg);
void smartlcd_hail_run(struct smartlcd *lcd);

#endif
