/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For tests of one panel. Each case is a process of its own, so the panel can
 * be a global. The fixtures "topway" and "mseries" bring it up; under "custom"
 * the case does that itself.
 */
#ifndef SELFTESTS_FIXTURES_H
#define SELFTESTS_FIXTURES_H

#include "harness.h"

static struct lcd lcd;
static struct sim *const sim = &lcd.sim;

#define SIM(...)		ASSERT_EQ(0, sim_do(sim, __VA_ARGS__))
#define SIM_WAIT(...)		ASSERT_EQ(0, sim_wait(sim, __VA_ARGS__))
#define ECHO_TO(file, ...)	ASSERT_EQ(0, lcd_echo(&lcd, file, __VA_ARGS__))
#define NEW_VP(...)		ECHO_TO("new_vp", __VA_ARGS__)
#define EXPECT_SIM(text, ...)	EXPECT_STREQ(text, sim_text(sim, __VA_ARGS__))
#define EXPECT_FILE(text, file)	EXPECT_STREQ(text, lcd_text(&lcd, file))
#define WAIT_STATE(state)	ASSERT_EQ(0, lcd_wait_text(&lcd, "state", state))
#define WAIT_EVENT(type, event)	ASSERT_EQ(0, lcd_wait_event(lcd.fd, SMARTLCD_EVENT_##type, event))

/* Not a byte has been sent since the setup or RECOUNT(), and none is queued. */
#define EXPECT_SILENCE()	EXPECT_EQ(0, bytes_heard())
#define RECOUNT()		ASSERT_EQ(0, recount())

/* SMARTLCD_IOC_@name, with a pointer, a __u32, or the members of a struct smartlcd_@type. */
#define CALL(name, arg)		lcd_ioctl(lcd.fd, SMARTLCD_IOC_##name, arg)
#define CALL_U32(name, value)	lcd_set_u32(lcd.fd, SMARTLCD_IOC_##name, value)
#define CALL_GET(name)		lcd_get_u32(lcd.fd, SMARTLCD_IOC_##name)
#define CALL_WITH(name, type, ...) \
	lcd_ioctl(lcd.fd, SMARTLCD_IOC_##name, &(struct smartlcd_##type){ __VA_ARGS__ })

/* A batch of one item with these members. */
#define WRITE_ITEM(...)		lcd_write(lcd.fd, &(struct smartlcd_item){ __VA_ARGS__ }, 1, 0)
#define QUEUE_ITEM(...) \
	lcd_write(lcd.fd, &(struct smartlcd_item){ __VA_ARGS__ }, 1, SMARTLCD_BATCH_ASYNC)
#define READ_ITEM(...)		lcd_read(lcd.fd, &(struct smartlcd_item){ __VA_ARGS__ }, 1)

static inline long long bytes_heard(void)
{
	return lcd_echo(&lcd, "sync", "1") ?: sim_number(sim, "get rx_bytes");
}

static inline int recount(void)
{
	return lcd_check_wire(&lcd) ?: sim_do(sim, "clear");
}

/* A text that a file must refuse. */
struct refusal {
	const char *file;
	const char *text;
	int error;
};

static inline void expect_refusals(struct __test_metadata *_metadata,
				   const struct refusal *refusals, size_t count)
{
	for (const struct refusal *bad = refusals; bad < refusals + count; bad++) {
		EXPECT_EQ(-bad->error, lcd_echo(&lcd, bad->file, "%s", bad->text))
			TH_LOG("'%s' to %s", bad->text, bad->file);
	}
	EXPECT_SILENCE();
}

/* @len copies of @letter. It lasts until the next call. */
static inline const char *repeated(char letter, size_t len)
{
	static char text[1 << 17];

	memset(text, letter, len);
	text[len] = '\0';
	return text;
}

/* Whether the panel's memory ("vp", "flash" or "usrbin") holds these bytes. */
static inline bool panel_holds(const char *space, uint32_t address, const void *data, size_t len)
{
	char *held = malloc(len), path[PATH_MAX];
	bool same;
	int fd;

	snprintf(path, sizeof(path), "%s/saved", sim->dir);
	fd = sim_do(sim, "save %s %u %zu %s", space, address, len, path) ?: open(path, O_RDONLY);
	same = fd >= 0 && read(fd, held, len) == (ssize_t)len && !memcmp(held, data, len);
	close(fd);
	free(held);
	return same;
}

static inline void fill_randomly(void *data, size_t len, unsigned int seed)
{
	for (uint8_t *byte = data; len--; byte++)
		*byte = rand_r(&seed) >> 8;
}

FIXTURE(topway) {};

FIXTURE_SETUP(topway)
{
	LCD_SETUP(&lcd);
}

FIXTURE_TEARDOWN(topway)
{
	LCD_TEARDOWN(&lcd);
}

FIXTURE(mseries) {};

FIXTURE_SETUP(mseries)
{
	LCD_SETUP(&lcd, .mseries = true);
}

FIXTURE_TEARDOWN(mseries)
{
	LCD_TEARDOWN(&lcd);
}

FIXTURE(custom) {};

FIXTURE_SETUP(custom)
{
}

FIXTURE_TEARDOWN(custom)
{
	if (sim->pid)
		LCD_TEARDOWN(&lcd);
}

#endif
