/* SPDX-License-Identifier: GPL-2.0-only */
/* The three TOPWAY framings, and what the panel sends in them. */
#ifndef SIM_TOPWAY_FRAME_H
#define SIM_TOPWAY_FRAME_H

#include "model.h"

#define FRAME_START	0xaa
#define TAIL_LEN	4
/* About twice the longest legal frame. */
#define BASIC_MAX	4096

enum {
	EVENT_RELEASE	= 0x72,
	EVENT_TOUCH	= 0x73,
	EVENT_VARIABLE	= 0x77,
	EVENT_KEY_UP	= 0x78,
	EVENT_KEY_DOWN	= 0x79,
};

extern const u8 frame_tail[TAIL_LEN];

u16 crc16_modbus(const u8 *data, size_t len);
size_t topway_header_len(struct topway *tw);
size_t topway_params_len(struct topway *tw, size_t frame_len);
void topway_send(struct topway *tw, enum item kind, u8 code, const void *params, size_t len);
void topway_send_pair(struct topway *tw, u8 code, int first, int second);
void topway_report(struct topway *tw, u32 address);

#endif
