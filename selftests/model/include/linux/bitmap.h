/* SPDX-License-Identifier: GPL-2.0-only */
/* Arrays of bits. */
#ifndef SHIM_BITMAP_H
#define SHIM_BITMAP_H

#include <linux/kernel.h>

#define BITS_PER_LONG		(CHAR_BIT * sizeof(long))
#define DECLARE_BITMAP(name, bits)	unsigned long name[DIV_ROUND_UP(bits, BITS_PER_LONG)]

static inline bool test_bit(unsigned long bit, const unsigned long *map)
{
	return map[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG);
}

static inline void __assign_bit(unsigned long bit, unsigned long *map, bool value)
{
	if (value)
		map[bit / BITS_PER_LONG] |= BIT(bit % BITS_PER_LONG);
	else
		map[bit / BITS_PER_LONG] &= ~BIT(bit % BITS_PER_LONG);
}

static inline void shim_assign_bits(unsigned long *map, unsigned long bit, unsigned long count,
				    bool value)
{
	while (count--)
		__assign_bit(bit++, map, value);
}

/* The first bit from @bit on that is set in both maps, once @flip has been applied. */
static inline unsigned long shim_find_bit(const unsigned long *a, const unsigned long *b,
					  unsigned long size, unsigned long bit, unsigned long flip)
{
	for (; bit < size; bit = round_down(bit, BITS_PER_LONG) + BITS_PER_LONG) {
		unsigned long word = (a[bit / BITS_PER_LONG] & b[bit / BITS_PER_LONG]) ^ flip;

		word >>= bit % BITS_PER_LONG;
		if (word)
			return min(bit + __builtin_ctzl(word), size);
	}
	return size;
}

#define __set_bit(bit, map)			__assign_bit(bit, map, true)
#define __clear_bit(bit, map)			__assign_bit(bit, map, false)
#define bitmap_set(map, bit, count)		shim_assign_bits(map, bit, count, true)
#define bitmap_clear(map, bit, count)		shim_assign_bits(map, bit, count, false)
#define bitmap_zero(map, size)			bitmap_clear(map, 0, size)
#define bitmap_empty(map, size)			(find_next_bit(map, size, 0) == (size))
#define find_next_bit(map, size, bit)		shim_find_bit(map, map, size, bit, 0)
#define find_next_zero_bit(map, size, bit)	shim_find_bit(map, map, size, bit, ~0UL)
#define find_next_and_bit(a, b, size, bit)	shim_find_bit(a, b, size, bit, 0)

#endif
