// SPDX-License-Identifier: GPL-2.0-only
/* A panel that outlasts its line: what is kept, and who may take it over. */
#include <sched.h>

#include "lib/persist_fixture.h"

#define SPARE		0x082000
#define NOBODY		65534
#define LINE_LOST	(SMARTLCD_INFO_PERSISTENT | SMARTLCD_INFO_NO_LINE)

static void expect_no_line(struct __test_metadata *_metadata)
{
	EXPECT_EQ(LINE_LOST, info_flags());
	EXPECT_FILE("down", "state");
	EXPECT_FILE("", "tty");
	EXPECT_EQ(-ENOLINK, lcd_set(lcd.fd, SPARE, 1));
	EXPECT_EQ(-ENOLINK, READ_ITEM(.address = SPARE));
	EXPECT_EQ(-ENOLINK, lcd_start(&lcd));
	EXPECT_EQ(0, lcd_poll(lcd.fd, 0, 0));
}

TEST_F(persist, descriptors_and_values_outlast_a_hangup_and_a_power_cut)
{
	struct smartlcd_event event;
	int file;

	CREATE(.sim = "--boot-time 0");
	ASSERT_EQ(0, scene_draw(&lcd));
	NEW_VP("later %#x", SPARE + 2);
	file = lcd_open_file(&lcd, "vp/later", O_WRONLY);
	EXPECT_EQ(SMARTLCD_INFO_PERSISTENT, info_flags());
	EXPECT_FILE(persist_request("", 0).name, "name");

	HANG_UP();
	ASSERT_EQ(0, lcd_wait_link(lcd.fd, SMARTLCD_STATE_DOWN));
	expect_no_line(_metadata);
	EXPECT_EQ(0, QUEUE_ITEM(.address = SPARE, .value = 77));
	SIM("reboot");
	SIM_WAIT("get state = running");

	TAKE_OVER();
	EXPECT_EQ(0, lcd_wait_link(lcd.fd, SMARTLCD_STATE_UP));
	WAIT_EVENT(REBOOT, &event);
	EXPECT_EQ(0, scene_wait(&lcd));
	EXPECT_EQ(0, fsync(lcd.fd));
	EXPECT_EQ(77, sim_number(sim, "read %u", SPARE));
	EXPECT_EQ(2, write(file, "5\n", 2));
	EXPECT_EQ(5, sim_number(sim, "read %u", SPARE + 2));
	EXPECT_FILE(lcd.tty_path + strlen("/dev/"), "tty");
	ASSERT_EQ(0, CALL_U32(SET_TOUCH_MODE, SMARTLCD_TOUCH_KEY));
	SIM("key down 0 2");
	WAIT_EVENT(KEY, &event);
	EXPECT_EQ(2, event.key.key);
}

TEST_F(persist, a_panel_that_kept_its_power_is_left_alone)
{
	CREATE();
	ASSERT_EQ(0, lcd_set(lcd.fd, SPARE, 5));
	ASSERT_EQ(0, lcd_detach(&lcd));
	expect_no_line(_metadata);
	SIM("write %u 6", SPARE);
	TAKE_OVER();
	EXPECT_EQ(6, lcd_get(lcd.fd, SPARE));
	EXPECT_FILE("0", "stats/restores");
}

TEST_F(persist, mseries_is_drawn_again)
{
	CREATE(.mseries = true, .sim = "--boot-time 0");
	NEW_VP("temp text x=40 y=120");
	ECHO_TO("vp/temp", "19.5");
	HANG_UP();
	SIM("reboot");
	SIM_WAIT("get state = running");
	ASSERT_EQ(NULL, strstr(sim_text(sim, "text 40 120"), "19.5"));
	TAKE_OVER();
	ASSERT_EQ(0, CALL_U32(SET_BRIGHTNESS, 10));
	EXPECT_NE(NULL, strstr(sim_text(sim, "text 40 120"), "19.5"));
}

TEST_F(persist, a_changed_rate_is_found_again_with_or_without_a_power_cut)
{
	CREATE(.sim = "--boot-time 0", .timeout_ms = 1000);
	ASSERT_EQ(0, CALL_WITH(SET_BAUD, baud, 38400, SMARTLCD_TOUCH_KEY));
	HANG_UP();
	TAKE_OVER();
	EXPECT_FILE("38400", "baud");

	HANG_UP();
	SIM("reboot");
	TAKE_OVER();
	EXPECT_FILE("115200", "baud");
}

/* The simulator has the tty open too, so that the holder's close is not the last. */
TEST_F(persist, closing_the_lease_frees_the_line_at_once)
{
	CREATE();
	ASSERT_EQ(0, close(lease));
	lease = -1;
	expect_no_line(_metadata);
	EXPECT_TRUE(lcd_poll(lcd.tty, 0, 0) & POLLHUP);
	TAKE_OVER();
}

TEST_F(persist, an_old_lease_does_nothing)
{
	int old;

	CREATE();
	old = dup(lease);
	ASSERT_EQ(0, lcd_detach(&lcd));
	TAKE_OVER();
	ASSERT_EQ(0, close(old));
	EXPECT_EQ(0, lcd_set(lcd.fd, SPARE, 1));
}

TEST_F(persist, blocked_callers_fail_at_a_hangup)
{
	struct callers callers = { };
	long long deadline;

	CREATE();
	ASSERT_EQ(0, callers_block(&callers, &lcd, CALLERS_OF_VARIABLE));
	HANG_UP();
	deadline = now_ms() + WAIT_MS;
	for (int i = 0; i < callers.count; i++) {
		while (!callers.each[i].result && pause_until(deadline))
			continue;
		EXPECT_TRUE(is_silence(callers.each[i].result));
	}
}

TEST_F(persist, raw_mode_is_told_and_keeps_the_line_until_it_ends)
{
	char byte = 0;
	int raw;

	CREATE();
	raw = lcd_open(&lcd, O_RDWR);
	ASSERT_EQ(0, lcd_ioctl(raw, SMARTLCD_IOC_RAW, &(struct smartlcd_raw){ }));
	HANG_UP();
	EXPECT_TRUE(lcd_poll(raw, POLLIN, 0) & POLLERR);
	EXPECT_EQ(ENOLINK, read(raw, &byte, 1) < 0 ? errno : 0);
	EXPECT_EQ(ENOLINK, write(raw, &byte, 1) < 0 ? errno : 0);

	ASSERT_EQ(-EBUSY, persist_take_over(&lcd));
	EXPECT_EQ(1, write(raw, &byte, 1));
	close(raw);
	EXPECT_LE(0, lcd_start(&lcd));
	WAIT_STATE("up");
}

TEST_F(persist, forgetting_ends_a_panel_that_has_no_line)
{
	CREATE();
	HANG_UP();
	ASSERT_EQ(0, CALL(FORGET, NULL));
	EXPECT_FALSE(lcd_has_file(&lcd, "state"));
	EXPECT_TRUE(lcd_poll(lcd.fd, 0, 0) & POLLHUP);
	EXPECT_EQ(-ENODEV, CALL(FORGET, NULL));
	EXPECT_EQ(-ENOENT, persist_take_over(&lcd));
}

TEST_F(persist, a_forgotten_panel_ends_with_its_line)
{
	CREATE();
	ASSERT_EQ(0, CALL(FORGET, NULL));
	EXPECT_EQ(0, info_flags());
	EXPECT_EQ(0, lcd_set(lcd.fd, SPARE, 1));
	HANG_UP();
	EXPECT_EQ(-ENODEV, lcd_set(lcd.fd, SPARE, 1));
}

TEST_F(persist, refusals_leave_both_ttys_as_they_were)
{
	static const char *const bad_names[] = { "", "1st", "a b", "a/b", "..", "caf\xc3\xa9" };
	const struct smartlcd_persist good = persist_request("", 0);
	struct smartlcd_persist request;
	struct smartlcd_info info;
	struct sim other;
	int tty;

	CREATE();
	ASSERT_EQ(0, sim_start(&other, "--pty"));
	tty = persist_open_bare(other.tty, 115200);
	ASSERT_LE(0, tty);
	EXPECT_EQ(-ENODEV, lcd_ioctl(tty, SMARTLCD_IOC_GET_INFO, &info));

#define EXPECT_REFUSED(error, change) do {			\
	request = good;						\
	change;							\
	EXPECT_EQ(-(error), persist_connect(tty, &request));	\
} while (0)

	EXPECT_REFUSED(EBUSY, request.flags = 0);
	EXPECT_REFUSED(EEXIST, request.flags = SMARTLCD_PERSIST_CREATE);
	EXPECT_REFUSED(ENOENT, request.name[0] = 'x');
	EXPECT_REFUSED(EINVAL, request.flags = 2);
	EXPECT_REFUSED(EINVAL, request.protocol = 2);
	EXPECT_REFUSED(EINVAL, request.padding[5] = 1);
	EXPECT_REFUSED(EINVAL, request.name[sizeof(request.name) - 1] = 'x');
	EXPECT_REFUSED(EINVAL, memset(request.name, 'x', sizeof(request.name)));
	for (size_t i = 0; i < ARRAY_SIZE(bad_names); i++)
		EXPECT_REFUSED(EINVAL, strncpy(request.name, bad_names[i], sizeof(request.name)));
	EXPECT_EQ(-EFAULT, persist_connect(tty, NULL));
	EXPECT_EQ(-EISCONN, persist_connect(lcd.tty, &good));
	EXPECT_EQ(0, lcd_set(lcd.fd, SPARE, 1));

	HANG_UP();
	EXPECT_REFUSED(EPROTOTYPE, request.protocol = SMARTLCD_PROTOCOL_MSERIES);
	EXPECT_EQ(0, sim_number(&other, "get rx_bytes"));
	EXPECT_LE(0, persist_connect(tty, &good));
	EXPECT_FILE(other.tty + strlen("/dev/"), "tty");
	sim_stop(&other);
}

TEST_F(topway, an_ordinary_panel_cannot_be_made_persistent)
{
	struct smartlcd_persist request = persist_request("", SMARTLCD_PERSIST_CREATE);

	EXPECT_EQ(-EISCONN, persist_connect(lcd.tty, &request));
	EXPECT_EQ(0, CALL(FORGET, NULL));
	EXPECT_EQ(0, lcd_set(lcd.fd, SPARE, 1));
}

/* Not with descriptors that root opened, nor with the capabilities of a namespace. */
TEST_F(persist, taking_over_and_forgetting_need_privilege)
{
	struct smartlcd_persist request = persist_request("", 0);
	int tty, status;
	pid_t child;

	CREATE();
	HANG_UP();
	tty = persist_open_bare(lcd.tty_path, 115200);
	ASSERT_LE(0, tty);
	child = fork();
	if (!child) {
		if (setgid(NOBODY) || setuid(NOBODY))
			_exit(2);
		unshare(CLONE_NEWUSER);
		_exit(persist_connect(tty, &request) != -EPERM || CALL(FORGET, NULL) != -EPERM);
	}
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(0, status);
	EXPECT_EQ(LINE_LOST, info_flags());
}

TEST_HARNESS_MAIN
