/* SPDX-License-Identifier: GPL-2.0-only */
/* The transports: a pty, a Unix socket or a character device. */
#ifndef SIM_CORE_LINE_H
#define SIM_CORE_LINE_H

#include "clock.h"
#include "item.h"
#include "options.h"
#include <poll.h>

enum transport { LINE_PTY, LINE_LISTEN, LINE_CONNECT, LINE_DEVICE };

struct line {
	const struct clock *clock;
	const struct options *opt;
	struct observer *observer;

	int baud;		/* the panel's rate now */
	enum transport transport;
	const char *path;
	char slave_name[64];
	int fd, slave_fd, listen_fd;
	int port_baud;		/* of a real serial port, or 0 */
	s64 retry_at;
};

const char *line_name(const struct line *line);
s64 line_byte_time_at(const struct line *line, int baud);
s64 line_byte_time(const struct line *line);
int line_host_baud(const struct line *line);
void line_follow_baud(struct line *line);
void line_open(struct line *line, enum transport kind, const char *where);
void line_hangup(struct line *line);
s64 line_prepare(struct line *line, struct pollfd *pfd, s64 read_at, bool blocked);
size_t line_service(struct line *line, const struct pollfd *pfd, u8 *data, size_t size);
ssize_t line_write(struct line *line, const void *data, size_t len);

#endif
