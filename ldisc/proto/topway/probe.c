// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds a TOPWAY panel, learns how it answers, and gets back in step with it.
 *
 * A panel that follows the manual is learnt from one burst. The gentle way is for
 * all others: it sends a plain command at a time, and only then tries fences.
 */
#include "topway.h"

enum stage {
	STAGE_IDLE,
	STAGE_FIND,		/* awaiting the version */
	STAGE_FOUND,		/* letting the answers to that end */
	STAGE_BURST_START,	/* awaiting the first of three fences */
	STAGE_BURST,		/* noting what comes before the third */
	STAGE_BURST_ACK,	/* reads are acknowledged, but before or after? */
	STAGE_READ_VERSION,	/* noting the answers to one read */
	STAGE_READ_PAGE,	/* and to another */
	STAGE_THAW,		/* reads are not acknowledged, but are commands? */
	STAGE_TEST,		/* counting the replies to a burst of fences */
	STAGE_FENCE,		/* awaiting the fence */
	STAGE_VERSION,		/* without fences, these two in turn do the job of one */
	STAGE_VERSION_ACK,
	STAGE_PAGE,
	STAGE_LAST_ACK,		/* awaiting the ack of the fence or the page */
};

/* What is decided once the line is in step. */
enum then { THEN_DONE, THEN_ACKS, THEN_TEST };

#define READ_ACK_UNKNOWN	0xff
#define FRAMINGS		3
#define TEST_FENCES		4
/* Noise is unlikely to spoil a thaw or a test twice. */
#define TRIES			2
/* Half a frame that the panel heard swallows one or two more. */
#define VERSION_TRIES		4
/* Filler for a panel that is deaf for a moment after each frame. */
#define DEAF_BYTES		48

/*
 * The burst is a fence, an unused command and two more fences. This is what
 * can come between the first reply and the last: Ack, Nak, and the middle Reply.
 * Anything else has lost a part, and is asked again.
 */
static const struct {
	const char *answers;
	u8 acks;
	u8 read_ack;
} patterns[] = {
	{ "R", SMARTLCD_ACKS_OFF, 0 },
	{ "NR", SMARTLCD_ACKS_AUTO, 0 },	/* some refuse even with acks off */
	{ "AR", SMARTLCD_ACKS_ON, 0 },
	{ "ANRA", SMARTLCD_ACKS_ON, SMARTLCD_ACK_LAST },
	{ "NARA", SMARTLCD_ACKS_ON, SMARTLCD_ACK_FIRST },
	{ "ARA", SMARTLCD_ACKS_ON, READ_ACK_UNKNOWN },
	{ "AARA", SMARTLCD_ACKS_ON, READ_ACK_UNKNOWN },
};

bool topway_framing_is_open(const struct smartlcd_params *params)
{
	return params->framing == SMARTLCD_FRAMING_AUTO ||
	       (params->dialog.stage == STAGE_FIND && !params->want_framing);
}

static size_t put_bare(unsigned int framing, u8 code, u8 *buf)
{
	return topway_frame(framing, &code, 1, NULL, buf);
}

static size_t put_command(struct smartlcd_params *params, enum smartlcd_verb verb, u32 arg, u8 *buf)
{
	const struct smartlcd_cmd cmd = { .verb = verb, .count = 1, .arg = { arg } };
	struct smartlcd_packet packet = { .buf = buf };

	topway_encode(params, &cmd, &packet);
	return packet.len;
}

static size_t put_fences(struct smartlcd_params *params, unsigned int count, u8 *buf)
{
	size_t len = 0;

	while (count--)
		len += put_command(params, SMARTLCD_FENCE, ++params->nonce, buf + len);
	return len;
}

/*
 * The probe asks for the version, which leaves a handshake reply free to mean
 * that the panel has restarted. This writes it in the @nth of the framings.
 *
 * A panel that expects a length would read a bare basic frame as the start of a
 * huge one, so that request travels inside a length frame with an unused code.
 * That goes first: a panel that is deaf while it answers an earlier one could wake
 * up inside it. The CRC frame has no tail for a basic panel to stop at, so it is not last.
 */
static size_t put_probe(unsigned int nth, size_t filler, u8 *buf)
{
	u8 wrapped[1 + TOPWAY_TAIL_LEN + DEAF_BYTES + 2] = { TOPWAY_UNUSED };
	u8 *at = wrapped + 1 + TOPWAY_TAIL_LEN;

	if (nth)
		return put_bare(nth == 1 ? SMARTLCD_FRAMING_CRC : SMARTLCD_FRAMING_LENGTH,
				TOPWAY_VERSION, buf);
	smartlcd_put_be(wrapped + 1, TOPWAY_TAIL_LEN, TOPWAY_TAIL);
	memset(at, TOPWAY_FILLER, filler);
	at += filler;
	*at++ = TOPWAY_HEAD;
	*at++ = TOPWAY_VERSION;
	return topway_frame(SMARTLCD_FRAMING_LENGTH, wrapped, at - wrapped, NULL, buf);
}

static enum smartlcd_step ask_version(struct smartlcd_params *params, u8 *buf, size_t *len)
{
	u8 *tries = &params->dialog.tries;

	if (params->want_framing) {
		*len = put_bare(params->want_framing, TOPWAY_VERSION, buf);
		return SMARTLCD_STEP_WAIT;
	}
	do {
		*len += put_probe((*tries)++, params->gently ? DEAF_BYTES : 0, buf + *len);
	} while (*tries < FRAMINGS && !params->gently);
	return *tries < FRAMINGS ? SMARTLCD_STEP_PAUSE : SMARTLCD_STEP_WAIT;
}

static enum smartlcd_step go_to(struct smartlcd_params *params, enum stage stage)
{
	params->dialog.stage = stage;
	params->dialog.tries = 0;
	memset(params->dialog.answers, 0, sizeof(params->dialog.answers));
	return SMARTLCD_STEP_SEND;
}

static enum stage first_stage(const struct smartlcd_params *params, enum smartlcd_goal goal)
{
	switch (goal) {
	case SMARTLCD_GOAL_FIND:
		return STAGE_FIND;
	case SMARTLCD_GOAL_LEARN:
		return params->gently ? STAGE_READ_VERSION : STAGE_BURST_START;
	case SMARTLCD_GOAL_TEST:
		return STAGE_TEST;
	default:
		if (!(smartlcd_avoided(params) & SMARTLCD_QUIRK_NO_SUCCESSIVE_READ))
			return STAGE_FENCE;
		return goal == SMARTLCD_GOAL_POLL ? STAGE_PAGE : STAGE_VERSION;
	}
}

enum smartlcd_step topway_ask(struct smartlcd_params *params, enum smartlcd_goal goal, u8 *buf,
			      size_t *len)
{
	typeof(params->dialog) *dialog = &params->dialog;

	if (goal != SMARTLCD_GOAL_NEXT) {
		memset(dialog, 0, sizeof(*dialog));
		dialog->stage = first_stage(params, goal);
	}

	*len = 0;
	switch (dialog->stage) {
	case STAGE_FIND:
		return ask_version(params, buf, len);
	case STAGE_BURST_START:
		*len = put_fences(params, 1, buf);
		*len += put_bare(params->framing, TOPWAY_UNUSED, buf + *len);
		*len += put_fences(params, 2, buf + *len);
		break;
	case STAGE_THAW:
		dialog->tries++;
		*len = put_command(params, SMARTLCD_FREEZE, 0, buf);
		return SMARTLCD_STEP_PAUSE;
	case STAGE_TEST:
		/* What follows a failed test must not fail for the same reason. */
		params->gently = true;
		dialog->then = THEN_TEST;
		dialog->answered = 0;
		dialog->fences = params->quirks & SMARTLCD_QUIRK_ECHO ? 1 : TEST_FENCES;
		*len = put_fences(params, dialog->fences, buf);
		return SMARTLCD_STEP_PAUSE;
	case STAGE_FENCE:
		*len = put_fences(params, 1, buf);
		break;
	case STAGE_READ_VERSION:
	case STAGE_VERSION:
		*len = put_bare(params->framing, TOPWAY_VERSION, buf);
		if (dialog->then == THEN_TEST && ++dialog->tries < VERSION_TRIES)
			return SMARTLCD_STEP_PAUSE;
		break;
	default:
		*len = put_bare(params->framing, TOPWAY_GET_PAGE, buf);
	}
	return SMARTLCD_STEP_WAIT;
}

static bool is_reply(const struct smartlcd_msg *msg, u8 code)
{
	return msg->kind == SMARTLCD_MSG_REPLY && msg->code == code;
}

/* Whether @msg answers the fence that was sent @back fences before the last. */
static bool is_fence(const struct smartlcd_params *params, const struct smartlcd_msg *msg, u32 back)
{
	return is_reply(msg, TOPWAY_RUN_READ) && msg->len == 2 &&
	       msg->address == topway_fence_address(params->nonce - back);
}

static bool ack_follows(const struct smartlcd_params *params)
{
	return params->acks == SMARTLCD_ACKS_ON && params->read_ack == SMARTLCD_ACK_LAST;
}

static enum smartlcd_step finish(struct smartlcd_params *params)
{
	params->dialog.stage = STAGE_IDLE;
	return SMARTLCD_STEP_DONE;
}

static enum smartlcd_step after_acks(struct smartlcd_params *params)
{
	if (!params->gently || params->pacing == SMARTLCD_PACING_SINGLE)
		return finish(params);
	return go_to(params, STAGE_TEST);
}

/* No reply to any fence means that it lacks them, and too few that it was deaf. */
static enum smartlcd_step end_test(struct smartlcd_params *params)
{
	typeof(params->dialog) *dialog = &params->dialog;
	u8 tested = SMARTLCD_QUIRK_SINGLE_FRAMES | SMARTLCD_QUIRK_NO_SUCCESSIVE_READ, found = 0;

	dialog->best = max_t(u8, dialog->best, dialog->answered);
	if (!dialog->best)
		found = SMARTLCD_QUIRK_NO_SUCCESSIVE_READ;
	else if (dialog->best < dialog->fences && params->pacing != SMARTLCD_PACING_PIPELINED)
		found = SMARTLCD_QUIRK_SINGLE_FRAMES;
	if (found & ~params->quirks && ++dialog->tests < TRIES)
		return go_to(params, STAGE_TEST);

	params->quirks = (dialog->best ? params->quirks & ~tested : params->quirks) | found;
	return finish(params);
}

/* No answer is outstanding. */
static enum smartlcd_step in_step(struct smartlcd_params *params)
{
	if (params->dialog.then == THEN_TEST)
		return end_test(params);
	return params->dialog.then == THEN_ACKS ? after_acks(params) : finish(params);
}

/* The last request has its reply, but its ack must not be left for a write to claim. */
static enum smartlcd_step after_last_reply(struct smartlcd_params *params)
{
	if (!ack_follows(params))
		return in_step(params);
	params->dialog.stage = STAGE_LAST_ACK;
	return SMARTLCD_STEP_WAIT;
}

/* Reads draw no ack. Only a command can show whether acks are on, and a thaw does nothing. */
static enum smartlcd_step try_thaw(struct smartlcd_params *params)
{
	params->read_ack = 0;
	if (params->want_acks || params->frozen) {
		params->acks = params->want_acks ?: params->acks ?: SMARTLCD_ACKS_OFF;
		return after_acks(params);
	}
	params->acks = SMARTLCD_ACKS_OFF;
	params->dialog.then = THEN_ACKS;
	return go_to(params, STAGE_THAW);
}

static enum smartlcd_step found(struct smartlcd_params *params, const struct smartlcd_msg *msg)
{
	const u8 *text = msg->data;
	size_t i;

	params->framing = msg->framing;
	memset(params->firmware, 0, sizeof(params->firmware));
	for (i = 0; i < msg->len && i < sizeof(params->firmware) - 1; i++)
		params->firmware[i] = isascii(text[i]) && isprint(text[i]) ? text[i] : '?';
	if (!params->gently)
		return go_to(params, STAGE_BURST_START);
	params->dialog.stage = STAGE_FOUND;
	return SMARTLCD_STEP_PAUSE;
}

static void note(struct smartlcd_params *params, const struct smartlcd_msg *msg, bool is_ours)
{
	char *answers = params->dialog.answers;
	size_t len = strlen(answers);

	if (len == sizeof(params->dialog.answers) - 1)
		return;
	if (is_ours)
		answers[len] = 'R';
	else if (msg->kind != SMARTLCD_MSG_REPLY)
		answers[len] = msg->kind == SMARTLCD_MSG_ACK ? 'A' : 'N';
}

static enum smartlcd_step end_burst(struct smartlcd_params *params)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(patterns); i++) {
		if (strcmp(patterns[i].answers, params->dialog.answers))
			continue;
		if (patterns[i].acks == SMARTLCD_ACKS_AUTO)
			return try_thaw(params);
		params->acks = params->want_acks ?: patterns[i].acks;
		if (patterns[i].read_ack == READ_ACK_UNKNOWN) {
			params->dialog.stage = STAGE_BURST_ACK;
			return SMARTLCD_STEP_PAUSE;
		}
		params->read_ack = patterns[i].read_ack;
		return after_last_reply(params);
	}
	params->dialog.stage = STAGE_IDLE;
	return SMARTLCD_STEP_WAIT;
}

/* Both reads must have been answered alike, or something was lost or late. */
static enum smartlcd_step end_reads(struct smartlcd_params *params)
{
	const char *answers = params->dialog.answers;

	if (strcmp(answers, params->dialog.first_answers))
		return SMARTLCD_STEP_WAIT;
	if (!strcmp(answers, "R"))
		return try_thaw(params);
	if (strcmp(answers, "RA") && strcmp(answers, "AR"))
		return SMARTLCD_STEP_WAIT;
	params->acks = params->want_acks ?: SMARTLCD_ACKS_ON;
	params->read_ack = answers[0] == 'A' ? SMARTLCD_ACK_FIRST : SMARTLCD_ACK_LAST;
	return after_acks(params);
}

static enum smartlcd_step hear_silence(struct smartlcd_params *params)
{
	typeof(params->dialog) *dialog = &params->dialog;

	switch (dialog->stage) {
	case STAGE_FOUND:
		return go_to(params, STAGE_READ_VERSION);
	case STAGE_BURST_ACK:
		params->read_ack = SMARTLCD_ACK_FIRST;
		return finish(params);
	case STAGE_READ_VERSION:
		memcpy(dialog->first_answers, dialog->answers, sizeof(dialog->answers));
		return go_to(params, STAGE_READ_PAGE);
	case STAGE_READ_PAGE:
		return end_reads(params);
	case STAGE_THAW:
		return dialog->tries < TRIES ? SMARTLCD_STEP_SEND : go_to(params, STAGE_VERSION);
	case STAGE_TEST:
		return go_to(params, STAGE_VERSION);
	case STAGE_FIND:
		return dialog->tries < FRAMINGS ? SMARTLCD_STEP_SEND : SMARTLCD_STEP_WAIT;
	case STAGE_VERSION:
		return SMARTLCD_STEP_SEND;
	}
	return SMARTLCD_STEP_WAIT;
}

enum smartlcd_step topway_hear(struct smartlcd_params *params, const struct smartlcd_msg *msg)
{
	typeof(params->dialog) *dialog = &params->dialog;
	bool ack = msg && msg->kind == SMARTLCD_MSG_ACK;

	if (!msg)
		return hear_silence(params);

	/* These count however late they are, as the line is brought into step before a verdict. */
	if (dialog->then == THEN_ACKS && ack)
		params->acks = SMARTLCD_ACKS_ON;
	if (dialog->then == THEN_TEST && is_reply(msg, TOPWAY_RUN_READ))
		dialog->answered++;

	switch (dialog->stage) {
	case STAGE_FIND:
		return is_reply(msg, TOPWAY_VERSION) ? found(params, msg) : SMARTLCD_STEP_WAIT;
	case STAGE_FOUND:
		return SMARTLCD_STEP_PAUSE;
	case STAGE_BURST_START:
		if (is_fence(params, msg, 2))
			dialog->stage = STAGE_BURST;
		break;
	case STAGE_BURST:
		if (is_fence(params, msg, 0))
			return end_burst(params);
		note(params, msg, is_fence(params, msg, 1));
		break;
	case STAGE_BURST_ACK:
		if (!ack)
			break;
		params->read_ack = SMARTLCD_ACK_LAST;
		return finish(params);
	case STAGE_READ_VERSION:
	case STAGE_READ_PAGE:
		note(params, msg, is_reply(msg, dialog->stage == STAGE_READ_PAGE ?
						TOPWAY_GET_PAGE : TOPWAY_VERSION));
		return strchr(dialog->answers, 'R') ? SMARTLCD_STEP_PAUSE : SMARTLCD_STEP_WAIT;
	case STAGE_THAW:
		return ack ? go_to(params, STAGE_VERSION) : SMARTLCD_STEP_WAIT;
	case STAGE_TEST:
	case STAGE_FENCE:
		return is_fence(params, msg, 0) ? after_last_reply(params) : SMARTLCD_STEP_WAIT;
	case STAGE_VERSION:
		if (!is_reply(msg, TOPWAY_VERSION))
			break;
		if (!ack_follows(params))
			return go_to(params, STAGE_PAGE);
		dialog->stage = STAGE_VERSION_ACK;
		break;
	case STAGE_VERSION_ACK:
		return ack ? go_to(params, STAGE_PAGE) : SMARTLCD_STEP_WAIT;
	case STAGE_PAGE:
		if (is_reply(msg, TOPWAY_GET_PAGE))
			return after_last_reply(params);
		break;
	case STAGE_LAST_ACK:
		return ack ? in_step(params) : SMARTLCD_STEP_WAIT;
	}
	return SMARTLCD_STEP_WAIT;
}
