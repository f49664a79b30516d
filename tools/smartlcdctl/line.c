// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tty: setting it up, and putting it all back.
 *
 * The process that holds a line also holds flock() on it until it has restored
 * the settings, so that a detach and the next attach can wait for that.
 */
#include <limits.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <termios.h>

#include "../../ldisc/parse/parse.h"
#include "args.h"
#include "line.h"
#include "rivals.h"

#define LOCK_WAIT_MS	3000
#define DRAIN_WAIT_MS	1000
#define CLOSE_WAIT_MS	200
/* USB CDC ACM has no CTS, and reports it as always on. */
#define ACM_MAJOR	166

/* The likeliest first, since --baud auto tries them in this order. */
const struct line_rate line_rates[] = {
	{ 115200, B115200 }, { 9600, B9600 }, { 19200, B19200 }, { 38400, B38400 },
	{ 57600, B57600 }, { 4800, B4800 }, { 2400, B2400 }, { 1200, B1200 },
};

const char *const parity_names[] = { "none", "even", "odd", NULL };

struct line {
	char path[PATH_MAX];
	struct line_setup setup;
	int fd;			/* -1 unless it is taken */
	bool quiet;		/* the warnings have been given */
	char error[PATH_MAX + 160];
	bool has_saved;
	struct termios saved;
	struct serial_rs485 saved_rs485;
	bool made_rs485;
	bool made_low_latency;
	char rx_trigger[16];	/* as it was, if it was changed */
};

/* For atexit(), which passes no argument. */
static struct line *taken;

const struct line_rate *rate_of(u32 baud)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(line_rates); i++)
		if (line_rates[i].baud == baud)
			return &line_rates[i];
	return NULL;
}

const struct line_rate *rate_arg(const char *text)
{
	u32 baud;

	if (smartlcd_parse_u32(text, strlen(text), &baud) || !rate_of(baud))
		errx(1, "baud: '%s' is not a panel's rate; use %s", text,
		     "1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200");
	return rate_of(baud);
}

struct line_setup line_options(const struct command *cmd, const struct line_rate *rate)
{
	struct line_setup setup = {
		.rate = rate,
		.parity = word_option(cmd, "parity", parity_names, PARITY_NONE),
		.crtscts = option(cmd, "crtscts"),
		.rs485 = option(cmd, "rs485"),
	};

	if (setup.crtscts && setup.rs485)
		usage_error(cmd, "--crtscts and --rs485 both need RTS");
	return setup;
}

static __attribute__((format(printf, 2, 3))) bool fail(struct line *line, const char *format, ...)
{
	int len = snprintf(line->error, sizeof(line->error), "%s: ", line->path);
	va_list args;

	va_start(args, format);
	vsnprintf(line->error + len, sizeof(line->error) - len, format, args);
	va_end(args);
	return false;
}

static bool open_line(struct line *line)
{
	int error;

	line->fd = open(line->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	error = errno;
	if (line->fd < 0 && error == EBUSY && !line->quiet)
		warn_of_rivals(line->path);
	if (line->fd < 0)
		return fail(line, "%s%s", strerror(error), error != EACCES ? "" :
			    "; be root, or in the port's group, which is often dialout");
	return isatty(line->fd) || fail(line, "not a tty");
}

int tty_open(const char *path)
{
	struct line line = { };

	snprintf(line.path, sizeof(line.path), "%s", path);
	if (!open_line(&line))
		errx(1, "%s", line.error);
	return line.fd;
}

bool tty_lock(int fd)
{
	s64 deadline = now_ms() + LOCK_WAIT_MS;

	while (flock(fd, LOCK_EX | LOCK_NB)) {
		if (now_ms() > deadline)
			return false;
		usleep(10000);
	}
	return true;
}

/* A USB adapter cannot be flushed, and its last close would wait for 30 s. */
void tty_close(int fd)
{
	limit_waits(CLOSE_WAIT_MS);
	close(fd);
	limit_waits(0);
}

/* Returns whether the flag changed. Many ttys do not have it. */
static bool set_low_latency(struct line *line, bool on)
{
	struct serial_struct serial;

	if (ioctl(line->fd, TIOCGSERIAL, &serial) || !!(serial.flags & ASYNC_LOW_LATENCY) == on)
		return false;
	serial.flags ^= ASYNC_LOW_LATENCY;
	return !ioctl(line->fd, TIOCSSERIAL, &serial);
}

/* Only 16550-like UARTs have the file. Its old contents go to @old, if that is given. */
static void set_rx_trigger(struct line *line, const char *bytes, char *old, size_t old_size)
{
	struct stat node;
	char path[64];
	int fd;

	if (fstat(line->fd, &node))
		return;
	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/rx_trig_bytes", major(node.st_rdev),
		 minor(node.st_rdev));
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return;
	if ((!old || read(fd, old, old_size - 1) > 0) && pwrite(fd, bytes, strlen(bytes), 0) < 0)
		warn("%s", path);
	close(fd);
}

/* A UART holds a lone ACK in its FIFO for four more bytes' time, unless told not to. */
void line_interrupt_on_each_byte(struct line *line)
{
	set_rx_trigger(line, "1", line->rx_trigger[0] ? NULL : line->rx_trigger,
		       sizeof(line->rx_trigger));
}

/* What a hangup keeps this from putting back is put back the next time. */
void line_release(struct line *line)
{
	if (line->fd < 0)
		return;
	/* The driver's last frames end a freeze or a tone. A panel that holds BUSY takes none. */
	limit_waits(DRAIN_WAIT_MS);
	tcdrain(line->fd);
	limit_waits(0);
	if (line->made_low_latency)
		set_low_latency(line, false);
	if (line->rx_trigger[0])
		set_rx_trigger(line, line->rx_trigger, NULL, 0);
	if (line->made_rs485)
		ioctl(line->fd, TIOCSRS485, &line->saved_rs485);
	tcflush(line->fd, TCIOFLUSH);
	tcsetattr(line->fd, TCSANOW, &line->saved);
	tty_close(line->fd);
	line->fd = -1;
}

static void release_at_exit(void)
{
	line_release(taken);
}

/* Leaves in @settings what the port made of them. */
static bool apply(struct line *line, struct termios *settings, const struct line_rate *rate)
{
	cfsetspeed(settings, rate->speed);
	/* Some C libraries report a setting that the port dropped; the callers name it. */
	if ((tcsetattr(line->fd, TCSANOW, settings) && errno != EINVAL) ||
	    tcgetattr(line->fd, settings))
		return fail(line, "cannot set the line up: %s", strerror(errno));
	return cfgetospeed(settings) == rate->speed ||
	       fail(line, "the port cannot run at %u baud", rate->baud);
}

static void check_flow_control(struct line *line, const struct termios *settings)
{
	struct stat node;
	int modem;

	if (!(settings->c_cflag & CRTSCTS) || ioctl(line->fd, TIOCMGET, &modem) ||
	    (!fstat(line->fd, &node) && major(node.st_rdev) == ACM_MAJOR))
		warnx("%s: the port has no hardware flow control, so --crtscts does nothing",
		      line->path);
	else if (!(modem & TIOCM_CTS))
		warnx("%s: CTS is off, and nothing is sent until it is on; is BUSY wired to it?",
		      line->path);
}

/* The polarity and delays stay as the board's description gave them. */
static bool enable_rs485(struct line *line)
{
	struct serial_rs485 mode = { };
	bool made;

	ioctl(line->fd, TIOCGRS485, &mode);
	if (mode.flags & SER_RS485_ENABLED)
		return true;
	line->saved_rs485 = mode;
	mode.flags |= SER_RS485_ENABLED;
	if (!(mode.flags & SER_RS485_RTS_AFTER_SEND))
		mode.flags |= SER_RS485_RTS_ON_SEND;
	made = !ioctl(line->fd, TIOCSRS485, &mode);
	line->made_rs485 |= made;
	return (made && mode.flags & SER_RS485_ENABLED) ||
	       fail(line, "the port has no RS-485 mode; %s",
		    "an adapter that switches direction by itself needs no --rs485");
}

static bool set_up(struct line *line, const struct line_setup *setup)
{
	static const tcflag_t parities[] = {
		[PARITY_EVEN] = PARENB, [PARITY_ODD] = PARENB | PARODD,
	};
	struct termios settings = line->saved;

	cfmakeraw(&settings);
	settings.c_iflag &= ~(IXOFF | IXANY | IGNPAR);
	settings.c_iflag |= INPCK;
	settings.c_cflag &= ~(CSTOPB | CRTSCTS | PARODD | CMSPAR);
	settings.c_cflag |= CLOCAL | CREAD | parities[setup->parity];
	settings.c_cflag |= setup->crtscts ? CRTSCTS : 0;
	if (!apply(line, &settings, setup->rate))
		return false;
	if ((settings.c_cflag & (PARENB | PARODD)) != parities[setup->parity])
		return fail(line, "the port cannot do %s parity", parity_names[setup->parity]);
	if (setup->crtscts && !line->quiet)
		check_flow_control(line, &settings);
	if (setup->rs485 && !enable_rs485(line))
		return false;
	line->made_low_latency |= set_low_latency(line, true);
	tcflush(line->fd, TCIOFLUSH);
	return true;
}

static bool check_unused(struct line *line)
{
	struct smartlcd_info info;
	int number;

	if (ioctl(line->fd, TIOCGETD, &number) || number == N_TTY)
		return true;
	if (!ioctl(line->fd, SMARTLCD_IOC_GET_INFO, &info))
		return fail(line, "already attached; 'smartlcdctl detach %s' frees it", line->path);
	/* Ours, but with no panel yet. If its holder still lives, it has the lock. */
	return errno == ENODEV || fail(line, "in use by line discipline %d", number);
}

static bool claim(struct line *line)
{
	struct smartlcd_info info;
	bool locked = tty_lock(line->fd);
	int number = N_TTY;

	if (!line->quiet)
		warn_of_rivals(line->path);
	if (!locked)
		return fail(line, "locked by another program");
	if (ioctl(line->fd, SMARTLCD_IOC_GET_INFO, &info) && errno == ENODEV)
		ioctl(line->fd, TIOCSETD, &number);
	if (!line->has_saved && tcgetattr(line->fd, &line->saved))
		return fail(line, "%s", strerror(errno));
	line->has_saved = true;
	return true;
}

static bool is_device(const char *path)
{
	struct stat node;

	return !stat(path, &node) && S_ISCHR(node.st_mode);
}

struct line *line_new(const char *name, const struct line_setup *setup)
{
	struct line *line = allocate(1, sizeof(*line));

	line->fd = -1;
	line->setup = *setup;
	snprintf(line->path, sizeof(line->path), "/dev/%s", name);
	if (*name == '/' || *name == '.' || is_device(name) || !is_device(line->path))
		snprintf(line->path, sizeof(line->path), "%s", name);
	taken = line;
	atexit(release_at_exit);
	return line;
}

/* Links are kept, since they may lead elsewhere the next time. */
void line_make_path_absolute(struct line *line)
{
	struct stat node;
	char *dir, *path;

	if (*line->path == '/')
		return;
	dir = *line->path == '.' || !lstat(line->path, &node) ? getcwd(NULL, 0) : strdup("/dev");
	if (!dir || asprintf(&path, "%s/%s", dir, line->path) < 0)
		err(1, "%s", line->path);
	if (strlen(path) >= sizeof(line->path))
		errx(1, "%s: %s", path, strerror(ENAMETOOLONG));
	strcpy(line->path, path);
	free(path);
	free(dir);
}

bool line_exists(const struct line *line)
{
	return !access(line->path, F_OK) || errno != ENOENT;
}

bool line_try(struct line *line)
{
	bool ok = open_line(line) && check_unused(line) && claim(line);

	if (!ok && line->fd >= 0) {
		tty_close(line->fd);
		line->fd = -1;
	}
	ok = ok && set_up(line, &line->setup);
	if (!ok)
		line_release(line);
	line->quiet = true;
	return ok;
}

struct line *line_take(const char *name, const struct line_setup *setup)
{
	struct line *line = line_new(name, setup);

	if (!line_try(line))
		errx(1, "%s", line->error);
	return line;
}

bool line_set_rate(struct line *line, const struct line_rate *rate)
{
	struct termios settings;

	if (tcgetattr(line->fd, &settings))
		return fail(line, "%s", strerror(errno));
	return apply(line, &settings, rate);
}

/* The old descriptor stays open, for its lock. */
void line_reopen(struct line *line)
{
	int fd = open(line->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	if (fd >= 0)
		line->fd = fd;
}

int line_fd(const struct line *line)
{
	return line->fd;
}

const char *line_path(const struct line *line)
{
	return line->path;
}

const char *line_error(const struct line *line)
{
	return line->error;
}
