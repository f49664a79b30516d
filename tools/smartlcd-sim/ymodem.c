// SPDX-License-Identifier: GPL-2.0-only
/* The YMODEM receiver that command 0x96 starts. */
#include "topway.h"

enum { SOH = 0x01, STX = 0x02, EOT = 0x04, ACK = 0x06, NAK = 0x15, CAN = 0x18, WANT_CRC = 'C' };

#define CODE		0x96	/* what faults know this traffic by */
#define BLOCK_OVERHEAD	5
#define SILENT_POLLS	10

static enum { IDLE, ASKING, RECEIVING, DEAD } phase;
static char name[sizeof(drive[0].name)];
static struct buffer content;
static size_t size;		/* SIZE_MAX if the header gave none */
static u8 next_block;
static int eots, cans;

static void ask(void);
static void give_up(void);

static struct timer ask_timer = { .fire = ask };
static struct timer patience_timer = { .fire = give_up };

static void answer(u8 byte)
{
	count.naks += byte == NAK;
	tx_send(ITEM_ACK, CODE, &byte, 1);
}

static void ask_after(int polls)
{
	timer_set(&ask_timer, sim.now + (s64)polls * opt.ymodem_poll * MSEC);
}

static void ask(void)
{
	phase = ASKING;
	answer(WANT_CRC);
	ask_after(1);
}

static void give_up(void)
{
	phase = DEAD;
	ask_timer.due = 0;
	view_note("upload timed out: only a power cycle helps");
}

static void made_progress(void)
{
	timer_set(&patience_timer, sim.now + opt.ymodem_timeout * MSEC);
}

void ymodem_reset(void)
{
	phase = IDLE;
}

static void start_over(void)
{
	phase = ASKING;
	cans = 0;
	ask_after(1);
}

void ymodem_start(void)
{
	buffer_free(&content);
	start_over();
	made_progress();
}

const char *ymodem_state(void)
{
	if (phase == IDLE)
		return NULL;
	return phase == DEAD ? "dead" : "ymodem";
}

size_t ymodem_received(void)
{
	return content.len;
}

static u16 crc16_xmodem(const u8 *data, size_t len)
{
	u16 crc = 0;

	while (len--) {
		crc ^= *data++ << 8;
		for (int bit = 0; bit < 8; bit++)
			crc = crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0);
	}
	return crc;
}

void ymodem_scan(const u8 *data, size_t len, struct unit *unit)
{
	size_t block_len;

	if (!len)
		return;
	*unit = (struct unit){ .kind = ITEM_STRAY, .len = phase == DEAD ? len : 1, .code = CODE };
	if (phase == DEAD)
		return;
	if (data[0] == CAN || (data[0] == EOT && phase == RECEIVING))
		unit->kind = ITEM_CONTROL;
	if ((data[0] != SOH && data[0] != STX) || (len >= 3 && (data[1] ^ data[2]) != 0xff))
		return;
	block_len = (data[0] == SOH ? 128 : 1024) + BLOCK_OVERHEAD;
	unit->kind = ITEM_DATA;
	unit->len = len < block_len ? 0 : block_len;
	unit->timeout = SEC;
	unit->timeout_is_idle = true;
}

void ymodem_timed_out(void)
{
	if (phase == RECEIVING)
		answer(NAK);
}

static void cancel(void)
{
	answer(CAN);
	answer(CAN);
	start_over();
}

/* The header holds the name, a NUL and the size in decimal. An empty name ends the batch. */
static void receive_header(const u8 *data, size_t len)
{
	char header[1024 + 2] = {}, *digits, *end;
	u64 announced;

	memcpy(header, data, len);
	if (!header[0]) {
		answer(ACK);
		panel_restart();
		return;
	}
	digits = strchr(header, '\0') + 1;
	announced = strtoull(digits, &end, 10);
	if (announced > DRIVE_FILE_MAX || strlen(header) >= sizeof(name)) {
		cancel();
		return;
	}
	memcpy(name, header, sizeof(name));
	size = end == digits ? SIZE_MAX : announced;
	buffer_free(&content);
	phase = RECEIVING;
	next_block = 1;
	answer(ACK);
	answer(WANT_CRC);
}

static void receive_block(const u8 *block, size_t len, bool refuse)
{
	const u8 *data = block + 3;
	u8 number = block[1];

	len -= BLOCK_OVERHEAD;
	if (refuse || crc16_xmodem(data, len) != get_be(data + len, 2)) {
		count.malformed += !refuse;
		answer(NAK);
		return;
	}
	made_progress();
	eots = 0;
	if (phase == RECEIVING && number == next_block && content.len < DRIVE_FILE_MAX) {
		buffer_add(&content, data, len < size - content.len ? len : size - content.len);
		next_block++;
		answer(ACK);
	} else if (phase == RECEIVING && number == (u8)(next_block - 1) && content.len) {
		/* The sender missed our ACK. */
		answer(ACK);
	} else if (!number) {
		receive_header(data, len);
	} else {
		cancel();
	}
}

static void receive_eot(void)
{
	if (++eots < opt.ymodem_eots) {
		tx_send(ITEM_ACK, CODE, (u8[]){ NAK }, 1);
	} else if ((size != SIZE_MAX && content.len < size) ||
		   !drive_store(name, content.data, content.len)) {
		cancel();
	} else {
		count.uploads++;
		answer(ACK);
		ask();
	}
}

void ymodem_execute(const u8 *data, const struct unit *unit, bool refuse)
{
	bool is_can = unit->kind == ITEM_CONTROL && data[0] == CAN;

	cans = is_can ? cans + 1 : 0;
	if (is_can && cans == 2) {
		count.cancels++;
		phase = ASKING;
		ask_after(1);
	} else if (unit->kind == ITEM_DATA) {
		receive_block(data, unit->len, refuse);
	} else if (unit->kind == ITEM_CONTROL && !is_can) {
		receive_eot();
	}
	if (phase == RECEIVING && unit->kind != ITEM_STRAY)
		ask_after(SILENT_POLLS);
}
