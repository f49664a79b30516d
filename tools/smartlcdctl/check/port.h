/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The far end of a check: a tty, or the report of an earlier check. All that a
 * check learns, the time included, comes from here, so a replay is exact.
 */
#ifndef SMARTLCDCTL_CHECK_PORT_H
#define SMARTLCDCTL_CHECK_PORT_H

#include "../line.h"
#include "report.h"

struct port;

/* Each sets the time in @record. What fails ends the program. */
struct port_ops {
	/* Sends bytes, or sets the rate. */
	void (*put)(struct port *port, struct record *record);
	/* Gives bytes, or else silence at @until_us. */
	void (*get)(struct port *port, struct record *record, s64 until_us);
	bool (*interrupted)(struct port *port, struct record *record);
};

struct port {
	const struct port_ops *ops;
};

/* The caller frees both. */
struct port *port_on_line(struct line *line, int signals);
struct port *port_on_report(FILE *file, const char *path, struct check_plan *plan);

#endif
