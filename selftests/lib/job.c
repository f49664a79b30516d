// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "callers.h"
#include "job.h"

static void *run(void *arg)
{
	struct job *job = arg;

	job->tid = syscall(SYS_gettid);
	do
		job->result = job->call();
	while (job->endless && !job->result && !job->stop);
	job->ended = true;
	return NULL;
}

int job_start(struct job *job)
{
	return -pthread_create(&job->thread, NULL, run, job);
}

int job_block(struct job *job)
{
	long long deadline = now_ms() + WAIT_MS;
	int err = job_start(job);

	while (!err && !job->tid)
		err = pause_until(deadline) ? 0 : -ETIMEDOUT;
	return err ?: wait_until_asleep(job->tid);
}

int job_finish(struct job *job)
{
	long long deadline = now_ms() + WAIT_MS;

	job->stop = true;
	while (!job->ended)
		if (!pause_until(deadline))
			return -EINPROGRESS;
	pthread_join(job->thread, NULL);
	return job->result;
}
