/* SPDX-License-Identifier: GPL-2.0-only */
/* Threads that use a TOPWAY panel in every way, each until a call fails. */
#ifndef SELFTESTS_CALLERS_H
#define SELFTESTS_CALLERS_H

#include <pthread.h>
#include <stdatomic.h>

#include "lcd.h"

#define CALLERS_MAX		16

enum callers_kind {
	CALLERS_ALL,
	CALLERS_OF_VARIABLE,	/* only those that use the file vp/temp */
};

struct caller {
	const struct caller_role *role;
	pthread_t thread;
	int fd;
	bool lenient;
	atomic_int tid;
	atomic_int result;	/* 0 while it runs */
};

struct callers {
	struct caller each[CALLERS_MAX];
	int count;
	bool lenient;		/* set it first: they carry on when the panel is silent */
};

/* Define the variable, open the files and start the threads. */
int callers_start(struct callers *callers, struct lcd *lcd, enum callers_kind kind);
/* Make the panel stop answering, for longer than any wait, and wait until all are blocked. */
int callers_block(struct callers *callers, struct lcd *lcd, enum callers_kind kind);
/* Wait for all to end with ENODEV, and to get it again. Their files stay open. */
int callers_expect_gone(struct callers *callers);
void callers_close(struct callers *callers);

/* Wait until this thread or process sleeps. */
int wait_until_asleep(pid_t tid);

#endif
