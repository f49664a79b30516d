// SPDX-License-Identifier: GPL-2.0-only
#include <sys/ioctl.h>

#include "load.h"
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

struct def_file *load_read(const char *path, const char *encoding)
{
	struct def_file *file = allocate(1, sizeof(*file));
	size_t len;
	char *data = read_file(path, DEF_FILE_MAX_BYTES, &len);
	bool ok = def_file_parse(file, data, len, encoding);

	free(data);
	file->path = path;
	if (!ok)
		exit_with_error(file);
	if (!file->count)
		warnx("%s: the file defines no variables", path);
	if (file->guessed_gbk)
		mention_guess(file);
	return file;
}

static const char *define_strerror(const struct panel *panel, int error)
{
	switch (error) {
	case EEXIST:
		return "already defined differently; write its name to delete_vp first";
	case ENOSPC:
		return "too many variables; a panel takes 4096";
	default:
		return panel_strerror(panel, error);
	}
}

void load_check_family(const struct def_file *file, const struct family *family)
{
	unsigned int i;

	for (i = 0; i < file->count; i++)
		if (smartlcd_region_of(file->defs[i].type)->protocol != family->protocol)
			errx(1, "%s:%u: %s: this kind of variable is %s", file->path,
			     file->lines[i], file->defs[i].name,
			     slcd_limits_of(family->protocol)->unsupported);
}

void load_define(struct panel *panel, const struct def_file *file)
{
	struct smartlcd_vp_defs set = {
		.defs = user_pointer(file->defs), .count = file->count, .failed = file->count,
	};

	panel_call(panel, file->path, SMARTLCD_IOC_GET_INFO, &panel->info);
	load_check_family(file, panel_family(panel));
	if (!file->count || !ioctl(panel->fd, SMARTLCD_IOC_DEFINE, &set))
		return;
	if (set.failed >= file->count || errno == EPERM)
		errx(1, "%s: %s", file->path, define_strerror(panel, errno));
	errx(1, "%s:%u: %s: %s", file->path, file->lines[set.failed], file->defs[set.failed].name,
	     define_strerror(panel, errno));
}
