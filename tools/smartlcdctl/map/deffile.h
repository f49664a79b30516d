/* SPDX-License-Identifier: GPL-2.0-only */
/* The set of definitions that a file holds. */
#ifndef SMARTLCDCTL_DEFFILE_H
#define SMARTLCDCTL_DEFFILE_H

#include "../../../ldisc/parse/parse.h"

#define DEF_FILE_MAX_BYTES	(16 << 20)

/* Start from a zeroed one. A function that returns false has set @error. */
struct def_file {
	const char *path;
	/* If set, it is told of every error. @message may quote the file, and so hold any bytes. */
	void (*report)(const struct def_file *file, unsigned int line, const char *message);
	struct smartlcd_vp_def defs[SMARTLCD_MAX_VPS];
	unsigned int lines[SMARTLCD_MAX_VPS];
	unsigned int count;
	void *by_name;
	bool guessed_gbk;
	char ignored[256];		/* a table's unknown headings */
	unsigned int recognised;	/* a header, and lines with an address, good or bad */
	bool full;
	unsigned int error_count;
	unsigned int error_line;	/* of the first; 0 if it is not on one line */
	char error[512];		/* the first */
};

bool def_file_add(struct def_file *file, const struct smartlcd_vp_def *def, unsigned int line);
/* Frees what adding needed. */
void def_file_finish(struct def_file *file);
void def_file_empty(struct def_file *file);
bool def_file_fail(struct def_file *file, unsigned int line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
unsigned int def_file_line_at(const char *text, const char *position);

#endif
