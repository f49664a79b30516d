// SPDX-License-Identifier: GPL-2.0-only
/* What the panel sends, in vectors.tsv: whole, in pieces, and damaged. */
#include "codec.h"
#include "kselftest_harness.h"

#define REPLY(id, text, ...)	{ .kind = SMARTLCD_MSG_REPLY, .code = id, DATA(text), __VA_ARGS__ }
#define EVENT(name, ...) \
	{ .kind = SMARTLCD_MSG_EVENT, .event = { .type = SMARTLCD_EVENT_##name, __VA_ARGS__ } }
#define DOWN			.flags = SMARTLCD_FLAG_DOWN

/* Each names its rows by the start of their meaning. */
static const struct {
	const char *meaning;
	struct smartlcd_msg msg;
} messages[] = {
	{ "hand_shake", REPLY(0x30, "Topway HMT Ready", .greeting = true) },
	{ "read_version", REPLY(0x31, "1.06") },
	{ "read_pg_id", REPLY(0x32, "\0\3") },
	{ "N16_read", REPLY(0x3e, ":>") },
	{ "N32_read", REPLY(0x45, "\xcc\x33\xc3\x3c") },
	{ "STR_read", REPLY(0x43, "Hi") },
	{ "Successive_read", REPLY(0x83, "\x00\x01\xff\xfe", .address = 0x080010) },
	{ "Reg_Read", REPLY(0x3c, "\x3f", .address = 0xffff21) },
	{ "RTC_read", REPLY(0x9b, "\x18\x02\x1d\x17\x3b\x3a") },
	{ "Checksum", REPLY(0x97, "\x78\x56\x34\x12") },
	{ "touch down", EVENT(TOUCH, DOWN, .touch = { 170, 480 }) },
	{ "touch release", EVENT(TOUCH, .touch = { 150, 180 }) },
	{ "key down", EVENT(KEY, DOWN, .key = { 1, 2 }) },
	{ "key up", EVENT(KEY, .key = { 1, 2 }) },
	{ "N16 0x", EVENT(VP, .vp = { 0x080000, SMARTLCD_VP_N16, 0, -10, "" }) },
	{ "N64 0x", EVENT(VP, .vp = { 0x030000, SMARTLCD_VP_N64, 0, 1, "" }) },
	{ "string", EVENT(VP, .vp = { 0x000080, SMARTLCD_VP_STRING, 2, 0, "ok" }) },
	{ "timer", EVENT(VP, .vp = { 0x02ffe0, SMARTLCD_VP_N32, 0, 0, "" }) },
	{ "touch 150", EVENT(TOUCH, DOWN, .touch = { 150, 180 }) },
	{ "touch 6", EVENT(TOUCH, DOWN, .touch = { 6, 21 }) },
	{ "switch 3", EVENT(SWITCH, DOWN, .sw = { 3 }) },
	{ "switch released", EVENT(SWITCH, .sw = { 3 }) },
};

static struct receiver rx;

static bool means(const struct smartlcd_msg *msg, const struct vector *vector)
{
	for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
		const struct smartlcd_msg *expected = &messages[i].msg;

		if (strstr(vector->meaning, messages[i].meaning) != vector->meaning)
			continue;
		if (msg->kind != expected->kind)
			return false;
		if (msg->kind == SMARTLCD_MSG_EVENT)
			return !memcmp(&msg->event, &expected->event, sizeof(msg->event));
		return msg->code == expected->code && msg->address == expected->address &&
		       msg->greeting == expected->greeting && msg->len == expected->len &&
		       !memcmp(msg->data, expected->data, msg->len);
	}
	return false;
}

/* As after a press of switch 3, for a release to name. */
static void start(const struct vector *vector, unsigned int framing)
{
	receiver_init(&rx, vector->proto, framing);
	if (vector->proto == &smartlcd_mseries)
		receive(&rx, "\x40\x43", 2);
	rx.count = 0;
}

TEST(split_at_every_pair_of_boundaries)
{
	for (const struct vector *vector = load_vectors(true); vector->len; vector++) {
		for (size_t first = 0; first < vector->len; first++) {
			for (size_t second = first; second < vector->len; second++) {
				start(vector, vector->framing);
				receive(&rx, vector->bytes, first);
				receive(&rx, vector->bytes + first, second - first);
				ASSERT_EQ(0U, rx.count);
				receive(&rx, vector->bytes + second, vector->len - second);
				ASSERT_EQ(0U, rx.noise);
				ASSERT_TRUE(rx.count == 1 && means(&rx.got->msg, vector))
					TH_LOG("%s, framing %u", vector->meaning, vector->framing);
			}
		}
	}
}

TEST(an_unknown_framing_is_recognised)
{
	for (const struct vector *vector = load_vectors(true); vector->len; vector++) {
		start(vector, SMARTLCD_FRAMING_AUTO);
		for (size_t i = 0; i < vector->len; i++)
			receive(&rx, vector->bytes + i, 1);
		ASSERT_TRUE(rx.count == 1 && means(&rx.got->msg, vector))
			TH_LOG("%s, framing %u", vector->meaning, vector->framing);
		EXPECT_EQ(vector->framing, rx.got->msg.framing);
	}
}

TEST(between_an_ack_and_a_nak)
{
	for (const struct vector *vector = load_vectors(true); vector->len; vector++) {
		bool topway = vector->proto == &smartlcd_topway;

		start(vector, vector->framing);
		receive(&rx, topway ? ":>" : "\x06", 1 + topway);
		receive(&rx, vector->bytes, vector->len);
		receive(&rx, topway ? "!>" : "\x15", 1 + topway);
		ASSERT_EQ(3U, rx.count)
			TH_LOG("%s", vector->meaning);
		EXPECT_EQ(SMARTLCD_MSG_ACK, rx.got[0].msg.kind);
		EXPECT_TRUE(means(&rx.got[1].msg, vector));
		EXPECT_EQ(SMARTLCD_MSG_NAK, rx.got[2].msg.kind);
	}
}

TEST(what_is_cut_short_times_out_without_a_message)
{
	for (const struct vector *vector = load_vectors(true); vector->len; vector++) {
		for (size_t len = 1; len < vector->len; len++) {
			start(vector, vector->framing);
			receive(&rx, vector->bytes, len);
			receive_timeout(&rx);
			receive(&rx, vector->bytes, vector->len);
			ASSERT_TRUE(rx.count == 1 && rx.noise && means(&rx.got->msg, vector))
				TH_LOG("%s, cut to %zu", vector->meaning, len);
		}
	}
}

/* Faults 0 to 255 insert that byte, 256 drops one, and the rest flip bits. */
#define DROP	256
#define FAULTS	512

static void receive_damaged(const struct vector *vector, size_t offset, unsigned int fault)
{
	u8 byte = fault < DROP ? fault : vector->bytes[offset] ^ (fault - DROP);
	size_t rest = offset + (fault >= DROP);

	receive(&rx, vector->bytes, offset);
	receive(&rx, &byte, fault != DROP);
	receive(&rx, vector->bytes + rest, vector->len - rest);
}

static bool survives(const struct vector *vector, size_t offset, unsigned int fault)
{
	start(vector, vector->framing);
	receive_damaged(vector, offset, fault);
	/* Only a pause shows where an M-Series report starts. */
	if (vector->proto == &smartlcd_mseries) {
		receive_timeout(&rx);
		receive(&rx, "\x40\x43", 2);
	}
	receive(&rx, vector->bytes, vector->len);
	receive_timeout(&rx);
	if (!rx.count || !means(&rx.got[rx.count - 1].msg, vector))
		return false;

	/* Acks have no CRC. A byte inserted at either end leaves the frame whole. */
	for (unsigned int i = 0; i < rx.count && vector->framing == SMARTLCD_FRAMING_CRC; i++)
		if (rx.got[i].msg.kind >= SMARTLCD_MSG_REPLY && !means(&rx.got[i].msg, vector))
			return false;
	return true;
}

/* One wrong count makes a basic reply end at the next frame's tail, and nothing can tell. */
static bool is_unchecked_count(const struct vector *vector, size_t offset)
{
	return vector->framing == SMARTLCD_FRAMING_BASIC && vector->bytes[1] == 0x83 && offset == 6;
}

TEST(any_fault_in_any_byte_spares_the_next_frame)
{
	for (const struct vector *vector = load_vectors(true); vector->len; vector++) {
		for (size_t offset = 0; offset < vector->len; offset++) {
			if (is_unchecked_count(vector, offset))
				continue;
			for (unsigned int fault = 0; fault < FAULTS; fault++) {
				ASSERT_TRUE(survives(vector, offset, fault))
					TH_LOG("%s, framing %u, offset %zu, fault %u",
					       vector->meaning, vector->framing, offset, fault);
			}
		}
	}
}

TEST(a_string_that_lost_its_nul_does_not_swallow_the_next_frame)
{
	static const char bytes[] = "\xaa\x77\0\0\0\x80ok\xcc\x33\xc3\x3c"
				    "\xaa\x73\x01\x2c\x01\x00\xcc\x33\xc3\x3c";

	receiver_init(&rx, &smartlcd_topway, SMARTLCD_FRAMING_BASIC);
	receive(&rx, bytes, sizeof(bytes) - 1);
	ASSERT_EQ(1U, rx.count);
	EXPECT_EQ(SMARTLCD_EVENT_TOUCH, rx.got->msg.event.type);
}

static void receive_body(const void *body, size_t len)
{
	u8 frame[SMARTLCD_FRAME_MAX];

	rx.count = 0;
	receive(&rx, frame, wrap(rx.params.framing, body, len, frame));
}

TEST(the_longest_frames)
{
	for (int framing = FIRST_FRAMING; framing <= LAST_FRAMING; framing++) {
		u8 run[6 + 255 * 8] = "\x83\x00\x03\x00\x00\xff", text[135] = "\x77\0\0\0\x80";

		receiver_init(&rx, &smartlcd_topway, framing);
		receive_body(run, sizeof(run));
		ASSERT_EQ(1U, rx.count);
		EXPECT_EQ(255U * 8, rx.got->msg.len);

		memset(text + 5, 'x', 128);
		receive_body(text, 5 + 128 + 1);
		ASSERT_EQ(1U, rx.count);
		EXPECT_EQ(128U, strlen(rx.got->msg.event.vp.text));

		memset(text + 5, 'x', 129);
		receive_body(text, 5 + 129 + 1);
		EXPECT_EQ(0U, rx.count);
	}
}

TEST(frames_and_acks_inside_flash_data_stay_data)
{
	for (int framing = FIRST_FRAMING; framing <= LAST_FRAMING; framing++) {
		u8 body[32] = "\x91:>!>";
		size_t len = 5 + wrap(framing, "\x79\0\1\2", 4, body + 5);

		receiver_init(&rx, &smartlcd_topway, framing);
		rx.params.storage_len = len - 1;
		receive_body(body, len);
		ASSERT_EQ(1U, rx.count);
		ASSERT_EQ(len - 1, rx.got->msg.len);
		EXPECT_EQ(0, memcmp(body + 1, rx.got->data, len - 1));
	}
}

TEST(only_a_reply_that_ends_in_a_frame_may_be_joined)
{
	for (int framing = FIRST_FRAMING; framing <= LAST_FRAMING; framing++) {
		for (size_t missing = 0; missing <= 4; missing++) {
			u8 body[32] = "\x91\xaa";
			size_t len = 2 + wrap(framing, "\x79\0\1\2", 4, body + 2) - missing;

			/* Without its tail, the inner frame shares the outer one's. */
			receiver_init(&rx, &smartlcd_topway, framing);
			rx.params.storage_len = len - 1;
			receive_body(body, len);
			ASSERT_EQ(1U, rx.count);
			EXPECT_EQ(missing == 4 && framing != SMARTLCD_FRAMING_CRC,
				  rx.got->msg.joined);
		}
	}
}

TEST_HARNESS_MAIN
