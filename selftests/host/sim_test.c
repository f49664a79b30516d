// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays the scripts in sim_cases/ against smartlcd-sim, as the host on its pty.
 *
 *	case NAME: OPTIONS	start a simulator; "each NAME: ..." does so once a framing
 *	> BYTES, < BYTES	send, expect; BYTES is hex, xx*N for a run, or 'a vector's meaning
 *	>> BYTES, << BYTES	the same inside a basic TOPWAY frame
 *	m> BYTES		send inside an M-Series frame
 *	ack, nak, quiet		expect that answer, or that nothing more was sent
 *	speed N			set the host's baud rate
 *	mark, since MS		expect that at least MS have passed since the mark
 *	REQUEST [=> RESULT]	a control request; the result "error" is any failure
 *
 * Steps on one line are separated by "; ".
 */
#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define PATIENCE_MS	20000
#define BYTES_MAX	(128 * 1024)

struct bytes {
	size_t len;
	unsigned char data[BYTES_MAX];
};

static struct vector {
	char protocol[16], from[8], meaning[128], hex[256];
	bool used;
} vectors[512];
static int vector_count, tests;

static struct sockaddr_un address = { .sun_family = AF_UNIX };
static char protocol[16], result[65536];
static FILE *control;
static pid_t sim;
static int tty;
static size_t sent, received;
static double mark;
static bool failed;

static __attribute__((format(printf, 1, 2))) void fail(const char *fmt, ...)
{
	va_list ap;

	va_start(ap, fmt);
	printf("# ");
	vprintf(fmt, ap);
	printf("\n");
	va_end(ap);
	failed = true;
}

static void must(bool ok, const char *what)
{
	if (!ok) {
		printf("Bail out! %s: %m\n", what);
		if (sim)
			kill(sim, SIGTERM);
		exit(1);
	}
}

static double now_ms(void)
{
	struct timespec ts;

	clock_gettime(CLOCK_MONOTONIC, &ts);
	return ts.tv_sec * 1e3 + ts.tv_nsec / 1e6;
}

/* Returns the result, or NULL for an error. */
static const char *request(const char *line)
{
	must(dprintf(fileno(control), "%s\n", line) > 0 && fgets(result, sizeof(result), control),
	     line);
	result[strcspn(result, "\n")] = '\0';
	return strncmp(result, "ok", 2) ? NULL : result + 2 + !!result[2];
}

static void start(const char *options, const char *framing)
{
	char command[512], ready[128];
	int out[2], fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	ssize_t len;

	snprintf(command, sizeof(command),
		 "exec smartlcd-sim --view log --pace off --control %s --framing %s %s",
		 address.sun_path, framing, options);
	must(!pipe2(out, O_CLOEXEC), "pipe");
	sim = fork();
	if (!sim) {
		dup2(out[1], STDOUT_FILENO);
		execl("/bin/sh", "sh", "-c", command, NULL);
		_exit(127);
	}
	close(out[1]);
	/* The log is only on so that the sanitizers see it being composed. */
	len = read(out[0], ready, sizeof(ready) - 1);
	close(out[0]);
	must(len > 6, command);
	ready[len] = '\0';
	ready[strcspn(ready, "\n")] = '\0';
	tty = open(ready + strlen("ready "), O_RDWR | O_NOCTTY | O_CLOEXEC);
	must(tty >= 0, ready);
	must(!connect(fd, (struct sockaddr *)&address, sizeof(address)), "connect");
	control = fdopen(fd, "r");
	if (strstr(options, "mseries"))
		snprintf(protocol, sizeof(protocol), "mseries");
	else
		snprintf(protocol, sizeof(protocol), "topway-%.8s", request("get framing") ?: "");
	sent = 0;
	received = 0;
	failed = false;
}

static void stop(void)
{
	int status = -1;

	request("quit");
	waitpid(sim, &status, 0);
	if (status)
		fail("the simulator ended with status %#x", status);
	sim = 0;
	fclose(control);
	close(tty);
}

static const char *find_vector(const char *from, const char *meaning)
{
	for (struct vector *v = vectors; v < vectors + vector_count; v++) {
		if (!strcmp(v->protocol, protocol) && !strcmp(v->from, from) &&
		    !strncmp(v->meaning, meaning, strlen(meaning))) {
			v->used = true;
			return v->hex;
		}
	}
	fail("no vector '%s'", meaning);
	return "";
}

static void add_hex(struct bytes *bytes, const char *hex)
{
	for (char *end; *hex; hex = end) {
		int byte = strtol(hex, &end, 16);
		size_t run = *end == '*' ? strtol(end + 1, &end, 10) : 1;

		must(end != hex && bytes->len + run <= BYTES_MAX, hex);
		memset(bytes->data + bytes->len, byte, run);
		bytes->len += run;
	}
}

static void wrap_mseries(struct bytes *bytes, const char *body)
{
	add_hex(bytes, "01 00 02 04");
	add_hex(bytes, body);
	add_hex(bytes, "0a 00 0d");
	bytes->data[1] = bytes->len;
	for (size_t i = 0; i < bytes->len - 2; i++)
		bytes->data[bytes->len - 2] += bytes->data[i];
}

static void expect(const struct bytes *bytes)
{
	struct pollfd pfd = { .fd = tty, .events = POLLIN };
	unsigned char byte;

	for (size_t i = 0; i < bytes->len && !failed; i++, received++) {
		if (poll(&pfd, 1, PATIENCE_MS) != 1 || read(tty, &byte, 1) != 1)
			fail("byte %zu did not come", i);
		else if (byte != bytes->data[i])
			fail("byte %zu is %02x, not %02x", i, byte, bytes->data[i]);
	}
}

static void transfer(const char *how, const char *text)
{
	bool sending = strchr(how, '>'), framed = how[0] == how[1];
	static struct bytes bytes;

	bytes.len = 0;
	if (*text == '\'')
		text = find_vector(sending ? "host" : "panel", text + 1);
	if (*how == 'm') {
		wrap_mseries(&bytes, text);
	} else {
		add_hex(&bytes, framed ? "aa" : "");
		add_hex(&bytes, text);
		add_hex(&bytes, framed ? "cc 33 c3 3c" : "");
	}
	if (sending) {
		must(write(tty, bytes.data, bytes.len) == (ssize_t)bytes.len, "write");
		sent += bytes.len;
	} else {
		expect(&bytes);
	}
}

static void check_request(const char *line, const char *wanted)
{
	const char *got = request(line);

	if (got ? wanted && strcmp(got, wanted) : !wanted || strcmp(wanted, "error"))
		fail("'%s' gave '%.200s'", line, result);
}

static void check_quiet(void)
{
	char text[64];

	snprintf(text, sizeof(text), "wait %d get rx_bytes = %zu", PATIENCE_MS, sent);
	check_request(text, NULL);
	snprintf(text, sizeof(text), "%zu 0", received);
	check_request("get tx_bytes unsent", text);
}

/* musl's <sys/ioctl.h> lacks these requests, and clashes with the kernel's header. */
static void set_speed(int baud)
{
	struct termios2 tio;

	must(!syscall(SYS_ioctl, tty, TCGETS2, &tio), "TCGETS2");
	tio.c_cflag = (tio.c_cflag & ~CBAUD) | BOTHER;
	tio.c_ospeed = baud;
	must(!syscall(SYS_ioctl, tty, TCSETS2, &tio), "TCSETS2");
}

static void step(char *text)
{
	bool mseries = !strcmp(protocol, "mseries");
	char *arrow = strstr(text, " =>");

	if (strchr("<>", text[0]) || text[1] == '>') {
		const char *how = strsep(&text, " ");

		transfer(how, text);
	} else if (!strcmp(text, "ack")) {
		transfer("<", mseries ? "06" : "3a 3e");
	} else if (!strcmp(text, "nak")) {
		transfer("<", mseries ? "15" : "21 3e");
	} else if (!strcmp(text, "quiet")) {
		check_quiet();
	} else if (!strncmp(text, "speed ", 6)) {
		set_speed(atoi(text + 6));
	} else if (!strcmp(text, "mark")) {
		mark = now_ms();
	} else if (!strncmp(text, "since ", 6)) {
		if (now_ms() - mark < atof(text + 6))
			fail("only %.1f ms have passed", now_ms() - mark);
	} else {
		if (arrow)
			*arrow = '\0';
		if (!strcmp(text, "clear")) {
			sent = 0;
			received = 0;
		}
		check_request(text, arrow ? arrow + 3 + !!arrow[3] : NULL);
	}
}

static void play_line(const char *line)
{
	char *copy = strdup(line), *next;

	for (char *text = copy; text && !failed; text = next) {
		next = strstr(text, "; ");
		if (next) {
			*next = '\0';
			next += 2;
		}
		step(text);
	}
	if (failed)
		printf("# in: %s\n", line);
	free(copy);
}

/* A case is a heading and its lines, up to a blank one. */
static void play_case(const char *paragraph, const char *framing)
{
	char *copy = strdup(paragraph), *lines = copy;
	char *options = strsep(&lines, "\n"), *name = strsep(&options, ":") + strlen("case ");

	must(options && lines, name);
	start(options, framing);
	while (lines && *lines && !failed)
		play_line(strsep(&lines, "\n"));
	stop();
	printf("%s %d %s (%s)\n", failed ? "not ok" : "ok", ++tests, name, protocol);
	free(copy);
}

static void play_file(const char *path)
{
	FILE *file = fopen(path, "r");
	char *text = NULL, *end;
	size_t size;

	must(file && getdelim(&text, &size, '\0', file) > 0, path);
	for (char *paragraph = text; paragraph; paragraph = end ? end + 2 : NULL) {
		end = strstr(paragraph, "\n\n");
		if (end)
			*end = '\0';
		if (*paragraph != '#')
			play_case(paragraph, "basic");
		if (!strncmp(paragraph, "each ", 5)) {
			play_case(paragraph, "length");
			play_case(paragraph, "crc");
		}
	}
	free(text);
	fclose(file);
}

static void load_vectors(void)
{
	FILE *file = fopen("selftests/vectors.tsv", "r");
	struct vector *v = vectors;
	char line[512];

	must(file, "vectors.tsv");
	while (fgets(line, sizeof(line), file) && v < vectors + sizeof(vectors) / sizeof(*v))
		v += sscanf(line, "%15[^\t]\t%7[^\t]\t%127[^\t]\t%255[^\n]", v->protocol, v->from,
			    v->meaning, v->hex) == 4 && strcmp(v->from, "from");
	vector_count = v - vectors;
	fclose(file);
}

int main(void)
{
	char dir[] = "/tmp/sim_test.XXXXXX";
	glob_t files;

	setlinebuf(stdout);
	load_vectors();
	must(mkdtemp(dir) && !glob("selftests/host/sim_cases/*.txt", 0, NULL, &files), "sim_cases");
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/control", dir);
	for (size_t i = 0; i < files.gl_pathc; i++)
		play_file(files.gl_pathv[i]);
	globfree(&files);
	rmdir(dir);

	failed = !vector_count;
	for (struct vector *v = vectors; v < vectors + vector_count; v++)
		if (!v->used)
			fail("unused: %s %s", v->protocol, v->meaning);
	printf("%s %d all %d vectors were played\n", failed ? "not ok" : "ok", ++tests,
	       vector_count);
	printf("1..%d\n", tests);
	return 0;
}
