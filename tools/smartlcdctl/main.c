// SPDX-License-Identifier: GPL-2.0-only
/* The verbs, in the order of the help. */
#include "verbs/verbs.h"

static const struct verb *const tables[] = {
	check_verbs, attach_verbs, status_verbs, load_verbs, variable_verbs, monitor_verbs,
	setting_verbs, sound_verbs, storage_verbs, upload_verbs, draw_verbs, NULL
};

static void print_help(const struct verb *verb)
{
	const struct verb *each;
	unsigned int i;

	if (verb) {
		print_usage(stdout, "usage: smartlcdctl ", verb);
		printf("\n%s\n", verb->help);
		return;
	}
	puts("usage: smartlcdctl [-d DEVICE] VERB [ARGUMENT...]\n\n"
	     "Attach and drive TOPWAY Smart LCD and Winstar M-Series panels.\n\n"
	     "  -d, --device DEVICE  the panel's node by any name, smartlcdN, N, the tty, its\n"
	     "                       place on a bus or its own name; not needed for one panel\n"
	     "  -h, --help           this text or, with a verb, what that verb does\n"
	     "      --version\n\n"
	     "A VP is a variable's name or address. The verbs:");
	for (i = 0; tables[i]; i++) {
		putchar('\n');
		for (each = tables[i]; each->name; each++)
			print_usage(stdout, "  ", each);
	}
	puts("\nThe exit status is 0, 1 for a failure, or 2 for wrong usage.");
}

int main(int argc, char **argv)
{
	struct command cmd;

	command_parse(&cmd, argv + !!argc, tables);
	if (option(&cmd, "help")) {
		print_help(cmd.verb);
	} else if (option(&cmd, "version")) {
		puts("smartlcdctl " SMARTLCD_VERSION);
	} else if (cmd.verb) {
		expect_args(&cmd, cmd.verb->min, cmd.verb->max);
		cmd.verb->run(&cmd);
	} else {
		usage_error(&cmd, "no verb given");
	}
	flush_output();
	return 0;
}
