/* SPDX-License-Identifier: GPL-2.0-only */
/* Rows and cells, as in RFC 4180 but with any separator. */
#ifndef SMARTLCDCTL_CSV_H
#define SMARTLCDCTL_CSV_H

#include "../../../ldisc/portable.h"

#define CSV_MAX_COLUMNS	256

struct csv {
	const char *at;			/* what is still to be read; NULL after the end */
	char separator;
	char *scratch;			/* one byte longer than the text */
	unsigned int next_line;
	/* The last row. */
	unsigned int line;		/* where it began */
	const char *why;		/* what is wrong with it, or NULL */
	char *cells[CSV_MAX_COLUMNS];	/* in @scratch, without quotes or outer blanks */
	unsigned int count;		/* up to the last that is not empty */
};

void csv_start(struct csv *csv, const char *text, char separator, char *scratch);
/* Returns false at the end. */
bool csv_next_row(struct csv *csv);

#endif
