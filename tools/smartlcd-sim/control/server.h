/* SPDX-License-Identifier: GPL-2.0-only */
/* The control socket: its clients and their waits. */
#ifndef SIM_CONTROL_SERVER_H
#define SIM_CONTROL_SERVER_H

#include "verbs.h"

#define SERVER_CLIENTS	32

struct client {
	int fd;
	struct buffer in, out;
	bool ended;		/* it will send no more */
	bool overlong;		/* the rest of this line is being skipped */

	s64 deadline;		/* of the wait in progress, or 0 */
	struct buffer query, wanted;
	int op;
};

struct server {
	struct dispatcher *dispatcher;
	const struct clock *clock;
	struct client clients[SERVER_CLIENTS];
	int connected, listen_fd;
};

void server_init(struct server *server, struct dispatcher *dispatcher);
void server_open(struct server *server, const char *path);
void server_check_waits(struct server *server);
bool server_waiting(struct server *server);
s64 server_prepare(struct server *server, struct pollfd *pfds, nfds_t *used);
void server_service(struct server *server, const struct pollfd *pfds);
void server_destroy(struct server *server);

#endif
