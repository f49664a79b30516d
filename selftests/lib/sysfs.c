// SPDX-License-Identifier: GPL-2.0-only
/* A panel's files in sysfs. */
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lcd.h"

int lcd_open_file(struct lcd *lcd, const char *file, int flags)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "%s/%s", lcd->sysfs, file);
	fd = open(path, flags | O_CLOEXEC);
	return fd < 0 ? -errno : fd;
}

bool lcd_has_file(struct lcd *lcd, const char *file)
{
	int fd = lcd_open_file(lcd, file, O_PATH);

	if (fd >= 0)
		close(fd);
	return fd >= 0;
}

int lcd_write_file(struct lcd *lcd, const char *file, const void *data, size_t len)
{
	int fd = lcd_open_file(lcd, file, O_WRONLY), err = 0;
	ssize_t written;

	if (fd < 0)
		return fd;
	written = write(fd, data, len);
	if (written < 0)
		err = -errno;
	else if ((size_t)written != len)
		err = -EINPROGRESS;
	close(fd);
	return err;
}

int lcd_echo(struct lcd *lcd, const char *file, const char *fmt, ...)
{
	va_list args;
	int len, err;
	char *text;

	va_start(args, fmt);
	len = vasprintf(&text, fmt, args);
	va_end(args);
	if (len < 0)
		return -ENOMEM;
	text[len] = '\n';
	err = lcd_write_file(lcd, file, text, len + 1);
	free(text);
	return err;
}

int lcd_cat(struct lcd *lcd, const char *file)
{
	int fd = lcd_open_file(lcd, file, O_RDONLY), err = 0;
	ssize_t len;

	if (fd < 0)
		return fd;
	len = read(fd, lcd->text, sizeof(lcd->text) - 1);
	if (len < 0)
		err = -errno;
	else if (!len || lcd->text[len - 1] != '\n')
		err = -EBADMSG;
	else
		lcd->text[len - 1] = '\0';
	close(fd);
	return err;
}

const char *lcd_text(struct lcd *lcd, const char *file)
{
	int err = lcd_cat(lcd, file);

	if (err)
		snprintf(lcd->text, sizeof(lcd->text), "error: %s", strerror(-err));
	return lcd->text;
}

long long lcd_number(struct lcd *lcd, const char *file)
{
	return to_number(lcd_text(lcd, file));
}

int lcd_wait_text(struct lcd *lcd, const char *file, const char *text)
{
	long long deadline = now_ms() + WAIT_MS;

	do {
		if (!strcmp(lcd_text(lcd, file), text))
			return 0;
	} while (pause_until(deadline));
	fprintf(stderr, "# %s still reads '%s', not '%s'\n", file, lcd->text, text);
	return -ETIMEDOUT;
}
