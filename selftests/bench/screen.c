// SPDX-License-Identifier: GPL-2.0-only
/* What an application sends to bring one screen up to date, to a panel without acks. */
#include "bench.h"

#define NUMBERS		36
#define STRINGS		4
#define STRING_LEN	8

/* Too far apart for one read to span two, so the fewest bytes are beyond doubt. */
static const struct cluster {
	uint32_t address;
	unsigned int count, stride;
	bool adjacent;
} clusters[] = {
	{ N16_AT(0), 12, 2, true },
	{ N16_AT(512), 10, 2, true },
	{ N16_AT(1024), 8, 4, false },
	{ N32_AT(0), 3, 4, true },
	{ N32_AT(512), 3, 4, true },
};

static struct smartlcd_item items[NUMBERS + STRINGS];
static char texts[STRINGS][STRING_LEN + 1];

static void choose_values(void)
{
	struct smartlcd_item *item = items;

	for (size_t i = 0; i < ARRAY_SIZE(clusters); i++) {
		items_count_up(item, clusters[i].count, clusters[i].address, clusters[i].stride,
			       1 + lrand48() % 0x3f00);
		item += clusters[i].count;
	}
	for (int i = 0; i < STRINGS; i++) {
		for (int at = 0; at < STRING_LEN; at++)
			texts[i][at] = 'a' + lrand48() % 26;
		item[i] = (struct smartlcd_item){
			.address = STRING_AT(1 + i), .data = lcd_ptr(texts[i]), .len = STRING_LEN,
		};
	}
}

static void write_script(bool merged)
{
	const struct smartlcd_item *item = items;

	script_clear();
	for (const struct cluster *at = clusters; at < clusters + ARRAY_SIZE(clusters); at++) {
		unsigned int step = merged && at->adjacent ? at->count : 1;

		for (unsigned int i = 0; i < at->count; i += step) {
			script_write(item + i, step, false);
			if (!merged)
				script_read_back(item + i, 1);
		}
		if (merged)
			script_read_back(item, at->count);
		item += at->count;
	}
	for (int i = 0; i < STRINGS; i++)
		script_string(item + i);
}

static void prepare(struct work *work, struct lcd *lcd)
{
	(void)work;
	choose_values();
	panel_blank(lcd, 0, N16_AT(2048));
}

static void send_screen(struct work *work, struct lcd *lcd, enum sender sender)
{
	(void)work;
	if (sender == DRIVER) {
		must(lcd_write(lcd->fd, items, ARRAY_SIZE(items), 0));
		return;
	}
	write_script(sender == HAND_MERGED);
	must(script_play(lcd->tty, sender == STOP_AND_WAIT, WAIT_MS));
}

static int count_lost(struct work *work, struct lcd *lcd)
{
	int lost = 0;

	(void)work;
	for (int i = 0; i < NUMBERS; i++)
		lost += sim_number(&lcd->sim, "read %u", items[i].address) != items[i].value;
	for (int i = 0; i < STRINGS; i++)
		lost += !!strcmp(sim_text(&lcd->sim, "read %u", STRING_AT(1 + i)), texts[i]);
	return lost;
}

void bench_screen(void)
{
	static struct work work = {
		.name = "30 N16, 6 N32 and 4 strings, acks off",
		.config.sim = "--acks off",
		.runs = { 51, 3, 3, 51 },
		.prepare = prepare,
		.send = send_screen,
		.count_lost = count_lost,
	};

	choose_values();
	write_script(true);
	work.wire_bytes = script_wire_bytes();
	work_run(&work);
	judge_against_wire(&work, 1.15);
}
