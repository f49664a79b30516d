/* SPDX-License-Identifier: MIT */
/* Text between UTF-8 and a panel's code page. With code page 0, bytes are not converted. */
#ifndef LIBSMARTLCD_CHARSET_H
#define LIBSMARTLCD_CHARSET_H

#include "../../ldisc/parse/parse.h"

/* Gets each character as UTF-8 or, with @size 0, one byte that is not text. */
typedef void slcd_sink(void *context, const char *text, size_t size, u32 code);

/* Returns -ENOENT, having given only ASCII as text, if the C library lacks the code page. */
int slcd_decode(const char *bytes, size_t len, u32 codepage, slcd_sink *sink, void *context);

/*
 * Returns the length put in @out, or -EMSGSIZE, or -EILSEQ with the offset of the
 * bad character in *@bad, or -ENOENT if the C library lacks the code page.
 */
int slcd_encode(const char *text, size_t len, u32 codepage, char *out, size_t room, size_t *bad);

#endif
