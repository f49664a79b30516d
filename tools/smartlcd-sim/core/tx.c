// SPDX-License-Identifier: GPL-2.0-only
#include "tx.h"

#define TX_LIMIT	(4 * 1024 * 1024)
#define PIECE_MAX	4096
/* A long frame reaches the host in pieces that each take about this long: a UART's FIFO or so. */
#define PIECE_TIME	(2 * MSEC)

/* An echo comes from the adapter, so it needs neither the panel nor its rate. */
#define ECHOED		0

struct piece {
	struct piece *next;
	s64 start, byte_time;
	s64 due;		/* its end on the wire, plus the adapter's latency */
	int baud;		/* or ECHOED */
	struct tx_notifier *notifier;
	size_t len, sent;
	u8 data[];
};

static s64 piece_end(const struct piece *piece)
{
	return piece->start + piece->len * piece->byte_time;
}

void tx_init(struct tx *tx)
{
	tx->queue_end = &tx->queue;
}

/* Asks for a call when the last byte of the next item is written. */
void tx_on_written(struct tx *tx, struct tx_notifier *notifier)
{
	tx->next_notifier = notifier;
}

static struct piece *add_piece(struct tx *tx, const u8 *data, size_t len, s64 byte_time, int baud)
{
	struct piece *piece = zalloc(sizeof(*piece) + len);

	piece->start = tx->idle_at;
	piece->byte_time = byte_time;
	tx->idle_at += len * byte_time;
	piece->due = tx->idle_at + tx->opt->latency * MSEC;
	piece->baud = baud;
	piece->len = len;
	memcpy(piece->data, data, len);
	*tx->queue_end = piece;
	tx->queue_end = &piece->next;
	tx->queued += len;
	return piece;
}

static bool collides(const struct tx *tx)
{
	return tx->opt->quirks.echo == ECHO_COLLIDE;
}

/* Where both ends drive the wire, a zero wins. Returns how many leading bytes met others. */
static size_t collide(struct tx *tx, const u8 *data, size_t len, s64 start, s64 byte_time)
{
	s64 middle = start + byte_time / 2;
	size_t done = 0;

	for (struct piece *piece = tx->queue; piece; piece = piece->next) {
		s64 end = piece_end(piece);

		for (; done < len && middle >= piece->start && middle < end; middle += byte_time)
			piece->data[(middle - piece->start) / piece->byte_time] &= data[done++];
	}
	return done;
}

/* Returns the last piece, or NULL if there is none. */
static struct piece *enqueue(struct tx *tx, const u8 *data, size_t len, s64 start, s64 byte_time,
			     int baud)
{
	size_t most = min64(PIECE_TIME / byte_time + 1, PIECE_MAX);
	size_t done = collides(tx) ? collide(tx, data, len, start, byte_time) : 0;
	struct piece *piece = NULL;

	if (tx->queued + len > TX_LIMIT) {
		tx->count->tx_dropped += len;
		return NULL;
	}
	tx->idle_at = max64(tx->idle_at, start);
	for (; done < len; done += piece->len)
		piece = add_piece(tx, data + done, min64(len - done, most), byte_time, baud);
	return piece;
}

static struct piece *transmit(struct tx *tx, const u8 *data, size_t len, s64 delay)
{
	s64 byte_time = line_byte_time(tx->line);

	if (!tx->opt->cable_in)
		len = 0;
	tx->sending_from = max64(collides(tx) ? tx->sending_until : tx->idle_at, tx->clock->now);
	tx->sending_from += delay;
	tx->sending_until = tx->sending_from + len * byte_time;
	return enqueue(tx, data, len, tx->sending_from, byte_time, tx->line->baud);
}

/* The adapter hands the host its own bytes, which it sends at @baud from @start on. */
void tx_echo(struct tx *tx, const u8 *data, size_t len, s64 start, int baud)
{
	enqueue(tx, data, len, start, line_byte_time_at(tx->line, baud), ECHOED);
}

void tx_raw(struct tx *tx, const void *data, size_t len)
{
	transmit(tx, data, len, 0);
}

void tx_send(struct tx *tx, enum item kind, u8 code, const void *data, size_t len)
{
	struct tx_notifier *notifier = tx->next_notifier;
	struct damage damage = {};
	struct piece *last;

	tx->next_notifier = NULL;
	tx->count->events += kind == ITEM_EVENT;
	observe_item(tx->observer, kind, code, data, len);
	if (fault_apply(tx->faults, kind, code, data, len, &damage)) {
		data = damage.bytes.data;
		len = damage.bytes.len;
	}
	last = transmit(tx, data, len, damage.delay);
	if (last)
		last->notifier = notifier;
	buffer_free(&damage.bytes);
}

static void remove_piece(struct tx *tx, struct piece **link)
{
	struct piece *piece = *link;

	tx->queued -= piece->len - piece->sent;
	*link = piece->next;
	if (!*link)
		tx->queue_end = link;
	free(piece);
}

/* Loses whatever of the panel's has not crossed the wire by now, even in mid-frame. */
void tx_cut(struct tx *tx)
{
	struct piece **link = &tx->queue;

	tx->idle_at = tx->clock->now;
	tx->sending_until = tx->clock->now;
	while (*link) {
		struct piece *piece = *link;
		s64 crossed = (tx->clock->now - piece->start) / piece->byte_time;

		if (piece->baud == ECHOED) {
			tx->idle_at = max64(tx->idle_at, piece_end(piece));
		} else if (crossed <= 0) {
			remove_piece(tx, link);
			continue;
		} else if (crossed < (s64)piece->len) {
			tx->queued -= piece->len - crossed;
			piece->len = crossed;
			piece->notifier = NULL;
		}
		link = &piece->next;
	}
}

static size_t gather(struct tx *tx, u8 *out, size_t size)
{
	int host_baud = line_host_baud(tx->line);
	s64 now = tx->clock->now;
	size_t len = 0;

	for (struct piece *piece = tx->queue; piece && piece->due <= now; piece = piece->next) {
		bool same_rate = !host_baud || piece->baud == ECHOED || piece->baud == host_baud;
		/* A receiver at the wrong rate sees mostly long runs of ones. */
		u8 garble = same_rate ? 0 : 0xf0;

		for (size_t i = piece->sent; i < piece->len; i++) {
			if (len == size)
				return len;
			out[len++] = piece->data[i] | garble;
		}
	}
	return len;
}

static void mark_sent(struct tx *tx, size_t len, s64 when)
{
	while (len) {
		size_t part = min64(len, tx->queue->len - tx->queue->sent);

		tx->queue->sent += part;
		tx->queued -= part;
		len -= part;
		if (tx->queue->sent < tx->queue->len)
			break;
		if (tx->queue->notifier)
			tx->queue->notifier->written(tx->queue->notifier, when);
		remove_piece(tx, &tx->queue);
	}
}

/* Writes all that is due, and returns when more will be. */
s64 tx_flush(struct tx *tx)
{
	tx->blocked = false;
	while (tx->queue && tx->queue->due <= tx->clock->now) {
		u8 out[PIECE_MAX];
		size_t len = gather(tx, out, sizeof(out));
		s64 when = monotonic();
		ssize_t done = line_write(tx->line, out, len);

		if (!done) {
			tx->blocked = true;
			return NEVER;
		}
		if (done < 0)
			tx->count->tx_dropped += len;
		else
			tx->count->tx_bytes += done;
		mark_sent(tx, done < 0 ? len : (size_t)done, when);
	}
	return tx->queue ? tx->queue->due : NEVER;
}

void tx_destroy(struct tx *tx)
{
	while (tx->queue)
		remove_piece(tx, &tx->queue);
}
