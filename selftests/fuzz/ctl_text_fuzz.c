// SPDX-License-Identifier: GPL-2.0-only
/* Text in any code page prints as UTF-8 without controls, and as a valid JSON string. */
#include <assert.h>
#include <iconv.h>
#include <locale.h>
#include <stdlib.h>
#include <wchar.h>
#include <wctype.h>

#include "../../tools/libsmartlcd/charset.h"
#include "../../tools/smartlcdctl/text.h"

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	static iconv_t kept[SMARTLCD_CODEPAGES];
	unsigned int i;

	(void)argc;
	(void)argv;
	assert(setlocale(LC_CTYPE, "C.UTF-8"));
	/* Otherwise the C library would load a converter for each input. */
	for (i = 0; i < ARRAY_SIZE(kept); i++) {
		kept[i] = iconv_open("UTF-8", smartlcd_charset(i + 1)->iconv);
		assert(kept[i] != (iconv_t)-1);
	}
	return 0;
}

/* By the C library's judgement, not by that of the code under test. */
static void check_printable(const char *text, size_t len)
{
	while (len) {
		wchar_t code;
		int size = mbtowc(&code, text, len);

		assert(size > 0 && !iswcntrl(code));
		text += size;
		len -= size;
	}
}

static void check_json(const char *text)
{
	assert(*text == '"');
	for (text++; *text != '"'; text++) {
		assert(*text);
		if (*text != '\\')
			continue;
		text++;
		assert(*text == '"' || *text == '\\' ||
		       (*text == 'u' && strspn(text + 1, "0123456789abcdef") >= 4));
	}
	assert(!text[1]);
}

static void check_style(const char *text, size_t len, u32 codepage, enum text_style style)
{
	char *printed;
	size_t size;
	FILE *out = open_memstream(&printed, &size);

	text_print(out, text, len, codepage, style);
	fclose(out);
	if (codepage || style != TEXT_BYTES)
		check_printable(printed, size);
	if (style == TEXT_JSON)
		check_json(printed);
	free(printed);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	const char *text = (const char *)data + 1;
	char encoded[SMARTLCD_MAX_STRING];
	enum text_style style;
	size_t bad = 0;
	u32 codepage;
	int len;

	if (!size--)
		return 0;
	codepage = data[0] % (SMARTLCD_CODEPAGES + 1);
	for (style = TEXT_BYTES; style <= TEXT_JSON; style++)
		check_style(text, size, codepage, style);
	len = slcd_encode(text, size, codepage, encoded, sizeof(encoded), &bad);
	assert(len == -EMSGSIZE || (len == -EILSEQ && bad < size) || (len >= 0 && !len == !size));
	return 0;
}
