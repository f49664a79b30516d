// SPDX-License-Identifier: GPL-2.0-only
/* attach and detach. */
#include <limits.h>
#include <signal.h>

#include "../args.h"
#include "../daemon.h"
#include "../discipline.h"
#include "../holder.h"
#include "../load.h"
#include "../sentinel.h"
#include "verbs.h"

#define LINE_OPTIONS	"baud= parity= crtscts rs485"
#define LINK_OPTIONS	"protocol= framing= acks= pacing= codepage= sentinel= rtc nvmem"

static struct smartlcd_start link_options(const struct command *cmd, const struct family *family)
{
	static const u32 pacing_flags[] = {
		[SMARTLCD_PACING_PIPELINED] = SMARTLCD_START_PIPELINED,
		[SMARTLCD_PACING_SINGLE] = SMARTLCD_START_SINGLE,
	};
	struct smartlcd_start start = {
		.protocol = family->protocol,
		.framing = word_option(cmd, "framing", framing_names, SMARTLCD_FRAMING_AUTO),
		.acks = word_option(cmd, "acks", acks_names, SMARTLCD_ACKS_AUTO),
		.codepage = option(cmd, "codepage") ?
			    codepage_arg(cmd, option(cmd, "codepage")) : 0,
		.flags = (option(cmd, "rtc") ? SMARTLCD_START_RTC : 0) |
			 (option(cmd, "nvmem") ? SMARTLCD_START_NVMEM : 0),
	};

	if (!family->has_project && (start.framing || start.acks || start.codepage || start.flags))
		usage_error(cmd, "%s are for TOPWAY panels",
			    "--framing, --acks, --codepage, --rtc and --nvmem");
	start.flags |= pacing_flags[word_option(cmd, "pacing", pacing_names, SMARTLCD_PACING_AUTO)];
	return start;
}

static u32 sentinel_option(const struct command *cmd, const struct family *family,
			   const struct def_file *file)
{
	const char *text = option(cmd, "sentinel");
	u32 sentinel = text ? sentinel_arg(text) : SENTINEL_NONE;
	unsigned int i;

	if (sentinel == SENTINEL_NONE)
		return sentinel;
	if (!family->has_addresses)
		usage_error(cmd, "--sentinel is for TOPWAY panels");
	for (i = 0; file && i < file->count; i++)
		if (file->defs[i].address == sentinel)
			errx(1, "%s:%u: %s: the address is the sentinel's", file->path,
			     file->lines[i], file->defs[i].name);
	return sentinel;
}

static void attach(const struct command *cmd, struct holder *holder,
		   const struct line_setup *setup, const struct def_file *file)
{
	int ready = -1;

	reserve_standard_streams();
	signal(SIGPIPE, SIG_IGN);
	if (holder->background)
		ready = fork_background();
	holder->signals = stop_signals();
	/* Write-only, or the holder would be a reader that loses every event. */
	if (holder->persist) {
		holder->line = line_new(cmd->args[0], setup);
		holder->panel = persist_attach(holder->persist, holder->line);
	} else {
		holder->line = line_take(cmd->args[0], setup);
		holder->panel = panel_open_index(discipline_attach(holder->line), O_WRONLY);
	}
	holder_start(holder);
	if (file && holder->persist && !holder->persist->created)
		load_again(holder->panel, file);
	else if (file)
		load_define(holder->panel, file);
	holder_place_sentinel(holder);
	puts(holder->panel->path);
	flush_output();
	persist_commit();
	notify_service_manager(holder->background);
	if (ready >= 0)
		leave_terminal(ready);
}

static void run_attach(const struct command *cmd)
{
	const struct family *family = family_option(cmd);
	const char *baud = option(cmd, "baud") ?: family->usual_baud, *map = option(cmd, "load");
	struct holder holder = {
		.start = link_options(cmd, family),
		.background = option(cmd, "background"),
		.any_rate = !strcmp(baud, "auto"),
	};
	struct line_setup setup;
	struct def_file *file;

	holder.rate = rate_arg(holder.any_rate ? family->usual_baud : baud);
	setup = line_options(cmd, holder.rate);
	file = map ? load_read(map, option(cmd, "encoding")) : NULL;
	if (file)
		load_check_family(file, family);
	holder.sentinel = sentinel_option(cmd, family, file);
	if (option(cmd, "persist"))
		holder.persist = persist_new(option(cmd, "persist"), family);
	if (!option(cmd, "dry-run"))
		attach(cmd, &holder, &setup, file);
	free(file);
	if (holder.panel) {
		holder_hold(&holder);
		panel_close(holder.panel);
	}
	free(holder.persist);
}

static void run_detach(const struct command *cmd)
{
	const char *device = cmd->args[0] ?: option(cmd, "device");
	char path[PATH_MAX];

	if (persist_detach(cmd, device))
		return;
	snprintf(path, sizeof(path), "/dev/%s", panel_find_tty(cmd, device));
	discipline_detach(path);
}

const struct verb attach_verbs[] = {
	{ "attach", run_attach, 1, 1,
	  LINE_OPTIONS " " LINK_OPTIONS " load= encoding= persist= background dry-run",
	  "attach TTY [--protocol P] [--baud N|auto] [--parity P] [--crtscts] [--rs485]\n"
	  "       [--framing F] [--acks A] [--codepage NAME] [--sentinel ADDRESS|auto]\n"
	  "       [--load FILE] [--encoding NAME] [--rtc] [--nvmem]\n"
	  "       [--pacing P] [--persist NAME] [--background] [--dry-run]",
	  "Set the line up, print the new device's path, and hold the line until SIGTERM\n"
	  "or detach (exit 0) or a hangup (exit 1). A silent panel is only a warning.\n\n"
	  "  --protocol P     topway (the default) or mseries\n"
	  "  --baud N|auto    1200 to 115200; by default 115200, or 19200 for mseries.\n"
	  "                   auto goes on trying each until the panel answers\n"
	  "  --parity P       none (the default), even or odd\n"
	  "  --crtscts        obey the panel's BUSY line, wired to CTS\n"
	  "  --rs485          have the port switch a transceiver's direction with RTS\n"
	  "  --framing F      basic, length, crc or auto (the default)\n"
	  "  --acks A         on, off or auto (the default)\n"
	  "  --pacing P       pipelined, single (one plain command, then its answer) or\n"
	  "                   auto (the default): pipelined, unless the panel loses frames\n"
	  "  --codepage NAME  the project's own, to convert text to; nothing is sent\n"
	  "  --sentinel A     a spare N16, in which a mark shows up even a short reboot;\n"
	  "                   auto takes a blank one that the map does not use\n"
	  "  --load FILE      define variables, as load does; also --encoding\n"
	  "  --rtc            offer the panel's clock as /dev/rtcN\n"
	  "  --nvmem          offer the user flash as an nvmem device\n"
	  "  --persist NAME   keep the panel, under this name, until detach. After a hangup\n"
	  "                   wait for TTY to return; a later attach takes the panel over\n"
	  "  --background     return once the first probe has ended\n"
	  "  --dry-run        only check the options and the file; leave the tty alone" },
	{ "detach", run_detach, 0, 1, "", "detach [DEVICE]",
	  "Remove the device and give the tty back, whichever program attached it.\n"
	  "Queued writes are delivered first, for as long as the panel answers.\n"
	  "Only this ends a panel that was attached with --persist." },
	{ }
};
