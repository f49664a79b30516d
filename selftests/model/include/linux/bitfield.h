/* SPDX-License-Identifier: GPL-2.0-only */
/* Fields of a word, named by their masks. */
#ifndef SHIM_BITFIELD_H
#define SHIM_BITFIELD_H

#define GENMASK(high, low)	((2UL << (high)) - (1UL << (low)))
#define FIELD_PREP(mask, value)	(((unsigned long)(value) << __builtin_ctzl(mask)) & (mask))
#define FIELD_GET(mask, word)	(((word) & (mask)) >> __builtin_ctzl(mask))

#endif
