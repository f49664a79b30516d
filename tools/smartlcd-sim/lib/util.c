// SPDX-License-Identifier: GPL-2.0-only
#include "util.h"

#include <stdarg.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <time.h>
#include <unistd.h>

void die(const char *fmt, ...)
{
	va_list ap;

	fputs("smartlcd-sim: ", stderr);
	va_start(ap, fmt);
	vfprintf(stderr, fmt, ap);
	va_end(ap);
	fputc('\n', stderr);
	exit(1);
}

void *zalloc(size_t size)
{
	void *mem = calloc(1, size);

	if (!mem)
		die("out of memory");
	return mem;
}

static char *buffer_extend(struct buffer *buf, size_t len)
{
	if (buf->len + len >= buf->size) {
		buf->size = 2 * (buf->len + len) + 64;
		buf->data = realloc(buf->data, buf->size);
		if (!buf->data)
			die("out of memory");
	}
	buf->len += len;
	buf->data[buf->len] = '\0';
	return buf->data + buf->len - len;
}

void buffer_add(struct buffer *buf, const void *data, size_t len)
{
	if (len)
		memcpy(buffer_extend(buf, len), data, len);
}

void buffer_printf(struct buffer *buf, const char *fmt, ...)
{
	va_list ap;
	int len;

	va_start(ap, fmt);
	len = vsnprintf(NULL, 0, fmt, ap);
	va_end(ap);
	va_start(ap, fmt);
	vsnprintf(buffer_extend(buf, len), len + 1, fmt, ap);
	va_end(ap);
}

void buffer_hex(struct buffer *buf, const u8 *data, size_t len)
{
	static const char digits[] = "0123456789abcdef";
	char *out = buffer_extend(buf, 2 * len);

	for (size_t i = 0; i < len; i++) {
		*out++ = digits[data[i] >> 4];
		*out++ = digits[data[i] & 0xf];
	}
}

void buffer_escaped(struct buffer *buf, const u8 *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		if (data[i] < ' ' || data[i] > '~' || data[i] == '\\')
			buffer_printf(buf, "\\x%02x", data[i]);
		else
			buffer_add(buf, &data[i], 1);
	}
}

void buffer_consume(struct buffer *buf, size_t len)
{
	if (!len)
		return;
	buf->len -= len;
	memmove(buf->data, buf->data + len, buf->len + 1);
}

void buffer_free(struct buffer *buf)
{
	free(buf->data);
	*buf = (struct buffer){};
}

const char *buffer_string(const struct buffer *buf)
{
	return buf->data ?: "";
}

s64 monotonic(void)
{
	struct timespec ts;

	clock_gettime(CLOCK_MONOTONIC, &ts);
	return ts.tv_sec * SEC + ts.tv_nsec;
}

/* SplitMix64, so that a seed gives the same faults with every libc. */
u32 random_next(u64 *state)
{
	u64 z = *state += 0x9e3779b97f4a7c15ULL;

	z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
	z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
	return (z ^ (z >> 31)) >> 32;
}

u32 crc32(const void *data, size_t len)
{
	const u8 *byte = data;
	u32 crc = ~0U;

	while (len--) {
		crc ^= *byte++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
	}
	return ~crc;
}

u64 get_be(const u8 *data, size_t len)
{
	u64 value = 0;

	while (len--)
		value = value << 8 | *data++;
	return value;
}

void put_be(u8 *data, size_t len, u64 value)
{
	for (; len--; value >>= 8)
		data[len] = value;
}

/* The line's link or socket, and the control socket. */
static const char *doomed[2];

void remove_doomed(void)
{
	for (size_t i = ARRAY_SIZE(doomed); i--;) {
		if (doomed[i])
			unlink(doomed[i]);
		doomed[i] = NULL;
	}
}

/* At exit, so that die() leaves nothing behind either. */
void remove_at_exit(const char *path)
{
	if (!doomed[0])
		atexit(remove_doomed);
	doomed[!!doomed[0]] = path;
}

/* Returns -1 with errno set on failure. */
static int unix_socket(const char *path, bool server)
{
	struct sockaddr_un addr = { .sun_family = AF_UNIX };
	int fd, err;

	if (strlen(path) >= sizeof(addr.sun_path)) {
		errno = ENAMETOOLONG;
		return -1;
	}
	memcpy(addr.sun_path, path, strlen(path));
	fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | (server ? SOCK_NONBLOCK : 0), 0);
	if (fd < 0)
		return -1;
	if (server)
		err = bind(fd, (struct sockaddr *)&addr, sizeof(addr)) || listen(fd, 64);
	else
		err = connect(fd, (struct sockaddr *)&addr, sizeof(addr));
	if (!err)
		return fd;
	err = errno;
	close(fd);
	errno = err;
	return -1;
}

int unix_connect(const char *path)
{
	return unix_socket(path, false);
}

/* Replaces a socket that nobody listens on, and nothing else. */
int unix_listen(const char *path)
{
	struct stat st;

	if (!lstat(path, &st) && S_ISSOCK(st.st_mode)) {
		int fd = unix_connect(path);

		if (fd >= 0)
			close(fd);
		else if (errno == ECONNREFUSED)
			unlink(path);
	}
	return unix_socket(path, true);
}
