/* SPDX-License-Identifier: GPL-2.0-only */
/* The link: frames in flight, and finding the panel again. */
#ifndef SMARTLCD_LINK_H
#define SMARTLCD_LINK_H

#include "queue.h"
#include "wire.h"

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
 * struct smartlcd_probe - probing and resynchronising, a round at a time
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
struct smartlcd_probe {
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

/**
 * struct smartlcd_link_ops - what the link asks of, and tells, the layer above
 * @pick: the op to send next, or NULL, and whose turn that takes
 * @doubts: whether a read's reply is not to be believed yet
 * @event: the panel has reported something
 * @greeted: it has sent what it sends on starting, unasked
 * @final: it was sent a command that restarts it
 * @stopped: the link is no longer up
 * @resumed: it is in step again; @silence if the panel was away meanwhile
 * @is_wanted: whether anybody waits for the link
 */
struct smartlcd_link_ops {
	struct smartlcd_op *(*pick)(void *data, struct smartlcd_caller **payer);
	bool (*doubts)(void *data, struct smartlcd_op *op);
	void (*event)(void *data, struct smartlcd_msg *msg);
	void (*greeted)(void *data);
	void (*final)(void *data, struct smartlcd_op *op, bool acked);
	void (*stopped)(void *data);
	void (*resumed)(void *data, bool silence);
	bool (*is_wanted)(void *data);
};

/**
 * struct smartlcd_link - what is in flight
 * @env: the host
 * @queue: where ops come from
 * @ops: see there
 * @data: for @ops
 * @proto: the panel's family
 * @params: what is known of the panel
 * @wire: bytes to send
 * @rx: bytes received
 * @rx_deadline: when a partial frame in @rx is given up
 * @probe: finds the panel
 * @slack_ns: how late a run may be
 * @raw_wanted: somebody is about to have, or has, the line's bytes
 * @disconnected: there is no line
 * @unverified: its acks come from the transport, and prove nothing of the panel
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
	struct smartlcd_env *env;
	struct smartlcd_queue *queue;
	const struct smartlcd_link_ops *ops;
	void *data;
	const struct smartlcd_proto *proto;
	struct smartlcd_params params;
	struct smartlcd_wire wire;
	struct smartlcd_stream rx;
	ktime_t rx_deadline;
	struct smartlcd_probe probe;
	u32 slack_ns;
	bool raw_wanted;
	bool disconnected;
	bool unverified;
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

static inline bool smartlcd_link_can(const struct smartlcd_link *link, enum smartlcd_verb verb)
{
	return smartlcd_has_verb(link->proto, verb);
}

/* Whether no answer is on its way. */
static inline bool smartlcd_link_is_quiet(const struct smartlcd_link *link)
{
	return link->phase != SMARTLCD_PHASE_RESYNC && list_empty(&link->frames);
}

/* Why nobody should wait for the panel now, or 0. */
static inline int smartlcd_link_error(const struct smartlcd_link *link)
{
	if (link->phase == SMARTLCD_PHASE_RAW)
		return -EBUSY;
	if (link->phase == SMARTLCD_PHASE_HELD || link->state == SMARTLCD_STATE_DOWN)
		return -ENOLINK;
	return 0;
}

/* prepare.c */
int smartlcd_link_prepare(struct smartlcd_link *link, struct smartlcd_op *op);
int smartlcd_link_post(struct smartlcd_link *link, struct smartlcd_caller *caller,
		       struct smartlcd_op *op);

/* receive.c */
void smartlcd_link_receive(struct smartlcd_link *link, const u8 *bytes, size_t len);
void smartlcd_link_expire(struct smartlcd_link *link);
ktime_t smartlcd_link_deadline(struct smartlcd_link *link);

/* link.c */
int smartlcd_link_init(struct smartlcd_link *link, struct smartlcd_queue *queue,
		       const struct smartlcd_link_ops *ops, void *data);
void smartlcd_link_send(struct smartlcd_link *link);
void smartlcd_link_send_blind(struct smartlcd_link *link, enum smartlcd_verb verb);

/* confirm.c */
void smartlcd_confirm_await(struct smartlcd_link *link, struct smartlcd_frame *frame);
void smartlcd_confirm_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg);
ktime_t smartlcd_confirm_deadline(struct smartlcd_link *link);
void smartlcd_confirm_timeout(struct smartlcd_link *link);
u32 smartlcd_confirm_abandon(struct smartlcd_link *link);

/* probe.c */
const char *smartlcd_state_name(enum smartlcd_state state);
void smartlcd_link_probe(struct smartlcd_link *link, bool restarting, const char *cause);
void smartlcd_link_resync(struct smartlcd_link *link, u32 pad, bool relearn);
void smartlcd_link_after_final(struct smartlcd_link *link, struct smartlcd_op *op, bool acked);
void smartlcd_link_stop(struct smartlcd_link *link, int err, bool keep);
void smartlcd_link_disconnect(struct smartlcd_link *link);
void smartlcd_link_raw(struct smartlcd_link *link);
void smartlcd_probe_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg);
void smartlcd_probe_run(struct smartlcd_link *link);

#endif
