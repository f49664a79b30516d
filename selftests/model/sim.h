/* SPDX-License-Identifier: GPL-2.0-only */
/* The virtual clock, chance, the trace, and how a run ends. */
#ifndef MODEL_SIM_H
#define MODEL_SIM_H

#include <linux/kernel.h>

#define US		1000LL
#define MS		(1000 * US)
#define SEC		(1000 * MS)
#define NEVER		(S64_MAX / 2)
#define LONG_AGO	(-NEVER)

#define seconds(ns)	((double)(ns) / SEC)

/* What a run leaves for the process that started it. @kind is empty if it passed. */
struct verdict {
	s64 time;
	u64 frames;
	u64 ops;
	u64 faults;
	u64 boots;
	char kind[32];
	char text[224];
};

struct timer {
	void (*fire)(struct timer *timer);
	s64 at;
	bool listed;
};

extern s64 now;
extern struct verdict *verdict;
/* The trace is printed from this time on. */
extern s64 trace_from;
/* Kinds of failure that do not end a run, between commas. */
extern const char *tolerated;

void timer_set(struct timer *timer, s64 at);
void sim_step(s64 limit);
void sim_run_until(s64 limit);
bool sim_skip_to(s64 at);

static inline u64 mix(u64 x)
{
	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
	x = (x ^ x >> 27) * 0x94d049bb133111eb;
	return x ^ x >> 31;
}

void random_seed(u64 seed);
u64 random_bits(void);
s64 between(s64 low, s64 high);
s64 spread(s64 low, s64 high);

#define below(n)	((u32)between(0, (n) - 1))
#define one_in(n)	(!below(n))
#define one_of(...) \
	({ static const s64 _all[] = { __VA_ARGS__ }; _all[below(ARRAY_SIZE(_all))]; })

#define tracing()	(now >= trace_from)
#define trace(...)	do { if (tracing()) trace_line(__VA_ARGS__); } while (0)

__printf(1, 2) void trace_line(const char *format, ...);
const char *hex(const u8 *bytes, size_t len);
bool is_listed(const char *list, const char *word);
__printf(2, 3) void fail(const char *kind, const char *format, ...);

#endif
