// SPDX-License-Identifier: GPL-2.0-only
/* The panels of tools/vm/firmware/, on real UARTs, with nobody to attach them. */
#include <sys/stat.h>

#include "lib/bus_fixture.h"
#include "lib/callers.h"
#include "lib/main_job.h"
#include "lib/shapes.h"
#include "lib/vectors.h"

#define MODULE		"smartlcd-serdev"
#define DESCRIBED_BAUD	57600
#define PL011_HZ	24000000

static off_t trace_start;

/* From now on. */
static void watch_hardware(void)
{
	struct stat status;

	trace_start = stat(getenv("SMARTLCD_QEMU_TRACE"), &status) ? 0 : status.st_size;
}

static FILE *open_trace(void)
{
	FILE *trace = fopen(getenv("SMARTLCD_QEMU_TRACE"), "re");

	fseeko(trace, trace_start, SEEK_SET);
	return trace;
}

/* The rate in a line of the trace, or 0. QEMU does not know its PL011's clock. */
static int traced_rate(const char *line)
{
	const char *divisor = strstr(line, "ibrd:"), *rate = strstr(line, "baudrate=");
	int whole, sixty_fourths;

	if (divisor && sscanf(divisor, "ibrd: %d, fbrd: %d", &whole, &sixty_fourths) == 2 && whole)
		return PL011_HZ / 16 * 64 / (whole * 64 + sixty_fourths);
	return rate ? atoi(rate + strlen("baudrate=")) : 0;
}

/* Whether QEMU saw a UART's divisor set for this rate, within 1%. */
static bool uart_was_set_to(int baud)
{
	FILE *trace = open_trace();
	bool seen = false;
	char line[256];

	while (!seen && fgets(line, sizeof(line), trace))
		seen = abs(traced_rate(line) - baud) < baud / 100;
	fclose(trace);
	return seen;
}

/* The changes of level that QEMU saw, as in "supply=1 reset=0 ". */
static const char *pin_changes(void)
{
	FILE *trace = open_trace();
	static char changes[256];
	int pin, level, len = 0;
	char line[256];

	changes[0] = '\0';
	while (len < 200 && fgets(line, sizeof(line), trace))
		if (sscanf(line, "%*s %*s setting output %d to %d", &pin, &level) == 2)
			len += sprintf(changes + len, "%s=%d ", pin ? "supply" : "reset", level);
	fclose(trace);
	return changes;
}

static const char *peer_of(bool mseries)
{
	return getenv(mseries ? "SMARTLCD_SERDEV_MSERIES_PEER" : "SMARTLCD_SERDEV_PEER");
}

static int start(bool mseries, const char *options)
{
	lcd = (struct lcd){ .config.mseries = mseries, .tty = -1, .fd = -1 };
	lcd_drain(peer_of(mseries));
	watch_hardware();
	return sim_start(sim, "--device %s --pace off %s %s", peer_of(mseries),
			 mseries ? "--protocol mseries" : "--baud 57600", options) ?:
	       module_load(MODULE, "") ?: bus_find(&lcd, "serial");
}

#define START(mseries, options)	ASSERT_EQ(0, start(mseries, options))
#define START_TOPWAY()		ASSERT_EQ(0, start(false, "") ?: lcd_settle(&lcd))

FIXTURE(serdev) {
	struct callers callers;
};

FIXTURE_SETUP(serdev)
{
	if (lcd_missing(LCD_PTY))
		SKIP(return, "%s", lcd_missing(LCD_PTY));
	if (!peer_of(false))
		SKIP(return, "the firmware describes no panel");
}

FIXTURE_TEARDOWN(serdev)
{
	if (!sim->pid)
		return;
	callers_close(&self->callers);
	LCD_TEARDOWN(&lcd);
	module_unload(MODULE);
	EXPECT_NE(0, access("/sys/bus/serial/drivers/smartlcd", F_OK));
}

TEST_F(serdev, main_job)
{
	struct smartlcd_info info;

	START_TOPWAY();
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(SMARTLCD_INFO_SERDEV | SMARTLCD_INFO_CRTSCTS, info.flags);
	EXPECT_EQ(DESCRIBED_BAUD, info.baud);
	EXPECT_TRUE(uart_was_set_to(DESCRIBED_BAUD));
	EXPECT_EQ(0, info.tty_major);
	check_main_job(_metadata);
	check_helper(_metadata, "serdev", "front");
}

TEST_F(serdev, rate_change)
{
	START_TOPWAY();
	ECHO_TO("panel/touch_mode", "key");
	lcd.noisy = true;
	watch_hardware();
	ECHO_TO("baud", "38400");
	EXPECT_TRUE(uart_was_set_to(38400));
	EXPECT_FILE("38400", "baud");
	EXPECT_SIM("38400", "get baud");
	ECHO_TO("panel/page", "3");
	EXPECT_SIM("3", "get page");
}

/* What "attach --rtc --codepage" asks for. */
TEST_F(serdev, a_program_may_start_it_again)
{
	struct smartlcd_start again = { .codepage = 7 };
	struct smartlcd_info info;

	START_TOPWAY();
	lcd.noisy = true;
	if (!access("/sys/class/rtc", F_OK))
		again.flags = SMARTLCD_START_RTC;
	ASSERT_EQ(0, CALL(START, &again));
	EXPECT_EQ(SMARTLCD_STATE_UP, again.state);
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(7, info.codepage);
	if (again.flags)
		EXPECT_IN("status 0", shell_output("find %s/ | grep since_epoch", lcd.sysfs));
}

TEST_F(serdev, more_than_the_port_holds)
{
	static uint8_t bits[16384];

	START_TOPWAY();
	fill_randomly(bits, sizeof(bits), 1);
	ECHO_TO("bitmap_chunk", "0");
	ASSERT_EQ(0, lcd_set_data(lcd.fd, 0x040000, bits, sizeof(bits)));
	EXPECT_TRUE(panel_holds("vp", 0x040000, bits, sizeof(bits)));
	EXPECT_FILE("0", "stats/retries");
}

TEST_F(serdev, panel_starts_late)
{
	START(false, "--power off");
	lcd.noisy = true;
	WAIT_STATE("down");
	EXPECT_IN("current-speed", shell_output("smartlcdctl -d %s status", lcd.dev));
	ASSERT_EQ(0, QUEUE_ITEM(.address = 0x080000, .value = 5));
	SIM("set power on");
	SIM_WAIT("read 0x080000 = 5");
}

TEST_F(serdev, mseries)
{
	struct smartlcd_event event;
	struct smartlcd_info info;

	if (!peer_of(true))
		SKIP(return, "the firmware describes no M-Series panel");
	START(true, "");
	ASSERT_EQ(0, lcd_settle(&lcd));
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(SMARTLCD_INFO_SERDEV, info.flags);
	EXPECT_EQ(19200, info.baud);
	EXPECT_TRUE(uart_was_set_to(19200));

	NEW_VP("temp text x=40 y=120");
	ECHO_TO("vp/temp", "23.5");
	EXPECT_SIM("23.5", "text 40 120");
	EXPECT_SENDS("picture", DRAW(PICTURE, 0, 10, 20, .picture = 9));
	SIM("touch 150 180");
	WAIT_EVENT(TOUCH, &event);
	EXPECT_EQ(150, event.touch.x);
}

/* The reset line is active low. */
TEST_F(serdev, reset_line_and_supply)
{
	if (access("/sys/firmware/devicetree/base/regulator-panel", F_OK))
		SKIP(return, "only the ARM guest has GPIOs");
	START_TOPWAY();
	watch_hardware();
	ASSERT_EQ(0, bus_driver(&lcd, "serial", "unbind"));
	EXPECT_STREQ("reset=0 supply=0 ", pin_changes());
	watch_hardware();
	ASSERT_EQ(0, bus_driver(&lcd, "serial", "bind"));
	EXPECT_STREQ("supply=1 reset=1 ", pin_changes());
	lcd.noisy = true;
}

TEST_F(serdev, unbind_under_load_and_bind_again)
{
	START_TOPWAY();
	lcd.noisy = true;
	for (int round = 0; round < 3; round++) {
		ASSERT_EQ(0, callers_start(&self->callers, &lcd, CALLERS_ALL));
		SIM_WAIT("get frames > 20");
		ASSERT_EQ(0, bus_driver(&lcd, "serial", "unbind"));
		ASSERT_EQ(0, callers_expect_gone(&self->callers));
		callers_close(&self->callers);

		/* As the supply would have it, and so that no cut frame is left. */
		SIM("reboot");
		ASSERT_EQ(0, bus_driver(&lcd, "serial", "bind"));
		ASSERT_EQ(0, bus_find(&lcd, "serial"));
		ASSERT_EQ(0, lcd_settle(&lcd));
	}
}

TEST_F(serdev, unload_with_callers_blocked)
{
	START_TOPWAY();
	lcd.noisy = true;
	ASSERT_EQ(0, callers_block(&self->callers, &lcd, CALLERS_ALL));
	ASSERT_EQ(0, module_unload(MODULE));
	ASSERT_EQ(0, callers_expect_gone(&self->callers));
}

TEST_F(serdev, unbind_ends_a_freeze)
{
	START_TOPWAY();
	ECHO_TO("panel/freeze", "1");
	EXPECT_SIM("1", "get freeze");
	ASSERT_EQ(0, bus_driver(&lcd, "serial", "unbind"));
	SIM_WAIT("get freeze = 0");
}

TEST_HARNESS_MAIN
