// SPDX-License-Identifier: GPL-2.0-only
/* Quirks of a TOPWAY panel that show in one command, with default settings. */
#include "lib/faults.h"
#include "lib/workload.h"

#define BEYOND_WIKI	0x08ff00
#define BACKLOG		200
#define FENCES		2048

static struct smartlcd_item items[BACKLOG];

FIXTURE(plain) {};

FIXTURE_VARIANT(plain) {
	const char *sim;
};

FIXTURE_VARIANT_ADD(plain, acks) { "--acks on" };
FIXTURE_VARIANT_ADD(plain, no_acks) { "--acks off" };

FIXTURE_SETUP(plain)
{
	HOLD_PLAINLY(variant->sim);
}

FIXTURE_TEARDOWN(plain)
{
	LCD_TEARDOWN(&lcd);
}

/* The page's reply names no address, so each needs a fence, at one of the driver's choosing. */
TEST_F(plain, load_stays_within_short_memory)
{
	int reads = 0;

	SIM("quirk short-memory");
	SIM("set pace off");
	START_PLAINLY();
	while (reads < FENCES && CALL_GET(GET_PAGE) == 0)
		reads++;
	ASSERT_EQ(FENCES, reads);
	/* Nor may reading these back run past the end. */
	add_numbers(items, 10, 0x08fdfe - 9 * 4, 4, 1);
	ASSERT_EQ(0, lcd_write(lcd.fd, items, 10, 0));
	expect_memory(_metadata);
	EXPECT_SIM("0", "get beyond_wiki");
	EXPECT_STREQ("", events_since());
}

TEST_F(plain, sentinel_that_does_not_read_back_is_refused)
{
	static const char * const kinds[] = { "zero", "refuse", "ignore" };

	START_PLAINLY();
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		SIM("quirk short-memory=%s", kinds[i]);
		EXPECT_EQ(-EIO, lcd_echo(&lcd, "sentinel", "%#x", BEYOND_WIKI))
			TH_LOG("%s", kinds[i]);
		EXPECT_FILE("none", "sentinel");
	}
	run_workload(_metadata);
	expect_quirks(_metadata, NULL, NULL);
	ECHO_TO("sentinel", "0x08fdfe");
	EXPECT_FILE("0x08fdfe", "sentinel");
	EXPECT_NE(0, sim_number(sim, "read 0x08fdfe"));
}

static void set_codepage(struct __test_metadata *_metadata, const char *lack)
{
	SIM("quirk no-country=%s", lack);
	START_PLAINLY();
	ECHO_TO("panel/codepage", "cp1252");
	EXPECT_SIM("12 1", "get codepage country");
	EXPECT_FILE("cp1252", "panel/codepage");
	run_workload(_metadata);
	expect_quirks(_metadata, NULL, NULL);
}

TEST_F(plain, country_register_is_ignored)
{
	set_codepage(_metadata, "ignore");
}

TEST_F(plain, country_register_is_refused)
{
	set_codepage(_metadata, "refuse");
}

TEST_F(plain, echo_alone_is_no_panel)
{
	SIM("quirk echo");
	SIM("set power off");
	EXPECT_EQ(SMARTLCD_STATE_DOWN, lcd_start(&lcd));
	SIM("set power on");
	WAIT_STATE("up");
	events_since();
	run_workload(_metadata);
}

TEST_F(plain, echo_confirms_nothing)
{
	struct smartlcd_item ack = { .address = N16_AT(0), .value = 0x3a3e };

	SIM("quirk echo");
	START_PLAINLY();
	SIM("set power off");
	EXPECT_TRUE(is_silence(lcd_write(lcd.fd, &ack, 1, 0)));
	EXPECT_NE(SMARTLCD_STATUS_CONFIRMED, ack.status);
	WAIT_STATE("down");
	EXPECT_STREQ("link", events_since());
}

TEST_F(plain, event_without_its_header_is_counted)
{
	struct smartlcd_event event;
	long long stray;

	START_PLAINLY();
	ASSERT_EQ(0, lcd_recover(&lcd));
	stray = lcd_number(&lcd, "stats/stray_bytes");
	ASSERT_LE(0, stray);
	SIM("fault event drop offset=0");
	SIM("touch down 1 2");
	SIM("touch down 3 4");
	WAIT_EVENT(TOUCH, &event);
	EXPECT_EQ(3, event.touch.x);
	EXPECT_EQ(stray + 9, lcd_number(&lcd, "stats/stray_bytes"));
}

/* A panel that hears nothing while it works, and another caller with plenty to send. */
FIXTURE(slow) {
	int other;
};

FIXTURE_VARIANT(slow) {
	const char *sim;
	int unheard;
};

/* Unless its ack marks the end, the driver can only ask until it is answered. */
#define POLLS	(12 * RUN_FRAME_BYTES)

FIXTURE_VARIANT_ADD(slow, acks) { "--acks on", 0 };
FIXTURE_VARIANT_ADD(slow, early_acks) { "--acks on --quirk early-ack", POLLS };
FIXTURE_VARIANT_ADD(slow, no_acks) { "--acks off", POLLS };

FIXTURE_SETUP(slow)
{
	ATTACH_PLAINLY(variant->sim);
	SIM("quirk deaf-page deaf-flash deaf-slow");
	SIM("clear");
	self->other = lcd_open(&lcd, O_WRONLY);
	add_numbers(items, BACKLOG, N16_AT(0), 4, 1);
	ASSERT_EQ(0, lcd_write(self->other, items, BACKLOG, SMARTLCD_BATCH_ASYNC));
}

FIXTURE_TEARDOWN(slow)
{
	LCD_TEARDOWN(&lcd);
}

static void expect_nothing_lost(struct __test_metadata *_metadata, int other, int unheard)
{
	add_numbers(items, 30, N32_AT(0), 8, 1);
	EXPECT_EQ(0, lcd_write(lcd.fd, items, 30, 0));
	EXPECT_EQ(0, lcd_fsync(other));
	expect_memory(_metadata);
	EXPECT_GE(unheard, sim_number(sim, "get deaf_bytes"));
	EXPECT_FALSE(has_word(events_since(), "link"));
	expect_quirks(_metadata, NULL, NULL);
}

TEST_F(slow, page_change)
{
	EXPECT_EQ(0, CALL_U32(SET_PAGE, 3));
	expect_nothing_lost(_metadata, self->other, variant->unheard);
	EXPECT_SIM("3", "get page");
	EXPECT_SIM("1", "frames 70");
}

TEST_F(slow, flash_write)
{
	static const char record[] = "serial 0042";

	EXPECT_EQ(0, CALL_WITH(FLASH_WRITE, storage, lcd_ptr(record), 64,
			       .len = sizeof(record)));
	expect_nothing_lost(_metadata, self->other, variant->unheard);
	EXPECT_TRUE(panel_holds("flash", 64, record, sizeof(record)));
	EXPECT_SIM("1", "get flash_writes");
}

TEST_F(slow, backup)
{
	EXPECT_EQ(0, CALL_WITH(BACKUP, copy, N64_AT(0), .count = 1));
	expect_nothing_lost(_metadata, self->other, variant->unheard);
	EXPECT_SIM("1", "get flash_writes");
}

TEST_F(slow, preload)
{
	SIM("poke usrbin 0 0000000000000007");
	expect_number(N64_AT(0), 7);
	EXPECT_EQ(0, CALL_WITH(PRELOAD, copy, N64_AT(0), .count = 1));
	expect_nothing_lost(_metadata, self->other, variant->unheard);
	EXPECT_SIM("1", "frames 95");
}

TEST_HARNESS_MAIN
