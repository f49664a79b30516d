// SPDX-License-Identifier: GPL-2.0-only
/* load: define the variables of a map file or a project. */
#include "../load.h"
#include "verbs.h"

static void print_definitions(const struct smartlcd_vp_def *defs, unsigned int count)
{
	char line[SMARTLCD_DEFINITION_SIZE];

	while (count--) {
		smartlcd_format_definition(defs++, line);
		puts(line);
	}
}

static void run_load(const struct command *cmd)
{
	struct def_file *file = load_read(cmd->args[0], option(cmd, "encoding"));
	struct panel *panel;

	if (option(cmd, "print")) {
		print_definitions(file->defs, file->count);
	} else {
		panel = panel_open(cmd, O_WRONLY);
		load_define(panel, file);
		panel_close(panel);
	}
	free(file);
}

static void run_vars(const struct command *cmd)
{
	struct panel *panel;

	panel = panel_open(cmd, O_RDONLY);
	panel_list(panel);
	print_definitions(panel->defs, panel->def_count);
	panel_close(panel);
}

const struct verb load_verbs[] = {
	{ "load", run_load, 1, 1, "print encoding=", "load FILE [--print] [--encoding NAME]",
	  "Define all the variables of a map file or of a TOPWAY editor project, or none.\n"
	  "A map has lines like 'temp 0x080000 decimals=1', or is a spreadsheet's CSV with the\n"
	  "columns name, address and options. FILE may be - for standard input.\n\n"
	  "  --print          print the definitions instead; needs no panel\n"
	  "  --encoding NAME  for a file that is not UTF-8, UTF-16 or GBK; see 'iconv -l'" },
	{ "vars", run_vars, 0, 0, "", "vars", "Print the panel's definitions, as a map file." },
	{ }
};
