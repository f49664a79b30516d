// SPDX-License-Identifier: GPL-2.0-only
/*
 * The header against what was released. A name that has gone fails the build.
 * This runs in the guests, so that 32-bit layouts are held too.
 */
#include <linux/smartlcd.h>
#include <stddef.h>

#include "lib/harness.h"

#define TEXT(name, text)	EXPECT_STREQ(text, name)
#define CONSTANT(name, value)	EXPECT_EQ((long long)(value), (long long)(name))
#define SIZE(type, size)	EXPECT_EQ(size, sizeof(type))

/* A member of a struct at address 0 lies at its offset. */
#define IN(type)		((type *)0)
#define MEMBER(member, type, offset) do {					\
	EXPECT_EQ(offset, (size_t)&(member));					\
	EXPECT_TRUE(__builtin_types_compatible_p(typeof(member), type));	\
} while (0)

TEST(release_1_0_0)
{
#include "1.0.0/uapi.h"
}

TEST(release_1_1_0)
{
#include "1.1.0/uapi.h"
}

TEST_HARNESS_MAIN
