// SPDX-License-Identifier: GPL-2.0-only
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

#include "daemon.h"

int fork_background(void)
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

void leave_terminal(int ready)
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

void notify_service_manager(bool forked)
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
