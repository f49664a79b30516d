// SPDX-License-Identifier: GPL-2.0-only
/* The rows that write N16 variables. */
#include "bench.h"

#define ITEMS_MAX	10000
#define N16_COUNT	32768
#define ACK_BYTES	2
#define READ_BACK_BYTES	(10 + 8)	/* N16_read and its reply */
#define SINGLE_WRITES	200
#define STALL_MS	400
/* How long a sender that has overrun the panel waits for acks that will never come. */
#define GIVE_UP_MS	600
/* What stop-and-wait allows an answer on a line that loses frames. */
#define RETRY_MS	50
/* Scattered N16 that one successive read spans. */
#define READ_SPAN	128

enum stall { NO_STALL, STALL_ON_PAGE, STALL_UNANNOUNCED };

struct numbers {
	struct work work;	/* first, so that a pointer to it points to this */
	unsigned int count;
	unsigned int group;	/* adjacent addresses; 0 puts all the writes at one */
	bool without_acks;
	enum stall stall;
	const char *fault;	/* for the simulator */
	const char *pacing;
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
	if (numbers->fault)
		must(sim_do(&lcd->sim, "fault %s seed=%ld", numbers->fault, lrand48()));
	if (numbers->pacing && lcd->fd >= 0)
		must(lcd_echo(lcd, "pacing", "%s", numbers->pacing));
}

static int count_lost(struct work *work, struct lcd *lcd)
{
	struct numbers *numbers = (struct numbers *)work;

	must(sim_do(&lcd->sim, "fault clear"));
	if (numbers->fault && !sim_number(&lcd->sim, "get faults"))
		die("%s: no frame was lost", work->name);
	return count_lost_numbers(lcd, writes, numbers->count);
}

static void send_by_hand(struct numbers *numbers, struct lcd *lcd, enum sender sender)
{
	unsigned int step = sender == HAND_MERGED ? numbers->group ?: 1 : 1;
	/* Merging writes to one address by hand leaves only the last. */
	unsigned int first = sender == HAND_MERGED && !numbers->group ? numbers->count - 1 : 0;
	unsigned int span = sender == HAND_MERGED ? READ_SPAN : 1;

	script_clear();
	if (numbers->stall == STALL_ON_PAGE)
		script_page(1);
	for (unsigned int i = first; i < numbers->count; i += step) {
		script_write(&writes[i], step, !numbers->without_acks);
		if (numbers->without_acks && (i % span == span - 1 || i == numbers->count - 1))
			script_read_back(&writes[i - i % span], i % span + 1);
	}
	if ((numbers->stall || numbers->fault) && sender != STOP_AND_WAIT)
		script_play(lcd->tty, false, GIVE_UP_MS);
	else if (numbers->fault)
		must(script_play_retrying(lcd->tty, RETRY_MS));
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
		.work.runs = { 101, 3, 3, 101 },
		.count = 100,
		.group = 100,
	};
	struct work *work = run(&numbers);

	judge_against_best(work);
	judge_speedup(work, "5x as fast as stop-and-wait", 5);
}

#define SCATTERED(title) \
	.work.name = title, .work.wire_bytes = 1000 * N16_FRAME_BYTES, .count = 1000, .group = 1

void bench_scattered(void)
{
	static struct numbers numbers = {
		SCATTERED("1000 scattered N16"),
		.work.runs = { 3, 1, 1 },
	};

	judge_line_share(run(&numbers), 90);
}

void bench_latency(void)
{
	static struct numbers numbers = {
		SCATTERED("1000 scattered N16, 16 ms latency"),
		.work.runs = { 3, 1, 1 },
		.work.config.sim = "--latency 16",
	};

	judge_line_share(run(&numbers), 85);
	judge_speedup(&numbers.work, "10x as fast as stop-and-wait", 10);
}

void bench_readback(void)
{
	static struct numbers near = {
		SCATTERED("1000 scattered N16, acks off"),
		.work.runs = { 3, 1, 1, 1 },
		.work.config.sim = "--acks off",
		.without_acks = true,
	};
	static struct numbers far = {
		SCATTERED("1000 scattered N16, acks off, 16 ms latency"),
		.work.runs = { [DRIVER] = 3, [UNPACED] = 1, [HAND_MERGED] = 1 },
		.work.config.sim = "--acks off --latency 16",
		.without_acks = true,
	};

	judge_line_share(run(&near), 88);
	judge_line_share(run(&far), 80);
}

static double time_batch(const char *name, bool acks, const char *fault)
{
	static struct numbers numbers;

	numbers = (struct numbers){
		.work.name = name,
		.work.config.sim = acks ? "--acks on" : "--acks off",
		.work.wire_bytes = 100 * N16_FRAME_BYTES,
		.work.runs = { 3, 1 },
		.count = 100,
		.group = 1,
		.without_acks = !acks,
		.fault = fault,
	};
	return work_ms(run(&numbers), DRIVER);
}

static void judge_loss(const char *clean_name, const char *name, bool acks)
{
	double clean = time_batch(clean_name, acks, NULL);
	double cost = time_batch(name, acks, "frame lose code=3d nth=98") - clean;

	report_target(name, "Costs 100 ms", cost <= 100, "%.0f ms", cost);
}

void bench_loss(void)
{
	judge_loss("100 scattered N16", "The 98th of 100 frames lost", true);
	judge_loss("100 scattered N16, acks off", "The 98th of 100 frames lost, acks off", false);
}

void bench_noise(void)
{
	static struct numbers numbers = {
		SCATTERED("1000 scattered N16, 1% of frames lost"),
		.work.runs = { 5, 1, 1 },
		.fault = "frame lose rate=0.01",
	};

	judge_line_share(run(&numbers), 70);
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
		.work.runs = { [DRIVER] = 5, [STOP_AND_WAIT] = 5 },
		.work.repeats = SINGLE_WRITES,
		.work.send = send_singly,
		.count = SINGLE_WRITES,
		.group = 1,
	};

	judge_against_stop_and_wait(run(&numbers), 1.15);
}

#define SINGLY(title) \
	.work.name = title, .work.runs = { 3, 3 }, .count = SINGLE_WRITES, .group = 1, \
	.pacing = "single"

void bench_pacing(void)
{
	static struct numbers acked = {
		SINGLY("200 N16, `pacing` single"),
		.work.wire_bytes = SINGLE_WRITES * (N16_FRAME_BYTES + ACK_BYTES),
	};
	static struct numbers read_back = {
		SINGLY("200 N16, `pacing` single, acks off"),
		.work.wire_bytes = SINGLE_WRITES * (N16_FRAME_BYTES + READ_BACK_BYTES),
		.work.config.sim = "--acks off",
		.without_acks = true,
	};

	judge_against_stop_and_wait(run(&acked), 1.1);
	judge_against_stop_and_wait(run(&read_back), 1.1);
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
		.work.runs = { [DRIVER] = 5, [HAND_MERGED] = 5 },
		.work.send = send_async,
		.count = ITEMS_MAX,
	};
	struct work *work = run(&numbers);
	bool never_waits = posts_to_a_stopped_line();

	report_target(work->name, "No wait for the wire", never_waits,
		      "%.0f us a call, and %s with the line stopped",
		      median(&posting_ms) * 1000 / ITEMS_MAX, never_waits ? "all return" : "waits");
	report_target(work->name, "the last lands in 30 ms", median(&landing_ms) <= 30,
		      "%.1f ms", median(&landing_ms));
}

static void run_stall(struct numbers *numbers, const char *name, enum stall stall)
{
	struct result *results = numbers->work.results;

	*numbers = (struct numbers){
		.work.name = name,
		.work.config.sim = "--rx-buffer 256 --page-stall 400",
		.work.wire_bytes = 300 * N16_FRAME_BYTES,
		.work.runs = { 3, stall == STALL_UNANNOUNCED ? 3 : 1, 1 },
		.count = 300,
		.group = 1,
		.stall = stall,
	};
	run(numbers);
	report_target(name, "None lost", !percentile(&results[DRIVER].lost, 100),
		      "%.0f lost (unpaced: %.0f)", percentile(&results[DRIVER].lost, 100),
		      median(&results[UNPACED].lost));
}

/* The driver can foresee a stall after its own page change, but not one that the user causes. */
void bench_stall(void)
{
	static struct numbers numbers;
	struct work *work = &numbers.work;

	run_stall(&numbers, "Page change that stalls, then 300 N16", STALL_ON_PAGE);
	run_stall(&numbers, "300 N16 into an unannounced 400 ms stall", STALL_UNANNOUNCED);
	report_target(work->name, "faster than stop-and-wait",
		      work_ms(work, DRIVER) < work_ms(work, STOP_AND_WAIT), "%.0f ms against %.0f",
		      work_ms(work, DRIVER), work_ms(work, STOP_AND_WAIT));
}
