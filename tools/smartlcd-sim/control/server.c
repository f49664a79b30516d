// SPDX-License-Identifier: GPL-2.0-only
#include "server.h"

#include <sys/socket.h>
#include <unistd.h>

/* Fits a "poke" of the largest space. */
#define REQUEST_MAX	(4 * 1024 * 1024)

/* The clock, the buzzer and the screen saver change with no event to mark it. */
#define RECHECK_TIME	(100 * MSEC)

#define OPERATORS	"=|!=|<|<=|>|>="
enum { OP_EQ, OP_NE, OP_LT, OP_LE, OP_GT, OP_GE };

void server_init(struct server *server, struct dispatcher *dispatcher)
{
	server->dispatcher = dispatcher;
	server->clock = &dispatcher->panel->clock;
	server->listen_fd = -1;
}

void server_open(struct server *server, const char *path)
{
	server->listen_fd = unix_listen(path);
	if (server->listen_fd < 0)
		die("%s: %m", path);
	remove_at_exit(path);
}

static void flush(struct client *client)
{
	ssize_t len;

	if (!client->out.len)
		return;
	len = write(client->fd, client->out.data, client->out.len);
	if (len >= 0)
		buffer_consume(&client->out, len);
	else if (errno != EAGAIN)
		buffer_free(&client->out);
}

static void reply(struct client *client, const struct request *req)
{
	buffer_printf(&client->out, "%s%s%s\n", req->failed ? "error" : "ok",
		      req->out.len ? " " : "", buffer_string(&req->out));
	client->deadline = 0;
	flush(client);
}

static bool holds(struct request *req, int op, const char *wanted)
{
	const char *result = buffer_string(&req->out);
	s64 a, b;

	if (!parse_number(result, &a) || !parse_number(wanted, &b)) {
		a = !!strcmp(result, wanted);
		b = 0;
		if (op > OP_NE)
			request_fail(req, "cannot order '%.40s' and '%.40s'", result, wanted);
	}
	if (a == b)
		return op == OP_EQ || op == OP_LE || op == OP_GE;
	return op == OP_NE || (a < b ? op == OP_LT || op == OP_LE : op >= OP_GT);
}

static void check_wait(struct server *server, struct client *client)
{
	struct buffer query = {};
	struct request req = {};

	buffer_printf(&query, "%s", buffer_string(&client->query));
	req.rest = query.data;
	dispatch(server->dispatcher, &req, true);
	if (req.failed || holds(&req, client->op, buffer_string(&client->wanted)) || req.failed) {
		reply(client, &req);
	} else if (server->clock->now >= client->deadline) {
		request_fail(&req, "timeout: %s", buffer_string(&req.out));
		reply(client, &req);
	}
	buffer_free(&req.out);
	buffer_free(&query);
}

void server_check_waits(struct server *server)
{
	for (int i = 0; i < server->connected; i++)
		if (server->clients[i].deadline)
			check_wait(server, &server->clients[i]);
}

bool server_waiting(struct server *server)
{
	for (int i = 0; i < server->connected; i++)
		if (server->clients[i].deadline)
			return true;
	return false;
}

static void start_wait(struct server *server, struct client *client, struct request *req)
{
	s64 ms = arg_number(req, "timeout", 0, DAY_MS);

	buffer_free(&client->query);
	buffer_free(&client->wanted);
	while (!req->failed) {
		const char *word = arg_word(req, "comparison (" OPERATORS ")");

		client->op = find_choice(OPERATORS, word);
		if (client->op >= 0) {
			buffer_printf(&client->wanted, "%s", req->rest);
			client->deadline = server->clock->now + ms * MSEC;
			return;
		}
		buffer_printf(&client->query, "%s ", word);
	}
}

static void run_line(struct server *server, struct client *client, char *line, size_t len)
{
	struct request req = { .rest = line };

	if (len && line[len - 1] == '\r')
		len--;
	line[len] = '\0';
	if (client->overlong) {
		request_fail(&req, "a request is at most %d bytes", REQUEST_MAX);
	} else if (strlen(line) != len) {
		request_fail(&req, "a request cannot hold a NUL");
	} else if (!strncmp(line, "wait ", 5) || !strcmp(line, "wait")) {
		arg_word(&req, "request");
		start_wait(server, client, &req);
	} else {
		dispatch(server->dispatcher, &req, false);
	}
	client->overlong = false;
	if (client->deadline)
		check_wait(server, client);
	else
		reply(client, &req);
	buffer_free(&req.out);
}

/* The end of the next request, if the client is ready for its reply. */
static char *next_line_end(const struct client *client)
{
	if (client->deadline || client->out.len || !client->in.len)
		return NULL;
	return memchr(client->in.data, '\n', client->in.len);
}

static void receive(struct client *client)
{
	char data[65536];
	ssize_t len = read(client->fd, data, sizeof(data));

	if (len > 0) {
		if (client->in.len + len > REQUEST_MAX) {
			client->overlong = true;
			buffer_free(&client->in);
		}
		buffer_add(&client->in, data, len);
	} else if (!len || errno != EAGAIN) {
		client->ended = true;
		if (client->in.len)
			buffer_add(&client->in, "\n", 1);
	}
}

/* Returns false once the client is finished. */
static bool serve(struct server *server, struct client *client, const struct pollfd *pfd)
{
	char *end;

	if (pfd->events & POLLIN && pfd->revents)
		receive(client);
	flush(client);
	/* One request a round, so that no client holds up the line or the others. */
	end = next_line_end(client);
	if (end) {
		size_t len = end - client->in.data;

		run_line(server, client, client->in.data, len);
		buffer_consume(&client->in, len + 1);
	}
	if (client->deadline)
		return !(pfd->revents & (POLLHUP | POLLERR));
	return !client->ended || client->in.len || client->out.len;
}

static void drop(struct server *server, struct client *client)
{
	close(client->fd);
	buffer_free(&client->in);
	buffer_free(&client->out);
	buffer_free(&client->query);
	buffer_free(&client->wanted);
	*client = server->clients[--server->connected];
}

/* Fills in up to SERVER_CLIENTS + 1 entries, and returns when to be serviced anyway. */
s64 server_prepare(struct server *server, struct pollfd *pfds, nfds_t *used)
{
	s64 wake = NEVER;

	pfds[0].fd = server->connected < SERVER_CLIENTS ? server->listen_fd : -1;
	pfds[0].events = POLLIN;
	for (int i = 0; i < server->connected; i++) {
		const struct client *client = &server->clients[i];

		pfds[i + 1] = (struct pollfd){ .fd = client->fd };
		if (client->deadline)
			wake = min64(wake, min64(client->deadline,
						 server->clock->now + RECHECK_TIME));
		else if (client->out.len)
			pfds[i + 1].events = POLLOUT;
		else if (client->ended || next_line_end(client))
			wake = 0;
		else
			pfds[i + 1].events = POLLIN;
	}
	*used = server->connected + 1;
	return wake;
}

void server_service(struct server *server, const struct pollfd *pfds)
{
	for (int i = server->connected - 1; i >= 0; i--)
		if (!serve(server, &server->clients[i], &pfds[i + 1]))
			drop(server, &server->clients[i]);
	if (pfds[0].revents) {
		int fd = accept4(server->listen_fd, NULL, NULL, SOCK_NONBLOCK);

		if (fd >= 0)
			server->clients[server->connected++] = (struct client){ .fd = fd };
	}
}

void server_destroy(struct server *server)
{
	while (server->connected)
		drop(server, &server->clients[0]);
}
