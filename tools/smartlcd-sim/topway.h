/* SPDX-License-Identifier: GPL-2.0-only */
/* The simulated TOPWAY panel. */
#ifndef SIM_TOPWAY_H
#define SIM_TOPWAY_H

#include "sim.h"

#define VP_SPACE	0x090000
#define REGISTER_BASE	0xffff00
#define STORAGE_SIZE	0x040000	/* of the flash, and of usr.bin */
#define STRING_SIZE	128
#define PAGES		1000
#define CLOCK_FIELDS	6		/* year from 2000, month, day, hour, minute, second */

enum {
	EVENT_RELEASE	= 0x72,
	EVENT_TOUCH	= 0x73,
	EVENT_VARIABLE	= 0x77,
	EVENT_KEY_UP	= 0x78,
	EVENT_KEY_DOWN	= 0x79,
};

enum {
	REG_TIMERS	= 0x00,
	REG_CLOCK	= 0x10,
	REG_CLOCK_SET	= 0x16,
	REG_TOUCH_BEEP	= 0x20,
	REG_BACKLIGHT	= 0x21,
	REG_SAVER_LEVEL	= 0x22,
	REG_SAVER_TIME	= 0x25,
	REG_CODEPAGE	= 0x30,
	REG_COUNTRY	= 0x31,
};

/* Bits, so that a command can name all the types that it takes. */
enum {
	VP_STR		= 0x01,
	VP_N16		= 0x02,
	VP_N32		= 0x04,
	VP_N64		= 0x08,
	VP_GRAPH	= 0x10,
	VP_BITMAP	= 0x20,
	VP_REGISTER	= 0x40,
	VP_NUMBER	= VP_N16 | VP_N32 | VP_N64,
	VP_ANY		= 0x7f,
};

struct region {
	const char *name;
	int type;
	u32 start, end;
	u32 width;		/* of one variable, point or byte */
};

#define TOUCH_MODES	"off|down|release|key|all"
enum { TOUCH_OFF, TOUCH_DOWN, TOUCH_RELEASE, TOUCH_KEY, TOUCH_ALL };

/* How many parameter bytes follow the fixed ones. */
enum shape {
	FIXED,
	STRING,		/* up to and including a NUL */
	BYTES,		/* as many as the last two fixed bytes say */
	WORDS,		/* twice as many */
	VALUES,		/* the last fixed byte counts variables at the address */
};

struct call;

struct command {
	u8 code;
	const char *name;
	/* Returns false, having changed nothing, to refuse. */
	bool (*run)(struct call *call);
	u8 fixed;
	u8 shape;
	u8 types;		/* of the variable whose address comes first */
	u8 missing_from;	/* the newest command set that lacks it, or 0 */
};

/* One command as it runs. */
struct call {
	const struct command *command;
	const u8 *params;
	size_t len;
	u32 address;		/* the first four parameter bytes */

	struct buffer reply;
	int work_ms;		/* before the ack */
	void (*after_ack)(void);
};

/* A colour is RGB565 with one of these, or 0 for the project's own. */
#define COLOR_SET		0x10000
#define COLOR_TRANSPARENT	0x20000
#define STRING_ELEMENTS		128
#define NUMBER_ELEMENTS		120

/* All of this is lost with the power. */
struct topway_ram {
	u8 vp[VP_SPACE];
	u8 registers[256];
	u32 colors[2][2][PAGES][STRING_ELEMENTS];	/* background?, number?, page, element */
	int page, touch_mode, freeze, unlocked;
	u8 buzzer[5];
	s64 buzzing_until, touched_at;

	/* The bitmap whose data is awaited, if bitmap_len is not 0. */
	u32 bitmap_address, bitmap_len;
	u8 bitmap_code;
};

extern struct topway_ram *ram;
extern u8 topway_flash[STORAGE_SIZE], topway_usrbin[STORAGE_SIZE];
extern int topway_project;

/* topway_frame.c */
void topway_scan(const u8 *data, size_t len, struct unit *unit);
size_t topway_header_len(void);
size_t topway_params_len(size_t frame_len);
void topway_send(enum item kind, u8 code, const void *params, size_t len);

/* topway.c */
const struct command *topway_command(u8 code);
void call_reply(struct call *call, const void *data, size_t len);
void topway_send_pair(u8 code, int first, int second);
void topway_report(u32 address);

/* topway_memory.c */
const struct region *vp_region(u32 address, s64 variables, int types);
void vp_reset(void);
s64 vp_get(u32 address);
void vp_set(u32 address, s64 value);
void vp_set_string(u32 address, const u8 *text, size_t len);
size_t vp_string_len(u32 address);
void vp_format(struct buffer *out, u32 address);
void vp_count_writes(u32 address, u32 variables);
u32 vp_writes(u32 address);
void vp_clear_writes(void);

/* topway_clock.c */
void clock_reset(void);
void clock_get(u8 *fields);
bool clock_set(const u8 *fields);
void timers_start(void);

/* topway_config.c, topway_vp.c and topway_storage.c: a table of commands each */
extern const struct command config_commands[], vp_commands[], storage_commands[];

bool has_key(const struct call *call);
void send_handshake(void);
bool bitmap_store(const u8 *data, size_t len);

struct file {
	char name[256];
	struct buffer content;
};

#define DRIVE_FILES	64
#define DRIVE_FILE_MAX	(64 * 1024 * 1024)

extern struct file drive[DRIVE_FILES];

struct file *drive_find(const char *path);
bool drive_store(const char *path, const void *data, size_t len);

/* topway_verbs.c */
extern const struct verb topway_verbs[];

bool topway_get(struct request *req, const char *name);

/* topway_view.c */
void topway_describe(struct buffer *out, enum item kind, const u8 *data, size_t len);
void topway_draw(struct buffer *out, int rows, int columns);

/* ymodem.c */
void ymodem_reset(void);
void ymodem_start(void);
const char *ymodem_state(void);
size_t ymodem_received(void);
void ymodem_scan(const u8 *data, size_t len, struct unit *unit);
void ymodem_execute(const u8 *data, const struct unit *unit, bool refuse);
void ymodem_timed_out(void);

#endif
