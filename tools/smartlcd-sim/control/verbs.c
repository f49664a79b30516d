// SPDX-License-Identifier: GPL-2.0-only
/* The control requests that both panel families have. */
#include "verbs.h"

#include <unistd.h>

static bool get_state(struct panel *panel, struct request *req, const char *name)
{
	if (!strcmp(name, "state"))
		buffer_printf(result_word(req), "%s", panel_state(panel));
	else if (!strcmp(name, "protocol"))
		buffer_printf(result_word(req), "%s", panel->family->name);
	else if (!strcmp(name, "tty"))
		buffer_printf(result_word(req), "%s", line_name(&panel->line));
	else if (!strcmp(name, "pid"))
		result_number(req, getpid());
	else if (!strcmp(name, "pending"))
		result_number(req, rx_pending(&panel->rx));
	else if (!strcmp(name, "unsent"))
		result_number(req, panel->tx.queued);
	else if (!strcmp(name, "baud"))
		result_number(req, panel->line.baud);
	else
		return panel->family->get(panel, req, name);
	return true;
}

static void do_get(struct panel *panel, struct request *req)
{
	do {
		const char *name = arg_word(req, "name");

		if (!counter_get(&panel->count, req, name) && !get_state(panel, req, name) &&
		    !option_get(&panel->opt, req, name))
			request_fail(req, "unknown name '%.40s'", name);
	} while (arg_more(req));
}

static void do_set(struct panel *panel, struct request *req)
{
	const char *name = arg_word(req, "name");

	if (!panel_set_option(panel, req, name))
		request_fail(req, "unknown option '%.40s'", name);
}

static void do_counters(struct panel *panel, struct request *req)
{
	if (arg_end(req))
		counters_list(&panel->count, req);
}

static void do_frames(struct panel *panel, struct request *req)
{
	int code = arg_code(req);

	if (arg_end(req))
		result_number(req, panel->count.by_code[code]);
}

static void do_clear(struct panel *panel, struct request *req)
{
	if (!arg_end(req))
		return;
	panel->count = (struct counters){};
	history_clear(&panel->history);
	if (panel->family->clear)
		panel->family->clear(panel);
}

static void do_send(struct panel *panel, struct request *req)
{
	size_t len;
	const u8 *data = arg_hex(req, SIZE_MAX, &len);

	if (arg_end(req))
		tx_raw(&panel->tx, data, len);
}

static void do_stall(struct panel *panel, struct request *req)
{
	s64 ms = arg_number(req, "time", 0, DAY_MS);

	if (arg_end(req))
		rx_stall(&panel->rx, ms * MSEC);
}

static void do_reboot(struct panel *panel, struct request *req)
{
	s64 bytes = arg_more(req) ? arg_number(req, "bytes", 0, LLONG_MAX) : 0;

	if (!arg_end(req))
		return;
	rx_reboot_after(&panel->rx, bytes);
	if (!bytes)
		panel_power_cycle(panel);
}

static void do_hangup(struct panel *panel, struct request *req)
{
	if (!arg_end(req))
		return;
	line_hangup(&panel->line);
	get_state(panel, req, "tty");
}

static void do_log(struct panel *panel, struct request *req)
{
	history_request(&panel->history, req);
}

static void do_fault(struct panel *panel, struct request *req)
{
	fault_request(&panel->faults, req);
}

static void do_quirk(struct panel *panel, struct request *req)
{
	quirks_set(&panel->opt.quirks, req);
}

static void do_quirks(struct panel *panel, struct request *req)
{
	if (arg_end(req))
		quirks_list(&panel->opt.quirks, req);
}

static void do_deaf(struct panel *panel, struct request *req)
{
	int ms = arg_number(req, "time", 0, DAY_MS);

	if (arg_end(req))
		panel_deafen(panel, ms);
}

static const struct verb common_verbs[] = {
	{ "get", do_get, true },
	{ "set", do_set, false },
	{ "counters", do_counters, true },
	{ "frames", do_frames, true },
	{ "log", do_log, true },
	{ "clear", do_clear, false },
	{ "send", do_send, false },
	{ "stall", do_stall, false },
	{ "deaf", do_deaf, false },
	{ "reboot", do_reboot, false },
	{ "hangup", do_hangup, false },
	{ "fault", do_fault, false },
	{ "quirk", do_quirk, false },
	{ "quirks", do_quirks, true },
	{}
};

static const struct verb *find_verb(const struct verb *verb, const char *name)
{
	for (; verb->name; verb++)
		if (!strcmp(verb->name, name))
			return verb;
	return NULL;
}

void dispatcher_init(struct dispatcher *dispatcher, struct panel *panel)
{
	dispatcher->panel = panel;
	ticker_init(&dispatcher->ticker, panel);
}

void dispatch(struct dispatcher *dispatcher, struct request *req, bool query_only)
{
	struct panel *panel = dispatcher->panel;
	const char *name = arg_word(req, "request");
	const struct verb *verb = find_verb(common_verbs, name) ?:
				  find_verb(panel->family->verbs, name);
	bool ticker = !strcmp(name, "ticker"), quit = !strcmp(name, "quit");

	if (query_only && (ticker || quit || (verb && !verb->query)))
		request_fail(req, "'%s' is not a query", name);
	else if (verb)
		verb->run(panel, req);
	else if (ticker)
		ticker_request(&dispatcher->ticker, req);
	else if (quit)
		dispatcher->quit |= arg_end(req);
	else if (!strcmp(name, "ticks"))
		ticks_request(&dispatcher->ticker, req);
	else
		request_fail(req, "no request '%.40s' for a %s panel", name, panel->family->name);
	/* Before the answer, after which the next simulator may have these paths. */
	if (dispatcher->quit)
		remove_doomed();
}
