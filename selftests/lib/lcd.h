/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A simulated panel with the line discipline attached. Functions that return
 * int give 0 or a negative errno.
 */
#ifndef SELFTESTS_LCD_H
#define SELFTESTS_LCD_H

#include <linux/smartlcd.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim.h"

enum lcd_port {
	LCD_PTY,
	LCD_UART,	/* $SMARTLCD_UART, wired to $SMARTLCD_UART_PEER */
	LCD_USB,	/* plugged in by $SMARTLCD_USB_CTL, wired to $SMARTLCD_USB_PEER */
};

/* All zero is an unpaced TOPWAY panel on a pty, and a driver that speaks only when asked. */
struct lcd_config {
	const char *sim;		/* more simulator options */
	enum lcd_port port;
	bool mseries;
	bool paced;			/* bytes take their time on the wire */
	bool crtscts;
	unsigned int baud;		/* both ends; 0 is the family's default */
	enum smartlcd_framing framing;	/* what the driver is told; the panel's is in @sim */
	enum smartlcd_acks acks;	/* likewise */
	unsigned int start_flags;	/* SMARTLCD_START_* */
	unsigned int heartbeat_ms;	/* 0 is off */
	unsigned int timeout_ms;	/* 0 is so long that load causes no retry */
};

struct lcd {
	struct sim sim;
	struct lcd_config config;
	int tty;		/* -1 when closed, like @fd */
	int fd;			/* the device: read-write, blocking */
	unsigned int index;
	bool noisy;		/* set it to excuse malformed frames and stray bytes */
	char tty_path[64];
	char dev[32];		/* /dev/smartlcdN */
	char sysfs[64];		/* /sys/class/smartlcd/smartlcdN */
	char text[4097];	/* the result of lcd_text() */
};

/* Why tests on this port cannot run here, or NULL if they can. */
const char *lcd_missing(enum lcd_port port);

/* The number of the line discipline, or -ENOENT. */
int lcd_ldisc(void);

/*
 * Everything: lcd_prepare(), a held lcd_attach(), lcd_start() and lcd_settle().
 * After a failure there is nothing to tear down.
 */
int lcd_setup(struct lcd *lcd, const struct lcd_config *config);

/* Detach and stop. Gives -EPROTO if the panel saw bad bytes and @lcd is not noisy. */
int lcd_teardown(struct lcd *lcd);
/* That check alone. */
int lcd_check_wire(struct lcd *lcd);

/* Start the simulator, and open the tty raw and at the right rate. */
int lcd_prepare(struct lcd *lcd, const struct lcd_config *config);
/* Set the line discipline and open the device. */
int lcd_attach(struct lcd *lcd, bool hold);
/* The second half of that. */
int lcd_open_device(struct lcd *lcd);
/* Configure and probe. Returns the state, or a negative errno. */
int lcd_start(struct lcd *lcd);
/* Wait for the link, apply the timing, and empty the events and the simulator's counters. */
int lcd_settle(struct lcd *lcd);
/* Go back to N_TTY. The tty and the device stay open. */
int lcd_detach(struct lcd *lcd);

/* Empty a cable's far end of what an earlier test sent after its simulator had gone. */
void lcd_drain(const char *path);

/* The tty's own rate. */
int lcd_set_tty_baud(struct lcd *lcd, unsigned int baud);
unsigned int lcd_tty_baud(struct lcd *lcd);

/* Run "$SMARTLCD_USB_CTL plug", which sets tty_path, or "unplug". */
int lcd_usb(struct lcd *lcd, bool plug);

/* sysfs. @file is relative to the device, like "vp/temp". A write is one write(). */
int lcd_open_file(struct lcd *lcd, const char *file, int flags);
bool lcd_has_file(struct lcd *lcd, const char *file);
int lcd_write_file(struct lcd *lcd, const char *file, const void *data, size_t len);
/* Like echo, it adds a newline. */
PRINTF_LIKE(3, 4) int lcd_echo(struct lcd *lcd, const char *file, const char *fmt, ...);
/* Read into lcd->text, and drop the final newline. */
int lcd_cat(struct lcd *lcd, const char *file);
/* The same, returning the text, or "error: ..." */
const char *lcd_text(struct lcd *lcd, const char *file);
long long lcd_number(struct lcd *lcd, const char *file);
/* Wait until the file reads @text, as in ("state", "down"). */
int lcd_wait_text(struct lcd *lcd, const char *file, const char *text);

/* The device. @fd is lcd->fd, or another from lcd_open(). */
int lcd_open(struct lcd *lcd, int flags);
/* Like ioctl(), it takes one pointer, to input or to output. */
int lcd_ioctl(int fd, unsigned long request, ...);
/* For the ioctls that take or give one __u32. */
int lcd_set_u32(int fd, unsigned long request, uint32_t value);
long long lcd_get_u32(int fd, unsigned long request);

int lcd_write(int fd, struct smartlcd_item *items, unsigned int count, unsigned int flags);
int lcd_read(int fd, struct smartlcd_item *items, unsigned int count);
int lcd_set(int fd, uint32_t address, int64_t value);
int lcd_set_data(int fd, uint32_t address, const void *data, size_t len);
int lcd_set_string(int fd, uint32_t address, const char *text);
/* A number, or NO_NUMBER. */
long long lcd_get(int fd, uint32_t address);
/* @text has room for LCD_STRING_SIZE bytes. */
#define LCD_STRING_SIZE	256
int lcd_get_string(int fd, uint32_t address, char *text);
/* The address of a defined variable or field, or NO_NUMBER. */
long long lcd_address(int fd, const char *name);

/* poll() one descriptor. Returns its revents: 0 after @ms of nothing. */
int lcd_poll(int fd, short events, int ms);
/* The next event, or -ETIMEDOUT after @ms. */
int lcd_next_event(int fd, struct smartlcd_event *event, int ms);
/* The next event of this type, passing over others. */
int lcd_wait_event(int fd, enum smartlcd_event_type type, struct smartlcd_event *event);

static inline uint64_t lcd_ptr(const void *pointer)
{
	return (uintptr_t)pointer;
}

#endif
