// SPDX-License-Identifier: MIT
#include <iconv.h>

#include "charset.h"
#include "utf8.h"

#define NO_CONVERTER	((iconv_t)-1)
#define ICONV_FAILED	((size_t)-1)

static bool is_ascii(const char *text, size_t len)
{
	while (len--)
		if (*text++ & 0x80)
			return false;
	return true;
}

/* Bytes above 0x7f are taken for UTF-8 if @utf8 is set, and are not text otherwise. */
static void split(const char *text, size_t len, bool utf8, slcd_sink *sink, void *context)
{
	while (len) {
		u32 code;
		size_t size = utf8_next(text, utf8 ? len : 1, &code);

		sink(context, text, size, code);
		text += size ?: 1;
		len -= size ?: 1;
	}
}

static void decode(iconv_t converter, const char *bytes, size_t len, slcd_sink *sink, void *context)
{
	char *in = (char *)bytes;

	while (len) {
		char chunk[1024], *end = chunk;
		/* Some converters hold a letter back in case an accent follows. */
		size_t held = 16, room = sizeof(chunk) - held;
		bool bad = iconv(converter, &in, &len, &end, &room) == ICONV_FAILED &&
			   errno != E2BIG;

		iconv(converter, NULL, NULL, &end, &held);
		split(chunk, end - chunk, true, sink, context);
		if (bad && len) {
			sink(context, in++, 0, 0);
			len--;
		}
	}
}

int slcd_decode(const char *bytes, size_t len, u32 codepage, slcd_sink *sink, void *context)
{
	const struct smartlcd_charset *charset = smartlcd_charset(codepage);
	iconv_t converter;

	if (!charset || is_ascii(bytes, len)) {
		split(bytes, len, true, sink, context);
		return 0;
	}
	converter = iconv_open("UTF-8", charset->iconv);
	if (converter == NO_CONVERTER) {
		split(bytes, len, false, sink, context);
		return -ENOENT;
	}
	decode(converter, bytes, len, sink, context);
	iconv_close(converter);
	return 0;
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

int slcd_encode(const char *text, size_t len, u32 codepage, char *out, size_t room, size_t *bad)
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
