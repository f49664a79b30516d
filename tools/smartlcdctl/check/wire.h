/* SPDX-License-Identifier: GPL-2.0-only */
/* A check's exchanges with a panel, and what it says about them. Both go into the report. */
#ifndef SMARTLCDCTL_CHECK_WIRE_H
#define SMARTLCDCTL_CHECK_WIRE_H

#include "port.h"

/* Beyond the time on the wire. The second is the driver's default timeout_ms. */
#define SEARCH_MS	250
#define ANSWER_MS	500

#define HEARD_MAX	4096

struct wire {
	struct port *port;
	FILE *report;		/* or NULL */
	u32 baud;
	s64 now_us;
	bool interrupted;
	bool failed;		/* a finding was VERDICT_FAILED */
	bool echoes;		/* our own bytes have come back */
	size_t total;		/* bytes heard in earlier exchanges, less the echoes */
	size_t requests;	/* those of them that ask for a YMODEM upload */

	/* The present exchange: what was sent, and all that has come since. */
	struct record sent;
	size_t heard_len;
	u8 heard[HEARD_MAX];
	bool echo_removed;
};

enum verdict {
	VERDICT_OK,
	VERDICT_DIFFERS,	/* from the manual, in a way that the driver allows for */
	VERDICT_FAILED,
	VERDICT_UNTRIED,
};

void wire_set_rate(struct wire *wire, u32 baud);
s64 wire_time_us(const struct wire *wire, size_t bytes);
/* Begins an exchange. */
void wire_send(struct wire *wire, const void *bytes, size_t len);
/* Waits for more of an answer that is allowed @ms. Returns false once they have run out. */
bool wire_listen(struct wire *wire, u32 ms);
/* How much of @heard is the panel's: the rest may be an echo that is still arriving. */
size_t wire_answer_len(const struct wire *wire);
/* Lets @ms pass. */
void wire_rest(struct wire *wire, u32 ms);
bool wire_interrupted(struct wire *wire);

void say(struct wire *wire, const char *format, ...) __attribute__((format(printf, 2, 3)));
void judge(struct wire *wire, enum verdict verdict, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

#endif
