/* SPDX-License-Identifier: GPL-2.0-only */
/* From a map file or a project to the panel's definitions. What fails ends the program. */
#ifndef SMARTLCDCTL_LOAD_H
#define SMARTLCDCTL_LOAD_H

#include "map/reader.h"
#include "panel.h"

/* @encoding may be NULL. The caller frees the result. */
struct def_file *load_read(const char *path, const char *encoding);
void load_check_family(const struct def_file *file, const struct family *family);
void load_define(struct panel *panel, const struct def_file *file);
void load_again(struct panel *panel, const struct def_file *file);
void load_replace(struct panel *panel, const struct def_file *file);

#endif
