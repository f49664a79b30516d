// SPDX-License-Identifier: GPL-2.0-only
/* The TOPWAY envelope in its three framings, and the protocol's ops table. */
#include "topway.h"

/* CRC-16/MODBUS */
u16 topway_crc(const u8 *bytes, size_t len)
{
#ifdef SMARTLCD_HAVE_CRC16
	return crc16(0xffff, bytes, len);
#else
	u16 crc = 0xffff;
	int bit;

	while (len--) {
		crc ^= *bytes++;
		for (bit = 0; bit < 8; bit++)
			crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
	}
	return crc;
#endif
}

/* Frames @head, which is the code and the fields, and the payload of @call if there is one. */
size_t topway_frame(unsigned int framing, const u8 *head, size_t head_len,
		    const struct topway_call *call, u8 *buf)
{
	u8 *body = buf + (framing == SMARTLCD_FRAMING_BASIC ? 1 : 3);
	size_t len = head_len;
	u16 crc;

	buf[0] = TOPWAY_HEAD;
	memcpy(body, head, head_len);
	if (call) {
		if (call->payload_len)
			memcpy(body + len, call->payload, call->payload_len);
		len += call->payload_len;
		memset(body + len, 0, call->zeros);
		len += call->zeros;
	}
	smartlcd_put_be(body + len, TOPWAY_TAIL_LEN, TOPWAY_TAIL);

	if (framing == SMARTLCD_FRAMING_CRC) {
		crc = topway_crc(body, len + 2);
		body[len + 2] = crc & 0xff;
		body[len + 3] = crc >> 8;
	}
	len += TOPWAY_TAIL_LEN;
	if (framing != SMARTLCD_FRAMING_BASIC)
		smartlcd_put_be(buf + 1, 2, len);
	return body - buf + len;
}

/*
 * A panel that misses the start of a frame looks for commands in its data.
 * Returns how many bytes of @data can be sent before they hold a whole frame.
 */
size_t topway_safe_len(unsigned int framing, const u8 *data, size_t len)
{
	size_t safe = len, i, end;
	bool started = false;
	u32 last = 0;

	for (i = 0; i < safe; i++) {
		last = last << 8 | data[i];
		if (started && last == TOPWAY_TAIL && framing != SMARTLCD_FRAMING_CRC)
			return i;
		if (data[i] != TOPWAY_HEAD)
			continue;
		started = true;
		if (framing != SMARTLCD_FRAMING_CRC || i + 3 > len)
			continue;
		end = i + 3 + smartlcd_get_be(data + i + 1, 2);
		/* Cut before the CRC, or one byte from the next frame could complete it. */
		if (end > i + 3 + TOPWAY_TAIL_LEN && end <= safe + 1 &&
		    smartlcd_get_be(data + end - TOPWAY_TAIL_LEN, 2) == TOPWAY_CRC_TAIL)
			safe = end - 3;
	}
	return safe;
}

static u16 topway_rgb565(u32 rgb)
{
	return (rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f);
}

const struct smartlcd_proto smartlcd_topway = {
	.name		= "topway",
	.id		= SMARTLCD_PROTOCOL_TOPWAY,
	.verbs		= (BIT_ULL(SMARTLCD_FENCE + 1) - 1) &
			  ~(BIT_ULL(SMARTLCD_PWM) | BIT_ULL(SMARTLCD_SLEEP) |
			    BIT_ULL(SMARTLCD_DRAW)),
	.has_framings	= true,
	.has_memory	= true,
	.max_brightness	= TOPWAY_MAX_BRIGHTNESS,
	.sentinel_type	= SMARTLCD_VP_N16,
	.set_with_baud	= SMARTLCD_TOUCH_MODE,
	.flash_size	= SMARTLCD_FLASH_SIZE,
	.pack_color	= topway_rgb565,
	/* Not a head, a command, a run in a coded bitmap, or anything in YMODEM. */
	.filler		= 0x05,
	.check		= topway_check,
	.encode		= topway_encode,
	.parse		= topway_parse,
	.hail		= topway_hail,
	.heard		= topway_heard,
	.code_name	= topway_code_name,
};
