/* SPDX-License-Identifier: GPL-2.0-only */
/* Memory, files, time and signals. What cannot be done ends the program with a message. */
#ifndef SMARTLCDCTL_IO_H
#define SMARTLCDCTL_IO_H

#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "../../ldisc/portable.h"

void *allocate(size_t count, size_t size);
char *read_file(const char *path, size_t limit, size_t *len);
void flush_output(void);
s64 now_ms(void);
int stop_signals(void);
bool stop_requested(int signals);
void reserve_standard_streams(void);
/* From now on a system call that blocks gives EINTR within @ms. 0 ends that. */
void limit_waits(u32 ms);

#endif
