// SPDX-License-Identifier: GPL-2.0-only
/* The TOPWAY envelope in its three framings. */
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
