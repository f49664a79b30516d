/* SPDX-License-Identifier: GPL-2.0-only */
/* The TOPWAY commands. */
#ifndef SIM_TOPWAY_COMMAND_H
#define SIM_TOPWAY_COMMAND_H

#include "frame.h"

/* How many parameter bytes follow the fixed ones. */
enum shape {
	FIXED,
	STRING,		/* up to and including a NUL */
	BYTES,		/* as many as the last two fixed bytes say */
	WORDS,		/* twice as many */
	VALUES,		/* the last fixed byte counts variables at the address */
};

struct call;

struct command {
	u8 code;
	const char *name;
	/* Returns false, having changed nothing, to refuse. */
	bool (*run)(struct call *call);
	u8 fixed;
	u8 shape;
	u8 types;		/* of the variable whose address comes first */
	u8 missing_from;	/* the newest command set that lacks it, or 0 */
};

/* One command as it runs. */
struct call {
	struct topway *tw;
	const struct command *command;
	const u8 *params;
	size_t len;
	u32 address;		/* the first four parameter bytes */

	struct buffer reply;
	int work_ms;		/* before the ack */
	int deaf_ms;		/* for which it does not listen */
	bool ignored;		/* it gets no answer at all */
	void (*after_ack)(struct call *call);
	int baud;		/* to change to */
};

static inline void call_reply(struct call *call, const void *data, size_t len)
{
	buffer_add(&call->reply, data, len);
}

static inline bool has_key(const struct call *call)
{
	return call->address == 0x55aa5aa5;
}

/* config.c, variables.c and storage.c: a table of commands each */
extern const struct command config_commands[], vp_commands[], storage_commands[];

void send_handshake(struct topway *tw);
bool bitmap_store(struct topway *tw, const u8 *data, size_t len);

/* command.c */
const struct command *topway_command(u8 code);
void topway_run_frame(struct topway *tw, const u8 *data, const struct unit *unit, bool refuse);
void topway_run_data(struct topway *tw, const u8 *data, const struct unit *unit, bool refuse);

#endif
