/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Tests in which the panel falls silent. They need a short timeout, which a
 * loaded machine can also trip at any moment.
 */
#ifndef SELFTESTS_FAULTS_H
#define SELFTESTS_FAULTS_H

#include <errno.h>

#include "lcd.h"

#define SHORT_TIMEOUT_MS	20

static inline bool is_silence(long long err)
{
	return err == -ETIMEDOUT || err == -ENOLINK;
}

/* Repeat @call until the panel answers it. */
#define PATIENTLY(call) ({						\
	long long deadline_ = now_ms() + WAIT_MS, result_;		\
									\
	do {								\
		result_ = (call);					\
	} while (is_silence(result_) && pause_until(deadline_));		\
	result_;							\
})

/* Whether the simulator's option or state @name reads @value. */
bool sim_is(struct sim *sim, const char *name, const char *value);
/* Whether its variables hold these bytes. */
bool sim_holds(struct sim *sim, uint32_t address, const void *data, size_t len);

/* Shorten the timeout, and excuse the bytes of recovery. */
int lcd_expect_faults(struct lcd *lcd, unsigned int timeout_ms);
/* Wait until a command gets through, and so until all before it has run or is lost. */
int lcd_recover(struct lcd *lcd);
/* Wait for a LINK event with this state. */
int lcd_wait_link(int fd, enum smartlcd_state state);
/* Set a simulator option that silences the panel, and wait for the driver to notice. */
int lcd_silence(struct lcd *lcd, const char *setting);

/*
 * A sweep repeats an exchange, each time with one fault on another of its
 * frames, replies or acks:
 *
 *	while (sweep_next(&sweep)) {
 *		err = ...;
 *		ASSERT_EQ(0, sweep_settle(&sweep, err));
 *	}
 */
struct sweep {
	struct lcd *lcd;
	bool at_most_once;	/* the exchange may fail; otherwise it must be retried */
	bool bitmap;		/* hit unframed data too */
	bool acks, crc;
	int round;		/* from 1: a source of fresh values */
	int fired;		/* faults so far */
	char fault[80];		/* the one in force */

	/* private */
	unsigned int row, nth, timeout_ms;
};

int sweep_begin(struct sweep *sweep, struct lcd *lcd);
/* Arm the next fault. Returns false when there is none left. */
bool sweep_next(struct sweep *sweep);
/* Judge the exchange's result @err, disarm the fault and wait for the link. */
int sweep_settle(struct sweep *sweep, int err);
/* Fails if the sweep stopped early, naming the fault, or if it hit nothing. */
int sweep_end(struct sweep *sweep);

#endif
