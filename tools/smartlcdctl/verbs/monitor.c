// SPDX-License-Identifier: GPL-2.0-only
/* monitor: a line an event, as words or as JSON. */
#include <poll.h>
#include <signal.h>
#include <sys/stat.h>

#include "../../libsmartlcd/event.h"
#include "../../libsmartlcd/value.h"
#include "../../libsmartlcd/variables.h"
#include "../args.h"
#include "../panel.h"
#include "../text.h"
#include "verbs.h"

/* By enum slcd_event_type. */
static const char *const types[] = {
	"", "touch", "key", "vp", "page", "switch", "link", "lost", "reboot", NULL
};

struct list {
	char **words;
	unsigned int count;
};

struct monitor {
	struct panel *panel;
	const struct slcd_event *event;
	bool json;
	unsigned long types;	/* a bit for each that is shown */
	struct list names;	/* the variables that are shown; empty for all */
};

static void put_number(const struct monitor *monitor, const char *key, enum slcd_field field)
{
	printf(monitor->json ? ",\"%s\":%u" : " %s=%u", key,
	       (u32)slcd_event_get(monitor->event, field));
}

static void put_press(const struct monitor *monitor)
{
	bool down = slcd_event_get(monitor->event, SLCD_FIELD_DOWN);

	if (monitor->json)
		printf(",\"down\":%s", down ? "true" : "false");
	else
		fputs(down ? " down" : " up", stdout);
}

static void put_text(const struct slcd_value *value, bool json)
{
	u32 i;

	if (text_print(stdout, value->raw, value->raw_len, value->codepage,
		       json ? TEXT_JSON : TEXT_QUOTED) || !json)
		return;
	/* A JSON string cannot hold bytes that are not text. */
	fputs(",\"hex\":\"", stdout);
	for (i = 0; i < value->raw_len; i++)
		printf("%02x", (u8)value->raw[i]);
	putchar('"');
}

static void put_variable(const struct monitor *monitor)
{
	const struct slcd_value *value = slcd_event_value(monitor->event);
	const char *number, *name = slcd_value_name(value);
	bool json = monitor->json;

	if (json)
		put_number(monitor, "address", SLCD_FIELD_ADDRESS);
	fputs(json ? ",\"name\":" : " ", stdout);
	text_print(stdout, name, strlen(name), 0, json ? TEXT_JSON : TEXT_PLAIN);
	fputs(json ? ",\"value\":" : "=", stdout);
	if (smartlcd_is_text(value->def.type)) {
		put_text(value, json);
		return;
	}
	number = slcd_value_get_text(value);
	/* JSON has no infinity and no NaN. */
	fputs(json && !isdigit(number[*number == '-']) ? "null" : number, stdout);
}

static void print_event(const struct monitor *monitor, int type)
{
	const struct slcd_event *event = monitor->event;
	bool json = monitor->json;

	printf(json ? "{\"type\":\"%s\"" : "%s", types[type]);
	switch (type) {
	case SLCD_EVENT_TOUCH:
		put_press(monitor);
		put_number(monitor, "x", SLCD_FIELD_X);
		put_number(monitor, "y", SLCD_FIELD_Y);
		break;
	case SLCD_EVENT_KEY:
		put_press(monitor);
		put_number(monitor, "page", SLCD_FIELD_PAGE);
		put_number(monitor, "key", SLCD_FIELD_NUMBER);
		break;
	case SLCD_EVENT_VALUE:
		put_variable(monitor);
		break;
	case SLCD_EVENT_PAGE:
		printf(json ? ",\"page\":%u" : " %u", (u32)slcd_event_get(event, SLCD_FIELD_PAGE));
		break;
	case SLCD_EVENT_SWITCH:
		put_press(monitor);
		put_number(monitor, "switch", SLCD_FIELD_NUMBER);
		break;
	case SLCD_EVENT_LINK:
		printf(json ? ",\"state\":\"%s\"" : " %s",
		       state_name(slcd_event_get(event, SLCD_FIELD_STATE)));
		break;
	case SLCD_EVENT_LOST:
		put_number(monitor, "count", SLCD_FIELD_COUNT);
		break;
	}
	if (json)
		printf(",\"seq\":%u,\"time\":%.6f}", (u32)slcd_event_get(event, SLCD_FIELD_SEQ),
		       slcd_event_get(event, SLCD_FIELD_TIME_NS) / 1e9);
	putchar('\n');
	if (fflush(stdout) && errno == EPIPE)
		_exit(0);
	flush_output();
}

/* An address may have several names. The value is shown by the one that was asked for. */
static bool is_named(const struct monitor *monitor)
{
	struct slcd *lcd = monitor->panel->lcd;
	struct smartlcd_vp_def def;
	unsigned int i;

	for (i = 0; i < monitor->names.count; i++) {
		if (slcd_variable_find(lcd, monitor->names.words[i], &def) ||
		    def.address != slcd_event_get(monitor->event, SLCD_FIELD_ADDRESS))
			continue;
		panel_check(monitor->panel, slcd_event_read_as(lcd, &def));
		return true;
	}
	return !monitor->names.count;
}

/* Returns whether one was printed. */
static bool take_event(struct monitor *monitor)
{
	int type = slcd_read_event(monitor->panel->lcd, 0, &monitor->event);

	panel_check(monitor->panel, type);
	/* A later driver may add types. */
	if (type == SLCD_EVENT_NONE || type > SLCD_EVENT_REBOOT)
		return false;
	if (!(monitor->types & BIT(type))) {
		if (type == SLCD_EVENT_LOST)
			warnx("monitor: %u events were lost",
			      (u32)slcd_event_get(monitor->event, SLCD_FIELD_COUNT));
		return false;
	}
	if (type == SLCD_EVENT_VALUE && !is_named(monitor))
		return false;
	print_event(monitor, type);
	return true;
}

/* The option may be repeated, and may hold several words with commas between them. */
static struct list list_option(const struct command *cmd, const char *name)
{
	unsigned int position = 0, room = 0;
	struct list list = { };
	const char *text;

	while ((text = next_option(cmd, name, &position)))
		room += strlen(text) + 1;
	list.words = allocate(room, sizeof(*list.words));
	for (position = 0; (text = next_option(cmd, name, &position));) {
		do {
			size_t len = strcspn(text, ",");

			list.words[list.count++] = memcpy(allocate(len + 1, 1), text, len);
			text += len;
		} while (*text++);
	}
	return list;
}

static void list_free(struct list *list)
{
	while (list->count)
		free(list->words[--list->count]);
	free(list->words);
}

static void take_filters(const struct command *cmd, struct monitor *monitor)
{
	struct list wanted = list_option(cmd, "type");
	unsigned int i;

	for (i = 0; i < wanted.count; i++)
		monitor->types |= BIT(word_arg(cmd, "type", wanted.words[i], types));
	list_free(&wanted);
	monitor->names = list_option(cmd, "name");
	if (monitor->names.count)
		monitor->types |= BIT(SLCD_EVENT_VALUE);
	monitor->types = monitor->types ?: ~0UL;
}

/* For poll(), which tells when a pipe's reader has gone. Otherwise -1. */
static int output_pipe(void)
{
	struct stat status;

	if (fstat(STDOUT_FILENO, &status) ||
	    !(S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode)))
		return -1;
	signal(SIGPIPE, SIG_IGN);
	return STDOUT_FILENO;
}

static void run_monitor(const struct command *cmd)
{
	u32 i, seen = 0, count = number_option(cmd, "count", 1, ~0U, 0);
	struct pollfd fds[] = { { .events = POLLIN }, { .fd = output_pipe() } };
	struct monitor monitor = { .json = option(cmd, "json") };
	int timeout = timeout_option_ms(cmd, -1);
	s64 deadline;

	take_filters(cmd, &monitor);
	monitor.panel = panel_open(cmd, O_RDONLY | O_NONBLOCK);
	panel_list(monitor.panel);
	for (i = 0; i < monitor.names.count; i++)
		panel_variable(monitor.panel, monitor.names.words[i]);
	fds[0].fd = monitor.panel->fd;
	if (option(cmd, "banner"))
		warnx("monitoring %s", monitor.panel->path);
	deadline = now_ms() + timeout;
	do {
		int wait = timeout < 0 ? -1 : max_t(s64, deadline - now_ms(), 0);

		if (poll(fds, ARRAY_SIZE(fds), wait) <= 0)
			continue;
		if (fds[1].revents)
			_exit(0);
		seen += take_event(&monitor);
	} while ((!count || seen < count) && (timeout < 0 || now_ms() < deadline));
	if (seen < count)
		errx(1, "monitor: timed out after %u of %u events", seen, count);
	list_free(&monitor.names);
	panel_close(monitor.panel);
}

const struct verb monitor_verbs[] = {
	{ "monitor", run_monitor, 0, 0, "json type= name= count= timeout= banner",
	  "monitor [--json] [--type TYPE] [--name VP] [--count N] [--timeout S]\n"
	  "        [--banner]",
	  "Print a line for each touch, key, switch, changed variable, page and link state.\n\n"
	  "  --json           one JSON object a line\n"
	  "  --type TYPE      only touch, key, switch, vp, page, link, reboot or lost\n"
	  "  --name VP        only this variable, besides any --type. Both may be repeated,\n"
	  "                   or be lists with commas\n"
	  "  --count N        exit after N events\n"
	  "  --timeout S      exit after S seconds in all; with 1 if --count was not reached\n"
	  "  --banner         say on standard error when listening has begun" },
	{ }
};
