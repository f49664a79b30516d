// SPDX-License-Identifier: GPL-2.0-only
/* The tracepoints and the kernel log. Other panels would write to both, so this runs alone. */
#include <sys/stat.h>

#include "lib/faults.h"
#include "lib/harness.h"

#define INSTANCE	"/sys/kernel/tracing/instances/smartlcd-selftest"

static char seen[256 << 10];

FIXTURE(trace) {
	struct lcd lcd;
	int trace, log;
};

FIXTURE_SETUP(trace)
{
	int enable;

	LCD_SETUP(&self->lcd, .sim = "--boot-time 0");
	self->log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	ASSERT_EQ(0, lseek(self->log, 0, SEEK_END));
	self->trace = -1;
	if (mkdir(INSTANCE, 0700) && errno != EEXIST)
		return;
	enable = open(INSTANCE "/events/smartlcd/enable", O_WRONLY);
	ASSERT_EQ(1, write(enable, "1", 1));
	close(enable);
	self->trace = open(INSTANCE "/trace_pipe", O_RDONLY | O_NONBLOCK);
	ASSERT_LE(0, self->trace);
}

FIXTURE_TEARDOWN(trace)
{
	if (_metadata->exit_code == KSFT_FAIL) {
		for (char *line = strtok(seen, "\n"); line; line = strtok(NULL, "\n"))
			TH_LOG("%s", line);
	}
	close(self->trace);
	rmdir(INSTANCE);
	LCD_TEARDOWN(&self->lcd);
}

/* Add what is new in the trace or the log to what was seen. */
static void collect(int fd)
{
	size_t len = strlen(seen);
	ssize_t got;

	while ((got = read(fd, seen + len, sizeof(seen) - 1 - len)) > 0)
		len += got;
	seen[len] = '\0';
}

static int lines_with(const char *text, const char *first, const char *second)
{
	int count = 0;

	for (const char *at = text; (at = strstr(at, first)); at += strcspn(at, "\n"))
		count += !!memmem(at, strcspn(at, "\n"), second, strlen(second));
	return count;
}

TEST_F(trace, frames_retries_and_states)
{
	struct lcd *lcd = &self->lcd;

	if (self->trace < 0)
		SKIP(return, "tracefs is not mounted");
	ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame nak code=3d"));
	ASSERT_EQ(0, lcd_set(lcd->fd, 0x080000, 1));
	ASSERT_EQ(0, lcd_get(lcd->fd, 0x020000));
	collect(self->trace);
	EXPECT_EQ(2, lines_with(seen, "smartlcd_tx:", "N16_write"));
	EXPECT_EQ(1, lines_with(seen, "smartlcd_retry:", "N16_write"));
	EXPECT_EQ(1, lines_with(seen, "smartlcd_tx:", "N32_read"));
	EXPECT_EQ(1, lines_with(seen, "smartlcd_rx:", "N32_read"));

	ASSERT_EQ(0, lcd_silence(lcd, "cable out"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	ASSERT_EQ(0, lcd_recover(lcd));
	collect(self->trace);
	EXPECT_LE(1, lines_with(seen, "smartlcd_state:", "down"));
	EXPECT_LE(1, lines_with(seen, "smartlcd_state:", "up"));
}

TEST_F(trace, change_of_state_is_logged_once_with_its_cause)
{
	struct lcd *lcd = &self->lcd;
	const char *name = lcd->dev + strlen("/dev/");

	ASSERT_EQ(0, lcd_silence(lcd, "cable out"));
	/* Neither more probes nor failing calls add to it. */
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(-ENOLINK, lcd_set(lcd->fd, 0x080000, 1));
		ASSERT_EQ(0, sim_do(&lcd->sim, "clear"));
		ASSERT_EQ(0, sim_wait(&lcd->sim, "get unheard > 0"));
	}
	collect(self->log);
	EXPECT_EQ(1, lines_with(seen, name, "down"));
	EXPECT_EQ(1, lines_with(seen, "down", "answer"));

	seen[0] = '\0';
	ASSERT_EQ(0, lcd_echo(lcd, "heartbeat_ms", "0"));
	ASSERT_EQ(0, lcd_echo(lcd, "timeout_ms", "300"));
	ASSERT_EQ(0, sim_do(&lcd->sim, "set cable in"));
	ASSERT_EQ(0, lcd_recover(lcd));
	collect(self->log);
	EXPECT_EQ(1, lines_with(seen, name, " up"));
}

TEST_F(trace, noise_does_not_flood_the_log)
{
	struct lcd *lcd = &self->lcd;

	lcd->noisy = true;
	for (int i = 0; i < 50; i++) {
		ASSERT_EQ(0, sim_do(&lcd->sim, "send aa730001000200000000aa01"));
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault frame nak code=3d count=3"));
		ASSERT_EQ(-EREMOTEIO, lcd_set(lcd->fd, 0x080000, 1));
		ASSERT_EQ(-EILSEQ, lcd_set_string(lcd->fd, 0, "\xcc\x33\xc3\x3c"));
	}
	EXPECT_LE(50, lcd_number(lcd, "stats/bad_frames"));
	collect(self->log);
	EXPECT_GT(40, lines_with(seen, lcd->dev + strlen("/dev/"), ""));
}

TEST_F(trace, password_appears_nowhere)
{
	static const char * const faults[] = { "ack junk", "frame nak", "frame lose", "ack lose" };
	static const char * const spellings[] = { "sesame", "736573", "73 65 73", "73:65:73" };
	struct smartlcd_string password = { "sesame" };
	struct lcd *lcd = &self->lcd;

	if (self->trace < 0)
		SKIP(return, "tracefs is not mounted");
	ASSERT_EQ(0, lcd_expect_faults(lcd, 100));
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		ASSERT_EQ(0, sim_do(&lcd->sim, "fault %s code=e3", faults[i]));
		lcd_ioctl(lcd->fd, SMARTLCD_IOC_UNLOCK, &password);
		ASSERT_EQ(0, lcd_recover(lcd));
	}
	collect(self->trace);
	collect(self->log);
	EXPECT_LE(1, lines_with(seen, "smartlcd_tx:", "U_drv_unlock"));
	for (size_t i = 0; i < ARRAY_SIZE(spellings); i++)
		EXPECT_EQ(0, lines_with(seen, spellings[i], ""));
}

TEST_HARNESS_MAIN
