/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Reads a map, a table or a TOPWAY editor project. It neither prints nor exits, and needs
 * only this folder, ldisc/parse, ldisc/proto/region.c and expat.
 */
#ifndef SMARTLCDCTL_READER_H
#define SMARTLCDCTL_READER_H

#include "deffile.h"

/* @encoding is an iconv name, or NULL to find it out. */
bool def_file_parse(struct def_file *file, const char *data, size_t len, const char *encoding);

#endif
