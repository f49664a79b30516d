/* SPDX-License-Identifier: GPL-2.0-only */
/* Bytes on their way to the line, and the time that they take. */
#ifndef SMARTLCD_WIRE_H
#define SMARTLCD_WIRE_H

#include "env.h"

/**
 * struct smartlcd_wire - the sending side of the line
 * @env: the host
 * @baud: the line's rate, which the host keeps up to date
 * @tx: whole frames, of which the line has not yet taken @start to @end. NULL while idle
 * @start: see @tx
 * @end: see @tx
 * @size: of @tx
 * @echo_from: where in @tx the @echo that is awaited begins
 * @echoed: how far it has come
 * @newest: where the last frame begins. An event may come before its echo too
 * @idle_at: when the wire will have carried all that was sent. Most ttys cannot
 *	say, as USB adapters and ptys take bytes long before they are sent
 * @want_baud: a rate that the host is to change to, or 0
 * @want_flush: the host is to drop what the line still holds
 * @echo: the line hands our bytes back, so @tx is kept until it has
 * @garbled: that echo differs from what was sent
 */
struct smartlcd_wire {
	struct smartlcd_env *env;
	u32 baud;
	u8 *tx;
	size_t start;
	size_t end;
	size_t size;
	size_t echo_from;
	size_t echoed;
	size_t newest;
	ktime_t idle_at;
	u32 want_baud;
	bool want_flush;
	bool echo;
	bool garbled;
};

/* Nothing that a panel sends unasked shares this many bytes with the start of a command. */
#define SMARTLCD_ECHO_PROOF	4

void smartlcd_wire_free(struct smartlcd_wire *wire);
s64 smartlcd_wire_ns(const struct smartlcd_wire *wire, u32 bytes);
u32 smartlcd_wire_bytes(const struct smartlcd_wire *wire, u32 ms);
u8 *smartlcd_wire_reserve(struct smartlcd_wire *wire, size_t len);
void smartlcd_wire_commit(struct smartlcd_wire *wire, size_t len, u32 cost);
bool smartlcd_wire_push(struct smartlcd_wire *wire);
bool smartlcd_wire_is_stuck(struct smartlcd_wire *wire);
size_t smartlcd_wire_cancel_echo(struct smartlcd_wire *wire, u8 byte,
				 u8 foreign[SMARTLCD_ECHO_PROOF]);
void smartlcd_wire_forget_echo(struct smartlcd_wire *wire);
void smartlcd_wire_reset(struct smartlcd_wire *wire);
void smartlcd_wire_discard(struct smartlcd_wire *wire);
void smartlcd_wire_set_baud(struct smartlcd_wire *wire, u32 baud);

static inline bool smartlcd_wire_is_empty(const struct smartlcd_wire *wire)
{
	return wire->start == wire->end;
}

static inline bool smartlcd_wire_awaits_echo(const struct smartlcd_wire *wire)
{
	return wire->echo && wire->echoed < wire->end;
}

static inline bool smartlcd_wire_is_adjusting(const struct smartlcd_wire *wire)
{
	return wire->want_baud || wire->want_flush;
}

/* The host has done what @baud and @flush, as it found them, asked. */
static inline void smartlcd_wire_adjusted(struct smartlcd_wire *wire, u32 baud, bool flush)
{
	if (flush)
		wire->want_flush = false;
	if (wire->want_baud == baud)
		wire->want_baud = 0;
}

#endif
