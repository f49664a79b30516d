// SPDX-License-Identifier: GPL-2.0-only
/* CPU time for each item when there are ten times as many. The panels are unpaced, on ptys. */
#include "bench.h"

#define FEW		400
#define MANY		(10 * FEW)
#define PANELS		10
#define FLAT		1.25

static struct smartlcd_item items[MANY];
static struct lcd lcds[PANELS];

static void open_panels(unsigned int panels)
{
	for (unsigned int i = 0; i < panels; i++) {
		panel_open(&lcds[i], (struct lcd_config){ .port = LCD_PTY });
		driver_attach(&lcds[i]);
	}
}

static void check_and_close_panels(unsigned int panels, unsigned int count)
{
	for (unsigned int i = 0; i < panels; i++) {
		if (count_lost_numbers(&lcds[i], items, count))
			die("writes were lost on a pty");
		must(lcd_teardown(&lcds[i]));
	}
}

/* Each of these returns milliseconds of CPU for one item. */
static double write_batches(unsigned int panels, unsigned int count)
{
	struct stopwatch watch;

	open_panels(panels);
	choose_numbers(items, count, 1);
	stopwatch_start(&watch, lcds, panels);
	for (unsigned int i = 0; i < panels; i++)
		must(lcd_write(lcds[i].fd, items, count, SMARTLCD_BATCH_ASYNC));
	for (unsigned int i = 0; i < panels; i++)
		must(lcd_fsync(lcds[i].fd));
	stopwatch_stop(&watch, lcds, panels);
	check_and_close_panels(panels, count);
	return watch.cpu_ms / (panels * count);
}

static double cost_in_batch(unsigned int scale)
{
	return write_batches(1, scale * FEW);
}

static double cost_among_panels(unsigned int scale)
{
	return write_batches(scale, FEW);
}

/* Define the variables, then echo to each. */
static double cost_among_variables(unsigned int scale)
{
	unsigned int count = scale * FEW;
	struct stopwatch watch;
	char file[32];

	open_panels(1);
	choose_numbers(items, count, 1);
	stopwatch_start(&watch, lcds, 1);
	for (unsigned int i = 0; i < count; i++)
		must(lcd_echo(lcds, "new_vp", "v%u %#x", i, items[i].address));
	for (unsigned int i = 0; i < count; i++) {
		snprintf(file, sizeof(file), "vp/v%u", i);
		must(lcd_echo(lcds, file, "%d", (int)items[i].value));
	}
	stopwatch_stop(&watch, lcds, 1);
	check_and_close_panels(1, count);
	return watch.cpu_ms / count;
}

/* Bitmap rows, each of which might lie in a volatile variable. */
static double cost_beside_definitions(unsigned int scale)
{
	static struct smartlcd_vp_def defs[MANY];
	struct smartlcd_vp_defs set = { .defs = lcd_ptr(defs), .count = scale * FEW };
	static const char row[] = "sixteen bytes...";
	struct stopwatch watch;

	open_panels(1);
	for (unsigned int i = 0; i < set.count; i++)
		defs[i].address = N16_AT(i);
	must(lcd_ioctl(lcds->fd, SMARTLCD_IOC_DEFINE, &set));
	for (unsigned int i = 0; i < FEW; i++)
		items[i] = (struct smartlcd_item){
			.address = BITMAP_BASE + 32 * i, .data = lcd_ptr(row), .len = 16,
		};
	stopwatch_start(&watch, lcds, 1);
	must(lcd_write(lcds->fd, items, FEW, 0));
	stopwatch_stop(&watch, lcds, 1);
	if (sim_number(&lcds->sim, "get vp_writes") < 16 * FEW)
		die("rows were lost on a pty");
	check_and_close_panels(1, 0);
	return watch.cpu_ms / FEW;
}

static void compare(const char *name, double (*cost)(unsigned int scale))
{
	static struct samples one, ten;
	double ratio;

	one.count = 0;
	ten.count = 0;
	for (unsigned int run = 0; run < runs_or(3); run++) {
		sample_add(&one, 1000 * cost(1));
		sample_add(&ten, 1000 * cost(10));
	}
	ratio = median(&ten) / median(&one);
	report_target(name, "1.25x the CPU for each item", ratio <= FLAT,
		      "%.2fx (%.0f to %.0f us)", ratio, median(&one), median(&ten));
}

void bench_scale(void)
{
	compare("Batch of 400, then 4000", cost_in_batch);
	compare("400 variables, then 4000", cost_among_variables);
	compare("Bitmap rows beside 400 variables, then 4000", cost_beside_definitions);
	compare("1 panel, then 10", cost_among_panels);
}
