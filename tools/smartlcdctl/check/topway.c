// SPDX-License-Identifier: GPL-2.0-only
/* Tries the assumptions of docs/topway.md, as far as that is harmless. */
#include "../../../ldisc/parse/parse.h"
#include "../sentinel.h"
#include "topway_link.h"

#define SPARE_TRIES		16

#define CODEPAGE_REGISTER	0xffff30
#define COUNTRY_REGISTER	0xffff31

#define BURST			8
#define PAGE_CHANGE_MS		1000
/* Noise can make a panel wait for a frame of 64 KiB. */
#define LONGEST_FRAME		0x10000

static const struct question get_page = { .body = { TOPWAY_GET_PAGE }, .len = 1, .reply_len = 2 };

static struct question about(u8 code, u32 address, size_t reply_len)
{
	struct question question = { .body = { code }, .len = 5, .reply_len = reply_len };

	smartlcd_put_be(question.body + 1, 4, address);
	return question;
}

static void append(struct question *question, unsigned int width, u32 value)
{
	smartlcd_put_be(question->body + question->len, width, value);
	question->len += width;
}

static const char *failure(const struct answer *answer)
{
	return answer->naks ? "refuses" : "ignores";
}

static bool ping(struct subject *subject)
{
	return topway_ask(subject, &get_page).replies;
}

/* After a trial in which the panel may have heard only part of a frame. */
static void recover(struct subject *subject)
{
	size_t bytes;

	for (bytes = 64; !ping(subject); bytes *= 4) {
		if (bytes > LONGEST_FRAME || wire_interrupted(subject->wire)) {
			judge(subject->wire, VERDICT_FAILED,
			      "It has stopped answering: cycle its power");
			return;
		}
		topway_pad(subject, bytes);
	}
}

/* Negative if there is no reply. */
static int read_n16(struct subject *subject, u32 address)
{
	struct question question = about(TOPWAY_N16_READ, address, 2);
	struct answer answer = topway_insist(subject, &question);

	return answer.replies ? (int)smartlcd_get_be(answer.data, 2) : -1;
}

static bool write_n16(struct subject *subject, u32 address, u16 value)
{
	struct question question = about(TOPWAY_N16_WRITE, address, 0);
	int tries;

	append(&question, 2, value);
	for (tries = 0; tries < 3; tries++) {
		topway_ask(subject, &question);
		if (read_n16(subject, address) == value)
			return true;
	}
	return false;
}

/* The first of two N16s that hold 0, far from where a project starts; or 0. */
static u32 find_spare(struct subject *subject)
{
	u32 address = LAST_SURE_N16 - 2;
	int tries, value = 0;

	for (tries = 0; tries < SPARE_TRIES && value >= 0; tries++, address -= 4) {
		value = read_n16(subject, address) ?: read_n16(subject, address + 2);
		if (!value)
			return address;
	}
	return 0;
}

/* Only a write shows whether acks are on, so one gives a spare variable the 0 that it has. */
static bool learn_acks(struct subject *subject, u32 *spare)
{
	struct question question = get_page;
	struct answer answer;

	question.linger = true;
	answer = topway_insist(subject, &question);
	if (!answer.replies)
		return false;
	subject->acks_reads = answer.acks;
	subject->acks_first = answer.ack_first;
	subject->acks_writes = answer.acks;

	*spare = find_spare(subject);
	if (*spare && !subject->acks_writes) {
		question = about(TOPWAY_N16_WRITE, *spare, 0);
		append(&question, 2, 0);
		question.linger = true;
		subject->acks_writes = topway_ask(subject, &question).acks;
	}
	return true;
}

static void try_runs(struct subject *subject, u32 spare)
{
	static const u8 values[] = { 0x12, 0x34, 0x23, 0x45 };
	struct question question = about(TOPWAY_RUN_READ, spare, 5 + sizeof(values));
	struct wire *wire = subject->wire;
	struct answer answer;

	if (!write_n16(subject, spare, 0x1234) || !write_n16(subject, spare + 2, 0x2345)) {
		judge(wire, VERDICT_FAILED, "What is written to 0x%06x does not read back", spare);
		return;
	}
	judge(wire, VERDICT_OK, "A variable is written and read back");
	suggest(subject, "--sentinel auto");

	append(&question, 1, 2);
	answer = topway_insist(subject, &question);
	if (!answer.replies)
		judge(wire, VERDICT_DIFFERS, "It %s 0x83: the driver will read singly",
		      failure(&answer));
	else if (memcmp(answer.data, question.body + 1, 5) ||
		 memcmp(answer.data + 5, values, sizeof(values)))
		judge(wire, VERDICT_FAILED, "It answers 0x83 wrongly");
	else
		judge(wire, VERDICT_OK, "It reads several variables at once (0x83)");

	question = about(TOPWAY_RUN_WRITE, spare, 0);
	append(&question, 1, 2);
	append(&question, 4, 0x34564567);
	answer = topway_insist(subject, &question);
	if (read_n16(subject, spare) == 0x3456 && read_n16(subject, spare + 2) == 0x4567)
		judge(wire, VERDICT_OK, "It writes several variables at once (0x82)");
	else
		judge(wire, VERDICT_DIFFERS, "It %s 0x82: the driver will write singly",
		      failure(&answer));
}

static void try_variables(struct subject *subject, u32 spare)
{
	u32 address;

	if (!spare) {
		judge(subject->wire, VERDICT_UNTRIED,
		      "Writing: no N16s just below 0x%06x read as 0", LAST_SURE_N16);
		return;
	}
	try_runs(subject, spare);
	for (address = spare; address <= spare + 2; address += 2)
		if (!write_n16(subject, address, 0))
			judge(subject->wire, VERDICT_FAILED, "0x%06x could not be put back to 0",
			      address);
}

/* Only read: if there is no memory, who knows where a write would land? */
static void try_last_address(struct subject *subject)
{
	if (read_n16(subject, LAST_N16) >= 0)
		judge(subject->wire, VERDICT_OK, "It answers a read of the last N16, 0x%06x",
		      LAST_N16);
	else
		judge(subject->wire, VERDICT_DIFFERS,
		      "It has no N16 at 0x%06x: use none past 0x%06x", LAST_N16,
		      LAST_SURE_N16);
}

static int read_register(struct subject *subject, u32 address)
{
	struct question question = about(TOPWAY_REGISTER_READ, address, 5);
	struct answer answer = topway_insist(subject, &question);

	return answer.replies && !memcmp(answer.data, question.body + 1, 4) ? answer.data[4] : -1;
}

static void try_registers(struct subject *subject)
{
	int codepage = read_register(subject, CODEPAGE_REGISTER);

	if (codepage >= 1 && codepage <= SMARTLCD_CODEPAGES) {
		judge(subject->wire, VERDICT_OK, "Its code page is %s",
		      smartlcd_charset(codepage)->name);
		suggest(subject, "--codepage");
		suggest(subject, smartlcd_charset(codepage)->name);
	} else {
		judge(subject->wire, VERDICT_DIFFERS,
		      "It does not tell its code page: give attach the project's with --codepage");
	}
	if (read_register(subject, COUNTRY_REGISTER) >= 0)
		judge(subject->wire, VERDICT_OK, "It tells its country");
	else
		judge(subject->wire, VERDICT_DIFFERS, "It does not tell its country");
}

static void try_nonsense(struct subject *subject)
{
	static const struct question unused = { { TOPWAY_UNUSED }, 1, .linger = true };
	struct answer answer = topway_ask(subject, &unused);

	if (answer.naks && !subject->acks_writes)
		judge(subject->wire, VERDICT_DIFFERS,
		      "It refuses an unknown command, although acks are off");
	else
		judge(subject->wire, VERDICT_OK, "It %s an unknown command",
		      answer.acks ? "acknowledges" : failure(&answer));

	topway_pad(subject, 16);
	if (topway_insist(subject, &get_page).replies) {
		judge(subject->wire, VERDICT_OK, "Bytes between frames do not disturb it");
	} else {
		judge(subject->wire, VERDICT_FAILED, "Bytes between frames silence it");
		recover(subject);
	}
}

static void try_burst(struct subject *subject)
{
	struct question burst = get_page;
	unsigned int replies;

	if (subject->wire->echoes) {
		judge(subject->wire, VERDICT_UNTRIED, "Commands back to back: %s",
		      "on two wires they would collide with the answers");
		suggest(subject, "--pacing single");
		return;
	}
	burst.repeats = BURST - 1;
	replies = topway_ask(subject, &burst).replies;
	if (replies >= BURST) {
		judge(subject->wire, VERDICT_OK, "It takes %u commands back to back", BURST);
		return;
	}
	judge(subject->wire, VERDICT_DIFFERS,
	      "It answers %u of %u commands back to back: it needs one at a time", replies, BURST);
	suggest(subject, "--pacing single");
	recover(subject);
}

/* The page that it shows already, since another may not exist, or may start something. */
static void try_page_change(struct subject *subject)
{
	struct question show = { .body = { TOPWAY_SET_PAGE }, .len = 1 };
	struct answer answer = topway_insist(subject, &get_page);
	struct wire *wire = subject->wire;
	s64 began_us;

	if (!answer.replies)
		return;
	append(&show, 2, smartlcd_get_be(answer.data, 2));
	show.ms = subject->acks_writes ? PAGE_CHANGE_MS + ANSWER_MS : 0;
	answer = topway_ask(subject, &show);
	began_us = wire->sent.us;
	if (answer.naks || (subject->acks_writes && !answer.acks)) {
		judge(wire, VERDICT_FAILED, "It %s a page change", failure(&answer));
	} else if (ping(subject)) {
		judge(wire, VERDICT_OK, "It shows its page again, and answers %u ms later",
		      (u32)((wire->now_us - began_us) / 1000));
	} else {
		judge(wire, VERDICT_DIFFERS,
		      "It hears nothing while it changes the page: the driver will wait");
		wire_rest(wire, PAGE_CHANGE_MS - ANSWER_MS);
		recover(subject);
	}
}

static void examine(struct subject *subject)
{
	static void (*const trials[])(struct subject *) = {
		try_last_address, try_registers, try_nonsense, try_page_change, try_burst,
	};
	struct wire *wire = subject->wire;
	u32 spare = 0;
	bool talks;
	size_t i;

	/* The version's ack may still be on its way. */
	wire_rest(wire, SEARCH_MS);
	talks = learn_acks(subject, &spare);
	say(wire, "Found a TOPWAY panel at %u baud: firmware %s, %s framing, acks %s.", wire->baud,
	    subject->firmware, framing_names[subject->framing],
	    subject->acks_writes ? "on" : spare ? "off" : "unknown");
	if (!talks) {
		judge(wire, VERDICT_FAILED, "It tells its version, but not its page");
		return;
	}
	if (subject->acks_writes)
		judge(wire, VERDICT_OK, "A read gets %s", !subject->acks_reads ? "no ack" :
		      subject->acks_first ? "its ack before its reply" : "its ack after its reply");
	try_variables(subject, spare);
	for (i = 0; i < ARRAY_SIZE(trials) && !wire->failed && !wire_interrupted(wire); i++)
		trials[i](subject);
	judge(wire, VERDICT_UNTRIED,
	      "Bitmaps, graphs, other pages, sound, rates, flash, files and the clock");
}

const struct examiner topway_examiner = { topway_find, examine, ping };
