/* SPDX-License-Identifier: GPL-2.0-only */
/* What every TOPWAY link must do, whatever its port, framing and acks. */
#ifndef SELFTESTS_MAIN_JOB_H
#define SELFTESTS_MAIN_JOB_H

#include "fixtures.h"

#define MAIN_JOB_BATCH	200

static inline void check_main_job(struct __test_metadata *_metadata)
{
	struct smartlcd_item items[MAIN_JOB_BATCH] = {};
	struct smartlcd_event event;

	NEW_VP("temp 0x080000 decimals=1");
	NEW_VP("label 0x000080");
	ECHO_TO("vp/temp", "23.5");
	EXPECT_SIM("235", "read 0x080000");
	ECHO_TO("vp/label", ":> ready !>");
	EXPECT_SIM(":> ready !>", "read 0x000080");
	ECHO_TO("panel/page", "7");
	EXPECT_SIM("7", "get page");

	SIM("write 0x080000 -42");
	EXPECT_FILE("-4.2", "vp/temp");
	EXPECT_FILE(":> ready !>", "vp/label");

	SIM("key down 7 2");
	WAIT_EVENT(KEY, &event);
	EXPECT_EQ(7, event.key.page);
	EXPECT_EQ(2, event.key.key);

	/* Among them are all the bytes that a tty might take for control characters. */
	for (int i = 0; i < MAIN_JOB_BATCH; i++) {
		items[i].address = 0x080100 + 4 * i;
		items[i].value = (int16_t)(i << 8 | (255 - i));
	}
	ASSERT_EQ(0, lcd_write(lcd.fd, items, MAIN_JOB_BATCH, 0));
	EXPECT_SIM("255 0 510", "read 0x080100 3");
	for (int i = 0; i < MAIN_JOB_BATCH; i++) {
		EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[i].status);
		items[i] = (struct smartlcd_item){ .address = items[i].address };
	}
	ASSERT_EQ(0, lcd_read(lcd.fd, items, MAIN_JOB_BATCH));
	for (int i = 0; i < MAIN_JOB_BATCH; i++)
		ASSERT_EQ((int16_t)(i << 8 | (255 - i)), items[i].value);
	EXPECT_SIM("202 0", "get vp_writes naks");
}

#endif
