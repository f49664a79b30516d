/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture "teardown": callers that are blocked on a panel, or busy with it. */
#ifndef SELFTESTS_TEARDOWN_FIXTURE_H
#define SELFTESTS_TEARDOWN_FIXTURE_H

#include "callers.h"
#include "faults.h"
#include "harness.h"

#define TEARDOWN_LIMIT_S	120

FIXTURE(teardown) {
	struct lcd lcd;
	struct callers callers;
	long long start;
};

FIXTURE_VARIANT(teardown) {
	bool blocked;
};

FIXTURE_VARIANT_ADD(teardown, blocked) {
	.blocked = true,
};

FIXTURE_VARIANT_ADD(teardown, busy) {
	.blocked = false,
};

FIXTURE_SETUP(teardown)
{
	self->lcd = (struct lcd){ .tty = -1, .fd = -1, .noisy = true };
}

FIXTURE_TEARDOWN(teardown)
{
	callers_close(&self->callers);
	LCD_TEARDOWN(&self->lcd);
}

/* Attach a panel on this port and set the callers going. */
#define START_CALLERS(port_, kind) do {							\
	enum callers_kind kind_ = (kind);						\
											\
	LCD_SETUP(&self->lcd, .port = (port_));						\
	self->lcd.noisy = true;								\
	if (variant->blocked) {								\
		ASSERT_EQ(0, callers_block(&self->callers, &self->lcd, kind_));		\
	} else {									\
		ASSERT_EQ(0, callers_start(&self->callers, &self->lcd, kind_));		\
		ASSERT_EQ(0, sim_wait(&self->lcd.sim, "get frames > 20"));		\
	}										\
	self->start = now_ms();								\
} while (0)

/* Blocked callers have a timeout of a minute, which must not be what ended their wait. */
#define EXPECT_CALLERS_GONE() do {							\
	ASSERT_EQ(0, callers_expect_gone(&self->callers));				\
	EXPECT_GT(WAIT_MS, now_ms() - self->start);					\
} while (0)

#endif
