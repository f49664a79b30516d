// SPDX-License-Identifier: MIT
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "find.h"

#define DEVICE_NAME	"smartlcd"
#define NODE		"/dev/" DEVICE_NAME "%u"
#define NODE_SIZE	32
/* The kernel hands out major numbers from here up. */
#define DYNAMIC_MAJOR	234

bool slcd_parse_index(const char *name, u32 *index)
{
	if (!strncmp(name, DEVICE_NAME, strlen(DEVICE_NAME)))
		name += strlen(DEVICE_NAME);
	return !name[strspn(name, "0123456789")] && !smartlcd_parse_u32(name, strlen(name), index);
}

static int is_panel_entry(const struct dirent *entry)
{
	u32 index;

	return *entry->d_name == *DEVICE_NAME && slcd_parse_index(entry->d_name, &index);
}

int slcd_indexes(u32 **indexes)
{
	struct dirent **entries = NULL;
	int i, count = scandir(SLCD_CLASS_DIR, &entries, is_panel_entry, versionsort);

	if (count < 0)
		count = max_t(int, scandir("/dev", &entries, is_panel_entry, versionsort), 0);
	*indexes = calloc(count + 1, sizeof(**indexes));
	for (i = 0; i < count; i++) {
		if (*indexes)
			slcd_parse_index(entries[i]->d_name, *indexes + i);
		free(entries[i]);
	}
	free(entries);
	return *indexes ? count : -1;
}

char *slcd_attribute(u32 index, const char *name, char line[SLCD_ATTRIBUTE_SIZE])
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), SLCD_ATTRIBUTE_PATH, index, name);
	file = fopen(path, "re");
	if (!file || !fgets(line, SLCD_ATTRIBUTE_SIZE, file))
		line[0] = '\0';
	if (file)
		fclose(file);
	line[strcspn(line, "\n")] = '\0';
	return line;
}

bool slcd_is_on_bus(u32 index)
{
	char line[SLCD_ATTRIBUTE_SIZE];

	return *slcd_attribute(index, "device/uevent", line);
}

static char *node_path(u32 index, char path[NODE_SIZE])
{
	snprintf(path, NODE_SIZE, NODE, index);
	return path;
}

bool slcd_peek_info(u32 index, struct smartlcd_info *info)
{
	char path[NODE_SIZE];
	int fd = open(node_path(index, path), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	bool ok = fd >= 0 && !ioctl(fd, SMARTLCD_IOC_GET_INFO, info);

	if (fd >= 0)
		close(fd);
	return ok;
}

static bool is_device(const char *path, dev_t device)
{
	struct stat status;

	return !stat(path, &status) && S_ISCHR(status.st_mode) && status.st_rdev == device;
}

static bool has_tty(u32 index, dev_t device)
{
	char name[SLCD_ATTRIBUTE_SIZE], path[PATH_MAX];
	struct smartlcd_info info;

	if (!*slcd_attribute(index, "tty", name))
		return slcd_peek_info(index, &info) &&
		       makedev(info.tty_major, info.tty_minor) == device;
	snprintf(path, sizeof(path), "/dev/%s", name);
	return is_device(path, device);
}

/* Merely opening some other device can start a watchdog, or reset a board through DTR. */
static bool may_be_ours(dev_t device)
{
	FILE *file = fopen("/proc/devices", "re");
	char line[80], wanted[32];
	bool found = false;

	if (!file)
		return major(device) >= DYNAMIC_MAJOR;
	snprintf(wanted, sizeof(wanted), "%3u " DEVICE_NAME "\n", major(device));
	while (!found && fgets(line, sizeof(line), file))
		found = !strcmp(line, wanted);
	fclose(file);
	return found;
}

static int use_path(struct slcd *lcd, const char *path)
{
	free(lcd->path);
	lcd->path = strdup(path);
	return lcd->path ? 0 : slcd_no_memory(lcd);
}

int slcd_use_index(struct slcd *lcd, u32 index)
{
	char path[NODE_SIZE];

	return use_path(lcd, node_path(index, path));
}

static int find_only(struct slcd *lcd, u32 *index)
{
	u32 *indexes;
	int count = slcd_indexes(&indexes);

	if (count < 0)
		return slcd_no_memory(lcd);
	*index = indexes[0];
	free(indexes);
	if (!count)
		return slcd_fail(lcd, ENODEV,
				 "no panel is attached; run 'smartlcdctl attach TTY' first");
	if (count > 1)
		return slcd_fail(lcd, ENOTUNIQ, "%d panels are attached; choose one", count);
	return slcd_use_index(lcd, *index);
}

static int find_index(struct slcd *lcd, const char *device, u32 index)
{
	char number[SLCD_ATTRIBUTE_SIZE], path[NODE_SIZE];

	if (!*slcd_attribute(index, "dev", number) && access(node_path(index, path), F_OK))
		return slcd_fail(lcd, ENODEV, "%s: no such panel; see 'smartlcdctl list'", device);
	return slcd_use_index(lcd, index);
}

/* Leaves *@index alone unless @device is a panel's usual node, or its tty. */
static int match_device(dev_t device, u32 *index)
{
	char path[NODE_SIZE];
	u32 *indexes;
	int i, count = slcd_indexes(&indexes);

	for (i = 0; i < count && *index == SLCD_NO_INDEX; i++)
		if (is_device(node_path(indexes[i], path), device) || has_tty(indexes[i], device))
			*index = indexes[i];
	free(indexes);
	return count < 0 ? -1 : 0;
}

/* Its own name, or that of its place on a bus, such as "spi0.0". */
static bool is_called(u32 index, const char *name)
{
	char line[SLCD_ATTRIBUTE_SIZE];

	return !strcmp(name, slcd_attribute(index, "name", line)) ||
	       (slcd_is_on_bus(index) && !strcmp(name, slcd_attribute(index, "tty", line)));
}

static bool match_name(const char *name, u32 *index)
{
	u32 *indexes;
	int i, count = slcd_indexes(&indexes);

	for (i = 0; i < count && *index == SLCD_NO_INDEX; i++)
		if (is_called(indexes[i], name))
			*index = indexes[i];
	free(indexes);
	return *index != SLCD_NO_INDEX;
}

/* A second node for the same device, which may have other permissions. */
static bool is_twin(u32 index, const struct stat *node)
{
	char path[NODE_SIZE];
	struct stat usual;

	return !stat(node_path(index, path), &usual) && usual.st_rdev == node->st_rdev &&
	       (usual.st_dev != node->st_dev || usual.st_ino != node->st_ino);
}

int slcd_find(struct slcd *lcd, const char *device, u32 *index)
{
	const char *path = device;
	char in_dev[PATH_MAX];
	struct stat status;

	if (!device)
		return find_only(lcd, index);
	if (slcd_parse_index(device, index))
		return find_index(lcd, device, *index);

	*index = SLCD_NO_INDEX;
	if (*device && !strchr(device, '/') && match_name(device, index))
		return slcd_use_index(lcd, *index);
	if (*device != '/' && stat(device, &status)) {
		snprintf(in_dev, sizeof(in_dev), "/dev/%s", device);
		path = in_dev;
	}
	if (stat(path, &status))
		return slcd_fail(lcd, errno, "%s: %s", device, strerror(errno));
	if (S_ISCHR(status.st_mode)) {
		if (match_device(status.st_rdev, index))
			return slcd_no_memory(lcd);
		if (*index != SLCD_NO_INDEX && !is_twin(*index, &status))
			return slcd_use_index(lcd, *index);
		if (*index != SLCD_NO_INDEX || may_be_ours(status.st_rdev))
			return use_path(lcd, path);
	}
	return slcd_fail(lcd, ENODEV, "%s: not a panel, nor a tty with one attached; %s", device,
			 "see 'smartlcdctl list'");
}
