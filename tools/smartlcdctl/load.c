// SPDX-License-Identifier: GPL-2.0-only
/* load: define the variables of a map file or a project. */
#include <sys/ioctl.h>

#include "ctl.h"
#include "deffile.h"
#include "text.h"

/* The message may quote the file, which may hold anything. */
static void exit_with_error(const struct def_file *file)
{
	fprintf(stderr, "%s: %s:", program_invocation_short_name, file->path);
	if (file->error_line)
		fprintf(stderr, "%u:", file->error_line);
	fputc(' ', stderr);
	text_print(stderr, file->error, strlen(file->error), 0, TEXT_PLAIN);
	fputc('\n', stderr);
	exit(1);
}

static void mention_guess(const struct def_file *file)
{
	const char *byte;
	unsigned int i;

	for (i = 0; i < file->count; i++) {
		for (byte = file->defs[i].name; *byte; byte++) {
			if (!(*byte & 0x80))
				continue;
			warnx("%s:%u: not UTF-8, so read as GBK; if '%s' is wrong, use --encoding",
			      file->path, file->lines[i], file->defs[i].name);
			return;
		}
	}
}

struct def_file *load_read(const char *path)
{
	static struct def_file file;
	size_t len;
	char *data = read_file(path, DEF_FILE_MAX_BYTES, &len);
	bool ok = def_file_parse(&file, data, len, option("encoding"));

	free(data);
	file.path = path;
	if (!ok)
		exit_with_error(&file);
	if (!file.count)
		warnx("%s: the file defines no variables", path);
	if (file.guessed_gbk)
		mention_guess(&file);
	return &file;
}

static const char *define_strerror(int error)
{
	switch (error) {
	case EEXIST:
		return "already defined differently; write its name to delete_vp first";
	case ENOSPC:
		return "too many variables; a panel takes 4096";
	default:
		return panel_strerror(error);
	}
}

void load_check_family(const struct def_file *file, u32 protocol)
{
	unsigned int i;

	for (i = 0; i < file->count; i++)
		if (smartlcd_region_of(file->defs[i].type)->protocol != protocol)
			errx(1, "%s:%u: %s: this kind of variable is %s", file->path,
			     file->lines[i], file->defs[i].name, unsupported_by(protocol));
}

void load_define(const struct def_file *file)
{
	struct smartlcd_vp_defs set = {
		.defs = user_pointer(file->defs), .count = file->count, .failed = file->count,
	};

	panel_query(file->path, SMARTLCD_IOC_GET_INFO, &panel.info);
	load_check_family(file, panel.info.protocol);
	if (!file->count || !ioctl(panel.fd, SMARTLCD_IOC_DEFINE, &set))
		return;
	if (set.failed >= file->count || errno == EPERM)
		errx(1, "%s: %s", file->path, define_strerror(errno));
	errx(1, "%s:%u: %s: %s", file->path, file->lines[set.failed], file->defs[set.failed].name,
	     define_strerror(errno));
}

static void print_definitions(const struct smartlcd_vp_def *defs, unsigned int count)
{
	char line[SMARTLCD_DEFINITION_SIZE];

	while (count--) {
		smartlcd_format_definition(defs++, line);
		puts(line);
	}
}

static void run_load(char **args)
{
	const struct def_file *file = load_read(args[0]);

	if (option("print")) {
		print_definitions(file->defs, file->count);
		return;
	}
	panel_open(O_WRONLY);
	load_define(file);
}

static void run_vars(char **args)
{
	(void)args;
	panel_open(O_RDONLY);
	panel_list();
	print_definitions(panel.defs, panel.def_count);
}

const struct verb load_verbs[] = {
	{ "load", run_load, 1, 1, "print encoding=", "load FILE [--print] [--encoding NAME]",
	  "Define all the variables of a map file or of a TOPWAY editor project, or none.\n"
	  "A map has lines like 'temp 0x080000 decimals=1'. FILE may be - for standard input.\n\n"
	  "  --print          print the definitions instead; needs no panel\n"
	  "  --encoding NAME  for a file that is not UTF-8, UTF-16 or GBK; see 'iconv -l'" },
	{ "vars", run_vars, 0, 0, "", "vars", "Print the panel's definitions, as a map file." },
	{ }
};
