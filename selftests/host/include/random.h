/* SPDX-License-Identifier: GPL-2.0-only */
/* The same sequence on every machine. SMARTLCD_SEED chooses another. */
#ifndef RANDOM_H
#define RANDOM_H

#include <stdlib.h>

static inline void seed_random(void)
{
	const char *seed = getenv("SMARTLCD_SEED");

	srand48(seed ? atol(seed) : 1);
}

static inline unsigned int random32(void)
{
	return mrand48();
}

static inline unsigned long long random64(void)
{
	unsigned long long high = random32();

	return high << 32 | random32();
}

static inline unsigned int random_below(unsigned int limit)
{
	return random32() % limit;
}

#endif
