/* SPDX-License-Identifier: GPL-2.0-only */
/* A private simulator and its control channel. Errors are negative errnos. */
#ifndef SELFTESTS_SIM_H
#define SELFTESTS_SIM_H

#include <limits.h>
#include <stdio.h>
#include <sys/types.h>

/* The limit of every wait. Only a failing test reaches it. */
#define WAIT_MS		20000

/* What a function that returns a number gives when there is none. */
#define NO_NUMBER	(LLONG_MIN + 1)

#define PRINTF_LIKE(fmt, args)	__attribute__((format(printf, fmt, args)))

struct sim {
	pid_t pid;
	char dir[64];		/* for scratch files; removed by sim_stop() */
	char control[80];	/* the control socket */
	char tty[64];		/* what the simulator reported when ready */
	FILE *channel;
	char *reply;
	size_t reply_size;
};

long long now_ms(void);

/* Sleep briefly and return true, or return false once @deadline_ms has passed. */
int pause_until(long long deadline_ms);

/* @text as a decimal number, or NO_NUMBER. */
long long to_number(const char *text);

/*
 * Run smartlcd-sim with these blank-separated arguments. It dies with the
 * calling thread.
 */
PRINTF_LIKE(2, 3) int sim_start(struct sim *sim, const char *fmt, ...);
void sim_stop(struct sim *sim);

/* A channel serves one thread or process. This opens another; end it with sim_stop(). */
int sim_connect(struct sim *other, const struct sim *sim);

/* Send a request. A reply of "error" is logged and gives -EPROTO. */
PRINTF_LIKE(2, 3) int sim_do(struct sim *sim, const char *fmt, ...);

/* The result, or "error ...". It lasts until the next request. */
PRINTF_LIKE(2, 3) const char *sim_text(struct sim *sim, const char *fmt, ...);
PRINTF_LIKE(2, 3) long long sim_number(struct sim *sim, const char *fmt, ...);

/* Wait for a comparison such as "read 0x080000 = 5". */
PRINTF_LIKE(2, 3) int sim_wait(struct sim *sim, const char *fmt, ...);

#endif
