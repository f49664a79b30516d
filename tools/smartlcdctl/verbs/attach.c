// SPDX-License-Identifier: GPL-2.0-only
/* attach and detach. */
#include <limits.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

#include "../args.h"
#include "../line.h"
#include "../load.h"
#include "verbs.h"

struct attachment {
	struct smartlcd_start start;
	struct line *line;
	struct panel *panel;
	int signals;
	bool background;
};

/* Returns in the child only. The parent exits once a byte is written to the result. */
static int fork_background(void)
{
	int ready[2], status;
	pid_t child;
	char byte;

	if (pipe2(ready, O_CLOEXEC))
		err(1, "pipe");
	child = fork();
	if (child < 0)
		err(1, "fork");
	close(ready[!!child]);
	if (!child)
		return ready[1];
	if (read(ready[0], &byte, 1) == 1)
		_exit(0);
	if (waitpid(child, &status, 0) == child && WIFEXITED(status))
		_exit(WEXITSTATUS(status) ?: 1);
	_exit(1);
}

static void leave_terminal(int ready)
{
	int fd, null = open("/dev/null", O_RDWR);

	if (null < 0 || setsid() < 0 || chdir("/"))
		err(1, "cannot go into the background");
	for (fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		dup2(null, fd);
	close(null);
	/* If the parent was killed, nobody knows that we hold the line. */
	if (write(ready, "", 1) != 1)
		exit(1);
	close(ready);
}

/* A closed standard stream's number would go to the tty, and our messages to the panel. */
static void reserve_standard_streams(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	close(fd);
}

static void notify_service_manager(bool forked)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	char message[48] = "READY=1";
	int fd;

	if (!path || !*path || strlen(path) > sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, path, strlen(path));
	if (*path == '@')
		address.sun_path[0] = '\0';
	if (forked)
		snprintf(message, sizeof(message), "READY=1\nMAINPID=%d", getpid());
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (sendto(fd, message, strlen(message), 0, (struct sockaddr *)&address,
		   offsetof(struct sockaddr_un, sun_path) + strlen(path)) < 0)
		warn("NOTIFY_SOCKET %s", path);
	close(fd);
}

static struct smartlcd_start link_options(const struct command *cmd, const struct family *family)
{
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
	return start;
}

static bool probe(const struct attachment *at, const struct line_rate *rate)
{
	struct smartlcd_start start = at->start;
	int error;

	line_set_rate(at->line, rate);
	error = ioctl(at->panel->fd, SMARTLCD_IOC_START, &start) ? errno : 0;
	if (error == ENODEV && line_is_detached(at->line)) {
		/* Or the service manager would call it a failure, and attach again. */
		notify_service_manager(at->background);
		exit(0);
	}
	if (error)
		errx(1, "attach: %s", error == EOPNOTSUPP ?
		     "this kernel lacks the class that --rtc or --nvmem needs; see dmesg" :
		     panel_strerror(at->panel, error));
	if (stop_requested(at->signals))
		exit(0);
	return start.state == SMARTLCD_STATE_UP;
}

/* Ends at the usual rate if nothing answers, since the panel may only be off. */
static bool probe_other_rates(const struct attachment *at, const struct line_rate *usual)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(line_rates); i++)
		if (&line_rates[i] != usual && probe(at, &line_rates[i]))
			return true;
	return probe(at, usual);
}

static void run_attach(const struct command *cmd)
{
	const struct family *family = family_option(cmd);
	struct attachment at = {
		.start = link_options(cmd, family),
		.background = option(cmd, "background"),
	};
	const char *baud = option(cmd, "baud") ?: family->usual_baud, *map = option(cmd, "load");
	bool search = !strcmp(baud, "auto"), up;
	const struct line_rate *rate = rate_arg(search ? family->usual_baud : baud);
	struct def_file *file = map ? load_read(map, option(cmd, "encoding")) : NULL;
	int ready = -1;

	if (file)
		load_check_family(file, family);
	reserve_standard_streams();
	signal(SIGPIPE, SIG_IGN);
	if (at.background)
		ready = fork_background();
	at.signals = stop_signals();
	at.line = line_take(cmd->args[0], rate, option(cmd, "crtscts"));
	if (family->lone_acks)
		line_interrupt_on_each_byte(at.line);
	at.panel = panel_open_index(line_attach(at.line), O_WRONLY);
	up = probe(&at, rate) || (search && probe_other_rates(&at, rate));
	if (file)
		load_define(at.panel, file);
	free(file);
	if (!up)
		warnx("%s: no panel answers%s; still trying at %u baud (see 'smartlcdctl status')",
		      cmd->args[0], search ? " at any rate" : "", rate->baud);
	puts(at.panel->path);
	flush_output();
	notify_service_manager(at.background);
	if (ready >= 0)
		leave_terminal(ready);
	if (!line_wait(at.line, at.panel->fd, at.signals))
		errx(1, "%s: the line hung up", cmd->args[0]);
	panel_close(at.panel);
}

static void run_detach(const struct command *cmd)
{
	u32 index = panel_find(cmd, cmd->args[0] ?: option(cmd, "device"));
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/dev/%s", panel_attribute(index, "tty"));
	line_detach(path);
}

const struct verb attach_verbs[] = {
	{ "attach", run_attach, 1, 1,
	  "protocol= baud= framing= acks= codepage= crtscts load= encoding= rtc nvmem background",
	  "attach TTY [--protocol P] [--baud N|auto] [--framing F] [--acks A]\n"
	  "       [--codepage NAME] [--crtscts] [--load FILE] [--encoding NAME]\n"
	  "       [--rtc] [--nvmem] [--background]",
	  "Set the line up, print the new device's path, and hold the line until SIGTERM\n"
	  "or detach (exit 0) or a hangup (exit 1). A silent panel is only a warning.\n\n"
	  "  --protocol P     topway (the default) or mseries\n"
	  "  --baud N|auto    1200 to 115200; by default 115200, or 19200 for mseries.\n"
	  "                   auto tries each once, and then stays at the default\n"
	  "  --framing F      basic, length, crc or auto (the default)\n"
	  "  --acks A         on, off or auto (the default)\n"
	  "  --codepage NAME  the project's own, to convert text to; nothing is sent\n"
	  "  --crtscts        obey the panel's BUSY line, wired to CTS\n"
	  "  --load FILE      define variables, as load does; also --encoding\n"
	  "  --rtc            offer the panel's clock as /dev/rtcN\n"
	  "  --nvmem          offer the user flash as an nvmem device\n"
	  "  --background     return once the first probe has ended" },
	{ "detach", run_detach, 0, 1, "", "detach [DEVICE]",
	  "Remove the device and give the tty back, whichever program attached it." },
	{ }
};
