/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of reading a file. */
#ifndef SMARTLCDCTL_FORMATS_H
#define SMARTLCDCTL_FORMATS_H

#include "deffile.h"

/* Stands for a byte that could not be decoded. UTF-8 never holds it. */
#define UNDECODED		0xff
#define UNDECODED_ADVICE	"not text in the file's encoding; name that with --encoding"

/* The parsers get UTF-8 with LF line ends and a NUL at its end only. */
char *def_file_decode(struct def_file *file, const char *data, size_t len, const char *encoding);
bool def_file_parse_map(struct def_file *file, char *text);
bool def_file_parse_project(struct def_file *file, const char *text);

#endif
