/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's life, as a transport sees it. */
#ifndef SMARTLCD_DEVICE_H
#define SMARTLCD_DEVICE_H

#include "abi/abi.h"

struct smartlcd_device {
	struct smartlcd_abi abi;
	struct smartlcd_classes classes;
	struct smartlcd_panel panel;
};

/* It is silent until smartlcd_abi_configure() or smartlcd_abi_start(). */
struct smartlcd_device *smartlcd_device_add(struct smartlcd_transport *transport);
/* The transport has stopped calling the panel, and is not used once this returns. */
void smartlcd_device_remove(struct smartlcd_device *device);

int smartlcd_device_init(void);
void smartlcd_device_exit(void);

#endif
