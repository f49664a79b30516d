// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>

#include "../libsmartlcd/find.h"
#include "../libsmartlcd/open.h"
#include "../libsmartlcd/variables.h"
#include "panel.h"

const char *const framing_names[] = { "auto", "basic", "length", "crc", NULL };
const char *const acks_names[] = { "auto", "on", "off", NULL };
const char *const pacing_names[] = { "auto", "pipelined", "single", NULL };

const char *state_name(u32 state)
{
	static const char *const names[] = { "probing", "up", "down", "raw" };

	return state < ARRAY_SIZE(names) ? names[state] : "unknown";
}

/* NULL for a panel on a tty. */
const char *bus_name(const struct smartlcd_info *info)
{
	if (info->flags & SMARTLCD_INFO_SPI)
		return "SPI";
	return info->flags & SMARTLCD_INFO_SERDEV ? "serdev" : NULL;
}

/* The attached panels, in order. The caller frees the array. */
int panel_indexes(u32 **indexes)
{
	int count = slcd_indexes(indexes);

	if (count < 0)
		errx(1, "out of memory");
	return count;
}

/* A sysfs file's line, or "" if it cannot be read. The next call overwrites it. */
const char *panel_attribute(u32 index, const char *name)
{
	static char line[SLCD_ATTRIBUTE_SIZE];

	return slcd_attribute(index, name, line);
}

/* Returns 0 or an errno. */
int panel_set_attribute(u32 index, const char *name, const char *text)
{
	char path[PATH_MAX];
	int fd, error;

	snprintf(path, sizeof(path), SLCD_ATTRIBUTE_PATH, index, name);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return errno;
	error = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	return error;
}

void panel_check(const struct panel *panel, int result)
{
	if (result < 0)
		errx(1, "%s", slcd_error(panel->lcd));
}

static struct panel *panel_new(void)
{
	struct panel *panel = allocate(1, sizeof(*panel));

	panel->lcd = slcd_new();
	if (!panel->lcd)
		errx(1, "out of memory");
	return panel;
}

static struct panel *find(const struct command *cmd, const char *device, u32 *index)
{
	struct panel *panel = panel_new();
	int result = slcd_find(panel->lcd, device, index);

	if (result && errno == ENOTUNIQ)
		usage_error(cmd, "%s with -d (see 'smartlcdctl list')", slcd_error(panel->lcd));
	panel_check(panel, result);
	return panel;
}

static struct panel *open_node(struct panel *panel, int mode)
{
	panel_check(panel, slcd_connect(panel->lcd, mode));
	panel->fd = slcd_fd(panel->lcd);
	panel->path = panel->lcd->path;
	panel->info = panel->lcd->info;
	return panel;
}

struct panel *panel_open_index(u32 index, int mode)
{
	struct panel *panel = panel_new();

	panel_check(panel, slcd_use_index(panel->lcd, index));
	return open_node(panel, mode);
}

struct panel *panel_open(const struct command *cmd, int mode)
{
	u32 index;

	return open_node(find(cmd, option(cmd, "device"), &index), mode);
}

/* For writing, or NULL. With sysfs, the node of a panel that has no name is not opened. */
struct panel *panel_open_persistent(const struct command *cmd, const char *device)
{
	u32 index;
	struct panel *panel = find(cmd, device, &index);
	bool persistent = (*panel_attribute(index, "name") || !*panel_attribute(index, "dev")) &&
			  open_node(panel, O_RDONLY)->info.flags & SMARTLCD_INFO_PERSISTENT;

	panel_close(panel);
	return persistent ? open_node(find(cmd, device, &index), O_WRONLY) : NULL;
}

/* Its path below /dev, which the next call overwrites. With sysfs, the node is not opened. */
const char *panel_find_tty(const struct command *cmd, const char *device)
{
	static char tty[SLCD_ATTRIBUTE_SIZE];
	u32 index;
	struct panel *panel = find(cmd, device, &index);

	if (!*slcd_attribute(index, "tty", tty))
		snprintf(tty, sizeof(tty), "%s", open_node(panel, O_RDONLY)->info.tty);
	if (panel->path)
		index = panel->info.index;
	if (slcd_is_on_bus(index) || bus_name(&panel->info))
		errx(1, "%s is not a tty; to remove its panel: echo %s >" SLCD_ATTRIBUTE_PATH,
		     tty, tty, index, "device/driver/unbind");
	panel_close(panel);
	return tty;
}

void panel_close(struct panel *panel)
{
	slcd_close(panel->lcd);
	free(panel);
}

const struct family *panel_family(const struct panel *panel)
{
	return family_of(panel->info.protocol);
}

/* Fetches the definitions and the code page again; a detached panel keeps the last ones. */
void panel_list(struct panel *panel)
{
	panel_check(panel, slcd_variables_refresh(panel->lcd));
	panel->info = panel->lcd->info;
	panel->defs = panel->lcd->variables->defs;
	panel->def_count = panel->lcd->variables->count;
}

/* By its name or its address. */
struct smartlcd_vp_def panel_variable(struct panel *panel, const char *name)
{
	struct smartlcd_vp_def def;

	if (!panel->defs)
		panel_list(panel);
	panel_check(panel, slcd_variable_find(panel->lcd, name, &def));
	return def;
}

/* The first of @count successive strings or numbers. @done is what is to be done to them. */
struct smartlcd_vp_def panel_run(struct panel *panel, const char *name, u32 count, const char *done)
{
	struct smartlcd_vp_def def = panel_variable(panel, name);

	if (def.type > SMARTLCD_VP_N64)
		errx(1, "%s: %s cannot be %s; only strings and numbers can", def.name,
		     slcd_type_name(def.type), done);
	panel_check(panel, slcd_check_run(panel->lcd, &def, count));
	return def;
}

const char *panel_strerror(const struct panel *panel, int error)
{
	return slcd_strerror(panel->lcd, error);
}

void panel_call(const struct panel *panel, const char *what, unsigned long request, void *arg)
{
	panel_check(panel, slcd_call(panel->lcd, what, request, arg));
}

static void call_once(const struct command *cmd, int mode, const char *what,
		      unsigned long request, void *arg)
{
	struct panel *panel = panel_open(cmd, mode);

	panel_call(panel, what, request, arg);
	panel_close(panel);
}

void panel_command(const struct command *cmd, const char *what, unsigned long request, void *arg)
{
	call_once(cmd, O_WRONLY, what, request, arg);
}

void panel_query(const struct command *cmd, const char *what, unsigned long request, void *arg)
{
	call_once(cmd, O_RDONLY, what, request, arg);
}
