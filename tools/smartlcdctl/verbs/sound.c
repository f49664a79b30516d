// SPDX-License-Identifier: GPL-2.0-only
/* The buzzer. */
#include <poll.h>

#include "../args.h"
#include "../panel.h"
#include "verbs.h"

static u32 length_arg(const char *text)
{
	return stepped_arg("milliseconds", text, 0, 25500, 100);
}

static u32 pitch_arg(const char *text)
{
	return strcmp(text, "0") ? stepped_arg("hz", text, 500, 5000, 100) : 0;
}

/* "A" or "A,B". Returns whether there was a B. */
static bool parse_pair(const char *text, u32 (*parse)(const char *), u32 pair[2])
{
	char *second = strdupa(text);

	pair[0] = parse(strsep(&second, ","));
	if (second)
		pair[1] = parse(second);
	return second;
}

/* The driver stops an endless buzzer when our descriptor closes. */
static void hold_buzzer(const struct panel *panel, int signals)
{
	struct pollfd fds[] = { { .fd = signals, .events = POLLIN }, { .fd = panel->fd } };
	struct smartlcd_buzzer silence = { };

	while (poll(fds, ARRAY_SIZE(fds), -1) < 0)
		if (errno != EINTR)
			err(1, "poll");
	panel_call(panel, "beep", SMARTLCD_IOC_BUZZER, &silence);
}

static void run_beep(const struct command *cmd)
{
	const char *length = cmd->args[0] ?: "100", *count = option(cmd, "count") ?: "1";
	bool endless = !strcmp(count, "endless");
	struct smartlcd_buzzer tones = { };
	int signals = endless ? stop_signals() : -1;
	struct panel *panel;

	if (strcmp(length, "stop")) {
		bool two_pitches = parse_pair(option(cmd, "hz") ?: "2000", pitch_arg, tones.hz);

		tones.count = endless ? SMARTLCD_BUZZER_ENDLESS :
			      number_arg("count", count, 1, 254);
		/* Repeats need a pause between them, and a second pitch needs a length. */
		if (!parse_pair(length, length_arg, tones.ms) && (tones.count > 1 || two_pitches))
			tones.ms[1] = tones.ms[0];
	}
	if (!tones.ms[0] && !tones.ms[1])
		memset(&tones, 0, sizeof(tones));
	panel = panel_open(cmd, O_WRONLY);
	panel_call(panel, "beep", SMARTLCD_IOC_BUZZER, &tones);
	if (tones.count == SMARTLCD_BUZZER_ENDLESS)
		hold_buzzer(panel, signals);
	panel_close(panel);
}

static void run_touch_beep(const struct command *cmd)
{
	u32 ms = stepped_arg("milliseconds", cmd->args[0], 0, 630, 10);

	panel_command(cmd, "touch-beep", SMARTLCD_IOC_SET_TOUCH_BEEP, &ms);
}

const struct verb sound_verbs[] = {
	{ "beep", run_beep, 0, 1, "hz= count=",
	  "beep [MS[,MS]] [--hz HZ[,HZ]] [--count N|endless]\nbeep stop",
	  "TOPWAY: play a tone, or two in turn. MS is up to 25500 in steps of 100 (the\n"
	  "default). 'stop' silences the buzzer, whoever started it.\n\n"
	  "  --hz HZ[,HZ]     500 to 5000 in steps of 100, or 0 for silence; by default 2000,0\n"
	  "  --count N        1 to 254 times; 'endless' plays until this program is stopped" },
	{ "touch-beep", run_touch_beep, 1, 1, "", "touch-beep MS",
	  "TOPWAY: set the beep that a touch makes: 0 to 630 in steps of 10." },
	{ }
};
