// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The single-byte code pages. The kernel has tables for few of them, and may be built with none. */
#include "scan.h"
#include "tables.h"

#define HALF		128
#define CP1255		15
#define CP1258		18

/*
 * upper_halves[] gives the characters from 0x80 on, for one code page after the
 * other, with 0 for a gap. The first byte of each entry says what it is:
 */
#define RISING		0x40	/* plus N - 1: N characters, each one above the last */
#define SAME		0x60	/* plus N - 1: N as in the previous code page */
#define NEARBY		0x80	/* plus the low 7 bits; the others are as in the last */
#define RUN_MASK	0x1f	/* Below RISING, it and the next byte are a character. */

static void expand(unsigned int codepage, u16 table[HALF])
{
	unsigned int pages = codepage - (codepage > SMARTLCD_CODEPAGE_932);
	const u8 *next = upper_halves;

	memset(table, 0, HALF * sizeof(*table));
	while (pages--) {
		unsigned int at, left = 0, code = 0, entry = 0;

		for (at = 0; at < HALF; table[at++] = code) {
			if (!left--) {
				entry = *next++;
				left = entry >= RISING && entry < NEARBY ? entry & RUN_MASK : 0;
			}
			if (entry >= NEARBY)
				code = (code & ~0x7f) | (entry - NEARBY);
			else if (entry >= SAME)
				code = table[at];
			else if (entry >= RISING)
				code++;
			else
				code = entry << 8 | *next++;
		}
	}
	/* The kernel's own cp1255 has a double low line here, and scripts may rely on it. */
	if (codepage == CP1255)
		table[0xdf - HALF] = 0x2017;
}

/*
 * Most Vietnamese letters are a letter and an accent in cp1258. cp1258_pairs[] has
 * those two bytes for rising characters, and between them any character that is
 * not one above the last. Looks for *@code or *@pair, whichever is not 0, and sets both.
 */
static bool find_pair(u32 *code, u32 *pair)
{
	unsigned int at, character = 0;

	for (at = 0; at < sizeof(cp1258_pairs); at += 2) {
		u32 entry = smartlcd_get_be(cp1258_pairs + at, 2);

		if (entry < 'A' << 8) {
			character = entry;
			continue;
		}
		if (character == *code || entry == *pair) {
			*code = character;
			*pair = entry;
			return true;
		}
		character++;
	}
	return false;
}

/* Both take a character from @in, and give its other form in *@bytes. They return its length. */
static int encode(unsigned int codepage, const u16 *table, struct span *in, u32 *bytes)
{
	u32 code;

	if (!smartlcd_take_utf8(in, &code))
		return -EILSEQ;
	/* The kernel's own cp1255 takes an overline for the macron. */
	if (codepage == CP1255 && code == 0x203e)
		code = 0xaf;
	*bytes = code;
	if (code < HALF)
		return 1;
	for (*bytes = HALF; *bytes < 2 * HALF; ++*bytes)
		if (table[*bytes - HALF] == code)
			return 1;
	*bytes = 0;
	return codepage == CP1258 && find_pair(&code, bytes) ? 2 : -EILSEQ;
}

static int decode(unsigned int codepage, const u16 *table, struct span *in, u32 *bytes)
{
	u32 pair = span_len(*in) > 1 ? smartlcd_get_be((const u8 *)in->at, 2) : 0, code = 0;
	u8 byte = *in->at++;

	if (codepage == CP1258 && find_pair(&code, &pair))
		in->at++;
	else
		code = byte < HALF ? byte : table[byte - HALF];
	*bytes = code;
	if (code < HALF)
		return code == byte ? 1 : -EILSEQ;
	*bytes = (code << 2 & 0x3f00) | (code & 0x3f);
	*bytes |= code < 0x800 ? 0xc080 : 0xe08080 | code >> 12 << 16;
	return code < 0x800 ? 2 : 3;
}

int smartlcd_convert_single_byte(unsigned int codepage, bool to_panel, const u8 *in, size_t len,
				 u8 *out, size_t size)
{
	struct span rest = { (const char *)in, (const char *)in + len };
	u16 table[HALF];
	size_t done = 0;

	expand(codepage, table);
	while (span_len(rest)) {
		u32 bytes;
		int count = to_panel ? encode(codepage, table, &rest, &bytes) :
				       decode(codepage, table, &rest, &bytes);

		if (count < 0)
			return count;
		if (count > size - done)
			return -EMSGSIZE;
		smartlcd_put_be(out + done, count, bytes);
		done += count;
	}
	return done;
}
