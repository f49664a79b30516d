// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writers and readers share a line on which one item in a hundred goes wrong,
 * and check all that the driver tells them against a model.
 * SMARTLCD_SOAK_OPS sets the operations for each wiring, and SMARTLCD_SEED the seed.
 */
#include <pthread.h>
#include <stdatomic.h>

#include "lib/faults.h"
#include "lib/wirings.h"

#define WRITERS		8
#define READERS		2
#define VARIABLES	128	/* number i belongs to writer i % WRITERS */
#define MAX_BATCH	6
#define TRIGGER		0x084000
#define TRIGGERS	12000
#define GRAPH		0x060000
#define POINTS		4
#define PROGRESS_EVERY	10000

enum figure {
	OPERATIONS, FAILED, CONFIRMATIONS, READINGS, DAMAGED, WRONG_VALUES, FALSE_CONFIRMATIONS,
	REPEATS, BAD_ERRORS, FIGURES
};

/* A variable holds one of the versions from its last confirmed to its last issued. */
static struct {
	atomic_uint confirmed, issued;
} model[VARIABLES];

static atomic_uint figures[FIGURES], triggers_used, trigger_sends[TRIGGERS];
static unsigned int operations;
static int seed;
static bool crc;

struct worker {
	pthread_t thread;
	struct sim sim;
	unsigned int index;
	int fd;
	int16_t last_point;
	unsigned short random[3];
};

static unsigned int below(struct worker *worker, unsigned int limit)
{
	return nrand48(worker->random) % limit;
}

/* Half are adjacent N16, whose neighbours belong to other writers. */
static uint32_t address_of(unsigned int id)
{
	if (id < 64)
		return 0x080000 + 2 * id;
	return id < 96 ? 0x020000 + 4 * (id - 64) : 0x030000 + 8 * (id - 96);
}

/* Every byte is 0x40 to 0x7f, which tells a damaged value from a misplaced or an old one. */
static int64_t value_of(unsigned int id, unsigned int version)
{
	uint64_t hash = ((uint64_t)id << 32 | version) * 0x9e3779b97f4a7c15ULL;
	int bits = id < 64 ? 16 : id < 96 ? 32 : 64;

	hash = (hash ^ hash >> 31) * 0xbf58476d1ce4e5b9ULL;
	return ((hash & 0x3f3f3f3f3f3f3f3fULL) | 0x4040404040404040ULL) >> (64 - bits);
}

/*
 * Without a CRC, a frame that is cut short can be completed by what follows it.
 * Its values are then bytes of that, and nobody can tell.
 */
static bool is_damaged(unsigned int id, int64_t value)
{
	uint64_t top_bits = (value_of(id, 0) & 0x4040404040404040ULL) * 3;

	return !crc && value && (value & top_bits) != (value_of(id, 0) & top_bits);
}

static void check_value(unsigned int id, int64_t value, unsigned int oldest, enum figure wrong)
{
	unsigned int newest = model[id].issued;

	for (unsigned int version = oldest; version <= newest; version++)
		if (value == value_of(id, version))
			return;
	if (figures[is_damaged(id, value) ? DAMAGED : wrong]++ < 10)
		printf("# %#x %s %#llx, which is none of its versions %u to %u\n", address_of(id),
		       wrong == WRONG_VALUES ? "read" : "held", (long long)value, oldest, newest);
}

static int write_values(struct worker *worker, unsigned int count, bool async)
{
	unsigned int first = below(worker, VARIABLES / WRITERS), ids[MAX_BATCH];
	struct smartlcd_item items[MAX_BATCH] = {};
	int err;

	for (unsigned int i = 0; i < count; i++) {
		ids[i] = ((first + 3 * i) * WRITERS + worker->index) % VARIABLES;
		items[i].address = address_of(ids[i]);
		items[i].value = value_of(ids[i], ++model[ids[i]].issued);
	}
	err = lcd_write(worker->fd, items, count, async ? SMARTLCD_BATCH_ASYNC : 0);
	if (async && !err && fsync(worker->fd))
		err = -errno;

	for (unsigned int i = 0; i < count; i++) {
		unsigned int id = ids[i];

		if (err && items[i].status != SMARTLCD_STATUS_CONFIRMED)
			continue;
		figures[CONFIRMATIONS]++;
		model[id].confirmed = model[id].issued;
		check_value(id, sim_number(&worker->sim, "read %u", address_of(id)),
			    model[id].confirmed, FALSE_CONFIRMATIONS);
	}
	return err;
}

/* Each goes to the next address, so that a lost one cannot hide a repeated one. */
static int write_trigger(struct worker *worker)
{
	unsigned int slot = triggers_used++ % TRIGGERS;
	struct smartlcd_item item = {
		.address = TRIGGER + 2 * slot,
		.flags = SMARTLCD_ITEM_VOLATILE,
		.value = 0x4000 + ++trigger_sends[slot],
	};
	int err = lcd_write(worker->fd, &item, 1, 0);

	if (item.status == SMARTLCD_STATUS_NOT_SENT)
		trigger_sends[slot]--;
	if (item.status == SMARTLCD_STATUS_CONFIRMED) {
		figures[CONFIRMATIONS]++;
		figures[FALSE_CONFIRMATIONS] +=
			sim_number(&worker->sim, "read %u", item.address) != item.value;
	}
	return err;
}

static int append_point(struct worker *worker)
{
	int16_t point = worker->last_point = worker->last_point % 30000 + 1;
	struct smartlcd_item item = {
		.address = GRAPH + 0x100 * worker->index,
		.flags = SMARTLCD_ITEM_APPEND,
		.value = POINTS,
		.data = lcd_ptr(&point),
		.len = sizeof(point),
	};
	int err = lcd_write(worker->fd, &item, 1, 0), points[POINTS] = {};

	if (sscanf(sim_text(&worker->sim, "read %u %d", item.address, POINTS), "%d %d %d %d",
		   &points[0], &points[1], &points[2], &points[3]) != POINTS)
		return -EPROTO;
	for (int i = 1; i < POINTS; i++)
		figures[REPEATS] += points[i] && points[i] == points[i - 1];
	if (item.status == SMARTLCD_STATUS_CONFIRMED) {
		figures[CONFIRMATIONS]++;
		figures[FALSE_CONFIRMATIONS] += points[POINTS - 1] != point;
	}
	return err;
}

static int read_values(struct worker *worker, unsigned int count)
{
	unsigned int ids[MAX_BATCH], oldest[MAX_BATCH];
	struct smartlcd_item items[MAX_BATCH] = {};
	int err;

	for (unsigned int i = 0; i < count; i++) {
		ids[i] = (i && below(worker, 2) ? ids[i - 1] + 1 : below(worker, VARIABLES));
		ids[i] %= VARIABLES;
		oldest[i] = model[ids[i]].confirmed;
		items[i].address = address_of(ids[i]);
	}
	err = lcd_read(worker->fd, items, count);
	for (unsigned int i = 0; i < count; i++) {
		if (err && items[i].status != SMARTLCD_STATUS_CONFIRMED)
			continue;
		figures[READINGS]++;
		check_value(ids[i], items[i].value, oldest[i], WRONG_VALUES);
	}
	return err;
}

static int operate(struct worker *worker)
{
	unsigned int count = below(worker, 2) ? 1 : 1 + below(worker, MAX_BATCH);
	unsigned int choice = below(worker, 10);

	if (worker->index >= WRITERS)
		return read_values(worker, count);
	if (choice == 0)
		return write_trigger(worker);
	if (choice == 1)
		return append_point(worker);
	return write_values(worker, count, choice < 4);
}

static void report_figures(void)
{
	printf("# %u operations, %u failed; %u confirmations, %u false; ", figures[OPERATIONS],
	       figures[FAILED], figures[CONFIRMATIONS], figures[FALSE_CONFIRMATIONS]);
	printf("%u values read, %u wrong; %u damaged; %u repeats\n", figures[READINGS],
	       figures[WRONG_VALUES], figures[DAMAGED], figures[REPEATS]);
	fflush(stdout);
}

static void *work(void *arg)
{
	static atomic_uint begun;

	while (begun++ < operations) {
		int err = operate(arg);

		if (++figures[OPERATIONS] % PROGRESS_EVERY == 0)
			report_figures();
		figures[FAILED] += !!err;
		if (err && !is_silence(err) && err != -EIO && err != -EREMOTEIO) {
			printf("# an operation gave: %s\n", strerror(-err));
			figures[BAD_ERRORS]++;
		}
		/* Do not use up the operations on a link that is down. */
		if (err == -ENOLINK)
			usleep(200000);
	}
	return NULL;
}

FIXTURE_SETUP(wiring)
{
	static const char * const kinds[] = { "lose", "late ms=50", "cut", "corrupt" };
	struct smartlcd_item items[VARIABLES] = {};
	struct lcd *lcd = &self->lcd;
	int kind_count;

	operations = atoi(getenv("SMARTLCD_SOAK_OPS") ?: "400");
	seed = atoi(getenv("SMARTLCD_SEED") ?: "1");
	LCD_SETUP(lcd, .sim = variant->sim);
	for (int id = 0; id < VARIABLES; id++) {
		items[id].address = address_of(id);
		items[id].value = value_of(id, 0);
	}
	ASSERT_EQ(0, lcd_write(lcd->fd, items, VARIABLES, 0));

	crc = sim_is(&lcd->sim, "framing", "crc");
	kind_count = crc ? 4 : 3;
	for (int i = 0; i < kind_count; i++) {
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault any %s rate=%f seed=%d", kinds[i],
				    0.01 / kind_count, seed));
	}
	ASSERT_EQ(0, lcd_expect_faults(lcd, SHORT_TIMEOUT_MS));
}

FIXTURE_TEARDOWN(wiring)
{
	LCD_TEARDOWN(&self->lcd);
}

static void check_what_is_left(struct sim *sim)
{
	const char *counts = sim_text(sim, "writes %u %d", TRIGGER, TRIGGERS);

	for (int slot = 0; slot < TRIGGERS; slot++) {
		char *end;

		figures[REPEATS] += strtoul(counts, &end, 10) > trigger_sends[slot];
		figures[BAD_ERRORS] += end == counts;
		counts = end;
	}
	for (int id = 0; id < VARIABLES; id++)
		check_value(id, sim_number(sim, "read %u", address_of(id)), model[id].confirmed,
			    FALSE_CONFIRMATIONS);
}

TEST_F_TIMEOUT(wiring, agrees_with_the_model, 14000)
{
	static struct worker workers[WRITERS + READERS];
	long long start = now_ms(), faults;
	struct lcd *lcd = &self->lcd;

	for (unsigned int i = 0; i < WRITERS + READERS; i++) {
		struct worker *worker = &workers[i];

		*worker = (struct worker){
			.index = i,
			.fd = lcd_open(lcd, i < WRITERS ? O_WRONLY : O_RDONLY),
			.random = { 0x330e, i, seed },
		};
		ASSERT_EQ(0, sim_connect(&worker->sim, &lcd->sim));
		ASSERT_EQ(0, pthread_create(&worker->thread, NULL, work, worker));
	}
	for (unsigned int i = 0; i < WRITERS + READERS; i++)
		pthread_join(workers[i].thread, NULL);
	ASSERT_EQ(0, sim_do(&lcd->sim, "fault clear"));
	ASSERT_EQ(0, lcd_recover(lcd));
	check_what_is_left(&lcd->sim);

	faults = sim_number(&lcd->sim, "get faults");
	printf("# %lld s, %lld frames, %lld faults, %lld retries\n", (now_ms() - start) / 1000,
	       sim_number(&lcd->sim, "get frames"), faults, lcd_number(lcd, "stats/retries"));
	report_figures();

	EXPECT_TRUE(!figures[FALSE_CONFIRMATIONS] && !figures[WRONG_VALUES] && !figures[REPEATS]);
	EXPECT_FALSE(figures[BAD_ERRORS]);
	EXPECT_TRUE(figures[DAMAGED] <= 2 + faults / 100);
	EXPECT_EQ(0, lcd_number(lcd, "stats/restores"));
	/* It must have been a test: of faults, and of calls that got through. */
	EXPECT_LT(0, faults);
	EXPECT_TRUE(figures[FAILED] < operations / 2 && figures[READINGS]);
}

TEST_HARNESS_MAIN
