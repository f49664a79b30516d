/* SPDX-License-Identifier: GPL-2.0-only */
/* The file that a check writes, and that a replay reads. docs/smartlcdctl.md gives its format. */
#ifndef SMARTLCDCTL_CHECK_REPORT_H
#define SMARTLCDCTL_CHECK_REPORT_H

#include "../io.h"

#define RECORD_MAX_BYTES	1024

enum record_kind {
	RECORD_BAUD,
	RECORD_SENT,
	RECORD_HEARD,
	RECORD_SILENCE,		/* a wait ran out */
	RECORD_INTERRUPTED,
	RECORD_END,		/* of the file */
};

struct record {
	enum record_kind kind;
	s64 us;			/* since the check began */
	u32 baud;
	size_t len;
	u8 bytes[RECORD_MAX_BYTES];
};

/* What a check was asked to do. */
struct check_plan {
	u32 protocols;		/* a bit for each to look for */
	u32 baud;		/* 0 for all */
	char port[256];		/* the tty and its options, as attach takes them */
};

void report_write_plan(FILE *file, const struct check_plan *plan);
void report_write(FILE *file, const struct record *record);

/* Both count the lines that they read in *@line, and return false at one that is malformed. */
bool report_read_plan(FILE *file, unsigned int *line, struct check_plan *plan);
bool report_read(FILE *file, unsigned int *line, struct record *record);

#endif
