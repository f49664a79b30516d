// SPDX-License-Identifier: GPL-2.0-only
/* Whatever one fault does to a volatile write or a graph append, it is never sent again. */
#include "lib/sweep_fixture.h"

#define N16	0x080000
#define GRAPH	0x060000

static bool status_is_true(const struct sweep *sweep, int status, long long applied)
{
	/* No host can keep the line itself from delivering a frame twice. */
	bool once = applied == 1 || (applied == 2 && strstr(sweep->fault, "frame duplicate"));

	switch (status) {
	case SMARTLCD_STATUS_CONFIRMED:
		return sweep->acks && once;
	case SMARTLCD_STATUS_UNVERIFIED:
		return !sweep->acks && (once || !applied);
	case SMARTLCD_STATUS_UNKNOWN:
		return once || !applied;
	case SMARTLCD_STATUS_NOT_SENT:
	case SMARTLCD_STATUS_REFUSED:
		return !applied;
	default:
		return false;
	}
}

TEST_F_TIMEOUT(wiring, volatile_write_and_append, SWEEP_LIMIT_S)
{
	struct lcd *lcd = &self->lcd;
	int16_t point = 7;

	sweep->at_most_once = true;
	while (sweep_next(sweep)) {
		uint32_t fresh = 16 * sweep->round;
		struct smartlcd_item items[] = {
			{ .address = N16 + fresh, .flags = SMARTLCD_ITEM_VOLATILE, .value = 1 },
			{ .address = GRAPH + fresh, .flags = SMARTLCD_ITEM_APPEND, .value = 4,
			  .data = lcd_ptr(&point), .len = sizeof(point) },
			{ .address = N16 + fresh + 2, .flags = SMARTLCD_ITEM_VOLATILE, .value = 2 },
		};

		ASSERT_EQ(0, sweep_settle(sweep, lcd_write(lcd->fd, items, ARRAY_SIZE(items), 0)));
		for (size_t i = 0; i < ARRAY_SIZE(items); i++) {
			long long applied = sim_number(&lcd->sim, "writes %u", items[i].address);

			ASSERT_TRUE(status_is_true(sweep, items[i].status, applied)) {
				TH_LOG("item %zu has status %u and was applied %lld times", i,
				       items[i].status, applied);
			}
		}
	}
}

TEST_HARNESS_MAIN
