// SPDX-License-Identifier: GPL-2.0-only
/* Text files take and give UTF-8 once the panel's code page is known. */
#include "lib/fixtures.h"

/* Asks the kernel rather than the driver, whose refusal might be the fault under test. */
static bool lacks_nls(void)
{
	FILE *symbols = fopen("/proc/kallsyms", "r");
	bool found = !symbols;
	char name[512];

	while (!found && fscanf(symbols, "%511s", name) == 1)
		found = !strcmp(name, "load_nls");
	if (symbols)
		fclose(symbols);
	return !found;
}

static void use_codepage(struct __test_metadata *_metadata, const char *codepage)
{
	NEW_VP("label 0x000080");
	ECHO_TO("panel/codepage", "%s", codepage);
	EXPECT_FILE(codepage, "panel/codepage");
}

TEST_F(topway, languages)
{
	static const struct {
		const char *codepage;
		const char *number;
		const char *text;
		const char *stored;
	} texts[] = {
		{ "cp437", "1", "25°C", "25\\xf8C" },
		{ "cp737", "2", "Γεια", "\\x82\\x9c\\xa0\\x98" },
		{ "cp866", "7", "Да", "\\x84\\xa0" },
		{ "cp1251", "11", "Привет", "\\xcf\\xf0\\xe8\\xe2\\xe5\\xf2" },
		{ "cp1252", "12", "25°C €", "25\\xb0C \\x80" },
		{ "cp1253", "13", "Ωμ", "\\xd9\\xec" },
		{ "cp1254", "14", "ğİ", "\\xf0\\xdd" },
		{ "cp1256", "16", "\u0644\u0627", "\\xe1\\xc7" },
		{ "cp1257", "17", "ąž", "\\xe0\\xfe" },
		{ "cp1258", "18", "Việt", "Vi\\xea\\xf2t" },
		{ "gbk", "20", "温度 1", "\\xce\\xc2\\xb6\\xc8 1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		if (!strcmp(texts[i].codepage, "gbk") && lacks_nls())
			continue;
		use_codepage(_metadata, texts[i].codepage);
		EXPECT_SIM(texts[i].number, "get codepage");
		ECHO_TO("vp/label", "%s", texts[i].text);
		EXPECT_SIM(texts[i].stored, "read 0x000080");
		EXPECT_FILE(texts[i].text, "vp/label");
	}
}

TEST_F(topway, limit_counts_converted_bytes)
{
	char text[2 * 128 + 1] = "";

	use_codepage(_metadata, "cp1251");
	for (int i = 0; i < 127; i++)
		strcat(text, "я");
	ECHO_TO("vp/label", "%s", text);
	EXPECT_SIM("ffff00", "peek vp 0x0000fd 3");
	EXPECT_FILE(text, "vp/label");
	RECOUNT();
	EXPECT_EQ(-EMSGSIZE, lcd_echo(&lcd, "vp/label", "%sя", text));
	EXPECT_SILENCE();
}

TEST_F(topway, unconvertible_text_is_refused)
{
	static const struct refusal refusals[] = {
		{ "vp/label", "温度", EILSEQ },
		{ "vp/label", "\xf0\x9f\x98\x80", EILSEQ },	/* beyond 16 bits */
		{ "vp/label", "25\xb0", EILSEQ },		/* not UTF-8 */
		{ "vp/label", "\xd0", EILSEQ },			/* cut short */
	};

	use_codepage(_metadata, "cp1251");
	RECOUNT();
	expect_refusals(_metadata, refusals, ARRAY_SIZE(refusals));
}

TEST_F(topway, codepage_without_a_table)
{
	if (!lacks_nls())
		SKIP(return, "the kernel has NLS");
	use_codepage(_metadata, "gbk");
	ECHO_TO("vp/label", "plain");
	EXPECT_EQ(-EILSEQ, lcd_echo(&lcd, "vp/label", "温"));
	EXPECT_FILE("plain", "vp/label");
}

TEST_F(topway, ioctls_carry_the_panels_bytes)
{
	char text[LCD_STRING_SIZE];
	struct smartlcd_event event;

	use_codepage(_metadata, "cp1251");
	ASSERT_EQ(0, lcd_set_string(lcd.fd, 0x000080, "\xc4\xe0"));
	EXPECT_FILE("Да", "vp/label");
	ASSERT_EQ(0, lcd_get_string(lcd.fd, 0x000080, text));
	EXPECT_STREQ("\xc4\xe0", text);
	SIM("edit 0x000080 \\xff");
	WAIT_EVENT(VP, &event);
	EXPECT_STREQ("\xff", event.vp.text);
}

TEST_HARNESS_MAIN
