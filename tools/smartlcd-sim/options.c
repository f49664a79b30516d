// SPDX-License-Identifier: GPL-2.0-only
/* The options, which the command line and the control channel share. */
#include "sim.h"

#define OFF_ON		"off|on"

struct option_row {
	const char *name;
	int *value;
	int initial;
	const char *choices;	/* or else a number from min to max */
	int min, max;
	char *text;		/* or else a string */
	void (*changed)(void);
};

struct options opt;

static void baud_changed(void)
{
	panel_set_baud(opt.baud);
}

static const struct option_row rows[] = {
	{ "baud", &opt.baud, .min = 1200, .max = 921600, .changed = baud_changed },
	{ "pace", &opt.pace, 1, .choices = OFF_ON },
	{ "host-baud", &opt.host_baud, .max = 4000000 },
	{ "latency", &opt.latency, .max = DAY_MS },
	{ "rx-buffer", &opt.rx_buffer, .max = 65536 },
	{ "busy", &opt.busy, .choices = OFF_ON, .changed = rx_busy_changed },
	{ "packet-timeout", &opt.packet_timeout, .max = DAY_MS },
	{ "power", &opt.power, 1, .choices = OFF_ON, .changed = panel_power_changed },
	{ "cable", &opt.cable_in, 1, .choices = "out|in", .changed = panel_cable_changed },
	{ "boot-time", &opt.boot_time, 200, .max = DAY_MS },
	{ "boot-junk", &opt.boot_junk, .max = 65536 },
	{ "seed", &opt.seed, 1, .max = INT_MAX },
	{ "framing", &opt.framing, .choices = "basic|length|crc" },
	{ "acks", &opt.acks, 1, .choices = OFF_ON },
	{ "read-ack", &opt.read_ack, .choices = "after|before|none" },
	{ "parse", &opt.parse_implied, .choices = "scan|implied" },
	{ "command-set", &opt.command_set, .choices = "current|early|v5" },
	{ "firmware", .text = opt.firmware },
	{ "boot-handshake", &opt.boot_handshake, .choices = OFF_ON },
	{ "page-stall", &opt.page_stall, .max = DAY_MS },
	{ "flash-time", &opt.flash_time, .max = DAY_MS },
	{ "baud-ack", &opt.baud_ack_new, .choices = "old|new" },
	{ "baud-change", &opt.baud_change, .choices = "follow|ignore|refuse" },
	{ "baud-persist", &opt.baud_persist, .choices = OFF_ON },
	{ "battery", &opt.battery_flat, .choices = "good|flat" },
	{ "timer-tick", &opt.timer_tick, 1000, .min = 1, .max = DAY_MS },
	{ "password", .text = opt.password },
	{ "ymodem-poll", &opt.ymodem_poll, 1000, .min = 1, .max = DAY_MS },
	{ "ymodem-timeout", &opt.ymodem_timeout, 200000, .min = 1, .max = DAY_MS },
	{ "ymodem-eots", &opt.ymodem_eots, 2, .min = 1, .max = 3 },
	{ "picture-time", &opt.picture_time, .max = DAY_MS },
	{ "pictures", &opt.pictures, 4096, .max = 4096 },
	{}
};

static const struct option_row *find_row(const char *name)
{
	for (const struct option_row *row = rows; row->name; row++)
		if (same_name(row->name, name))
			return row;
	return NULL;
}

void options_init(void)
{
	for (const struct option_row *row = rows; row->name; row++)
		if (row->value)
			*row->value = row->initial;
	snprintf(opt.firmware, sizeof(opt.firmware), "1.06");
}

static void set_text(struct request *req, char *text)
{
	size_t len;
	const u8 *value = arg_text(req, sizeof(opt.firmware) - 1, &len);

	if (!arg_end(req))
		return;
	memcpy(text, value, len);
	text[len] = '\0';
}

/* Takes the value from @req. Returns false if there is no such option. */
bool option_set(struct request *req, const char *name, bool running)
{
	const struct option_row *row = find_row(name);
	bool differs;
	int value;

	if (!row)
		return false;
	if (row->text) {
		set_text(req, row->text);
		return true;
	}
	if (row->choices)
		value = arg_choice(req, row->name, row->choices);
	else
		value = arg_number(req, row->name, row->min, row->max);
	if (row->value == &opt.baud && !line_baud_valid(value))
		request_fail(req, "%d is not a standard baud rate", value);
	if (!arg_end(req))
		return true;

	/* The host may have moved the current rate away from the option. */
	differs = *row->value != value || row->value == &opt.baud;
	*row->value = value;
	if (running && differs && row->changed)
		row->changed();
	return true;
}

bool option_get(struct request *req, const char *name)
{
	const struct option_row *row = find_row(name);

	if (!row)
		return false;
	if (row->text)
		buffer_escaped(result_word(req), (u8 *)row->text, strlen(row->text));
	else if (row->choices)
		result_choice(req, row->choices, *row->value);
	else
		result_number(req, row->value == &opt.baud ? sim.baud : *row->value);
	return true;
}

void options_help(void)
{
	for (const struct option_row *row = rows; row->name; row++) {
		const char *values = row->max == DAY_MS ? "MS" : "N";

		printf("  --%s %s\n", row->name, row->text ? "TEXT" : row->choices ?: values);
	}
}
