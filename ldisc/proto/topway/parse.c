// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses what a TOPWAY panel sends. Payloads hold anything, the tail included,
 * so a frame's end comes from its command, its address or the pending request.
 */
#include "topway.h"

#define ADDRESS_LEN	4
#define MAX_STORAGE	1024

/* Frames with a length start it with a byte that no basic command code has. */
#define MAX_LENGTH_HIGH	(SMARTLCD_FRAME_MAX >> 8)

enum progress { MORE, BAD, GOOD };

/* @pos is how many bytes looked right so far. */
struct cursor {
	const u8 *buf;
	size_t len;
	size_t pos;
};

static bool has(const struct cursor *at, size_t bytes)
{
	return at->len - at->pos >= bytes;
}

static u32 take(struct cursor *at, unsigned int width)
{
	at->pos += width;
	return smartlcd_get_be(at->buf + at->pos - width, width);
}

/* Without a length, text that lost its NUL runs on into what follows its frame. */
static bool runs_on(const u8 *text, size_t len)
{
	size_t i;

	for (i = TOPWAY_TAIL_LEN; i < len; i++)
		if ((text[i] == TOPWAY_HEAD || text[i] == ':' || text[i] == '!') &&
		    smartlcd_get_be(text + i - TOPWAY_TAIL_LEN, TOPWAY_TAIL_LEN) == TOPWAY_TAIL)
			return true;
	return false;
}

static enum progress measure_text(const struct cursor *at, struct smartlcd_msg *msg)
{
	size_t len = min_t(size_t, at->len - at->pos, TOPWAY_STRING_SIZE + 1);
	const u8 *nul = memchr(at->buf + at->pos, 0, len);

	if (!nul)
		return len > TOPWAY_STRING_SIZE ? BAD : MORE;
	msg->len = nul - (at->buf + at->pos);
	if (msg->framing == SMARTLCD_FRAMING_BASIC && runs_on(at->buf + at->pos, msg->len))
		return BAD;
	return GOOD;
}

/* Passes the echo of an address, and works out from it how long the value is. */
static enum progress measure_addressed(struct cursor *at, unsigned int shape,
				       struct smartlcd_msg *msg, bool *text)
{
	const struct smartlcd_region *region;
	u32 count = 1;

	if (!has(at, shape == TOPWAY_REPLY_RUN ? ADDRESS_LEN + 1 : ADDRESS_LEN))
		return MORE;
	msg->address = take(at, ADDRESS_LEN);
	if (shape == TOPWAY_REPLY_RUN)
		count = take(at, 1);

	region = smartlcd_region_at(msg->address);
	if (!region || !count)
		return BAD;
	msg->event.vp.type = region->type;
	msg->len = count * region->width;

	switch (region->type) {
	case SMARTLCD_VP_N16:
	case SMARTLCD_VP_N32:
	case SMARTLCD_VP_N64:
		return shape == TOPWAY_REPLY_REGISTER ? BAD : GOOD;
	case SMARTLCD_VP_REGISTER:
		return shape == TOPWAY_REPLY_RUN ? BAD : GOOD;
	case SMARTLCD_VP_STRING:
		*text = true;
		return shape == TOPWAY_REPLY_VARIABLE ? measure_text(at, msg) : BAD;
	}
	return BAD;
}

/* Moves @at to the value and sets its length. @storage_len is that of a storage reply. */
static enum progress measure(struct cursor *at, const struct topway_row *row, size_t storage_len,
			     struct smartlcd_msg *msg, bool *text)
{
	switch (row->reply) {
	case TOPWAY_REPLY_FIXED:
		msg->len = row->reply_len;
		return GOOD;
	case TOPWAY_REPLY_TEXT:
		*text = true;
		return measure_text(at, msg);
	case TOPWAY_REPLY_STORAGE:
		msg->len = storage_len;
		return storage_len && storage_len <= MAX_STORAGE ? GOOD : BAD;
	case TOPWAY_REPLY_CHECKSUM:
		if (!has(at, TOPWAY_PATH_SIZE))
			return MORE;
		at->pos += TOPWAY_PATH_SIZE;
		msg->len = 4;
		return GOOD;
	}
	return measure_addressed(at, row->reply, msg, text);
}

/* Also tells length framing from CRC framing, where either may come. */
static enum progress check_tail(struct cursor *at, size_t body, bool open,
				struct smartlcd_msg *msg)
{
	const u8 *tail = at->buf + at->pos;

	if (!has(at, TOPWAY_TAIL_LEN))
		return MORE;
	if (smartlcd_get_be(tail, 2) != TOPWAY_CRC_TAIL)
		return BAD;
	at->pos += 2;

	if (open && msg->framing == SMARTLCD_FRAMING_LENGTH &&
	    smartlcd_get_be(tail, TOPWAY_TAIL_LEN) != TOPWAY_TAIL)
		msg->framing = SMARTLCD_FRAMING_CRC;
	if (msg->framing == SMARTLCD_FRAMING_CRC ?
	    topway_crc(at->buf + body, at->pos - body) != (tail[2] | tail[3] << 8) :
	    smartlcd_get_be(tail, TOPWAY_TAIL_LEN) != TOPWAY_TAIL)
		return BAD;
	at->pos += 2;
	return GOOD;
}

static enum progress parse_frame(const struct smartlcd_params *params, struct cursor *at,
				 struct smartlcd_msg *msg)
{
	bool open = topway_framing_is_open(params), text = false;
	size_t storage_len = params->storage_len, length = 0, body, end;
	const struct topway_row *row;
	enum progress progress;

	at->pos = 1;
	if (!has(at, 1))
		return MORE;
	msg->framing = params->framing;
	if (open)
		msg->framing = at->buf[1] > MAX_LENGTH_HIGH ? SMARTLCD_FRAMING_BASIC :
							      SMARTLCD_FRAMING_LENGTH;

	if (msg->framing != SMARTLCD_FRAMING_BASIC) {
		if (at->buf[1] > MAX_LENGTH_HIGH)
			return BAD;
		if (!has(at, 3))
			return MORE;
		length = take(at, 2);
		if (length <= TOPWAY_TAIL_LEN)
			return BAD;
		storage_len = length - 1 - TOPWAY_TAIL_LEN;
	}

	body = at->pos;
	row = topway_panel_row(at->buf[body]);
	if (!row)
		return BAD;
	msg->code = take(at, 1);

	progress = measure(at, row, storage_len, msg, &text);
	if (progress != GOOD)
		return progress;
	end = at->pos + msg->len + text;
	if (length && length != end + TOPWAY_TAIL_LEN - body)
		return BAD;
	if (end > at->len)
		return MORE;
	msg->data = at->buf + at->pos;
	at->pos = end;
	return check_tail(at, body, open, msg);
}

/* Whether the data of @msg, with the tail before @end, ends in a whole frame. */
static bool ends_in_frame(const struct smartlcd_params *params, const struct smartlcd_msg *msg,
			  const u8 *end)
{
	struct smartlcd_msg inner;
	const u8 *head;

	for (head = msg->data; (head = memchr(head, TOPWAY_HEAD, end - head)); head++) {
		struct cursor at = { .buf = head, .len = end - head };

		if (parse_frame(params, &at, &inner) == GOOD && at.pos == at.len)
			return true;
	}
	return false;
}

static void decode_variable(struct smartlcd_msg *msg)
{
	struct smartlcd_event *event = &msg->event;

	event->type = SMARTLCD_EVENT_VP;
	event->vp.address = msg->address;
	if (event->vp.type == SMARTLCD_VP_STRING) {
		event->vp.len = msg->len;
		memcpy(event->vp.text, msg->data, msg->len);
		return;
	}
	event->vp.value = smartlcd_get_be(msg->data, msg->len);
	if (event->vp.type != SMARTLCD_VP_REGISTER)
		event->vp.value = sign_extend64(event->vp.value, 8 * msg->len - 1);
}

static void decode(struct smartlcd_msg *msg)
{
	struct smartlcd_event *event = &msg->event;

	msg->kind = SMARTLCD_MSG_EVENT;
	if (msg->code == TOPWAY_TOUCH_DOWN || msg->code == TOPWAY_KEY_DOWN)
		event->flags = SMARTLCD_FLAG_DOWN;

	switch (msg->code) {
	case TOPWAY_TOUCH_DOWN:
	case TOPWAY_TOUCH_UP:
		event->type = SMARTLCD_EVENT_TOUCH;
		event->touch.x = smartlcd_get_be(msg->data, 2);
		event->touch.y = smartlcd_get_be(msg->data + 2, 2);
		break;
	case TOPWAY_KEY_DOWN:
	case TOPWAY_KEY_UP:
		event->type = SMARTLCD_EVENT_KEY;
		event->key.page = smartlcd_get_be(msg->data, 2);
		event->key.key = msg->data[2];
		break;
	case TOPWAY_VP_CHANGED:
		decode_variable(msg);
		break;
	default:
		msg->kind = SMARTLCD_MSG_REPLY;
		msg->greeting = msg->code == TOPWAY_HANDSHAKE;
	}
}

size_t topway_parse(struct smartlcd_params *params, const u8 *buf, size_t len, bool rescan,
		    struct smartlcd_msg *msg)
{
	struct cursor at = { .buf = buf, .len = len };

	if (buf[0] == TOPWAY_HEAD) {
		switch (parse_frame(params, &at, msg)) {
		case MORE:
			return 0;
		case BAD:
			msg->kind = SMARTLCD_MSG_BAD;
			break;
		case GOOD:
			decode(msg);
			msg->joined = msg->kind == SMARTLCD_MSG_REPLY &&
				      msg->framing != SMARTLCD_FRAMING_CRC &&
				      ends_in_frame(params, msg, buf + at.pos);
		}
		return at.pos;
	}

	/* Nothing protects an ack, so one inside a bad frame is more likely its payload. */
	if (!rescan && (buf[0] == ':' || buf[0] == '!')) {
		if (len < 2)
			return 0;
		if (buf[1] == '>') {
			msg->kind = buf[0] == ':' ? SMARTLCD_MSG_ACK : SMARTLCD_MSG_NAK;
			return 2;
		}
	}
	msg->kind = SMARTLCD_MSG_JUNK;
	return 1;
}
