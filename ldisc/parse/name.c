// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* What may name a variable: a file name that is safe in a shell and on a terminal. */
#include "scan.h"

/* Beyond ASCII: controls, spaces, invisible marks, and what is no character at all. */
static const struct {
	u32 first;
	u32 last;
} not_letters[] = {
	{ 0x0080, 0x00a9 }, { 0x00ab, 0x00b4 }, { 0x00b6, 0x00b9 }, { 0x00bb, 0x00bf },
	{ 0x061c, 0x061c }, { 0x1680, 0x1680 }, { 0x180e, 0x180e }, { 0x2000, 0x206f },
	{ 0x3000, 0x3000 }, { 0xd800, 0xf8ff }, { 0xfe00, 0xfe0f }, { 0xfeff, 0xfeff },
	{ 0xfff0, 0xffff }, { 0xe0000, 0xffffffff },
};

static bool take_utf8_letter(struct span *text)
{
	unsigned int i;
	u32 code;

	if (!smartlcd_take_utf8(text, &code))
		return false;
	for (i = 0; i < ARRAY_SIZE(not_letters); i++)
		if (code >= not_letters[i].first && code <= not_letters[i].last)
			return false;
	return true;
}

/* A default name such as 0x080000 is not valid here: it fits one address only. */
bool smartlcd_name_is_valid(const char *name, size_t len)
{
	struct span rest = { name, name + len };
	bool all_digits = true;

	if (!len || len >= SMARTLCD_NAME_SIZE || *name == '.' || *name == '-' ||
	    smartlcd_take(&rest, "0x") || (len == strlen("uevent") && !memcmp(name, "uevent", len)))
		return false;

	while (span_len(rest)) {
		u8 c = *rest.at;

		all_digits &= is_digit(c);
		if (c >= 0x80) {
			if (!take_utf8_letter(&rest))
				return false;
		} else if (isalnum(c) || c == '_' || c == '.' || c == '-') {
			rest.at++;
		} else {
			return false;
		}
	}
	return !all_digits;
}
