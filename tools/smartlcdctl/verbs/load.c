// SPDX-License-Identifier: GPL-2.0-only
/* The verbs that define, list and delete variables. */
#include <sys/ioctl.h>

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
		if (option(cmd, "replace"))
			load_replace(panel, file);
		else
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

static void delete_named(struct panel *panel, char **names, u32 count)
{
	struct smartlcd_vp_def *defs = allocate(count, sizeof(*defs));
	struct smartlcd_vp_defs set = { .defs = user_pointer(defs), .count = count };
	u32 i;

	/* One that is too long stays empty, and no variable has that name. */
	for (i = 0; i < count; i++)
		if (strlen(names[i]) < sizeof(defs->name))
			strcpy(defs[i].name, names[i]);
	if (!ioctl(panel->fd, SMARTLCD_IOC_DELETE, &set))
		free(defs);
	else if (errno == ENOENT && set.failed < count)
		errx(1, "%s: no such variable; 'smartlcdctl vars' lists them", names[set.failed]);
	else
		errx(1, "delete: %s", panel_strerror(panel, errno));
}

static void run_delete(const struct command *cmd)
{
	struct panel *panel;

	if (!option(cmd, "all") == !cmd->args[0])
		usage_error(cmd, "delete: give either names or --all");
	panel = panel_open(cmd, O_WRONLY);
	if (option(cmd, "all"))
		panel_call(panel, "delete", SMARTLCD_IOC_REPLACE, &(struct smartlcd_vp_defs){});
	else
		delete_named(panel, cmd->args, count_args(cmd));
	panel_close(panel);
}

const struct verb load_verbs[] = {
	{ "load", run_load, 1, 1, "replace print encoding=",
	  "load FILE [--replace] [--print] [--encoding NAME]",
	  "Define all the variables of a map file or of a TOPWAY editor project, or none.\n"
	  "A map has lines like 'temp 0x080000 decimals=1', or is a spreadsheet's CSV with the\n"
	  "columns name, address and options. FILE may be - for standard input.\n\n"
	  "  --replace        also change and delete variables, until they match the file\n"
	  "  --print          print the definitions instead; needs no panel\n"
	  "  --encoding NAME  for a file that is not UTF-8, UTF-16 or GBK; see 'iconv -l'" },
	{ "vars", run_vars, 0, 0, "", "vars", "Print the panel's definitions, as a map file." },
	{ "delete", run_delete, 0, MANY, "all", "delete NAME...|--all",
	  "Delete these variables, or none if one is unknown. The panel keeps their values." },
	{ }
};
