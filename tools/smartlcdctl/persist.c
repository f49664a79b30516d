// SPDX-License-Identifier: GPL-2.0-only
/*
 * A process that holds a persistent panel also holds a shared flock() on the
 * panel's "name" in sysfs, so that a detach can wait until it has let go.
 */
#include <ctype.h>
#include <limits.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>

#include "../libsmartlcd/find.h"
#include "discipline.h"
#include "persist.h"

/* For a holder that has just been killed, or a line that is being hung up. */
#define FREE_WAIT_MS	2000
#define LOOK_MS		100
/* A port that is there but cannot be used is not opened so often. */
#define RETRY_MS	1000

/* For atexit(), which passes no argument. */
static struct panel *uncommitted;

struct persist *persist_new(const char *name, const struct family *family)
{
	struct persist *persist = allocate(1, sizeof(*persist));
	size_t len = 0;
	u32 index;

	while (isascii(name[len]) && (isalnum(name[len]) || name[len] == '_' || name[len] == '-'))
		len++;
	if (name[len] || !isalpha(*name) || len >= sizeof(persist->request.name))
		errx(1, "persist: '%s' is not a letter and then up to %d letters, digits, %s", name,
		     SMARTLCD_PANEL_NAME_SIZE - 2, "'_' or '-'");
	if (slcd_parse_index(name, &index))
		errx(1, "persist: '%s' would be taken for a device's number", name);
	memcpy(persist->request.name, name, len);
	persist->request.protocol = family->protocol;
	return persist;
}

static bool find_named(const char *name, struct smartlcd_info *info)
{
	u32 *indexes;
	int i, count = panel_indexes(&indexes);

	for (i = 0; i < count; i++)
		if (slcd_peek_info(indexes[i], info) && !strcmp(info->name, name))
			break;
	free(indexes);
	return i < count;
}

/* The driver checks all this too, but only once the port has been set up. */
static bool find_free(const struct persist *persist, struct smartlcd_info *info)
{
	const char *name = persist->request.name;
	s64 deadline = now_ms() + FREE_WAIT_MS;

	while (find_named(name, info)) {
		if (info->protocol != persist->request.protocol)
			errx(1, "%s: the panel of that name speaks %s, not %s; %s", name,
			     family_of(info->protocol)->name,
			     family_of(persist->request.protocol)->name,
			     "give --protocol, or detach it first");
		if (info->flags & SMARTLCD_INFO_NO_LINE)
			return true;
		if (now_ms() > deadline)
			errx(1, "%s: the name is in use, by smartlcd%u on %s", name, info->index,
			     info->tty);
		poll(NULL, 0, LOOK_MS);
	}
	return false;
}

static const char *connect_strerror(int error)
{
	switch (error) {
	case EPERM:
		return "attaching needs root (CAP_SYS_ADMIN)";
	case EBUSY:
	case EEXIST:
		return "the name is in use";
	case EPROTOTYPE:
		return "the panel of that name speaks another protocol";
	case ENOSPC:
		return "too many persistent panels; detach one (see 'smartlcdctl list')";
	case ENOTTY:
		return "the loaded module is too old for --persist";
	default:
		return strerror(error);
	}
}

static u32 connect_line(struct persist *persist, struct line *line)
{
	struct smartlcd_persist create = persist->request;
	int index;

	if (!line_try(line))
		errx(1, "%s", line_error(line));
	discipline_attach_bare(line);
	index = discipline_connect(line, &persist->request);
	if (index == -ENOENT) {
		create.flags = SMARTLCD_PERSIST_CREATE;
		index = discipline_connect(line, &create);
		persist->created = true;
	}
	if (index < 0)
		errx(1, "%s: %s", persist->request.name, connect_strerror(-index));
	return index;
}

static int open_lock(u32 index)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), SLCD_ATTRIBUTE_PATH, index, "name");
	return open(path, O_RDONLY | O_CLOEXEC);
}

static void forget_at_exit(void)
{
	if (uncommitted)
		ioctl(uncommitted->fd, SMARTLCD_IOC_FORGET);
}

/* A call that needs the privilege and changes nothing. */
static void check_privilege(const struct persist *persist, const struct panel *panel)
{
	struct smartlcd_vp_defs none = { };

	if (ioctl(panel->fd, SMARTLCD_IOC_DEFINE, &none) && errno == EPERM)
		errx(1, "%s: %s", persist->request.name, connect_strerror(EPERM));
}

struct panel *persist_attach(struct persist *persist, struct line *line)
{
	struct smartlcd_info info;
	struct panel *panel;

	line_make_path_absolute(line);
	if (find_free(persist, &info) && !line_exists(line)) {
		panel = panel_open_index(info.index, O_WRONLY);
		check_privilege(persist, panel);
	} else {
		panel = panel_open_index(connect_line(persist, line), O_WRONLY);
	}
	/* It stays open until the exit. */
	flock(open_lock(panel->info.index), LOCK_SH | LOCK_NB);
	uncommitted = persist->created ? panel : NULL;
	atexit(forget_at_exit);
	return panel;
}

void persist_commit(void)
{
	uncommitted = NULL;
}

static bool is_ours_to_connect(const struct persist *persist, const struct panel *panel)
{
	struct smartlcd_info info;

	if (ioctl(panel->fd, SMARTLCD_IOC_GET_INFO, &info) ||
	    !(info.flags & SMARTLCD_INFO_PERSISTENT))
		return false;
	if (!(info.flags & SMARTLCD_INFO_NO_LINE))
		warnx("%s: taken over on %s", persist->request.name, info.tty);
	return info.flags & SMARTLCD_INFO_NO_LINE;
}

/* Returns why it failed, or NULL. */
static const char *try_line(struct persist *persist, struct line *line)
{
	int index;

	if (!line_try(line))
		return line_error(line);
	index = discipline_try_bare(line) ?: discipline_connect(line, &persist->request);
	if (index >= 0)
		return NULL;
	discipline_remove(line);
	line_release(line);
	return connect_strerror(-index);
}

bool persist_reconnect(struct persist *persist, struct line *line, struct panel *panel, int signals)
{
	struct pollfd fds[] = { { .fd = signals, .events = POLLIN }, { .fd = panel->fd } };
	char *said = NULL;
	const char *why = "";
	int ms = LOOK_MS;

	while (why && poll(fds, ARRAY_SIZE(fds), ms) <= 0 && is_ours_to_connect(persist, panel)) {
		ms = LOOK_MS;
		if (!line_exists(line))
			continue;
		why = try_line(persist, line);
		if (why && (!said || strcmp(why, said))) {
			warnx("%s; still trying", why);
			free(said);
			said = strdup(why);
		}
		ms = RETRY_MS;
	}
	free(said);
	return !why;
}

bool persist_detach(const struct command *cmd, const char *device)
{
	struct panel *panel = panel_open_persistent(cmd, device);
	struct smartlcd_info info;
	char tty[PATH_MAX];
	int lock;

	if (!panel)
		return false;
	lock = open_lock(panel->info.index);
	if (panel->info.flags & SMARTLCD_INFO_NO_LINE)
		discipline_drain(panel->fd, panel->info.name, false);
	panel_call(panel, "detach", SMARTLCD_IOC_FORGET, NULL);

	/* It is an ordinary panel now, which goes with its line. */
	if (!ioctl(panel->fd, SMARTLCD_IOC_GET_INFO, &info)) {
		snprintf(tty, sizeof(tty), "/dev/%s", info.tty);
		discipline_detach_device(tty, panel->fd);
	}
	panel_close(panel);
	if (lock >= 0) {
		tty_lock(lock);
		close(lock);
	}
	return true;
}
