// SPDX-License-Identifier: GPL-2.0-only
/* The output: two Markdown tables, of measurements and of targets. */
#include <stdarg.h>

#include "bench.h"

static const char *const sender_names[] = {
	[DRIVER] = "driver",
	[STOP_AND_WAIT] = "stop-and-wait",
	[UNPACED] = "unpaced",
	[HAND_MERGED] = "hand-merged",
};

static FILE *targets;
static char *targets_text;
static size_t targets_len;
static unsigned int targets_met, targets_missed;

void die(const char *fmt, ...)
{
	va_list args;

	fputs("smartlcd-bench: ", stderr);
	va_start(args, fmt);
	vfprintf(stderr, fmt, args);
	va_end(args);
	fputc('\n', stderr);
	exit(1);
}

long long must_succeed(long long value, const char *what)
{
	if (value < 0)
		die("%s: %s", what, value == NO_NUMBER ? "not a number" : strerror(-value));
	return value;
}

void report_result(const char *work, enum sender sender, struct result *result, double wire)
{
	static bool begun;

	if (!begun) {
		puts("\n| Work | Sender | Runs | ms | Range | x wire | Bytes | CPU ms | Lost |");
		puts("|---|---|--:|--:|--:|--:|--:|--:|--:|");
		begun = true;
	}
	if (sender == DRIVER)
		printf("| %s | wire's limit | | %.2f | | | | | |\n", work, wire);
	printf("| | %s | %u | %.2f | %.1f-%.1f | %.2f | %.0f | %.2f | %.0f |\n",
	       sender_names[sender], result->ms.count, median(&result->ms),
	       percentile(&result->ms, 1), percentile(&result->ms, 100), median(&result->ms) / wire,
	       median(&result->bytes), median(&result->cpu_ms), median(&result->lost));
}

void report_target(const char *work, const char *target, bool met, const char *measured, ...)
{
	va_list args;

	targets = targets ?: open_memstream(&targets_text, &targets_len);
	if (!targets)
		die("out of memory");
	fprintf(targets, "| %s | %s | ", work, target);
	va_start(args, measured);
	vfprintf(targets, measured, args);
	va_end(args);
	fprintf(targets, " | %s |\n", met ? "yes" : "**no**");
	targets_met += met;
	targets_missed += !met;
}

void report_finish(void)
{
	fclose(targets);
	printf("\n| Work | Target | Measured | Met |\n|---|---|---|---|\n%s", targets_text);
	printf("\n%u targets met, %u missed.\n", targets_met, targets_missed);
	free(targets_text);
}
