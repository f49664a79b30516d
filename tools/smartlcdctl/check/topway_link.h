/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * TOPWAY commands for a check, one at a time and with a rest before each. This
 * assumes less of a panel than the driver's codec, whose assumptions it tries.
 */
#ifndef SMARTLCDCTL_CHECK_TOPWAY_LINK_H
#define SMARTLCDCTL_CHECK_TOPWAY_LINK_H

#include "examiner.h"

#define TOPWAY_UNUSED		0x00
#define TOPWAY_VERSION		0x31
#define TOPWAY_GET_PAGE		0x32
#define TOPWAY_REGISTER_READ	0x3c
#define TOPWAY_N16_WRITE	0x3d
#define TOPWAY_N16_READ		0x3e
#define TOPWAY_SET_PAGE		0x70
#define TOPWAY_RUN_WRITE	0x82
#define TOPWAY_RUN_READ		0x83

struct question {
	u8 body[16];		/* the code and its parameters */
	size_t len;
	size_t reply_len;	/* bytes after the code; 0 if there is no reply, or it is text */
	unsigned int repeats;	/* further copies, back to back */
	bool linger;		/* how it is acknowledged is unknown, so hear everything out */
	u32 ms;			/* 0 for ANSWER_MS */
};

struct answer {
	unsigned int replies;
	unsigned int acks;
	unsigned int naks;
	unsigned int stray;
	bool ack_first;
	u8 data[32];		/* of the last reply, and a NUL */
};

struct answer topway_ask(struct subject *subject, const struct question *question);
/* Asks once more after silence, which may have been noise. */
struct answer topway_insist(struct subject *subject, const struct question *question);
/* Sends bytes that mean nothing, and so end a frame that the panel has begun. */
void topway_pad(struct subject *subject, size_t bytes);
bool topway_find(struct subject *subject, bool unwedge);

#endif
