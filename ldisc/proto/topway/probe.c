// SPDX-License-Identifier: GPL-2.0-only
/* Finds a TOPWAY panel, learns how it answers, and gets back in step with it. */
#include "topway.h"

enum stage {
	STAGE_IDLE,
	STAGE_FIND,		/* awaiting the version */
	STAGE_LEARN_START,	/* awaiting the first of three marks */
	STAGE_LEARN,		/* noting what comes before the third */
	STAGE_LEARN_ACK,	/* reads are acknowledged, but before or after? */
	STAGE_SYNC,		/* awaiting the mark */
	STAGE_SYNC_ACK,		/* awaiting the mark's ack */
};

#define READ_ACK_UNKNOWN	0xff

/*
 * Learning sends a mark, an unused command and two more marks. This is what
 * can come between the first reply and the last: Ack, Nak, and the middle Reply.
 * Anything else has lost a part, and is asked again.
 */
static const struct {
	const char *heard;
	u8 acks;
	u8 read_ack;
} habits[] = {
	{ "R", SMARTLCD_ACKS_OFF, 0 },
	{ "NR", SMARTLCD_ACKS_ON, 0 },
	{ "AR", SMARTLCD_ACKS_ON, 0 },
	{ "ANRA", SMARTLCD_ACKS_ON, SMARTLCD_ACK_LAST },
	{ "NARA", SMARTLCD_ACKS_ON, SMARTLCD_ACK_FIRST },
	{ "ARA", SMARTLCD_ACKS_ON, READ_ACK_UNKNOWN },
	{ "AARA", SMARTLCD_ACKS_ON, READ_ACK_UNKNOWN },
};

bool topway_framing_is_open(const struct smartlcd_params *params)
{
	return params->framing == SMARTLCD_FRAMING_AUTO ||
	       (params->stage == STAGE_FIND && params->want_framing == SMARTLCD_FRAMING_AUTO);
}

static size_t put_bare(unsigned int framing, u8 code, u8 *buf)
{
	return topway_frame(framing, &code, 1, NULL, buf);
}

static size_t put_mark(struct smartlcd_params *params, u8 *buf)
{
	u8 head[] = { TOPWAY_RUN_READ, 0, 0, 0, 0, 1 };

	smartlcd_put_be(head + 1, 4, topway_fence_address(++params->nonce));
	return topway_frame(params->framing, head, sizeof(head), NULL, buf);
}

/*
 * The probe asks for the version, which leaves a handshake reply free to mean
 * that the panel has restarted.
 *
 * A panel that expects a length would read a bare basic frame as the start of a
 * huge one, so that request travels inside a length frame with an unused code.
 * The CRC frame has no tail for a basic panel to stop at, so it goes first.
 */
static size_t put_probe(unsigned int framing, u8 *buf)
{
	static const u8 wrapped[] = {
		TOPWAY_UNUSED, 0xcc, 0x33, 0xc3, 0x3c, TOPWAY_HEAD, TOPWAY_VERSION
	};
	size_t len;

	if (framing != SMARTLCD_FRAMING_AUTO)
		return put_bare(framing, TOPWAY_VERSION, buf);

	len = put_bare(SMARTLCD_FRAMING_CRC, TOPWAY_VERSION, buf);
	len += put_bare(SMARTLCD_FRAMING_LENGTH, TOPWAY_VERSION, buf + len);
	len += topway_frame(SMARTLCD_FRAMING_LENGTH, wrapped, sizeof(wrapped), NULL, buf + len);
	return len;
}

size_t topway_hail(struct smartlcd_params *params, enum smartlcd_hail hail, u8 *buf)
{
	size_t len;

	if (hail == SMARTLCD_HAIL_FIND) {
		params->stage = STAGE_FIND;
		return put_probe(params->want_framing, buf);
	}

	params->stage = hail == SMARTLCD_HAIL_SYNC ? STAGE_SYNC : STAGE_LEARN_START;
	len = put_mark(params, buf);
	if (hail == SMARTLCD_HAIL_LEARN) {
		len += put_bare(params->framing, TOPWAY_UNUSED, buf + len);
		len += put_mark(params, buf + len);
		len += put_mark(params, buf + len);
	}
	return len;
}

/* Whether @msg answers the mark that was sent @back marks before the last. */
static bool is_mark(const struct smartlcd_params *params, const struct smartlcd_msg *msg,
		    u32 back)
{
	return msg->kind == SMARTLCD_MSG_REPLY && msg->code == TOPWAY_RUN_READ && msg->len == 2 &&
	       msg->address == topway_fence_address(params->nonce - back);
}

static enum smartlcd_heard finish(struct smartlcd_params *params)
{
	params->stage = STAGE_IDLE;
	return SMARTLCD_HEARD_DONE;
}

/* The last mark has been answered, but its ack must not be left for a write to claim. */
static enum smartlcd_heard after_last_mark(struct smartlcd_params *params)
{
	if (params->acks != SMARTLCD_ACKS_ON || params->read_ack != SMARTLCD_ACK_LAST)
		return finish(params);
	params->stage = STAGE_SYNC_ACK;
	return SMARTLCD_HEARD_NOTHING;
}

static enum smartlcd_heard found(struct smartlcd_params *params, const struct smartlcd_msg *msg)
{
	const u8 *text = msg->data;
	size_t i;

	if (msg->kind != SMARTLCD_MSG_REPLY || msg->code != TOPWAY_VERSION)
		return SMARTLCD_HEARD_NOTHING;

	params->framing = msg->framing;
	memset(params->firmware, 0, sizeof(params->firmware));
	for (i = 0; i < msg->len && i < sizeof(params->firmware) - 1; i++)
		params->firmware[i] = isascii(text[i]) && isprint(text[i]) ? text[i] : '?';
	return SMARTLCD_HEARD_FOUND;
}

static enum smartlcd_heard conclude(struct smartlcd_params *params)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(habits); i++) {
		if (strcmp(habits[i].heard, params->heard))
			continue;
		params->acks = params->want_acks ?: habits[i].acks;
		if (habits[i].read_ack == READ_ACK_UNKNOWN) {
			params->stage = STAGE_LEARN_ACK;
			return SMARTLCD_HEARD_ALMOST;
		}
		params->read_ack = habits[i].read_ack;
		return after_last_mark(params);
	}
	params->stage = STAGE_IDLE;
	return SMARTLCD_HEARD_NOTHING;
}

static enum smartlcd_heard learn(struct smartlcd_params *params, const struct smartlcd_msg *msg)
{
	size_t len = strlen(params->heard);

	if (is_mark(params, msg, 0))
		return conclude(params);
	if (len == sizeof(params->heard) - 1)
		return SMARTLCD_HEARD_NOTHING;

	if (is_mark(params, msg, 1))
		params->heard[len] = 'R';
	else if (msg->kind != SMARTLCD_MSG_REPLY)
		params->heard[len] = msg->kind == SMARTLCD_MSG_ACK ? 'A' : 'N';
	return SMARTLCD_HEARD_NOTHING;
}

enum smartlcd_heard topway_heard(struct smartlcd_params *params, const struct smartlcd_msg *msg)
{
	if (params->stage == STAGE_LEARN_ACK) {
		if (msg && msg->kind != SMARTLCD_MSG_ACK)
			return SMARTLCD_HEARD_NOTHING;
		params->read_ack = msg ? SMARTLCD_ACK_LAST : SMARTLCD_ACK_FIRST;
		return finish(params);
	}
	if (!msg)
		return SMARTLCD_HEARD_NOTHING;

	switch (params->stage) {
	case STAGE_FIND:
		return found(params, msg);
	case STAGE_LEARN_START:
		if (is_mark(params, msg, 2)) {
			memset(params->heard, 0, sizeof(params->heard));
			params->stage = STAGE_LEARN;
		}
		break;
	case STAGE_LEARN:
		return learn(params, msg);
	case STAGE_SYNC:
		if (is_mark(params, msg, 0))
			return after_last_mark(params);
		break;
	case STAGE_SYNC_ACK:
		if (msg->kind == SMARTLCD_MSG_ACK)
			return finish(params);
		break;
	}
	return SMARTLCD_HEARD_NOTHING;
}
