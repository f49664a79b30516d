/* SPDX-License-Identifier: MIT */
/* A copy of the panel's definitions, and finding a variable in it. */
#ifndef LIBSMARTLCD_VARIABLES_H
#define LIBSMARTLCD_VARIABLES_H

#include "handle.h"

struct slcd_variables {
	struct smartlcd_vp_def *defs;		/* oldest first */
	const struct smartlcd_vp_def **by_name;
	u32 count;
};

/*
 * Definitions and the code page can change at any time, so every call that uses
 * them starts with this. A detached panel keeps the last ones.
 */
int slcd_variables_refresh(struct slcd *lcd);
void slcd_variables_free(struct slcd_variables *variables);

/* The oldest definition there, or NULL. */
const struct smartlcd_vp_def *slcd_variable_at(const struct slcd *lcd, u32 address);
/* An address stands for its definition, if it has one. */
int slcd_variable_find(struct slcd *lcd, const char *name, struct smartlcd_vp_def *def);
/* Checks that @count variables, points or bytes fit from @def on. */
int slcd_check_run(struct slcd *lcd, const struct smartlcd_vp_def *def, size_t count);
int slcd_check_type(struct slcd *lcd, const struct smartlcd_vp_def *def, unsigned int type);
/* With its article. */
const char *slcd_type_name(unsigned int type);

static inline bool slcd_is_bulk(unsigned int type)
{
	return type == SMARTLCD_VP_GRAPH || type == SMARTLCD_VP_BITMAP;
}

#endif
