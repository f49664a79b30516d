// SPDX-License-Identifier: GPL-2.0-only
/* SMARTLCD_IOC_WRITE and SMARTLCD_IOC_READ. */
#include "lib/fixtures.h"

#define UNSIGNED	SMARTLCD_ITEM_UNSIGNED

static struct smartlcd_item many[SMARTLCD_MAX_ITEMS + 1];

static void make_run(uint32_t address, int count, int first_value)
{
	for (int i = 0; i < count; i++)
		many[i] = (struct smartlcd_item){ address + 2 * i, .value = first_value + i };
}

TEST_F(topway, mixed_types)
{
	char text[LCD_STRING_SIZE];
	struct smartlcd_item writes[] = {
		{ 0x080000, .value = -2 },
		{ 0x000100, .data = lcd_ptr("hello"), .len = 5 },
		{ 0x020000, UNSIGNED, .value = UINT32_MAX },
		{ 0x03fff8, .value = INT64_MIN },
		{ 0xffff21, .value = 40 },
		{ 0x060000, .data = lcd_ptr((int16_t[]){ 1, -1 }), .len = 4 },
		{ 0x040000, .data = lcd_ptr("\x01\x02"), .len = 2 },
	}, reads[] = {
		{ .address = 0x080000 },
		{ 0x080000, .flags = UNSIGNED },
		{ .address = 0x020000 },
		{ 0x020000, .flags = UNSIGNED },
		{ .address = 0x03fff8 },
		{ .address = 0xffff21 },
		{ 0x000100, .data = lcd_ptr(text), .len = sizeof(text) },
	};
	const int64_t values[] = { -2, 65534, -1, UINT32_MAX, INT64_MIN, 40, 0 };

	ASSERT_EQ(0, lcd_write(lcd.fd, writes, ARRAY_SIZE(writes), 0));
	for (size_t i = 0; i < ARRAY_SIZE(writes); i++) {
		EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, writes[i].status);
		EXPECT_EQ(0, writes[i].error);
	}
	EXPECT_SIM("hello", "read 0x000100");
	EXPECT_SIM("8000000000000000", "peek vp 0x03fff8 8");
	EXPECT_SIM("1 -1", "read 0x060000 2");
	EXPECT_SIM("1 2", "read 0x040000 2");

	memset(text, 'x', sizeof(text));
	ASSERT_EQ(0, lcd_read(lcd.fd, reads, ARRAY_SIZE(reads)));
	for (size_t i = 0; i < ARRAY_SIZE(reads); i++) {
		EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, reads[i].status);
		EXPECT_EQ(values[i], reads[i].value);
	}
	EXPECT_EQ(5, reads[6].len);
	EXPECT_STREQ("hello", text);
}

TEST_F(topway, room_for_text)
{
	char text[8] = "xxxxxxx";

	SIM("write 0x000000 hello");
	EXPECT_EQ(-EMSGSIZE, READ_ITEM(0x000000, .data = lcd_ptr(text), .len = 4));
	EXPECT_STREQ("xxx", text + 4);
	EXPECT_EQ(0, READ_ITEM(0x000000, .data = lcd_ptr(text), .len = 5));
	EXPECT_STREQ("helloxx", text);
	EXPECT_EQ(0, lcd_set_string(lcd.fd, 0x000000, ""));
	EXPECT_SIM("", "read 0x000000");
}

TEST_F(topway, smallest_and_largest)
{
	EXPECT_EQ(0, lcd_write(lcd.fd, NULL, 0, 0));
	EXPECT_EQ(0, lcd_read(lcd.fd, NULL, 0));
	make_run(0x080000, SMARTLCD_MAX_ITEMS + 1, 1);
	EXPECT_EQ(-EMSGSIZE, lcd_write(lcd.fd, many, SMARTLCD_MAX_ITEMS + 1, 0));
	EXPECT_SILENCE();

	ASSERT_EQ(0, lcd_write(lcd.fd, many, SMARTLCD_MAX_ITEMS, 0));
	EXPECT_SIM("4095 4096 0", "read 0x081ffc 3");
	for (int i = 0; i < SMARTLCD_MAX_ITEMS; i++)
		many[i] = (struct smartlcd_item){ .address = 0x081ffe - 2 * i };
	ASSERT_EQ(0, lcd_read(lcd.fd, many, SMARTLCD_MAX_ITEMS));
	for (int i = 0; i < SMARTLCD_MAX_ITEMS; i++)
		ASSERT_EQ(SMARTLCD_MAX_ITEMS - i, many[i].value);
}

TEST_F(topway, bad_items)
{
	uint64_t data = lcd_ptr(repeated('x', SMARTLCD_MAX_BITMAP + 1));
	const struct smartlcd_item bad[] = {
		{ 0x080001, .error = EINVAL },
		{ 0x020002, .error = EINVAL },
		{ 0x030004, .error = EINVAL },
		{ 0x000040, .data = data, .len = 1, .error = EINVAL },
		{ 0x090000, .error = EINVAL },
		{ 0x01080000, .error = EINVAL },
		{ 0x080000, .value = 32768, .error = ERANGE },
		{ 0x080000, .value = -32769, .error = ERANGE },
		{ 0x080000, UNSIGNED, .value = 65536, .error = ERANGE },
		{ 0x080000, UNSIGNED, .value = -1, .error = ERANGE },
		{ 0x020000, .value = 1LL << 31, .error = ERANGE },
		{ 0xffff00, .value = 256, .error = ERANGE },
		{ 0x080000, .flags = 1 << 3, .error = EINVAL },
		{ 0x080000, SMARTLCD_ITEM_APPEND, .error = EINVAL },
		{ 0x080000, .data = data, .len = 2, .error = EINVAL },
		{ 0x000000, .value = 1, .data = data, .len = 1, .error = EINVAL },
		{ 0x000000, .data = data, .len = 128, .error = EMSGSIZE },
		{ 0x000000, .data = lcd_ptr("a\0b"), .len = 3, .error = EINVAL },
		{ 0x060000, .data = data, .len = 3, .error = EINVAL },
		{ 0x060000, .data = data, .len = 2 * SMARTLCD_MAX_GRAPH + 2, .error = EMSGSIZE },
		{ 0x07fffe, .data = data, .len = 4, .error = ERANGE },
		{ 0x060000, SMARTLCD_ITEM_APPEND, .value = 65536, data, 2, .error = ERANGE },
		{ 0x040000, .data = data, .len = SMARTLCD_MAX_BITMAP + 1, .error = EMSGSIZE },
		{ 0x05ffff, .data = data, .len = 2, .error = ERANGE },
	};

	for (size_t i = 0; i < 2 * ARRAY_SIZE(bad); i++) {
		struct smartlcd_item items[] = { { 0x080010, .value = 1 }, bad[i / 2] };
		int error = bad[i / 2].error;

		items[1].error = 0;
		EXPECT_EQ(-error, lcd_write(lcd.fd, items, 2, i % 2 ? SMARTLCD_BATCH_ASYNC : 0))
			TH_LOG("row %zu", i / 2);
		EXPECT_EQ(error, items[1].error);
		EXPECT_EQ(SMARTLCD_STATUS_NOT_SENT, items[0].status);
		EXPECT_EQ(SMARTLCD_STATUS_NOT_SENT, items[1].status);
	}

	for (int i = 0; i < 11; i++)
		many[i] = (struct smartlcd_item){ 0x040000, .data = data, SMARTLCD_MAX_BITMAP };
	EXPECT_EQ(-EMSGSIZE, lcd_write(lcd.fd, many, 11, 0));

	EXPECT_EQ(-EINVAL, READ_ITEM(.address = 0x080001));
	EXPECT_EQ(-EINVAL, READ_ITEM(.address = 0x060000));
	EXPECT_EQ(-EINVAL, READ_ITEM(.address = 0x040000));
	EXPECT_EQ(0, fsync(lcd.fd));
	EXPECT_SILENCE();
}

TEST_F(topway, each_item_has_its_outcome)
{
	struct smartlcd_item items[] = {
		{ 0x080000, .value = 1 },
		{ 0x020000, .value = 2 },
		{ 0x030000, .value = 3 },
	};

	SIM("fault frame nak code=44 count=100");
	EXPECT_EQ(-EREMOTEIO, lcd_write(lcd.fd, items, 3, 0));
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[0].status);
	EXPECT_EQ(SMARTLCD_STATUS_REFUSED, items[1].status);
	EXPECT_EQ(EREMOTEIO, items[1].error);
	EXPECT_EQ(SMARTLCD_STATUS_CONFIRMED, items[2].status);
	EXPECT_SIM("3", "frames 44");
	EXPECT_SIM("3", "read 0x030000");
}

TEST_F(topway, order_is_kept)
{
	struct smartlcd_item items[] = {
		{ 0x080000, .value = 1 },
		{ 0x080002, .value = 2 },
		{ 0x080000, .value = 3 },
	};

	ASSERT_EQ(0, lcd_write(lcd.fd, items, 3, 0));
	EXPECT_SIM("3 2", "read 0x080000 2");
	make_run(0x080000, 1000, 10);
	ASSERT_EQ(0, lcd_write(lcd.fd, many, 1000, SMARTLCD_BATCH_ASYNC));
	EXPECT_EQ(1009, lcd_get(lcd.fd, many[999].address));
}

TEST_F(topway, fsync_answers_for_its_own_file)
{
	struct smartlcd_item item = { 0x020000, .value = 5 };
	int other = lcd_open(&lcd, O_WRONLY);

	SIM("set busy on");
	SIM("fault frame nak code=44 count=3");
	ASSERT_EQ(0, lcd_write(other, &item, 1, SMARTLCD_BATCH_ASYNC));
	EXPECT_EQ(SMARTLCD_STATUS_QUEUED, item.status);
	ASSERT_EQ(0, QUEUE_ITEM(0x080000, .value = 6));
	SIM("set busy off");

	EXPECT_EQ(-1, fsync(other));
	EXPECT_EQ(EREMOTEIO, errno);
	EXPECT_EQ(0, fsync(other));
	EXPECT_EQ(0, fsync(lcd.fd));
	EXPECT_SIM("6", "read 0x080000");
}

TEST_F(topway, queued_writes_outlive_their_file)
{
	int other = lcd_open(&lcd, O_WRONLY);

	SIM("set busy on");
	make_run(0x080000, 2000, 1);
	ASSERT_EQ(0, lcd_write(other, many, 2000, SMARTLCD_BATCH_ASYNC));
	close(other);
	SIM("set busy off");
	SIM_WAIT("get vp_writes = 2000");
}

TEST_F(topway, full_queue_gives_eagain)
{
	int fd = lcd_open(&lcd, O_WRONLY | O_NONBLOCK), queued, err;

	SIM("set busy on");
	for (queued = 0; queued < 32000; queued += 1000) {
		make_run(0x080000 + 2 * queued, 1000, queued);
		err = lcd_write(fd, many, 1000, SMARTLCD_BATCH_ASYNC);
		if (err)
			break;
	}
	ASSERT_EQ(-EAGAIN, err);
	EXPECT_EQ(0, lcd_poll(fd, POLLOUT, 0));
	EXPECT_EQ(POLLOUT, lcd_poll(lcd.fd, POLLOUT, 0));
	SIM("set busy off");
	EXPECT_EQ(POLLOUT, lcd_poll(fd, POLLOUT, WAIT_MS));
	EXPECT_EQ(0, fsync(fd));
	EXPECT_EQ(queued, sim_number(sim, "get vp_writes"));
}

TEST_HARNESS_MAIN
