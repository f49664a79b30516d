/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel's life, as a transport sees it. */
#ifndef SMARTLCD_DEVICE_H
#define SMARTLCD_DEVICE_H

#include "abi/abi.h"

/**
 * struct smartlcd_device - all the parts of a panel
 * @abi: its node and files
 * @classes: its other devices
 * @panel: what those are the interfaces to
 * @named: in the list of those that have a name
 * @removal: finishes one that began while the system was suspended
 * @kept: in the list of the persistent ones
 * @connected: a persistent one has a transport
 */
struct smartlcd_device {
	struct smartlcd_abi abi;
	struct smartlcd_classes classes;
	struct smartlcd_panel panel;
	struct list_head named;
	struct work_struct removal;
	struct list_head kept;
	bool connected;
};

/* It is silent until smartlcd_abi_configure() or smartlcd_abi_start(). */
struct smartlcd_device *smartlcd_device_add(struct smartlcd_transport *transport);
/* No two panels have one name, so this may give EEXIST. */
struct smartlcd_device *smartlcd_device_add_named(struct smartlcd_transport *transport,
						  const char *name,
						  const struct smartlcd_proto *proto);
bool smartlcd_device_is_valid_name(const char *name);

/* For a bus driver, in this order. */
struct smartlcd_device *smartlcd_device_add_child(struct smartlcd_transport *transport,
						  struct device *parent,
						  enum smartlcd_protocol protocol);
void smartlcd_device_start(struct smartlcd_device *device);
void smartlcd_device_stop(struct smartlcd_device *device);

/* The transport has stopped calling the panel, and is not used once this returns. */
void smartlcd_device_remove(struct smartlcd_device *device);

int smartlcd_device_init(void);
void smartlcd_device_exit(void);

#endif
