// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>

#include "../libsmartlcd/charset.h"
#include "text.h"

struct printer {
	FILE *out;
	enum text_style style;
	bool clean;
};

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

static void print(void *context, const char *text, size_t size, u32 code)
{
	struct printer *printer = context;

	if (printer->style == TEXT_BYTES && *text & 0x80) {
		fwrite(text, 1, size ?: 1, printer->out);
	} else if (size) {
		print_character(printer->out, text, size, code, printer->style);
	} else {
		print_bad_byte(printer->out, *text, printer->style);
		printer->clean = false;
	}
}

/* The text is still printed, escaped, so say why only once. */
static void mention_missing(u32 codepage)
{
	static u32 mentioned;

	if (codepage != mentioned)
		warnx("this system's iconv cannot read %s, so only ASCII is shown as text",
		      smartlcd_charset(codepage)->iconv);
	mentioned = codepage;
}

bool text_print(FILE *out, const char *text, size_t len, u32 codepage, enum text_style style)
{
	struct printer printer = { .out = out, .style = style, .clean = true };
	const char *quote = style >= TEXT_QUOTED ? "\"" : "";

	if (smartlcd_charset(codepage) && style == TEXT_BYTES)
		printer.style = TEXT_PLAIN;
	fputs(quote, out);
	if (slcd_decode(text, len, codepage, print, &printer))
		mention_missing(codepage);
	fputs(quote, out);
	return printer.clean;
}
