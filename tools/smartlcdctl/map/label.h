/* SPDX-License-Identifier: GPL-2.0-only */
/* File names for a project's variables. They depend on labels and addresses, not on order. */
#ifndef SMARTLCDCTL_LABEL_H
#define SMARTLCDCTL_LABEL_H

#include "../../../ldisc/parse/parse.h"

/* Leaves the name as it is if nothing in @label, which is UTF-8, can be used. */
void label_to_name(const char *label, struct smartlcd_vp_def *def);
void make_names_unique(struct smartlcd_vp_def *defs, unsigned int count);

#endif
