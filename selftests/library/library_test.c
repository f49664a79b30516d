// SPDX-License-Identifier: GPL-2.0-only
/* libsmartlcd, through its public header alone. */
#include <libsmartlcd.h>
#include <locale.h>
#include <math.h>
#include <pthread.h>

#include "lib/fixtures.h"

static struct slcd *panel;

#define OPEN(flags)	ASSERT_NE(NULL, panel = slcd_open(lcd.dev, flags, NULL, 0))
#define FAILS(error, message, call) ({		\
	errno = 0;				\
	long long result = (call);		\
	int cause = errno;			\
						\
	EXPECT_EQ(-1, result);			\
	EXPECT_EQ(error, cause);		\
	EXPECT_STREQ(message, slcd_error(panel)); })

static void define_and_open(struct __test_metadata *_metadata, unsigned int flags)
{
	NEW_VP("temp 0x080000 decimals=1");
	NEW_VP("count 0x080002 unsigned");
	NEW_VP("gain 0x020000 float");
	NEW_VP("total 0x030000 unsigned");
	NEW_VP("label 0x000080");
	NEW_VP("trend 0x060000 size=4 decimals=1");
	NEW_VP("logo 0x040000 size=3");
	OPEN(flags);
}

TEST_F(topway, opens_by_path_name_or_tty)
{
	char number[16], error[SLCD_ERROR_SIZE];
	const char *const names[] = {
		lcd.dev, lcd.dev + 5, number, lcd.tty_path, lcd.tty_path + 5
	};

	snprintf(number, sizeof(number), "%u", lcd.index);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		ASSERT_NE(NULL, panel = slcd_open(names[i], 0, error, sizeof(error)));
		EXPECT_EQ(lcd.index, slcd_get_info(panel, SLCD_INFO_INDEX));
		EXPECT_EQ(SLCD_FAMILY_TOPWAY, slcd_get_info(panel, SLCD_INFO_FAMILY));
		EXPECT_EQ(SLCD_STATE_UP, slcd_get_info(panel, SLCD_INFO_STATE));
		EXPECT_EQ(63, slcd_get_info(panel, SLCD_INFO_MAX_BRIGHTNESS));
		slcd_close(panel);
	}
	EXPECT_EQ(NULL, slcd_open("/dev/null", 0, error, 23));
	EXPECT_EQ(ENODEV, errno);
	EXPECT_STREQ("/dev/null: not a panel", error);
	EXPECT_EQ(NULL, slcd_open(lcd.dev, 0x100, NULL, 0));
	EXPECT_EQ(EINVAL, errno);
}

TEST_F(topway, numbers_are_scaled_both_ways)
{
	char text[SLCD_TEXT_SIZE];
	int64_t whole;
	double real;

	define_and_open(_metadata, 0);
	EXPECT_EQ(0, slcd_set_int(panel, "temp", -23));
	EXPECT_SIM("-230", "read 0x080000");
	EXPECT_EQ(0, slcd_set_double(panel, "0x080000", 0.15));
	EXPECT_SIM("2", "read 0x080000");
	EXPECT_EQ(0, slcd_set_double(panel, "temp", 0.1 + 0.2 - 0.3));
	EXPECT_SIM("0", "read 0x080000");
	EXPECT_EQ(0, slcd_set_double(panel, "total", 1e19));
	EXPECT_SIM("8ac7230489e80000", "peek vp 0x030000 8");
	EXPECT_EQ(0, slcd_set_double(panel, "gain", 0.1));
	EXPECT_SIM("3dcccccd", "peek vp 0x020000 4");

	SIM("write 0x080000 -235");
	SIM("write 0x080002 -1");
	EXPECT_EQ(0, slcd_get_double(panel, "temp", &real));
	EXPECT_TRUE(real == -23.5);
	EXPECT_EQ(0, slcd_get_int(panel, "temp", &whole));
	EXPECT_EQ(-24, whole);
	EXPECT_EQ(0, slcd_get_int(panel, "count", &whole));
	EXPECT_EQ(65535, whole);
	EXPECT_EQ(20, slcd_get_text(panel, "total", text, sizeof(text)));
	EXPECT_STREQ("10000000000000000000", text);
	FAILS(ERANGE, "total: the value is out of this type's range",
	      slcd_get_int(panel, "total", &whole));
	SIM("write 0x020000 0x7fc00000");
	EXPECT_EQ(0, slcd_get_double(panel, "gain", &real));
	EXPECT_TRUE(isnan(real));
	slcd_close(panel);
}

TEST_F(topway, the_callers_locale_is_ignored_and_kept)
{
	char command[256];
	double real;

	snprintf(command, sizeof(command), "cd %s; printf '%s' >source; %s", sim->dir,
		 "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \"\"\ngrouping -1\nEND LC_NUMERIC\n",
		 "localedef -c -i source ./comma 2>/dev/null");
	setenv("LOCPATH", sim->dir, 1);
	if (system(command) < 0 || !setlocale(LC_NUMERIC, "comma"))
		SKIP(return, "no localedef");
	define_and_open(_metadata, 0);
	EXPECT_EQ(0, slcd_set_double(panel, "temp", 21.5));
	EXPECT_SIM("215", "read 0x080000");
	EXPECT_EQ(0, slcd_get_double(panel, "temp", &real));
	EXPECT_TRUE(real == 21.5);
	EXPECT_STREQ(",", localeconv()->decimal_point);
	slcd_close(panel);
}

TEST_F(topway, text_is_utf8)
{
	char text[SLCD_TEXT_SIZE];
	double real;

	define_and_open(_metadata, 0);
	SIM("write 0x000080 a\\xffb");
	EXPECT_EQ(5, slcd_get_text(panel, "label", text, sizeof(text)));
	EXPECT_STREQ("a\ufffdb", text);
	FAILS(EMSGSIZE, "label: the text needs 6 bytes, and has 5",
	      slcd_get_text(panel, "label", text, 5));
	FAILS(EINVAL, "label: the value is not a number", slcd_get_double(panel, "label", &real));
	EXPECT_EQ(0, slcd_set_double(panel, "label", 2.5));
	EXPECT_SIM("2.5", "read 0x000080");
	EXPECT_EQ(0, slcd_set_double(panel, "label", -0.00001));
	EXPECT_SIM("-0.00001", "read 0x000080");
	EXPECT_EQ(0, slcd_set_double(panel, "label", 1200));
	EXPECT_SIM("1200", "read 0x000080");

	ECHO_TO("panel/codepage", "cp1251");
	if (slcd_set_text(panel, "label", "Да") && errno == ELIBACC)
		SKIP(return, "no iconv modules");
	EXPECT_SIM("\\xc4\\xe0", "read 0x000080");
	EXPECT_EQ(4, slcd_get_text(panel, "label", text, sizeof(text)));
	EXPECT_STREQ("Да", text);
	FAILS(EILSEQ, "label: U+6E29 is not in the panel's code page, cp1251",
	      slcd_set_text(panel, "label", "温"));
	slcd_close(panel);
}

TEST_F(topway, bad_calls_say_why_and_send_nothing)
{
	const struct slcd_event *event;
	int64_t whole;

	define_and_open(_metadata, SLCD_OPEN_NO_EVENTS);
	FAILS(ERANGE, "temp: '3277' is out of range; use -3276.8 to 3276.7",
	      slcd_set_int(panel, "temp", 3277));
	FAILS(EINVAL, "temp: 'nan' is not a valid number; use -3276.8 to 3276.7",
	      slcd_set_double(panel, "temp", NAN));
	FAILS(ENOENT, "tmep: no such variable; 'smartlcdctl vars' lists them",
	      slcd_get_int(panel, "tmep", &whole));
	FAILS(EINVAL, "trend: a graph is write-only", slcd_get_int(panel, "trend", &whole));
	FAILS(EINVAL, "logo: a bitmap takes bytes", slcd_set_int(panel, "logo", 1));
	FAILS(ERANGE, "page: '-1' is out of range; use 0 to 999", slcd_set_page(panel, -1));
	FAILS(ERANGE, "brightness: '64' is out of range; use 0 to 63",
	      slcd_set_brightness(panel, 64));
	FAILS(EOPNOTSUPP, "draw: not supported by a TOPWAY panel",
	      slcd_draw_text(panel, 0, 0, "a"));
	EXPECT_EQ(-1, slcd_read_event(panel, -1, &event));
	EXPECT_EQ(EBADF, errno);
	slcd_close(panel);

	OPEN(SLCD_OPEN_READ_ONLY);
	FAILS(EBADF, "temp: the panel was opened read-only", slcd_set_int(panel, "temp", 1));
	EXPECT_SILENCE();
	slcd_close(panel);
}

TEST_F(topway, a_batch_is_whole_or_not_sent)
{
	struct slcd_value *temp, *count, *label;
	struct slcd_batch *batch;
	double real;

	define_and_open(_metadata, 0);
	batch = slcd_batch_new(panel);
	EXPECT_EQ(0, slcd_batch_write(batch, 0));
	temp = slcd_batch_add(batch, "temp");
	count = slcd_batch_add(batch, "count");
	label = slcd_batch_add(batch, "label");
	slcd_value_set_double(temp, 21.5);
	slcd_value_set_int(count, -1);
	FAILS(ERANGE, "count: '-1' is out of range; use 0 to 65535", slcd_batch_write(batch, 0));
	EXPECT_EQ(ECANCELED, slcd_value_error(temp));
	EXPECT_EQ(ERANGE, slcd_value_error(count));
	slcd_value_set_int(count, 7);
	FAILS(ENODATA, "label: no value has been set", slcd_batch_write(batch, 0));
	slcd_value_set_text(label, "Ready");
	FAILS(EINVAL, "unknown flags 0x80", slcd_batch_write(batch, 0x80));
	EXPECT_SILENCE();

	EXPECT_EQ(0, slcd_batch_write(batch, SLCD_WRITE_ASYNC));
	EXPECT_EQ(0, slcd_sync(panel));
	EXPECT_SIM("215 7", "read 0x080000 2");
	EXPECT_SIM("Ready", "read 0x000080");

	/* What was read goes back unchanged, even bytes that are not text. */
	SIM("write 0x080000 -5");
	SIM("write 0x000080 \\xff!");
	EXPECT_EQ(0, slcd_batch_read(batch));
	EXPECT_EQ(0, slcd_value_get_double(temp, &real));
	EXPECT_TRUE(real == -0.5);
	SIM("write 0x000080 other");
	EXPECT_EQ(0, slcd_batch_write(batch, 0));
	EXPECT_SIM("\\xff!", "read 0x000080");
	slcd_batch_free(batch);
	slcd_close(panel);
}

TEST_F(topway, each_value_has_its_own_outcome)
{
	struct slcd_value *temp, *label;
	struct slcd_batch *batch;

	define_and_open(_metadata, 0);
	batch = slcd_batch_new(panel);
	label = slcd_batch_add(batch, "label");
	temp = slcd_batch_add(batch, "temp");
	slcd_value_set_text(label, "kept");
	slcd_value_set_int(temp, 1);
	SIM("fault frame nak code=3d count=100");
	EXPECT_EQ(-1, slcd_batch_write(batch, 0));
	EXPECT_EQ(EREMOTEIO, errno);
	EXPECT_EQ(0, strncmp(slcd_error(panel), "temp: the panel refused", 23));
	EXPECT_EQ(EREMOTEIO, slcd_value_error(temp));
	EXPECT_EQ(0, slcd_value_error(label));
	EXPECT_SIM("kept", "read 0x000080");

	ASSERT_EQ(0, lcd_detach(&lcd));
	EXPECT_EQ(-1, slcd_batch_read(batch));
	EXPECT_EQ(ENODEV, slcd_value_error(temp));
	EXPECT_EQ(NULL, slcd_value_get_text(temp));
	slcd_batch_free(batch);
	slcd_close(panel);
}

TEST_F(topway, graphs_and_bitmaps)
{
	struct slcd_value *trend;
	struct slcd_batch *batch;
	int count = 2;

	define_and_open(_metadata, 0);
	EXPECT_EQ(0, slcd_set_text(panel, "trend", "1,2,3,4"));
	batch = slcd_batch_new(panel);
	trend = slcd_batch_add(batch, "trend");
	slcd_value_set_double(trend, -0.5);
	slcd_value_set_bytes(slcd_batch_add(batch, "logo"), "\0\1\2", 3);
	EXPECT_EQ(0, slcd_batch_write(batch, SLCD_WRITE_APPEND));
	EXPECT_SIM("20 30 40 -5", "read 0x060000 4");
	EXPECT_SIM("000102", "peek vp 0x040000 3");
	slcd_value_set_bytes(trend, "ab", 2);
	FAILS(EINVAL, "trend: this is a graph, not a bitmap", slcd_batch_write(batch, 0));

	while (slcd_batch_add(batch, "temp"))
		count++;
	EXPECT_EQ(E2BIG, errno);
	EXPECT_EQ(SMARTLCD_MAX_ITEMS, count);
	slcd_batch_free(batch);
	slcd_close(panel);
}

TEST_F(topway, a_new_definition_applies_at_once)
{
	define_and_open(_metadata, 0);
	EXPECT_EQ(0, slcd_set_int(panel, "temp", 2));
	ECHO_TO("delete_vp", "temp");
	NEW_VP("temp 0x080010 decimals=3");
	EXPECT_EQ(0, slcd_set_int(panel, "temp", 3));
	EXPECT_SIM("20", "read 0x080000");
	EXPECT_SIM("3000", "read 0x080010");
	slcd_close(panel);
}

TEST_F(topway, events_come_with_names_and_scales)
{
	const struct slcd_event *event;
	double real;

	define_and_open(_metadata, 0);
	EXPECT_EQ(SLCD_EVENT_NONE, slcd_read_event(panel, 0, &event));
	SIM("touch down 150 180");
	SIM("key up 4 2");
	SIM("edit 0x080000 -235");
	SIM("edit 0x000080 typed");
	SIM("edit 0x080010 -1");
	EXPECT_EQ(0, slcd_set_page(panel, 3));

	ASSERT_EQ(SLCD_EVENT_TOUCH, slcd_read_event(panel, WAIT_MS, &event));
	EXPECT_EQ(1, slcd_event_get(event, SLCD_FIELD_DOWN));
	EXPECT_EQ(150, slcd_event_get(event, SLCD_FIELD_X));
	EXPECT_EQ(180, slcd_event_get(event, SLCD_FIELD_Y));
	FAILS(ENODATA, "an event of type 1 has no such field",
	      slcd_event_get(event, SLCD_FIELD_PAGE));
	EXPECT_EQ(-1, slcd_event_get(event, 1000));
	EXPECT_EQ(NULL, slcd_event_value(event));

	/* The library holds none back from the caller's own poll(). */
	EXPECT_EQ(POLLIN, lcd_poll(slcd_fd(panel), POLLIN, WAIT_MS));
	ASSERT_EQ(SLCD_EVENT_KEY, slcd_read_event(panel, 0, &event));
	EXPECT_EQ(0, slcd_event_get(event, SLCD_FIELD_DOWN));
	EXPECT_EQ(4, slcd_event_get(event, SLCD_FIELD_PAGE));
	EXPECT_EQ(2, slcd_event_get(event, SLCD_FIELD_NUMBER));

	ASSERT_EQ(SLCD_EVENT_VALUE, slcd_read_event(panel, WAIT_MS, &event));
	EXPECT_STREQ("temp", slcd_value_name(slcd_event_value(event)));
	EXPECT_EQ(0, slcd_value_get_double(slcd_event_value(event), &real));
	EXPECT_TRUE(real == -23.5);

	ASSERT_EQ(0, lcd_detach(&lcd));
	ASSERT_EQ(SLCD_EVENT_VALUE, slcd_read_event(panel, WAIT_MS, &event));
	EXPECT_STREQ("label", slcd_value_name(slcd_event_value(event)));
	EXPECT_STREQ("typed", slcd_value_get_text(slcd_event_value(event)));
	ASSERT_EQ(SLCD_EVENT_VALUE, slcd_read_event(panel, WAIT_MS, &event));
	EXPECT_STREQ("0x080010", slcd_value_name(slcd_event_value(event)));
	ASSERT_EQ(SLCD_EVENT_PAGE, slcd_read_event(panel, WAIT_MS, &event));
	EXPECT_EQ(3, slcd_event_get(event, SLCD_FIELD_PAGE));
	while (slcd_read_event(panel, WAIT_MS, &event) > 0)
		;
	EXPECT_EQ(ENODEV, errno);
	slcd_close(panel);
}

TEST_F(topway, pages_and_brightness)
{
	OPEN(0);
	EXPECT_EQ(0, slcd_set_page(panel, 7));
	EXPECT_EQ(0, slcd_set_brightness(panel, 20));
	EXPECT_SIM("7 20", "get page brightness");
	EXPECT_EQ(7, slcd_get_page(panel));
	EXPECT_EQ(20, slcd_get_brightness(panel));
	slcd_close(panel);
}

/* Returns NULL if all that it wrote read back. */
static void *count_up(void *name)
{
	struct slcd *own = slcd_open(lcd.dev, SLCD_OPEN_NO_EVENTS, NULL, 0);
	int64_t i, seen;

	for (i = 0; own && i < 20; i++)
		if (slcd_set_int(own, name, i) || slcd_get_int(own, name, &seen) || seen != i)
			break;
	slcd_close(own);
	return i == 20 ? NULL : name;
}

TEST_F(topway, threads_have_a_handle_each)
{
	pthread_t other;
	void *result;

	ASSERT_EQ(0, pthread_create(&other, NULL, count_up, "0x080000"));
	EXPECT_EQ(NULL, count_up("0x020000"));
	pthread_join(other, &result);
	EXPECT_EQ(NULL, result);
}

TEST_F(mseries, drawing_uses_the_pen)
{
	NEW_VP("temp text x=100 y=200");
	OPEN(0);
	EXPECT_EQ(0, slcd_set_pen(panel, SLCD_PEN_FONT, 2));
	EXPECT_EQ(0, slcd_set_pen(panel, SLCD_PEN_WIDTH, 2));
	EXPECT_EQ(0, slcd_set_pen(panel, SLCD_PEN_BACKGROUND, 0x0000ff));
	EXPECT_EQ(0, slcd_draw_text(panel, 320, 300, "Hi"));
	EXPECT_SIM("011602043123100140012cffffff0000ff48690aa60d", "log 1");
	EXPECT_EQ(0, slcd_set_pen(panel, SLCD_PEN_COLOR, 0x00ff00));
	EXPECT_EQ(0, slcd_draw_shape(panel, SLCD_SHAPE_LINE, 0, 0, 100, 50));
	EXPECT_SIM("01150204343000000000006400320200ff000a210d", "log 1");
	EXPECT_EQ(0, slcd_draw_picture(panel, 10, 20, 9));
	EXPECT_SIM("010f02043230000a001400090aa90d", "log 1");
	EXPECT_EQ(0, slcd_set_double(panel, "temp", 23.5));
	EXPECT_SIM("23.5", "text 100 200");

	RECOUNT();
	FAILS(ERANGE, "font: '8' is out of range; use 0 to 7",
	      slcd_set_pen(panel, SLCD_PEN_FONT, 8));
	FAILS(ERANGE, "x: '65536' is out of range; use 0 to 4095",
	      slcd_draw_shape(panel, SLCD_SHAPE_PIXEL, 65536, 0, 0, 0));
	FAILS(ERANGE, "y1: '4' is out of range; use 5 to 4095",
	      slcd_draw_shape(panel, SLCD_SHAPE_RECT, 5, 5, 9, 4));
	FAILS(EOPNOTSUPP, "page: not supported by an M-Series panel", slcd_get_page(panel));
	EXPECT_SILENCE();
	slcd_close(panel);
}

TEST_HARNESS_MAIN
