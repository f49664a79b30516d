/* SPDX-License-Identifier: GPL-2.0-only */
/* The character device. */
#ifndef SMARTLCD_CDEV_H
#define SMARTLCD_CDEV_H

#include <linux/fs.h>

#include "abi.h"

struct smartlcd_file {
	struct smartlcd_abi *abi;
	struct smartlcd_panel *panel;
	struct smartlcd_caller *caller;
	struct smartlcd_reader *reader;	/* NULL if it was opened write-only */
	bool raw;			/* set once, under the panel's lock */
};

/* An ioctl in progress. @arg is a copy, with its padding checked. */
struct smartlcd_ioctl {
	struct smartlcd_panel *panel;
	struct smartlcd_file *file;
	struct smartlcd_caller *caller;
	unsigned int code;
	u8 verb;
	bool nonblock;
	union {
		u32 number;
		struct smartlcd_batch batch;
		struct smartlcd_baud baud;
		struct smartlcd_buzzer buzzer;
		struct smartlcd_checksum checksum;
		struct smartlcd_clock clock;
		struct smartlcd_codepage codepage;
		struct smartlcd_color color;
		struct smartlcd_copy copy;
		struct smartlcd_drain drain;
		struct smartlcd_draw draw;
		struct smartlcd_fill fill;
		struct smartlcd_info info;
		struct smartlcd_pwm pwm;
		struct smartlcd_raw raw;
		struct smartlcd_screensaver screensaver;
		struct smartlcd_start start;
		struct smartlcd_storage storage;
		struct smartlcd_string string;
		struct smartlcd_vp_defs defs;
	} arg;
};

/* cdev.c */
extern const struct file_operations smartlcd_fops;

/* ioctl.c, ioctl_batch.c */
long smartlcd_ioctl(struct file *filp, unsigned int code, unsigned long arg);
int smartlcd_ioctl_batch(struct smartlcd_ioctl *call);
int smartlcd_ioctl_fill(struct smartlcd_ioctl *call);
int smartlcd_ioctl_draw(struct smartlcd_ioctl *call);

/* raw.c. Leave and poll are called with the panel's lock. */
int smartlcd_raw_enter(struct smartlcd_file *file, struct smartlcd_raw *request);
void smartlcd_raw_leave(struct smartlcd_file *file);
ssize_t smartlcd_raw_read(struct file *filp, char __user *buf, size_t len);
ssize_t smartlcd_raw_write(struct file *filp, const char __user *buf, size_t len);
__poll_t smartlcd_raw_poll(struct smartlcd_panel *panel);

#endif
