// SPDX-License-Identifier: GPL-2.0-only
/*
 * An M-Series panel on SPI. The line stands in for the bus, and carries a record
 * for each time that the chip is selected:
 *
 *	from the host	MODE BITS HZ[4] LENGTH[2], and what goes out on MOSI
 *	to the host	'D', and as many bytes from MISO
 *
 * Between records, an 'I' is a pulse on the INT pin.
 */
#include "mseries.h"
#include "model.h"

#define RECORD_HEAD	8
#define RECORD_DATA	'D'
#define RECORD_INT	'I'

/* As Linux's mode bits: any other would be the chip select's sense or the order of bits. */
#define BUS_MODE	3
#define BUS_BITS	8
#define BUS_MAX_HZ	2000000

#define READ_BUSY	0x01
#define READ_TOUCH	0x0a
#define TOUCH_LEN	5

/* A command is 31 04 MODE PARAMETERS 0A 00 0D. */
#define COMMAND_HEAD	3
#define COMMAND_TAIL	3

struct mseries_spi {
	struct mseries ms;
	struct buffer records;
	int mode, bits, hz;	/* of the last record */
	u8 touch[TOUCH_LEN];
};

static struct mseries_spi *to_spi(struct panel *panel)
{
	return container_of(panel, struct mseries_spi, ms.panel);
}

static void to_host(struct panel *panel, const void *data, size_t len)
{
	if (line_write(&panel->line, data, len) == (ssize_t)len)
		panel->count.tx_bytes += len;
	else
		panel->count.tx_dropped += len;
}

static struct command command_of(const u8 *data, size_t len)
{
	return (struct command){ data[2], data + COMMAND_HEAD, len - COMMAND_HEAD - COMMAND_TAIL };
}

static bool is_command(const u8 *data, size_t len)
{
	return len >= COMMAND_HEAD + COMMAND_TAIL && !memcmp(data, "\x31\x04", 2) &&
	       !memcmp(data + len - COMMAND_TAIL, "\x0a\x00\x0d", COMMAND_TAIL) &&
	       mseries_len_valid(data[2], command_of(data, len).len);
}

static void run_command(struct panel *panel, const u8 *data, size_t len)
{
	struct command cmd = command_of(data, len);
	int work_ms;

	panel->count.frames++;
	panel->count.by_code[cmd.mode]++;
	history_add(&panel->history, cmd.mode, data, len);
	observe_item(panel->observer, ITEM_FRAME, cmd.mode, data, len);
	if (!mseries_execute(to_mseries(panel), &cmd, &work_ms)) {
		panel->count.naks++;
		panel_note(panel, "refused");
	}
	rx_stall(&panel->rx, max64(work_ms, panel->opt.command_time) * MSEC);
}

static void malformed(struct panel *panel, const u8 *data, size_t len)
{
	panel->count.malformed++;
	observe_item(panel->observer, ITEM_MALFORMED, 0, data, len);
}

static void exchange(struct mseries_spi *spi, const u8 *mosi, u8 *miso, size_t len)
{
	struct panel *panel = &spi->ms.panel;
	bool busy = panel->opt.busy || panel->rx.stalled_until > panel->clock.now;

	if (!panel_running(panel) || !panel->opt.cable_in) {
		panel->count.unheard += len;
		memset(miso, panel->opt.miso_low ? 0x00 : 0xff, len);
	} else if (spi->mode != BUS_MODE || spi->bits != BUS_BITS || spi->hz > BUS_MAX_HZ) {
		malformed(panel, mosi, len);
	} else if (len == 2 && mosi[0] == READ_BUSY) {
		panel->count.busy_reads++;
		miso[1] = busy;
	} else if (busy) {
		panel->count.overlapped++;
		panel_note(panel, "busy, and the host sends");
	} else if (len == 1 + TOUCH_LEN && mosi[0] == READ_TOUCH) {
		panel->count.touch_reads++;
		memcpy(miso + 1, spi->touch, TOUCH_LEN);
		if (!panel->opt.touch_kept)
			memset(spi->touch, 0, TOUCH_LEN);
	} else if (is_command(mosi, len)) {
		run_command(panel, mosi, len);
	} else {
		malformed(panel, mosi, len);
	}
}

static void receive(struct panel *panel, const u8 *data, size_t len)
{
	struct mseries_spi *spi = to_spi(panel);
	struct buffer *records = &spi->records;

	panel->count.rx_bytes += len;
	buffer_add(records, data, len);
	while (records->len >= RECORD_HEAD) {
		const u8 *record = (const u8 *)records->data;
		u8 *answer;

		len = get_be(record + 6, 2);
		if (records->len < RECORD_HEAD + len)
			break;
		spi->mode = record[0];
		spi->bits = record[1];
		spi->hz = min64(get_be(record + 2, 4), INT_MAX);
		answer = zalloc(1 + len);
		answer[0] = RECORD_DATA;
		exchange(spi, record + RECORD_HEAD, answer + 1, len);
		to_host(panel, answer, 1 + len);
		free(answer);
		buffer_consume(records, RECORD_HEAD + len);
	}
}

static void send_touch(struct panel *panel, int x, int y)
{
	u8 *touch = to_spi(panel)->touch;

	touch[0] = 0x41;
	put_be(touch + 1, 2, x);
	put_be(touch + 3, 2, y);
	panel->count.events++;
	observe_item(panel->observer, ITEM_EVENT, touch[0], touch, TOUCH_LEN);
	if (panel->opt.cable_in)
		to_host(panel, &(u8){ RECORD_INT }, 1);
}

static bool get(struct panel *panel, struct request *req, const char *name)
{
	struct mseries_spi *spi = to_spi(panel);
	const struct field fields[] = {
		{ "spi_mode", spi->mode },
		{ "spi_bits", spi->bits },
		{ "spi_hz", spi->hz },
		{}
	};

	return result_field(req, fields, name) || mseries_get(panel, req, name);
}

static void describe(struct panel *panel, struct buffer *out, enum item kind, const u8 *data,
		     size_t len)
{
	struct command cmd;

	if (kind != ITEM_FRAME) {
		mseries_describe(panel, out, kind, data, len);
		return;
	}
	cmd = command_of(data, len);
	mseries_describe_command(out, &cmd);
}

static void reset(struct panel *panel)
{
	memset(to_spi(panel)->touch, 0, TOUCH_LEN);
	mseries_reset(to_mseries(panel));
}

static void destroy(struct panel *panel)
{
	buffer_free(&to_spi(panel)->records);
	screen_destroy(&to_mseries(panel)->screen);
}

const struct family mseries_spi_family = {
	.name = "mseries-spi",
	.size = sizeof(struct mseries_spi),
	.baud = 19200,
	.verbs = mseries_verbs,
	.receive = receive,
	.destroy = destroy,
	.reset = reset,
	.send_touch = send_touch,
	.get = get,
	.describe = describe,
	.draw = mseries_draw,
};
