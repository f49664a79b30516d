// SPDX-License-Identifier: GPL-2.0-only
/* Text conversion. The two-byte code pages use the kernel's NLS tables. */
#include <linux/nls.h>

#include "../parse/parse.h"
#include "text.h"

#define GBK_EURO	0x80

/* One character on its way. */
struct conversion {
	struct nls_table *nls;
	unsigned int codepage;
	u8 out[NLS_MAX_CHARSET_SIZE];
	int out_len;
};

/* Converts the character at @in, which is not ASCII. Returns the bytes taken, or -EILSEQ. */
typedef int convert_fn(struct conversion *conv, const u8 *in, int len);

/*
 * The kernel's tables accept too much. They read half of a two-byte character as
 * Latin-1, and have GB2312 and EUC-KR only as parts of their Windows supersets.
 */
static bool in_codepage(unsigned int codepage, const u8 *bytes, int len)
{
	unsigned int code = smartlcd_get_be(bytes, len);

	switch (codepage) {
	case SMARTLCD_CODEPAGE_GB2312:
		/* GBK also fills gaps inside it: Roman numerals, vertical forms and pinyin. */
		if ((code >= 0xa2a1 && code <= 0xa2b0) || (code >= 0xa6d9 && code <= 0xa6fe) ||
		    (code >= 0xa8bb && code <= 0xa8c4) || code >= 0xf800)
			return false;
		fallthrough;
	case SMARTLCD_CODEPAGE_EUC_KR:
		return len == 2 && bytes[0] >= 0xa1 && bytes[1] >= 0xa1;
	case SMARTLCD_CODEPAGE_GBK:
		return len == 2 || code == GBK_EURO;
	case SMARTLCD_CODEPAGE_BIG5:
		return len == 2;
	default:
		return true;
	}
}

/* Whether the bytes in @conv stand for @code, and not for a lookalike. */
static bool reads_as(const struct conversion *conv, unicode_t code)
{
	wchar_t back;

	return conv->out_len > 0 &&
	       conv->nls->char2uni(conv->out, conv->out_len, &back) == conv->out_len &&
	       back == code && in_codepage(conv->codepage, conv->out, conv->out_len);
}

static int encode(struct conversion *conv, const u8 *in, int len)
{
	unsigned int bytes;
	unicode_t code;

	len = utf8_to_utf32(in, len, &code);
	if (len < 0 || code > MAX_WCHAR_T)
		return -EILSEQ;

	conv->out_len = conv->nls->uni2char(code, conv->out, sizeof(conv->out));
	if (reads_as(conv, code))
		return len;

	/* Some tables know a character one way only, such as the degree in Big5. */
	for (bytes = 0x80; bytes <= 0xffff; bytes = bytes == 0xff ? 0x8100 : bytes + 1) {
		conv->out_len = bytes > 0xff ? 2 : 1;
		smartlcd_put_be(conv->out, conv->out_len, bytes);
		if (reads_as(conv, code))
			return len;
	}
	return -EILSEQ;
}

static int decode(struct conversion *conv, const u8 *in, int len)
{
	wchar_t code;

	len = conv->nls->char2uni(in, len, &code);
	if (len <= 0 || !in_codepage(conv->codepage, in, len))
		return -EILSEQ;

	conv->out_len = utf32_to_utf8(code, conv->out, sizeof(conv->out));
	return conv->out_len > 0 ? len : -EILSEQ;
}

static const char *table_name(unsigned int codepage)
{
	switch (codepage) {
	case SMARTLCD_CODEPAGE_932:
		return "cp932";
	case SMARTLCD_CODEPAGE_EUC_KR:
		return "cp949";
	case SMARTLCD_CODEPAGE_BIG5:
		return "cp950";
	default:
		return "cp936";
	}
}

static int convert_with_table(unsigned int codepage, convert_fn *convert, const u8 *in,
			      size_t len, u8 *out, size_t size)
{
	struct conversion conv = { .codepage = codepage };
	size_t done = 0;
	int taken = 0;

	conv.nls = load_nls((char *)table_name(codepage));
	if (!conv.nls)
		return -ENOENT;

	for (; len; in += taken, len -= taken) {
		conv.out[0] = *in;
		conv.out_len = 1;
		taken = isascii(*in) ? 1 : convert(&conv, in, min(len, sizeof(conv.out)));
		if (taken > 0 && conv.out_len > size - done)
			taken = -EMSGSIZE;
		if (taken < 0)
			break;
		memcpy(out + done, conv.out, conv.out_len);
		done += conv.out_len;
	}
	unload_nls(conv.nls);
	return taken < 0 ? taken : done;
}

static bool is_ascii_text(const u8 *text, size_t len)
{
	while (len--)
		if (!isascii(*text++))
			return false;
	return true;
}

static int convert_text(unsigned int codepage, bool to_panel, const u8 *in, size_t len, u8 *out,
			size_t size)
{
	if (!codepage || is_ascii_text(in, len)) {
		if (len > size)
			return -EMSGSIZE;
		memcpy(out, in, len);
		return len;
	}
	if (smartlcd_is_single_byte(codepage))
		return smartlcd_convert_single_byte(codepage, to_panel, in, len, out, size);
	if (!IS_REACHABLE(CONFIG_NLS))
		return -ENOENT;
	return convert_with_table(codepage, to_panel ? encode : decode, in, len, out, size);
}

int smartlcd_text_to_panel(unsigned int codepage, const char *utf8, size_t len, u8 *out,
			   size_t size)
{
	return convert_text(codepage, true, (const u8 *)utf8, len, out, size);
}

int smartlcd_text_from_panel(unsigned int codepage, const u8 *text, size_t len, char *utf8,
			     size_t size)
{
	return convert_text(codepage, false, text, len, (u8 *)utf8, size);
}
