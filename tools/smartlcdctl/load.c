// SPDX-License-Identifier: GPL-2.0-only
#include <sys/ioctl.h>

#include "load.h"
#include "text.h"

/* More than a map has lines, so the file is something else. */
#define MAX_REPORTS	(2 * SMARTLCD_MAX_VPS)

/* The message may quote the file, which may hold anything. */
static void report(const struct def_file *file, unsigned int line, const char *message)
{
	char *text = NULL;
	size_t len;
	FILE *out;

	if (file->error_count > MAX_REPORTS)
		return;
	out = open_memstream(&text, &len);
	if (!out)
		errx(1, "out of memory");
	if (line)
		fprintf(out, "%u:", line);
	fputc(' ', out);
	text_print(out, message, strlen(message), 0, TEXT_PLAIN);
	fclose(out);
	warnx("%s:%s", file->path, text);
	free(text);
}

static void mention_ignored(const struct def_file *file)
{
	char message[sizeof(file->ignored) + 64];

	snprintf(message, sizeof(message), "ignoring columns with unknown headings: %s",
		 file->ignored);
	report(file, 0, message);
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

	file->path = path;
	file->report = report;
	def_file_parse(file, data, len, encoding);
	free(data);
	if (*file->ignored)
		mention_ignored(file);
	if (file->error_count > MAX_REPORTS)
		errx(1, "%s: and %u more bad lines", path, file->error_count - MAX_REPORTS);
	if (file->error_count)
		exit(1);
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
		return "already defined differently; use 'load --replace'";
	case ENOSPC:
		return "too many variables; a panel takes 4096";
	default:
		return panel_strerror(panel, error);
	}
}

void load_check_family(const struct def_file *file, const struct family *family)
{
	bool ok = true;
	unsigned int i;

	for (i = 0; i < file->count; i++) {
		if (smartlcd_region_of(file->defs[i].type)->protocol == family->protocol)
			continue;
		warnx("%s:%u: %s: this kind of variable is %s", file->path, file->lines[i],
		      file->defs[i].name, slcd_limits_of(family->protocol)->unsupported);
		ok = false;
	}
	if (!ok)
		exit(1);
}

static void load(struct panel *panel, const struct def_file *file, unsigned long request)
{
	struct smartlcd_vp_defs set = {
		.defs = user_pointer(file->defs), .count = file->count, .failed = file->count,
	};

	panel_call(panel, file->path, SMARTLCD_IOC_GET_INFO, &panel->info);
	load_check_family(file, panel_family(panel));
	if (!file->count || !ioctl(panel->fd, request, &set))
		return;
	if (set.failed >= file->count || errno == EPERM)
		errx(1, "%s: %s", file->path, define_strerror(panel, errno));
	errx(1, "%s:%u: %s: %s", file->path, file->lines[set.failed], file->defs[set.failed].name,
	     define_strerror(panel, errno));
}

void load_define(struct panel *panel, const struct def_file *file)
{
	load(panel, file, SMARTLCD_IOC_DEFINE);
}

/* Variables that programs have added stay, unless the file has been edited since it was loaded. */
void load_again(struct panel *panel, const struct def_file *file)
{
	struct smartlcd_vp_defs set = { .defs = user_pointer(file->defs), .count = file->count };

	if (!ioctl(panel->fd, SMARTLCD_IOC_DEFINE, &set))
		return;
	if (errno != EEXIST) {
		load_define(panel, file);
		return;
	}
	warnx("%s: it differs from the panel's definitions, and replaces them", file->path);
	load(panel, file, SMARTLCD_IOC_REPLACE);
}

/* An empty file is what a failed export leaves. */
void load_replace(struct panel *panel, const struct def_file *file)
{
	if (!file->count)
		errx(1, "%s: nothing was replaced; 'delete --all' deletes every variable",
		     file->path);
	load(panel, file, SMARTLCD_IOC_REPLACE);
}
