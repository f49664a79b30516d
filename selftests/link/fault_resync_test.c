// SPDX-License-Identifier: GPL-2.0-only
/* Commands whose outcome is in doubt, and restores that something interrupts. */
#include <sys/ioctl.h>
#include <termios.h>

#include "lib/faults.h"
#include "lib/fixtures.h"

#define N16	0x080000
#define N32	0x020000
#define GRAPH	0x060000

/* The panel's only value is 5. From here on it obeys, but is not heard. */
static int go_mute(void)
{
	return lcd_set(lcd.fd, N16, 5) ?: lcd_expect_faults(&lcd, 200) ?:
	       sim_do(sim, "fault ack lose rate=1") ?: sim_do(sim, "fault reply lose rate=1");
}

TEST_F(topway, zero_from_a_killed_writer_is_no_reboot)
{
	pid_t child;

	ASSERT_EQ(0, go_mute());
	child = fork();
	if (!child)
		_exit(lcd_set(lcd_open(&lcd, O_WRONLY), N16, 0));
	SIM_WAIT("read %u = 0", N16);
	ASSERT_EQ(0, kill(child, SIGKILL));
	ASSERT_EQ(child, waitpid(child, NULL, 0));
	WAIT_STATE("down");

	SIM("fault clear");
	ASSERT_EQ(0, lcd_recover(&lcd));
	EXPECT_FILE("0", "stats/restores");
	EXPECT_SIM("0", "read %u", N16);
}

TEST_F(topway, unconfirmed_asynchronous_zero_is_no_reboot)
{
	ASSERT_EQ(0, go_mute());
	ASSERT_EQ(0, QUEUE_ITEM(.address = N16, .value = 0));
	SIM_WAIT("read %u = 0", N16);
	WAIT_STATE("down");
	ASSERT_EQ(0, QUEUE_ITEM(.address = N16, .value = 7));

	SIM("fault clear");
	SIM_WAIT("read %u = 7", N16);
	EXPECT_FILE("0", "stats/restores");
}

TEST_F(topway, append_that_partly_landed_is_not_called_refused)
{
	static const int16_t points[] = { 1, 2, 3 };
	struct smartlcd_item item = {
		.address = GRAPH,
		.flags = SMARTLCD_ITEM_APPEND,
		.value = 8,
		.data = lcd_ptr(points),
		.len = sizeof(points),
	};

	SIM("fault frame nak code=4e");
	EXPECT_EQ(-EREMOTEIO, lcd_write(lcd.fd, &item, 1, 0));
	ASSERT_EQ(0, lcd_recover(&lcd));
	EXPECT_EQ(sim_number(sim, "writes %u", GRAPH) ? SMARTLCD_STATUS_UNKNOWN :
							SMARTLCD_STATUS_REFUSED, item.status);
}

/* The panel answers at that rate anyway, but it has not got the touch mode. */
TEST_F(topway, lost_change_to_the_present_rate)
{
	ASSERT_EQ(0, lcd_expect_faults(&lcd, 200));
	SIM("fault frame lose code=e0");
	EXPECT_EQ(-ETIMEDOUT, CALL_WITH(SET_BAUD, baud, 115200, SMARTLCD_TOUCH_KEY));
	EXPECT_EQ(0, lcd_recover(&lcd));
}

TEST_F(topway, tty_whose_rate_is_locked)
{
	struct termios locked = { .c_cflag = CBAUD | CIBAUD };

	ECHO_TO("panel/touch_mode", "key");
	ASSERT_EQ(0, lcd_ioctl(lcd.tty, TIOCSLCKTRMIOS, &locked));
	ASSERT_EQ(0, lcd_expect_faults(&lcd, SHORT_TIMEOUT_MS));
	EXPECT_GT(0, lcd_echo(&lcd, "baud", "9600"));
	EXPECT_FILE("115200", "baud");
}

TEST_F(topway, edit_during_a_restore_stays)
{
	struct smartlcd_event event;
	uint8_t bits[4096];

	/* The bitmap is restored first, and is more than may be in flight. */
	memset(bits, 0x5a, sizeof(bits));
	ASSERT_EQ(0, lcd_set_data(lcd.fd, 0x040000, bits, sizeof(bits)));
	ASSERT_EQ(0, lcd_set(lcd.fd, N16, 1));
	ASSERT_EQ(0, lcd_set(lcd.fd, N16 + 2, 2));
	SIM("set busy on");
	SIM("set boot-handshake on");
	SIM("reboot");
	WAIT_EVENT(REBOOT, &event);
	SIM("edit %u 77", N16);
	WAIT_EVENT(VP, &event);

	SIM("set busy off");
	ASSERT_EQ(0, lcd_recover(&lcd));
	EXPECT_SIM("77 2", "read %u 2", N16);
}

TEST_F(topway, failed_redraw_is_not_carried_out_later)
{
	ASSERT_EQ(0, lcd_set(lcd.fd, N16, 1));
	SIM("set cable out");
	SIM("write %u 99", N16);
	ASSERT_EQ(0, lcd_expect_faults(&lcd, SHORT_TIMEOUT_MS));
	EXPECT_TRUE(is_silence(CALL(REDRAW, NULL)));
	SIM("set cable in");
	ASSERT_EQ(0, lcd_recover(&lcd));
	EXPECT_SIM("99", "read %u", N16);
}

TEST_F(topway, value_that_cannot_be_sent_spoils_no_others)
{
	struct smartlcd_event event;

	for (int i = 0; i < 3; i++)
		ASSERT_EQ(0, lcd_set(lcd.fd, N32 + 4 * i, i + 1));
	SIM("edit %u %d", N32 + 4, (int32_t)0xcc33c33c);
	WAIT_EVENT(VP, &event);
	SIM("set boot-handshake on");
	SIM("reboot");
	SIM_WAIT("read %u 3 = 1 0 3", N32);
}

/* The address that the next fence will read. A lone read is always followed by one. */
static uint32_t next_fence(void)
{
	uint32_t address;

	lcd_get(lcd.fd, N16);
	return sscanf(sim_text(sim, "log 1 code=83"), "aa83%8x", &address) == 1 ? address + 2 : 0;
}

/* Were the read lost, the fence's reply would pass for its own, and vouch for the wrong acks. */
TEST_F(topway, fence_avoids_the_address_of_a_read_in_flight)
{
	char text[LCD_STRING_SIZE] = "", request[32];
	struct smartlcd_item items[] = {
		{ .address = next_fence() }, { .data = lcd_ptr(text), .len = sizeof(text) },
	};

	ASSERT_LE(0x08f000, items[0].address);
	RECOUNT();
	ASSERT_EQ(0, lcd_read(lcd.fd, items, 2));
	ASSERT_EQ(2, sim_number(sim, "frames 83"));
	snprintf(request, sizeof(request), "aa83%08x", items[0].address);
	EXPECT_NE(0, strncmp(request, sim_text(sim, "log 1 code=83"), strlen(request)));
}

TEST_F(topway, read_waits_for_a_fence_at_its_address)
{
	char text[LCD_STRING_SIZE] = "";
	struct smartlcd_item items[] = {
		{ .data = lcd_ptr(text), .len = sizeof(text) }, { .address = next_fence() },
	};
	long long sent = lcd_number(&lcd, "stats/tx_frames"), deadline = now_ms() + WAIT_MS;
	pid_t child;
	int status;

	SIM("set busy on");
	child = fork();
	if (!child)
		_exit(!!lcd_read(lcd.fd, items, 2));
	while (lcd_number(&lcd, "stats/tx_frames") == sent && pause_until(deadline))
		continue;
	EXPECT_EQ(2, lcd_number(&lcd, "stats/tx_frames") - sent);
	SIM("set busy off");
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(0, status);
}

TEST_HARNESS_MAIN
