// SPDX-License-Identifier: GPL-2.0-only
/* Attach and detach over and over, racing with the probe, with callers and with each other. */
#include <sys/ioctl.h>
#include <termios.h>

#include "lib/callers.h"
#include "lib/faults.h"
#include "lib/harness.h"

#define DEBUG_CYCLES	200
#define CYCLES		20

struct rival {
	struct lcd *lcd;
	int new_vp, delete_vp;
	unsigned int delay_us;
	bool hang_up;
};

static void *detach_too(void *arg)
{
	struct rival *rival = arg;

	usleep(rival->delay_us);
	if (rival->hang_up)
		lcd_ioctl(rival->lcd->tty, TIOCVHANGUP, NULL);
	else
		lcd_detach(rival->lcd);
	return NULL;
}

static void *define_and_open(void *arg)
{
	struct rival *rival = arg;

	while (write(rival->new_vp, "x 0x080100", 10) > 0 && write(rival->delete_vp, "x", 1) > 0)
		close(lcd_open(rival->lcd, O_RDONLY));
	return NULL;
}

/* A hangup kills the descriptor, and resets a pty's settings. */
static int reopen(struct lcd *lcd, const struct termios *termios)
{
	int old = lcd->tty;

	lcd->tty = open(lcd->tty_path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	close(old);
	return tcsetattr(lcd->tty, TCSANOW, termios) ? -errno : 0;
}

FIXTURE(cycles) {
	struct lcd lcd;
	struct callers callers;
	struct rival rival;
};

FIXTURE_SETUP(cycles)
{
	LCD_PREPARE(&self->lcd, .sim = "--boot-time 0");
	self->lcd.noisy = true;
}

FIXTURE_TEARDOWN(cycles)
{
	LCD_TEARDOWN(&self->lcd);
}

TEST_F_TIMEOUT(cycles, attach_and_detach, 800)
{
	int cycles = getenv("SMARTLCD_DEBUG_KERNEL") ? DEBUG_CYCLES : CYCLES;
	struct callers *callers = &self->callers;
	struct lcd *lcd = &self->lcd;
	struct termios termios;

	ASSERT_EQ(0, tcgetattr(lcd->tty, &termios));
	callers->lenient = true;
	srand48(1);
	for (int cycle = 0; cycle < cycles; cycle++) {
		struct rival *rival = &self->rival;
		pthread_t detacher, definer;
		int err;

		ASSERT_EQ(0, lcd_attach(lcd, false));
		/* Every fourth goes before its probe can have ended. */
		if (cycle % 4 == 0) {
			ASSERT_EQ(0, lcd_detach(lcd));
			ASSERT_EQ(0, lcd_attach(lcd, false));
		}
		*rival = (struct rival){
			.lcd = lcd,
			.new_vp = lcd_open_file(lcd, "new_vp", O_WRONLY),
			.delete_vp = lcd_open_file(lcd, "delete_vp", O_WRONLY),
			.delay_us = lrand48() % 40000,
			.hang_up = cycle % 3 == 0,
		};
		ASSERT_EQ(0, sim_do(&lcd->sim, "ticker 1 40 0x080000"));
		ASSERT_EQ(0, callers_start(callers, lcd, CALLERS_ALL));
		ASSERT_EQ(0, pthread_create(&definer, NULL, define_and_open, rival));
		ASSERT_EQ(0, pthread_create(&detacher, NULL, detach_too, rival));
		usleep(rival->delay_us);
		err = lcd_detach(lcd);
		pthread_join(detacher, NULL);
		ASSERT_TRUE(!err || (rival->hang_up && err == -EIO));
		ASSERT_EQ(0, callers_expect_gone(callers));
		pthread_join(definer, NULL);

		callers_close(callers);
		close(rival->new_vp);
		close(rival->delete_vp);
		ASSERT_EQ(0, reopen(lcd, &termios));
		ASSERT_EQ(0, sim_do(&lcd->sim, "reboot"));
	}
	TH_LOG("%d cycles", cycles);

	ASSERT_EQ(0, lcd_attach(lcd, false));
	ASSERT_EQ(0, PATIENTLY(lcd_set(lcd->fd, 0x080200, 9)));
	EXPECT_EQ(9, sim_number(&lcd->sim, "read 0x080200"));
}

TEST_HARNESS_MAIN
