/* SPDX-License-Identifier: GPL-2.0-only */
/* The rows of vectors.tsv, which is compiled in. */
#ifndef SELFTESTS_VECTORS_H
#define SELFTESTS_VECTORS_H

#include "lcd.h"

extern const char vectors_tsv[] __attribute__((visibility("hidden")));

/*
 * Both take the row of the panel's protocol and framing whose meaning starts
 * with @meaning, and give 0 or a negative errno.
 */
int vector_was_received(struct lcd *lcd, const char *meaning);
int vector_send(struct lcd *lcd, const char *meaning);

/* The meaning of a host's row that vector_was_received() was never asked about, or "". */
const char *vector_unchecked(struct lcd *lcd);

/* With fixtures.h: @call succeeds, and sends the frame listed as @meaning. */
#define EXPECT_SENDS(meaning, call) \
	EXPECT_EQ(0, (call) ?: vector_was_received(&lcd, meaning))

#endif
