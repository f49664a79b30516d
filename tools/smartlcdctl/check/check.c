// SPDX-License-Identifier: GPL-2.0-only
#include "../family.h"
#include "check.h"
#include "examiner.h"

#define TIMED_EXCHANGES	20
/* An FTDI adapter holds bytes for 16 ms unless it is told not to. */
#define SLOW_US		10000

static const struct examiner *const examiners[] = {
	[SMARTLCD_PROTOCOL_TOPWAY] = &topway_examiner,
	[SMARTLCD_PROTOCOL_MSERIES] = &mseries_examiner,
};

struct check {
	const struct check_plan *plan;
	struct wire wire;
	struct subject subject;
	const struct family *family;	/* once found */
};

static u32 usual_baud(const struct family *family)
{
	return rate_arg(family->usual_baud)->baud;
}

static bool try(struct check *check, const struct family *family, u32 baud, bool unwedge)
{
	if (!(check->plan->protocols & BIT(family->protocol)) ||
	    (check->plan->baud && baud != check->plan->baud) || wire_interrupted(&check->wire))
		return false;
	if (baud != check->wire.baud)
		wire_set_rate(&check->wire, baud);
	check->subject = (struct subject){ .wire = &check->wire };
	if (examiners[family->protocol]->find(&check->subject, unwedge))
		check->family = family;
	return check->family;
}

/* Each family at its usual rate first, since a wrong one is noise to a panel. */
static bool search(struct check *check, bool unwedge)
{
	const struct family *family;
	size_t i;

	for (family = families; family->name; family++)
		if (try(check, family, usual_baud(family), unwedge))
			return true;
	for (family = families; family->name; family++)
		for (i = 0; i < ARRAY_SIZE(line_rates); i++)
			if (line_rates[i].baud != usual_baud(family) &&
			    try(check, family, line_rates[i].baud, unwedge))
				return true;
	return false;
}

static int compare_times(const void *a, const void *b)
{
	return (*(const s64 *)a > *(const s64 *)b) - (*(const s64 *)a < *(const s64 *)b);
}

static void time_answers(struct check *check)
{
	s64 times[TIMED_EXCHANGES], median, on_wire = 0;
	struct wire *wire = &check->wire;
	unsigned int tries, count = 0;

	for (tries = 0; tries < TIMED_EXCHANGES && !wire_interrupted(wire); tries++) {
		if (!examiners[check->family->protocol]->ping(&check->subject))
			continue;
		times[count++] = wire->now_us - wire->sent.us;
		on_wire = wire_time_us(wire, wire->sent.len + wire->heard_len);
	}
	if (count < tries)
		judge(wire, count > tries / 2 ? VERDICT_DIFFERS : VERDICT_FAILED,
		      "%u of %u answers were lost: check the ground, and the cable's length",
		      tries - count, tries);
	if (!count)
		return;
	qsort(times, count, sizeof(*times), compare_times);
	median = times[count / 2];
	judge(wire, VERDICT_OK, "It answers in %.1f ms, at worst %.1f ms; the wire takes %.1f ms",
	      median / 1e3, times[count - 1] / 1e3, on_wire / 1e3);
	if (median - on_wire > SLOW_US)
		judge(wire, VERDICT_DIFFERS,
		      "That is slow: on USB, lower the adapter's latency_timer");
}

static void advise_wiring(struct check *check)
{
	struct wire *wire = &check->wire;

	say(wire, "No panel answers.");
	if (wire->requests >= 2 && wire->requests == wire->total) {
		say(wire, "A TOPWAY panel is waiting for an upload. Attach it and run the upload");
		say(wire, "again, or cycle its power.");
		return;
	}
	if (wire->total) {
		say(wire, "Bytes arrive, but none is an answer. Check:");
		say(wire, "  - that nothing else uses the port, such as a getty or the console");
		say(wire, "  - the levels: RS-232 is the inverse of a logic-level UART");
		say(wire, "  - any parity jumper, and give --parity to match it");
		say(wire, "  - that the panel is not a model that speaks only Modbus");
	} else if (wire->echoes) {
		say(wire, "Only our own bytes come back. Check:");
		say(wire, "  - that TX is not joined to RX");
		say(wire, "  - on RS-485: the panel's power, and A and B, which may be swapped");
	} else {
		say(wire, "Not one byte has arrived. Check:");
		say(wire, "  - the panel's power, and that this is the right port");
		say(wire, "  - TX to RX, RX to TX, and ground");
		say(wire, "  - the levels: RS-232, RS-485 and a logic-level UART do not mix");
		say(wire, "  - on RS-485: A and B, and --rs485 if the port must switch direction");
		say(wire, "  - any parity jumper, and give --parity to match it");
	}
	if (check->plan->baud || check->plan->protocols != BIT(ARRAY_SIZE(examiners)) - 1)
		say(wire, "  - the other rates and families: leave out --baud and --protocol");
}

static void advise_attach(struct check *check)
{
	const struct family *family = check->family;
	struct wire *wire = &check->wire;
	char baud[24] = "";

	if (wire->baud != usual_baud(family))
		snprintf(baud, sizeof(baud), " --baud %u", wire->baud);
	say(wire, "Attach it, as root, with:");
	say(wire, "  smartlcdctl attach %s%s%s%s%s --background", check->plan->port,
	    family == families ? "" : " --protocol ", family == families ? "" : family->name,
	    baud, check->subject.options);
}

static void examine(struct check *check)
{
	struct wire *wire = &check->wire;

	examiners[check->family->protocol]->examine(&check->subject);
	if (!wire->failed)
		time_answers(check);
	if (wire->echoes)
		judge(wire, VERDICT_DIFFERS, "Our own bytes come back, as on two-wire RS-485");
	if (check->subject.stray)
		judge(wire, VERDICT_DIFFERS, "%u bytes beside its answers meant nothing",
		      check->subject.stray);
}

bool check_panel(struct port *port, const struct check_plan *plan, FILE *report)
{
	struct check check = { .plan = plan, .wire = { .port = port, .report = report } };
	struct wire *wire = &check.wire;

	if (report)
		report_write_plan(report, plan);
	say(wire, "Looking for a panel on %s", plan->port);
	if (!search(&check, false) && !wire_interrupted(wire)) {
		say(wire, "Nothing yet. Once more, in case it was starting or within a frame");
		search(&check, true);
	}
	if (check.family)
		examine(&check);

	if (wire_interrupted(wire))
		say(wire, "Interrupted.");
	else if (!check.family)
		advise_wiring(&check);
	else if (wire->failed)
		say(wire, "The driver may not work with it. Please send us a check with --report.");
	else
		advise_attach(&check);
	return check.family && !wire->failed && !wire->interrupted;
}
