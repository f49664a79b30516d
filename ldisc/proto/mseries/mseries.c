// SPDX-License-Identifier: GPL-2.0-only
/* Winstar M-Series: a drawing terminal that takes one command at a time. */
#include "mseries.h"

#define REPORT_RELEASE	0x20
#define REPORT_SWITCH	0x40
#define FIRST_SWITCH	0x41
#define SWITCHES	4

#define PWM_OFF		0x10
#define POWER_SLEEP	0x21
#define MAX_PERCENT	100
#define MAX_FONT	7
#define MAX_RGB		0xffffff
#define PICTURE_MS	5000
#define AREA_MS		1000

enum mseries_mode {
	MODE_TEXT	= 0x31,
	MODE_PICTURE	= 0x32,
	MODE_PIXEL	= 0x33,
	MODE_LINE	= 0x34,
	MODE_RECT	= 0x35,
	MODE_ERASE	= 0x36,
	MODE_PWM	= 0x37,
	MODE_POWER	= 0x38,
	MODE_BACKLIGHT	= 0x39,
	MODE_ERASE_ICON	= 0x41,
	MODE_CALIBRATE	= 0x7e,
};

static const u8 shape_modes[] = {
	[SMARTLCD_SHAPE_TEXT]		= MODE_TEXT,
	[SMARTLCD_SHAPE_PICTURE]	= MODE_PICTURE,
	[SMARTLCD_SHAPE_PIXEL]		= MODE_PIXEL,
	[SMARTLCD_SHAPE_LINE]		= MODE_LINE,
	[SMARTLCD_SHAPE_RECT]		= MODE_RECT,
	[SMARTLCD_SHAPE_ERASE]		= MODE_ERASE,
	[SMARTLCD_SHAPE_ERASE_ICON]	= MODE_ERASE_ICON,
};

static const u8 wire_layers[] = {
	[SMARTLCD_LAYER_ICON]		= 0,
	[SMARTLCD_LAYER_BACKGROUND]	= 1,
	[SMARTLCD_LAYER_ERASE_ICON]	= 2,
	[SMARTLCD_LAYER_DISPLAY]	= 3,
};

/* A field's picture is its value. */
static u32 picture_of(const struct smartlcd_cmd *cmd)
{
	return cmd->verb == SMARTLCD_WRITE ? smartlcd_get_be(cmd->data, 2) : cmd->shape.picture;
}

static int check_text(const struct smartlcd_cmd *cmd)
{
	u32 i;

	if (cmd->len > SMARTLCD_MAX_TEXT)
		return -EMSGSIZE;
	if (cmd->shape.font > MAX_FONT || cmd->shape.width > SMARTLCD_MAX_TEXT)
		return -ERANGE;
	/* They cannot be drawn, and without them no text can hold a frame. */
	for (i = 0; i < cmd->len; i++)
		if (cmd->data[i] < ' ')
			return -EILSEQ;
	return cmd->len || cmd->verb == SMARTLCD_WRITE ? 0 : -EINVAL;
}

static int check_shape(const struct smartlcd_cmd *cmd)
{
	const struct smartlcd_shape_args *shape = &cmd->shape;

	if (!shape->type || shape->type >= ARRAY_SIZE(shape_modes) ||
	    shape->layer >= ARRAY_SIZE(wire_layers))
		return -EINVAL;
	if ((shape->x0 | shape->y0 | shape->x1 | shape->y1) > SMARTLCD_MAX_COORD ||
	    (shape->fg | shape->bg) > MAX_RGB)
		return -ERANGE;

	switch (shape->type) {
	case SMARTLCD_SHAPE_TEXT:
		return check_text(cmd);
	case SMARTLCD_SHAPE_PICTURE:
		if (cmd->verb == SMARTLCD_WRITE && cmd->len != 2)
			return -EINVAL;
		return picture_of(cmd) > SMARTLCD_MAX_COORD ? -ERANGE : SMARTLCD_SLOW;
	case SMARTLCD_SHAPE_PIXEL:
		return 0;
	case SMARTLCD_SHAPE_LINE:
	case SMARTLCD_SHAPE_RECT:
		if (!shape->width)
			return -ERANGE;
		break;
	}
	return shape->x0 > shape->x1 || shape->y0 > shape->y1 ? -EINVAL : 0;
}

static int mseries_check(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd)
{
	switch (cmd->verb) {
	case SMARTLCD_WRITE:
	case SMARTLCD_DRAW:
		return check_shape(cmd);
	case SMARTLCD_READ:
		if (!cmd->shape.type)
			return -EINVAL;
		return SMARTLCD_FROM_MEMORY;
	case SMARTLCD_BRIGHTNESS:
		return cmd->arg[0] > MAX_PERCENT ? -ERANGE : 0;
	case SMARTLCD_SLEEP:
		return cmd->arg[0] > 1 ? -ERANGE : 0;
	case SMARTLCD_PWM:
		return cmd->arg[0] > 1 || cmd->arg[1] > MAX_PERCENT || cmd->arg[2] > MAX_PERCENT ?
		       -ERANGE : 0;
	case SMARTLCD_CALIBRATE:
		return SMARTLCD_ONCE | SMARTLCD_SLOW | SMARTLCD_INTERACTIVE;
	case SMARTLCD_PING:
		return 0;
	}
	return -EOPNOTSUPP;
}

static u8 *put(u8 *at, unsigned int width, u32 value)
{
	smartlcd_put_be(at, width, value);
	return at + width;
}

static u8 *put_point(u8 *at, u16 x, u16 y)
{
	return put(put(at, 2, x), 2, y);
}

static u8 *put_text(u8 *at, const struct smartlcd_cmd *cmd)
{
	const struct smartlcd_shape_args *shape = &cmd->shape;
	u32 len = max_t(u32, cmd->len, shape->width ?: 1);

	*at++ = shape->font << 4 | wire_layers[shape->layer];
	*at++ = (shape->flags & SMARTLCD_DRAW_OPAQUE ? 0x10 : 0) |
		(shape->flags & SMARTLCD_DRAW_ROTATE ? 0x01 : 0);
	at = put_point(at, shape->x0, shape->y0);
	at = put(put(at, 3, shape->fg), 3, shape->bg);
	memset(at, ' ', len);
	if (cmd->len)
		memcpy(at, cmd->data, cmd->len);
	return at + len;
}

static u8 *put_shape(u8 *at, const struct smartlcd_cmd *cmd)
{
	const struct smartlcd_shape_args *shape = &cmd->shape;
	u8 mode = shape_modes[shape->type];

	*at++ = mode;
	if (mode == MODE_TEXT)
		return put_text(at, cmd);
	if (mode == MODE_ERASE || mode == MODE_ERASE_ICON)
		return put_point(put_point(at, shape->x0, shape->y0), shape->x1, shape->y1);

	/* The manual has these two nibbles the other way round; the vendor's tool does not. */
	*at++ = wire_layers[shape->layer] << 4 | (shape->flags & SMARTLCD_DRAW_ROTATE ? 1 : 0);
	at = put_point(at, shape->x0, shape->y0);
	if (mode == MODE_PICTURE)
		return put(at, 2, picture_of(cmd));
	if (mode != MODE_PIXEL)
		at = put(put_point(at, shape->x1, shape->y1), 1, shape->width);
	return put(at, 3, shape->fg);
}

/* The mode and its parameters, which are the same whatever carries them. */
static u8 *put_body(u8 *at, const struct smartlcd_cmd *cmd)
{
	switch (cmd->verb) {
	case SMARTLCD_BRIGHTNESS:
		*at++ = MODE_BACKLIGHT;
		return put(at, 2, cmd->arg[0]);
	case SMARTLCD_SLEEP:
		*at++ = MODE_POWER;
		*at++ = POWER_SLEEP;
		return put(at, 1, cmd->arg[0]);
	case SMARTLCD_PWM:
		*at++ = MODE_PWM;
		*at++ = PWM_OFF | cmd->arg[0];
		return put(put(at, 2, cmd->arg[1]), 2, cmd->arg[2]);
	case SMARTLCD_CALIBRATE:
		return put(at, 1, MODE_CALIBRATE);
	case SMARTLCD_PING:
		/* No command either, in case a panel does not look at the checksum. */
		return put(at, 1, MSERIES_MODE_PROBE);
	}
	return put_shape(at, cmd);
}

static int mseries_encode(const struct smartlcd_params *params, const struct smartlcd_cmd *cmd,
			  struct smartlcd_packet *packet)
{
	const struct smartlcd_cmd as_it_is = { .verb = SMARTLCD_SLEEP, .arg = { params->asleep } };
	struct smartlcd_answer *answer = &packet->answer;
	u8 *buf = packet->buf, *at, sum = 0;
	u32 i;

	if (cmd->verb == SMARTLCD_PING && packet->avoid & SMARTLCD_QUIRK_NO_NAK)
		cmd = &as_it_is;
	at = put_body(buf + MSERIES_ENVELOPE_HEAD, cmd);
	*at++ = 0x0a;
	packet->len = at - buf + 2;
	packet->units = 1;
	put(buf, MSERIES_ENVELOPE_HEAD, 0x01000204 | packet->len << 16);
	for (i = 0; buf + i < at; i++)
		sum += buf[i];

	memset(answer, 0, sizeof(*answer));
	answer->parts = SMARTLCD_ACK_FIRST;
	answer->code = buf[MSERIES_ENVELOPE_HEAD];
	answer->nak_is_good = answer->code == MSERIES_MODE_PROBE;
	if (answer->code == MODE_PICTURE)
		answer->extra_ms = PICTURE_MS;
	else if (answer->code == MODE_ERASE || answer->code == MODE_ERASE_ICON)
		answer->extra_ms = AREA_MS;
	else if (answer->code == MODE_CALIBRATE)
		answer->extra_ms = SMARTLCD_OPERATOR_MS;

	*at++ = answer->nak_is_good ? ~sum : sum;
	*at = 0x0d;
	return 0;
}

static size_t bad_report(struct smartlcd_msg *msg, size_t looked_right)
{
	msg->kind = SMARTLCD_MSG_BAD;
	return looked_right;
}

static size_t parse_touch(const u8 *buf, size_t len, struct smartlcd_msg *msg)
{
	if (len > 1 && buf[1] > MSERIES_MAX_COORD_HIGH)
		return bad_report(msg, 1);
	if (len > 3 && buf[3] > MSERIES_MAX_COORD_HIGH)
		return bad_report(msg, 3);
	if (len < 5)
		return 0;
	msg->event.type = SMARTLCD_EVENT_TOUCH;
	msg->event.flags = SMARTLCD_FLAG_DOWN;
	msg->event.touch.x = smartlcd_get_be(buf + 1, 2);
	msg->event.touch.y = smartlcd_get_be(buf + 3, 2);
	return 5;
}

static size_t parse_switch(struct smartlcd_params *params, const u8 *buf, size_t len,
			   struct smartlcd_msg *msg)
{
	if (len < 2)
		return 0;
	if (buf[1] < FIRST_SWITCH || buf[1] >= FIRST_SWITCH + SWITCHES)
		return bad_report(msg, 1);
	params->switch_down = buf[1] - FIRST_SWITCH + 1;
	msg->event.type = SMARTLCD_EVENT_SWITCH;
	msg->event.flags = SMARTLCD_FLAG_DOWN;
	msg->event.sw.number = params->switch_down;
	return 2;
}

static size_t mseries_parse(struct smartlcd_params *params, const u8 *buf, size_t len,
			    bool rescan, struct smartlcd_msg *msg)
{
	msg->kind = SMARTLCD_MSG_EVENT;
	msg->code = buf[0];
	if (buf[0] == MSERIES_REPORT_TOUCH)
		return parse_touch(buf, len, msg);

	/* The rest are too short to be told from the coordinates of a broken report. */
	switch (rescan ? 0 : buf[0]) {
	case REPORT_SWITCH:
		return parse_switch(params, buf, len, msg);
	case REPORT_RELEASE:
		if (!params->switch_down)
			break;
		msg->event.type = SMARTLCD_EVENT_SWITCH;
		msg->event.sw.number = params->switch_down;
		params->switch_down = 0;
		return 1;
	case MSERIES_ACK:
	case MSERIES_NAK:
		msg->kind = buf[0] == MSERIES_ACK ? SMARTLCD_MSG_ACK : SMARTLCD_MSG_NAK;
		return 1;
	}
	msg->kind = SMARTLCD_MSG_JUNK;
	return 1;
}

/*
 * No answer names its command. The probe is a damaged frame, whose NAK is the last answer
 * to come, so a NAK followed by silence means that nothing is outstanding.
 *
 * Some panels may ignore such a frame. One that does so twice, and each time acknowledges a
 * command that changes nothing, is probed with that from then on.
 */
enum stage {
	STAGE_DAMAGED,
	STAGE_DAMAGED_FIRST,	/* a good frame follows if this is ignored */
	STAGE_GOOD,
	STAGE_GOOD_NEXT,	/* it follows one that was ignored */
};

#define NO_NAK_TRIES	2

static enum smartlcd_step mseries_ask(struct smartlcd_params *params, enum smartlcd_goal goal,
				      u8 *buf, size_t *len)
{
	const struct smartlcd_cmd ping = { .verb = SMARTLCD_PING };
	struct smartlcd_packet packet = { .buf = buf };
	u8 *stage = &params->dialog.stage;

	params->acks = SMARTLCD_ACKS_ON;
	if (goal != SMARTLCD_GOAL_NEXT) {
		params->dialog.then = goal == SMARTLCD_GOAL_POLL ? SMARTLCD_STEP_DONE :
								   SMARTLCD_STEP_PAUSE;
		params->dialog.tries = 0;
		*stage = goal == SMARTLCD_GOAL_FIND && params->gently ? STAGE_DAMAGED_FIRST :
									STAGE_DAMAGED;
		if (smartlcd_avoided(params) & SMARTLCD_QUIRK_NO_NAK)
			*stage = STAGE_GOOD;
	}
	params->dialog.answered = false;
	packet.avoid = *stage >= STAGE_GOOD ? SMARTLCD_QUIRK_NO_NAK : 0;
	mseries_encode(params, &ping, &packet);
	*len = packet.len;
	return *stage == STAGE_DAMAGED_FIRST ? SMARTLCD_STEP_PAUSE : SMARTLCD_STEP_WAIT;
}

static enum smartlcd_step mseries_hear(struct smartlcd_params *params,
				       const struct smartlcd_msg *msg)
{
	u8 *stage = &params->dialog.stage;

	/* A late NAK may still have the good frame's ack behind it, so the next round decides. */
	if (msg && msg->kind == SMARTLCD_MSG_NAK && *stage == STAGE_GOOD_NEXT)
		*stage = STAGE_DAMAGED;
	if (msg) {
		params->dialog.answered = (msg->kind == SMARTLCD_MSG_ACK) == (*stage >= STAGE_GOOD);
		return params->dialog.answered ? params->dialog.then : SMARTLCD_STEP_WAIT;
	}

	if (!params->dialog.answered) {
		if (*stage != STAGE_DAMAGED_FIRST)
			return SMARTLCD_STEP_WAIT;
		*stage = STAGE_GOOD_NEXT;
		return SMARTLCD_STEP_SEND;
	}
	if (*stage == STAGE_GOOD_NEXT && ++params->dialog.tries < NO_NAK_TRIES) {
		*stage = STAGE_DAMAGED_FIRST;
		return SMARTLCD_STEP_SEND;
	}
	if (*stage == STAGE_GOOD_NEXT)
		params->quirks |= SMARTLCD_QUIRK_NO_NAK;
	return SMARTLCD_STEP_DONE;
}

static const char *mseries_code_name(u8 code, bool from_panel)
{
	static const char * const modes[] = {
		"text", "picture", "pixel", "line", "rectangle", "erase", "pwm", "sleep",
		"backlight",
	};

	if (from_panel)
		return code == MSERIES_REPORT_TOUCH ? "touch" : "switch";
	if (code >= MODE_TEXT && code <= MODE_BACKLIGHT)
		return modes[code - MODE_TEXT];
	if (code == MODE_ERASE_ICON)
		return "erase_icon";
	return code == MODE_CALIBRATE ? "calibrate" : "probe";
}

const struct smartlcd_proto smartlcd_mseries = {
	.name		= "mseries",
	.id		= SMARTLCD_PROTOCOL_MSERIES,
	.verbs		= BIT_ULL(SMARTLCD_WRITE) | BIT_ULL(SMARTLCD_READ) |
			  BIT_ULL(SMARTLCD_DRAW) | BIT_ULL(SMARTLCD_BRIGHTNESS) |
			  BIT_ULL(SMARTLCD_SLEEP) | BIT_ULL(SMARTLCD_PWM) |
			  BIT_ULL(SMARTLCD_CALIBRATE) | BIT_ULL(SMARTLCD_PING),
	.max_brightness	= MAX_PERCENT,
	.filler		= MSERIES_FILLER,
	.check		= mseries_check,
	.encode		= mseries_encode,
	.parse		= mseries_parse,
	.ask		= mseries_ask,
	.hear		= mseries_hear,
	.code_name	= mseries_code_name,
};
