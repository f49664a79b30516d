/* SPDX-License-Identifier: GPL-2.0-only */
/* The real-time clock. */
#ifndef SIM_TOPWAY_RTC_H
#define SIM_TOPWAY_RTC_H

#include "../core/clock.h"

#define CLOCK_FIELDS	6	/* year from 2000, month, day, hour, minute, second */

struct rtc {
	const struct clock *clock;
	s64 set_to, set_at;	/* it read this many seconds since 2000 at that time */
};

void rtc_power_on(struct rtc *rtc, bool battery_flat);
void rtc_get(const struct rtc *rtc, u8 *fields);
bool rtc_set(struct rtc *rtc, const u8 *fields);

#endif
