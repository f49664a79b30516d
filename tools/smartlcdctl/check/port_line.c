// SPDX-License-Identifier: GPL-2.0-only
/* A check's port on a real tty. */
#include <poll.h>
#include <time.h>

#include "port.h"

#define STUCK_MS	5000

struct line_port {
	struct port port;	/* first */
	struct line *line;
	int signals;
	s64 began_us;
};

static s64 elapsed_us(const struct line_port *port)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000 - port->began_us;
}

static bool await(const struct line_port *port, short event, s64 ms)
{
	struct pollfd tty = { .fd = line_fd(port->line), .events = event };

	return poll(&tty, 1, max_t(s64, ms, 0));
}

static void line_put(struct port *base, struct record *record)
{
	struct line_port *port = (struct line_port *)base;
	size_t done = 0;

	if (record->kind == RECORD_BAUD && !line_set_rate(port->line, rate_of(record->baud)))
		errx(1, "%s", line_error(port->line));
	record->us = elapsed_us(port);
	while (done < record->len) {
		ssize_t len = write(line_fd(port->line), record->bytes + done, record->len - done);

		if (len > 0)
			done += len;
		else if (len && errno != EAGAIN && errno != EINTR)
			err(1, "%s", line_path(port->line));
		else if (!await(port, POLLOUT, STUCK_MS))
			errx(1, "%s: the port takes no bytes", line_path(port->line));
	}
}

static void line_get(struct port *base, struct record *record, s64 until_us)
{
	struct line_port *port = (struct line_port *)base;
	ssize_t len = -1;

	while (len < 0 && await(port, POLLIN, (until_us - elapsed_us(port) + 999) / 1000)) {
		len = read(line_fd(port->line), record->bytes, sizeof(record->bytes));
		if (!len || (len < 0 && errno != EAGAIN && errno != EINTR))
			errx(1, "%s: the line hung up", line_path(port->line));
	}
	record->kind = len > 0 ? RECORD_HEARD : RECORD_SILENCE;
	record->len = max_t(ssize_t, len, 0);
	record->us = elapsed_us(port);
}

static bool line_interrupted(struct port *base, struct record *record)
{
	struct line_port *port = (struct line_port *)base;

	record->us = elapsed_us(port);
	return stop_requested(port->signals);
}

struct port *port_on_line(struct line *line, int signals)
{
	static const struct port_ops ops = { line_put, line_get, line_interrupted };
	struct line_port *port = allocate(1, sizeof(*port));

	port->port.ops = &ops;
	port->line = line;
	port->signals = signals;
	port->began_us = elapsed_us(port);
	return &port->port;
}
