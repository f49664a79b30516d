/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Typed operations on a panel, shared by sysfs, the ioctls and the classes.
 * They wait for the panel, and must be called without the panel's lock.
 * A NULL @caller means that the call need not follow anybody's earlier writes.
 */
#ifndef SMARTLCD_CONTROL_H
#define SMARTLCD_CONTROL_H

#include "request.h"

/* A verb with at most one argument, and one that replies with a number. */
int smartlcd_set(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		 enum smartlcd_verb verb, u32 value);
int smartlcd_get(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		 enum smartlcd_verb verb, u32 *value);
/* Argument @index of a setting as last set, or ENODATA. Never touches the wire. */
int smartlcd_recall(struct smartlcd_panel *panel, enum smartlcd_verb verb, unsigned int index,
		    u32 *value);

int smartlcd_get_brightness(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			    u32 *level);
int smartlcd_set_brightness(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			    u32 level);
/* A NULL member is left as it is. */
int smartlcd_set_screensaver(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			     const u32 *timeout_s, const u32 *level);
/* What text is converted to, or 0 to let bytes pass. Never touches the wire. */
u32 smartlcd_text_codepage(struct smartlcd_panel *panel);
int smartlcd_set_codepage(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
			  const struct smartlcd_codepage *codepage);
int smartlcd_set_baud(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		      const struct smartlcd_baud *baud);
int smartlcd_set_pwm(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		     const struct smartlcd_pwm *pwm);
int smartlcd_get_clock(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		       struct smartlcd_clock *clock);
int smartlcd_set_clock(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		       const struct smartlcd_clock *clock);
/*
 * @verb is SMARTLCD_FLASH_WRITE, _FLASH_READ or _USRBIN_READ. *@done, if given,
 * is the bytes transferred, also on failure.
 */
int smartlcd_storage(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		     enum smartlcd_verb verb, u32 address, void *data, u32 len, u32 *done);
int smartlcd_redraw(struct smartlcd_panel *panel, struct smartlcd_caller *caller);
void smartlcd_tune(struct smartlcd_panel *panel, enum smartlcd_tunable tunable, u32 value);
int smartlcd_set_sentinel(struct smartlcd_panel *panel, u32 address);

/* drain.c */
int smartlcd_drain_all(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		       struct smartlcd_drain *drain);

/* holds.c. Release, as @caller closes, and end are called with the lock. */
void smartlcd_holds_init(struct smartlcd_holds *holds);
void smartlcd_holds_release(struct smartlcd_panel *panel, struct smartlcd_caller *caller);
bool smartlcd_holds_end(struct smartlcd_panel *panel, struct smartlcd_caller *caller);
int smartlcd_buzz(struct smartlcd_panel *panel, struct smartlcd_caller *caller,
		  const struct smartlcd_buzzer *buzzer);
int smartlcd_freeze(struct smartlcd_panel *panel, struct smartlcd_caller *caller, u32 on);

#endif
