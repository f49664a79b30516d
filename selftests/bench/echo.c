// SPDX-License-Identifier: GPL-2.0-only
/* How long another process's echo waits behind each kind of load. */
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "bench.h"

#define ECHO_ADDRESS	N16_AT(SMARTLCD_MAX_ITEMS)
#define LOAD_BYTES	65536
#define ROWS		2048
#define ROW_BYTES	16
#define PAGE		7

/* Shared with the process that echoes. */
static struct {
	atomic_bool stop;
	int last_value;
	struct samples ms;
} *echoes;
static pid_t echoer;

static struct smartlcd_item items[SMARTLCD_MAX_ITEMS];
static uint8_t bytes[SMARTLCD_MAX_BITMAP];

/* The pauses vary, so that the echoes do not fall into step with the load's pieces. */
static _Noreturn void echo_until_stopped(struct lcd *lcd)
{
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (int value = 1; !echoes->stop; value++) {
		double start = clock_ms();

		must(lcd_echo(lcd, "vp/echo", "%d", value));
		sample_add(&echoes->ms, clock_ms() - start);
		echoes->last_value = value;
		usleep(lrand48() % 50000);
	}
	_exit(0);
}

void echoes_start(struct lcd *lcd)
{
	echoes = echoes ?: mmap(NULL, sizeof(*echoes), PROT_READ | PROT_WRITE,
				MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (echoes == MAP_FAILED)
		die("out of memory");
	must(lcd_echo(lcd, "new_vp", "echo %#x", ECHO_ADDRESS));
	echoes->stop = false;
	echoer = must(fork());
	if (!echoer)
		echo_until_stopped(lcd);
}

void echoes_stop(struct lcd *lcd)
{
	int status;

	echoes->stop = true;
	if (waitpid(echoer, &status, 0) < 0 || status)
		die("the process that echoes failed");
	if (sim_number(&lcd->sim, "read %u", ECHO_ADDRESS) != echoes->last_value)
		die("the last echo was lost");
}

void echoes_judge(const char *work)
{
	struct samples *ms = &echoes->ms;

	report_target(work, "75 ms at p99", percentile(ms, 99) <= 75,
		      "%.0f ms (median %.0f, of %u)", percentile(ms, 99), median(ms), ms->count);
	ms->count = 0;
}

static void check_bitmap(struct lcd *lcd)
{
	if (panel_differences(lcd, BITMAP_BASE, bytes, sizeof(bytes), 1))
		die("the bitmap is wrong");
}

static void write_rows(struct lcd *lcd)
{
	for (size_t at = 0; at < sizeof(bytes); at++)
		if (at / ROW_BYTES % 2 || at >= 2 * ROW_BYTES * ROWS)
			bytes[at] = 0;
	for (int i = 0; i < ROWS; i++)
		items[i] = (struct smartlcd_item){
			.address = BITMAP_BASE + 2 * ROW_BYTES * i,
			.data = lcd_ptr(bytes + 2 * ROW_BYTES * i),
			.len = ROW_BYTES,
		};
	echoes_start(lcd);
	must(lcd_write(lcd->fd, items, ROWS, 0));
	echoes_stop(lcd);
	check_bitmap(lcd);
}

static void write_flash(struct lcd *lcd)
{
	struct smartlcd_storage flash = { .data = lcd_ptr(bytes), .len = LOAD_BYTES };

	echoes_start(lcd);
	must(lcd_ioctl(lcd->fd, SMARTLCD_IOC_FLASH_WRITE, &flash));
	echoes_stop(lcd);
}

static void flood_with_reads(struct lcd *lcd)
{
	items_count_up(items, ARRAY_SIZE(items), N16_AT(0), 2, 0);
	echoes_start(lcd);
	for (size_t done = 0; done < LOAD_BYTES; done += 2 * ARRAY_SIZE(items)) {
		for (size_t i = 0; i < ARRAY_SIZE(items); i++)
			items[i].value = 0;
		must(lcd_read(lcd->fd, items, ARRAY_SIZE(items)));
	}
	echoes_stop(lcd);
}

static void restore_bitmap(struct lcd *lcd)
{
	struct smartlcd_event event;

	must(sim_do(&lcd->sim, "set pace off"));
	must(lcd_set_data(lcd->fd, BITMAP_BASE, bytes, sizeof(bytes)));
	must(sim_do(&lcd->sim, "set pace on"));
	must(lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_PAGE, PAGE));
	must(sim_do(&lcd->sim, "clear"));
	must(sim_do(&lcd->sim, "reboot"));
	must(lcd_wait_event(lcd->fd, SMARTLCD_EVENT_REBOOT, &event));
	echoes_start(lcd);
	must(sim_wait(&lcd->sim, "writes %zu > 0", BITMAP_BASE + sizeof(bytes) - 1));
	must(sim_wait(&lcd->sim, "get page = %d", PAGE));
	echoes_stop(lcd);
	check_bitmap(lcd);
}

static void echo_behind(const char *work, void (*load)(struct lcd *lcd))
{
	for (unsigned int run = 0; run < runs_or(1); run++) {
		struct lcd lcd;

		for (size_t i = 0; i < sizeof(bytes); i++)
			bytes[i] = lrand48();
		panel_open(&lcd, (struct lcd_config){
			.sim = "--boot-time 0 --boot-handshake on", .port = LCD_UART,
		});
		driver_attach(&lcd);
		load(&lcd);
		must(lcd_teardown(&lcd));
	}
	echoes_judge(work);
}

void bench_echo(void)
{
	echo_behind("An echo behind 2048 bitmap rows", write_rows);
	echo_behind("An echo behind 64 KiB of flash writes", write_flash);
	echo_behind("An echo behind 64 KiB of reads", flood_with_reads);
	echo_behind("An echo behind the restore of a bitmap", restore_bitmap);
}
