// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "traffic.h"

#define FIRST_FENCE	0x08f000

static long long window_before_hold;

/* The big-endian number at byte @at of a string of hex digits. */
static uint32_t hex_field(const char *hex, size_t at, size_t len)
{
	char digits[9] = "";

	memcpy(digits, hex + 2 * at, 2 * len);
	return strtoul(digits, NULL, 16);
}

static bool is_one_of(unsigned int code, const char *codes)
{
	return code && strchr(codes, code);
}

static bool is_bitmap(unsigned int code)
{
	return is_one_of(code, "\x4b\x4c");
}

/* @body starts at the command code. */
static void decode(const char *body, struct traffic_frame *frame, char *text)
{
	unsigned int code = hex_field(body, 0, 1), count_len = 0;

	frame->code = code;
	text += sprintf(text, "%02x", code);
	if (!(code >= 0x3b && code <= 0x4e) && !is_one_of(code, "\x82\x83"))
		return;
	frame->address = hex_field(body, 1, 4);
	text += sprintf(text, ":%06x", frame->address);

	if (is_one_of(code, "\x82\x83"))
		count_len = 1;
	else if (is_one_of(code, "\x3f\x46\x47\x4a\x4d"))
		count_len = 2;
	else if (is_bitmap(code))
		count_len = 4;
	frame->count = count_len ? hex_field(body, 5, count_len) : 1;
	if (count_len)
		sprintf(text, "x%u", frame->count);
	else if (code == 0x3d)
		sprintf(text, "=%d", (int16_t)hex_field(body, 5, 2));
}

const struct traffic *traffic_take(struct lcd *lcd)
{
	size_t header = strcmp(sim_text(&lcd->sim, "get framing"), "basic") ? 3 : 1;
	char *log = strdup(sim_text(&lcd->sim, "log")), *entry, *rest;
	static struct traffic traffic;
	unsigned int offset = 0;

	memset(&traffic, 0, sizeof(traffic));
	for (entry = strtok_r(log, " ", &rest); entry; entry = strtok_r(NULL, " ", &rest)) {
		size_t len = strlen(entry) / 2, used = strlen(traffic.text);
		struct traffic_frame frame = { .offset = offset };
		char text[32];

		decode(entry + 2 * header, &frame, text);
		if (is_bitmap(frame.code) && strtok_r(NULL, " ", &rest))
			len += frame.count;
		offset += len;
		if (frame.code == 0x83 && frame.address >= FIRST_FENCE) {
			traffic.fences++;
		} else if (frame.address != HOLD_ADDRESS && traffic.count < TRAFFIC_FRAMES) {
			traffic.frames[traffic.count++] = frame;
			traffic.bytes += len;
			if (used + sizeof(text) < sizeof(traffic.text))
				sprintf(traffic.text + used, "%s%s", used ? " " : "", text);
		}
	}
	free(log);
	/* Clearing must not hide bad bytes from lcd_teardown(). */
	if (lcd->noisy || !lcd_check_wire(lcd))
		sim_do(&lcd->sim, "clear");
	return &traffic;
}

/* With no window, one write that the panel does not answer keeps back all the rest. */
int traffic_hold(struct lcd *lcd)
{
	long long deadline = now_ms() + WAIT_MS, sent = lcd_number(lcd, "stats/tx_frames");
	int fd = lcd_open(lcd, O_WRONLY), err;

	if (fd < 0)
		return fd;
	window_before_hold = lcd_number(lcd, "window");
	err = lcd_echo(lcd, "window", "0") ?: sim_do(&lcd->sim, "set busy on") ?:
	      lcd_post(fd, HOLD_ADDRESS, 1, 0);
	while (!err && lcd_number(lcd, "stats/tx_frames") == sent)
		err = pause_until(deadline) ? 0 : -ETIMEDOUT;
	close(fd);
	return err;
}

int traffic_release(struct lcd *lcd)
{
	return lcd_echo(lcd, "window", "%lld", window_before_hold) ?:
	       sim_do(&lcd->sim, "set busy off");
}

void items_count_up(struct smartlcd_item *items, unsigned int count, uint32_t address,
		    unsigned int stride, int64_t first)
{
	for (unsigned int i = 0; i < count; i++)
		items[i] = (struct smartlcd_item){
			.address = address + i * stride,
			.value = first + i,
		};
}

int panel_peek(struct lcd *lcd, uint32_t address, void *data, size_t len)
{
	char path[PATH_MAX];
	int fd, err;

	snprintf(path, sizeof(path), "%s/peek", lcd->sim.dir);
	err = sim_do(&lcd->sim, "save vp %u %zu %s", address, len, path);
	if (err)
		return err;
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	err = read(fd, data, len) == (ssize_t)len ? 0 : -EIO;
	close(fd);
	return err;
}

int items_missing(struct lcd *lcd, const struct smartlcd_item *items, unsigned int count)
{
	static uint16_t memory[32768];
	int missing = panel_peek(lcd, N16_AT(0), memory, sizeof(memory));

	for (unsigned int i = 0; missing >= 0 && i < count; i++)
		missing += be16toh(memory[(items[i].address - N16_AT(0)) / 2]) !=
			   (uint16_t)items[i].value;
	return missing;
}

int lcd_post(int fd, uint32_t address, int64_t value, unsigned int flags)
{
	struct smartlcd_item item = { .address = address, .flags = flags, .value = value };

	return lcd_write(fd, &item, 1, SMARTLCD_BATCH_ASYNC);
}

int lcd_fsync(int fd)
{
	return fsync(fd) ? -errno : 0;
}
