/* SPDX-License-Identifier: GPL-2.0-only */
/* What the panel should hold, noticing that it does not, and putting it back. */
#ifndef SMARTLCD_RECOVERY_H
#define SMARTLCD_RECOVERY_H

#include "monitor.h"

struct smartlcd_recovery {
	struct smartlcd_link *link;
	struct smartlcd_shadow shadow;
	struct smartlcd_restore restore;
	struct smartlcd_monitor monitor;
};

/* Their data is the recovery. */
extern const struct smartlcd_queue_ops smartlcd_recovery_queue_ops;
extern const struct smartlcd_link_ops smartlcd_recovery_link_ops;

void smartlcd_recovery_init(struct smartlcd_recovery *recovery, struct smartlcd_link *link);
int smartlcd_recovery_reserve(struct smartlcd_recovery *recovery, struct smartlcd_op *op);
void smartlcd_recovery_forget_all(struct smartlcd_recovery *recovery);
/* @def has been deleted; @last if nothing else is defined at its address. */
void smartlcd_recovery_undefined(struct smartlcd_recovery *recovery,
				 const struct smartlcd_vp_def *def, bool last);

#endif
