// SPDX-License-Identifier: GPL-2.0-only
/* A progress bar with the rate and the time left. */
#include "ctl.h"

#define BAR		"####################"
#define REDRAW_MS	100

static struct {
	const char *label;	/* NULL when no bar is shown */
	u64 total;
	s64 started;
	s64 drawn;
} bar;

void progress_start(const char *label, u64 total)
{
	bar.label = isatty(STDERR_FILENO) && total ? label : NULL;
	bar.total = total;
	bar.started = now_ms();
	bar.drawn = bar.started - REDRAW_MS;
	progress_update(0);
}

void progress_update(u64 done)
{
	const int width = sizeof(BAR) - 1;
	s64 now = now_ms(), elapsed = now - bar.started;

	if (!bar.label || (done < bar.total && now - bar.drawn < REDRAW_MS))
		return;
	bar.drawn = now;
	fprintf(stderr, "\r%.24s [%-*.*s] %3d%%", bar.label, width,
		(int)(done * width / bar.total), BAR, (int)(done * 100 / bar.total));
	if (done && elapsed) {
		unsigned int left = (bar.total - done) * elapsed / done / 1000;

		fprintf(stderr, " %5.1f kB/s %3u:%02u left ", (double)done / elapsed,
			left / 60, left % 60);
	}
}

void progress_end(void)
{
	if (bar.label)
		fputc('\n', stderr);
	bar.label = NULL;
}
