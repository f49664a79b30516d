// SPDX-License-Identifier: GPL-2.0-only
/* The output: a Markdown table of every sender, and then that of docs/performance.md. */
#include <stdarg.h>

#include "bench.h"

static const char *const sender_names[] = {
	[DRIVER] = "driver",
	[STOP_AND_WAIT] = "stop-and-wait",
	[UNPACED] = "unpaced",
	[HAND_MERGED] = "hand-merged",
};

/* The targets of one piece of work share a line. */
static struct line {
	char work[80];
	char targets[160];
	char measured[240];
	bool missed;
} lines[64];
static unsigned int line_count, targets_met, targets_missed;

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

static void add_text(char *cell, size_t size, const char *text)
{
	size_t len = strlen(cell);

	if (snprintf(cell + len, size - len, "%s%s", len ? "; " : "", text) >= (int)(size - len))
		die("no room in the table for '%s'", text);
}

static struct line *line_for(const char *work)
{
	if (line_count && !strcmp(lines[line_count - 1].work, work))
		return &lines[line_count - 1];
	if (line_count == ARRAY_SIZE(lines))
		die("no room in the table for '%s'", work);
	add_text(lines[line_count].work, sizeof(lines->work), work);
	return &lines[line_count++];
}

void report_target(const char *work, const char *target, bool met, const char *measured, ...)
{
	struct line *line = line_for(work);
	va_list args;
	char *text;

	va_start(args, measured);
	if (vasprintf(&text, measured, args) < 0)
		die("out of memory");
	va_end(args);
	add_text(line->targets, sizeof(line->targets), target);
	add_text(line->measured, sizeof(line->measured), text);
	free(text);
	line->missed |= !met;
	targets_met += met;
	targets_missed += !met;
}

void report_finish(void)
{
	puts("\n| Work | Target | Measured | Met |\n|---|---|---|---|");
	for (struct line *line = lines; line < lines + line_count; line++)
		printf("| %s | %s | %s | %s |\n", line->work, line->targets, line->measured,
		       line->missed ? "**no**" : "yes");
	printf("\n%u targets met, %u missed.\n", targets_met, targets_missed);
}
