// SPDX-License-Identifier: GPL-2.0-only
/* An M-Series panel behind the kernel's SPI core and selftests/modules/spi-sim.c. */
#include <glob.h>
#include <linux/input.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "lib/bus_fixture.h"
#include "lib/shapes.h"

#define MODULE		"smartlcd-spi"
#define CONTROLLER	"spi-sim"
#define BOUND		"/sys/bus/spi/drivers/smartlcd/spi*"
#define POLL_FILE	"device/poll_interval_ms"

#define EXPECT_BYTES(hex, call) do {						\
	EXPECT_EQ(0, call);							\
	EXPECT_SIM(hex, "log 1");						\
} while (0)

#define EXPECT_TOUCH(x_, y_) do {						\
	struct smartlcd_event event_;						\
										\
	WAIT_EVENT(TOUCH, &event_);						\
	EXPECT_EQ(x_, event_.touch.x);						\
	EXPECT_EQ(y_, event_.touch.y);						\
} while (0)

static int start(const char *controller, const char *options)
{
	lcd = (struct lcd){ .config.mseries = true, .tty = -1, .fd = -1 };
	return module_load(MODULE, "") ?: module_load(CONTROLLER, controller) ?:
	       sim_start(sim, "--device /dev/spi-sim --protocol mseries-spi %s", options) ?:
	       bus_find(&lcd, "spi");
}

#define START(controller, options)	ASSERT_EQ(0, start(controller, options) ?: lcd_settle(&lcd))

/* Until the simulator has counted this many more of something. */
static int wait_for_more(const char *counter, int more)
{
	return sim_wait(sim, "get %s >= %lld", counter, sim_number(sim, "get %s", counter) + more);
}

static bool has_touch_event(void)
{
	struct smartlcd_event event;

	while (!lcd_next_event(lcd.fd, &event, 0))
		if (event.type == SMARTLCD_EVENT_TOUCH)
			return true;
	return false;
}

/* The one path below the panel that matches, or "". */
static const char *child(const char *pattern)
{
	static char path[PATH_MAX];
	glob_t found;

	snprintf(path, sizeof(path), "%s/%s", lcd.sysfs, pattern);
	if (glob(path, 0, NULL, &found))
		return "";
	snprintf(path, sizeof(path), "%s", found.gl_pathv[0]);
	globfree(&found);
	return path;
}

FIXTURE(spi) {};

FIXTURE_SETUP(spi)
{
	if (lcd_missing(LCD_PTY))
		SKIP(return, "%s", lcd_missing(LCD_PTY));
	if (access("/sys/bus/spi", F_OK))
		SKIP(return, "the kernel has no SPI");
	if (!getenv("SMARTLCD_QEMU_TRACE") && !module_exists(CONTROLLER))
		SKIP(return, "there is no %s.ko beside $SMARTLCD_KO", CONTROLLER);
}

FIXTURE_TEARDOWN(spi)
{
	/* Nothing but the busy flag is ever asked of a busy panel. */
	if (sim->pid && !lcd.noisy)
		EXPECT_SIM("0", "get overlapped");
	LCD_TEARDOWN(&lcd);
	EXPECT_EQ(0, module_unload(CONTROLLER));
	module_unload(MODULE);
	EXPECT_NE(0, access("/sys/bus/spi/drivers/smartlcd", F_OK));
}

TEST_F(spi, all_11)
{
	START("", "--command-time 3");
	EXPECT_BYTES("31043123100140012cffffff0000ff48690a000d",
		     DRAW(TEXT, SMARTLCD_DRAW_OPAQUE, 320, 300, .text = lcd_ptr("Hi"), .len = 2,
			  .font = 2, .fg = 0xffffff, .bg = 0x0000ff));
	EXPECT_SIM("Hi", "text 320 300");
	EXPECT_SIM("0000ff", "pixel 367 331");
	EXPECT_BYTES("31043230000a001400090a000d", DRAW(PICTURE, 0, 10, 20, .picture = 9));
	EXPECT_SIM("9", "picture 10 20");
	EXPECT_BYTES("3104330100010002ff00000a000d",
		     DRAW(PIXEL, SMARTLCD_DRAW_ROTATE, 1, 2, .fg = 0xff0000,
			  .layer = SMARTLCD_LAYER_ICON));
	EXPECT_SIM("ff0000", "pixel 798 477");
	EXPECT_BYTES("3104343000000000006400320200ff000a000d",
		     DRAW(LINE, 0, 0, 0, 100, 50, .width = 2, .fg = 0x00ff00));
	EXPECT_SIM("00ff00", "pixel 100 50");
	EXPECT_BYTES("3104351000050005012c00c801ffffff0a000d",
		     DRAW(RECT, 0, 5, 5, 300, 200, .width = 1, .fg = 0xffffff,
			  .layer = SMARTLCD_LAYER_BACKGROUND));
	EXPECT_SIM("ffffff", "pixel 300 200");
	EXPECT_BYTES("310441031601d6031f01df0a000d", DRAW(ERASE_ICON, 0, 790, 470, 799, 479));
	EXPECT_SIM("000000", "pixel 798 477");
	EXPECT_BYTES("31043600000000032001e00a000d", DRAW(ERASE, 0, 0, 0, 800, 480));
	EXPECT_SIM("384000", "count-pixels 0 0 799 479 000000");

	EXPECT_BYTES("31043711000a00320a000d", CALL_WITH(SET_PWM, pwm, 1, 10, .duty = 50));
	EXPECT_BYTES("31043821010a000d", CALL_U32(SET_SLEEP, 1));
	EXPECT_BYTES("310439004b0a000d", CALL_U32(SET_BRIGHTNESS, 75));
	EXPECT_BYTES("31047e0a000d", CALL(CALIBRATE, NULL));
	EXPECT_SIM("1 10 50", "get pwm pwm_frequency pwm_duty");
	EXPECT_SIM("1 75 1", "get sleep brightness calibrations");
	EXPECT_SIM("11 0", "get frames naks");

	/* The board offered 10 MHz and mode 0. */
	EXPECT_SIM("3 8 2000000", "get spi_mode spi_bits spi_hz");
	EXPECT_EQ(0, DRAW(TEXT, .text = lcd_ptr(repeated('x', 235)), .len = 235));
	EXPECT_SIM(repeated('x', 235), "text 0 0");
}

TEST_F(spi, what_the_board_describes)
{
	struct smartlcd_info info;

	START("max_hz=500000 poll_interval=35 label=null", "");
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_EQ(SMARTLCD_INFO_SPI, info.flags);
	EXPECT_EQ(500000, info.baud);
	EXPECT_SIM("500000", "get spi_hz");
	EXPECT_FILE("35", POLL_FILE);
	check_helper(_metadata, "SPI", "null");

	/* A name is not taken for a file in /dev. */
	EXPECT_FILE("null", "name");
	EXPECT_IN(lcd.dev, shell_output("smartlcdctl -d null status"));

	EXPECT_EQ(-EOPNOTSUPP, lcd_echo(&lcd, "protocol", "topway"));
	EXPECT_EQ(-EOPNOTSUPP, CALL_WITH(RAW, raw));
	EXPECT_EQ(-ERANGE, lcd_echo(&lcd, POLL_FILE, "60001"));
	EXPECT_EQ(-EINVAL, lcd_echo(&lcd, POLL_FILE, "-1"));
	EXPECT_EQ(0, DRAW(PIXEL));
}

static size_t count_paths(const char *pattern)
{
	glob_t found = {};
	size_t count = glob(pattern, 0, NULL, &found) ? 0 : found.gl_pathc;

	globfree(&found);
	return count;
}

TEST_F(spi, a_bad_description_is_refused)
{
	static const char * const bad[] = {
		"poll_interval=60001", "label=1st", "label=a/b", "label=\"a b\"", "label=\xe9t\xe9",
		"label=abcdefghijklmnopqrstuvwxyz-_0123", "label=smartlcd1",
	};

	ASSERT_EQ(0, module_load(MODULE, ""));
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		int controller;

		ASSERT_EQ(0, module_load(CONTROLLER, bad[i]));
		controller = open("/dev/spi-sim", O_RDWR | O_CLOEXEC);
		EXPECT_EQ(1, count_paths("/sys/bus/spi/devices/*"));
		EXPECT_EQ(0, count_paths(BOUND))
			TH_LOG("%s", bad[i]);
		close(controller);
		ASSERT_EQ(0, module_unload(CONTROLLER));
	}
	ASSERT_EQ(0, module_unload(MODULE));
	START("label=abcdefghijklmnopqrstuvwxyz-_012", "");
	EXPECT_FILE("abcdefghijklmnopqrstuvwxyz-_012", "name");
}

TEST_F(spi, a_label_in_use_is_refused)
{
	int second;

	START("label=twin", "");
	second = open("/dev/spi-sim", O_RDWR | O_CLOEXEC);
	EXPECT_EQ(2, count_paths("/sys/bus/spi/devices/*"));
	EXPECT_EQ(1, count_paths(BOUND));
	close(second);
	EXPECT_EQ(0, DRAW(PIXEL));

	ASSERT_EQ(0, bus_driver(&lcd, "spi", "unbind"));
	ASSERT_EQ(0, bus_driver(&lcd, "spi", "bind") ?: bus_find(&lcd, "spi"));
	EXPECT_FILE("twin", "name");
}

TEST_F(spi, a_write_is_unverified)
{
	struct smartlcd_item item = { .data = lcd_ptr("23.5"), .len = 4 };

	START("", "--pictures 1");
	NEW_VP("temp text x=40 y=120");
	item.address = lcd_address(lcd.fd, "temp");
	ASSERT_EQ(0, lcd_write(lcd.fd, &item, 1, 0));
	EXPECT_EQ(SMARTLCD_STATUS_UNVERIFIED, item.status);
	EXPECT_SIM("23.5", "text 40 120");
	EXPECT_FILE("23.5", "vp/temp");

	/* Even a refusal goes unseen. */
	EXPECT_EQ(0, DRAW(PICTURE, .picture = 1));
	EXPECT_SIM("1", "get naks");
}

TEST_F(spi, unverified_shapes_count_as_done)
{
	struct smartlcd_shape shapes[] = { SHAPE(PIXEL), SHAPE(PIXEL, .x0 = 1) };
	struct smartlcd_draw draw = { .shapes = lcd_ptr(shapes), .count = 2 };

	START("", "");
	ASSERT_EQ(0, CALL(DRAW, &draw));
	EXPECT_EQ(2, draw.done);
	EXPECT_EQ(2, draw.failed);
}

/* As when a resume unbinds the controller: the thaw cannot come before the unbind has ended. */
TEST_F(spi, unbinding_needs_no_thaw)
{
	char root[] = "/tmp/freezer.XXXXXX", group[64], file[96], pid[16];
	int status;
	pid_t writer;

	START("poll_interval=60000", "");
	ASSERT_NE(NULL, mkdtemp(root));
	if (mount("cgroup", root, "cgroup", 0, "freezer")) {
		rmdir(root);
		SKIP(return, "the kernel has no cgroup v1 freezer");
	}
	snprintf(group, sizeof(group), "%s/smartlcd", root);
	ASSERT_EQ(0, mkdir(group, 0700));
	NEW_VP("temp text x=40 y=120");
	SIM("set busy on");
	writer = fork();
	if (!writer)
		_exit(lcd_echo(&lcd, "vp/temp", "late") != -ENODEV);
	ASSERT_EQ(0, wait_for_more("busy_reads", 3));

	snprintf(file, sizeof(file), "%s/cgroup.procs", group);
	snprintf(pid, sizeof(pid), "%d", writer);
	EXPECT_EQ(0, put_file(file, pid));
	snprintf(file, sizeof(file), "%s/freezer.state", group);
	EXPECT_EQ(0, put_file(file, "FROZEN"));
	EXPECT_EQ(0, bus_driver(&lcd, "spi", "unbind"));
	EXPECT_EQ(0, put_file(file, "THAWED"));
	EXPECT_EQ(writer, waitpid(writer, &status, 0));
	EXPECT_EQ(0, status);
	EXPECT_EQ(0, rmdir(group) ?: umount(root) ?: rmdir(root));
}

TEST_F(spi, backlight_pwm_and_input)
{
	struct input_event event = {};
	char path[PATH_MAX];
	int input;

	START("", "");
	EXPECT_EQ(0, put_file(child("smartlcd*/brightness"), "40"));
	SIM_WAIT("get brightness = 40");

	if (!access("/sys/class/pwm", F_OK)) {
		EXPECT_EQ(0, put_file(child("pwmchip*/export"), "0"));
		EXPECT_EQ(0, put_file(child("pwmchip*/pwm0/period"), "33333"));
		EXPECT_EQ(0, put_file(child("pwmchip*/pwm0/duty_cycle"), "8333"));
		EXPECT_EQ(0, put_file(child("pwmchip*/pwm0/enable"), "1"));
		EXPECT_SIM("1 10 25", "get pwm pwm_frequency pwm_duty");
	}

	ASSERT_STRNE("", child("input*/event*"));
	snprintf(path, sizeof(path), "/dev/input%s", strrchr(child("input*/event*"), '/'));
	input = open(path, O_RDONLY);
	SIM("touch 150 180");
	while (event.type != EV_ABS || event.code != ABS_X) {
		ASSERT_EQ(POLLIN, lcd_poll(input, POLLIN, WAIT_MS));
		ASSERT_EQ(sizeof(event), read(input, &event, sizeof(event)));
	}
	EXPECT_EQ(150, event.value);
	close(input);
}

TEST_F(spi, touches_are_polled)
{
	START("", "");
	EXPECT_FILE("20", POLL_FILE);
	for (int i = 0; i < 2; i++) {
		SIM("touch 6 21");
		EXPECT_TOUCH(6, 21);
		ASSERT_EQ(0, wait_for_more("touch_reads", 2));
	}

	/* Out of range, and made of an ACK and a NAK. */
	SIM("touch %d 1", 0x1506);
	ASSERT_EQ(0, wait_for_more("touch_reads", 2));
	EXPECT_FALSE(has_touch_event());
	EXPECT_FILE("0", "stats/bad_frames");

	/* Once a command has passed, so has any read that was under way. */
	ECHO_TO(POLL_FILE, "0");
	ASSERT_EQ(0, DRAW(PIXEL));
	RECOUNT();
	SIM("touch 300 100");
	ECHO_TO("heartbeat_ms", "50");
	ASSERT_EQ(0, wait_for_more("busy_reads", 8));
	EXPECT_SIM("0", "get touch_reads");
	ECHO_TO(POLL_FILE, "1");
	EXPECT_TOUCH(300, 100);
	EXPECT_EQ(0, DRAW(PIXEL));
}

TEST_F(spi, a_touch_that_stays_is_reported_once)
{
	START("", "--touch-read keeps");
	SIM("touch 150 180");
	EXPECT_TOUCH(150, 180);
	ASSERT_EQ(0, wait_for_more("touch_reads", 3));
	EXPECT_FALSE(has_touch_event());

	/* And not at all if it is older than the driver. */
	ASSERT_EQ(0, bus_driver(&lcd, "spi", "unbind"));
	SIM("set busy on");
	ASSERT_EQ(0, bus_driver(&lcd, "spi", "bind") ?: bus_find(&lcd, "spi"));
	SIM("set busy off");
	ASSERT_EQ(0, wait_for_more("touch_reads", 3));
	EXPECT_FALSE(has_touch_event());
}

TEST_F(spi, touches_by_interrupt)
{
	START("interrupt=1", "--touch-read keeps");
	for (int i = 0; i < 3; i++) {
		SIM("touch 150 180");
		EXPECT_TOUCH(150, 180);
	}

	ECHO_TO("heartbeat_ms", "50");
	ASSERT_EQ(0, wait_for_more("busy_reads", 8));
	EXPECT_SIM("3", "get touch_reads");

	/* A busy panel is not read, and its touch is not forgotten. */
	ECHO_TO("heartbeat_ms", "0");
	ASSERT_EQ(0, DRAW(PIXEL));
	SIM("set busy on");
	SIM("touch 1 2");
	ASSERT_EQ(0, wait_for_more("busy_reads", 3));
	SIM("set busy off");
	EXPECT_TOUCH(1, 2);
}

TEST_F(spi, a_slow_picture_is_waited_for)
{
	long long began;

	START("", "--picture-time 700");
	ECHO_TO("timeout_ms", "500");
	began = now_ms();
	ASSERT_EQ(0, DRAW(PICTURE));
	EXPECT_LE(700, now_ms() - began);
	EXPECT_SIM("1", "get frames");
}

/* The link probes meanwhile, which must not cost the command its answer. */
TEST_F(spi, calibration_outlasts_the_timeout)
{
	START("", "--command-time 1500");
	ECHO_TO("timeout_ms", "500");
	EXPECT_EQ(0, CALL(CALIBRATE, NULL));
	EXPECT_SIM("1 1", "get frames calibrations");
}

TEST_F(spi, single_pacing)
{
	START("", "--command-time 1");
	ECHO_TO("pacing", "single");
	EXPECT_EQ(0, DRAW(PICTURE, .picture = 2));
	EXPECT_EQ(0, DRAW(PIXEL, .x0 = 700, .fg = 0xffffff));
	EXPECT_SIM("2", "picture 0 0");
	EXPECT_SIM("ffffff", "pixel 700 0");
}

TEST_F(spi, stuck_busy)
{
	struct smartlcd_info info;

	START("poll_interval=60000", "");
	NEW_VP("temp text x=40 y=120 async");
	SIM("set busy on");
	ECHO_TO("timeout_ms", "100");
	EXPECT_GT(0, DRAW(PIXEL, .x0 = 700, .fg = 0xffffff));
	WAIT_STATE("down");
	ASSERT_EQ(0, CALL(GET_INFO, &info));
	EXPECT_TRUE(info.flags & SMARTLCD_INFO_STUCK);
	EXPECT_IN("busy flag", shell_output("smartlcdctl -d %s status", lcd.dev));
	EXPECT_EQ(-ENOLINK, DRAW(PIXEL));
	ECHO_TO("vp/temp", "kept");
	EXPECT_SIM("0", "get frames");

	/* What failed does not come late. */
	ECHO_TO("timeout_ms", "10000");
	SIM("set busy off");
	SIM_WAIT("text 40 120 = kept");
	EXPECT_SIM("000000", "pixel 700 0");
}

TEST_F(spi, absent_with_miso_high)
{
	START("", "");
	NEW_VP("temp text x=40 y=120");
	ECHO_TO("vp/temp", "back");
	ECHO_TO("timeout_ms", "100");
	ECHO_TO("heartbeat_ms", "50");
	SIM("set power off");
	WAIT_STATE("down");
	ECHO_TO("timeout_ms", "10000");
	SIM("set power on");
	SIM_WAIT("text 40 120 = back");
}

TEST_F(spi, absent_with_miso_low)
{
	START("", "--power off --miso low");
	EXPECT_EQ(0, DRAW(PIXEL));
	EXPECT_SIM("0", "get frames");
}

TEST_F(spi, controller_fails)
{
	START("", "");
	ECHO_TO("timeout_ms", "100");
	ASSERT_EQ(0, put_file("/sys/module/spi_sim/parameters/fail", "1"));
	EXPECT_GT(0, DRAW(PIXEL));
	WAIT_STATE("down");
	ECHO_TO("timeout_ms", "10000");
	ASSERT_EQ(0, put_file("/sys/module/spi_sim/parameters/fail", "0"));
	WAIT_STATE("up");
	EXPECT_EQ(0, DRAW(PIXEL));
}

static int draw(int fd)
{
	struct smartlcd_shape shapes[8];

	for (size_t i = 0; i < ARRAY_SIZE(shapes); i++)
		shapes[i] = SHAPE(PIXEL, .x0 = i);
	return lcd_ioctl(fd, SMARTLCD_IOC_DRAW,
			 &(struct smartlcd_draw){ lcd_ptr(shapes), .count = ARRAY_SIZE(shapes) });
}

static int read_event(int fd)
{
	struct smartlcd_event event;

	return read(fd, &event, sizeof(event)) < 0 ? -errno : 0;
}

static int write_file(int fd)
{
	return pwrite(fd, "1\n", 2, 0) < 0 || usleep(1000) ? -errno : 0;
}

static struct load {
	int (*call)(int fd);
	const char *file;	/* in sysfs; otherwise the device */
	pthread_t thread;
	int fd;
	atomic_int result;
} loads[] = {
	{ .call = draw },
	{ .call = draw },
	{ .call = read_event },
	{ .call = write_file, .file = "vp/temp" },
	{ .call = write_file, .file = "panel/brightness" },
	{ .call = write_file, .file = POLL_FILE },
};

static void *keep_calling(void *arg)
{
	struct load *load = arg;
	int err;

	do
		err = load->call(load->fd);
	while (!err);
	load->result = err;
	return NULL;
}

static void start_load(struct __test_metadata *_metadata)
{
	NEW_VP("temp text x=40 y=120");
	for (struct load *load = loads; load < loads + ARRAY_SIZE(loads); load++) {
		load->fd = load->file ? lcd_open_file(&lcd, load->file, O_WRONLY) :
					lcd_open(&lcd, O_RDWR);
		load->result = 0;
		ASSERT_EQ(0, pthread_create(&load->thread, NULL, keep_calling, load));
	}
	SIM("ticker 5 10000");
	ASSERT_EQ(0, wait_for_more("frames", 20));
}

static void expect_load_gone(struct __test_metadata *_metadata)
{
	long long deadline = now_ms() + WAIT_MS;

	for (struct load *load = loads; load < loads + ARRAY_SIZE(loads); load++) {
		while (!load->result && pause_until(deadline))
			continue;
		ASSERT_EQ(-ENODEV, load->result);
		pthread_join(load->thread, NULL);
		close(load->fd);
	}
}

static void unbind_under_load(struct __test_metadata *_metadata)
{
	for (int round = 0; round < 4; round++) {
		start_load(_metadata);
		if (round % 2) {
			SIM("set busy on");
			ASSERT_EQ(0, wait_for_more("busy_reads", 2));
		}
		ASSERT_EQ(0, bus_driver(&lcd, "spi", "unbind"));
		expect_load_gone(_metadata);
		/* Only a flag that rose by itself, after it was read, can be overlooked. */
		EXPECT_GE(round % 2, sim_number(sim, "get overlapped"));
		EXPECT_EQ(0, lcd_check_wire(&lcd));
		SIM("set busy off");
		ASSERT_EQ(0, bus_driver(&lcd, "spi", "bind") ?: bus_find(&lcd, "spi"));
		ASSERT_EQ(0, lcd_settle(&lcd));
	}
}

TEST_F(spi, unbind_under_load)
{
	START("", "--command-time 1");
	unbind_under_load(_metadata);
}

TEST_F(spi, unbind_under_load_and_interrupts)
{
	START("interrupt=1", "--command-time 1");
	unbind_under_load(_metadata);
}

TEST_F(spi, unload_under_load)
{
	START("interrupt=1", "");
	start_load(_metadata);
	ASSERT_EQ(0, module_unload(MODULE));
	expect_load_gone(_metadata);
}

TEST_F(spi, controller_goes_under_load)
{
	START("interrupt=1", "");
	start_load(_metadata);
	lcd.noisy = true;
	sim_stop(sim);
	expect_load_gone(_metadata);
}

TEST_HARNESS_MAIN
