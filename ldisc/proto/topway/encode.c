// SPDX-License-Identifier: GPL-2.0-only
/* Turns a command into a TOPWAY frame, refusing whatever the manual does not allow. */
#include "topway.h"

#define REG_BACKLIGHT		0xffff21
#define REG_CODEPAGE		0xffff30
#define REG_COUNTRY		0xffff31
#define MAX_NUMBER_ELEMENT	119
#define MIN_BUZZER_HZ		500

/* The code and the fields. */
struct topway_head {
	u8 bytes[16];
	u32 len;
};

/* Verbs whose arguments are their command's fields as they stand. */
static const u8 direct_codes[] = {
	[SMARTLCD_BRIGHTNESS]	= TOPWAY_BACKLIGHT,
	[SMARTLCD_SCREENSAVER]	= TOPWAY_SCREENSAVER,
	[SMARTLCD_PAGE]		= TOPWAY_SET_PAGE,
	[SMARTLCD_PROJECT]	= TOPWAY_PROJECT,
	[SMARTLCD_HANDSHAKE]	= TOPWAY_HANDSHAKE,
	[SMARTLCD_GET_VERSION]	= TOPWAY_VERSION,
	[SMARTLCD_GET_PAGE]	= TOPWAY_GET_PAGE,
	[SMARTLCD_GET_CLOCK]	= TOPWAY_GET_CLOCK,
	[SMARTLCD_SET_CLOCK]	= TOPWAY_SET_CLOCK,
	[SMARTLCD_CALIBRATE]	= TOPWAY_CALIBRATE,
	[SMARTLCD_FREEZE]	= TOPWAY_FREEZE,
	[SMARTLCD_RESET]	= TOPWAY_RESET,
	[SMARTLCD_FORMAT]	= TOPWAY_FORMAT,
	[SMARTLCD_UPLOAD]	= TOPWAY_YMODEM,
};

static int plan_sys_config(u32 touch_mode, u32 baud, struct topway_call *call)
{
	static const u32 rates[] = { 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200 };
	static const u8 touch_bytes[] = {
		[SMARTLCD_TOUCH_OFF] = 0x00,
		[SMARTLCD_TOUCH_DOWN] = 0x81,
		[SMARTLCD_TOUCH_RELEASE] = 0x82,
		[SMARTLCD_TOUCH_KEY] = 0x83,
	};
	u32 rate = 0;

	if (touch_mode < SMARTLCD_TOUCH_OFF || touch_mode > SMARTLCD_TOUCH_KEY)
		return -EINVAL;
	while (rate < ARRAY_SIZE(rates) && rates[rate] != baud)
		rate++;
	call->code = TOPWAY_SYS_CONFIG;
	call->arg[0] = rate;
	call->arg[1] = touch_bytes[touch_mode];
	return 0;
}

/* A value between two steps is refused rather than rounded. */
static int to_steps(u32 *value, u32 step, u32 max_steps)
{
	if (*value > step * max_steps)
		return -ERANGE;
	if (*value % step)
		return -EINVAL;
	*value /= step;
	return 0;
}

static bool stops_buzzer(const struct smartlcd_cmd *cmd)
{
	return cmd->verb == SMARTLCD_BUZZER &&
	       !(cmd->arg[0] | cmd->arg[1] | cmd->arg[2] | cmd->arg[3] | cmd->arg[4]);
}

static int plan_buzzer(const struct smartlcd_cmd *cmd, struct topway_call *call)
{
	int i, err = 0;

	call->code = TOPWAY_BUZZER;
	/* There is no command to stop it, but one silent round replaces what is playing. */
	if (stops_buzzer(cmd))
		call->arg[0] = 1;
	for (i = 1; i <= 2 && !err; i++) {
		if (call->arg[i + 2] && call->arg[i + 2] < MIN_BUZZER_HZ)
			return -ERANGE;
		err = to_steps(&call->arg[i], 100, 255) ?: to_steps(&call->arg[i + 2], 100, 50);
	}
	return err;
}

static int plan_color(const struct smartlcd_cmd *cmd, struct topway_call *call)
{
	bool background = cmd->arg[5] & SMARTLCD_COLOR_BACKGROUND;
	bool number = cmd->arg[5] & SMARTLCD_COLOR_NUMBER;
	u32 *arg = call->arg;

	call->code = background ? TOPWAY_BACKGROUND : TOPWAY_FOREGROUND;
	*arg++ = number;
	*arg++ = cmd->arg[3];
	*arg++ = cmd->arg[4];
	if (background)
		*arg++ = cmd->arg[1];
	else if (cmd->arg[1])
		return -EINVAL;
	*arg = cmd->arg[0];
	return number && cmd->arg[4] > MAX_NUMBER_ELEMENT ? -ERANGE : 0;
}

static int plan_text(const struct smartlcd_cmd *cmd, u8 code, u32 max, struct topway_call *call)
{
	call->code = code;
	call->payload = cmd->data;
	call->payload_len = cmd->len;
	if (cmd->len > max)
		return -EMSGSIZE;
	return !cmd->len || memchr(cmd->data, 0, cmd->len) ? -EINVAL : 0;
}

static int plan_read_at(u8 code, u32 address, u32 len, struct topway_call *call)
{
	call->code = code;
	call->arg[0] = address;
	call->arg[1] = 1;
	call->reply_len = len;
	return 0;
}

static int plan(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd,
		const struct smartlcd_packet *packet, u32 max_units, struct topway_call *call)
{
	memset(call, 0, sizeof(*call));
	call->units = 1;
	if (cmd->verb >= SMARTLCD_WRITE && cmd->verb <= SMARTLCD_USRBIN_READ)
		return topway_plan(cmd, packet, max_units, call);

	memcpy(call->arg, cmd->arg, sizeof(call->arg));
	switch (cmd->verb) {
	case SMARTLCD_CODEPAGE:
		call->code = TOPWAY_CODEPAGE;
		call->arg[0] = cmd->arg[1];
		call->arg[1] = cmd->arg[0];
		return 0;
	case SMARTLCD_TOUCH_MODE:
		return plan_sys_config(cmd->arg[0], params->baud, call);
	case SMARTLCD_BAUD:
		return plan_sys_config(cmd->arg[0], cmd->arg[1], call);
	case SMARTLCD_TOUCH_BEEP:
		call->code = TOPWAY_TOUCH_BEEP;
		return to_steps(&call->arg[0], 10, 63);
	case SMARTLCD_BUZZER:
		return plan_buzzer(cmd, call);
	case SMARTLCD_COLOR:
		return plan_color(cmd, call);
	case SMARTLCD_CHECKSUM:
		call->zeros = TOPWAY_PATH_SIZE - cmd->len;
		return plan_text(cmd, TOPWAY_CHECKSUM, TOPWAY_PATH_SIZE, call);
	case SMARTLCD_UNLOCK:
		call->zeros = 1;
		return plan_text(cmd, TOPWAY_UNLOCK, SMARTLCD_MAX_STRING, call);
	case SMARTLCD_GET_BRIGHTNESS:
		return plan_read_at(TOPWAY_REG_READ, REG_BACKLIGHT, 1, call);
	case SMARTLCD_GET_CODEPAGE:
		return plan_read_at(TOPWAY_REG_READ, REG_CODEPAGE, 1, call);
	case SMARTLCD_GET_COUNTRY:
		return plan_read_at(TOPWAY_REG_READ, REG_COUNTRY, 1, call);
	case SMARTLCD_FENCE:
		if (packet->avoid & SMARTLCD_QUIRK_NO_SUCCESSIVE_READ) {
			call->code = TOPWAY_GET_PAGE;
			return 0;
		}
		return plan_read_at(TOPWAY_RUN_READ, topway_fence_address(cmd->arg[0]), 2, call);
	}

	if (cmd->verb < ARRAY_SIZE(direct_codes))
		call->code = direct_codes[cmd->verb];
	return call->code ? 0 : -EOPNOTSUPP;
}

static int put_fields(const struct topway_call *call, struct topway_head *head)
{
	const struct topway_row *row = topway_command_row(call->code);
	const struct topway_field *field = row->fields;
	const u32 *arg = call->arg;
	u32 value;
	int i;

	head->bytes[0] = call->code;
	head->len = 1;
	for (i = 0; i < row->field_count; i++, field++) {
		value = field->min == field->max ? field->min : *arg++;
		if (value < field->min || value > field->max)
			return -ERANGE;
		smartlcd_put_be(head->bytes + head->len, field->width, value);
		head->len += field->width;
	}
	return 0;
}

/*
 * A basic-framed panel may take the first tail that it sees for the end of the
 * frame, and run the rest as a command. Returns the index, in head and payload
 * together, of the byte that completes one; or 0.
 */
static u32 find_tail(const struct topway_head *head, const struct topway_call *call)
{
	u32 last = 0, i;

	for (i = 0; i < head->len + call->payload_len; i++) {
		last = last << 8 | (i < head->len ? head->bytes[i] : call->payload[i - head->len]);
		if (last == TOPWAY_TAIL)
			return i;
	}
	return 0;
}

/* How many of the call's units are safe to send together; 0 if not even one is. */
static u32 safe_units(unsigned int framing, const struct topway_head *head,
		      const struct topway_call *call)
{
	u32 tail, safe;

	if (framing != SMARTLCD_FRAMING_BASIC) {
		if (!call->unit_len)
			return call->units;
		safe = topway_safe_len(framing, call->payload, call->payload_len);
		return max_t(u32, safe / call->unit_len, 1);
	}

	tail = find_tail(head, call);
	if (!tail)
		return call->units;
	/* One that starts in the fields goes away with another count. */
	if (tail < head->len + TOPWAY_TAIL_LEN - 1)
		return call->units - 1;
	return call->unit_len ? (tail - head->len) / call->unit_len : 0;
}

static int plan_safely(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd,
		       const struct smartlcd_packet *packet, struct topway_call *call,
		       struct topway_head *head)
{
	u32 max_units = ~0U;
	int err;

	do {
		err = plan(params, cmd, packet, max_units, call) ?: put_fields(call, head);
		if (err)
			return err;
		max_units = safe_units(params->framing, head, call);
		if (!max_units)
			return -EILSEQ;
	} while (max_units < call->units);
	return 0;
}

int topway_check(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd)
{
	const struct smartlcd_packet packet = { .max_payload = SMARTLCD_FRAME_MAX };
	struct topway_call call;
	struct topway_head head;
	int traits, err;

	err = plan_safely(params, cmd, &packet, &call, &head);
	if (err)
		return err;

	traits = topway_command_row(call.code)->traits;
	/* A run of numbers is a plain write even where it goes as a fill. */
	if (cmd->verb == SMARTLCD_WRITE && cmd->count > 1 && call.code != TOPWAY_BITMAP)
		traits = SMARTLCD_READS_BACK;
	if (cmd->verb == SMARTLCD_BAUD)
		traits = SMARTLCD_FINAL | SMARTLCD_ONCE;
	if (stops_buzzer(cmd))
		traits = 0;
	return traits;
}

static void expect(const struct smartlcd_params *params, const struct topway_call *call,
		   struct smartlcd_answer *answer)
{
	const struct topway_row *row = topway_command_row(call->code);
	bool acks = params->acks == SMARTLCD_ACKS_ON;

	memset(answer, 0, sizeof(*answer));
	answer->code = call->code;
	answer->extra_ms = row->extra_ms;
	if (call->code == TOPWAY_RUN_WRITE)
		answer->needs = SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE;
	answer->parts = SMARTLCD_REPLY | (acks ? params->read_ack : 0);
	answer->len = row->reply_len ?: call->reply_len;

	switch (row->reply) {
	case TOPWAY_NO_REPLY:
		answer->parts = acks ? SMARTLCD_ACK_FIRST : 0;
		break;
	case TOPWAY_REPLY_TEXT:
		answer->text = true;
		answer->len = TOPWAY_STRING_SIZE;
		break;
	case TOPWAY_REPLY_REGISTER:
	case TOPWAY_REPLY_RUN:
		answer->named = true;
		answer->address = call->arg[0];
		break;
	case TOPWAY_REPLY_STORAGE:
		answer->unsized = true;
		break;
	case TOPWAY_REPLY_CHECKSUM:
		answer->len = 4;
		break;
	}
}

int topway_encode(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd,
		  struct smartlcd_packet *packet)
{
	struct topway_call call;
	struct topway_head head;
	int data_len, err;

	err = plan_safely(params, cmd, packet, &call, &head);
	if (err)
		return err;
	packet->len = topway_frame(params->framing, head.bytes, head.len, &call, packet->buf);

	/* The data follows unframed. The frame says how much, so it is written again. */
	if (call.code == TOPWAY_BITMAP) {
		data_len = topway_bitmap_piece(params->framing, cmd, packet, &call,
					       packet->buf + packet->len);
		err = data_len < 0 ? data_len : put_fields(&call, &head);
		if (err)
			return err;
		topway_frame(params->framing, head.bytes, head.len, NULL, packet->buf);
		packet->len += data_len;
	}

	packet->units = call.units;
	expect(params, &call, &packet->answer);
	return 0;
}
