/* SPDX-License-Identifier: GPL-2.0-only */
/* The options. Those of both families exist, whichever is simulated. */
#ifndef SIM_CORE_OPTIONS_H
#define SIM_CORE_OPTIONS_H

#include "quirks.h"

#define OPTION_TEXT_SIZE	128

/* The order of each enum follows its choices in options.c. */
enum { FRAMING_BASIC, FRAMING_LENGTH, FRAMING_CRC };
enum { READ_ACK_AFTER, READ_ACK_BEFORE, READ_ACK_NONE };
enum { SET_CURRENT, SET_EARLY, SET_V5 };
enum { BAUD_FOLLOW, BAUD_IGNORE, BAUD_REFUSE };

struct options {
	int baud, pace, host_baud, latency, rx_buffer, busy, packet_timeout;
	int power, cable_in, boot_time, boot_junk, seed;
	int framing, acks, read_ack, parse_implied, command_set, boot_handshake;
	int page_stall, flash_time, baud_ack_new, baud_change, baud_persist;
	int battery_flat, timer_tick, ymodem_poll, ymodem_timeout, ymodem_eots;
	int picture_time, pictures, command_time, miso_low, touch_kept;
	char firmware[OPTION_TEXT_SIZE], password[OPTION_TEXT_SIZE];
	struct quirks quirks;
};

void options_init(struct options *opt);
bool option_set(struct options *opt, struct request *req, const char *name);
bool option_get(struct options *opt, struct request *req, const char *name);
void options_help(void);

#endif
