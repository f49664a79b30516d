// SPDX-License-Identifier: GPL-2.0-only
/*
 * The M-Series frames and commands. A frame is
 * 01 LENGTH 02 04 MODE PARAMETERS 0A SUM 0D, and its length counts all of it.
 */
#include "mseries.h"

#define HEADER_LEN	5
#define ENVELOPE_LEN	8
#define TEXT_FIXED	12
#define COORDINATE_MAX	4095
#define PERCENT		100

enum { ACK = 0x06, NAK = 0x15 };
enum { MODE_TEXT = 0x31, MODE_PICTURE = 0x32, MODE_LINE = 0x34, MODE_ERASE = 0x36 };

struct drawing {
	u8 mode;
	const u8 *params;
	size_t len;
};

struct mode {
	u8 code;
	u8 len;			/* of the parameters; a text has more */
	u8 position_at;		/* where the view finds x and y, plus one */
	const char *name;
	/* Returns false, having changed nothing, to refuse. */
	bool (*run)(const struct drawing *cmd);
};

struct mseries_settings mseries;
static s64 answered_at;

static bool take_point(const u8 *params, int *x, int *y)
{
	*x = get_be(params, 2);
	*y = get_be(params + 2, 2);
	return *x <= COORDINATE_MAX && *y <= COORDINATE_MAX;
}

static bool take_box(const u8 *params, struct box *box)
{
	return take_point(params, &box->x0, &box->y0) &&
	       take_point(params + 4, &box->x1, &box->y1) &&
	       box->x0 <= box->x1 && box->y0 <= box->y1;
}

static u32 take_color(const u8 *params)
{
	return get_be(params, 3) | OPAQUE;
}

/* The layer is the high nibble and the rotation the low one, though the manual swaps them. */
static bool take_pen(u8 byte, struct pen *pen)
{
	pen->layer = byte >> 4;
	pen->rotated = byte & 1;
	return !(byte & ~0x31);
}

static bool draw_text(const struct drawing *cmd)
{
	const u8 *params = cmd->params;
	struct pen pen = { params[0] & 3, params[1] & 1, take_color(params + 6) };
	struct label label = { .layer = pen.layer, .picture = -1, .len = cmd->len - TEXT_FIXED };

	if (params[0] & ~0x73 || params[1] & ~0x11 || !take_point(params + 2, &label.x, &label.y))
		return false;
	memcpy(label.text, params + TEXT_FIXED, label.len);
	screen_text(&pen, &label, params[0] >> 4, params[1] & 0x10 ? take_color(params + 9) : 0);
	return true;
}

static bool draw_picture(const struct drawing *cmd)
{
	struct label label = { .picture = get_be(cmd->params + 5, 2) };
	struct pen pen = {};

	if (!take_pen(cmd->params[0], &pen) || !take_point(cmd->params + 1, &label.x, &label.y) ||
	    label.picture >= opt.pictures)
		return false;
	label.layer = pen.layer;
	screen_picture(pen, &label);
	return true;
}

static bool draw_pixel(const struct drawing *cmd)
{
	struct pen pen = { .color = take_color(cmd->params + 5) };
	int x, y;

	if (!take_pen(cmd->params[0], &pen) || !take_point(cmd->params + 1, &x, &y))
		return false;
	screen_fill(&pen, (struct box){ x, y, x, y });
	return true;
}

static bool draw_shape(const struct drawing *cmd)
{
	struct pen pen = { .color = take_color(cmd->params + 10) };
	int width = cmd->params[9] ?: 1;
	struct box box;

	if (!take_pen(cmd->params[0], &pen) || !take_box(cmd->params + 1, &box))
		return false;
	if (cmd->mode == MODE_LINE)
		screen_line(&pen, box, width);
	else
		screen_rectangle(&pen, box, width);
	return true;
}

static bool erase(const struct drawing *cmd)
{
	struct box box;

	if (!take_box(cmd->params, &box))
		return false;
	for (int layer = 0; layer < LAYERS; layer++)
		if (cmd->mode == MODE_ERASE || layer == LAYER_ICON || layer == LAYER_ERASE_ICON)
			screen_erase(layer, box);
	return true;
}

static bool set_pwm(const struct drawing *cmd)
{
	int frequency = get_be(cmd->params + 1, 2), duty = get_be(cmd->params + 3, 2);

	if ((cmd->params[0] & ~1) != 0x10 || frequency > PERCENT || duty > PERCENT)
		return false;
	mseries.pwm = cmd->params[0] & 1;
	mseries.pwm_frequency = frequency;
	mseries.pwm_duty = duty;
	return true;
}

static bool set_sleep(const struct drawing *cmd)
{
	if (cmd->params[0] != 0x21 || cmd->params[1] > 1)
		return false;
	mseries.sleep = cmd->params[1];
	return true;
}

static bool set_backlight(const struct drawing *cmd)
{
	if (get_be(cmd->params, 2) > PERCENT)
		return false;
	mseries.brightness = cmd->params[1];
	return true;
}

static bool calibrate(const struct drawing *cmd)
{
	count.calibrations += !cmd->len;
	return !cmd->len;
}

static const struct mode modes[] = {
	{ 0x31, TEXT_FIXED, 3, "text", draw_text },
	{ 0x32, 7, 2, "picture", draw_picture },
	{ 0x33, 8, 2, "pixel", draw_pixel },
	{ 0x34, 13, 2, "line", draw_shape },
	{ 0x35, 13, 2, "rectangle", draw_shape },
	{ 0x36, 8, 1, "erase", erase },
	{ 0x41, 8, 1, "erase icon layer", erase },
	{ 0x37, 5, 0, "PWM", set_pwm },
	{ 0x38, 2, 0, "sleep", set_sleep },
	{ 0x39, 2, 0, "backlight", set_backlight },
	{ 0x7e, 0, 0, "calibrate", calibrate },
	{}
};

static const struct mode *find_mode(u8 code)
{
	for (const struct mode *mode = modes; mode->name; mode++)
		if (mode->code == code)
			return mode;
	return NULL;
}

static enum item judge(const u8 *frame, size_t len)
{
	const struct mode *mode = find_mode(frame[4]);
	size_t params = len - ENVELOPE_LEN;
	u8 sum = 0;

	if (frame[len - 3] != 0x0a || frame[len - 1] != 0x0d)
		return ITEM_MALFORMED;
	if (mode && (mode->code == MODE_TEXT ? params < mode->len : params != mode->len))
		return ITEM_MALFORMED;
	for (size_t i = 0; i < len - 2; i++)
		sum += frame[i];
	return sum == frame[len - 2] ? ITEM_FRAME : ITEM_PROBE;
}

static void scan(const u8 *data, size_t len, struct unit *unit)
{
	if (!len)
		return;
	if (data[0] != 0x01 || (len > 1 && data[1] < ENVELOPE_LEN) ||
	    (len > 2 && data[2] != 0x02) || (len > 3 && data[3] != 0x04)) {
		const u8 *start = memchr(data + 1, 0x01, len - 1);

		unit->kind = ITEM_STRAY;
		unit->len = start ? (size_t)(start - data) : len;
		return;
	}
	unit->timeout = opt.packet_timeout * MSEC;
	if (len < 2 || len < data[1])
		return;
	unit->len = data[1];
	unit->kind = judge(data, unit->len);
	unit->code = unit->kind == ITEM_PROBE ? 0 : data[4];
}

static void execute(const u8 *data, const struct unit *unit, bool refuse)
{
	struct drawing cmd = { unit->code, data + HEADER_LEN, unit->len - ENVELOPE_LEN };
	const struct mode *mode = find_mode(unit->code);
	bool done;
	int work_ms;

	if (unit->kind == ITEM_STRAY)
		return;
	done = unit->kind == ITEM_FRAME && !refuse && mode && mode->run(&cmd);
	work_ms = done && unit->code == MODE_PICTURE ? opt.picture_time : 0;
	if (unit->kind == ITEM_FRAME) {
		count.overlapped += unit->began <= answered_at;
		count.naks += !done;
		if (!done)
			view_note("refused");
	}
	panel_ack(unit->code, &(u8){ done ? ACK : NAK }, work_ms);
	answered_at = sim.now + work_ms * MSEC + byte_time();
}

static void reset(void)
{
	mseries = (struct mseries_settings){ .brightness = PERCENT };
	answered_at = 0;
	screen_reset();
}

void mseries_send_touch(int x, int y)
{
	u8 report[5] = { 0x41, x >> 8, x, y >> 8, y };

	tx_send(ITEM_EVENT, report[0], report, sizeof(report));
}

static void describe_report(struct buffer *out, const u8 *data)
{
	if (data[0] == 0x41)
		buffer_printf(out, "touch at %llu,%llu", get_be(data + 1, 2), get_be(data + 3, 2));
	else if (data[0] == 0x40)
		buffer_printf(out, "switch %d down", data[1] - 0x40);
	else
		buffer_printf(out, "switch up");
}

static void describe_command(struct buffer *out, const struct mode *mode, const u8 *params,
			     size_t len)
{
	buffer_printf(out, "%s", mode->name);
	if (mode->position_at) {
		const u8 *position = params + mode->position_at - 1;

		buffer_printf(out, " at %llu,%llu", get_be(position, 2), get_be(position + 2, 2));
	}
	if (mode->code == MODE_TEXT) {
		buffer_printf(out, " \"");
		buffer_escaped(out, params + TEXT_FIXED, len - TEXT_FIXED);
		buffer_printf(out, "\"");
	} else if (len) {
		buffer_printf(out, " (");
		buffer_hex(out, params, len);
		buffer_printf(out, ")");
	}
}

static void describe(struct buffer *out, enum item kind, const u8 *data, size_t len)
{
	if (kind == ITEM_EVENT)
		describe_report(out, data);
	else if (kind == ITEM_PROBE)
		buffer_printf(out, "probe (a wrong checksum)");
	else if (!find_mode(data[4]))
		buffer_printf(out, "unknown command %02x", data[4]);
	else
		describe_command(out, find_mode(data[4]), data + HEADER_LEN, len - ENVELOPE_LEN);
}

const struct protocol mseries_protocol = {
	.name = "mseries",
	.baud = 19200,
	.ack_len = 1,
	.heartbeat = 0,
	.verbs = mseries_verbs,
	.reset = reset,
	.scan = scan,
	.execute = execute,
	.send_touch = mseries_send_touch,
	.get = mseries_get,
	.describe = describe,
	.draw = screen_draw,
};
