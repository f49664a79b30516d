// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any sequence of writes leaves a panel the same merged as unmerged. One panel
 * gets each write alone and waits for it. The other gets them in asynchronous
 * batches from several callers. SMARTLCD_SEED chooses another sequence.
 */
#include "lib/harness.h"
#include "lib/traffic.h"

#define ROUNDS		5
#define WRITES		100	/* in a round */
#define CALLERS		3
#define SPAN		40	/* variables of each type: few, so that writes collide */
#define DATA_MAX	24
#define MEMORY		0x090000
/* An append is ordered by its graph's first address, so only graph 0 has overlapping writes. */
#define GRAPH_AT(index)	(GRAPH_BASE + 2 * DATA_MAX * (index))

static unsigned int below(unsigned int limit)
{
	return lrand48() % limit;
}

/* Halves of the frame tail are likely, and so are runs of one value. */
static int16_t random_word(void)
{
	static const uint16_t awkward[] = { 0xcc33, 0xc33c, 0xaacc, 0x33c3, 0x3caa, 0x3a3e, 0 };

	return below(2) ? awkward[below(ARRAY_SIZE(awkward))] : below(0x10000);
}

static void random_number(struct smartlcd_item *item, const struct smartlcd_item *before)
{
	static const uint32_t bases[] = { N16_AT(0), N16_AT(0), N32_AT(0), N64_AT(0) };
	static const unsigned int widths[] = { 2, 2, 4, 8 };
	static unsigned int type, index;
	bool follows = below(5);

	type = follows ? type : below(ARRAY_SIZE(bases));
	index = follows ? (index + 1) % SPAN : below(SPAN);
	item->address = bases[type] + index * widths[type];
	item->flags = below(25) ? 0 : SMARTLCD_ITEM_VOLATILE;
	if (follows && before && !before->len && before->value == (int16_t)before->value &&
	    below(2)) {
		item->value = before->value;
		return;
	}
	item->value = random_word();
	/* The bytes between the words keep a whole tail out of any one value. */
	if (widths[type] == 8)
		item->value = item->value * (1LL << 48) + (uint16_t)random_word();
	else if (widths[type] == 4)
		item->value = item->value * 0x10000 + (uint8_t)random_word();
}

static void random_data(struct smartlcd_item *item, char *data)
{
	item->data = lcd_ptr(data);
	item->len = 2 + 2 * below(DATA_MAX / 2);
	for (unsigned int i = 0; i < item->len; i++)
		data[i] = 'a' + below(26);

	switch (below(4)) {
	case 0:
		item->address = STRING_AT(below(3));
		break;
	case 1:
		item->address = BITMAP_BASE + below(SPAN);
		memset(data, 0, below(item->len));
		break;
	case 2:
		item->address = below(3) ? GRAPH_AT(0) + 2 * below(8) : GRAPH_AT(1);
		break;
	default:
		item->address = GRAPH_AT(1);
		item->flags = SMARTLCD_ITEM_APPEND;
		item->value = DATA_MAX;
		item->len = 2;
	}
}

FIXTURE(twins) {
	struct lcd merged;
	struct lcd unmerged;
	int callers[CALLERS];
};

FIXTURE_VARIANT(twins) {
	const char *sim;
	long seed;
};

FIXTURE_VARIANT_ADD(twins, basic) { "--framing basic --acks on", 0 };
FIXTURE_VARIANT_ADD(twins, basic_without_acks) { "--framing basic --acks off", 1000 };
FIXTURE_VARIANT_ADD(twins, crc) { "--framing crc --acks on", 2000 };

FIXTURE_SETUP(twins)
{
	long seed = atol(getenv("SMARTLCD_SEED") ?: "1");

	LCD_SETUP(&self->merged, .sim = variant->sim, .timeout_ms = LONGEST_TIMEOUT_MS);
	LCD_SETUP(&self->unmerged, .timeout_ms = LONGEST_TIMEOUT_MS);
	for (int i = 0; i < CALLERS; i++) {
		self->callers[i] = lcd_open(&self->merged, O_WRONLY);
		ASSERT_LE(0, self->callers[i]);
	}
	TH_LOG("SMARTLCD_SEED=%ld", seed);
	srand48(seed + variant->seed);
}

FIXTURE_TEARDOWN(twins)
{
	for (int i = 0; i < CALLERS; i++)
		close(self->callers[i]);
	LCD_TEARDOWN(&self->merged);
	LCD_TEARDOWN(&self->unmerged);
}

/* The first address at which the panels differ, MEMORY if none, or a negative errno. */
static int first_difference(struct lcd *one, struct lcd *other)
{
	static char ones[MEMORY], others[MEMORY];
	int address = panel_peek(one, 0, ones, MEMORY) ?: panel_peek(other, 0, others, MEMORY);

	while (address >= 0 && address < MEMORY && ones[address] == others[address])
		address++;
	return address;
}

/* Whether both panels had the same N16 written, however often. */
static bool same_addresses_written(struct lcd *one, struct lcd *other)
{
	for (int i = 0; i <= SPAN; i++)
		if (!sim_number(&one->sim, "writes %u", N16_AT(i)) !=
		    !sim_number(&other->sim, "writes %u", N16_AT(i)))
			return false;
	return true;
}

TEST_F_TIMEOUT(twins, end_up_the_same, 120)
{
	static struct smartlcd_item items[WRITES];
	static char data[WRITES][DATA_MAX];

	for (int round = 0; round < ROUNDS; round++) {
		/* The other rounds race the writes against the wire. */
		bool held = round % 2 == 0;

		memset(items, 0, sizeof(items));
		for (int i = 0; i < WRITES; i++) {
			struct smartlcd_item alone;

			if (below(8))
				random_number(&items[i], i ? &items[i - 1] : NULL);
			else
				random_data(&items[i], data[i]);
			alone = items[i];
			ASSERT_EQ(0, lcd_write(self->unmerged.fd, &alone, 1, 0));
		}

		ASSERT_EQ(0, held ? traffic_hold(&self->merged) : 0);
		for (unsigned int done = 0, count; done < WRITES; done += count) {
			count = 1 + below(WRITES - done < 30 ? WRITES - done : 30);
			ASSERT_EQ(0, lcd_write(self->callers[below(CALLERS)], items + done, count,
					       SMARTLCD_BATCH_ASYNC));
		}
		ASSERT_EQ(0, held ? traffic_release(&self->merged) : 0);
		ASSERT_EQ(0, lcd_echo(&self->merged, "sync", "1"));

		/* Later on, nearly every address has been written. */
		EXPECT_TRUE(round || same_addresses_written(&self->merged, &self->unmerged));
		ASSERT_EQ(0, sim_do(&self->merged.sim, "write %u 0", HOLD_ADDRESS));
		ASSERT_EQ(MEMORY, first_difference(&self->merged, &self->unmerged));
	}
	EXPECT_EQ(0, lcd_number(&self->unmerged, "stats/merged"));
	EXPECT_LT(WRITES / 2, lcd_number(&self->merged, "stats/merged"));
}

TEST_HARNESS_MAIN
