/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Typed operations on a panel, shared by sysfs, the ioctls and the classes.
 * They wait for the panel, and must be called without the panel's lock.
 * A NULL @caller means that the call need not follow anybody's earlier writes.
 */
#ifndef SMARTLCD_CONTROL_H
#define SMARTLCD_CONTROL_H

#include <linux/workqueue.h>

#include "proto/proto.h"

struct smartlcd;
struct smartlcd_caller;

/* What must be undone when its owner goes away. Guarded by the panel's lock. */
struct smartlcd_holds {
	unsigned int freezers;		/* callers whose @freeze equals the one here */
	u64 freeze;			/* a new value for each freeze */
	struct smartlcd_caller *buzzer;	/* who asked for an endless tone */
	struct delayed_work lapse;	/* ends a freeze made through sysfs */
};

void smartlcd_control_init(struct smartlcd *lcd);
/* These two are called with the lock. */
void smartlcd_control_release(struct smartlcd *lcd, struct smartlcd_caller *caller);
void smartlcd_control_farewell(struct smartlcd *lcd);

/* A verb with at most one argument, and one that replies with a number. */
int smartlcd_set(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb,
		 u32 value);
int smartlcd_get(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb,
		 u32 *value);
/* Argument @index of a setting as last set, or ENODATA. Never touches the wire. */
int smartlcd_recall(struct smartlcd *lcd, enum smartlcd_verb verb, unsigned int index, u32 *value);

int smartlcd_get_brightness(struct smartlcd *lcd, struct smartlcd_caller *caller, u32 *level);
int smartlcd_set_brightness(struct smartlcd *lcd, struct smartlcd_caller *caller, u32 level);
/* A NULL member is left as it is. */
int smartlcd_set_screensaver(struct smartlcd *lcd, struct smartlcd_caller *caller,
			     const u32 *timeout_s, const u32 *level);
/* What text is converted to, or 0 to let bytes pass. Never touches the wire. */
u32 smartlcd_text_codepage(struct smartlcd *lcd);
int smartlcd_set_codepage(struct smartlcd *lcd, struct smartlcd_caller *caller,
			  const struct smartlcd_codepage *codepage);
int smartlcd_set_baud(struct smartlcd *lcd, struct smartlcd_caller *caller,
		      const struct smartlcd_baud *baud);
int smartlcd_set_pwm(struct smartlcd *lcd, struct smartlcd_caller *caller,
		     const struct smartlcd_pwm *pwm);
int smartlcd_buzz(struct smartlcd *lcd, struct smartlcd_caller *caller,
		  const struct smartlcd_buzzer *buzzer);
int smartlcd_freeze(struct smartlcd *lcd, struct smartlcd_caller *caller, u32 on);
int smartlcd_get_clock(struct smartlcd *lcd, struct smartlcd_caller *caller,
		       struct smartlcd_clock *clock);
int smartlcd_set_clock(struct smartlcd *lcd, struct smartlcd_caller *caller,
		       const struct smartlcd_clock *clock);
/*
 * @verb is SMARTLCD_FLASH_WRITE, _FLASH_READ or _USRBIN_READ. *@done, if given,
 * is the bytes transferred, also on failure.
 */
int smartlcd_storage(struct smartlcd *lcd, struct smartlcd_caller *caller, enum smartlcd_verb verb,
		     u32 address, void *data, u32 len, u32 *done);

#endif
