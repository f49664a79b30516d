// SPDX-License-Identifier: GPL-2.0-only
#include "progress.h"

#define BAR		"####################"
#define REDRAW_MS	100

void progress_start(struct progress *bar, const char *label, u64 total)
{
	bar->label = isatty(STDERR_FILENO) && total ? label : NULL;
	bar->total = total;
	bar->started = now_ms();
	bar->drawn = bar->started - REDRAW_MS;
	progress_update(bar, 0);
}

void progress_update(struct progress *bar, u64 done)
{
	const int width = sizeof(BAR) - 1;
	s64 now = now_ms(), elapsed = now - bar->started;

	if (!bar->label || (done < bar->total && now - bar->drawn < REDRAW_MS))
		return;
	bar->drawn = now;
	fprintf(stderr, "\r%.24s [%-*.*s] %3d%%", bar->label, width,
		(int)(done * width / bar->total), BAR, (int)(done * 100 / bar->total));
	if (done && elapsed) {
		unsigned int left = (bar->total - done) * elapsed / done / 1000;

		fprintf(stderr, " %5.1f kB/s %3u:%02u left ", (double)done / elapsed,
			left / 60, left % 60);
	}
}

void progress_end(struct progress *bar)
{
	if (bar->label)
		fputc('\n', stderr);
	bar->label = NULL;
}
