// SPDX-License-Identifier: GPL-2.0-only
#include "view.h"
#include "command.h"

#define BYTES_SHOWN	24
#define UNLOCK		0xe3

/* Prints values of the type that @address has. */
static void describe_values(struct buffer *out, u32 address, const u8 *data, size_t len)
{
	const struct region *region = vp_region(address, 1, VP_ANY);
	int unused_bits = 64 - 8 * region->width;

	if (region->type == VP_STR) {
		buffer_printf(out, " \"");
		buffer_escaped(out, data, strnlen((const char *)data, len));
		buffer_printf(out, "\"");
		return;
	}
	for (size_t at = 0; at + region->width <= len; at += region->width) {
		s64 value = get_be(data + at, region->width);

		if (at == 8 * region->width) {
			buffer_printf(out, " ...");
			break;
		}
		if (region->width > 1)
			value = (s64)((u64)value << unused_bits) >> unused_bits;
		buffer_printf(out, " %lld", value);
	}
}

static void describe_bytes(struct buffer *out, const u8 *data, size_t len)
{
	for (size_t i = 0; i < len && i < BYTES_SHOWN; i++)
		buffer_printf(out, " %02x", data[i]);
	if (len > BYTES_SHOWN)
		buffer_printf(out, " ...");
}

/* After the address come perhaps a count, and perhaps values. */
static void describe_access(struct buffer *out, const struct command *command,
			    const u8 *params, size_t len)
{
	u32 address = get_be(params, 4);
	size_t count_len = 0;

	if (command->types == VP_NUMBER)
		count_len = 1;
	else if (command->types == VP_BITMAP)
		count_len = 4;
	else if (command->types == VP_GRAPH || strstr(command->name, "fill"))
		count_len = 2;

	buffer_printf(out, " 0x%06x", address);
	if (count_len)
		buffer_printf(out, "[%llu]", get_be(params + 4, count_len));
	if (len > 4 + count_len) {
		buffer_printf(out, " =");
		describe_values(out, address, params + 4 + count_len, len - 4 - count_len);
	}
}

static void describe_event(struct buffer *out, u8 code, const u8 *params, size_t len)
{
	if (code == EVENT_VARIABLE) {
		buffer_printf(out, "changed 0x%06llx =", get_be(params, 4));
		describe_values(out, get_be(params, 4), params + 4, len - 4);
	} else if (code == EVENT_TOUCH || code == EVENT_RELEASE) {
		buffer_printf(out, "touch %s at %llu,%llu", code == EVENT_TOUCH ? "down" : "up",
			      get_be(params, 2), get_be(params + 2, 2));
	} else {
		buffer_printf(out, "key %d %s on page %llu", params[2],
			      code == EVENT_KEY_DOWN ? "down" : "up", get_be(params, 2));
	}
}

void topway_describe(struct panel *panel, struct buffer *out, enum item kind, const u8 *data,
		     size_t len)
{
	struct topway *tw = to_topway(panel);
	const u8 *params = data + topway_header_len(tw) + 1;
	u8 code = params[-1];
	const struct command *command = topway_command(code);
	bool greets = code == 0x30 || code == 0x31;

	len = topway_params_len(tw, len);
	if (kind == ITEM_EVENT && !greets) {
		describe_event(out, code, params, len);
		return;
	}
	if (!command) {
		buffer_printf(out, "unknown command %02x", code);
		return;
	}
	buffer_printf(out, "%s", command->name);
	if (kind == ITEM_FRAME && command->types && len >= command->fixed &&
	    vp_region(get_be(params, 4), 1, command->types))
		describe_access(out, command, params, len);
	else if (kind != ITEM_FRAME && (greets || command->types == VP_STR))
		describe_values(out, 0, params, len);
	else if (code != UNLOCK)
		describe_bytes(out, params, len);
}

static bool in_use(struct topway *tw, u32 address, u32 width)
{
	for (u32 i = 0; i < width; i++)
		if (tw->mem.vp[address + i])
			return true;
	return vp_writes(&tw->mem, address);
}

/* A graph or a bitmap has no known bounds, so its whole region gets one line. */
static void draw_bulk(struct topway *tw, struct buffer *out, const struct region *region)
{
	u32 used = 0, first = 0;

	for (u32 address = region->start; address < region->end; address += region->width)
		if (in_use(tw, address, region->width) && !used++)
			first = address;
	if (used)
		buffer_printf(out, " 0x%06x %-8s %u %s in use\n", first, region->name, used,
			      region->type == VP_GRAPH ? "points" : "bytes");
}

static const char *codepage_name(const struct topway *tw)
{
	static const char *const names[] = {
		"CP437", "CP737", "CP852", "CP860", "CP863", "CP865", "CP866", "CP874", "CP932",
		"CP1250", "CP1251", "CP1252", "CP1253", "CP1254", "CP1255", "CP1256", "CP1257",
		"CP1258", "GB2312", "GBK", "EUC-KR", "BIG5",
	};
	u8 index = tw->mem.registers[REG_CODEPAGE] - 1;

	return index < ARRAY_SIZE(names) ? names[index] : "ASCII";
}

void topway_draw(struct panel *panel, struct buffer *out, int rows __always_unused, int columns)
{
	struct topway *tw = to_topway(panel);
	char status[80];

	snprintf(status, sizeof(status), "page %d  project %d  brightness %d  %s%s%s",
		 tw->ram->page, tw->project, tw->mem.registers[REG_BACKLIGHT], codepage_name(tw),
		 tw->ram->freeze ? "  frozen" : "",
		 panel->clock.now < tw->ram->buzzing_until ? "  buzzing" : "");
	buffer_printf(out, " %.*s\n", columns - 1, status);
	draw_bulk(tw, out, vp_region(0x060000, 1, VP_GRAPH));
	draw_bulk(tw, out, vp_region(0x040000, 1, VP_BITMAP));
	buffer_printf(out, "\n");
}

void topway_find_used(struct panel *panel, struct buffer *out)
{
	static const u32 order[] = { 0x080000, 0x020000, 0x030000, 0x000000 };

	for (size_t i = 0; i < ARRAY_SIZE(order); i++) {
		const struct region *region = vp_region(order[i], 1, VP_ANY);

		for (u32 address = region->start; address < region->end; address += region->width)
			if (in_use(to_topway(panel), address, region->width))
				buffer_add(out, &address, sizeof(address));
	}
}

void topway_get_cell(struct panel *panel, u32 address, struct cell *cell)
{
	const struct region *region = vp_region(address, 1, VP_ANY);
	struct topway *tw = to_topway(panel);

	*cell = (struct cell){ .type = "absent" };
	if (!region)
		return;
	cell->type = region->name;
	cell->editable = region->type & (VP_STR | VP_NUMBER);
	if (region->type == VP_STR) {
		cell->text = tw->mem.vp + address;
		cell->len = vp_string_len(&tw->mem, address);
		cell->codepage = codepage_name(tw);
	} else if (region->type & (VP_NUMBER | VP_REGISTER)) {
		cell->width = region->width;
		cell->number = vp_get(&tw->mem, address);
	}
}
