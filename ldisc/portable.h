/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * All that proto/ and parse/ may use. They are also built in user space, for
 * the helper, the unit tests and the fuzzers.
 */
#ifndef SMARTLCD_PORTABLE_H
#define SMARTLCD_PORTABLE_H

#include <linux/smartlcd.h>

#ifdef __KERNEL__
#include <linux/bitops.h>
#include <linux/crc16.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/overflow.h>
#include <linux/string.h>
#include <linux/types.h>
#ifdef HAVE_HEX_H
#include <linux/hex.h>
#endif

/* A module built out of tree cannot select CRC16. */
#if IS_ENABLED(CONFIG_CRC16)
#define SMARTLCD_HAVE_CRC16
#endif
#else
#include "user.h"
#endif

static inline u64 smartlcd_get_be(const u8 *bytes, unsigned int width)
{
	u64 value = 0;

	while (width--)
		value = value << 8 | *bytes++;
	return value;
}

static inline void smartlcd_put_be(u8 *bytes, unsigned int width, u64 value)
{
	while (width--) {
		bytes[width] = value & 0xff;
		value >>= 8;
	}
}

#endif
