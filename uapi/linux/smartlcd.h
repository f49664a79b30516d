/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * User-space interface of the smartlcd line discipline: /dev/smartlcdN.
 *
 * Every structure has one layout for 32 and 64 bits. Pointers travel in 64-bit
 * fields. Padding and unknown flags must be zero, or the call gives EINVAL, so
 * start from a zeroed structure. Bad input is refused before a byte is sent.
 *
 * Errors common to the calls:
 *   EINVAL      malformed, misaligned, or no such address
 *   ERANGE      a value is out of range
 *   EMSGSIZE    text or data is too long
 *   EILSEQ      the data cannot be sent safely in this framing
 *   EOPNOTSUPP  this protocol has no such command
 *   EREMOTEIO   the panel refused
 *   ETIMEDOUT   the panel did not answer
 *   EIO         the panel read back another value
 *   ENODATA     the panel cannot report this and it has not been set
 *   EADDRINUSE  the write would overwrite the sentinel
 *   ENOLINK     the link is down
 *   EBUSY       the device is in raw mode
 *   ENODEV      the line discipline was detached
 *   EBADF       the call changes something and the descriptor is read-only
 *   EPERM       the call is marked "admin" and needs CAP_SYS_ADMIN
 *
 * Once a command is queued only a fatal signal ends the wait for it, so no
 * restarted call sends it twice.
 */
#ifndef _UAPI_LINUX_SMARTLCD_H
#define _UAPI_LINUX_SMARTLCD_H

#include <linux/ioctl.h>
#include <linux/types.h>

/* The name in /proc/tty/ldiscs, and the number unless the module was told another. */
#define SMARTLCD_LDISC_NAME		"smartlcd"
#define SMARTLCD_LDISC_DEFAULT		29

/*
 * With c_cc[VEOL2] set to this at TIOCSETD, the driver clears the mark and
 * sends nothing until SMARTLCD_IOC_START.
 */
#define SMARTLCD_HOLD_MARK		0xa5
/* With this instead, the tty has no device until SMARTLCD_IOC_PERSIST gives it one. */
#define SMARTLCD_PERSIST_MARK		0xa6

#define SMARTLCD_NAME_SIZE		64	/* a variable's name and its NUL */
#define SMARTLCD_PANEL_NAME_SIZE	32	/* a panel's name and its NUL */
#define SMARTLCD_MAX_PERSISTENT		64	/* persistent panels at once */
#define SMARTLCD_MAX_VPS		4096	/* definitions on one panel */
#define SMARTLCD_MAX_ITEMS		4096	/* items or shapes in one call */
#define SMARTLCD_MAX_BATCH_BYTES	0x100000 /* data in one batch */
#define SMARTLCD_MAX_STRING		127	/* bytes written to a TOPWAY string */
#define SMARTLCD_MAX_TEXT		235	/* bytes in an M-Series text */
#define SMARTLCD_MAX_GRAPH		1024	/* points in one graph item */
#define SMARTLCD_MAX_BITMAP		98304	/* bytes in one bitmap item */
#define SMARTLCD_MAX_COORD		4095	/* M-Series coordinates and pictures */
#define SMARTLCD_FLASH_SIZE		0x40000	/* user flash, and usr.bin */
#define SMARTLCD_MAX_EVENTS		1024	/* events held for one reader */

enum smartlcd_protocol {
	SMARTLCD_PROTOCOL_TOPWAY	= 0,
	SMARTLCD_PROTOCOL_MSERIES	= 1,
};

enum smartlcd_state {
	SMARTLCD_STATE_PROBING		= 0,	/* calls wait for the outcome */
	SMARTLCD_STATE_UP		= 1,
	SMARTLCD_STATE_DOWN		= 2,
	SMARTLCD_STATE_RAW		= 3,
};

/* When reported, AUTO means that nothing has been found yet or that there is no choice. */
enum smartlcd_framing {
	SMARTLCD_FRAMING_AUTO		= 0,
	SMARTLCD_FRAMING_BASIC		= 1,
	SMARTLCD_FRAMING_LENGTH		= 2,
	SMARTLCD_FRAMING_CRC		= 3,
};

enum smartlcd_acks {
	SMARTLCD_ACKS_AUTO		= 0,
	SMARTLCD_ACKS_ON		= 1,
	SMARTLCD_ACKS_OFF		= 2,
};

enum smartlcd_pacing {
	SMARTLCD_PACING_AUTO		= 0,	/* pipelined, unless that keeps failing */
	SMARTLCD_PACING_PIPELINED	= 1,
	SMARTLCD_PACING_SINGLE		= 2,	/* one plain command, then its answer */
};

/* What the driver has learnt about the panel or the line. Later versions may add some. */
#define SMARTLCD_QUIRK_SINGLE_FRAMES		0x01	/* loses frames that follow closely */
#define SMARTLCD_QUIRK_NO_SUCCESSIVE_READ	0x02	/* TOPWAY: lacks 0x83 */
#define SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE	0x04	/* TOPWAY: lacks 0x82 */
#define SMARTLCD_QUIRK_ECHO			0x08	/* our own bytes come back */
#define SMARTLCD_QUIRK_NO_NAK			0x10	/* M-Series: ignores a damaged frame */

#define SMARTLCD_INFO_HELD		0x1	/* waiting for SMARTLCD_IOC_START */
#define SMARTLCD_INFO_CRTSCTS		0x2	/* hardware flow control is on */
#define SMARTLCD_INFO_STUCK		0x4	/* the tty stopped taking bytes */
#define SMARTLCD_INFO_SERDEV		0x40	/* on a UART that is no tty */
#define SMARTLCD_INFO_SPI		0x80	/* on SPI */
#define SMARTLCD_INFO_PERSISTENT	0x100	/* it outlasts its tty */
#define SMARTLCD_INFO_NO_LINE		0x200	/* and has none now, so it can be taken over */

/**
 * struct smartlcd_info - the device as the driver sees it; costs no wire traffic
 * @index: N in /dev/smartlcdN
 * @flags: SMARTLCD_INFO_*
 * @protocol: &enum smartlcd_protocol
 * @state: &enum smartlcd_state
 * @framing: &enum smartlcd_framing
 * @acks: &enum smartlcd_acks
 * @baud: the line's rate, or the SPI clock in Hz
 * @max_brightness: the highest backlight level
 * @codepage: as last set, or else as given to SMARTLCD_IOC_START, or 0
 * @vp_count: variables defined
 * @tty_major: device number of the tty, or 0
 * @tty_minor: device number of the tty
 * @tty: the tty's path below /dev, such as "ttyS1" or "pts/3"; with
 *	SMARTLCD_INFO_SERDEV or _SPI, the name on that bus, such as "spi0.0";
 *	with SMARTLCD_INFO_NO_LINE, empty
 * @firmware: what the panel reported, in printable ASCII; may be empty
 * @driver: the module's version
 * @pacing: &enum smartlcd_pacing, as set
 * @quirks: SMARTLCD_QUIRK_*
 * @name: the panel's; may be empty
 * @padding: zero
 */
struct smartlcd_info {
	__u32 index;
	__u32 flags;
	__u32 protocol;
	__u32 state;
	__u32 framing;
	__u32 acks;
	__u32 baud;
	__u32 max_brightness;
	__u32 codepage;
	__u32 vp_count;
	__u32 tty_major;
	__u32 tty_minor;
	char tty[64];
	char firmware[32];
	char driver[32];
	__u32 pacing;
	__u32 quirks;
	char name[SMARTLCD_PANEL_NAME_SIZE];
	__u32 padding[10];
};

/* Make the panel, or give EEXIST. Without this, take it over, or give ENOENT. */
#define SMARTLCD_PERSIST_CREATE		0x1

/**
 * struct smartlcd_persist - connect a tty to a panel that outlasts it
 * @name: a letter, then letters, digits, '_' or '-', but not smartlcdN;
 *	terminated and padded with NULs
 * @protocol: &enum smartlcd_protocol; a panel with another gives EPROTOTYPE
 * @flags: SMARTLCD_PERSIST_*
 * @padding: zero
 *
 * The call returns a close-on-exec descriptor. Closing that hangs the tty up,
 * unless the line discipline has left it by then. The link is held until
 * SMARTLCD_IOC_START, which gives ENOLINK whenever the panel has no tty.
 *
 * A panel that has a tty gives EBUSY, a tty that has a panel EISCONN, and more
 * than SMARTLCD_MAX_PERSISTENT give ENOSPC.
 */
struct smartlcd_persist {
	char name[SMARTLCD_PANEL_NAME_SIZE];
	__u32 protocol;
	__u32 flags;
	__u32 padding[6];
};

#define SMARTLCD_START_RTC		0x1	/* register the panel's clock */
#define SMARTLCD_START_NVMEM		0x2	/* register the user flash */
/* At most one of these two. With neither, the pacing stays as it is: at first, auto. */
#define SMARTLCD_START_PIPELINED	0x100
#define SMARTLCD_START_SINGLE		0x200

/**
 * struct smartlcd_start - configure the link and probe, at the tty's present rate
 * @protocol: &enum smartlcd_protocol; a change gives EBUSY once variables exist
 * @framing: &enum smartlcd_framing
 * @acks: &enum smartlcd_acks
 * @flags: SMARTLCD_START_*
 * @state: out: &enum smartlcd_state after the probe. Silence is not an error
 * @codepage: the project's (see &struct smartlcd_codepage), or 0. Nothing is
 *	sent: text is converted to it whenever no other has been set
 * @padding: zero
 */
struct smartlcd_start {
	__u32 protocol;
	__u32 framing;
	__u32 acks;
	__u32 flags;
	__u32 state;
	__u32 codepage;
	__u32 padding[2];
};

/* Variables. On a TOPWAY panel the address gives the type and the alignment. */
enum smartlcd_vp_type {
	SMARTLCD_VP_STRING		= 1,	/* 0x000000-0x01ff80, every 128 */
	SMARTLCD_VP_N16			= 2,	/* 0x080000-0x08fffe, every 2 */
	SMARTLCD_VP_N32			= 3,	/* 0x020000-0x02fffc, every 4 */
	SMARTLCD_VP_N64			= 4,	/* 0x030000-0x03fff8, every 8 */
	SMARTLCD_VP_GRAPH		= 5,	/* 0x060000-0x07fffe, every 2 */
	SMARTLCD_VP_BITMAP		= 6,	/* 0x040000-0x05ffff */
	SMARTLCD_VP_REGISTER		= 7,	/* 0xffff00-0xffffff; 0 to 255 */
	SMARTLCD_VP_TEXT		= 8,	/* M-Series text field */
	SMARTLCD_VP_PICTURE		= 9,	/* M-Series picture field; 0 to 4095 */
};

#define SMARTLCD_DEF_UNSIGNED		0x1
#define SMARTLCD_DEF_FLOAT		0x2	/* an N32 holds an IEEE-754 single */
#define SMARTLCD_DEF_ASYNC		0x4	/* sysfs writes do not wait */
#define SMARTLCD_DEF_VOLATILE		0x8	/* see SMARTLCD_ITEM_VOLATILE */

/* Zero is the display layer, which is what most drawing wants. */
enum smartlcd_layer {
	SMARTLCD_LAYER_DISPLAY		= 0,
	SMARTLCD_LAYER_ICON		= 1,
	SMARTLCD_LAYER_BACKGROUND	= 2,
	SMARTLCD_LAYER_ERASE_ICON	= 3,
};

/**
 * struct smartlcd_vp_def - a variable's definition
 * @name: its file in vp/, padded with NULs; if empty, the address names it
 * @address: where the panel keeps it. For a new field, pass 0 and list it
 * @type: &enum smartlcd_vp_type. May be 0 where @address gives it
 * @flags: SMARTLCD_DEF_*
 * @size: graph: points, 1 to 65535. Bitmap: bytes
 * @decimals: fixed-point digits in the sysfs file
 * @font: text field: 0 to 7
 * @layer: field: &enum smartlcd_layer
 * @width: text field: bytes to pad to, and the most allowed; 0 for no limit
 * @x: field: position
 * @y: field: position
 * @fg: text field: 0xRRGGBB
 * @bg: text field: 0xRRGGBB
 * @padding: zero
 *
 * Members that do not apply to the type must be zero.
 */
struct smartlcd_vp_def {
	char name[SMARTLCD_NAME_SIZE];
	__u32 address;
	__u16 type;
	__u16 flags;
	__u32 size;
	__u8 decimals;
	__u8 font;
	__u8 layer;
	__u8 width;
	__u16 x;
	__u16 y;
	__u32 fg;
	__u32 bg;
	__u32 padding[9];
};

/**
 * struct smartlcd_vp_defs - a set of definitions
 * @defs: pointer to &struct smartlcd_vp_def [@count]
 * @count: to define, or room to list into; listing sets it to the number that
 *	exist, which may be more than were copied
 * @failed: out, when defining fails: index of the bad one, or @count if none is
 * @padding: zero
 *
 * Defining is all or nothing. Repeating a definition, as given or as listed, does
 * nothing. Changing one gives EEXIST, and more than SMARTLCD_MAX_VPS give ENOSPC.
 *
 * Replacing and deleting are all or nothing too. Replacing also changes and deletes
 * definitions, so that only these are left; a variable that stays the same keeps
 * its file. Deleting looks only at each name, and gives ENOENT for an unknown one.
 * A new field needs an address while the old ones still have theirs, or gives ENOSPC.
 */
struct smartlcd_vp_defs {
	__aligned_u64 defs;
	__u32 count;
	__u32 failed;
	__u32 padding[4];
};

/* A number is unsigned: its range when written, its extension when read. Others ignore it. */
#define SMARTLCD_ITEM_UNSIGNED		0x1
/* Sent at most once, in order; never merged, replaced, read back or restored. Reads ignore it. */
#define SMARTLCD_ITEM_VOLATILE		0x2
/* Graph: shift the points in, each at most once, instead of replacing it. */
#define SMARTLCD_ITEM_APPEND		0x4

enum smartlcd_status {
	SMARTLCD_STATUS_NOT_SENT	= 0,
	SMARTLCD_STATUS_CONFIRMED	= 1,	/* by its ack, reply or read-back */
	SMARTLCD_STATUS_UNVERIFIED	= 2,	/* sent, but nothing shows what came of it */
	SMARTLCD_STATUS_REFUSED		= 3,
	SMARTLCD_STATUS_UNKNOWN		= 4,	/* sent; may have taken effect */
	SMARTLCD_STATUS_QUEUED		= 5,	/* asynchronous; see fsync() */
};

/**
 * struct smartlcd_item - one variable to write or read
 * @address: the variable; it need not be defined, except on M-Series
 * @flags: SMARTLCD_ITEM_*
 * @status: out: &enum smartlcd_status
 * @value: a number, register or picture. With SMARTLCD_ITEM_APPEND, the graph's
 *	size in points, or 0 to take it from the definition. Otherwise zero
 * @data: pointer to text in the panel's code page (no NUL), a graph's __s16
 *	points in host order, or a bitmap's bytes. Zero for a number
 * @len: bytes at @data. A read sets it to the text's length and adds a NUL if
 *	there is room; 256 is always enough, and too little gives EMSGSIZE
 * @error: out: this item's errno, or 0
 */
struct smartlcd_item {
	__u32 address;
	__u16 flags;
	__u16 status;
	__s64 value;
	__aligned_u64 data;
	__u32 len;
	__u32 error;
};

/*
 * Return once the writes are queued; fsync() waits for them and reports their
 * failure. A full queue blocks, or gives EAGAIN with O_NONBLOCK until POLLOUT.
 */
#define SMARTLCD_BATCH_ASYNC		0x1

/**
 * struct smartlcd_batch - variables of any types, written or read in one call
 * @items: pointer to &struct smartlcd_item [@count]
 * @count: 0 to SMARTLCD_MAX_ITEMS
 * @flags: SMARTLCD_BATCH_*
 * @padding: zero
 *
 * The call fails with the error of the first item that failed; every item has
 * its own outcome either way. One invalid item keeps all from being sent.
 */
struct smartlcd_batch {
	__aligned_u64 items;
	__u32 count;
	__u32 flags;
	__u32 padding[4];
};

/**
 * struct smartlcd_fill - give successive strings or numbers one value
 * @item: the first variable and the value
 * @count: variables to fill
 * @padding: zero
 */
struct smartlcd_fill {
	struct smartlcd_item item;
	__u32 count;
	__u32 padding;
};

/**
 * struct smartlcd_string - a greeting, a version or a password
 * @text: terminated and padded with NULs
 */
struct smartlcd_string {
	char text[136];
};

enum smartlcd_touch_mode {
	SMARTLCD_TOUCH_KEEP		= 0,	/* only in &struct smartlcd_baud */
	SMARTLCD_TOUCH_OFF		= 1,
	SMARTLCD_TOUCH_DOWN		= 2,	/* coordinates when pressed */
	SMARTLCD_TOUCH_RELEASE		= 3,	/* coordinates when released */
	SMARTLCD_TOUCH_KEY		= 4,	/* key numbers */
};

/**
 * struct smartlcd_baud - move both ends to another rate
 * @baud: 1200, 2400, 4800, 9600, 19200, 38400, 57600 or 115200
 * @touch_mode: &enum smartlcd_touch_mode, which the same command sets. KEEP
 *	gives ENODATA unless one has been set
 *
 * If the panel does not follow, the tty goes back and the call gives EIO.
 */
struct smartlcd_baud {
	__u32 baud;
	__u32 touch_mode;
};

/**
 * struct smartlcd_screensaver - dim the backlight when nobody touches the panel
 * @timeout_s: up to 65535; 0 turns it off
 * @brightness: at most the backlight's. Once set, it is lowered with the backlight
 */
struct smartlcd_screensaver {
	__u32 timeout_s;
	__u32 brightness;
};

#define SMARTLCD_BUZZER_ENDLESS		255	/* until stopped, or this file closes */

/**
 * struct smartlcd_buzzer - play two tones in turn
 * @count: 1 to 254 times, or SMARTLCD_BUZZER_ENDLESS. All members zero stops it
 * @ms: length of each tone, up to 25500 in steps of 100
 * @hz: pitch of each tone, 500 to 5000 in steps of 100, or 0 for silence
 * @padding: zero
 */
struct smartlcd_buzzer {
	__u32 count;
	__u32 ms[2];
	__u32 hz[2];
	__u32 padding;
};

/**
 * struct smartlcd_clock - the panel's clock; reading an impossible date gives ENODATA
 * @year: 2000 to 2099
 * @month: 1 to 12
 * @day: 1 to the month's length
 * @hour: 0 to 23
 * @minute: 0 to 59
 * @second: 0 to 59
 * @padding: zero
 */
struct smartlcd_clock {
	__u16 year;
	__u8 month;
	__u8 day;
	__u8 hour;
	__u8 minute;
	__u8 second;
	__u8 padding;
};

#define SMARTLCD_COLOR_BACKGROUND	0x1	/* otherwise the foreground */
#define SMARTLCD_COLOR_NUMBER		0x2	/* otherwise a string element */
#define SMARTLCD_COLOR_TRANSPARENT	0x4	/* background only */

/**
 * struct smartlcd_color - colour an element of a page
 * @flags: SMARTLCD_COLOR_*
 * @page: 0 to 999
 * @id: the element: 0 to 127 for strings, 0 to 119 for numbers
 * @rgb: 0xRRGGBB; the panel keeps 5, 6 and 5 bits
 */
struct smartlcd_color {
	__u32 flags;
	__u32 page;
	__u32 id;
	__u32 rgb;
};

/**
 * struct smartlcd_codepage - how the panel reads text
 * @codepage: 1 to 22: 437, 737, 852, 860, 863, 865, 866, 874, 932, 1250 to 1258,
 *	GB2312, GBK, EUC-KR, Big5
 * @country: 1 to 11: USA, France, Germany, UK, Denmark I and II, Sweden, Italy,
 *	Spain, Japan, Norway
 *
 * Either may be 0, to leave it as it is.
 */
struct smartlcd_codepage {
	__u32 codepage;
	__u32 country;
};

/**
 * struct smartlcd_storage - a range of the user flash or of usr.bin
 * @data: pointer to @len bytes
 * @address: offset; the range must end within SMARTLCD_FLASH_SIZE
 * @len: at least 1
 * @done: out: bytes transferred, also when the call fails
 * @padding: zero
 */
struct smartlcd_storage {
	__aligned_u64 data;
	__u32 address;
	__u32 len;
	__u32 done;
	__u32 padding;
};

/**
 * struct smartlcd_copy - copy between variables and storage, inside the panel
 * @vp: the first string or number
 * @count: variables, 1 to 32768
 * @address: offset in the flash or usr.bin, up to 0x3ffffff
 * @padding: zero
 */
struct smartlcd_copy {
	__u32 vp;
	__u32 count;
	__u32 address;
	__u32 padding;
};

/**
 * struct smartlcd_checksum - ask for the checksum of a file on the panel
 * @path: padded with NULs; all 32 bytes may be used
 * @checksum: out: by the panel's own, unpublished, method
 * @padding: zero
 */
struct smartlcd_checksum {
	char path[32];
	__u32 checksum;
	__u32 padding;
};

/* Forget what the panel held and, if the link is up, start its YMODEM receiver. */
#define SMARTLCD_RAW_UPLOAD		0x1

/**
 * struct smartlcd_raw - make this file's read(), write() and poll() carry the line's bytes
 * @flags: SMARTLCD_RAW_*
 * @was_up: out: 1 if the link was up, 0 if it was down and nothing was sent
 *
 * Closing the file ends raw mode and starts probing. If bytes were received
 * faster than they were read, one read() gives EOVERFLOW. A write() to a line
 * that takes nothing for 10 s gives ETIMEDOUT.
 */
struct smartlcd_raw {
	__u32 flags;
	__u32 was_up;
};

/**
 * struct smartlcd_drain - prepare for a detach
 * @patience_ms: 1 to 60000: give up, with ETIMEDOUT, once the panel is silent for this long
 * @undelivered: out, also when the call fails: asynchronous writes that failed
 *	meanwhile or are still queued
 * @padding: zero
 *
 * Waits for all that anybody has queued so far, then ends any freeze or endless tone.
 */
struct smartlcd_drain {
	__u32 patience_ms;
	__u32 undelivered;
	__u32 padding[2];
};

enum smartlcd_shape_type {
	SMARTLCD_SHAPE_TEXT		= 1,	/* x0 y0 text len font fg bg layer */
	SMARTLCD_SHAPE_PICTURE		= 2,	/* x0 y0 picture layer */
	SMARTLCD_SHAPE_PIXEL		= 3,	/* x0 y0 fg layer */
	SMARTLCD_SHAPE_LINE		= 4,	/* x0 y0 x1 y1 width fg layer */
	SMARTLCD_SHAPE_RECT		= 5,	/* x0 y0 x1 y1 width fg layer */
	SMARTLCD_SHAPE_ERASE		= 6,	/* x0 y0 x1 y1 */
	SMARTLCD_SHAPE_ERASE_ICON	= 7,	/* x0 y0 x1 y1 */
};

#define SMARTLCD_DRAW_ROTATE		0x1	/* by 180 degrees; not for erasing */
#define SMARTLCD_DRAW_OPAQUE		0x2	/* text: paint @bg behind it */

/**
 * struct smartlcd_shape - one M-Series drawing command
 * @text: pointer to @len bytes, none of them a control character
 * @len: 1 to SMARTLCD_MAX_TEXT
 * @type: &enum smartlcd_shape_type, which lists the members that each type uses
 * @flags: SMARTLCD_DRAW_*
 * @x0: position, or start corner
 * @y0: position, or start corner
 * @x1: end corner, not before @x0
 * @y1: end corner, not before @y0
 * @fg: 0xRRGGBB
 * @bg: 0xRRGGBB
 * @picture: its number, from 0
 * @font: 0 to 7
 * @layer: &enum smartlcd_layer
 * @width: of the line, 1 to 255
 * @padding: zero
 *
 * Members and flags that do not apply to the type must be zero.
 */
struct smartlcd_shape {
	__aligned_u64 text;
	__u32 len;
	__u16 type;
	__u16 flags;
	__u16 x0;
	__u16 y0;
	__u16 x1;
	__u16 y1;
	__u32 fg;
	__u32 bg;
	__u16 picture;
	__u8 font;
	__u8 layer;
	__u32 width;
	__u32 padding[2];
};

/**
 * struct smartlcd_draw - draw shapes in order, stopping at the first that fails
 * @shapes: pointer to &struct smartlcd_shape [@count]
 * @count: 0 to SMARTLCD_MAX_ITEMS
 * @done: out: shapes drawn. 0 if any is invalid, since then none is sent
 * @failed: out: index of the shape that was invalid or failed, or @count
 * @padding: zero
 */
struct smartlcd_draw {
	__aligned_u64 shapes;
	__u32 count;
	__u32 done;
	__u32 failed;
	__u32 padding;
};

/**
 * struct smartlcd_pwm - the M-Series PWM output
 * @enable: 0 or 1
 * @frequency: 0 to 100, taken to be steps of 3 kHz
 * @duty: 0 to 100 percent
 * @padding: zero
 */
struct smartlcd_pwm {
	__u32 enable;
	__u32 frequency;
	__u32 duty;
	__u32 padding;
};

/* Skip events of types that you do not know: later versions may add some. */
enum smartlcd_event_type {
	SMARTLCD_EVENT_TOUCH		= 1,
	SMARTLCD_EVENT_KEY		= 2,
	SMARTLCD_EVENT_VP		= 3,	/* changed on the panel; timers too */
	SMARTLCD_EVENT_PAGE		= 4,	/* changed by either end */
	SMARTLCD_EVENT_SWITCH		= 5,
	SMARTLCD_EVENT_LINK		= 6,
	SMARTLCD_EVENT_LOST		= 7,	/* this reader's oldest events */
	SMARTLCD_EVENT_REBOOT		= 8,	/* the panel lost its memory */
};

#define SMARTLCD_FLAG_DOWN		0x1	/* touch, key, switch: pressed */

/**
 * struct smartlcd_event - what read() returns, in whole records
 * @timestamp_ns: CLOCK_MONOTONIC when it arrived
 * @seq: counts the device's events. A LOST event has that of the last one lost
 * @type: &enum smartlcd_event_type, which selects the member below
 * @flags: SMARTLCD_FLAG_DOWN
 * @touch: coordinates
 * @key: the key's page and number
 * @vp: the variable's address and &enum smartlcd_vp_type; its value,
 *	sign-extended, or its text of len bytes and a NUL
 * @page: the page now shown
 * @sw: the switch's number, 1 to 4
 * @link: the new &enum smartlcd_state
 * @lost: how many events were dropped at this point
 * @padding: zero beyond the member in use
 */
struct smartlcd_event {
	__aligned_u64 timestamp_ns;
	__u32 seq;
	__u16 type;
	__u16 flags;

	__extension__ union {
		struct {
			__u16 x;
			__u16 y;
		} touch;
		struct {
			__u16 page;
			__u16 key;
		} key;
		struct {
			__u32 address;
			__u16 type;
			__u16 len;
			__s64 value;
			char text[136];
		} vp;
		struct {
			__u32 page;
		} page;
		struct {
			__u32 number;
		} sw;
		struct {
			__u32 state;
		} link;
		struct {
			__u32 count;
		} lost;
		__u8 padding[160];
	};
};

#define SMARTLCD_IOC_MAGIC		0xd9

/* On the tty as well as on the device: this is how an attacher learns N. */
#define SMARTLCD_IOC_GET_INFO		_IOR(SMARTLCD_IOC_MAGIC, 0x00, struct smartlcd_info)
/* admin */
#define SMARTLCD_IOC_START		_IOWR(SMARTLCD_IOC_MAGIC, 0x01, struct smartlcd_start)
#define SMARTLCD_IOC_SET_BAUD		_IOW(SMARTLCD_IOC_MAGIC, 0x02, struct smartlcd_baud)
#define SMARTLCD_IOC_RAW		_IOWR(SMARTLCD_IOC_MAGIC, 0x03, struct smartlcd_raw)
#define SMARTLCD_IOC_DEFINE		_IOWR(SMARTLCD_IOC_MAGIC, 0x04, struct smartlcd_vp_defs)
#define SMARTLCD_IOC_FORMAT		_IO(SMARTLCD_IOC_MAGIC, 0x05)
#define SMARTLCD_IOC_UNLOCK		_IOW(SMARTLCD_IOC_MAGIC, 0x06, struct smartlcd_string)
#define SMARTLCD_IOC_REPLACE		_IOWR(SMARTLCD_IOC_MAGIC, 0x08, struct smartlcd_vp_defs)
#define SMARTLCD_IOC_DELETE		_IOWR(SMARTLCD_IOC_MAGIC, 0x09, struct smartlcd_vp_defs)
#define SMARTLCD_IOC_DRAIN		_IOWR(SMARTLCD_IOC_MAGIC, 0x0a, struct smartlcd_drain)
/* admin; on the tty only */
#define SMARTLCD_IOC_PERSIST		_IOW(SMARTLCD_IOC_MAGIC, 0x0c, struct smartlcd_persist)
/* admin: make a persistent panel an ordinary one, which ends with its tty, or now if it has none */
#define SMARTLCD_IOC_FORGET		_IO(SMARTLCD_IOC_MAGIC, 0x0d)

/* Both families */
#define SMARTLCD_IOC_LIST		_IOWR(SMARTLCD_IOC_MAGIC, 0x10, struct smartlcd_vp_defs)
#define SMARTLCD_IOC_WRITE		_IOW(SMARTLCD_IOC_MAGIC, 0x11, struct smartlcd_batch)
#define SMARTLCD_IOC_READ		_IOW(SMARTLCD_IOC_MAGIC, 0x12, struct smartlcd_batch)
#define SMARTLCD_IOC_GET_BRIGHTNESS	_IOR(SMARTLCD_IOC_MAGIC, 0x13, __u32)
#define SMARTLCD_IOC_SET_BRIGHTNESS	_IOW(SMARTLCD_IOC_MAGIC, 0x14, __u32)
#define SMARTLCD_IOC_CALIBRATE		_IO(SMARTLCD_IOC_MAGIC, 0x15)
/* Send everything that the driver remembers again, and wait for it. */
#define SMARTLCD_IOC_REDRAW		_IO(SMARTLCD_IOC_MAGIC, 0x16)

/* TOPWAY */
#define SMARTLCD_IOC_HANDSHAKE		_IOR(SMARTLCD_IOC_MAGIC, 0x20, struct smartlcd_string)
#define SMARTLCD_IOC_GET_VERSION	_IOR(SMARTLCD_IOC_MAGIC, 0x21, struct smartlcd_string)
#define SMARTLCD_IOC_GET_PAGE		_IOR(SMARTLCD_IOC_MAGIC, 0x22, __u32)
/* 0 to 999 */
#define SMARTLCD_IOC_SET_PAGE		_IOW(SMARTLCD_IOC_MAGIC, 0x23, __u32)
/* enum smartlcd_touch_mode */
#define SMARTLCD_IOC_SET_TOUCH_MODE	_IOW(SMARTLCD_IOC_MAGIC, 0x24, __u32)
/* 0 to 9 */
#define SMARTLCD_IOC_SET_PROJECT	_IOW(SMARTLCD_IOC_MAGIC, 0x25, __u32)
#define SMARTLCD_IOC_SET_SCREENSAVER	_IOW(SMARTLCD_IOC_MAGIC, 0x26, struct smartlcd_screensaver)
/* 0 to 630 ms in steps of 10 */
#define SMARTLCD_IOC_SET_TOUCH_BEEP	_IOW(SMARTLCD_IOC_MAGIC, 0x27, __u32)
#define SMARTLCD_IOC_BUZZER		_IOW(SMARTLCD_IOC_MAGIC, 0x28, struct smartlcd_buzzer)
#define SMARTLCD_IOC_GET_CLOCK		_IOR(SMARTLCD_IOC_MAGIC, 0x29, struct smartlcd_clock)
#define SMARTLCD_IOC_SET_CLOCK		_IOW(SMARTLCD_IOC_MAGIC, 0x2a, struct smartlcd_clock)
#define SMARTLCD_IOC_RESET		_IO(SMARTLCD_IOC_MAGIC, 0x2b)
#define SMARTLCD_IOC_SET_COLOR		_IOW(SMARTLCD_IOC_MAGIC, 0x2c, struct smartlcd_color)
#define SMARTLCD_IOC_SET_CODEPAGE	_IOW(SMARTLCD_IOC_MAGIC, 0x2d, struct smartlcd_codepage)
/* 1 stops refresh and touch until 0 is given or this file closes. */
#define SMARTLCD_IOC_FREEZE		_IOW(SMARTLCD_IOC_MAGIC, 0x2e, __u32)
#define SMARTLCD_IOC_FILL		_IOWR(SMARTLCD_IOC_MAGIC, 0x2f, struct smartlcd_fill)
#define SMARTLCD_IOC_FLASH_WRITE	_IOWR(SMARTLCD_IOC_MAGIC, 0x30, struct smartlcd_storage)
#define SMARTLCD_IOC_FLASH_READ		_IOWR(SMARTLCD_IOC_MAGIC, 0x31, struct smartlcd_storage)
#define SMARTLCD_IOC_USRBIN_READ	_IOWR(SMARTLCD_IOC_MAGIC, 0x32, struct smartlcd_storage)
#define SMARTLCD_IOC_BACKUP		_IOW(SMARTLCD_IOC_MAGIC, 0x33, struct smartlcd_copy)
#define SMARTLCD_IOC_RESTORE		_IOW(SMARTLCD_IOC_MAGIC, 0x34, struct smartlcd_copy)
#define SMARTLCD_IOC_PRELOAD		_IOW(SMARTLCD_IOC_MAGIC, 0x35, struct smartlcd_copy)
#define SMARTLCD_IOC_CHECKSUM		_IOWR(SMARTLCD_IOC_MAGIC, 0x36, struct smartlcd_checksum)

/* M-Series */
#define SMARTLCD_IOC_DRAW		_IOWR(SMARTLCD_IOC_MAGIC, 0x50, struct smartlcd_draw)
#define SMARTLCD_IOC_SET_PWM		_IOW(SMARTLCD_IOC_MAGIC, 0x51, struct smartlcd_pwm)
/* 0 or 1 */
#define SMARTLCD_IOC_SET_SLEEP		_IOW(SMARTLCD_IOC_MAGIC, 0x52, __u32)

#endif /* _UAPI_LINUX_SMARTLCD_H */
