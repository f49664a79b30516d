// SPDX-License-Identifier: GPL-2.0-only
/* The wire to the host. */
#include "sim.h"

#define TX_LIMIT	(4 * 1024 * 1024)
#define PIECE_MAX	4096
/* A long frame reaches the host in pieces that each take about this long: a UART's FIFO or so. */
#define PIECE_TIME	(2 * MSEC)

struct piece {
	struct piece *next;
	s64 start, byte_time;
	s64 due;		/* its end on the wire, plus the adapter's latency */
	int baud;
	void (*written)(s64 when);
	size_t len, sent;
	u8 data[];
};

static struct piece *queue, **queue_end = &queue;
static size_t queued;
static s64 wire_idle_at;
static bool blocked;
static void (*next_written)(s64 when);

size_t tx_pending(void)
{
	return queued;
}

bool tx_blocked(void)
{
	return blocked;
}

s64 tx_idle_at(void)
{
	return wire_idle_at;
}

/* Asks for a call when the last byte of the next item is written. */
void tx_on_written(void (*written)(s64 when))
{
	next_written = written;
}

static struct piece *add_piece(const u8 *data, size_t len)
{
	struct piece *piece = zalloc(sizeof(*piece) + len);

	piece->start = max64(wire_idle_at, sim.now);
	piece->byte_time = byte_time();
	wire_idle_at = piece->start + len * piece->byte_time;
	piece->due = wire_idle_at + opt.latency * MSEC;
	piece->baud = sim.baud;
	piece->len = len;
	memcpy(piece->data, data, len);
	*queue_end = piece;
	queue_end = &piece->next;
	queued += len;
	return piece;
}

static void enqueue(const u8 *data, size_t len, void (*written)(s64 when))
{
	size_t most = min64(PIECE_TIME / byte_time() + 1, PIECE_MAX);

	if (!opt.cable_in)
		return;
	if (queued + len > TX_LIMIT) {
		count.tx_dropped += len;
		return;
	}
	for (; len > most; data += most, len -= most)
		add_piece(data, most);
	if (len)
		add_piece(data, len)->written = written;
}

void tx_raw(const void *data, size_t len)
{
	enqueue(data, len, NULL);
}

void tx_send(enum item kind, u8 code, const void *data, size_t len)
{
	void (*written)(s64 when) = next_written;
	struct damage damage = {};

	next_written = NULL;
	count.events += kind == ITEM_EVENT;
	view_item(kind, code, data, len);
	if (fault_apply(kind, code, data, len, &damage)) {
		wire_idle_at = max64(wire_idle_at, sim.now) + damage.delay;
		data = damage.bytes.data;
		len = damage.bytes.len;
	}
	enqueue(data, len, written);
	buffer_free(&damage.bytes);
}

static void remove_piece(struct piece **link)
{
	struct piece *piece = *link;

	queued -= piece->len - piece->sent;
	*link = piece->next;
	if (!*link)
		queue_end = link;
	free(piece);
}

/* Loses whatever has not crossed the wire by now, even in mid-frame. */
void tx_cut(void)
{
	struct piece **link = &queue;

	while (*link) {
		struct piece *piece = *link;
		s64 crossed = (sim.now - piece->start) / piece->byte_time;

		if (crossed <= 0) {
			remove_piece(link);
			continue;
		}
		if (crossed < (s64)piece->len) {
			queued -= piece->len - crossed;
			piece->len = crossed;
			piece->written = NULL;
		}
		link = &piece->next;
	}
	wire_idle_at = sim.now;
}

static size_t gather(u8 *out, size_t size)
{
	int host_baud = line_host_baud();
	size_t len = 0;

	for (struct piece *piece = queue; piece && piece->due <= sim.now; piece = piece->next) {
		/* A receiver at the wrong rate sees mostly long runs of ones. */
		u8 garble = host_baud && host_baud != piece->baud ? 0xf0 : 0;

		for (size_t i = piece->sent; i < piece->len; i++) {
			if (len == size)
				return len;
			out[len++] = piece->data[i] | garble;
		}
	}
	return len;
}

static void mark_sent(size_t len, s64 when)
{
	while (len) {
		size_t part = min64(len, queue->len - queue->sent);

		queue->sent += part;
		queued -= part;
		len -= part;
		if (queue->sent < queue->len)
			break;
		if (queue->written)
			queue->written(when);
		remove_piece(&queue);
	}
}

/* Writes all that is due, and returns when more will be. */
s64 tx_flush(void)
{
	blocked = false;
	while (queue && queue->due <= sim.now) {
		u8 out[PIECE_MAX];
		size_t len = gather(out, sizeof(out));
		s64 when = monotonic();
		ssize_t done = line_write(out, len);

		if (!done) {
			blocked = true;
			return NEVER;
		}
		if (done < 0)
			count.tx_dropped += len;
		else
			count.tx_bytes += done;
		mark_sent(done < 0 ? len : (size_t)done, when);
	}
	return queue ? queue->due : NEVER;
}
