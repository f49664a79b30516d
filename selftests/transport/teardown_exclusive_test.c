// SPDX-License-Identifier: GPL-2.0-only
/* A port or the module goes away under a panel's callers. */
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "lib/teardown_fixture.h"

TEST_F_TIMEOUT(teardown, uart_hangup, TEARDOWN_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;
	int again, ldisc = -1;

	START_CALLERS(LCD_UART, CALLERS_ALL);
	ASSERT_EQ(0, lcd_ioctl(lcd->tty, TIOCVHANGUP, NULL));
	EXPECT_CALLERS_GONE();

	/* While a hung-up descriptor keeps the tty alive, an open revives its last discipline. */
	again = open(lcd->tty_path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	ASSERT_LE(0, again);
	EXPECT_EQ(0, lcd_ioctl(again, TIOCGETD, &ldisc));
	EXPECT_EQ(N_TTY, ldisc);
	EXPECT_FALSE(lcd_has_file(lcd, "state"));

	close(lcd->tty);
	lcd->tty = again;
	EXPECT_EQ(0, lcd_attach(lcd, true));
}

TEST_F_TIMEOUT(teardown, uart_last_close, TEARDOWN_LIMIT_S)
{
	START_CALLERS(LCD_UART, CALLERS_ALL);
	close(self->lcd.tty);
	self->lcd.tty = -1;
	EXPECT_CALLERS_GONE();
}

struct binding {
	char driver[PATH_MAX];
	char device[NAME_MAX + 1];
};

/* The nearest device above the tty that can be unbound. Newer kernels put two in between. */
static bool find_binding(const char *tty_path, struct binding *binding)
{
	char path[PATH_MAX + 32], device[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/tty%s/device", strrchr(tty_path, '/'));
	if (!realpath(path, device))
		return false;
	for (char *name; (name = strrchr(device, '/')); *name = '\0') {
		snprintf(path, sizeof(path), "%s/driver/unbind", device);
		if (!realpath(path, binding->driver))
			continue;
		*strrchr(binding->driver, '/') = '\0';
		snprintf(binding->device, sizeof(binding->device), "%s", name + 1);
		/* That one device stands for all legacy ports, the console among them. */
		return strcmp(binding->device, "serial8250");
	}
	return false;
}

static int change_binding(const struct binding *binding, const char *verb)
{
	char path[PATH_MAX + 32];
	int fd, err;

	snprintf(path, sizeof(path), "%s/%s", binding->driver, verb);
	fd = open(path, O_WRONLY);
	if (fd < 0)
		return -errno;
	err = write(fd, binding->device, strlen(binding->device)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

TEST_F_TIMEOUT(teardown, uart_unbind, TEARDOWN_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;
	struct binding binding;

	if (!lcd_missing(LCD_UART) && !find_binding(getenv("SMARTLCD_UART"), &binding))
		SKIP(return, "the UART cannot be unbound by itself");
	START_CALLERS(LCD_UART, CALLERS_ALL);
	ASSERT_EQ(0, change_binding(&binding, "unbind"));
	EXPECT_EQ(0, callers_expect_gone(&self->callers));
	EXPECT_FALSE(lcd_has_file(lcd, "state"));
	close(lcd->tty);
	lcd->tty = -1;
	EXPECT_EQ(0, change_binding(&binding, "bind"));
}

TEST_F_TIMEOUT(teardown, usb_unplug, TEARDOWN_LIMIT_S)
{
	START_CALLERS(LCD_USB, CALLERS_ALL);
	ASSERT_EQ(0, lcd_usb(&self->lcd, false));
	EXPECT_CALLERS_GONE();
	EXPECT_TRUE(lcd_poll(self->lcd.tty, POLLIN, WAIT_MS) & POLLHUP);
}

static int unload(void)
{
	return syscall(SYS_delete_module, "smartlcd", O_NONBLOCK) ? -errno : 0;
}

static void *unload_as_soon_as_possible(void *arg)
{
	long long deadline = now_ms() + 2 * WAIT_MS;
	int *result = arg;

	while ((*result = unload()) == -EWOULDBLOCK && now_ms() < deadline)
		usleep(200);
	return NULL;
}

TEST_F_TIMEOUT(teardown, rmmod, TEARDOWN_LIMIT_S)
{
	int module = open(getenv("SMARTLCD_KO") ?: "", O_RDONLY), file, result;
	struct lcd *lcd = &self->lcd;
	pthread_t unloader;
	char text[16];

	if (module < 0)
		SKIP(return, "SMARTLCD_KO does not name the module to load again");
	START_CALLERS(LCD_PTY, CALLERS_ALL);
	file = lcd_open_file(lcd, "vp/temp", O_RDONLY);
	ASSERT_EQ(-EWOULDBLOCK, unload());
	ASSERT_EQ(0, pthread_create(&unloader, NULL, unload_as_soon_as_possible, &result));
	ASSERT_EQ(0, lcd_detach(lcd));
	EXPECT_CALLERS_GONE();

	/* An open device pins the module; an open sysfs file does not. */
	callers_close(&self->callers);
	EXPECT_LE(0, lcd_ldisc());
	close(lcd->fd);
	lcd->fd = -1;
	pthread_join(unloader, NULL);
	ASSERT_EQ(0, result);
	EXPECT_EQ(-ENOENT, lcd_ldisc());
	EXPECT_EQ(-1, read(file, text, sizeof(text)));
	EXPECT_EQ(0, close(file));
	EXPECT_EQ(0, syscall(SYS_finit_module, module, "", 0));
}

TEST_HARNESS_MAIN
