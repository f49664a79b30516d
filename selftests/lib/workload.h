/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel attached as its owner would, with default settings, and an application's work for it. */
#ifndef SELFTESTS_WORKLOAD_H
#define SELFTESTS_WORKLOAD_H

#include "fixtures.h"
#include "traffic.h"

#define VP_SPACE	0x090000
#define WORKLOAD_PAGE	4

/* What the panel's variables should hold. */
static uint8_t expected[VP_SPACE];
static int kernel_log = -1;

/* A paced panel with these simulator options, and a driver that waits for START_PLAINLY(). */
#define HOLD_PLAINLY(options, ...) do {						\
	LCD_PREPARE(&lcd, .sim = options, .paced = true, __VA_ARGS__);		\
	lcd.noisy = true;							\
	ASSERT_EQ(0, lcd_attach(&lcd, true));					\
	/* Only now is the device's name ours. */				\
	kernel_log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);			\
	ASSERT_LE(0, lseek(kernel_log, 0, SEEK_END));				\
} while (0)

#define START_PLAINLY() do {							\
	ASSERT_LE(0, lcd_start(&lcd));						\
	WAIT_STATE("up");							\
	events_since();								\
} while (0)

#define ATTACH_PLAINLY(options, ...) do {					\
	HOLD_PLAINLY(options, __VA_ARGS__);					\
	START_PLAINLY();							\
} while (0)

/* The events since the last call, each as a word such as "page=4" or "link". */
static inline const char *events_since(void)
{
	static const char * const names[] = {
		"", "touch", "key", "vp", "page", "switch", "link", "lost", "reboot",
	};
	struct smartlcd_event event;
	static char text[256];
	size_t len = 0;

	text[0] = '\0';
	while (!lcd_next_event(lcd.fd, &event, 0) && len < sizeof(text) - 32) {
		len += sprintf(text + len, "%s%s", len ? " " : "",
			       names[event.type % ARRAY_SIZE(names)]);
		if (event.type == SMARTLCD_EVENT_PAGE)
			len += sprintf(text + len, "=%u", event.page.page);
	}
	return text;
}

static inline bool has_word(const char *text, const char *word)
{
	size_t len = strlen(word);

	for (; *text; text += strspn(text, " ")) {
		if (strcspn(text, " ") == len && !strncmp(text, word, len))
			return true;
		text += strcspn(text, " ");
	}
	return false;
}

/* The driver has learnt all of @must and nothing else but @may, and has logged each once. */
static inline void expect_quirks(struct __test_metadata *_metadata, const char *must,
				 const char *may)
{
	static const char * const words[] = {
		"single-frames", "no-successive-read", "no-successive-write", "echo", "no-nak",
	};
	int logged[ARRAY_SIZE(words)] = {};
	char record[2048], name[32];
	size_t known = 0;
	ssize_t len;

	sprintf(name, "smartlcd%u: ", lcd.index);
	while ((len = read(kernel_log, record, sizeof(record) - 1)) > 0 || errno == EPIPE) {
		record[len > 0 ? len : 0] = '\0';
		for (size_t i = 0; i < ARRAY_SIZE(words); i++)
			logged[i] += strstr(record, name) && strstr(record, words[i]);
	}

	ASSERT_EQ(0, lcd_cat(&lcd, "quirks"));
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		int listed = has_word(lcd.text, words[i]);

		if (listed)
			known += !!known + strlen(words[i]);
		if (has_word(may ?: "", words[i])) {
			EXPECT_TRUE(logged[i] >= listed && logged[i] <= 1);
			continue;
		}
		EXPECT_EQ(has_word(must ?: "", words[i]), listed)
			TH_LOG("%s, in '%s'", words[i], lcd.text);
		EXPECT_EQ(listed, logged[i])
			TH_LOG("%s, in the log", words[i]);
	}
	EXPECT_EQ(known, strlen(lcd.text));
}

static inline void expect_number(uint32_t address, int64_t value)
{
	int width = address >= N16_AT(0) ? 2 : address >= N64_AT(0) ? 8 : 4;

	for (; width--; value >>= 8)
		expected[address + width] = value;
}

/* Like items_count_up(), but the panel is expected to hold them. Returns the next item. */
static inline struct smartlcd_item *add_numbers(struct smartlcd_item *items, unsigned int count,
						uint32_t address, unsigned int stride,
						int64_t first)
{
	items_count_up(items, count, address, stride, first);
	for (unsigned int i = 0; i < count; i++)
		expect_number(items[i].address, items[i].value);
	return items + count;
}

static inline struct smartlcd_item *add_bytes(struct smartlcd_item *item, uint32_t address,
					      const void *data, size_t len)
{
	*item = (struct smartlcd_item){ .address = address, .data = lcd_ptr(data), .len = len };
	memcpy(expected + address, data, len);
	return item + 1;
}

static inline void expect_memory(struct __test_metadata *_metadata)
{
	static uint8_t held[VP_SPACE];
	size_t at = 0;

	ASSERT_EQ(0, panel_peek(&lcd, 0, held, sizeof(held)));
	if (!memcmp(expected, held, sizeof(held)))
		return;
	while (expected[at] == held[at])
		at++;
	EXPECT_EQ(expected[at], held[at])
		TH_LOG("first at %#zx", at);
}

static inline void write_and_read_a_screen(struct __test_metadata *_metadata)
{
	struct smartlcd_item items[80], reads[80] = {}, *end = items;
	char text[LCD_STRING_SIZE];
	uint8_t bits[700];
	int numbers;

	/* The values hold what an ack and a NAK look like. */
	end = add_numbers(end, 30, N16_AT(0), 4, 0x3a3e);
	end = add_numbers(end, 30, N16_AT(200), 2, 0x213e);
	end = add_numbers(end, 6, N32_AT(0), 4, -100000);
	end = add_numbers(end, 2, N64_AT(0), 8, 5000000000);
	numbers = end - items;
	end = add_bytes(end, STRING_AT(1), "Ready :>", 8);
	end = add_bytes(end, STRING_AT(2), "21.5 C", 6);
	for (size_t i = 0; i < sizeof(bits); i++)
		bits[i] = 1 + i % 127;
	end = add_bytes(end, BITMAP_BASE, bits, sizeof(bits));
	ASSERT_EQ(0, lcd_write(lcd.fd, items, end - items, 0));

	for (int i = 0; i < numbers; i++)
		reads[i].address = items[i].address;
	ASSERT_EQ(0, lcd_read(lcd.fd, reads, numbers));
	for (int i = 0; i < numbers; i++) {
		EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[i].status);
		EXPECT_EQ(items[i].value, reads[i].value);
	}
	ASSERT_EQ(0, lcd_get_string(lcd.fd, STRING_AT(1), text));
	EXPECT_STREQ("Ready :>", text);
}

/* These are sent at most once, so no retry can make up for a lost one. */
static inline void append_and_trigger(struct __test_metadata *_metadata, unsigned int nth)
{
	uint32_t graph = GRAPH_BASE + 16 * nth, trigger = N16_AT(500 + nth);
	static const int16_t points[] = { 1, 2, 3 };

	ASSERT_EQ(0, WRITE_ITEM(graph, SMARTLCD_ITEM_APPEND, .value = 4,
				.data = lcd_ptr(points), .len = sizeof(points)));
	memcpy(expected + graph, "\0\0\0\1\0\2\0\3", 8);
	ASSERT_EQ(0, WRITE_ITEM(trigger, SMARTLCD_ITEM_VOLATILE, .value = 1));
	expect_number(trigger, 1);
	EXPECT_SIM("1", "writes %u", trigger);
}

/* No call may fail, no event may be invented, and no other variable may change. */
static inline void run_workload(struct __test_metadata *_metadata)
{
	struct smartlcd_item items[20];

	write_and_read_a_screen(_metadata);
	ASSERT_EQ(0, CALL_U32(SET_PAGE, WORKLOAD_PAGE));
	add_numbers(items, 10, N16_AT(300), 2, 1);
	add_numbers(items + 10, 10, N16_AT(320), 6, 11);
	ASSERT_EQ(0, lcd_write(lcd.fd, items, 20, SMARTLCD_BATCH_ASYNC));
	add_numbers(items, 1, N16_AT(400), 0, 42);
	for (int i = 1; i < 8; i++)
		expect_number(N16_AT(400 + i), 42);
	ASSERT_EQ(0, CALL_WITH(FILL, fill, items[0], .count = 8));
	ASSERT_EQ(0, lcd_fsync(lcd.fd));

	/* In the other direction, the code of the touch beep is a key's. */
	ASSERT_EQ(0, CALL_U32(SET_TOUCH_BEEP, 50));
	ASSERT_EQ(0, CALL_U32(SET_BRIGHTNESS, 40));
	EXPECT_EQ(40, CALL_GET(GET_BRIGHTNESS));
	append_and_trigger(_metadata, 0);

	expect_memory(_metadata);
	EXPECT_SIM("4 5 40", "get page touch_beep brightness");
	EXPECT_STREQ("page=4", events_since());
	EXPECT_FILE("0", "stats/restores");
}

#endif
