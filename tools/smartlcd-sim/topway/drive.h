/* SPDX-License-Identifier: GPL-2.0-only */
/* The files on the panel's drive. */
#ifndef SIM_TOPWAY_DRIVE_H
#define SIM_TOPWAY_DRIVE_H

#include "../lib/util.h"

#define DRIVE_FILES	64
#define DRIVE_FILE_MAX	(64 * 1024 * 1024)
#define FILE_NAME_SIZE	256

struct file {
	char name[FILE_NAME_SIZE];
	struct buffer content;
};

struct drive {
	struct file files[DRIVE_FILES];	/* those in use come first */
};

struct file *drive_find(struct drive *drive, const char *path);
bool drive_store(struct drive *drive, const char *path, const void *data, size_t len);
void drive_erase(struct drive *drive);

#endif
