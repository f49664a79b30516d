// SPDX-License-Identifier: GPL-2.0-only
/* What people see: a live screen, or a line for each frame. */
#include "sim.h"

#include <sys/ioctl.h>
#include <unistd.h>

#define RECENT		8
#define LINE_MAX_LEN	160
#define REDRAW_TIME	(100 * MSEC)

static enum view view = VIEW_NONE;
static char recent[RECENT][LINE_MAX_LEN];
static s64 started, drawn_at;
static struct buffer on_screen;

static void leave_screen(void)
{
	fputs("\033[?7h\033[?25h\033[?1049l", stdout);
}

void view_open(enum view mode)
{
	view = mode;
	started = monotonic();
	if (view == VIEW_LIVE) {
		/* The alternate screen, with no cursor and no wrapping. */
		fputs("\033[?1049h\033[?25l\033[?7l", stdout);
		atexit(leave_screen);
	}
}

static void add_line(const char *direction, const char *text)
{
	memmove(recent[0], recent[1], sizeof(recent) - sizeof(recent[0]));
	snprintf(recent[RECENT - 1], LINE_MAX_LEN, "%8.3f %s %s",
		 (double)max64(sim.now - started, 0) / SEC, direction, text);
	if (view == VIEW_LOG)
		puts(recent[RECENT - 1]);
}

void view_note(const char *text)
{
	if (view != VIEW_NONE)
		add_line("       ", text);
}

/* Acks and repeated heartbeats would bury everything else. */
static bool worth_showing(enum item kind, u8 code)
{
	static int heartbeats;
	bool heartbeat = code == sim.proto->heartbeat;

	if (kind == ITEM_FRAME || kind == ITEM_PROBE)
		heartbeats = heartbeat ? min64(heartbeats + 1, 2) : 0;
	if (kind == ITEM_MALFORMED || kind == ITEM_STRAY)
		return true;
	return kind != ITEM_ACK && kind != ITEM_CONTROL && !(heartbeat && heartbeats > 1);
}

void view_item(enum item kind, u8 code, const u8 *data, size_t len)
{
	bool from_panel = kind == ITEM_REPLY || kind == ITEM_EVENT;
	struct buffer text = {};

	if (view == VIEW_NONE || !worth_showing(kind, code))
		return;
	/* Damaged bytes are not shown, since they may be part of a password. */
	if (kind == ITEM_MALFORMED)
		buffer_printf(&text, "malformed frame of %zu bytes", len);
	else if (kind == ITEM_STRAY)
		buffer_printf(&text, "%zu stray bytes", len);
	else if (kind == ITEM_DATA)
		buffer_printf(&text, "%zu bytes of data", len);
	else
		sim.proto->describe(&text, kind, data, len);
	add_line(from_panel ? "panel >" : "host  >", buffer_string(&text));
	buffer_free(&text);
}

static void compose(struct buffer *out, int rows, int columns)
{
	int shown = min64(RECENT, rows / 4);

	buffer_printf(out, "\033[7m smartlcd-sim  %s  %s  %d baud  %s%s \033[m\n", sim.proto->name,
		      line_name(), sim.baud, panel_state(), opt.cable_in ? "" : "  cable out");
	sim.proto->draw(out, rows - shown - 3, columns);
	buffer_printf(out,
		      "\033[7m frames %lld  malformed %lld  refused %lld  events %lld \033[m\n",
		      count.frames, count.malformed, count.naks, count.events);
	for (int i = RECENT - shown; i < RECENT; i++)
		if (recent[i][0])
			buffer_printf(out, "%s\n", recent[i]);
}

static void redraw(void)
{
	struct winsize size = {};
	struct buffer screen = {};

	ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	compose(&screen, size.ws_row ?: 24, size.ws_col ?: 80);
	if (strcmp(screen.data, buffer_string(&on_screen))) {
		fputs("\033[H\033[K", stdout);
		for (size_t i = 0; i < screen.len; i++) {
			putchar(screen.data[i]);
			if (screen.data[i] == '\n')
				fputs("\033[K", stdout);
		}
		fputs("\033[J", stdout);
	}
	buffer_free(&on_screen);
	on_screen = screen;
	drawn_at = sim.now;
}

/* Called after anything may have changed. Returns when to call again regardless. */
s64 view_update(void)
{
	if (view == VIEW_LIVE) {
		if (sim.now < drawn_at + REDRAW_TIME)
			return drawn_at + REDRAW_TIME;
		redraw();
	}
	fflush(stdout);
	return NEVER;
}
