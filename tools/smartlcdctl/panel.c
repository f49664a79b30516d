// SPDX-License-Identifier: GPL-2.0-only
/* Finding the panel, calling its driver, and putting the driver's errors into words. */
#include <dirent.h>
#include <limits.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "ctl.h"

#define DEVICE_NAME	"smartlcd"

struct panel panel = { .fd = -1 };

const char *const protocol_names[] = { "topway", "mseries", NULL };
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

static u32 only_panel(void)
{
	u32 *indexes, index;
	int count = panel_indexes(&indexes);

	index = indexes[0];
	free(indexes);
	if (!count)
		errx(1, "no panel is attached; run 'smartlcdctl attach TTY' first");
	if (count > 1)
		usage_error("%d panels are attached; choose one with -d (see 'smartlcdctl list')",
			    count);
	return index;
}

u32 panel_find(const char *device)
{
	struct stat status;
	u32 *indexes, index = 0;
	bool found = false;
	int count;

	if (!device)
		return only_panel();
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

void panel_open_index(u32 index, int mode)
{
	int tries = 40;

	snprintf(panel.path, sizeof(panel.path), "/dev/" DEVICE_NAME "%u", index);
	/* Without devtmpfs, the node comes a moment after the device. */
	while (access(panel.path, F_OK) && tries--)
		usleep(50000);
	panel.fd = open(panel.path, mode | O_CLOEXEC);
	if (panel.fd < 0 && errno == EACCES)
		errx(1, "%s: permission denied; be root, or in the group smartlcd", panel.path);
	if (panel.fd < 0)
		err(1, "%s", panel.path);
	panel_call(panel.path, SMARTLCD_IOC_GET_INFO, &panel.info);
}

void panel_open(int mode)
{
	if (panel.fd < 0)
		panel_open_index(panel_find(option("device")), mode);
}

/* Fetches the definitions and the code page again; a detached panel keeps the last ones. */
void panel_list(void)
{
	struct smartlcd_vp_defs list = { .count = SMARTLCD_MAX_VPS };

	if (!panel.defs)
		panel.defs = allocate(SMARTLCD_MAX_VPS, sizeof(*panel.defs));
	list.defs = user_pointer(panel.defs);
	if (!ioctl(panel.fd, SMARTLCD_IOC_GET_INFO, &panel.info) &&
	    !ioctl(panel.fd, SMARTLCD_IOC_LIST, &list))
		panel.def_count = min_t(u32, list.count, SMARTLCD_MAX_VPS);
	else if (errno != ENODEV)
		errx(1, "%s: %s", panel.path, panel_strerror(errno));
}

const struct smartlcd_vp_def *panel_def_at(u32 address)
{
	u32 i;

	for (i = 0; i < panel.def_count; i++)
		if (panel.defs[i].address == address)
			return &panel.defs[i];
	return NULL;
}

const char *unsupported_by(u32 protocol)
{
	return protocol == SMARTLCD_PROTOCOL_TOPWAY ? "not supported by a TOPWAY panel" :
						      "not supported by an M-Series panel";
}

const char *panel_strerror(int error)
{
	bool topway = panel.info.protocol == SMARTLCD_PROTOCOL_TOPWAY;

	switch (error) {
	case EOPNOTSUPP:
		return unsupported_by(panel.info.protocol);
	case EREMOTEIO:
		return "the panel refused; its firmware may lack this command or this value";
	case ETIMEDOUT:
		return "the panel did not answer, so the command may or may not have taken effect";
	case EIO:
		return "the panel read back another value";
	case EILSEQ:
		return topway ? "this data cannot be sent in basic framing; use length framing" :
				"the text holds a control character";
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

void panel_call(const char *what, unsigned long request, void *arg)
{
	if (ioctl(panel.fd, request, arg))
		errx(1, "%s: %s", what, panel_strerror(errno));
}

void panel_command(const char *what, unsigned long request, void *arg)
{
	panel_open(O_WRONLY);
	panel_call(what, request, arg);
}

void panel_query(const char *what, unsigned long request, void *arg)
{
	panel_open(O_RDONLY);
	panel_call(what, request, arg);
}
