// SPDX-License-Identifier: GPL-2.0-only
/* Clocks and statistics. */
#include <sys/mount.h>
#include <time.h>

#include "bench.h"

#define BITS_PER_BYTE	10

static int cpu_usage = -1;

void sample_add(struct samples *samples, double value)
{
	if (samples->count == SAMPLES_MAX)
		die("more than %d samples: ask for fewer runs", SAMPLES_MAX);
	samples->values[samples->count++] = value;
}

static int compare(const void *a, const void *b)
{
	double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

/* By nearest rank, so it is always a value that was measured. */
double percentile(struct samples *samples, unsigned int percent)
{
	if (!samples->count)
		die("nothing was measured");
	qsort(samples->values, samples->count, sizeof(*samples->values), compare);
	return samples->values[(samples->count * percent + 99) / 100 - 1];
}

double median(struct samples *samples)
{
	return percentile(samples, 50);
}

static double read_clock(clockid_t clock)
{
	struct timespec now;

	if (clock_gettime(clock, &now))
		die("cannot read a clock: %m");
	return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

double clock_ms(void)
{
	return read_clock(CLOCK_MONOTONIC);
}

double wire_ms(double bytes, unsigned int baud)
{
	return bytes * BITS_PER_BYTE * 1000 / baud;
}

/*
 * Most of the driver's work is done by kernel workers, which getrusage() does
 * not see. The root of the cpuacct hierarchy adds up every task's run time.
 */
void cpu_meter_open(void)
{
	char dir[] = "/tmp/smartlcd-bench.XXXXXX", path[64];

	cpu_usage = open("/sys/fs/cgroup/cpuacct/cpuacct.usage", O_RDONLY | O_CLOEXEC);
	if (cpu_usage >= 0)
		return;
	if (!mkdtemp(dir))
		die("%s: %m", dir);
	if (!mount("cgroup", dir, "cgroup", 0, "cpuacct")) {
		snprintf(path, sizeof(path), "%s/cpuacct.usage", dir);
		cpu_usage = open(path, O_RDONLY | O_CLOEXEC);
		umount2(dir, MNT_DETACH);
	}
	rmdir(dir);
	if (cpu_usage < 0)
		die("measuring CPU time needs a kernel with CONFIG_CGROUP_CPUACCT");
}

static double cpu_ms(const struct lcd *lcds, unsigned int count)
{
	double simulators = 0;
	char text[32] = "";
	clockid_t clock;

	for (unsigned int i = 0; i < count; i++) {
		must(-clock_getcpuclockid(lcds[i].sim.pid, &clock));
		simulators += read_clock(clock);
	}
	/* Asking makes the scheduler account for the time slice that we are in. */
	read_clock(CLOCK_THREAD_CPUTIME_ID);
	if (pread(cpu_usage, text, sizeof(text) - 1, 0) <= 0)
		die("cannot read cpuacct.usage: %m");
	return strtod(text, NULL) / 1e6 - simulators;
}

void stopwatch_start(struct stopwatch *watch, const struct lcd *lcds, unsigned int count)
{
	watch->cpu_ms = cpu_ms(lcds, count);
	watch->ms = clock_ms();
}

void stopwatch_stop(struct stopwatch *watch, const struct lcd *lcds, unsigned int count)
{
	watch->ms = clock_ms() - watch->ms;
	watch->cpu_ms = cpu_ms(lcds, count) - watch->cpu_ms;
}
