// SPDX-License-Identifier: GPL-2.0-only
#include "ymodem.h"

enum { SOH = 0x01, STX = 0x02, EOT = 0x04, ACK = 0x06, NAK = 0x15, CAN = 0x18, WANT_CRC = 'C' };

#define CODE		0x96	/* what faults know this traffic by */
#define BLOCK_OVERHEAD	5
#define SILENT_POLLS	10

static void answer(struct ymodem *ym, u8 byte)
{
	ym->panel->count.naks += byte == NAK;
	panel_send(ym->panel, ITEM_ACK, CODE, &byte, 1);
}

static void ask_after(struct ymodem *ym, int polls)
{
	panel_timer_after(ym->panel, &ym->ask_timer,
			  (s64)polls * ym->panel->opt.ymodem_poll * MSEC);
}

static void ask(struct ymodem *ym)
{
	ym->phase = YMODEM_ASKING;
	answer(ym, WANT_CRC);
	ask_after(ym, 1);
}

static void ask_due(struct timer *timer)
{
	ask(container_of(timer, struct ymodem, ask_timer));
}

static void give_up(struct timer *timer)
{
	struct ymodem *ym = container_of(timer, struct ymodem, patience_timer);

	ym->phase = YMODEM_DEAD;
	ym->ask_timer.due = 0;
	panel_note(ym->panel, "upload timed out: only a power cycle helps");
}

static void made_progress(struct ymodem *ym)
{
	panel_timer_after(ym->panel, &ym->patience_timer, ym->panel->opt.ymodem_timeout * MSEC);
}

void ymodem_init(struct ymodem *ym, struct panel *panel, struct drive *drive)
{
	ym->panel = panel;
	ym->drive = drive;
	ym->ask_timer.fire = ask_due;
	ym->patience_timer.fire = give_up;
}

void ymodem_destroy(struct ymodem *ym)
{
	buffer_free(&ym->content);
}

void ymodem_reset(struct ymodem *ym)
{
	ym->phase = YMODEM_IDLE;
}

static void start_over(struct ymodem *ym)
{
	ym->phase = YMODEM_ASKING;
	ym->cans = 0;
	ask_after(ym, 1);
}

void ymodem_start(struct ymodem *ym)
{
	buffer_free(&ym->content);
	start_over(ym);
	made_progress(ym);
}

/* Whether the bytes from the host are for us, and not commands. */
bool ymodem_has_line(const struct ymodem *ym)
{
	return ym->phase != YMODEM_IDLE && ym->phase != YMODEM_ENDED;
}

const char *ymodem_state(struct ymodem *ym)
{
	if (ym->phase == YMODEM_IDLE)
		return NULL;
	if (ym->phase == YMODEM_ENDED)
		return "uploaded";
	return ym->phase == YMODEM_DEAD ? "dead" : "ymodem";
}

size_t ymodem_received(struct ymodem *ym)
{
	return ym->content.len;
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

void ymodem_scan(struct ymodem *ym, const u8 *data, size_t len, struct unit *unit)
{
	size_t block_len;

	if (!len)
		return;
	*unit = (struct unit){ .kind = ITEM_STRAY, .len = 1, .code = CODE };
	if (ym->phase == YMODEM_DEAD) {
		unit->len = len;
		return;
	}
	if (data[0] == CAN || (data[0] == EOT && ym->phase == YMODEM_RECEIVING))
		unit->kind = ITEM_CONTROL;
	if ((data[0] != SOH && data[0] != STX) || (len >= 3 && (data[1] ^ data[2]) != 0xff))
		return;
	block_len = (data[0] == SOH ? 128 : 1024) + BLOCK_OVERHEAD;
	unit->kind = ITEM_DATA;
	unit->len = len < block_len ? 0 : block_len;
	unit->timeout = SEC;
	unit->timeout_is_idle = true;
}

void ymodem_timed_out(struct ymodem *ym)
{
	if (ym->phase == YMODEM_RECEIVING)
		answer(ym, NAK);
}

static void cancel(struct ymodem *ym)
{
	answer(ym, CAN);
	answer(ym, CAN);
	start_over(ym);
}

static void end_batch(struct ymodem *ym)
{
	answer(ym, ACK);
	ym->phase = YMODEM_ENDED;
	ym->ask_timer.due = 0;
	ym->patience_timer.due = 0;
	if (!ym->panel->opt.quirks.reset_after_upload)
		panel_restart(ym->panel);
}

/* The header holds the name, a NUL and the size in decimal. An empty name ends the batch. */
static void receive_header(struct ymodem *ym, const u8 *data, size_t len)
{
	char header[1024 + 2] = {}, *digits, *end;
	u64 announced;

	memcpy(header, data, len);
	if (!header[0]) {
		end_batch(ym);
		return;
	}
	digits = strchr(header, '\0') + 1;
	announced = strtoull(digits, &end, 10);
	if (announced > DRIVE_FILE_MAX || strlen(header) >= sizeof(ym->name)) {
		cancel(ym);
		return;
	}
	memcpy(ym->name, header, sizeof(ym->name));
	ym->size = end == digits ? SIZE_MAX : announced;
	buffer_free(&ym->content);
	ym->phase = YMODEM_RECEIVING;
	ym->next_block = 1;
	answer(ym, ACK);
	answer(ym, WANT_CRC);
}

static void receive_block(struct ymodem *ym, const u8 *block, size_t len, bool refuse)
{
	const u8 *data = block + 3;
	u8 number = block[1];

	len -= BLOCK_OVERHEAD;
	if (refuse || crc16_xmodem(data, len) != get_be(data + len, 2)) {
		ym->panel->count.malformed += !refuse;
		answer(ym, NAK);
		return;
	}
	made_progress(ym);
	ym->eots = 0;
	if (ym->phase == YMODEM_RECEIVING && number == ym->next_block &&
	    ym->content.len < DRIVE_FILE_MAX) {
		buffer_add(&ym->content, data,
			   len < ym->size - ym->content.len ? len : ym->size - ym->content.len);
		ym->next_block++;
		answer(ym, ACK);
	} else if (ym->phase == YMODEM_RECEIVING && number == (u8)(ym->next_block - 1) &&
		   ym->content.len) {
		/* The sender missed our ACK. */
		answer(ym, ACK);
	} else if (!number) {
		receive_header(ym, data, len);
	} else {
		cancel(ym);
	}
}

static void receive_eot(struct ymodem *ym)
{
	int eot_answer = ym->panel->opt.quirks.eot_answer;

	if (eot_answer == EOT_ACK && ++ym->eots < ym->panel->opt.ymodem_eots) {
		panel_send(ym->panel, ITEM_ACK, CODE, (u8[]){ NAK }, 1);
	} else if ((ym->size != SIZE_MAX && ym->content.len < ym->size) ||
		   !drive_store(ym->drive, ym->name, ym->content.data, ym->content.len)) {
		cancel(ym);
	} else {
		ym->panel->count.uploads++;
		if (eot_answer == EOT_ACK)
			answer(ym, ACK);
		if (eot_answer == EOT_NONE)
			start_over(ym);
		else
			ask(ym);
	}
}

void ymodem_execute(struct ymodem *ym, const u8 *data, const struct unit *unit, bool refuse)
{
	bool is_can = unit->kind == ITEM_CONTROL && data[0] == CAN;

	ym->cans = is_can ? ym->cans + 1 : 0;
	if (is_can && ym->cans == 2) {
		ym->panel->count.cancels++;
		ym->phase = YMODEM_ASKING;
		ask_after(ym, 1);
	} else if (unit->kind == ITEM_DATA) {
		receive_block(ym, data, unit->len, refuse);
	} else if (unit->kind == ITEM_CONTROL && !is_can) {
		receive_eot(ym);
	}
	if (ym->phase == YMODEM_RECEIVING && unit->kind != ITEM_STRAY)
		ask_after(ym, SILENT_POLLS);
}
