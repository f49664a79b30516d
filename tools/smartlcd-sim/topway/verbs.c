// SPDX-License-Identifier: GPL-2.0-only
#include "verbs.h"
#include "frame.h"
#include "timers.h"

struct range {
	const struct region *region;
	u32 address;
	s64 variables;
};

static bool get_setting(struct topway *tw, struct request *req, const char *name)
{
	const u8 *reg = tw->mem.registers;
	int timeout = get_be(reg + REG_SAVER_TIME, 2);
	const struct field fields[] = {
		{ "page", tw->ram->page },
		{ "project", tw->project },
		{ "freeze", tw->ram->freeze },
		{ "locked", tw->panel.opt.password[0] && !tw->ram->unlocked },
		{ "brightness", reg[REG_BACKLIGHT] },
		{ "screensaver_timeout", timeout },
		{ "screensaver_brightness", reg[REG_SAVER_LEVEL] },
		{ "dimmed", timeout && tw->panel.clock.now >= tw->ram->touched_at + timeout * SEC },
		{ "touch_beep", reg[REG_TOUCH_BEEP] },
		{ "codepage", reg[REG_CODEPAGE] },
		{ "country", reg[REG_COUNTRY] },
		{ "buzzing", tw->panel.clock.now < tw->ram->buzzing_until },
		{ "ymodem_bytes", ymodem_received(&tw->ymodem) },
		{}
	};

	return result_field(req, fields, name);
}

bool topway_get(struct panel *panel, struct request *req, const char *name)
{
	struct topway *tw = to_topway(panel);
	const u8 *tone = tw->ram->buzzer;
	u8 time[CLOCK_FIELDS];

	if (same_name(name, "touch_mode")) {
		result_choice(req, TOUCH_MODES, tw->ram->touch_mode);
	} else if (!strcmp(name, "buzzer")) {
		buffer_printf(result_word(req), "%d,%d,%d,%d,%d",
			      tone[0], tone[1], tone[2], tone[3], tone[4]);
	} else if (!strcmp(name, "clock")) {
		rtc_get(&tw->rtc, time);
		buffer_printf(result_word(req), "20%02d-%02d-%02dT%02d:%02d:%02d",
			      time[0], time[1], time[2], time[3], time[4], time[5]);
	} else {
		return get_setting(tw, req, name);
	}
	return true;
}

/* On failure the range is still a valid one, and must not be written. */
static struct range arg_variable(struct request *req, int types)
{
	struct range range = { .address = arg_number(req, "address", 0, UINT32_MAX) };

	range.variables = 1;
	if (!vp_region(range.address, 1, types)) {
		request_fail(req, "0x%06x is not the address of such a variable", range.address);
		range.address = 0;
	}
	range.region = vp_region(range.address, 1, VP_ANY);
	return range;
}

static s64 room_in(const struct range *range)
{
	return (range->region->end - range->address) / range->region->width;
}

static struct range arg_range(struct request *req)
{
	struct range range = arg_variable(req, VP_ANY);

	if (arg_more(req))
		range.variables = arg_number(req, "count", 1, room_in(&range));
	return range;
}

static s64 arg_value(struct request *req, const struct region *region)
{
	s64 span = region->width < 8 ? 1LL << 8 * region->width : 0;

	return arg_number(req, "value", span ? -span / 2 : LLONG_MIN, span ? span - 1 : LLONG_MAX);
}

static void do_read(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	struct range range = arg_range(req);

	if (range.region->type == VP_STR && range.variables > 1)
		request_fail(req, "read one string at a time, or use peek");
	if (arg_end(req))
		for (s64 i = 0; i < range.variables; i++)
			vp_format(&tw->mem, result_word(req),
				  range.address + i * range.region->width);
}

static void do_writes(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	struct range range = arg_range(req);

	if (arg_end(req))
		for (s64 i = 0; i < range.variables; i++)
			result_number(req, vp_writes(&tw->mem,
						     range.address + i * range.region->width));
}

static void write_numbers(struct topway *tw, struct request *req, const struct range *range)
{
	s64 *values = zalloc(room_in(range) * sizeof(*values)), len = 0;

	do
		values[len++] = arg_value(req, range->region);
	while (arg_more(req) && len < room_in(range));
	if (arg_end(req))
		for (s64 i = 0; i < len; i++)
			vp_set(&tw->mem, range->address + i * range->region->width, values[i]);
	timers_start(tw);
	free(values);
}

static void do_write(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	struct range range = arg_variable(req, VP_ANY);
	const u8 *text;
	size_t len;

	if (range.region->type != VP_STR) {
		write_numbers(tw, req, &range);
		return;
	}
	text = arg_text(req, STRING_SIZE, &len);
	if (arg_end(req))
		vp_set_string(&tw->mem, range.address, text, len);
}

/* Takes a space and an address in it. @room is how many bytes follow that address. */
static u8 *arg_place(struct topway *tw, struct request *req, size_t *room)
{
	u8 *spaces[] = { tw->mem.vp, tw->flash, tw->usrbin };
	int space = arg_choice(req, "space", "vp|flash|usrbin");
	size_t size = space ? STORAGE_SIZE : VP_SPACE;
	size_t address = arg_number(req, "address", 0, size - 1);

	*room = size - address;
	return spaces[space] + address;
}

static const u8 *arg_span(struct topway *tw, struct request *req, size_t *len)
{
	const u8 *place = arg_place(tw, req, len);

	*len = arg_number(req, "length", 0, *len);
	return place;
}

static void do_peek(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	size_t len;
	const u8 *data = arg_span(tw, req, &len);

	if (arg_end(req))
		buffer_hex(&req->out, data, len);
}

static void do_poke(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	size_t room, len;
	u8 *place = arg_place(tw, req, &room);
	const u8 *data = arg_hex(req, room, &len);

	if (arg_end(req))
		memcpy(place, data, len);
}

static void do_save(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	size_t len;
	const u8 *data = arg_span(tw, req, &len);

	request_save(req, data, len);
}

static void do_load(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	size_t room, len = 0;
	u8 *place = arg_place(tw, req, &room), *data = zalloc(room + 1);
	const char *path = arg_rest(req, "path");
	FILE *file = arg_end(req) ? fopen(path, "r") : NULL;

	if (file)
		len = fread(data, 1, room + 1, file);
	if (!file || ferror(file))
		request_fail(req, "%s: %m", path);
	else if (len > room)
		request_fail(req, "%s: only %zu bytes fit", path, room);
	else
		memcpy(place, data, len);
	if (file)
		fclose(file);
	free(data);
}

static void do_color(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	int background = arg_choice(req, "ground", "fg|bg");
	int number = arg_choice(req, "element", "str|num");
	int page = arg_number(req, "page", 0, PAGES - 1);
	int id = arg_number(req, "id", 0, (number ? NUMBER_ELEMENTS : STRING_ELEMENTS) - 1);
	u32 color = tw->ram->colors[background][number][page][id];

	if (!arg_end(req))
		return;
	if (color & COLOR_SET)
		buffer_printf(&req->out, "%04x", color & 0xffff);
	else
		buffer_printf(&req->out, color ? "transparent" : "default");
}

static void do_files(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);

	if (!arg_end(req))
		return;
	for (int i = 0; i < DRIVE_FILES && tw->drive.files[i].name[0]; i++)
		buffer_escaped(result_word(req), (u8 *)tw->drive.files[i].name,
			       strlen(tw->drive.files[i].name));
}

static const struct buffer *find_content(struct topway *tw, struct request *req, const char *name)
{
	const struct file *file = drive_find(&tw->drive, name);

	if (!file)
		request_fail(req, "no file '%s' on the drive", name);
	return file ? &file->content : NULL;
}

static void do_file(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	const struct buffer *content = find_content(tw, req, arg_rest(req, "name"));

	if (arg_end(req))
		buffer_printf(&req->out, "%zu %08x", content->len,
			      crc32(content->data, content->len));
}

static void do_file_add(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	const char *name = arg_word(req, "name");
	size_t len;
	const u8 *data = arg_hex(req, DRIVE_FILE_MAX, &len);

	if (arg_end(req) && !drive_store(&tw->drive, name, data, len))
		request_fail(req, "the name is bad or the drive is full");
}

static void do_file_save(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	const struct buffer *content = find_content(tw, req, arg_word(req, "name"));

	if (content)
		request_save(req, buffer_string(content), content->len);
}

/* Ends a request in which the user touches the screen. @mode reports it. */
static bool may_report(struct topway *tw, struct request *req, int mode)
{
	bool wanted = tw->ram->touch_mode == TOUCH_ALL || tw->ram->touch_mode == mode;
	bool usable = !tw->ram->freeze && tw->ram->touch_mode != TOUCH_OFF &&
		      !ymodem_state(&tw->ymodem);

	if (arg_end(req) && usable)
		tw->ram->touched_at = tw->panel.clock.now;
	return panel_may_send(&tw->panel, req, usable && wanted);
}

static void do_touch(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	bool down = arg_choice(req, "action", "up|down");
	int x = arg_number(req, "x", 0, UINT16_MAX);
	int y = arg_number(req, "y", 0, UINT16_MAX);

	if (may_report(tw, req, down ? TOUCH_DOWN : TOUCH_RELEASE))
		topway_send_pair(tw, down ? EVENT_TOUCH : EVENT_RELEASE, x, y);
}

static void do_key(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	bool down = arg_choice(req, "action", "up|down");
	int page = arg_number(req, "page", 0, UINT16_MAX);
	int key = arg_number(req, "key", 0, UINT8_MAX);

	if (may_report(tw, req, TOUCH_KEY))
		topway_send_pair(tw, down ? EVENT_KEY_DOWN : EVENT_KEY_UP, page, key);
}

static void do_edit(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	struct range range = arg_variable(req, VP_STR | VP_NUMBER);
	const u8 *text = NULL;
	size_t len = 0;
	s64 value = 0;

	if (range.region->type == VP_STR)
		text = arg_text(req, STRING_SIZE, &len);
	else
		value = arg_value(req, range.region);
	/* Every mode with a working touch screen reports edits. */
	if (!may_report(tw, req, tw->ram->touch_mode))
		return;
	if (text)
		vp_set_string(&tw->mem, range.address, text, len);
	else
		vp_set(&tw->mem, range.address, value);
	topway_report(tw, range.address);
}

static void do_edit_after_write(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	struct range range = arg_variable(req, VP_NUMBER);
	s64 value = arg_value(req, range.region);

	if (!arg_end(req))
		return;
	tw->next_edit.armed = true;
	tw->next_edit.address = range.address;
	tw->next_edit.writes = vp_writes(&tw->mem, range.address);
	tw->next_edit.value = value;
}

static void do_page(struct panel *panel, struct request *req)
{
	struct topway *tw = to_topway(panel);
	int page = arg_number(req, "page", 0, PAGES - 1);

	if (arg_end(req))
		tw->ram->page = page;
}

const struct verb topway_verbs[] = {
	{ "read", do_read, true },
	{ "write", do_write, false },
	{ "writes", do_writes, true },
	{ "peek", do_peek, true },
	{ "poke", do_poke, false },
	{ "save", do_save, false },
	{ "load", do_load, false },
	{ "color", do_color, true },
	{ "files", do_files, true },
	{ "file", do_file, true },
	{ "file-add", do_file_add, false },
	{ "file-save", do_file_save, false },
	{ "touch", do_touch, false },
	{ "key", do_key, false },
	{ "edit", do_edit, false },
	{ "edit-after-write", do_edit_after_write, false },
	{ "page", do_page, false },
	{}
};
