// SPDX-License-Identifier: GPL-2.0-only
/* Which code pages the C library converts, and what the helper does about the others. */
#include "kselftest_harness.h"

#include "../../tools/libsmartlcd/charset.h"
#include "../../tools/smartlcdctl/text.h"

#ifdef __GLIBC__
#define UNREADABLE	""
#define UNWRITABLE	""
#else
/* musl's, as docs/install.md lists them. Later versions may lack fewer. */
#define UNREADABLE	"cp737 cp852 cp860 cp863 cp865 cp874 cp932"
#define UNWRITABLE	UNREADABLE " gb2312 gbk euc-kr big5"
#endif

TEST(text_is_encoded_or_refused)
{
	for (int page = 1; page <= SMARTLCD_CODEPAGES; page++) {
		const char *name = smartlcd_charset(page)->name;
		char out[8];
		size_t bad;
		/* No code page has a snowman, and musl would put a star in its place. */
		int result = slcd_encode("a☃", 4, page, out, sizeof(out), &bad);

		if (result != -ENOENT || !strstr(UNWRITABLE, name)) {
			EXPECT_EQ(-EILSEQ, result)
				TH_LOG("%s", name);
			EXPECT_EQ(1, bad);
		}
		EXPECT_EQ(1, slcd_encode("a", 1, page, out, sizeof(out), &bad));
	}
}

/* Prints the same bytes twice, and returns what that put on standard error. */
static char *print_twice(FILE *out, int page)
{
	static char errors[256];
	int saved = dup(STDERR_FILENO);
	FILE *log = tmpfile();

	dup2(fileno(log), STDERR_FILENO);
	text_print(out, "\xb0\xa1", 2, page, TEXT_PLAIN);
	text_print(out, "\xb0\xa1", 2, page, TEXT_PLAIN);
	dup2(saved, STDERR_FILENO);
	close(saved);
	rewind(log);
	errors[fread(errors, 1, sizeof(errors) - 1, log)] = '\0';
	fclose(log);
	return errors;
}

TEST(text_is_decoded_or_escaped_with_one_warning)
{
	for (int page = 1; page <= SMARTLCD_CODEPAGES; page++) {
		const struct smartlcd_charset *charset = smartlcd_charset(page);
		char text[64] = "", *errors;
		FILE *out = fmemopen(text, sizeof(text), "w");

		errors = print_twice(out, page);
		fclose(out);
		if (strcmp(text, "\\xb0\\xa1\\xb0\\xa1")) {
			EXPECT_STREQ("", errors);
			continue;
		}
		EXPECT_NE(NULL, strstr(UNREADABLE, charset->name))
			TH_LOG("%s", charset->name);
		ASSERT_NE(NULL, strstr(errors, charset->iconv));
		EXPECT_STREQ("\n", strchr(errors, '\n'));
	}
}

TEST_HARNESS_MAIN
