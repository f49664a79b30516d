// SPDX-License-Identifier: GPL-2.0-only
/* The real-time clock and the eight timers. */
#include "topway.h"

#include <time.h>

#define TIMERS		8
#define TIMER_ADDRESS	0x02ffe0
#define TIMER_DOWN	1
#define TIMER_UP	3

#define DAY		86400
#define YEAR_2000	946684800
#define CENTURY		(36525LL * DAY)

/* The clock read this many seconds since 2000 at that time. */
static s64 set_to, set_at;

/* The calendar is done by hand because a 32-bit time_t ends before 2099. */
static int days_in(int year, int month)
{
	static const u8 days[] = { 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 };

	return days[month - 1] + (month == 2 && year % 4 == 0);
}

void clock_reset(void)
{
	if (set_at && !opt.battery_flat)
		return;
	set_to = opt.battery_flat ? 0 : max64((s64)time(NULL) - YEAR_2000, 0);
	set_at = sim.now;
}

void clock_get(u8 *fields)
{
	s64 seconds = (set_to + (sim.now - set_at) / SEC) % CENTURY;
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

bool clock_set(const u8 *fields)
{
	int year = fields[0], month = fields[1], days = fields[2] - 1;

	if (year > 99 || month < 1 || month > 12 || days < 0 || days >= days_in(year, month) ||
	    fields[3] > 23 || fields[4] > 59 || fields[5] > 59)
		return false;
	for (int months = 0; months < year * 12 + month - 1; months++)
		days += days_in(months / 12, months % 12 + 1);
	set_to = (s64)days * DAY + fields[3] * 3600 + fields[4] * 60 + fields[5];
	set_at = sim.now;
	return true;
}

static bool timer_runs(int index)
{
	u8 control = ram->registers[REG_TIMERS + index];

	return control == TIMER_DOWN || control == TIMER_UP;
}

static void timer_step(int index)
{
	bool up = ram->registers[REG_TIMERS + index] == TIMER_UP;
	u32 address = TIMER_ADDRESS + 4 * index;
	s64 value = vp_get(address);

	value = up ? min64(value + 1, INT32_MAX) : max64(value - 1, 0);
	vp_set(address, value);
	if (value == (up ? INT32_MAX : 0)) {
		ram->registers[REG_TIMERS + index] = 0;
		topway_report(address);
	}
}

static void timers_tick(void)
{
	for (int i = 0; i < TIMERS; i++)
		if (timer_runs(i))
			timer_step(i);
	timers_start();
}

/* Ticks only while a timer runs, so an idle panel never wakes. */
void timers_start(void)
{
	static struct timer tick = { .fire = timers_tick };

	for (int i = 0; i < TIMERS && !tick.due; i++)
		if (timer_runs(i))
			timer_set(&tick, sim.now + opt.timer_tick * MSEC);
}
