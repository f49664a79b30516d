// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "codec.h"

#define TAIL		"\xcc\x33\xc3\x3c"
#define STRING_SIZE	128

static unsigned long number(const u8 *bytes, size_t len)
{
	return len ? number(bytes, len - 1) << 8 | bytes[len - 1] : 0;
}

/* The four bytes that end a frame with this body. */
static void make_tail(unsigned int framing, const u8 *body, size_t len, u8 tail[4])
{
	unsigned int crc = 0xffff;

	memcpy(tail, TAIL, 4);
	if (framing != SMARTLCD_FRAMING_CRC)
		return;
	for (size_t bit = 0; bit < 8 * (len + 2); bit++) {
		u8 byte = bit / 8 < len ? body[bit / 8] : tail[bit / 8 - len];

		crc = crc >> 1 ^ ((crc ^ byte >> bit % 8) & 1) * 0xa001;
	}
	tail[2] = crc;
	tail[3] = crc >> 8;
}

size_t wrap(unsigned int framing, const void *body, size_t len, u8 *frame)
{
	size_t head = framing == SMARTLCD_FRAMING_BASIC ? 1 : 3;

	frame[0] = 0xaa;
	frame[1] = (len + 4) >> 8;
	frame[2] = len + 4;
	memcpy(frame + head, body, len);
	make_tail(framing, body, len, frame + head + len);
	return head + len + 4;
}

size_t unwrap(unsigned int framing, const u8 *bytes, size_t len, const u8 **body, size_t *body_len)
{
	const u8 *end;
	size_t length;
	u8 tail[4];

	if (len < 6 || bytes[0] != 0xaa)
		return 0;
	if (framing == SMARTLCD_FRAMING_BASIC) {
		*body = bytes + 1;
		end = memmem(*body, len - 1, TAIL, 4);
	} else {
		*body = bytes + 3;
		length = number(bytes + 1, 2);
		end = length > 4 && length <= len - 3 ? *body + length - 4 : NULL;
	}
	if (!end || memcmp(end, TAIL, 2))
		return 0;
	*body_len = end - *body;
	make_tail(framing, *body, *body_len, tail);
	return memcmp(end, tail, 4) ? 0 : end + 4 - bytes;
}

static bool holds_frame(unsigned int framing, const u8 *data, size_t len)
{
	const u8 *body;
	size_t body_len;

	for (size_t i = 0; i < len; i++)
		if (unwrap(framing, data + i, len - i, &body, &body_len))
			return true;
	return false;
}

static bool store(struct model *model, size_t address, const u8 *value, size_t len)
{
	if (address + len > sizeof(model->vp))
		return false;
	memcpy(model->vp + address, value, len);
	model->stored_bytes += len;
	return true;
}

static bool store_bitmap(struct model *model, size_t address, const u8 *data, size_t len,
			 bool coded)
{
	for (const u8 *end = data + len; data < end; data++) {
		const u8 *byte = data;
		unsigned int count = 1;

		if (coded && (*byte == 0x00 || *byte == 0xff)) {
			if (++data == end || !*data)
				return false;
			count = *data;
		}
		while (count--)
			if (address > 0x05ffff || !store(model, address++, byte, 1))
				return false;
	}
	return true;
}

static size_t stride_at(size_t address)
{
	return address < 0x020000 ? STRING_SIZE : address < 0x030000 ? 4 :
	       address < 0x040000 ? 8 : 2;
}

/* A write is a fill of one. @own_stride is the size that the command's code implies. */
static bool fill(struct model *model, size_t address, size_t count, size_t own_stride,
		 const u8 *value, size_t len)
{
	size_t stride = stride_at(address);

	if (!count || stride != own_stride || address % stride)
		return false;
	if (stride == STRING_SIZE ? len > stride || memchr(value, 0, len) != value + len - 1 :
				    len != stride)
		return false;
	for (; count--; address += stride)
		if (stride_at(address) != stride || !store(model, address, value, len))
			return false;
	return true;
}

/* Commands that store nothing pass. */
static bool execute(struct model *model, const u8 *body, size_t len, const u8 *data,
		    size_t data_len)
{
	static const u8 writes[256] = { [0x3d] = 2, [0x44] = 4, [0x48] = 8, [0x42] = STRING_SIZE };
	static const u8 fills[256] = { [0x3f] = 2, [0x47] = 4, [0x4a] = 8, [0x46] = STRING_SIZE };
	size_t address = len >= 5 ? number(body + 1, 4) : 0;
	size_t count = len >= 7 ? number(body + 5, 2) : 0;
	u8 code = body[0];

	if (code == 0x4b || code == 0x4c)
		return len == 9 && data_len && number(body + 5, 4) == data_len &&
		       !holds_frame(model->framing, data, data_len) &&
		       store_bitmap(model, address, data, data_len, code == 0x4c);
	if (data_len)
		return false;
	if (writes[code])
		return len > 5 && fill(model, address, 1, writes[code], body + 5, len - 5);
	if (fills[code])
		return len > 7 && fill(model, address, count, fills[code], body + 7, len - 7);

	switch (code) {
	case 0x82:
		return len > 6 && len - 6 == body[5] * stride_at(address) &&
		       store(model, address, body + 6, len - 6);
	case 0x4d:
		return count && len == 7 + 2 * count && store(model, address, body + 7, len - 7);
	case 0x90:
		if (!count || count > 1024 || len != 7 + count ||
		    address + count > sizeof(model->flash))
			return false;
		memcpy(model->flash + address, body + 7, count);
		model->stored_bytes += count;
	}
	return true;
}

static int take_packet(struct model *model, const struct smartlcd_packet *packet)
{
	size_t len, body_len;
	const u8 *body;

	model->frames++;
	model->wire_bytes += packet->len;
	len = unwrap(model->framing, packet->buf, packet->len, &body, &body_len);
	if (!len || body[0] != packet->answer.code ||
	    (packet->max_bitmap && packet->len - len > packet->max_bitmap))
		return -EPROTO;
	return execute(model, body, body_len, packet->buf + len, packet->len - len) ? 0 : -EPROTO;
}

int model_send(struct model *model, const struct smartlcd_cmd *cmd, u32 max_payload,
	       u32 max_bitmap)
{
	const struct smartlcd_params params = { .framing = model->framing, .baud = 115200 };
	struct smartlcd_packet packet = { .max_payload = max_payload, .max_bitmap = max_bitmap };
	bool bitmap = cmd->verb == SMARTLCD_WRITE && cmd->address >= 0x040000 &&
		      cmd->address < 0x060000;
	int err = smartlcd_topway.check(&params, cmd);

	if (err < 0)
		return err;
	/* No more than the codec is promised, so that ASan sees any overrun. */
	packet.buf = malloc(SMARTLCD_FRAME_MAX + (bitmap ? max_bitmap ?: cmd->count : 0));
	do {
		err = smartlcd_topway.encode(&params, cmd, &packet) ?: take_packet(model, &packet);
		if (!err && (!packet.units || packet.units > cmd->count - packet.offset))
			err = -EPROTO;
		packet.offset += packet.units;
	} while (!err && packet.offset < cmd->count);
	free(packet.buf);
	return err;
}
