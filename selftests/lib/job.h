/* SPDX-License-Identifier: GPL-2.0-only */
/* A call that blocks, made by a thread of its own. */
#ifndef SELFTESTS_JOB_H
#define SELFTESTS_JOB_H

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

/* Make it static: after a failed assertion the thread outlives the test's stack. */
struct job {
	int (*call)(void);
	bool endless;		/* repeat the call until it fails, or until job_finish() */

	/* private */
	pthread_t thread;
	atomic_int tid;
	atomic_bool stop, ended;
	int result;
};

int job_start(struct job *job);
/* Start it, and wait until it sleeps. */
int job_block(struct job *job);
/* Returns the call's result, or -EINPROGRESS if it does not end. */
int job_finish(struct job *job);

#endif
