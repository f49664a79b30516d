// SPDX-License-Identifier: GPL-2.0-only
#include "timers.h"
#include "frame.h"

#define TIMERS		8
#define TIMER_ADDRESS	0x02ffe0
#define TIMER_DOWN	1
#define TIMER_UP	3

static bool timer_runs(struct topway *tw, int index)
{
	u8 control = tw->mem.registers[REG_TIMERS + index];

	return control == TIMER_DOWN || control == TIMER_UP;
}

static void timer_step(struct topway *tw, int index)
{
	bool up = tw->mem.registers[REG_TIMERS + index] == TIMER_UP;
	u32 address = TIMER_ADDRESS + 4 * index;
	s64 value = vp_get(&tw->mem, address);

	value = up ? min64(value + 1, INT32_MAX) : max64(value - 1, 0);
	vp_set(&tw->mem, address, value);
	if (value == (up ? INT32_MAX : 0)) {
		tw->mem.registers[REG_TIMERS + index] = 0;
		topway_report(tw, address);
	}
}

static void timers_tick(struct timer *timer)
{
	struct topway *tw = container_of(timer, struct topway, tick);

	for (int i = 0; i < TIMERS; i++)
		if (timer_runs(tw, i))
			timer_step(tw, i);
	timers_start(tw);
}

/* Call it when registers may have changed. An idle panel never ticks. */
void timers_start(struct topway *tw)
{
	tw->tick.fire = timers_tick;
	for (int i = 0; i < TIMERS && !tw->tick.due; i++)
		if (timer_runs(tw, i))
			panel_timer_after(&tw->panel, &tw->tick, tw->panel.opt.timer_tick * MSEC);
}
