// SPDX-License-Identifier: GPL-2.0-only
/* What an unprivileged user cannot do, even with an open tty and an open device. */
#include <sched.h>
#include <sys/ioctl.h>

#include "lib/harness.h"

#define NOBODY	65534

FIXTURE(user) {
	struct lcd lcd;
};

FIXTURE_VARIANT(user) {
	bool own_namespace;
};

FIXTURE_VARIANT_ADD(user, nobody) {
	.own_namespace = false,
};

/* It has every capability there, and none that counts. */
FIXTURE_VARIANT_ADD(user, in_a_user_namespace) {
	.own_namespace = true,
};

FIXTURE_SETUP(user)
{
	LCD_SETUP(&self->lcd, .port = LCD_PTY);
}

FIXTURE_TEARDOWN(user)
{
	LCD_TEARDOWN(&self->lcd);
}

typedef void (*checks_fn)(struct __test_metadata *_metadata, struct lcd *lcd);

/* The harness shares its results with a child, so EXPECT works there. */
static void as_user(struct __test_metadata *_metadata, struct lcd *lcd, bool own_namespace,
		    checks_fn checks)
{
	pid_t child = fork();
	int status;

	if (!child) {
		if (setgid(NOBODY) || setuid(NOBODY))
			_exit(KSFT_FAIL);
		if (own_namespace && unshare(CLONE_NEWUSER))
			_exit(KSFT_SKIP);
		checks(_metadata, lcd);
		_exit(KSFT_PASS);
	}
	ASSERT_EQ(child, waitpid(child, &status, 0));
	if (WEXITSTATUS(status) == KSFT_SKIP)
		SKIP(return, "this kernel gives users no namespaces");
	EXPECT_EQ(0, status);
}

static void try_to_attach(struct __test_metadata *_metadata, struct lcd *lcd)
{
	int ldisc = lcd_ldisc();

	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->tty, TIOCSETD, &ldisc));
	EXPECT_EQ(0, lcd_ioctl(lcd->tty, TIOCGETD, &ldisc));
	EXPECT_EQ(N_TTY, ldisc);
}

TEST_F(user, cannot_attach)
{
	ASSERT_EQ(0, lcd_detach(&self->lcd));
	as_user(_metadata, &self->lcd, variant->own_namespace, try_to_attach);
	EXPECT_EQ(0, sim_number(&self->lcd.sim, "get rx_bytes"));
}

static void try_to_administer(struct __test_metadata *_metadata, struct lcd *lcd)
{
	static const char * const files[] = {
		"new_vp", "delete_vp", "protocol", "framing", "acks", "baud", "timeout_ms",
		"window", "bitmap_chunk", "heartbeat_ms", "sentinel", "restore",
	};
	struct smartlcd_vp_def def = { .name = "mine", .address = 0x080000 };
	struct smartlcd_vp_defs defs = { .defs = lcd_ptr(&def), .count = 1 };
	struct smartlcd_baud baud = { .baud = 9600, .touch_mode = SMARTLCD_TOUCH_KEY };
	struct smartlcd_string password = { "guess" };
	struct smartlcd_start start = {};
	struct smartlcd_raw raw = {};

	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_START, &start));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_SET_BAUD, &baud));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_RAW, &raw));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_DEFINE, &defs));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_REPLACE, &defs));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_DELETE, &defs));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_DRAIN, &(struct smartlcd_drain){ }));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_FORMAT, NULL));
	EXPECT_EQ(-EPERM, lcd_ioctl(lcd->fd, SMARTLCD_IOC_UNLOCK, &password));
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		EXPECT_EQ(-EACCES, lcd_open_file(lcd, files[i], O_WRONLY)) {
			TH_LOG("%s", files[i]);
		}
	}
	/* Nor is there another way onto the wire. */
	EXPECT_EQ(-1, write(lcd->fd, "\xaa\x30\xcc\x33\xc3\x3c", 6));
	EXPECT_EQ(-1, write(lcd->tty, "\xaa\x30\xcc\x33\xc3\x3c", 6));

	EXPECT_EQ(0, lcd_set(lcd->fd, 0x080000, 5));
}

TEST_F(user, can_write_values_but_not_administer)
{
	struct lcd *lcd = &self->lcd;

	as_user(_metadata, lcd, variant->own_namespace, try_to_administer);
	if (_metadata->exit_code == KSFT_SKIP)
		return;
	EXPECT_STREQ("aa3d000800000005cc33c33c", sim_text(&lcd->sim, "log"));
	EXPECT_FALSE(lcd_has_file(lcd, "vp/mine"));
}

TEST_HARNESS_MAIN
