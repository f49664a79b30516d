// SPDX-License-Identifier: GPL-2.0-only
/* Tries the assumptions of docs/mseries.md, as far as that is harmless. */
#include "examiner.h"

#define ACK		0x06
#define NAK		0x15
#define RELEASE		0x20
#define SWITCH		0x40
#define TOUCH		0x41
#define NO_ANSWER	0

#define REST_MS		10
#define LONGEST_FRAME	255
/* At a wrong rate any byte may come, but not the same one each time. */
#define AGREEING	3

/* No command, and a wrong checksum. */
static const u8 damaged[] = { 0x01, 0x08, 0x02, 0x04, 0x00, 0x0a, 0xe6, 0x0d };

/* Nothing can be read, and so put back. This draws two transparent spaces at the origin. */
static const u8 harmless[] = {
	0x01, 0x16, 0x02, 0x04, 0x31, 0x03, 0x00, 0x00, 0x00, 0x00, 0x00,
	0x00, 0x00, 0x00, 0x00, 0x00, 0x00, ' ', ' ', 0x0a, 0x9b, 0x0d,
};

/* The first ACK or NAK outside a report. */
static u8 first_answer(const struct wire *wire, unsigned int *stray)
{
	size_t i, len = wire_answer_len(wire);

	*stray = 0;
	for (i = 0; i < len; i++) {
		u8 byte = wire->heard[i];

		if (byte == ACK || byte == NAK)
			return byte;
		*stray += byte != TOUCH && byte != SWITCH && byte != RELEASE;
		i += byte == TOUCH ? 4 : byte == SWITCH;
	}
	return NO_ANSWER;
}

static u8 ask(struct subject *subject, const u8 *frame, size_t len, u32 ms)
{
	unsigned int stray = 0;
	u8 answer = NO_ANSWER;

	wire_rest(subject->wire, REST_MS);
	wire_send(subject->wire, frame, len);
	while (!answer && wire_listen(subject->wire, ms))
		answer = first_answer(subject->wire, &stray);
	if (answer)
		subject->stray += stray;
	return answer;
}

static u8 pad(struct subject *subject, size_t len)
{
	static const u8 zeros[LONGEST_FRAME];

	return ask(subject, zeros, len, SEARCH_MS);
}

static bool always(struct subject *subject, const u8 *frame, size_t len, u8 expected)
{
	int i;

	subject->stray = 0;
	for (i = 0; i < AGREEING; i++)
		if (ask(subject, frame, len, SEARCH_MS) != expected)
			return false;
	return subject->stray < AGREEING;
}

static bool find(struct subject *subject, bool unwedge)
{
	if (unwedge)
		pad(subject, LONGEST_FRAME);
	return always(subject, harmless, sizeof(harmless), ACK) ||
	       always(subject, damaged, sizeof(damaged), NAK);
}

static bool ping(struct subject *subject)
{
	return ask(subject, harmless, sizeof(harmless), ANSWER_MS) == ACK;
}

static void examine(struct subject *subject)
{
	struct wire *wire = subject->wire;
	u8 answer;

	say(wire, "Found an M-Series panel at %u baud.", wire->baud);
	if (!ping(subject) && !ping(subject)) {
		judge(wire, VERDICT_FAILED, "It refuses a damaged frame, but takes no good one");
		return;
	}
	judge(wire, VERDICT_OK, "It acknowledges a command");

	answer = ask(subject, damaged, sizeof(damaged), ANSWER_MS) ?:
		 ask(subject, damaged, sizeof(damaged), ANSWER_MS);
	if (answer == NAK)
		judge(wire, VERDICT_OK, "It refuses a damaged frame");
	else if (answer == ACK)
		judge(wire, VERDICT_FAILED, "It acknowledges a damaged frame");
	else
		judge(wire, VERDICT_DIFFERS, "It ignores a damaged frame, and sends no NAK");

	if (!pad(subject, 16) && ping(subject))
		judge(wire, VERDICT_OK, "Zeros between frames do not disturb it");
	else
		judge(wire, VERDICT_FAILED, "Zeros between frames disturb it");
	judge(wire, VERDICT_UNTRIED, "Pictures, erasing, the backlight and PWM");
}

const struct examiner mseries_examiner = { find, examine, ping };
