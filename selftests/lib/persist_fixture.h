/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture "persist", under which a case brings the global panel up with CREATE(). */
#ifndef SELFTESTS_PERSIST_FIXTURE_H
#define SELFTESTS_PERSIST_FIXTURE_H

#include <sys/ioctl.h>

#include "callers.h"
#include "faults.h"
#include "fixtures.h"
#include "persist.h"
#include "scene.h"

static int lease = -1;

FIXTURE(persist) {};

FIXTURE_SETUP(persist)
{
}

FIXTURE_TEARDOWN(persist)
{
	if (!sim->pid)
		return;
	CALL(FORGET, NULL);
	LCD_TEARDOWN(&lcd);
}

/* A hangup may cut a frame short. */
#define CREATE(...) do {			\
	LCD_PREPARE(&lcd, __VA_ARGS__);		\
	lcd.noisy = true;			\
	lease = persist_create(&lcd);		\
	ASSERT_LE(0, lease);			\
} while (0)

#define HANG_UP()	ASSERT_EQ(0, lcd_ioctl(lcd.tty, TIOCVHANGUP, NULL))

#define TAKE_OVER() do {			\
	close(lease);				\
	lease = persist_take_over(&lcd);	\
	ASSERT_LE(0, lease);			\
} while (0)

static inline uint32_t info_flags(void)
{
	struct smartlcd_info info;

	return CALL(GET_INFO, &info) ? 0 :
	       info.flags & (SMARTLCD_INFO_PERSISTENT | SMARTLCD_INFO_NO_LINE);
}

#endif
