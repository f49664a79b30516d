/* SPDX-License-Identifier: GPL-2.0-only */
/* A YMODEM sender: batches, 1024-byte blocks and CRC. */
#ifndef SMARTLCDCTL_YMODEM_H
#define SMARTLCDCTL_YMODEM_H

#include "panel.h"
#include "progress.h"

/* With the size and two NULs, this fits a 128-byte header. */
#define YMODEM_MAX_NAME	100

/* A function that returns false has set @why. */
struct ymodem {
	const struct panel *panel;	/* in raw mode */
	struct progress bar;
	int signals;		/* from stop_signals() */
	u32 baud;
	int start_ms;		/* for the receiver to ask for a file */
	int answer_ms;		/* for it to answer a block that has arrived */
	u64 offset;		/* bytes of the present file that it has acknowledged */
	bool refused;		/* a TOPWAY refusal came in place of a request */
	bool asked;		/* a request has come since the last block or its ACK */
	bool silent;		/* the last block drew no answer */
	const char *why;

	/* Two-wire RS-485 hands back the last block, which may hold any answer's byte. */
	u8 echo_start[2];
	size_t echo_len;
	size_t echo_seen;
};

bool ymodem_await_request(struct ymodem *link);
/* Each of these answers a request. A file has arrived once the next request has come. */
bool ymodem_send_file(struct ymodem *link, const char *name, FILE *file, u64 size);
bool ymodem_end_batch(struct ymodem *link);
/* Sends bytes that are not YMODEM, after @ms of quiet, and gives them time to leave. */
void ymodem_send_after(struct ymodem *link, int ms, const u8 *bytes, size_t len);
void ymodem_cancel(struct ymodem *link);

#endif
