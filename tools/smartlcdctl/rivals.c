// SPDX-License-Identifier: GPL-2.0-only
#include <dirent.h>
#include <limits.h>
#include <linux/major.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "io.h"
#include "rivals.h"

#define PTMX	makedev(TTYAUX_MAJOR, 2)

static void warn_of_console(const char *path, const struct stat *tty)
{
	FILE *file = fopen("/proc/consoles", "re");
	char line[128], number[32];

	if (!file)
		return;
	snprintf(number, sizeof(number), " %u:%u\n", major(tty->st_rdev), minor(tty->st_rdev));
	while (fgets(line, sizeof(line), file))
		if (strstr(line, number))
			warnx("%s: the kernel's console; take console=%.*s out of its command line",
			      path, (int)strcspn(line, " "), line);
	fclose(file);
}

static bool is_pty(const struct stat *tty)
{
	return major(tty->st_rdev) - UNIX98_PTY_SLAVE_MAJOR < UNIX98_PTY_MAJOR_COUNT;
}

/* Whoever holds a pty's master as well is its far end, such as a simulator or a relay. */
static bool is_rival(int pid, const struct stat *tty)
{
	bool holds = false, master = false;
	struct dirent *entry;
	struct stat node;
	char text[32];
	DIR *fds;

	snprintf(text, sizeof(text), "/proc/%d/fd", pid);
	fds = opendir(text);
	if (!fds)
		return false;
	while ((entry = readdir(fds))) {
		/* Only devices are looked at: a file on a dead server would block. */
		if (readlinkat(dirfd(fds), entry->d_name, text, 5) != 5 ||
		    memcmp(text, "/dev/", 5) ||
		    fstatat(dirfd(fds), entry->d_name, &node, 0) || !S_ISCHR(node.st_mode))
			continue;
		master |= node.st_rdev == PTMX;
		/* Each mount of devpts has numbers of its own. */
		holds |= node.st_rdev == tty->st_rdev &&
			 (!is_pty(tty) || node.st_dev == tty->st_dev);
	}
	closedir(fds);
	return holds && !(master && is_pty(tty));
}

static void warn_of_process(const char *path, int pid)
{
	char name[32] = "", file_name[32], real[PATH_MAX], *at;
	FILE *file;

	snprintf(file_name, sizeof(file_name), "/proc/%d/comm", pid);
	file = fopen(file_name, "re");
	if (!file)
		return;
	if (fgets(name, sizeof(name), file))
		name[strcspn(name, "\n")] = '\0';
	fclose(file);
	for (at = name; *at; at++)
		if (!isprint((u8)*at))
			*at = '?';

	if (strstr(name, "getty") && realpath(path, real))
		warnx("%s: %s (pid %d) has it open; run 'systemctl mask --now serial-getty@%s', %s",
		      path, name, pid, basename(real), "or take it out of /etc/inittab");
	else
		warnx("%s: %s (pid %d) has it open; stop it, or move it to another port", path,
		      name, pid);
}

void warn_of_rivals(const char *path)
{
	struct dirent *entry;
	struct stat tty;
	DIR *processes;

	if (stat(path, &tty))
		return;
	warn_of_console(path, &tty);
	processes = opendir("/proc");
	if (!processes)
		return;
	while ((entry = readdir(processes))) {
		int pid = atoi(entry->d_name);

		if (pid > 0 && pid != getpid() && is_rival(pid, &tty))
			warn_of_process(path, pid);
	}
	closedir(processes);
}
