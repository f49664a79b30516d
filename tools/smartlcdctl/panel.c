// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <limits.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "../../ldisc/parse/parse.h"
#include "panel.h"

#define CLASS_DIR	"/sys/class/smartlcd"
#define DEVICE_NAME	"smartlcd"

const char *const framing_names[] = { "auto", "basic", "length", "crc", NULL };
const char *const acks_names[] = { "auto", "on", "off", NULL };

const char *state_name(u32 state)
{
	static const char *const names[] = { "probing", "up", "down", "raw" };

	return state < ARRAY_SIZE(names) ? names[state] : "unknown";
}

/* "smartlcd3" or "3". */
static bool parse_index(const char *name, u32 *index)
{
	if (!strncmp(name, DEVICE_NAME, strlen(DEVICE_NAME)))
		name += strlen(DEVICE_NAME);
	return !name[strspn(name, "0123456789")] && !smartlcd_parse_u32(name, strlen(name), index);
}

/* The attached panels, in order. The caller frees the array. */
int panel_indexes(u32 **indexes)
{
	struct dirent **entries = NULL;
	int found = scandir(CLASS_DIR, &entries, NULL, versionsort);
	int i, count = 0;

	*indexes = allocate(max_t(int, found, 0), sizeof(**indexes));
	for (i = 0; i < found; i++) {
		count += parse_index(entries[i]->d_name, *indexes + count);
		free(entries[i]);
	}
	free(entries);
	return count;
}

/* A sysfs file's line, or "" if it cannot be read. The next call overwrites it. */
const char *panel_attribute(u32 index, const char *name)
{
	static char line[80];
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), CLASS_DIR "/" DEVICE_NAME "%u/%s", index, name);
	file = fopen(path, "re");
	if (!file || !fgets(line, sizeof(line), file))
		line[0] = '\0';
	if (file)
		fclose(file);
	line[strcspn(line, "\n")] = '\0';
	return line;
}

/* Returns 0 or an errno. */
int panel_set_attribute(u32 index, const char *name, const char *text)
{
	char path[PATH_MAX];
	int fd, error;

	snprintf(path, sizeof(path), CLASS_DIR "/" DEVICE_NAME "%u/%s", index, name);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return errno;
	error = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	return error;
}

static int stat_in_dev(const char *name, struct stat *status)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/dev/%s", name);
	return stat(path, status);
}

/* Whether @device is this panel's own node or its tty. Neither is opened. */
static bool belongs_to(u32 index, dev_t device)
{
	struct stat tty;
	char number[32];

	snprintf(number, sizeof(number), "%u:%u", major(device), minor(device));
	if (!strcmp(number, panel_attribute(index, "dev")))
		return true;
	return !stat_in_dev(panel_attribute(index, "tty"), &tty) && tty.st_rdev == device;
}

static u32 only_panel(const struct command *cmd)
{
	u32 *indexes, index;
	int count = panel_indexes(&indexes);

	index = indexes[0];
	free(indexes);
	if (!count)
		errx(1, "no panel is attached; run 'smartlcdctl attach TTY' first");
	if (count > 1)
		usage_error(cmd,
			    "%d panels are attached; choose one with -d (see 'smartlcdctl list')",
			    count);
	return index;
}

u32 panel_find(const struct command *cmd, const char *device)
{
	struct stat status;
	u32 *indexes, index = 0;
	bool found = false;
	int count;

	if (!device)
		return only_panel(cmd);
	if (parse_index(device, &index)) {
		if (!*panel_attribute(index, "dev"))
			errx(1, "%s: no such panel; see 'smartlcdctl list'", device);
		return index;
	}
	if (stat(device, &status) && (*device == '/' || stat_in_dev(device, &status)))
		err(1, "%s", device);
	count = panel_indexes(&indexes);
	while (S_ISCHR(status.st_mode) && !found && count--) {
		index = indexes[count];
		found = belongs_to(index, status.st_rdev);
	}
	free(indexes);
	if (!found)
		errx(1, "%s: not a panel, nor a tty with one attached; see 'smartlcdctl list'",
		     device);
	return index;
}

struct panel *panel_open_index(u32 index, int mode)
{
	struct panel *panel = allocate(1, sizeof(*panel));
	int tries = 40;

	snprintf(panel->path, sizeof(panel->path), "/dev/" DEVICE_NAME "%u", index);
	/* Without devtmpfs, the node comes a moment after the device. */
	while (access(panel->path, F_OK) && tries--)
		usleep(50000);
	panel->fd = open(panel->path, mode | O_CLOEXEC);
	if (panel->fd < 0 && errno == EACCES)
		errx(1, "%s: permission denied; be root, or in the group smartlcd", panel->path);
	if (panel->fd < 0)
		err(1, "%s", panel->path);
	panel_call(panel, panel->path, SMARTLCD_IOC_GET_INFO, &panel->info);
	return panel;
}

struct panel *panel_open(const struct command *cmd, int mode)
{
	return panel_open_index(panel_find(cmd, option(cmd, "device")), mode);
}

void panel_close(struct panel *panel)
{
	close(panel->fd);
	free(panel->defs);
	free(panel);
}

const struct family *panel_family(const struct panel *panel)
{
	return family_of(panel->info.protocol);
}

/* Fetches the definitions and the code page again; a detached panel keeps the last ones. */
void panel_list(struct panel *panel)
{
	struct smartlcd_vp_defs list = { .count = SMARTLCD_MAX_VPS };

	if (!panel->defs)
		panel->defs = allocate(SMARTLCD_MAX_VPS, sizeof(*panel->defs));
	list.defs = user_pointer(panel->defs);
	if (!ioctl(panel->fd, SMARTLCD_IOC_GET_INFO, &panel->info) &&
	    !ioctl(panel->fd, SMARTLCD_IOC_LIST, &list))
		panel->def_count = min_t(u32, list.count, SMARTLCD_MAX_VPS);
	else if (errno != ENODEV)
		errx(1, "%s: %s", panel->path, panel_strerror(panel, errno));
}

const struct smartlcd_vp_def *panel_def_at(const struct panel *panel, u32 address)
{
	u32 i;

	for (i = 0; i < panel->def_count; i++)
		if (panel->defs[i].address == address)
			return &panel->defs[i];
	return NULL;
}

const char *panel_strerror(const struct panel *panel, int error)
{
	switch (error) {
	case EOPNOTSUPP:
		return panel_family(panel)->unsupported;
	case EREMOTEIO:
		return "the panel refused; its firmware may lack this command or this value";
	case ETIMEDOUT:
		return "the panel did not answer, so the command may or may not have taken effect";
	case EIO:
		return "the panel read back another value";
	case EILSEQ:
		return panel_family(panel)->unsendable;
	case EADDRINUSE:
		return "the address is in use as the sentinel";
	case ENOLINK:
		return "the link is down; 'smartlcdctl status' says what to check";
	case EBUSY:
		return "the panel is busy in raw mode, as during an upload";
	case ENODEV:
		return "the panel was detached";
	case EPERM:
		return "not permitted; this needs root (CAP_SYS_ADMIN)";
	default:
		return strerror(error);
	}
}

void panel_call(const struct panel *panel, const char *what, unsigned long request, void *arg)
{
	if (ioctl(panel->fd, request, arg))
		errx(1, "%s: %s", what, panel_strerror(panel, errno));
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
