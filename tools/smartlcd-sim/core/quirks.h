/* SPDX-License-Identifier: GPL-2.0-only */
/* Ways in which a real panel or line may depart from the manuals. */
#ifndef SIM_CORE_QUIRKS_H
#define SIM_CORE_QUIRKS_H

#include "../lib/request.h"

/* The order of each enum follows its choices in quirks.c. */
enum lack { LACK_NONE, LACK_IGNORE, LACK_REFUSE, LACK_ZERO };
enum { ECHO_OFF, ECHO_CLEAN, ECHO_COLLIDE };
enum { EOT_ACK, EOT_C, EOT_NONE };

/* 0 is off, and times are in milliseconds. docs/simulator.md describes each. */
struct quirks {
	int deaf_after_frame, deaf_while_sending, deaf_calibration, deaf_slow, early_ack;
	int echo, garbage, late_start;
	int deaf_page, deaf_flash, stale_page;
	int short_memory, no_successive_read, no_successive_write, no_country;
	int nak_without_acks, reset_after_upload, eot_answer;
	int no_nak;
};

void quirks_set(struct quirks *quirks, struct request *req);
void quirks_list(struct quirks *quirks, struct request *req);
void quirks_help(void);

#endif
