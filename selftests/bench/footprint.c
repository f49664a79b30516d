// SPDX-License-Identifier: GPL-2.0-only
/* The module's code, and the memory and wake-ups of an idle panel. */
#include <glob.h>
#include <link.h>
#include <sys/stat.h>

#include "bench.h"

#define KIB		1024.0
#define PANELS		128
/* These are attached first, and make the kernel start the workers that all panels share. */
#define FIRST_PANELS	64
#define READERS		512
#define IDLE_S		3
/* Of release 1.0.0, built by Debian 12 for its kernel. */
#define RELEASED_KIB	142.3
#define TRACE		"/sys/kernel/tracing/instances/smartlcd-bench"
#define Elf_Ehdr	ElfW(Ehdr)
#define Elf_Shdr	ElfW(Shdr)

static FILE *open_or_die(const char *path, const char *mode)
{
	FILE *file = fopen(path, mode);

	if (!file)
		die("%s: %m", path);
	return file;
}

static void put_file(const char *path, const char *text)
{
	FILE *file = open_or_die(path, "we");

	if (fputs(text, file) < 0 || fclose(file))
		die("%s: %m", path);
}

static void measure_code(void)
{
	const char *path = getenv("SMARTLCD_KO");
	size_t code = 0, constants = 0;
	Elf_Shdr section;
	Elf_Ehdr header;
	FILE *module;

	if (!path)
		die("SMARTLCD_KO must name the module's file");
	module = open_or_die(path, "re");
	if (fread(&header, sizeof(header), 1, module) != 1 ||
	    memcmp(header.e_ident, ELFMAG, SELFMAG) || header.e_shentsize != sizeof(section) ||
	    fseeko(module, header.e_shoff, SEEK_SET))
		die("%s is not a module for this machine", path);
	for (int i = 0; i < header.e_shnum; i++) {
		if (fread(&section, sizeof(section), 1, module) != 1)
			die("%s is cut short", path);
		if (section.sh_flags & SHF_EXECINSTR)
			code += section.sh_size;
		else if ((section.sh_flags & (SHF_ALLOC | SHF_WRITE)) == SHF_ALLOC)
			constants += section.sh_size;
	}
	fclose(module);
	report_target("The module", "96 KiB of text", code <= 96 * KIB, "%.1f KiB", code / KIB);
	report_target("The module", "142 KiB with read-only data",
		      code + constants <= RELEASED_KIB * KIB, "%.1f KiB", (code + constants) / KIB);
}

/* Inodes that were merely looked up, and objects cached for a CPU, would count as in use. */
static void settle_memory(void)
{
	glob_t caches;

	put_file("/proc/sys/vm/drop_caches", "2");
	/* They are freed after an RCU grace period. */
	sleep(1);
	if (glob("/sys/kernel/slab/*/shrink", GLOB_NOSORT, NULL, &caches))
		die("measuring memory needs /sys/kernel/slab");
	for (size_t i = 0; i < caches.gl_pathc; i++)
		put_file(caches.gl_pathv[i], "1");
	globfree(&caches);
	put_file("/proc/sys/vm/stat_refresh", "1");
}

/* KiB allocated from slabs, by large kmalloc(), by vmalloc() and per CPU. */
static double kernel_memory(void)
{
	unsigned long active, total, size;
	char line[256], name[32];
	double used = 0;
	FILE *file;

	settle_memory();
	file = open_or_die("/proc/meminfo", "re");
	while (fgets(line, sizeof(line), file))
		if (sscanf(line, "%31s %lu", name, &size) == 2 &&
		    strstr("Slab: VmallocUsed: Percpu:", name))
			used += size;
	fclose(file);

	file = open_or_die("/proc/slabinfo", "re");
	while (fgets(line, sizeof(line), file))
		if (sscanf(line, "%*s %lu %lu %lu", &active, &total, &size) == 3)
			used -= (total - active) * size / KIB;
	fclose(file);
	return used;
}

static void attach_all(struct lcd *lcd, const struct lcd *end)
{
	for (; lcd < end; lcd++)
		driver_attach(lcd);
}

static void close_all(struct lcd *lcd, const struct lcd *end)
{
	for (; lcd < end; lcd++) {
		close(lcd->fd);
		lcd->fd = -1;
	}
}

static void measure_memory(void)
{
	static struct lcd lcds[FIRST_PANELS + PANELS];
	struct lcd *const further = lcds + FIRST_PANELS, *const end = further + PANELS;
	double before, opened, idle;

	for (struct lcd *lcd = lcds; lcd < end; lcd++)
		panel_open(lcd, (struct lcd_config){ .port = LCD_PTY });
	attach_all(lcds, further);
	close_all(lcds, further);
	/* The first look allocates inodes for the files that it opens. */
	kernel_memory();
	before = kernel_memory();
	attach_all(further, end);
	opened = (kernel_memory() - before) / PANELS;
	close_all(further, end);
	idle = (kernel_memory() - before) / PANELS;
	for (struct lcd *lcd = lcds; lcd < end; lcd++)
		must(lcd_teardown(lcd));
	report_target("An idle panel", "32 KiB", idle <= 32, "%.1f KiB (%.1f with a reader)", idle,
		      opened);
}

/* Send as many touches as a reader must hold, and take them from the first reader. */
static void send_touches(struct lcd *lcd)
{
	struct smartlcd_event event;

	for (int i = 0; i < SMARTLCD_MAX_EVENTS; i++)
		must(sim_do(&lcd->sim, "touch down %d %d", i % 800, i / 800));
	for (int i = 0; i < SMARTLCD_MAX_EVENTS; i++)
		must(lcd_wait_event(lcd->fd, SMARTLCD_EVENT_TOUCH, &event));
}

/* How many of those touches are waiting, from the first on. */
static int touches_held(int fd)
{
	static struct smartlcd_event events[SMARTLCD_MAX_EVENTS];
	ssize_t len;
	int held = 0;

	while ((len = read(fd, events, sizeof(events))) > 0)
		for (struct smartlcd_event *at = events; at < events + len / sizeof(*at); at++)
			held += at->type == SMARTLCD_EVENT_TOUCH &&
				at->touch.y * 800 + at->touch.x == held;
	return held;
}

/* With their queues full, so that memory taken only when it is needed counts too. */
static void measure_readers(void)
{
	int readers[READERS], least = SMARTLCD_MAX_EVENTS;
	double before, each;
	struct lcd lcd;

	panel_open(&lcd, (struct lcd_config){ .port = LCD_PTY });
	driver_attach(&lcd);
	must(lcd_echo(&lcd, "heartbeat_ms", "0"));
	/* What the rows before have freed takes a while to show. */
	kernel_memory();
	before = kernel_memory();
	for (int i = 0; i < READERS; i++)
		readers[i] = must(lcd_open(&lcd, O_RDONLY | O_NONBLOCK));
	send_touches(&lcd);
	each = (kernel_memory() - before) / READERS;
	for (int i = 0; i < READERS; i++) {
		int held = touches_held(readers[i]);

		least = held < least ? held : least;
		close(readers[i]);
	}
	must(lcd_teardown(&lcd));
	report_target("Each further reader", "4 KiB", each <= 4, "%.1f KiB", each);
	report_target("Each further reader", "holds 1024 events", least == SMARTLCD_MAX_EVENTS,
		      "%d", least);
}

/* How often a timer or a work item runs one of the module's functions in IDLE_S seconds. */
static int count_wakeups(void)
{
	char line[512];
	int count = 0;
	FILE *trace;

	if (mkdir(TRACE, 0700) && errno != EEXIST)
		die("%s: %m", TRACE);
	put_file(TRACE "/set_event",
		 "workqueue_execute_start timer_expire_entry hrtimer_expire_entry\n");
	sleep(IDLE_S);
	put_file(TRACE "/tracing_on", "0");
	trace = open_or_die(TRACE "/trace", "re");
	while (fgets(line, sizeof(line), trace))
		count += !!strstr(line, "[smartlcd]");
	fclose(trace);
	rmdir(TRACE);
	return count;
}

static void measure_wakeups(void)
{
	int beating, beats, silent;
	struct lcd lcd;

	panel_open(&lcd, (struct lcd_config){ .port = LCD_UART });
	driver_attach(&lcd);
	sleep(1);
	must(sim_do(&lcd.sim, "clear"));
	beating = count_wakeups();
	beats = must(sim_number(&lcd.sim, "frames 32"));
	if (!beating)
		die("the trace does not show even the heartbeat");
	must(lcd_echo(&lcd, "heartbeat_ms", "0"));
	sleep(2);
	silent = count_wakeups();
	must(lcd_teardown(&lcd));
	report_target("An idle panel", "no wake-up but the heartbeat", beating <= beats && !silent,
		      "%d for %d heartbeats, and %d in %d s without",
		      beating, beats, silent, IDLE_S);
}

void bench_footprint(void)
{
	measure_code();
	measure_memory();
	measure_wakeups();
	measure_readers();
}
