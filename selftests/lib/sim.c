// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "sim.h"

#define MAX_ARGS	64
#define STRINGIFY_(x)	#x
#define STRINGIFY(x)	STRINGIFY_(x)

long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

int pause_until(long long deadline_ms)
{
	if (now_ms() >= deadline_ms)
		return 0;
	usleep(10000);
	return 1;
}

long long to_number(const char *text)
{
	long long number;
	char *end;

	errno = 0;
	number = strtoll(text, &end, 10);
	return errno || end == text || *end ? NO_NUMBER : number;
}

static void exec_simulator(struct sim *sim, char *options, int output, pid_t parent)
{
	char *argv[MAX_ARGS + 1] = { "smartlcd-sim", "--view", "none", "--control", sim->control };
	int argc = 5;

	prctl(PR_SET_PDEATHSIG, SIGTERM);
	if (getppid() != parent)
		_exit(1);
	for (char *word = strtok(options, " "); word; word = strtok(NULL, " ")) {
		if (argc == MAX_ARGS)
			_exit(2);
		argv[argc++] = word;
	}
	dup2(output, STDOUT_FILENO);
	execvp(argv[0], argv);
	perror(argv[0]);
	_exit(127);
}

static int read_ready_line(struct sim *sim, int input)
{
	char line[128];
	size_t len = 0;

	while (!memchr(line, '\n', len)) {
		ssize_t got = read(input, line + len, sizeof(line) - 1 - len);

		if (got <= 0)
			return -ECHILD;
		len += got;
	}
	line[len] = '\0';
	return sscanf(line, "ready %63s", sim->tty) == 1 ? 0 : -EPROTO;
}

static int open_channel(struct sim *sim)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	long long deadline = now_ms() + WAIT_MS;
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	if (fd < 0)
		return -errno;
	strcpy(address.sun_path, sim->control);
	do {
		if (!connect(fd, (struct sockaddr *)&address, sizeof(address))) {
			sim->channel = fdopen(fd, "r");
			break;
		}
	} while (pause_until(deadline));
	if (sim->channel)
		return 0;
	close(fd);
	return -ECONNREFUSED;
}

int sim_start(struct sim *sim, const char *fmt, ...)
{
	pid_t parent = getpid();
	char options[1024];
	int ends[2], err;
	va_list args;

	va_start(args, fmt);
	vsnprintf(options, sizeof(options), fmt, args);
	va_end(args);

	*sim = (struct sim){ .dir = "/tmp/smartlcd-test.XXXXXX" };
	if (!mkdtemp(sim->dir) || pipe2(ends, O_CLOEXEC))
		return -errno;
	snprintf(sim->control, sizeof(sim->control), "%s/control", sim->dir);

	sim->pid = fork();
	if (!sim->pid)
		exec_simulator(sim, options, ends[1], parent);
	close(ends[1]);
	err = read_ready_line(sim, ends[0]);
	close(ends[0]);
	if (!err)
		err = open_channel(sim);
	if (err)
		sim_stop(sim);
	return err;
}

int sim_connect(struct sim *other, const struct sim *sim)
{
	*other = (struct sim){};
	strcpy(other->control, sim->control);
	return open_channel(other);
}

static int remove_entry(const char *path, const struct stat *stat, int type, struct FTW *ftw)
{
	(void)stat;
	(void)type;
	(void)ftw;
	return remove(path);
}

void sim_stop(struct sim *sim)
{
	if (sim->channel)
		fclose(sim->channel);
	if (sim->pid > 0 && !kill(sim->pid, SIGKILL))
		waitpid(sim->pid, NULL, 0);
	if (sim->dir[0])
		nftw(sim->dir, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
	free(sim->reply);
	*sim = (struct sim){};
}

static int send_all(int fd, const char *data, size_t len)
{
	while (len) {
		ssize_t sent = send(fd, data, len, MSG_NOSIGNAL);

		if (sent < 0 && errno != EINTR)
			return -errno;
		if (sent > 0) {
			data += sent;
			len -= sent;
		}
	}
	return 0;
}

static int exchange(struct sim *sim, const char *prefix, const char *request)
{
	char *line;
	int err;

	if (!sim->channel || asprintf(&line, "%s%s\n", prefix, request) < 0)
		return -ENOTCONN;
	err = send_all(fileno(sim->channel), line, strlen(line));
	free(line);
	if (err)
		return err;
	if (getline(&sim->reply, &sim->reply_size, sim->channel) <= 0)
		return -ECONNRESET;
	sim->reply[strcspn(sim->reply, "\n")] = '\0';
	return 0;
}

static int ask(struct sim *sim, const char **result, const char *prefix, const char *fmt,
	       va_list args)
{
	char *request;
	int err;

	*result = "error no answer from the simulator";
	if (vasprintf(&request, fmt, args) < 0)
		return -ENOMEM;
	err = exchange(sim, prefix, request);
	if (!err && !strncmp(sim->reply, "ok", 2)) {
		*result = sim->reply + (sim->reply[2] ? 3 : 2);
	} else if (!err) {
		*result = sim->reply;
		err = -EPROTO;
	}
	if (err)
		fprintf(stderr, "# simulator: %s%.100s: %.200s\n", prefix, request, *result);
	free(request);
	return err;
}

int sim_do(struct sim *sim, const char *fmt, ...)
{
	const char *result;
	va_list args;
	int err;

	va_start(args, fmt);
	err = ask(sim, &result, "", fmt, args);
	va_end(args);
	return err;
}

int sim_wait(struct sim *sim, const char *fmt, ...)
{
	const char *result;
	va_list args;
	int err;

	va_start(args, fmt);
	err = ask(sim, &result, "wait " STRINGIFY(WAIT_MS) " ", fmt, args);
	va_end(args);
	return err;
}

const char *sim_text(struct sim *sim, const char *fmt, ...)
{
	const char *result;
	va_list args;

	va_start(args, fmt);
	ask(sim, &result, "", fmt, args);
	va_end(args);
	return result;
}

long long sim_number(struct sim *sim, const char *fmt, ...)
{
	const char *result;
	va_list args;

	va_start(args, fmt);
	ask(sim, &result, "", fmt, args);
	va_end(args);
	return to_number(result);
}
