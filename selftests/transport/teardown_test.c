// SPDX-License-Identifier: GPL-2.0-only
/* A panel or a variable goes away under its callers, on a pty. */
#include <sys/ioctl.h>

#include "lib/teardown_fixture.h"

TEST_F_TIMEOUT(teardown, detach, TEARDOWN_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;

	START_CALLERS(LCD_PTY, CALLERS_ALL);
	ASSERT_EQ(0, lcd_detach(lcd));
	EXPECT_CALLERS_GONE();

	/* The old files do not come to life with a new device on the same tty. */
	ASSERT_EQ(0, lcd_attach(lcd, true));
	EXPECT_EQ(POLLHUP | POLLERR, lcd_poll(self->callers.each[0].fd, 0, 0));
	EXPECT_EQ(-ENODEV, lcd_set(self->callers.each[2].fd, 0x080000, 1));
}

TEST_F_TIMEOUT(teardown, far_end_closes, TEARDOWN_LIMIT_S)
{
	START_CALLERS(LCD_PTY, CALLERS_ALL);
	ASSERT_EQ(0, sim_do(&self->lcd.sim, "hangup"));
	EXPECT_CALLERS_GONE();
	EXPECT_TRUE(lcd_poll(self->lcd.tty, POLLIN, WAIT_MS) & POLLHUP);
}

TEST_F_TIMEOUT(teardown, hangup, TEARDOWN_LIMIT_S)
{
	START_CALLERS(LCD_PTY, CALLERS_ALL);
	ASSERT_EQ(0, lcd_ioctl(self->lcd.tty, TIOCVHANGUP, NULL));
	EXPECT_CALLERS_GONE();
}

TEST_F_TIMEOUT(teardown, delete_vp, TEARDOWN_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;

	START_CALLERS(LCD_PTY, CALLERS_OF_VARIABLE);
	ASSERT_EQ(0, lcd_echo(lcd, "delete_vp", "temp"));
	EXPECT_CALLERS_GONE();

	/* The answers that nobody waits for any more do no harm. */
	ASSERT_EQ(0, lcd_echo(lcd, "new_vp", "temp 0x080010"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "write 0x080010 42"));
	if (!variant->blocked)
		EXPECT_STREQ("42", lcd_text(lcd, "vp/temp"));
}

TEST(queued_events_outlive_the_device)
{
	struct lcd panel, *lcd = &panel;
	struct smartlcd_event event;

	LCD_SETUP(lcd, .port = LCD_PTY);
	ASSERT_EQ(0, sim_do(&lcd->sim, "touch down 1 2"));
	ASSERT_EQ(POLLIN, lcd_poll(lcd->fd, POLLIN, WAIT_MS));
	ASSERT_EQ(0, lcd_detach(lcd));
	EXPECT_EQ(0, lcd_wait_event(lcd->fd, SMARTLCD_EVENT_TOUCH, &event));
	EXPECT_EQ(-ENODEV, lcd_wait_event(lcd->fd, SMARTLCD_EVENT_TOUCH, &event));
	LCD_TEARDOWN(lcd);
}

TEST_HARNESS_MAIN
