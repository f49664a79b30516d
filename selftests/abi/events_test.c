// SPDX-License-Identifier: GPL-2.0-only
/* read() and poll() on the character device. */
#include <signal.h>
#include <sys/time.h>

#include "lib/fixtures.h"
#include "lib/vectors.h"

#define DOWN	SMARTLCD_FLAG_DOWN

static const struct {
	const char *vector;
	struct smartlcd_event event;
} reports[] = {
	{ "touch down", { .type = SMARTLCD_EVENT_TOUCH, DOWN, .touch = { 170, 480 } } },
	{ "touch release", { .type = SMARTLCD_EVENT_TOUCH, .touch = { 150, 180 } } },
	{ "key down", { .type = SMARTLCD_EVENT_KEY, DOWN, .key = { 1, 2 } } },
	{ "key up", { .type = SMARTLCD_EVENT_KEY, .key = { 1, 2 } } },
	{ "N16 0x080000", { .type = SMARTLCD_EVENT_VP,
			    .vp = { 0x080000, SMARTLCD_VP_N16, .value = -10 } } },
	{ "N64 0x030000", { .type = SMARTLCD_EVENT_VP,
			    .vp = { 0x030000, SMARTLCD_VP_N64, .value = 1 } } },
	{ "string 0x000080", { .type = SMARTLCD_EVENT_VP,
			       .vp = { 0x000080, SMARTLCD_VP_STRING, 2, .text = "ok" } } },
	{ "timer 0", { .type = SMARTLCD_EVENT_VP, .vp = { 0x02ffe0, .type = SMARTLCD_VP_N32 } } },
};

/* Whole records are compared, so the unused bytes must be zero. */
static void check_reports(struct __test_metadata *_metadata)
{
	struct smartlcd_event event, expected;
	uint32_t seq = 0;

	for (size_t i = 0; i < ARRAY_SIZE(reports); i++) {
		long long before = now_ms();

		ASSERT_EQ(0, vector_send(&lcd, reports[i].vector));
		ASSERT_EQ(0, lcd_next_event(lcd.fd, &event, WAIT_MS));
		EXPECT_LE(before, (long long)(event.timestamp_ns / 1000000));
		EXPECT_GE(now_ms(), (long long)(event.timestamp_ns / 1000000));

		seq = i ? seq + 1 : event.seq;
		memcpy(&expected, &reports[i].event, sizeof(expected));
		expected.timestamp_ns = event.timestamp_ns;
		expected.seq = seq;
		EXPECT_EQ(0, memcmp(&expected, &event, sizeof(event)))
			TH_LOG("%s", reports[i].vector);
	}
	EXPECT_SILENCE();
}

TEST_F(topway, vectors_basic)
{
	check_reports(_metadata);
}

TEST_F(custom, vectors_length)
{
	LCD_SETUP(&lcd, .sim = "--framing length", .framing = SMARTLCD_FRAMING_LENGTH);
	check_reports(_metadata);
}

TEST_F(custom, vectors_crc)
{
	LCD_SETUP(&lcd, .sim = "--framing crc", .framing = SMARTLCD_FRAMING_CRC);
	check_reports(_metadata);
}

TEST_F(topway, payloads_that_look_like_framing)
{
	struct smartlcd_event event;

	SIM("send aa7700020000cc33c33ccc33c33c");
	WAIT_EVENT(VP, &event);
	EXPECT_EQ((int32_t)0xcc33c33c, event.vp.value);
	SIM("send aa733a3e213ecc33c33c");
	WAIT_EVENT(TOUCH, &event);
	EXPECT_EQ(0x3a3e, event.touch.x);
	EXPECT_EQ(0x213e, event.touch.y);

	/* The panel may send one byte more than the host does. */
	SIM("send aa7700000080%s00cc33c33c", repeated('4', 2 * 128));
	WAIT_EVENT(VP, &event);
	EXPECT_EQ(128, event.vp.len);
	EXPECT_STREQ(repeated('D', 128), event.vp.text);
}

/* A long frame moves to a larger buffer as it arrives. */
TEST_F(topway, strings_of_every_length)
{
	struct smartlcd_event event;

	for (int len = 0; len <= SMARTLCD_MAX_STRING; len++) {
		SIM("send aa7700000080%s00cc33c33caa730001000%dcc33c33c", repeated('4', 2 * len),
		    len % 10);
		WAIT_EVENT(VP, &event);
		ASSERT_STREQ(repeated('D', len), event.vp.text);
		WAIT_EVENT(TOUCH, &event);
		ASSERT_EQ(len % 10, event.touch.y);
	}
}

/* A reply follows the events on the wire, so they have all been queued by then. */
static int send_touches(int first, int count)
{
	int err = 0;

	for (int x = first; x < first + count && !err; x++)
		err = sim_do(sim, "touch down %d 0", x);
	return err ?: CALL_GET(GET_PAGE);
}

TEST_F(topway, each_reader_has_a_queue)
{
	int early = lcd_open(&lcd, O_RDONLY), late;
	struct smartlcd_event mine[8], theirs[8];

	ASSERT_EQ(0, send_touches(0, 3));
	late = lcd_open(&lcd, O_RDONLY);
	ASSERT_EQ(0, send_touches(3, 2));

	ASSERT_EQ(5 * sizeof(*mine), read(lcd.fd, mine, sizeof(mine)));
	for (int i = 0; i < 5; i++)
		EXPECT_EQ(i, mine[i].touch.x);
	ASSERT_EQ(5 * sizeof(*mine), read(early, theirs, sizeof(theirs)));
	EXPECT_EQ(0, memcmp(mine, theirs, 5 * sizeof(*mine)));
	ASSERT_EQ(2 * sizeof(*mine), read(late, theirs, sizeof(theirs)));
	EXPECT_EQ(0, memcmp(mine + 3, theirs, 2 * sizeof(*mine)));
}

/* The next @count events are the touches from @first on, and there is no more. */
static void expect_touches(struct __test_metadata *_metadata, int fd, int first, int count)
{
	static struct smartlcd_event events[SMARTLCD_MAX_EVENTS + 1];

	ASSERT_EQ(count * sizeof(*events), read(fd, events, sizeof(events)));
	for (int i = 0; i < count; i++)
		ASSERT_EQ(first + i, events[i].touch.x);
}

TEST_F(topway, a_slow_reader_costs_the_others_nothing)
{
	struct smartlcd_event third, lost, expected = { .type = SMARTLCD_EVENT_LOST };
	int quick = lcd_open(&lcd, O_RDONLY), late;

	ASSERT_EQ(0, send_touches(0, 2));
	expect_touches(_metadata, quick, 0, 2);
	ASSERT_EQ(0, send_touches(2, 1));
	ASSERT_EQ(0, lcd_next_event(quick, &third, 0));
	late = lcd_open(&lcd, O_RDONLY);
	ASSERT_EQ(0, send_touches(3, SMARTLCD_MAX_EVENTS));

	EXPECT_FILE("3", "stats/events_lost");
	expect_touches(_metadata, quick, 3, SMARTLCD_MAX_EVENTS);
	close(quick);
	expect_touches(_metadata, late, 3, SMARTLCD_MAX_EVENTS);
	close(late);

	expected.timestamp_ns = third.timestamp_ns;
	expected.seq = third.seq;
	expected.lost.count = 3;
	ASSERT_EQ(0, lcd_next_event(lcd.fd, &lost, 0));
	EXPECT_EQ(0, memcmp(&expected, &lost, sizeof(lost)));
	expect_touches(_metadata, lcd.fd, 3, SMARTLCD_MAX_EVENTS);
}

TEST_F(topway, events_without_a_reader_are_not_kept)
{
	int reader;

	close(lcd.fd);
	lcd.fd = lcd_open(&lcd, O_WRONLY);
	ASSERT_EQ(0, send_touches(0, 3));
	reader = lcd_open(&lcd, O_RDONLY);
	ASSERT_EQ(0, send_touches(3, 2));
	expect_touches(_metadata, reader, 3, 2);
	EXPECT_FILE("0", "stats/events_lost");
}

TEST_F(topway, whole_records_only)
{
	struct smartlcd_event events[3];

	ASSERT_EQ(0, send_touches(0, 3));
	EXPECT_EQ(-1, read(lcd.fd, events, sizeof(*events) - 1));
	EXPECT_EQ(EINVAL, errno);
	ASSERT_EQ(sizeof(*events), read(lcd.fd, events, 2 * sizeof(*events) - 1));
	EXPECT_EQ(0, events[0].touch.x);
	ASSERT_EQ(2 * sizeof(*events), read(lcd.fd, events, sizeof(events)));
	EXPECT_EQ(2, events[1].touch.x);
	EXPECT_EQ(-1, lseek(lcd.fd, 0, SEEK_SET));
	EXPECT_EQ(ESPIPE, errno);
}

TEST_F(topway, nonblocking)
{
	int fd = lcd_open(&lcd, O_RDWR | O_NONBLOCK);
	struct smartlcd_event event;

	EXPECT_EQ(POLLOUT, lcd_poll(fd, POLLIN | POLLOUT, 0));
	EXPECT_EQ(-1, read(fd, &event, sizeof(event)));
	EXPECT_EQ(EAGAIN, errno);
	SIM("key down 0 1");
	EXPECT_EQ(POLLIN | POLLRDNORM, lcd_poll(fd, POLLIN | POLLRDNORM, WAIT_MS));
	EXPECT_EQ(sizeof(event), read(fd, &event, sizeof(event)));
	EXPECT_EQ(0, lcd_poll(fd, POLLIN, 0));
	/* A synchronous call still waits for the panel. */
	EXPECT_EQ(0, lcd_set(fd, 0x080000, 4));
	EXPECT_SIM("4", "read 0x080000");
}

static void interrupt(int signal)
{
	(void)signal;
}

TEST_F(topway, blocking_read_waits)
{
	struct itimerval often = { { 0, 50000 }, { 0, 50000 } }, never = {};
	struct sigaction action = { .sa_handler = interrupt };
	struct smartlcd_event event;

	ASSERT_EQ(0, sigaction(SIGALRM, &action, NULL));
	ASSERT_EQ(0, setitimer(ITIMER_REAL, &often, NULL));
	EXPECT_EQ(-1, read(lcd.fd, &event, sizeof(event)));
	EXPECT_EQ(EINTR, errno);
	ASSERT_EQ(0, setitimer(ITIMER_REAL, &never, NULL));

	SIM("ticker 50 2");
	ASSERT_EQ(sizeof(event), read(lcd.fd, &event, sizeof(event)));
	ASSERT_EQ(sizeof(event), read(lcd.fd, &event, sizeof(event)));
	EXPECT_EQ(1, event.touch.x);
}

TEST_F(topway, page_changes_from_either_end)
{
	struct smartlcd_event event;

	ASSERT_EQ(0, CALL_U32(SET_PAGE, 3));
	WAIT_EVENT(PAGE, &event);
	EXPECT_EQ(3, event.page.page);
	SIM("page 12");
	ECHO_TO("heartbeat_ms", "20");
	WAIT_EVENT(PAGE, &event);
	EXPECT_EQ(12, event.page.page);

	/* A page that stays is not news. */
	SIM_WAIT("frames 32 >= %lld", sim_number(sim, "frames 32") + 3);
	EXPECT_EQ(0, lcd_poll(lcd.fd, POLLIN, 0));
}

TEST_HARNESS_MAIN
