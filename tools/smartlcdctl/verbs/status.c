// SPDX-License-Identifier: GPL-2.0-only
/* The verbs that describe a panel and its link. */
#include "../../libsmartlcd/find.h"
#include "../panel.h"
#include "../text.h"
#include "verbs.h"

static void print_names(u32 index, const char *tty, bool on_bus)
{
	printf(on_bus || !*tty ? "smartlcd%-2u %-13s" : "smartlcd%-2u /dev/%-8s", index,
	       *tty ? tty : "-");
}

static void end_line(const char *name)
{
	printf("%s%s\n", *name ? " " : "", name);
}

/* Prints nothing for a node that has no panel behind it. */
static void list_from_node(u32 index)
{
	struct smartlcd_info info;

	if (!slcd_peek_info(index, &info))
		return;
	print_names(index, info.tty, bus_name(&info));
	printf(" %s %u %s", family_of(info.protocol)->name, info.baud, state_name(info.state));
	end_line(info.name);
}

static void run_list(const struct command *cmd)
{
	static const char *const columns[] = { "protocol", "baud", "state" };
	u32 *indexes;
	int i, count = panel_indexes(&indexes);
	unsigned int column;

	(void)cmd;
	for (i = 0; i < count; i++) {
		char tty[SLCD_ATTRIBUTE_SIZE];

		/* There is no sysfs, or it has been detached meanwhile. */
		if (!*slcd_attribute(indexes[i], "tty", tty) &&
		    !*panel_attribute(indexes[i], "name")) {
			list_from_node(indexes[i]);
			continue;
		}
		print_names(indexes[i], tty, slcd_is_on_bus(indexes[i]));
		for (column = 0; column < ARRAY_SIZE(columns); column++)
			printf(" %s", panel_attribute(indexes[i], columns[column]));
		end_line(panel_attribute(indexes[i], "name"));
	}
	free(indexes);
}

static unsigned long long counter(u32 index, const char *name)
{
	char path[32];

	snprintf(path, sizeof(path), "stats/%s", name);
	return strtoull(panel_attribute(index, path), NULL, 10);
}

static bool has_sysfs(u32 index)
{
	return *panel_attribute(index, "dev");
}

static void print_bus_advice(const struct smartlcd_info *info)
{
	puts("  - its power and its reset line; it is silent for up to 10 s while it starts");
	if (info->flags & SMARTLCD_INFO_SPI) {
		puts("  - the wiring: the busy flag stays set, as it does if nothing drives MISO\n"
		     "  - the kernel's log, for transfers that failed");
		return;
	}
	if (info->flags & SMARTLCD_INFO_CRTSCTS)
		puts("  - that the panel's BUSY goes to CTS, as hw-flow-control says");
	puts("  - the wiring: TX to RX, RX to TX, ground, and RS-232 or logic levels");
	printf("  - compatible and current-speed in the device tree: the driver speaks %s at %u\n",
	       family_of(info->protocol)->name, info->baud);
}

static void print_advice(const struct smartlcd_info *info)
{
	if (info->flags & SMARTLCD_INFO_NO_LINE) {
		printf("\nThe panel has no line. Check that its adapter is plugged in, and that\n"
		       "'smartlcdctl attach TTY --persist %s' is running.\n", info->name);
		return;
	}
	puts("\nThe panel does not answer. Check:");
	if (bus_name(info)) {
		print_bus_advice(info);
		return;
	}
	if (info->flags & SMARTLCD_INFO_STUCK)
		puts("  - flow control first: the port has stopped sending");
	if (info->flags & SMARTLCD_INFO_CRTSCTS)
		puts("  - that the panel's BUSY goes to CTS, or attach without --crtscts");
	puts("  - its power; it is silent for up to 10 s while it starts\n"
	     "  - the wiring: TX to RX, RX to TX, ground, and RS-232 or logic levels");
	printf("  - its baud rate: the line is at %u, 8N1; 'attach --baud auto' tries all\n",
	       info->baud);
	printf("  - its family: the driver speaks %s; see 'attach --protocol'\n",
	       family_of(info->protocol)->name);
	printf("  - that no getty or console uses /dev/%s\n", info->tty);
	if (family_of(info->protocol)->has_project)
		puts("  - that any --framing given matches the panel's project\n"
		     "  - whether an upload was cut: run it again, or power-cycle the panel");
	if (!has_sysfs(info->index))
		return;
	puts(counter(info->index, "rx_bytes") ?
	     "Bytes have arrived on this line since it was attached." :
	     "Not one byte has arrived: start with power and wiring.");
}

static void print_quirks(u32 quirks)
{
	static const struct {
		u32 flag;
		const char *name;
	} known[] = {
		{ SMARTLCD_QUIRK_SINGLE_FRAMES, "single-frames" },
		{ SMARTLCD_QUIRK_NO_SUCCESSIVE_READ, "no-successive-read" },
		{ SMARTLCD_QUIRK_NO_SUCCESSIVE_WRITE, "no-successive-write" },
		{ SMARTLCD_QUIRK_ECHO, "echo" },
		{ SMARTLCD_QUIRK_NO_NAK, "no-nak" },
	};
	unsigned int i;

	printf("quirks:     %s", quirks ? "" : " none");
	for (i = 0; i < ARRAY_SIZE(known); i++) {
		if (quirks & known[i].flag)
			printf(" %s", known[i].name);
		quirks &= ~known[i].flag;
	}
	/* The driver may be newer than this program. */
	if (quirks)
		printf(" %#x", quirks);
	putchar('\n');
}

static void run_status(const struct command *cmd)
{
	static const char *const counters[] = {
		"tx_bytes", "rx_bytes", "tx_frames", "naks", "timeouts", "retries", "bad_frames",
		"line_errors", "merged", "superseded", "events_lost", "restores", "stray_bytes",
	};
	struct panel *panel = panel_open(cmd, O_RDONLY);
	const struct smartlcd_info *info = &panel->info;
	const struct smartlcd_charset *charset = smartlcd_charset(info->codepage);
	unsigned int i;

	printf("device:      %s\n", panel->path);
	if (info->flags & SMARTLCD_INFO_NO_LINE)
		puts("tty:         none");
	else if (bus_name(info))
		printf("bus:         %s, %s\n", bus_name(info), info->tty);
	else
		printf("tty:         /dev/%s\n", info->tty);
	printf("state:       %s\n", state_name(info->state));
	printf("protocol:    %s\n", family_of(info->protocol)->name);
	if (info->flags & SMARTLCD_INFO_SPI) {
		printf("clock:       %u Hz\n", info->baud);
		puts("acks:        none, so writes are unverified");
	} else {
		printf("baud:        %u\n", info->baud);
		printf("crtscts:     %s\n", info->flags & SMARTLCD_INFO_CRTSCTS ? "on" : "off");
	}
	if (family_of(info->protocol)->has_project) {
		printf("framing:     %s\n",
		       framing_names[min_t(u32, info->framing, SMARTLCD_FRAMING_CRC)]);
		printf("acks:        %s\n", acks_names[min_t(u32, info->acks, SMARTLCD_ACKS_OFF)]);
		printf("firmware:    %s\n", *info->firmware ? info->firmware : "unknown");
		printf("codepage:    %s\n", charset ? charset->name : "not set");
	}
	printf("variables:   %u\n", info->vp_count);
	printf("driver:      %s\n", info->driver);
	for (i = 0; i < ARRAY_SIZE(counters) && has_sysfs(info->index); i++)
		printf("%s:%*s%llu\n", counters[i], 12 - (int)strlen(counters[i]), "",
		       counter(info->index, counters[i]));
	printf("pacing:      %s\n",
	       info->pacing <= SMARTLCD_PACING_SINGLE ? pacing_names[info->pacing] : "unknown");
	print_quirks(info->quirks);
	if (*info->name)
		printf("name:        %s%s\n", info->name,
		       info->flags & SMARTLCD_INFO_PERSISTENT ? " (persistent)" : "");
	if (info->state == SMARTLCD_STATE_DOWN)
		print_advice(info);
	panel_close(panel);
}

static void print_string(const struct command *cmd, const char *what, unsigned long request)
{
	struct smartlcd_string string = { };

	panel_query(cmd, what, request, &string);
	text_print(stdout, string.text, strnlen(string.text, sizeof(string.text)), 0, TEXT_PLAIN);
	putchar('\n');
}

static void run_handshake(const struct command *cmd)
{
	print_string(cmd, "handshake", SMARTLCD_IOC_HANDSHAKE);
}

static void run_version(const struct command *cmd)
{
	print_string(cmd, "version", SMARTLCD_IOC_GET_VERSION);
}

const struct verb status_verbs[] = {
	{ "list", run_list, 0, 0, "", "list",
	  "Print a line a panel: its device, tty, protocol, baud rate, link state and any name." },
	{ "status", run_status, 0, 0, "", "status",
	  "Print the link's settings and counters, what the driver has learnt of the\n"
	  "panel, and what to check if the link is down." },
	{ "handshake", run_handshake, 0, 0, "", "handshake",
	  "TOPWAY: print the panel's greeting." },
	{ "version", run_version, 0, 0, "", "version",
	  "TOPWAY: ask for the firmware version." },
	{ }
};
