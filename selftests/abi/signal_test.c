// SPDX-License-Identifier: GPL-2.0-only
/* A signal never sends a command twice or leaves half a frame. */
#include <sys/time.h>

#include "lib/callers.h"
#include "lib/harness.h"
#include "lib/traffic.h"

#define N16	0x080000
#define BITMAP	0x040000

static volatile sig_atomic_t signals;

static void count_signal(int number)
{
	(void)number;
	signals++;
}

static int interrupt_every(int us, int flags)
{
	struct sigaction action = { .sa_handler = count_signal, .sa_flags = flags };
	struct itimerval timer = { .it_interval.tv_usec = us, .it_value.tv_usec = us };

	return sigaction(SIGALRM, &action, NULL) ?: setitimer(ITIMER_REAL, &timer, NULL);
}

FIXTURE(signal) {
	struct lcd lcd;
};

FIXTURE_SETUP(signal)
{
	LCD_SETUP(&self->lcd, .paced = true);
}

FIXTURE_TEARDOWN(signal)
{
	LCD_TEARDOWN(&self->lcd);
}

TEST_F(signal, handled_during_commands)
{
	struct lcd *lcd = &self->lcd;
	int file, done = 0;

	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "trigger %u volatile", N16));
	file = lcd_open_file(lcd, "vp/trigger", O_WRONLY);
	ASSERT_EQ(0, sim_do(&lcd->sim, "set latency 15"));
	for (int restart = 0; restart < 2; restart++) {
		ASSERT_EQ(0, interrupt_every(5000, restart ? SA_RESTART : 0));
		for (int i = 0; i < 10; i++) {
			int err = lcd_set(lcd->fd, N16, i);

			/* EINTR says that nothing was queued. */
			ASSERT_TRUE(!err || err == -EINTR);
			done += !err;
			done += write(file, "1", 1) == 1;
		}
		ASSERT_EQ(0, interrupt_every(0, 0));
	}
	EXPECT_LT(20, signals);
	EXPECT_LT(20, done);
	ASSERT_LE(0, lcd_get_u32(lcd->fd, SMARTLCD_IOC_GET_PAGE));
	EXPECT_EQ(done, sim_number(&lcd->sim, "writes %u", N16));
}

TEST_F(signal, ends_the_wait_for_an_event)
{
	struct smartlcd_event event;

	ASSERT_EQ(0, interrupt_every(20000, 0));
	EXPECT_EQ(-EINTR, read(self->lcd.fd, &event, sizeof(event)) < 0 ? -errno : 0);
	ASSERT_EQ(0, interrupt_every(0, 0));
}

static bool killed(pid_t child)
{
	int status;

	return !kill(child, SIGKILL) && waitpid(child, &status, 0) == child && WIFSIGNALED(status);
}

/* What is in flight outlives the call, and the memory that it shares with the rest. */
TEST_F(signal, fatal_in_a_batch)
{
	static struct smartlcd_item items[SMARTLCD_MAX_ITEMS];
	const struct smartlcd_item *last = items + ARRAY_SIZE(items) - 1;
	struct lcd *lcd = &self->lcd;
	pid_t child;

	items_count_up(items, ARRAY_SIZE(items), N16 + 4, 4, 1);
	child = fork();
	if (!child)
		_exit(lcd_write(lcd_open(lcd, O_WRONLY), items, ARRAY_SIZE(items), 0));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get rx_bytes > 700"));
	ASSERT_TRUE(killed(child));

	ASSERT_EQ(0, lcd_set(lcd->fd, N16, 5));
	EXPECT_EQ(5, sim_number(&lcd->sim, "read %u", N16));
	EXPECT_EQ(1, sim_number(&lcd->sim, "read %u", items[0].address));
	EXPECT_EQ(0, sim_number(&lcd->sim, "writes %u", last->address));
}

TEST_F(signal, fatal_in_a_bitmap)
{
	static uint8_t bits[SMARTLCD_MAX_BITMAP];
	struct lcd *lcd = &self->lcd;
	pid_t child;

	memset(bits, 0x5a, sizeof(bits));
	child = fork();
	if (!child)
		_exit(lcd_set_data(lcd_open(lcd, O_WRONLY), BITMAP, bits, sizeof(bits)));
	ASSERT_EQ(0, sim_wait(&lcd->sim, "get rx_bytes > 700"));
	ASSERT_TRUE(killed(child));

	/* A panel still counting pixels would swallow this, and the teardown sees stray bytes. */
	ASSERT_EQ(0, lcd_set(lcd->fd, N16, 5));
	EXPECT_EQ(5, sim_number(&lcd->sim, "read %u", N16));
	EXPECT_EQ(1, sim_number(&lcd->sim, "frames 3d"));
	EXPECT_EQ(1, sim_number(&lcd->sim, "writes %u", BITMAP));
}

TEST_F(signal, answer_to_a_killed_reader_goes_to_nobody)
{
	struct lcd *lcd = &self->lcd;
	pid_t child;

	ASSERT_EQ(0, sim_do(&lcd->sim, "write %u 1 2", N16));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set busy on"));
	child = fork();
	if (!child)
		_exit(lcd_get(lcd_open(lcd, O_RDONLY), N16));
	ASSERT_EQ(0, wait_until_asleep(child));
	ASSERT_TRUE(killed(child));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set busy off"));
	EXPECT_EQ(2, lcd_get(lcd->fd, N16 + 2));
}

TEST_HARNESS_MAIN
