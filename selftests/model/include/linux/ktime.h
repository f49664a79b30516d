/* SPDX-License-Identifier: GPL-2.0-only */
/* Time in nanoseconds. There is no ktime_get(): the core is told the time. */
#ifndef SHIM_KTIME_H
#define SHIM_KTIME_H

#include <linux/kernel.h>

#define ktime_t			s64
#define KTIME_MAX		S64_MAX
#define MSEC_PER_SEC		1000L
#define NSEC_PER_USEC		1000L
#define NSEC_PER_MSEC		1000000L
#define NSEC_PER_SEC		1000000000L
#define TICK_NSEC		(4 * NSEC_PER_MSEC)

#define ktime_add(a, b)		((ktime_t)((a) + (b)))
#define ktime_sub(a, b)		((ktime_t)((a) - (b)))
#define ktime_add_ns(at, ns)	ktime_add(at, ns)
#define ktime_sub_ns(at, ns)	ktime_sub(at, ns)
#define ms_to_ktime(ms)		((ktime_t)(ms) * NSEC_PER_MSEC)
#define ktime_add_ms(at, ms)	ktime_add(at, ms_to_ktime(ms))
#define ktime_after(a, b)	((a) > (b))
#define ktime_before(a, b)	((a) < (b))

#endif
