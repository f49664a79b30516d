/* SPDX-License-Identifier: GPL-2.0-only */
/* Files of definitions: maps, and the TOPWAY editor's projects. */
#ifndef SMARTLCDCTL_DEFFILE_H
#define SMARTLCDCTL_DEFFILE_H

#include "../../ldisc/parse/parse.h"

#define DEF_FILE_MAX_BYTES	(16 << 20)
/* Stands for a byte that could not be decoded. UTF-8 never holds it. */
#define UNDECODED		0xff
#define UNDECODED_ADVICE	"not text in the file's encoding; name that with --encoding"

/* Start from a zeroed one. A function that returns false has set @error. */
struct def_file {
	const char *path;
	struct smartlcd_vp_def defs[SMARTLCD_MAX_VPS];
	unsigned int lines[SMARTLCD_MAX_VPS];
	unsigned int count;
	void *by_name;
	bool guessed_gbk;
	unsigned int error_line;	/* 0 if the error is not on one line */
	char error[512];
};

/* @encoding is an iconv name, or NULL to find it out. */
bool def_file_parse(struct def_file *file, const char *data, size_t len, const char *encoding);

/* For the parsers, which get UTF-8 with LF line ends and a NUL at its end only. */
char *def_file_decode(struct def_file *file, const char *data, size_t len, const char *encoding);
bool def_file_parse_map(struct def_file *file, char *text);
bool def_file_parse_project(struct def_file *file, const char *text);
bool def_file_add(struct def_file *file, const struct smartlcd_vp_def *def, unsigned int line);
bool def_file_fail(struct def_file *file, unsigned int line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
unsigned int def_file_line_at(const char *text, const char *position);

#endif
