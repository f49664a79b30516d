// SPDX-License-Identifier: GPL-2.0-only
/* A check's port that plays a report, and holds the check to sending the same bytes. */
#include "port.h"

struct report_port {
	struct port port;	/* first */
	FILE *file;
	const char *path;
	unsigned int line;
	struct record next;
};

static void advance(struct report_port *port)
{
	if (!report_read(port->file, &port->line, &port->next))
		errx(1, "%s:%u: malformed line", port->path, port->line);
}

static void take(struct report_port *port, struct record *record, bool expected)
{
	if (port->next.kind == RECORD_END)
		errx(1, "%s: the report ends before the check does", port->path);
	if (!expected)
		errx(1, "%s:%u: the check does something else here; %s", port->path, port->line,
		     "replay it with the version that wrote it");
	*record = port->next;
	advance(port);
}

static void report_put(struct port *base, struct record *record)
{
	struct report_port *port = (struct report_port *)base;
	const struct record *next = &port->next;

	take(port, record, next->kind == record->kind && next->len == record->len &&
	     !memcmp(next->bytes, record->bytes, next->len) &&
	     (next->kind != RECORD_BAUD || next->baud == record->baud));
}

static void report_get(struct port *base, struct record *record, s64 until_us)
{
	struct report_port *port = (struct report_port *)base;

	(void)until_us;
	take(port, record, port->next.kind == RECORD_HEARD || port->next.kind == RECORD_SILENCE);
}

static bool report_interrupted(struct port *base, struct record *record)
{
	struct report_port *port = (struct report_port *)base;

	if (port->next.kind != RECORD_INTERRUPTED)
		return false;
	take(port, record, true);
	return true;
}

struct port *port_on_report(FILE *file, const char *path, struct check_plan *plan)
{
	static const struct port_ops ops = { report_put, report_get, report_interrupted };
	struct report_port *port = allocate(1, sizeof(*port));

	port->port.ops = &ops;
	port->file = file;
	port->path = path;
	if (!report_read_plan(file, &port->line, plan))
		errx(1, "%s: not a report of 'smartlcdctl check'", path);
	advance(port);
	return &port->port;
}
