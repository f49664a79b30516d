// SPDX-License-Identifier: GPL-2.0-only
/* The TOPWAY panel's user flash, usr.bin and drive. */
#include <signal.h>
#include <sys/ioctl.h>
#include <termios.h>

#include "../args.h"
#include "../panel.h"
#include "../progress.h"
#include "verbs.h"

/* Large enough to keep the line busy, and small enough to move the progress bar. */
#define PIECE		4096
#define MAX_COPY_OFFSET	0x3ffffff

static u32 offset_arg(const char *text)
{
	return address_arg(text, SMARTLCD_FLASH_SIZE - 1);
}

static void transfer(const struct panel *panel, const char *what, unsigned long request,
		     u32 address, char *data, u32 len)
{
	struct progress bar;
	u32 done;

	progress_start(&bar, what, len);
	for (done = 0; done < len; progress_update(&bar, done)) {
		struct smartlcd_storage piece = {
			.data = user_pointer(data + done),
			.address = address + done,
			.len = min_t(u32, len - done, PIECE),
		};

		if (ioctl(panel->fd, request, &piece)) {
			const char *why = panel_strerror(panel, errno);

			progress_end(&bar);
			errx(1, "%s: stopped at 0x%05x, after %u of %u bytes: %s", what,
			     piece.address + piece.done, done + piece.done, len, why);
		}
		done += piece.len;
	}
	progress_end(&bar);
}

static void read_range(const struct command *cmd, const char *what, unsigned long request)
{
	char **args = cmd->args + 1;
	u32 address = offset_arg(args[0]);
	u32 len = number_arg("length", args[1], 1, SMARTLCD_FLASH_SIZE - address);
	char *data = allocate(len, 1);
	struct panel *panel;

	panel = panel_open(cmd, O_RDONLY);
	transfer(panel, what, request, address, data, len);
	fwrite(data, 1, len, stdout);
	free(data);
	panel_close(panel);
}

static void write_flash(const struct command *cmd)
{
	char **args = cmd->args + 1;
	u32 address = offset_arg(args[0]);
	size_t len;
	char *data = read_file(args[1], SMARTLCD_FLASH_SIZE - address, &len);
	struct panel *panel;

	if (!len)
		errx(1, "%s: the file is empty", args[1]);
	panel = panel_open(cmd, O_WRONLY);
	transfer(panel, "flash write", SMARTLCD_IOC_FLASH_WRITE, address, data, len);
	free(data);
	panel_close(panel);
}

static void run_flash(const struct command *cmd)
{
	static const char *const actions[] = { "read", "write", NULL };

	if (word_arg(cmd, "flash", cmd->args[0], actions))
		write_flash(cmd);
	else
		read_range(cmd, "flash read", SMARTLCD_IOC_FLASH_READ);
}

static void run_usrbin(const struct command *cmd)
{
	static const char *const actions[] = { "read", NULL };

	word_arg(cmd, "usrbin", cmd->args[0], actions);
	read_range(cmd, "usrbin read", SMARTLCD_IOC_USRBIN_READ);
}

static void copy(const struct command *cmd, const char *what, unsigned long request)
{
	char **args = cmd->args;
	struct smartlcd_copy range = {
		.count = number_arg("count", args[1], 1, 32768),
		.address = address_arg(args[2], MAX_COPY_OFFSET),
	};
	struct panel *panel;

	panel = panel_open(cmd, O_WRONLY);
	range.vp = panel_run(panel, args[0], range.count, "copied").address;
	panel_call(panel, what, request, &range);
	panel_close(panel);
}

static void run_backup(const struct command *cmd)
{
	copy(cmd, "backup", SMARTLCD_IOC_BACKUP);
}

static void run_restore(const struct command *cmd)
{
	copy(cmd, "restore", SMARTLCD_IOC_RESTORE);
}

static void run_preload(const struct command *cmd)
{
	copy(cmd, "preload", SMARTLCD_IOC_PRELOAD);
}

static void run_checksum(const struct command *cmd)
{
	struct smartlcd_checksum file = { };
	size_t len = strlen(cmd->args[0]);
	struct panel *panel;

	if (!len || len > sizeof(file.path))
		errx(1, "checksum: the path has %zu bytes; use 1 to %zu", len, sizeof(file.path));
	memcpy(file.path, cmd->args[0], len);
	panel = panel_open(cmd, O_RDONLY);
	if (ioctl(panel->fd, SMARTLCD_IOC_CHECKSUM, &file))
		errx(1, "%s: %s", cmd->args[0], errno == EREMOTEIO ?
		     "the panel refused; the file is missing, or its firmware may lack this" :
		     panel_strerror(panel, errno));
	printf("%08x\n", file.checksum);
	panel_close(panel);
}

static void run_format(const struct command *cmd)
{
	if (!option(cmd, "yes"))
		usage_error(cmd, "format erases every project on the panel; add --yes to do it");
	panel_command(cmd, "format", SMARTLCD_IOC_FORMAT, NULL);
}

static struct termios echoing;

static void restore_echo(int signal_number)
{
	tcsetattr(STDIN_FILENO, TCSANOW, &echoing);
	if (signal_number)
		_exit(1);
}

/* Unbuffered, so that stdio keeps no copy. */
static void read_password(char *line, size_t size)
{
	bool terminal = !tcgetattr(STDIN_FILENO, &echoing);
	struct termios silent = echoing;

	if (terminal) {
		signal(SIGINT, restore_echo);
		signal(SIGTERM, restore_echo);
		signal(SIGQUIT, restore_echo);
		/* The shell would turn the echo on while we were stopped. */
		signal(SIGTSTP, SIG_IGN);
		silent.c_lflag = (silent.c_lflag & ~ECHO) | ECHONL;
		tcsetattr(STDIN_FILENO, TCSAFLUSH, &silent);
		fputs("Password: ", stderr);
	}
	setvbuf(stdin, NULL, _IONBF, 0);
	if (!fgets(line, size, stdin))
		*line = '\0';
	if (terminal)
		restore_echo(0);
}

static void run_unlock(const struct command *cmd)
{
	struct smartlcd_string password = { };
	size_t len;
	int error;
	struct panel *panel;

	panel = panel_open(cmd, O_WRONLY);
	read_password(password.text, sizeof(password.text));
	len = strcspn(password.text, "\n");
	len -= len && password.text[len - 1] == '\r';
	memset(password.text + len, 0, sizeof(password.text) - len);
	if (!len || len > SMARTLCD_MAX_STRING)
		error = EMSGSIZE;
	else
		error = ioctl(panel->fd, SMARTLCD_IOC_UNLOCK, &password) ? errno : 0;
	explicit_bzero(&password, sizeof(password));
	if (error == EMSGSIZE)
		errx(1, "unlock: give a password of 1 to %d bytes on standard input",
		     SMARTLCD_MAX_STRING);
	if (error)
		errx(1, "unlock: %s", error == EREMOTEIO ?
		     "the panel refused; the password is wrong, or its firmware may lack this" :
		     panel_strerror(panel, error));
	panel_close(panel);
}

const struct verb storage_verbs[] = {
	{ "flash", run_flash, 3, 3, "", "flash read ADDR LEN\nflash write ADDR FILE",
	  "TOPWAY: read the 256 KiB of user flash to standard output, or write a file to it.\n"
	  "FILE may be - for standard input." },
	{ "usrbin", run_usrbin, 3, 3, "", "usrbin read ADDR LEN",
	  "TOPWAY: read the project's usr.bin to standard output." },
	{ "backup", run_backup, 3, 3, "", "backup VP COUNT ADDR",
	  "TOPWAY: copy COUNT successive strings or numbers to the flash at ADDR." },
	{ "restore", run_restore, 3, 3, "", "restore VP COUNT ADDR",
	  "TOPWAY: load COUNT successive strings or numbers from the flash at ADDR." },
	{ "preload", run_preload, 3, 3, "", "preload VP COUNT ADDR",
	  "TOPWAY: load COUNT successive strings or numbers from usr.bin at ADDR." },
	{ "checksum", run_checksum, 1, 1, "", "checksum PATH",
	  "TOPWAY: print the panel's own checksum of a file on its drive." },
	{ "format", run_format, 0, 0, "yes", "format --yes",
	  "TOPWAY: erase the panel's drive, with every project on it." },
	{ "unlock", run_unlock, 0, 0, "", "unlock",
	  "TOPWAY: unlock the panel's drive with a password read from standard input." },
	{ }
};
