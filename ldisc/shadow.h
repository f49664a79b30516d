/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the panel should hold, noticing that it does not, and putting it back.
 * Guarded by the panel's lock, which these expect held unless they say otherwise.
 */
#ifndef SMARTLCD_SHADOW_H
#define SMARTLCD_SHADOW_H

#include <linux/ktime.h>
#include <linux/ratelimit.h>
#include <linux/xarray.h>

#include "queue.h"

struct smartlcd_shadow {
	struct xarray blocks;	/* the variables' memory, where any is known */
	struct xarray settings;
};

/* How much reason there is to think that the panel has restarted. */
enum smartlcd_doubt {
	SMARTLCD_DOUBT_NONE,
	SMARTLCD_DOUBT_HICCUP,	/* something was lost, but it answered at once */
	SMARTLCD_DOUBT_SILENCE,
};

/**
 * struct smartlcd_watch - the heartbeat, and the search for evidence of a reboot
 * @caller: sends both, ahead of everybody
 * @heartbeat_ms: as in sysfs
 * @sentinel: its address, or 0
 * @marked: the sentinel is known to have held its mark
 * @mark_due: the mark is to be written
 * @relapses: times that its loss has made one restore start again
 * @doubt: why a check is to be made
 * @checking: why the one under way was
 * @asked: values that it reads
 * @blank: how many of them came back blank
 * @beat_at: when the next heartbeat is due
 * @greetings: keeps a project that greets on every page from being restored for ever
 */
struct smartlcd_watch {
	struct smartlcd_caller caller;
	u32 heartbeat_ms;
	u32 sentinel;
	bool marked;
	bool mark_due;
	unsigned int relapses;
	enum smartlcd_doubt doubt;
	enum smartlcd_doubt checking;
	unsigned int asked;
	unsigned int blank;
	ktime_t beat_at;
	struct ratelimit_state greetings;
};

/**
 * struct smartlcd_restore - writing the shadow back
 * @caller: sends it, while users' ops wait
 * @enabled: as in sysfs
 * @active: one is under way, or will be when the link returns
 * @requested: a user asked for it, and is told if the link fails; it then ends
 * @address: the next variable to look at
 * @setting: the next setting to look at, once the variables are done
 * @error: its first failure
 */
struct smartlcd_restore {
	struct smartlcd_caller caller;
	u32 enabled;
	bool active;
	bool requested;
	u32 address;
	unsigned long setting;
	int error;
};

/* shadow.c */
void smartlcd_shadow_init(struct smartlcd_shadow *shadow);
void smartlcd_shadow_clear(struct smartlcd_shadow *shadow);
bool smartlcd_shadow_is_empty(struct smartlcd_shadow *shadow);
int smartlcd_shadow_reserve(struct smartlcd_shadow *shadow, u32 first, u32 last);
void smartlcd_shadow_store(struct smartlcd_shadow *shadow, u32 address, const u8 *data, u32 len);
void smartlcd_shadow_begin(struct smartlcd_shadow *shadow, u32 address);
void smartlcd_shadow_append(struct smartlcd_shadow *shadow, u32 address, u32 points,
			    const u8 *point);
void smartlcd_shadow_forget(struct smartlcd_shadow *shadow, u32 first, u32 last);
void smartlcd_shadow_vouch(struct smartlcd_shadow *shadow, u32 address, u32 len, bool vouch);
void smartlcd_shadow_vouch_none(struct smartlcd_shadow *shadow);
const u8 *smartlcd_shadow_value(struct smartlcd_shadow *shadow, u32 address);
void smartlcd_shadow_load(struct smartlcd_shadow *shadow, u32 address, u8 *data, u32 len);
bool smartlcd_shadow_next(struct smartlcd_shadow *shadow, u32 *address, bool vouched);
u32 smartlcd_shadow_extent(struct smartlcd_shadow *shadow, u32 address, u32 max);
int smartlcd_shadow_reserve_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd);
void smartlcd_shadow_store_setting(struct smartlcd_shadow *shadow, const struct smartlcd_cmd *cmd);
bool smartlcd_shadow_setting(struct smartlcd_shadow *shadow, struct smartlcd_cmd *cmd);
bool smartlcd_shadow_next_setting(struct smartlcd_shadow *shadow, unsigned long *cursor,
				  struct smartlcd_cmd *cmd);

static inline bool smartlcd_is_blank(const u8 *data, u32 len)
{
	return !memchr_inv(data, 0, len);
}

/* remember.c */
int smartlcd_remember_reserve(struct smartlcd *lcd, struct smartlcd_op *op);
void smartlcd_remember_done(struct smartlcd *lcd, struct smartlcd_op *op, u32 offset, u32 units);
void smartlcd_remember_unknown(struct smartlcd *lcd, struct smartlcd_op *op);
void smartlcd_remember_event(struct smartlcd *lcd, const struct smartlcd_msg *msg);
void smartlcd_remember_page(struct smartlcd *lcd, u32 page, bool by_host);
void smartlcd_remember_nothing(struct smartlcd *lcd);
int smartlcd_remember_read(struct smartlcd *lcd, struct smartlcd_op *op);

/* watch.c. Setting the sentinel is done without the lock. */
void smartlcd_watch_init(struct smartlcd_watch *watch);
int smartlcd_watch_set_sentinel(struct smartlcd *lcd, u32 address);
void smartlcd_watch_doubt(struct smartlcd *lcd, enum smartlcd_doubt doubt);
bool smartlcd_watch_doubts_read(struct smartlcd *lcd, struct smartlcd_op *op);
void smartlcd_watch_greeted(struct smartlcd *lcd);
void smartlcd_watch_rebooted(struct smartlcd *lcd, const char *evidence);
void smartlcd_watch_stop(struct smartlcd *lcd);
void smartlcd_watch_run(struct smartlcd *lcd);
ktime_t smartlcd_watch_deadline(struct smartlcd *lcd);

static inline bool smartlcd_watch_is_checking(const struct smartlcd_watch *watch)
{
	return watch->doubt || watch->checking;
}

/* restore.c. Redraw is called without the lock. */
void smartlcd_restore_init(struct smartlcd_restore *restore);
void smartlcd_restore_begin(struct smartlcd *lcd);
void smartlcd_restore_end(struct smartlcd *lcd);
void smartlcd_restore_update(struct smartlcd *lcd, u32 address);
void smartlcd_restore_run(struct smartlcd *lcd);
int smartlcd_redraw(struct smartlcd *lcd, struct smartlcd_caller *caller);

#endif
