// SPDX-License-Identifier: GPL-2.0-only
/* Bytes from either family of panel: the parsers, and the probe that listens to them. */
#include "codec.h"
#include "fuzz.h"
#include "proto/topway/topway.h"

static struct receiver whole, pieces;

static void check_message(const struct smartlcd_msg *msg)
{
	const struct smartlcd_event *event = &msg->event;

	if (msg->kind != SMARTLCD_MSG_EVENT)
		return;
	assert(event->type && !(event->flags & ~SMARTLCD_FLAG_DOWN));
	if (event->type == SMARTLCD_EVENT_SWITCH)
		assert(event->sw.number >= 1 && event->sw.number <= 4);
	if (event->type == SMARTLCD_EVENT_VP) {
		assert(smartlcd_region_at(event->vp.address)->type == event->vp.type);
		assert(strnlen(event->vp.text, sizeof(event->vp.text)) == event->vp.len);
	}
}

/* Where the line cuts the bytes makes no difference, and nothing wedges the parser. */
static void fuzz_parser(struct input input, size_t step)
{
	bool topway = whole.proto == &smartlcd_topway;
	u8 frame[16] = "\x41\0\1\0\2";
	size_t len = 5;

	receive(&whole, input.data, input.size);
	for (size_t at = 0; at < input.size; at += step)
		receive(&pieces, input.data + at, min_t(size_t, step, input.size - at));
	receive_timeout(&whole);
	receive_timeout(&pieces);

	assert(whole.count == pieces.count && whole.noise == pieces.noise);
	for (unsigned int i = 0; i < whole.count; i++) {
		assert(same_message(&whole.got[i].msg, &pieces.got[i].msg));
		check_message(&whole.got[i].msg);
	}

	if (topway)
		len = wrap(whole.params.framing, "\x73\0\1\0\2", 5, frame);
	whole.count = 0;
	receive(&whole, frame, len);
	assert(whole.count == 1 && whole.got->msg.event.touch.y == 2);
}

static void ask(struct receiver *rx, enum smartlcd_goal goal)
{
	u8 buf[SMARTLCD_PROBE_MAX];
	size_t len = 0;
	enum smartlcd_step step = rx->proto->ask(&rx->params, goal, buf, &len);

	assert(step == SMARTLCD_STEP_WAIT || step == SMARTLCD_STEP_PAUSE);
	assert(len && len <= sizeof(buf));
}

static void hear(struct receiver *rx, const struct smartlcd_msg *msg)
{
	const struct smartlcd_params *params = &rx->params;
	enum smartlcd_step step = rx->proto->hear(&rx->params, msg);

	assert(!params->firmware[sizeof(params->firmware) - 1]);
	for (const char *c = params->firmware; *c; c++)
		assert(*c >= ' ' && *c <= '~');

	if (step == SMARTLCD_STEP_SEND) {
		if (msg && rx->proto->has_framings) {
			assert(params->framing >= FIRST_FRAMING && params->framing <= LAST_FRAMING);
			assert(!params->want_framing || params->framing == params->want_framing);
		}
		ask(rx, SMARTLCD_GOAL_NEXT);
	} else if (step == SMARTLCD_STEP_DONE) {
		assert(params->acks != SMARTLCD_ACKS_AUTO);
		ask(rx, params->nonce % 2 ? SMARTLCD_GOAL_SYNC : SMARTLCD_GOAL_TEST);
	}
}

/* The input is a script, so that frames with a good CRC and the right fence are easy to find. */
static void fuzz_probe(struct input input, unsigned int framing)
{
	struct receiver *rx = &whole;

	ask(rx, SMARTLCD_GOAL_FIND);
	while (input.size) {
		u8 step = take(&input, 1), len = step / 8, body[64] = "\x83\x00\x08", frame[80];

		rx->count = 0;
		switch (step % 8) {
		case 0:
			receive_timeout(rx);
			hear(rx, NULL);
			break;
		case 1:
			receive(rx, len % 2 ? ":>" : "!>", 2);
			break;
		case 2:
			smartlcd_put_be(body + 1, 4,
					topway_fence_address(rx->params.nonce - len % 4));
			body[5] = 1;
			receive(rx, frame, wrap(framing, body, 8, frame));
			break;
		case 3:
			take_bytes(&input, body, 2 * len + 1);
			receive(rx, frame, wrap(framing, body, 2 * len + 1, frame));
			break;
		case 4:
			rx->params.gently = len % 2;
			rx->params.pacing = len / 2 % 3;
			ask(rx, SMARTLCD_GOAL_FIND);
			break;
		default:
			take_bytes(&input, body, len);
			receive(rx, body, len);
		}
		for (unsigned int i = 0; i < rx->count; i++)
			if (rx->got[i].msg.kind != SMARTLCD_MSG_EVENT)
				hear(rx, &rx->got[i].msg);
	}
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input input = { data, size };
	unsigned int mode = take(&input, 1), step = take(&input, 1) + 1;
	unsigned int framing = mode % 4 ?: SMARTLCD_FRAMING_BASIC;
	const struct smartlcd_proto *proto = mode % 4 ? &smartlcd_topway : &smartlcd_mseries;

	receiver_init(&whole, proto, framing);
	receiver_init(&pieces, proto, framing);
	whole.params.storage_len = take(&input, 2) % 1025;
	pieces.params = whole.params;
	fuzz_parser(input, step);

	receiver_init(&whole, proto, mode / 4 % 4);
	whole.params.want_framing = mode / 4 % 4;
	whole.params.want_acks = mode / 16 % 3;
	fuzz_probe(input, framing);
	return 0;
}
