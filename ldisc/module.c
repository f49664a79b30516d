// SPDX-License-Identifier: GPL-2.0-only
/* smartlcd: a line discipline for TOPWAY Smart LCD and Winstar M-Series panels. */
#include <linux/module.h>

#include "device.h"
#include "transport/tty.h"

static int __init smartlcd_init(void)
{
	int err = smartlcd_device_init();

	if (err)
		return err;
	err = smartlcd_tty_register();
	if (err)
		smartlcd_device_exit();
	return err;
}
module_init(smartlcd_init);

static void __exit smartlcd_exit(void)
{
	smartlcd_tty_unregister();
	smartlcd_device_exit();
}
module_exit(smartlcd_exit);

/* There is no MODULE_ALIAS_LDISC: it would let any user load the module. */
MODULE_DESCRIPTION("Line discipline for TOPWAY Smart LCD and Winstar M-Series panels");
MODULE_LICENSE("GPL");
MODULE_VERSION(SMARTLCD_VERSION);
