// SPDX-License-Identifier: GPL-2.0-only
/* Users of the class devices, raced against detach. A deadlock shows as a timeout. */
#include <errno.h>
#include <glob.h>
#include <linux/rtc.h>
#include <pthread.h>
#include <sys/ioctl.h>

#include "lib/harness.h"

#define ROUNDS		8
#define USERS		3

struct user {
	pthread_t thread;
	char path[128];
	const char *text;	/* what it writes; it reads if NULL */
	int successes;
	bool stop;
};

FIXTURE(race) {
	struct lcd lcd;
};

FIXTURE_VARIANT(race) {
	const char *subsystem;
	const char *pattern;	/* below the panel, unless absolute */
	const char *text;
	unsigned int flags;
};

FIXTURE_VARIANT_ADD(race, rtc) { "/sys/class/rtc", "rtc*/time", NULL, SMARTLCD_START_RTC };
FIXTURE_VARIANT_ADD(race, rtc_proc) {
	"/sys/class/rtc", "/proc/driver/rtc", NULL, SMARTLCD_START_RTC
};

FIXTURE_VARIANT_ADD(race, nvmem) {
	"/sys/bus/nvmem", "smartlcd-flash*/nvmem", NULL, SMARTLCD_START_NVMEM
};

FIXTURE_VARIANT_ADD(race, backlight) { "/sys/class/backlight", "smartlcd*/brightness", "9", 0 };

FIXTURE_SETUP(race)
{
	if (access(variant->subsystem, F_OK))
		SKIP(return, "the kernel has no %s", variant->subsystem);
	if (*variant->pattern == '/' && !access(variant->pattern, F_OK))
		SKIP(return, "%s belongs to the machine's own clock", variant->pattern);
	/* Told its framing, the driver finds the panel quickly. */
	LCD_PREPARE(&self->lcd, .start_flags = variant->flags, .framing = SMARTLCD_FRAMING_BASIC);
	self->lcd.noisy = true;
}

FIXTURE_TEARDOWN(race)
{
	LCD_TEARDOWN(&self->lcd);
}

static void *use(void *arg)
{
	struct user *user = arg;
	int fd = open(user->path, user->text ? O_WRONLY : O_RDONLY);
	char buf[16];

	while (!__atomic_load_n(&user->stop, __ATOMIC_RELAXED))
		if ((user->text ? pwrite(fd, user->text, strlen(user->text), 0) :
				  pread(fd, buf, sizeof(buf), 0)) > 0)
			__atomic_add_fetch(&user->successes, 1, __ATOMIC_RELAXED);
	close(fd);
	return NULL;
}

static bool find(const struct lcd *lcd, const char *pattern, struct user *user)
{
	glob_t found;

	snprintf(user->path, sizeof(user->path), "%s/%s", *pattern == '/' ? "" : lcd->sysfs,
		 pattern);
	if (glob(user->path, 0, NULL, &found))
		return false;
	snprintf(user->path, sizeof(user->path), "%s", *found.gl_pathv);
	globfree(&found);
	return true;
}

TEST_F_TIMEOUT(race, with_detach, 120)
{
	struct lcd *lcd = &self->lcd;

	for (int round = 0; round < ROUNDS; round++) {
		struct user users[USERS] = { { .text = variant->text } }, *user;
		long long deadline = now_ms() + WAIT_MS;

		ASSERT_EQ(0, lcd_attach(lcd, true));
		ASSERT_EQ(SMARTLCD_STATE_UP, lcd_start(lcd));
		if (!find(lcd, variant->pattern, users)) {
			ASSERT_EQ('/', *variant->pattern);
			SKIP(return, "the kernel has no %s", variant->pattern);
		}
		for (user = users + USERS; user-- > users;) {
			*user = *users;
			ASSERT_EQ(0, pthread_create(&user->thread, NULL, use, user));
		}
		while (!__atomic_load_n(&users->successes, __ATOMIC_RELAXED) &&
		       pause_until(deadline))
			;
		EXPECT_GT(deadline, now_ms());

		/* In every other round, one user is waiting for the panel. */
		ASSERT_EQ(0, sim_do(&lcd->sim, "set cable %s", round % 2 ? "out" : "in"));
		EXPECT_EQ(0, lcd_detach(lcd));
		EXPECT_NE(0, access(users->path, F_OK));
		for (user = users; user < users + USERS; user++)
			__atomic_store_n(&user->stop, true, __ATOMIC_RELAXED);
		for (user = users; user < users + USERS; user++)
			pthread_join(user->thread, NULL);
		ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	}
}

TEST(open_clock_outlives_the_panel)
{
	struct rtc_time time = { .tm_year = 130, .tm_mday = 1 };
	struct user clock;
	struct lcd lcd;
	char path[64];
	int fd, unknown;

	if (access("/sys/class/rtc", F_OK))
		SKIP(return, "the kernel has no /sys/class/rtc");
	LCD_SETUP(&lcd, .start_flags = SMARTLCD_START_RTC);
	ASSERT_TRUE(find(&lcd, "rtc*", &clock));
	snprintf(path, sizeof(path), "/dev%s", strrchr(clock.path, '/'));
	fd = open(path, O_RDONLY);
	ASSERT_EQ(0, lcd_ioctl(fd, RTC_SET_TIME, &time));
	LCD_TEARDOWN(&lcd);

	EXPECT_EQ(-ENODEV, lcd_ioctl(fd, RTC_SET_TIME, &time));
	EXPECT_EQ(-ENODEV, lcd_ioctl(fd, RTC_RD_TIME, &time));
	EXPECT_EQ(-ENOTTY, lcd_ioctl(fd, RTC_VL_READ, &unknown));
	EXPECT_EQ(0, close(fd));
}

TEST_HARNESS_MAIN
