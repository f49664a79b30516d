/* SPDX-License-Identifier: GPL-2.0-only */
/* Powers of two. */
#ifndef SHIM_SIZES_H
#define SHIM_SIZES_H

#define SZ_1K		0x400
#define SZ_2K		0x800
#define SZ_4K		0x1000
#define SZ_8K		0x2000
#define SZ_16K		0x4000
#define SZ_32K		0x8000
#define SZ_64K		0x10000
#define SZ_1M		0x100000
#define SZ_8M		0x800000

#endif
