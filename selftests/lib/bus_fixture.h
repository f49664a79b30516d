/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of SPI and serdev share. */
#ifndef SELFTESTS_BUS_FIXTURE_H
#define SELFTESTS_BUS_FIXTURE_H

#include "bus.h"
#include "fixtures.h"

static inline void expect_in(struct __test_metadata *_metadata, const char *part, const char *text)
{
	EXPECT_TRUE(strstr(text, part))
		TH_LOG("no '%s' in '%s'", part, text);
}

#define EXPECT_IN(part, text)	expect_in(_metadata, part, text)

/* The helper finds the panel by its parent's name, and takes that for no tty's. */
static inline void check_helper(struct __test_metadata *_metadata, const char *transport,
				const char *label)
{
	const char *name = lcd.tty_path, *output;
	char text[256];

	output = shell_output("smartlcdctl -d %s status", name);
	snprintf(text, sizeof(text), "device:      %s\nbus:         %s, %s\nstate:       up\n",
		 lcd.dev, transport, name);
	EXPECT_IN(text, output);
	snprintf(text, sizeof(text), "\nname:        %s\n", label);
	EXPECT_IN(text, output);
	EXPECT_IN("status 0", output);

	snprintf(text, sizeof(text), "smartlcd%-2u %s ", lcd.index, name);
	EXPECT_IN(text, shell_output("smartlcdctl list"));

	output = shell_output("smartlcdctl detach %s", lcd.dev);
	snprintf(text, sizeof(text), "echo %s >%s/device/driver/unbind", name, lcd.sysfs);
	EXPECT_IN(text, output);
	EXPECT_IN("status 1", output);
	EXPECT_FILE("up", "state");
}

#endif
