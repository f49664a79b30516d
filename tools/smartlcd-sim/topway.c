// SPDX-License-Identifier: GPL-2.0-only
/* Runs TOPWAY commands, answers them and sends events. */
#include "topway.h"

const struct command *topway_command(u8 code)
{
	static const struct command *by_code[256];
	static bool indexed;

	if (!indexed) {
		const struct command *tables[] = { config_commands, vp_commands, storage_commands };

		for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
			for (const struct command *row = tables[i]; row->name; row++)
				by_code[row->code] = row;
		indexed = true;
	}
	return by_code[code];
}

void call_reply(struct call *call, const void *data, size_t len)
{
	buffer_add(&call->reply, data, len);
}

static void acknowledge(u8 code, bool done, int work_ms)
{
	const char *ack = done ? ":>" : "!>";

	if (!done) {
		count.naks++;
		view_note("refused");
	}
	panel_ack(code, opt.acks ? ack : NULL, work_ms);
}

static bool run(struct call *call)
{
	const struct command *command = call->command;

	if (!command || (command->missing_from && opt.command_set >= command->missing_from))
		return false;
	if (command->fixed >= 4)
		call->address = get_be(call->params, 4);
	if (command->types && !vp_region(call->address, 1, command->types))
		return false;
	return command->run(call);
}

static void execute_frame(const u8 *data, const struct unit *unit, bool refuse)
{
	struct call call = {
		.command = topway_command(unit->code),
		.params = data + topway_header_len() + 1,
		.len = topway_params_len(unit->len),
	};
	bool done = !refuse && run(&call);

	if (call.reply.len) {
		if (opt.read_ack == READ_ACK_BEFORE)
			acknowledge(unit->code, true, 0);
		topway_send(ITEM_REPLY, unit->code, call.reply.data, call.reply.len);
		if (opt.read_ack == READ_ACK_AFTER)
			acknowledge(unit->code, true, 0);
		buffer_free(&call.reply);
	} else if (!ram->bitmap_len) {
		acknowledge(unit->code, done, call.work_ms);
	}
	if (call.after_ack)
		call.after_ack();
}

static void scan(const u8 *data, size_t len, struct unit *unit)
{
	if (ymodem_state()) {
		ymodem_scan(data, len, unit);
	} else if (ram->bitmap_len) {
		unit->kind = ITEM_DATA;
		unit->code = ram->bitmap_code;
		unit->len = len < ram->bitmap_len ? 0 : ram->bitmap_len;
		unit->timeout = opt.packet_timeout * MSEC;
		unit->timeout_is_idle = true;
	} else {
		topway_scan(data, len, unit);
	}
}

static void execute(const u8 *data, const struct unit *unit, bool refuse)
{
	if (ymodem_state()) {
		ymodem_execute(data, unit, refuse);
	} else if (unit->kind == ITEM_FRAME) {
		execute_frame(data, unit, refuse);
	} else if (unit->kind == ITEM_DATA) {
		ram->bitmap_len = 0;
		acknowledge(unit->code, !refuse && bitmap_store(data, unit->len), 0);
	}
}

static void timed_out(void)
{
	ram->bitmap_len = 0;
	ymodem_timed_out();
}

static const char *state(void)
{
	return ymodem_state() ?: ram->bitmap_len ? "bitmap" : "running";
}

static void reset(void)
{
	static bool powered_before;

	if (!powered_before)
		memset(topway_flash, 0xff, STORAGE_SIZE);
	powered_before = true;
	vp_reset();
	clock_reset();
	ymodem_reset();
}

static void booted(void)
{
	if (opt.boot_handshake)
		send_handshake();
}

static bool sets_baud(const u8 *data, size_t len)
{
	return memmem(data, len, "\xe0\x55\xaa\x5a\xa5", 5);
}

/* A touch carries two 16-bit numbers, and a key a page and one byte. */
void topway_send_pair(u8 code, int first, int second)
{
	size_t second_len = code == EVENT_TOUCH || code == EVENT_RELEASE ? 2 : 1;
	u8 params[4];

	put_be(params, 2, first);
	put_be(params + 2, second_len, second);
	topway_send(ITEM_EVENT, code, params, 2 + second_len);
}

/* Tells the host the value of a string or a number. */
void topway_report(u32 address)
{
	const struct region *region = vp_region(address, 1, VP_STR | VP_NUMBER);
	bool string = region->type == VP_STR;
	size_t len = string ? vp_string_len(address) : region->width;
	u8 params[4 + STRING_SIZE + 1] = {};

	put_be(params, 4, address);
	memcpy(params + 4, ram->vp + address, len);
	topway_send(ITEM_EVENT, EVENT_VARIABLE, params, 4 + len + string);
}

static void send_touch(int x, int y)
{
	topway_send_pair(EVENT_TOUCH, x, y);
}

static bool is_number(u32 address)
{
	return vp_region(address, 1, VP_NUMBER);
}

static void send_number(u32 address, s64 value)
{
	vp_set(address, value);
	topway_report(address);
}

const struct protocol topway_protocol = {
	.name = "topway",
	.baud = 115200,
	.ack_len = 2,
	.heartbeat = 0x32,
	.verbs = topway_verbs,
	.reset = reset,
	.booted = booted,
	.scan = scan,
	.execute = execute,
	.timed_out = timed_out,
	.sets_baud = sets_baud,
	.send_touch = send_touch,
	.is_number = is_number,
	.send_number = send_number,
	.state = state,
	.get = topway_get,
	.clear = vp_clear_writes,
	.describe = topway_describe,
	.draw = topway_draw,
};
