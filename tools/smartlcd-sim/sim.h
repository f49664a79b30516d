/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of the simulator that both panel families share.
 *
 * The panel lives on a virtual clock, sim.now. Each byte from the host is
 * stamped with the time at which it would have crossed the wire, and
 * panel_advance() replays frames and timers in the order of their stamps. A
 * late wake-up therefore delays a reply but never shifts the wire's schedule.
 */
#ifndef SIM_H
#define SIM_H

#include "request.h"

#include <poll.h>

#define SCREEN_WIDTH	800
#define SCREEN_HEIGHT	480
#define DAY_MS		86400000

/* The order of each enum follows its choices in options.c. */
enum { FRAMING_BASIC, FRAMING_LENGTH, FRAMING_CRC };
enum { READ_ACK_AFTER, READ_ACK_BEFORE, READ_ACK_NONE };
enum { SET_CURRENT, SET_EARLY, SET_V5 };
enum { BAUD_FOLLOW, BAUD_IGNORE, BAUD_REFUSE };

struct options {
	int baud, pace, host_baud, latency, rx_buffer, busy, packet_timeout;
	int power, cable_in, boot_time, boot_junk, seed;
	int framing, acks, read_ack, parse_implied, command_set, boot_handshake;
	int page_stall, flash_time, baud_ack_new, baud_change, baud_persist;
	int battery_flat, timer_tick, ymodem_poll, ymodem_timeout, ymodem_eots;
	int picture_time, pictures;
	char firmware[128], password[128];
};

struct counters {
	s64 rx_bytes, tx_bytes, frames, malformed, stray, probes, overlapped, naks;
	s64 overflowed, unheard, tx_dropped, vp_writes, events, faults;
	s64 boots, calibrations, formats, uploads, cancels;
	s64 by_code[256];
};

/* What travels on the line, in either direction. */
enum item {
	ITEM_FRAME,
	ITEM_DATA,
	ITEM_REPLY,
	ITEM_ACK,
	ITEM_EVENT,
	ITEM_PROBE,
	ITEM_CONTROL,	/* a lone byte with a meaning, such as EOT */
	ITEM_MALFORMED,
	ITEM_STRAY,
};

/* The first thing in the bytes from the host. */
struct unit {
	enum item kind;
	size_t len;		/* 0 while it is incomplete */
	u8 code;
	s64 timeout;		/* how long it may stay incomplete, or 0 */
	bool timeout_is_idle;	/* counted from the latest byte, not the first */
	s64 began;		/* when its first byte arrived */
};

struct protocol {
	const char *name;
	int baud;
	size_t ack_len;
	u8 heartbeat;		/* the code that the views show only once in a row */
	const struct verb *verbs;

	/* Forgets all that does not survive a loss of power. */
	void (*reset)(void);
	void (*booted)(void);
	/* Has no side effects: it also sees bytes that have not arrived yet. */
	void (*scan)(const u8 *data, size_t len, struct unit *unit);
	void (*execute)(const u8 *data, const struct unit *unit, bool refuse);
	void (*timed_out)(void);
	bool (*sets_baud)(const u8 *data, size_t len);
	void (*send_touch)(int x, int y);
	bool (*is_number)(u32 address);
	void (*send_number)(u32 address, s64 value);
	const char *(*state)(void);
	bool (*get)(struct request *req, const char *name);
	void (*clear)(void);
	void (*describe)(struct buffer *out, enum item kind, const u8 *data, size_t len);
	/* Adds at most @rows lines to the live view. */
	void (*draw)(struct buffer *out, int rows, int columns);
};

struct sim {
	const struct protocol *proto;
	s64 now;
	int baud;
	bool quit;
};

extern const struct protocol topway_protocol, mseries_protocol;
extern struct options opt;
extern struct counters count;
extern struct sim sim;

/* options.c */
void options_init(void);
bool option_set(struct request *req, const char *name, bool running);
bool option_get(struct request *req, const char *name);
void options_help(void);

/* panel.c */
struct timer {
	void (*fire)(void);
	bool survives_power_loss;
	s64 due;		/* 0 while it is stopped */
	bool listed;
	struct timer *next;
};

void timer_set(struct timer *timer, s64 due);
s64 byte_time(void);
void panel_start(void);
s64 panel_advance(void);
bool panel_running(void);
const char *panel_state(void);
s64 panel_hears_from(void);
void panel_restart(void);
void panel_power_changed(void);
void panel_power_cycle(void);
void panel_cable_changed(void);
void panel_set_baud(int baud);
void panel_ack(u8 code, const void *ack, int work_ms);

/* line.c */
enum transport { LINE_PTY, LINE_LISTEN, LINE_CONNECT, LINE_DEVICE };

void line_open(enum transport transport, const char *path);
void line_hangup(void);
const char *line_name(void);
bool line_baud_valid(int baud);
void line_follow_baud(void);
int line_host_baud(void);
s64 line_prepare(struct pollfd *pfd);
void line_service(const struct pollfd *pfd);
ssize_t line_write(const void *data, size_t len);

/* rx.c */
#define RX_CHUNK	4096

void rx_receive(const u8 *data, size_t len);
s64 rx_reads_from(void);
s64 rx_due(void);
void rx_step(void);
size_t rx_pending(void);
void rx_stall(s64 duration);
void rx_busy_changed(void);
void rx_power_lost(void);
void rx_cable_pulled(void);
void rx_reboot_after(s64 bytes);

/* tx.c */
void tx_raw(const void *data, size_t len);
void tx_send(enum item kind, u8 code, const void *data, size_t len);
void tx_on_written(void (*written)(s64 when));
s64 tx_idle_at(void);
void tx_cut(void);
s64 tx_flush(void);
bool tx_blocked(void);
size_t tx_pending(void);

/* ticker.c */
void ticker_request(struct request *req);
void ticks_request(struct request *req);

/* fault.c */
struct damage {
	struct buffer bytes;	/* what arrives instead */
	s64 delay;
	bool refuse;
};

bool fault_apply(enum item kind, u8 code, const u8 *data, size_t len, struct damage *damage);
void fault_request(struct request *req);

/* verbs.c */
void request_run(struct request *req, bool query_only);
bool request_may_send(struct request *req, bool reported);

/* control.c */
#define CONTROL_CLIENTS	32

void control_open(const char *path);
s64 control_prepare(struct pollfd *pfds, nfds_t *used);
void control_service(const struct pollfd *pfds);
bool control_waiting(void);
void control_check_waits(void);
int control_client(const char *path, char **words);

/* history.c */
void history_add(u8 code, const u8 *data, size_t len);
void history_clear(void);
void history_request(struct request *req);

/* view.c */
enum view { VIEW_LIVE, VIEW_LOG, VIEW_NONE };

void view_open(enum view view);
void view_item(enum item kind, u8 code, const u8 *data, size_t len);
void view_note(const char *text);
s64 view_update(void);

#endif
