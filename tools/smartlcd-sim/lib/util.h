/* SPDX-License-Identifier: GPL-2.0-only */
/* Small helpers that know nothing about panels. */
#ifndef SIM_UTIL_H
#define SIM_UTIL_H

/* Every source file includes this header before any of libc's. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t u8;
typedef uint16_t u16;
typedef uint32_t u32;
typedef unsigned long long u64;
typedef long long s64;

#define ARRAY_SIZE(a)	(sizeof(a) / sizeof(*(a)))
#define container_of(ptr, type, member) ((type *)((char *)(ptr) - offsetof(type, member)))
#define __printf(a, b)	__attribute__((__format__(__printf__, a, b)))
#define __always_unused	__attribute__((__unused__))
#define __noreturn	__attribute__((__noreturn__))

/* Times are nanoseconds of CLOCK_MONOTONIC. */
#define MSEC	1000000LL
#define SEC	1000000000LL
#define DAY_MS	86400000
#define NEVER	LLONG_MAX

static inline s64 min64(s64 a, s64 b)
{
	return a < b ? a : b;
}

static inline s64 max64(s64 a, s64 b)
{
	return a > b ? a : b;
}

/* Grows as needed; once anything was added, a NUL follows the data. */
struct buffer {
	char *data;
	size_t len;
	size_t size;
};

void buffer_add(struct buffer *buf, const void *data, size_t len);
__printf(2, 3) void buffer_printf(struct buffer *buf, const char *fmt, ...);
void buffer_hex(struct buffer *buf, const u8 *data, size_t len);
void buffer_escaped(struct buffer *buf, const u8 *data, size_t len);
void buffer_consume(struct buffer *buf, size_t len);
void buffer_free(struct buffer *buf);
const char *buffer_string(const struct buffer *buf);

__noreturn __printf(1, 2) void die(const char *fmt, ...);
void *zalloc(size_t size);
s64 monotonic(void);
u32 random_next(u64 *state);
u32 crc32(const void *data, size_t len);
u64 get_be(const u8 *data, size_t len);
void put_be(u8 *data, size_t len, u64 value);
void remove_at_exit(const char *path);
/* Removes those now instead. */
void remove_doomed(void);
int unix_listen(const char *path);
int unix_connect(const char *path);

#endif
