/* SPDX-License-Identifier: GPL-2.0-only */
/* The steps of reading a file. */
#ifndef SMARTLCDCTL_FORMATS_H
#define SMARTLCDCTL_FORMATS_H

#include "deffile.h"

/* Stands for a byte that could not be decoded. UTF-8 never holds it. */
#define UNDECODED		0xff
#define UNDECODED_ADVICE	"not text in the file's encoding; name that with --encoding"

/* Gives UTF-8 with LF line ends and a NUL at its end only, which is what the parsers take. */
char *def_file_decode(struct def_file *file, const char *data, size_t len, const char *encoding);

/* They go on after an error. @scratch has room for a copy of @text. */
void def_file_parse_lines(struct def_file *file, const char *text, char *scratch);
void def_file_parse_table(struct def_file *file, const char *text, char separator, char *scratch);
void def_file_parse_project(struct def_file *file, const char *text);

/* One line of the map format, which it may change. */
void def_file_take_line(struct def_file *file, char *line, unsigned int number);
/* Whether it has the form of one, or stands for one as "text" and "picture" do. */
bool def_file_is_address(const char *word);

#endif
