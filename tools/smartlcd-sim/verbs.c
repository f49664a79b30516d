// SPDX-License-Identifier: GPL-2.0-only
/* The control requests that both panel families have. */
#include "sim.h"

#include <unistd.h>

static const struct counter {
	const char *name;
	const s64 *value;
} counters[] = {
	{ "rx_bytes", &count.rx_bytes },	{ "tx_bytes", &count.tx_bytes },
	{ "frames", &count.frames },		{ "malformed", &count.malformed },
	{ "stray", &count.stray },		{ "probes", &count.probes },
	{ "overlapped", &count.overlapped },	{ "naks", &count.naks },
	{ "overflowed", &count.overflowed },	{ "unheard", &count.unheard },
	{ "tx_dropped", &count.tx_dropped },	{ "vp_writes", &count.vp_writes },
	{ "events", &count.events },		{ "faults", &count.faults },
	{ "boots", &count.boots },		{ "calibrations", &count.calibrations },
	{ "formats", &count.formats },		{ "uploads", &count.uploads },
	{ "cancels", &count.cancels },		{}
};

static bool get_counter(struct request *req, const char *name)
{
	for (const struct counter *counter = counters; counter->name; counter++) {
		if (same_name(counter->name, name)) {
			result_number(req, *counter->value);
			return true;
		}
	}
	return false;
}

static bool get_state(struct request *req, const char *name)
{
	if (!strcmp(name, "state"))
		buffer_printf(result_word(req), "%s", panel_state());
	else if (!strcmp(name, "protocol"))
		buffer_printf(result_word(req), "%s", sim.proto->name);
	else if (!strcmp(name, "tty"))
		buffer_printf(result_word(req), "%s", line_name());
	else if (!strcmp(name, "pid"))
		result_number(req, getpid());
	else if (!strcmp(name, "pending"))
		result_number(req, rx_pending());
	else if (!strcmp(name, "unsent"))
		result_number(req, tx_pending());
	else
		return sim.proto->get(req, name);
	return true;
}

static void do_get(struct request *req)
{
	do {
		const char *name = arg_word(req, "name");

		if (!get_counter(req, name) && !get_state(req, name) && !option_get(req, name))
			request_fail(req, "unknown name '%.40s'", name);
	} while (arg_more(req));
}

static void do_set(struct request *req)
{
	const char *name = arg_word(req, "name");

	if (!option_set(req, name, true))
		request_fail(req, "unknown option '%.40s'", name);
}

static void do_counters(struct request *req)
{
	if (!arg_end(req))
		return;
	for (const struct counter *counter = counters; counter->name; counter++)
		buffer_printf(result_word(req), "%s=%lld", counter->name, *counter->value);
}

static void do_frames(struct request *req)
{
	int code = arg_code(req);

	if (arg_end(req))
		result_number(req, count.by_code[code]);
}

static void do_clear(struct request *req)
{
	if (!arg_end(req))
		return;
	count = (struct counters){};
	history_clear();
	if (sim.proto->clear)
		sim.proto->clear();
}

static void do_send(struct request *req)
{
	size_t len;
	const u8 *data = arg_hex(req, SIZE_MAX, &len);

	if (arg_end(req))
		tx_raw(data, len);
}

static void do_stall(struct request *req)
{
	s64 ms = arg_number(req, "time", 0, DAY_MS);

	if (arg_end(req))
		rx_stall(ms * MSEC);
}

static void do_reboot(struct request *req)
{
	s64 bytes = arg_more(req) ? arg_number(req, "bytes", 0, LLONG_MAX) : 0;

	if (!arg_end(req))
		return;
	rx_reboot_after(bytes);
	if (!bytes)
		panel_power_cycle();
}

static void do_hangup(struct request *req)
{
	if (!arg_end(req))
		return;
	line_hangup();
	get_state(req, "tty");
}

static void do_quit(struct request *req)
{
	if (arg_end(req))
		sim.quit = true;
}

static const struct verb common_verbs[] = {
	{ "get", do_get, true },
	{ "set", do_set, false },
	{ "counters", do_counters, true },
	{ "frames", do_frames, true },
	{ "log", history_request, true },
	{ "clear", do_clear, false },
	{ "send", do_send, false },
	{ "stall", do_stall, false },
	{ "reboot", do_reboot, false },
	{ "hangup", do_hangup, false },
	{ "ticker", ticker_request, false },
	{ "ticks", ticks_request, true },
	{ "fault", fault_request, false },
	{ "quit", do_quit, false },
	{}
};

static const struct verb *find_verb(const struct verb *verb, const char *name)
{
	for (; verb->name; verb++)
		if (!strcmp(verb->name, name))
			return verb;
	return NULL;
}

void request_run(struct request *req, bool query_only)
{
	const char *name = arg_word(req, "request");
	const struct verb *verb = find_verb(common_verbs, name);

	verb = verb ?: find_verb(sim.proto->verbs, name);
	if (!verb)
		request_fail(req, "no request '%.40s' for a %s panel", name, sim.proto->name);
	else if (query_only && !verb->query)
		request_fail(req, "'%s' is not a query", name);
	else
		verb->run(req);
}

/* Ends a request for an event, which the panel sends only if it is @reported. */
bool request_may_send(struct request *req, bool reported)
{
	if (!arg_end(req))
		return false;
	reported = reported && panel_running();
	buffer_printf(&req->out, reported ? "sent" : "ignored");
	return reported;
}
