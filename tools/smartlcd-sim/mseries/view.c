// SPDX-License-Identifier: GPL-2.0-only
/* How an M-Series panel and its frames look in the views. */
#include "model.h"

static void describe_report(struct buffer *out, const u8 *data)
{
	if (data[0] == 0x41)
		buffer_printf(out, "touch at %llu,%llu", get_be(data + 1, 2), get_be(data + 3, 2));
	else if (data[0] == 0x40)
		buffer_printf(out, "switch %d down", data[1] - 0x40);
	else
		buffer_printf(out, "switch up");
}

void mseries_describe_command(struct buffer *out, const struct command *cmd)
{
	const struct mode *mode = mseries_mode(cmd->mode);
	const u8 *params = cmd->params;
	size_t len = cmd->len;

	if (!mode) {
		buffer_printf(out, "unknown command %02x", cmd->mode);
		return;
	}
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

static void describe_frame(struct buffer *out, const u8 *data, size_t len)
{
	struct command cmd = { data[4], data + HEADER_LEN, len - ENVELOPE_LEN };

	mseries_describe_command(out, &cmd);
}

void mseries_describe(struct panel *panel __always_unused, struct buffer *out, enum item kind,
		      const u8 *data, size_t len)
{
	if (kind == ITEM_EVENT)
		describe_report(out, data);
	else if (kind == ITEM_PROBE)
		buffer_printf(out, "probe (a wrong checksum)");
	else
		describe_frame(out, data, len);
}

/* The mean colour of a square, leaving out black so that thin lines stay visible. */
static void add_shade(struct mseries *ms, struct buffer *out, int ground, int left, int top,
		      int size)
{
	u32 red = 0, green = 0, blue = 0, lit = 0;

	for (int y = top; y < top + size && y < SCREEN_HEIGHT; y++) {
		for (int x = left; x < left + size && x < SCREEN_WIDTH; x++) {
			u32 pixel = screen_pixel(&ms->screen, x, y);

			red += pixel >> 16;
			green += pixel >> 8 & 0xff;
			blue += pixel & 0xff;
			lit += !!pixel;
		}
	}
	lit = lit ?: 1;
	buffer_printf(out, "\033[%d;2;%u;%u;%um", ground, red / lit, green / lit, blue / lit);
}

static void add_label(struct observer *observer, struct buffer *out, const struct label *label)
{
	const char *name = observer->field_name(observer, label->x, label->y);

	if (name)
		buffer_printf(out, " %s: ", name);
	else
		buffer_printf(out, " %d,%d: ", label->x, label->y);
	if (label->picture >= 0)
		buffer_printf(out, "picture %d", label->picture);
	else
		buffer_escaped(out, label->text, label->len);
}

/* A character shows two squares. Text is too small to read so, and is listed alongside. */
void mseries_draw(struct panel *panel, struct buffer *out, int rows, int columns)
{
	struct mseries *ms = to_mseries(panel);
	int across = max64(columns * 2 / 3, 1), down = max64(2 * (rows - 1), 1);
	int size = max64((SCREEN_WIDTH + across - 1) / across, (SCREEN_HEIGHT + down - 1) / down);

	buffer_printf(out, " brightness %d  PWM %s%s\n", ms->settings.brightness,
		      ms->settings.pwm ? "on" : "off", ms->settings.sleep ? "  asleep" : "");
	for (int row = 0; 2 * row * size < SCREEN_HEIGHT; row++) {
		for (int x = 0; x < SCREEN_WIDTH; x += size) {
			add_shade(ms, out, 38, x, 2 * row * size, size);
			add_shade(ms, out, 48, x, (2 * row + 1) * size, size);
			buffer_printf(out, "\u2580");
		}
		buffer_printf(out, "\033[m");
		if (row < ms->screen.label_count)
			add_label(panel->observer, out, &ms->screen.labels[row]);
		buffer_printf(out, "\n");
	}
}
