// SPDX-License-Identifier: GPL-2.0-only
#include "scenario.h"

#define TOPWAY	BIT(WITH_TOPWAY)
#define MSERIES	BIT(WITH_MSERIES)
#define BOTH	(TOPWAY | MSERIES)

struct scenario scenario;

/* A quirk's chance is that among the runs that have quirks. */
static const struct {
	const char *name;
	u8 percent;
	u8 families;
} features[FEATURES] = {
	[WITH_TOPWAY]			= { "topway" },
	[WITH_MSERIES]			= { "mseries" },
	[WITH_SETTINGS]			= { "settings", 60, BOTH },
	[WITH_SENTINEL]			= { "sentinel", 50, TOPWAY },
	[WITH_GREETINGS]		= { "greetings", 40, TOPWAY },
	[WITH_START_VALUES]		= { "start-values", 40, TOPWAY },
	[WITH_FAULTS]			= { "faults", 45, BOTH },
	[WITH_OUTAGES]			= { "outages", 35, BOTH },
	[WITH_REBOOTS]			= { "reboots", 50, BOTH },
	[WITH_OPERATOR]			= { "operator", 60, BOTH },
	[WITH_NO_MEMORY]		= { "no-memory", 10, BOTH },
	[WITH_KILLS]			= { "kills", 30, BOTH },
	[WITH_NAMES]			= { "names", 40, TOPWAY },
	[WITH_REDRAW]			= { "redraw", 35, BOTH },
	[WITH_LOADS]			= { "loads", 35, BOTH },
	[QUIRK_SHORT_MEMORY]		= { "short-memory", 15, TOPWAY },
	[QUIRK_NO_RUN_READ]		= { "no-successive-read", 15, TOPWAY },
	[QUIRK_NO_RUN_WRITE]		= { "no-successive-write", 15, TOPWAY },
	[QUIRK_DEAF_AFTER_FRAME]	= { "deaf-after-frame", 12, BOTH },
	[QUIRK_DEAF_WHILE_SENDING]	= { "deaf-while-sending", 12, BOTH },
	[QUIRK_DEAF_SLOW]		= { "deaf-slow", 20, BOTH },
	[QUIRK_EARLY_ACK]		= { "early-ack", 15, BOTH },
	[QUIRK_STALE_PAGE]		= { "stale-page", 15, TOPWAY },
	[QUIRK_NAK_WITHOUT_ACKS]	= { "nak-without-acks", 15, TOPWAY },
	[QUIRK_NO_COUNTRY]		= { "no-country", 10, TOPWAY },
	[QUIRK_DEAF_CALIBRATION]	= { "deaf-calibration", 15, BOTH },
	[QUIRK_ECHO]			= { "echo", 10, BOTH },
	[QUIRK_ECHO_COLLIDES]		= { "echo-collides", 8, BOTH },
	[QUIRK_NO_NAK]			= { "no-nak", 30, MSERIES },
	[QUIRK_LATE_START]		= { "late-start", 10, BOTH },
};

const char *feature_name(enum feature feature)
{
	return features[feature].name;
}

static void choose_features(u32 allowed)
{
	u32 family = one_in(6) ? MSERIES : TOPWAY;

	if (!(allowed & family))
		family ^= BOTH;
	if (!one_in(3))
		allowed &= ~ALL_QUIRKS;
	scenario.mseries = family == MSERIES;
	scenario.features = family;
	for (int i = 0; i < FEATURES; i++)
		if (below(100) < features[i].percent && features[i].families & family)
			scenario.features |= BIT(i) & allowed;
	if (has(QUIRK_ECHO_COLLIDES))
		scenario.features &= ~BIT(QUIRK_ECHO);
}

static void choose_panel(struct scenario *s)
{
	s->baud = one_in(4) ? one_of(4800, 9600, 19200, 38400, 57600) : 115200;
	if (s->mseries)
		s->baud = 19200;
	s->byte_time = 10 * SEC / s->baud;
	s->latency = one_of(0, 0, 200 * US, MS, 4 * MS, 16 * MS, 16 * MS);
	s->polled = one_in(2) && s->latency;
	s->tty_room = one_of(256, 4096, 4096, 65536);
	s->tick = one_of(MS, 4 * MS);

	s->framing = between(SMARTLCD_FRAMING_BASIC, SMARTLCD_FRAMING_CRC);
	s->acks = one_in(2) || s->mseries;
	s->read_ack = one_of(READ_ACK_AFTER, READ_ACK_AFTER, READ_ACK_BEFORE, READ_ACK_NONE);
	s->scans = one_in(2);
	s->refuses = one_in(2);
	s->greets_at_boot = !one_in(3) && has(WITH_GREETINGS);
	s->greets_on_page = one_in(2) && has(WITH_GREETINGS);
	s->rx_buffer = one_of(256, 1024, 4096, 32768, 32768);
	s->think_time = one_of(0, 0, 100 * US, 500 * US, 2 * MS);
	/* Long enough for a frame that cannot be split. */
	s->packet_timeout = one_in(4) ? SEC + wire_time(2100) : 0;
	s->boot_time = spread(100 * MS, 8 * SEC);
	s->page_time = one_of(0, 0, 20 * MS, 100 * MS);
	s->flash_time = one_of(0, 20 * MS, 200 * MS);
	s->picture_time = one_of(0, 50 * MS, 200 * MS, 2 * SEC);
	if (has(QUIRK_DEAF_SLOW)) {
		s->page_time = 100 * MS;
		s->flash_time = 200 * MS;
		s->picture_time = 200 * MS;
	}
}

static void choose_driver(struct scenario *s)
{
	s->timeout_ms = one_of(20, 50, 100, 500, 500, 2000);
	s->heartbeat_ms = one_of(0, 20, 20, 100, 1000, 1000, 5000);
	s->window = one_of(0, 0, 128, 512, 512, 1280, 1280, 8192);
	s->bitmap_chunk = one_of(0, 64, 512, 512, 512, 2048);
	s->pacing = one_of(SMARTLCD_PACING_AUTO, SMARTLCD_PACING_AUTO, SMARTLCD_PACING_AUTO,
			   SMARTLCD_PACING_PIPELINED, SMARTLCD_PACING_SINGLE);
	s->restore = !one_in(10);
	s->told_framing = one_in(5);

	if (!has(WITH_SETTINGS)) {
		s->heartbeat_ms = 1000;
		s->window = 1280;
		s->bitmap_chunk = 512;
		s->pacing = SMARTLCD_PACING_AUTO;
		s->restore = true;
		s->told_framing = false;
	}
	/* Settings that cannot work with this panel are the user's mistake. */
	if (!has(WITH_SETTINGS) || s->features & ALL_QUIRKS ||
	    s->timeout_ms * MS < 4 * (s->latency + s->think_time + s->tick))
		s->timeout_ms = 500;
	if (s->features & ALL_QUIRKS && s->pacing == SMARTLCD_PACING_PIPELINED)
		s->pacing = SMARTLCD_PACING_AUTO;
}

void scenario_choose(u32 allowed)
{
	choose_features(allowed);
	choose_panel(&scenario);
	choose_driver(&scenario);
}

void scenario_print(void)
{
	static const char * const framings[] = { "", "basic", "length", "crc" };
	static const char * const read_acks[] = { "after", "before", "none" };
	static const char * const pacings[] = { "auto", "pipelined", "single" };
	const struct scenario *s = &scenario;

	printf("with:  ");
	for (int i = 0; i < FEATURES; i++)
		if (has(i))
			printf(" %s", features[i].name);
	printf("\nline:   baud=%u latency=%gms polled=%d tty_room=%u tick=%lldms\n", s->baud,
	       (double)s->latency / MS, s->polled, s->tty_room, s->tick / MS);
	printf("panel:  rx_buffer=%u think=%lldus packet_timeout=%lldms boot=%lldms", s->rx_buffer,
	       s->think_time / US, s->packet_timeout / MS, s->boot_time / MS);
	if (s->mseries) {
		printf(" picture=%lldms\n", s->picture_time / MS);
	} else {
		printf(" page=%lldms flash=%lldms\n", s->page_time / MS, s->flash_time / MS);
		printf("        %s scans=%d acks=%d read_ack=%s refuses=%d greets=%s%s\n",
		       framings[s->framing], s->scans, s->acks, read_acks[s->read_ack], s->refuses,
		       s->greets_at_boot ? "boot," : "", s->greets_on_page ? "page" : "");
	}
	printf("driver: timeout_ms=%u heartbeat_ms=%u window=%u bitmap_chunk=%u pacing=%s",
	       s->timeout_ms, s->heartbeat_ms, s->window, s->bitmap_chunk, pacings[s->pacing]);
	printf(" restore=%d told_framing=%d\n", s->restore, s->told_framing);
}
