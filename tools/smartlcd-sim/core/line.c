// SPDX-License-Identifier: GPL-2.0-only
#include "line.h"
#include "../lib/tty.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

/* A line with nobody at the far end cannot be polled, so it is tried again. */
#define RETRY_TIME	(100 * MSEC)

const char *line_name(const struct line *line)
{
	return line->transport == LINE_PTY ? line->slave_name : line->path;
}

/* An unpaced byte takes a nanosecond, so that stamps still give an order. */
s64 line_byte_time_at(const struct line *line, int baud)
{
	return line->opt->pace ? (10 * SEC + baud - 1) / baud : 1;
}

s64 line_byte_time(const struct line *line)
{
	return line_byte_time_at(line, line->baud);
}

/* Returns 0 if it is unknown, and so matches whatever the panel uses. */
int line_host_baud(const struct line *line)
{
	return line->opt->host_baud ?: line->transport == LINE_PTY ? tty_baud(line->fd) : 0;
}

static void make_raw(struct line *line, int fd)
{
	if (tty_make_raw(fd, line->baud))
		die("cannot set up %s: %m", line_name(line));
}

/* Moves a real port to the panel's rate. */
void line_follow_baud(struct line *line)
{
	if (line->port_baud && line->port_baud != line->baud) {
		make_raw(line, line->fd);
		line->port_baud = line->baud;
	}
}

static void open_pty(struct line *line)
{
	struct stat st;

	line->fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	if (line->fd < 0 || grantpt(line->fd) || unlockpt(line->fd) ||
	    ptsname_r(line->fd, line->slave_name, sizeof(line->slave_name)))
		die("cannot make a pty: %m");
	/* While the slave is held open, the master never sees the host come and go. */
	line->slave_fd = open(line->slave_name, O_RDWR | O_NOCTTY);
	if (line->slave_fd < 0)
		die("%s: %m", line->slave_name);
	make_raw(line, line->slave_fd);
	if (!line->path)
		return;
	if (!lstat(line->path, &st) && S_ISLNK(st.st_mode))
		unlink(line->path);
	if (symlink(line->slave_name, line->path))
		die("%s: %m", line->path);
}

static void open_device(struct line *line)
{
	struct stat st;

	line->fd = open(line->path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	if (line->fd < 0 || fstat(line->fd, &st))
		die("%s: %m", line->path);
	if (!S_ISCHR(st.st_mode))
		die("%s is not a character device", line->path);
	if (isatty(line->fd)) {
		make_raw(line, line->fd);
		line->port_baud = line->baud;
	}
}

static void connect_socket(struct line *line)
{
	line->fd = unix_connect(line->path);
	if (line->fd >= 0)
		fcntl(line->fd, F_SETFL, O_NONBLOCK);
	else
		line->retry_at = line->clock->now + RETRY_TIME;
}

void line_open(struct line *line, enum transport kind, const char *where)
{
	line->transport = kind;
	line->path = where;
	line->fd = -1;
	line->slave_fd = -1;
	line->listen_fd = -1;
	switch (line->transport) {
	case LINE_PTY:
		open_pty(line);
		if (line->path)
			remove_at_exit(line->path);
		break;
	case LINE_LISTEN:
		line->listen_fd = unix_listen(line->path);
		if (line->listen_fd < 0)
			die("%s: %m", line->path);
		remove_at_exit(line->path);
		break;
	case LINE_CONNECT:
		connect_socket(line);
		if (line->fd < 0)
			die("%s: %m", line->path);
		break;
	case LINE_DEVICE:
		open_device(line);
		break;
	}
}

void line_hangup(struct line *line)
{
	observe_note(line->observer, "line closed");
	if (line->fd >= 0)
		close(line->fd);
	line->fd = -1;
	if (line->transport == LINE_PTY) {
		close(line->slave_fd);
		open_pty(line);
	} else if (line->transport == LINE_DEVICE) {
		open_device(line);
	} else if (line->transport == LINE_CONNECT) {
		line->retry_at = line->clock->now + RETRY_TIME;
	}
}

/*
 * Fills in what to poll for, and returns when that will change. The caller
 * wants bytes from @read_at on, and is @blocked if it has more to write.
 */
s64 line_prepare(struct line *line, struct pollfd *pfd, s64 read_at, bool blocked)
{
	bool reading = read_at <= line->clock->now;

	*pfd = (struct pollfd){ .fd = -1 };
	if (line->fd < 0 && line->transport == LINE_CONNECT && line->retry_at <= line->clock->now)
		connect_socket(line);
	if (line->retry_at > line->clock->now)
		return line->retry_at;
	if (line->fd < 0) {
		*pfd = (struct pollfd){ .fd = line->listen_fd, .events = POLLIN };
		return NEVER;
	}
	pfd->events = (reading ? POLLIN : 0) | (blocked ? POLLOUT : 0);
	if (pfd->events)
		pfd->fd = line->fd;
	/* Only N_TTY tells a pty's master that there is room again. */
	if (blocked)
		return line->clock->now + 10 * MSEC;
	/* Other wake-ups usually come first, so this one is put off a little. */
	return reading || read_at == NEVER ? NEVER : read_at + 10 * MSEC;
}

/* Returns how many bytes it has read into @data. */
size_t line_service(struct line *line, const struct pollfd *pfd, u8 *data, size_t size)
{
	ssize_t len = 0;

	if (pfd->fd == line->listen_fd && pfd->revents) {
		line->fd = accept4(line->listen_fd, NULL, NULL, SOCK_NONBLOCK);
		return 0;
	}
	if (!(pfd->revents & ~POLLOUT))
		return 0;
	if (pfd->events & POLLIN)
		len = read(line->fd, data, size);
	if (len > 0)
		return len;
	if (len < 0 && errno == EAGAIN)
		return 0;
	if (line->transport == LINE_LISTEN || line->transport == LINE_CONNECT)
		line_hangup(line);
	else
		line->retry_at = line->clock->now + RETRY_TIME;
	return 0;
}

/* Returns the bytes written, 0 if the line is full, or -1 if nobody is there. */
ssize_t line_write(struct line *line, const void *data, size_t len)
{
	ssize_t done = write(line->fd, data, len);

	return done < 0 && errno == EAGAIN && line->retry_at <= line->clock->now ? 0 : done;
}
