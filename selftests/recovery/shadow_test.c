// SPDX-License-Identifier: GPL-2.0-only
/* No restore is wrong: it undoes no edit, repeats no command and invents no value. */
#include "lib/faults.h"
#include "lib/fixtures.h"
#include "lib/traffic.h"

#define SENTINEL	0x08e100
#define VALUE		N16_AT(10)
#define PAGE		7

/* A handshake reply, "Hi", that nobody asked for. */
#define GREET()		SIM("send aa30486900cc33c33c")

FIXTURE(shadow) {};

FIXTURE_VARIANT(shadow) {
	const char *sim;
};

FIXTURE_VARIANT_ADD(shadow, acks) { "--boot-time 0 --acks on" };
FIXTURE_VARIANT_ADD(shadow, no_acks) { "--boot-time 0 --acks off" };

FIXTURE_SETUP(shadow)
{
	LCD_SETUP(&lcd, .sim = variant->sim);
	ASSERT_EQ(0, CALL_U32(SET_PAGE, PAGE));
}

FIXTURE_TEARDOWN(shadow)
{
	LCD_TEARDOWN(&lcd);
}

static int set_sentinel(void)
{
	return lcd_echo(&lcd, "sentinel", "%#x", SENTINEL) ?:
	       sim_wait(sim, "read %u != 0", SENTINEL) ?: lcd_recover(&lcd);
}

/* Time enough for the driver to act on whatever it has heard. */
static int some_heartbeats(void)
{
	return lcd_echo(&lcd, "heartbeat_ms", "20") ?:
	       sim_wait(sim, "frames 32 >= %lld", sim_number(sim, "frames 32") + 4) ?:
	       lcd_echo(&lcd, "heartbeat_ms", "0") ?: lcd_recover(&lcd);
}

/* The page comes back last. */
static int restored(void)
{
	return sim_wait(sim, "get page = %d", PAGE) ?: lcd_recover(&lcd);
}

static int reboot_and_restore(void)
{
	return lcd_recover(&lcd) ?: sim_do(sim, "set boot-handshake on") ?:
	       sim_do(sim, "reboot") ?: restored();
}

TEST_F(shadow, intact_sentinel_overrules_a_greeting)
{
	struct smartlcd_event event;

	ASSERT_EQ(0, lcd_set(lcd.fd, VALUE, 75));
	ASSERT_EQ(0, set_sentinel());
	RECOUNT();
	SIM("page 3");
	SIM("write %u 76", VALUE);
	GREET();
	ASSERT_EQ(0, some_heartbeats());

	EXPECT_SIM("3 0", "get page vp_writes");
	EXPECT_SIM("76", "read %u", VALUE);
	EXPECT_FILE("0", "stats/restores");
	while (!lcd_next_event(lcd.fd, &event, 0))
		EXPECT_NE(SMARTLCD_EVENT_REBOOT, event.type);
}

TEST_F(shadow, lost_sentinel_bears_a_greeting_out)
{
	ASSERT_EQ(0, lcd_set(lcd.fd, VALUE, 75));
	ASSERT_EQ(0, set_sentinel());
	ASSERT_EQ(0, reboot_and_restore());
	EXPECT_SIM("75", "read %u", VALUE);
	EXPECT_FILE("1", "stats/restores");
}

static void read_a_start_value(struct __test_metadata *_metadata)
{
	long long value;

	ASSERT_EQ(0, lcd_set(lcd.fd, VALUE, 75));
	SIM("reboot");
	SIM_WAIT("get state = running");
	SIM("write %u 20", VALUE);
	/* The read itself may make the driver notice. */
	value = lcd_get(lcd.fd, VALUE);
	EXPECT_TRUE(value == 20 || value == 75);
}

TEST_F(shadow, start_value_read_before_the_sentinel_is_not_restored)
{
	ASSERT_EQ(0, set_sentinel());
	read_a_start_value(_metadata);
	ECHO_TO("heartbeat_ms", "20");
	ASSERT_EQ(0, restored());
	EXPECT_SIM("75", "read %u", VALUE);
}

TEST_F(shadow, start_value_read_before_the_greeting_is_not_restored)
{
	read_a_start_value(_metadata);
	GREET();
	ASSERT_EQ(0, restored());
	EXPECT_SIM("75", "read %u", VALUE);
}

TEST_F(shadow, graph_points_never_known_are_left_alone)
{
	SIM("write %u 1 2 3 4 5 6", GRAPH_BASE);
	NEW_VP("trend %#x size=6", GRAPH_BASE);
	ECHO_TO("vp/trend", "7");
	ECHO_TO("panel/redraw", "1");
	EXPECT_SIM("2 3 4 5 6 7", "read %u 6", GRAPH_BASE);

	/* Those that we do know still come back. */
	ECHO_TO("vp/trend", "8");
	ASSERT_EQ(0, reboot_and_restore());
	EXPECT_SIM("0 0 0 0 7 8", "read %u 6", GRAPH_BASE);
}

TEST_F(shadow, volatile_write_is_not_replayed_for_a_plain_alias)
{
	NEW_VP("trigger %#x volatile", VALUE);
	NEW_VP("alias %#x", VALUE);
	ECHO_TO("vp/trigger", "1");
	ECHO_TO("delete_vp", "trigger");
	ASSERT_EQ(0, reboot_and_restore());
	EXPECT_SIM("0", "read %u", VALUE);
	EXPECT_SIM("1", "frames 3d");

	/* From now on it is a plain variable. */
	ECHO_TO("vp/alias", "2");
	ASSERT_EQ(0, reboot_and_restore());
	EXPECT_SIM("2", "read %u", VALUE);
}

TEST_F(shadow, kept_write_and_sentinel_do_not_share_an_address)
{
	int refused;

	ASSERT_EQ(0, lcd_silence(&lcd, "cable out"));
	ASSERT_EQ(0, lcd_post(lcd.fd, SENTINEL, 5, 0));
	refused = lcd_echo(&lcd, "sentinel", "%#x", SENTINEL);
	ECHO_TO("timeout_ms", "1000");
	SIM("set cable in");
	ASSERT_EQ(0, lcd_recover(&lcd));

	EXPECT_EQ(refused ? 0 : -EADDRINUSE, lcd_fsync(lcd.fd));
	ASSERT_EQ(0, some_heartbeats());
	EXPECT_EQ(!!refused, sim_number(sim, "read %u", SENTINEL) == 5);
	EXPECT_EQ(!!refused, !strcmp(lcd_text(&lcd, "sentinel"), "none"));
	EXPECT_FILE("0", "stats/restores");
}

/* With acks off, the operator edits the second of three variables before it is read back. */
FIXTURE(edited) {};

FIXTURE_VARIANT(edited) {
	unsigned int stride;
	bool fill, alone;
	const char *right;
};

FIXTURE_VARIANT_ADD(edited, write) { 2, .alone = true, .right = "0 99 0 0 0" };
FIXTURE_VARIANT_ADD(edited, adjacent_writes) { 2, .right = "5 99 7 0 0" };
FIXTURE_VARIANT_ADD(edited, scattered_writes) { 4, .right = "5 0 99 0 7" };
FIXTURE_VARIANT_ADD(edited, fill) { 2, .fill = true, .right = "5 99 5 0 0" };

FIXTURE_SETUP(edited)
{
	LCD_SETUP(&lcd, .sim = "--boot-time 0 --acks off");
	ASSERT_EQ(0, CALL_U32(SET_PAGE, PAGE));
}

FIXTURE_TEARDOWN(edited)
{
	LCD_TEARDOWN(&lcd);
}

TEST_F(edited, operators_value_stands)
{
	struct smartlcd_item items[3];
	int err;

	items_count_up(items, 3, VALUE, variant->stride, 5);
	SIM("edit-after-write %u 99", items[1].address);
	if (variant->fill)
		err = CALL_WITH(FILL, fill, items[0], .count = 3);
	else if (variant->alone)
		err = lcd_write(lcd.fd, &items[1], 1, 0);
	else
		err = lcd_write(lcd.fd, items, 3, 0);
	EXPECT_EQ(0, err);
	EXPECT_SIM(variant->right, "read %u 5", VALUE);
	EXPECT_SIM("1", "writes %u", items[1].address);

	ASSERT_EQ(0, reboot_and_restore());
	EXPECT_SIM(variant->right, "read %u 5", VALUE);
}

TEST_HARNESS_MAIN
