// SPDX-License-Identifier: GPL-2.0-only
#include <strings.h>

#include "../../ldisc/parse/parse.h"
#include "args.h"

#define MAX_TIMEOUT_S	2000000

u32 number_arg(const char *what, const char *text, u32 min, u32 max)
{
	u32 value;
	int error = smartlcd_parse_u32(text, strlen(text), &value);

	if (error || value < min || value > max)
		errx(1, "%s: '%s' is %s; use %u to %u", what, text,
		     error == -EINVAL ? "not a whole number" : "out of range", min, max);
	return value;
}

u32 address_arg(const char *text, u32 max)
{
	u32 address;

	if (smartlcd_lacks_0x(text, strlen(text)) ||
	    (smartlcd_parse_address(text, strlen(text), &address) == -EINVAL &&
	     smartlcd_parse_u32(text, strlen(text), &address) != -EINVAL))
		errx(1, "%s: " SMARTLCD_0X_RULE, text);
	return number_arg("address", text, 0, max);
}

u32 stepped_arg(const char *what, const char *text, u32 min, u32 max, u32 step)
{
	u32 value = number_arg(what, text, min, max);

	if (value % step)
		errx(1, "%s: '%s' is not a multiple of %u; use %u to %u", what, text, step,
		     min, max);
	return value;
}

u32 number_option(const struct command *cmd, const char *name, u32 min, u32 max, u32 fallback)
{
	return option(cmd, name) ? number_arg(name, option(cmd, name), min, max) : fallback;
}

int timeout_option_ms(const struct command *cmd, int fallback)
{
	const char *text = option(cmd, "timeout");
	double seconds;
	char *end;

	if (!text)
		return fallback;
	seconds = strtod(text, &end);
	if (end == text || *end || !(seconds >= 0 && seconds <= MAX_TIMEOUT_S))
		errx(1, "timeout: '%s' is not a time; use 0 to %d seconds", text, MAX_TIMEOUT_S);
	return seconds * 1000 + 0.5;
}

u32 word_arg(const struct command *cmd, const char *what, const char *text,
	     const char *const *words)
{
	char choices[256] = "";
	size_t len = 0;
	u32 i;

	for (i = 0; words[i]; i++) {
		if (!*words[i])
			continue;
		if (!strcasecmp(words[i], text))
			return i;
		if (len < sizeof(choices))
			len += snprintf(choices + len, sizeof(choices) - len, "%s%s",
					!len ? "" : words[i + 1] ? ", " : " or ", words[i]);
	}
	usage_error(cmd, "%s: '%s' is unknown; use %s", what, text, choices);
}

u32 word_option(const struct command *cmd, const char *name, const char *const *words,
		u32 fallback)
{
	return option(cmd, name) ? word_arg(cmd, name, option(cmd, name), words) : fallback;
}

u32 codepage_arg(const struct command *cmd, const char *text)
{
	const char *names[SMARTLCD_CODEPAGES + 2] = { "" };
	unsigned int i;

	for (i = 1; i <= SMARTLCD_CODEPAGES; i++)
		names[i] = smartlcd_charset(i)->name;
	return word_arg(cmd, "codepage", text, names);
}

u32 color_arg(const char *what, const char *text)
{
	const char *digits = text + (*text == '#' ? 1 : strncasecmp(text, "0x", 2) ? 0 : 2);

	if (strlen(digits) != 6 || strspn(digits, "0123456789abcdefABCDEF") != 6)
		errx(1, "%s: '%s' is not a colour; use RRGGBB, 000000 to ffffff", what, text);
	return strtoul(digits, NULL, 16);
}
