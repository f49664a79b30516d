// SPDX-License-Identifier: GPL-2.0-only
/* The verbs that configure a panel. */
#include <sys/ioctl.h>
#include <time.h>

#include "../../libsmartlcd/display.h"
#include "../args.h"
#include "../line.h"
#include "../panel.h"
#include "verbs.h"

static const char *const touch_modes[] = { "", "off", "down", "release", "key", NULL };
static const char *const off_on[] = { "off", "on", NULL };

static void set_number(const struct command *cmd, const char *what, unsigned long request,
		       u32 value)
{
	panel_command(cmd, what, request, &value);
}

static void print_number(const struct panel *panel, int result)
{
	panel_check(panel, result);
	printf("%d\n", result);
}

static void run_page(const struct command *cmd)
{
	const char *text = cmd->args[0];
	u32 page = text ? number_arg("page", text, 0, SLCD_MAX_PAGE) : 0;
	struct panel *panel = panel_open(cmd, text ? O_WRONLY : O_RDONLY);

	if (text)
		panel_check(panel, slcd_set_page(panel->lcd, page));
	else
		print_number(panel, slcd_get_page(panel->lcd));
	panel_close(panel);
}

static void run_brightness(const struct command *cmd)
{
	const char *text = cmd->args[0];
	struct panel *panel = panel_open(cmd, text ? O_WRONLY : O_RDONLY);
	u32 level = text ? number_arg("brightness", text, 0, panel->info.max_brightness) : 0;

	if (text)
		panel_check(panel, slcd_set_brightness(panel->lcd, level));
	else
		print_number(panel, slcd_get_brightness(panel->lcd));
	panel_close(panel);
}

static void run_screensaver(const struct command *cmd)
{
	struct smartlcd_screensaver saver = {
		.timeout_s = number_arg("seconds", cmd->args[0], 0, 65535),
	};
	struct panel *panel = panel_open(cmd, O_WRONLY);

	saver.brightness = number_arg("brightness", cmd->args[1] ?: "0", 0,
				      panel->info.max_brightness);
	if (ioctl(panel->fd, SMARTLCD_IOC_SET_SCREENSAVER, &saver))
		errx(1, "screensaver: %s", errno == ERANGE ?
		     "the level is out of range; use 0 to the backlight's brightness" :
		     panel_strerror(panel, errno));
	panel_close(panel);
}

static void run_color(const struct command *cmd)
{
	static const char *const parts[] = { "fg", "bg", NULL };
	static const char *const kinds[] = { "str", "num", NULL };
	bool background = word_arg(cmd, "color", cmd->args[0], parts);
	bool number = word_arg(cmd, "color", cmd->args[1], kinds);
	struct smartlcd_color element = {
		.flags = (background ? SMARTLCD_COLOR_BACKGROUND : 0) |
			 (number ? SMARTLCD_COLOR_NUMBER : 0),
		.page = number_arg("page", cmd->args[2], 0, SLCD_MAX_PAGE),
		.id = number_arg("id", cmd->args[3], 0, number ? 119 : 127),
	};

	if (strcmp(cmd->args[4], "transparent"))
		element.rgb = color_arg("color", cmd->args[4]);
	else if (background)
		element.flags |= SMARTLCD_COLOR_TRANSPARENT;
	else
		errx(1, "color: only a background can be transparent");
	panel_command(cmd, "color", SMARTLCD_IOC_SET_COLOR, &element);
}

static void run_codepage(const struct command *cmd)
{
	struct smartlcd_codepage setting = { .country = number_option(cmd, "country", 1, 11, 0) };

	setting.codepage = codepage_arg(cmd, cmd->args[0]);
	panel_command(cmd, "codepage", SMARTLCD_IOC_SET_CODEPAGE, &setting);
}

static void run_touch(const struct command *cmd)
{
	set_number(cmd, "touch", SMARTLCD_IOC_SET_TOUCH_MODE,
		   word_arg(cmd, "touch", cmd->args[0], touch_modes));
}

static void run_baud(const struct command *cmd)
{
	struct smartlcd_baud change = {
		.baud = rate_arg(cmd->args[0])->baud,
		.touch_mode = word_option(cmd, "touch", touch_modes, SMARTLCD_TOUCH_KEEP),
	};
	struct panel *panel;

	panel = panel_open(cmd, O_WRONLY);
	if (!ioctl(panel->fd, SMARTLCD_IOC_SET_BAUD, &change)) {
		panel_close(panel);
		return;
	}
	if (errno == ENODATA)
		errx(1, "baud: the same command sets the touch mode, which is unknown; %s",
		     "add --touch off, down, release or key");
	if (errno == EIO)
		errx(1, "baud: the panel did not follow, so the line is back at %u",
		     panel->info.baud);
	errx(1, "baud: %s", panel_strerror(panel, errno));
}

static void run_project(const struct command *cmd)
{
	set_number(cmd, "project", SMARTLCD_IOC_SET_PROJECT,
		   number_arg("project", cmd->args[0], 0, 9));
}

static struct tm time_arg(const char *text)
{
	struct tm when = { }, normal;
	time_t now = time(NULL);
	const char *end = "";

	if (strcmp(text, "now"))
		end = strptime(text, strchr(text, ' ') ? "%Y-%m-%d %T" : "%Y-%m-%dT%T", &when);
	else
		localtime_r(&now, &when);
	if (!strcmp(text, "now") && when.tm_year < 100)
		errx(1, "clock: this system's clock says %d; set it first", 1900 + when.tm_year);
	if (!end || *end || when.tm_year < 100 || when.tm_year > 199 || when.tm_sec > 59)
		errx(1, "clock: '%s' is not a time from %s", text,
		     "2000-01-01T00:00:00 to 2099-12-31T23:59:59");
	/* The calendar repeats every four years here, and a 32-bit time_t ends in 2038. */
	normal = when;
	normal.tm_year = 100 + when.tm_year % 4;
	timegm(&normal);
	if (normal.tm_mday != when.tm_mday)
		errx(1, "clock: '%s': that month has %d days", text, when.tm_mday - normal.tm_mday);
	return when;
}

static void print_clock(const struct command *cmd)
{
	struct smartlcd_clock now = { };
	struct panel *panel;

	panel = panel_open(cmd, O_RDONLY);
	if (ioctl(panel->fd, SMARTLCD_IOC_GET_CLOCK, &now))
		errx(1, "clock: %s", errno == ENODATA ?
		     "the panel holds an impossible date; run 'smartlcdctl clock set now'" :
		     panel_strerror(panel, errno));
	printf("%04u-%02u-%02uT%02u:%02u:%02u\n", now.year, now.month, now.day, now.hour,
	       now.minute, now.second);
	panel_close(panel);
}

static void set_clock(const struct command *cmd, struct tm when)
{
	struct smartlcd_clock setting = {
		.year = 1900 + when.tm_year, .month = when.tm_mon + 1, .day = when.tm_mday,
		.hour = when.tm_hour, .minute = when.tm_min, .second = when.tm_sec,
	};

	panel_command(cmd, "clock", SMARTLCD_IOC_SET_CLOCK, &setting);
}

static void run_clock(const struct command *cmd)
{
	static const char *const actions[] = { "set", NULL };

	if (!cmd->args[0]) {
		print_clock(cmd);
		return;
	}
	word_arg(cmd, "clock", cmd->args[0], actions);
	expect_args(cmd, 2, 2);
	set_clock(cmd, time_arg(cmd->args[1]));
}

static void run_reset(const struct command *cmd)
{
	panel_command(cmd, "reset", SMARTLCD_IOC_RESET, NULL);
}

static void run_calibrate(const struct command *cmd)
{
	panel_command(cmd, "calibrate", SMARTLCD_IOC_CALIBRATE, NULL);
}

static void run_redraw(const struct command *cmd)
{
	panel_command(cmd, "redraw", SMARTLCD_IOC_REDRAW, NULL);
}

static void run_sleep(const struct command *cmd)
{
	set_number(cmd, "sleep", SMARTLCD_IOC_SET_SLEEP,
		   word_arg(cmd, "sleep", cmd->args[0], off_on));
}

static void run_pwm(const struct command *cmd)
{
	struct smartlcd_pwm output = { .enable = word_arg(cmd, "pwm", cmd->args[0], off_on) };

	if (output.enable || cmd->args[1]) {
		expect_args(cmd, 3, 3);
		output.frequency = number_arg("frequency", cmd->args[1], 0, 100);
		output.duty = number_arg("duty", cmd->args[2], 0, 100);
	}
	panel_command(cmd, "pwm", SMARTLCD_IOC_SET_PWM, &output);
}

const struct verb setting_verbs[] = {
	{ "page", run_page, 0, 1, "", "page [N]",
	  "TOPWAY: print the page, or show page 0 to 999." },
	{ "brightness", run_brightness, 0, 1, "", "brightness [N]",
	  "Print or set the backlight: 0 to 63 on TOPWAY, 0 to 100 on M-Series." },
	{ "screensaver", run_screensaver, 1, 2, "", "screensaver SECONDS [LEVEL]",
	  "TOPWAY: dim to LEVEL (by default 0) after SECONDS without a touch; 0 is never." },
	{ "color", run_color, 5, 5, "", "color fg|bg str|num PAGE ID RRGGBB|transparent",
	  "TOPWAY: colour a string element (ID 0 to 127) or a number element (0 to 119)." },
	{ "codepage", run_codepage, 1, 1, "country=", "codepage NAME [--country N]",
	  "TOPWAY: set the code page, such as cp437, cp1251 or gbk. From then on text is\n"
	  "converted from and to UTF-8.\n\n"
	  "  --country N      the national variant of ASCII, 1 (USA) to 11" },
	{ "touch", run_touch, 1, 1, "", "touch off|down|release|key",
	  "TOPWAY: report nothing, coordinates on press or on release, or key numbers." },
	{ "baud", run_baud, 1, 1, "touch=", "baud N [--touch MODE]",
	  "TOPWAY: move both ends to another rate, and go back if the panel does not follow.\n\n"
	  "  --touch MODE     off, down, release or key; needed unless one has been set" },
	{ "project", run_project, 1, 1, "", "project N",
	  "TOPWAY: run project 0 to 9." },
	{ "clock", run_clock, 0, 2, "", "clock [set now|YYYY-MM-DDTHH:MM:SS]",
	  "TOPWAY: print or set the panel's clock. 'now' is the local time." },
	{ "reset", run_reset, 0, 0, "", "reset",
	  "TOPWAY: restart the panel. The driver then writes its values back." },
	{ "calibrate", run_calibrate, 0, 0, "", "calibrate",
	  "Start the touch screen's calibration." },
	{ "redraw", run_redraw, 0, 0, "", "redraw",
	  "Send again all that the driver remembers." },
	{ "sleep", run_sleep, 1, 1, "", "sleep on|off",
	  "M-Series: enter or leave sleep." },
	{ "pwm", run_pwm, 1, 3, "", "pwm on FREQUENCY DUTY\npwm off",
	  "M-Series: set the PWM output. FREQUENCY is 0 to 100, for 0 to 300 kHz, and DUTY\n"
	  "is 0 to 100 percent." },
	{ }
};
