// SPDX-License-Identifier: GPL-2.0-only
/* Single-byte code pages: the output stays in its buffer, and what is read can be written back. */
#include "fuzz.h"
#include "parse/parse.h"

static void read_and_write_back(unsigned int page, const u8 *text, size_t len)
{
	u8 *utf8 = malloc(3 * len), *back = malloc(len);
	int size = smartlcd_convert_single_byte(page, false, text, len, utf8, 3 * len);

	assert(size >= 0 || size == -EILSEQ);
	if (size >= 0) {
		assert(smartlcd_convert_single_byte(page, true, utf8, size, back, len) == (int)len);
		assert(!memcmp(text, back, len));
	}
	free(utf8);
	free(back);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct input input = { data, size };
	unsigned int page = take(&input, 1) % SMARTLCD_CODEPAGES;
	size_t room = take(&input, 1);
	bool to_panel = take(&input, 1) & 1;
	u8 *out;
	int len;

	if (!smartlcd_is_single_byte(page))
		return 0;
	out = malloc(room);
	len = smartlcd_convert_single_byte(page, to_panel, input.data, input.size, out, room);
	assert(len == -EILSEQ || len == -EMSGSIZE || (len >= 0 && len <= (int)room));
	free(out);
	read_and_write_back(page, input.data, input.size);
	return 0;
}
