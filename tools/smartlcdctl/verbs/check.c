// SPDX-License-Identifier: GPL-2.0-only
/* check: find a panel and try it, without the driver. */
#include <signal.h>

#include "../check/check.h"
#include "../family.h"
#include "verbs.h"

static FILE *open_file(const char *path, const char *mode)
{
	FILE *file = fopen(path, mode);

	if (!file)
		err(1, "%s", path);
	return file;
}

static bool replay(const char *path)
{
	FILE *file = open_file(path, "re");
	struct check_plan plan;
	struct port *port = port_on_report(file, path, &plan);
	bool usable = check_panel(port, &plan, NULL);

	free(port);
	fclose(file);
	return usable;
}

static bool check_tty(const struct command *cmd)
{
	const char *baud = option(cmd, "baud"), *path = option(cmd, "report");
	bool one_rate = baud && strcmp(baud, "auto"), usable;
	struct line_setup setup = line_options(cmd, one_rate ? rate_arg(baud) : line_rates);
	struct check_plan plan = { .baud = one_rate ? setup.rate->baud : 0 };
	const struct family *family;
	FILE *report = NULL;
	struct line *line;
	struct port *port;

	for (family = families; family->name; family++)
		if (!option(cmd, "protocol") || family == family_option(cmd))
			plan.protocols |= BIT(family->protocol);
	reserve_standard_streams();
	signal(SIGPIPE, SIG_IGN);
	line = line_take(cmd->args[0], &setup);
	port = port_on_line(line, stop_signals());
	snprintf(plan.port, sizeof(plan.port), "%s%s%s%s", line_path(line),
		 setup.parity ? " --parity " : "", setup.parity ? parity_names[setup.parity] : "",
		 setup.rs485 ? " --rs485" : "");
	if (path)
		report = open_file(path, "we");

	usable = check_panel(port, &plan, report);
	free(port);
	if (report && (ferror(report) | fclose(report)))
		err(1, "%s", path);
	return usable;
}

static void run_check(const struct command *cmd)
{
	const char *path = option(cmd, "replay");

	if (path && cmd->option_count > 1)
		usage_error(cmd, "--replay takes no other option");
	expect_args(cmd, !path, !path);
	if (!(path ? replay(path) : check_tty(cmd)))
		exit(1);
}

const struct verb check_verbs[] = {
	{ "check", run_check, 0, 1, "report= replay= protocol= baud= parity= rs485",
	  "check TTY [--report FILE] [--protocol P] [--baud N] [--parity P] [--rs485]\n"
	  "check --replay FILE",
	  "Find the panel on a port, try what the driver assumes of it, and print the attach\n"
	  "line to use, or what to check in the wiring. It needs no module, and only the right\n"
	  "to open the port. It puts back what it changes, and never touches flash, files or\n"
	  "the clock. The exit status is 1 if there is no panel that the driver can use.\n\n"
	  "  --report FILE    also write the bytes both ways, with their times\n"
	  "  --protocol P     look only for topway or mseries\n"
	  "  --baud N         look only at this rate\n"
	  "  --parity P       none (the default), even or odd\n"
	  "  --rs485          have the port switch a transceiver's direction with RTS\n"
	  "  --replay FILE    run the check against a report instead of a port" },
	{ }
};
