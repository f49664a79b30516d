// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <spawn.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>

#include "discipline.h"

/* With the waits to put the line back, a port that takes no bytes is left within 5 s. */
#define PATIENCE_MS	3000
#define REMOVE_WAIT_MS	1500
#define GIVEN_UP_MS	300

/* For atexit(), which passes no argument. */
static struct line *attached;
/* While that line is connected to a persistent panel. */
static int lease = -1;

static int registered_ldisc(void)
{
	FILE *file = fopen("/proc/tty/ldiscs", "re");
	int number, found = -1;
	char name[32];

	if (!file)
		err(1, "/proc/tty/ldiscs");
	while (fscanf(file, "%31s %d", name, &number) == 2)
		if (!strcmp(name, SMARTLCD_LDISC_NAME))
			found = number;
	fclose(file);
	return found;
}

static int find_ldisc(void)
{
	static char *const argv[] = { "modprobe", "-q", SMARTLCD_LDISC_NAME, NULL };
	int number = registered_ldisc();
	pid_t child;

	if (number >= 0)
		return number;
	if (!posix_spawnp(&child, argv[0], NULL, NULL, argv, environ) ||
	    !posix_spawn(&child, "/sbin/modprobe", NULL, NULL, argv, environ))
		waitpid(child, NULL, 0);
	number = registered_ldisc();
	if (number < 0)
		errx(1, "the smartlcd module is not loaded; as root, run %s",
		     "'modprobe smartlcd', or 'insmod smartlcd.ko' if it is not installed");
	return number;
}

/* Negative after a hangup. */
static int current_ldisc(int fd)
{
	int number;

	return ioctl(fd, TIOCGETD, &number) ? -1 : number;
}

static bool has_ours(int fd)
{
	struct smartlcd_info info;

	return !ioctl(fd, SMARTLCD_IOC_GET_INFO, &info) || errno == ENODEV;
}

/* Whoever hangs a line up in order to detach it holds a record lock, which tells the holder so. */
static bool hang_up(int fd)
{
	struct flock lock = { .l_type = F_RDLCK };

	fcntl(fd, F_OFD_SETLK, &lock);
	return !ioctl(fd, TIOCVHANGUP);
}

static bool was_hung_up_to_detach(int fd)
{
	struct flock lock = { .l_type = F_WRLCK };

	return !fcntl(fd, F_OFD_GETLK, &lock) && lock.l_type == F_RDLCK;
}

bool discipline_drain(int device, const char *what, bool kept)
{
	struct smartlcd_drain result = { .patience_ms = PATIENCE_MS };
	int error = ioctl(device, SMARTLCD_IOC_DRAIN, &result) ? errno : 0;

	if (result.undelivered)
		warnx("%s: %u queued %s not delivered%s", what, result.undelivered,
		      result.undelivered == 1 ? "write was" : "writes were", kept ? " yet" : "");
	return error != ETIMEDOUT;
}

/* A missing node or an old driver is no obstacle. */
static bool drain(int tty, const char *path)
{
	struct smartlcd_info info;
	char node[32];
	bool patient;
	int fd;

	if (ioctl(tty, SMARTLCD_IOC_GET_INFO, &info))
		return true;
	snprintf(node, sizeof(node), "/dev/smartlcd%u", info.index);
	fd = open(node, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return true;
	patient = discipline_drain(fd, path, info.flags & SMARTLCD_INFO_PERSISTENT);
	close(fd);
	return patient && !(info.flags & SMARTLCD_INFO_STUCK);
}

/*
 * TIOCSETD first waits for the port to send all that it holds, which may be
 * never. Only a hangup discards those bytes on every kind of port.
 */
static bool remove_ldisc(int fd, const char *path)
{
	int number = N_TTY, error;

	limit_waits(drain(fd, path) ? REMOVE_WAIT_MS : GIVEN_UP_MS);
	error = ioctl(fd, TIOCSETD, &number) ? errno : 0;
	limit_waits(0);
	errno = error;
	return !error || (error == EINTR && hang_up(fd));
}

void discipline_remove(struct line *line)
{
	int fd = line_fd(line);
	bool ours = has_ours(fd);

	if (ours && !remove_ldisc(fd, line_path(line)))
		warn("%s: cannot detach", line_path(line));
	if (lease >= 0)
		close(lease);
	lease = -1;
	if ((ours || was_hung_up_to_detach(fd)) && current_ldisc(fd) < 0)
		line_reopen(line);
}

static void remove_at_exit(void)
{
	discipline_remove(attached);
}

static int set_ldisc(struct line *line, cc_t mark)
{
	int fd = line_fd(line), number = find_ldisc();
	struct termios settings;

	if (!attached)
		atexit(remove_at_exit);
	attached = line;
	if (tcgetattr(fd, &settings))
		return -errno;
	settings.c_cc[VEOL2] = mark;
	return tcsetattr(fd, TCSANOW, &settings) || ioctl(fd, TIOCSETD, &number) ? -errno : 0;
}

static int panel_index(struct line *line)
{
	struct smartlcd_info info;

	return ioctl(line_fd(line), SMARTLCD_IOC_GET_INFO, &info) ? -errno : (int)info.index;
}

static int must_attach(const struct line *line, int result)
{
	if (result == -EPERM)
		errx(1, "%s: attaching needs root (CAP_SYS_ADMIN)", line_path(line));
	if (result < 0)
		errx(1, "%s: cannot attach (consoles and pty masters are refused): %s",
		     line_path(line), strerror(-result));
	return result;
}

u32 discipline_attach(struct line *line)
{
	return must_attach(line, set_ldisc(line, SMARTLCD_HOLD_MARK) ?: panel_index(line));
}

int discipline_try_bare(struct line *line)
{
	return set_ldisc(line, SMARTLCD_PERSIST_MARK);
}

void discipline_attach_bare(struct line *line)
{
	must_attach(line, discipline_try_bare(line));
}

int discipline_connect(struct line *line, const struct smartlcd_persist *request)
{
	lease = ioctl(line_fd(line), SMARTLCD_IOC_PERSIST, request);
	return lease < 0 ? -errno : panel_index(line);
}

bool discipline_was_detached(struct line *line)
{
	int number = current_ldisc(line_fd(line));

	return number == N_TTY || (number < 0 && was_hung_up_to_detach(line_fd(line)));
}

enum hold discipline_wait(struct line *line, int device, int signals, int ms)
{
	struct pollfd fds[] = {
		{ .fd = signals, .events = POLLIN }, { .fd = device }, { .fd = line_fd(line) },
	};
	int ready;

	while ((ready = poll(fds, ARRAY_SIZE(fds), ms)) < 0)
		if (errno != EINTR)
			err(1, "poll");
	if (!ready)
		return HOLD_GOES_ON;
	return fds[0].revents || discipline_was_detached(line) ? HOLD_ENDED : HOLD_HUNG_UP;
}

void discipline_detach(const char *path)
{
	int fd = tty_open(path);

	if (!has_ours(fd))
		errx(1, "%s: not attached", path);
	if (!remove_ldisc(fd, path))
		err(1, "%s: cannot detach", path);
	tty_lock(fd);
	tty_close(fd);
}

void discipline_detach_device(const char *path, int device)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC), error = errno;
	struct pollfd gone = { .fd = device };
	struct smartlcd_info info;

	/* If the panel is still there after the open, this is still its tty. */
	if (fd >= 0 && !ioctl(device, SMARTLCD_IOC_GET_INFO, &info)) {
		error = ENOTTY;
		if (has_ours(fd) && !remove_ldisc(fd, path))
			error = errno;
	}
	if (poll(&gone, 1, REMOVE_WAIT_MS) <= 0)
		errx(1, "%s: cannot detach: %s", path, strerror(error));
	if (fd >= 0) {
		tty_lock(fd);
		tty_close(fd);
	}
}
