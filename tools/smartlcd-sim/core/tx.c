// SPDX-License-Identifier: GPL-2.0-only
#include "tx.h"

#define TX_LIMIT	(4 * 1024 * 1024)
#define PIECE_MAX	4096
/* A long frame reaches the host in pieces that each take about this long: a UART's FIFO or so. */
#define PIECE_TIME	(2 * MSEC)

struct piece {
	struct piece *next;
	s64 start, byte_time;
	s64 due;		/* its end on the wire, plus the adapter's latency */
	int baud;
	struct tx_notifier *notifier;
	size_t len, sent;
	u8 data[];
};

void tx_init(struct tx *tx)
{
	tx->queue_end = &tx->queue;
}

/* Asks for a call when the last byte of the next item is written. */
void tx_on_written(struct tx *tx, struct tx_notifier *notifier)
{
	tx->next_notifier = notifier;
}

static struct piece *add_piece(struct tx *tx, const u8 *data, size_t len)
{
	struct piece *piece = zalloc(sizeof(*piece) + len);

	piece->start = max64(tx->idle_at, tx->clock->now);
	piece->byte_time = line_byte_time(tx->line);
	tx->idle_at = piece->start + len * piece->byte_time;
	piece->due = tx->idle_at + tx->opt->latency * MSEC;
	piece->baud = tx->line->baud;
	piece->len = len;
	memcpy(piece->data, data, len);
	*tx->queue_end = piece;
	tx->queue_end = &piece->next;
	tx->queued += len;
	return piece;
}

static void enqueue(struct tx *tx, const u8 *data, size_t len, struct tx_notifier *notifier)
{
	size_t most = min64(PIECE_TIME / line_byte_time(tx->line) + 1, PIECE_MAX);

	if (!tx->opt->cable_in)
		return;
	if (tx->queued + len > TX_LIMIT) {
		tx->count->tx_dropped += len;
		return;
	}
	for (; len > most; data += most, len -= most)
		add_piece(tx, data, most);
	if (len)
		add_piece(tx, data, len)->notifier = notifier;
}

void tx_raw(struct tx *tx, const void *data, size_t len)
{
	enqueue(tx, data, len, NULL);
}

void tx_send(struct tx *tx, enum item kind, u8 code, const void *data, size_t len)
{
	struct tx_notifier *notifier = tx->next_notifier;
	struct damage damage = {};

	tx->next_notifier = NULL;
	tx->count->events += kind == ITEM_EVENT;
	observe_item(tx->observer, kind, code, data, len);
	if (fault_apply(tx->faults, kind, code, data, len, &damage)) {
		tx->idle_at = max64(tx->idle_at, tx->clock->now) + damage.delay;
		data = damage.bytes.data;
		len = damage.bytes.len;
	}
	enqueue(tx, data, len, notifier);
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

/* Loses whatever has not crossed the wire by now, even in mid-frame. */
void tx_cut(struct tx *tx)
{
	struct piece **link = &tx->queue;

	while (*link) {
		struct piece *piece = *link;
		s64 crossed = (tx->clock->now - piece->start) / piece->byte_time;

		if (crossed <= 0) {
			remove_piece(tx, link);
			continue;
		}
		if (crossed < (s64)piece->len) {
			tx->queued -= piece->len - crossed;
			piece->len = crossed;
			piece->notifier = NULL;
		}
		link = &piece->next;
	}
	tx->idle_at = tx->clock->now;
}

static size_t gather(struct tx *tx, u8 *out, size_t size)
{
	int host_baud = line_host_baud(tx->line);
	s64 now = tx->clock->now;
	size_t len = 0;

	for (struct piece *piece = tx->queue; piece && piece->due <= now; piece = piece->next) {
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
