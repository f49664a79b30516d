// SPDX-License-Identifier: GPL-2.0-only
/* PBM images: one that is accepted gives the same bits when written out plain. */
#include <assert.h>
#include <stdlib.h>

#include "../../tools/smartlcdctl/pbm.h"

static struct pbm image, again;

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	size_t i, len, pixels;
	char *plain;

	looks_like_image((const char *)data, size);
	if (pbm_parse((const char *)data, size, &image))
		return 0;
	pixels = (size_t)image.width * image.height;
	assert(pixels && pixels <= 8 * size && image.len == (pixels + 7) / 8);
	plain = malloc(pixels + 32);
	len = sprintf(plain, "P1 %u %u\n", image.width, image.height);
	for (i = 0; i < pixels; i++)
		plain[len++] = image.bits[i / 8] & 0x80 >> i % 8 ? '1' : '0';
	assert(looks_like_image(plain, len) && !pbm_parse(plain, len, &again));
	assert(again.len == image.len && !memcmp(again.bits, image.bits, image.len));
	free(plain);
	return 0;
}
