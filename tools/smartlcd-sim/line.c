// SPDX-License-Identifier: GPL-2.0-only
/* The transports: a pty, a Unix socket or a character device. */
#include "sim.h"

/* The kernel's termios2 gives the speed as a number, however the host set it. */
#include <asm/termbits.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

/* A line with nobody at the far end cannot be polled, so it is tried again. */
#define RETRY_TIME	(100 * MSEC)

static const struct {
	int baud;
	tcflag_t code;
} rates[] = {
	{ 1200, B1200 }, { 2400, B2400 }, { 4800, B4800 }, { 9600, B9600 },
	{ 19200, B19200 }, { 38400, B38400 }, { 57600, B57600 }, { 115200, B115200 },
	{ 230400, B230400 }, { 460800, B460800 }, { 921600, B921600 },
};

static enum transport transport;
static const char *path;
static char slave_name[64];
static int line_fd = -1, slave_fd = -1, listen_fd = -1;
static int port_baud;		/* of a real serial port, or 0 */
static s64 retry_at;

static tcflag_t rate_code(int baud)
{
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++)
		if (rates[i].baud == baud)
			return rates[i].code;
	return 0;
}

bool line_baud_valid(int baud)
{
	return rate_code(baud);
}

static void make_raw(int fd)
{
	struct termios2 tio = { .c_cflag = CS8 | CREAD | CLOCAL | rate_code(sim.baud) };

	tio.c_cc[VMIN] = 1;
	if (ioctl(fd, TCSETSW2, &tio))
		die("cannot set up %s: %m", line_name());
}

const char *line_name(void)
{
	return transport == LINE_PTY ? slave_name : path;
}

int line_host_baud(void)
{
	struct termios2 tio;

	if (opt.host_baud)
		return opt.host_baud;
	if (transport == LINE_PTY && !ioctl(line_fd, TCGETS2, &tio))
		return tio.c_ospeed;
	/* Unknown, so it matches whatever the panel uses. */
	return 0;
}

/* A real port moves to the panel's rate once the bytes for the old one have left. */
void line_follow_baud(void)
{
	if (port_baud && port_baud != sim.baud && !tx_pending()) {
		make_raw(line_fd);
		port_baud = sim.baud;
	}
}

static void remove_path(void)
{
	unlink(path);
}

static void open_pty(void)
{
	struct stat st;

	line_fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	if (line_fd < 0 || grantpt(line_fd) || unlockpt(line_fd) ||
	    ptsname_r(line_fd, slave_name, sizeof(slave_name)))
		die("cannot make a pty: %m");
	/* While the slave is held open, the master never sees the host come and go. */
	slave_fd = open(slave_name, O_RDWR | O_NOCTTY);
	if (slave_fd < 0)
		die("%s: %m", slave_name);
	make_raw(slave_fd);
	if (!path)
		return;
	if (!lstat(path, &st) && S_ISLNK(st.st_mode))
		unlink(path);
	if (symlink(slave_name, path))
		die("%s: %m", path);
}

static void open_device(void)
{
	struct stat st;

	line_fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	if (line_fd < 0 || fstat(line_fd, &st))
		die("%s: %m", path);
	if (!S_ISCHR(st.st_mode))
		die("%s is not a character device", path);
	if (isatty(line_fd)) {
		make_raw(line_fd);
		port_baud = sim.baud;
	}
}

static void connect_socket(void)
{
	line_fd = unix_connect(path);
	if (line_fd >= 0)
		fcntl(line_fd, F_SETFL, O_NONBLOCK);
	else
		retry_at = sim.now + RETRY_TIME;
}

void line_open(enum transport kind, const char *where)
{
	transport = kind;
	path = where;
	switch (transport) {
	case LINE_PTY:
		open_pty();
		if (path)
			atexit(remove_path);
		break;
	case LINE_LISTEN:
		listen_fd = unix_listen(path);
		if (listen_fd < 0)
			die("%s: %m", path);
		atexit(remove_path);
		break;
	case LINE_CONNECT:
		connect_socket();
		if (line_fd < 0)
			die("%s: %m", path);
		break;
	case LINE_DEVICE:
		open_device();
		break;
	}
}

void line_hangup(void)
{
	view_note("line closed");
	if (line_fd >= 0)
		close(line_fd);
	line_fd = -1;
	if (transport == LINE_PTY) {
		close(slave_fd);
		open_pty();
	} else if (transport == LINE_DEVICE) {
		open_device();
	} else if (transport == LINE_CONNECT) {
		retry_at = sim.now + RETRY_TIME;
	}
}

/* Fills in what to poll for, and returns when that will change. */
s64 line_prepare(struct pollfd *pfd)
{
	s64 read_at = rx_reads_from();
	bool reading = read_at <= sim.now;

	*pfd = (struct pollfd){ .fd = -1 };
	line_follow_baud();
	if (line_fd < 0 && transport == LINE_CONNECT && retry_at <= sim.now)
		connect_socket();
	if (retry_at > sim.now)
		return retry_at;
	if (line_fd < 0) {
		*pfd = (struct pollfd){ .fd = listen_fd, .events = POLLIN };
		return NEVER;
	}
	pfd->events = (reading ? POLLIN : 0) | (tx_blocked() ? POLLOUT : 0);
	if (pfd->events)
		pfd->fd = line_fd;
	/* Only N_TTY tells a pty's master that there is room again. */
	if (tx_blocked())
		return sim.now + 10 * MSEC;
	/* Other wake-ups usually come first, so this one is put off a little. */
	return reading || read_at == NEVER ? NEVER : read_at + 10 * MSEC;
}

void line_service(const struct pollfd *pfd)
{
	u8 data[RX_CHUNK];
	ssize_t len = 0;

	if (pfd->fd == listen_fd && pfd->revents) {
		line_fd = accept4(listen_fd, NULL, NULL, SOCK_NONBLOCK);
		return;
	}
	if (!(pfd->revents & ~POLLOUT))
		return;
	if (pfd->events & POLLIN)
		len = read(line_fd, data, sizeof(data));
	if (len > 0)
		rx_receive(data, len);
	else if (len < 0 && errno == EAGAIN)
		return;
	else if (transport == LINE_LISTEN || transport == LINE_CONNECT)
		line_hangup();
	else
		retry_at = sim.now + RETRY_TIME;
}

/* Returns the bytes written, 0 if the line is full, or -1 if nobody is there. */
ssize_t line_write(const void *data, size_t len)
{
	ssize_t done = write(line_fd, data, len);

	return done < 0 && errno == EAGAIN && retry_at <= sim.now ? 0 : done;
}
