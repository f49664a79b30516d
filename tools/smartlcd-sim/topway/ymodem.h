/* SPDX-License-Identifier: GPL-2.0-only */
/* The YMODEM receiver that command 0x96 starts. */
#ifndef SIM_TOPWAY_YMODEM_H
#define SIM_TOPWAY_YMODEM_H

#include "drive.h"
#include "../core/panel.h"

struct ymodem {
	struct panel *panel;
	struct drive *drive;

	enum { YMODEM_IDLE, YMODEM_ASKING, YMODEM_RECEIVING, YMODEM_DEAD, YMODEM_ENDED } phase;
	char name[FILE_NAME_SIZE];
	struct buffer content;
	size_t size;		/* SIZE_MAX if the header gave none */
	u8 next_block;
	int eots, cans;
	struct timer ask_timer, patience_timer;
};

void ymodem_init(struct ymodem *ym, struct panel *panel, struct drive *drive);
void ymodem_destroy(struct ymodem *ym);
void ymodem_reset(struct ymodem *ym);
void ymodem_start(struct ymodem *ym);
bool ymodem_has_line(const struct ymodem *ym);
const char *ymodem_state(struct ymodem *ym);
size_t ymodem_received(struct ymodem *ym);
void ymodem_scan(struct ymodem *ym, const u8 *data, size_t len, struct unit *unit);
void ymodem_timed_out(struct ymodem *ym);
void ymodem_execute(struct ymodem *ym, const u8 *data, const struct unit *unit, bool refuse);

#endif
