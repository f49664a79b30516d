// SPDX-License-Identifier: GPL-2.0-only
/* Events that are damaged, that arrive in a burst of writes, or that nobody reads. */
#include "lib/faults.h"
#include "lib/harness.h"

#define MARKER_X	700

static const struct sample {
	const char *request;
	int params;	/* bytes between the code and the tail */
} samples[] = {
	{ "touch down 170 300", 4 },
	{ "key up 1 2", 3 },
	{ "edit 0x080000 -10", 6 },
	{ "edit 0x030000 72623859790382856", 12 },
	{ "edit 0x000080 ok", 7 },
};

FIXTURE(events) {
	struct lcd lcd;
};

FIXTURE_VARIANT(events) {
	const char *sim;
};

FIXTURE_VARIANT_ADD(events, basic) {
	.sim = "--framing basic --acks on",
};

FIXTURE_VARIANT_ADD(events, length) {
	.sim = "--framing length --acks off",
};

FIXTURE_VARIANT_ADD(events, crc) {
	.sim = "--framing crc --acks on",
};

FIXTURE_SETUP(events)
{
	LCD_SETUP(&self->lcd, .sim = variant->sim);
	self->lcd.noisy = true;
}

FIXTURE_TEARDOWN(events)
{
	LCD_TEARDOWN(&self->lcd);
}

static bool same_content(const struct smartlcd_event *a, const struct smartlcd_event *b)
{
	return a->type == b->type && a->flags == b->flags &&
	       !memcmp(a->padding, b->padding, sizeof(a->padding));
}

/* Send an intact touch. Returns how many events before it differ from @original. */
static int wrong_before_marker(struct lcd *lcd, const struct smartlcd_event *original)
{
	int err = sim_do(&lcd->sim, "touch down %d 257", MARKER_X), wrong = 0;
	struct smartlcd_event event;

	while (!err) {
		err = lcd_next_event(lcd->fd, &event, WAIT_MS);
		if (err || (event.type == SMARTLCD_EVENT_TOUCH && event.touch.x == MARKER_X))
			break;
		wrong += !same_content(&event, original);
	}
	return err ?: wrong;
}

TEST_F_TIMEOUT(events, damaged_at_every_offset, 240)
{
	static const char * const damages[] = { "drop", "insert", "insert bytes=aa", "corrupt" };
	struct lcd *lcd = &self->lcd;
	struct sim *sim = &lcd->sim;
	int envelope = sim_is(sim, "framing", "basic") ? 6 : 8, sent = 0;
	bool crc = sim_is(sim, "framing", "crc");
	struct smartlcd_event original;

	for (const struct sample *each = samples; each < samples + ARRAY_SIZE(samples); each++) {
		ASSERT_EQ(0, sim_do(sim, "%s", each->request));
		ASSERT_EQ(0, lcd_next_event(lcd->fd, &original, WAIT_MS));

		for (size_t i = 0; i < (envelope + each->params) * ARRAY_SIZE(damages); i++) {
			const char *damage = damages[i % ARRAY_SIZE(damages)];
			size_t offset = i / ARRAY_SIZE(damages);
			int wrong;

			ASSERT_EQ(0, sim_do(sim, "fault event %s offset=%zu seed=%d", damage,
					    offset, ++sent));
			ASSERT_EQ(0, sim_do(sim, "%s", each->request));
			wrong = wrong_before_marker(lcd, &original);
			/* Without a CRC a flipped value looks like any other. */
			ASSERT_TRUE(wrong == 0 || (wrong == 1 && !crc)) {
				TH_LOG("%s, %s at %zu: %d", each->request, damage, offset, wrong);
			}
		}
	}
	EXPECT_EQ(sent, sim_number(sim, "get faults"));
	EXPECT_LT(0, lcd_number(lcd, "stats/bad_frames"));
}

TEST_F(events, none_is_lost_in_a_burst)
{
	struct smartlcd_item items[100] = {};
	struct lcd *lcd = &self->lcd;
	struct smartlcd_event event;
	long long touches;

	for (size_t i = 0; i < ARRAY_SIZE(items); i++) {
		items[i].address = 0x080000 + 64 * i;
		items[i].value = i + 1;
	}
	ASSERT_EQ(0, sim_do(&lcd->sim, "fault any event rate=0.5 count=400"));
	ASSERT_EQ(0, lcd_write(lcd->fd, items, ARRAY_SIZE(items), 0));
	touches = sim_number(&lcd->sim, "get events");
	ASSERT_LT(20, touches);
	for (int y = 0; y < touches; y++) {
		ASSERT_EQ(0, lcd_wait_event(lcd->fd, SMARTLCD_EVENT_TOUCH, &event));
		ASSERT_EQ(y, event.touch.y);
	}
	EXPECT_EQ(ARRAY_SIZE(items), (size_t)sim_number(&lcd->sim, "get vp_writes"));
}

static int touch_number(const struct smartlcd_event *event)
{
	return event->type == SMARTLCD_EVENT_TOUCH ? event->touch.y * 800 + event->touch.x : -1;
}

TEST(reader_that_never_reads)
{
	const int step = 250, total = 6 * step;
	struct smartlcd_event event, lost;
	struct lcd lcd;
	int slow;

	LCD_SETUP(&lcd, .paced = false);
	slow = lcd_open(&lcd, O_RDONLY);
	ASSERT_LE(0, slow);

	/* In steps, so that the other reader cannot fall behind. */
	for (int n = 0; n < total; n++) {
		if (n % step == 0) {
			char hex[step * 20 + 1];

			for (int i = 0; i < step; i++)
				sprintf(hex + 20 * i, "aa73%04x%04xcc33c33c", (n + i) % 800,
					(n + i) / 800);
			ASSERT_EQ(0, sim_do(&lcd.sim, "send %s", hex));
		}
		ASSERT_EQ(0, lcd_next_event(lcd.fd, &event, WAIT_MS));
		ASSERT_EQ(n, touch_number(&event));
	}
	EXPECT_EQ(0, lcd_set(lcd.fd, 0x080000, 1));

	ASSERT_EQ(0, lcd_next_event(slow, &lost, 0));
	ASSERT_EQ(SMARTLCD_EVENT_LOST, lost.type);
	EXPECT_EQ(total - SMARTLCD_MAX_EVENTS, (int)lost.lost.count);
	EXPECT_EQ(lost.lost.count, lcd_number(&lcd, "stats/events_lost"));
	for (int n = lost.lost.count; n < total; n++) {
		ASSERT_EQ(0, lcd_next_event(slow, &event, 0));
		ASSERT_EQ(n, touch_number(&event));
		ASSERT_EQ(lost.seq + 1 + n - lost.lost.count, event.seq);
	}
	EXPECT_EQ(-ETIMEDOUT, lcd_next_event(slow, &event, 0));
	close(slow);
	LCD_TEARDOWN(&lcd);
}

TEST_HARNESS_MAIN
