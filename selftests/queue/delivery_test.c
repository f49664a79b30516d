// SPDX-License-Identifier: GPL-2.0-only
/* Order, barriers, waiting for asynchronous writes, and a full queue. */
#include <pthread.h>
#include <stdatomic.h>

#include "lib/callers.h"
#include "lib/delivery.h"

#define CHUNK		250
/* Far more than the queue holds, and below the addresses of the driver's fences. */
#define FLOOD		(100 * CHUNK)

static struct smartlcd_item items[FLOOD];

/* A call that blocks, made by a thread of its own. */
struct call {
	long long (*run)(int fd);
	int fd;
	long long result;
	atomic_int tid;
	atomic_bool returned;
	pthread_t thread;
};

static void *make_call(void *arg)
{
	struct call *call = arg;

	call->tid = gettid();
	call->result = call->run(call->fd);
	call->returned = true;
	return NULL;
}

/* Starts the call, and says whether it went to sleep instead of returning. */
static bool blocks(struct call *call)
{
	long long deadline = now_ms() + WAIT_MS;

	if (pthread_create(&call->thread, NULL, make_call, call))
		return false;
	while (!call->tid && pause_until(deadline))
		continue;
	return !wait_until_asleep(call->tid) && !call->returned;
}

static long long result_of(struct call *call)
{
	pthread_join(call->thread, NULL);
	return call->result;
}

static long long read_number(int fd)
{
	return lcd_get(fd, N16_AT(0));
}

static long long write_number(int fd)
{
	return lcd_set(fd, N16_AT(0), 1);
}

static long long turn_page(int fd)
{
	return lcd_set_u32(fd, SMARTLCD_IOC_SET_PAGE, 3);
}

static long long wait_for_writes(int fd)
{
	return lcd_fsync(fd);
}

static long long post_last_chunk(int fd)
{
	return lcd_write(fd, items + FLOOD - CHUNK, CHUNK, SMARTLCD_BATCH_ASYNC);
}

TEST_F(panel, last_write_to_an_address_wins)
{
	struct call older = { .run = write_number, .fd = self->first };

	items_count_up(items, 5, N16_AT(0), 0, 10);
	ASSERT_EQ(0, lcd_write(self->first, items, 5, 0));
	EXPECT_PANEL("14", "read %u", N16_AT(0));
	traffic_take(&self->lcd);

	/* Its caller is promised that the panel had a synchronous value, so it is not replaced. */
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_TRUE(blocks(&older));
	ASSERT_EQ(0, lcd_post(self->second, N16_AT(0), 2, 0));
	RELEASE_AND_SYNC();
	EXPECT_EQ(0, result_of(&older));
	EXPECT_TRAFFIC("3d:080000=1 3d:080000=2", 24);
}

/* Fairness alone would let the second caller go first. */
TEST_F(panel, read_sees_another_callers_queued_write)
{
	struct call reader = { .run = read_number, .fd = self->second };

	items_count_up(items, 200, N16_AT(398), -4, 1);
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_write(self->first, items, 200, SMARTLCD_BATCH_ASYNC));
	ASSERT_TRUE(blocks(&reader));
	RELEASE_AND_SYNC();
	EXPECT_EQ(200, result_of(&reader));
}

TEST_F(panel, fill_keeps_its_place_among_other_callers_writes)
{
	struct smartlcd_fill fill = { .item = { .address = N16_AT(0), .value = 9 }, .count = 400 };

	items_count_up(items, 200, N16_AT(0), 4, 100);
	ASSERT_EQ(0, lcd_write(self->first, items, 200, SMARTLCD_BATCH_ASYNC));
	ASSERT_EQ(0, lcd_ioctl(self->second, SMARTLCD_IOC_FILL, &fill));
	ASSERT_EQ(0, lcd_fsync(self->first));
	for (int i = 0; i < 200; i++)
		items[i].value = 9;
	EXPECT_EQ(0, items_missing(&self->lcd, items, 200));
}

TEST_F(panel, command_is_a_barrier_for_its_caller)
{
	struct call page = { .run = turn_page, .fd = self->first };

	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 1, 0));
	ASSERT_TRUE(blocks(&page));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 2, 0));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(1), 3, 0));
	RELEASE_AND_SYNC();
	EXPECT_EQ(0, result_of(&page));
	EXPECT_TRAFFIC("3d:080000=1 70 82:080000x2", 12 + 8 + 15);
}

TEST_F(panel, all_of_sysfs_is_one_caller)
{
	const struct traffic *traffic;

	items_count_up(items, 20, N16_AT(0), 4, 1);
	for (int i = 0; i < 20; i++) {
		uint32_t address = items[i].address;

		ASSERT_EQ(0, lcd_echo(&self->lcd, "new_vp", "v%d %#x async", i, address));
	}
	/* Slow enough that the writes are still queued when the page is asked for. */
	ASSERT_EQ(0, lcd_echo(&self->lcd, "window", "0"));
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "set latency 10"));
	for (int i = 0; i < 20; i++) {
		char file[16];

		snprintf(file, sizeof(file), "vp/v%d", i);
		ASSERT_EQ(0, lcd_echo(&self->lcd, file, "%d", i + 1));
	}
	ASSERT_EQ(0, lcd_echo(&self->lcd, "panel/page", "2"));
	traffic = traffic_take(&self->lcd);
	ASSERT_EQ(21U, traffic->count);
	EXPECT_EQ(0x70U, traffic->frames[20].code);
}

TEST_F(panel, fsync_waits_for_its_own_writes)
{
	struct call sync = { .run = wait_for_writes, .fd = self->first };

	items_count_up(items, 50, N16_AT(0), 4, 1);
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	ASSERT_EQ(0, lcd_write(self->first, items, 50, SMARTLCD_BATCH_ASYNC));
	EXPECT_EQ(SMARTLCD_STATUS_QUEUED, items[0].status);
	EXPECT_EQ(0, lcd_fsync(self->second));
	ASSERT_TRUE(blocks(&sync));
	ASSERT_EQ(0, traffic_release(&self->lcd));
	EXPECT_EQ(0, result_of(&sync));
	EXPECT_EQ(0, items_missing(&self->lcd, items, 50));
}

TEST_F(panel, asynchronous_failure_is_reported_once)
{
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "fault frame nak code=44 rate=1"));
	ASSERT_EQ(0, lcd_post(self->first, N32_AT(0), 1, 0));
	ASSERT_EQ(0, lcd_post(self->first, N16_AT(0), 2, 0));
	ASSERT_EQ(0, lcd_post(self->second, N16_AT(5), 3, 0));
	EXPECT_EQ(-EREMOTEIO, lcd_fsync(self->first));
	EXPECT_EQ(0, lcd_fsync(self->first));
	EXPECT_EQ(0, lcd_fsync(self->second));
	EXPECT_EQ(-EREMOTEIO, lcd_echo(&self->lcd, "sync", "1"));
	EXPECT_EQ(0, lcd_echo(&self->lcd, "sync", "1"));
	EXPECT_PANEL("2 0 0 0 0 3", "read %u 6", N16_AT(0));

	ASSERT_EQ(0, lcd_echo(&self->lcd, "new_vp", "wide %#x async", N32_AT(0)));
	EXPECT_EQ(0, lcd_echo(&self->lcd, "vp/wide", "4"));
	EXPECT_EQ(-EREMOTEIO, lcd_echo(&self->lcd, "sync", "1"));
	EXPECT_EQ(0, lcd_fsync(self->first));
}

TEST_F_TIMEOUT(panel, full_queue_refuses_or_blocks_and_drops_nothing, 120)
{
	struct call writer = { .run = post_last_chunk, .fd = self->first };
	struct smartlcd_item *refused = items;
	int err, queued;

	items_count_up(items, FLOOD, N16_AT(0), 2, 1);
	ASSERT_EQ(0, fcntl(self->first, F_SETFL, O_NONBLOCK));
	EXPECT_EQ(POLLOUT, lcd_poll(self->first, POLLOUT, 0));
	ASSERT_EQ(0, traffic_hold(&self->lcd));
	do {
		ASSERT_LT(refused - items, FLOOD - 2 * CHUNK);
		err = lcd_write(self->first, refused, CHUNK, SMARTLCD_BATCH_ASYNC);
		refused += err ? 0 : CHUNK;
	} while (!err);
	queued = refused - items;
	ASSERT_EQ(-EAGAIN, err);
	EXPECT_LE(SMARTLCD_MAX_ITEMS, queued);
	EXPECT_EQ(SMARTLCD_STATUS_NOT_SENT, refused->status);
	EXPECT_EQ(0, lcd_poll(self->first, POLLOUT, 0));

	EXPECT_EQ(POLLOUT, lcd_poll(self->second, POLLOUT, 0));
	EXPECT_EQ(0, lcd_post(self->second, N32_AT(0), 1, 0));

	ASSERT_EQ(0, fcntl(self->first, F_SETFL, 0));
	ASSERT_TRUE(blocks(&writer));
	ASSERT_EQ(0, traffic_release(&self->lcd));
	EXPECT_EQ(POLLOUT, lcd_poll(self->first, POLLOUT, WAIT_MS));
	EXPECT_EQ(0, result_of(&writer));
	EXPECT_EQ(0, lcd_fsync(self->first));
	EXPECT_EQ(0, items_missing(&self->lcd, items, queued));
	EXPECT_EQ(CHUNK, items_missing(&self->lcd, refused, CHUNK));
	EXPECT_EQ(0, items_missing(&self->lcd, items + FLOOD - CHUNK, CHUNK));
}

/* Returns how many bytes the panel received before the N32 write, or -1. */
static int bytes_before_n32(const struct traffic *traffic)
{
	for (unsigned int i = 0; i < traffic->count; i++)
		if (traffic->frames[i].code == 0x44)
			return traffic->frames[i].offset;
	return -1;
}

/* The panel is busy until both are queued, so at most a window has gone ahead. */
TEST_F(panel, small_write_passes_a_big_batch_or_a_bitmap)
{
	static char picture[8192];
	struct smartlcd_item bitmap = {
		.address = BITMAP_BASE, .data = lcd_ptr(picture), .len = sizeof(picture),
	};
	const struct {
		struct smartlcd_item *items;
		unsigned int count;
	} bulk[] = { { items, 500 }, { items + 500, 4000 }, { &bitmap, 1 } };
	int window = lcd_number(&self->lcd, "window");

	memset(picture, 0x5a, sizeof(picture));
	items_count_up(items, 500, N16_AT(0), 4, 1);
	items_count_up(items + 500, 4000, N16_AT(0), 2, 1);
	for (size_t i = 0; i < ARRAY_SIZE(bulk); i++) {
		const struct traffic *traffic;

		ASSERT_EQ(0, sim_do(&self->lcd.sim, "set busy on"));
		ASSERT_EQ(0, lcd_write(self->first, bulk[i].items, bulk[i].count,
				       SMARTLCD_BATCH_ASYNC));
		ASSERT_EQ(0, lcd_post(self->second, N32_AT(0), 1, 0));
		ASSERT_EQ(0, sim_do(&self->lcd.sim, "set busy off"));
		ASSERT_EQ(0, lcd_echo(&self->lcd, "sync", "1"));
		traffic = traffic_take(&self->lcd);
		EXPECT_LE(6000U, traffic->bytes);
		EXPECT_LE(0, bytes_before_n32(traffic));
		EXPECT_GE(window + N16_FRAME_BYTES, bytes_before_n32(traffic));
	}
}

TEST_HARNESS_MAIN
