// SPDX-License-Identifier: GPL-2.0-only
#include "wire.h"

/* With a parity bit. */
#define MOST_BITS	11
/* An answer is given its time on the wire, but endless noise is not. */
#define LONGEST_ANSWER	256
#define YMODEM_REQUEST	'C'

static void note(struct wire *wire, const struct record *record)
{
	wire->now_us = record->us;
	if (wire->report)
		report_write(wire->report, record);
}

void wire_set_rate(struct wire *wire, u32 baud)
{
	struct record record = { .kind = RECORD_BAUD, .baud = baud };

	wire->port->ops->put(wire->port, &record);
	note(wire, &record);
	wire->baud = baud;
}

s64 wire_time_us(const struct wire *wire, size_t bytes)
{
	return bytes * 10 * 1000000LL / wire->baud;
}

void wire_send(struct wire *wire, const void *bytes, size_t len)
{
	size_t i;

	wire->total += wire->heard_len;
	for (i = 0; i < wire->heard_len; i++)
		wire->requests += wire->heard[i] == YMODEM_REQUEST;

	wire->sent = (struct record){ .kind = RECORD_SENT, .len = len };
	memcpy(wire->sent.bytes, bytes, len);
	wire->port->ops->put(wire->port, &wire->sent);
	note(wire, &wire->sent);
	wire->heard_len = 0;
	wire->echo_removed = false;
}

/* No answer in either family holds its whole request. */
static void remove_echo(struct wire *wire)
{
	size_t len = wire->sent.len;
	u8 *echo;

	if (wire->echo_removed || !len)
		return;
	echo = memmem(wire->heard, wire->heard_len, wire->sent.bytes, len);
	if (!echo)
		return;
	wire->heard_len -= len;
	memmove(echo, echo + len, wire->heard + wire->heard_len - echo);
	wire->echo_removed = true;
	wire->echoes = true;
}

static bool receive(struct wire *wire, s64 until_us)
{
	struct record record;
	size_t len;

	if (wire->now_us > until_us)
		return false;
	wire->port->ops->get(wire->port, &record, until_us);
	note(wire, &record);
	len = min_t(size_t, record.len, HEARD_MAX - wire->heard_len);
	memcpy(wire->heard + wire->heard_len, record.bytes, len);
	wire->heard_len += len;
	remove_echo(wire);
	return record.kind == RECORD_HEARD;
}

bool wire_listen(struct wire *wire, u32 ms)
{
	size_t bytes = wire->sent.len + min_t(size_t, wire->heard_len + 1, LONGEST_ANSWER);

	return receive(wire, wire->sent.us + wire_time_us(wire, bytes) * MOST_BITS / 10 +
			     ms * 1000);
}

size_t wire_answer_len(const struct wire *wire)
{
	size_t part = min_t(size_t, wire->sent.len, wire->heard_len);

	/* One byte alone is more likely the end of a CRC. */
	for (; !wire->echo_removed && part > 1; part--)
		if (!memcmp(wire->heard + wire->heard_len - part, wire->sent.bytes, part))
			return wire->heard_len - part;
	return wire->heard_len;
}

void wire_rest(struct wire *wire, u32 ms)
{
	s64 until_us = wire->now_us + ms * 1000;

	while (receive(wire, until_us))
		;
}

bool wire_interrupted(struct wire *wire)
{
	struct record record = { .kind = RECORD_INTERRUPTED };

	if (!wire->interrupted && wire->port->ops->interrupted(wire->port, &record)) {
		note(wire, &record);
		wire->interrupted = true;
	}
	return wire->interrupted;
}

static void __attribute__((format(printf, 3, 0)))
print_line(struct wire *wire, const char *prefix, const char *format, va_list args)
{
	char text[512];

	vsnprintf(text, sizeof(text), format, args);
	printf("%s%s\n", prefix, text);
	/* A failure must not stop a check that has something to put back. */
	fflush(stdout);
	if (wire->report)
		fprintf(wire->report, "# %s%s\n", prefix, text);
}

void say(struct wire *wire, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_line(wire, "", format, args);
	va_end(args);
}

void judge(struct wire *wire, enum verdict verdict, const char *format, ...)
{
	static const char *const labels[] = {
		[VERDICT_OK] = "  ok       ", [VERDICT_DIFFERS] = "  differs  ",
		[VERDICT_FAILED] = "  FAILED   ", [VERDICT_UNTRIED] = "  untried  ",
	};
	va_list args;

	wire->failed |= verdict == VERDICT_FAILED;
	va_start(args, format);
	print_line(wire, labels[verdict], format, args);
	va_end(args);
}
