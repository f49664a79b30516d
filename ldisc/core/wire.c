// SPDX-License-Identifier: GPL-2.0-only
#include <linux/mm.h>
#include <linux/slab.h>

#include "wire.h"

#define BITS_PER_CHAR	10
/* The least that is allocated: the longest frame, behind a burst of others. */
#define MIN_SIZE	4096

/* A frame may hold a password. */
void smartlcd_wire_free(struct smartlcd_wire *wire)
{
	kvfree_sensitive(wire->tx, wire->size);
	wire->tx = NULL;
	wire->size = 0;
}

/* A line that is hung up has no rate, but time must still pass. */
static u32 rate(const struct smartlcd_wire *wire)
{
	return wire->baud ?: 9600;
}

s64 smartlcd_wire_ns(const struct smartlcd_wire *wire, u32 bytes)
{
	return div_u64((u64)bytes * BITS_PER_CHAR * NSEC_PER_SEC, rate(wire));
}

u32 smartlcd_wire_bytes(const struct smartlcd_wire *wire, u32 ms)
{
	return div_u64((u64)rate(wire) * ms, BITS_PER_CHAR * MSEC_PER_SEC);
}

/* Room for @len more bytes, which count as sent only once they are committed. */
u8 *smartlcd_wire_reserve(struct smartlcd_wire *wire, size_t len)
{
	size_t done = wire->echo ? min(wire->echo_from, wire->start) : wire->start;
	size_t size = max3(wire->end - done + len, wire->size, (size_t)MIN_SIZE);
	u8 *tx;

	if (wire->tx && wire->end + len <= wire->size)
		return wire->tx + wire->end;

	tx = kvmalloc(size, GFP_KERNEL);
	if (!tx)
		return NULL;
	if (wire->tx)
		memcpy(tx, wire->tx + done, wire->end - done);
	smartlcd_wire_free(wire);
	wire->tx = tx;
	wire->size = size;
	wire->start -= done;
	wire->end -= done;
	wire->echoed -= min(wire->echoed, done);
	wire->echo_from -= min(wire->echo_from, done);
	wire->newest -= min(wire->newest, done);
	return tx + wire->end;
}

/* @cost is how many bytes' time the line is busy for, which a long reply makes more than @len. */
void smartlcd_wire_commit(struct smartlcd_wire *wire, size_t len, u32 cost)
{
	wire->garbled &= smartlcd_wire_awaits_echo(wire);
	wire->newest = wire->end;
	wire->end += len;
	wire->idle_at = max(wire->idle_at, wire->env->now) + smartlcd_wire_ns(wire, cost);
}

/* Wiped for the same reason as in smartlcd_wire_free(). */
static void clear(struct smartlcd_wire *wire)
{
	if (wire->end)
		memzero_explicit(wire->tx, wire->end);
	wire->start = 0;
	wire->end = 0;
	wire->echo_from = 0;
	wire->echoed = 0;
}

/* Gives the line what it will take. Returns whether that was everything. */
bool smartlcd_wire_push(struct smartlcd_wire *wire)
{
	struct smartlcd_env *env = wire->env;
	size_t taken;

	if (smartlcd_wire_is_empty(wire))
		return true;
	if (smartlcd_wire_is_adjusting(wire))
		return false;

	taken = env->ops->write(env, wire->tx + wire->start, wire->end - wire->start);
	wire->start += taken;
	env->stats[SMARTLCD_STAT_TX_BYTES] += taken;
	if (!smartlcd_wire_is_empty(wire))
		return false;
	if (!smartlcd_wire_awaits_echo(wire))
		clear(wire);
	return true;
}

/* Awaits only the echo of what the line has not taken yet. */
void smartlcd_wire_forget_echo(struct smartlcd_wire *wire)
{
	wire->echo_from = wire->start;
	wire->echoed = wire->start;
	if (smartlcd_wire_is_empty(wire))
		clear(wire);
}

/*
 * Takes a byte that came while an echo is awaited. An event may come first, and start as
 * the echo does: returns how many bytes, this one or earlier ones, have proved to be @foreign.
 */
size_t smartlcd_wire_cancel_echo(struct smartlcd_wire *wire, u8 byte,
				 u8 foreign[SMARTLCD_ECHO_PROOF])
{
	size_t count = 0;

	if (wire->echoed == wire->newest)
		wire->echo_from = wire->echoed;
	if (byte != wire->tx[wire->echoed] && !wire->garbled) {
		wire->garbled = wire->echoed - wire->echo_from >= SMARTLCD_ECHO_PROOF;
		if (!wire->garbled) {
			count = wire->echoed - wire->echo_from;
			memcpy(foreign, wire->tx + wire->echo_from, count);
			wire->echoed = wire->echo_from;
			if (byte != wire->tx[wire->echoed]) {
				foreign[count] = byte;
				return count + 1;
			}
		}
	}
	if (++wire->echoed == wire->end && smartlcd_wire_is_empty(wire))
		clear(wire);
	return count;
}

/* Meaningful once the wire should have been idle for a while. */
bool smartlcd_wire_is_stuck(struct smartlcd_wire *wire)
{
	return !smartlcd_wire_is_empty(wire) || wire->env->ops->is_sending(wire->env);
}

/* The line has gone, and with it whatever was asked of it. */
void smartlcd_wire_reset(struct smartlcd_wire *wire)
{
	clear(wire);
	wire->idle_at = wire->env->now;
	wire->want_baud = 0;
	wire->want_flush = false;
}

void smartlcd_wire_discard(struct smartlcd_wire *wire)
{
	clear(wire);
	wire->idle_at = wire->env->now;
	wire->want_flush = true;
	wire->env->ops->adjust(wire->env);
}

void smartlcd_wire_set_baud(struct smartlcd_wire *wire, u32 baud)
{
	if (!wire->want_baud && baud == wire->baud)
		return;
	wire->want_baud = baud;
	wire->env->ops->adjust(wire->env);
}
