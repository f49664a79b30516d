/* SPDX-License-Identifier: GPL-2.0-only */
/* Text between UTF-8 and a panel's code page. With code page 0, bytes are not converted. */
#ifndef SMARTLCDCTL_TEXT_H
#define SMARTLCDCTL_TEXT_H

#include "../../ldisc/parse/parse.h"
#include "utf8.h"

/* No style lets a control character through. */
enum text_style {
	TEXT_BYTES,	/* for a pipe: without a code page, bytes above 0x7f are left alone */
	TEXT_PLAIN,	/* for a terminal: \xNN for what is not text */
	TEXT_QUOTED,	/* the same in quotes, with " and \ escaped */
	TEXT_JSON,	/* a JSON string, with U+FFFD for what is not text */
};

/* Returns false if some bytes were not text. */
bool text_print(FILE *out, const char *text, size_t len, u32 codepage, enum text_style style);

/*
 * Returns the length put in @out, or -EMSGSIZE, or -EILSEQ with the offset of the
 * bad character in *@bad, or -ENOENT if the C library lacks the code page.
 */
int text_encode(const char *text, size_t len, u32 codepage, char *out, size_t room, size_t *bad);

#endif
