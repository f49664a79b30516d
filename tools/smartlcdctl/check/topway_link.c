// SPDX-License-Identifier: GPL-2.0-only
#include "../topway_frame.h"
#include "topway_link.h"

#define FILLER		0x05
/* Some panels hear nothing for a moment after a frame. */
#define REST_MS		10
#define UNWEDGE_MS	250

static bool has_reply(const struct question *question)
{
	return question->reply_len || question->body[0] == TOPWAY_VERSION;
}

/* Any other frame is an event, or a greeting. */
static void take_frame(const struct question *question, const u8 *body, size_t len,
		       struct answer *answer)
{
	if (!has_reply(question) || body[0] != question->body[0] ||
	    (question->reply_len ? len - 1 != question->reply_len : body[len - 1]))
		return;
	answer->replies++;
	memset(answer->data, 0, sizeof(answer->data));
	memcpy(answer->data, body + 1, min_t(size_t, len - 1, sizeof(answer->data) - 1));
}

static struct answer tally(const struct subject *subject, const struct question *question)
{
	const u8 *at = subject->wire->heard, *end = at + wire_answer_len(subject->wire);
	size_t head = frame_head_len(subject->framing);
	struct answer answer = { };

	while (at < end) {
		size_t len = frame_body_len(subject->framing, at, end - at);

		if (len) {
			take_frame(question, at + head, len, &answer);
			at += head + len + FRAME_TAIL_LEN;
		} else if (end - at >= 2 && at[1] == '>' && (*at == ':' || *at == '!')) {
			answer.ack_first |= *at == ':' && !answer.replies;
			answer.acks += *at == ':';
			answer.naks += *at == '!';
			at += 2;
		} else {
			answer.stray++;
			at++;
		}
	}
	return answer;
}

static bool is_whole(const struct subject *subject, const struct question *question,
		     const struct answer *answer)
{
	unsigned int count = question->repeats + 1;

	if (answer->naks >= count)
		return true;
	if (!has_reply(question))
		return answer->acks >= count;
	return answer->replies >= count &&
	       (answer->acks >= count || !(subject->acks_reads || question->linger));
}

struct answer topway_ask(struct subject *subject, const struct question *question)
{
	bool mute = !has_reply(question) && !subject->acks_writes && !question->linger;
	u32 ms = question->ms ?: mute ? REST_MS : ANSWER_MS;
	struct answer answer = { };
	u8 bytes[RECORD_MAX_BYTES];
	size_t len = 0, i;

	for (i = 0; i <= question->repeats; i++)
		len += frame_put(subject->framing, question->body, question->len, bytes + len);
	wire_rest(subject->wire, REST_MS);
	wire_send(subject->wire, bytes, len);
	while (!is_whole(subject, question, &answer) && wire_listen(subject->wire, ms))
		answer = tally(subject, question);
	if (is_whole(subject, question, &answer))
		subject->stray += answer.stray;
	return answer;
}

struct answer topway_insist(struct subject *subject, const struct question *question)
{
	struct answer answer = topway_ask(subject, question);

	if (answer.replies || answer.acks || answer.naks)
		return answer;
	answer = topway_ask(subject, question);
	/* That may have been the first answer, late. The second is not the next question's. */
	if (answer.replies || answer.acks)
		wire_rest(subject->wire, ANSWER_MS);
	return answer;
}

void topway_pad(struct subject *subject, size_t bytes)
{
	u8 filler[RECORD_MAX_BYTES];
	size_t len;

	memset(filler, FILLER, sizeof(filler));
	for (; bytes; bytes -= len) {
		len = min_t(size_t, bytes, sizeof(filler));
		wire_send(subject->wire, filler, len);
		while (wire_listen(subject->wire, 0))
			;
	}
}

bool topway_find(struct subject *subject, bool unwedge)
{
	static const struct question version = { { TOPWAY_VERSION }, 1, .ms = SEARCH_MS };
	struct wire *wire = subject->wire;
	struct answer answer = { };
	u8 guard[FRAME_MAX];
	size_t i;

	if (unwedge)
		topway_pad(subject, wire->baud / 10 * UNWEDGE_MS / 1000);
	for (subject->framing = SMARTLCD_FRAMING_CRC; subject->framing; subject->framing--) {
		if (subject->framing == SMARTLCD_FRAMING_BASIC) {
			wire_send(wire, guard, frame_put_guard(version.len, guard));
			while (wire_listen(wire, 3 * REST_MS))
				;
		}
		answer = topway_ask(subject, &version);
		if (answer.replies)
			break;
	}
	for (i = 0; answer.data[i]; i++)
		subject->firmware[i] = isprint(answer.data[i]) ? answer.data[i] : '?';
	subject->firmware[i] = '\0';
	return answer.replies;
}
