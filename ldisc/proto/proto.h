/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a protocol must provide. Everything below proto/ is pure: no I/O, locks,
 * clocks or allocation. Nothing above it knows a wire byte.
 */
#ifndef SMARTLCD_PROTO_H
#define SMARTLCD_PROTO_H

#include "region.h"

/* The longest frame either way, other than a bitmap's data. */
#define SMARTLCD_FRAME_MAX	2064
/* The most values that one frame reads or writes. */
#define SMARTLCD_RUN_MAX	255
/* No one frame of numbers keeps the line from others for longer than this many bytes. */
#define SMARTLCD_RUN_BYTES	512
/* The most bytes that ask() writes. */
#define SMARTLCD_PROBE_MAX	128

/* Each comment lists arg[], then the members of struct smartlcd_cmd in use. */
enum smartlcd_verb {
	/* Settings, in the order in which they are restored. */
	SMARTLCD_CODEPAGE,	/* code page, country */
	SMARTLCD_TOUCH_MODE,	/* enum smartlcd_touch_mode */
	SMARTLCD_BRIGHTNESS,	/* level */
	SMARTLCD_SCREENSAVER,	/* seconds, level */
	SMARTLCD_TOUCH_BEEP,	/* ms */
	SMARTLCD_PWM,		/* enable, frequency, duty */
	SMARTLCD_SLEEP,		/* on */
	SMARTLCD_COLOR,		/* colour, transparent, 0, page, id, SMARTLCD_COLOR_* */
	SMARTLCD_PAGE,		/* page */
	/* Remembered, but never restored: selecting a project restarts the panel. */
	SMARTLCD_PROJECT,	/* project */

	/* Variables. Numbers and points in data are big-endian. */
	SMARTLCD_WRITE,		/* address, data, count; shape for a field */
	SMARTLCD_READ,		/* address, count */
	SMARTLCD_FILL,		/* address, data, count */
	SMARTLCD_APPEND,	/* graph size; address, data, count */
	SMARTLCD_BACKUP,	/* storage address, variables; address */
	SMARTLCD_RESTORE,	/* the same */
	SMARTLCD_PRELOAD,	/* the same */

	SMARTLCD_FLASH_WRITE,	/* address, data, count */
	SMARTLCD_FLASH_READ,	/* address, count */
	SMARTLCD_USRBIN_READ,	/* address, count */
	SMARTLCD_HANDSHAKE,
	SMARTLCD_GET_VERSION,
	SMARTLCD_GET_PAGE,	/* these four reply with a big-endian number */
	SMARTLCD_GET_BRIGHTNESS,
	SMARTLCD_GET_CODEPAGE,
	SMARTLCD_GET_COUNTRY,
	SMARTLCD_GET_CLOCK,	/* replies with SET_CLOCK's arguments, a byte each */
	SMARTLCD_SET_CLOCK,	/* years since 2000, month, day, hour, minute, second */
	SMARTLCD_BUZZER,	/* count, ms, ms, Hz, Hz */
	SMARTLCD_CALIBRATE,
	SMARTLCD_FREEZE,	/* on */
	SMARTLCD_RESET,
	SMARTLCD_BAUD,		/* enum smartlcd_touch_mode, baud */
	SMARTLCD_CHECKSUM,	/* data: the path. Replies with a little-endian u32 */
	SMARTLCD_FORMAT,
	SMARTLCD_UNLOCK,	/* data */
	SMARTLCD_UPLOAD,
	SMARTLCD_DRAW,		/* shape; data for text */
	SMARTLCD_FENCE,		/* nonce. Harmless; its reply names itself, if it can */
	SMARTLCD_PING,		/* harmless, for a panel that can report nothing */
};

#define SMARTLCD_LAST_RESTORED	SMARTLCD_PAGE
#define SMARTLCD_LAST_SETTING	SMARTLCD_PROJECT

/* As struct smartlcd_shape. For a text field, @width is the length to pad to. */
struct smartlcd_shape_args {
	u16 x0, y0, x1, y1;
	u32 fg, bg;
	u16 picture;
	u8 type, flags, font, layer, width;
};

/**
 * struct smartlcd_cmd - something to ask of a panel
 * @verb: &enum smartlcd_verb
 * @lone: a read that stands alone, and so takes its type's own command
 * @address: of a variable, or in storage
 * @count: the units that frames may share out among them: numbers, variables to
 *	fill, points to append, or bytes of a bitmap or storage. Otherwise 1
 * @len: bytes at @data
 * @data: the payload
 * @arg: see the verb
 * @shape: see the verb
 */
struct smartlcd_cmd {
	u8 verb;
	bool lone;
	u32 address;
	u32 count;
	u32 len;
	u8 *data;
	union {
		u32 arg[6];
		struct smartlcd_shape_args shape;
	};
};

/* How a command must be handled: the result of check(). */
#define SMARTLCD_ONCE		BIT(0)	/* not safe to repeat */
#define SMARTLCD_SLOW		BIT(1)	/* the panel may stop listening for a while */
#define SMARTLCD_FINAL		BIT(2)	/* the link must be found again afterwards */
#define SMARTLCD_MERGES		BIT(3)	/* may share a frame with its neighbours */
#define SMARTLCD_READS_BACK	BIT(4)	/* can be confirmed by reading it */
#define SMARTLCD_FROM_MEMORY	BIT(5)	/* only the driver knows the answer */
#define SMARTLCD_LAGS		BIT(6)	/* may read back as it was for a moment */
#define SMARTLCD_INTERACTIVE	BIT(7)	/* slow for as long as the operator takes */

/* How long that may be. */
#define SMARTLCD_OPERATOR_MS	120000

/* The parts of an answer, in the order in which they come. */
#define SMARTLCD_ACK_FIRST	BIT(0)
#define SMARTLCD_REPLY		BIT(1)
#define SMARTLCD_ACK_LAST	BIT(2)

/**
 * struct smartlcd_answer - what a frame should draw from the panel
 * @parts: SMARTLCD_ACK_FIRST and so on. None for a write with acks off
 * @code: the command code, which a reply repeats
 * @named: the reply repeats @address too, and so cannot be taken for another
 * @text: @len is only an upper bound
 * @unsized: the reply cannot be parsed without knowing @len
 * @nak_is_good: the frame is a probe, meant to be refused
 * @needs: the SMARTLCD_QUIRK_* of a panel that would not take this frame, if any
 * @address: see @named
 * @len: bytes of data in the reply
 * @extra_ms: how long the panel may work on it
 */
struct smartlcd_answer {
	u8 parts;
	u8 code;
	bool named;
	bool text;
	bool unsized;
	bool nak_is_good;
	u8 needs;
	u32 address;
	u32 len;
	u32 extra_ms;
};

/**
 * struct smartlcd_packet - one frame being encoded
 * @buf: in: SMARTLCD_FRAME_MAX bytes, plus @max_bitmap (or @count if 0) for a bitmap
 * @offset: in: units of the command that earlier frames carried
 * @max_payload: in: bytes, each way, for a command that can be split
 * @max_bitmap: in: bytes of bitmap data, or 0 to send all or nothing
 * @avoid: in: the SMARTLCD_QUIRK_* to allow for
 * @len: bytes written
 * @units: units of the command in this frame, at least 1
 * @answer: what to expect
 */
struct smartlcd_packet {
	u8 *buf;
	u32 offset;
	u32 max_payload;
	u32 max_bitmap;
	u8 avoid;
	u32 len;
	u32 units;
	struct smartlcd_answer answer;
};

enum smartlcd_msg_kind {
	SMARTLCD_MSG_JUNK,	/* bytes between frames */
	SMARTLCD_MSG_BAD,	/* the start of a frame that proved not to be one */
	SMARTLCD_MSG_ACK,
	SMARTLCD_MSG_NAK,
	SMARTLCD_MSG_REPLY,
	SMARTLCD_MSG_EVENT,
};

/**
 * struct smartlcd_msg - something the panel sent
 * @kind: &enum smartlcd_msg_kind
 * @code: the frame's command code
 * @framing: &enum smartlcd_framing that it came in
 * @greeting: a reply that, if nobody asked, means the panel has just started
 * @joined: a reply that may have been cut short, and completed by the frame after it
 * @address: what a reply or a variable event names
 * @len: bytes at @data, or of junk that no bad frame accounts for
 * @data: the value, without address or NUL; valid until the stream is next fed
 * @event: without time or sequence number
 */
struct smartlcd_msg {
	u8 kind;
	u8 code;
	u8 framing;
	bool greeting;
	bool joined;
	u32 address;
	u32 len;
	const u8 *data;
	struct smartlcd_event event;
};

/**
 * struct smartlcd_params - what is known about the panel at the far end
 * @want_framing: &enum smartlcd_framing, as configured
 * @want_acks: &enum smartlcd_acks, as configured
 * @pacing: &enum smartlcd_pacing, as configured
 * @framing: as found, or AUTO
 * @acks: as found, or AUTO
 * @read_ack: where a read's ack comes: SMARTLCD_ACK_FIRST, _LAST, or 0
 * @quirks: SMARTLCD_QUIRK_*, as found
 * @frozen: as the panel was last told
 * @asleep: likewise
 * @gently: this round of probing sends one frame at a time
 * @baud: the line's rate
 * @storage_len: length of the storage reply that is due, which does not say itself
 * @nonce: makes each fence differ from those before it
 * @firmware: printable and terminated
 * @dialog: the protocol's own, while it probes
 * @switch_down: the protocol's own
 */
struct smartlcd_params {
	u8 want_framing;
	u8 want_acks;
	u32 pacing;
	u8 framing;
	u8 acks;
	u8 read_ack;
	u8 quirks;
	bool frozen;
	bool asleep;
	bool gently;
	u32 baud;
	u32 storage_len;
	u32 nonce;
	char firmware[32];
	struct {
		u8 stage;
		u8 then;
		u8 tries;
		u8 tests;
		u8 fences;
		u8 answered;
		u8 best;
		char answers[8];
		char first_answers[8];
	} dialog;
	u8 switch_down;
};

/* The quirks to allow for. Single pacing sends only what any panel must take. */
static inline u8 smartlcd_avoided(const struct smartlcd_params *params)
{
	if (params->pacing != SMARTLCD_PACING_SINGLE)
		return params->quirks;
	return params->quirks | SMARTLCD_QUIRK_NO_SUCCESSIVE_READ |
	       SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE | SMARTLCD_QUIRK_NO_NAK;
}

/* What a round of probing is for. Each ends with no answer outstanding. */
enum smartlcd_goal {
	SMARTLCD_GOAL_FIND,	/* is anybody there, and in which framing? Then as LEARN */
	SMARTLCD_GOAL_LEARN,	/* how does it acknowledge, and which quirks has it? */
	SMARTLCD_GOAL_TEST,	/* does it answer a burst of fences? */
	SMARTLCD_GOAL_SYNC,	/* get past every answer that is still on its way */
	SMARTLCD_GOAL_POLL,	/* none is: does it listen? */
	SMARTLCD_GOAL_NEXT,	/* go on with the round */
};

/* What is to happen next in it. */
enum smartlcd_step {
	SMARTLCD_STEP_WAIT,	/* nothing new: listen until the time is up */
	SMARTLCD_STEP_PAUSE,	/* report a short silence, as a NULL message */
	SMARTLCD_STEP_SEND,	/* ask for SMARTLCD_GOAL_NEXT */
	SMARTLCD_STEP_DONE,
};

/**
 * struct smartlcd_proto - a family of panels
 * @name: in sysfs
 * @id: &enum smartlcd_protocol
 * @verbs: a bit for each verb that it has
 * @has_framings: framing and acks vary from panel to panel
 * @has_memory: variables live in the panel and can be read
 * @max_brightness: highest backlight level
 * @sentinel_type: &enum smartlcd_vp_type of a variable that can hold the sentinel
 * @set_with_baud: the setting that SMARTLCD_BAUD gives its first argument to
 * @flash_size: bytes of user flash
 * @pack_color: turns 0xRRGGBB into the first argument of SMARTLCD_COLOR
 * @filler: completes a broken frame, and means nothing between frames
 * @check: returns SMARTLCD_ONCE and so on, or why the command cannot be sent
 * @encode: writes the next frame of a checked command
 * @parse: returns how many bytes make up the first message, or 0 if more are
 *	needed. For a bad frame it returns how many looked right. @rescan says
 *	that the first byte was one of those
 * @ask: writes a probe and its length, and returns SMARTLCD_STEP_WAIT or _PAUSE
 * @hear: takes each ack, NAK and reply that follows. A pause that it answers with
 *	SMARTLCD_STEP_WAIT ends the round
 * @code_name: names a command, or what the panel sent
 *
 * Frames are sent without waiting for earlier ones only if SMARTLCD_FENCE exists.
 */
struct smartlcd_proto {
	const char *name;
	u8 id;
	u64 verbs;
	bool has_framings;
	bool has_memory;
	u8 max_brightness;
	u8 sentinel_type;
	u8 set_with_baud;
	u32 flash_size;
	u16 (*pack_color)(u32 rgb);
	u8 filler;
	int (*check)(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd);
	int (*encode)(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd,
		      struct smartlcd_packet *packet);
	size_t (*parse)(struct smartlcd_params *params, const u8 *buf, size_t len, bool rescan,
			struct smartlcd_msg *msg);
	enum smartlcd_step (*ask)(struct smartlcd_params *params, enum smartlcd_goal goal, u8 *buf,
				  size_t *len);
	enum smartlcd_step (*hear)(struct smartlcd_params *params, const struct smartlcd_msg *msg);
	const char *(*code_name)(u8 code, bool from_panel);
};

extern const struct smartlcd_proto smartlcd_topway;
extern const struct smartlcd_proto smartlcd_mseries;

static inline bool smartlcd_has_verb(const struct smartlcd_proto *proto, enum smartlcd_verb verb)
{
	return proto->verbs & BIT_ULL(verb);
}

/* Holds any frame. */
#define SMARTLCD_STREAM_MAX	(SMARTLCD_FRAME_MAX + 256)

/**
 * struct smartlcd_stream - received bytes on their way to becoming messages
 * @buf: its owner's, who must replace or break one that a partial frame has filled,
 *	unless that is as large as SMARTLCD_STREAM_MAX
 * @size: of @buf
 * @start: first byte not yet parsed
 * @end: after the last byte received
 * @rescan: bytes from @start that belonged to a bad frame
 * @broken: nothing more will arrive for what is in @buf
 */
struct smartlcd_stream {
	u8 *buf;
	u32 size;
	u32 start;
	u32 end;
	u32 rescan;
	bool broken;
};

/* Feed, then call next() until it returns false; then feed what was not taken. */
size_t smartlcd_stream_feed(struct smartlcd_stream *stream, const u8 *bytes, size_t len);
bool smartlcd_stream_next(struct smartlcd_stream *stream, const struct smartlcd_proto *proto,
			  struct smartlcd_params *params, struct smartlcd_msg *msg);

static inline void smartlcd_stream_reset(struct smartlcd_stream *stream)
{
	*stream = (struct smartlcd_stream) { .buf = stream->buf, .size = stream->size };
}

/* After a timeout or a line error: next() gives up the partial frame and rescans it. */
static inline void smartlcd_stream_break(struct smartlcd_stream *stream)
{
	stream->broken = true;
}

static inline bool smartlcd_stream_is_partial(const struct smartlcd_stream *stream)
{
	return stream->start != stream->end;
}

#endif
