/* SPDX-License-Identifier: GPL-2.0-only */
/* Printing what a panel or a file holds, so that it stays text. Code page 0 is UTF-8. */
#ifndef SMARTLCDCTL_TEXT_H
#define SMARTLCDCTL_TEXT_H

#include "../../ldisc/parse/parse.h"

/* No style lets a control character through. */
enum text_style {
	TEXT_BYTES,	/* for a pipe: without a code page, bytes above 0x7f are left alone */
	TEXT_PLAIN,	/* for a terminal: \xNN for what is not text */
	TEXT_QUOTED,	/* the same in quotes, with " and \ escaped */
	TEXT_JSON,	/* a JSON string, with U+FFFD for what is not text */
};

/* Returns false if some bytes were not text. */
bool text_print(FILE *out, const char *text, size_t len, u32 codepage, enum text_style style);

#endif
