/* SPDX-License-Identifier: GPL-2.0-only */
/* The library, for programs built on kselftest_harness.h. */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include <fcntl.h>
#include <poll.h>

#include "kselftest_harness.h"
#include "lcd.h"

/* A loaded emulator needs longer, and a wait that fails should get to say why. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT	120

/*
 * In a test or a fixture's setup: run lcd_setup() or lcd_prepare()
 * with the members of struct lcd_config that follow. If this machine cannot,
 * skip and return. The harness runs no teardown after a skipped or failed setup.
 */
#define LCD_BEGIN(step, lcd, ...) do {					\
	const struct lcd_config config_ = { __VA_ARGS__ };		\
									\
	if (lcd_missing(config_.port))					\
		SKIP(return, "%s", lcd_missing(config_.port));		\
	ASSERT_EQ(0, lcd_##step(lcd, &config_));			\
} while (0)

#define LCD_SETUP(lcd, ...)	LCD_BEGIN(setup, lcd, __VA_ARGS__)
#define LCD_PREPARE(lcd, ...)	LCD_BEGIN(prepare, lcd, __VA_ARGS__)
#define LCD_TEARDOWN(lcd)	EXPECT_EQ(0, lcd_teardown(lcd))

#endif
