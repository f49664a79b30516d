// SPDX-License-Identifier: GPL-2.0-only
/* smartlcd-sim: a TOPWAY or M-Series panel at the far end of a serial line. */
#include "control/client.h"
#include "control/server.h"
#include "mseries/mseries.h"
#include "topway/topway.h"
#include "view/view.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

#define EXIT_USAGE	2

/* In the order of enum transport. */
#define TRANSPORTS	"link|socket|connect|device"

#define FAMILIES	"topway|mseries|mseries-spi"
static const struct family *const families[] = {
	&topway_family, &mseries_family, &mseries_spi_family,
};

struct config {
	const struct family *family;
	struct options opt;
	enum transport transport;
	const char *path;
	const char *control;
	const char *load;
	int view;		/* -1 until chosen */
	bool background;
	char **request;
};

/* The parts that the main loop drives. */
struct simulator {
	struct panel *panel;
	struct dispatcher dispatcher;
	struct server server;
	struct map map;
	struct view view;
};

static volatile sig_atomic_t stopped;

static void print_help(void)
{
	puts("Usage: smartlcd-sim [TRANSPORT] [--control PATH] [--OPTION VALUE]...\n"
	     "       smartlcd-sim --control PATH ctl REQUEST...\n"
	     "Simulate a TOPWAY or Winstar M-Series serial panel.\n\n"
	     "Transports:\n"
	     "  --pty             make a pty (the default)\n"
	     "  --link PATH       make a pty and a symbolic link to it\n"
	     "  --socket PATH     listen on a Unix socket\n"
	     "  --connect PATH    connect to a Unix socket\n"
	     "  --device PATH     use a serial port or other character device\n\n"
	     "  --protocol topway|mseries|mseries-spi\n"
	     "  --control PATH    take requests on this Unix socket\n"
	     "  --load FILE       name the variables in the live view, from a map or a project\n"
	     "  --view live|log|none\n"
	     "  --background      return once ready\n"
	     "  --help, --version\n\n"
	     "Options, which the request 'set NAME VALUE' also changes:");
	options_help();
	puts("\nQuirks, which the request 'quirk NAME[=VALUE]' also changes:");
	quirks_help();
	puts("\nSome requests (smartlcd-sim(1) has them all):\n"
	     "  read 0x080000       edit 0x080000 42    key down 0 2    touch down 150 180\n"
	     "  get page state      counters            reboot          fault ack lose\n"
	     "  screenshot s.png    wait 5000 read 0x080000 = 235       quit");
}

static __noreturn void usage_error(const char *cause)
{
	fprintf(stderr, "smartlcd-sim: %s\nTry 'smartlcd-sim --help'.\n", cause);
	exit(EXIT_USAGE);
}

static void parse_valued(struct config *config, const char *name, char *value)
{
	int transport = find_choice(TRANSPORTS, name);
	struct request req = { .rest = value };

	if (transport >= 0) {
		if (config->path)
			usage_error("give only one transport");
		config->transport = transport;
		config->path = arg_rest(&req, "path");
	} else if (!strcmp(name, "control")) {
		config->control = arg_rest(&req, "path");
	} else if (!strcmp(name, "load")) {
		config->load = arg_rest(&req, "file");
	} else if (!strcmp(name, "view")) {
		config->view = arg_choice(&req, name, "live|log|none");
	} else if (!strcmp(name, "protocol")) {
		config->family = families[arg_choice(&req, name, FAMILIES)];
	} else if (!strcmp(name, "quirk")) {
		quirks_set(&config->opt.quirks, &req);
	} else if (!option_set(&config->opt, &req, name)) {
		request_fail(&req, "unknown option '--%s'", name);
	}
	if (!arg_end(&req))
		usage_error(req.out.data);
}

static void parse_config(struct config *config, char **args)
{
	for (; *args && !config->request; args++) {
		char *arg = *args, *value = strchr(arg, '=');
		char nothing[] = "";

		if (!strcmp(arg, "--help") || !strcmp(arg, "-h")) {
			print_help();
			exit(0);
		} else if (!strcmp(arg, "--version")) {
			puts("smartlcd-sim " SMARTLCD_VERSION);
			exit(0);
		} else if (!strcmp(arg, "ctl")) {
			config->request = args + 1;
		} else if (!strcmp(arg, "--background")) {
			config->background = true;
		} else if (strncmp(arg, "--", 2)) {
			usage_error("arguments start with '--', or follow 'ctl'");
		} else if (value) {
			*value = '\0';
			parse_valued(config, arg + 2, value + 1);
		} else if (strcmp(arg, "--pty")) {
			parse_valued(config, arg + 2, args[1] ? *++args : nothing);
		}
	}
	if (config->request && (!config->control || !*config->request))
		usage_error("ctl needs --control PATH before it and a request after it");
	if (config->background && config->view == VIEW_LIVE)
		usage_error("the live view cannot run in the background");
	if (config->view < 0 && config->background)
		config->view = VIEW_NONE;
	else if (config->view < 0)
		config->view = isatty(STDOUT_FILENO) ? VIEW_LIVE : VIEW_LOG;
}

static void on_signal(int signal)
{
	if (signal != SIGWINCH)
		stopped = true;
}

/* The signals stay blocked except while polling, under the mask that this returns. */
static sigset_t catch_signals(void)
{
	static const int caught[] = { SIGINT, SIGTERM, SIGHUP, SIGWINCH };
	struct sigaction action = { .sa_handler = on_signal };
	sigset_t set;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(caught); i++)
		sigaddset(&set, caught[i]);
	sigprocmask(SIG_BLOCK, &set, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(caught); i++)
		sigaction(caught[i], &action, NULL);
	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&set);
	return set;
}

static void go_background(bool keep_output)
{
	int null = open("/dev/null", O_RDWR);
	pid_t child = null < 0 ? -1 : fork();

	if (child < 0)
		die("cannot go to the background: %m");
	/* The sockets and the link now belong to the child, so skip the exit handlers. */
	if (child)
		_exit(0);
	setsid();
	dup2(null, STDIN_FILENO);
	dup2(null, STDERR_FILENO);
	if (!keep_output)
		dup2(null, STDOUT_FILENO);
	close(null);
}

/* A wait sees the panel after every step, however late we woke. */
static void catch_up(struct simulator *sim)
{
	s64 now = monotonic();

	while (panel_step(sim->panel, now))
		server_check_waits(&sim->server);
}

static void run_once(struct simulator *sim, const sigset_t *mask)
{
	struct pollfd pfds[SERVER_CLIENTS + 3] = {};
	struct timespec timeout;
	s64 wake, left;
	nfds_t used;

	catch_up(sim);
	wake = panel_wake_time(sim->panel, server_waiting(&sim->server));
	wake = min64(wake, tx_flush(&sim->panel->tx));
	server_check_waits(&sim->server);
	wake = min64(wake, view_update(&sim->view));
	wake = min64(wake, panel_prepare(sim->panel, &pfds[0]));
	view_prepare(&sim->view, &pfds[1]);
	wake = min64(wake, server_prepare(&sim->server, &pfds[2], &used));

	left = max64(wake - monotonic(), 0);
	timeout.tv_sec = left / SEC;
	timeout.tv_nsec = left % SEC;
	if (ppoll(pfds, used + 2, wake == NEVER ? NULL : &timeout, mask) < 0 && errno != EINTR)
		die("poll: %m");

	catch_up(sim);
	panel_service(sim->panel, &pfds[0]);
	view_service(&sim->view, &pfds[1]);
	server_service(&sim->server, &pfds[2]);
}

static void simulate(struct simulator *sim, const struct config *config)
{
	sigset_t mask = catch_signals();

	view_init(&sim->view, &sim->map);
	sim->panel = panel_create(config->family, &config->opt, &sim->view.observer);
	dispatcher_init(&sim->dispatcher, sim->panel);
	server_init(&sim->server, &sim->dispatcher);
	line_open(&sim->panel->line, config->transport, config->path);
	if (config->control)
		server_open(&sim->server, config->control);
	printf("ready %s\n", line_name(&sim->panel->line));
	fflush(stdout);
	if (config->background)
		go_background(config->view == VIEW_LOG);

	/* The default slack of 50 us is over half a byte at 115200 baud. */
	prctl(PR_SET_TIMERSLACK, 1UL);
	view_open(&sim->view, &sim->dispatcher, config->view);
	while (!stopped && !sim->dispatcher.quit)
		run_once(sim, &mask);

	view_destroy(&sim->view);
	server_destroy(&sim->server);
	panel_destroy(sim->panel);
}

/* A map tells the family, unless the user has. */
static void load(struct map *map, struct config *config)
{
	map_load(map, config->load);
	for (int i = 0; i < map->count; i++) {
		bool is_field = map->variables[i].is_field;

		if (!config->family)
			config->family = is_field ? &mseries_family : &topway_family;
		if (is_field != !config->family->get_cell)
			die("%s is not for a panel of the family %s", config->load,
			    config->family->name);
	}
}

int main(int argc, char **argv)
{
	struct config config = { .view = -1 };
	struct simulator *sim;

	options_init(&config.opt);
	parse_config(&config, argv + (argc > 0));
	if (config.request)
		return control_client(config.control, config.request);

	/* Checked first, so that a second start does not take the link of the first. */
	if (config.control && unix_connect(config.control) >= 0)
		die("%s is in use", config.control);
	sim = zalloc(sizeof(*sim));
	if (config.load)
		load(&sim->map, &config);
	if (!config.family)
		config.family = &topway_family;
	simulate(sim, &config);
	map_destroy(&sim->map);
	free(sim);
	return 0;
}
