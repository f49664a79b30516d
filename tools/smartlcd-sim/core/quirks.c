// SPDX-License-Identifier: GPL-2.0-only
#include "quirks.h"

#define AT(member)	offsetof(struct quirks, member)
#define FLAG		"off|on"
#define LACKS		"off|ignore|refuse"

struct quirk {
	const char *name;
	size_t offset;
	const char *choices;	/* the one after "off" is the default */
	int ms;			/* or else the default time */
};

static const struct quirk rows[] = {
	{ "deaf-after-frame", AT(deaf_after_frame), .ms = 2 },
	{ "deaf-while-sending", AT(deaf_while_sending), .choices = FLAG },
	{ "deaf-calibration", AT(deaf_calibration), .ms = 8000 },
	{ "deaf-slow", AT(deaf_slow), .ms = 200 },
	{ "early-ack", AT(early_ack), .choices = FLAG },
	{ "echo", AT(echo), .choices = "off|clean|collide" },
	{ "garbage", AT(garbage), .choices = FLAG },
	{ "late-start", AT(late_start), .ms = 3000 },
	{ "deaf-page", AT(deaf_page), .ms = 100 },
	{ "deaf-flash", AT(deaf_flash), .ms = 200 },
	{ "stale-page", AT(stale_page), .ms = 50 },
	{ "short-memory", AT(short_memory), .choices = LACKS "|zero" },
	{ "no-successive-read", AT(no_successive_read), .choices = LACKS },
	{ "no-successive-write", AT(no_successive_write), .choices = LACKS },
	{ "no-country", AT(no_country), .choices = LACKS },
	{ "nak-without-acks", AT(nak_without_acks), .choices = FLAG },
	{ "reset-after-upload", AT(reset_after_upload), .choices = FLAG },
	{ "eot-answer", AT(eot_answer), .choices = "off|c|none" },
	{ "no-nak", AT(no_nak), .choices = FLAG },
	{}
};

static int *value_of(struct quirks *quirks, const struct quirk *row)
{
	return (int *)((char *)quirks + row->offset);
}

static int parse_value(struct request *req, const struct quirk *row, const char *text)
{
	s64 value = 0;

	if (!text)
		return row->ms ?: 1;
	if (row->choices)
		value = find_choice(row->choices, text);
	else if (strcmp(text, "off") && !parse_number(text, &value))
		value = -1;
	if (value >= 0 && value <= DAY_MS)
		return value;
	request_fail(req, "%s must be %s, not '%.40s'", row->name,
		     row->choices ?: "off or up to a day in milliseconds", text);
	return 0;
}

static void set_one(struct quirks *quirks, struct request *req)
{
	char *text = arg_word(req, "quirk"), *name = strsep(&text, "=");
	const struct quirk *row = rows;

	while (row->name && !same_name(row->name, name))
		row++;
	if (row->name)
		*value_of(quirks, row) = parse_value(req, row, text);
	else if (!strcmp(name, "clear") && !text)
		*quirks = (struct quirks){};
	else
		request_fail(req, "unknown quirk '%.40s'", name);
}

/* Takes every NAME[=VALUE] that is left in @req, or none of them. */
void quirks_set(struct quirks *quirks, struct request *req)
{
	struct quirks wanted = *quirks;

	do
		set_one(&wanted, req);
	while (arg_more(req));
	if (!req->failed)
		*quirks = wanted;
}

void quirks_list(struct quirks *quirks, struct request *req)
{
	for (const struct quirk *row = rows; row->name; row++) {
		int value = *value_of(quirks, row);
		struct request text = {};

		if (!value)
			continue;
		if (row->choices)
			result_choice(&text, row->choices, value);
		else
			result_number(&text, value);
		buffer_printf(result_word(req), "%s=%s", row->name, text.out.data);
		buffer_free(&text.out);
	}
}

void quirks_help(void)
{
	for (const struct quirk *row = rows; row->name; row++) {
		if (!row->choices)
			printf("  --quirk %s[=MS]\n", row->name);
		else if (strcmp(row->choices, FLAG))
			printf("  --quirk %s[=%s]\n", row->name, row->choices + strlen("off|"));
		else
			printf("  --quirk %s\n", row->name);
	}
}
