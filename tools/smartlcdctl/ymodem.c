// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>

#include "ymodem.h"

#define SOH		0x01
#define STX		0x02
#define EOT		0x04
#define ACK		0x06
#define NAK		0x15
#define CAN		0x18
#define PADDING		0x1a
#define REQUEST		'C'

#define SHORT_BLOCK	128
#define LONG_BLOCK	1024
#define BLOCK_EXTRA	5
#define MAX_NAKS	10
#define MAX_SILENCES	3

/* What receive() gives in place of a byte. */
#define SILENCE		-1
#define FAILURE		-2

static const char answers[] = { ACK, NAK, 0 };
/* Some panels answer the end of a file only by asking for the next. */
static const char answers_to_eot[] = { ACK, NAK, REQUEST, 0 };

static bool fail(struct ymodem *link, const char *why)
{
	link->why = why;
	return false;
}

static int wire_ms(const struct ymodem *link, size_t bytes)
{
	return bytes * 10 * 1000 / link->baud + 1;
}

static const char *line_strerror(const struct ymodem *link, int error)
{
	return error == ETIMEDOUT ? "the line takes no bytes; check the BUSY wire" :
				    panel_strerror(link->panel, error);
}

/* Signals are blocked, so a block always goes out whole. */
static bool transmit(struct ymodem *link, const u8 *bytes, size_t len)
{
	while (len) {
		ssize_t sent = write(link->panel->fd, bytes, len);

		if (sent < 0 && errno != EINTR)
			return fail(link, line_strerror(link, errno));
		if (sent > 0) {
			bytes += sent;
			len -= sent;
		}
	}
	return true;
}

/* No answer starts like a block. */
static bool is_echo(struct ymodem *link, u8 byte)
{
	if (link->echo_seen == link->echo_len)
		return false;
	if (link->echo_seen < sizeof(link->echo_start) &&
	    byte != link->echo_start[link->echo_seen]) {
		link->echo_seen = 0;
		return false;
	}
	link->echo_seen++;
	return true;
}

static int receive(struct ymodem *link, s64 deadline)
{
	struct pollfd fds[] = {
		{ .fd = link->signals, .events = POLLIN },
		{ .fd = link->panel->fd, .events = POLLIN },
	};

	while (poll(fds, ARRAY_SIZE(fds), max_t(s64, deadline - now_ms(), 0))) {
		ssize_t len;
		u8 byte;

		if (fds[0].revents) {
			link->why = "interrupted";
			return FAILURE;
		}
		if (!fds[1].revents)
			continue;
		len = read(link->panel->fd, &byte, 1);
		if (len > 0 && is_echo(link, byte))
			continue;
		if (len > 0)
			return byte;
		if (!len || (errno != EOVERFLOW && errno != EINTR)) {
			link->why = line_strerror(link, len ? errno : ENODEV);
			return FAILURE;
		}
	}
	return SILENCE;
}

/* Waits for one of the bytes in @wanted. A line that babbles does not hold off the deadline. */
static int await(struct ymodem *link, const char *wanted, int ms)
{
	s64 deadline = now_ms() + ms;
	int byte, previous = 0;

	do {
		byte = receive(link, deadline);
		if (byte < 0 || (byte && strchr(wanted, byte)))
			return byte;
		link->asked |= byte == REQUEST;
		link->refused = previous == '!' && byte == '>';
		if ((previous == CAN && byte == CAN) || (link->refused && *wanted == REQUEST)) {
			link->why = "the panel cancelled the transfer";
			return FAILURE;
		}
		previous = byte;
	} while (now_ms() <= deadline);
	return SILENCE;
}

/* Answers carry no number, so an old one would be taken for the next block's. */
static bool discard_input(struct ymodem *link)
{
	int byte, left = 4096;

	do
		byte = await(link, answers, 0);
	while (byte >= 0 && left--);
	link->asked = false;
	return byte != FAILURE;
}

/* A block that was sent again after a silence may be answered for each copy. */
static bool await_surplus(struct ymodem *link, int copies, int ms)
{
	int answer = ACK;

	link->asked = false;
	while (copies-- && answer >= 0)
		answer = await(link, answers, ms);
	return answer != FAILURE;
}

static bool deliver(struct ymodem *link, const u8 *bytes, size_t len, int max_silences)
{
	int naks = 0, silences = 0, ms = link->answer_ms + wire_ms(link, len);

	link->silent = false;
	while (naks < MAX_NAKS && silences < max_silences) {
		int answer;

		if (!discard_input(link) || !transmit(link, bytes, len))
			return false;
		memcpy(link->echo_start, bytes, min_t(size_t, len, sizeof(link->echo_start)));
		link->echo_len = len;
		link->echo_seen = 0;
		answer = await(link, *bytes == EOT ? answers_to_eot : answers, ms);
		if (answer == REQUEST) {
			link->asked = true;
			return true;
		}
		if (answer == ACK || answer == FAILURE)
			return answer == ACK && await_surplus(link, silences, ms);
		naks += answer == NAK;
		silences += answer == SILENCE;
	}
	link->silent = naks < MAX_NAKS;
	return fail(link, link->silent ? "the panel stopped answering" :
					 "the panel rejected one block 10 times");
}

static u16 crc16_xmodem(const u8 *bytes, size_t len)
{
	u16 crc = 0;
	int bit;

	while (len--) {
		crc ^= *bytes++ << 8;
		for (bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
	}
	return crc;
}

static bool send_block(struct ymodem *link, u8 number, const void *data, size_t len,
		       int max_silences)
{
	size_t size = len > SHORT_BLOCK ? LONG_BLOCK : SHORT_BLOCK;
	u8 block[LONG_BLOCK + BLOCK_EXTRA] = { size == LONG_BLOCK ? STX : SOH, number, ~number };
	u8 *body = block + 3;

	memset(body, PADDING, size);
	memcpy(body, data, len);
	smartlcd_put_be(body + size, 2, crc16_xmodem(body, size));
	return deliver(link, block, size + BLOCK_EXTRA, max_silences);
}

static bool await_request(struct ymodem *link, int refusal)
{
	const char wanted[] = { REQUEST, refusal, 0 };
	int byte = link->asked ? REQUEST : await(link, wanted, link->start_ms);

	if (byte == SILENCE)
		return fail(link, "the panel did not ask for data");
	if (byte == NAK)
		return fail(link, "the panel's answers are out of step");
	return byte == REQUEST;
}

bool ymodem_await_request(struct ymodem *link)
{
	return await_request(link, REQUEST);
}

bool ymodem_send_file(struct ymodem *link, const char *name, FILE *file, u64 size)
{
	static const u8 end = EOT;
	char data[LONG_BLOCK] = "";
	u8 number = 0;

	link->offset = 0;
	/* The one host known to work with real panels ends the size with a space. */
	snprintf(data, SHORT_BLOCK, "%s%c%llu ", name, '\0', (unsigned long long)size);
	if (!send_block(link, number++, data, SHORT_BLOCK, MAX_SILENCES) ||
	    !ymodem_await_request(link))
		return false;
	while (link->offset < size) {
		size_t len = min_t(u64, size - link->offset, LONG_BLOCK);

		if (fread(data, 1, len, file) != len)
			return fail(link, ferror(file) ? strerror(errno) : "the file got shorter");
		if (!send_block(link, number++, data, len, MAX_SILENCES))
			return false;
		link->offset += len;
		progress_update(&link->bar, link->offset);
	}
	/* A NAK after the ACK means that the ACK was an earlier block's, and nothing is stored. */
	return deliver(link, &end, 1, MAX_SILENCES) && await_request(link, NAK);
}

/* A panel may reset before its ACK has left, so only another request shows that this was lost. */
bool ymodem_end_batch(struct ymodem *link)
{
	static const u8 no_name[SHORT_BLOCK];
	int tries;

	for (tries = 0; tries < MAX_SILENCES; tries++) {
		if (send_block(link, 0, no_name, sizeof(no_name), 1))
			return true;
		if (!link->silent || !link->asked)
			return link->silent;
	}
	return fail(link, "the panel goes on asking for a file");
}

void ymodem_send_after(struct ymodem *link, int ms, const u8 *bytes, size_t len)
{
	poll(NULL, 0, ms);
	if (transmit(link, bytes, len))
		poll(NULL, 0, wire_ms(link, len));
}

void ymodem_cancel(struct ymodem *link)
{
	static const u8 cancel[] = { CAN, CAN, CAN, CAN, CAN, CAN, CAN, CAN };
	const char *why = link->why;

	/* Let the last block and these leave before the driver has the line again. */
	if (transmit(link, cancel, sizeof(cancel)))
		poll(NULL, 0, wire_ms(link, LONG_BLOCK + BLOCK_EXTRA + sizeof(cancel)) + 200);
	link->why = why;
}
