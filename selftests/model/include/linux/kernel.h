/* SPDX-License-Identifier: GPL-2.0-only */
/* What the core uses of the kernel's general helpers, beyond ldisc/user.h. */
#ifndef SHIM_KERNEL_H
#define SHIM_KERNEL_H

#include <limits.h>
#include <stdint.h>

#include "user.h"

#define U8_MAX			UINT8_MAX
#define U16_MAX			UINT16_MAX
#define U32_MAX			UINT32_MAX
#define U64_MAX			UINT64_MAX
#define S64_MAX			INT64_MAX

#define gfp_t			unsigned int

#define container_of(ptr, type, member)	((type *)((char *)(ptr) - offsetof(type, member)))
#define struct_size(ptr, member, count)	(sizeof(*(ptr)) + (count) * sizeof(*(ptr)->member))
#define fallthrough		__attribute__((__fallthrough__))
#define __printf(at, args_at)	__attribute__((__format__(printf, at, args_at)))

#define min(a, b)		({ __auto_type _e = (a); __auto_type _f = (b); _e < _f ? _e : _f; })
#define max(a, b)		({ __auto_type _g = (a); __auto_type _h = (b); _g > _h ? _g : _h; })
#define min3(a, b, c)		min(min(a, b), c)
#define max3(a, b, c)		max(max(a, b), c)
#define clamp(value, low, high)	min(max(value, low), high)
#define clamp_t(type, value, low, high)	min_t(type, max_t(type, value, low), high)
#define DIV_ROUND_UP(n, d)	(((n) + (d) - 1) / (d))
#define round_down(n, step)	((n) / (step) * (step))
#define round_up(n, step)	(DIV_ROUND_UP(n, step) * (step))
#define div_u64(n, d)		((u64)(n) / (u32)(d))
#define div_s64(n, d)		((s64)(n) / (s32)(d))

#define READ_ONCE(x)		(x)
#define WRITE_ONCE(x, value)	((x) = (value))
#define memzero_explicit(at, len)	memset(at, 0, len)

/* A warning fails the run. */
bool shim_warn(const char *file, int line);
#define WARN_ON_ONCE(condition)	({ (condition) && shim_warn(__FILE__, __LINE__); })

#endif
