// SPDX-License-Identifier: GPL-2.0-only
/* Turns a file, however an editor saved it, into UTF-8 with LF line ends. */
#include <iconv.h>
#include <stdlib.h>
#include <strings.h>

#include "formats.h"
#include "../../libsmartlcd/utf8.h"

#define UTF8		"UTF-8"
#define NAME_SIZE	40

/* Takes a byte-order mark off the data, and returns the encoding that it stands for. */
static const char *take_mark(const char **data, size_t *len)
{
	static const struct {
		const char *bytes;
		size_t len;
		const char *encoding;
	} marks[] = {
		{ "\xef\xbb\xbf", 3, UTF8 },
		{ "\xff\xfe\0\0", 4, "UTF-32LE" }, { "\0\0\xfe\xff", 4, "UTF-32BE" },
		{ "\xff\xfe", 2, "UTF-16LE" }, { "\xfe\xff", 2, "UTF-16BE" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(marks); i++) {
		if (*len >= marks[i].len && !memcmp(*data, marks[i].bytes, marks[i].len)) {
			*data += marks[i].len;
			*len -= marks[i].len;
			return marks[i].encoding;
		}
	}
	return NULL;
}

/* Much of any such file is ASCII, which in UTF-16 has a zero on one side. */
static const char *unmarked_utf16(const char *data, size_t len)
{
	size_t i, zeros[2] = { };

	for (i = 0; i < len; i++)
		zeros[i % 2] += !data[i];
	if (len % 2 || zeros[0] + zeros[1] <= len / 8)
		return NULL;
	return zeros[1] > 4 * zeros[0] ? "UTF-16LE" : zeros[0] > 4 * zeros[1] ? "UTF-16BE" : NULL;
}

/* Editors leave a declaration of UTF-8 or UTF-16 in whatever they save, so those are ignored. */
static const char *declared_encoding(const char *data, size_t len, char name[NAME_SIZE])
{
	char head[256];
	const char *at;

	snprintf(head, sizeof(head), "%.*s", (int)min_t(size_t, len, sizeof(head) - 1), data);
	head[strcspn(head, ">")] = '\0';
	at = strstr(head, "encoding");
	if (strncmp(head + strspn(head, " \t\r\n"), "<?xml", 5) || !at ||
	    sscanf(at, "encoding = %*1[\"']%39[A-Za-z0-9._-]", name) != 1 ||
	    !strncasecmp(name, "UTF", 3))
		return NULL;
	/* Windows calls all of GBK that. */
	return strcasecmp(name, "GB2312") ? name : "GBK";
}

/* An accented letter inside a word, as in Latin-1. As GBK it would swallow the next letter. */
static bool looks_latin(const u8 *at, size_t before, size_t after)
{
	return before && after && islower(at[-1]) && at[0] >= 0xe0 && islower(at[1]) &&
	       (after == 1 || at[2] < 0x80);
}

/* A word of two or more three-byte characters, which GBK all but never looks like. */
static bool has_utf8_word(const char *data, size_t len)
{
	size_t at, size, wide = 0;
	bool sound = true, comment = false;
	u32 code;

	for (at = 0; at < len; at += size ?: 1) {
		size = utf8_next(data + at, len - at, &code);
		if (size == 1 && sound && wide > 1 && !comment)
			return true;
		comment = data[at] == '#' || (comment && data[at] != '\n' && data[at] != '\r');
		sound = size == 1 || (sound && size);
		wide = size == 1 ? 0 : wide + (size == 3);
	}
	return false;
}

/* Goes by the first byte that is not UTF-8. A map's comments may hold anything. */
static bool looks_like_gbk(const char *data, size_t len)
{
	bool markup = false, comment = false;
	size_t at, size;
	u32 code;

	for (at = 0; at < len; at += size ?: 1) {
		size = utf8_next(data + at, len - at, &code);
		if (!size && !comment)
			return !looks_latin((const u8 *)data + at, at, len - at - 1) &&
			       !has_utf8_word(data, len);
		markup |= data[at] == '<' && !comment;
		if (data[at] == '#' || data[at] == '\n' || data[at] == '\r')
			comment = data[at] == '#' && !markup;
	}
	return false;
}

static size_t copy_utf8(const char *data, size_t len, char *out)
{
	size_t at, size;
	u32 code;

	memcpy(out, data, len);
	for (at = 0; at < len; at += size ?: 1) {
		size = utf8_next(data + at, len - at, &code);
		if (!size)
			out[at] = (char)UNDECODED;
	}
	return len;
}

/* Returns the length, or -1 for an unknown encoding. */
static long convert(const char *encoding, const char *data, size_t len, char *out, size_t room)
{
	char *in = (char *)data, *end = out;
	iconv_t converter;

	if (!strcasecmp(encoding, UTF8))
		return copy_utf8(data, len, out);
	converter = iconv_open(UTF8, encoding);
	if (converter == (iconv_t)-1)
		return -1;
	while (iconv(converter, &in, &len, &end, &room) == (size_t)-1 && room) {
		/* Wide text cannot go on after damage; a NUL has the file refused there. */
		bool fatal = errno == E2BIG || !len || !strncasecmp(encoding, "UTF", 3);

		*end++ = fatal ? 0 : (char)UNDECODED;
		room--;
		if (fatal)
			break;
		in++;
		len--;
	}
	iconv(converter, NULL, NULL, &end, &room);
	iconv_close(converter);
	return end - out;
}

static size_t unify_line_ends(char *text, size_t len)
{
	size_t from, to = 0;

	for (from = 0; from < len; from++) {
		if (text[from] != '\r')
			text[to++] = text[from];
		else if (from + 1 == len || text[from + 1] != '\n')
			text[to++] = '\n';
	}
	text[to] = '\0';
	return to;
}

/* The caller frees the result. */
char *def_file_decode(struct def_file *file, const char *data, size_t len, const char *encoding)
{
	size_t room = 3 * len + 16;	/* what a byte can become in UTF-8 */
	char declared[NAME_SIZE];
	char *text = malloc(room + 1);
	long size;

	if (!text) {
		def_file_fail(file, 0, "out of memory");
		return NULL;
	}
	encoding = take_mark(&data, &len) ?: encoding;
	encoding = encoding ?: unmarked_utf16(data, len) ?: declared_encoding(data, len, declared);
	if (!encoding) {
		file->guessed_gbk = looks_like_gbk(data, len);
		encoding = file->guessed_gbk ? "GBK" : UTF8;
	}
	size = convert(encoding, data, len, text, room);
	if (size < 0) {
		def_file_fail(file, 0, "this system's iconv cannot read %s; save the file as UTF-8",
			      encoding);
	} else if (memchr(text, 0, unify_line_ends(text, size))) {
		def_file_fail(file, def_file_line_at(text, strchr(text, '\0')),
			      "not text: the file is binary or damaged");
	} else {
		return text;
	}
	free(text);
	return NULL;
}
