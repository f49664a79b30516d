/* SPDX-License-Identifier: GPL-2.0-only */
/* The link: frames in flight, and finding the panel again. */
#ifndef SMARTLCD_LINK_H
#define SMARTLCD_LINK_H

#include "pacing.h"
#include "queue.h"
#include "wire.h"

enum smartlcd_phase {
	SMARTLCD_PHASE_HELD,	/* sends nothing until it is configured */
	SMARTLCD_PHASE_PROBE,	/* the state is probing or down */
	SMARTLCD_PHASE_RESYNC,	/* the state is still up */
	SMARTLCD_PHASE_POLL,	/* likewise: asks until a panel that may be deaf answers */
	SMARTLCD_PHASE_RUN,
	SMARTLCD_PHASE_RAW,
};

/* A fence is a request whose reply proves the count of the acks before it. */
enum smartlcd_fence_due {
	SMARTLCD_FENCE_NOT_DUE,
	SMARTLCD_FENCE_SOON,	/* more frames may share it */
	SMARTLCD_FENCE_NEXT,
};

/* Room for an envelope, a fence or a request to read back. */
#define SMARTLCD_SMALL_FRAME	16
/* How long a panel may go on reporting the old value after SMARTLCD_LAGS. */
#define SMARTLCD_LAG_MS		150

/**
 * struct smartlcd_frame - a frame in flight, or a read-back that is yet to be sent
 * @node: in the link's @frames, or its @checks
 * @answer: what it should draw
 * @check: if @checks, the request that reads back what @ops wrote
 * @avoid: the quirks that @check was planned for
 * @needs: as in @answer, of the write that is confirmed here
 * @awaited: the parts of @answer that have not come
 * @refused: it drew a NAK
 * @joined: as in &struct smartlcd_msg, of its reply
 * @checks: see @check
 * @rechecks: the write was not sent again first
 * @ripe: no more ops will join @check
 * @slow: the panel is polled after it
 * @confirmed: its ops are settled, and at most an ack is owed
 * @len: its bytes
 * @cost_end: the link's @cost once it was added
 * @sent_by: when its last byte should have left
 * @offset: of its units in the command, if it has one op
 * @units: see @offset
 * @room: for @ops
 * @op_count: of @ops
 * @ops: what is settled when it is confirmed; several have one unit each
 */
struct smartlcd_frame {
	struct list_head node;
	struct smartlcd_answer answer;
	struct {
		u8 verb;
		u32 address;
		u32 count;
	} check;
	u8 avoid;
	u8 needs;
	u8 awaited;
	bool refused;
	bool joined;
	bool checks;
	bool rechecks;
	bool ripe;
	bool slow;
	bool confirmed;
	u32 len;
	u32 cost_end;
	ktime_t sent_by;
	u32 offset;
	u32 units;
	unsigned int room;
	unsigned int op_count;
	struct smartlcd_op *ops[];
};

/**
 * struct smartlcd_probe - probing, resynchronising and polling, a round at a time
 * @goal: of each round
 * @step: what @deadline ends. If SMARTLCD_STEP_DONE, the time between two rounds
 * @round: rounds begun
 * @silent: how many of the last drew nothing
 * @steps: taken in this round
 * @stuck: the tty did not send the last round
 * @after_loss: it began because something was lost
 * @first_pad: filler for the first round, enough for any frame that was in flight
 * @began: when the first round did
 * @deadline: see @step
 * @patient_until: the panel is restarting or at work, so silence before this is expected
 * @acks: heard while polling, less those that the polls account for
 * @sent: the first bytes of this round, which an echo would bring back
 * @received: the last bytes that came
 * @rates: to try in turn, or none to leave the tty alone
 * @rate_count: of @rates
 * @rate_asked: the tty has been asked for this round's rate, whether or not it obeyed
 * @home_baud: the rate before the driver first changed it, or 0
 * @last_baud: the rate when the line went away, or 0
 * @parked: a final command, whose outcome the probe decides
 * @parked_seen: it was acknowledged, or its effect will show
 */
struct smartlcd_probe {
	enum smartlcd_goal goal;
	enum smartlcd_step step;
	unsigned int round;
	unsigned int silent;
	unsigned int steps;
	bool stuck;
	bool after_loss;
	u32 first_pad;
	ktime_t began;
	ktime_t deadline;
	ktime_t patient_until;
	int acks;
	u64 sent;
	u64 received;
	u32 rates[3];
	unsigned int rate_count;
	bool rate_asked;
	u32 home_baud;
	u32 last_baud;
	struct smartlcd_op *parked;
	bool parked_seen;
};

/**
 * struct smartlcd_link_ops - what the link asks of, and tells, the layer above
 * @pick: the op to send next, or NULL, and whose turn that takes
 * @wants_reread: whether a read's reply is not to be believed yet
 * @event: the panel has reported something
 * @greeted: it has sent what it sends on starting, unasked
 * @final: it was sent a command that restarts it
 * @stopped: the link is no longer up
 * @resumed: it is in step again; @silence if the panel was away meanwhile
 * @is_wanted: whether anybody waits for the link
 */
struct smartlcd_link_ops {
	struct smartlcd_op *(*pick)(void *data, struct smartlcd_caller **payer);
	bool (*wants_reread)(void *data, struct smartlcd_op *op);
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
 * @short_rx: the buffer of @rx, except while a longer frame arrives
 * @rx_deadline: when a partial frame in @rx is given up
 * @probe: finds the panel
 * @pacer: how closely frames may follow each other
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
 * @checks: read-backs that wait for more writes to share them
 * @cursor: the first of @frames that awaits something
 * @unconfirmed: bytes of @frames
 * @cost: line time of all frames ever, in bytes of the busier direction; wraps
 * @unfenced: bytes sent since the last frame whose reply names itself
 * @unfenced_since: when the first of those should have left
 * @fence_due: counting acks is not enough to confirm those
 * @window_full: the next frame does not fit
 * @alone: nothing may be sent while an answer is awaited, and no op until all is confirmed
 * @close: the last op followed another frame or an answer with no gap
 * @gap_ns: the silence that is kept before each frame of the last op
 * @tail_fences: sent since the last answer, to find out whether something was lost
 * @last_reply: the code and address of the last one, which the line might repeat
 * @paused: nothing new is sent, as raw mode is about to begin
 * @answered_at: when the panel last made progress
 * @heard: bytes received since then, or since an answer was first awaited
 * @greeting_until: a handshake reply before this may be one that was asked for
 * @page_sent_at: when a restore last asked for its page, or 0
 * @hold_until: nothing is sent before this
 * @send_at: when to try to send again, if nothing else happens first
 * @resyncs: resynchronisations in a row that kept callers waiting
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
	u8 short_rx[64];
	ktime_t rx_deadline;
	struct smartlcd_probe probe;
	struct smartlcd_pacer pacer;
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
	struct list_head checks;
	struct smartlcd_frame *cursor;
	u32 unconfirmed;
	u32 cost;
	u32 unfenced;
	ktime_t unfenced_since;
	enum smartlcd_fence_due fence_due;
	bool window_full;
	bool alone;
	bool close;
	u32 gap_ns;
	unsigned int tail_fences;
	struct {
		u8 code;
		u32 address;
	} last_reply;
	bool paused;
	ktime_t answered_at;
	u32 heard;
	ktime_t greeting_until;
	ktime_t page_sent_at;
	ktime_t hold_until;
	ktime_t send_at;
	unsigned int resyncs;
};

static inline bool smartlcd_link_can(const struct smartlcd_link *link, enum smartlcd_verb verb)
{
	return smartlcd_has_verb(link->proto, verb);
}

static inline bool smartlcd_link_is_probing(const struct smartlcd_link *link)
{
	return link->phase >= SMARTLCD_PHASE_PROBE && link->phase <= SMARTLCD_PHASE_POLL;
}

/* Whether no op is in flight. */
static inline bool smartlcd_link_is_idle(const struct smartlcd_link *link)
{
	return list_empty(&link->frames) && list_empty(&link->checks);
}

/* Whether no answer is on its way. */
static inline bool smartlcd_link_is_quiet(const struct smartlcd_link *link)
{
	return link->phase != SMARTLCD_PHASE_RESYNC && link->phase != SMARTLCD_PHASE_POLL &&
	       smartlcd_link_is_idle(link);
}

/* When the line was last in use, either way. */
static inline ktime_t smartlcd_link_busy_until(const struct smartlcd_link *link)
{
	return max(link->wire.idle_at, link->answered_at);
}

static inline struct smartlcd_frame *smartlcd_last_frame(struct smartlcd_link *link)
{
	if (list_empty(&link->frames))
		return NULL;
	return list_last_entry(&link->frames, struct smartlcd_frame, node);
}

static inline bool smartlcd_frame_is(const struct smartlcd_frame *frame, unsigned int trait)
{
	return frame && frame->op_count && frame->ops[0]->traits & trait;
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

/* Each file calls only those after it. */

/* prepare.c */
int smartlcd_link_prepare(struct smartlcd_link *link, struct smartlcd_op *op);
int smartlcd_link_post(struct smartlcd_link *link, struct smartlcd_caller *caller,
		       struct smartlcd_op *op);

/* receive.c */
void smartlcd_link_receive(struct smartlcd_link *link, const u8 *bytes, size_t len);
void smartlcd_link_free_rx(struct smartlcd_link *link);
void smartlcd_link_expire(struct smartlcd_link *link);
ktime_t smartlcd_link_deadline(struct smartlcd_link *link);

/* send.c */
void smartlcd_link_send(struct smartlcd_link *link);
void smartlcd_link_send_blind(struct smartlcd_link *link, enum smartlcd_verb verb);

/* check.c */
int smartlcd_check_shorten(struct smartlcd_link *link, struct smartlcd_cmd *cmd,
			   const struct smartlcd_packet *write);
struct smartlcd_frame *smartlcd_check_get(struct smartlcd_link *link,
					  const struct smartlcd_run *run,
					  const struct smartlcd_packet *write);
void smartlcd_check_ripen(struct smartlcd_link *link, struct smartlcd_frame *check);
void smartlcd_check_encode(struct smartlcd_link *link, const struct smartlcd_frame *check,
			   struct smartlcd_packet *packet);

/* confirm.c */
void smartlcd_confirm_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg);
ktime_t smartlcd_confirm_deadline(struct smartlcd_link *link);
ktime_t smartlcd_confirm_overdue(struct smartlcd_link *link);
void smartlcd_confirm_timeout(struct smartlcd_link *link);

/* probe.c */
void smartlcd_link_probe(struct smartlcd_link *link, bool restarting, const char *cause);
void smartlcd_link_resync(struct smartlcd_link *link, const char *cause);
void smartlcd_link_poll(struct smartlcd_link *link, enum smartlcd_goal goal, u32 extra_ms);
void smartlcd_link_test(struct smartlcd_link *link);
void smartlcd_link_after_final(struct smartlcd_link *link, struct smartlcd_op *op, bool acked);
bool smartlcd_probe_finds_echo(struct smartlcd_link *link, const u8 *bytes, size_t len);
void smartlcd_probe_receive(struct smartlcd_link *link, const struct smartlcd_msg *msg);
void smartlcd_probe_run(struct smartlcd_link *link);

/* link.c */
void smartlcd_link_init(struct smartlcd_link *link, struct smartlcd_queue *queue,
			const struct smartlcd_link_ops *ops, void *data);
const char *smartlcd_state_name(enum smartlcd_state state);
void smartlcd_link_set_state(struct smartlcd_link *link, enum smartlcd_state state,
			     const char *cause);
void smartlcd_link_unpark(struct smartlcd_link *link, int err);
void smartlcd_link_stop(struct smartlcd_link *link, int err, bool keep);
void smartlcd_link_disconnect(struct smartlcd_link *link);
void smartlcd_link_raw(struct smartlcd_link *link);

/* frames.c */
struct smartlcd_frame *smartlcd_frame_new(unsigned int room);
void smartlcd_frames_add(struct smartlcd_link *link, struct smartlcd_frame *frame,
			 const struct smartlcd_packet *packet, u32 address);
void smartlcd_frames_advance(struct smartlcd_link *link, struct smartlcd_frame *frame);
void smartlcd_frames_confirm(struct smartlcd_link *link, struct smartlcd_frame *last);
bool smartlcd_frames_count_loss(struct smartlcd_link *link, struct smartlcd_frame *before);
u32 smartlcd_frames_abandon(struct smartlcd_link *link, struct smartlcd_frame *before);

#endif
