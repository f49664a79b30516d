// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "bus.h"

static int open_module(const char *name)
{
	const char *main_module = getenv("SMARTLCD_KO") ?: "", *slash = strrchr(main_module, '/');
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%.*s%s.ko", slash ? (int)(slash + 1 - main_module) : 0,
		 main_module, name);
	return open(path, O_RDONLY | O_CLOEXEC);
}

bool module_exists(const char *name)
{
	return !close(open_module(name));
}

int module_load(const char *name, const char *parameters)
{
	int fd = open_module(name);
	int err = fd < 0 || syscall(SYS_finit_module, fd, parameters, 0) ? -errno : 0;

	close(fd);
	return err;
}

int module_unload(const char *name)
{
	char loaded_as[32];

	snprintf(loaded_as, sizeof(loaded_as), "%s", name);
	for (char *dash = loaded_as; (dash = strchr(dash, '-'));)
		*dash = '_';
	return syscall(SYS_delete_module, loaded_as, O_NONBLOCK) ? -errno : 0;
}

int put_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	int err = fd < 0 || write(fd, text, strlen(text)) < 0 ? -errno : 0;

	close(fd);
	return err;
}

static bool open_if_wanted(struct lcd *lcd, const char *path)
{
	const char *name = strrchr(path, '/') + 1;

	lcd->index = to_number(name + strlen("smartlcd"));
	snprintf(lcd->dev, sizeof(lcd->dev), "/dev/smartlcd%u", lcd->index);
	snprintf(lcd->sysfs, sizeof(lcd->sysfs), "/sys/class/smartlcd/smartlcd%u", lcd->index);
	if (strcmp(lcd_text(lcd, "protocol"), lcd->config.mseries ? "mseries" : "topway") ||
	    !lcd_has_file(lcd, "vp"))
		return false;
	snprintf(lcd->tty_path, sizeof(lcd->tty_path), "%s", lcd_text(lcd, "tty"));
	lcd->fd = lcd_open(lcd, O_RDWR);
	return lcd->fd >= 0;
}

int bus_find(struct lcd *lcd, const char *bus)
{
	long long deadline = now_ms() + WAIT_MS;
	bool found = false;
	char pattern[96];
	glob_t paths;

	if (lcd->fd >= 0)
		close(lcd->fd);
	lcd->fd = -1;
	snprintf(pattern, sizeof(pattern), "/sys/bus/%s/drivers/smartlcd/*/smartlcd/*", bus);
	do {
		if (glob(pattern, 0, NULL, &paths))
			continue;
		for (size_t i = 0; !found && i < paths.gl_pathc; i++)
			found = open_if_wanted(lcd, paths.gl_pathv[i]);
		globfree(&paths);
	} while (!found && pause_until(deadline));
	return found ? 0 : -ETIMEDOUT;
}

int bus_driver(struct lcd *lcd, const char *bus, const char *action)
{
	char path[64];

	snprintf(path, sizeof(path), "/sys/bus/%s/drivers/smartlcd/%s", bus, action);
	return put_file(path, lcd->tty_path);
}

const char *shell_output(const char *fmt, ...)
{
	char command[512], wrapped[sizeof(command) + 32];
	static char output[8192];
	va_list args;
	FILE *pipe;

	va_start(args, fmt);
	vsnprintf(command, sizeof(command), fmt, args);
	va_end(args);
	snprintf(wrapped, sizeof(wrapped), "{ %s; } 2>&1; echo status $?", command);
	pipe = popen(wrapped, "re");
	if (!pipe)
		return "cannot start a shell";
	output[fread(output, 1, sizeof(output) - 1, pipe)] = '\0';
	pclose(pipe);
	return output;
}
