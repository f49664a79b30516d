// SPDX-License-Identifier: GPL-2.0-only
/* sysfs as scripts really write to it, and what last_error tells them. */
#include <dirent.h>
#include <sys/stat.h>

#include "lib/fixtures.h"

static int put(int fd, const char *text)
{
	ssize_t len = write(fd, text, strlen(text));

	return len < 0 ? -errno : len == (ssize_t)strlen(text) ? 0 : -EIO;
}

/* As "python3 -u" prints: the line end in a write of its own. */
static int print(const char *file, const char *text)
{
	int fd = lcd_open_file(&lcd, file, O_WRONLY), err = put(fd, text) ?: put(fd, "\n");

	close(fd);
	return err;
}

TEST_F(topway, a_line_end_completes_the_write_before)
{
	EXPECT_EQ(0, print("new_vp", "label 0x000080"));
	EXPECT_EQ(0, print("new_vp", "temp 0x080000 decimals=1"));
	EXPECT_EQ(0, print("new_vp", "trend 0x060000 size=2"));
	EXPECT_EQ(0, print("vp/label", "Ready"));
	EXPECT_EQ(0, print("vp/temp", "21.5"));
	EXPECT_EQ(0, print("vp/trend", "3 4"));
	EXPECT_EQ(0, print("panel/page", "7"));
	EXPECT_EQ(0, print("panel/touch_mode", "key"));
	EXPECT_EQ(0, print("timeout_ms", "9000"));
	EXPECT_SIM("Ready", "read 0x000080");
	EXPECT_SIM("1", "writes 0x000080");
	EXPECT_SIM("215", "read 0x080000");
	EXPECT_SIM("3 4", "read 0x060000 2");
	EXPECT_SIM("7 key", "get page touch_mode");
	EXPECT_EQ(0, print("delete_vp", "temp"));
	EXPECT_FILE("", "last_error");
}

TEST_F(mseries, so_it_does_after_a_change_of_protocol)
{
	EXPECT_EQ(0, print("panel/sleep", "off"));
	EXPECT_EQ(0, print("new_vp", "title text x=1 y=2"));
	EXPECT_EQ(0, print("vp/title", "Ready"));
	EXPECT_SIM("Ready", "text 1 2");
}

TEST_F(topway, any_other_line_end_clears)
{
	int fd, other;

	NEW_VP("label 0x000080");
	fd = lcd_open_file(&lcd, "vp/label", O_WRONLY);
	ASSERT_EQ(0, put(fd, "one\n") ?: put(fd, "\n"));
	EXPECT_FILE("", "vp/label");
	ASSERT_EQ(0, put(fd, "two") ?: put(fd, "\r\n"));
	EXPECT_FILE("two", "vp/label");
	ASSERT_EQ(0, put(fd, "\n"));
	EXPECT_FILE("", "vp/label");

	/* Another open file, which neither takes this one's line end nor gives it its own. */
	other = lcd_open_file(&lcd, "vp/label", O_WRONLY);
	ASSERT_EQ(0, put(fd, "three") ?: put(other, "\n"));
	EXPECT_FILE("", "vp/label");
	ASSERT_EQ(0, put(other, "four") ?: put(fd, "\n") ?: put(other, "\n"));
	EXPECT_FILE("four", "vp/label");

	/* A program that keeps the file open, and goes back to its start for each value. */
	ASSERT_EQ(4, pwrite(fd, "five", 4, 0));
	ASSERT_EQ(1, pwrite(fd, "\n", 1, 0));
	EXPECT_FILE("", "vp/label");

	ASSERT_EQ(0, lcd_write_file(&lcd, "vp/label", "six", 3));
	ASSERT_EQ(0, lcd_write_file(&lcd, "vp/label", "\n", 1));
	EXPECT_FILE("", "vp/label");
}

TEST_F(topway, a_refused_text_is_not_cleared_by_its_line_end)
{
	int fd;

	NEW_VP("label 0x000080");
	ECHO_TO("vp/label", "old");
	fd = lcd_open_file(&lcd, "vp/label", O_WRONLY);
	EXPECT_EQ(-EMSGSIZE, put(fd, repeated('x', 128)));
	EXPECT_EQ(0, put(fd, "\n"));
	EXPECT_FILE("old", "vp/label");
}

TEST_F(topway, a_bitmap_takes_every_byte)
{
	NEW_VP("logo 0x040000 size=2");
	EXPECT_EQ(0, print("vp/logo", "a"));
	EXPECT_SIM("610a", "peek vp 0x040000 2");
}

TEST_F(topway, exponents_and_on_and_off)
{
	NEW_VP("temp 0x080000 decimals=1");
	ECHO_TO("vp/temp", "2.5e1");
	EXPECT_SIM("250", "read 0x080000");
	ECHO_TO("vp/temp", "1E-05");
	EXPECT_SIM("0", "read 0x080000");
	ECHO_TO("timeout_ms", "9.5e3");
	EXPECT_FILE("9500", "timeout_ms");
	ECHO_TO("restore", "off");
	EXPECT_FILE("0", "restore");
	ECHO_TO("panel/freeze", "on");
	EXPECT_SIM("1", "get freeze");
	ECHO_TO("panel/freeze", "off");
	ECHO_TO("sentinel", "off");
	EXPECT_FILE("none", "sentinel");
	ECHO_TO("acks", "on");
	EXPECT_FILE("1", "acks");
	ECHO_TO("acks", "off");
	EXPECT_FILE("0", "acks");
}

TEST_F(topway, last_error_says_why)
{
	static const char *const rows[][3] = {
		{ "vp/temp", "21,5", "temp: not valid; use a decimal point, and no comma" },
		{ "vp/temp", "99999", "temp: out of range; use -3276.8 to 3276.7" },
		{ "vp/temp", "warm", "temp: not valid; use -3276.8 to 3276.7" },
		{ "vp/trend", "1,40000", "trend: out of range; use -32768 to 32767" },
		{ "vp/label", "secret 温",
		  "label: a character is not UTF-8, not in panel/codepage, or cannot be sent" },
		{ "panel/page", "1000", "page: out of range; use 0 to 999" },
		{ "panel/brightness", "64", "brightness: out of range; use 0 to 63" },
		{ "panel/touch_mode", "up",
		  "touch_mode: not valid; use off, down, release or key" },
		{ "panel/reset", "0", "reset: not valid; use 1" },
		{ "timeout_ms", "5", "timeout_ms: out of range; use 10 to 60000" },
		{ "baud", "9600", "baud: set panel/touch_mode first" },
		{ "sentinel", "0x080000", "sentinel: the sentinel needs an address of its own" },
		{ "new_vp", "x 0x080000 decimals=19",
		  "new_vp: decimals=N is for an N16, N32, N64 or graph, and is 0 to 18" },
		{ "new_vp", "temp 0x080002", "new_vp: already defined differently" },
		{ "delete_vp", "none", "delete_vp: no such variable" },
	};

	NEW_VP("temp 0x080000 decimals=1");
	NEW_VP("trend 0x060000 size=2");
	NEW_VP("label 0x000080");
	ECHO_TO("panel/codepage", "cp1252");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		EXPECT_GT(0, lcd_echo(&lcd, rows[i][0], "%s", rows[i][1]));
		EXPECT_FILE(rows[i][2], "last_error");
	}
	EXPECT_EQ(-EMSGSIZE, lcd_echo(&lcd, "vp/label", "%s", repeated('s', 128)));
	EXPECT_FILE("label: too long; use up to 127 bytes", "last_error");

	SIM("fault frame nak code=3d count=100");
	EXPECT_EQ(-EREMOTEIO, lcd_echo(&lcd, "vp/temp", "1"));
	ECHO_TO("timeout_ms", "9000");
	EXPECT_FILE("temp: the panel refused", "last_error");
}

/* Returns how many files it tried. */
static int refuse_in(struct __test_metadata *_metadata, const char *folder)
{
	char path[PATH_MAX], start[NAME_MAX + 3];
	struct dirent *entry;
	struct stat status;
	int count = 0;
	DIR *dir;

	snprintf(path, sizeof(path), "%s/%s", lcd.sysfs, folder);
	dir = opendir(path);
	while (dir && (entry = readdir(dir))) {
		const char *name = entry->d_name;

		if (fstatat(dirfd(dir), name, &status, AT_SYMLINK_NOFOLLOW) ||
		    !S_ISREG(status.st_mode) || !(status.st_mode & 0200) ||
		    !strcmp(name, "uevent") || !strcmp(name, "sync"))
			continue;
		snprintf(path, sizeof(path), "%s/%s", folder, name);
		snprintf(start, sizeof(start), "%s: ", name);
		EXPECT_GT(0, lcd_echo(&lcd, path, "hunter2"));
		EXPECT_EQ(0, strncmp(start, lcd_text(&lcd, "last_error"), strlen(start)))
			TH_LOG("%s: %s", path, lcd.text);
		EXPECT_EQ(NULL, strstr(lcd.text, "hunter2"));
		/* More than the errno says. */
		EXPECT_EQ(NULL, strstr(lcd.text, ": error "));
		EXPECT_STRNE("not valid", lcd.text + strlen(start));
		count++;
	}
	if (dir)
		closedir(dir);
	return count;
}

TEST_F(topway, last_error_covers_every_file)
{
	EXPECT_LE(12, refuse_in(_metadata, "."));
	EXPECT_LE(14, refuse_in(_metadata, "panel"));
}

TEST_F(mseries, last_error_covers_every_file)
{
	EXPECT_LE(12, refuse_in(_metadata, "."));
	EXPECT_LE(4, refuse_in(_metadata, "panel"));
}

TEST_F(topway, last_error_covers_bitmaps_and_sync)
{
	NEW_VP("logo 0x040000 size=2");
	NEW_VP("load 0x080000 async");
	EXPECT_EQ(-EFBIG, print("vp/logo", "ab"));
	EXPECT_FILE("logo: too long; use up to 2 bytes", "last_error");
	SIM("fault frame nak code=3d count=100");
	ECHO_TO("vp/load", "1");
	EXPECT_EQ(-EREMOTEIO, lcd_echo(&lcd, "sync", "1"));
	EXPECT_FILE("sync: the panel refused", "last_error");
}

TEST_F(topway, the_page_can_be_polled)
{
	int fd = lcd_open_file(&lcd, "panel/page", O_RDONLY);
	char text[8] = "";

	ASSERT_EQ(2, pread(fd, text, sizeof(text), 0));
	EXPECT_EQ(0, lcd_poll(fd, POLLPRI, 0));
	ASSERT_EQ(0, CALL_U32(SET_PAGE, 3));
	EXPECT_TRUE(lcd_poll(fd, POLLPRI, WAIT_MS) & POLLPRI);
	ASSERT_EQ(2, pread(fd, text, sizeof(text), 0));
	EXPECT_EQ(0, lcd_poll(fd, POLLPRI, 0));

	SIM("page 5");
	ECHO_TO("heartbeat_ms", "20");
	EXPECT_TRUE(lcd_poll(fd, POLLPRI, WAIT_MS) & POLLPRI);
	ASSERT_EQ(2, pread(fd, text, sizeof(text), 0));
	EXPECT_STREQ("5\n", text);
	SIM_WAIT("frames 32 >= %lld", sim_number(sim, "frames 32") + 3);
	EXPECT_EQ(0, lcd_poll(fd, POLLPRI, 0));
}

TEST_HARNESS_MAIN
