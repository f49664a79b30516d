// SPDX-License-Identifier: GPL-2.0-only
/* What persistent panels share: their bound, and the module. */
#include <sys/syscall.h>

#include "lib/persist_fixture.h"

static int create_and_leave(int number)
{
	struct smartlcd_persist request;
	char suffix[8];
	int err;

	sprintf(suffix, "-%d", number);
	request = persist_request(suffix, SMARTLCD_PERSIST_CREATE);
	close(lcd.tty);
	lcd.tty = persist_open_bare(lcd.tty_path, 115200);
	lease = persist_connect(lcd.tty, &request);
	err = lease < 0 ? lease : lcd_open_device(&lcd);
	lcd_detach(&lcd);
	close(lease);
	return err;
}

TEST_F(persist, their_number_is_bounded)
{
	int devices[SMARTLCD_MAX_PERSISTENT], count;

	LCD_PREPARE(&lcd);
	for (count = 0; count < SMARTLCD_MAX_PERSISTENT && !create_and_leave(count); count++)
		devices[count] = dup(lcd.fd);
	EXPECT_EQ(SMARTLCD_MAX_PERSISTENT, count);
	EXPECT_EQ(-ENOSPC, create_and_leave(count));
	EXPECT_EQ(0, CALL(FORGET, NULL));
	EXPECT_EQ(0, create_and_leave(count));
	while (count--)
		lcd_ioctl(devices[count], SMARTLCD_IOC_FORGET, NULL);
}

static int unload(void)
{
	return syscall(SYS_delete_module, "smartlcd", O_NONBLOCK) ? -errno : 0;
}

TEST_F(persist, the_module_stays_until_the_last_is_forgotten)
{
	int module = open(getenv("SMARTLCD_KO") ?: "", O_RDONLY);

	if (module < 0)
		SKIP(return, "SMARTLCD_KO does not name the module to load again");
	LCD_PREPARE(&lcd);
	ASSERT_EQ(0, create_and_leave(0));
	close(lcd.fd);
	ASSERT_EQ(-EWOULDBLOCK, unload());

	lcd.fd = lcd_open(&lcd, O_RDWR);
	ASSERT_EQ(0, CALL(FORGET, NULL));
	close(lcd.fd);
	lcd.fd = -1;
	ASSERT_EQ(0, unload());
	EXPECT_EQ(0, syscall(SYS_finit_module, module, "", 0));
}

TEST_F(persist, busy_callers_outlast_a_usb_adapter)
{
	struct callers callers = { .lenient = true };

	CREATE(.port = LCD_USB, .sim = "--boot-time 0");
	ASSERT_EQ(0, scene_draw(&lcd));
	ECHO_TO("sentinel", "0x08e000");
	ASSERT_EQ(0, callers_start(&callers, &lcd, CALLERS_OF_VARIABLE));
	SIM_WAIT("get frames > 40");
	ASSERT_EQ(0, lcd_usb(&lcd, false));
	WAIT_STATE("down");
	SIM("reboot");

	ASSERT_EQ(0, lcd_usb(&lcd, true));
	TAKE_OVER();
	SIM_WAIT("get page = %d", SCENE_PAGE);
	for (int i = 0; i < callers.count; i++)
		EXPECT_EQ(0, callers.each[i].result);
	ASSERT_EQ(0, CALL(FORGET, NULL));
	ASSERT_EQ(0, lcd_usb(&lcd, false));
	EXPECT_EQ(0, callers_expect_gone(&callers));
}

TEST_HARNESS_MAIN
