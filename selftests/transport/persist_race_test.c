// SPDX-License-Identifier: GPL-2.0-only
/* Two ttys fight over one panel and are hung up at random, under every kind of caller. */
#include <stdatomic.h>

#include "lib/persist_fixture.h"

#define TAKEOVERS	200
#define FORGETS		25
#define LIMIT_S		360
#define SPARE		0x082000
/* So many takeovers keep their line until the link is up, or it is hung up. */
#define PATIENT_EVERY	8

struct rival {
	const char *path;
	pthread_t holder;
	pthread_t hanger;
};

static atomic_int takeovers, refusals, hangups, failure;
static atomic_bool over;

static void pause_randomly(unsigned int *seed, unsigned int most_us)
{
	usleep(rand_r(seed) % most_us);
}

/* The three ways in which a holder gives a line up. */
static void let_go(int tty, int its_lease, unsigned int how)
{
	int ldisc = N_TTY;

	if (how % 3 == 0)
		ioctl(tty, TIOCVHANGUP);
	else if (how % 3 == 1)
		ioctl(tty, TIOCSETD, &ldisc);
	close(its_lease);
	close(tty);
}

static void *hold(void *arg)
{
	const struct smartlcd_persist request = persist_request("", 0);
	struct rival *rival = arg;
	unsigned int seed = (uintptr_t)rival;
	struct smartlcd_info info;
	int tty, its_lease;

	while (!over) {
		tty = persist_open_bare(rival->path, 115200);
		if (tty < 0)
			continue;
		while ((its_lease = persist_connect(tty, &request)) == -EBUSY && !over) {
			refusals++;
			pause_randomly(&seed, 20000);
		}
		/* EIO, if the tty has been hung up. */
		if (its_lease < 0 && its_lease != -EIO && its_lease != -EBUSY)
			failure = its_lease;
		if (its_lease >= 0) {
			/* While this tty has the panel, the other cannot. */
			if (!ioctl(tty, SMARTLCD_IOC_GET_INFO, &info) &&
			    (info.index != lcd.index || strcmp(info.tty, rival->path + 5)))
				failure = -EXDEV;
			if (++takeovers % PATIENT_EVERY == 0)
				lcd_start(&lcd);
			pause_randomly(&seed, 40000);
		}
		let_go(tty, its_lease, its_lease < 0 ? 1 : rand_r(&seed));
	}
	return NULL;
}

/* It keeps pace with the holders, however slow the machine. */
static void *hang_up(void *arg)
{
	struct rival *rival = arg;
	unsigned int seed = (uintptr_t)rival + 1;
	int tty;

	while (!over) {
		pause_randomly(&seed, 60000);
		if (hangups > takeovers)
			continue;
		tty = open(rival->path, O_RDWR | O_NOCTTY | O_NONBLOCK);
		hangups += !ioctl(tty, TIOCVHANGUP);
		close(tty);
	}
	return NULL;
}

static void *keep_starting(void *arg __attribute__((unused)))
{
	while (!over) {
		int state = lcd_start(&lcd);

		if (state < 0 && state != -ENOLINK)
			failure = state;
		while (!over && !strcmp(lcd_text(&lcd, "state"), "up"))
			usleep(5000);
		usleep(5000);
	}
	return NULL;
}

TEST_F_TIMEOUT(persist, hangups_race_with_takeovers, LIMIT_S)
{
	struct callers callers = { .lenient = true };
	struct rival rivals[2];
	pthread_t starter;
	struct sim other;

	CREATE(.heartbeat_ms = 20, .timeout_ms = 200);
	ASSERT_EQ(0, sim_start(&other, "--pty --pace off"));
	ASSERT_EQ(0, callers_start(&callers, &lcd, CALLERS_ALL));
	HANG_UP();

	rivals[0].path = lcd.tty_path;
	rivals[1].path = other.tty;
	ASSERT_EQ(0, pthread_create(&starter, NULL, keep_starting, NULL));
	for (struct rival *rival = rivals; rival < rivals + 2; rival++) {
		ASSERT_EQ(0, pthread_create(&rival->holder, NULL, hold, rival));
		ASSERT_EQ(0, pthread_create(&rival->hanger, NULL, hang_up, rival));
	}
	while ((takeovers < TAKEOVERS || hangups < TAKEOVERS) && !failure)
		usleep(50000);
	over = true;
	for (struct rival *rival = rivals; rival < rivals + 2; rival++) {
		pthread_join(rival->holder, NULL);
		pthread_join(rival->hanger, NULL);
	}
	pthread_join(starter, NULL);
	TH_LOG("%d takeovers, %d refused, %d hangups; the panels had %lld and %lld frames",
	       takeovers, refusals, hangups, sim_number(sim, "get frames"),
	       sim_number(&other, "get frames"));
	ASSERT_EQ(0, failure);
	EXPECT_LT(0, refusals);
	EXPECT_LT(0, sim_number(&other, "get frames"));
	sim_stop(&other);

	/* A bitmap that was cut short may leave the panel waiting for the rest. */
	SIM("reboot");
	TAKE_OVER();
	ASSERT_EQ(0, PATIENTLY(lcd_set(lcd.fd, SPARE, 7)));
	EXPECT_EQ(7, sim_number(sim, "read %u", SPARE));
	for (int i = 0; i < callers.count; i++)
		EXPECT_EQ(0, callers.each[i].result);

	ASSERT_EQ(0, CALL(FORGET, NULL));
	HANG_UP();
	EXPECT_EQ(0, callers_expect_gone(&callers));
}

static void *change_lines(void *arg __attribute__((unused)))
{
	const struct smartlcd_persist request = persist_request("", 0);
	unsigned int how = 0;
	int its_lease;

	do {
		int tty = persist_open_bare(lcd.tty_path, 115200);

		its_lease = persist_connect(tty, &request);
		let_go(tty, its_lease, its_lease < 0 ? 1 : how++);
	} while (its_lease >= 0);
	failure = its_lease;
	return NULL;
}

/* Whichever comes last removes the panel, and only once. */
TEST_F_TIMEOUT(persist, forgetting_races_with_both, LIMIT_S)
{
	const struct smartlcd_persist request = persist_request("", SMARTLCD_PERSIST_CREATE);
	unsigned int seed = 1;
	pthread_t changer;

	LCD_PREPARE(&lcd);
	for (int i = 0; i < FORGETS; i++) {
		close(lcd.tty);
		lcd.tty = persist_open_bare(lcd.tty_path, 115200);
		lease = persist_connect(lcd.tty, &request);
		ASSERT_LE(0, lease);
		ASSERT_EQ(0, lcd_open_device(&lcd));
		close(lease);

		ASSERT_EQ(0, pthread_create(&changer, NULL, change_lines, NULL));
		pause_randomly(&seed, 30000);
		EXPECT_EQ(0, CALL(FORGET, NULL));
		pthread_join(changer, NULL);
		ASSERT_EQ(-ENOENT, failure);
		ASSERT_TRUE(lcd_poll(lcd.fd, 0, 0) & POLLHUP);
	}
}

TEST_HARNESS_MAIN
