// SPDX-License-Identifier: GPL-2.0-only
/* monitor: a line an event, as words or as JSON. */
#include <poll.h>

#include "../args.h"
#include "../panel.h"
#include "../text.h"
#include "verbs.h"

struct monitor {
	struct panel *panel;
	bool json;
};

static void put_type(const struct monitor *monitor, const char *type)
{
	printf(monitor->json ? "{\"type\":\"%s\"" : "%s", type);
}

static void put_number(const struct monitor *monitor, const char *key, u32 value)
{
	printf(monitor->json ? ",\"%s\":%u" : " %s=%u", key, value);
}

static void put_press(const struct monitor *monitor, const char *type,
		      const struct smartlcd_event *event)
{
	bool down = event->flags & SMARTLCD_FLAG_DOWN;

	put_type(monitor, type);
	if (monitor->json)
		printf(",\"down\":%s", down ? "true" : "false");
	else
		fputs(down ? " down" : " up", stdout);
}

static void put_text(const struct monitor *monitor, const struct smartlcd_event *event)
{
	size_t i, len = min_t(size_t, event->vp.len, sizeof(event->vp.text));

	if (text_print(stdout, event->vp.text, len, monitor->panel->info.codepage,
		       monitor->json ? TEXT_JSON : TEXT_QUOTED) || !monitor->json)
		return;
	/* A JSON string cannot hold bytes that are not text. */
	fputs(",\"hex\":\"", stdout);
	for (i = 0; i < len; i++)
		printf("%02x", (u8)event->vp.text[i]);
	putchar('"');
}

static void put_variable(const struct monitor *monitor, const struct smartlcd_event *event)
{
	const struct smartlcd_vp_def *def = panel_def_at(monitor->panel, event->vp.address);
	struct smartlcd_vp_def plain = { .address = event->vp.address, .type = event->vp.type };
	char number[SMARTLCD_NUMBER_SIZE];
	const char *why;

	if (!def) {
		snprintf(plain.name, sizeof(plain.name), "0x%06x", plain.address);
		smartlcd_check_definition(&plain, &why);
		def = &plain;
	}
	put_type(monitor, "vp");
	if (monitor->json)
		put_number(monitor, "address", def->address);
	fputs(monitor->json ? ",\"name\":" : " ", stdout);
	text_print(stdout, def->name, strlen(def->name), 0,
		   monitor->json ? TEXT_JSON : TEXT_PLAIN);
	fputs(monitor->json ? ",\"value\":" : "=", stdout);
	if (smartlcd_is_text(def->type)) {
		put_text(monitor, event);
		return;
	}
	smartlcd_format_number(def, event->vp.value, number);
	/* JSON has no infinity and no NaN. */
	fputs(monitor->json && !isdigit(number[*number == '-']) ? "null" : number, stdout);
}

/* Returns false for a type that a later driver added. */
static bool print_event(const struct monitor *monitor, const struct smartlcd_event *event)
{
	switch (event->type) {
	case SMARTLCD_EVENT_TOUCH:
		put_press(monitor, "touch", event);
		put_number(monitor, "x", event->touch.x);
		put_number(monitor, "y", event->touch.y);
		break;
	case SMARTLCD_EVENT_KEY:
		put_press(monitor, "key", event);
		put_number(monitor, "page", event->key.page);
		put_number(monitor, "key", event->key.key);
		break;
	case SMARTLCD_EVENT_VP:
		put_variable(monitor, event);
		break;
	case SMARTLCD_EVENT_PAGE:
		put_type(monitor, "page");
		printf(monitor->json ? ",\"page\":%u" : " %u", event->page.page);
		break;
	case SMARTLCD_EVENT_SWITCH:
		put_press(monitor, "switch", event);
		put_number(monitor, "switch", event->sw.number);
		break;
	case SMARTLCD_EVENT_LINK:
		put_type(monitor, "link");
		printf(monitor->json ? ",\"state\":\"%s\"" : " %s",
		       state_name(event->link.state));
		break;
	case SMARTLCD_EVENT_LOST:
		put_type(monitor, "lost");
		put_number(monitor, "count", event->lost.count);
		break;
	case SMARTLCD_EVENT_REBOOT:
		put_type(monitor, "reboot");
		break;
	default:
		return false;
	}
	if (monitor->json)
		printf(",\"seq\":%u,\"time\":%.6f}", event->seq, event->timestamp_ns / 1e9);
	putchar('\n');
	flush_output();
	return true;
}

/* Prints up to @most of the waiting events, and returns how many. */
static u32 print_events(const struct monitor *monitor, u64 most)
{
	struct smartlcd_event events[64];
	ssize_t len = read(monitor->panel->fd, events,
			   min_t(u64, most * sizeof(*events), sizeof(events)));
	bool listed = false;
	u32 i, printed = 0;

	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (len <= 0)
		errx(1, "%s: %s", monitor->panel->path,
		     panel_strerror(monitor->panel, len ? errno : ENODEV));
	for (i = 0; i < len / sizeof(*events); i++) {
		/* Definitions and the code page can change at any time. */
		if (events[i].type == SMARTLCD_EVENT_VP && !listed) {
			panel_list(monitor->panel);
			listed = true;
		}
		printed += print_event(monitor, &events[i]);
	}
	return printed;
}

static void run_monitor(const struct command *cmd)
{
	u32 seen = 0, count = number_option(cmd, "count", 1, ~0U, 0);
	int timeout = timeout_option_ms(cmd, -1);
	struct pollfd device = { .events = POLLIN };
	s64 deadline;
	struct monitor monitor = { .json = option(cmd, "json") };
	struct panel *panel;

	panel = panel_open(cmd, O_RDONLY | O_NONBLOCK);
	monitor.panel = panel;
	panel_list(panel);
	device.fd = panel->fd;
	if (option(cmd, "banner"))
		warnx("monitoring %s", panel->path);
	deadline = now_ms() + timeout;
	do {
		if (poll(&device, 1, timeout < 0 ? -1 : max_t(s64, deadline - now_ms(), 0)) > 0)
			seen += print_events(&monitor, count ? count - seen : ~0U);
	} while ((!count || seen < count) && (timeout < 0 || now_ms() < deadline));
	if (seen < count)
		errx(1, "monitor: timed out after %u of %u events", seen, count);
	panel_close(panel);
}

const struct verb monitor_verbs[] = {
	{ "monitor", run_monitor, 0, 0, "json count= timeout= banner",
	  "monitor [--json] [--count N] [--timeout S] [--banner]",
	  "Print a line for each touch, key, switch, changed variable, page and link state.\n\n"
	  "  --json           one JSON object a line\n"
	  "  --count N        exit after N events\n"
	  "  --timeout S      exit after S seconds in all; with 1 if --count was not reached\n"
	  "  --banner         say on standard error when listening has begun" },
	{ }
};
