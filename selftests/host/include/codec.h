/* SPDX-License-Identifier: GPL-2.0-only */
/* Drives the codecs without a kernel, and judges what they send. */
#ifndef CODEC_H
#define CODEC_H

#include "proto/proto.h"

#define FIRST_FRAMING	SMARTLCD_FRAMING_BASIC
#define LAST_FRAMING	SMARTLCD_FRAMING_CRC

#define DATA(text)	.data = (u8 *)(text), .len = sizeof(text) - 1
/* What follows the verb initialises arg[], or names members. */
#define CMD(name, ...)	{ .verb = SMARTLCD_##name, .count = 1, .arg = { __VA_ARGS__ } }
#define VP_CMD(name, at, units, ...) \
	{ .verb = SMARTLCD_##name, .address = (at), .count = (units), __VA_ARGS__ }
#define SHAPE(name, ...)	.verb = SMARTLCD_DRAW, .count = 1, \
				.shape = { .type = SMARTLCD_SHAPE_##name, __VA_ARGS__ }

/* vectors.c */
struct vector {
	const struct smartlcd_proto *proto;
	u8 framing;
	char meaning[96];
	u8 bytes[64];
	size_t len;
};

/* The rows of vectors.tsv for one direction, ending with one whose @len is 0. */
const struct vector *load_vectors(bool from_panel);

/* receiver.c */
#define MAX_RECEIVED	64

struct received {
	struct smartlcd_msg msg;	/* its @data points below */
	u8 data[SMARTLCD_FRAME_MAX];
};

struct receiver {
	const struct smartlcd_proto *proto;
	struct smartlcd_params params;
	struct smartlcd_stream stream;
	u8 buf[SMARTLCD_STREAM_MAX];
	unsigned int noise;		/* junk and bad frames */
	unsigned int count;		/* everything else */
	struct received got[MAX_RECEIVED];
};

void receiver_init(struct receiver *rx, const struct smartlcd_proto *proto, unsigned int framing);
void receive(struct receiver *rx, const void *bytes, size_t len);
void receive_timeout(struct receiver *rx);
bool same_message(const struct smartlcd_msg *a, const struct smartlcd_msg *b);

/* model.c: a TOPWAY panel's memory. It shares no code with the driver. */
struct model {
	u8 vp[0x90000];
	u8 flash[SMARTLCD_FLASH_SIZE];
	unsigned int framing;
	unsigned int frames;
	size_t wire_bytes;
	size_t stored_bytes;
};

/* Puts @body, a code and its parameters, in an envelope. Returns the frame's length. */
size_t wrap(unsigned int framing, const void *body, size_t len, u8 *frame);
/* The length of the frame that a panel finds at @bytes, or 0. */
size_t unwrap(unsigned int framing, const u8 *bytes, size_t len, const u8 **body, size_t *body_len);
/*
 * Checks @cmd, and encodes and carries out each of its frames. Returns the codec's
 * error, or -EPROTO for a frame that is malformed or could be taken for two.
 */
int model_send(struct model *model, const struct smartlcd_cmd *cmd, u32 max_payload,
	       u32 max_bitmap);

#endif
