// SPDX-License-Identifier: GPL-2.0-only
/* The options, which the command line and the control channel share. */
#include "options.h"
#include "../lib/tty.h"

#define OFF_ON		"off|on"
#define AT(member)	offsetof(struct options, member)

struct option_row {
	const char *name;
	size_t offset;
	int initial;
	const char *choices;	/* or else a number from min to max */
	int min, max;
	bool text;		/* or else a string */
};

static const struct option_row rows[] = {
	{ "baud", AT(baud), .min = 1200, .max = 921600 },
	{ "pace", AT(pace), 1, .choices = OFF_ON },
	{ "host-baud", AT(host_baud), .max = 4000000 },
	{ "latency", AT(latency), .max = DAY_MS },
	{ "rx-buffer", AT(rx_buffer), .max = 65536 },
	{ "busy", AT(busy), .choices = OFF_ON },
	{ "packet-timeout", AT(packet_timeout), .max = DAY_MS },
	{ "power", AT(power), 1, .choices = OFF_ON },
	{ "cable", AT(cable_in), 1, .choices = "out|in" },
	{ "boot-time", AT(boot_time), 200, .max = DAY_MS },
	{ "boot-junk", AT(boot_junk), .max = 65536 },
	{ "seed", AT(seed), 1, .max = INT_MAX },
	{ "framing", AT(framing), .choices = "basic|length|crc" },
	{ "acks", AT(acks), 1, .choices = OFF_ON },
	{ "read-ack", AT(read_ack), .choices = "after|before|none" },
	{ "parse", AT(parse_implied), .choices = "scan|implied" },
	{ "command-set", AT(command_set), .choices = "current|early|v5" },
	{ "firmware", AT(firmware), .text = true },
	{ "boot-handshake", AT(boot_handshake), .choices = OFF_ON },
	{ "page-stall", AT(page_stall), .max = DAY_MS },
	{ "flash-time", AT(flash_time), .max = DAY_MS },
	{ "baud-ack", AT(baud_ack_new), .choices = "old|new" },
	{ "baud-change", AT(baud_change), .choices = "follow|ignore|refuse" },
	{ "baud-persist", AT(baud_persist), .choices = OFF_ON },
	{ "battery", AT(battery_flat), .choices = "good|flat" },
	{ "timer-tick", AT(timer_tick), 1000, .min = 1, .max = DAY_MS },
	{ "password", AT(password), .text = true },
	{ "ymodem-poll", AT(ymodem_poll), 1000, .min = 1, .max = DAY_MS },
	{ "ymodem-timeout", AT(ymodem_timeout), 200000, .min = 1, .max = DAY_MS },
	{ "ymodem-eots", AT(ymodem_eots), 2, .min = 1, .max = 3 },
	{ "picture-time", AT(picture_time), .max = DAY_MS },
	{ "pictures", AT(pictures), 4096, .max = 4096 },
	{ "command-time", AT(command_time), .max = DAY_MS },
	{ "miso", AT(miso_low), .choices = "high|low" },
	{ "touch-read", AT(touch_kept), .choices = "clears|keeps" },
	{}
};

static const struct option_row *find_row(const char *name)
{
	for (const struct option_row *row = rows; row->name; row++)
		if (same_name(row->name, name))
			return row;
	return NULL;
}

static void *value_of(struct options *opt, const struct option_row *row)
{
	return (char *)opt + row->offset;
}

void options_init(struct options *opt)
{
	*opt = (struct options){ .firmware = "1.06" };
	for (const struct option_row *row = rows; row->name; row++)
		if (!row->text)
			*(int *)value_of(opt, row) = row->initial;
}

static void set_text(struct request *req, char *text)
{
	size_t len;
	const u8 *value = arg_text(req, OPTION_TEXT_SIZE - 1, &len);

	if (!arg_end(req))
		return;
	memcpy(text, value, len);
	text[len] = '\0';
}

/* Takes the value from @req. Returns false if there is no such option. */
bool option_set(struct options *opt, struct request *req, const char *name)
{
	const struct option_row *row = find_row(name);
	int value;

	if (!row)
		return false;
	if (row->text) {
		set_text(req, value_of(opt, row));
		return true;
	}
	if (row->choices)
		value = arg_choice(req, row->name, row->choices);
	else
		value = arg_number(req, row->name, row->min, row->max);
	if (row->offset == AT(baud) && !tty_baud_valid(value))
		request_fail(req, "%d is not a standard baud rate", value);
	if (arg_end(req))
		*(int *)value_of(opt, row) = value;
	return true;
}

bool option_get(struct options *opt, struct request *req, const char *name)
{
	const struct option_row *row = find_row(name);
	const void *value;

	if (!row)
		return false;
	value = value_of(opt, row);
	if (row->text)
		buffer_escaped(result_word(req), value, strlen(value));
	else if (row->choices)
		result_choice(req, row->choices, *(const int *)value);
	else
		result_number(req, *(const int *)value);
	return true;
}

void options_help(void)
{
	for (const struct option_row *row = rows; row->name; row++) {
		const char *values = row->max == DAY_MS ? "MS" : "N";

		printf("  --%s %s\n", row->name, row->text ? "TEXT" : row->choices ?: values);
	}
}
