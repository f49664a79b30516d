// SPDX-License-Identifier: GPL-2.0-only
/* The module's single-byte code pages, against iconv for every byte and every character. */
#include <iconv.h>

#include "kselftest_harness.h"
#include "parse/parse.h"

#define CP1255	15
#define CP1258	18

/* Returns the length, or -EILSEQ. */
static int by_iconv(iconv_t converter, const void *in, size_t len, u8 out[16])
{
	char *from = (char *)in, *to = (char *)out;
	size_t room = 16, inexact = iconv(converter, &from, &len, &to, &room);

	iconv(converter, NULL, NULL, &to, &room);
	return inexact || room == 16 ? -EILSEQ : 16 - (int)room;
}

/* As the kernel's own table has them. */
static bool is_kept(int page, u32 code)
{
	return page == CP1255 && (code == 0x2017 || code == 0x203e);
}

TEST(every_byte)
{
	int pages = 0;

	for (int page = 1; page <= SMARTLCD_CODEPAGES; page++) {
		iconv_t converter = iconv_open("UTF-8", smartlcd_charset(page)->iconv);

#ifndef __GLIBC__
		SKIP(return, "the tables are glibc's");
#endif
		ASSERT_NE((iconv_t)-1, converter);
		pages += smartlcd_is_single_byte(page);
		for (int i = 0; i < 256 && smartlcd_is_single_byte(page); i++) {
			u8 byte = i, expected[16], got[16];
			int len = by_iconv(converter, &byte, 1, expected);

			if (page == CP1255 && byte == 0xdf)
				continue;
			ASSERT_EQ(len, smartlcd_convert_single_byte(page, false, &byte, 1, got, 16))
				TH_LOG("%s: %02x", smartlcd_charset(page)->name, byte);
			ASSERT_TRUE(len < 0 || !memcmp(expected, got, len));
		}
		iconv_close(converter);
	}
	EXPECT_EQ(17, pages);
}

/* Whether Unicode takes the character for another, which iconv then writes in its place. */
static bool is_a_variant(int page, u32 code)
{
	return (page == CP1255 && code >= 0xfb1d && code <= 0xfb4f) ||
	       (page == CP1258 && (code == 0x340 || code == 0x341));
}

TEST(every_character)
{
	iconv_t to_utf8 = iconv_open("UTF-8", "WCHAR_T");

#ifndef __GLIBC__
	SKIP(return, "the tables are glibc's");
#endif
	for (int page = 1; page <= SMARTLCD_CODEPAGES; page++) {
		iconv_t converter = iconv_open(smartlcd_charset(page)->iconv, "UTF-8");

		for (u32 code = 0; code < 0x10100 && smartlcd_is_single_byte(page); code++) {
			u8 utf8[16], expected[16], got[16], back[16];
			int size = by_iconv(to_utf8, &code, sizeof(code), utf8), len;

			if (size < 0 || is_kept(page, code) || is_a_variant(page, code))
				continue;
			len = by_iconv(converter, utf8, size, expected);
			/* Of what both refuse, a sample is enough. */
			if (len < 0 && code > 0x2600 && code % 61)
				continue;
			ASSERT_EQ(len,
				  smartlcd_convert_single_byte(page, true, utf8, size, got, 16))
				TH_LOG("%s: U+%04X", smartlcd_charset(page)->name, code);
			/* U+1FEE is U+0385 under another name. */
			if (len < 0 || code == 0x1fee)
				continue;
			ASSERT_EQ(0, memcmp(expected, got, len));
			ASSERT_EQ(size,
				  smartlcd_convert_single_byte(page, false, got, len, back, 16));
			ASSERT_EQ(0, memcmp(utf8, back, size));
		}
		iconv_close(converter);
	}
	iconv_close(to_utf8);
}

static int encode(int page, const char *text, u8 *out, size_t size)
{
	return smartlcd_convert_single_byte(page, true, (const u8 *)text, strlen(text), out, size);
}

TEST(cp1255_keeps_what_the_kernel_has)
{
	u8 out[2];

	ASSERT_EQ(2, encode(CP1255, "\u2017\u203e", out, sizeof(out)));
	EXPECT_EQ(0, memcmp("\xdf\xaf", out, 2));
}

TEST(limits)
{
	u8 out[5];

	EXPECT_EQ(5, encode(CP1258, "Việt", out, 5));
	EXPECT_EQ(-EMSGSIZE, encode(CP1258, "Việt", out, 4));
	EXPECT_EQ(-EMSGSIZE, encode(CP1258, "Việ", out, 3));
	EXPECT_EQ(-EILSEQ, encode(CP1258, "a\xc2", out, 5));
	EXPECT_EQ(-EILSEQ, encode(CP1258, "\xc0\xaf", out, 5));
}

TEST_HARNESS_MAIN
