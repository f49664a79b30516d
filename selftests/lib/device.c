// SPDX-License-Identifier: GPL-2.0-only
/* A panel's character device: ioctls and events. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lcd.h"

int lcd_open(struct lcd *lcd, int flags)
{
	int fd = open(lcd->dev, flags | O_CLOEXEC);

	return fd < 0 ? -errno : fd;
}

int lcd_ioctl(int fd, unsigned long request, ...)
{
	va_list args;
	void *arg;

	va_start(args, request);
	arg = va_arg(args, void *);
	va_end(args);
	return ioctl(fd, request, arg) < 0 ? -errno : 0;
}

int lcd_set_u32(int fd, unsigned long request, uint32_t value)
{
	return lcd_ioctl(fd, request, &value);
}

long long lcd_get_u32(int fd, unsigned long request)
{
	uint32_t value;

	return ioctl(fd, request, &value) < 0 ? -errno : (long long)value;
}

int lcd_write(int fd, struct smartlcd_item *items, unsigned int count, unsigned int flags)
{
	struct smartlcd_batch batch = { .items = lcd_ptr(items), .count = count, .flags = flags };

	return lcd_ioctl(fd, SMARTLCD_IOC_WRITE, &batch);
}

int lcd_read(int fd, struct smartlcd_item *items, unsigned int count)
{
	struct smartlcd_batch batch = { .items = lcd_ptr(items), .count = count };

	return lcd_ioctl(fd, SMARTLCD_IOC_READ, &batch);
}

int lcd_set(int fd, uint32_t address, int64_t value)
{
	struct smartlcd_item item = { .address = address, .value = value };

	return lcd_write(fd, &item, 1, 0);
}

int lcd_set_data(int fd, uint32_t address, const void *data, size_t len)
{
	struct smartlcd_item item = { .address = address, .data = lcd_ptr(data), .len = len };

	return lcd_write(fd, &item, 1, 0);
}

int lcd_set_string(int fd, uint32_t address, const char *text)
{
	return lcd_set_data(fd, address, text, strlen(text));
}

long long lcd_get(int fd, uint32_t address)
{
	struct smartlcd_item item = { .address = address };

	return lcd_read(fd, &item, 1) ? NO_NUMBER : item.value;
}

int lcd_get_string(int fd, uint32_t address, char *text)
{
	struct smartlcd_item item = {
		.address = address,
		.data = lcd_ptr(text),
		.len = LCD_STRING_SIZE,
	};

	text[0] = '\0';
	return lcd_read(fd, &item, 1);
}

long long lcd_address(int fd, const char *name)
{
	struct smartlcd_vp_def *defs = calloc(SMARTLCD_MAX_VPS, sizeof(*defs));
	struct smartlcd_vp_defs list = { .defs = lcd_ptr(defs), .count = SMARTLCD_MAX_VPS };
	long long address = NO_NUMBER;

	if (defs && !lcd_ioctl(fd, SMARTLCD_IOC_LIST, &list))
		for (unsigned int i = 0; i < list.count; i++)
			if (!strcmp(defs[i].name, name))
				address = defs[i].address;
	free(defs);
	return address;
}

int lcd_poll(int fd, short events, int ms)
{
	struct pollfd entry = { .fd = fd, .events = events };

	return TEMP_FAILURE_RETRY(poll(&entry, 1, ms)) < 0 ? -errno : entry.revents;
}

int lcd_next_event(int fd, struct smartlcd_event *event, int ms)
{
	ssize_t len;

	if (!lcd_poll(fd, POLLIN, ms))
		return -ETIMEDOUT;
	len = read(fd, event, sizeof(*event));
	if (len < 0)
		return -errno;
	return (size_t)len == sizeof(*event) ? 0 : -EBADMSG;
}

int lcd_wait_event(int fd, enum smartlcd_event_type type, struct smartlcd_event *event)
{
	long long deadline = now_ms() + WAIT_MS, left;

	while ((left = deadline - now_ms()) > 0) {
		int err = lcd_next_event(fd, event, left);

		if (err || event->type == type)
			return err;
	}
	return -ETIMEDOUT;
}
