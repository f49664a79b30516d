// SPDX-License-Identifier: GPL-2.0-only
/* The rows that write N16 variables. */
#include "bench.h"

#define ITEMS_MAX	10000
#define N16_COUNT	32768
#define ACK_BYTES	2
#define SINGLE_WRITES	200
#define STALL_MS	400
/* How long a sender that has overrun the panel waits for acks that will never come. */
#define GIVE_UP_MS	1000

enum stall { NO_STALL, STALL_ON_PAGE, STALL_UNANNOUNCED };

struct numbers {
	struct work work;	/* first, so that a pointer to it points to this */
	unsigned int count;
	unsigned int group;	/* adjacent addresses; 0 puts all the writes at one */
	bool without_acks;
	enum stall stall;
};

static struct smartlcd_item writes[ITEMS_MAX];

/* Below 0x4000, so that no sender has to care about a frame tail in its values. */
void choose_numbers(struct smartlcd_item *items, unsigned int count, unsigned int group)
{
	for (unsigned int i = 0; i < count; i++)
		items[i] = (struct smartlcd_item){
			.address = N16_AT(group ? i + i / group : 0),
			.value = 1 + lrand48() % 0x3fff,
		};
}

/* A variable that nobody asked for counts too, if it is no longer blank. */
int count_lost_numbers(struct lcd *lcd, const struct smartlcd_item *items, unsigned int count)
{
	static uint16_t expected[N16_COUNT];

	memset(expected, 0, sizeof(expected));
	for (unsigned int i = 0; i < count; i++)
		expected[(items[i].address - N16_AT(0)) / 2] = htobe16(items[i].value);
	return panel_differences(lcd, N16_AT(0), expected, sizeof(expected), 2);
}

static void prepare(struct work *work, struct lcd *lcd)
{
	struct numbers *numbers = (struct numbers *)work;

	choose_numbers(writes, numbers->count, numbers->group);
	panel_blank(lcd, N16_AT(0), 2 * N16_COUNT);
}

static int count_lost(struct work *work, struct lcd *lcd)
{
	return count_lost_numbers(lcd, writes, ((struct numbers *)work)->count);
}

static void send_by_hand(struct numbers *numbers, struct lcd *lcd, enum sender sender)
{
	unsigned int step = sender == HAND_MERGED ? numbers->group ?: 1 : 1;
	/* Merging writes to one address by hand leaves only the last. */
	unsigned int first = sender == HAND_MERGED && !numbers->group ? numbers->count - 1 : 0;

	script_clear();
	if (numbers->stall == STALL_ON_PAGE)
		script_page(1);
	for (unsigned int i = first; i < numbers->count; i += step)
		script_numbers(&writes[i], step, !numbers->without_acks);
	if (numbers->stall && sender != STOP_AND_WAIT)
		script_play(lcd->tty, false, GIVE_UP_MS);
	else
		must(script_play(lcd->tty, sender == STOP_AND_WAIT, WAIT_MS));
}

static void send_batch(struct work *work, struct lcd *lcd, enum sender sender)
{
	struct numbers *numbers = (struct numbers *)work;

	if (numbers->stall == STALL_UNANNOUNCED)
		must(sim_do(&lcd->sim, "stall %d", STALL_MS));
	if (sender != DRIVER) {
		send_by_hand(numbers, lcd, sender);
		return;
	}
	if (numbers->stall == STALL_ON_PAGE)
		must(lcd_set_u32(lcd->fd, SMARTLCD_IOC_SET_PAGE, 1));
	must(lcd_write(lcd->fd, writes, numbers->count, 0));
}

static struct work *run(struct numbers *numbers)
{
	numbers->work.prepare = prepare;
	numbers->work.send = numbers->work.send ?: send_batch;
	numbers->work.count_lost = count_lost;
	work_run(&numbers->work);
	return &numbers->work;
}

static void judge_speedup(struct work *work, const char *target, double least)
{
	double speedup = work_ms(work, STOP_AND_WAIT) / work_ms(work, DRIVER);

	report_target(work->name, target, speedup >= least, "%.1fx", speedup);
}

void bench_adjacent(void)
{
	static struct numbers numbers = {
		.work.name = "100 adjacent N16",
		.work.wire_bytes = RUN_FRAME_BYTES + 2 * 100 + ACK_BYTES,
		.work.runs = { 15, 15, 15, 15 },
		.count = 100,
		.group = 100,
	};
	struct work *work = run(&numbers);

	judge_against_wire(work, "Within 1.25x of the wire time", 1.25);
	judge_speedup(work, "At least 5x stop-and-wait", 5);
}

#define SCATTERED(title) \
	.work.name = title, .work.wire_bytes = 1000 * N16_FRAME_BYTES, .count = 1000, .group = 1

void bench_scattered(void)
{
	static struct numbers numbers = {
		SCATTERED("1000 scattered N16"),
		.work.runs = { 5, 5, 5, 5 },
	};

	judge_line_share(run(&numbers), 90);
}

void bench_latency(void)
{
	static struct numbers numbers = {
		SCATTERED("1000 scattered N16, 16 ms latency"),
		.work.runs = { 5, 3, 3, 3 },
		.work.config.sim = "--latency 16",
	};

	judge_line_share(run(&numbers), 85);
	judge_speedup(&numbers.work, "At least 10x stop-and-wait", 10);
}

void bench_readback(void)
{
	static struct numbers numbers = {
		SCATTERED("1000 scattered N16, acks off"),
		.work.runs = { 5, 3, 3, 3 },
		.work.config.sim = "--acks off",
		.without_acks = true,
	};

	judge_line_share(run(&numbers), 45);
}

static void send_singly(struct work *work, struct lcd *lcd, enum sender sender)
{
	if (sender != DRIVER)
		send_by_hand((struct numbers *)work, lcd, sender);
	for (int i = 0; sender == DRIVER && i < SINGLE_WRITES; i++)
		must(lcd_write(lcd->fd, &writes[i], 1, 0));
}

/* With one write to send, the three user-space senders are the same. */
void bench_single(void)
{
	static struct numbers numbers = {
		.work.name = "One synchronous write",
		.work.wire_bytes = N16_FRAME_BYTES + ACK_BYTES,
		.work.runs = { [DRIVER] = 9, [STOP_AND_WAIT] = 9 },
		.work.repeats = SINGLE_WRITES,
		.work.send = send_singly,
		.count = SINGLE_WRITES,
		.group = 1,
	};
	struct work *work = run(&numbers);
	double ratio = work_ms(work, DRIVER) / work_ms(work, STOP_AND_WAIT);

	report_target(work->name, "Within 1.15x of stop-and-wait", ratio <= 1.15, "%.2fx", ratio);
}

static struct samples posting_ms, landing_ms;

static double post_all(struct lcd *lcd)
{
	double start = clock_ms();

	for (int i = 0; i < ITEMS_MAX; i++)
		must(lcd_write(lcd->fd, &writes[i], 1, SMARTLCD_BATCH_ASYNC));
	return clock_ms() - start;
}

static void send_async(struct work *work, struct lcd *lcd, enum sender sender)
{
	double posted;

	if (sender != DRIVER) {
		send_by_hand((struct numbers *)work, lcd, sender);
		return;
	}
	sample_add(&posting_ms, post_all(lcd));
	posted = clock_ms();
	must(lcd_fsync(lcd->fd));
	sample_add(&landing_ms, clock_ms() - posted);
}

/* A writer that waited for the wire at all could not finish while the panel reads nothing. */
static bool posts_to_a_stopped_line(void)
{
	struct lcd lcd;
	bool unheard;

	panel_open(&lcd, (struct lcd_config){ .port = LCD_UART });
	driver_attach(&lcd);
	must(lcd_echo(&lcd, "timeout_ms", "%d", LONGEST_TIMEOUT_MS));
	must(sim_do(&lcd.sim, "set busy on"));
	post_all(&lcd);
	unheard = !sim_number(&lcd.sim, "get vp_writes") && !lcd_number(&lcd, "stats/timeouts");
	must(sim_do(&lcd.sim, "set busy off"));
	must(lcd_fsync(lcd.fd));
	if (count_lost_numbers(&lcd, writes, ITEMS_MAX))
		die("the last asynchronous value was lost");
	must(lcd_teardown(&lcd));
	return unheard;
}

void bench_async(void)
{
	static struct numbers numbers = {
		.work.name = "10,000 writes to one N16",
		.work.wire_bytes = ITEMS_MAX * N16_FRAME_BYTES,
		.work.runs = { 7, 1, 1, 7 },
		.work.send = send_async,
		.count = ITEMS_MAX,
	};
	struct work *work = run(&numbers);
	bool never_waits = posts_to_a_stopped_line();

	report_target(work->name, "The writer never waits for the wire", never_waits,
		      "%.0f us a call; %s with the line stopped",
		      median(&posting_ms) * 1000 / ITEMS_MAX, never_waits ? "all return" : "waits");
	report_target(work->name, "The last value lands within 30 ms", median(&landing_ms) <= 30,
		      "%.1f ms, ack included", median(&landing_ms));
}

static void run_stall(struct numbers *numbers, const char *name, enum stall stall)
{
	struct result *results = numbers->work.results;

	*numbers = (struct numbers){
		.work.name = name,
		.work.config.sim = "--rx-buffer 256 --page-stall 400",
		.work.wire_bytes = 300 * N16_FRAME_BYTES,
		.work.runs = { 3, 3, 3, 3 },
		.count = 300,
		.group = 1,
		.stall = stall,
	};
	run(numbers);
	report_target(name, "Every write lands, with no tuning",
		      !percentile(&results[DRIVER].lost, 100), "%.0f lost; unpaced loses %.0f",
		      percentile(&results[DRIVER].lost, 100), median(&results[UNPACED].lost));
}

/* The driver can foresee a stall after its own page change, but not one that the user causes. */
void bench_stall(void)
{
	static struct numbers numbers;

	run_stall(&numbers, "Page change that stalls, then 300 N16", STALL_ON_PAGE);
	run_stall(&numbers, "300 N16 into an unannounced stall", STALL_UNANNOUNCED);
}
