/* SPDX-License-Identifier: GPL-2.0-only */
/* Values as an operator sees and types them: scaled, and in the terminal's encoding. */
#ifndef SIM_VIEW_VALUE_H
#define SIM_VIEW_VALUE_H

#include "map.h"
#include "../core/panel.h"

/* Adds only printable characters. Returns the columns that they take. */
int text_show(struct buffer *out, const char *codepage, const void *text, size_t len);
void value_show(struct buffer *out, const struct variable *variable, const struct cell *cell);
/* Adds the value in the form that the request "edit" takes. Returns what is wrong, or NULL. */
const char *value_parse(struct buffer *out, const struct variable *variable,
			const struct cell *cell, const char *typed);

#endif
