/* SPDX-License-Identifier: GPL-2.0-only */
/* Putting the line discipline on a tty, and taking it off. What fails ends the program. */
#ifndef SMARTLCDCTL_DISCIPLINE_H
#define SMARTLCDCTL_DISCIPLINE_H

#include "line.h"

enum hold {
	HOLD_GOES_ON,
	HOLD_ENDED,	/* by a signal or a detach */
	HOLD_HUNG_UP,
};

/* Until this process exits. Returns the new device's index; it is silent until it is started. */
u32 discipline_attach(struct line *line);
/* The same in two steps, for a persistent panel. An int may be a negative errno. */
void discipline_attach_bare(struct line *line);
int discipline_try_bare(struct line *line);
int discipline_connect(struct line *line, const struct smartlcd_persist *request);
/* What otherwise happens at exit. */
void discipline_remove(struct line *line);
/* As opposed to attached, or hung up. */
bool discipline_was_detached(struct line *line);
/* Waits for the end, or for @ms unless that is negative. */
enum hold discipline_wait(struct line *line, int device, int signals, int ms);
/* Whoever attached it. */
void discipline_detach(const char *path);
/* The same, for a panel whose line may hang up meanwhile, which will do as well. */
void discipline_detach_device(const char *path, int device);
/* Warns of what is left in the queue. Returns false if that took all our patience. */
bool discipline_drain(int device, const char *what, bool kept);

#endif
