/* SPDX-License-Identifier: GPL-2.0-only */
/* What every panel has: power, a cable and a baud rate. A family adds the rest. */
#ifndef SIM_CORE_PANEL_H
#define SIM_CORE_PANEL_H

#include "rx.h"
#include "tx.h"

#define SCREEN_WIDTH	800
#define SCREEN_HEIGHT	480

struct verb {
	const char *name;
	void (*run)(struct panel *panel, struct request *req);
	bool query;		/* changes nothing, so "wait" may repeat it */
};

/* What a variable holds. */
struct cell {
	const char *type;
	bool editable;		/* by the operator */
	int width;		/* of a number, in bytes; else 0 */
	s64 number;
	const u8 *text;		/* of a string; else NULL */
	size_t len;
	const char *codepage;	/* for iconv */
};

struct family {
	const char *name;
	size_t size;		/* of its own struct, which starts with a struct panel */
	int baud;
	size_t ack_len;
	u8 heartbeat;		/* the code that the views show only once in a row */
	const struct verb *verbs;
	struct rx_ops rx;
	/* Instead of @rx, on a bus that the host clocks: takes and answers its bytes at once. */
	void (*receive)(struct panel *panel, const u8 *data, size_t len);

	void (*init)(struct panel *panel);
	void (*destroy)(struct panel *panel);
	/* Forgets all that does not survive a loss of power. */
	void (*reset)(struct panel *panel);
	void (*booted)(struct panel *panel);
	bool (*sets_baud)(const u8 *data, size_t len);
	void (*send_touch)(struct panel *panel, int x, int y);
	bool (*is_number)(u32 address);
	void (*send_number)(struct panel *panel, u32 address, s64 value);
	const char *(*state)(struct panel *panel);
	bool (*get)(struct panel *panel, struct request *req, const char *name);
	void (*clear)(struct panel *panel);
	void (*describe)(struct panel *panel, struct buffer *out, enum item kind, const u8 *data,
			 size_t len);
	/* Adds at most @rows lines to the live view. */
	void (*draw)(struct panel *panel, struct buffer *out, int rows, int columns);
	/* Both or neither. The first adds the u32 address of each number or string in use. */
	void (*find_used)(struct panel *panel, struct buffer *out);
	void (*get_cell)(struct panel *panel, u32 address, struct cell *cell);
};

struct panel {
	const struct family *family;
	struct observer *observer;
	struct options opt;
	struct counters count;
	struct clock clock;
	struct line line;
	struct faults faults;
	struct history history;
	struct tx tx;
	struct rx rx;

	struct timer boot_timer, reboot_timer, ack_timer;
	u8 ack_code, ack[2];	/* what ack_timer will send */
	s64 answered_at;	/* when the last answer has crossed the wire */
	u64 junk_random;
	bool rates_differed;
};

static inline void panel_note(struct panel *panel, const char *text)
{
	observe_note(panel->observer, text);
}

static inline void panel_timer_after(struct panel *panel, struct timer *timer, s64 delay)
{
	timer_set(&panel->clock, timer, panel->clock.now + delay);
}

bool panel_step(struct panel *panel, s64 until);
s64 panel_wake_time(struct panel *panel, bool watched);
bool panel_running(const struct panel *panel);
const char *panel_state(struct panel *panel);
void panel_set_baud(struct panel *panel, int baud);
void panel_restart(struct panel *panel);
void panel_power_cycle(struct panel *panel);
bool panel_set_option(struct panel *panel, struct request *req, const char *name);
void panel_send(struct panel *panel, enum item kind, u8 code, const void *data, size_t len);
void panel_deafen(struct panel *panel, int ms);
int panel_work_deaf(struct panel *panel, int ms);
void panel_count_overlap(struct panel *panel, const struct unit *unit);
void panel_ack(struct panel *panel, u8 code, const void *ack, int work_ms);
bool panel_may_send(struct panel *panel, struct request *req, bool reported);
s64 panel_prepare(struct panel *panel, struct pollfd *pfd);
void panel_service(struct panel *panel, const struct pollfd *pfd);
struct panel *panel_create(const struct family *family, const struct options *opt,
			   struct observer *observer);
void panel_destroy(struct panel *panel);

#endif
