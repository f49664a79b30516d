// SPDX-License-Identifier: GPL-2.0-only
/* A TOPWAY panel, from the manual. It has the commands that the callers can lead to. */
#include <linux/smartlcd.h>

#include "ledger.h"
#include "panel.h"
#include "progress.h"
#include "reboot.h"
#include "scenario.h"
#include "weather.h"

#define TAIL		0xcc33c33c
#define LONGEST_BASIC	4096
#define LONGEST_BITMAP	98304
#define STALE_PAGE	(50 * MS)
#define MORE		(-1)
#define UNKNOWN		(-2)

enum outcome { DONE, REPLIED, REFUSED, IGNORED, DATA_FOLLOWS };

static struct {
	u32 address;
	u32 left;
	bool coded;
	bool corrupt;
	u32 len;
	u8 data[LONGEST_BITMAP];
} bitmap;

static u8 reply[1040];
static u32 reply_len;
static u32 old_page;
static s64 page_changed_at = LONG_AGO;
static u32 flash_reads[16], flash_read_count;

static bool is_basic(void)
{
	return scenario.framing == SMARTLCD_FRAMING_BASIC;
}

static u32 tail_for(const u8 *body, u32 len)
{
	static u16 table[256];
	u16 crc = 0xffff;

	if (scenario.framing != SMARTLCD_FRAMING_CRC)
		return TAIL;
	for (u32 i = table[255] ? 256 : 0; i < 256; i++) {
		table[i] = i;
		for (int bit = 0; bit < 8; bit++)
			table[i] = table[i] >> 1 ^ (table[i] & 1) * 0xa001;
	}
	for (u32 i = 0; i < len + 2; i++)
		crc = crc >> 8 ^ table[(u8)(crc ^ (i < len ? body[i] : i == len ? 0xcc : 0x33))];
	return 0xcc330000 | __builtin_bswap16(crc);
}

static void add(u32 width, u64 number)
{
	put_be(reply + reply_len, width, number);
	reply_len += width;
}

static void add_value(const struct area *area, struct value value)
{
	for (u32 i = 0; i < value.len; i++)
		add(1, value.bytes[i]);
	add(area->width ?: 1, area->width ? value.number : 0);
}

static void begin_reply(u8 code)
{
	reply[0] = 0xaa;
	reply_len = is_basic() ? 1 : 3;
	add(1, code);
}

static void end_reply(void)
{
	u32 body = is_basic() ? 1 : 3;

	add(4, tail_for(reply + body, reply_len - body));
	if (!is_basic())
		put_be(reply + 1, 2, reply_len - body);
}

static void begin_text_reply(u8 code, const char *text)
{
	begin_reply(code);
	do
		add(1, *text);
	while (*text++);
}

static void greet(void)
{
	begin_text_reply(0x30, "Topway HMT Ready");
	end_reply();
	reboot_greeted();
	panel_unasked(reply, reply_len);
}

static void touch(u16 x, u16 y)
{
	begin_reply(0x73);
	add(2, x);
	add(2, y);
	end_reply();
	panel_unasked(reply, reply_len);
}

static void report(u32 address, struct value value)
{
	if (address == AT_PAGE) {
		if (scenario.greets_on_page)
			greet();
		return;
	}
	begin_reply(0x77);
	add(4, address);
	add_value(area_at(address), value);
	end_reply();
	panel_unasked(reply, reply_len);
}

static int text_end(const u8 *body, u32 len, u32 from)
{
	const u8 *nul = len > from ? memchr(body + from, 0, len - from) : NULL;

	return nul ? nul - body + 1 : MORE;
}

static u32 width_at(const u8 *address)
{
	const struct area *area = area_at(get_be(address, 4));

	return area && area->flags & PLAIN && area->first <= AT_N16 ? area->width : 0;
}

/* Of the code and parameters, going by the first @len bytes of them. */
static int command_length(const u8 *body, u32 len)
{
	static const u8 fixed[256] = {
		[0x30] = 1, [0x31] = 1, [0x32] = 1, [0x3c] = 5, [0x3d] = 7, [0x3e] = 5, [0x3f] = 9,
		[0x43] = 5, [0x44] = 9, [0x45] = 5, [0x47] = 11, [0x48] = 13, [0x49] = 5,
		[0x4a] = 15, [0x4b] = 9, [0x4c] = 9, [0x4e] = 9, [0x5f] = 2, [0x70] = 3, [0x7e] = 8,
		[0x7f] = 8, [0x83] = 6, [0x91] = 7, [0xe4] = 5, [0xe8] = 6, [0xee] = 5,
	};

	switch (body[0]) {
	case 0x42:
		return text_end(body, len, 5);
	case 0x46:
		return text_end(body, len, 7);
	case 0x4d:
		return len < 7 ? MORE : 7 + 2 * (int)get_be(body + 5, 2);
	case 0x82:
		return len < 6 ? MORE : 6 + body[5] * (int)width_at(body + 1);
	case 0x90:
		return len < 7 ? MORE : 7 + (int)get_be(body + 5, 2);
	}
	return fixed[body[0]] ?: UNKNOWN;
}

static bool is_reply(const u8 *body, int len)
{
	static const u8 fixed[256] = {
		[0x32] = 3, [0x3c] = 6, [0x3e] = 3, [0x45] = 5, [0x49] = 9, [0x72] = 5, [0x73] = 5,
		[0x78] = 4, [0x79] = 4,
	};

	switch (body[0]) {
	case 0x30:
	case 0x31:
	case 0x43:
		return len == text_end(body, len, 1);
	case 0x77:
		return len > 5 && (len <= 13 || len == text_end(body, len, 5));
	case 0x83:
		return len > 6 && len == 6 + body[5] * (int)width_at(body + 1);
	case 0x91:
		for (u32 i = 0; i < ARRAY_SIZE(flash_reads); i++)
			if (len == 1 + (int)flash_reads[i])
				return true;
	}
	return len == fixed[body[0]];
}

static bool is_from_panel(const u8 *bytes, u32 len)
{
	u32 body = is_basic() ? 1 : 3;

	if (len == 2)
		return (bytes[0] == ':' || bytes[0] == '!') && bytes[1] == '>';
	if (bytes[0] != 0xaa || len < body + 5 || (!is_basic() && get_be(bytes + 1, 2) != len - 3))
		return false;
	return get_be(bytes + len - 4, 4) == tail_for(bytes + body, len - body - 4) &&
	       is_reply(bytes + body, len - body - 4);
}

/* With @learnable, the driver chose the command, and could have done without it. */
static enum outcome lack(bool learnable)
{
	panel_lacks(learnable);
	return scenario.refuses ? REFUSED : IGNORED;
}

static bool is_past_wiki(u32 first, u32 last)
{
	return (first >= AT_N16 && last > 0x08fdfe) ||
	       (first >= AT_N32 && first < 0x02ffe0 && last > 0x02fefc) ||
	       (first >= AT_N64 && first < AT_BITMAPS && last > 0x03f7f8);
}

/* DONE if @count cells from @address lie in the area that starts at @first. */
static enum outcome check_range(u32 first, u32 address, u32 count)
{
	const struct area *area = area_at(address);

	if (!area || area->first != first || !count || address + count * area->stride > area->end)
		return REFUSED;
	if (!has(QUIRK_SHORT_MEMORY) || first > AT_N16 ||
	    !is_past_wiki(address, address + (count - 1) * area->stride))
		return DONE;
	if (!frame.damaged)
		fail("past-wiki", "the driver chose %06x, where the panel has no memory", address);
	return lack(true);
}

/* Each cell takes @step bytes of @data, so that 0 makes it a fill. */
static enum outcome store(u32 first, u32 address, u32 count, const u8 *data, u32 step)
{
	enum outcome outcome = check_range(first, address, count);
	const struct area *area = area_at(first);
	u32 len = area->width ?: strlen((const char *)data);

	if (outcome != DONE || len > 127)
		return outcome ?: REFUSED;
	for (u32 i = 0; i < count; i++)
		panel_store(address + i * area->stride, value_of(area, data + i * step, len));
	return DONE;
}

static enum outcome load(u32 first, u32 address, u32 count)
{
	enum outcome outcome = check_range(first, address, count);
	const struct area *area = area_at(first);

	if (outcome != DONE || count * area->width > 1024)
		return outcome ?: REFUSED;
	for (u32 i = 0; i < count; i++)
		add_value(area, panel_load(address + i * area->stride));
	return REPLIED;
}

static enum outcome set(u32 address, u64 number, u64 most)
{
	if (number > most)
		return REFUSED;
	panel_store(address, (struct value){ .number = number });
	return DONE;
}

static enum outcome append(u32 address, u32 size, u16 point)
{
	const struct value newest = { .number = point };
	u32 last = address + 2 * (size - 1);

	if (check_range(AT_GRAPHS, address, size) != DONE)
		return REFUSED;
	if (!frame.damaged)
		ledger_appended(address, size, point, frame.sent);
	for (u32 at = address; at <= last; at += 2) {
		if (frame.damaged)
			cell_garbled(at);
		memory_store(at, at < last ? memory_load(at + 2) : newest);
	}
	return DONE;
}

static enum outcome get_page(void)
{
	u32 page = memory_load(AT_PAGE).number;

	if (has(QUIRK_STALE_PAGE) && now - page_changed_at < STALE_PAGE)
		page = old_page;
	ledger_loaded(AT_PAGE, page);
	add(2, page);
	return REPLIED;
}

static enum outcome set_page(u32 page)
{
	if (page > 999)
		return REFUSED;
	old_page = memory_load(AT_PAGE).number;
	page_changed_at = now;
	panel_works(scenario.page_time);
	if (has(QUIRK_STALE_PAGE))
		pause_line(3 * STALE_PAGE);
	return set(AT_PAGE, page, 999);
}

static enum outcome run_command(const u8 *body, u32 address)
{
	bool writes = body[0] == 0x82;
	u32 width = width_at(body + 1);

	if (has(writes ? QUIRK_NO_RUN_WRITE : QUIRK_NO_RUN_READ))
		return lack(true);
	if (!width)
		return REFUSED;
	if (writes)
		return store(area_at(address)->first, address, body[5], body + 6, width);
	add(4, address);
	add(1, body[5]);
	return load(area_at(address)->first, address, body[5]);
}

static enum outcome read_register(u32 address)
{
	if (address >> 8 != 0xffff)
		return REFUSED;
	if (address == 0xffff31 && has(QUIRK_NO_COUNTRY))
		return lack(false);
	add(4, address);
	add(1, panel_load(address == 0xffff31 ? AT_COUNTRY : AT_BRIGHTNESS).number);
	return REPLIED;
}

static enum outcome set_color(const u8 *body)
{
	u32 page = get_be(body + 2, 2), background = body[0] == 0x7f;

	if (body[1] > 1 || page > 999 || body[4] > 127)
		return REFUSED;
	return set(AT_COLORS + (page << 9 | body[1] << 8 | background << 7 | body[4]),
		   get_be(body + 6, 2), U16_MAX);
}

static enum outcome execute(const u8 *body)
{
	static const u32 areas[256] = {
		[0x3d ... 0x3f] = AT_N16, [0x44 ... 0x45] = AT_N32, [0x47] = AT_N32,
		[0x48 ... 0x4a] = AT_N64,
	};
	u32 address = get_be(body + 1, 4), count = get_be(body + 5, 2);

	begin_reply(body[0]);
	switch (body[0]) {
	case 0x30:
	case 0x31:
		begin_text_reply(body[0], body[0] == 0x30 ? "Topway HMT Ready" : "1.06");
		return REPLIED;
	case 0x32:
		return get_page();
	case 0x3c:
		return read_register(address);
	case 0x3d:
	case 0x42:
	case 0x44:
	case 0x48:
		return store(areas[body[0]], address, 1, body + 5, 0);
	case 0x3e:
	case 0x43:
	case 0x45:
	case 0x49:
		return load(areas[body[0]], address, 1);
	case 0x3f:
	case 0x46:
	case 0x47:
	case 0x4a:
		return store(areas[body[0]], address, count, body + 7, 0);
	case 0x4b:
	case 0x4c:
		count = get_be(body + 5, 4);
		if (count > LONGEST_BITMAP || !count ||
		    check_range(AT_BITMAPS, address, body[0] == 0x4b ? count : 1) != DONE)
			return REFUSED;
		bitmap.address = address;
		bitmap.left = count;
		bitmap.coded = body[0] == 0x4c;
		bitmap.corrupt = frame.damaged;
		bitmap.len = 0;
		return DATA_FOLLOWS;
	case 0x4d:
		return store(AT_GRAPHS, address, count, body + 7, 2);
	case 0x4e:
		return append(address, count, get_be(body + 7, 2));
	case 0x5f:
		return set(AT_BRIGHTNESS, body[1], 63);
	case 0x70:
		return set_page(get_be(body + 1, 2));
	case 0x7e:
	case 0x7f:
		return set_color(body);
	case 0x82:
	case 0x83:
		return run_command(body, address);
	case 0x90:
		if (address >> 18 ||
		    store(AT_FLASH, AT_FLASH + address, count, body + 7, 1) != DONE)
			return REFUSED;
		panel_works(scenario.flash_time);
		return DONE;
	case 0x91:
		flash_reads[flash_read_count++ % ARRAY_SIZE(flash_reads)] = count;
		return address >> 18 ? REFUSED : load(AT_FLASH, AT_FLASH + address, count);
	case 0xe4:
		if (address != 0x55aa5aa5)
			return REFUSED;
		panel_calibrates();
		return DONE;
	case 0xe8:
		return address == 0x55aa5aa5 ? set(AT_FREEZE, body[5], 1) : REFUSED;
	case 0xee:
		return address == 0xaa55a55a ? set(AT_RESET, 0, 0) : REFUSED;
	}
	return REFUSED;
}

static void ack_if(bool wanted)
{
	if (wanted && scenario.acks)
		panel_ack((const u8 *)":>", 2);
}

static void answer(u8 code, enum outcome outcome)
{
	static const char * const words[] = { "does", "answers", "refuses", "ignores" };

	if (outcome == REFUSED && (scenario.acks || has(QUIRK_NAK_WITHOUT_ACKS)))
		panel_ack((const u8 *)"!>", 2);
	ack_if(outcome == DONE);
	if (outcome == REPLIED) {
		end_reply();
		ack_if(scenario.read_ack == READ_ACK_BEFORE);
		line_answer(reply, reply_len);
		ack_if(scenario.read_ack == READ_ACK_AFTER);
	}
	if (code == 0x32 && outcome == REPLIED)
		progress_heartbeat();
	frame_end(words[outcome]);

	if (outcome == DONE && code == 0x70 && scenario.greets_on_page)
		greet();
	if (outcome == DONE && code == 0xee)
		panel_reboot(0);
}

static void end_frame(u32 body_at)
{
	const u8 *body = frame.bytes + body_at;
	int len = frame.len - body_at - 4, implied = MORE;
	enum outcome outcome;

	if (len > 0 && frame.len <= sizeof(frame.bytes) &&
	    get_be(body + len, 4) == tail_for(body, len))
		implied = command_length(body, len);
	if (implied == MORE || (implied != UNKNOWN && implied != len)) {
		frame_end("drops");
		return;
	}
	outcome = execute(body);
	if (frame.damaged && outcome != REFUSED && outcome != IGNORED)
		fool("the panel takes a damaged frame");
	if (outcome != DATA_FOLLOWS)
		answer(body[0], outcome);
}

static void store_bitmap(void)
{
	u32 address = bitmap.address;

	if (bitmap.corrupt)
		fool("the panel takes damaged bitmap data");
	for (u32 i = 0; i < bitmap.len; i++) {
		struct value value = { .number = bitmap.data[i] };
		u32 count = 1;

		if (bitmap.coded && (value.number == 0 || value.number == 0xff))
			count = ++i < bitmap.len ? bitmap.data[i] : 0;
		while (count-- && address < AT_GRAPHS)
			panel_store(address++, value);
	}
	answer(0x4b, DONE);
}

static bool basic_frame_ends(void)
{
	int implied = UNKNOWN;

	if (frame.len < 6)
		return false;
	if (!scenario.scans)
		implied = command_length(frame.bytes + 1, frame.len - 1);
	if (implied == UNKNOWN && get_be(frame.bytes + frame.len - 4, 4) == TAIL)
		return true;
	return frame.len == LONGEST_BASIC || (implied > 0 && frame.len >= implied + 5U);
}

static void parse(struct wire_byte byte)
{
	if (!frame.len && byte.value != 0xaa)
		return;
	frame_add(byte);

	if (bitmap.left) {
		/* The packet timeout counts only silence here. */
		frame.began = now;
		bitmap.corrupt |= byte.flags & BYTE_DAMAGED;
		bitmap.data[bitmap.len++] = byte.value;
		if (!--bitmap.left)
			store_bitmap();
	} else if (is_basic()) {
		if (basic_frame_ends())
			end_frame(1);
	} else if (frame.len >= 3 && frame.len == 3 + get_be(frame.bytes + 1, 2)) {
		end_frame(3);
	}
}

static void reset(void)
{
	bitmap.left = 0;
	page_changed_at = LONG_AGO;
}

const struct family topway = {
	.parse = parse,
	.reset = reset,
	.is_from_panel = is_from_panel,
	.greet = greet,
	.touch = touch,
	.report = report,
};
