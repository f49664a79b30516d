// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "callers.h"
#include "faults.h"

#define N16		0x080000
#define BITMAP		0x040000
#define FOREVER_MS	60000

static const uint8_t bits[2048] = { 1 };

struct caller_role {
	const char *name;
	const char *file;	/* in sysfs; otherwise the device */
	int flags;
	int (*call)(int fd);
};

static int read_event(int fd)
{
	struct smartlcd_event event;

	return read(fd, &event, sizeof(event)) < 0 ? -errno : 0;
}

static int poll_for_hangup(int fd)
{
	return lcd_poll(fd, 0, -1) & POLLHUP ? -ENODEV : -EPROTO;
}

static int write_number(int fd)
{
	return lcd_set(fd, N16 + 2, 1);
}

static int read_number(int fd)
{
	struct smartlcd_item item = { .address = N16 };

	return lcd_read(fd, &item, 1);
}

static int write_bitmap(int fd)
{
	return lcd_set_data(fd, BITMAP, bits, sizeof(bits));
}

static int write_and_fsync(int fd)
{
	struct smartlcd_item item = { .address = N16 + 4, .value = 2 };

	return lcd_write(fd, &item, 1, SMARTLCD_BATCH_ASYNC) ?: fsync(fd) ? -errno : 0;
}

/* Bitmaps do not replace each other, so they soon fill the queue. */
static int flood_queue(int fd)
{
	struct smartlcd_item item = {
		.address = BITMAP,
		.data = lcd_ptr(bits),
		.len = sizeof(bits),
	};

	return lcd_write(fd, &item, 1, SMARTLCD_BATCH_ASYNC);
}

static int write_file(int fd)
{
	return pwrite(fd, "1\n", 2, 0) < 0 ? -errno : 0;
}

static int read_file(int fd)
{
	char text[32];

	return pread(fd, text, sizeof(text), 0) < 0 ? -errno : 0;
}

static int watch_file(int fd)
{
	return lcd_poll(fd, POLLPRI, -1) > 0 ? read_file(fd) : -EPROTO;
}

static const struct caller_role roles[] = {
	{ "event reader", NULL, O_RDONLY, read_event },
	{ "poller", NULL, O_RDONLY, poll_for_hangup },
	{ "writer", NULL, O_WRONLY, write_number },
	{ "reader", NULL, O_RDONLY, read_number },
	{ "bitmap writer", NULL, O_RDWR, write_bitmap },
	{ "fsync() caller", NULL, O_RDWR, write_and_fsync },
	{ "flooder", NULL, O_RDWR, flood_queue },
	{ "page turner", "panel/page", O_WRONLY, write_file },
	{ "state watcher", "state", O_RDONLY, watch_file },
	{ "variable writer", "vp/temp", O_WRONLY, write_file },
	{ "variable reader", "vp/temp", O_RDONLY, read_file },
	{ "variable watcher", "vp/temp", O_RDONLY, watch_file },
};

static void *keep_calling(void *arg)
{
	struct caller *caller = arg;
	int err;

	caller->tid = syscall(SYS_gettid);
	do
		err = caller->role->call(caller->fd);
	while (!err || (caller->lenient && is_silence(err) && !usleep(1000)));
	caller->result = err;
	return NULL;
}

int callers_start(struct callers *callers, struct lcd *lcd, enum callers_kind kind)
{
	int err = lcd_echo(lcd, "new_vp", "temp %#x", N16);

	callers->count = 0;
	for (size_t i = 0; !err && i < sizeof(roles) / sizeof(roles[0]); i++) {
		const struct caller_role *role = &roles[i];
		struct caller *caller = &callers->each[callers->count];

		if (kind == CALLERS_OF_VARIABLE && strcmp(role->file ?: "", "vp/temp"))
			continue;
		*caller = (struct caller){ .role = role, .lenient = callers->lenient };
		if (role->file)
			caller->fd = lcd_open_file(lcd, role->file, role->flags);
		else
			caller->fd = lcd_open(lcd, role->flags);
		if (caller->fd < 0)
			return caller->fd;
		err = -pthread_create(&caller->thread, NULL, keep_calling, caller);
		callers->count += !err;
	}
	return err;
}

static bool is_asleep(pid_t tid)
{
	char path[32], state = 0;
	FILE *stat;

	sprintf(path, "/proc/%d/stat", tid);
	stat = fopen(path, "re");
	if (!stat)
		return false;
	if (fscanf(stat, "%*d (%*[^)]) %c", &state) != 1)
		state = 0;
	fclose(stat);
	return state == 'S' || state == 'D';
}

int wait_until_asleep(pid_t tid)
{
	long long deadline = now_ms() + WAIT_MS;

	/* Twice, since a page fault sleeps too. */
	for (int looks = 0; looks < 2; looks = is_asleep(tid) ? looks + 1 : 0)
		if (!pause_until(deadline))
			return -ETIMEDOUT;
	return 0;
}

int callers_block(struct callers *callers, struct lcd *lcd, enum callers_kind kind)
{
	long long deadline = now_ms() + WAIT_MS;
	int err = lcd_expect_faults(lcd, FOREVER_MS) ?:
		  sim_do(&lcd->sim, "stall %d", 10 * FOREVER_MS) ?:
		  callers_start(callers, lcd, kind) ?:
		  sim_wait(&lcd->sim, "get pending > 0");

	for (int i = 0; !err && i < callers->count; i++) {
		struct caller *caller = &callers->each[i];

		while (!caller->tid && pause_until(deadline))
			continue;
		err = wait_until_asleep(caller->tid);
		if (err)
			fprintf(stderr, "# the %s did not block: %s\n", caller->role->name,
				strerror(-caller->result));
	}
	return err;
}

int callers_expect_gone(struct callers *callers)
{
	long long deadline = now_ms() + WAIT_MS;
	int err = 0;

	for (struct caller *caller = callers->each; caller < callers->each + callers->count;
	     caller++) {
		int result;

		while (!caller->result && pause_until(deadline))
			continue;
		result = caller->result;
		if (result)
			pthread_join(caller->thread, NULL);
		if (result == -ENODEV)
			result = caller->role->call(caller->fd);
		if (result == -ENODEV)
			continue;
		fprintf(stderr, "# the %s: %s\n", caller->role->name,
			caller->result ? strerror(-result) : "still blocked");
		err = -EPROTO;
	}
	return err;
}

void callers_close(struct callers *callers)
{
	while (callers->count)
		close(callers->each[--callers->count].fd);
}
