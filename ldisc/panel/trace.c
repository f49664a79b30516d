// SPDX-License-Identifier: GPL-2.0-only
/* Instantiates the tracepoints. */
#include <linux/kernel.h>

/* sparse cannot follow the expansion. */
#ifndef __CHECKER__
#define CREATE_TRACE_POINTS
#include "trace.h"
#endif
