// SPDX-License-Identifier: GPL-2.0-only
#include "rtc.h"

#include <time.h>

#define DAY		86400
#define YEAR_2000	946684800
#define CENTURY		(36525LL * DAY)

/* The calendar is done by hand because a 32-bit time_t ends before 2099. */
static int days_in(int year, int month)
{
	static const u8 days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month - 1] + (month == 2 && year % 4 == 0);
}

void rtc_power_on(struct rtc *rtc, bool battery_flat)
{
	if (rtc->set_at && !battery_flat)
		return;
	rtc->set_to = battery_flat ? 0 : max64((s64)time(NULL) - YEAR_2000, 0);
	rtc->set_at = rtc->clock->now;
}

void rtc_get(const struct rtc *rtc, u8 *fields)
{
	s64 seconds = (rtc->set_to + (rtc->clock->now - rtc->set_at) / SEC) % CENTURY;
	int days = seconds / DAY, months = 0;

	for (; days >= days_in(months / 12, months % 12 + 1); months++)
		days -= days_in(months / 12, months % 12 + 1);
	fields[0] = months / 12;
	fields[1] = months % 12 + 1;
	fields[2] = days + 1;
	fields[3] = seconds / 3600 % 24;
	fields[4] = seconds / 60 % 60;
	fields[5] = seconds % 60;
}

bool rtc_set(struct rtc *rtc, const u8 *fields)
{
	int year = fields[0], month = fields[1], days = fields[2] - 1;

	if (year > 99 || month < 1 || month > 12 || days < 0 || days >= days_in(year, month) ||
	    fields[3] > 23 || fields[4] > 59 || fields[5] > 59)
		return false;
	for (int months = 0; months < year * 12 + month - 1; months++)
		days += days_in(months / 12, months % 12 + 1);
	rtc->set_to = (s64)days * DAY + fields[3] * 3600 + fields[4] * 60 + fields[5];
	rtc->set_at = rtc->clock->now;
	return true;
}
