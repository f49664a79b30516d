// SPDX-License-Identifier: GPL-2.0-only
/* The user-space senders: frames built by hand, written to a raw tty, every answer checked. */
#include "bench.h"

#define STEPS_MAX	16384
#define BYTES_MAX	(256 * 1024)
#define FRAME_MAX	(RUN_FRAME_BYTES + 4 * 255)
#define TRIES		5

struct stream {
	uint8_t bytes[BYTES_MAX];
	size_t ends[STEPS_MAX];
	size_t len;
	size_t done;
};

static struct stream commands, answers;
static unsigned int steps;
static const char ack[] = { ':', '>' };

void script_clear(void)
{
	steps = 0;
	commands.len = 0;
	answers.len = 0;
}

static void append(struct stream *stream, const void *bytes, size_t len)
{
	if (stream->len + len > BYTES_MAX || steps == STEPS_MAX)
		die("the script is too long");
	memcpy(stream->bytes + stream->len, bytes, len);
	stream->len += len;
	stream->ends[steps] = stream->len;
}

/* What has no answer is sent together with the next. */
void script_add(const void *bytes, size_t len, const void *answer, size_t answer_len)
{
	append(&commands, bytes, len);
	if (!answer_len)
		return;
	append(&answers, answer, answer_len);
	steps++;
}

static uint8_t *put(uint8_t *at, uint32_t value, size_t width)
{
	while (width--)
		*at++ = value >> 8 * width;
	return at;
}

static uint8_t *begin_frame(uint8_t *frame, uint8_t code)
{
	return put(frame, 0xaa00 | code, 2);
}

static size_t end_frame(uint8_t *frame, uint8_t *at)
{
	return put(at, 0xcc33c33c, 4) - frame;
}

static bool is_n16(const struct smartlcd_item *item)
{
	return item->address >= N16_AT(0);
}

/* Variables from the first of these N16 or N32 to the last. */
static unsigned int span(const struct smartlcd_item *items, unsigned int count)
{
	return (items[count - 1].address - items->address) / (is_n16(items) ? 2 : 4) + 1;
}

static uint8_t *put_place(uint8_t *at, const struct smartlcd_item *items, unsigned int count)
{
	return put(put(at, items->address, 4), span(items, count), count > 1);
}

static uint8_t *put_values(uint8_t *at, const struct smartlcd_item *items, unsigned int count)
{
	size_t width = is_n16(items) ? 2 : 4, len = width * span(items, count);

	memset(at, 0, len);
	for (unsigned int i = 0; i < count; i++)
		put(at + (items[i].address - items->address), items[i].value, width);
	return at + len;
}

/* The shortest commands: a type's own for one number, and the successive ones for more. */
void script_write(const struct smartlcd_item *items, unsigned int count, bool acks)
{
	uint8_t frame[FRAME_MAX], code = count > 1 ? 0x82 : is_n16(items) ? 0x3d : 0x44;
	uint8_t *at = put_place(begin_frame(frame, code), items, count);

	script_add(frame, end_frame(frame, put_values(at, items, count)), ack,
		   acks ? sizeof(ack) : 0);
}

void script_read_back(const struct smartlcd_item *items, unsigned int count)
{
	uint8_t code = count > 1 ? 0x83 : is_n16(items) ? 0x3e : 0x45;
	uint8_t frame[FRAME_MAX], reply[FRAME_MAX], *at = begin_frame(reply, code);
	size_t len = end_frame(frame, put_place(begin_frame(frame, code), items, count));

	if (count > 1)
		at = put_place(at, items, count);
	script_add(frame, len, reply, end_frame(reply, put_values(at, items, count)));
}

void script_string(const struct smartlcd_item *item)
{
	const char *text = (const char *)(uintptr_t)item->data;
	uint8_t frame[FRAME_MAX], reply[FRAME_MAX], *at;
	size_t len;

	at = put(begin_frame(frame, 0x42), item->address, 4);
	script_add(frame, end_frame(frame, mempcpy(at, text, item->len + 1)), NULL, 0);
	len = end_frame(frame, put(begin_frame(frame, 0x43), item->address, 4));
	at = mempcpy(begin_frame(reply, 0x43), text, item->len + 1);
	script_add(frame, len, reply, end_frame(reply, at));
}

void script_bitmap(uint32_t address, const uint8_t *data, size_t len)
{
	uint8_t frame[FRAME_MAX], *at = put(begin_frame(frame, 0x4b), address, 4);

	script_add(frame, end_frame(frame, put(at, len, 4)), NULL, 0);
	script_add(data, len, ack, sizeof(ack));
}

void script_page(unsigned int page)
{
	uint8_t frame[FRAME_MAX];

	script_add(frame, end_frame(frame, put(begin_frame(frame, 0x70), page, 2)), ack,
		   sizeof(ack));
}

static size_t transferred(ssize_t len)
{
	if (len < 0 && errno != EAGAIN)
		die("the tty failed: %m");
	return len < 0 ? 0 : len;
}

/* Sends everything up to the end of @step, and collects the answers meanwhile. */
static int play_through(int tty, unsigned int step, int patience_ms)
{
	size_t send_end = commands.ends[step], answer_end = answers.ends[step];
	double deadline = clock_ms() + wire_ms(send_end - commands.done, BAUD) + patience_ms;
	int ready = POLLOUT;
	bool right = true;

	for (;;) {
		uint8_t bytes[4096];
		size_t len = 0;

		if (ready & POLLOUT)
			commands.done += transferred(write(tty, commands.bytes + commands.done,
							   send_end - commands.done));
		if (ready & ~POLLOUT)
			len = transferred(read(tty, bytes, sizeof(bytes)));
		if (answers.done + len > answer_end)
			return -EBADMSG;
		right &= !memcmp(bytes, answers.bytes + answers.done, len);
		answers.done += len;
		if (answers.done == answer_end)
			return right ? 0 : -EBADMSG;

		ready = must(lcd_poll(tty, POLLIN | (commands.done < send_end ? POLLOUT : 0),
				      patience_ms));
		if (!ready && clock_ms() > deadline)
			return -ETIMEDOUT;
	}
}

int script_play(int tty, bool stop_and_wait, int patience_ms)
{
	int err = 0;

	commands.done = 0;
	answers.done = 0;
	for (unsigned int step = stop_and_wait ? 0 : steps - 1; !err && step < steps; step++)
		err = play_through(tty, step, patience_ms);
	return err;
}

int script_play_retrying(int tty, int timeout_ms)
{
	int err = 0;

	for (unsigned int step = 0; !err && step < steps; step++) {
		int tries = TRIES;

		do {
			commands.done = step ? commands.ends[step - 1] : 0;
			answers.done = step ? answers.ends[step - 1] : 0;
			err = play_through(tty, step, timeout_ms);
		} while (err && --tries);
	}
	return err;
}

unsigned int script_wire_bytes(void)
{
	return commands.len + answers.len - (steps > 1 ? answers.ends[steps - 2] : 0);
}
