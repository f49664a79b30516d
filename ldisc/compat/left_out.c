// SPDX-License-Identifier: GPL-2.0-only
/* Stands in for a transport that does not compile, as DKMS installs all its modules or none. */
#include <linux/module.h>

MODULE_DESCRIPTION("Empty: this smartlcd transport does not compile for this kernel");
MODULE_LICENSE("GPL");
