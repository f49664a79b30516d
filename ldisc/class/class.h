/* SPDX-License-Identifier: GPL-2.0-only */
/* Adapters to the kernel's device classes. Each is left out if its subsystem is. */
#ifndef SMARTLCD_CLASS_H
#define SMARTLCD_CLASS_H

#include <linux/smartlcd.h>
#include <linux/types.h>

struct backlight_device;
struct nvmem_device;
struct pwm_chip;
struct rtc_device;
struct smartlcd_input;
struct smartlcd_panel;

/* Added and removed by one caller at a time. @input is written under the panel's lock as well. */
struct smartlcd_classes {
	struct smartlcd_panel *panel;	/* the driver data of their parent, too */
	struct backlight_device *backlight;
	struct smartlcd_input *input;
	struct nvmem_device *nvmem;
	struct pwm_chip *pwm;
	struct rtc_device *rtc;
};

/*
 * Adds what the protocol supports and is not there yet; rtc and nvmem only if
 * @flags (SMARTLCD_START_*) ask. Without those it never touches the wire.
 */
int smartlcd_classes_add(struct smartlcd_classes *classes, u32 flags);
/* Requests have been failed, and new ones fail at once, when this is called. */
void smartlcd_classes_remove(struct smartlcd_classes *classes);
/* Every event, under the panel's lock. */
void smartlcd_classes_event(struct smartlcd_classes *classes, const struct smartlcd_event *event);

#endif
