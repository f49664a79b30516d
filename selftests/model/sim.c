// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <unistd.h>

#include "sim.h"

s64 now;
struct verdict *verdict;
s64 trace_from = NEVER;
const char *tolerated;

static struct timer *timers[32];
static unsigned int timer_count;
/* Nothing but the running timer is due before this. */
static s64 horizon;
static u64 random_state;

void timer_set(struct timer *timer, s64 at)
{
	if (!timer->listed) {
		if (timer_count == ARRAY_SIZE(timers))
			abort();
		timers[timer_count++] = timer;
		timer->listed = true;
	}
	timer->at = max(at, now);
	horizon = min(horizon, timer->at);
}

/* Fires the next timer, or else moves the clock to @limit. */
void sim_step(s64 limit)
{
	struct timer *first = NULL;
	s64 at = limit;

	horizon = limit;
	for (unsigned int i = 0; i < timer_count; i++) {
		if (timers[i]->at < at) {
			horizon = at;
			first = timers[i];
			at = first->at;
		} else {
			horizon = min(horizon, timers[i]->at);
		}
	}
	now = max(now, at);
	verdict->time = now;
	if (first) {
		first->at = NEVER;
		first->fire(first);
	}
}

void sim_run_until(s64 limit)
{
	while (now < limit)
		sim_step(limit);
}

/* Lets a timer that would be the next anyway go on without being set again. */
bool sim_skip_to(s64 at)
{
	if (at > now && at >= horizon)
		return false;
	now = max(now, at);
	return true;
}

void random_seed(u64 seed)
{
	random_state = mix(seed + 1);
}

u64 random_bits(void)
{
	random_state += 0x9e3779b97f4a7c15;
	return mix(random_state);
}

s64 between(s64 low, s64 high)
{
	return low + random_bits() % (high - low + 1);
}

/* As likely in each doubling from @low, which is not 0, to @high. */
s64 spread(s64 low, s64 high)
{
	s64 from = low << between(0, 63 - __builtin_clzll(high / low));

	return between(from, min(2 * from, high));
}

void trace_line(const char *format, ...)
{
	va_list args;

	printf("%11.6f ", seconds(now));
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
}

/* Valid until the next call. Long runs of one byte, and the middle of long data, are left out. */
const char *hex(const u8 *bytes, size_t len)
{
	static char text[512];
	size_t used = 0, run;

	text[0] = 0;
	for (size_t i = 0; i < len; i += run) {
		if (used > 300 && len - i > 24) {
			run = len - i - 16;
			used += sprintf(text + used, " ..%zu more.. ", run);
			continue;
		}
		for (run = 1; i + run < len && bytes[i + run] == bytes[i]; run++)
			;
		if (run > 8) {
			used += sprintf(text + used, " %02x*%zu ", bytes[i], run);
			continue;
		}
		run = 1;
		used += sprintf(text + used, "%s%02x", i && bytes[i] == 0xaa ? " " : "", bytes[i]);
	}
	return text;
}

bool is_listed(const char *list, const char *word)
{
	size_t len = strlen(word);

	for (const char *at = list; at && (at = strstr(at, word)); at++)
		if ((at == list || at[-1] == ',') && (!at[len] || at[len] == ','))
			return true;
	return false;
}

void fail(const char *kind, const char *format, ...)
{
	va_list args;

	if (is_listed(tolerated, kind))
		return;
	va_start(args, format);
	vsnprintf(verdict->text, sizeof(verdict->text), format, args);
	va_end(args);
	snprintf(verdict->kind, sizeof(verdict->kind), "%s", kind);
	verdict->time = now;
	fflush(stdout);
	_exit(0);
}
