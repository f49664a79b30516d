/* SPDX-License-Identifier: GPL-2.0-only */
/* Panels that outlast their lines. */
#ifndef SMARTLCD_PERSIST_H
#define SMARTLCD_PERSIST_H

#include "device.h"

/* The link is held until smartlcd_abi_start(). */
struct smartlcd_device *smartlcd_persist_connect(struct smartlcd_transport *transport,
						 const struct smartlcd_persist *request);
/* The transport has stopped calling the panel, and is not used once this returns. */
void smartlcd_persist_disconnect(struct smartlcd_device *device);

#endif
