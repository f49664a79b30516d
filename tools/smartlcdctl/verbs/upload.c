// SPDX-License-Identifier: GPL-2.0-only
/* upload: send files to a TOPWAY panel's drive. */
#include <signal.h>
#include <strings.h>
#include <sys/stat.h>

#include "../args.h"
#include "../topway_frame.h"
#include "../ymodem.h"
#include "verbs.h"

/* Other hosts report 15 s for the first request and 3 s for a block. */
#define START_MS	20000
#define ANSWER_MS	5000
/* They reset the panel this long after the batch. */
#define RESET_MS	100

#define POWER_CYCLE	"A panel that has waited 200 s for an upload stops asking: power-cycle it."

struct source {
	const char *path;
	const char *name;
	FILE *file;
	u64 size;
};

/* Everything that can be checked is, since the panel cannot leave YMODEM by itself. */
static void open_source(struct source *sources, int index, const char *path)
{
	struct source *source = &sources[index];
	const struct source *other;
	struct stat status;

	if (stat(path, &status))
		err(1, "%s", path);
	if (!S_ISREG(status.st_mode))
		errx(1, "%s: not a regular file", path);
	source->path = path;
	source->name = basename(path);
	source->size = status.st_size;
	source->file = fopen(path, "re");
	if (!source->file)
		err(1, "%s", path);
	if (strlen(source->name) > YMODEM_MAX_NAME)
		errx(1, "%s: the name is too long; the limit is %d bytes", path, YMODEM_MAX_NAME);
	for (other = sources; other < source; other++)
		if (!strcasecmp(other->name, source->name))
			errx(1, "%s and %s would have the same name on the panel", other->path,
			     path);
}

static void start(struct ymodem *link)
{
	struct smartlcd_raw raw = { .flags = SMARTLCD_RAW_UPLOAD };

	panel_call(link->panel, "upload", SMARTLCD_IOC_RAW, &raw);
	if (!raw.was_up)
		warnx("the link is down; listening for a panel that still waits for an upload");
	if (ymodem_await_request(link))
		return;
	if (link->refused)
		errx(1, "upload: %s", panel_strerror(link->panel, EREMOTEIO));
	ymodem_cancel(link);
	if (stop_requested(link->signals))
		errx(1, "upload: interrupted at offset 0; run it again within 200 s");
	errx(1, "upload: %s; %s.\n" POWER_CYCLE, link->why,
	     raw.was_up ? "its firmware may lack this command" : "check its power and wiring");
}

static void send_source(struct ymodem *link, const struct source *source)
{
	bool ok;

	progress_start(&link->bar, source->name, source->size);
	ok = ymodem_send_file(link, source->name, source->file, source->size);
	progress_end(&link->bar);
	if (ok)
		return;
	ymodem_cancel(link);
	errx(1, "%s: upload stopped at offset %llu of %llu: %s.\nRun it again. " POWER_CYCLE,
	     source->path, (unsigned long long)link->offset, (unsigned long long)source->size,
	     link->why);
}

static void end_batch(struct ymodem *link)
{
	if (ymodem_end_batch(link))
		return;
	ymodem_cancel(link);
	errx(1, "upload stopped at the end of the batch: %s.\nRun it again. " POWER_CYCLE,
	     link->why);
}

/*
 * Not every panel restarts by itself. The driver could not send this, as such a
 * panel may answer no probe. If the link never came up, the framing is unknown.
 */
static void reset_panel(struct ymodem *link)
{
	static const u8 reset[] = { 0xee, 0xaa, 0x55, 0xa5, 0x5a };
	u32 known = link->panel->info.framing, framing;
	u8 frame[FRAME_MAX];

	for (framing = SMARTLCD_FRAMING_CRC; framing; framing--) {
		if (!known && framing == SMARTLCD_FRAMING_BASIC)
			ymodem_send_after(link, RESET_MS, frame,
					  frame_put_guard(sizeof(reset), frame));
		if (!known || framing == known)
			ymodem_send_after(link, RESET_MS, frame,
					  frame_put(framing, reset, sizeof(reset), frame));
	}
}

static void await_link(const struct ymodem *link, u32 index)
{
	s64 deadline = now_ms() + link->start_ms;

	while (strcmp(panel_attribute(index, "state"), "up")) {
		if (now_ms() > deadline || stop_requested(link->signals)) {
			warnx("the files were sent, but the panel has not come back yet");
			return;
		}
		usleep(50000);
	}
}

static void run_upload(const struct command *cmd)
{
	struct ymodem link = {
		.start_ms = timeout_option_ms(cmd, START_MS),
		.answer_ms = timeout_option_ms(cmd, ANSWER_MS),
	};
	int i, count = count_args(cmd);
	struct source *sources;
	struct panel *panel;
	u32 index;

	if (!link.answer_ms)
		errx(1, "timeout: '%s' leaves the panel no time to answer",
		     option(cmd, "timeout"));
	sources = allocate(count, sizeof(*sources));
	for (i = 0; i < count; i++)
		open_source(sources, i, cmd->args[i]);
	panel = panel_open(cmd, O_RDWR);
	if (!panel_family(panel)->has_project)
		errx(1, "upload: %s", panel_strerror(panel, EOPNOTSUPP));
	signal(SIGPIPE, SIG_IGN);
	index = panel->info.index;
	link.panel = panel;
	link.baud = panel->info.baud ?: 115200;
	link.signals = stop_signals();

	start(&link);
	for (i = 0; i < count; i++)
		send_source(&link, &sources[i]);
	end_batch(&link);
	reset_panel(&link);
	panel_close(panel);
	free(sources);
	await_link(&link, index);
}

const struct verb upload_verbs[] = {
	{ "upload", run_upload, 1, MANY, "timeout=", "upload FILE... [--timeout S]",
	  "TOPWAY: send files to the panel's drive by YMODEM, and wait for it to restart.\n"
	  "If an upload is cut, run it again within 200 s; later, power-cycle the panel.\n\n"
	  "  --timeout S      how long to wait for the panel; by default 20, and 5 for a block" },
	{ }
};
