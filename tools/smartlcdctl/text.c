// SPDX-License-Identifier: GPL-2.0-only
/* Converting text, and printing what a panel sent so that it stays text. */
#include <err.h>
#include <iconv.h>

#include "text.h"

#define NO_CONVERTER	((iconv_t)-1)
#define ICONV_FAILED	((size_t)-1)

static bool is_ascii(const char *text, size_t len)
{
	while (len--)
		if (*text++ & 0x80)
			return false;
	return true;
}

/* Also the separators that some readers take for a line end. */
static bool is_control(u32 code)
{
	return code < 0x20 || (code >= 0x7f && code < 0xa0) || code == 0x2028 || code == 0x2029;
}

static void print_bad_byte(FILE *out, u8 byte, enum text_style style)
{
	if (style == TEXT_JSON)
		fputs("\\ufffd", out);
	else
		fprintf(out, "\\x%02x", byte);
}

static void print_character(FILE *out, const char *text, size_t size, u32 code,
			    enum text_style style)
{
	if (is_control(code))
		fprintf(out, style == TEXT_JSON || code > 0x7f ? "\\u%04x" : "\\x%02x", code);
	else if (style >= TEXT_QUOTED && (code == '"' || code == '\\'))
		fprintf(out, "\\%c", code);
	else
		fwrite(text, 1, size, out);
}

/* Bytes above 0x7f are taken for UTF-8 if @utf8 is set, and are not text otherwise. */
static bool print_escaped(FILE *out, const char *text, size_t len, bool utf8,
			  enum text_style style)
{
	bool clean = true;

	while (len) {
		u32 code;
		size_t size = utf8_next(text, utf8 ? len : 1, &code);

		if (size) {
			print_character(out, text, size, code, style);
		} else if (style == TEXT_BYTES) {
			fputc(*text, out);
		} else {
			print_bad_byte(out, *text, style);
			clean = false;
		}
		text += size ?: 1;
		len -= size ?: 1;
	}
	return clean;
}

static bool print_converted(FILE *out, const char *text, size_t len, iconv_t converter,
			    enum text_style style)
{
	char *in = (char *)text;
	bool clean = true;

	while (len) {
		char chunk[1024], *end = chunk;
		/* Some converters hold a letter back in case an accent follows. */
		size_t held = 16, room = sizeof(chunk) - held;
		bool bad = iconv(converter, &in, &len, &end, &room) == ICONV_FAILED &&
			   errno != E2BIG;

		iconv(converter, NULL, NULL, &end, &held);
		print_escaped(out, chunk, end - chunk, true, style);
		if (bad && len) {
			print_bad_byte(out, *in++, style);
			len--;
		}
		clean &= !bad;
	}
	return clean;
}

/* The text is still printed, escaped, so say why only once. */
static iconv_t open_decoder(const struct smartlcd_charset *charset)
{
	static const struct smartlcd_charset *mentioned;
	iconv_t converter = iconv_open("UTF-8", charset->iconv);

	if (converter == NO_CONVERTER && charset != mentioned) {
		warnx("this system's iconv cannot read %s, so only ASCII is shown as text",
		      charset->iconv);
		mentioned = charset;
	}
	return converter;
}

bool text_print(FILE *out, const char *text, size_t len, u32 codepage, enum text_style style)
{
	const struct smartlcd_charset *charset = smartlcd_charset(codepage);
	const char *quote = style >= TEXT_QUOTED ? "\"" : "";
	iconv_t converter = NO_CONVERTER;
	bool clean;

	if (charset && style == TEXT_BYTES)
		style = TEXT_PLAIN;
	if (charset && !is_ascii(text, len))
		converter = open_decoder(charset);
	fputs(quote, out);
	if (converter == NO_CONVERTER) {
		clean = print_escaped(out, text, len, !charset && style != TEXT_BYTES, style);
	} else {
		clean = print_converted(out, text, len, converter, style);
		iconv_close(converter);
	}
	fputs(quote, out);
	return clean;
}

/* A character at a time, since some converters drop or replace one without failing. */
static int encode(iconv_t converter, const char *text, size_t len, char *out, size_t room,
		  size_t *bad)
{
	char *in = (char *)text, *end = out;

	while (in < text + len) {
		size_t size, inexact, before = room;
		u32 code;

		*bad = in - text;
		size = utf8_next(in, len - *bad, &code);
		if (!size)
			return -EILSEQ;
		inexact = iconv(converter, &in, &size, &end, &room);
		if (inexact == ICONV_FAILED && errno == E2BIG)
			return -EMSGSIZE;
		if (inexact || room == before)
			return -EILSEQ;
	}
	return end - out;
}

int text_encode(const char *text, size_t len, u32 codepage, char *out, size_t room, size_t *bad)
{
	const struct smartlcd_charset *charset = smartlcd_charset(codepage);
	iconv_t converter;
	int result;

	if (!charset || is_ascii(text, len)) {
		if (len > room)
			return -EMSGSIZE;
		memcpy(out, text, len);
		return len;
	}
	converter = iconv_open(charset->iconv, "UTF-8");
	if (converter == NO_CONVERTER)
		return -ENOENT;
	result = encode(converter, text, len, out, room, bad);
	iconv_close(converter);
	return result;
}
