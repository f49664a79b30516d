// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "handle.h"

const struct slcd_limits *slcd_limits_of(u32 protocol)
{
	static const struct slcd_limits limits[] = {
		[SMARTLCD_PROTOCOL_TOPWAY] = {
			"not supported by a TOPWAY panel",
			"this data cannot be sent in basic framing; use length framing", false },
		[SMARTLCD_PROTOCOL_MSERIES] = {
			"not supported by an M-Series panel",
			"the text holds a control character", true },
		/* Any that a later driver adds. */
		{ "not supported by this panel", "this data cannot be sent", false },
	};

	return &limits[min_t(u32, protocol, ARRAY_SIZE(limits) - 1)];
}

/* The protocol is chosen after the device exists, so it may have changed since the open. */
static const struct slcd_limits *present_limits(const struct slcd *lcd)
{
	struct smartlcd_info info;

	if (ioctl(lcd->fd, SMARTLCD_IOC_GET_INFO, &info))
		info = lcd->info;
	return slcd_limits_of(info.protocol);
}

const char *slcd_strerror(const struct slcd *lcd, int error)
{
	switch (error) {
	case EOPNOTSUPP:
		return present_limits(lcd)->unsupported;
	case EREMOTEIO:
		return "the panel refused; its firmware may lack this command or this value";
	case ETIMEDOUT:
		return "the panel did not answer, so the command may or may not have taken effect";
	case EIO:
		return "the panel read back another value";
	case EILSEQ:
		return present_limits(lcd)->unsendable;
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
	case EBADF:
		return "the panel was opened read-only";
	case EAGAIN:
		return "the queue is full; wait for POLLOUT";
	default:
		return strerror(error);
	}
}

int slcd_fail(struct slcd *lcd, int error, const char *format, ...)
{
	va_list args;
	char *message;

	va_start(args, format);
	if (vasprintf(&message, format, args) < 0)
		message = NULL;
	va_end(args);
	free(lcd->message);
	lcd->message = message;
	lcd->error = error;
	errno = error;
	return -1;
}

int slcd_no_memory(struct slcd *lcd)
{
	return slcd_fail(lcd, ENOMEM, "out of memory");
}

static int fail_call(struct slcd *lcd, const char *what, int error)
{
	return slcd_fail(lcd, error, "%s: %s", what, slcd_strerror(lcd, error));
}

int slcd_call(struct slcd *lcd, const char *what, unsigned long request, void *arg)
{
	return ioctl(lcd->fd, request, arg) ? fail_call(lcd, what, errno) : 0;
}

int slcd_fetch_info(struct slcd *lcd)
{
	return slcd_call(lcd, lcd->path, SMARTLCD_IOC_GET_INFO, &lcd->info);
}

const char *slcd_error(const struct slcd *lcd)
{
	return lcd->message ?: strerror(lcd->error);
}

int slcd_fd(const struct slcd *lcd)
{
	return lcd->fd;
}

int slcd_sync(struct slcd *lcd)
{
	return fsync(lcd->fd) ? fail_call(lcd, lcd->path, errno) : 0;
}

int slcd_get_info(struct slcd *lcd, enum slcd_info what)
{
	if (slcd_fetch_info(lcd))
		return -1;
	switch (what) {
	case SLCD_INFO_INDEX:
		return lcd->info.index;
	case SLCD_INFO_FAMILY:
		return lcd->info.protocol;
	case SLCD_INFO_STATE:
		return lcd->info.state;
	case SLCD_INFO_MAX_BRIGHTNESS:
		return lcd->info.max_brightness;
	}
	return slcd_fail(lcd, EINVAL, "info %d is unknown to this version of the library", what);
}
