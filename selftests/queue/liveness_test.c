// SPDX-License-Identifier: GPL-2.0-only
/*
 * Under load, nobody starves. The bounds are in bytes that reached the panel,
 * since a slow machine stretches times but adds no bytes.
 */
#include "lib/faults.h"
#include "lib/job.h"
#include "lib/shapes.h"
#include "lib/traffic.h"

#define WIRE_BYTES(ms)	((ms) * 115200 / 10 / 1000)
#define N32_FRAME_BYTES	14
#define SENTINEL	0x08e100

static struct smartlcd_item items[SMARTLCD_MAX_ITEMS];

#define REWRITTEN	200
/* Merging must serve nobody worse than a frame for each would. */
#define ROUND_BYTES	(REWRITTEN * N32_FRAME_BYTES)

FIXTURE(rewriting) {};

FIXTURE_VARIANT(rewriting) {
	int window;
};

FIXTURE_VARIANT_ADD(rewriting, window_0) { 0 };
FIXTURE_VARIANT_ADD(rewriting, window_512) { 512 };

FIXTURE_SETUP(rewriting)
{
	LCD_SETUP(&lcd, .paced = true);
	ECHO_TO("window", "%d", variant->window);
}

FIXTURE_TEARDOWN(rewriting)
{
	LCD_TEARDOWN(&lcd);
}

static int rewrite_all(void)
{
	static int round;

	items_count_up(items, REWRITTEN, N32_AT(0), 4, ++round);
	return lcd_write(lcd.fd, items, REWRITTEN, SMARTLCD_BATCH_ASYNC);
}

static int write_the_last(void)
{
	return lcd_set(lcd_open(&lcd, O_WRONLY), N32_AT(REWRITTEN - 1), 0x7e57ab1e);
}

/* The most bytes that went by without a frame with this code, or else for this N32. */
static unsigned int longest_gap(const struct traffic *traffic, unsigned int code, uint32_t address)
{
	unsigned int last = 0, longest = 0;

	for (unsigned int i = 0; i < traffic->count; i++) {
		const struct traffic_frame *frame = &traffic->frames[i];

		if (frame->offset - last > longest)
			longest = frame->offset - last;
		if (code ? frame->code == code : address - frame->address < 4 * frame->count)
			last = frame->offset;
	}
	return longest;
}

TEST_F(rewriting, reaches_every_address)
{
	static struct job flood = { rewrite_all, .endless = true };
	const struct traffic *traffic;
	int starved = 0;

	ASSERT_EQ(0, job_start(&flood));
	SIM_WAIT("get rx_bytes >= %d", 4 * ROUND_BYTES);
	traffic = traffic_take(&lcd);
	ASSERT_EQ(0, job_finish(&flood));
	for (int i = 0; i < REWRITTEN; i++)
		starved += longest_gap(traffic, 0, N32_AT(i)) > ROUND_BYTES;
	EXPECT_EQ(0, starved);

	ASSERT_EQ(0, lcd_fsync(lcd.fd));
	for (int i = 0; i < REWRITTEN; i += REWRITTEN - 1)
		EXPECT_EQ(items[i].value, sim_number(sim, "read %u", N32_AT(i)));
}

TEST_F(rewriting, lets_another_caller_write)
{
	static struct job flood = { rewrite_all, .endless = true };
	static struct job other = { .call = write_the_last };
	const char *log, *found;

	ASSERT_EQ(0, job_start(&flood));
	SIM_WAIT("get vp_writes >= %d", 3 * REWRITTEN);
	SIM("set busy on");
	ASSERT_EQ(0, job_block(&other));
	SIM("clear");
	SIM("set busy off");
	ASSERT_EQ(0, job_finish(&other));
	ASSERT_EQ(0, job_finish(&flood));

	log = sim_text(sim, "log");
	found = strstr(log, "7e57ab1e");
	ASSERT_NE(NULL, found);
	EXPECT_GE(ROUND_BYTES, (found - log) / 2);
}

#define ROW_BYTES	16
#define ROW_STRIDE	32

static uint8_t picture[SMARTLCD_MAX_ITEMS * ROW_STRIDE];
static unsigned int item_count;

FIXTURE(bulk) {};

FIXTURE_VARIANT(bulk) {
	unsigned int count, len;
};

FIXTURE_VARIANT_ADD(bulk, one_bitmap) { 1, 16384 };
FIXTURE_VARIANT_ADD(bulk, rows_1024) { 1024, ROW_BYTES };
FIXTURE_VARIANT_ADD(bulk, rows_4096) { 4096, ROW_BYTES };

FIXTURE_SETUP(bulk)
{
	LCD_SETUP(&lcd, .timeout_ms = LONGEST_TIMEOUT_MS);
	item_count = variant->count;
	for (unsigned int i = 0; i < item_count; i++) {
		for (unsigned int at = 0; at < variant->len; at++)
			picture[i * ROW_STRIDE + at] = 1 + (i + at) % 127;
		items[i] = (struct smartlcd_item){
			.address = BITMAP_BASE + i * ROW_STRIDE,
			.data = lcd_ptr(picture + i * ROW_STRIDE),
			.len = variant->len,
		};
	}
}

FIXTURE_TEARDOWN(bulk)
{
	LCD_TEARDOWN(&lcd);
}

static int write_items(void)
{
	return lcd_write(lcd.fd, items, item_count, 0);
}

static int echo_a_number(void)
{
	return lcd_echo(&lcd, "vp/temp", "235");
}

/* Wait until the driver has sent more than @before. Returns the total, or a negative errno. */
static long long sent_beyond(long long before)
{
	long long deadline = now_ms() + WAIT_MS, sent;

	while ((sent = lcd_number(&lcd, "stats/tx_bytes")) == before)
		if (!pause_until(deadline))
			return -ETIMEDOUT;
	return sent;
}

/* The panel reads nothing until the echo has begun, which fixes its place among the bytes. */
TEST_F_TIMEOUT(bulk, lets_an_echo_pass, 300)
{
	static struct job batch = { .call = write_items }, echo = { .call = echo_a_number };
	long long before = lcd_number(&lcd, "stats/tx_bytes"), ahead, offset = -1;
	const struct traffic *traffic;

	NEW_VP("temp %#x", N16_AT(0));
	SIM("set busy on");
	ASSERT_EQ(0, job_start(&batch));
	ASSERT_LT(before, sent_beyond(before));
	ASSERT_EQ(0, job_block(&echo));
	ahead = lcd_number(&lcd, "stats/tx_bytes") - before;
	SIM("set busy off");
	ASSERT_EQ(0, job_finish(&echo));
	/* Each row takes a round trip, and on a slow guest all of them outlast one wait. */
	for (unsigned int rows = 256; rows <= item_count; rows += 256)
		SIM_WAIT("frames 4b >= %u", rows);
	ASSERT_EQ(0, job_finish(&batch));

	traffic = traffic_take(&lcd);
	for (unsigned int i = 0; i < traffic->count; i++)
		if (traffic->frames[i].code == 0x3d)
			offset = traffic->frames[i].offset;
	EXPECT_LE(0, offset);
	EXPECT_GE(WIRE_BYTES(75), offset - ahead);
	EXPECT_GE(lcd_number(&lcd, "window"), ahead);
	EXPECT_TRUE(panel_holds("vp", BITMAP_BASE, picture, sizeof(picture)));
}

static int read_items(void)
{
	items_count_up(items, ARRAY_SIZE(items), N16_AT(1), 2, 0);
	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		items[i].value = 0;
	return lcd_read(lcd.fd, items, ARRAY_SIZE(items));
}

/* The next long reply would confirm the echo too, but only once it had crossed the line. */
TEST_F(custom, echo_among_reads_has_its_own_fence)
{
	static struct job reads = { .call = read_items }, echo = { .call = echo_a_number };
	const struct traffic_frame *frame;
	const struct traffic *traffic;
	long long sent;

	/* At this rate the requests go out over seconds, so the echo falls among them. */
	LCD_SETUP(&lcd, .baud = 19200, .timeout_ms = LONGEST_TIMEOUT_MS);
	NEW_VP("temp %#x", N16_AT(0));
	SIM("set busy on");
	sent = lcd_number(&lcd, "stats/tx_bytes");
	ASSERT_EQ(0, job_start(&reads));
	ASSERT_LT(0, sent_beyond(sent));
	ASSERT_EQ(0, job_block(&echo));
	sent = lcd_number(&lcd, "stats/tx_bytes");
	ASSERT_LT(0, sent_beyond(sent_beyond(sent)));
	SIM("set busy off");
	ASSERT_EQ(0, job_finish(&echo));
	ASSERT_EQ(0, job_finish(&reads));

	traffic = traffic_take(&lcd);
	frame = traffic->frames;
	while (frame < traffic->frames + traffic->count && frame->code != 0x3d)
		frame++;
	ASSERT_LT(frame + 1, traffic->frames + traffic->count);
	EXPECT_EQ(frame->offset + N16_FRAME_BYTES + RUN_FRAME_BYTES, frame[1].offset);
}

#define BACKLOG		1500
#define PERIOD_MS	100

FIXTURE(backlog) {};

FIXTURE_VARIANT(backlog) {
	bool sentinel;
};

FIXTURE_VARIANT_ADD(backlog, no_sentinel) { false };
FIXTURE_VARIANT_ADD(backlog, sentinel) { true };

FIXTURE_SETUP(backlog)
{
	LCD_SETUP(&lcd, .sim = "--boot-time 0 --boot-handshake on", .paced = true);
	ASSERT_EQ(0, CALL_U32(SET_PAGE, 7));
	if (variant->sentinel)
		ECHO_TO("sentinel", "%#x", SENTINEL);
	items_count_up(items, BACKLOG, N16_AT(0), 4, 1);

	/* The operator turns the page only once the queue is busy. */
	RECOUNT();
	SIM("set busy on");
	ASSERT_EQ(0, lcd_write(lcd.fd, items, BACKLOG, SMARTLCD_BATCH_ASYNC));
	ECHO_TO("heartbeat_ms", "%d", PERIOD_MS);
	SIM("page 9");
}

FIXTURE_TEARDOWN(backlog)
{
	LCD_TEARDOWN(&lcd);
}

TEST_F(backlog, heartbeat_keeps_its_period)
{
	/* One that is due may find a full window ahead of it. */
	long long bound = WIRE_BYTES(PERIOD_MS) + 2 * lcd_number(&lcd, "window");
	struct smartlcd_event event;

	SIM("set busy off");
	ASSERT_EQ(0, lcd_fsync(lcd.fd));
	EXPECT_GE(bound, longest_gap(traffic_take(&lcd), 0x32, 0));
	do {
		WAIT_EVENT(PAGE, &event);
	} while (event.page.page == 7);
	EXPECT_EQ(9U, event.page.page);
}

TEST_F(backlog, reboot_restores_the_operators_page)
{
	SIM("reboot %d", BACKLOG * N16_FRAME_BYTES / 2);
	SIM("set busy off");
	SIM_WAIT("get boots = 1");
	ASSERT_EQ(0, lcd_expect_faults(&lcd, 500));
	SIM_WAIT("get page != 0");
	EXPECT_SIM("9", "get page");
	ASSERT_EQ(0, PATIENTLY(lcd_fsync(lcd.fd)));
	EXPECT_EQ(0, items_missing(&lcd, items, BACKLOG));
}

/* Each round trip takes most of a period, and only one is made at a time. */
TEST_F(custom, housekeeping_leaves_half_the_line)
{
	const unsigned int count = 40;
	unsigned int writes = 0, others = 0;
	const struct traffic *traffic;

	LCD_SETUP(&lcd, .sim = "--latency 16", .paced = true);
	ECHO_TO("window", "0");
	ECHO_TO("sentinel", "%#x", SENTINEL);
	ECHO_TO("heartbeat_ms", "20");
	SIM_WAIT("read %u != 0", SENTINEL);
	RECOUNT();
	items_count_up(items, count, N16_AT(0), 4, 1);
	ASSERT_EQ(0, lcd_write(lcd.fd, items, count, SMARTLCD_BATCH_ASYNC));
	SIM_WAIT("get vp_writes >= %u", count);
	EXPECT_EQ(0, items_missing(&lcd, items, count));

	traffic = traffic_take(&lcd);
	for (unsigned int i = 0; i < traffic->count && writes < count; i++) {
		if (traffic->frames[i].code == 0x3d)
			writes++;
		else if (writes)
			others++;
	}
	EXPECT_EQ(count, writes);
	EXPECT_LT(0U, others);
	EXPECT_GE(count, others);
}

#define PIXELS	100

static int draw_many(void)
{
	static struct smartlcd_shape pixels[PIXELS];

	for (int i = 0; i < PIXELS; i++)
		pixels[i] = SHAPE(PIXEL, .x0 = i, .fg = 0xffffff);
	return CALL_WITH(DRAW, draw, lcd_ptr(pixels), .count = PIXELS);
}

static int draw_from_another_file(void)
{
	struct smartlcd_shape pixel = SHAPE(PIXEL, .y0 = 9, .fg = 0x123456);
	struct smartlcd_draw draw = { lcd_ptr(&pixel), .count = 1 };

	return lcd_ioctl(lcd_open(&lcd, O_WRONLY), SMARTLCD_IOC_DRAW, &draw);
}

TEST_F(mseries, drawing_lets_another_caller_draw)
{
	static struct job many = { .call = draw_many }, one = { .call = draw_from_another_file };
	long long before = lcd_number(&lcd, "stats/tx_bytes");
	const char *log, *found;
	int ahead = 0;

	SIM("set busy on");
	ASSERT_EQ(0, job_start(&many));
	ASSERT_LT(before, sent_beyond(before));
	ASSERT_EQ(0, job_block(&one));
	SIM("set busy off");
	ASSERT_EQ(0, job_finish(&one));
	ASSERT_EQ(0, job_finish(&many));
	EXPECT_EQ(PIXELS, sim_number(sim, "count-pixels 0 0 %d 0 ffffff", PIXELS));

	log = sim_text(sim, "log code=33");
	found = strstr(log, "123456");
	ASSERT_NE(NULL, found);
	while (log < found)
		ahead += *log++ == ' ';
	/* The one that was on its way, and at most one more. */
	EXPECT_GE(2, ahead);
}

TEST_HARNESS_MAIN
