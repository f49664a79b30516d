/* SPDX-License-Identifier: GPL-2.0-only */
/* Writes the shadow back to the panel: variables, then settings, and the page last. */
#ifndef SMARTLCD_RESTORE_H
#define SMARTLCD_RESTORE_H

#include "link.h"
#include "shadow.h"

/**
 * struct smartlcd_restore - writing the shadow back
 * @link: carries it
 * @shadow: is what it writes
 * @caller: sends it. Of users' ops, only plain writes share the line with it
 * @enabled: as in sysfs
 * @active: one is under way, or will be when the link returns
 * @requested: a user asked for it, and is told if the link fails; it then ends
 * @started: what was in flight when it began has ended
 * @restarts: how often it has had to begin again
 * @resends: edits that have crossed its frames since an op last ended
 * @address: the next variable to look at
 * @last: the last address of the last write that was planned
 * @bytes: of the frames that its queued ops come to
 * @setting: the next setting to look at, once the variables are done
 * @error: its first failure
 */
struct smartlcd_restore {
	struct smartlcd_link *link;
	struct smartlcd_shadow *shadow;
	struct smartlcd_caller caller;
	u32 enabled;
	bool active;
	bool requested;
	bool started;
	u8 restarts;
	u8 resends;
	u32 address;
	u32 last;
	u32 bytes;
	unsigned long setting;
	int error;
};

void smartlcd_restore_init(struct smartlcd_restore *restore, struct smartlcd_link *link,
			   struct smartlcd_shadow *shadow);
void smartlcd_restore_rewind(struct smartlcd_restore *restore);
void smartlcd_restore_begin(struct smartlcd_restore *restore);
void smartlcd_restore_request(struct smartlcd_restore *restore);
void smartlcd_restore_end(struct smartlcd_restore *restore);
void smartlcd_restore_update(struct smartlcd_restore *restore, u32 address);
void smartlcd_restore_hold(struct smartlcd_restore *restore);
struct smartlcd_op *smartlcd_restore_awaited(struct smartlcd_restore *restore);
void smartlcd_restore_run(struct smartlcd_restore *restore);

#endif
