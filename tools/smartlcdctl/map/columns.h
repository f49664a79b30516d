/* SPDX-License-Identifier: GPL-2.0-only */
/* What a column's heading says that it holds. */
#ifndef SMARTLCDCTL_COLUMNS_H
#define SMARTLCDCTL_COLUMNS_H

enum column_kind {
	COLUMN_UNKNOWN,
	COLUMN_REMARK,
	COLUMN_NAME,
	COLUMN_ADDRESS,
	COLUMN_OPTIONS,
	/* The rest hold one option each. */
	COLUMN_FLAG,
	COLUMN_NUMBER,
	COLUMN_POSITION,
	COLUMN_COLOR,
	COLUMN_WORD,
};

struct column {
	const char *name;	/* the option's, if it holds one */
	enum column_kind kind;
	const char *others;	/* further headings, with a blank either side of each */
};

/* Never NULL. Case, punctuation and anything in brackets do not count. */
const struct column *column_for(const char *heading);

#endif
