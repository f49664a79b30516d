// SPDX-License-Identifier: GPL-2.0-only
#include "drive.h"

static const char *base_name(const char *path)
{
	for (const char *at = path; *at; at++)
		if (*at == '/' || *at == '\\')
			path = at + 1;
	return path;
}

struct file *drive_find(struct drive *drive, const char *path)
{
	for (struct file *file = drive->files; file < drive->files + DRIVE_FILES &&
	     file->name[0]; file++)
		if (!strcasecmp(file->name, base_name(path)))
			return file;
	return NULL;
}

bool drive_store(struct drive *drive, const char *path, const void *data, size_t len)
{
	const char *name = base_name(path);
	struct file *file = drive_find(drive, name);

	for (int i = 0; i < DRIVE_FILES && !file; i++)
		if (!drive->files[i].name[0])
			file = &drive->files[i];
	if (!file || !*name || strlen(name) >= sizeof(file->name))
		return false;
	memcpy(file->name, name, strlen(name) + 1);
	buffer_free(&file->content);
	buffer_add(&file->content, data, len);
	return true;
}

void drive_erase(struct drive *drive)
{
	for (int i = 0; i < DRIVE_FILES; i++) {
		drive->files[i].name[0] = '\0';
		buffer_free(&drive->files[i].content);
	}
}
