// SPDX-License-Identifier: GPL-2.0-only
#include "keyboard.h"
#include "view.h"

#include <locale.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define REDRAW_TIME	(100 * MSEC)

static void leave_screen(void)
{
	fputs("\033[?7h\033[?25h\033[?1049l", stdout);
}

void view_open(struct view *view, struct dispatcher *dispatcher, enum view_mode mode)
{
	view->panel = dispatcher->panel;
	view->list.panel = view->panel;
	view->operator = (struct operator){ .dispatcher = dispatcher, .list = &view->list };
	view->mode = mode;
	view->started = monotonic();
	if (view->mode == VIEW_LIVE) {
		/* The alternate screen, with no cursor and no wrapping. */
		fputs("\033[?1049h\033[?25l\033[?7l", stdout);
		atexit(leave_screen);
		setlocale(LC_CTYPE, "");
		view->has_keyboard = keyboard_open();
	}
}

static void add_line(struct view *view, const char *direction, const char *text)
{
	memmove(view->recent[0], view->recent[1], sizeof(view->recent) - sizeof(view->recent[0]));
	snprintf(view->recent[VIEW_RECENT - 1], VIEW_LINE_LEN, "%8.3f %s %s",
		 (double)max64(view->panel->clock.now - view->started, 0) / SEC, direction, text);
	if (view->mode == VIEW_LOG)
		puts(view->recent[VIEW_RECENT - 1]);
}

static void note(struct observer *observer, const char *text)
{
	struct view *view = container_of(observer, struct view, observer);

	if (view->mode != VIEW_NONE)
		add_line(view, "       ", text);
}

/* Acks and repeated heartbeats would bury everything else. */
static bool worth_showing(struct view *view, enum item kind, u8 code)
{
	bool heartbeat = code == view->panel->family->heartbeat;

	if (kind == ITEM_FRAME || kind == ITEM_PROBE)
		view->heartbeats = heartbeat ? min64(view->heartbeats + 1, 2) : 0;
	if (kind == ITEM_MALFORMED || kind == ITEM_STRAY)
		return true;
	return kind != ITEM_ACK && kind != ITEM_CONTROL && !(heartbeat && view->heartbeats > 1);
}

static void item(struct observer *observer, enum item kind, u8 code, const u8 *data, size_t len)
{
	struct view *view = container_of(observer, struct view, observer);
	bool from_panel = kind == ITEM_REPLY || kind == ITEM_EVENT;
	struct buffer text = {};

	if (view->mode == VIEW_NONE || !worth_showing(view, kind, code))
		return;
	/* Damaged bytes are not shown, since they may be part of a password. */
	if (kind == ITEM_MALFORMED)
		buffer_printf(&text, "malformed frame of %zu bytes", len);
	else if (kind == ITEM_STRAY)
		buffer_printf(&text, "%zu stray bytes", len);
	else if (kind == ITEM_DATA)
		buffer_printf(&text, "%zu bytes of data", len);
	else
		view->panel->family->describe(view->panel, &text, kind, data, len);
	add_line(view, from_panel ? "panel >" : "host  >", buffer_string(&text));
	buffer_free(&text);
}

static const char *field_name(struct observer *observer, int x, int y)
{
	return map_field_name(container_of(observer, struct view, observer)->list.map, x, y);
}

/* Fills @out up to the line @last with the panel's own part, and then with its variables. */
static void compose_panel(struct view *view, struct buffer *out, int last, int columns)
{
	struct panel *panel = view->panel;

	panel->family->draw(panel, out, last - 1, columns);
	for (size_t i = 0; i < out->len; i++)
		last -= out->data[i] == '\n';
	if (panel->family->get_cell)
		list_draw(&view->list, out, last, view->has_keyboard);
	else
		while (last-- > 0)
			buffer_printf(out, "\n");
}

static void compose(struct view *view, struct buffer *out, int rows, int columns)
{
	struct panel *panel = view->panel;
	const struct counters *count = &panel->count;
	int shown = min64(VIEW_RECENT, rows / 4);

	buffer_printf(out, "\033[7m smartlcd-sim  %s  %s  %d baud  %s%s \033[m\n",
		      panel->family->name, line_name(&panel->line), panel->line.baud,
		      panel_state(panel), panel->opt.cable_in ? "" : "  cable out");
	compose_panel(view, out, rows - shown - 2 - view->has_keyboard, columns);
	buffer_printf(out,
		      "\033[7m frames %lld  malformed %lld  refused %lld  events %lld \033[m\n",
		      count->frames, count->malformed, count->naks, count->events);
	for (int i = VIEW_RECENT - shown; i < VIEW_RECENT; i++)
		buffer_printf(out, "%s\n", view->recent[i]);
	if (view->has_keyboard)
		operator_draw(&view->operator, out);
}

static void redraw(struct view *view)
{
	struct winsize size = {};
	struct buffer screen = {};

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	compose(view, &screen, size.ws_row ?: 24, size.ws_col ?: 80);
	if (strcmp(screen.data, buffer_string(&view->on_screen))) {
		fputs("\033[H\033[K", stdout);
		for (size_t i = 0; i < screen.len; i++) {
			putchar(screen.data[i]);
			if (screen.data[i] == '\n')
				fputs("\033[K", stdout);
		}
		fputs("\033[J", stdout);
	}
	buffer_free(&view->on_screen);
	view->on_screen = screen;
	view->drawn_at = view->panel->clock.now;
}

/* Called after anything may have changed. Returns when to call again regardless. */
s64 view_update(struct view *view)
{
	if (view->mode == VIEW_LIVE) {
		if (view->panel->clock.now < view->drawn_at + REDRAW_TIME)
			return view->drawn_at + REDRAW_TIME;
		redraw(view);
	}
	fflush(stdout);
	return NEVER;
}

void view_prepare(const struct view *view, struct pollfd *pfd)
{
	*pfd = (struct pollfd){ .fd = view->has_keyboard ? STDIN_FILENO : -1, .events = POLLIN };
}

void view_service(struct view *view, const struct pollfd *pfd)
{
	u8 bytes[256];
	ssize_t len;

	if (!pfd->revents)
		return;
	len = read(pfd->fd, bytes, sizeof(bytes));
	if (len > 0)
		operator_type(&view->operator, bytes, len);
	else if (!len || errno != EAGAIN)
		view->has_keyboard = false;
}

/* The view shows nothing until it is opened. */
void view_init(struct view *view, const struct map *map)
{
	*view = (struct view){
		.observer = { note, item, field_name }, .mode = VIEW_NONE, .list.map = map,
	};
}

void view_destroy(struct view *view)
{
	buffer_free(&view->on_screen);
	operator_destroy(&view->operator);
}
