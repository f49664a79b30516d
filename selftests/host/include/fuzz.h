/* SPDX-License-Identifier: GPL-2.0-only */
/* What the fuzzers of the driver's pure code share. */
#ifndef FUZZ_H
#define FUZZ_H

#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#include "portable.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size);

struct input {
	const u8 *data;
	size_t size;
};

/* Zeros once the input runs out. */
static inline void take_bytes(struct input *input, void *out, size_t len)
{
	size_t have = min_t(size_t, len, input->size);

	memset(out, 0, len);
	memcpy(out, input->data, have);
	input->data += have;
	input->size -= have;
}

static inline u64 take(struct input *input, unsigned int width)
{
	u8 bytes[sizeof(u64)];

	take_bytes(input, bytes, width);
	return smartlcd_get_be(bytes, width);
}

#endif
