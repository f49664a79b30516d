// SPDX-License-Identifier: GPL-2.0-only
#include "fault.h"

#define ANY		-1
#define TOUCH_ROWS	480

/* The targets start in the order of enum item. */
#define TARGETS	"frame|data|reply|ack|event|any|clear"
enum { TARGET_ANY = ITEM_EVENT + 1, TARGET_CLEAR };

#define KINDS	"lose|late|duplicate|cut|corrupt|drop|insert|junk|event|nak"
enum kind { LOSE, LATE, DUPLICATE, CUT, CORRUPT, DROP, INSERT, JUNK, EVENT, NAK };

static bool matches(const struct fault *fault, enum item kind, u8 code)
{
	if (kind == ITEM_PROBE)
		kind = ITEM_FRAME;
	if (kind > ITEM_EVENT)
		return false;
	if (fault->target != TARGET_ANY && fault->target != (int)kind)
		return false;
	if (fault->target == TARGET_ANY && (kind == ITEM_DATA || kind == ITEM_EVENT))
		return false;
	if (fault->code != ANY)
		return fault->code == code;
	return code || fault->rate;
}

static bool fires(struct fault *fault)
{
	if (fault->skip) {
		fault->skip--;
		return false;
	}
	return !fault->rate || random_next(&fault->random) < fault->rate * 0x1p32;
}

static void add_bytes(struct fault *fault, struct buffer *out)
{
	int len = fault->kind == JUNK ? 1 + random_next(&fault->random) % 8 : 1;

	buffer_add(out, fault->bytes, fault->len);
	while (!fault->len && len--) {
		u8 byte = random_next(&fault->random);

		if (fault->kind == JUNK)
			byte = 0x80 + byte % 0x2a;
		buffer_add(out, &byte, 1);
	}
}

static size_t pick_offset(struct fault *fault, size_t len)
{
	if (fault->offset != ANY)
		return min64(fault->offset, fault->kind == INSERT ? len : len - 1);
	/* A cut that leaves nothing would be a loss. */
	if (fault->kind == CUT && len > 1)
		return 1 + random_next(&fault->random) % (len - 1);
	return random_next(&fault->random) % len;
}

static void inflict(struct faults *faults, struct fault *fault, const u8 *data, size_t len,
		    struct damage *damage)
{
	size_t at = fault->kind == JUNK ? 0 : pick_offset(fault, len);
	struct buffer *out = &damage->bytes;

	switch ((enum kind)fault->kind) {
	case LOSE:
		break;
	case LATE:
		damage->delay = fault->ms * MSEC;
		buffer_add(out, data, len);
		break;
	case DUPLICATE:
		buffer_add(out, data, len);
		buffer_add(out, data, len);
		break;
	case CUT:
		buffer_add(out, data, at);
		break;
	case CORRUPT:
		buffer_add(out, data, len);
		if (!fault->len)
			out->data[at] ^= 1 << random_next(&fault->random) % 8;
		for (size_t i = 0; i < fault->len && at + i < len; i++)
			out->data[at + i] ^= fault->bytes[i];
		break;
	case DROP:
		buffer_add(out, data, at);
		buffer_add(out, data + at + 1, len - at - 1);
		break;
	case INSERT:
	case JUNK:
		buffer_add(out, data, at);
		add_bytes(fault, out);
		buffer_add(out, data + at, len - at);
		break;
	case EVENT:
		faults->send_touch(faults->panel, 100, faults->touches++ % TOUCH_ROWS);
		buffer_add(out, data, len);
		break;
	case NAK:
		damage->refuse = true;
		break;
	}
}

/* Returns true, with @damage filled in, if a fault hits this item. */
bool fault_apply(struct faults *faults, enum item kind, u8 code, const u8 *data, size_t len,
		 struct damage *damage)
{
	struct fault *hit = NULL;

	/* The event that a fault sends is itself left alone. */
	if (faults->inflicting)
		return false;
	for (struct fault *fault = faults->list; fault < faults->list + faults->armed; fault++)
		if (matches(fault, kind, code) && (!hit || fault->skip) && fires(fault))
			hit = fault;
	if (!hit)
		return false;

	faults->count->faults++;
	observe_note(faults->observer, "fault");
	faults->inflicting = true;
	inflict(faults, hit, data, len, damage);
	faults->inflicting = false;
	if (!--hit->left) {
		faults->armed--;
		memmove(hit, hit + 1, (faults->list + faults->armed - hit) * sizeof(*hit));
	}
	return true;
}

static void parse_rate(struct request *req, struct fault *fault)
{
	char *end, *word = arg_word(req, "rate");

	fault->rate = strtod(word, &end);
	if (*end || !(fault->rate > 0 && fault->rate <= 1))
		request_fail(req, "rate must be above 0 and at most 1, not '%.40s'", word);
}

static void parse_setting(struct request *req, struct fault *fault)
{
	if (arg_key(req, "nth")) {
		fault->skip = arg_number(req, "nth", 1, INT_MAX) - 1;
	} else if (arg_key(req, "count")) {
		fault->left = arg_number(req, "count", 1, INT_MAX);
	} else if (arg_key(req, "rate")) {
		parse_rate(req, fault);
	} else if (arg_key(req, "seed")) {
		fault->random = arg_number(req, "seed", 0, LLONG_MAX);
	} else if (arg_key(req, "code")) {
		fault->code = arg_code(req);
	} else if (arg_key(req, "ms")) {
		fault->ms = arg_number(req, "ms", 1, DAY_MS);
	} else if (arg_key(req, "offset")) {
		fault->offset = arg_number(req, "offset", 0, INT_MAX);
	} else if (arg_key(req, "bytes")) {
		const u8 *bytes = arg_hex(req, sizeof(fault->bytes), &fault->len);

		memcpy(fault->bytes, bytes, fault->len);
	} else {
		arg_end(req);
	}
}

void fault_request(struct faults *faults, struct request *req)
{
	struct fault fault = { .code = ANY, .offset = ANY, .ms = 500, .random = faults->opt->seed };

	fault.target = arg_choice(req, "target", TARGETS);
	if (fault.target == TARGET_CLEAR) {
		if (arg_end(req))
			faults->armed = 0;
		return;
	}
	fault.kind = arg_choice(req, "kind", KINDS);
	while (arg_more(req))
		parse_setting(req, &fault);
	if (fault.kind == NAK && fault.target > ITEM_DATA)
		request_fail(req, "only a frame or data can be refused");
	if (faults->armed == FAULTS_MAX)
		request_fail(req, "%d faults are armed already", FAULTS_MAX);
	if (!arg_end(req))
		return;
	if (!fault.left)
		fault.left = fault.rate ? LLONG_MAX : 1;
	/* Faults that share a seed must not fire in step. */
	fault.random ^= (u64)(fault.target << 8 | fault.kind) << 48;
	faults->list[faults->armed++] = fault;
}
