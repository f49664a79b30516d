/* SPDX-License-Identifier: GPL-2.0-only */
/* TOPWAY's envelope, for the few commands that the helper sends without the driver. */
#ifndef SMARTLCDCTL_TOPWAY_FRAME_H
#define SMARTLCDCTL_TOPWAY_FRAME_H

#include "io.h"

#define FRAME_HEAD	0xaa
#define FRAME_TAIL	"\xcc\x33\xc3\x3c"
#define FRAME_TAIL_LEN	4
#define FRAME_MAX_BODY	256
#define FRAME_MAX	(3 + FRAME_MAX_BODY + FRAME_TAIL_LEN)

/* The bytes before the body, which is a command's code and its parameters. */
size_t frame_head_len(u32 framing);
size_t frame_put(u32 framing, const u8 *body, size_t len, u8 *frame);
/*
 * A panel that expects a length would read a bare basic frame as the start of a
 * huge one. After this guard, one with a body of @len ends an unused command instead.
 */
size_t frame_put_guard(size_t len, u8 *guard);
/* The length of the body of the whole frame at @bytes, or 0. The body must not hold the tail. */
size_t frame_body_len(u32 framing, const u8 *bytes, size_t len);

#endif
