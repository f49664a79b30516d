/* SPDX-License-Identifier: GPL-2.0-only */
/* TOPWAY Smart LCD, command set V6.12. */
#ifndef SMARTLCD_TOPWAY_H
#define SMARTLCD_TOPWAY_H

#include "../proto.h"

#define TOPWAY_HEAD		0xaa
#define TOPWAY_TAIL		0xcc33c33c
#define TOPWAY_TAIL_LEN		4
#define TOPWAY_CRC_TAIL		0xcc33	/* the CRC takes the place of the rest */
/* Not a head, a command, a run in a coded bitmap, or anything in YMODEM. */
#define TOPWAY_FILLER		0x05
#define TOPWAY_MAX_FIELDS	6
#define TOPWAY_STRING_SIZE	128
#define TOPWAY_PATH_SIZE	32
#define TOPWAY_MAX_BRIGHTNESS	63
#define TOPWAY_CODEPAGES	22

/*
 * Fences read one N16 up here, away from where projects start. The vendor's wiki ends the
 * memory at 0x08fdfe, earlier than the manual, and that last one is left for a sentinel.
 */
#define TOPWAY_FENCE_BASE	0x08f000
#define TOPWAY_FENCES		1791

enum topway_code {
	TOPWAY_UNUSED		= 0x00,
	TOPWAY_HANDSHAKE	= 0x30,
	TOPWAY_VERSION		= 0x31,
	TOPWAY_GET_PAGE		= 0x32,
	TOPWAY_REG_WRITE	= 0x3b,
	TOPWAY_REG_READ		= 0x3c,
	TOPWAY_N16_WRITE	= 0x3d,
	TOPWAY_N16_READ		= 0x3e,
	TOPWAY_N16_FILL		= 0x3f,
	TOPWAY_STR_WRITE	= 0x42,
	TOPWAY_STR_READ		= 0x43,
	TOPWAY_N32_WRITE	= 0x44,
	TOPWAY_N32_READ		= 0x45,
	TOPWAY_STR_FILL		= 0x46,
	TOPWAY_N32_FILL		= 0x47,
	TOPWAY_N64_WRITE	= 0x48,
	TOPWAY_N64_READ		= 0x49,
	TOPWAY_N64_FILL		= 0x4a,
	TOPWAY_BITMAP		= 0x4b,
	TOPWAY_BITMAP_CODED	= 0x4c,
	TOPWAY_GRAPH_WRITE	= 0x4d,
	TOPWAY_GRAPH_APPEND	= 0x4e,
	TOPWAY_SCREENSAVER	= 0x5e,
	TOPWAY_BACKLIGHT	= 0x5f,
	TOPWAY_SET_PAGE		= 0x70,
	TOPWAY_TOUCH_BEEP	= 0x79,
	TOPWAY_BUZZER		= 0x7a,
	TOPWAY_FOREGROUND	= 0x7e,
	TOPWAY_BACKGROUND	= 0x7f,
	TOPWAY_RUN_WRITE	= 0x82,
	TOPWAY_RUN_READ		= 0x83,
	TOPWAY_FLASH_WRITE	= 0x90,
	TOPWAY_FLASH_READ	= 0x91,
	TOPWAY_USRBIN_READ	= 0x93,
	TOPWAY_BACKUP		= 0x94,
	TOPWAY_PRELOAD		= 0x95,
	TOPWAY_YMODEM		= 0x96,
	TOPWAY_CHECKSUM		= 0x97,
	TOPWAY_GET_CLOCK	= 0x9b,
	TOPWAY_SET_CLOCK	= 0x9c,
	TOPWAY_SYS_CONFIG	= 0xe0,
	TOPWAY_PROJECT		= 0xe1,
	TOPWAY_FORMAT		= 0xe2,
	TOPWAY_UNLOCK		= 0xe3,
	TOPWAY_CALIBRATE	= 0xe4,
	TOPWAY_CODEPAGE		= 0xe7,
	TOPWAY_FREEZE		= 0xe8,
	TOPWAY_RESET		= 0xee,

	/* From the panel only. 0x79 means one thing each way. */
	TOPWAY_TOUCH_UP		= 0x72,
	TOPWAY_TOUCH_DOWN	= 0x73,
	TOPWAY_VP_CHANGED	= 0x77,
	TOPWAY_KEY_UP		= 0x78,
	TOPWAY_KEY_DOWN		= 0x79,
};

/* What follows the code, and any echo, in a frame from the panel. */
enum topway_reply {
	TOPWAY_NO_REPLY,
	TOPWAY_REPLY_FIXED,	/* reply_len bytes */
	TOPWAY_REPLY_TEXT,	/* up to a NUL */
	TOPWAY_REPLY_REGISTER,	/* address, one byte */
	TOPWAY_REPLY_RUN,	/* address, count, that many numbers */
	TOPWAY_REPLY_STORAGE,	/* as many bytes as were asked for */
	TOPWAY_REPLY_CHECKSUM,	/* path, four bytes */
	TOPWAY_REPLY_VARIABLE,	/* address, a value of its type */
};

/* A big-endian parameter. With @min equal to @max it is a constant and takes no argument. */
struct topway_field {
	u8 width;
	u32 min;
	u32 max;
};

struct topway_row {
	u8 code;
	u8 traits;
	u8 reply;
	u8 reply_len;
	u32 extra_ms:24;
	u32 field_count:8;
	const char *name;
	const struct topway_field *fields;
};

/**
 * struct topway_call - a frame before it is put in its envelope
 * @code: selects the row
 * @arg: one for each of the row's fields that is not a constant
 * @payload: follows the fields
 * @payload_len: bytes at @payload
 * @zeros: follow the payload
 * @units: of the command
 * @unit_len: bytes of payload that one unit takes, or 0 if they share it
 * @reply_len: where the row cannot know it
 */
struct topway_call {
	u8 code;
	u32 arg[TOPWAY_MAX_FIELDS];
	const u8 *payload;
	u32 payload_len;
	u32 zeros;
	u32 units;
	u32 unit_len;
	u32 reply_len;
};

static inline u32 topway_fence_address(u32 nonce)
{
	return TOPWAY_FENCE_BASE + 2 * (nonce % TOPWAY_FENCES);
}

/* table.c */
const struct topway_row *topway_command_row(u8 code);
const struct topway_row *topway_panel_row(u8 code);
const char *topway_code_name(u8 code, bool from_panel);

/* frame.c */
u16 topway_crc(const u8 *bytes, size_t len);
size_t topway_frame(unsigned int framing, const u8 *head, size_t head_len,
		    const struct topway_call *call, u8 *buf);
size_t topway_safe_len(unsigned int framing, const u8 *data, size_t len);

/* encode.c */
int topway_check(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd);
int topway_encode(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd,
		  struct smartlcd_packet *packet);

/* plan.c */
bool topway_is_plain_number(const struct smartlcd_cmd *cmd);
int topway_plan(const struct smartlcd_cmd *cmd, const struct smartlcd_packet *packet,
		u32 max_units, struct topway_call *call);

/* bitmap.c */
int topway_bitmap_piece(unsigned int framing, const struct smartlcd_cmd *cmd,
			const struct smartlcd_packet *packet, struct topway_call *call, u8 *data);

/* parse.c */
size_t topway_parse(struct smartlcd_params *params, const u8 *buf, size_t len, bool rescan,
		    struct smartlcd_msg *msg);

/* probe.c */
enum smartlcd_step topway_ask(struct smartlcd_params *params, enum smartlcd_goal goal, u8 *buf,
			      size_t *len);
enum smartlcd_step topway_hear(struct smartlcd_params *params, const struct smartlcd_msg *msg);
bool topway_framing_is_open(const struct smartlcd_params *params);

#endif
