// SPDX-License-Identifier: GPL-2.0-only
#include <poll.h>
#include <signal.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <time.h>

#include "io.h"

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size);

	if (!memory)
		errx(1, "out of memory");
	return memory;
}

static void refuse_size(const char *path, size_t limit)
{
	if (limit >= 1 << 20)
		errx(1, "%s: the file is too large; the limit is %zu MiB", path, limit >> 20);
	errx(1, "%s: the file is too large; the limit is %zu bytes", path, limit);
}

/* "-" is standard input. */
char *read_file(const char *path, size_t limit, size_t *len)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	struct stat status;
	size_t room = 0;
	char *data = NULL;

	if (!file || fstat(fileno(file), &status))
		err(1, "%s", path);
	if (S_ISREG(status.st_mode) && status.st_size > (off_t)limit)
		refuse_size(path, limit);
	for (*len = 0; *len == room; *len += fread(data + *len, 1, room - *len, file)) {
		if (room > limit)
			refuse_size(path, limit);
		room = min_t(size_t, 2 * room + BUFSIZ, limit + 1);
		data = realloc(data, room);
		if (!data)
			errx(1, "out of memory");
	}
	if (ferror(file))
		err(1, "%s", path);
	if (file != stdin)
		fclose(file);
	return data;
}

void flush_output(void)
{
	if (fflush(stdout) || ferror(stdout))
		err(1, "standard output");
}

s64 now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

/* From now on, a signal that asks us to stop makes the returned descriptor readable. */
int stop_signals(void)
{
	struct sigaction hangup;
	sigset_t set;
	int fd;

	sigemptyset(&set);
	sigaddset(&set, SIGINT);
	sigaddset(&set, SIGTERM);
	/* Blocking a signal would undo nohup. */
	if (!sigaction(SIGHUP, NULL, &hangup) && hangup.sa_handler != SIG_IGN)
		sigaddset(&set, SIGHUP);
	sigprocmask(SIG_BLOCK, &set, NULL);
	fd = signalfd(-1, &set, SFD_CLOEXEC);
	if (fd < 0)
		err(1, "signalfd");
	return fd;
}

bool stop_requested(int signals)
{
	struct pollfd pending = { .fd = signals, .events = POLLIN };

	return poll(&pending, 1, 0) > 0;
}

/* A closed standard stream's number would go to the tty, and our messages to the panel. */
void reserve_standard_streams(void)
{
	int fd;

	do
		fd = open("/dev/null", O_RDWR);
	while (fd >= 0 && fd <= STDERR_FILENO);
	close(fd);
}

static void interrupt(int signal_number)
{
	(void)signal_number;
}

/* The timer repeats, in case it first fires before the call has begun. */
void limit_waits(u32 ms)
{
	const struct sigaction no_restart = { .sa_handler = interrupt };
	const struct timeval time = { .tv_sec = ms / 1000, .tv_usec = ms % 1000 * 1000 };
	const struct itimerval timer = { .it_value = time, .it_interval = time };
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGALRM);
	sigprocmask(SIG_UNBLOCK, &set, NULL);
	sigaction(SIGALRM, &no_restart, NULL);
	setitimer(ITIMER_REAL, &timer, NULL);
}
