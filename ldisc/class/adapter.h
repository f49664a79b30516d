/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What each adapter gives class.c. An add() does nothing if its device exists,
 * and a remove() if it does not.
 */
#ifndef SMARTLCD_ADAPTER_H
#define SMARTLCD_ADAPTER_H

#include <linux/module.h>
#include <linux/slab.h>

#include "../compat.h"
#include "../panel/control.h"
#include "class.h"

int smartlcd_backlight_add(struct smartlcd_classes *classes);
void smartlcd_backlight_remove(struct smartlcd_classes *classes);

int smartlcd_input_add(struct smartlcd_classes *classes);
void smartlcd_input_remove(struct smartlcd_classes *classes);
void smartlcd_input_report(struct smartlcd_input *input, const struct smartlcd_event *event);

int smartlcd_nvmem_add(struct smartlcd_classes *classes);
void smartlcd_nvmem_remove(struct smartlcd_classes *classes);

int smartlcd_pwm_add(struct smartlcd_classes *classes);
void smartlcd_pwm_remove(struct smartlcd_classes *classes);

int smartlcd_rtc_add(struct smartlcd_classes *classes);
void smartlcd_rtc_remove(struct smartlcd_classes *classes);

#endif
