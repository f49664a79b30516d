/* SPDX-License-Identifier: GPL-2.0-only */
/* What carries a panel's bytes. It calls smartlcd_panel_receive(), _wakeup() and _note_line(). */
#ifndef SMARTLCD_TRANSPORT_H
#define SMARTLCD_TRANSPORT_H

#include <linux/types.h>

struct smartlcd_transport;

/**
 * struct smartlcd_transport_ops - none is called after smartlcd_panel_stop()
 * @write: takes what it can without waiting for the line, and returns how much.
 *	If that was not all, smartlcd_panel_wakeup() follows when there is room
 * @is_sending: whether it still holds bytes that it took
 * @flush: drops those
 * @set_baud: lets them leave, within a bound, changes the rate, and calls
 *	smartlcd_panel_note_line(). SPI has none, as its protocol never asks
 *
 * The first two are called with the panel's lock, the others from a worker without it.
 */
struct smartlcd_transport_ops {
	size_t (*write)(struct smartlcd_transport *transport, const u8 *bytes, size_t len);
	bool (*is_sending)(struct smartlcd_transport *transport);
	void (*flush)(struct smartlcd_transport *transport);
	void (*set_baud)(struct smartlcd_transport *transport, u32 baud);
};

/**
 * struct smartlcd_transport - embedded in a transport's own struct
 * @ops: see there
 * @panel: set when it is given one, before any of @ops is called
 * @flags: SMARTLCD_INFO_SERDEV or SMARTLCD_INFO_SPI, or 0 for a tty
 * @name: a tty's path below /dev, or a device's name on its bus
 * @devt: a tty's device number
 * @baud: the rate at the start
 * @crtscts: whether hardware flow control is on at the start
 */
struct smartlcd_transport {
	const struct smartlcd_transport_ops *ops;
	struct smartlcd_panel *panel;
	u32 flags;
	char name[64];
	dev_t devt;
	u32 baud;
	bool crtscts;
};

#endif
