// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "event.h"
#include "find.h"
#include "open.h"
#include "variables.h"

#define OPEN_FLAGS	(SLCD_OPEN_READ_ONLY | SLCD_OPEN_NO_EVENTS | SLCD_OPEN_NONBLOCK)

struct slcd *slcd_new(void)
{
	struct slcd *lcd = calloc(1, sizeof(*lcd));

	if (lcd)
		lcd->fd = -1;
	return lcd;
}

int slcd_connect(struct slcd *lcd, int mode)
{
	int tries = 40;

	/* Without devtmpfs, the node comes a moment after the device. */
	while (access(lcd->path, F_OK) && tries--)
		usleep(50000);
	lcd->mode = mode & (O_WRONLY | O_RDWR);
	lcd->fd = open(lcd->path, mode | O_NOCTTY | O_CLOEXEC);
	if (lcd->fd < 0 && errno == EACCES)
		return slcd_fail(lcd, EACCES,
				 "%s: permission denied; be root, or in the group smartlcd",
				 lcd->path);
	if (lcd->fd < 0)
		return slcd_fail(lcd, errno, "%s: %s", lcd->path, strerror(errno));
	/* An attached tty would answer the next call too. */
	if (isatty(lcd->fd))
		return slcd_fail(lcd, ENODEV, "%s: this is a tty; name the panel's node",
				 lcd->path);
	return slcd_fetch_info(lcd);
}

static int open_device(struct slcd *lcd, const char *device, unsigned int flags)
{
	int mode = flags & SLCD_OPEN_READ_ONLY ? O_RDONLY :
		   flags & SLCD_OPEN_NO_EVENTS ? O_WRONLY : O_RDWR;
	u32 index;

	if (flags & ~OPEN_FLAGS)
		return slcd_fail(lcd, EINVAL, "unknown flags %#x", flags & ~OPEN_FLAGS);
	if (slcd_find(lcd, device, &index))
		return -1;
	return slcd_connect(lcd, mode | (flags & SLCD_OPEN_NONBLOCK ? O_NONBLOCK : 0));
}

struct slcd *slcd_open(const char *device, unsigned int flags, char *error, size_t size)
{
	struct slcd *lcd = slcd_new();
	int cause;

	if (lcd && !open_device(lcd, device, flags))
		return lcd;
	cause = lcd ? lcd->error : ENOMEM;
	if (error)
		snprintf(error, size, "%s", lcd ? slcd_error(lcd) : "out of memory");
	slcd_close(lcd);
	errno = cause;
	return NULL;
}

void slcd_close(struct slcd *lcd)
{
	if (!lcd)
		return;
	if (lcd->fd >= 0)
		close(lcd->fd);
	slcd_event_free(lcd->event);
	slcd_variables_free(lcd->variables);
	free(lcd->display);
	free(lcd->path);
	free(lcd->message);
	free(lcd);
}
