/* SPDX-License-Identifier: MIT */
/*
 * libsmartlcd: variables, events and drawing on a panel that the smartlcd
 * driver has attached. libsmartlcd(3) says more.
 *
 * A call that fails returns -1 or NULL and sets errno, and slcd_error() then
 * has a message. The library prints nothing and has no global state.
 *
 * A handle, with its batches, values and event, is for one thread at a time.
 * Handles share nothing, so give each thread its own.
 */
#ifndef LIBSMARTLCD_H
#define LIBSMARTLCD_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

struct slcd;
struct slcd_batch;
struct slcd_value;
struct slcd_event;

/* Panels */

#define SLCD_OPEN_READ_ONLY	0x1	/* needs only read permission */
#define SLCD_OPEN_NO_EVENTS	0x2	/* for a handle that will not read them */
#define SLCD_OPEN_NONBLOCK	0x4	/* an asynchronous write to a full queue gives EAGAIN */

#define SLCD_ERROR_SIZE		256

/*
 * @device is the panel's node or a link to it, "smartlcdN", "N", its tty, its name,
 * its place on a bus ("spi0.0"), or NULL for the only panel.
 * A failure's message goes to @error, if that is not NULL.
 */
struct slcd *slcd_open(const char *device, unsigned int flags, char *error, size_t size);
/* Free its batches first. Asynchronous writes are still sent. */
void slcd_close(struct slcd *lcd);
/* Of the last call that failed. Valid until the next call. */
const char *slcd_error(const struct slcd *lcd);
/* For poll(), where POLLIN means an event, and for the ioctls of <linux/smartlcd.h>. */
int slcd_fd(const struct slcd *lcd);

enum slcd_family {
	SLCD_FAMILY_TOPWAY	= 0,
	SLCD_FAMILY_MSERIES	= 1,
};

enum slcd_state {
	SLCD_STATE_PROBING	= 0,
	SLCD_STATE_UP		= 1,
	SLCD_STATE_DOWN		= 2,
	SLCD_STATE_RAW		= 3,
};

enum slcd_info {
	SLCD_INFO_INDEX		= 0,	/* N in /dev/smartlcdN */
	SLCD_INFO_FAMILY	= 1,	/* enum slcd_family */
	SLCD_INFO_STATE		= 2,	/* enum slcd_state */
	SLCD_INFO_MAX_BRIGHTNESS = 3,
};

int slcd_get_info(struct slcd *lcd, enum slcd_info what);

/*
 * One variable, by its name or by an address such as "0x080000".
 *
 * Numbers are as the operator sees them: with decimals=1, both 23 and 23.0 send
 * 230. Extra digits are rounded, halves away from zero. Text is UTF-8. Every
 * variable can be given and taken as text, and a text that is a number as one.
 */

#define SLCD_TEXT_SIZE		1024	/* holds any value and its NUL */

int slcd_get_int(struct slcd *lcd, const char *name, int64_t *number);
int slcd_get_double(struct slcd *lcd, const char *name, double *number);
/* Returns the length. Too little room gives EMSGSIZE. */
int slcd_get_text(struct slcd *lcd, const char *name, char *text, size_t size);
/* These return once the panel has the value. */
int slcd_set_int(struct slcd *lcd, const char *name, int64_t number);
int slcd_set_double(struct slcd *lcd, const char *name, double number);
int slcd_set_text(struct slcd *lcd, const char *name, const char *text);

/*
 * Batches: variables that are read or written together, as often as you like.
 * Names and values are checked at each read or write. If one is bad, nothing is sent.
 */

#define SLCD_WRITE_ASYNC	0x1	/* return once queued; see slcd_sync() */
#define SLCD_WRITE_APPEND	0x2	/* graphs shift their points in */

struct slcd_batch *slcd_batch_new(struct slcd *lcd);
void slcd_batch_free(struct slcd_batch *batch);
/* The value belongs to the batch, and is empty until it is set or read. */
struct slcd_value *slcd_batch_add(struct slcd_batch *batch, const char *name);
int slcd_batch_read(struct slcd_batch *batch);
int slcd_batch_write(struct slcd_batch *batch, unsigned int flags);
/* Waits for this handle's asynchronous writes, and reports the first that failed. */
int slcd_sync(struct slcd *lcd);

/* Values, of a batch or an event. None of these calls goes to the panel. */

const char *slcd_value_name(const struct slcd_value *value);
/* Its errno in the last read or write, or 0. ECANCELED if it was not sent for another's sake. */
int slcd_value_error(const struct slcd_value *value);
int slcd_value_get_int(const struct slcd_value *value, int64_t *number);
int slcd_value_get_double(const struct slcd_value *value, double *number);
/* Valid until the value changes. */
const char *slcd_value_get_text(const struct slcd_value *value);
int slcd_value_set_int(struct slcd_value *value, int64_t number);
int slcd_value_set_double(struct slcd_value *value, double number);
/* A graph takes points with commas between them. */
int slcd_value_set_text(struct slcd_value *value, const char *text);
/* For a bitmap. The bytes are copied. */
int slcd_value_set_bytes(struct slcd_value *value, const void *bytes, size_t len);

/* Events. Skip types that you do not know: later drivers may add some. */

enum slcd_event_type {
	SLCD_EVENT_NONE		= 0,	/* the time ran out */
	SLCD_EVENT_TOUCH	= 1,
	SLCD_EVENT_KEY		= 2,
	SLCD_EVENT_VALUE	= 3,	/* a variable changed on the panel */
	SLCD_EVENT_PAGE		= 4,
	SLCD_EVENT_SWITCH	= 5,
	SLCD_EVENT_LINK		= 6,
	SLCD_EVENT_LOST		= 7,	/* this handle was too slow */
	SLCD_EVENT_REBOOT	= 8,
};

enum slcd_field {
	SLCD_FIELD_TIME_NS	= 0,	/* all: CLOCK_MONOTONIC */
	SLCD_FIELD_SEQ		= 1,	/* all */
	SLCD_FIELD_DOWN		= 2,	/* touch, key, switch: 1 or 0 */
	SLCD_FIELD_X		= 3,	/* touch */
	SLCD_FIELD_Y		= 4,	/* touch */
	SLCD_FIELD_PAGE		= 5,	/* key, page */
	SLCD_FIELD_NUMBER	= 6,	/* key, switch */
	SLCD_FIELD_ADDRESS	= 7,	/* value */
	SLCD_FIELD_STATE	= 8,	/* link: enum slcd_state */
	SLCD_FIELD_COUNT	= 9,	/* lost */
};

/*
 * Waits for up to @timeout_ms, or for ever if that is negative, and returns an
 * enum slcd_event_type. *@event is valid until the next call of this function.
 */
int slcd_read_event(struct slcd *lcd, int timeout_ms, const struct slcd_event **event);
/* These fail with ENODATA for what the event's type does not have. */
int64_t slcd_event_get(const struct slcd_event *event, enum slcd_field field);
const struct slcd_value *slcd_event_value(const struct slcd_event *event);

/* The display. Pages are TOPWAY's, and drawing is the M-Series'. */

int slcd_get_page(struct slcd *lcd);
int slcd_set_page(struct slcd *lcd, int page);
int slcd_get_brightness(struct slcd *lcd);
int slcd_set_brightness(struct slcd *lcd, int level);

#define SLCD_TRANSPARENT	-1

enum slcd_layer {
	SLCD_LAYER_DISPLAY	= 0,
	SLCD_LAYER_ICON		= 1,
	SLCD_LAYER_BACKGROUND	= 2,
	SLCD_LAYER_ERASE_ICON	= 3,
};

/* A handle has one pen. A shape uses those of its settings that apply to it. */
enum slcd_pen {
	SLCD_PEN_COLOR		= 0,	/* 0xRRGGBB; at first white */
	SLCD_PEN_BACKGROUND	= 1,	/* behind text: 0xRRGGBB, or at first SLCD_TRANSPARENT */
	SLCD_PEN_FONT		= 2,	/* 0 to 7 */
	SLCD_PEN_WIDTH		= 3,	/* 1 to 255 */
	SLCD_PEN_LAYER		= 4,	/* enum slcd_layer */
	SLCD_PEN_ROTATE		= 5,	/* 1 turns by 180 degrees */
};

enum slcd_shape {
	SLCD_SHAPE_PIXEL	= 3,	/* ignores @x1 and @y1 */
	SLCD_SHAPE_LINE		= 4,
	SLCD_SHAPE_RECT		= 5,
	SLCD_SHAPE_ERASE	= 6,
	SLCD_SHAPE_ERASE_ICON	= 7,
};

int slcd_set_pen(struct slcd *lcd, enum slcd_pen setting, int value);
int slcd_draw_text(struct slcd *lcd, int x, int y, const char *text);
int slcd_draw_picture(struct slcd *lcd, int x, int y, int picture);
int slcd_draw_shape(struct slcd *lcd, enum slcd_shape shape, int x0, int y0, int x1, int y1);

#ifdef __cplusplus
}
#endif

#endif
