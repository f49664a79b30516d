/* SPDX-License-Identifier: GPL-2.0-only */
/* The person at the live view. What they type becomes control requests. */
#ifndef SIM_VIEW_OPERATOR_H
#define SIM_VIEW_OPERATOR_H

#include "list.h"
#include "../control/verbs.h"

struct action;

struct operator {
	struct dispatcher *dispatcher;
	struct list *list;
	const struct action *asking;	/* whose prompt is shown, or NULL */
	struct variable edited;
	char typed[512];
	struct buffer outcome;		/* of the last action */
};

void operator_type(struct operator *op, const u8 *bytes, size_t len);
/* Adds a line, and another without its end. */
void operator_draw(struct operator *op, struct buffer *out);
void operator_destroy(struct operator *op);

#endif
